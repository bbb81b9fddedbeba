//! The typing rules of While_T: `Γ ⊢ e :: τ` for expressions, and `Γ ⊢ c ✓` for commands.
//!
//! The checker tells a `Recorder` of each rule that it applies, which is how `:derive type` gets its tree.

use super::context::{Context, Subject, Typed, context_formula};
use super::rule_choice::{rule_for_command, rule_for_expression, sort_of_operands};
use crate::imperative::syntax::{Command, Expr, Form, Kind, Sort};
use crate::limits;
use crate::proof::{Formula, Recorder, Region};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

/// Returns the type of an expression. A command that is well typed has none.
pub(crate) fn check(subject: Subject, context: &Context, recorder: &mut Recorder) -> Result<Option<Sort>> {
    let mut checker = Checker { context: context.clone(), recorder };
    match subject {
        Subject::Command(command) => checker.command(command).map(|()| None),
        Subject::Expression(expression) => checker.expression(expression).map(Some),
    }
}

struct Checker<'a> {
    context: Context,
    recorder: &'a mut Recorder,
}

/// Why an expression needs a certain type.
#[derive(Clone, Copy)]
enum Purpose {
    Operand,
    Condition,
    ValueFor(Symbol),
}

impl Checker<'_> {
    /// (TNum), (TVar), (TTrue), (TMinus), (TTimes), (TDiv), (TMod), (TLeq), (TNot), (TAnd)
    /// All have one shape: each operand has the type that the operator takes. A derived form is expanded first.
    fn expression(&mut self, written: &Expr) -> Result<Sort> {
        self.recorder.begin(|| goal(&self.context, &written.formula(), " ::"));
        let core = written.in_core_form();
        self.recorder.by(rule_for_expression(&core));
        for operand in core.operands() {
            self.expect(operand, sort_of_operands(&core), Purpose::Operand)?;
        }
        let sort = match core.form() {
            Form::Variable(name) => self.context[name].sort,
            _ => core.sort(),
        };
        self.recorder.conclude(1, || Formula::of(sort.name()));
        Ok(sort)
    }

    fn command(&mut self, command: &Command) -> Result<()> {
        self.recorder.begin(|| goal(&self.context, &command.in_judgement(), " ✓"));
        self.recorder.computes_nothing();
        self.recorder.by(rule_for_command(command).expect("`whilet` has a rule for each of its commands"));
        match command.kind() {
            // (TSkip)
            Kind::Skip => {}
            // (TAss) The value has the type of the variable.
            Kind::Assign(target, value) => {
                self.expect(value, self.context[target].sort, Purpose::ValueFor(*target))?;
            }
            // (TSeq)
            Kind::Seq(first, second) => {
                self.subcommand(first)?;
                self.subcommand(second)?;
            }
            // (TIf)
            Kind::If(test, yes, no) => {
                self.expect(test, Sort::Bool, Purpose::Condition)?;
                self.subcommand(yes)?;
                self.subcommand(no)?;
            }
            // (TWhile)
            Kind::While { test, body, .. } => {
                self.expect(test, Sort::Bool, Purpose::Condition)?;
                self.subcommand(body)?;
            }
            Kind::Block(local, initial, body) => self.block(*local, initial, body)?,
            _ => unreachable!("`whilet` has no other commands"),
        }
        self.recorder.conclude(1, Formula::default);
        Ok(())
    }

    /// (TBlock) From `Γ ⊢ e :: τ` and `Γ[x ↦ τ] ⊢ c ✓` follows `Γ ⊢ { var x = e; c } ✓`.
    fn block(&mut self, local: Symbol, initial: &Expr, body: &Command) -> Result<()> {
        let sort = self.expression(initial)?;
        let outer = self.context.insert(local, Typed { sort, because: initial.span() });
        self.subcommand(body)?;
        if let Some(outer) = outer {
            self.context.insert(local, outer);
        } else {
            self.context.pop();
        }
        Ok(())
    }

    fn subcommand(&mut self, command: &Command) -> Result<()> {
        limits::deep(|| self.command(command))
    }

    fn expect(&mut self, expression: &Expr, wanted: Sort, purpose: Purpose) -> Result<()> {
        let actual = limits::deep(|| self.expression(expression))?;
        if actual == wanted {
            return Ok(());
        }
        let what = match purpose {
            Purpose::Operand => "this operand".to_string(),
            Purpose::Condition => "a condition".to_string(),
            Purpose::ValueFor(target) => format!("a value for `{target}`"),
        };
        let error = Diagnostic::new(ErrorKind::Type, format!("{what} must have type `{}`", wanted.name()))
            .label(expression.span(), format!("has type {}", actual.name()));
        Err(match (expression.form(), purpose) {
            (&Form::Variable(name), _) | (_, Purpose::ValueFor(name)) => self.explain_type_of(name, error),
            _ => error,
        })
    }

    /// The user never wrote the type of a variable, so an error about it says where it comes from.
    fn explain_type_of(&self, name: Symbol, error: Diagnostic) -> Diagnostic {
        let Typed { sort, because } = self.context[&name];
        if because == Span::NOWHERE {
            error.note(format!("`{name}` has type `{}` in the state; `:state` can replace it", sort.name()))
        } else {
            error.label(because, format!("this makes `{name}` {}", sort.name()))
        }
    }
}

/// `Γ ⊢ subject`, and the sign after it.
fn goal(context: &Context, subject: &Formula, sign: &'static str) -> Formula {
    let mut out = Formula::default();
    out.enclose(Region::Background("Γ"), &context_formula(context)).text(" ⊢ ").append(subject).text(sign);
    out
}
