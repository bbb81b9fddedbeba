//! The typing rules of While_T: `Γ ⊢ e :: τ` and `Γ ⊢ c ✓`.

use super::judgement::Judgement;
use super::reader::Examiner;
use super::sameness::{self, Role};
use crate::imperative::rules::typing as rule;
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind, Sort, Value};
use crate::marking::{Checked, Difference, Miss, Passage, Premises, Reason, misfit, require};
use crate::proof::Rule;
use crate::source::{Result, Span, Symbol};
use std::collections::BTreeMap;

pub(super) type Context = BTreeMap<&'static str, Sort>;

pub(super) struct Typing {
    pub context: Context,
    subject: Subject,
    /// With its place. A command has none.
    sort: Option<(Sort, Span)>,
}

#[derive(Clone)]
enum Subject {
    Command(Command),
    Expression(Expr),
}

impl Subject {
    fn text(&self) -> String {
        match self {
            Subject::Command(command) => command.formula(None).brief(),
            Subject::Expression(expression) => expression.formula().brief(),
        }
    }

    fn place(&self) -> Span {
        match self {
            Subject::Command(command) => command.span(),
            Subject::Expression(expression) => expression.span(),
        }
    }

    fn difference(&self, found: &Subject) -> Option<Difference> {
        match (self, found) {
            (Subject::Command(wanted), Subject::Command(found)) => sameness::of_commands(wanted, found),
            (Subject::Expression(wanted), Subject::Expression(found)) => {
                sameness::of_expressions(wanted, found, Role::InProgram)
            }
            _ => Some(Difference { wanted: self.text(), found: found.text(), place: found.place() }),
        }
    }
}

pub(super) fn sort(text: &Passage) -> Result<Sort> {
    [Sort::Int, Sort::Bool]
        .into_iter()
        .find(|sort| sort.name() == text.text())
        .ok_or_else(|| text.unlike("`int` or `bool`"))
}

fn as_typing(judgement: &Judgement) -> Option<&Typing> {
    if let Judgement::Typing(typing) = judgement { Some(typing) } else { None }
}

impl Examiner<'_> {
    pub(super) fn context(&self, text: &Passage) -> Result<Context> {
        let mut context = Context::new();
        for item in text.items().into_iter().filter(|item| !["∅", "{}"].contains(&item.text())) {
            let entries = match item.text().ends_with(']') || item.is_word() {
                true => item.mapping("a context such as `[x ↦ int]`")?,
                false => item.entries()?,
            };
            for [name, ty] in entries {
                context.insert(self.variable(&name)?.as_str(), sort(&ty)?);
            }
        }
        Ok(context)
    }

    pub(super) fn read_typing(&self, [context, claim]: [Passage; 2]) -> Result<Typing> {
        let context = self.context(&context)?;
        if let Some(command) = claim.before(&["✓", "✔", "√", " ok"]) {
            return Ok(Typing { context, subject: Subject::Command(self.command(&command)?), sort: None });
        }
        let (subject, ty) =
            claim.splits(&["::", ":"]).last().ok_or_else(|| claim.unlike("`e :: τ` or `c ✓`"))?;
        let subject =
            Subject::Expression(self.parse(&subject, |parser| parser.operand_of_command(Sort::Int))?);
        Ok(Typing { context, subject, sort: Some((sort(&ty)?, ty.span())) })
    }
}

/// The rule for an expression of the core.
fn rule_for(core: &Expr) -> Rule {
    match core.form() {
        Form::Variable(_) => rule::VAR,
        Form::Literal(Value::Int(_)) => rule::NUM,
        Form::Literal(Value::Bool(_)) => rule::TRUE,
        Form::Binary(Binary::Subtract, ..) => rule::MINUS,
        Form::Binary(Binary::Multiply, ..) => rule::TIMES,
        Form::Binary(Binary::Divide, ..) => rule::DIV,
        Form::Binary(Binary::Modulo, ..) => rule::MOD,
        Form::Binary(Binary::LessEqual, ..) => rule::LEQ,
        Form::Binary(..) => rule::AND,
        _ => rule::NOT,
    }
}

/// The rule of the core that a derived operator is most like.
fn akin(derived: &Expr) -> Option<Rule> {
    match derived.form() {
        Form::Binary(operator, ..) if operator.operand_sort() != operator.result_sort() => Some(rule::LEQ),
        Form::Binary(operator, ..) if operator.result_sort() == Sort::Bool => Some(rule::AND),
        Form::Literal(Value::Bool(_)) => Some(rule::TRUE),
        _ => None,
    }
}

impl Typing {
    pub fn has_goal_of(&self, other: &Typing) -> bool {
        self.context == other.context && self.subject.difference(&other.subject).is_none()
    }

    fn look_up(&self, name: Symbol, place: Span) -> Checked<Sort> {
        self.context
            .get(name.as_str())
            .copied()
            .ok_or_else(|| Reason::Result.at(place, format!("the context has no `{name}`")))
    }

    pub fn check(&self, by: Rule, premises: &mut Premises<Judgement>) -> Checked {
        match &self.subject {
            Subject::Command(command) => self.command(by, command, premises),
            Subject::Expression(expression) => self.expression(by, expression, premises),
        }
    }

    /// Takes the premise about `subject`, and returns its type.
    fn premise(
        &self,
        by: Rule,
        (context, subject, sort): (Option<&Context>, Subject, Option<Sort>),
        premises: &mut Premises<Judgement>,
    ) -> Checked<Option<Sort>> {
        let place =
            Some(subject.place()).filter(|place| *place != Span::NOWHERE).unwrap_or(self.subject.place());
        let objection = |premise: &Typing| {
            if let Some(difference) = subject.difference(&premise.subject) {
                return Some(Miss::far(difference.in_premise(
                    by,
                    &format!("about `{}`", subject.text()),
                    place,
                )));
            }
            let mut names =
                context.into_iter().flat_map(|context| context.keys().chain(premise.context.keys()));
            let wanted = |name: &str| context.and_then(|context| context.get(name));
            let problem =
                match (names.find(|name| wanted(name) != premise.context.get(*name)), sort, premise.sort) {
                    (Some(name), ..) => match wanted(name) {
                        Some(sort) => format!("in a context with `{name} ↦ {}`", sort.name()),
                        None => format!("in a context without `{name}`"),
                    },
                    (None, Some(wanted), Some((found, _))) if wanted != found => {
                        format!("to give `{}`, not `{}`", wanted.name(), found.name())
                    }
                    _ => return None,
                };
            Some(Miss::near(
                Reason::Result.at(place, format!("{} needs the premise for this {problem}", by.name())),
            ))
        };
        Ok(premises.take(as_typing, objection)?.and_then(|premise| Some(premise.sort?.0)))
    }

    fn expression(&self, by: Rule, written: &Expr, premises: &mut Premises<Judgement>) -> Checked {
        let core = written.expansion().unwrap_or_else(|| written.clone());
        let is_about = |operand: &Expr, premise: &Typing| {
            Subject::Expression(operand.clone()).difference(&premise.subject).is_none()
        };
        let has_premise = |operand| premises.left(as_typing).any(|premise| is_about(operand, premise));
        let is_direct =
            premises.left(as_typing).all(|premise| written.operands().any(|one| is_about(one, premise)))
                && (premises.has_gap() || written.operands().all(has_premise))
                && premises.count(written.operands().count(), Some).is_ok()
                && (by == rule_for(&core) || Some(by) == akin(written));
        if !is_direct && by != rule_for(&core) {
            return Err(misfit(by, written.span()));
        }
        let typed = if is_direct { written } else { &core };
        premises.count(typed.operands().count(), Some)?;
        let operand_sort = if let Form::Binary(operator, ..) = typed.form() {
            operator.operand_sort()
        } else {
            typed.sort()
        };
        for operand in typed.operands() {
            self.premise(
                by,
                (Some(&self.context), Subject::Expression(operand.clone()), Some(operand_sort)),
                premises,
            )?;
        }
        let wanted = if let Form::Variable(name) = typed.form() {
            self.look_up(*name, typed.span())?
        } else {
            typed.sort()
        };
        let (found, place) = self.sort.expect("an expression has a type");
        require(wanted == found, place, || {
            format!("{} gives `{}` here, not `{}`", by.name(), wanted.name(), found.name())
        })
    }

    fn command(&self, by: Rule, command: &Command, premises: &mut Premises<Judgement>) -> Checked {
        let sort = match command.kind() {
            Kind::Skip if by == rule::SKIP => None,
            Kind::Seq(..) if by == rule::SEQ => None,
            Kind::Block(..) if by == rule::BLOCK => None,
            Kind::Assign(name, _) if by == rule::ASS => Some(self.look_up(*name, command.span())?),
            Kind::If(..) if by == rule::IF => Some(Sort::Bool),
            Kind::While { .. } if by == rule::WHILE => Some(Sort::Bool),
            _ => return Err(misfit(by, command.span())),
        };
        premises.count(command.expression().iter().count() + command.parts().count(), Some)?;
        let mut context = Some(self.context.clone());
        if let Some(expression) = command.expression() {
            let found = self.premise(
                by,
                (context.as_ref(), Subject::Expression(expression.clone()), sort),
                premises,
            )?;
            if let Kind::Block(name, ..) = command.kind() {
                context = context
                    .zip(found)
                    .map(|(outer, sort)| outer.into_iter().chain([(name.as_str(), sort)]).collect());
            }
        }
        for part in command.parts() {
            self.premise(by, (context.as_ref(), Subject::Command(part.clone()), None), premises)?;
        }
        Ok(())
    }
}
