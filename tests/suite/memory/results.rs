//! Large secrets, long lists and password hashes.

use wallet_tests::{ADMIN, Conn, Wallet};

use super::{leave_room, sample_wallet};

#[track_caller]
fn runs_out(conn: &Conn, sql: &str) {
    conn.fails(sql, "53200", "out of memory");
    assert!(conn.is("SELECT wallet_object_exists('file', 'sample')"));
}

fn admin_with_room(wallet: &Wallet, megabytes: u64) -> Conn {
    let admin = wallet.admin();
    leave_room(wallet, &admin, megabytes);
    admin
}

#[test]
fn a_large_secret_is_in_memory_once_when_it_is_read() {
    const MEGABYTES: u64 = 8;
    let wallet = sample_wallet();
    let superuser = wallet.superuser();
    superuser.run(&format!(
        "CREATE TABLE big AS SELECT repeat('0123456789abcdef', {MEGABYTES} << 16) AS data;
         GRANT SELECT ON big TO PUBLIC"
    ));
    let room_for = |copies: u64| admin_with_room(&wallet, copies * MEGABYTES + MEGABYTES / 2);
    wallet.admin().run(&format!("SELECT wallet_acl_add('sample', 'krb5', '{ADMIN}')"));

    // The argument, the ciphertext, and the row that PostgreSQL forms from it.
    let store = "SELECT wallet_object_store('file', 'sample', data) FROM big";
    wallet.unchanged_by(|| runs_out(&room_for(1), store));
    room_for(3).run(store);

    wallet.admin().run("SELECT wallet_key_rotate()");
    let reencrypt = "SELECT wallet_key_reencrypt()";
    wallet.unchanged_by(|| runs_out(&room_for(0), reencrypt));
    assert_eq!(room_for(2).value(reencrypt), "2");

    for get in ["get", "get_text"] {
        let sql = format!("SELECT md5(wallet_object_{get}('file', 'sample'))");
        runs_out(&room_for(0), &sql);
        assert_eq!(room_for(1).value(&sql), superuser.value("SELECT md5(data) FROM big"));
    }
}

#[test]
fn a_long_list_is_an_answer_or_an_error() {
    const ROWS: usize = 60_000;
    let wallet = sample_wallet();
    wallet.superuser().run(&format!(
        "SET session_replication_role = replica;
         CREATE TEMP VIEW made AS SELECT n, lpad(n::text, 200, 'x') AS long FROM generate_series(1, {ROWS}) n;
         INSERT INTO wallet.acl_entries SELECT wallet_acl_id('sample'), 'krb5', long FROM made;
         INSERT INTO wallet.object_history (oh_id, oh_object, oh_type, oh_name, oh_action, oh_by, oh_from, oh_on)
         SELECT 1000 + n, ob_id, 'file', 'sample', 'store', long, 'x', now() FROM made, wallet.objects"
    ));
    let texts = [
        "wallet_object_history('file', 'sample')",
        "wallet_object_show('file', 'sample')",
        "wallet_acl_show('sample')",
    ];
    for text in texts {
        let sql = format!("SELECT length({text})");
        runs_out(&admin_with_room(&wallet, 8), &sql);
        let length: i32 = admin_with_room(&wallet, 32).get(&sql, &[]);
        assert!(length as usize > 200 * ROWS, "{text}");
    }
    let lists = [
        "wallet_acl_list('sample')",
        "wallet_acl_explain('nobody', 'sample')",
        "wallet_report_access('file', 'sample')",
    ];
    for list in lists {
        let count = format!("SELECT count(*) FROM {list}");
        runs_out(&admin_with_room(&wallet, 4), &count);
        for room in [12, 24, 48] {
            if let Err(error) = admin_with_room(&wallet, room).try_run(&count) {
                assert_eq!((error.severity(), error.code().code()), ("ERROR", "53200"), "{list}");
            }
        }
    }
}

#[test]
fn a_password_hash_needs_its_memory() {
    let wallet = sample_wallet();
    let set = "SELECT wallet_user_set_password('sample', 'secret')";
    let check = "SELECT wallet_user_check_password('sample', 'secret')";
    wallet.unchanged_by(|| runs_out(&admin_with_room(&wallet, 8), set));
    let admin = admin_with_room(&wallet, 48);
    admin.run(set);
    assert!(admin.is(check));
    runs_out(&admin_with_room(&wallet, 8), check);
}
