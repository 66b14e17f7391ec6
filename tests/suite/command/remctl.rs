//! The back end: alone, and as installed behind a real remctld.

use std::fs;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixDatagram;
use std::process::Command;

use wallet_tests::{
    ADMIN, ALICE, BOB, Daemon, Kdc, Unpacked, assert_contains, free_port, output, repo_path,
};

use super::{FRONT, Run, backend, every_byte, stocked};

/// The `remctl` program cannot send a NUL, which Wallet's client does with this same library.
const STORE: &str = include_str!("store.py");

#[test]
fn a_remctl_client_stores_and_gets_binary_data() {
    let (wallet, kdc, port) = (stocked(), Kdc::new(), free_port());
    let (dir, cluster) = (kdc.dir(), wallet.cluster());
    output(
        Command::new(repo_path("scripts/install-command.sh"))
            .arg("debug")
            .env("PREFIX", dir.path()),
    );
    // Changing user takes root, which this remctld is not.
    let rules = fs::read_to_string(dir.join("share/wallet_ext/remctl.conf")).unwrap();
    let rules = dir.write("remctl.conf", rules.replace(" user=wallet", ""));
    let service = format!(
        "[wallet-backend]\nhost={}\nport={}\ndbname={}\nuser={FRONT}\n",
        cluster.dir().display(),
        cluster.port(),
        wallet.name()
    );
    let mut command = kdc.configure(Unpacked::get("remctl").command("remctld", dir));
    command.env("PGSERVICEFILE", dir.write("services", service));
    command.args(["-mFS", "-b", "127.0.0.1", "-p", &port.to_string(), "-f"]).arg(rules);
    command.arg("-k").arg(kdc.keytab("host/127.0.0.1"));
    let remctld = Daemon::on_port(command, port);

    let (alice, bob) = (kdc.kinit("alice"), kdc.kinit("bob"));
    let (port, service) = (port.to_string(), "host/127.0.0.1@EXAMPLE.COM");
    let remctl = |ticket| {
        let mut command = kdc.command("remctl");
        command.env("KRB5CCNAME", ticket).args(["-p", &port, "-s", service, "127.0.0.1"]);
        command
    };
    let mut library = kdc.command("/usr/bin/python3");
    library.env("KRB5CCNAME", &alice).args(["-c", STORE, &port, service]);
    library.given(&["wallet", "store", "file", "db"], &every_byte());
    assert_eq!(remctl(&alice).given(&["wallet", "get", "file", "db"], b""), every_byte());

    // What Wallet's client does for a new object.
    assert_eq!(remctl(&alice).prints(&["wallet", "check", "file", "alice/key"]), "no\n");
    remctl(&alice).prints(&["wallet", "autocreate", "file", "alice/key"]);
    let data = "-tangerine\r\n\u{1}\u{feff}";
    remctl(&alice).prints(&["wallet", "store", "file", "alice/key", data]);
    assert_eq!(remctl(&alice).prints(&["wallet", "get", "file", "alice/key"]), data);
    assert_contains(&remctld.log(), "wallet store file alice/key");
    assert!(!remctld.log().contains("tangerine"));

    wallet.unchanged_by(|| {
        remctl(&bob).refuses(&["wallet", "get", "file", "db"], "bob@EXAMPLE.COM not authorized");
        remctl(&alice).refuses(&["wallet", "store", "file", "db"], "insufficient arguments");
        remctl(&alice).refuses(&["wallet", "store", "file", "db", "a", "b"], "too many arguments");
    });
    let reports = |ticket| remctl(ticket).prints(&["wallet-report", "objects"]);
    assert_eq!((reports(&alice), reports(&bob)), ("file alice/key\nfile db\n".into(), "".into()));

    let trace = "SELECT oh_action, oh_by, oh_via FROM wallet.object_history
                 WHERE oh_name = 'db' ORDER BY oh_id DESC LIMIT 2";
    let both = ["get", "store"].map(|action| format!("{action}|{ALICE}|{FRONT}"));
    assert_eq!(wallet.admin().rows(trace), both);
    assert_contains(
        &wallet.cli(ALICE).prints(&["history", "file", "db"]),
        &format!(" via {FRONT}\n"),
    );
}

#[test]
fn installing_spares_another_program_called_wallet() {
    let prefix = tempfile::tempdir().unwrap();
    let theirs = prefix.path().join("bin/wallet");
    fs::create_dir(prefix.path().join("bin")).and_then(|()| fs::write(&theirs, "theirs")).unwrap();
    let mut install = Command::new(repo_path("scripts/install-command.sh"));
    install.env("PREFIX", prefix.path()).refuses(&["debug"], "is another program");
    assert_eq!(fs::read(theirs).unwrap(), b"theirs");
}

#[test]
fn a_clients_words_are_never_options_or_local_commands() {
    let (wallet, dir) = (stocked(), tempfile::tempdir().unwrap());
    let remote = || {
        let mut command = backend(&wallet, "backend", ADMIN);
        command.current_dir(dir.path());
        command
    };
    for (args, message) in [
        (&["get", "file", "db", "-f", "out"][..], "too many arguments"),
        (&["-f", "out", "get", "file", "db"], "unknown command -f"),
        (&["--dbname=postgres", "get", "file", "db"], "unknown command --dbname"),
        (&["get", "file", "--json"], "cannot find file:--json"),
        (&["import"], "unknown command import"),
        (&["init"], "unknown command init"),
        (&["backend", "get", "file", "db"], "unknown command backend"),
        (&["get", "password", "admin/new"], "cannot find password:admin/new"),
        (&["acl"], "insufficient arguments"),
        (&[], "insufficient arguments"),
    ] {
        wallet.unchanged_by(|| remote().refuses(args, message));
    }
    for data in ["-fout", "--help", "--"] {
        remote().prints(&["store", "file", "db", data]);
        assert_eq!(remote().prints(&["get", "file", "db"]), data);
    }
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 0);
}

#[test]
fn the_back_end_needs_a_client_and_the_right_to_act_for_one() {
    let wallet = stocked();
    wallet.cluster().ensure_role(BOB);
    for (name, args) in [("backend", &["get", "file", "db"][..]), ("backend-report", &["objects"])]
    {
        wallet.unchanged_by(|| {
            backend(&wallet, name, "").refuses(args, "REMOTE_USER not set");
            let alice = || backend(&wallet, name, ALICE);
            alice().env_remove("REMOTE_HOST").refuses(args, "neither REMOTE_HOST nor REMOTE_ADDR");
            alice().env("PGUSER", BOB).refuses(args, "not authorized to act as alice");
        });
    }
    let mut nameless = backend(&wallet, "backend", ALICE);
    nameless
        .env_remove("REMOTE_HOST")
        .env("REMOTE_ADDR", "192.0.2.7")
        .prints(&["get", "file", "db"]);
    assert_contains(
        &wallet.cli(ALICE).prints(&["show", "file", "db"]),
        "Downloaded from: 192.0.2.7",
    );
    let help = backend(&wallet, "backend-report", ALICE).prints(&["help"]);
    assert_contains(&help, "  objects owner ACL  ");
}

/// remctld sends what each read gives it as one message, and Wallet's client prefixes each.
#[test]
fn an_error_or_a_warning_is_written_in_one_piece() {
    let wallet = stocked();
    for (args, start) in [
        (&["get", "file", "absent"][..], "cannot find file:absent"),
        (&["acl", "add", "team", "krb5-regex", "bob"], "warning: "),
    ] {
        // Unlike a pipe, this keeps writes apart.
        let (ours, theirs) = UnixDatagram::pair().unwrap();
        backend(&wallet, "backend", ADMIN)
            .args(args)
            .stderr(OwnedFd::from(theirs))
            .status()
            .unwrap();
        ours.set_nonblocking(true).unwrap();
        let mut piece = [0; 4096];
        let length = ours.recv(&mut piece).unwrap();
        let said = String::from_utf8_lossy(&piece[..length]).into_owned();
        assert!(said.starts_with(start) && said.ends_with('\n'), "{said:?}");
        assert!(ours.recv(&mut piece).is_err(), "more follows {said:?}");
    }
}
