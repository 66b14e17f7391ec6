//! The `wallet` command, and its back end for remctld.

mod connecting;
mod data;
mod everyday;
mod expiry;
mod export;
mod extras;
mod files;
mod key_file;
mod keytabs;
mod load;
mod remctl;
mod replay;
mod run;
mod tokens;

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;

use wallet_tests::{ADMIN, ALICE, BOB, Wallet, assert_contains, feed};

/// The role of the back end.
const FRONT: &str = "front_end";

/// Alice is on the ACL `team`, which owns the file `db`. `USER/anything` is autocreated for USER,
/// and `FRONT` may act for others.
fn stock(wallet: Wallet) -> Wallet {
    add_front_end(&wallet);
    wallet.admin().run(&format!(
        "SELECT wallet_acl_create('team'); SELECT wallet_acl_add('team', 'krb5', '{ALICE}');
         SELECT wallet_object_create('file', 'db', 'team');
         SELECT wallet_object_store('file', 'db', 'first')"
    ));
    wallet.superuser().run(
        "CREATE FUNCTION default_owner(type text, name text)
         RETURNS TABLE (acl text, scheme text, identifier text) LANGUAGE sql AS $$
             SELECT 'user/' || who, 'krb5', who || '@EXAMPLE.COM'
             FROM split_part(name, '/', 1) who WHERE name LIKE '%/%' $$;
         SELECT wallet_hook_set('default_owner', 'default_owner(text, text)')",
    );
    wallet
}

fn stocked() -> Wallet {
    stock(Wallet::new())
}

/// Alice manages the folder `shop/`, and Bob reads it.
fn with_shop() -> Wallet {
    let wallet = Wallet::new();
    wallet.admin().run(&format!(
        "SELECT wallet_acl_create('team'); SELECT wallet_acl_add('team', 'krb5', '{ALICE}');
         SELECT wallet_acl_create('hosts'); SELECT wallet_acl_add('hosts', 'krb5', '{BOB}')"
    ));
    let grant = ["folder", "grant", "shop/", "--readers", "hosts", "--managers", "team"];
    wallet.cli(ADMIN).prints(&grant);
    wallet
}

/// Alice stores a file in her folder.
#[track_caller]
fn put(wallet: &Wallet, name: &str, data: impl AsRef<[u8]>) {
    wallet.cli(ALICE).given(&["put", name, "--allow-empty"], data.as_ref());
}

/// The name and data of each file below a prefix, as SQL gives them.
fn stored(wallet: &Wallet, prefix: &str) -> Vec<(String, String)> {
    let sql = "SELECT substr(name, length($1) + 1), data FROM wallet_object_get_all($1)
               ORDER BY name COLLATE \"C\"";
    let rows = wallet.login(ALICE).query(sql, &[&prefix]);
    rows.iter().map(|row| (row.get(0), String::from_utf8(row.get(1)).unwrap())).collect()
}

/// A command as the last arguments of another, which gets its environment.
fn behind(words: &[&str], command: &Command) -> Command {
    let mut outer = Command::new(words[0]);
    outer.args(&words[1..]).arg(command.get_program()).args(command.get_args()).env_clear();
    outer.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
    outer
}

fn is_root() -> bool {
    fs::metadata("/proc/self").unwrap().uid() == 0
}

/// Runs a shell script first, in a mount namespace that ends with the command.
fn after_mounting(script: &str, dir: &Path, command: &Command) -> Command {
    let script = format!("set -e; {script}; exec \"$@\"");
    let options = if is_root() { "-m" } else { "-rm" };
    let mut command = behind(&["unshare", options, "sh", "-c", &script, "sh"], command);
    command.current_dir(dir);
    command
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn add_front_end(wallet: &Wallet) {
    wallet.cluster().ensure_role(FRONT);
    wallet.login(ADMIN).run(&format!(
        "SELECT wallet_acl_create('fronts'); SELECT wallet_acl_add('fronts', 'krb5', '{FRONT}');
         SELECT wallet_global_acl_set('delegate', 'fronts')"
    ));
}

/// `wallet backend` or `wallet backend-report`, as remctld would run it.
fn backend(wallet: &Wallet, name: &str, principal: &str) -> Command {
    let mut command = wallet.cli(FRONT);
    command.arg(name).env("REMOTE_USER", principal).env("REMOTE_HOST", "client.example.com");
    command
}

trait Run {
    /// It succeeds without a word on standard error. Returns its output.
    fn given(&mut self, args: &[&str], input: &[u8]) -> Vec<u8>;

    #[track_caller]
    fn prints(&mut self, args: &[&str]) -> String {
        String::from_utf8(self.given(args, b"")).unwrap()
    }

    /// It succeeds, and says `fragment` on standard error.
    fn warns(&mut self, args: &[&str], input: &[u8], fragment: &str);

    /// It exits with 1, prints nothing, and says `fragment`. Returns all that it said.
    fn refuses_input(&mut self, args: &[&str], input: &[u8], fragment: &str) -> String;

    #[track_caller]
    fn refuses(&mut self, args: &[&str], fragment: &str) -> String {
        self.refuses_input(args, b"", fragment)
    }
}

impl Run for Command {
    #[track_caller]
    fn given(&mut self, args: &[&str], input: &[u8]) -> Vec<u8> {
        let output = feed(self.args(args), input);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && said.is_empty(), "{args:?}: {}: {said}", output.status);
        output.stdout
    }

    #[track_caller]
    fn warns(&mut self, args: &[&str], input: &[u8], fragment: &str) {
        let output = feed(self.args(args), input);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && said.starts_with("warning: "), "{args:?}: {said}");
        assert_contains(&said, fragment);
    }

    #[track_caller]
    fn refuses_input(&mut self, args: &[&str], input: &[u8], fragment: &str) -> String {
        let output = feed(self.args(args), input);
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!((output.status.code(), output.stdout), (Some(1), vec![]), "{args:?}: {said}");
        assert_contains(&said, fragment);
        said
    }
}

fn every_byte() -> Vec<u8> {
    (0..=255).cycle().take(300_000).collect()
}
