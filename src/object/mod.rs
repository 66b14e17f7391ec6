//! Objects: who may do what to one, and the doing of it.

pub mod access;
pub mod attribute;
pub mod autocreate;
pub mod batch;
pub mod class;
pub mod cleanup;
pub mod destroyed;
pub mod flag;
pub mod folder;
pub mod kind;
pub mod manage;
pub mod mistaken_rule;
pub mod name;
mod part;
pub mod record;
pub mod reencrypt;
pub mod render;
pub mod restore;
pub mod secret;
pub mod triggers;
pub mod versions;
pub mod visibility;
