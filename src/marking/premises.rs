//! The premises of one entry, as a rule takes them: in any order, and some perhaps left to a gap.

use super::{Checked, Fault, Reason};
use crate::limits::{self, Effort};
use crate::proof::Rule;
use crate::source::{Span, wording};
use rustc_hash::FxHashMap;

/// The effort for trying other ways to match premises to one rule. It takes premises that look alike to need any.
const MATCHINGS: u64 = 500_000;

/// Why a premise is not the one that a rule looks for.
pub(crate) struct Miss {
    /// It is about the right term, so it is likely the one that was meant.
    is_near: bool,
    fault: Fault,
}

impl Miss {
    pub fn far(fault: Fault) -> Miss {
        Miss { is_near: false, fault }
    }

    pub fn near(fault: Fault) -> Miss {
        Miss { is_near: true, fault }
    }
}

/// Gives the judgement that is so many steps nearer to the root than the parent, with its rule if it has one.
type Ancestors<'a, J> = &'a dyn Fn(usize) -> Option<(&'a J, Option<Rule>)>;

pub(super) struct WrittenPremise<'a, J> {
    pub judgement: &'a J,
    pub text: &'a str,
}

/// What stands around one entry of a tree.
pub(super) struct Neighbours<'a, J> {
    pub place: Span,
    pub has_gap: bool,
    written: Vec<&'a J>,
    /// For each premise, the last one before it that has the same text.
    twins: Vec<Option<usize>>,
    ancestors: Ancestors<'a, J>,
}

/// Why a rule does not give a judgement.
pub(super) struct Mismatch {
    pub fault: Fault,
    /// How many premises the rule had taken by then.
    pub taken: usize,
}

impl<'a, J> Neighbours<'a, J> {
    pub fn new(
        place: Span,
        premises: Vec<WrittenPremise<'a, J>>,
        has_gap: bool,
        ancestors: Ancestors<'a, J>,
    ) -> Self {
        let mut last_with_text = FxHashMap::default();
        let twins = premises
            .iter()
            .enumerate()
            .map(|(at, premise)| last_with_text.insert(premise.text, at))
            .collect();
        let written = premises.iter().map(|premise| premise.judgement).collect();
        Neighbours { place, has_gap, written, twins, ancestors }
    }

    /// Runs a rule on each way in which the premises can be its own, until one works. If none does, the fault of the
    /// first try is reported. Returns the positions of the premises that are unfounded.
    pub fn try_matchings(
        &self,
        rule: Rule,
        mut apply: impl FnMut(&mut Premises<J>) -> Checked,
    ) -> Result<Vec<usize>, Mismatch> {
        let mut premises = Premises::new(rule, self, Vec::new());
        let Err(first_mismatch) = premises.offer_to(&mut apply) else { return Ok(premises.unfounded) };
        if !first_mismatch.is_wrong() {
            return Err(first_mismatch);
        }
        let effort = Effort::of(MATCHINGS);
        while let Some(start_positions) = premises.next_matching() {
            if effort.is_spent() {
                let why = format!(
                    "these premises can be matched to {} in too many ways to try them all",
                    rule.name()
                );
                return Err(Mismatch { fault: Fault::Undecided(why), ..first_mismatch });
            }
            premises = Premises::new(rule, self, start_positions);
            match premises.offer_to(&mut apply) {
                Ok(()) => return Ok(premises.unfounded),
                Err(mismatch) if !mismatch.is_wrong() => return Err(mismatch),
                Err(_) => {}
            }
        }
        Err(first_mismatch)
    }
}

impl Mismatch {
    /// Otherwise the rule could not tell, or marking has been cut off.
    fn is_wrong(&self) -> bool {
        matches!(self.fault, Fault::Wrong { .. })
    }
}

/// What one `take` has chosen.
struct Choice {
    /// A gap comes after all positions.
    position: usize,
    /// No other choice would do better.
    is_settled: bool,
}

pub(crate) struct Premises<'a, J> {
    rule: Rule,
    place: Span,
    /// `None` once it has been taken.
    written: Vec<Option<&'a J>>,
    twins: Vec<Option<usize>>,
    has_gap: bool,
    ancestors: Ancestors<'a, J>,
    choices: Vec<Choice>,
    /// The positions of those taken that could have been about anything, since they depend on a gap.
    unfounded: Vec<usize>,
    /// For the first choices, the least position that each may be.
    least: Vec<usize>,
    /// What was wrong with a premise that a gap then stood in for.
    passed_over: Option<Fault>,
}

impl<'a, J> Premises<'a, J> {
    fn new(rule: Rule, neighbours: &Neighbours<'a, J>, least: Vec<usize>) -> Self {
        limits::checkpoint_after(neighbours.written.len());
        Premises {
            rule,
            place: neighbours.place,
            written: neighbours.written.iter().copied().map(Some).collect(),
            twins: neighbours.twins.clone(),
            has_gap: neighbours.has_gap,
            ancestors: neighbours.ancestors,
            choices: Vec::new(),
            unfounded: Vec::new(),
            least,
            passed_over: None,
        }
    }

    /// Lets a rule take what it needs, and checks that nothing is left.
    fn offer_to(&mut self, rule: &mut impl FnMut(&mut Premises<J>) -> Checked) -> Result<(), Mismatch> {
        let outcome = rule(self).and_then(|()| self.finish());
        let taken = self.written.iter().filter(|premise| premise.is_none()).count();
        outcome.map_err(|fault| Mismatch { fault, taken })
    }

    /// The least positions for the next try, in which the last choice that is not settled is a later one.
    fn next_matching(&self) -> Option<Vec<usize>> {
        let last_open = self.choices.iter().rposition(|choice| !choice.is_settled)?;
        let mut least = Vec::from_iter(self.choices[..=last_open].iter().map(|choice| choice.position));
        least[last_open] += 1;
        Some(least)
    }

    pub fn has_gap(&self) -> bool {
        self.has_gap
    }

    pub fn ancestors(&self) -> impl Iterator<Item = (&'a J, Option<Rule>)> + use<'a, J> {
        (0..).map_while(self.ancestors).inspect(|_| limits::checkpoint())
    }

    /// Those of a kind that have not been taken.
    pub fn left<K>(&self, kind: impl Fn(&'a J) -> Option<K>) -> impl Iterator<Item = K> {
        self.written.iter().filter_map(move |premise| kind((*premise)?))
    }

    /// Checks that so many of a kind are left, or covered by a gap.
    pub fn count<K>(&self, wanted: usize, kind: impl Fn(&'a J) -> Option<K>) -> Checked {
        let (found, others) = (self.left(&kind).count(), self.left(Some).count());
        if found == wanted || (found < wanted && self.has_gap) {
            return Ok(());
        }
        let has = match (wanted, found < others) {
            (0, _) => "has no premises here".into(),
            (_, false) => format!("has {} here, not {found}", wording::counted(wanted, "premise")),
            (_, true) => {
                format!("has {} of its own kind here, not {found}", wording::counted(wanted, "premise"))
            }
        };
        Err(self.miscounted(&has))
    }

    fn miscounted(&self, problem: &str) -> Fault {
        let name = self.rule.name();
        let premises = self.rule.premises();
        let form = if premises.is_empty() { String::new() } else { format!(": `{}`", premises.join("`, `")) };
        Reason::Premises.at(self.place, format!("{name} {problem}{form}"))
    }

    /// Takes a premise of a kind in which `objection` finds nothing. `None` if a gap stands for it.
    pub fn take<K: Copy>(
        &mut self,
        kind: impl Fn(&'a J) -> Option<K>,
        mut objection: impl FnMut(K) -> Option<Miss>,
    ) -> Checked<Option<K>> {
        let (least, mut best) = (self.least.get(self.choices.len()).copied().unwrap_or(0), None::<Miss>);
        for position in least..self.written.len() {
            limits::checkpoint();
            let Some(premise) = self.written[position].and_then(&kind) else { continue };
            // Of two premises with one text, the second can do nothing that the first cannot.
            if self.twins[position].is_some_and(|twin| self.written[twin].is_some()) {
                continue;
            }
            let Some(miss) = objection(premise) else {
                self.written[position] = None;
                self.choices.push(Choice { position, is_settled: false });
                return Ok(Some(premise));
            };
            best = best.filter(|best| best.is_near || !miss.is_near).or(Some(miss));
        }
        if self.has_gap && least <= self.written.len() {
            self.choices.push(Choice { position: self.written.len(), is_settled: true });
            self.passed_over = self.passed_over.take().or(best.map(|miss| miss.fault));
            return Ok(None);
        }
        Err(best.map_or_else(|| self.miscounted("lacks a premise"), |miss| miss.fault))
    }

    /// Keeps the matching from going back on the premise that was just taken, where any other would do no better.
    pub fn settle_last(&mut self) {
        if let Some(choice) = self.choices.last_mut() {
            choice.is_settled = true;
        }
    }

    /// A gap has left open what the last premise taken should be about.
    pub fn note_unfounded(&mut self) {
        self.unfounded.extend(self.choices.last().map(|choice| choice.position));
    }

    /// Takes a premise that may be left unwritten, and says whether there was one.
    pub fn take_optional(&mut self, mut is_meant: impl FnMut(&'a J) -> bool) -> bool {
        let found = self.written.iter_mut().find(|premise| premise.is_some_and(&mut is_meant));
        found.and_then(Option::take).is_some()
    }

    fn finish(&mut self) -> Checked {
        if self.written.iter().all(Option::is_none) {
            return Ok(());
        }
        Err(self
            .passed_over
            .take()
            .unwrap_or_else(|| self.miscounted("has no use for one of these premises")))
    }
}
