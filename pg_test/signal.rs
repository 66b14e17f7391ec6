//! Signals and changes, as the connection that sends them hears them.

use super::{rolled_back, run};
use crate::pg::changes;
use crate::pg::signal::{Cached, Signal};

/// A cache, as a question: did it have to load since it was last asked?
fn watch(signal: Signal) -> impl Fn() -> bool {
    let cached = Cached::until(signal);
    let has_loaded = move || {
        let mut has_loaded = false;
        cached.get(|| has_loaded = true);
        has_loaded
    };
    assert!(has_loaded());
    has_loaded
}

#[pgrx::pg_schema]
mod tests {
    use pgrx::pg_test;

    use super::*;

    #[pg_test]
    fn a_signal_empties_its_own_caches_each_time() {
        let (acls, roles) = (watch(Signal::Acls), watch(Signal::Roles));
        for _ in 0..2 {
            assert!(!acls());
            Signal::Acls.send();
            assert!(acls() && !roles());
        }
    }

    #[pg_test]
    fn what_was_cached_in_a_savepoint_goes_with_it() {
        let acls = watch(Signal::Acls);
        // The second send rides on the first one's message.
        Signal::Acls.send();
        rolled_back(|| {
            Signal::Acls.send();
            assert!(acls());
        });
        assert!(acls());
    }

    #[pg_test]
    fn a_new_database_role_empties_the_configuration() {
        let config = watch(Signal::Config);
        run("CREATE ROLE signalling_role");
        assert!(config());
    }

    #[pg_test]
    fn a_change_names_only_itself_and_is_heard_again_on_rollback() {
        let (acls, start, mut sent) = (watch(Signal::Acls), changes::heard(), 0);
        rolled_back(|| {
            changes::send(7, Signal::Acls);
            assert!(changes::any_since(start, &[changes::tag(7)]));
            assert!(!changes::any_since(start, &[changes::tag(8)]));
            sent = changes::heard();
        });
        assert!(changes::any_since(sent, &[changes::tag(7)]));
        assert!(!acls());
    }

    #[pg_test]
    fn many_changes_become_one_signal_and_none_is_forgotten() {
        let (acls, start) = (watch(Signal::Acls), changes::heard());
        (1..=1000).for_each(|change| changes::send(change, Signal::Acls));
        assert!(!acls());
        assert!((1..=1000).all(|change| changes::any_since(start, &[changes::tag(change)])));
        (1001..=1100).for_each(|change| changes::send(change, Signal::Acls));
        assert!(acls());
    }

    #[pg_test]
    fn a_write_that_fails_half_way_empties_the_caches() {
        let users = watch(Signal::Users);
        rolled_back(|| ());
        assert!(!users());
        rolled_back(changes::expect);
        assert!(users());
    }
}
