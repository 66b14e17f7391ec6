//! Sessions: a credential that is verified once, and then proofs that each spend a nonce.

pub mod login;
mod nonces;
mod store;
pub mod validity;
