//! Commands.

use super::Expr;
use crate::limits;
use crate::source::{Span, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

/// Equality and hashing ignore places, and are quick, since explorations compare many commands.
#[derive(Clone)]
pub(crate) struct Command(Rc<Node>);

struct Node {
    kind: Kind,
    span: Span,
    hash: u64,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Skip,
    Assign(Symbol, Expr),
    Seq(Command, Command),
    If(Expr, Command, Command),
    While {
        test: Expr,
        invariant: Option<Expr>,
        variant: Option<Expr>,
        body: Command,
    },
    Block(Symbol, Expr, Command),
    Or(Command, Command),
    Par(Command, Command),
    Raise(Symbol),
    Try(Command, Symbol, Command),
    Call(Symbol),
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

impl Drop for Node {
    fn drop(&mut self) {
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
        Command(Rc::new(Node { hash: FxBuildHasher.hash_one(&kind), kind, span }))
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

    pub fn is_final(&self) -> bool {
        matches!(self.kind(), Kind::Skip | Kind::Raise(_))
    }

    /// Its direct subcommands, in source order.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Command> {
        match self.kind() {
            Kind::Seq(first, second)
            | Kind::If(_, first, second)
            | Kind::Or(first, second)
            | Kind::Par(first, second)
            | Kind::Try(first, _, second) => [Some(first), Some(second)],
            Kind::While { body, .. } | Kind::Block(_, _, body) => [Some(body), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// Itself and all its subcommands, in source order.
    pub fn all_parts(&self) -> impl Iterator<Item = &Command> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            limits::checkpoint();
            pending.pop().inspect(|command| pending.extend(command.parts().rev()))
        })
    }

    /// The program in a command of core While that has inner assertions.
    pub fn without_assertions(&self) -> Command {
        let bare = |part: &Command| limits::deep(|| part.without_assertions());
        self.with(match self.kind() {
            Kind::Seq(one, other) | Kind::Seq(other, one) if matches!(one.kind(), Kind::Assert(_)) => {
                return bare(other);
            }
            Kind::Seq(first, second) if second.is_only_assertions() => return bare(first),
            Kind::Seq(first, second) => Kind::Seq(bare(first), bare(second)),
            Kind::If(test, yes, no) => Kind::If(test.clone(), bare(yes), bare(no)),
            Kind::While { test, invariant, variant, body } => {
                let (test, invariant, variant) = (test.clone(), invariant.clone(), variant.clone());
                Kind::While { test, invariant, variant, body: bare(body) }
            }
            Kind::Assert(_) => Kind::Skip,
            _ => return self.clone(),
        })
    }

    pub fn is_only_assertions(&self) -> bool {
        self.all_parts().all(|part| matches!(part.kind(), Kind::Seq(..) | Kind::Assert(_)))
    }

    /// The expression that it evaluates itself.
    pub fn expression(&self) -> Option<&Expr> {
        match self.kind() {
            Kind::Assign(_, expression)
            | Kind::If(expression, ..)
            | Kind::While { test: expression, .. }
            | Kind::Block(_, expression, _)
            | Kind::CallWith { argument: expression, .. } => Some(expression),
            _ => None,
        }
    }
}
