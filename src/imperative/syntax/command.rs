//! Commands, and the two things that are built around one: procedures and Hoare triples.
//!
//! All languages of the family share this one tree. `program` checks that a command keeps to its own language.

use super::expression::Expr;
use crate::limits;
use crate::source::{Span, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

/// It is cheap to clone. Equality and hashing ignore where it stands in the source, and are quick, since the search
/// for all outcomes compares many commands.
#[derive(Clone)]
pub(crate) struct Command(Rc<CommandData>);

struct CommandData {
    kind: Kind,
    span: Span,
    /// The hash of `kind`, which is computed once.
    hash: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Skip,
    /// `x := a`
    Assign(Symbol, Expr),
    /// `c1; c2`
    Seq(Command, Command),
    /// `if (b) then c1 else c2`
    If(Expr, Command, Command),
    /// `while (test) {invariant} [variant] do body`
    While {
        test: Expr,
        invariant: Option<Expr>,
        variant: Option<Expr>,
        body: Command,
    },
    /// `{ var x = a; c }`
    Block(Symbol, Expr, Command),
    /// `c1 or c2`
    Or(Command, Command),
    /// `c1 || c2`
    Par(Command, Command),
    /// `raise X`
    Raise(Symbol),
    /// `try c1 catch X c2`
    Try(Command, Symbol, Command),
    /// `call p`
    Call(Symbol),
    /// `target <- call procedure(argument)`
    CallWith {
        target: Symbol,
        procedure: Symbol,
        argument: Expr,
    },
    /// An inner assertion. Only a triple has these, and no semantics meets them.
    Assert(Expr),
}

pub(crate) struct Procedure {
    pub name: Symbol,
    pub span: Span,
    pub parameter: Option<Symbol>,
    pub body: Command,
    pub documentation: Option<String>,
}

/// `{P} c {Q}`, or `[P] c [Q]`
pub(crate) struct Triple {
    pub pre: Expr,
    pub command: Command,
    pub post: Expr,
    /// It also claims that the command ends.
    pub is_total: bool,
}

impl Procedure {
    /// The variable in which a procedure with a parameter leaves its result.
    pub fn result() -> Symbol {
        Symbol::new("result")
    }
}

impl Drop for CommandData {
    fn drop(&mut self) {
        // Dropping a deep tree by recursion would overflow the stack.
        limits::drop_flat(std::mem::replace(&mut self.kind, Kind::Skip));
    }
}

impl PartialEq for Command {
    fn eq(&self, other: &Command) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && limits::deep(|| self.0.kind == other.0.kind))
    }
}

impl Eq for Command {}

impl Hash for Command {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Command {
    pub fn new(kind: Kind, span: Span) -> Command {
        Command(Rc::new(CommandData { hash: FxBuildHasher.hash_one(&kind), kind, span }))
    }

    /// A command of another kind at the same place.
    pub fn with(&self, kind: Kind) -> Command {
        Command::new(kind, self.span())
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Whether it has no small step left to take.
    pub fn is_final(&self) -> bool {
        matches!(self.kind(), Kind::Skip | Kind::Raise(_))
    }

    /// Its direct subcommands, in source order.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Command> {
        let parts = match self.kind() {
            Kind::Seq(first, second)
            | Kind::If(_, first, second)
            | Kind::Or(first, second)
            | Kind::Par(first, second)
            | Kind::Try(first, _, second) => [Some(first), Some(second)],
            Kind::While { body, .. } | Kind::Block(_, _, body) => [Some(body), None],
            Kind::Skip
            | Kind::Assign(..)
            | Kind::Raise(_)
            | Kind::Call(_)
            | Kind::CallWith { .. }
            | Kind::Assert(_) => [None, None],
        };
        parts.into_iter().flatten()
    }

    /// Itself and all its subcommands, in source order.
    pub fn all_parts(&self) -> impl Iterator<Item = &Command> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            limits::checkpoint();
            let command = pending.pop()?;
            pending.extend(command.parts().rev());
            Some(command)
        })
    }

    /// The expression that it evaluates itself, and not in one of its parts.
    pub fn expression(&self) -> Option<&Expr> {
        match self.kind() {
            Kind::Assign(_, expression)
            | Kind::If(expression, ..)
            | Kind::While { test: expression, .. }
            | Kind::Block(_, expression, _)
            | Kind::CallWith { argument: expression, .. } => Some(expression),
            Kind::Skip
            | Kind::Seq(..)
            | Kind::Or(..)
            | Kind::Par(..)
            | Kind::Raise(_)
            | Kind::Try(..)
            | Kind::Call(_)
            | Kind::Assert(_) => None,
        }
    }

    /// Its [`Command::expression`], and then its invariant and variant, or the assertion that it is.
    pub fn expression_and_annotations(&self) -> impl Iterator<Item = &Expr> {
        let annotations = match self.kind() {
            Kind::While { invariant, variant, .. } => [invariant.as_ref(), variant.as_ref()],
            Kind::Assert(assertion) => [Some(assertion), None],
            _ => [None, None],
        };
        self.expression().into_iter().chain(annotations.into_iter().flatten())
    }

    /// The variable that it assigns itself, and not in one of its parts.
    pub fn assigned_variable(&self) -> Option<Symbol> {
        match *self.kind() {
            Kind::Assign(target, _) | Kind::CallWith { target, .. } => Some(target),
            _ => None,
        }
    }

    /// The procedure that it calls, if it is a call.
    pub fn called_procedure(&self) -> Option<Symbol> {
        match *self.kind() {
            Kind::Call(procedure) | Kind::CallWith { procedure, .. } => Some(procedure),
            _ => None,
        }
    }

    pub fn has_loop(&self) -> bool {
        self.all_parts().any(|part| matches!(part.kind(), Kind::While { .. }))
    }

    pub fn is_assertion(&self) -> bool {
        matches!(self.kind(), Kind::Assert(_))
    }

    /// Whether it is `{P}`, or `{P}; {Q}`, and so on.
    pub fn is_only_assertions(&self) -> bool {
        self.all_parts().all(|part| matches!(part.kind(), Kind::Seq(..) | Kind::Assert(_)))
    }

    /// Takes the inner assertions out of a command of core While: `x := 1; {x > 0}; y := x` gives `x := 1; y := x`.
    pub fn without_assertions(&self) -> Command {
        let strip = |part: &Command| limits::deep(|| part.without_assertions());
        match self.kind() {
            Kind::Seq(first, second) if first.is_assertion() => strip(second),
            Kind::Seq(first, second) if second.is_only_assertions() => strip(first),
            Kind::Seq(first, second) => self.with(Kind::Seq(strip(first), strip(second))),
            Kind::If(test, yes, no) => self.with(Kind::If(test.clone(), strip(yes), strip(no))),
            Kind::While { test, invariant, variant, body } => self.with(Kind::While {
                test: test.clone(),
                invariant: invariant.clone(),
                variant: variant.clone(),
                body: strip(body),
            }),
            Kind::Assert(_) => self.with(Kind::Skip),
            _ => self.clone(),
        }
    }
}
