//! The rules of Hoare logic, as the marker applies them.
//!
//! Every rule but Cons is matched by its form: an assertion has to be the one that the rule says, and an equivalent
//! one will not do. Only the implications of Cons and the variant of WhileTotal go to the solver.

use super::judgement::{Judgement, require_premises};
use super::sameness::{self, are_same_assertions};
use super::validity::Validities;
use crate::imperative::logic::{before_assignment, where_test_fails, where_test_holds};
use crate::imperative::rules::hoare as rule;
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::marking::{Checked, Fault, Miss, Premises, Reason, misfit, require};
use crate::proof::Rule;
use crate::source::{Span, Symbol};

/// Checks that `rule` gives `conclusion` from the premises.
pub(super) fn check(
    rule: Rule,
    conclusion: &Triple,
    premises: &mut Premises<Judgement>,
    validities: &mut Validities,
) -> Checked {
    let command = conclusion.command.without_assertions();
    Application { rule, conclusion, premises, validities }.check(&command)
}

/// Checks the answer to "annotate this triple": it is the triple `goal`, with invariants and variants that prove it.
pub(super) fn check_annotations(
    goal: &Triple,
    answer: Triple,
    place: Span,
    validities: &Validities,
) -> Checked {
    match sameness::triple_difference(goal, &answer) {
        Some(difference) => Err(difference.fault("only annotations may be added: the exercise has")),
        None => validities.require_proved(answer, place),
    }
}

/// One use of a rule.
struct Application<'a, 'p, 'h> {
    rule: Rule,
    conclusion: &'a Triple,
    premises: &'a mut Premises<'p, Judgement>,
    validities: &'a mut Validities<'h>,
}

/// A premise `{pre} command {post}` that a rule looks for.
struct Wanted<'a> {
    pre: Assertion<'a>,
    command: &'a Command,
    post: Assertion<'a>,
}

#[derive(Clone, Copy)]
enum Assertion<'a> {
    Exactly(&'a Expr),
    /// The rule leaves it to the student.
    Any,
}

use Assertion::{Any, Exactly};

// The rules.
impl Application<'_, '_, '_> {
    /// `command` is that of the conclusion, without its inner assertions.
    fn check(&mut self, command: &Command) -> Checked {
        let by = self.rule;
        if by == rule::CONS {
            return self.consequence(command);
        }
        let is_total = self.conclusion.is_total;
        match command.kind() {
            Kind::Skip if by == rule::SKIP => self.skip(),
            Kind::Assign(target, value) if by == rule::ASS => self.assignment(*target, value),
            Kind::Seq(first, second) if by == rule::SEQ => self.sequence(first, second),
            Kind::If(test, yes, no) if by == rule::IF => self.conditional(test, yes, no),
            Kind::While { test, body, .. } if by == rule::WHILE && !is_total => self.while_loop(test, body),
            // (WhileTotal) It is While, and a variant shows that the loop ends.
            Kind::While { test, body, .. } if by == rule::WHILE_TOTAL && is_total => {
                self.while_loop(test, body)?;
                self.require_variant(command)
            }
            _ => Err(misfit(by, command.span())),
        }
    }

    /// (Skip) `{P} skip {P}`
    fn skip(&self) -> Checked {
        let Triple { pre, post, .. } = self.conclusion;
        require_premises(self.premises, 0)?;
        self.require_same("precondition", post, pre)
    }

    /// (Ass) `{Q[a/x]} x := a {Q}`
    fn assignment(&self, target: Symbol, value: &Expr) -> Checked {
        let Triple { pre, post, .. } = self.conclusion;
        require_premises(self.premises, 0)?;
        self.require_same("precondition", &before_assignment(target, value, post), pre)
    }

    /// (Seq) From `{P} c1 {R}` and `{R} c2 {Q}` follows `{P} c1; c2 {Q}`.
    fn sequence(&mut self, first: &Command, second: &Command) -> Checked {
        let Triple { pre, post, .. } = self.conclusion;
        require_premises(self.premises, 2)?;
        let between = match self.take_premise(Wanted { pre: Exactly(pre), command: first, post: Any })? {
            Some(first_premise) => Exactly(&first_premise.post),
            None => Any,
        };
        self.take_premise(Wanted { pre: between, command: second, post: Exactly(post) })?;
        Ok(())
    }

    /// (If) From `{b && P} c1 {Q}` and `{not b && P} c2 {Q}` follows `{P} if (b) then c1 else c2 {Q}`.
    fn conditional(&mut self, test: &Expr, yes: &Command, no: &Command) -> Checked {
        let Triple { pre, post, .. } = self.conclusion;
        require_premises(self.premises, 2)?;
        self.require_premise(&where_test_holds(test, pre), yes, post)?;
        self.require_premise(&where_test_fails(test, pre), no, post)
    }

    /// (While) From `{b && I} c {I}` follows `{I} while (b) do c {not b && I}`.
    fn while_loop(&mut self, test: &Expr, body: &Command) -> Checked {
        let Triple { pre: invariant, post, .. } = self.conclusion;
        require_premises(self.premises, 1)?;
        self.require_same("postcondition", &where_test_fails(test, invariant), post)?;
        self.require_premise(&where_test_holds(test, invariant), body, invariant)
    }

    /// (Cons) From `P -> P'`, `{P'} c {Q'}` and `Q' -> Q` follows `{P} c {Q}`.
    fn consequence(&mut self, command: &Command) -> Checked {
        let Triple { pre, post, .. } = self.conclusion;
        require_premises(self.premises, 1)?;
        let Some(premise) = self.take_premise(Wanted { pre: Any, command, post: Any })? else {
            return Ok(());
        };
        // An implication that is false makes the entry wrong, even if the solver has left the other one open.
        let first = self.require_implication(pre, &premise.pre, pre.span());
        if is_refuted(&first) {
            return first;
        }
        let second = self.require_implication(&premise.post, post, post.span());
        if is_refuted(&second) {
            return second;
        }
        first.and(second)
    }
}

/// Whether a check has failed, and has not just stayed undecided.
fn is_refuted(outcome: &Checked) -> bool {
    !matches!(outcome, Ok(()) | Err(Fault::Undecided(_)))
}

// What the rules need.
impl<'p> Application<'_, 'p, '_> {
    /// `side` says which assertion of the conclusion `found` is.
    fn require_same(&self, side: &str, wanted: &Expr, found: &Expr) -> Checked {
        require(are_same_assertions(wanted, found), found.span(), || {
            format!("{} needs the {side} `{}` here; any other takes Cons", self.rule.name(), wanted.brief())
        })
    }

    fn require_implication(&mut self, given: &Expr, needed: &Expr, place: Span) -> Checked {
        if are_same_assertions(given, needed) {
            return Ok(());
        }
        self.validities.require_valid(&given.implies(needed), place)
    }

    /// The variant need not be repeated in each entry: it may stand in any triple between this one and the root.
    fn require_variant(&self, the_loop: &Command) -> Checked {
        let ancestors = self.premises.ancestors().filter_map(|(ancestor, _)| ancestor.as_triple());
        for triple in std::iter::once(self.conclusion).chain(ancestors) {
            for part in triple.command.all_parts() {
                let has_variant = matches!(part.kind(), Kind::While { variant: Some(_), .. });
                if has_variant && sameness::difference_ignoring_assertions(the_loop, part).is_none() {
                    return self.validities.require_termination(part, &self.conclusion.pre, the_loop.span());
                }
            }
        }
        Err(Reason::Result.at(the_loop.span(), "WhileTotal needs a variant: write `while (b) [v] do c`"))
    }

    fn require_premise(&mut self, pre: &Expr, command: &Command, post: &Expr) -> Checked {
        self.take_premise(Wanted { pre: Exactly(pre), command, post: Exactly(post) })?;
        Ok(())
    }

    /// Returns the premise as it is written, unless a gap stands for it.
    fn take_premise(&mut self, wanted: Wanted) -> Checked<Option<&'p Triple>> {
        let rule = self.rule;
        let conclusion = self.conclusion;
        self.premises.take(Judgement::as_triple, |found| wanted.objection_to(found, rule, conclusion))
    }
}

impl Wanted<'_> {
    /// Why `found` is not this premise, if it is not.
    fn objection_to(&self, found: &Triple, rule: Rule, conclusion: &Triple) -> Option<Miss> {
        let place = self.command.span();
        if let Some(difference) = sameness::difference_ignoring_assertions(self.command, &found.command) {
            let about = format!("about `{}`", self.command.brief());
            return Some(Miss::far(difference.in_premise(rule, &about, place)));
        }
        if found.is_total != conclusion.is_total {
            let message = "partial and total triples do not mix in one rule";
            return Some(Miss::near(Reason::Premises.at(place, message)));
        }
        let need = (self.pre.unmet_by(&found.pre, "precondition"))
            .or_else(|| self.post.unmet_by(&found.post, "postcondition"))?;
        let message =
            format!("{} needs the premise for this {need}; only Cons changes an assertion", rule.name());
        Some(Miss::near(Reason::Result.at(place, message)))
    }
}

impl Assertion<'_> {
    /// Completes "the rule needs the premise …", if `found` is another assertion.
    fn unmet_by(self, found: &Expr, side: &str) -> Option<String> {
        let Exactly(wanted) = self else { return None };
        if are_same_assertions(wanted, found) {
            return None;
        }
        Some(format!("with the {side} `{}`, not `{}`", wanted.brief(), found.brief()))
    }
}
