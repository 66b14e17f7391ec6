//! A throwaway OpenLDAP server, with a certificate of its own.

use std::path::PathBuf;

use wallet_tests::{Daemon, Kdc, ServerDir, Unpacked, free_port, is_listening, output};

pub const BASE: &str = "dc=example,dc=com";
pub const READER: &str = "cn=reader,dc=example,dc=com";
pub const PASSWORD: &str = "open sesame";

/// The principal's attribute ignores case, as it does in many directories.
const SCHEMA: &str = "attributetype ( 1.3.6.1.4.1.32473.1 NAME 'krb5PrincipalName'
  EQUALITY caseIgnoreMatch SUBSTR caseIgnoreSubstringsMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.15 )
attributetype ( 1.3.6.1.4.1.32473.2 NAME 'nsAccountLock' SYNTAX 1.3.6.1.4.1.1466.115.121.1.15 )";

pub fn person(cn: &str, principal: &str, more: &str) -> String {
    format!(
        "dn: cn={cn},{BASE}\nobjectClass: person\nobjectClass: extensibleObject\ncn: {cn}\n\
         sn: {cn}\nuid: {cn}\nkrb5PrincipalName: {principal}\n{more}\n\n"
    )
}

fn entries() -> String {
    [
        format!("dn: {BASE}\nobjectClass: domain\ndc: example\n\n"),
        person("reader", "reader", &format!("userPassword: {PASSWORD}")),
        person("alice", "alice@EXAMPLE.COM", "title: key holder\ntitle: a=(b)*\\"),
        person("bob", "bob@EXAMPLE.COM", "title: visitor"),
        person("carol", "carol@EXAMPLE.COM", ""),
        format!("dn: cn=key staff,{BASE}\nobjectClass: groupOfNames\nmember: cn=alice,{BASE}\n\n"),
        format!("dn: cn=unix,{BASE}\nobjectClass: posixGroup\ngidNumber: 1\nmemberUid: bob\n\n"),
    ]
    .concat()
}

pub struct Slapd {
    pub daemon: Daemon,
    pub dir: ServerDir,
    pub url: String,
    pub tls_url: String,
    programs: Unpacked,
}

/// Makes `NAME.pem`, which is its own authority, and `NAME.key`.
pub fn certificate(dir: &ServerDir, name: &str, subject: &str) -> PathBuf {
    let request = format!(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={name} \
         -addext subjectAltName={subject} -keyout {name}.key -out {name}.pem"
    );
    output(dir.command("openssl").args(request.split(' ')));
    dir.join(&format!("{name}.pem"))
}

impl Slapd {
    pub fn new() -> Self {
        Self::with("", None)
    }

    /// `config` comes before the rule that lets everyone read.
    pub fn with(config: &str, kdc: Option<&Kdc>) -> Self {
        let (dir, programs) = (ServerDir::new(), Unpacked::get("slapd"));
        certificate(&dir, "server", "IP:127.0.0.1");
        let (schemas, modules) = (programs.path("etc/ldap/schema"), programs.library("ldap"));
        let (schemas, modules, here) = (schemas.display(), modules.display(), dir.path().display());
        let text = format!(
            "include {schemas}/core.schema\ninclude {schemas}/cosine.schema\n\
             include {schemas}/nis.schema\n{SCHEMA}\n\
             modulepath {modules}\nmoduleload back_mdb\nsasl-host 127.0.0.1\n\
             TLSCertificateFile {here}/server.pem\nTLSCertificateKeyFile {here}/server.key\n\
             database mdb\nsuffix {BASE}\ndirectory {here}\ndbnosync\n\
             {config}\naccess to * by * read\n"
        );
        dir.write("slapd.conf", text);
        load(&programs, &dir, &entries());

        let (port, tls_port) = (free_port(), free_port());
        let (url, tls_url) =
            (format!("ldap://127.0.0.1:{port}"), format!("ldaps://127.0.0.1:{tls_port}"));
        let mut command = programs.command("slapd", &dir);
        command.args(["-f", "slapd.conf", "-d", "stats", "-h", &format!("{url} {tls_url}")]);
        if let Some(kdc) = kdc {
            command = kdc.configure(command);
            command.env("KRB5_KTNAME", kdc.keytab("ldap/127.0.0.1"));
        }
        let daemon = Daemon::new(command, move || is_listening(port) && is_listening(tls_port));
        Self { daemon, dir, url, tls_url, programs }
    }

    /// It restarts the server.
    pub fn add(&self, ldif: &str) {
        self.daemon.stop();
        load(&self.programs, &self.dir, ldif);
        self.daemon.start();
    }

    pub fn file(&self, name: &str) -> String {
        self.dir.join(name).display().to_string()
    }

    /// How often its log has `text`.
    pub fn logged(&self, text: &str) -> usize {
        self.daemon.log().matches(text).count()
    }
}

fn load(programs: &Unpacked, dir: &ServerDir, ldif: &str) {
    let mut command = programs.command("slapd", dir);
    output(command.args(["-T", "add", "-f", "slapd.conf", "-l"]).arg(dir.write("new.ldif", ldif)));
}
