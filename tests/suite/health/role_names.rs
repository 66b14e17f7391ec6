//! A role that comes or goes under a name that the wallet holds.

use wallet_tests::{ADMIN, Cluster, Database, Wallet, assert_contains};

use super::{DOCTOR, NONE, finding};

#[test]
fn whoever_may_read_the_acls_is_warned() {
    let cluster = Cluster::builder().config("shared_preload_libraries = 'wallet_ext'").start();
    let wallet = Wallet::on(&cluster);
    let superuser = wallet.superuser();
    superuser.run(
        "CREATE ROLE boss; CREATE ROLE crew; CREATE ROLE login; CREATE ROLE ann; CREATE ROLE author;
         CREATE ROLE maker LOGIN CREATEROLE;
         CREATE FUNCTION namer(text, text) RETURNS text LANGUAGE sql AS 'SELECT NULL';
         ALTER FUNCTION namer OWNER TO author;
         SELECT wallet_hook_set('verify_acl_name', 'namer(text, text)');
         SELECT wallet_acl_add('ADMIN', 'krb5', 'boss'), wallet_acl_add('ADMIN', 'pg-role', 'crew'),
                wallet_user_create('ben', db_role => 'login'), wallet_user_create('ann');
         ALTER FUNCTION namer OWNER TO postgres",
    );
    for (role, mention) in [
        ("boss", "a krb5 entry on ACL ADMIN"),
        ("crew", "a pg-role entry on ACL ADMIN"),
        ("login", "the user ben"),
        ("ann", "the user ann"),
        ("author", "the owner of the registered function public.namer"),
    ] {
        let left = format!("still holds the name {role}: {mention}");
        let taken = format!("inherits what the wallet holds under the name {role}: {mention}");
        superuser.warns(&format!("ALTER ROLE {role} RENAME TO spare"), &left);
        superuser.warns(&format!("ALTER ROLE spare RENAME TO {role}"), &taken);
        superuser.warns(&format!("DROP ROLE IF EXISTS absent, {role}"), &left);
        superuser.warns(&format!("CREATE USER {role}"), &taken);
    }
    superuser.run("CREATE ROLE nobody; ALTER ROLE nobody RENAME TO none_; DROP ROLE none_");
    assert_eq!(superuser.notices(), NONE);

    let elsewhere = format!("the wallet in database {} holds the name boss: a krb5", wallet.name());
    cluster.superuser().warns("BEGIN; DROP ROLE boss; ROLLBACK", &elsewhere);

    let log = cluster.log().len();
    for maker in [wallet.login("maker"), cluster.connect("postgres", "maker")] {
        maker.run("DROP ROLE boss; CREATE ROLE boss");
        assert_eq!(maker.notices(), NONE);
    }
    assert_contains(&cluster.log()[log..], "still holds the name boss");
    assert_contains(&cluster.log()[log..], &elsewhere);
    superuser.run("SELECT wallet_acl_add('ADMIN', 'krb5', 'maker')");
    wallet.login("maker").warns("DROP ROLE boss", "ACL ADMIN");

    // Neither a lock nor a schema that only looks like the wallet's gets in a statement's way.
    superuser.run("BEGIN; LOCK wallet.acl_entries");
    wallet.superuser().run("SET statement_timeout = '1min'; CREATE ROLE boss; DROP ROLE boss");
    let lookalike = Database::on(&cluster);
    let plain = lookalike.superuser();
    plain.run("CREATE SCHEMA wallet; CREATE VIEW wallet.acls AS SELECT 1 / 0; CREATE ROLE boss");
    assert_eq!(plain.notices(), NONE);
}

#[test]
fn the_doctor_lists_only_names_that_nobody_else_could_have() {
    let wallet = Wallet::private();
    let (admin, superuser) = (wallet.admin(), wallet.superuser());
    let listed = || finding(&wallet.superuser(), DOCTOR, "missing roles");
    let assert_listed = |names: &str| {
        assert_eq!(listed(), format!("warning: these name no database role: {names}"))
    };
    superuser.run("CREATE ROLE boss; CREATE ROLE crew; CREATE ROLE clerk; CREATE ROLE login");
    admin.run(
        "SELECT wallet_acl_create('team'), wallet_user_create('app user'), wallet_user_create('web'),
                wallet_user_create('boss'), wallet_user_create('ben', db_role => 'login');
         SELECT wallet_acl_add('ADMIN', 'krb5', 'boss'), wallet_acl_add('team', 'pg-role', 'crew'),
                wallet_acl_add('team', 'krb5', 'clerk'), wallet_acl_add('team', 'krb5', 'web')",
    );
    assert_eq!(listed(), "ok: nothing found");
    superuser.run("DROP ROLE boss, crew, clerk, login; SELECT wallet_acl_add('team', 'krb5', 'host/a@EXAMPLE.COM')");
    let (first, last) =
        ("krb5 boss on ACL ADMIN, role login of user ben", "pg-role crew on ACL team");
    assert_listed(&format!(
        "{first}, krb5 clerk on ACL team, krb5 host/a@EXAMPLE.COM on ACL team, {last}"
    ));

    let hba = wallet.cluster().data_dir().join("pg_hba.conf");
    let rules = std::fs::read_to_string(&hba).unwrap();
    std::fs::write(&hba, format!("{rules}\nhost all all 127.0.0.1/32 gss\n")).unwrap();
    assert_listed(&format!("{first}, krb5 clerk on ACL team, {last}"));
    admin.run(&format!(
        "SELECT wallet_acl_create('fronts'), wallet_acl_add('fronts', 'krb5', '{ADMIN}');
         SELECT wallet_global_acl_set('delegate', 'fronts')"
    ));
    assert_listed(&format!("{first}, {last}"));
    superuser.run("SELECT wallet_policy_set('require_gssapi', 'on')");
    assert_listed(&format!("role login of user ben, {last}"));
}
