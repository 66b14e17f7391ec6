//! Duo's Admin API: making, reading and deleting integrations.

mod account;
mod request;
mod signature;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use zeroize::Zeroizing;

pub use self::account::Account;
use self::request::{Reply, Request};
use super::{Deadline, Result};

const INTEGRATIONS: &str = "/admin/v3/integrations";

/// Who may log in through a new integration.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum UserAccess {
    AllUsers,
    NoUsers,
}

/// Duo's keys are letters and digits, so one cannot alter the path or the file that it goes into.
fn is_key(text: &str) -> bool {
    (1..=128).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

fn checked(key: &str) -> Result<&str> {
    if is_key(key) { Ok(key) } else { Err("the integration key is malformed".to_owned()) }
}

#[derive(Serialize)]
struct NewIntegration<'a> {
    name: &'a str,
    notes: &'a str,
    r#type: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    user_access: Option<UserAccess>,
}

/// The keys in a reply about one integration. One that is withheld may be anything.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Keys {
    integration_key: Value,
    secret_key: Value,
    skey: Value,
}

impl Keys {
    fn of(response: Value) -> Self {
        serde_json::from_value(response).unwrap_or_default()
    }
}

fn usable(key: Value, field: &str) -> Result<Zeroizing<String>> {
    match key {
        Value::String(key) if is_key(&key) => Ok(Zeroizing::new(key)),
        _ => Err(format!("the reply has no usable {field}")),
    }
}

impl Account {
    fn get(&self, path: String, query: &'static str, deadline: &Deadline) -> Result<Value> {
        self.send(Request { method: "GET", path, query, body: String::new() }, deadline)?.response()
    }

    /// Returns the new integration's key.
    pub fn create(
        &self,
        name: &str,
        application: &str,
        access: UserAccess,
        deadline: &Deadline,
    ) -> Result<String> {
        // Nobody logs in through the APIs that administer Duo.
        let user_access = (!matches!(application, "adminapi" | "accountsapi")).then_some(access);
        let integration =
            NewIntegration { name, notes: "Managed by wallet", r#type: application, user_access };
        let body = serde_json::to_string(&integration).map_err(|error| error.to_string())?;
        let path = INTEGRATIONS.to_owned();
        let reply = self.send(Request { method: "POST", path, query: "", body }, deadline)?;
        Ok(usable(Keys::of(reply.response()?).integration_key, "integration_key")?.to_string())
    }

    pub fn secret_of(&self, key: &str, deadline: &Deadline) -> Result<Zeroizing<String>> {
        let keys = Keys::of(self.get(format!("{INTEGRATIONS}/{}", checked(key)?), "", deadline)?);
        if *usable(keys.integration_key, "integration_key")? != key {
            return Err("the reply is about another integration".to_owned());
        }
        // A secret that is masked or withheld here has an endpoint of its own.
        usable(keys.secret_key, "secret_key").or_else(|_| {
            let path = format!("/admin/v1/integrations/{key}/skey");
            usable(Keys::of(self.get(path, "", deadline)?).skey, "skey")
        })
    }

    /// Succeeds if the integration is gone already.
    pub fn delete(&self, key: &str, deadline: &Deadline) -> Result<()> {
        let path = format!("{INTEGRATIONS}/{}", checked(key)?);
        let request = Request { method: "DELETE", path, query: "", body: String::new() };
        match self.send(request, deadline)? {
            Reply::Refused { status: 404, .. } => Ok(()),
            reply => reply.response().map(drop),
        }
    }

    /// Shows that Duo accepts the credentials, and changes nothing.
    pub fn probe(&self, deadline: &Deadline) -> Result<()> {
        match self.get(INTEGRATIONS.to_owned(), "limit=1", deadline)? {
            Value::Array(_) => Ok(()),
            _ => Err("the reply is not a list of integrations".to_owned()),
        }
    }
}
