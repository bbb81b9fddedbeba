//! The premises of one judgement, as a rule takes them: in any order, and some perhaps left to a gap.
//!
//! A rule does not get its premises by their position. It describes each one that it needs, and [`Premises::take`]
//! finds it. A rule for `if e0 then e1 else e2` reads about like this:
//!
//! ```text
//! premises.require_count(3, as_typing)?;
//! let condition = premises.take(as_typing, |premise| /* a `Miss`, unless it is about e0 */)?;
//! …
//! ```
//!
//! If `take` answers `None`, a gap stands for the premise, and the rule goes on with what it can check without it.
//! When the rule returns, no premise may be left. Where several premises fit one description, `take` chooses the
//! first, and `matching` runs the rule again with other choices if that goes wrong.

use super::neighbours::Neighbours;
use crate::limits;
use crate::marking::fault::{Checked, Fault, Reason};
use crate::proof::Rule;
use crate::source::wording;

/// Why a premise is not the one that a rule looks for. If all premises miss, the student is told about the first near
/// miss, or about the first far one if none is near.
pub(crate) struct Miss {
    is_near: bool,
    fault: Fault,
}

impl Miss {
    /// The premise is about another term.
    pub fn far(fault: Fault) -> Miss {
        Miss { is_near: false, fault }
    }

    /// The premise is about the right term, so it is probably the one that the student meant.
    pub fn near(fault: Fault) -> Miss {
        Miss { is_near: true, fault }
    }
}

/// What one call of `take` has chosen.
struct Choice {
    /// A position among the written premises. The gap has the one after the last.
    position: usize,
    /// No other choice would do better, so none has to be tried.
    is_settled: bool,
}

/// The premises of a judgement, during one run of one rule.
///
/// Several methods take a function `kind`. It picks out the premises of one kind, such as the typings, and gives the
/// rule the part of them that it wants to see. With `Some` as the `kind`, all premises count.
pub(crate) struct Premises<'a, J> {
    rule: Rule,
    neighbours: &'a Neighbours<'a, J>,
    /// For each written premise, whether the rule has taken it.
    is_taken: Vec<bool>,
    /// One for each call of `take` so far.
    choices: Vec<Choice>,
    /// The position at which the first call of `take` starts to look, then that of the second, and so on. The calls
    /// after these start at 0. This is how a later run of the rule comes to other choices.
    start_positions: Vec<usize>,
    /// The indices in the tree of the premises that could have been about anything, since they depend on a gap.
    unconstrained: Vec<usize>,
    /// Why no written premise would do, the first time that `take` fell back on the gap. If a premise is left over in
    /// the end, it was probably meant for that place, and so this is the mistake to report.
    reason_for_taking_gap: Option<Fault>,
}

/// What a rule calls.
impl<'a, J> Premises<'a, J> {
    /// Whether a gap is among the premises. It stands for any number of them.
    pub fn has_gap(&self) -> bool {
        self.neighbours.has_gap
    }

    /// The judgements on the way from this one to the root, the nearest first, each with its rule if it has one.
    pub fn ancestors(&self) -> impl Iterator<Item = (&'a J, Option<Rule>)> + use<'a, J> {
        let neighbours = self.neighbours;
        (0..).map_while(|distance| neighbours.ancestor(distance)).inspect(|_| limits::checkpoint())
    }

    /// The premises of a kind that have not been taken yet.
    pub fn remaining<K>(&self, kind: impl Fn(&'a J) -> Option<K>) -> impl Iterator<Item = K> {
        let positions = 0..self.is_taken.len();
        positions.filter_map(|position| self.untaken(position)).filter_map(kind)
    }

    /// Checks that exactly so many premises of a kind are left, or fewer if there is a gap.
    pub fn require_count<K>(&self, wanted: usize, kind: impl Fn(&'a J) -> Option<K>) -> Checked {
        let found = self.remaining(kind).count();
        if found == wanted || (found < wanted && self.has_gap()) {
            return Ok(());
        }
        if wanted == 0 {
            return Err(self.wrong_number("has no premises here"));
        }
        let has_other_kinds = found < self.remaining(Some).count();
        let of_kind = if has_other_kinds { " of its own kind" } else { "" };
        let premises = wording::counted(wanted, "premise");
        Err(self.wrong_number(&format!("has {premises}{of_kind} here, not {found}")))
    }

    /// Takes the first premise of a kind that `objection` has nothing against. If there is none, the gap stands for
    /// it, and this returns `None`. If there is no gap either, this fails with the best of the objections.
    pub fn take<K: Copy>(
        &mut self,
        kind: impl Fn(&'a J) -> Option<K>,
        mut objection: impl FnMut(K) -> Option<Miss>,
    ) -> Checked<Option<K>> {
        let start = self.start_positions.get(self.choices.len()).copied().unwrap_or(0);
        let position_of_gap = self.is_taken.len();
        let mut best_miss: Option<Miss> = None;
        for position in start..position_of_gap {
            limits::checkpoint();
            let Some(premise) = self.untaken(position).and_then(&kind) else { continue };
            if self.has_untaken_copy_before(position) {
                continue;
            }
            let Some(miss) = objection(premise) else {
                self.is_taken[position] = true;
                self.choices.push(Choice { position, is_settled: false });
                return Ok(Some(premise));
            };
            if best_miss.as_ref().is_none_or(|best| miss.is_near && !best.is_near) {
                best_miss = Some(miss);
            }
        }
        let best_fault = best_miss.map(|miss| miss.fault);
        let can_take_gap = self.has_gap() && start <= position_of_gap;
        if !can_take_gap {
            return Err(best_fault.unwrap_or_else(|| self.wrong_number("lacks a premise")));
        }
        self.choices.push(Choice { position: position_of_gap, is_settled: true });
        if self.reason_for_taking_gap.is_none() {
            self.reason_for_taking_gap = best_fault;
        }
        Ok(None)
    }

    /// Takes a premise that may also be left unwritten, and says whether there was one.
    pub fn take_optional(&mut self, mut is_meant: impl FnMut(&'a J) -> bool) -> bool {
        for position in 0..self.is_taken.len() {
            if self.untaken(position).is_some_and(&mut is_meant) {
                self.is_taken[position] = true;
                return true;
            }
        }
        false
    }

    /// Says that no other premise would do better than the one that was just taken. That spares the matching from
    /// trying every order of premises that are all alike.
    pub fn settle_last(&mut self) {
        if let Some(choice) = self.choices.last_mut() {
            choice.is_settled = true;
        }
    }

    /// Says that a gap has left open what the premise that was just taken should be about. Any judgement would have
    /// passed, so this one earns credit only if it has to do with the exercise.
    pub fn note_unconstrained(&mut self) {
        if let Some(choice) = self.choices.last()
            && let Some(premise) = self.neighbours.premises.get(choice.position)
        {
            self.unconstrained.push(premise.index);
        }
    }

    fn untaken(&self, position: usize) -> Option<&'a J> {
        if self.is_taken[position] { None } else { Some(self.neighbours.premises[position].judgement) }
    }

    /// Of two premises with one text, the second can do nothing that the first cannot.
    fn has_untaken_copy_before(&self, position: usize) -> bool {
        self.neighbours.premises[position].earlier_copy.is_some_and(|copy| !self.is_taken[copy])
    }

    /// The fault of a wrong number of premises. It also quotes those that the rule has.
    fn wrong_number(&self, problem: &str) -> Fault {
        let mut message = format!("{} {problem}", self.rule.name());
        let premises = self.rule.premises();
        if !premises.is_empty() {
            message += &format!(": `{}`", premises.join("`, `"));
        }
        Reason::Premises.at(self.neighbours.place, message)
    }
}

/// What `matching` calls, before and after a run of the rule.
impl<'a, J> Premises<'a, J> {
    pub(super) fn new(rule: Rule, neighbours: &'a Neighbours<'a, J>, start_positions: Vec<usize>) -> Self {
        limits::checkpoint_after(neighbours.premises.len());
        Premises {
            rule,
            neighbours,
            is_taken: vec![false; neighbours.premises.len()],
            choices: Vec::new(),
            start_positions,
            unconstrained: Vec::new(),
            reason_for_taking_gap: None,
        }
    }

    pub(super) fn check_that_none_is_left(&mut self) -> Checked {
        if !self.is_taken.contains(&false) {
            return Ok(());
        }
        match self.reason_for_taking_gap.take() {
            Some(fault) => Err(fault),
            None => Err(self.wrong_number("has no use for one of these premises")),
        }
    }

    pub(super) fn count_taken(&self) -> usize {
        self.is_taken.iter().filter(|is_taken| **is_taken).count()
    }

    pub(super) fn into_unconstrained(self) -> Vec<usize> {
        self.unconstrained
    }

    /// The start positions for the next run. It makes the same choices up to the last one that is not settled, and a
    /// later one there. `None` if all are settled, so that there is nothing more to try.
    pub(super) fn next_start_positions(&self) -> Option<Vec<usize>> {
        let last_unsettled = self.choices.iter().rposition(|choice| !choice.is_settled)?;
        let mut positions: Vec<usize> =
            self.choices[..=last_unsettled].iter().map(|choice| choice.position).collect();
        positions[last_unsettled] += 1;
        Some(positions)
    }
}
