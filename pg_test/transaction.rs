//! Catching errors, and values that end with a savepoint.

use super::{rolled_back, run, show};
use crate::error::Error;
use crate::pg::transaction::{Local, Mark, catch};

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn catch_keeps_the_work_that_succeeds_and_undoes_the_rest() {
        run("CREATE TEMP TABLE notes (note text)");
        let kept = catch(|| {
            run("INSERT INTO notes VALUES ('before')");
            rolled_back(|| run("INSERT INTO notes VALUES ('undone')"));
            run("INSERT INTO notes VALUES ('after')");
            7
        });
        assert_eq!(kept, Ok(7));
        assert_eq!(show("SELECT array_agg(note ORDER BY note) FROM notes"), "{after,before}");
    }

    #[pg_test]
    fn catch_gives_the_message_of_each_kind_of_error() {
        assert_eq!(catch(|| run("SELECT 1 / 0")), Err("division by zero".into()));
        assert_eq!(catch::<()>(|| Error::invalid("ours").raise()), Err("ours".into()));
        assert_eq!(catch::<()>(|| panic!("a bug")), Err("a bug".into()));
    }

    #[pg_test(error = "canceling statement due to user request")]
    fn catch_lets_a_cancel_through() {
        let _ = catch(|| run("SELECT pg_cancel_backend(pg_backend_pid()), pg_sleep(60)"));
    }

    #[pg_test]
    fn a_mark_stands_until_its_savepoint_is_rolled_back() {
        let (outer, mut released) = (Mark::now(), None);
        rolled_back(|| {
            released = catch(Mark::now).ok();
            assert!(released.is_some_and(Mark::stands));
        });
        assert!(outer.stands() && !released.is_some_and(Mark::stands));
    }

    #[pg_test]
    fn a_local_value_behaves_like_set_local() {
        let value = Local::unset();
        rolled_back(|| value.set("undone"));
        assert_eq!(value.get(), None);
        value.set("outer");
        rolled_back(|| {
            catch(|| value.set("released")).expect("no error");
            assert_eq!(value.get(), Some("released"));
        });
        assert_eq!(value.get(), Some("outer"));
        rolled_back(|| value.clear());
        assert_eq!(value.get(), None);
    }
}
