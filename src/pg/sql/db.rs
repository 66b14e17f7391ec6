//! The extension's own SQL: run as a superuser, with kept plans, on a fresh snapshot.
//!
//! The transaction's snapshot never decides access, since under `REPEATABLE READ` it would go on
//! showing a grant that has been revoked.

use std::cell::{Cell, RefCell};
use std::ptr;

use foldhash::HashMap;
use pgrx::PgSqlErrorCode;
use pgrx::pg_sys::{self, Datum, Oid};

use super::run_as::RunAs;
pub use crate::pg::backend::snapshot::Snapshot;
use crate::pg::runtime::{memory, report};
use crate::pg::types::value::{Param, Row, Tuple};

pub type Params<'a> = &'a [&'a dyn Param];

thread_local! {
    /// Each with the number of times that it has run.
    static PLANS: RefCell<HashMap<Box<str>, (pg_sys::SPIPlanPtr, u64)>> = RefCell::default();
    static READS: Cell<u64> = const { Cell::new(0) };
}

/// A number that changes whenever this connection goes to the wallet's tables.
pub fn reads() -> u64 {
    READS.get()
}

pub(in crate::pg) fn count_read() {
    READS.set(READS.get() + 1);
    memory::check();
}

impl Snapshot {
    /// Takes no transaction id, so it works on a standby.
    pub fn rows<R: Row>(&self, sql: &str, params: Params<'_>) -> Vec<R> {
        let _extension = RunAs::extension();
        self.execute(sql, params, true).0
    }

    pub fn row<R: Row>(&self, sql: &str, params: Params<'_>) -> Option<R> {
        self.rows(sql, params).into_iter().next()
    }

    /// Like `rows`, with only a few in memory at a time. `visit` must call no hook, which could
    /// fetch from the open cursor.
    pub fn each<R: Row>(&self, sql: &str, params: Params<'_>, mut visit: impl FnMut(R)) {
        const BATCH: usize = 1000;
        // SAFETY: as in `execute`. A cursor copies its parameters, takes the active snapshot, and
        // outlives the SPI connection. After an error, the abort closes it.
        unsafe {
            let cursor = connected(|| {
                let (mut values, nulls) = bind(params);
                let plan = plan(sql, params);
                pg_sys::PushActiveSnapshot(self.0);
                let (values, nulls) = (values.as_mut_ptr(), nulls.as_ptr().cast());
                let cursor = pg_sys::SPI_cursor_open(ptr::null(), plan, values, nulls, true);
                pg_sys::PopActiveSnapshot();
                cursor
            });
            let mut is_done = false;
            while !is_done {
                let rows: Vec<R> = connected(|| {
                    pg_sys::SPI_cursor_fetch(cursor, true, BATCH as _);
                    result_rows()
                });
                is_done = rows.len() < BATCH;
                rows.into_iter().for_each(&mut visit);
            }
            connected(|| pg_sys::SPI_cursor_close(cursor));
        }
    }

    fn execute<R: Row>(&self, sql: &str, params: Params<'_>, read_only: bool) -> (Vec<R>, u64) {
        if !read_only {
            refuse_parallel_mode();
        }
        count_read();
        // SAFETY: SPI's documented sequence. The parameter arrays match the plan's types and
        // outlive the call, and rows are copied out before SPI_finish frees them. After an
        // error, the abort closes the SPI connection.
        unsafe {
            pg_sys::SPI_connect();
            let plan = plan(sql, params);
            let (mut values, nulls) = bind(params);
            let status = pg_sys::SPI_execute_snapshot(
                plan,
                values.as_mut_ptr(),
                nulls.as_ptr().cast(),
                self.0,
                ptr::null_mut(),
                read_only,
                true,
                0,
            );
            assert!(status >= 0, "SPI status {status} from: {sql}");
            let count = pg_sys::SPI_processed;
            let rows = result_rows();
            pg_sys::SPI_finish();
            (rows, count)
        }
    }
}

/// Runs `work` as the extension, connected to SPI.
fn connected<T>(work: impl FnOnce() -> T) -> T {
    let _extension = RunAs::extension();
    count_read();
    // SAFETY: SPI's documented sequence. After an error, the abort closes the connection.
    unsafe {
        pg_sys::SPI_connect();
        let result = work();
        pg_sys::SPI_finish();
        result
    }
}

/// The values, and SPI's marks for those that are NULL.
fn bind(params: Params<'_>) -> (Vec<Datum>, Vec<u8>) {
    params
        .iter()
        .map(|param| param.datum().map_or((Datum::null(), b'n'), |datum| (datum, b' ')))
        .unzip()
}

/// # Safety
/// SPI must be connected, and have just run a statement.
unsafe fn result_rows<R: Row>() -> Vec<R> {
    // SAFETY: the table holds `numvals` rows until SPI_finish.
    unsafe {
        pg_sys::SPI_tuptable.as_ref().map_or_else(Vec::new, |table| {
            let tuple = |index| Tuple { data: &**table.vals.add(index), descriptor: table.tupdesc };
            memory::collect((0..table.numvals as usize).map(tuple).map(R::from_tuple))
        })
    }
}

/// PostgreSQL would refuse too, but in places with an internal error.
fn refuse_parallel_mode() {
    // SAFETY: reads the state of the open transaction.
    if unsafe { pg_sys::IsInParallelMode() } {
        report::raise(
            PgSqlErrorCode::ERRCODE_INVALID_TRANSACTION_STATE,
            "cannot change the wallet during a parallel operation".into(),
            None,
            Some("Declare the calling function PARALLEL UNSAFE.".into()),
        );
    }
}

/// # Safety
/// SPI must be connected.
unsafe fn plan(sql: &str, params: Params<'_>) -> pg_sys::SPIPlanPtr {
    let mut types: Vec<Oid> = params.iter().map(|param| param.type_oid()).collect();
    let run_again = |kept: &mut (pg_sys::SPIPlanPtr, u64)| {
        kept.1 += 1;
        *kept
    };
    if let Some((plan, runs)) = PLANS.with_borrow_mut(|plans| plans.get_mut(sql).map(run_again)) {
        if runs >= 128 && runs.is_power_of_two() {
            // SAFETY: the plan is kept.
            unsafe { plan_again(plan) };
        }
        // SAFETY: a kept plan is never freed.
        let planned = (0..unsafe { pg_sys::SPI_getargcount(plan) })
            // SAFETY: as above, and the index is below the count.
            .map(|index| unsafe { pg_sys::SPI_getargtypeid(plan, index) });
        assert!(planned.eq(types), "parameter types changed for: {sql}");
        return plan;
    }
    // A generic plan holds no parameter's value, so debug_print_plan shows the client none.
    let options = pg_sys::CURSOR_OPT_GENERIC_PLAN as i32;
    let text = crate::pg::c_string(sql);
    // SAFETY: SPI copies the text and the types, and raises an error if it cannot prepare.
    let plan = unsafe {
        let plan = pg_sys::SPI_prepare_cursor(
            text.as_ptr(),
            types.len() as i32,
            types.as_mut_ptr(),
            options,
        );
        pg_sys::SPI_keepplan(plan);
        plan
    };
    PLANS.with_borrow_mut(|plans| plans.insert(sql.into(), (plan, 1)));
    plan
}

/// A table that one transaction fills gets no new statistics, and a plan that was made while it
/// was tiny may scan a whole index for each row.
///
/// # Safety
/// `plan` must be a kept plan.
unsafe fn plan_again(plan: pg_sys::SPIPlanPtr) {
    // SAFETY: sets the flag that an invalidation message would. Each statement has one source.
    unsafe {
        let sources = pg_sys::SPI_plan_get_plan_sources(plan);
        let source = (*(*sources).elements).ptr_value.cast::<pg_sys::CachedPlanSource>();
        if let Some(generic) = (*source).gplan.as_mut() {
            generic.is_valid = false;
        }
    }
}

pub fn rows<R: Row>(sql: &str, params: Params<'_>) -> Vec<R> {
    Snapshot::fresh().rows(sql, params)
}

pub fn row<R: Row>(sql: &str, params: Params<'_>) -> Option<R> {
    Snapshot::fresh().row(sql, params)
}

/// Runs a statement that writes or locks, and returns how many rows it touched.
pub fn write(sql: &str, params: Params<'_>) -> u64 {
    let _extension = RunAs::extension();
    Snapshot::fresh().execute::<()>(sql, params, false).1
}

/// Runs a statement that writes or locks, and returns its rows.
pub fn write_rows<R: Row>(sql: &str, params: Params<'_>) -> Vec<R> {
    let _extension = RunAs::extension();
    Snapshot::fresh().execute(sql, params, false).0
}

pub fn write_returning<R: Row>(sql: &str, params: Params<'_>) -> Option<R> {
    write_rows(sql, params).into_iter().next()
}

/// Runs a statement once, such as DDL, with the rights of `role`.
pub fn execute_as(role: Oid, sql: &str) {
    let _role = RunAs::hook(role);
    execute_once(sql);
}

/// Runs statements once, in load mode: nothing checks or records their rows.
pub fn load(script: &str) {
    let _loader = RunAs::loader();
    execute_once(script);
}

/// Like `write`, in load mode.
pub fn load_rows(sql: &str, params: Params<'_>) -> u64 {
    let loader = RunAs::loader();
    // The plan is kept, and its tables may be about to grow.
    loader.set(c"enable_seqscan", c"off");
    Snapshot::fresh().execute::<()>(sql, params, false).1
}

fn execute_once(sql: &str) {
    refuse_parallel_mode();
    let text = crate::pg::c_string(sql);
    // SAFETY: SPI's documented sequence. After an error, the abort closes the SPI connection.
    unsafe {
        pg_sys::SPI_connect();
        let status = pg_sys::SPI_execute(text.as_ptr(), false, 0);
        assert!(status >= 0, "SPI status {status} from: {sql}");
        pg_sys::SPI_finish();
    }
}

/// Reads through one snapshot, or with none through a fresh one each time.
#[derive(Clone, Copy)]
pub struct Reader<'a>(pub Option<&'a Snapshot>);

impl Reader<'_> {
    pub fn with<T>(self, read: impl FnOnce(&Snapshot) -> T) -> T {
        match self.0 {
            Some(snapshot) => read(snapshot),
            None => read(&Snapshot::fresh()),
        }
    }

    pub fn rows<R: Row>(self, sql: &str, params: Params<'_>) -> Vec<R> {
        self.0.map_or_else(|| rows(sql, params), |snapshot| snapshot.rows(sql, params))
    }

    pub fn row<R: Row>(self, sql: &str, params: Params<'_>) -> Option<R> {
        self.rows(sql, params).into_iter().next()
    }
}
