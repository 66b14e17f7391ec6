//! Whoever gets a keytab becomes its principal, so the wallet's administrators cannot choose freely.

use wallet_tests::{ALICE, BOB, assert_contains, literal};

use super::site::{Flavor, KADMIN_PRINCIPAL, Site, WEB, call, call_with};

with_each_kdc!(only_a_superuser_adopts_a_principal);

fn insert(name: &str) -> String {
    format!("INSERT INTO wallet.objects (ob_type, ob_name) VALUES ('keytab', {})", literal(name))
}

fn only_a_superuser_adopts_a_principal(flavor: Flavor) {
    let site = Site::new(flavor);
    let keytab = site.add_principal(WEB);
    let (superuser, create) = (site.superuser(), call("create", WEB));
    superuser.run(
        "CREATE FUNCTION owner_of(text, text) RETURNS TABLE (acl text, scheme text, identifier text)
         LANGUAGE sql AS $$ SELECT 'web', NULL, NULL $$;
         SELECT wallet_hook_set('default_owner', 'owner_of(text, text)')",
    );
    site.refuses(&site.admin(), &create, "42501", "the principal already exists");
    site.refuses(&site.admin(), &insert(WEB), "42501", "the principal already exists");
    site.refuses(
        &site.login(ALICE),
        &call("autocreate", WEB),
        "42501",
        "the principal already exists",
    );
    assert_eq!(superuser.value("SELECT count(*) FROM wallet.denials"), "3");

    superuser.run(&format!("BEGIN; {create}; ROLLBACK"));
    assert!(site.pending().is_empty());
    superuser.run(&create);
    assert!(site.accepts(&keytab));
    assert!(site.accepts(&site.admin().bytes(&call("get", WEB))) && !site.accepts(&keytab));
}

#[test]
fn a_policy_lets_admin_and_then_autocreate_adopt() {
    let (site, other) = (Site::new(Flavor::Mit), "HTTP/other.example.com");
    let keytab = site.add_principal(WEB);
    site.add_principal(other);
    let (superuser, admin, alice) = (site.superuser(), site.admin(), site.login(ALICE));
    superuser.run(
        "CREATE FUNCTION owner_of(text, text) RETURNS TABLE (acl text, scheme text, identifier text)
         LANGUAGE sql AS $$ SELECT 'web', NULL, NULL $$;
         SELECT wallet_hook_set('default_owner', 'owner_of(text, text)')",
    );
    let policy = |value: &str| format!("SELECT wallet_policy_set('adopt_principals', '{value}')");
    site.refuses(&admin, &policy("admin"), "42501", "not authorized");
    site.refuses(&superuser, &policy("on"), "22023", "invalid value");

    superuser.run(&policy("admin"));
    site.refuses(&alice, &call("autocreate", WEB), "42501", "the principal already exists");
    admin.run(&format!("BEGIN; {}; ROLLBACK", call("create", WEB)));
    admin.run(&call("create", WEB));
    assert!(site.pending().is_empty() && site.accepts(&keytab));

    superuser.run(&policy("autocreate"));
    site.refuses(&site.login(BOB), &call("autocreate", other), "42501", "not authorized");
    site.refuses(&admin, &call("create", KADMIN_PRINCIPAL), "22023", "reserved for the wallet");
    alice.run(&call("autocreate", other));
    assert!(!alice.bytes(&call("get", other)).is_empty());
}

#[test]
fn odd_and_reserved_names_never_reach_kadmin() {
    let site = Site::new(Flavor::Mit);
    site.use_script(r#"echo "$*" >>"$0.log""#);
    let refuses = |names: &[&str], reason: &str| {
        let (admin, superuser) = (site.admin(), site.superuser());
        site.unchanged_by(|| {
            for name in names {
                admin.fails(&insert(name), "22023", reason);
                superuser.fails(&call("create", name), "22023", reason);
            }
        });
    };
    refuses(
        &["alice", "alice/sudo", "a/b.example.com/c", "x/service/y"],
        "does not match wallet.keytab_pattern",
    );

    site.set("keytab_pattern", ".*");
    site.set("kadmin_server", "localhost:1");
    site.set("client_keytab", &site.mit().keytab("service/verifier").to_string_lossy());
    let accepting = site.mit().keytab("host/db.example.com");
    site.mit().add_principal("pg/db.example.com");
    site.mit().admin(&["ktadd", "-k", &accepting.to_string_lossy(), "pg/db.example.com"]);
    site.cluster().configure(&format!("krb_server_keyfile = 'FILE:{}'", accepting.display()));
    site.cluster().reload();
    refuses(
        &[
            "host/*",
            "host/a?",
            "host/[a]",
            "host/(a)",
            r"host\/a",
            "host/a\"b",
            "host/a'b",
            "host/a b",
            "-q",
            "host/-a",
            "host/a;b",
            "host/$(id)",
            "host/a@OTHER.ORG",
            "host/a@EXAMPLE.COM",
            "host//a",
            "host/",
            "host/..",
            "host/é",
        ],
        "not a plain principal name",
    );
    refuses(
        &[
            "krbtgt/OTHER.ORG",
            "KRBTGT/a",
            "kadmin/a.example.com",
            "K/M",
            "kiprop/a",
            "host/LOCALHOST.",
        ],
        "reserved for the KDC",
    );
    refuses(
        &[KADMIN_PRINCIPAL, "service/verifier", "wallet/a.example.com"],
        "reserved for the wallet",
    );
    refuses(
        &["postgres", "POSTGRES/a", "host/db.example.com", "pg/db.example.com"],
        "reserved for PostgreSQL",
    );
    refuses(&["alice/admin", "alice/Root", "alice/admin/x"], "admin and root instances");
    assert!(site.script_log().is_empty());
}

#[test]
fn the_pattern_is_the_superusers_and_binds_objects_that_exist() {
    let site = Site::with_keytab(Flavor::Mit);
    let (get, keytab) = (call("get", WEB), site.admin().bytes(&call("get", WEB)));
    for setting in ["keytab_pattern", "kadmin_command", "kadmin_keytab", "keytab_tmp", "realm"] {
        let admin = site.admin();
        admin.run("SELECT wallet_whoami()");
        admin.fails(&format!("SET wallet.{setting} = 'x'"), "42501", "permission denied");
    }
    site.set("keytab_pattern", "a)|(.*");
    site.refuses(&site.admin(), &get, "F0000", "not a valid regular expression");
    site.set("keytab_pattern", "HTTP|example.com|host/.*");
    site.refuses(&site.admin(), &get, "22023", "does not match");
    site.refuses(&site.admin(), &call("update", WEB), "22023", "does not match");
    site.admin().warns(&call("destroy", WEB), "stays in the KDC");
    assert!(site.pending().is_empty() && site.accepts(&keytab));
}

#[test]
fn a_keytab_cannot_be_renamed_nor_another_object_become_one() {
    let site = Site::with_keytab(Flavor::Mit);
    site.admin().run("SELECT wallet_object_create('file', 'host/a.example.com')");
    site.settle();
    let rename =
        "UPDATE wallet.objects SET ob_name = 'host/b.example.com' WHERE ob_type = 'keytab'";
    let upsert = format!(
        "{} ON CONFLICT (ob_name, ob_type) DO UPDATE SET ob_name = 'host/b.example.com'",
        insert(WEB)
    );
    for conn in [site.admin(), site.superuser()] {
        for sql in [&call_with("rename", "'host/b.example.com'"), rename, &upsert] {
            site.refuses(&conn, sql, "22023", "cannot be renamed");
        }
        let retype = "UPDATE wallet.objects SET ob_type = 'keytab' WHERE ob_type = 'file'";
        site.refuses(&conn, retype, "42501", "written by the wallet alone");
    }
}

#[test]
fn keys_pass_through_a_private_folder_that_is_removed() {
    let site = Site::with_keytab(Flavor::Mit);
    let folder = site.dir().path().display().to_string();
    site.set("keytab_tmp", &folder);
    site.use_script(&format!(
        r#"kadmin "$@" || exit; case $* in *get_principal*) exit;; esac
           stat -c '%a %n' {folder}/pgsql_tmp_* {folder}/pgsql_tmp_*/* >"$0.log""#
    ));
    assert!(site.accepts(&site.admin().bytes(&call("get", WEB))));
    let log = site.script_log();
    let seen: Vec<_> = log.iter().map(|line| line.split_once(' ').unwrap()).collect();
    assert_eq!((seen[0].0, seen[1].0), ("700", "600"));
    assert_contains(seen[1].1, "/keytab");
    assert!(!std::fs::exists(seen[0].1).unwrap());
}
