//! Rules for everything that the extension installs. The subjects come from the catalogue, so
//! that an addition is covered without being listed.

mod awkward;
pub mod calls;
mod nulls;
mod rules;
mod signatures;

/// Opens a query with `tables` and `functions`: the extension's rows of `pg_class` and `pg_proc`.
const MEMBERS: &str = "
    WITH members AS (
        SELECT classid, objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid
        WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND extname = 'wallet_ext'
    ), tables AS (
        SELECT c.* FROM pg_class c JOIN members ON (classid, objid) = (c.tableoid, c.oid)
    ), functions AS (
        SELECT p.* FROM pg_proc p JOIN members ON (classid, objid) = (p.tableoid, p.oid)
    )";
