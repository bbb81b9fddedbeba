//! Partial credit, counted so that padding does not pay.

use super::{Marking, Verdict};

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// The entries that get somewhere, as far as they rest on right ones: those that are right, and the others.
    sound: usize,
    spoilt: usize,
    /// The right ones after a wrong term or a gap, or above a judgement that is not right.
    following: usize,
    /// Those of the sound ones that prove a side condition, which can be made as long as one likes.
    pub(super) aside: usize,
}

impl Tally {
    /// Counts an entry that gets somewhere.
    pub(super) fn add(&mut self, verdict: Verdict, follows_fault: bool) {
        match (verdict == Verdict::Right, follows_fault) {
            (true, false) => self.sound += 1,
            (false, false) => self.spoilt += 1,
            (true, true) => self.following += 1,
            (false, true) => {}
        }
    }

    /// The length of a solution.
    fn entries(self) -> usize {
        self.sound + self.spoilt + self.following
    }
}

impl Marking {
    /// The share of the points.
    pub fn credit(&self, solution: Tally) -> f64 {
        if self.verdict() == Verdict::Right {
            return 1.0;
        }
        let Tally { sound, spoilt, following, aside } = self.tally;
        let sound = sound - aside.saturating_sub(solution.aside.max(1));
        let (needed, faults) =
            (solution.entries().max(1), (self.marks.len() - self.count(Verdict::Right)).max(1));
        let earned = sound as f64 + following.min(needed.saturating_sub(sound + spoilt)) as f64 / 2.0;
        earned.min(needed as f64) / (needed + faults) as f64
    }
}

/// A right entry that earns nothing must not go without a word.
pub(super) fn remark_on_stray(line: usize) -> String {
    format!(
        "line {line} follows by its rule, but earns no points: it does not go on from the exercise's own goal"
    )
}
