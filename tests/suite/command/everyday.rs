//! `folder`, `put`, `ls`, `versions`, `restore` and `purge`.

use wallet_tests::{ADMIN, ALICE, BOB, assert_contains};

use super::{Run, put, stocked, with_shop};

#[test]
fn a_folder_is_granted_listed_and_revoked() {
    let wallet = with_shop();
    put(&wallet, "shop/key", "sesame");
    assert_eq!(wallet.cli(BOB).prints(&["get", "file", "shop/key"]), "sesame");
    assert_eq!(
        wallet.cli(ADMIN).prints(&["folder", "list"]),
        "shop/  readers: hosts  managers: team\n"
    );
    wallet.unchanged_by(|| {
        wallet.cli(BOB).refuses(&["put", "shop/key", "x"], "not authorized to store");
        wallet
            .cli(BOB)
            .refuses(&["put", "shop/new", "x"], "not authorized to create file:shop/new");
        wallet.cli(ALICE).refuses(&["get", "file", "shop/typo"], "cannot find file:shop/typo");
        wallet.cli(ALICE).refuses(&["put", "shopping/new", "x"], "not authorized to create");
        wallet
            .cli(ALICE)
            .refuses(&["folder", "grant", "mine/", "--writers", "team"], "not authorized");
        wallet.cli(ADMIN).refuses(&["folder", "grant", "shop/"], "--readers");
        wallet.cli(ADMIN).refuses(&["folder", "grant", "", "--readers", "team"], "give a folder");
    });
    let grant = ["folder", "grant", "shop", "--writers", "hosts"];
    wallet.cli(ADMIN).warns(&grant, b"", "no longer gives access to team");
    wallet.cli(BOB).prints(&["put", "shop/key", "Bob's"]);
    wallet.cli(BOB).prints(&["store", "file", "shop/new", "Bob's"]);
    wallet.cli(ALICE).refuses(&["get", "file", "shop/key"], "not authorized");
    wallet.cli(ADMIN).prints(&["folder", "revoke", "shop/"]);
    wallet.cli(BOB).refuses(&["get", "file", "shop/key"], "not authorized");
    assert_eq!(wallet.cli(ADMIN).prints(&["folder", "list"]), "");
}

#[test]
fn each_tenant_keeps_its_own_secrets() {
    let wallet = with_shop();
    wallet.admin().run(&format!(
        "SELECT wallet_scope_type_create('org'), wallet_user_create('{ALICE}');
         SELECT wallet_scope_create('org', key) FROM unnest('{{acme,other}}'::text[]) key;
         SELECT wallet_privilege_create('read secrets'), wallet_privilege_create('write secrets');
         SELECT wallet_role_create('keeper'), wallet_role_add_privilege('keeper', 'write secrets');
         SELECT wallet_role_assign('{ALICE}', 'keeper', 'org', 'acme')"
    ));
    wallet.cli(ADMIN).prints(&[
        "folder",
        "grant-by-scope",
        "orgs/",
        "org",
        "read secrets",
        "write secrets",
    ]);
    assert_contains(
        &wallet.cli(ADMIN).prints(&["folder", "list"]),
        "orgs/  scope type: org  readers: read secrets  writers: write secrets\n",
    );
    wallet.cli(ALICE).given(&["load", "orgs/acme/"], b"KEY=ours");
    assert_eq!(wallet.cli(ALICE).prints(&["export", "orgs/acme/"]), "KEY=ours\n");
    wallet.unchanged_by(|| {
        wallet.cli(ALICE).refuses(&["put", "orgs/other/KEY", "x"], "not authorized")
    });
}

#[test]
fn put_creates_by_the_hook_too_and_leaves_nothing_if_it_fails() {
    let wallet = stocked();
    wallet.cli(ALICE).prints(&["put", "alice/note", "hello"]);
    assert_eq!(wallet.cli(ALICE).prints(&["owner", "file", "alice/note"]), "user/alice\n");
    wallet
        .superuser()
        .run(&format!("ALTER DATABASE {} SET wallet.key_file = 'absent'", wallet.name()));
    wallet.unchanged_by(|| wallet.cli(ALICE).refuses(&["put", "alice/other", "x"], "master key"));
}

#[test]
fn ls_lists_what_the_caller_may_touch() {
    let wallet = with_shop();
    for name in ["shop/b/x", "shop/a_", "shop/ab"] {
        put(&wallet, name, "x");
    }
    wallet.admin().run("SELECT wallet_object_create('file', 'private')");
    let ls = |args: &[&str]| wallet.cli(BOB).arg("ls").prints(args);
    assert_eq!(ls(&[]), "file shop/a_\nfile shop/ab\nfile shop/b/x\n");
    assert_eq!(ls(&["shop/a_"]), "file shop/a_\n");
    assert_eq!(ls(&["-l", "shop/b/"]), "file shop/b/x  get,show\n");
    assert_eq!(ls(&["--json", "private"]), "[]\n");
}

#[test]
fn an_earlier_version_is_listed_and_got() {
    let wallet = stocked();
    wallet.cli(ALICE).prints(&["put", "db", "the second"]);
    let listed = wallet.cli(ALICE).prints(&["versions", "file", "db"]);
    let [first, second] = listed.lines().collect::<Vec<_>>()[..] else { panic!("{listed}") };
    assert!(first.starts_with("1  20") && second.starts_with("2  20"), "{listed}");
    assert_contains(second, &format!("  10 bytes  by {ALICE} from localhost"));
    assert_eq!(wallet.cli(ALICE).prints(&["get", "file", "db", "--version", "1"]), "first");
    wallet.unchanged_by(|| {
        wallet.cli(ALICE).refuses(&["get", "file", "db", "--version", "3"], "version 3");
        wallet
            .cli(ALICE)
            .refuses(&["get", "password", "alice/new", "--version", "1"], "cannot find");
        wallet.cli(BOB).refuses(&["get", "file", "db", "--version", "1"], "not authorized");
        wallet.cli(BOB).refuses(&["versions", "file", "db"], "not authorized");
    });
}

#[test]
fn a_destroyed_object_is_restored_or_purged() {
    let wallet = with_shop();
    let alice = |verb: &str| wallet.cli(ALICE).prints(&[verb, "file", "shop/key"]);
    put(&wallet, "shop/key", "one");
    put(&wallet, "shop/key", "two");
    let versions = alice("versions");
    alice("destroy");
    let destroyed = wallet.cli(ALICE).prints(&["ls", "--destroyed", "shop/"]);
    assert!(destroyed.starts_with("file shop/key  kept until 20"), "{destroyed}");
    wallet.unchanged_by(|| {
        for verb in ["restore", "purge"] {
            wallet.cli(BOB).refuses(&[verb, "file", "shop/key"], "not authorized");
        }
    });
    alice("restore");
    assert_eq!((alice("get"), alice("versions")), ("two".into(), versions));
    assert_contains(&alice("history"), "  store");

    alice("destroy");
    put(&wallet, "shop/key", "namesake");
    wallet.unchanged_by(|| wallet.cli(ALICE).refuses(&["restore", "file", "shop/key"], "exists"));
    wallet.cli(ADMIN).prints(&["purge", "file", "shop/key"]);
    assert_eq!(wallet.cli(ADMIN).prints(&["ls", "--destroyed"]), "");
    assert_eq!(alice("get"), "namesake");
}
