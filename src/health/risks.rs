//! The risky states that `wallet_doctor` looks for.

use crate::error::{Error, Result};
use crate::pg::{db, report};

/// Something that should not be so: a query for the offenders, what is said of them, and the cure.
pub struct Risk {
    pub check: &'static str,
    pub severity: &'static str,
    offenders: &'static str,
    found: &'static str,
    hint: &'static str,
}

/// The default path begins with `"$user"`.
const SEARCH_PATH: Risk = Risk {
        check: "search path",
        severity: "warning",
        offenders: "SELECT rolname FROM pg_roles r WHERE rolname = 'wallet' AND coalesce((
                        SELECT strpos(setting, '$user') > 0 FROM pg_db_role_setting, unnest(setconfig) setting
                        WHERE setrole IN (r.oid, 0) AND setting ^@ 'search_path='
                          AND setdatabase IN (0, (SELECT oid FROM pg_database WHERE datname = current_database()))
                        ORDER BY setrole DESC, setdatabase DESC LIMIT 1), true)",
        found: "this role takes schema wallet for its own, so names such as users and roles find the wallet's tables first",
        hint: "Run ALTER ROLE wallet SET search_path = public, or rename the role.",
    };

pub const RISKS: &[Risk] = &[
    Risk {
        check: "role creators",
        severity: "warning",
        offenders: "SELECT rolname FROM pg_roles WHERE rolcreaterole AND NOT rolsuper AND NOT EXISTS (
                        SELECT FROM wallet.policies WHERE po_name = 'require_gssapi' AND lower(po_value) IN ('on', 'true', 'yes', '1'))",
        found: "these roles can make a login named like any principal",
        hint: "Take CREATEROLE away, or turn on the policy require_gssapi.",
    },
    Risk {
        check: "powerful roles",
        severity: "warning",
        offenders: "SELECT rolname FROM pg_roles WHERE rolcanlogin AND NOT rolsuper AND (rolbypassrls OR rolreplication
                        OR pg_has_role(oid, 'pg_read_server_files', 'MEMBER') OR pg_has_role(oid, 'pg_write_server_files', 'MEMBER')
                        OR pg_has_role(oid, 'pg_execute_server_program', 'MEMBER'))",
        found: "these roles can get round row-level security, or reach the server's files",
        hint: "Trust them as you would a superuser.",
    },
    Risk {
        check: "all-data roles",
        severity: "warning",
        offenders: "SELECT rolname FROM pg_roles WHERE rolcanlogin AND NOT rolsuper
                    AND (pg_has_role(oid, 'pg_read_all_data', 'MEMBER') OR pg_has_role(oid, 'pg_write_all_data', 'MEMBER'))",
        found: "these roles can read ciphertext and column statistics, or reset the wallet's sequences",
        hint: "Grant them what they need table by table.",
    },
    Risk {
        check: "extension schema",
        severity: "warning",
        offenders: "SELECT rolname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace, pg_roles r
                    WHERE extname = 'wallet_ext' AND rolcanlogin AND NOT rolsuper AND pg_has_role(r.oid, nspowner, 'MEMBER')",
        found: "these roles own the schema of the wallet's functions, and can put their own beside them or in their place",
        hint: "Give the schema to a superuser.",
    },
    SEARCH_PATH,
    Risk {
        check: "trust logins",
        severity: "warning",
        offenders: "SELECT 'line ' || line_number FROM pg_hba_file_rules WHERE auth_method = 'trust'",
        found: "pg_hba.conf lets clients be anyone without proof",
        hint: "Use gss, scram-sha-256, cert or peer.",
    },
    Risk {
        check: "durability",
        severity: "warning",
        offenders: "SELECT name FROM pg_settings WHERE name IN ('fsync', 'full_page_writes') AND setting = 'off'",
        found: "a power failure can lose secrets and history, since these are off",
        hint: "Turn them on.",
    },
    Risk {
        check: "table guards",
        severity: "error",
        offenders: "SELECT c.oid::regclass FROM pg_class c WHERE relnamespace = 'wallet'::regnamespace AND relkind = 'r'
                    AND (NOT relrowsecurity OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid
                         AND (tgenabled = 'D' OR starts_with(tgname, 'guard_') AND tgenabled <> 'A' OR (tgenabled = 'R') <>
                              (tgname IN ('signal_replicated', 'replace_twin', 'require_names', 'skip_replicated')))))",
        found: "row-level security or triggers have been switched off on",
        hint: "Use ALTER TABLE to ENABLE ROW LEVEL SECURITY and TRIGGER ALL, then ENABLE ALWAYS TRIGGER guard_before and guard_after, and ENABLE REPLICA TRIGGER whichever of signal_replicated, replace_twin, require_names and skip_replicated the table has.",
    },
    Risk {
        check: "pending deletions",
        severity: "warning",
        offenders: "SELECT pd_handle || coalesce(' (' || pd_error || ')', '') FROM wallet.pending_deletions
                    WHERE pd_error IS NOT NULL OR pd_on < now() - interval '1 minute'",
        found: "these are still waiting to be deleted from external systems",
        hint: "Mend the cause, and run wallet_cleanup().",
    },
    Risk {
        check: "duo objects",
        severity: "warning",
        offenders: "SELECT du_type || ':' || du_name FROM wallet.duo
                    JOIN wallet.objects ON (ob_type, ob_name) = (du_type, du_name) WHERE ob_version > 0",
        found: "these objects have a Duo integration, but a get returns the data that was stored in them",
        hint: "Destroy each and create it again, which replaces its integration.",
    },
];

impl Risk {
    pub fn examine(&self) -> Result<String> {
        let sql = format!(
            "SELECT string_agg(name::text, ', ' ORDER BY name::text) FROM ({} LIMIT 50) o (name)",
            self.offenders
        );
        match db::row::<Option<String>>(&sql, &[]).flatten() {
            Some(offenders) => {
                Err(Error::unconfigured(format!("{}: {offenders}", self.found)).hint(self.hint))
            }
            None => Ok("nothing found".to_owned()),
        }
    }
}

/// For when the role or the wallet is made, whichever comes second.
pub fn warn_of_search_path() {
    if SEARCH_PATH.examine().is_err() {
        report::warn(
            "the role wallet finds the tables of schema wallet before its own",
            SEARCH_PATH.hint,
        );
    }
}
