//! Seeded random choices, and the loop that checks a property on many of them.
//!
//! A generator reads its choices from a list of numbers. When a property fails, `proptest` makes that list shorter and
//! its numbers smaller, which shrinks the counterexample without any generator knowing how.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use std::cell::{Cell, RefCell};

/// The most throws that one case has.
const MOST_THROWS: usize = 1500;

pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    /// A number below `limit`. Once the list has run out it is 0, which generators take for their simplest choice.
    pub fn below(&mut self, limit: usize) -> usize {
        // The number is scaled, and not taken modulo `limit`, so that a smaller one gives an earlier choice.
        let number = self.0.next().unwrap_or(0);
        (usize::from(number) * limit) >> u16::BITS
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == chances - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn subset<T: Clone>(&mut self, all: &[T]) -> Vec<T> {
        all.iter().filter(|_| self.one_in(2)).cloned().collect()
    }

    pub fn shuffled<T>(&mut self, mut items: Vec<T>) -> Vec<T> {
        for index in 0..items.len() {
            let distance = self.below(index + 1);
            items.swap(index, index - distance);
        }
        items
    }
}

/// The number in an environment variable.
fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |number| number.parse().expect("the setting is a number"))
}

/// Checks a property, which panics if it fails.
///
/// It returns whether the case told anything, that is, whether the premise of its theorem held. That must be so in a
/// tenth of the cases, or else the test could pass without checking much.
pub fn for_all(cases: u32, property: impl FnMut(&mut Dice) -> bool) {
    let cases = cases * setting("OOLAM_EFFORT", 1);
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(setting("OOLAM_SEED", 0).into()),
        failure_persistence: None,
        max_shrink_iters: 3000,
        max_shrink_time: 15_000,
        ..Config::default()
    };
    // The runner takes a closure that changes nothing.
    let property = RefCell::new(property);
    let telling_cases = Cell::new(0);
    let lists = proptest::collection::vec(any::<u16>(), 0..MOST_THROWS);
    let outcome = TestRunner::new(config).run(&lists, |numbers| {
        let mut dice = Dice(numbers.into_iter());
        if property.borrow_mut()(&mut dice) {
            telling_cases.set(telling_cases.get() + 1);
        }
        Ok(())
    });
    if let Err(TestError::Fail(reason, _)) = &outcome {
        panic!("smallest counterexample found:\n{reason}");
    }
    let telling_cases = telling_cases.get();
    assert!(
        outcome.is_ok() && telling_cases * 10 >= cases,
        "only {telling_cases} of {cases} cases told anything"
    );
}
