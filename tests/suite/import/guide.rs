//! The commands of docs/guides/migration.md, from its first step to its last.

use std::process::Command;
use std::{env, fs};

use wallet_tests::{
    ALICE, Cluster, Daemon, Database, Kdc, SUPERUSER, Unpacked, Wallet, assert_contains, feed,
    free_port, output, repo_path,
};

use super::{KEY, Site, succeeded};

const GUIDE: &str = include_str!("../../../docs/guides/migration.md");
const COMMAND: &str = include_str!("../../../docs/reference/command.md");

/// The language and the text of each block of code in a section.
fn blocks(page: &str, heading: &str) -> Vec<(String, String)> {
    let (_, rest) = page.split_once(&format!("\n## {heading}\n")).expect(heading);
    let section = rest.split("\n## ").next().unwrap_or(rest).replace("\n   ", "\n");
    let code = section.split("```").skip(1).step_by(2);
    code.filter_map(|block| block.split_once('\n'))
        .map(|(language, text)| (language.to_owned(), text.to_owned()))
        .collect()
}

#[test]
fn a_site_that_follows_it_serves_its_old_clients() {
    let site = Site::with("DELETE FROM duo; DELETE FROM objects WHERE ob_type = 'duo-pam'");
    let kdc = Kdc::with("EXAMPLE.COM", "service/wallet@EXAMPLE.COM adcie host/*@EXAMPLE.COM\n");
    kdc.add_principal("host/a.example");
    let cluster = Cluster::builder().env("KRB5_CONFIG", kdc.config()).start();
    let (dir, port, alice) = (kdc.dir(), free_port(), kdc.kinit("alice"));
    let mut install = Command::new(repo_path("scripts/install-command.sh"));
    output(install.arg("debug").env("PREFIX", dir.path()));

    // Only the places differ from the page's.
    let remctl = format!("remctl -p {port} -s host/127.0.0.1@EXAMPLE.COM 127.0.0.1");
    let places = [
        ("/var/lib/wallet", site.path("").display().to_string()),
        ("/etc/wallet/keytab", kdc.keytab("service/wallet").display().to_string()),
        ("/usr/local", dir.path().display().to_string()),
        ("/etc/remctl/conf.d/wallet", site.path("rules").display().to_string()),
        ("remctl wallet.example.com", remctl.clone()),
    ];
    let path = [dir.join("bin"), cluster.bin_dir().to_owned(), "/usr/bin".into(), "/bin".into()];
    let run = |script: &str| {
        let script =
            places.iter().fold(script.to_owned(), |text, (old, new)| text.replace(old, new));
        let mut shell = Command::new("/bin/sh");
        shell.args(["-ec", &script]).current_dir(site.path("")).env_clear();
        shell.env("PATH", env::join_paths(&path).unwrap()).env("HOME", site.path(""));
        shell.env("PGHOST", cluster.dir()).env("PGPORT", cluster.port().to_string());
        shell.env("PGUSER", SUPERUSER).env("KRB5_CONFIG", kdc.config()).env("KRB5CCNAME", &alice);
        feed(&mut shell, b"")
    };

    let (mut steps, serving) =
        (blocks(GUIDE, "Steps"), blocks(COMMAND, "Serving Wallet's clients"));
    let backup = steps.pop().unwrap();
    let (mut remctld, mut printed) = (None, String::new());
    for (language, text) in steps.iter().chain(&serving).chain([&backup]) {
        if language == "ini" {
            let (host, port) = (cluster.dir().display(), cluster.port());
            dir.write("services", format!("{text}host={host}\nport={port}\n"));
            continue;
        }
        assert_eq!(language, "sh");
        printed += &succeeded(run(text));
        if text.contains("/etc/remctl") {
            // Changing user takes root, which this remctld is not.
            let rules = fs::read_to_string(site.path("rules")).unwrap().replace(" user=wallet", "");
            let mut command = kdc.configure(Unpacked::get("remctl").command("remctld", dir));
            command.env("PGSERVICEFILE", dir.join("services"));
            command.args(["-mFS", "-b", "127.0.0.1", "-p", &port.to_string(), "-f"]);
            command.arg(dir.write("rules", rules)).arg("-k").arg(kdc.keytab("host/127.0.0.1"));
            remctld = Some(Daemon::on_port(command, port));
        }
    }
    for said in ["This was a dry run.", "Imported.", "kadmind accepts", "\nno\n"] {
        assert_contains(&printed, said);
    }

    assert_eq!(run(&format!("{remctl} wallet get file app/key.pem")).stdout, KEY);
    let keytab = run(&format!("{remctl} wallet get keytab host/a.example")).stdout;
    kdc.kinit_with("host/a.example", &keytab).unwrap();
    assert_contains(&succeeded(run(&format!("{remctl} wallet-report objects"))), "password db\n");
    drop(remctld);

    // A second try changes nothing, and so would one at a site that has an ACL of that name.
    let wallet = Wallet::existing(Database::existing(&cluster, "secrets"));
    wallet.superuser().run("DROP ROLE wallet; SELECT wallet_global_acl_set('delegate', NULL)");
    assert!(!wallet.unchanged_by(|| run(&serving[0].1)).status.success());

    let copy = Database::on(&cluster);
    let dump = cluster.write_file("secrets.dump", fs::read(site.path("secrets.dump")).unwrap());
    copy.pg_restore(&[dump.to_str().unwrap()]);
    assert_eq!(copy.login(ALICE).bytes(&super::get("file", "app/key.pem")), KEY);
}

#[test]
fn its_table_names_only_settings_and_policies_that_exist() {
    let wallet = Wallet::new();
    let known = wallet.superuser().rows(
        "SELECT wallet_whoami() UNION ALL SELECT po_name FROM wallet.policies
         UNION ALL SELECT name FROM pg_settings WHERE name LIKE 'wallet.%'",
    );
    let (_, table) = GUIDE.split_once("\n## From wallet.conf\n").unwrap();
    let table = table.split("\n## ").next().unwrap();
    let code = |text: &'static str| text.split('`').skip(1).step_by(2);
    let settings = code(table).filter(|word| word.starts_with("wallet.") && *word != "wallet.conf");
    let policies = table.split("policy ").skip(1).filter(|rest| rest.starts_with('`'));
    let named: Vec<_> = settings.chain(policies.filter_map(|rest| code(rest).next())).collect();
    assert!(named.len() > 20, "{named:?}");
    let unknown: Vec<_> = named.iter().filter(|name| !known.iter().any(|it| it == *name)).collect();
    assert!(unknown.is_empty(), "{unknown:?}");
}
