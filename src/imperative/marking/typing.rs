//! The typing rules of While_T, `Γ ⊢ e :: τ` and `Γ ⊢ c ✓`, as the marker applies them.
//!
//! Which rule is for which form, and what type its operands need, is decided in `types`, for the type checker and the
//! marker alike. Here the premises that a student has written are compared with those that the rule needs.

use super::judgement::{Context, Judgement, TypeClaim, Typing, require_premises};
use super::sameness;
use crate::imperative::rules::typing as rule;
use crate::imperative::syntax::{Command, Expr, Form, Kind, Sort, Value};
use crate::imperative::types::{self, Subject};
use crate::marking::{Checked, Difference, Miss, Premises, Reason, misfit, require};
use crate::proof::Rule;
use crate::source::{Span, Symbol};

/// Checks that `rule` gives `conclusion` from the premises.
pub(super) fn check(rule: Rule, conclusion: &Typing, premises: &mut Premises<Judgement>) -> Checked {
    let mut application = Application { rule, conclusion, premises };
    match &conclusion.claim {
        TypeClaim::WellTyped(command) => application.check_command(command),
        TypeClaim::HasType { expression, sort, place_of_sort } => {
            let wanted = application.type_of(expression)?;
            require(wanted == *sort, *place_of_sort, || {
                format!("{} gives `{}` here, not `{}`", rule.name(), wanted.name(), sort.name())
            })
        }
    }
}

/// Whether both have the same context and the same subject, whatever types they claim.
pub(super) fn ask_the_same(one: &Typing, other: &Typing) -> bool {
    one.context == other.context && subject_difference(one.subject(), other.subject()).is_none()
}

/// One use of a rule.
struct Application<'a, 'p> {
    rule: Rule,
    conclusion: &'a Typing,
    premises: &'a mut Premises<'p, Judgement>,
}

/// A premise that a rule looks for. Where a part is `None`, the rule accepts whatever is written.
struct Wanted<'a> {
    context: Option<&'a Context>,
    subject: Subject<'a>,
    sort: Option<Sort>,
}

// The rules for commands.
impl Application<'_, '_> {
    fn check_command(&mut self, command: &Command) -> Checked {
        if types::rule_for_command(command) != Some(self.rule) {
            return Err(misfit(self.rule, command.span()));
        }
        match command.kind() {
            // (TSkip)
            Kind::Skip => require_premises(self.premises, 0),
            // (TAss) The value has the type of the variable.
            Kind::Assign(target, value) => {
                let sort = self.look_up(*target, command.span())?;
                require_premises(self.premises, 1)?;
                self.require_type(value, sort)
            }
            // (TSeq)
            Kind::Seq(first, second) => {
                require_premises(self.premises, 2)?;
                self.require_well_typed(first)?;
                self.require_well_typed(second)
            }
            // (TIf)
            Kind::If(test, yes, no) => {
                require_premises(self.premises, 3)?;
                self.require_type(test, Sort::Bool)?;
                self.require_well_typed(yes)?;
                self.require_well_typed(no)
            }
            // (TWhile)
            Kind::While { test, body, .. } => {
                require_premises(self.premises, 2)?;
                self.require_type(test, Sort::Bool)?;
                self.require_well_typed(body)
            }
            Kind::Block(local, initial, body) => self.check_block(*local, initial, body),
            _ => unreachable!("no typing rule is for another command"),
        }
    }

    /// (TBlock) From `Γ ⊢ e :: τ` and `Γ[x ↦ τ] ⊢ c ✓` follows `Γ ⊢ { var x = e; c } ✓`.
    fn check_block(&mut self, local: Symbol, initial: &Expr, body: &Command) -> Checked {
        require_premises(self.premises, 2)?;
        let outer = &self.conclusion.context;
        let first_premise = self.take_premise(Wanted {
            context: Some(outer),
            subject: Subject::Expression(initial),
            sort: None,
        })?;
        // After a gap, τ is not known, and so neither is the context of the body.
        let inner = first_premise.and_then(Typing::sort).map(|sort| {
            let mut inner = outer.clone();
            inner.insert(local.as_str(), sort);
            inner
        });
        self.take_premise(Wanted { context: inner.as_ref(), subject: Subject::Command(body), sort: None })?;
        Ok(())
    }
}

// The rules for expressions.
impl Application<'_, '_> {
    /// (TNum), (TVar), (TTrue), (TMinus), (TTimes), (TDiv), (TMod), (TLeq), (TNot), (TAnd)
    /// All have one shape: each operand has the type that the operator takes. Returns the type of the whole.
    fn type_of(&mut self, written: &Expr) -> Checked<Sort> {
        let typed = self.form_that_is_typed(written)?;
        require_premises(self.premises, typed.operands().count())?;
        for operand in typed.operands() {
            self.require_type(operand, types::sort_of_operands(&typed))?;
        }
        match typed.form() {
            Form::Variable(name) => self.look_up(*name, typed.span()),
            _ => Ok(typed.sort()),
        }
    }

    /// A derived operator has no rule of its own, and students deal with that in two ways. `a < b` is either typed as
    /// its expansion `not (b <= a)`, or as it stands, from the types of `a` and `b`. The premises show which is meant.
    fn form_that_is_typed(&self, written: &Expr) -> Checked<Expr> {
        let core = written.in_core_form();
        let is_rule_for_core = self.rule == types::rule_for_expression(&core);
        let is_similar_rule = Some(self.rule) == most_similar_rule(written);
        if self.premises_are_about_operands_of(written) && (is_rule_for_core || is_similar_rule) {
            Ok(written.clone())
        } else if is_rule_for_core {
            Ok(core)
        } else {
            Err(misfit(self.rule, written.span()))
        }
    }

    /// Whether each premise is about an operand, and each operand has a premise or a gap.
    fn premises_are_about_operands_of(&self, expression: &Expr) -> bool {
        let typings = || self.premises.remaining(Judgement::as_typing);
        let has_operand = |premise| expression.operands().any(|operand| is_about(premise, operand));
        let has_premise = |operand| typings().any(|premise| is_about(premise, operand));
        typings().all(has_operand)
            && (self.premises.has_gap() || expression.operands().all(has_premise))
            && require_premises(self.premises, expression.operands().count()).is_ok()
    }
}

/// The rule that a student may name for a derived form that is typed as it stands: TLeq for a comparison, TAnd for a
/// connective, and TTrue for `false`.
fn most_similar_rule(derived: &Expr) -> Option<Rule> {
    match derived.form() {
        Form::Binary(operator, ..) => match (operator.operand_sort(), operator.result_sort()) {
            (Sort::Int, Sort::Bool) => Some(rule::LEQ),
            (Sort::Bool, Sort::Bool) => Some(rule::AND),
            (_, Sort::Int) => None,
        },
        Form::Literal(Value::Bool(_)) => Some(rule::TRUE),
        _ => None,
    }
}

// What the rules have in common.
impl<'p> Application<'_, 'p> {
    /// `Γ(name)`
    fn look_up(&self, name: Symbol, place: Span) -> Checked<Sort> {
        match self.conclusion.context.get(name.as_str()) {
            Some(sort) => Ok(*sort),
            None => Err(Reason::Result.at(place, format!("the context has no `{name}`"))),
        }
    }

    /// Takes the premise `Γ ⊢ expression :: sort`.
    fn require_type(&mut self, expression: &Expr, sort: Sort) -> Checked {
        let context = Some(&self.conclusion.context);
        self.take_premise(Wanted { context, subject: Subject::Expression(expression), sort: Some(sort) })?;
        Ok(())
    }

    /// Takes the premise `Γ ⊢ command ✓`.
    fn require_well_typed(&mut self, command: &Command) -> Checked {
        let context = Some(&self.conclusion.context);
        self.take_premise(Wanted { context, subject: Subject::Command(command), sort: None })?;
        Ok(())
    }

    /// Returns the premise as it is written, unless a gap stands for it.
    fn take_premise(&mut self, wanted: Wanted) -> Checked<Option<&'p Typing>> {
        let rule = self.rule;
        let mut place = wanted.subject.span();
        // The 0 in the expansion of `-e` is not written anywhere.
        if place == Span::NOWHERE {
            place = self.conclusion.subject().span();
        }
        self.premises.take(Judgement::as_typing, |found| wanted.objection_to(found, rule, place))
    }
}

impl Wanted<'_> {
    /// Why `found` is not this premise, if it is not.
    fn objection_to(&self, found: &Typing, rule: Rule, place: Span) -> Option<Miss> {
        if let Some(difference) = subject_difference(self.subject, found.subject()) {
            let about = format!("about `{}`", self.subject.brief());
            return Some(Miss::far(difference.in_premise(rule, &about, place)));
        }
        let need = self.unmet_context(&found.context).or_else(|| self.unmet_sort(found))?;
        let message = format!("{} needs the premise for this {need}", rule.name());
        Some(Miss::near(Reason::Result.at(place, message)))
    }

    /// Completes "the rule needs the premise …", if the contexts differ.
    fn unmet_context(&self, found: &Context) -> Option<String> {
        let wanted = self.context?;
        let mut names = wanted.keys().chain(found.keys());
        let name = names.find(|name| wanted.get(*name) != found.get(*name))?;
        Some(match wanted.get(name) {
            Some(sort) => format!("in a context with `{name} ↦ {}`", sort.name()),
            None => format!("in a context without `{name}`"),
        })
    }

    /// Completes "the rule needs the premise …", if the types differ.
    fn unmet_sort(&self, found: &Typing) -> Option<String> {
        let wanted = self.sort?;
        let found = found.sort()?;
        if wanted == found {
            return None;
        }
        Some(format!("to give `{}`, not `{}`", wanted.name(), found.name()))
    }
}

fn is_about(premise: &Typing, expression: &Expr) -> bool {
    subject_difference(Subject::Expression(expression), premise.subject()).is_none()
}

fn subject_difference(wanted: Subject, found: Subject) -> Option<Difference> {
    match (wanted, found) {
        (Subject::Command(wanted), Subject::Command(found)) => sameness::command_difference(wanted, found),
        (Subject::Expression(wanted), Subject::Expression(found)) => {
            sameness::expression_difference(wanted, found)
        }
        _ => Some(Difference { wanted: wanted.brief(), found: found.brief(), place: found.span() }),
    }
}
