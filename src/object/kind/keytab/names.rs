//! Which principals the wallet may manage. Whoever gets a keytab becomes its principal.

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use regex::bytes::{Regex, RegexBuilder};
use zeroize::Zeroizing;

use crate::config::settings::{
    CLIENT_KEYTAB, KADMIN_PRINCIPAL, KADMIN_SERVER, KEYTAB_ALLOWED_NAMES, KEYTAB_PATTERN,
    SESSION_KEYTAB,
};
use crate::error::{Error, Result};
use crate::external_call;
use crate::pg::connection;
use crate::remote::kadmin::{Principal, keytab};

/// The first components of the principals that MIT's and Heimdal's KDCs keep for themselves.
const KDC_SERVICES: [&str; 5] = ["krbtgt", "kadmin", "changepw", "wellknown", "default"];
/// The same for those by which a KDC's replicas copy its database.
const REPLICA_SERVICES: [&str; 3] = ["kiprop", "iprop", "hprop"];

const FOR_THE_KDC: &str = "it is reserved for the KDC";
const FOR_THE_WALLET: &str = "it is reserved for the wallet";
const FOR_POSTGRESQL: &str = "it is reserved for PostgreSQL";

pub fn refusal(name: &str, reason: &str) -> Error {
    Error::invalid(format!("invalid keytab name {name}: {reason}"))
}

pub fn parse(name: &str) -> Result<Principal<'_>> {
    Principal::parse(name).ok_or_else(|| {
        refusal(name, "it is not a plain principal name").hint(
            "Give no realm. Components have only letters, digits and . _ -, and begin with no dot or dash.",
        )
    })
}

pub fn require_match(name: &str) -> Result<()> {
    parse(name)?;
    require_match_of(&pattern()?, &allowed_names(), name)
}

fn require_match_of(pattern: &Regex, allowed: &[String], name: &str) -> Result<()> {
    if pattern.is_match(name.as_bytes()) || allowed.iter().any(|other| other == name) {
        return Ok(());
    }
    Err(refusal(name, "it does not match wallet.keytab_pattern")
        .hint("A superuser may widen the pattern, or add the name to wallet.keytab_allowed_names."))
}

fn allowed_names() -> Vec<String> {
    let names = KEYTAB_ALLOWED_NAMES.get().unwrap_or_default();
    names.split(',').map(|name| name.trim().to_owned()).collect()
}

/// It must be valid by itself before it is anchored, so that no alternative or stray bracket escapes the anchors.
fn pattern() -> Result<Regex> {
    let invalid = || {
        Error::unconfigured(format!("{} is not a valid regular expression", KEYTAB_PATTERN.name()))
    };
    // Names are ASCII, and classes without Unicode compile far faster.
    let compile =
        |pattern: &str| RegexBuilder::new(pattern).unicode(false).build().map_err(|_| invalid());
    let pattern = external_call::required(&KEYTAB_PATTERN)?;
    compile(&pattern)?;
    // The line break ends any comment with which the pattern ends.
    compile(&format!("\\A(?:{pattern}(?x)\n)\\z"))
}

/// Why no pattern can allow this name, if that is so.
pub fn reservation(name: &str) -> Result<Option<&'static str>> {
    let reserved = Reserved::load()?;
    Ok(reserved.for_good(name).or_else(|| reserved.unless_allowed(name)))
}

/// What the settings reserve and allow. All but the allowed names are folded.
struct Reserved {
    wallet: Vec<String>,
    server: Vec<String>,
    kdc_host: Option<String>,
    allowed: Vec<String>,
}

impl Reserved {
    fn load() -> Result<Self> {
        let fold = |principals: Vec<String>| principals.iter().map(|it| folded(it)).collect();
        let host = |server: String| {
            folded(&format!("host/{}", server.split(':').next().unwrap_or_default()))
        };
        Ok(Self {
            wallet: fold(wallet_principals()?),
            server: fold(server_principals()?),
            kdc_host: KADMIN_SERVER.get().map(host),
            allowed: allowed_names(),
        })
    }

    /// This server's own principals and the KDC's, whose keys could forge a login here.
    fn for_good(&self, name: &str) -> Option<&'static str> {
        let name = folded(name);
        if KDC_SERVICES.contains(&name.split('/').next()?) || name == "k/m" {
            Some(FOR_THE_KDC)
        } else if self.wallet.contains(&name) {
            Some(FOR_THE_WALLET)
        } else {
            self.server.contains(&name).then_some(FOR_POSTGRESQL)
        }
    }

    /// The names that only look powerful from here, which a superuser may know better.
    fn unless_allowed(&self, name: &str) -> Option<&'static str> {
        if self.allowed.iter().any(|other| other == name) {
            return None;
        }
        let name = folded(name);
        let mut components = name.split('/');
        let service = components.next()?;
        if REPLICA_SERVICES.contains(&service) || self.kdc_host.as_ref() == Some(&name) {
            Some(FOR_THE_KDC)
        } else if service == "wallet" {
            Some(FOR_THE_WALLET)
        } else if service == "postgres" {
            Some(FOR_POSTGRESQL)
        } else {
            let is_powerful = components.any(|instance| matches!(instance, "admin" | "root"));
            is_powerful.then_some("admin and root instances are reserved")
        }
    }
}

/// Every rule, read once to judge many names.
pub struct Rules {
    pattern: Regex,
    reserved: Reserved,
}

impl Rules {
    pub fn load() -> Result<Self> {
        Ok(Self { pattern: pattern()?, reserved: Reserved::load()? })
    }

    /// Reports the most lasting obstacle first, so that the hint is the whole remedy.
    pub fn check(&self, name: &str) -> Result<()> {
        const BY_HAND: &str =
            "Make its keytab with kadmin, and destroy the object, which leaves the principal.";
        parse(name).map_err(|error| error.hint(format!("No setting allows it. {BY_HAND}")))?;
        if let Some(reason) = self.reserved.for_good(name) {
            let hint = format!("No setting allows this server's or the KDC's own. {BY_HAND}");
            return Err(refusal(name, reason).hint(hint));
        }
        if let Some(reason) = self.reserved.unless_allowed(name) {
            let hint = "A superuser may add the name to wallet.keytab_allowed_names.";
            return Err(refusal(name, reason).hint(hint));
        }
        require_match_of(&self.pattern, &self.reserved.allowed, name)
    }
}

/// Without a realm, case or trailing dots, which some KDCs and resolvers ignore.
fn folded(principal: &str) -> String {
    let name = principal.split('@').next().unwrap_or_default();
    let components: Vec<_> = name.split('/').map(|part| part.trim_end_matches('.')).collect();
    components.join("/").to_ascii_lowercase()
}

/// The file that a keytab setting names.
pub fn path_of(setting: &str) -> PathBuf {
    let path = setting.strip_prefix("FILE:").or_else(|| setting.strip_prefix("WRFILE:"));
    connection::data_directory().join(path.unwrap_or(setting))
}

/// Whom the wallet authenticates as, to `kadmind` and to the systems that decide ACLs.
fn wallet_principals() -> Result<Vec<String>> {
    let mut principals = principals_in(CLIENT_KEYTAB.name(), CLIENT_KEYTAB.get())?;
    // Any of these keys could forge a session's ticket.
    principals.extend(principals_in(SESSION_KEYTAB.name(), SESSION_KEYTAB.get())?);
    principals.extend(KADMIN_PRINCIPAL.get());
    Ok(principals)
}

/// PostgreSQL accepts a ticket for any principal in its keytab, so any of their keys could forge
/// a login.
fn server_principals() -> Result<Vec<String>> {
    principals_in("krb_server_keyfile", Some(connection::server_keytab()))
}

/// A file that is missing, or closed to the server, gives the server no identity to protect.
fn principals_in(setting: &str, value: Option<String>) -> Result<Vec<String>> {
    let Some(value) = value else { return Ok(Vec::new()) };
    let entries = match fs::read(path_of(&value)) {
        Ok(file) => keytab::entries(&Zeroizing::new(file)),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::PermissionDenied) => {
            Ok(Vec::new())
        }
        Err(error) => Err(format!("cannot be read: {error}")),
    };
    let entries = entries.map_err(|reason| {
        Error::unconfigured(format!("{setting} {reason}"))
            .detail("Its principals must be known, so that no keytab object is made for one.")
    })?;
    Ok(entries.into_iter().map(|entry| entry.principal).collect())
}

pub fn check_settings() -> Result<()> {
    Rules::load().map(drop)
}
