//! Telling the planner how many keys the caller holds, and dropping prepared plans that were made
//! for someone who holds far more or far fewer. No guess decides a row.

use std::cell::RefCell;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::{Experience, FEW_ROWS, Source};
use crate::acl::reverse_lookup::Verify;
use crate::error::Result;
use crate::identity::Caller;
use crate::pg::keys::{Form, Size};
use crate::pg::planner::kept_plans;

/// The most that planning spends on counting, and then only once on a connection.
const MOST_ROWS: usize = 2_048;
const EVERY_KEY: Size = Size::About(u32::MAX as usize);
/// For a source that planning may not list.
const SOME_KEYS: Size = Size::About(10);
const MOST_GUESSES: usize = 256;

#[derive(PartialEq, Hash)]
struct Guess {
    source: Source,
    form: Form,
    magnitude: u32,
}

thread_local! {
    /// Those that kept plans may rest on.
    static GUESSES: RefCell<Vec<Guess>> = const { RefCell::new(Vec::new()) };
}

/// In powers of four.
fn magnitude(size: Size) -> u32 {
    size.count().max(4).ilog2() / 2
}

impl Guess {
    fn number(&self) -> u32 {
        FixedState::default().hash_one(self) as u32
    }

    fn fits(&self, size: Size) -> bool {
        self.magnitude.abs_diff(magnitude(size)) <= 1
    }
}

fn drop_plans(mut is_wrong: impl FnMut(&Guess) -> bool) {
    let wrong: Vec<Guess> = GUESSES
        .with_borrow_mut(|guesses| guesses.extract_if(.., |guess| is_wrong(guess)).collect());
    wrong.iter().map(Guess::number).for_each(kept_plans::forget);
}

/// Counts no more than `most` rows, and verifies no entry but to know an auditor.
fn size(source: &Source, caller: &Caller, form: Form, most: Option<usize>) -> Result<Option<Size>> {
    if most.is_none() && matches!(source, Source::Auditor | Source::Objects | Source::ObjectAcls) {
        return Ok(None);
    }
    if let Some(gives_all) = source.gives_all(caller)? {
        return Ok(Some(if gives_all { EVERY_KEY } else { Size::About(0) }));
    }
    let experience = Experience::of(source, caller, form)?;
    match experience.size.get() {
        Some(size @ Size::About(_)) => Ok(Some(size)),
        Some(size) if experience.work.get() >= MOST_ROWS => Ok(Some(size)),
        _ if matches!(source, Source::Objects | Source::ObjectAcls) => Ok(Some(SOME_KEYS)),
        _ => Ok(source.list(caller, form, Verify::None, most)?.map(|listing| {
            experience.learn(&listing);
            listing.size
        })),
    }
}

/// For the planner: the caller's number of keys, and the number of that guess.
pub fn make(source: Source, caller: Option<&Caller>, form: Form) -> Result<(Size, u32)> {
    let size = caller.map(|caller| size(&source, caller, form, Some(MOST_ROWS))).transpose()?;
    let size = size.flatten().unwrap_or(Size::About(0));
    let guess = Guess { source, form, magnitude: magnitude(size) };
    let number = guess.number();
    GUESSES.with_borrow_mut(|guesses| {
        if guesses.len() < MOST_GUESSES && !guesses.contains(&guess) {
            guesses.push(guess);
        }
    });
    Ok((size, number))
}

/// When a query has found out how many keys there are.
pub(super) fn review(source: &Source, form: Form, size: Size) {
    if let Size::About(_) = size {
        drop_plans(|guess| !guess.fits(size) && guess.form == form && guess.source == *source);
    }
}

/// Counts the keys if they are few, which is much cheaper than planning again for each new user.
fn size_if_few(source: &Source, caller: &Caller, form: Form) -> Option<Size> {
    if !matches!(source, Source::Scopes { .. } | Source::Acls) {
        return None;
    }
    let listing = source.list(caller, form, Verify::None, Some(FEW_ROWS)).ok()??;
    listing.set.as_ref()?;
    Experience::of(source, caller, form).ok()?.learn(&listing);
    Some(listing.size)
}

/// When the connection becomes someone else, so that their first query already has a fitting plan.
pub fn review_for(caller: &Caller) {
    // Not while they are borrowed: reading the wallet may plan a query.
    let guesses = GUESSES.with_borrow(|guesses| {
        let is_few = |guess: &Guess| guess.magnitude <= magnitude(Size::About(FEW_ROWS));
        guesses.iter().map(|it| (it.source.clone(), it.form, is_few(it))).collect::<Vec<_>>()
    });
    for (source, form, is_few) in guesses {
        let known = size(&source, caller, form, None).ok().flatten();
        let size = known.or_else(|| is_few.then(|| size_if_few(&source, caller, form))?);
        drop_plans(|guess| {
            guess.source == source
                && guess.form == form
                && !size.is_some_and(|size| guess.fits(size))
        });
    }
}
