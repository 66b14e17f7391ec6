//! Answers that one call site remembers while its query runs.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use pgrx::pg_sys::FunctionCallInfo;

use super::time::Timestamp;

struct Answers {
    statement: Timestamp,
    asker: Rc<dyn Any>,
    by_key: HashMap<i64, bool>,
}

/// Works out `answer` once for each key. A cursor's next fetch starts afresh, and so does another
/// asker: PL/pgSQL keeps a call site for a whole transaction.
///
/// `call` must be the one that PostgreSQL passed to the entry point.
pub fn per_query(
    call: FunctionCallInfo,
    asker: Rc<dyn Any>,
    key: i64,
    answer: impl FnOnce() -> bool,
) -> bool {
    // SAFETY: `call` is live, and only this function uses its fn_extra, so the type matches.
    // pgrx drops the value with the query's memory.
    let kept = unsafe { pgrx::fcinfo::pg_func_extra(call, RefCell::<Option<Answers>>::default) };
    let statement = Timestamp::statement_start();
    let mut answers = kept
        .take()
        .filter(|kept| kept.statement == statement && Rc::ptr_eq(&kept.asker, &asker))
        .unwrap_or_else(|| Answers { statement, asker, by_key: HashMap::default() });
    super::memory::require(answers.by_key.try_reserve(1));
    let answer = *answers.by_key.entry(key).or_insert_with(answer);
    kept.replace(Some(answers));
    answer
}
