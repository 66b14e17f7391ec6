//! What the planner makes of a policy, and what that calls.

use std::rc::Rc;

use pgrx::pg_sys::FunctionCallInfo;
use pgrx::{Internal, pg_extern};

use super::{answer, predicate};
use crate::auth::caller;
use crate::pg::keys::{self, AnyArray, AnyElement, KeyType, Size, handle};
use crate::pg::planner::{self, Hint};
use crate::pg::{connection, signal};
use crate::protect::filter::renewing::Renewing;
use crate::protect::filter::{self, Source, guess};

#[pg_extern(sql = false)]
fn key_filter(
    _sample: AnyElement,
    source: Option<&str>,
    privilege: Option<&str>,
    kind: Option<&str>,
    fcinfo: FunctionCallInfo,
) -> Vec<u8> {
    let form = KeyType::of_argument(fcinfo, 0).form();
    let filter = predicate(|| match Source::named([source, privilege, kind])? {
        source @ (Source::Objects | Source::ObjectAcls) => {
            Ok(Rc::new(Renewing::new(source, caller::for_policy, form)) as _)
        }
        source => filter::open(source, caller::for_policy(), form),
    });
    handle::open(fcinfo, filter)
}

#[pg_extern(sql = false)]
fn index_keys(_sample: AnyElement, _filter: Option<&[u8]>, fcinfo: FunctionCallInfo) -> AnyArray {
    keys::array_for_index(fcinfo)
}

#[pg_extern(sql = false)]
fn least_key(_sample: AnyElement, allowed: Option<bool>, fcinfo: FunctionCallInfo) -> AnyElement {
    let least = KeyType::of_argument(fcinfo, 0).least();
    if allowed == Some(true) { least } else { Internal::from(None) }
}

/// A fault is left for the query itself to report.
fn estimate((source, form): Hint<'_>) -> Option<(Size, u32)> {
    if connection::is_parallel_worker() {
        return None;
    }
    let source = Source::named(source).ok()?;
    signal::at_once(|| {
        answer(|| Ok(guess::make(source, caller::for_policy().as_deref(), form).ok()))
    })
}

#[pg_extern(sql = false)]
fn key_support(request: Internal) -> Internal {
    planner::support_keys(request, estimate)
}

#[pg_extern(sql = false)]
fn in_set_support(request: Internal) -> Internal {
    planner::support_in_set(request)
}

#[pg_extern(sql = false)]
fn unlocked(found: Option<bool>) -> bool {
    found == Some(true)
}

#[pg_extern(sql = false)]
fn unlocked_support(request: Internal) -> Internal {
    planner::unlocked::support(request)
}
