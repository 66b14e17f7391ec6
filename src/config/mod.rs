//! What a superuser or administrator has chosen, kept by each connection until it changes.

pub mod namespaces;
pub mod policy;
pub mod settings;

use std::rc::Rc;

use foldhash::HashMap;

use crate::error::{Error, Result};
use crate::pg::db::Snapshot;
use crate::pg::extension;
use crate::pg::setting::{self, Displaced};
use crate::pg::signal::{Cached, Signal};
use namespaces::Namespaces;
use policy::Policies;

/// A SQL function that a superuser registered, as it was at the time.
#[derive(Clone)]
pub struct Registered {
    pub signature: String,
    pub owner: String,
}

/// Names, each with its function if it has one.
pub type Registry = HashMap<String, Option<Registered>>;

/// A way to authenticate. One that is built in has no functions.
#[derive(Clone)]
pub struct Method {
    pub is_enabled: bool,
    pub authenticate: Option<Registered>,
    pub supplemental: Option<Registered>,
}

pub struct Config {
    pub policies: Policies,
    pub types: Registry,
    /// False if the site registered a type of its own under that name.
    pub has_pg_password: bool,
    pub schemes: Registry,
    pub hooks: Registry,
    pub methods: HashMap<String, Method>,
    pub audit_acl: Option<i32>,
    pub delegate_acl: Option<i32>,
    pub namespaces: Namespaces,
    pub has_folders: bool,
    pub is_initialized: bool,
}

thread_local! {
    static CONFIG: Cached<Config> = const { Cached::until(Signal::Config) };
}

pub fn current() -> Rc<Config> {
    CONFIG.with(|config| config.get(load))
}

/// The prefix of the namespace that a principal or group is in.
#[inline]
pub fn namespace_of(name: &str) -> Option<&str> {
    name.contains(':').then(|| Some(&name[..current().namespaces.of(name)?.prefix.len()]))?
}

/// Refuses a connection whose settings are not the ones that the superuser chose.
pub fn require_own_settings() -> Result<()> {
    let Some((name, cause)) = setting::displaced() else { return Ok(()) };
    let name = name.to_string_lossy();
    Err(match cause {
        Displaced::ByStartupOption => {
            Error::unconfigured(format!("only a superuser may set {name}"))
                .hint("Connect again without that option.")
        }
        Displaced::ByLoadingInParallelMode => Error::unconfigured(format!(
            "{name} was lost, since a parallel query loaded wallet_ext"
        ))
        .hint("Connect again and call any wallet function first, or preload the library."),
    })
}

pub fn require_ready() -> Result<()> {
    extension::require_current();
    require_own_settings()?;
    if current().is_initialized {
        return Ok(());
    }
    Err(Error::unconfigured("the wallet is not initialized: run wallet_init()")
        .hint("A superuser runs SELECT wallet_init(), once."))
}

fn load() -> Config {
    let snapshot = Snapshot::fresh();
    let registry = |sql: &str| -> Registry {
        let rows = snapshot.rows::<(String, Option<String>, Option<String>)>(sql, &[]).into_iter();
        rows.map(|(name, signature, owner)| {
            (name, signature.zip(owner).map(|(signature, owner)| Registered { signature, owner }))
        })
        .collect()
    };
    let global_acl = |capability: &str| {
        snapshot
            .row("SELECT ga_acl FROM wallet.global_acls WHERE ga_capability = $1", &[&capability])
    };

    let stored: Vec<(String, String)> =
        snapshot.rows("SELECT po_name, po_value FROM wallet.policies", &[]);
    let mut policies = Policies::default();
    for (name, value) in
        policy::fallbacks().chain(stored.iter().map(|(name, value)| (&**name, &**value)))
    {
        // Only load mode can store a bad value. The default then stands, so that it can be mended.
        policies.set(name, value).ok();
    }
    let mut functions =
        registry("SELECT am_name, am_function, am_function_owner FROM wallet.auth_methods");
    let mut challengers =
        registry("SELECT am_name, am_supplemental, am_supplemental_owner FROM wallet.auth_methods");
    let method = |(name, is_enabled): (String, bool)| {
        let (authenticate, supplemental) =
            (functions.remove(&name).flatten(), challengers.remove(&name).flatten());
        (name, Method { is_enabled, authenticate, supplemental })
    };
    let methods = snapshot.rows("SELECT am_name, am_enabled FROM wallet.auth_methods", &[]);
    Config {
        policies,
        methods: methods.into_iter().map(method).collect(),
        types: registry("SELECT ty_name, ty_function, ty_function_owner FROM wallet.types"),
        has_pg_password: snapshot
            .row::<()>(
                "SELECT FROM wallet.types WHERE ty_name = 'pg-password' AND ty_class = 'built-in'",
                &[],
            )
            .is_some(),
        schemes: registry("SELECT as_name, as_function, as_function_owner FROM wallet.acl_schemes"),
        hooks: registry("SELECT ho_name, ho_function, ho_function_owner FROM wallet.hooks"),
        audit_acl: global_acl("audit"),
        delegate_acl: global_acl("delegate"),
        // A superuser may be restoring into a version that has none.
        namespaces: if extension::is_current() {
            Namespaces::load(&snapshot)
        } else {
            Namespaces::default()
        },
        has_folders: extension::is_current()
            && snapshot.row::<()>("SELECT FROM wallet.folders LIMIT 1", &[]).is_some(),
        is_initialized: snapshot.row::<()>("SELECT FROM wallet.data_keys LIMIT 1", &[]).is_some(),
    }
}
