//! The ways to reach a wallet.

use wallet_tests::{ADMIN, ALICE, BOB, Database, Kdc, SUPERUSER, Wallet, assert_contains, feed};

use super::{Run, stock, stocked};

const GET: &[&str] = &["get", "file", "db"];

#[test]
fn a_kerberos_ticket_names_the_caller() {
    let kdc = Kdc::new();
    let builder = kdc.cluster().hba("host all everyone 127.0.0.1/32 gss map=wallet");
    let wallet = stock(Wallet::on(&builder.ident("wallet /. everyone").start()));
    let with_ticket = |name| kdc.ticket(name, "everyone").configure(wallet.cli("everyone"));
    assert_eq!(with_ticket("alice").prints(&["whoami"]), format!("{ALICE}\n"));
    assert_eq!(with_ticket("alice").prints(GET), "first");
    with_ticket("bob").refuses(GET, "bob@EXAMPLE.COM not authorized to get file:db");
    with_ticket("alice").env("KRB5CCNAME", kdc.dir().join("none")).refuses(GET, "GSSAPI");
}

#[test]
fn connection_strings_service_files_and_pgpass_work() {
    let (wallet, role) = (stocked(), "has_a_pgpass");
    let (cluster, database) = (wallet.cluster(), wallet.name());
    cluster.ensure_role(role);
    wallet.superuser().run(&format!("ALTER ROLE {role} PASSWORD 'sesame'"));
    let cli = || {
        let mut command = wallet.cli(ALICE);
        command.env("PGDATABASE", "postgres").args(["whoami", "--dbname"]);
        command
    };
    assert_eq!(cli().prints(&[database]), format!("{ALICE}\n"));
    cli().refuses(&["postgres"], "this database has no wallet");

    let uri = format!("postgresql://{role}@127.0.0.1:{}/{database}", cluster.port());
    cli().refuses(&[&uri], "no password supplied");
    let passwords = cluster.write_file("command.pgpass", format!("*:*:*:{role}:sesame\n"));
    assert_eq!(cli().env("PGPASSFILE", &passwords).prints(&[&uri]), format!("{role}\n"));

    let service = format!("[ours]\ndbname={database}\nuser={role}\n");
    let services = cluster.write_file("command.services", service);
    assert_eq!(cli().env("PGSERVICEFILE", services).prints(&["service=ours"]), format!("{role}\n"));
}

#[test]
fn a_standby_answers_what_it_can() {
    let primary = stock(Wallet::private());
    primary.cluster().ensure_role(ALICE);
    let cluster = primary.cluster().standby();
    let standby = primary.on_standby(&cluster);
    assert_contains(&standby.cli(ALICE).prints(&["show", "file", "db"]), "Owner: team");
    assert_eq!(standby.cli(ALICE).prints(&["report", "objects"]), "file db\n");
    standby.cli(ALICE).refuses(GET, "cannot get file:db on a standby");
    primary.superuser().run("SELECT wallet_policy_set('standby_get', 'log')");
    assert_eq!(primary.on_standby(&cluster).cli(ALICE).prints(GET), "first");
}

#[test]
fn the_functions_are_found_in_any_schema_and_never_a_namesake() {
    let database = Database::new();
    database.superuser().run(
        "CREATE SCHEMA \"Odd, name\"; CREATE EXTENSION wallet_ext SCHEMA \"Odd, name\";
         CREATE FUNCTION public.wallet_whoami() RETURNS text RETURN 'namesake'",
    );
    assert!(feed(database.cli(SUPERUSER).arg("init"), b"").status.success());
    assert_eq!(database.cli(SUPERUSER).prints(&["whoami"]), "postgres\n");
}

#[test]
fn psqls_flags_work() {
    let wallet = stocked();
    let (host, port) =
        (wallet.cluster().dir().to_str().unwrap(), wallet.cluster().port().to_string());
    wallet.cluster().ensure_role(ALICE);
    // Without the flags, it would find no server.
    let lost = || {
        let mut command = wallet.cli(BOB);
        command.env("PGHOST", wallet.cluster().dir().join("absent")).env("PGPORT", "1");
        command
    };
    let short = ["-h", host, "-p", &port, "-U", ALICE, "-w"];
    lost().args(["store", "file", "db"]).args(short).given(&[], b"by flags");
    let long = ["--host", host, "--port", &port, "--username", ALICE];
    let name = wallet.name();
    for dbname in [
        name,
        &format!("dbname={name} user=nobody"),
        &format!("postgresql:///{name}"),
        &format!("postgres:///?dbname={name}"),
    ] {
        let mut command = lost();
        command.env("PGDATABASE", "postgres").args(long).args(["-d", dbname]);
        assert_eq!(command.prints(GET), "by flags", "{dbname}");
    }
    let odd = r"o'dd \ dbname=postgres";
    wallet.cluster().ensure_role(odd);
    assert_eq!(wallet.cli(BOB).prints(&["whoami", "-U", odd]), format!("{odd}\n"));
    // This argument is called host too.
    wallet.superuser().run(
        "CREATE FUNCTION is_for_host(type text, name text, host text) RETURNS boolean RETURN host = '/absent';
         SELECT wallet_hook_set('is_for_host', 'is_for_host(text, text, text)')",
    );
    assert_eq!(wallet.cli(ADMIN).prints(&["report", "objects", "host", "/absent"]), "file db\n");
}

#[test]
fn a_flag_never_makes_a_store_end_well_with_nothing_stored() {
    let wallet = stocked();
    wallet.unchanged_by(|| {
        for command in [&["store", "file", "db"][..], &["put", "db"]] {
            let alice = |flag, fragment| wallet.cli(ALICE).args(command).refuses(&[flag], fragment);
            alice("-h", "a value is required");
            alice("-W", "a service that -d names");
            for data in ["-h/tangerine", "-ptangerine", "-Utangerine", "-?tangerine"] {
                assert!(!alice(data, "put -- before").contains("tangerine"));
            }
        }
    });
    for help in [&["-h"][..], &["store", "-h"], &["acl", "add", "-h"], &["-?"]] {
        assert_contains(&wallet.cli(ALICE).prints(help), "Usage: wallet");
    }
}
