//! Duo's Admin API: making, reading and deleting integrations.

mod account;
mod request;
mod signature;

use serde_json::{Value, json};
use zeroize::Zeroizing;

pub use self::account::Account;
use self::request::{Reply, Request};
use super::{Deadline, Result};

const INTEGRATIONS: &str = "/admin/v3/integrations";

/// Who may log in through a new integration.
#[derive(Clone, Copy, serde::Serialize)]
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

fn take_key(response: &mut Value, field: &str) -> Result<Zeroizing<String>> {
    match response.get_mut(field).map(Value::take) {
        Some(Value::String(key)) if is_key(&key) => Ok(Zeroizing::new(key)),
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
        let mut body = json!({ "name": name, "notes": "Managed by wallet", "type": application });
        // Nobody logs in through the APIs that administer Duo.
        if !matches!(application, "adminapi" | "accountsapi") {
            body["user_access"] = json!(access);
        }
        let (path, body) = (INTEGRATIONS.to_owned(), body.to_string());
        let reply = self.send(Request { method: "POST", path, query: "", body }, deadline)?;
        Ok(take_key(&mut reply.response()?, "integration_key")?.to_string())
    }

    pub fn secret_of(&self, key: &str, deadline: &Deadline) -> Result<Zeroizing<String>> {
        let mut integration =
            self.get(format!("{INTEGRATIONS}/{}", checked(key)?), "", deadline)?;
        if *take_key(&mut integration, "integration_key")? != key {
            return Err("the reply is about another integration".to_owned());
        }
        // A secret that is masked or withheld here has an endpoint of its own.
        take_key(&mut integration, "secret_key").or_else(|_| {
            let path = format!("/admin/v1/integrations/{key}/skey");
            take_key(&mut self.get(path, "", deadline)?, "skey")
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
