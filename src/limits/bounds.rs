//! The fixed limits, those that settings move, and the errors that name them.

use super::watch::{WORK_BETWEEN_STEPS, abandon, charge, poll, work_done};
use crate::source::{Diagnostic, Result};
use std::time::Duration;

pub(crate) const NESTING: usize = 100_000;
pub(crate) const INTEGER_BITS: usize = 1 << 24;
pub(crate) const PRINTED_CHARACTERS: usize = 10_000;
pub(crate) const STRING_BYTES: usize = 1 << 26;
/// The cells of the store that an answer, a step or a judgement shows.
pub(crate) const SHOWN_CELLS: usize = 100;
/// Pending premises or context frames under `small` and `big`. One call of a program may need several.
pub(crate) const RULE_DEPTH: usize = 8_000_000;
/// Pending calls under `fast`.
pub(crate) const CALL_DEPTH: usize = 21_000_000;
/// What a search for all outcomes may keep. Most that reach it have no end, and memory would take long to fill.
const SEARCHED_STATES: usize = 5_000_000;
/// The nodes that one use of a polymorphic name may copy. Each definition can double them.
const TYPE_PARTS: usize = 250_000;

/// What one phrase may use. `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Allowance {
    pub time: Option<Duration>,
    pub mebibytes: Option<u64>,
    pub characters: Option<u64>,
}

impl Allowance {
    pub const USUAL: Allowance = Allowance { time: None, mebibytes: Some(2048), characters: None };
    pub const SANDBOX: Allowance =
        Allowance { time: Some(Duration::from_secs(10)), mebibytes: Some(512), characters: Some(1_000_000) };

    pub fn admit_output(&self, characters: usize) -> Result<()> {
        match self.characters {
            Some(most) if characters as u64 > most => Err(Diagnostic::limit(format!(
                "the output is longer than {most} characters, the limit that `max-output` sets"
            ))),
            _ => Ok(()),
        }
    }
}

#[cold]
pub(crate) fn too_deep(limit: usize) -> Diagnostic {
    Diagnostic::limit(format!("the evaluation is more than {limit} levels deep, the limit on depth"))
        .help("look for a recursion that never reaches its base case; tail calls use no depth")
}

#[inline]
pub(crate) fn admit_depth(depth: usize, limit: usize) -> Result<()> {
    if depth > limit { Err(too_deep(limit)) } else { Ok(()) }
}

pub(crate) fn admit_states(count: usize) -> Result<()> {
    if count <= SEARCHED_STATES {
        return Ok(());
    }
    Err(Diagnostic::limit(format!(
        "this program has more than {SEARCHED_STATES} states, the limit on a search"
    )))
}

/// Abandons the phrase if a type that is being built has too many parts.
#[inline]
pub(crate) fn check_type_size(parts: usize) {
    if parts > TYPE_PARTS {
        abandon(
            Diagnostic::limit(format!("a type has more than {TYPE_PARTS} parts, the limit on the size of types"))
                .help("a polymorphic function that applies another twice can double its type; an annotation stops that"),
        );
    }
}

/// How much work a search may do before it gives up. Unlike a number of steps, it also bounds a search whose terms
/// or numbers keep growing. Unlike a time, it gives the same verdict on every machine.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    spent_at: u64,
}

impl Effort {
    const UNLIMITED: Effort = Effort { spent_at: u64::MAX };

    /// So many units from now on. A unit is about one step, or one node of a term that is visited.
    pub fn of(units: u64) -> Effort {
        Effort { spent_at: work_done() + units }
    }

    pub fn is_spent(self) -> bool {
        work_done() >= self.spent_at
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

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<()> {
        self.taken += steps;
        if self.taken > self.allowed {
            return Err(self.exhausted());
        }
        if charge(steps as usize) >= WORK_BETWEEN_STEPS { self.poll() } else { Ok(()) }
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
