//! Substitution in assertions, and their values. Both keep the sharing that substitution creates: sixty times
//! `x := x + x` gives a small graph with a huge unfolding.

use crate::imperative::state::{self, State};
use crate::imperative::syntax::{Expr, Form, Value};
use crate::limits::{self, integer};
use crate::source::{Result, Symbol};
use rustc_hash::FxHashMap;

/// `assertion[value/name]`
pub(super) fn substitute(assertion: &Expr, name: Symbol, value: &Expr) -> Expr {
    let mut changed: FxHashMap<usize, Expr> = FxHashMap::default();
    for node in assertion.nodes() {
        limits::checkpoint();
        let now = |operand: &Expr| changed.get(&operand.identity()).unwrap_or(operand).clone();
        let replacement = match node.form() {
            Form::Variable(variable) if *variable == name => value.clone(),
            _ if !node.operands().any(|operand| changed.contains_key(&operand.identity())) => continue,
            Form::Unary(operator, operand) => Expr::new(Form::Unary(*operator, now(operand)), node.span()),
            Form::Binary(operator, left, right) => {
                Expr::new(Form::Binary(*operator, now(left), now(right)), node.span())
            }
            _ => continue,
        };
        changed.insert(node.identity(), replacement);
    }
    changed.remove(&assertion.identity()).unwrap_or_else(|| assertion.clone())
}

/// An assertion as a list of its nodes, each after its operands, to be evaluated in many states.
pub(super) struct Flattened<'a> {
    pub nodes: Vec<&'a Expr>,
    positions: FxHashMap<usize, usize>,
}

/// Beyond this, a search would spend its time on arithmetic.
const LARGEST_WORDS: usize = 1 << 10;
const LARGEST_FACTORIAL: u32 = 5_000;

impl<'a> Flattened<'a> {
    pub fn new(assertion: &'a Expr) -> Flattened<'a> {
        let nodes = assertion.nodes();
        Flattened { positions: nodes.iter().map(|node| node.identity()).zip(0..).collect(), nodes }
    }

    pub fn position(&self, node: &Expr) -> usize {
        self.positions[&node.identity()]
    }

    pub fn holds_in(&self, state: &State) -> Result<bool> {
        let mut values: Vec<Value> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let of = |operand| &values[self.position(operand)];
            let value = match node.form() {
                Form::Unary(crate::imperative::syntax::Unary::Factorial, operand)
                    if *of(operand) > Value::Int(LARGEST_FACTORIAL.into()) =>
                {
                    return Err(integer::too_large());
                }
                Form::Unary(operator, operand) => state::apply_unary(*operator, of(operand), node.span())?,
                Form::Binary(operator, left, right) => {
                    state::apply_binary(*operator, of(left), of(right), node.span())?
                }
                Form::Literal(_) | Form::Variable(_) => state.value_of(node)?,
            };
            if matches!(&value, Value::Int(number) if integer::words(number) > LARGEST_WORDS) {
                return Err(integer::too_large());
            }
            values.push(value);
        }
        Ok(values.last() == Some(&Value::Bool(true)))
    }
}
