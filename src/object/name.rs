//! What a caller calls an object.

use std::fmt;

use crate::error::{Error, Result};
use crate::{config, input};

pub fn require_type(object_type: &str) -> Result<()> {
    if !config::current().types.contains_key(input::name("object type", object_type)?) {
        return Err(Error::not_found(format!("unknown object type {object_type}"))
            .hint("wallet.types lists the types."));
    }
    Ok(())
}

/// What a caller calls an object. It is well formed and of a known type, and need not exist.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub object_type: &'a str,
    pub name: &'a str,
}

impl<'a> Name<'a> {
    pub fn parse(object_type: &'a str, name: &'a str) -> Result<Self> {
        require_type(object_type)?;
        Ok(Self { object_type, name: input::name("object name", name)? })
    }

    pub fn not_found(self) -> Error {
        Error::not_found(format!("cannot find {self}"))
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.object_type, self.name)
    }
}
