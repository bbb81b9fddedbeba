//! The premises of one entry, as a rule takes them: in any order, and some perhaps left to a gap.

use super::{Checked, Fault, Reason};
use crate::limits;
use crate::proof::Rule;
use crate::source::{Span, wording};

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

pub(crate) struct Premises<'a, J> {
    rule: &'static Rule,
    place: Span,
    /// `None` once it has been taken.
    written: Vec<Option<&'a J>>,
    has_gap: bool,
    /// The nearest first, each with its rule if it has one.
    ancestors: &'a dyn Fn(usize) -> Option<(&'a J, Option<&'static Rule>)>,
    /// For each `take` so far, the position that it chose. A gap comes after all positions.
    pub(super) choices: Vec<usize>,
    /// Those of them that could have been about anything, since they depend on a gap.
    pub(super) unfounded: Vec<usize>,
    /// For the first of them, the least position that it may choose.
    least: Vec<usize>,
    /// What was wrong with a premise that a gap then stood in for.
    passed_over: Option<Fault>,
}

pub(super) struct Setting<'a, J> {
    pub place: Span,
    pub written: Vec<&'a J>,
    pub has_gap: bool,
    pub ancestors: &'a dyn Fn(usize) -> Option<(&'a J, Option<&'static Rule>)>,
}

impl<'a, J> Premises<'a, J> {
    pub(super) fn new(rule: &'static Rule, setting: &Setting<'a, J>, least: Vec<usize>) -> Self {
        let Setting { place, has_gap, ancestors, .. } = *setting;
        let written = setting.written.iter().copied().map(Some).collect();
        let (choices, unfounded, passed_over) = Default::default();
        Premises { rule, place, written, has_gap, ancestors, choices, unfounded, least, passed_over }
    }

    pub fn has_gap(&self) -> bool {
        self.has_gap
    }

    pub fn ancestors(&self) -> impl Iterator<Item = (&'a J, Option<&'static Rule>)> + use<'a, J> {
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
        let Rule { name, premises, .. } = self.rule;
        let form = if premises.is_empty() {
            String::new()
        } else {
            format!(": `{}`", premises.replace("    ", "`, `"))
        };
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
            let Some(miss) = objection(premise) else {
                self.written[position] = None;
                self.choices.push(position);
                return Ok(Some(premise));
            };
            best = best.filter(|best| best.is_near || !miss.is_near).or(Some(miss));
        }
        if self.has_gap && least <= self.written.len() {
            self.choices.push(self.written.len());
            self.passed_over = self.passed_over.take().or(best.map(|miss| miss.fault));
            return Ok(None);
        }
        Err(best.map_or_else(|| self.miscounted("lacks a premise"), |miss| miss.fault))
    }

    /// A gap has left open what the last premise taken should be about.
    pub fn note_unfounded(&mut self) {
        self.unfounded.extend(self.choices.last());
    }

    /// Takes a premise that may be left unwritten, and says whether there was one.
    pub fn take_optional(&mut self, mut is_meant: impl FnMut(&'a J) -> bool) -> bool {
        let found = self.written.iter_mut().find(|premise| premise.is_some_and(&mut is_meant));
        found.and_then(Option::take).is_some()
    }

    pub(super) fn finish(&mut self) -> Checked {
        if self.written.iter().all(Option::is_none) {
            return Ok(());
        }
        Err(self
            .passed_over
            .take()
            .unwrap_or_else(|| self.miscounted("has no use for one of these premises")))
    }
}
