//! The types of object. A built-in one is a file here, a line in `generate` or `external_system`, and a
//! row of `wallet.types`.

pub mod duo;
pub mod keytab;
pub mod password;
pub mod pg_password;
mod registered;

use super::class;
use super::record::Object;
use crate::crypto::Secret;
use crate::error::Result;
use crate::history::object::Recorded;
use crate::identity::Caller;

/// New data for a type that the wallet stores, unless it is one that only users supply.
pub fn generate(object: &Object) -> Result<Option<Secret>> {
    match object.object_type.as_str() {
        "password" => password::generate().map(Some),
        _ => registered::generate(object),
    }
}

/// The system that holds the secrets of this type, if the wallet does not.
pub fn external_system(object_type: &str) -> Option<&'static dyn ExternalSystem> {
    match object_type {
        "keytab" => Some(&keytab::Keytab),
        _ => class::is_duo(object_type).then_some(&duo::Duo as _),
    }
}

/// The same for one object. One that had data stored before its type became a Duo type keeps that.
pub fn holder(object: &Object) -> Option<&'static dyn ExternalSystem> {
    (object.version == 0).then(|| external_system(&object.object_type))?
}

/// A type whose objects stand for something in another system. A *handle* is what that system
/// calls the thing: at most 255 characters.
pub trait ExternalSystem {
    /// Whether an object may have this name. Asked before every create and get.
    fn check_name(&self, _name: &str) -> Result<()> {
        Ok(())
    }

    /// The handle of what the object stands for, if the wallet may delete that. Before `create`,
    /// it is the handle that the object will have, where that can be known.
    fn handle(&self, object: &Object) -> Option<String>;

    /// Makes the thing. Calls `made` with its handle as soon as it exists, so that a rollback
    /// deletes it again; but not for one that was there before and is adopted.
    fn create(&self, caller: &Caller, object: &Object, made: &dyn Fn(&str)) -> Result<()>;

    /// Whether its secrets can be returned as text.
    fn is_text(&self) -> bool {
        true
    }

    /// Whether `update` works.
    fn can_renew(&self) -> bool {
        false
    }

    /// Whether a get makes a new secret, and so is a write.
    fn get_renews(&self, _object: &Object) -> bool {
        false
    }

    fn fetch(&self, object: &Object, renew: bool, recorded: Recorded) -> Result<Secret>;

    /// Whether an object stands for it again, as one that was loaded may. Then a deletion is dropped.
    fn is_claimed(&self, _handle: &str) -> bool {
        false
    }

    /// Succeeds if the thing is gone already.
    fn delete(&self, handle: &str) -> Result<()>;
}
