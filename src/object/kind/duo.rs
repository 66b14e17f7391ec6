//! The `duo` types: an integration in Duo, fetched as its application's configuration.

use super::ExternalSystem;
use crate::config::settings::{DUO_CA_FILE, DUO_KEY_FILE, DUO_USER_ACCESS};
use crate::crypto::Secret;
use crate::error::{Error, Result};
use crate::external_call;
use crate::history::object::Recorded;
use crate::identity::Caller;
use crate::object::class;
use crate::object::record::Object;
use crate::pg::connection;
use crate::pg::db::{self, Snapshot};
use crate::remote::duo::{Account, UserAccess};

pub struct Duo;

/// Duo's name for the type of integration.
fn application(object_type: &str) -> &str {
    match object_type.strip_prefix("duo-") {
        None | Some("pam") => "unix",
        Some("ldap") => "ldapproxy",
        Some(application) => application,
    }
}

/// What surrounds the integration key, the secret key and the host.
fn snippet(object_type: &str) -> [&'static str; 4] {
    let proxy = |start, end| [start, "\nskey     = ", "\napi_host = ", end];
    match object_type {
        "duo-pam" => ["[duo]\nikey = ", "\nskey = ", "\nhost = ", "\n"],
        "duo-ldap" => proxy("[ldap_server_auto]\nikey     = ", "\n"),
        "duo-radius" => {
            proxy("[radius_server_challenge]\nikey     = ", "\nclient   = radius_client\n")
        }
        _ => ["Integration key: ", "\nSecret key:      ", "\nHost:            ", "\n"],
    }
}

fn user_access() -> Result<UserAccess> {
    match external_call::required(&DUO_USER_ACCESS)?.to_ascii_lowercase().as_str() {
        "all" => Ok(UserAccess::AllUsers),
        "none" => Ok(UserAccess::NoUsers),
        _ => Err(Error::unconfigured(format!("{} must be all or none", DUO_USER_ACCESS.name()))),
    }
}

/// A type that only its keys show to be Duo's must stay so when the last of them goes. Whoever has
/// its row locked is doing the same, and has a key of their own that a rollback would keep.
fn keep_class(object_type: &str) {
    let sql = "UPDATE wallet.types SET ty_class = 'duo' WHERE ty_name = (
                   SELECT ty_name FROM wallet.types WHERE ty_name = $1 AND ty_class = 'registered'
                   FOR NO KEY UPDATE SKIP LOCKED)";
    db::write(sql, &[&object_type]);
}

/// The integration key, if this is a Duo object.
pub fn key(snapshot: &Snapshot, object: &Object) -> Option<String> {
    class::is_duo(&object.object_type).then_some(())?;
    let sql = "SELECT du_key FROM wallet.duo WHERE du_name = $1 AND du_type = $2";
    snapshot.row(sql, &[&object.name, &object.object_type])
}

/// Read at each call, so that new credentials need no reload.
fn account() -> Result<Account> {
    let path = |setting: String| connection::data_directory().join(setting);
    let key_file = path(external_call::required(&DUO_KEY_FILE)?);
    Account::load(&key_file, DUO_CA_FILE.get().map(path).as_deref()).map_err(|error| {
        Error::unconfigured(error).hint(
            "wallet.duo_key_file names a JSON file of mode 0600 with integration_key, secret_key \
             and api_hostname. wallet.duo_ca_file, if set, names a file of PEM certificates.",
        )
    })
}

impl ExternalSystem for Duo {
    /// Loaded data may give two objects one integration, which then goes with the last of them.
    fn handle(&self, object: &Object) -> Option<String> {
        let snapshot = Snapshot::fresh();
        let sql = "SELECT count(*) = 1 FROM wallet.duo WHERE du_key = $1";
        let key = key(&snapshot, object)?;
        keep_class(&object.object_type);
        Some(key).filter(|key| snapshot.row(sql, &[key]) == Some(true))
    }

    fn create(&self, _caller: &Caller, object: &Object, made: &dyn Fn(&str)) -> Result<()> {
        let (account, access) = (account()?, user_access()?);
        let application = application(&object.object_type);
        let name = format!("{} ({application})", object.name);
        // `made` comes before the call's own look for a cancel, which would orphan the integration.
        let key = external_call::call(&format!("cannot create {object} in Duo"), |deadline| {
            account.create(&name, application, access, deadline).inspect(|key| made(key))
        })?;
        let sql = "INSERT INTO wallet.duo (du_name, du_type, du_key) VALUES ($1, $2, $3)";
        db::write(sql, &[&object.name, &object.object_type, &key]);
        Ok(())
    }

    fn fetch(&self, object: &Object, _renew: bool, _recorded: Recorded) -> Result<Secret> {
        let key = key(&Snapshot::fresh(), object).ok_or_else(|| {
            Error::wrong_state(format!("cannot get {object}: it has no Duo integration"))
                .hint("Destroy it and create it again.")
        })?;
        let account = account()?;
        let secret = external_call::call(&format!("cannot get {object} from Duo"), |deadline| {
            account.secret_of(&key, deadline)
        })?;
        let [start, before_secret, before_host, end] = snippet(&object.object_type);
        let parts = [start, &key, before_secret, &secret, before_host, &account.host, end];
        Ok(Secret::new(parts.concat().into_bytes()))
    }

    fn delete(&self, handle: &str) -> Result<()> {
        let account = account()?;
        external_call::call(&format!("cannot delete integration {handle} from Duo"), |deadline| {
            account.delete(handle, deadline)
        })
    }
}

/// For `wallet_doctor`.
pub fn probe() -> Result<String> {
    let account = account()?;
    user_access()?;
    external_call::call("Duo", |deadline| account.probe(deadline))?;
    Ok(format!("{} accepts the credentials", account.host))
}
