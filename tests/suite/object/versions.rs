//! Storing and generating data: versions, check-and-set, limits and types.

use std::thread;

use wallet_tests::{ALICE, Wallet};

use super::fixture::{GET, SECRET, actions, count, gets, policy, stocked, store};

const KEPT: &str = "SELECT version FROM wallet_object_versions('file', 'db')";
const STORE_BYTES: &str = "SELECT wallet_object_store('file', 'db', $1::bytea)";
const GET_BYTES: &str = "SELECT wallet_object_get('file', 'db')";

#[test]
fn any_bytes_come_back_as_stored() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    let every_byte: Vec<u8> = (0..=255).collect();
    for data in [vec![], vec![0], every_byte.repeat(4096), every_byte] {
        alice.execute(STORE_BYTES, &[&data]);
        assert!(alice.bytes(GET_BYTES) == data, "{} bytes", data.len());
    }
}

#[test]
fn a_bare_literal_is_stored_as_utf8_text() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    for text in ["\\x41", "pässwörd 🔑", ""] {
        alice.run(&store(text));
        assert_eq!(alice.bytes(GET_BYTES), text.as_bytes());
        assert_eq!(alice.value(GET), text);
    }
}

#[test]
fn get_text_refuses_data_that_is_not_text() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    for data in [b"a\xff".as_slice(), b"a\0b"] {
        alice.execute(STORE_BYTES, &[&data]);
        alice.fails(GET, "22023", "file:db");
    }
}

#[test]
fn each_store_is_a_version_that_can_be_fetched() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    assert_eq!(alice.value(&store("two")), "2");
    assert_eq!(alice.value(GET), "two");
    assert_eq!(alice.value("SELECT wallet_object_get_text('file', 'db', 1)"), SECRET);
    wallet.refuses(&alice, "SELECT wallet_object_get('file', 'db', 3)", "42704", "version");
    assert_eq!(
        alice.rows(
            "SELECT version, size, stored_by, stored_from FROM wallet_object_versions('file', 'db')"
        ),
        [format!("1|13|{ALICE}|localhost"), format!("2|3|{ALICE}|localhost")]
    );
    assert_eq!(
        alice.rows(
            "SELECT oh_action, oh_version FROM wallet.object_history
                    WHERE oh_action IN ('get', 'store') ORDER BY oh_id"
        ),
        ["store|1", "store|2", "get|2", "get|1"]
    );
}

#[test]
fn a_rolled_back_store_leaves_nothing() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    wallet.unchanged_by(|| alice.run(&format!("BEGIN; {}; ROLLBACK", store("two"))));
    assert_eq!(alice.value(GET), SECRET);
}

#[test]
fn check_and_set_refuses_a_stale_version() {
    let wallet = stocked();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('file', 'new')");
    let store_if =
        |version: i32| format!("SELECT wallet_object_store('file', 'new', 'x', {version})");
    wallet.refuses(&admin, &store_if(1), "55000", "version");
    assert_eq!(admin.value(&store_if(0)), "1");
    wallet.refuses(&admin, &store_if(0), "55000", "version");
    wallet.refuses(&admin, &store_if(2), "55000", "version");
    assert_eq!(admin.value(&store_if(1)), "2");
}

/// Runs the SQL on four connections at once, and returns the SQLSTATE of each failure.
fn race(wallet: &Wallet, sql: &str) -> Vec<String> {
    let racers: Vec<_> = (0..4).map(|_| wallet.login(ALICE)).collect();
    thread::scope(|scope| {
        let start = |conn: wallet_tests::Conn| scope.spawn(move || conn.try_run(sql).err());
        let running: Vec<_> = racers.into_iter().map(start).collect();
        let errors = running.into_iter().filter_map(|racer| racer.join().unwrap());
        errors.map(|error| error.code().code().to_owned()).collect()
    })
}

#[test]
fn one_of_several_racing_check_and_sets_wins() {
    let wallet = stocked();
    let sql = "SELECT wallet_object_store('file', 'db', 'x', 1); SELECT pg_sleep(0.1)";
    assert_eq!(race(&wallet, sql), ["55000"; 3]);
    assert_eq!(wallet.admin().rows(KEPT), ["1", "2"]);
}

#[test]
fn racing_stores_each_get_a_version() {
    let wallet = stocked();
    let errors = race(&wallet, &format!("{}; SELECT pg_sleep(0.05)", store("x")));
    assert!(errors.is_empty(), "{errors:?}");
    assert_eq!(wallet.admin().rows(KEPT), ["1", "2", "3", "4", "5"]);
}

#[test]
fn only_the_newest_versions_are_kept() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    for _ in 2..=12 {
        alice.run(&store("x"));
    }
    assert_eq!(alice.rows(KEPT), (3..=12).map(|v| v.to_string()).collect::<Vec<_>>());
    policy(&wallet, "versions_kept", "2");
    alice.run(&store("x"));
    assert_eq!(alice.rows(KEPT), ["12", "13"]);
    alice.fails("SELECT wallet_object_get('file', 'db', 11)", "42704", "version");
    assert_eq!(count(&wallet.superuser(), "wallet.object_versions"), 2);
}

#[test]
fn data_past_the_size_limit_is_refused() {
    let wallet = stocked();
    let alice = wallet.login(ALICE);
    let store_of = |data: &str| format!("SELECT wallet_object_store('file', 'db', {data})");
    wallet.refuses(&alice, &store_of("repeat('x', 64 * 1024 * 1024 + 1)"), "54000", "");
    policy(&wallet, "max_object_size", "1kB");
    alice.run(&store_of("repeat('x', 1024)"));
    for data in ["repeat('x', 1025)", "repeat('x', 1025)::bytea", "repeat('é', 513)"] {
        wallet.refuses(&alice, &store_of(data), "54000", "");
    }
}

#[test]
fn a_file_has_no_data_until_it_is_stored() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('file', 'db')");
    wallet.refuses(&admin, GET, "55000", "cannot get file:db: object has not been stored");
    let update = "SELECT wallet_object_update('file', 'db')";
    let error = wallet.unchanged_by(|| admin.try_run(update)).unwrap_err();
    assert_eq!(error.message(), "update is not supported for this type, use get instead");
    assert_eq!(gets(&admin), 0);
}

#[test]
fn a_password_is_generated_when_it_is_created() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run(
        "SELECT wallet_object_create('password', 'a');
         INSERT INTO wallet.objects (ob_type, ob_name) VALUES ('password', 'b')",
    );
    assert_eq!(admin.rows("SELECT ob_version FROM wallet.objects"), ["1", "1"]);
    assert_eq!(actions(&admin, "a"), ["create"]);
    assert_eq!(actions(&admin, "b"), ["create"]);

    let first = admin.value("BEGIN; SELECT wallet_object_get_text('password', 'a'); ROLLBACK");
    assert!(first.len() >= 20 && first.bytes().all(|byte| byte.is_ascii_graphic()));
    assert_eq!(admin.value("SELECT wallet_object_get_text('password', 'a')"), first);
    assert_ne!(admin.value("SELECT wallet_object_get_text('password', 'b')"), first);
}

#[test]
fn update_makes_a_new_password_even_when_unchanging() {
    let wallet = Wallet::new();
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('password', 'a')");
    admin.run("SELECT wallet_object_set_flag('password', 'a', 'unchanging')");
    let new = admin.bytes("SELECT wallet_object_update('password', 'a')");
    assert_eq!(actions(&admin, "a"), ["create", "set", "store", "get"]);
    assert_eq!(admin.bytes("SELECT wallet_object_get('password', 'a')"), new);
    assert_ne!(admin.bytes("SELECT wallet_object_get('password', 'a', 1)"), new);
}

#[test]
fn a_registered_type_is_stored_like_a_file() {
    let wallet = stocked();
    let admin = wallet.admin();
    let register = "SELECT wallet_type_register('cert')";
    wallet.refuses(&admin, register, "42501", "");
    wallet.superuser().run(register);
    admin.run("SELECT wallet_object_create('cert', 'db')");
    admin.fails("SELECT wallet_object_get('cert', 'db')", "55000", "has not been stored");
    admin.run("SELECT wallet_object_store('cert', 'db', 'pem')");
    assert_eq!(admin.value("SELECT wallet_object_get_text('cert', 'db')"), "pem");
    assert_eq!(admin.value(GET), SECRET);
}

#[test]
fn a_registered_generator_makes_the_data() {
    let wallet = Wallet::new();
    wallet.superuser().run(
        "CREATE SEQUENCE pins;
         CREATE FUNCTION pin() RETURNS text RETURN nextval('pins')::text;
         CREATE FUNCTION tag(type text, name text) RETURNS bytea
             RETURN convert_to(type || '=' || name, 'UTF8');
         SELECT wallet_type_register('pin', 'pin()'), wallet_type_register('tag', 'tag(text, text)')",
    );
    let admin = wallet.admin();
    admin.run("SELECT wallet_object_create('pin', 'a'), wallet_object_create('tag', 'a')");
    assert_eq!(admin.bytes("SELECT wallet_object_get('tag', 'a')"), b"tag=a");
    assert_eq!(admin.bytes("SELECT wallet_object_get('pin', 'a')"), b"1");
    assert_eq!(admin.bytes("SELECT wallet_object_update('pin', 'a')"), b"2");
    assert_eq!(admin.bytes("SELECT wallet_object_get('pin', 'a')"), b"2");
}

#[test]
fn a_generator_that_gives_nothing_creates_nothing() {
    let wallet = Wallet::new();
    wallet.superuser().run(
        "CREATE FUNCTION blank() RETURNS text RETURN NULL;
         SELECT wallet_type_register('blank', 'blank()')",
    );
    let create = || wallet.admin().try_run("SELECT wallet_object_create('blank', 'a')");
    assert_ne!(wallet.unchanged_by(create).unwrap_err().code().code(), "XX000");
}

#[test]
fn a_policy_sets_the_length_of_new_passwords() {
    let wallet = wallet_tests::Wallet::new();
    let (superuser, admin) = (wallet.superuser(), wallet.admin());
    let set = |length| format!("SELECT wallet_policy_set('password_length', '{length}')");
    let get = |name| admin.bytes(&format!("SELECT wallet_object_get('password', '{name}')"));
    admin.run("SELECT wallet_object_create('password', 'old')");
    wallet.refuses(&admin, &set("20"), "42501", "not authorized");
    for length in ["7", "1025", "-1", "20 chars"] {
        wallet.refuses(&superuser, &set(length), "22023", "invalid value");
    }
    superuser.run(&set("8"));
    admin.run("SELECT wallet_object_create('password', 'new')");
    assert_eq!((get("old").len(), get("new").len()), (32, 8));
    superuser.run(&set("1024"));
    let updated = admin.bytes("SELECT wallet_object_update('password', 'old')");
    assert!(updated.len() == 1024 && updated.iter().all(u8::is_ascii_alphanumeric));
}
