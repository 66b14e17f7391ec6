//! Reusing what external systems have said: within a statement, or for `remote_cache_ttl`.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use foldhash::HashMap;

use crate::cache::{Cache, Watch};
use crate::config::settings::REMOTE_CACHE_TTL;
use crate::error::{Error, Result};
use crate::external_call;
use crate::pg::time::Timestamp;
use crate::remote::{self, Deadline};

#[derive(Clone)]
struct Answer {
    result: std::result::Result<bool, String>,
    statement: Timestamp,
    at: Instant,
}

#[derive(Default)]
struct Answers {
    by_question: Cache<String, Answer>,
    /// The systems that have timed out, each with the statement in which it did, and its error.
    silent: HashMap<&'static str, (Timestamp, String)>,
}

thread_local! {
    static ANSWERS: RefCell<Answers> = RefCell::default();
}

impl Answers {
    fn recall(
        &self,
        system: &str,
        key: &str,
        statement: Timestamp,
    ) -> Option<std::result::Result<bool, String>> {
        let lifetime = Duration::from_millis(REMOTE_CACHE_TTL.get() as u64);
        let is_fresh = |answer: &Answer| {
            answer.statement == statement || answer.result.is_ok() && answer.at.elapsed() < lifetime
        };
        let silence = || {
            self.silent
                .get(system)
                .filter(|(when, _)| *when == statement)
                .map(|(_, error)| Err(error.clone()))
        };
        self.by_question.find(key).filter(is_fresh).map(|answer| answer.result).or_else(silence)
    }

    fn keep(&self, key: String, answer: Answer) {
        let bytes = key.len() + answer.result.as_ref().err().map_or(0, String::len);
        self.by_question.keep(key, answer, bytes, Watch::new());
    }
}

/// Asks `system`, unless it has answered `question` lately. `question` must hold all that the
/// answer depends on. A system that times out is not asked again in that statement, so an ACL
/// waits for it once however many entries it has.
pub fn ask(
    system: &'static str,
    question: &[&str],
    work: impl FnOnce(&Deadline) -> remote::Result<bool>,
) -> Result<bool> {
    let (key, statement) =
        (format!("{system}\0{}", question.join("\0")), Timestamp::statement_start());
    let known = ANSWERS.with_borrow(|answers| answers.recall(system, &key, statement));
    let result = known.unwrap_or_else(|| {
        let (at, mut timed_out) = (Instant::now(), false);
        let result = external_call::call(system, |deadline| {
            work(deadline).inspect_err(|_| timed_out = deadline.has_passed())
        });
        let result = result.map_err(|error| error.message);
        ANSWERS.with_borrow_mut(|answers| {
            if let (true, Err(error)) = (timed_out, &result) {
                answers.silent.insert(system, (statement, error.clone()));
            }
            answers.keep(key, Answer { result: result.clone(), statement, at });
        });
        result
    });
    result.map_err(Error::external)
}
