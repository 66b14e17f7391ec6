//! `wallet_doctor`: what is wrong with the set-up, and what to do about it.

use super::finding::{Depth, Finding};
use super::risks::RISKS;
use super::{keys, keytabs, role_names, verify};
use crate::acl::scheme;
use crate::auth::token::issuer;
use crate::config::{self, settings};
use crate::error::Result;
use crate::hook::{self, Function};
use crate::identity::Caller;
use crate::object::kind;
use crate::pg::db;
use crate::pg::setting::Text;
use crate::protect::link;

/// An external system. It is tried if its main setting is set, or if something needs it.
struct System {
    name: &'static str,
    setting: &'static Text,
    /// A `LIKE` pattern for the schemes or types that need it.
    needed_by: &'static str,
    probe: fn() -> Result<String>,
}

static SYSTEMS: &[System] = &[
    System {
        name: "gssapi sessions",
        setting: &settings::SESSION_KEYTAB,
        needed_by: "",
        probe: crate::auth::credential::probe,
    },
    System {
        name: "external",
        setting: &settings::EXTERNAL_COMMAND,
        needed_by: "external",
        probe: scheme::external::probe,
    },
    System {
        name: "ldap",
        setting: &settings::LDAP_URL,
        needed_by: "ldap-%",
        probe: scheme::ldap::probe,
    },
    System {
        name: "netdb",
        setting: &settings::NETDB_HOST,
        needed_by: "netdb%",
        probe: scheme::netdb::probe,
    },
    System {
        name: "pts",
        setting: &settings::PTS_CELL,
        needed_by: "pts",
        probe: scheme::pts::probe,
    },
    System {
        name: "duo",
        setting: &settings::DUO_KEY_FILE,
        needed_by: "duo%",
        probe: kind::duo::probe,
    },
    System {
        name: "kadmin",
        setting: &settings::KADMIN_PRINCIPAL,
        needed_by: "keytab",
        probe: kind::keytab::probe,
    },
];

pub fn examine(caller: &Caller) -> Result<Vec<Finding>> {
    if let Some(uninitialized) = verify::admit(caller, "doctor")? {
        return Ok(vec![uninitialized]);
    }
    let mut findings = keys::examine();
    findings.extend(verify::examine_contents(Depth::Sample));
    findings.push(Finding::of("missing roles", "warning", role_names::examine()));
    findings.push(Finding::of("registered functions", "error", registered_functions()));
    findings.push(Finding::of("server log", "warning", crate::redact::probe()));
    findings.push(Finding::of("journals", "warning", crate::history::journal::probe()));
    findings.push(Finding::of("locks", "warning", crate::lock::probe()));
    findings.push(Finding::of("role passwords", "error", role_passwords()));
    findings.push(examine_links());
    findings.extend(issuer::probe().map(|outcome| Finding::of("issuers", "error", outcome)));
    findings.extend(SYSTEMS.iter().filter(|system| system.is_wanted()).map(System::examine));
    findings.extend(keytabs::examine(Depth::Sample));
    findings
        .extend(RISKS.iter().map(|risk| Finding::of(risk.check, risk.severity, risk.examine())));
    Ok(findings)
}

fn role_passwords() -> Result<String> {
    super::finding::require_none(
        &kind::pg_password::exposed_roles(),
        "these roles have gained power, and still have a password that the wallet handed out",
        "Take the power away, or give the role another password with ALTER ROLE.",
    )?;
    Ok("nothing found".to_owned())
}

fn examine_links() -> Finding {
    match link::health::errors() {
        Ok(()) => Finding::of(
            "links",
            "warning",
            link::health::warnings().map(|()| "nothing found".into()),
        ),
        Err(error) => Finding::of("links", "error", Err(error)),
    }
}

impl System {
    fn is_wanted(&self) -> bool {
        let sql = "(SELECT FROM wallet.acl_entries JOIN wallet.acl_schemes ON as_name = ae_scheme
                    WHERE as_class = 'built-in' AND as_name LIKE $1 LIMIT 1)
                   UNION ALL (SELECT FROM wallet.objects JOIN wallet.types ON ty_name = ob_type
                              WHERE ty_class = 'built-in' AND ty_name LIKE $1 LIMIT 1)
                   UNION ALL (SELECT FROM wallet.duo WHERE 'duo' LIKE $1 LIMIT 1)";
        self.setting.get().is_some() || db::row::<()>(sql, &[&self.needed_by]).is_some()
    }

    fn examine(&self) -> Finding {
        let mut finding = Finding::of(self.name, "error", (self.probe)());
        if finding.status != "ok" {
            finding.hint.get_or_insert_with(|| {
                format!(
                    "Check {} and its related settings, and that the system is up.",
                    self.setting.name()
                )
            });
        }
        finding
    }
}

fn registered_functions() -> Result<String> {
    let config = config::current();
    let mut count = 0;
    for name in config.hooks.keys() {
        count += Function::hook(name)?.iter().count();
    }
    for (registry, shape) in [(&config.schemes, hook::VERIFIER), (&config.types, hook::GENERATOR)] {
        for registered in registry.values().flatten() {
            Function::trusted(registered, &shape)?;
            count += 1;
        }
    }
    for method in config.methods.values() {
        for (registered, shape) in
            [(&method.authenticate, hook::AUTHENTICATOR), (&method.supplemental, hook::CHALLENGER)]
        {
            count += registered
                .as_ref()
                .map(|registered| Function::trusted(registered, &shape))
                .transpose()?
                .iter()
                .count();
        }
    }
    Ok(format!("{count} found, each as it was registered"))
}
