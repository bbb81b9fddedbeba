//! Takes quantifiers apart as a proof on paper does, since a solver rarely finds the instance where they hold
//! products or remainders.
//!
//! What is to be shown for all values gets a new variable. For what is to be shown for some value, the likely ones
//! are tried: those new variables, their neighbours, and the program's.

use super::substitution::{Substitution, substitute, substitute_all};
use crate::imperative::syntax::{Binary, Callee, Expr, Form, Quantifier, Unary};
use crate::limits;
use crate::source::Symbol;

/// The nodes that may be looked at, counting the instances.
const EFFORT: usize = 20_000;
const MOST_COMBINED: usize = 3;

struct Prover {
    effort: usize,
    arbitrary: Vec<Expr>,
    /// `None` until all arbitrary values are known.
    witnesses: Option<Vec<Expr>>,
    has_met_quantifier: bool,
}

/// An assertion whose validity implies that of `claim`. `None` if that has no quantifier, or is too large.
pub(super) fn by_instances(claim: &Expr) -> Option<Expr> {
    let mut prover =
        Prover { effort: EFFORT, arbitrary: Vec::new(), witnesses: None, has_met_quantifier: false };
    let general = prover.open(claim, true).filter(|_| prover.has_met_quantifier)?;
    let variables = general.variables().map(|(name, _)| Expr::variable(name));
    let mut witnesses: indexmap::IndexSet<Expr> =
        [0, 1].map(Expr::number).into_iter().chain(variables).collect();
    let combined = &prover.arbitrary[..prover.arbitrary.len().min(MOST_COMBINED)];
    for one in combined {
        for other in combined.iter().chain([&Expr::number(1)]) {
            witnesses.extend([Binary::Add, Binary::Subtract].map(|operator| one.combine(operator, other)));
        }
    }
    prover.witnesses = Some(witnesses.into_iter().collect());
    prover.open(&general, true)
}

impl Prover {
    /// Something that implies `part` if that `is_goal`, and otherwise follows from it.
    fn open(&mut self, part: &Expr, is_goal: bool) -> Option<Expr> {
        self.effort = self.effort.checked_sub(1)?;
        limits::deep(|| match part.form() {
            Form::Unary(Unary::Not, operand) => Some(self.open(operand, !is_goal)?.not()),
            Form::Binary(operator @ (Binary::And | Binary::Or | Binary::Implies), left, right) => {
                let left = self.open(left, is_goal != (*operator == Binary::Implies))?;
                Some(left.combine(*operator, &self.open(right, is_goal)?))
            }
            Form::Binary(Binary::Iff, left, right) => {
                self.open(&left.implies(right).and(&right.implies(left)), is_goal)
            }
            Form::Call(Callee::Defined(function), arguments) if !function.is_recursive() => {
                let values: Substitution =
                    function.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
                self.open(&substitute_all(&function.body, &values), is_goal)
            }
            Form::Quantified(quantifier, name, body) => {
                self.has_met_quantifier = true;
                if (*quantifier == Quantifier::ForAll) == is_goal {
                    // No name of the user's has a blank in it.
                    let value = Expr::variable(Symbol::new(&format!("any {}", self.arbitrary.len())));
                    self.arbitrary.push(value.clone());
                    return self.open(&substitute(body, *name, &value), is_goal);
                }
                let Some(witnesses) = self.witnesses.clone() else { return Some(part.clone()) };
                let join = if is_goal { Binary::Or } else { Binary::And };
                witnesses.iter().try_fold(Expr::truth(!is_goal), |all, witness| {
                    Some(all.combine(join, &self.open(&substitute(body, *name, witness), is_goal)?))
                })
            }
            _ => Some(part.clone()),
        })
    }
}
