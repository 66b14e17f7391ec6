//! The groups, in the order of the table. A new one is a function and a line of `GROUPS`.

mod acl;
mod batch;
mod cache;
mod get;
mod growth;
mod import;
mod linking;
mod own;
mod queries;
mod rules;
mod scan;
mod session;
mod token;

use crate::bench::Bench;
use crate::report::Report;

/// The name that `BENCH` picks, and what it runs.
pub type Group = (&'static str, fn(&Bench, &mut Report));

pub const GROUPS: &[Group] = &[
    ("queries", queries::beside_the_floor),
    ("own", own::listing),
    ("link", linking::large_tables),
    ("acl", acl::checks),
    ("rules", rules::allowed),
    ("scan", scan::beside_unprotected),
    ("veil2", scan::beside_veil2),
    ("index", scan::with_an_index),
    ("get1", get::one_client),
    ("get8", get::eight_clients),
    ("batch", batch::beside_one_get),
    ("session", session::reopening),
    ("token", token::logging_in),
    ("cold", cache::first_checks),
    ("churn", cache::checks_during_changes),
    ("memory", cache::memory),
    ("load", growth::loading),
    ("list", growth::listing),
    ("history", growth::long_history),
    ("import", import::large_site),
];
