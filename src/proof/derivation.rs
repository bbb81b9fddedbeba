//! Derivation trees, and the observer through which an engine or checker records one as it works.

use super::{Formula, Rule};
use crate::limits;
use crate::source::{Diagnostic, Result};
use serde::{Serialize, Serializer};

#[derive(Default)]
pub(crate) struct Derivation {
    /// `None` for a side condition, and for a goal that no rule fits.
    pub rule: Option<Rule>,
    /// The judgement up to what the rules compute: `e ⇓` or `Γ ⊢ e ::`.
    pub goal: Formula,
    /// What they compute. `None` if the derivation failed or was cut off below this node.
    pub result: Option<Formula>,
    pub premises: Vec<Derivation>,
    /// The derivation fails at this very node.
    pub failed: bool,
    /// `max-shown` was reached before all premises were recorded.
    pub cut_off: bool,
    /// At the root, those that are written otherwise on paper.
    pub signs: &'static [Sign],
    /// At the root, the bounds of its type variables, if its judgement has no context to show them in.
    pub bounds: Option<Formula>,
}

pub(crate) struct Sign {
    pub typed: &'static str,
    pub on_paper: &'static str,
}

impl Drop for Derivation {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.premises));
    }
}

impl Derivation {
    /// A node whose judgement computes nothing.
    pub fn new(rule: Option<Rule>, goal: Formula, premises: Vec<Derivation>) -> Derivation {
        let result = Some(Formula::default());
        Derivation { rule, goal, result, premises, failed: false, cut_off: false, signs: &[], bounds: None }
    }

    pub fn side_condition(claim: Formula) -> Derivation {
        Derivation::new(None, claim, Vec::new())
    }

    /// The judgement with `?` for its result.
    pub fn question(&self) -> Formula {
        let mut question = self.goal.clone();
        let computes = self.result.as_ref().is_none_or(|result| !result.is_empty());
        question.text_if(computes, " ?");
        question
    }

    pub fn conclusion(&self) -> Formula {
        let Some(result) = self.result.as_ref().filter(|result| !result.is_empty()) else {
            return self.question();
        };
        let mut conclusion = self.goal.clone();
        conclusion.gap().append(result);
        conclusion
    }

    pub fn is_side_condition(&self) -> bool {
        self.rule.is_none() && self.result.is_some()
    }

    /// All nodes, each before its premises.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.premises.iter().rev());
            Some(node)
        })
    }
}

/// In JSON, the side conditions that hold are a part of the conclusion.
impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Node<'a> {
            rule: &'a str,
            conclusion: String,
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            failed: bool,
            premises: Vec<&'a Derivation>,
        }
        let (conditions, premises): (Vec<_>, Vec<_>) =
            self.premises.iter().partition(|premise| premise.is_side_condition() && !premise.failed);
        let mut conclusion = self.conclusion().for_json();
        for (index, condition) in conditions.iter().enumerate() {
            conclusion +=
                &format!("{}{}", if index == 0 { " if " } else { " and " }, condition.goal.for_json());
        }
        let node = Node {
            rule: self.rule.map_or("", |rule| rule.name()),
            conclusion,
            failed: self.failed,
            premises,
        };
        limits::deep(|| node.serialize(serializer))
    }
}

/// Builds a derivation from calls that mirror the recursion of the rules. When off, it costs one branch a call.
#[derive(Default)]
pub(crate) struct Recorder(Option<Box<Recording>>);

#[derive(Default)]
struct Recording {
    open: Vec<Derivation>,
    /// Goals that were begun after the room ran out.
    unrecorded: usize,
    room: usize,
    overflowed: bool,
    root: Option<Derivation>,
}

impl Recorder {
    pub fn on(max_nodes: usize) -> Recorder {
        Recorder(Some(Box::new(Recording { room: max_nodes.max(1), ..Recording::default() })))
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Whether a goal went unrecorded for lack of room.
    #[inline]
    pub fn has_overflowed(&self) -> bool {
        self.0.as_ref().is_some_and(|recording| recording.overflowed)
    }

    /// Whether the goal in hand will be shown.
    pub fn is_recording_goal(&self) -> bool {
        self.0.as_ref().is_some_and(|recording| recording.unrecorded == 0)
    }

    /// Stops an evaluation once nothing more of it can be shown.
    #[inline]
    pub fn check_room(&self) -> Result<()> {
        if self.has_overflowed() {
            Err(Diagnostic::limit("the derivation has outgrown `max-shown`"))
        } else {
            Ok(())
        }
    }

    /// Begins a premise of the goal in hand.
    #[inline]
    pub fn begin(&mut self, goal: impl FnOnce() -> Formula) {
        if let Some(recording) = &mut self.0 {
            recording.begin(goal);
        }
    }

    /// Names the rule for the goal in hand.
    #[inline]
    pub fn by(&mut self, rule: Rule) {
        if let Some(recording) = &mut self.0
            && let (0, Some(node)) = (recording.unrecorded, recording.open.last_mut())
        {
            node.rule = Some(rule);
        }
    }

    /// Adds a side condition that holds to the goal in hand. It takes no room.
    #[inline]
    pub fn given(&mut self, claim: impl FnOnce() -> Formula) {
        if let Some(recording) = &mut self.0
            && let (0, Some(node)) = (recording.unrecorded, recording.open.last_mut())
        {
            node.premises.push(Derivation::side_condition(claim()));
        }
    }

    /// Concludes the last `count` goals with one result, as a chain of tail premises does.
    #[inline]
    pub fn conclude(&mut self, count: usize, result: impl Fn() -> Formula) {
        if let Some(recording) = &mut self.0 {
            (0..count).for_each(|_| recording.end(|node| node.result = Some(result())));
        }
    }

    /// Says that the goal in hand is a plain claim, which needs no `?` should it fail.
    pub fn computes_nothing(&mut self) {
        if let Some(recording) = &mut self.0
            && let (0, Some(node)) = (recording.unrecorded, recording.open.last_mut())
        {
            node.result = Some(Formula::default());
        }
    }

    /// The derivation so far. If goals are still open and `failed`, the innermost is the one to blame.
    pub fn finish(self, failed: bool) -> Option<Derivation> {
        let mut recording = *self.0?;
        if let (true, 0, Some(innermost)) = (failed, recording.unrecorded, recording.open.last_mut()) {
            innermost.failed = true;
        }
        recording.unrecorded = 0;
        while !recording.open.is_empty() {
            recording.end(|_| ());
        }
        recording.root
    }
}

impl Recording {
    #[inline(never)]
    fn begin(&mut self, goal: impl FnOnce() -> Formula) {
        if self.room > 0 {
            self.room -= 1;
            let mut node = Derivation::default();
            node.goal = goal();
            return self.open.push(node);
        }
        self.overflowed = true;
        self.unrecorded += 1;
        if let Some(parent) = self.open.last_mut() {
            parent.cut_off = true;
        }
    }

    #[inline(never)]
    fn end(&mut self, complete: impl FnOnce(&mut Derivation)) {
        if self.unrecorded > 0 {
            self.unrecorded -= 1;
        } else if let Some(mut node) = self.open.pop() {
            complete(&mut node);
            match self.open.last_mut() {
                Some(parent) => parent.premises.push(node),
                None => self.root = Some(node),
            }
        }
    }
}
