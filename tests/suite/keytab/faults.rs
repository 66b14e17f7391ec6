//! A `kadmind` or a `kadmin` that is missing, slow or wrong.

use std::{fs, thread};

use wallet_tests::{StandIn, assert_contains, wait_until};

use super::site::{Flavor, Site, WEB, call, call_with, finding};

with_each_kdc!(
    a_broken_kadmind_is_an_error_that_the_doctor_reports,
    a_missing_right_is_named_and_queues_no_deletion,
    a_principal_deleted_behind_the_wallets_back_is_an_error_until_destroyed
);

const OTHER: &str = "host/other.example.com";

fn a_broken_kadmind_is_an_error_that_the_doctor_reports(flavor: Flavor) {
    let site = Site::with_keytab(flavor);
    let keytab = site.admin().bytes(&call("get", WEB));
    let hanging_up = StandIn::new(|_| Ok(()));
    for (server, message) in [
        (hanging_up, ""),
        (StandIn::garbage(), ""),
        (StandIn::stalling(), "timed out after 2000 ms"),
    ] {
        site.set("remote_timeout", "2s");
        site.set("kadmin_server", &format!("127.0.0.1:{}", server.port()));
        let admin = site.admin();
        site.refuses(&admin, &call("create", OTHER), "38000", message);
        admin.fails(&call("get", WEB), "38000", message);
        assert_contains(&finding(&admin, "kadmin"), "error: cannot use kadmin");
        assert!(server.connections() > 0);
    }
    assert!(site.accepts(&keytab) && site.temporary_files().is_empty());

    site.reset("remote_timeout");
    site.set("kadmin_server", &format!("127.0.0.1:{}", site.admin_port()));
    assert_eq!(finding(&site.admin(), "kadmin"), "ok: kadmind accepts service/keeper@EXAMPLE.COM");
    site.set("kadmin_keytab", "missing");
    assert_contains(&finding(&site.admin(), "kadmin"), "error: cannot use kadmin");
}

fn a_missing_right_is_named_and_queues_no_deletion(flavor: Flavor) {
    let site = Site::with_rights(flavor, if flavor == Flavor::Mit { "i" } else { "get" });
    site.refuses(&site.admin(), &call("create", WEB), "38000", "`add'");
    let keytab = site.add_principal(WEB);
    site.superuser().run(&call("create", WEB));
    let admin = site.admin();
    admin.fails(&call("get", WEB), "38000", "privilege");
    admin.run(&call_with("set_flag", "'unchanging'"));
    admin.fails(&call("get", WEB), "38000", "privilege");
    assert!(site.accepts(&keytab));
}

fn a_principal_deleted_behind_the_wallets_back_is_an_error_until_destroyed(flavor: Flavor) {
    let site = Site::with_keytab(flavor);
    site.delete_principal(WEB);
    site.admin().fails(&call("get", WEB), "38000", "does not exist");
    site.admin().run(&call("destroy", WEB));
    site.settle();
    assert!(site.pending().is_empty());
}

#[test]
fn a_kadmind_that_was_down_serves_the_same_connection_again() {
    let site = Site::with_keytab(Flavor::Mit);
    let admin = site.admin();
    site.mit().kadmind.stop();
    site.refuses(&admin, &call("create", OTHER), "38000", "cannot create keytab:host/other");
    admin.fails(&call("get", WEB), "38000", "cannot get keytab:HTTP/web");
    site.mit().kadmind.start();
    assert!(site.accepts(&admin.bytes(&call("get", WEB))));
}

#[test]
fn a_wrong_setting_is_named_and_costs_no_keys() {
    let site = Site::with_keytab(Flavor::Mit);
    let keytab = site.admin().bytes(&call("get", WEB));
    for (setting, value, sqlstate, message) in [
        ("kadmin_principal", "", "F0000", "wallet.kadmin_principal is not set"),
        ("kadmin_keytab", "", "F0000", "wallet.kadmin_keytab is not set"),
        ("realm", "", "F0000", "wallet.realm is not set"),
        ("kadmin_flavor", "shishi", "F0000", "must be mit, heimdal or ad"),
        ("client_keytab", "PG_VERSION", "F0000", "wallet.client_keytab is not a keytab"),
        ("kadmin_command", "/nonexistent", "38000", "cannot run /nonexistent"),
        ("keytab_tmp", "/nonexistent", "38000", "cannot make a folder in /nonexistent"),
    ] {
        site.set(setting, value);
        site.admin().fails(&call("get", WEB), sqlstate, message);
        assert_contains(&finding(&site.admin(), "kadmin"), message);
        site.reset(setting);
    }
    assert!(site.accepts(&keytab));
}

/// Leaves look-ups to `kadmin`, and finds the file that it is asked to write.
const TARGET: &str = "case $* in *get_principal*) exec kadmin \"$@\";; esac
    for word; do case $word in FILE:*) target=${word#FILE:};; esac; done";

#[test]
fn nothing_is_returned_but_a_keytab_of_the_right_principal() {
    let site = Site::with_keytab(Flavor::Mit);
    let other = site.mit().keytab(OTHER);
    for (script, message) in [
        ("true", "no keytab was written"),
        ("echo nonsense >$target", "is not a keytab"),
        (&format!("head -c 40 {} >$target", other.display()), "is not a keytab"),
        (&format!("cp {} $target", other.display()), "the keys of another principal"),
        ("kill -9 $$", "ended with signal"),
        ("exec yes", "wrote more than"),
    ] {
        site.use_script(&format!("{TARGET}; {script}"));
        site.admin().fails(&call("get", WEB), "38000", message);
        assert!(site.temporary_files().is_empty());
    }
    site.use_script("echo nonsense");
    site.superuser().fails(&call("create", OTHER), "38000", "unexpected answer");
}

#[test]
fn no_way_of_ending_a_get_leaves_a_process_or_a_file() {
    let site = Site::with_keytab(Flavor::Mit);
    site.use_script(&format!(
        r#"{TARGET}; echo keys >$target; echo $$ >>"$0.log"; exec sleep 600"#
    ));
    let get = &call("get", WEB);
    let nothing_is_left = || {
        for id in site.script_log() {
            let state = || fs::read_to_string(format!("/proc/{id}/stat"));
            wait_until("kadmin is gone", || state().map_or(true, |state| state.contains(") Z ")));
        }
        assert!(site.temporary_files().is_empty());
    };
    site.admin().fails(
        &format!("SET statement_timeout = '1s'; {get}"),
        "57014",
        "statement timeout",
    );
    nothing_is_left();

    for ending in [Some("pg_cancel_backend"), Some("pg_terminate_backend"), None] {
        let (admin, runs) = (site.admin(), site.script_log().len());
        let backend = admin.value("SELECT pg_backend_pid()");
        thread::scope(|scope| {
            let waiting = scope.spawn(move || admin.client().simple_query(get).unwrap_err());
            wait_until("kadmin runs", || site.script_log().len() > runs);
            assert_eq!(site.temporary_files().len(), 1);
            match ending {
                Some(function) => site.superuser().run(&format!("SELECT {function}({backend})")),
                None => site.cluster().crash_and_recover(),
            }
            assert_ne!(waiting.join().unwrap().code().map(|code| code.code()), Some("38000"));
        });
        nothing_is_left();
    }
}

#[test]
fn a_create_that_is_cancelled_after_reaching_the_kdc_is_undone() {
    let site = Site::new(Flavor::Mit);
    site.use_script(
        r#"kadmin "$@" || exit; case $* in *add_principal*) echo >"$0.log"; exec sleep 600;; esac"#,
    );
    let admin = site.admin();
    let backend = admin.value("SELECT pg_backend_pid()");
    thread::scope(|scope| {
        scope.spawn(move || admin.fails(&call("create", WEB), "57014", "user request"));
        wait_until("the principal is made", || !site.script_log().is_empty());
        assert!(site.has_principal(WEB));
        site.superuser().run(&format!("SELECT pg_cancel_backend({backend})"));
    });
    site.settle();
    assert!(!site.has_principal(WEB) && site.pending().is_empty());
}
