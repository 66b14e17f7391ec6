//! A folder's secrets as named values: `run`, `load` and `export`.

mod dotenv;
pub mod export;
mod folder;
mod json;
pub mod load;
mod names;
pub mod run;
