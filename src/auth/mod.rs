//! Authentication: who the caller is, and whether that still holds. A security review starts here.
//!
//! Every entry point, trigger and policy gets its caller from `caller`. `writers` keeps a
//! statement to one caller. The other files are the ways to become someone: sessions, tokens and
//! `wallet_become_user`. The identity that they give is kept by `crate::identity`, which is lower
//! down since the history has to read it too.

mod attempt;
pub mod become_user;
pub mod caller;
pub mod credential;
mod lifetime;
pub mod password_access;
pub mod session;
pub mod throttle;
pub mod token;
pub mod writers;
