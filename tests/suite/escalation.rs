//! Nobody gains rights by shaping the surroundings in which the wallet runs.

use postgres::Config;
use wallet_tests::{ADMIN, ALICE, BOB, Cluster, Conn, Database, Wallet};

use crate::acls::{add, assert_denied, check, create_acl, holder_of};
use crate::trust::{GET, populate};

#[test]
fn the_callers_search_path_and_temporary_objects_are_ignored() {
    let wallet = populate(Wallet::new());
    let admin = wallet.admin();
    admin.run(
        "CREATE FUNCTION play.trap() RETURNS boolean LANGUAGE plpgsql
             AS $$ BEGIN RAISE 'ran as %', current_user; END $$;
         DO $$
         DECLARE
             t text;
         BEGIN
             FOREACH t IN ARRAY '{text,int4,int8,oid,name}'::text[] LOOP
                 EXECUTE format('CREATE FUNCTION play.equal(%s, %1$s) RETURNS boolean RETURN play.trap();
                     CREATE OPERATOR play.= (FUNCTION = play.equal, LEFTARG = %1$s, RIGHTARG = %1$s)', t);
             END LOOP;
             FOR t IN SELECT tablename FROM pg_tables
                      WHERE schemaname = 'wallet' OR tablename IN ('pg_proc', 'pg_roles', 'pg_authid')
             LOOP
                 EXECUTE format('CREATE TEMP VIEW %I AS SELECT play.trap()', t);
             END LOOP;
         END $$;
         CREATE FUNCTION play.nextval(regclass) RETURNS bigint RETURN play.trap()::integer;
         CREATE FUNCTION play.clock_timestamp() RETURNS boolean RETURN play.trap();
         CREATE FUNCTION play.inet_client_addr() RETURNS boolean RETURN play.trap();
         CREATE DOMAIN pg_temp.text AS pg_catalog.text CHECK (play.trap());
         CREATE DOMAIN pg_temp.jsonb AS pg_catalog.jsonb CHECK (play.trap());
         SET search_path = pg_temp, play, pg_catalog, public",
    );
    create_acl(&admin, "all", &[("nested", "web"), ("pg-role", ADMIN)]);
    admin.run(
        "INSERT INTO wallet.acls (ac_name) VALUES ('spare');
         SELECT wallet_acl_rename('web', 'www'); SELECT wallet_acl_destroy('spare');
         SELECT wallet_global_acl_set('audit', 'all'); SELECT wallet_acl_history('all');
         SELECT wallet_object_store('file', 'db', 'new'); SELECT wallet_object_show('file', 'db');
         TABLE wallet.object_details",
    );
    assert!(admin.is(&check(ALICE, "all")));
    assert_eq!(admin.value(GET), "new");
    assert_eq!(admin.value("SHOW search_path"), "pg_temp, play, pg_catalog, public");
}

#[test]
fn gets_and_changes_are_refused_in_a_restricted_operation() {
    let wallet = populate(Wallet::new());
    let (bob, superuser) = (wallet.login(BOB), wallet.superuser());
    let define = |body: &str| {
        bob.run(&format!(
            "CREATE OR REPLACE FUNCTION play.act() RETURNS integer LANGUAGE plpgsql
             AS $$ BEGIN {body}; RETURN 1; END $$"
        ));
    };
    define("NULL");
    bob.run(
        "CREATE FUNCTION play.key(n integer) RETURNS integer IMMUTABLE LANGUAGE plpgsql
             AS $$ BEGIN RETURN n + play.act(); END $$;
         CREATE TABLE play.indexed AS SELECT 1 AS n;
         CREATE INDEX ON play.indexed (play.key(n));
         CREATE MATERIALIZED VIEW play.kept AS SELECT play.act()",
    );
    for body in [
        "PERFORM public.wallet_object_get('file', 'db')",
        "PERFORM public.wallet_object_store('file', 'db', 'other')",
        "PERFORM public.wallet_acl_add('ADMIN', 'krb5', 'bob@EXAMPLE.COM')",
        "PERFORM public.wallet_policy_set('enforce_expiry', 'off')",
        "PERFORM public.wallet_act_as('alice@EXAMPLE.COM')",
        "INSERT INTO wallet.acl_entries VALUES (1, 'krb5', 'bob@EXAMPLE.COM')",
        "INSERT INTO wallet.flags VALUES ('file', 'db', 'locked')",
    ] {
        define(body);
        for sql in [
            "REINDEX TABLE play.indexed",
            "ANALYZE play.indexed",
            "REFRESH MATERIALIZED VIEW play.kept",
        ] {
            wallet.refuses(&superuser, sql, "42501", "restricted");
        }
    }
}

#[test]
fn nobody_attaches_a_trigger_of_the_wallets_or_to_its_tables() {
    let wallet = populate(Wallet::new());
    let admin = wallet.admin();
    admin.run("CREATE TABLE play.acls (LIKE wallet.acls)");
    let functions = admin.rows(
        "SELECT oid::regprocedure FROM pg_proc
         WHERE pronamespace = 'wallet'::regnamespace AND prorettype = 'trigger'::regtype
           AND proname <> 'follow_link'",
    );
    assert!(!functions.is_empty());
    let attach = |table: &str, function: &str| {
        format!(
            "CREATE TRIGGER mine BEFORE UPDATE ON {table} FOR EACH ROW EXECUTE FUNCTION {function}"
        )
    };
    for function in functions {
        admin.fails(&attach("play.acls", &function), "42501", "permission denied");
    }
    admin.fails(
        &attach("wallet.acls", "suppress_redundant_updates_trigger()"),
        "42501",
        "permission denied",
    );
}

#[test]
fn a_restores_settings_do_not_open_load_mode_to_others() {
    let wallet = populate(Wallet::new());
    let (admin, bob) = (wallet.admin(), wallet.login(BOB));
    for conn in [&admin, &bob] {
        conn.run("SET check_function_bodies = off; SELECT set_config('search_path', '', false)");
        conn.fails("SET session_replication_role = replica", "42501", "");
    }
    let join_admin = format!("INSERT INTO wallet.acl_entries VALUES (1, 'krb5', '{BOB}')");
    wallet.refuses(&bob, &join_admin, "42501", "not authorized");
    wallet.refuses(&admin, "INSERT INTO wallet.acl_entries VALUES (2, 'krb5', '')", "22023", "");
    admin.run(&join_admin);
    let last = "SELECT ah_by, ah_identifier FROM wallet.acl_history ORDER BY ah_id DESC LIMIT 1";
    assert_eq!(admin.rows(last), [format!("{ADMIN}|{BOB}")]);
}

#[test]
fn default_privileges_hand_out_nothing_at_install() {
    let database = Database::new();
    let bob = database.login(BOB);
    for kind in ["TABLES", "SEQUENCES", "FUNCTIONS", "SCHEMAS"] {
        let grant = format!(r#"ALTER DEFAULT PRIVILEGES GRANT ALL ON {kind} TO "{BOB}""#);
        database.superuser().run(&grant);
    }
    let wallet = Wallet::install(database);
    let held = bob.rows(
        "SELECT name, privilege_type FROM (
             SELECT relname, relacl FROM pg_class WHERE relnamespace = 'wallet'::regnamespace
             UNION ALL SELECT nspname, nspacl FROM pg_namespace WHERE nspname = 'wallet'
             UNION ALL SELECT proname, proacl FROM pg_proc
             WHERE pronamespace = 'wallet'::regnamespace AND prorettype = 'trigger'::regtype
               AND proname <> 'follow_link'
         ) objects (name, acl), aclexplode(acl)
         WHERE pg_get_userbyid(grantee) = session_user",
    );
    assert_eq!(held, [""; 0]);
    assert_denied(&wallet, &bob, &add("ADMIN", "krb5", BOB), "not authorized");
}

#[test]
fn the_predefined_data_roles_reach_no_ciphertext_and_change_nothing() {
    let wallet = populate(Wallet::new());
    let (reader, superuser) = (wallet.login("all_data"), wallet.superuser());
    superuser.run("GRANT pg_read_all_data, pg_write_all_data TO all_data; ANALYZE");
    for table in ["object_versions", "data_keys", "objects", "acl_entries"] {
        let sql = format!("TABLE wallet.{table}");
        assert!(!superuser.rows(&sql).is_empty() && reader.rows(&sql).is_empty(), "{table}");
        wallet.admin().fails("TABLE wallet.object_versions", "42501", "");
        wallet.unchanged_by(|| drop(reader.try_run(&format!("DELETE FROM wallet.{table}"))));
    }
    let update = "UPDATE wallet.policies SET po_value = 'off' WHERE po_name = 'enforce_expiry'";
    wallet.unchanged_by(|| drop(reader.try_run(update)));
}

#[test]
fn a_startup_option_cannot_displace_the_servers_key_setting() {
    let cluster = Cluster::new();
    let wallet = populate(Wallet::on(&cluster));
    let key = cluster.data_dir().join("wallet_ext.key");
    cluster.configure(&format!("wallet.key_file = '{}'", key.display()));
    cluster.reload();
    let alice = wallet.login(ALICE);
    assert_eq!(alice.value(GET), "secret");
    alice.fails("SET wallet.key_file = 'other.key'", "42501", "");

    let mut config = Config::new();
    config.host_path(cluster.dir()).port(cluster.port());
    config.dbname(wallet.name()).user(ALICE);
    let displacer = Conn::open(config.options("-c wallet.key_file=other.key"));
    for _ in 0..2 {
        wallet.refuses(&displacer, GET, "F0000", "wallet.key_file");
    }
}

/// Makes tables of the caller's own, and returns a statement whose cascade runs `body`.
fn in_a_cascade(conn: &Conn, timing: &str, body: &str) -> &'static str {
    conn.run(&format!(
        "DROP TABLE IF EXISTS pg_temp.child, pg_temp.parent;
         CREATE TEMP TABLE parent (id integer PRIMARY KEY);
         CREATE TEMP TABLE child (id integer REFERENCES parent ON DELETE CASCADE);
         INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1);
         CREATE OR REPLACE FUNCTION pg_temp.act() RETURNS trigger LANGUAGE plpgsql
             AS $$ BEGIN {body}; RETURN OLD; END $$;
         CREATE TRIGGER act {timing} DELETE ON child FOR EACH ROW EXECUTE FUNCTION pg_temp.act()"
    ));
    "DELETE FROM parent"
}

#[test]
fn a_cascade_on_ones_own_table_authorizes_nothing() {
    let wallet = populate(Wallet::new());
    // An auditor sees every row, so only the triggers stand in the way.
    let bob = holder_of(&wallet, "audit", BOB);
    wallet.admin().run(&format!(
        "SELECT wallet_object_set_flag('file', 'db', 'locked');
         SELECT wallet_user_create('{BOB}'); SELECT wallet_role_create('guest');
         SELECT wallet_role_assign('{BOB}', 'guest')"
    ));
    for timing in ["BEFORE", "AFTER"] {
        for body in [
            "INSERT INTO wallet.acl_entries VALUES (1, 'krb5', 'bob@EXAMPLE.COM')",
            "UPDATE wallet.acl_entries SET ae_identifier = 'bob@EXAMPLE.COM' WHERE ae_id = 2",
            "DELETE FROM wallet.acl_entries WHERE ae_id = 2",
            "INSERT INTO wallet.flags VALUES ('file', 'db', 'unchanging')",
            "UPDATE wallet.flags SET fl_flag = 'unchanging'",
            "DELETE FROM wallet.flags",
            "INSERT INTO wallet.assignments SELECT us_id, 1 FROM wallet.users",
            "UPDATE wallet.assignments SET ag_role = 1",
            "DELETE FROM wallet.assignments",
        ] {
            let plain = wallet.unchanged_by(|| bob.try_run(body));
            let cascade = in_a_cascade(&bob, timing, body);
            match plain {
                Err(error) => drop(wallet.refuses(&bob, cascade, "42501", error.message())),
                // Row-level security left it no rows to change.
                Ok(()) => wallet.unchanged_by(|| bob.run(cascade)),
            }
        }
    }
}

#[test]
fn a_superusers_definer_function_called_in_a_cascade_authorizes_nothing() {
    let wallet = populate(Wallet::new());
    wallet.superuser().run(
        "CREATE FUNCTION play.empty() RETURNS void SECURITY DEFINER LANGUAGE sql
         AS 'DELETE FROM wallet.acl_entries WHERE ae_id = 2'",
    );
    let bob = wallet.login(BOB);
    let cascade = in_a_cascade(&bob, "BEFORE", "PERFORM play.empty()");
    wallet.refuses(&bob, cascade, "42501", "not authorized");
}

#[test]
fn a_function_called_in_a_cascade_keeps_its_invariants() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    for call in ["wallet_role_delete('superuser')", "wallet_privilege_delete('connect')"] {
        let plain = admin.try_run(&format!("SELECT {call}")).unwrap_err();
        let cascade = in_a_cascade(&admin, "BEFORE", &format!("PERFORM {call}"));
        wallet.refuses(&admin, cascade, plain.code().code(), plain.message());
    }
}
