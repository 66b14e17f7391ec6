//! What a text of any size may cost.

use std::borrow::Cow;

use proptest::prelude::*;

use super::{MARK, RULES, awkward, redacted, seeded, written};
use crate::redact::calls::Reach;
use crate::redact::output::{MOST_GROWTH, rewritten};
use crate::redact::statement::{outline, redact};

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, ..seeded() })]

    #[test]
    fn the_output_is_bounded_by_the_input(pieces in awkward()) {
        let sql = format!("SELECT wallet_login(a, b), {}", (pieces.concat() + " 1,").repeat(8000));
        prop_assert!(redacted(&sql).len() <= sql.len() + MOST_GROWTH);
    }
}

#[test]
fn padding_hides_no_keyword_and_shows_no_secret() {
    let prepares: String = (0..300).map(|number| format!("PREPARE p{number} AS SELECT;")).collect();
    for padding in [format!("SELECT wallet_login(a, {}1);", "1,".repeat(20_000)), prepares] {
        let out = redacted(format!(
            "{padding} PREPARE plain AS SELECT wallet_login($1, $2); EXECUTE plain('Z'); DROP TABLE t"
        ));
        assert!(out.ends_with("; DROP TABLE t") && !out.contains(MARK));
    }
}

#[test]
fn only_what_is_logged_is_copied() {
    let large = "x".repeat(100_000);
    let room = |sql: String| {
        let sql = sql.as_bytes();
        match rewritten(sql, |out| redact(out, sql, &RULES, Reach::Calls)).unwrap() {
            Cow::Borrowed(_) => 0,
            Cow::Owned(copy) => copy.capacity(),
        }
    };
    assert_eq!(room(format!("SELECT '{large}', wallet_login('bob', $1)")), 0);
    assert!((1..200).contains(&room(format!("SELECT wallet_login('bob', '{large}')"))));
}

#[test]
fn an_outline_has_the_words_alone() {
    let sql = b"SELECT f('Z', 1) /* Z */; DO $$ BEGIN DROP TABLE t; PERFORM g($a$Z$a$); END $$";
    assert_eq!(
        written(sql, |out, sql| outline(out, sql, &RULES, Reach::Calls)),
        " SELECT f DO BEGIN DROP TABLE t PERFORM g END"
    );
}
