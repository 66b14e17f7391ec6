//! Managing principals by running `kadmin`, MIT's or Heimdal's.

mod enctype;
mod folder;
mod heimdal;
pub mod keytab;
mod mit;

use std::path::PathBuf;

use zeroize::Zeroizing;

pub use self::enctype::Enctype;
use self::folder::Folder;
use super::{Deadline, Result, process};

/// The words of both implementations' error tables, in the C locale.
const ABSENT: &str = "Principal does not exist";
const DUPLICATE: &str = "Principal or policy already exists";
const FORBIDDEN: &str = "Operation requires `";

/// A principal's name without a realm, in which `kadmin` can find no option, glob or escape.
#[derive(Clone, Copy)]
pub struct Principal<'a>(&'a str);

impl<'a> Principal<'a> {
    pub fn parse(name: &'a str) -> Option<Self> {
        let is_plain = |component: &str| {
            component.starts_with(|first: char| first.is_ascii_alphanumeric() || first == '_')
                && component
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
        };
        name.split('/').all(is_plain).then_some(Self(name))
    }

    pub fn as_str(self) -> &'a str {
        self.0
    }
}

#[derive(Clone, Copy)]
pub enum Flavor {
    Mit,
    Heimdal,
}

pub struct Kadmin {
    pub flavor: Flavor,
    pub program: String,
    pub realm: String,
    /// `host` or `host:port`. Without it, `krb5.conf` decides.
    pub server: Option<String>,
    /// Whom to authenticate as, in full, and the file with its keys.
    pub client: String,
    pub client_keytab: String,
    /// The options with which MIT's adds a principal.
    pub flags: Vec<String>,
    /// Where to make the private folders that keys pass through.
    pub scratch: PathBuf,
}

impl Kadmin {
    fn exists(&self, principal: Principal<'_>, deadline: &Deadline) -> Result<bool> {
        Ok(self.look_up(&self.in_full(principal), deadline)?.is_some())
    }

    /// False if the principal was there already. Calls `made` if it has been made, or may have
    /// been: a request that failed or was cut short can still have reached the KDC.
    pub fn create(
        &self,
        principal: Principal<'_>,
        made: impl FnOnce(),
        deadline: &Deadline,
    ) -> Result<bool> {
        if self.exists(principal, deadline)? {
            return Ok(false);
        }
        let name = self.in_full(principal);
        let flags: Vec<&str> = self.flags.iter().map(String::as_str).collect();
        let request = match self.flavor {
            Flavor::Mit => [&["add_principal", "-randkey"], &flags[..], &[&name]].concat(),
            Flavor::Heimdal => vec!["add", "--random-key", "--use-defaults", &name],
        };
        let outcome = unless(DUPLICATE, self.run(&request, deadline)).map(|done| done.is_some());
        if outcome.as_ref().map_or_else(|error| !error.contains(FORBIDDEN), |&is_new| is_new) {
            made();
        }
        outcome
    }

    /// Succeeds if it is gone already.
    pub fn delete(&self, principal: Principal<'_>, deadline: &Deadline) -> Result<()> {
        let name = self.in_full(principal);
        let request: &[&str] = match self.flavor {
            Flavor::Mit => &["delete_principal", "-force", &name],
            Flavor::Heimdal => &["delete", &name],
        };
        unless(ABSENT, self.run(request, deadline)).map(drop)
    }

    /// A keytab of the keys that the principal has now.
    pub fn keys(
        &self,
        principal: Principal<'_>,
        deadline: &Deadline,
    ) -> Result<Zeroizing<Vec<u8>>> {
        let name = self.in_full(principal);
        let folder = Folder::new(&self.scratch)?;
        let request: &[&str] = match self.flavor {
            Flavor::Mit => &["ktadd", "-norandkey"],
            Flavor::Heimdal => &["ext_keytab"],
        };
        Ok(self.extract(request, &name, &folder, deadline)?.file)
    }

    /// Replaces the principal's keys, with ones of exactly these types or else the KDC's defaults.
    pub fn new_keys(
        &self,
        principal: Principal<'_>,
        enctypes: &[Enctype],
        deadline: &Deadline,
    ) -> Result<Zeroizing<Vec<u8>>> {
        let name = self.in_full(principal);
        // First, so that a bad folder costs nobody their keys.
        let folder = Folder::new(&self.scratch)?;
        let keys = match self.flavor {
            Flavor::Mit => mit::new_keys(self, &name, enctypes, &folder, deadline),
            Flavor::Heimdal => heimdal::new_keys(self, &name, enctypes, &folder, deadline),
        }?;
        // MIT's kadmin drops a type that it does not know without a word.
        if let Some(missing) = enctypes.iter().find(|wanted| !keys.has(**wanted)) {
            return Err(format!("the KDC made no key of type {}", missing.name));
        }
        Ok(keys.file)
    }

    /// Logs in and asks for its own entry. Heimdal may refuse that, which still proves the login.
    pub fn probe(&self, deadline: &Deadline) -> Result<()> {
        Folder::new(&self.scratch)?;
        unless(FORBIDDEN, self.look_up(&self.client, deadline)).map(drop)
    }

    fn in_full(&self, principal: Principal<'_>) -> String {
        format!("{}@{}", principal.0, self.realm)
    }

    /// The principal's entry, as `kadmin` prints it.
    fn look_up(&self, name: &str, deadline: &Deadline) -> Result<Option<String>> {
        let request = match self.flavor {
            Flavor::Mit => "get_principal",
            Flavor::Heimdal => "get",
        };
        match unless(ABSENT, self.run(&[request, name], deadline))? {
            Some(other) if !other.contains("Principal: ") => {
                Err(format!("unexpected answer from {}: {other}", self.program))
            }
            entry => Ok(entry),
        }
    }

    /// Runs a request that writes a keytab. Heimdal's succeeds even when it was given no keys.
    fn extract(
        &self,
        request: &[&str],
        name: &str,
        folder: &Folder,
        deadline: &Deadline,
    ) -> Result<Keys> {
        let target = format!("FILE:{}", folder.file().display());
        let output = self.run(&[request, &["-k", &target, name]].concat(), deadline)?;
        let file =
            folder.take().map_err(|error| format!("no keytab was written ({error}) {output}"))?;
        let entries =
            keytab::entries(&file).map_err(|error| format!("what kadmin wrote {error}"))?;
        if entries.iter().any(|entry| entry.principal != name) {
            return Err("kadmin wrote the keys of another principal".to_owned());
        }
        Ok(Keys { file, enctypes: entries.iter().map(|entry| entry.enctype).collect() })
    }

    /// The request goes as separate arguments. With MIT's `-q` it would be parsed a second time,
    /// and a failure would exit with 0.
    fn run(&self, request: &[&str], deadline: &Deadline) -> Result<String> {
        let mut command = process::command(&self.program);
        command.env("KRB5CCNAME", "MEMORY:wallet").args(["-r", &self.realm, "-p", &self.client]);
        match self.flavor {
            Flavor::Mit => mit::add_options(self, &mut command),
            Flavor::Heimdal => heimdal::add_options(self, &mut command),
        }
        command.arg("--").args(request);
        let finished = process::run(command, deadline)?;
        match finished.output.trim() {
            output if finished.status.success() => Ok(output.to_owned()),
            "" => Err(format!("{} ended with {}", self.program, finished.status)),
            output => Err(output.to_owned()),
        }
    }
}

struct Keys {
    file: Zeroizing<Vec<u8>>,
    enctypes: Vec<u16>,
}

impl Keys {
    fn has(&self, enctype: Enctype) -> bool {
        self.enctypes.contains(&enctype.number)
    }
}

/// Turns one expected failure into `None`. No name can imitate it, since names have no spaces.
fn unless<T>(expected: &str, result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.contains(expected) => Ok(None),
        result => result.map(Some),
    }
}
