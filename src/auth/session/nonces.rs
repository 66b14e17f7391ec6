//! Which nonces a session has spent. It is plain logic over plain data.

/// A nonce may arrive after higher ones, provided that it is less than this far below the highest.
pub const WINDOW: i64 = 1024;

pub struct Nonces {
    pub highest: i64,
    /// A ring, with nonce `n` at bit `n % WINDOW`.
    pub spent: Vec<u8>,
}

impl Nonces {
    pub fn new() -> Self {
        Self { highest: -1, spent: vec![0; WINDOW as usize / 8] }
    }

    /// Sets the nonce's bit, and returns what it was.
    fn replace(&mut self, nonce: i64, is_spent: bool) -> bool {
        let (byte, bit) = (&mut self.spent[(nonce % WINDOW / 8) as usize], 1 << (nonce % 8));
        let was_spent = *byte & bit != 0;
        *byte = if is_spent { *byte | bit } else { *byte & !bit };
        was_spent
    }

    /// False if the nonce is negative, spent or too old.
    pub fn spend(&mut self, nonce: i64) -> bool {
        if nonce < 0 || nonce <= self.highest - WINDOW {
            return false;
        }
        if nonce > self.highest {
            for entering in (self.highest + 1).max(nonce - WINDOW + 1)..=nonce {
                self.replace(entering, false);
            }
            self.highest = nonce;
        }
        !self.replace(nonce, true)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::{Nonces, WINDOW};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_nonce_is_accepted_once_and_only_within_the_window(
            start in prop_oneof![Just(0), Just(i64::MAX - 5000)],
            steps in prop::collection::vec(prop_oneof![-3..4i64, -WINDOW - 2..WINDOW + 2, Just(-WINDOW), Just(1 - WINDOW)], 1..200),
        ) {
            let (mut nonces, mut spent) = (Nonces::new(), BTreeSet::new());
            for step in steps {
                let highest = spent.last().copied();
                let nonce = highest.unwrap_or(start).saturating_add(step);
                let expected = nonce >= 0 && highest.is_none_or(|highest| highest - nonce < WINDOW) && spent.insert(nonce);
                prop_assert_eq!(nonces.spend(nonce), expected, "nonce {}", nonce);
            }
        }
    }
}
