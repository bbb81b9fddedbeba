//! Expressions and their values. All languages share one form; `while` and `whilep` restrict it by sorts.

use crate::limits::{self, integer::Integer};
use crate::source::{Span, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash, Hasher};
use std::{fmt, rc::Rc};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Value {
    Int(Integer),
    Bool(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Int,
    Bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Negate,
    Not,
    Factorial,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    LessEqual,
    Less,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Implies,
}

/// Equality and hashing ignore places.
#[derive(Clone)]
pub(crate) struct Expr(Rc<Node>);

struct Node {
    form: Form,
    span: Span,
    hash: u64,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Literal(Value),
    Variable(Symbol),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
}

impl Value {
    pub const ZERO: Value = Value::Int(Integer::ZERO);

    pub fn sort(&self) -> Sort {
        if matches!(self, Value::Int(_)) { Sort::Int } else { Sort::Bool }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(number) => f.write_str(&crate::limits::integer::to_decimal(number)),
            Value::Bool(truth) => truth.fmt(f),
        }
    }
}

impl Sort {
    pub fn name(self) -> &'static str {
        if self == Sort::Int { "int" } else { "bool" }
    }
}

impl Unary {
    pub fn sign(self) -> &'static str {
        match self {
            Unary::Negate => "-",
            Unary::Not => "not",
            Unary::Factorial => "!",
        }
    }

    /// Of its operand and of its result.
    pub fn sort(self) -> Sort {
        if self == Unary::Not { Sort::Bool } else { Sort::Int }
    }

    pub(super) fn level(self) -> Level {
        match self {
            Unary::Negate => Level::Negation,
            Unary::Not => Level::Not,
            Unary::Factorial => Level::Atom,
        }
    }
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Implication,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Negation,
    Atom,
}

impl Binary {
    pub fn sign(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::LessEqual => "<=",
            Binary::Less => "<",
            Binary::Greater => ">",
            Binary::GreaterEqual => ">=",
            Binary::Equal => "==",
            Binary::NotEqual => "!=",
            Binary::And => "&&",
            Binary::Or => "||",
            Binary::Implies => "->",
        }
    }

    pub(super) fn level(self) -> Level {
        match self {
            Binary::Add | Binary::Subtract => Level::Sum,
            Binary::Multiply => Level::Product,
            Binary::And => Level::And,
            Binary::Or => Level::Or,
            Binary::Implies => Level::Implication,
            _ => Level::Comparison,
        }
    }

    /// The levels of the left and the right operand. Only `->` groups to the right.
    pub(super) fn operand_levels(self) -> [Level; 2] {
        match self.level() {
            Level::Implication => [Level::Or, Level::Implication],
            Level::Or => [Level::Or, Level::And],
            Level::And => [Level::And, Level::Not],
            Level::Comparison => [Level::Comparison, Level::Sum],
            Level::Sum => [Level::Sum, Level::Product],
            _ => [Level::Product, Level::Negation],
        }
    }

    pub fn operand_sort(self) -> Sort {
        if self.level() < Level::Comparison { Sort::Bool } else { Sort::Int }
    }

    pub fn result_sort(self) -> Sort {
        if self.level() <= Level::Comparison { Sort::Bool } else { Sort::Int }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::replace(&mut self.form, Form::Literal(Value::ZERO)));
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && limits::deep(|| self.0.form == other.0.form))
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Expr {
    pub fn new(form: Form, span: Span) -> Expr {
        Expr(Rc::new(Node { hash: FxBuildHasher.hash_one(&form), form, span }))
    }

    pub fn literal(value: Value) -> Expr {
        Expr::new(Form::Literal(value), Span::NOWHERE)
    }

    pub fn variable(name: Symbol) -> Expr {
        Expr::new(Form::Variable(name), Span::NOWHERE)
    }

    pub fn not(&self) -> Expr {
        Expr::new(Form::Unary(Unary::Not, self.clone()), self.span())
    }

    pub fn combine(&self, operator: Binary, right: &Expr) -> Expr {
        Expr::new(Form::Binary(operator, self.clone(), right.clone()), self.span())
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Tells this node from equal ones, for walks over expressions that share their parts.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        match self.form() {
            Form::Unary(_, operand) => [Some(operand), None],
            Form::Binary(_, left, right) => [Some(left), Some(right)],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    }

    /// Its distinct nodes, each after its operands.
    pub fn nodes(&self) -> Vec<&Expr> {
        let (mut nodes, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        let mut pending = vec![(self, false)];
        while let Some((node, is_expanded)) = pending.pop() {
            limits::checkpoint();
            if is_expanded {
                nodes.push(node);
            } else if seen.insert(node.identity()) {
                pending.push((node, true));
                pending.extend(node.operands().map(|operand| (operand, false)));
            }
        }
        nodes
    }

    pub fn variables(&self) -> impl Iterator<Item = (Symbol, Span)> {
        self.nodes().into_iter().filter_map(|node| {
            if let Form::Variable(name) = node.form() { Some((*name, node.span())) } else { None }
        })
    }

    /// Its sort, if every variable is an integer.
    pub fn sort(&self) -> Sort {
        match self.form() {
            Form::Literal(value) => value.sort(),
            Form::Variable(_) => Sort::Int,
            Form::Unary(operator, _) => operator.sort(),
            Form::Binary(operator, ..) => operator.result_sort(),
        }
    }
}
