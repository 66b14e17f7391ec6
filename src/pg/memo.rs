//! Answers that one call site remembers while its query runs.

use std::cell::RefCell;

use foldhash::HashMap;
use pgrx::pg_sys::FunctionCallInfo;

use super::time::Timestamp;

type Answers = RefCell<(Option<Timestamp>, HashMap<i64, bool>)>;

/// Works out `answer` once for each key. A cursor's next fetch starts afresh.
///
/// `call` must be the one that PostgreSQL passed to the entry point.
pub fn per_query(call: FunctionCallInfo, key: i64, answer: impl FnOnce() -> bool) -> bool {
    // SAFETY: `call` is live, and only this function uses its fn_extra, so the type matches.
    // pgrx drops the value with the query's memory.
    let answers = unsafe { pgrx::fcinfo::pg_func_extra(call, Answers::default) };
    let statement = Some(Timestamp::statement_start());
    if answers.borrow().0 != statement {
        answers.replace((statement, HashMap::default()));
    }
    let known = answers.borrow().1.get(&key).copied();
    known.unwrap_or_else(|| {
        let answer = answer();
        super::memory::require(answers.borrow_mut().1.try_reserve(1));
        answers.borrow_mut().1.insert(key, answer);
        answer
    })
}
