//! The type system of While_T, and the inference of a context for it.

use super::rules::typing as rule;
use super::state::State;
use super::syntax::{Binary, Command, Expr, Form, Kind, Sort, Unary, Value};
use crate::limits;
use crate::proof::{Formula, Recorder, Region};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// `Γ`, sorted by name.
pub(super) type Context = IndexMap<Symbol, Typed>;

#[derive(Clone, Copy)]
pub(super) struct Typed {
    pub sort: Sort,
    /// The use that decided it. Nowhere if the state did, or nothing.
    because: Span,
}

/// A command or an expression.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Command(&'a Command),
    Expression(&'a Expr),
}

/// Gives each global the type of its value in `state`, else the one that its first telling use asks for, else
/// `int`. Conflicts are left for [`check`] to report.
pub(super) fn infer(subject: Subject, globals: impl Iterator<Item = Symbol>, state: &State) -> Context {
    let mut names: Vec<Symbol> = globals.collect();
    names.sort_by_key(|name| name.as_str());
    names.dedup();
    let known =
        |name: &Symbol| state.global(*name).map(|value| Typed { sort: value.sort(), because: Span::NOWHERE });
    let classes = names.iter().map(|name| known(name).map_or(Class::Open, Class::Decided)).collect();
    let mut inference = Inference { classes, scope: names.iter().copied().zip(0..).collect() };
    match subject {
        Subject::Command(command) => inference.command(command),
        Subject::Expression(expression) => _ = inference.expression(expression),
    }
    let typed = |index| {
        let root = inference.root(index);
        if let Class::Decided(typed) = inference.classes[root] {
            typed
        } else {
            Typed { sort: Sort::Int, because: Span::NOWHERE }
        }
    };
    names.into_iter().zip((0..).map(typed)).collect()
}

/// Union-find over the things that must have one type.
#[derive(Clone, Copy)]
enum Class {
    Open,
    Decided(Typed),
    SameAs(usize),
}

struct Inference {
    classes: Vec<Class>,
    scope: FxHashMap<Symbol, usize>,
}

impl Inference {
    fn root(&mut self, class: usize) -> usize {
        let Class::SameAs(next) = self.classes[class] else { return class };
        let root = limits::deep(|| self.root(next));
        self.classes[class] = Class::SameAs(root);
        root
    }

    fn decided(&mut self, sort: Sort, because: Span) -> usize {
        self.classes.push(Class::Decided(Typed { sort, because }));
        self.classes.len() - 1
    }

    fn unite(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        match (self.classes[one], self.classes[other]) {
            _ if one == other => {}
            (Class::Open, _) => self.classes[one] = Class::SameAs(other),
            (_, Class::Open) => self.classes[other] = Class::SameAs(one),
            _ => {}
        }
    }

    fn expect(&mut self, expression: &Expr, sort: Sort) {
        let (actual, wanted) =
            (limits::deep(|| self.expression(expression)), self.decided(sort, expression.span()));
        self.unite(actual, wanted);
    }

    fn expression(&mut self, expression: &Expr) -> usize {
        match expression.form() {
            Form::Variable(name) => return self.scope[name],
            Form::Unary(operator, operand) => self.expect(operand, operator.sort()),
            Form::Binary(operator, left, right) => {
                [left, right].into_iter().for_each(|operand| self.expect(operand, operator.operand_sort()))
            }
            _ => {}
        }
        self.decided(expression.sort(), expression.span())
    }

    fn command(&mut self, command: &Command) {
        let mut hidden = None;
        match command.kind() {
            Kind::Assign(target, value) => {
                let value = self.expression(value);
                self.unite(self.scope[target], value);
            }
            Kind::If(test, ..) | Kind::While { test, .. } => self.expect(test, Sort::Bool),
            Kind::Block(name, initial, _) => {
                let class = self.expression(initial);
                hidden = self.scope.insert(*name, class).map(|outer| (*name, outer));
            }
            _ => {}
        }
        command.parts().for_each(|part| limits::deep(|| self.command(part)));
        self.scope.extend(hidden);
    }
}

/// `Γ ⊢ c ✓`, or `Γ ⊢ e :: τ` with its type.
pub(super) fn check(subject: Subject, context: &Context, recorder: &mut Recorder) -> Result<Option<Sort>> {
    let mut checker = Checker { context: context.clone(), recorder };
    match subject {
        Subject::Command(command) => checker.command(command).map(|()| None),
        Subject::Expression(expression) => checker.expression(expression).map(Some),
    }
}

pub(super) fn context_formula(context: &Context) -> Formula {
    Formula::mapping(context, limits::PRINTED_CHARACTERS, |(name, typed), out| {
        _ = out.name(*name).text(" ↦ ").text(typed.sort.name())
    })
}

/// One step of the usual expansion into the core operators, for an expression outside the core.
pub(super) fn expansion(expression: &Expr) -> Option<Expr> {
    let zero = || Expr::literal(Value::ZERO);
    Some(match expression.form() {
        Form::Literal(Value::Bool(false)) => Expr::literal(Value::Bool(true)).not(),
        Form::Unary(Unary::Negate, operand) => zero().combine(Binary::Subtract, operand),
        Form::Binary(operator, left, right) => match operator {
            Binary::Add => left.combine(Binary::Subtract, &zero().combine(Binary::Subtract, right)),
            Binary::Less => right.combine(Binary::LessEqual, left).not(),
            Binary::Greater => left.combine(Binary::LessEqual, right).not(),
            Binary::GreaterEqual => right.combine(Binary::LessEqual, left),
            Binary::Equal => left
                .combine(Binary::LessEqual, right)
                .combine(Binary::And, &right.combine(Binary::LessEqual, left)),
            Binary::NotEqual => left.combine(Binary::Equal, right).not(),
            Binary::Or => left.not().combine(Binary::And, &right.not()).not(),
            Binary::Implies => left.combine(Binary::And, &right.not()).not(),
            _ => return None,
        },
        _ => return None,
    })
}

struct Checker<'a> {
    context: Context,
    recorder: &'a mut Recorder,
}

impl Checker<'_> {
    fn begin(&mut self, subject: impl FnOnce() -> Formula, sign: &'static str) {
        let context = &self.context;
        self.recorder.begin(|| {
            Formula::default()
                .enclose(Region::Background("Γ"), &context_formula(context))
                .text(" ⊢ ")
                .append(&subject())
                .text(sign)
                .clone()
        });
    }

    fn expression(&mut self, written: &Expr) -> Result<Sort> {
        self.begin(|| written.formula(), " ::");
        let core = expansion(written).unwrap_or_else(|| written.clone());
        let (rule, operand_sort) = match core.form() {
            Form::Variable(_) => (rule::VAR, Sort::Int),
            Form::Literal(Value::Int(_)) => (rule::NUM, Sort::Int),
            Form::Literal(Value::Bool(_)) => (rule::TRUE, Sort::Bool),
            Form::Binary(Binary::Subtract, ..) => (rule::MINUS, Sort::Int),
            Form::Binary(Binary::Multiply, ..) => (rule::TIMES, Sort::Int),
            Form::Binary(Binary::Divide, ..) => (rule::DIV, Sort::Int),
            Form::Binary(Binary::Modulo, ..) => (rule::MOD, Sort::Int),
            Form::Binary(Binary::LessEqual, ..) => (rule::LEQ, Sort::Int),
            Form::Binary(..) => (rule::AND, Sort::Bool),
            Form::Unary(..) => (rule::NOT, Sort::Bool),
            _ => unreachable!("only assertions have these"),
        };
        self.recorder.by(rule);
        core.operands().try_for_each(|operand| self.expect(operand, operand_sort, "this operand", None))?;
        let sort = if let Form::Variable(name) = core.form() { self.context[name].sort } else { core.sort() };
        self.recorder.conclude(1, || Formula::of(sort.name()));
        Ok(sort)
    }

    /// `target` is the variable whose type is asked for, if it is one's.
    fn expect(&mut self, expression: &Expr, wanted: Sort, role: &str, target: Option<Symbol>) -> Result<()> {
        let actual = limits::deep(|| self.expression(expression))?;
        if actual == wanted {
            return Ok(());
        }
        let error = Diagnostic::new(ErrorKind::Type, format!("{role} must have type `{}`", wanted.name()))
            .label(expression.span(), format!("has type {}", actual.name()));
        let variable = if let Form::Variable(name) = expression.form() { Some(*name) } else { target };
        Err(match variable.map(|name| (name, self.context[&name])) {
            Some((name, Typed { sort, because: Span::NOWHERE })) => error
                .note(format!("`{name}` has type `{}` in the state; `:state` can replace it", sort.name())),
            Some((name, Typed { sort, because })) => {
                error.label(because, format!("this makes `{name}` {}", sort.name()))
            }
            None => error,
        })
    }

    fn command(&mut self, command: &Command) -> Result<()> {
        self.begin(|| command.in_judgement(), " ✓");
        self.recorder.computes_nothing();
        let mut hidden = None;
        match command.kind() {
            Kind::Skip => self.recorder.by(rule::SKIP),
            Kind::Seq(..) => self.recorder.by(rule::SEQ),
            Kind::Assign(target, value) => {
                self.recorder.by(rule::ASS);
                self.expect(
                    value,
                    self.context[target].sort,
                    &format!("a value for `{target}`"),
                    Some(*target),
                )?;
            }
            Kind::If(test, ..) | Kind::While { test, .. } => {
                self.recorder.by(if matches!(command.kind(), Kind::If(..)) { rule::IF } else { rule::WHILE });
                self.expect(test, Sort::Bool, "a condition", None)?;
            }
            Kind::Block(name, initial, _) => {
                self.recorder.by(rule::BLOCK);
                let typed = Typed { sort: self.expression(initial)?, because: initial.span() };
                hidden = Some((*name, self.context.insert(*name, typed)));
            }
            _ => unreachable!("`whilet` has no other commands"),
        }
        command.parts().try_for_each(|part| limits::deep(|| self.command(part)))?;
        match hidden {
            Some((name, Some(outer))) => _ = self.context.insert(name, outer),
            Some((_, None)) => _ = self.context.pop(),
            None => {}
        }
        self.recorder.conclude(1, Formula::default);
        Ok(())
    }
}
