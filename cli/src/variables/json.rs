//! A JSON object of secrets, bare or as Vault wraps it.

use std::fmt;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::dotenv::Entry;
use crate::input::Flaw;

/// What `vault kv get -format=json` puts beside `data`, at either of its levels.
const ENVELOPE: &str = "data metadata request_id lease_id lease_duration renewable warnings \
                        wrap_info auth mount_type";

/// In order, with any duplicates, and with each value as it was written, so `1.10` stays that.
type Members<'a> = Vec<(String, &'a RawValue)>;

pub fn parse(text: &str) -> Result<Vec<Entry<'_>>, Flaw> {
    let before = |part: &str| &text[..part.as_ptr().addr() - text.as_ptr().addr()];
    let mut object = text;
    let members = loop {
        let members = members(object).map_err(|error| Flaw {
            line: before(object).matches('\n').count() + error.line().max(1),
            reason: format!("it is not a valid JSON object: {}", cause(&error)),
        })?;
        match wrapped(&members) {
            Some(inner) => object = inner,
            None => break members,
        }
    };
    let entry = |(name, value): (String, &RawValue)| {
        let (raw, before) = (value.get(), before(value.get()));
        let value = match raw.as_bytes() {
            _ if name.is_empty() => Err("a name is empty"),
            [b'"', ..] => serde_json::from_str(raw).map_err(|_| "the string is not valid Unicode"),
            [b'{' | b'[' | b'n', ..] => Err("a value must be a string, a number or a boolean"),
            _ => Ok(raw.to_owned()),
        };
        Ok(Entry { before, name, value: value.map_err(|reason| Flaw::after(before, reason))? })
    };
    members.into_iter().map(entry).collect()
}

/// Without the position. The library quotes the input only in its other kinds of error.
fn cause(error: &serde_json::Error) -> String {
    let message = if error.is_data() { "unexpected value".to_owned() } else { error.to_string() };
    message.split(" at line ").next().unwrap_or_default().to_owned()
}

fn wrapped<'a>(members: &Members<'a>) -> Option<&'a str> {
    let is_envelope = members.iter().all(|(name, _)| ENVELOPE.split(' ').any(|it| it == name));
    let mut data = members.iter().filter(|(name, _)| name == "data");
    let inner = data.next()?.1.get();
    (is_envelope && inner.starts_with('{') && data.next().is_none()).then_some(inner)
}

fn members(text: &str) -> serde_json::Result<Members<'_>> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let members = reader.deserialize_map(InOrder)?;
    reader.end().map(|()| members)
}

struct InOrder;

impl<'a> Visitor<'a> for InOrder {
    type Value = Members<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
