//! Seeded random choices. A generator reads them from a list, so shrinking the list shrinks what it makes.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::{Cell, RefCell};

pub struct Dice(std::vec::IntoIter<u16>);

impl Dice {
    /// Once the list has run out this is 0, which generators take for their simplest choice.
    pub fn below(&mut self, limit: usize) -> usize {
        (usize::from(self.0.next().unwrap_or(0)) * limit) >> 16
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
        (0..items.len()).for_each(|index| items.swap(index, index - self.below(index + 1)));
        items
    }
}

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |number| number.parse().expect("the setting is a number"))
}

/// Checks a property, which returns whether its premise held. That must be so in a tenth of the cases.
pub fn for_all(cases: u32, property: impl FnMut(&mut Dice) -> bool) {
    let cases = cases * setting("OOLAM_EFFORT", 1);
    let rng_seed = RngSeed::Fixed(setting("OOLAM_SEED", 0).into());
    let (max_shrink_iters, max_shrink_time) = (3000, 15_000);
    let config = Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters,
        max_shrink_time,
        ..Config::default()
    };
    let (property, telling) = (RefCell::new(property), Cell::new(0));
    let outcome = TestRunner::new(config).run(&proptest::collection::vec(any::<u16>(), 0..1500), |choices| {
        telling.set(telling.get() + u32::from(property.borrow_mut()(&mut Dice(choices.into_iter()))));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(reason, _)) = &outcome {
        panic!("smallest counterexample found:\n{reason}");
    }
    assert!(
        outcome.is_ok() && telling.get() * 10 >= cases,
        "only {} of {cases} cases told anything",
        telling.get()
    );
}
