//! The formula of partial credit.
//!
//! ```text
//!               earned
//! share = ───────────────
//!         length + faults
//! ```
//!
//! A right entry earns 1, or ½ if it comes after a fault. The length is that of the solution. So one slip in the
//! second of four steps leaves (1 + ½ + ½) / (4 + 1) of the points.

use crate::marking::verdict::Verdict;

/// How many entries of each kind a work has. Only entries that bring the exercise forward are counted at all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// The right entries on a sound basis. Each earns 1.
    right: usize,
    /// The other entries on a sound basis. They earn nothing.
    not_right: usize,
    /// The right entries on a faulty basis. Each earns ½.
    right_after_fault: usize,
    /// Those of `right` that prove a relation such as `τ ≲ τ'` for a typing. Such a proof can be made as long as one
    /// likes.
    side_relations: usize,
}

/// What an entry builds on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    /// Nothing but right entries lead to it from the goal.
    Sound,
    /// It comes after a wrong term or a gap, or is among the premises of a judgement that is not right.
    Faulty,
}

impl Tally {
    /// Counts an entry that brings the exercise forward.
    pub(in crate::marking) fn add(&mut self, verdict: Verdict, basis: Basis) {
        match basis {
            Basis::Sound if verdict == Verdict::Right => self.right += 1,
            Basis::Sound => self.not_right += 1,
            Basis::Faulty if verdict == Verdict::Right => self.right_after_fault += 1,
            Basis::Faulty => {}
        }
    }

    /// As `add`, for a relation that is proved on the side of a typing.
    pub(in crate::marking) fn add_side_relation(&mut self, verdict: Verdict, basis: Basis) {
        self.add(verdict, basis);
        if verdict == Verdict::Right && basis == Basis::Sound {
            self.side_relations += 1;
        }
    }

    /// The share of the points for work that is not right as a whole. `faults` is the number of its marks that are
    /// wrong, open or undecided.
    pub(in crate::marking) fn partial_credit(self, solution: Tally, faults: usize) -> f64 {
        let length = (solution.right + solution.not_right + solution.right_after_fault).max(1);
        // Work that has no mistake but stops early is treated as if it had one.
        let faults = faults.max(1);

        // A long proof of a relation earns no more than the solution's. If that has none, one entry still earns.
        let paid_relations = solution.side_relations.max(1);
        let unpaid_relations = self.side_relations.saturating_sub(paid_relations);
        let earning_one = self.right - unpaid_relations;

        // A detour earns nothing extra: no more entries earn half than the solution has beyond the sound part.
        let rest_of_solution = length.saturating_sub(earning_one + self.not_right);
        let earning_half = self.right_after_fault.min(rest_of_solution);

        let earned = earning_one as f64 + earning_half as f64 / 2.0;
        earned.min(length as f64) / (length + faults) as f64
    }
}

/// An entry is *stray* if it is right but has nothing to do with the exercise. Its `✓` earns nothing, which the
/// student has to be told.
pub(crate) fn remark_on_stray_entry(line: usize) -> String {
    format!(
        "line {line} follows by its rule, but earns no points: it does not go on from the exercise's own goal"
    )
}
