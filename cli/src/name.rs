//! The arguments that name an object.

use clap::Args;

use crate::pq::Param;

#[derive(Args)]
pub struct Object {
    /// Such as file, password or keytab; `wallet report types` lists them
    #[arg(value_name = "TYPE")]
    pub object_type: String,
    /// The object's name
    pub name: String,
}

impl Object {
    pub fn new(object_type: &str, name: &str) -> Self {
        Self { object_type: object_type.to_owned(), name: name.to_owned() }
    }

    /// Its type and name, then `more`.
    pub fn and<'a>(&'a self, more: &[&'a String]) -> Vec<Param<'a>> {
        [&self.object_type, &self.name].iter().chain(more).map(|&text| text.into()).collect()
    }
}

/// A folder's prefix. Its final slash may be left out, since `shop` must not cover `shopping/`.
pub fn folder(prefix: &str) -> Result<String, &'static str> {
    match prefix {
        "" => Err("give a folder, such as shop/prod/"),
        _ if prefix.ends_with('/') => Ok(prefix.to_owned()),
        _ => Ok(format!("{prefix}/")),
    }
}
