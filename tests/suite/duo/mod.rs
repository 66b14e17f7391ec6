//! The Duo types, against a stand-in for the Admin API.

pub mod api;
mod faults;
mod lifecycle;
mod types;

use std::path::PathBuf;

use serde_json::json;
use wallet_tests::{Database, ServerDir, Wallet, literal, wait_until};

use self::api::{ADMIN_KEY, ADMIN_SECRET, Api};

const CREATE: &str = "SELECT wallet_object_create('duo-pam', 'host', 'ADMIN')";
const GET: &str = "SELECT wallet_object_get_text('duo-pam', 'host')";
const DESTROY: &str = "SELECT wallet_object_destroy('duo-pam', 'host')";
const DOCTOR: &str = "SELECT status, detail FROM wallet_doctor() WHERE \"check\" = 'duo'";

pub struct Site {
    pub wallet: Wallet,
    pub api: Api,
    dir: ServerDir,
}

impl Site {
    pub fn new() -> Self {
        Self::with(Wallet::new(), Api::new("127.0.0.1"))
    }

    fn with(wallet: Wallet, api: Api) -> Self {
        let site = Self { wallet, api, dir: ServerDir::new() };
        site.write_key_file(site.api.port(), ADMIN_SECRET);
        site.dir.write("ca.pem", &site.api.certificate);
        site.configure(&site.wallet);
        site
    }

    fn configure(&self, database: &Database) {
        set(database, "duo_key_file", self.dir.join("duo.json").to_str().unwrap());
        set(database, "duo_ca_file", self.dir.join("ca.pem").to_str().unwrap());
        set(database, "remote_timeout", "30s");
    }

    fn write_key_file(&self, port: u16, secret: &str) -> PathBuf {
        let host = format!("127.0.0.1:{port}");
        let file =
            json!({ "integration_key": ADMIN_KEY, "secret_key": secret, "api_hostname": host });
        self.dir.write("duo.json", file.to_string())
    }

    /// One that Wallet made.
    pub fn add_integration(&self, key: &str) {
        let integration = json!({ "integration_key": key, "secret_key": api::secret_of(key) });
        self.api.state().integrations.insert(key.to_owned(), integration);
    }

    /// The keys of the integrations that Duo has.
    pub fn keys(&self) -> Vec<String> {
        self.api.state().integrations.keys().cloned().collect()
    }

    pub fn wait_for_deletions(&self) {
        let superuser = self.wallet.superuser();
        wait_until("the deletions are done", || {
            superuser.is("SELECT count(*) = 0 FROM wallet.pending_deletions")
        });
    }
}

/// For connections made from now on.
fn set(database: &Database, setting: &str, value: &str) {
    let (name, value) = (database.name(), literal(value));
    database.superuser().run(&format!("ALTER DATABASE {name} SET wallet.{setting} = {value}"));
}
