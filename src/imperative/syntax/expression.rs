//! Expressions and their values. All languages share one form; `while` and `whilep` restrict it by sorts.

use super::{Binary, Callee, Quantifier, Unary};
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Int,
    Bool,
}

/// Equality and hashing ignore places.
#[derive(Clone)]
pub(crate) struct Expr(Rc<Node>);

struct Node {
    form: Form,
    span: Span,
    hash: u64,
    size: usize,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Literal(Value),
    Variable(Symbol),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    // Only assertions have these.
    Conditional(Expr, Expr, Expr),
    Call(Callee, Box<[Expr]>),
    Quantified(Quantifier, Symbol, Expr),
}

impl Form {
    fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (named, listed): (_, &[Expr]) = match self {
            Form::Literal(_) | Form::Variable(_) => ([None; 3], &[]),
            Form::Unary(_, only) | Form::Quantified(_, _, only) => ([Some(only), None, None], &[]),
            Form::Binary(_, left, right) => ([Some(left), Some(right), None], &[]),
            Form::Conditional(test, yes, no) => ([test, yes, no].map(Some), &[]),
            Form::Call(_, arguments) => ([None; 3], arguments),
        };
        named.into_iter().flatten().chain(listed)
    }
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
        let size = form.operands().fold(1, |size: usize, operand| size.saturating_add(operand.size()));
        Expr(Rc::new(Node { hash: FxBuildHasher.hash_one(&form), form, span, size }))
    }

    pub fn literal(value: Value) -> Expr {
        Expr::new(Form::Literal(value), Span::NOWHERE)
    }

    pub fn number(number: impl Into<Integer>) -> Expr {
        Expr::literal(Value::Int(number.into()))
    }

    pub fn truth(truth: bool) -> Expr {
        Expr::literal(Value::Bool(truth))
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

    pub fn and(&self, other: &Expr) -> Expr {
        self.combine(Binary::And, other)
    }

    pub fn implies(&self, claim: &Expr) -> Expr {
        self.combine(Binary::Implies, claim)
    }

    /// The same form, with `replace` applied to each operand.
    pub fn map(&self, mut replace: impl FnMut(&Expr) -> Expr) -> Expr {
        let form = match self.form() {
            Form::Literal(_) | Form::Variable(_) => return self.clone(),
            Form::Unary(operator, operand) => Form::Unary(*operator, replace(operand)),
            Form::Binary(operator, left, right) => Form::Binary(*operator, replace(left), replace(right)),
            Form::Conditional(test, yes, no) => Form::Conditional(replace(test), replace(yes), replace(no)),
            Form::Call(callee, arguments) => {
                Form::Call(callee.clone(), arguments.iter().map(replace).collect())
            }
            Form::Quantified(quantifier, name, body) => Form::Quantified(*quantifier, *name, replace(body)),
        };
        let is_same = form.operands().map(Expr::identity).eq(self.operands().map(Expr::identity));
        if is_same { self.clone() } else { Expr::new(form, self.span()) }
    }

    pub fn with_operands(&self, operands: Vec<Expr>) -> Expr {
        let mut operands = operands.into_iter();
        self.map(|_| operands.next().expect("there is one for each operand"))
    }

    /// Its nodes, a shared one as often as it is used.
    pub fn size(&self) -> usize {
        self.0.size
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

    /// Whether a walk may come to this node more than once.
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        self.form().operands()
    }

    /// Its distinct nodes, each after its operands.
    pub fn nodes(&self) -> Vec<&Expr> {
        self.nodes_within(|_| true)
    }

    fn nodes_within(&self, enters: impl Fn(&Expr) -> bool) -> Vec<&Expr> {
        let (mut nodes, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        let mut pending = vec![(self, false)];
        while let Some((node, is_expanded)) = pending.pop() {
            limits::checkpoint();
            if is_expanded {
                nodes.push(node);
            } else if seen.insert(node.identity()) {
                pending.push((node, true));
                pending.extend(node.operands().filter(|_| enters(node)).map(|operand| (operand, false)));
            }
        }
        nodes
    }

    /// The free ones, each with a place where it stands.
    pub fn variables(&self) -> impl Iterator<Item = (Symbol, Span)> + use<> {
        let mut found = Vec::new();
        for node in self.nodes_within(|node| !matches!(node.form(), Form::Quantified(..))) {
            match node.form() {
                Form::Variable(name) => found.push((*name, node.span())),
                Form::Quantified(_, bound, body) => {
                    found.extend(limits::deep(|| body.variables()).filter(|(name, _)| name != bound));
                }
                _ => {}
            }
        }
        found.into_iter()
    }

    pub fn mentions(&self, variable: Symbol) -> bool {
        self.variables().any(|(name, _)| name == variable)
    }

    /// Its sort, if every variable is an integer.
    pub fn sort(&self) -> Sort {
        match self.form() {
            Form::Literal(value) => value.sort(),
            Form::Variable(_) => Sort::Int,
            Form::Unary(operator, _) => operator.sort(),
            Form::Binary(operator, ..) => operator.result_sort(),
            Form::Conditional(_, yes, _) => limits::deep(|| yes.sort()),
            Form::Call(callee, _) => callee.sort(),
            Form::Quantified(..) => Sort::Bool,
        }
    }
}
