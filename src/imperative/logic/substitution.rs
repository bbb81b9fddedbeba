//! Substitution in assertions. It avoids capture, and keeps the sharing that it creates: sixty times `x := x + x`
//! gives a small graph with a huge unfolding.

use crate::imperative::syntax::{Expr, Form};
use crate::limits;
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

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

fn replace(node: &Expr, values: &Substitution, done: &mut FxHashMap<usize, Expr>) -> Expr {
    if let Some(known) = done.get(&node.identity()) {
        return known.clone();
    }
    let is_shared = node.is_shared();
    let result = limits::deep(|| match node.form() {
        Form::Variable(name) => values.get(name).unwrap_or(node).clone(),
        Form::Quantified(quantifier, bound, body) => {
            let free: FxHashSet<Symbol> = node.variables().map(|(name, _)| name).collect();
            let mut inner: Substitution =
                free.iter().filter_map(|name| Some((*name, values.get(name)?.clone()))).collect();
            let incoming = inner.values().flat_map(Expr::variables).map(|(name, _)| name);
            let name = primed(*bound, &incoming.chain(free).collect());
            inner.insert(*bound, Expr::variable(name));
            Expr::new(Form::Quantified(*quantifier, name, substitute_all(body, &inner)), node.span())
        }
        _ => node.map(|operand| replace(operand, values, done)),
    });
    done.extend(is_shared.then(|| (node.identity(), result.clone())));
    result
}
