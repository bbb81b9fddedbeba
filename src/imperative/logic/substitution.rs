//! Substitution in assertions. It avoids capture, and keeps the sharing that it creates: sixty times `x := x + x`
//! gives a small graph with a huge unfolding.

use crate::imperative::syntax::{Expr, Form};
use crate::limits;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// For some variables, the expressions that take their place.
pub(crate) type Substitution = IndexMap<Symbol, Expr, FxBuildHasher>;

/// `assertion[value/name]`
pub(crate) fn substitute(assertion: &Expr, name: Symbol, value: &Expr) -> Expr {
    substitute_all(assertion, &Substitution::from_iter([(name, value.clone())]))
}

/// Replaces all the variables at once.
pub(crate) fn substitute_all(assertion: &Expr, values: &Substitution) -> Expr {
    replace(assertion, values, &mut FxHashMap::default())
}

/// `name`, with as many primes as it takes.
pub(super) fn primed(mut name: Symbol, taken: &FxHashSet<Symbol>) -> Symbol {
    while taken.contains(&name) {
        name = Symbol::new(&format!("{name}'"));
    }
    name
}

/// `done` has the results for shared nodes, by their identity.
fn replace(node: &Expr, values: &Substitution, done: &mut FxHashMap<usize, Expr>) -> Expr {
    if let Some(known) = done.get(&node.identity()) {
        return known.clone();
    }
    let is_shared = node.is_shared();
    let result = limits::deep(|| match node.form() {
        Form::Variable(name) => values.get(name).unwrap_or(node).clone(),
        Form::Quantified(quantifier, bound, body) => {
            let (new_name, inner_values) = enter_quantifier(node, *bound, values);
            Expr::new(
                Form::Quantified(*quantifier, new_name, substitute_all(body, &inner_values)),
                node.span(),
            )
        }
        _ => node.map(|operand| replace(operand, values, done)),
    });
    if is_shared {
        done.insert(node.identity(), result.clone());
    }
    result
}

/// A name for the variable `bound` that captures nothing, and the substitution for the body of its quantifier.
fn enter_quantifier(quantified: &Expr, bound: Symbol, values: &Substitution) -> (Symbol, Substitution) {
    let mut inner_values = Substitution::default();
    let mut taken = FxHashSet::default();
    for free in quantified.variable_names() {
        taken.insert(free);
        if let Some(value) = values.get(&free) {
            inner_values.insert(free, value.clone());
        }
    }
    taken.extend(inner_values.values().flat_map(Expr::variable_names));
    let new_name = primed(bound, &taken);
    inner_values.insert(bound, Expr::variable(new_name));
    (new_name, inner_values)
}
