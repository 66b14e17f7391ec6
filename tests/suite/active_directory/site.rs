//! The domain that `scripts/samba-namespace.sh` provides, and a wallet that uses it.

use std::ops::Deref;
use std::process::Command;
use std::{env, fs};

use wallet_tests::{
    ADMIN, Cluster, Conn, Database, ServerDir, Wallet, literal, output, repo_path, transcript,
    wait_until,
};

use crate::docs::{block_lines, check_in};

pub const BASE: &str = "DC=example,DC=com";

/// Alice is on its ACL `web`.
pub struct Site {
    wallet: Wallet,
    dir: ServerDir,
}

fn command(dir: &ServerDir, program: &str) -> Command {
    let mut command = dir.command(program);
    for name in ["KRB5_CONFIG", "SMB_CONF_PATH"] {
        command.env(name, env::var_os(name).expect("the script sets it"));
    }
    command.env("KRB5CCNAME", dir.join("administrator.tickets"));
    command
}

impl Site {
    /// Runs every block of the page.
    pub fn as_the_manual_says() -> Self {
        let page = fs::read_to_string(repo_path("docs/guides/active-directory.md")).unwrap();
        let blocks = |language| -> String {
            block_lines(&page, language).iter().map(|(_, line)| format!("{line}\n")).collect()
        };
        let dir = ServerDir::new();
        let shell = |script: &str| output(command(&dir, "sh").args(["-ec", script]));
        shell(&blocks("sh"));
        shell(
            "samba-tool domain exportkeytab administrator.keytab --principal=Administrator
             kinit -kt administrator.keytab Administrator",
        );
        let cluster = Cluster::builder()
            .env("KRB5_CONFIG", env::var_os("KRB5_CONFIG").unwrap())
            .config(&blocks("ini"))
            .config("wallet.remote_timeout = 1min")
            .start();
        cluster.write_file("data/wallet.keytab", fs::read(dir.join("wallet.keytab")).unwrap());
        let database = Database::on(&cluster);
        let problems = check_in(&database, &page);
        assert!(problems.is_empty(), "docs/guides/active-directory.md:\n{}", problems.join("\n"));
        database.superuser().run(&format!("SELECT wallet_acl_add('ADMIN', 'krb5', '{ADMIN}')"));
        Self { wallet: Wallet::existing(database), dir }
    }

    /// An administrator's connection, which alone has these settings.
    pub fn admin_with(&self, settings: &[(&str, &str)]) -> Conn {
        let (superuser, database) = (self.superuser(), self.name());
        for (name, value) in settings {
            superuser
                .run(&format!("ALTER DATABASE {database} SET wallet.{name} = {}", literal(value)));
        }
        let admin = self.admin();
        superuser.run(&format!("ALTER DATABASE {database} RESET ALL"));
        admin
    }

    fn ldap_tool(&self, program: &str) -> Command {
        let mut command = command(&self.dir, program);
        command.args(["-QN", "-Y", "GSSAPI", "-H", "ldap://dc.example.com"]);
        command
    }

    /// As the domain's administrator. Here and below, a DN leaves out `BASE`.
    #[track_caller]
    pub fn add(&self, dn: &str, attributes: &str) {
        transcript(self.ldap_tool("ldapadd"), &format!("dn: {dn},{BASE}\n{attributes}\n"));
    }

    /// An enabled account that needs no password.
    #[track_caller]
    pub fn add_user(&self, dn: &str, name: &str, more: &str) {
        self.add(
            dn,
            &format!("objectClass: user\nsAMAccountName: {name}\nuserAccountControl: 544\n{more}"),
        );
    }

    /// `change` is `add`, `delete` or `replace`.
    #[track_caller]
    pub fn modify(&self, dn: &str, change: &str, attribute: &str, value: &str) {
        let ldif = format!(
            "dn: {dn},{BASE}\nchangetype: modify\n{change}: {attribute}\n{attribute}: {value}\n"
        );
        transcript(self.ldap_tool("ldapmodify"), &ldif);
    }

    /// Stops the wallet's reader from reading the attribute that has this schema GUID.
    pub fn hide(&self, dn: &str, guid: &str) {
        let script = r#"sid=$(samba-tool user show wallet-reader --attributes=objectSid | sed -n 's/^objectSid: //p')
                        samba-tool dsacl set --objectdn="$1" --sddl="(OD;;RP;$2;;$sid)""#;
        output(command(&self.dir, "sh").args(["-ec", script, "sh", &format!("{dn},{BASE}"), guid]));
    }

    /// An attribute of the account that has this principal.
    pub fn attribute(&self, principal: &str, attribute: &str) -> Option<String> {
        let filter = format!("(servicePrincipalName={principal})");
        let mut search = self.ldap_tool("ldapsearch");
        let found =
            output(search.args(["-LLL", "-o", "ldif-wrap=no", "-b", BASE, &filter, attribute]));
        let value = found.lines().find_map(|line| line.strip_prefix(attribute)?.strip_prefix(": "));
        value.map(|value| value.trim_end_matches(BASE).trim_end_matches(',').to_owned())
    }

    pub fn dn(&self, principal: &str) -> Option<String> {
        self.attribute(principal, "dn")
    }

    pub fn key_version(&self, principal: &str) -> String {
        self.attribute(principal, "msDS-KeyVersionNumber").expect("it has an account")
    }

    /// Whether `kinit` gets a ticket. Only the KDC's own refusal counts as no.
    pub fn accepts(&self, principal: &str, keytab: &[u8]) -> bool {
        let mut kinit = command(&self.dir, "kinit");
        kinit.args(["-c", "MEMORY:", "-kt"]).arg(self.dir.write("fetched", keytab));
        let result = kinit.arg(principal).output().unwrap();
        let said = String::from_utf8_lossy(&result.stderr);
        let refusals = ["Preauthentication failed", "not found in Kerberos"];
        assert!(
            result.status.success() || refusals.iter().any(|text| said.contains(text)),
            "{said}"
        );
        result.status.success()
    }

    /// Asserts that the keytab opens a client's new ticket for the service.
    #[track_caller]
    pub fn assert_serves(&self, principal: &str, keytab: &[u8]) {
        self.dir.write("fetched", keytab);
        let script = r#"kinit -kt wallet.keytab wallet-reader; kvno -k fetched "$0""#;
        let mut client = command(&self.dir, "sh");
        output(
            client
                .env("KRB5CCNAME", self.dir.join("client.tickets"))
                .args(["-ec", script, principal]),
        );
    }

    /// The lines of `klist -ke`, as `version principal (type)`.
    pub fn keys_in(&self, keytab: &[u8]) -> Vec<String> {
        let listing =
            output(command(&self.dir, "klist").arg("-ke").arg(self.dir.write("fetched", keytab)));
        listing.lines().skip(3).map(|line| line.trim().to_owned()).collect()
    }

    /// Waits until the pending deletions have been tried, and returns their errors.
    pub fn settle(&self) -> Vec<String> {
        let superuser = self.superuser();
        let is_busy = "SELECT EXISTS (SELECT FROM wallet.pending_deletions WHERE pd_error IS NULL)
            OR EXISTS (SELECT FROM pg_stat_activity WHERE backend_type LIKE 'wallet_ext%')";
        wait_until("the deletions have been tried", || !superuser.is(is_busy));
        superuser.rows("SELECT pd_error FROM wallet.pending_deletions")
    }
}

impl Deref for Site {
    type Target = Wallet;

    fn deref(&self) -> &Wallet {
        &self.wallet
    }
}
