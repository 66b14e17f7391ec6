//! A filter for the wallet's own tables, which starts afresh at a cursor's next fetch, and for another caller.

use std::cell::RefCell;
use std::rc::Rc;

use super::Source;
use crate::error::Result;
use crate::identity::{self, Caller};
use crate::pg::keys::{Filter, Form, Key, KeySet};
use crate::pg::signal;
use crate::pg::time::Timestamp;

struct Current {
    statement: Timestamp,
    assumed: Option<Rc<Caller>>,
    filter: Rc<dyn Filter>,
}

pub struct Renewing {
    source: Source,
    form: Form,
    caller: fn() -> Option<Rc<Caller>>,
    current: RefCell<Option<Current>>,
}

impl Renewing {
    pub fn new(source: Source, caller: fn() -> Option<Rc<Caller>>, form: Form) -> Self {
        Self { source, form, caller, current: RefCell::new(None) }
    }

    fn try_filter(&self) -> Result<Rc<dyn Filter>> {
        let (statement, assumed) = (Timestamp::statement_start(), identity::assumed());
        if let Some(current) = &*self.current.borrow()
            && current.statement == statement
            && current.assumed.as_ref().map(Rc::as_ptr) == assumed.as_ref().map(Rc::as_ptr)
        {
            return Ok(Rc::clone(&current.filter));
        }
        let filter =
            signal::at_once(|| super::open(self.source.clone(), (self.caller)(), self.form))?;
        self.current.replace(Some(Current { statement, assumed, filter: Rc::clone(&filter) }));
        Ok(filter)
    }

    fn filter(&self) -> Rc<dyn Filter> {
        self.try_filter().unwrap_or_else(|error| error.raise())
    }
}

impl Filter for Renewing {
    fn allows(&self, key: Key<'_>) -> bool {
        self.filter().allows(key)
    }

    fn known_keys(&self) -> Option<Rc<KeySet>> {
        None
    }

    fn keys(&self) -> Rc<KeySet> {
        self.filter().keys()
    }
}
