//! An allocation that cannot fail as an error ends one connection, and no other.

use wallet_tests::ALICE;

use super::{leave_room, sample_wallet};

#[test]
fn a_failed_allocation_ends_only_its_own_connection() {
    let wallet = sample_wallet();
    // pgrx copies the message of each error that passes through the library, and insists on it.
    wallet.superuser().run(
        "CREATE FUNCTION wordy(text, text) RETURNS text LANGUAGE plpgsql
         AS $$ BEGIN RAISE '%', repeat('x', 33 << 20); END $$;
         SELECT wallet_hook_set('verify_acl_name', 'wordy(text, text)')",
    );
    let bystander = wallet.login(ALICE);
    let has_ended = |room: u64| {
        let admin = wallet.admin();
        leave_room(&wallet, &admin, room);
        admin.run("BEGIN; SELECT wallet_object_store('file', 'sample', 'uncommitted')");
        let outcome = admin.client().batch_execute("SELECT wallet_acl_create('new')");
        let error = outcome.expect_err("the hook raises");
        error
            .as_db_error()
            .is_some_and(|error| (error.severity(), error.code().code()) == ("FATAL", "53200"))
    };
    assert!(wallet.unchanged_by(|| (100..600).step_by(24).any(has_ended)));
    // Its locks are gone too.
    assert_eq!(bystander.value("SELECT wallet_object_store('file', 'sample', 'y')"), "2");
    assert!(!wallet.cluster().log().contains("terminated by signal"));
}
