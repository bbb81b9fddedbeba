//! Records a derivation while an engine or a checker works, so that no second implementation of the rules draws it.
//!
//! The calls mirror the recursion of the rules. For `1 + 2 ⇓ 3` they are:
//!
//! ```text
//! begin(1 + 2 ⇓)  by(Op)
//!     begin(1 ⇓)  by(Value)  conclude(1)
//!     begin(2 ⇓)  by(Value)  conclude(2)
//! conclude(3)
//! ```
//!
//! The *goal in hand* is the last that has been begun and not concluded. Formulas are passed as closures, so that
//! nothing is printed while the recorder is off. A call then costs one branch.

use super::{Derivation, Formula, Rule};
use crate::source::{Diagnostic, Result};

/// The default one is off.
#[derive(Default)]
pub(crate) struct Recorder(Option<Box<Recording>>);

#[derive(Default)]
struct Recording {
    /// The goals that have been begun and not concluded, from the root on.
    open: Vec<Derivation>,
    /// How many more goals are open, which were begun after the room ran out.
    unrecorded: usize,
    /// How many more goals may be recorded.
    room: usize,
    has_overflowed: bool,
    /// The whole derivation, once its first goal has been concluded.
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
        self.0.as_ref().is_some_and(|recording| recording.has_overflowed)
    }

    /// Whether the goal in hand will be shown.
    pub fn is_recording_goal(&self) -> bool {
        self.0.as_ref().is_some_and(|recording| recording.unrecorded == 0)
    }

    /// Stops an evaluation once nothing more of it can be shown.
    #[inline]
    pub fn check_room(&self) -> Result<()> {
        if self.has_overflowed() {
            return Err(Diagnostic::limit("the derivation has outgrown `max-shown`"));
        }
        Ok(())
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
        if let Some(goal) = self.goal_in_hand() {
            goal.rule = Some(rule);
        }
    }

    /// Adds a side condition that holds to the goal in hand. It takes no room.
    #[inline]
    pub fn given(&mut self, claim: impl FnOnce() -> Formula) {
        if let Some(goal) = self.goal_in_hand() {
            goal.premises.push(Derivation::side_condition(claim()));
        }
    }

    /// Says that the goal in hand is a plain claim, which needs no `?` should it fail.
    pub fn computes_nothing(&mut self) {
        if let Some(goal) = self.goal_in_hand() {
            goal.result = Some(Formula::default());
        }
    }

    /// Concludes the last `count` goals with one result. Several share one if each has the result of its last premise.
    #[inline]
    pub fn conclude(&mut self, count: usize, result: impl Fn() -> Formula) {
        if let Some(recording) = &mut self.0 {
            for _ in 0..count {
                recording.conclude(&result);
            }
        }
    }

    /// The derivation so far. If the work has `failed`, the goal in hand is the one to blame.
    pub fn finish(mut self, failed: bool) -> Option<Derivation> {
        if failed && let Some(goal) = self.goal_in_hand() {
            goal.failed = true;
        }
        let mut recording = self.0?;
        while let Some(goal) = recording.open.pop() {
            recording.attach(goal);
        }
        recording.root
    }

    /// `None` if it is not being recorded.
    #[inline]
    fn goal_in_hand(&mut self) -> Option<&mut Derivation> {
        let recording = self.0.as_mut()?;
        if recording.unrecorded > 0 { None } else { recording.open.last_mut() }
    }
}

// These are never inlined, which keeps the engines' loops small.
impl Recording {
    #[inline(never)]
    fn begin(&mut self, goal: impl FnOnce() -> Formula) {
        if self.room > 0 {
            self.room -= 1;
            let mut derivation = Derivation::default();
            derivation.goal = goal();
            self.open.push(derivation);
        } else {
            self.has_overflowed = true;
            self.unrecorded += 1;
            if let Some(parent) = self.open.last_mut() {
                parent.cut_off = true;
            }
        }
    }

    #[inline(never)]
    fn conclude(&mut self, result: &impl Fn() -> Formula) {
        if self.unrecorded > 0 {
            self.unrecorded -= 1;
        } else if let Some(mut goal) = self.open.pop() {
            goal.result = Some(result());
            self.attach(goal);
        }
    }

    /// Makes a goal that is no longer open a premise of the one before it, or else the root.
    #[inline(never)]
    fn attach(&mut self, goal: Derivation) {
        match self.open.last_mut() {
            Some(parent) => parent.premises.push(goal),
            None => self.root = Some(goal),
        }
    }
}
