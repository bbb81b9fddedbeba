//! What stops an evaluation or a search that would go on for too long: a number of steps, or an amount of work.

use super::watch::poll;
use super::work::{self, BETWEEN_POLLS_OF_ENGINES, charge};
use crate::source::{Diagnostic, Result};

/// How much work a search may do before it gives up. Unlike a number of steps, it also bounds a search whose terms
/// or numbers keep growing. Unlike a time, it gives the same verdict on every machine.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The total of work at which it is spent.
    spent_at: u64,
}

impl Effort {
    const UNLIMITED: Effort = Effort { spent_at: u64::MAX };

    /// So many units from now on. A unit is about one step, or one node of a term that is visited.
    pub fn of(units: u64) -> Effort {
        Effort { spent_at: work::total() + units }
    }

    pub fn is_spent(self) -> bool {
        work::total() >= self.spent_at
    }
}

/// The steps that an evaluation has taken, and how many `max-steps` allows.
pub(crate) struct Budget {
    pub taken: u64,
    allowed: u64,
    effort: Effort,
}

impl Budget {
    pub fn new(max_steps: Option<u64>) -> Budget {
        Budget { taken: 0, allowed: max_steps.unwrap_or(u64::MAX), effort: Effort::UNLIMITED }
    }

    /// For an evaluation that is only tried, and fails with a limit once the effort is spent.
    pub fn within(effort: Effort) -> Budget {
        Budget { effort, ..Budget::new(None) }
    }

    pub fn remaining(&self) -> u64 {
        self.allowed.saturating_sub(self.taken)
    }

    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.spend(1)
    }

    /// Counts steps. Fails if they are too many, or if the phrase has to stop for another reason.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<()> {
        self.taken += steps;
        if self.taken > self.allowed {
            return Err(self.exhausted());
        }
        let since_last_poll = charge(steps as usize);
        if since_last_poll >= BETWEEN_POLLS_OF_ENGINES { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&self) -> Result<()> {
        if self.effort.is_spent() {
            return Err(Diagnostic::limit("this takes more work than it was given"));
        }
        poll()
    }

    #[cold]
    fn exhausted(&self) -> Diagnostic {
        Diagnostic::limit(format!("no result after {} steps, the limit that `max-steps` sets", self.allowed))
            .help("`:set max-steps none` lifts it")
    }
}
