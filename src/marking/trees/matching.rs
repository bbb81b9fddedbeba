//! Finds out which written premise is which premise of a rule.
//!
//! Premises may be written in any order, and usually each fits only one place in the rule. But some look alike, as
//! the two for `c` do in a run of `c; c`. If the rule fails with its first choice among those, it is run again from
//! the start with another, until all choices have been tried.

use super::neighbours::Neighbours;
use super::premises::Premises;
use crate::limits::Effort;
use crate::marking::fault::{Checked, Fault};
use crate::proof::Rule;

/// The effort for all the runs of one rule after its first.
const EFFORT_FOR_OTHER_CHOICES: u64 = 500_000;

/// A rule that gives a judgement from its premises.
pub(super) struct Application {
    pub rule: Rule,
    /// The indices of the premises that could have been about anything, since they depend on a gap.
    pub unconstrained: Vec<usize>,
}

/// Why a rule does not give a judgement.
pub(super) struct Mismatch {
    pub fault: Fault,
    /// How many premises the rule had taken when it failed.
    pub premises_taken: usize,
}

impl Mismatch {
    /// Whether the student is to blame. If not, the rule could not tell, or marking has been cut off.
    pub fn is_mistake(&self) -> bool {
        matches!(self.fault, Fault::Wrong { .. })
    }
}

/// Runs `apply`, which is the code of `rule`, on each way to choose its premises, until one works. If none does, the
/// fault of the first run is reported.
pub(super) fn apply_in_any_order<J>(
    rule: Rule,
    neighbours: &Neighbours<J>,
    mut apply: impl FnMut(&mut Premises<J>) -> Checked,
) -> Result<Application, Mismatch> {
    let mut premises = Premises::new(rule, neighbours, Vec::new());
    let first_mismatch = match run_once(&mut apply, &mut premises) {
        Ok(()) => return Ok(Application { rule, unconstrained: premises.into_unconstrained() }),
        Err(mismatch) if mismatch.is_mistake() => mismatch,
        Err(mismatch) => return Err(mismatch),
    };
    let effort = Effort::of(EFFORT_FOR_OTHER_CHOICES);
    while let Some(start_positions) = premises.next_start_positions() {
        if effort.is_spent() {
            let why =
                format!("these premises can be matched to {} in too many ways to try them all", rule.name());
            return Err(Mismatch { fault: Fault::Undecided(why), ..first_mismatch });
        }
        premises = Premises::new(rule, neighbours, start_positions);
        match run_once(&mut apply, &mut premises) {
            Ok(()) => return Ok(Application { rule, unconstrained: premises.into_unconstrained() }),
            Err(mismatch) if mismatch.is_mistake() => {}
            Err(mismatch) => return Err(mismatch),
        }
    }
    Err(first_mismatch)
}

/// Lets a rule take the premises that it needs, and checks that none is left.
fn run_once<J>(
    apply: &mut impl FnMut(&mut Premises<J>) -> Checked,
    premises: &mut Premises<J>,
) -> Result<(), Mismatch> {
    let checked = apply(premises).and_then(|()| premises.check_that_none_is_left());
    checked.map_err(|fault| Mismatch { fault, premises_taken: premises.count_taken() })
}
