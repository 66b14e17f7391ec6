//! The roles whose password would give more than the role itself.

use crate::acl::ADMIN;
use crate::acl::check::{Check, Source};
use crate::acl::scheme::Question;
use crate::config;
use crate::identity::Subject;
use crate::pg::db::Snapshot;

/// Every membership counts, inherited or not, since `SET ROLE` or a later `GRANT` can use it.
const POWER: &str = "
    WITH RECURSIVE reached (id) AS (
        SELECT oid FROM pg_authid WHERE rolname::text = $1
        UNION SELECT roleid FROM pg_auth_members JOIN reached ON member = id)
    SELECT CASE WHEN rolname::text = $1 THEN '' ELSE format('is a member of %s, which ', rolname) END || power
    FROM reached JOIN pg_authid ON oid = id, LATERAL (SELECT CASE
        WHEN rolsuper THEN 'is a superuser'
        WHEN rolcreaterole THEN 'can create and alter roles'
        WHEN rolreplication THEN 'can copy the server''s files by replication'
        WHEN rolname IN ('pg_read_server_files', 'pg_write_server_files') THEN 'can reach the server''s files'
        WHEN rolname = 'pg_execute_server_program' THEN 'can run programs on the server'
        WHEN rolname = 'pg_read_all_data' THEN 'can read every role''s password hash'
        WHEN rolname = 'pg_write_all_data' THEN 'can write to every table'
        WHEN EXISTS (
            SELECT FROM pg_parameter_acl, aclexplode(paracl) WHERE grantee = id AND (
                privilege_type = 'ALTER SYSTEM' OR parname ~ '_libraries$|_library_path$|^wallet'))
            THEN 'can change the server''s configuration'
        WHEN EXISTS (
            SELECT FROM pg_proc, aclexplode(proacl) WHERE grantee = id AND proname IN (
                'lo_import', 'lo_export', 'pg_read_file', 'pg_read_binary_file', 'pg_file_write', 'pg_file_rename')
                AND pronamespace = 'pg_catalog'::regnamespace)
            THEN 'can reach the server''s files' END) p (power)
    WHERE power IS NOT NULL ORDER BY rolname::text <> $1, rolname LIMIT 1";

/// What the role is or can do, in words that follow its name.
pub fn of(role: &str) -> Option<String> {
    let snapshot = Snapshot::fresh();
    snapshot.row(POWER, &[&role]).or_else(|| {
        let user: Option<String> =
            snapshot.row("SELECT us_name FROM wallet.users WHERE us_db_role = $1", &[&role]);
        let subject = Subject { principal: user.as_deref().unwrap_or(role), context: None };
        let source = Source::Snapshot(&snapshot);
        let mut check = Check::new(&source, Question::about(subject));
        if check.grants(ADMIN) {
            return Some("is on the ADMIN ACL".to_owned());
        }
        let is_delegate = config::current().delegate_acl.is_some_and(|acl| check.grants(acl));
        is_delegate.then(|| "is on the delegate ACL, and so can act as ADMIN".to_owned())
    })
}
