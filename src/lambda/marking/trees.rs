//! Checks the inferences in the derivation of a step.
//!
//! The shared marker checks Beta and the two rules for applications by the moves of `steps`. Only Cong-Lam needs
//! more, because the variable of the λ is free in its premise, and the student may call it anything there:
//!
//! ```text
//!     (λx. x) z → z
//! ───────────────────── Cong-Lam
//! λy. (λx. x) y → λy. y
//! ```

use super::marker::Marker;
use crate::lambda::term::{Definitions, Kind, Term};
use crate::lambda::{reduce, rules};
use crate::marking::{Calculus, Checked, Difference, Miss, Passage, Premises, Reason, Transition};
use crate::proof::Rule;
use crate::source::{Result, Symbol};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// `e → e'`
pub(super) struct Judgement {
    step: Transition<Term>,
    /// What its premises are read with: the definitions that no λ on the way from the root hides.
    definitions: Rc<Definitions>,
}

impl Calculus for Marker {
    type Judgement = Judgement;

    fn read(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        let mut definitions = match parent {
            Some(parent) => parent.definitions.clone(),
            None => self.definitions.clone(),
        };
        let step = self.read_step(text, definitions.clone())?;
        if let Kind::Lambda(parameter, _) = step.before.kind()
            && definitions.contains_key(parameter)
        {
            Rc::make_mut(&mut definitions).swap_remove(parameter);
        }
        Ok(Judgement { step, definitions })
    }

    fn rules(&self, _: &Judgement) -> Vec<Rule> {
        rules::ALL.rules.to_vec()
    }

    fn apply(&mut self, rule: Rule, conclusion: &Judgement, premises: &mut Premises<Judgement>) -> Checked {
        let step = &conclusion.step;
        if rule == rules::LAMBDA {
            self.check_cong_lam(step, premises)?;
        } else {
            step.check(self, rule, premises, |premise| Some(&premise.step))?;
        }
        let path = reduce::next_redex(&step.before, self.strategy);
        let rule_of_strategy = path.map(|path| reduce::rules(&path)[0]);
        if self.is_strategy_demanded && rule_of_strategy != Some(rule) {
            return Err(Reason::Redex.at(step.place, "the strategy of this exercise picks another redex"));
        }
        Ok(())
    }

    fn side_condition(&mut self, text: &Passage, _: &Judgement) -> Checked {
        Err(Reason::Premises.at(text.span(), "the rules of this language have none"))
    }

    fn have_same_goal(&mut self, one: &Judgement, other: &Judgement) -> bool {
        one.step.before == other.step.before
    }
}

impl Marker {
    /// Reads `e → e'` with only these definitions in force.
    fn read_step(&mut self, text: &Passage, definitions: Rc<Definitions>) -> Result<Transition<Term>> {
        let all_definitions = std::mem::replace(&mut self.definitions, definitions);
        let step = Transition::read(self, text);
        self.definitions = all_definitions;
        step.unwrap_or_else(|| Err(text.expected("a step `e → e'`")))
    }

    /// (Cong-Lam) the body steps.
    fn check_cong_lam(&self, step: &Transition<Term>, premises: &mut Premises<Judgement>) -> Checked {
        let (Kind::Lambda(parameter, body_before), Kind::Lambda(_, body_after)) =
            (step.before.kind(), step.after.kind())
        else {
            return Err(Reason::Result.at(step.place, "Cong-Lam needs a function on both sides"));
        };
        premises.require_count(1, Some)?;
        let variable = Variable { parameter: *parameter, taken: &step.before.names() | &step.after.names() };

        // The premise must start from the body on the left…
        let objection = |premise: &Judgement| {
            let wanted = variable.as_named_in(premise, body_before);
            let difference = self.compare(&wanted, &premise.step.before)?;
            Some(Miss::far(difference.in_premise(rules::LAMBDA, "about the body", step.place)))
        };
        let Some(premise) = premises.take(Some, objection)? else {
            // The student has left a gap for the premise.
            return Ok(());
        };

        // …and the body on the right must be what the premise leads to.
        let found = variable.as_named_in(premise, body_after);
        let Some(difference) = self.compare(&premise.step.after, &found) else { return Ok(()) };
        let place = self.places.of(body_after).unwrap_or(step.place);
        Err(Difference { place, ..difference }.fault("Cong-Lam gives"))
    }
}

/// The variable of the λ in the conclusion of Cong-Lam.
struct Variable {
    parameter: Symbol,
    /// The names in the conclusion, none of which the premise can use for the variable.
    taken: FxHashSet<Symbol>,
}

impl Variable {
    /// `body`, with the variable free and called as the premise calls it: by a name that is new there.
    fn as_named_in(&self, premise: &Judgement, body: &Term) -> Term {
        let names = premise.step.before.names();
        let new_name = names.into_iter().filter(|name| !self.taken.contains(name)).min();
        // If the premise has no new name, the variable can only turn up in a message about what it lacks.
        let is_parameter_taken = self.taken.contains(&self.parameter);
        let fallback = if is_parameter_taken { Symbol::new("its variable") } else { self.parameter };
        let name = new_name.unwrap_or(fallback);
        body.closed_by(1, |_| Kind::Free(name))
    }
}
