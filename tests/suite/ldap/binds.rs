//! Binds, TLS and the kept connection.

use std::fs::{self, Permissions};
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::thread;
use std::time::Duration;

use wallet_tests::{ALICE, BOB, Cluster, Kdc, StandIn, Wallet, assert_contains};

use super::slapd::{PASSWORD, READER, certificate};
use super::{Site, Slapd, fails, grants, refuses};

const USERS_ONLY: &str = "access to * by users read by anonymous auth";

#[test]
fn a_simple_bind_needs_a_private_password_and_tls() {
    let slapd = Slapd::with(USERS_ONLY, None);
    let site = Site::new(&slapd);
    fails(&site.wallet.admin(), ALICE, "gate", "cannot search");
    site.set(&[
        ("ldap_bind", "simple"),
        ("ldap_bind_dn", READER),
        ("ldap_password_file", &slapd.file("password")),
    ]);
    let admin = site.wallet.admin();
    fails(&admin, ALICE, "gate", "cannot read");
    slapd.dir.write("password", "\n");
    fails(&admin, ALICE, "gate", "holds no password");
    let file = slapd.dir.write("password", format!("{PASSWORD}\n"));
    fs::set_permissions(&file, Permissions::from_mode(0o604)).unwrap();
    fails(&admin, ALICE, "gate", "open to every user");
    fails(&site.set(&[("ldap_starttls", "off")]), ALICE, "gate", "in clear");
    assert_eq!(slapd.logged(" BIND "), 0);

    slapd.dir.write("password", "wrong");
    fails(&admin, ALICE, "gate", "invalidCredentials");
    slapd.dir.write("password", format!("{PASSWORD}\n"));
    grants(&admin, ALICE, "gate");
    grants(&site.set(&[("ldap_url", &slapd.tls_url)]), ALICE, "gate");
    assert_eq!(slapd.logged(" ssf=0"), 0);
    let admin = site.set(&[("ldap_url", &slapd.url), ("ldap_allow_clear_password", "on")]);
    grants(&admin, ALICE, "gate");
    assert_eq!(slapd.logged(" ssf=0"), 1);
}

#[test]
fn certificates_are_checked() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    let (own, other) = (slapd.file("server.pem"), slapd.file("other.pem"));
    certificate(&slapd.dir, "other", "IP:127.0.0.1");
    for url in [&slapd.url, &slapd.tls_url] {
        grants(&site.set(&[("ldap_url", url), ("ldap_ca_file", &own)]), ALICE, "gate");
        for authority in [&other, ""] {
            fails(&site.set(&[("ldap_ca_file", authority)]), ALICE, "gate", "verify failed");
        }
    }
    let admin = site.set(&[("ldap_ca_file", &slapd.file("slapd.conf"))]);
    fails(&admin, ALICE, "gate", "no PEM certificate");
    certificate(&slapd.dir, "server", "DNS:ldap.example.com");
    slapd.daemon.restart();
    for url in [&slapd.url, &slapd.tls_url] {
        fails(&site.set(&[("ldap_url", url), ("ldap_ca_file", &own)]), ALICE, "gate", "mismatch");
    }
}

#[test]
fn the_connection_is_kept_until_the_server_or_a_setting_changes() {
    let slapd = Slapd::new();
    let site = Site::new(&slapd);
    let superuser = site.wallet.superuser();
    grants(&superuser, ALICE, "gate");
    refuses(&superuser, BOB, "gate");
    grants(&superuser, ALICE, "gate");
    assert_eq!(slapd.logged("STARTTLS"), 1);
    slapd.daemon.restart();
    grants(&superuser, ALICE, "gate");
    assert_eq!(slapd.logged("STARTTLS"), 2);
    superuser.run("SET wallet.ldap_ca_file = ''");
    fails(&superuser, ALICE, "gate", "verify failed");
}

/// A reply to a bind, with no message.
fn bind_reply(code: u8) -> [u8; 14] {
    [0x30, 12, 2, 1, 1, 0x61, 7, 0x0a, 1, code, 4, 0, 4, 0]
}

#[test]
fn a_gssapi_bind_renews_its_tickets_and_knows_its_server() {
    const LIFETIME: u64 = 4;
    let kdc = Kdc::new();
    let keytab = kdc.keytab("wallet/db").display().to_string();
    let slapd = Slapd::with(USERS_ONLY, Some(&kdc));
    let cluster = Cluster::builder().env("KRB5_CONFIG", kdc.config()).start();
    let site = Site::on(Wallet::on(&cluster), &slapd);
    let admin = site.set(&[("ldap_bind", "gssapi"), ("client_keytab", &keytab)]);
    grants(&admin, ALICE, "gate");
    refuses(&admin, BOB, "gate");
    assert_eq!(slapd.logged("STARTTLS"), 0);
    assert_contains(&slapd.daemon.log(), r#"authcid="wallet/db"#);
    assert_contains(&site.doctor(), "ok: ");
    grants(&site.set(&[("ldap_starttls", "on")]), ALICE, "gate");
    assert_eq!(slapd.logged("STARTTLS"), 1);

    kdc.admin(&["modprinc", "-maxlife", &format!("{LIFETIME} seconds"), "wallet/db"]);
    let admin = site.set(&[("ldap_starttls", "")]);
    grants(&admin, ALICE, "gate");
    let tickets = || kdc.krb5kdc.log().lines().filter(|line| line.contains("AS_REQ")).count();
    let before = tickets();
    thread::sleep(Duration::from_secs(LIFETIME + 1));
    grants(&admin, ALICE, "gate");
    slapd.daemon.restart();
    grants(&admin, ALICE, "gate");
    assert!(tickets() > before);

    let hasty = StandIn::replying(bind_reply(0));
    let admin = site.set(&[("ldap_url", &format!("ldap://127.0.0.1:{}", hasty.port()))]);
    fails(&admin, ALICE, "gate", "cut the GSSAPI exchange short");
    let admin = site.set(&[("ldap_url", &slapd.url), ("client_keytab", &slapd.file("none"))]);
    fails(&admin, ALICE, "gate", "cannot get a ticket");
}

/// Passes on the server's replies a byte at a time.
fn trickling(slapd: &Slapd) -> StandIn {
    let address = slapd.url.trim_start_matches("ldap://").to_owned();
    StandIn::new(move |mut client| {
        let mut server = TcpStream::connect(&address)?;
        let (mut requests, mut to_server) = (client.try_clone()?, server.try_clone()?);
        thread::spawn(move || {
            io::copy(&mut requests, &mut to_server).and(to_server.shutdown(Shutdown::Both))
        });
        client.set_nodelay(true)?;
        let mut byte = [0];
        loop {
            server.read_exact(&mut byte)?;
            client.write_all(&byte)?;
            thread::sleep(Duration::from_micros(500));
        }
    })
}

#[test]
fn a_gssapi_bind_takes_replies_in_any_pieces() {
    let kdc = Kdc::new();
    let keytab = kdc.keytab("wallet/db").display().to_string();
    let slapd = Slapd::with(USERS_ONLY, Some(&kdc));
    let cluster = Cluster::builder().env("KRB5_CONFIG", kdc.config()).start();
    let (site, slow) = (Site::on(Wallet::on(&cluster), &slapd), trickling(&slapd));
    let url = |server: &StandIn| format!("ldap://127.0.0.1:{}", server.port());
    let admin =
        site.set(&[("ldap_bind", "gssapi"), ("client_keytab", &keytab), ("ldap_url", &url(&slow))]);
    grants(&admin, ALICE, "gate");
    refuses(&admin, BOB, "gate");
    assert_eq!(slow.connections(), 1);

    let endless = [&[0x30, 0x84, 0x7f, 0, 0, 0][..], &[0; 100_000]].concat();
    for (server, complaint) in [
        (StandIn::garbage(), "not LDAP"),
        (StandIn::replying([0x30, 0]), "not LDAP"),
        (StandIn::replying(endless), "too long"),
        (StandIn::replying(bind_reply(49)), "invalidCredentials"),
        (StandIn::replying(bind_reply(14)), "cannot authenticate"),
    ] {
        fails(&site.set(&[("ldap_url", &url(&server))]), ALICE, "gate", complaint);
    }
    let admin = site.set(&[("ldap_url", &slapd.url), ("client_principal", "wallet/db")]);
    grants(&admin, ALICE, "gate");
    let admin = site.set(&[("client_principal", "wallet/other")]);
    fails(&admin, ALICE, "gate", "cannot get a ticket for wallet/other");
}
