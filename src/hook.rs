//! Calling the SQL functions that a superuser has registered, with their owners' rights.

use crate::config::{self, Registered};
use crate::error::{Error, Result};
use crate::input;
use crate::pg::db::{self, Params};
use crate::pg::value::{Row, Tuple};
use crate::pg::{Oid, function, transaction};

/// The types that a function must take and return.
pub struct Shape {
    inputs: &'static [&'static str],
    outputs: &'static [&'static str],
    may_return_rows: bool,
    described: &'static str,
}

impl Shape {
    const fn scalar(
        inputs: &'static [&'static str],
        outputs: &'static [&'static str],
        described: &'static str,
    ) -> Self {
        Self { inputs, outputs, may_return_rows: false, described }
    }
}

pub const VERIFIER: Shape = Shape::scalar(
    &["text, text, text, text"],
    &["boolean"],
    "(principal text, identifier text, type text, name text) RETURNS boolean",
);
pub const GENERATOR: Shape = Shape::scalar(
    &["text, text", ""],
    &["bytea", "text"],
    "(type text, name text), or nothing, and return bytea or text",
);

pub const AUTHENTICATOR: Shape = Shape::scalar(
    &["text, text, text"],
    &["boolean"],
    "(username text, credential text, challenge text) RETURNS boolean",
);
pub const CHALLENGER: Shape = Shape::scalar(&["text"], &["text"], "(username text) RETURNS text");

/// The shape of a named hook.
pub fn shape(hook: &str) -> Result<Shape> {
    Ok(match input::name("hook name", hook)? {
        "default_owner" => Shape {
            inputs: &["text, text"],
            outputs: &["text, text, text"],
            may_return_rows: true,
            described: "(type text, name text) RETURNS TABLE (acl text, scheme text, identifier text)",
        },
        "verify_name" => Shape::scalar(
            &["text, text, text"],
            &["text"],
            "(type text, name text, principal text) RETURNS text",
        ),
        "verify_acl_name" => {
            Shape::scalar(&["text, text"], &["text"], "(name text, principal text) RETURNS text")
        }
        "is_for_host" => Shape::scalar(
            &["text, text, text"],
            &["boolean"],
            "(type text, name text, host text) RETURNS boolean",
        ),
        "ldap_map_principal" => {
            Shape::scalar(&["text"], &["text"], "(principal text) RETURNS text")
        }
        _ => {
            return Err(Error::not_found(format!("unknown hook {hook}"))
                .hint("The hooks are default_owner, verify_name, verify_acl_name, is_for_host and ldap_map_principal."));
        }
    })
}

/// A function as the catalogue has it now.
pub struct Function {
    pub registered: Registered,
    pub is_volatile: bool,
    pub is_strict: bool,
    owner: Oid,
    id: Oid,
    inputs: String,
    outputs: String,
    returns_rows: bool,
    is_plain: bool,
}

impl Row for Function {
    fn from_tuple(row: Tuple<'_>) -> Self {
        Self {
            registered: Registered {
                signature: row.get("signature"),
                owner: row.get("owner_name"),
            },
            is_volatile: row.get("is_volatile"),
            is_strict: row.get("proisstrict"),
            owner: row.get("proowner"),
            id: row.get("oid"),
            inputs: row.get("inputs"),
            outputs: row.get("outputs"),
            returns_rows: row.get("proretset"),
            is_plain: row.get("is_plain"),
        }
    }
}

/// The qualified signature of the function with this id.
pub fn signature_of(function: Oid) -> String {
    db::row("SELECT $1::regprocedure::text", &[&function]).unwrap_or_default()
}

impl Function {
    pub fn find(signature: &str, shape: &Shape) -> Result<Self> {
        let function: Self = db::row(
            "SELECT p.oid::regprocedure::text AS signature, pg_get_userbyid(proowner)::text AS owner_name,
                    proowner, proretset, proisstrict, provolatile = 'v' AS is_volatile,
                    p.oid, oidvectortypes(proargtypes) AS inputs,
                    coalesce((SELECT string_agg(format_type(type, NULL), ', ')
                              FROM unnest(proallargtypes, proargmodes) a (type, mode) WHERE mode IN ('o', 't')),
                             format_type(prorettype, NULL)) AS outputs,
                    prokind = 'f' AND NOT starts_with(nspname, 'pg_temp') AS is_plain
             FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
             WHERE p.oid = to_regprocedure($1)",
            &[&signature],
        )
        .ok_or_else(|| Error::not_found(format!("function {signature} does not exist")))?;
        if !function.is_plain {
            return Err(Error::invalid(format!("{signature} is not a permanent, plain function")));
        }
        let fits = shape.inputs.contains(&function.inputs.as_str())
            && shape.outputs.contains(&function.outputs.as_str())
            && (shape.may_return_rows || !function.returns_rows);
        if !fits {
            return Err(Error::invalid(format!("function {signature} has the wrong signature"))
                .hint(format!("It must take {}.", shape.described)));
        }
        Ok(function)
    }

    /// Fails closed if the function is no longer the one that the superuser saw.
    pub fn trusted(registered: &Registered, shape: &Shape) -> Result<Self> {
        let stale = |reason: String| {
            Error::unconfigured(format!("cannot call a registered function: {reason}"))
                .hint("A superuser must register it again.")
        };
        let function =
            Self::find(&registered.signature, shape).map_err(|error| stale(error.message))?;
        if function.registered.owner != registered.owner {
            return Err(stale(format!(
                "{} is no longer owned by {}",
                registered.signature, registered.owner
            )));
        }
        Ok(function)
    }

    /// The named hook, if one is set.
    pub fn hook(name: &str) -> Result<Option<Self>> {
        let registered = config::current().hooks.get(name).cloned().flatten();
        registered.map(|registered| Self::trusted(&registered, &shape(name)?)).transpose()
    }

    pub fn call<R: Row>(&self, arguments: Params<'_>) -> Vec<R> {
        function::call(self.id, self.owner, arguments)
    }

    /// Calls a function of one result, and catches any error that it raises.
    pub fn try_call<R: Row>(&self, arguments: Params<'_>) -> Result<Option<R>> {
        transaction::catch(|| self.call(arguments).pop()).map_err(Error::external)
    }

    /// Calls a naming hook, which returns NULL to accept a name or else its reason.
    pub fn objection(&self, arguments: Params<'_>) -> Option<String> {
        let reason = self.call::<Option<String>>(arguments).pop()??;
        (!reason.is_empty()).then(|| input::tamed(&reason, 1000))
    }

    /// Calls a generator, whichever of its shapes it has.
    pub fn generate(&self, object_type: &str, name: &str) -> Option<Vec<u8>> {
        let arguments: Params<'_> =
            if self.inputs.is_empty() { &[] } else { &[&object_type, &name] };
        if self.outputs == "text" {
            self.call::<Option<String>>(arguments).pop()?.map(String::into_bytes)
        } else {
            self.call::<Option<Vec<u8>>>(arguments).pop()?
        }
    }
}

/// Refuses a name to which the hook objects.
pub fn verify_name(hook: &str, subject: &str, arguments: Params<'_>) -> Result<()> {
    match Function::hook(hook)?.and_then(|function| function.objection(arguments)) {
        Some(reason) => Err(Error::invalid(format!("{subject} rejected: {reason}"))),
        None => Ok(()),
    }
}
