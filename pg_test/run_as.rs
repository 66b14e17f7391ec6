//! Running SQL as someone else, and becoming the caller again.

use super::{assert_raises, run, select, show};
use crate::pg::{Actor, Oid, actor, db, roles};

/// Becomes a new role without rights, whose settings would bend the library's SQL.
fn become_caller(name: &str) -> Oid {
    run(&format!(
        "CREATE ROLE {name}; SET LOCAL ROLE {name};
         SET LOCAL search_path = public, pg_catalog; SET LOCAL transform_null_equals = on"
    ));
    roles::find(name).expect("the role")
}

fn surroundings() -> String {
    assert!(actor() == Actor::Client);
    show(
        "SELECT current_user || string_agg(setting, ' ' ORDER BY name) FROM pg_settings
         WHERE name IN ('search_path', 'transform_null_equals', 'enable_seqscan', 'jit',
                        'session_replication_role', 'TimeZone')",
    )
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn the_library_runs_as_a_superuser_with_standard_settings() {
        become_caller("shaping_caller");
        let before = surroundings();
        assert!(select::<bool>("SELECT rolsuper FROM pg_authid WHERE rolname = current_user", &[]));
        assert_eq!(
            select::<String>("SELECT current_setting('search_path')", &[]),
            "pg_catalog, pg_temp"
        );
        assert_eq!(select::<Option<bool>>("SELECT 1 = NULL", &[]), None);
        assert_eq!(surroundings(), before);
    }

    #[pg_test]
    fn the_caller_is_restored_after_an_error() {
        become_caller("failing_caller");
        let (before, hook) = (surroundings(), roles::find("pg_monitor").expect("a built-in role"));
        let failures: [&dyn Fn(); 4] = [
            &|| drop(db::rows::<i32>("SELECT 1 / 0", &[])),
            &|| {
                db::Snapshot::fresh().each(
                    "SELECT 1 / (2 - generate_series(1, 2))",
                    &[],
                    |_: i32| (),
                )
            },
            &|| db::load("SELECT 1 / 0"),
            &|| db::execute_as(hook, "SELECT 1 / 0"),
        ];
        for fail in failures {
            assert_raises("division by zero", fail);
            assert_eq!(surroundings(), before);
            assert_raises("permission denied", || run("TABLE pg_authid"));
        }
    }

    #[pg_test]
    fn a_visitor_runs_as_the_caller() {
        become_caller("visiting_caller");
        let mut seen = Vec::new();
        db::Snapshot::fresh().each("SELECT 1", &[], |_: i32| seen.push(surroundings()));
        assert_eq!(seen, [surroundings()]);
    }

    #[pg_test]
    fn a_hook_has_only_its_owners_rights_and_leaves_nothing_behind() {
        let owner = become_caller("hook_owner");
        run("RESET ROLE");
        let before = surroundings();
        assert_raises("permission denied", || db::execute_as(owner, "TABLE pg_authid"));
        assert_raises("cannot set parameter", || db::execute_as(owner, "RESET ROLE"));
        assert_raises("security-restricted", || db::execute_as(owner, "CREATE TEMP TABLE trap ()"));
        db::execute_as(owner, "SET search_path = trap");
        assert_eq!(surroundings(), before);
    }
}
