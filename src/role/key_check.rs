//! One query's check of many keys, all for the same caller, privilege and type of scope.

use std::cell::RefCell;
use std::rc::Rc;

use super::evaluate;
use super::scope::Place;
use super::store::{Compiled, Store};
use crate::error::Result;
use crate::identity::Caller;
use crate::pg::{db, signal};

/// All that does not depend on the key, as it was when `signal::heard` gave `heard`.
struct Resolved {
    heard: u64,
    store: Store<'static>,
    privilege: i32,
    kind: i32,
    holdings: Rc<Compiled>,
}

#[derive(Default)]
pub struct KeyCheck(RefCell<Option<Rc<Resolved>>>);

impl KeyCheck {
    /// The same answer as [`evaluate::privilege`].
    pub fn holds(
        &self,
        caller: &Caller,
        privilege: &str,
        place: Place<'_>,
        inherit: bool,
    ) -> Result<bool> {
        if caller.limit.is_none() {
            let reads = db::reads();
            let Resolved { heard, store, privilege, kind, holdings } =
                &*self.resolved(caller, privilege, place.kind)?;
            let held = &holdings.privileges;
            let answer =
                store.scope_of_type(*kind, place.key, &caller.principal).is_some_and(|scope| {
                    held.exactly_in(*privilege, scope)
                        || inherit && held.in_or_above(store, *privilege, scope)
                });
            if db::reads() != reads {
                signal::receive();
            }
            // Otherwise a commit has overtaken it, and the parts may not belong together.
            if signal::heard() == *heard {
                return Ok(answer);
            }
        }
        evaluate::privilege(caller, privilege, place, inherit)
    }

    fn resolved(&self, caller: &Caller, privilege: &str, kind: &str) -> Result<Rc<Resolved>> {
        let heard = signal::heard();
        if let Some(resolved) = self.0.borrow().as_ref().filter(|resolved| resolved.heard == heard)
        {
            return Ok(Rc::clone(resolved));
        }
        let store = Store::at(None);
        let (privilege, kind, holdings) = (
            store.privilege(privilege)?,
            store.scope_type(kind)?,
            store.holdings(caller.subject()),
        );
        let resolved = Rc::new(Resolved { heard, store, privilege, kind, holdings });
        self.0.replace(Some(Rc::clone(&resolved)));
        Ok(resolved)
    }
}
