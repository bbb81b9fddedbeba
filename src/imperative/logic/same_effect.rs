//! Asks the solver whether two commands without loops can end in the same ways.
//!
//! Without `or`, each has one effect, and the two have to be equal. With it, whatever the one chooses, the other has
//! to have a choice that ends alike.

use super::decide::{Validity, decide};
use super::effect::{Effect, LoopPolicy, choice};
use super::substitution::{Substitution, substitute_all};
use crate::host::Host;
use crate::imperative::syntax::{Binary, Command, Expr, Form, Quantifier};
use crate::source::{Result, Span, Symbol};

/// Up to so many choices in a row, all combinations are spelled out. The solver finds that easier than a quantifier.
const MOST_SPELLED_CHOICES: usize = 12;

/// What can be observed after a command.
struct Outcome {
    /// The ending, and then the value of each observed variable.
    parts: Vec<Expr>,
    /// How many `or`s a run may meet.
    choices: usize,
}

/// `None` if one of the commands has a loop, a call or threads.
pub(super) fn have_same_effect(
    first: &Command,
    second: &Command,
    observed: &[Symbol],
    host: &dyn Host,
) -> Result<Option<Validity>> {
    let (Some(first), Some(second)) = (Outcome::of(first, observed), Outcome::of(second, observed)) else {
        return Ok(None);
    };
    // Most often it is enough that both make the same choices.
    let in_step = decide(&are_equal(&first.parts, &second.parts), host)?;
    if matches!(in_step, Validity::Valid) || first.choices + second.choices == 0 {
        return Ok(Some(in_step));
    }
    decide(&first.can_end_as(&second).and(&second.can_end_as(&first)), host).map(Some)
}

fn are_equal(these: &[Expr], those: &[Expr]) -> Expr {
    let mut all = Expr::truth(true);
    for (one, other) in these.iter().zip(those) {
        all = all.and(&one.combine(Binary::Equal, other));
    }
    all
}

impl Outcome {
    fn of(command: &Command, observed: &[Symbol]) -> Option<Outcome> {
        let effect = Effect::of(command, LoopPolicy::Refuse)?;
        let mut parts = vec![effect.ending().clone()];
        parts.extend(observed.iter().map(|name| effect.value_of(&Expr::variable(*name))));
        Some(Outcome { parts, choices: effect.choices })
    }

    /// The claim that, whatever `other` chooses, some choices of its own make it end alike.
    fn can_end_as(&self, other: &Outcome) -> Expr {
        if self.choices <= MOST_SPELLED_CHOICES {
            let mut claim = Expr::truth(false);
            // Each bit of `combination` decides one choice.
            for combination in 0..1_usize << self.choices {
                let parts = self.choosing(|number| Expr::number(combination >> number & 1));
                claim = claim.combine(Binary::Or, &are_equal(&parts, &other.parts));
            }
            return claim;
        }
        let answer = |number: usize| Symbol::new(&format!("answer {number}"));
        let mut claim = are_equal(&self.choosing(|number| Expr::variable(answer(number))), &other.parts);
        for number in 0..self.choices {
            claim = Expr::new(Form::Quantified(Quantifier::Exists, answer(number), claim), Span::NOWHERE);
        }
        claim
    }

    /// Its parts, with `decision` for each choice.
    fn choosing(&self, decision: impl Fn(usize) -> Expr) -> Vec<Expr> {
        let decisions: Substitution =
            (0..self.choices).map(|number| (choice(number), decision(number))).collect();
        self.parts.iter().map(|part| substitute_all(part, &decisions)).collect()
    }
}
