//! Expressions, for programs and for assertions.
//!
//! All languages share this one tree. That `while` and `whilep` keep numbers and truth values apart is checked by
//! `sorts`. Expressions share their parts, so one that substitution has made may be small in memory and yet huge when
//! it is written out. A walk over such a one should go through [`Expr::nodes`], or remember [`Expr::identity`].

use super::function::Callee;
use super::operator::{Binary, Quantifier, Unary};
use super::value::{Sort, Value};
use crate::limits::{self, integer::Integer};
use crate::source::{Span, Symbol};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

/// It is cheap to clone. Equality and hashing ignore where it stands in the source.
#[derive(Clone)]
pub(crate) struct Expr(Rc<ExprData>);

struct ExprData {
    form: Form,
    span: Span,
    /// The hash of `form`, which is computed once.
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
        let named = match self {
            Form::Literal(_) | Form::Variable(_) | Form::Call(..) => [None, None, None],
            Form::Unary(_, only) | Form::Quantified(_, _, only) => [Some(only), None, None],
            Form::Binary(_, left, right) => [Some(left), Some(right), None],
            Form::Conditional(test, yes, no) => [Some(test), Some(yes), Some(no)],
        };
        let arguments: &[Expr] = if let Form::Call(_, arguments) = self { arguments } else { &[] };
        named.into_iter().flatten().chain(arguments)
    }
}

impl Drop for ExprData {
    fn drop(&mut self) {
        // Dropping a deep tree by recursion would overflow the stack.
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
        let mut size: usize = 1;
        for operand in form.operands() {
            size = size.saturating_add(operand.size());
        }
        let hash = FxBuildHasher.hash_one(&form);
        Expr(Rc::new(ExprData { form, span, hash, size }))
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

    /// `not self`
    pub fn not(&self) -> Expr {
        Expr::new(Form::Unary(Unary::Not, self.clone()), self.span())
    }

    /// `self operator right`
    pub fn combine(&self, operator: Binary, right: &Expr) -> Expr {
        Expr::new(Form::Binary(operator, self.clone(), right.clone()), self.span())
    }

    pub fn and(&self, other: &Expr) -> Expr {
        self.combine(Binary::And, other)
    }

    pub fn implies(&self, claim: &Expr) -> Expr {
        self.combine(Binary::Implies, claim)
    }

    /// The same form, with `replace` applied to each operand. If that changes none, it is this very node.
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

    /// The same form, with these operands in place of its own.
    pub fn with_operands(&self, operands: Vec<Expr>) -> Expr {
        let mut operands = operands.into_iter();
        self.map(|_| operands.next().expect("there is one for each operand"))
    }

    /// The number of its nodes when it is written out, so a shared one counts as often as it is used.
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

    /// As [`Expr::nodes`], but it goes into the operands of a node only if `enters` accepts the node.
    fn nodes_within(&self, enters: impl Fn(&Expr) -> bool) -> Vec<&Expr> {
        enum Visit<'e> {
            BeforeOperands(&'e Expr),
            AfterOperands(&'e Expr),
        }
        let mut nodes = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![Visit::BeforeOperands(self)];
        while let Some(visit) = pending.pop() {
            limits::checkpoint();
            match visit {
                Visit::BeforeOperands(node) => {
                    if !seen.insert(node.identity()) {
                        continue;
                    }
                    pending.push(Visit::AfterOperands(node));
                    if enters(node) {
                        pending.extend(node.operands().map(Visit::BeforeOperands));
                    }
                }
                Visit::AfterOperands(node) => nodes.push(node),
            }
        }
        nodes
    }

    /// Its free variables, each with a place where it stands. A variable may come more than once.
    pub fn variables(&self) -> impl Iterator<Item = (Symbol, Span)> + use<> {
        let mut found = Vec::new();
        for node in self.nodes_within(|node| !matches!(node.form(), Form::Quantified(..))) {
            match node.form() {
                Form::Variable(name) => found.push((*name, node.span())),
                Form::Quantified(_, bound, body) => {
                    let in_body = limits::deep(|| body.variables());
                    found.extend(in_body.filter(|(name, _)| name != bound));
                }
                _ => {}
            }
        }
        found.into_iter()
    }

    /// As [`Expr::variables`], without the places.
    pub fn variable_names(&self) -> impl Iterator<Item = Symbol> + use<> {
        self.variables().map(|(name, _)| name)
    }

    pub fn mentions(&self, variable: Symbol) -> bool {
        self.variable_names().any(|name| name == variable)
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
