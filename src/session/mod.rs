//! Sessions and tokens, with which the database itself authenticates an application's users.

mod attempt;
pub mod become_user;
pub mod credential;
mod lifetime;
pub mod login;
mod nonces;
pub mod standing;
mod store;
pub mod throttle;
pub mod token;
