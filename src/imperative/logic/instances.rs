//! Takes quantifiers apart as a proof on paper does, since a solver rarely finds the instance where they hold
//! products or remainders.
//!
//! What is to be shown for all values gets a new, arbitrary variable. For what is to be shown for some value, likely
//! witnesses are tried: 0, 1, the variables, and sums and differences of the arbitrary ones. So `∀n. ∃m. m > n` becomes
//! `0 > n || 1 > n || n > n || … || n + 1 > n || …`.

use super::substitution::{Substitution, substitute, substitute_all};
use crate::imperative::syntax::{Binary, Callee, Expr, Form, Quantifier, Unary};
use crate::limits;
use crate::source::Symbol;
use indexmap::IndexSet;

/// How many nodes may be looked at, counting those of the instances.
const EFFORT: usize = 20_000;
/// Only so many arbitrary variables are added and subtracted.
const MOST_COMBINED: usize = 3;

/// How a part of a claim counts in its proof.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// It has to be shown, so it may be replaced by something stronger.
    Goal,
    /// It may be used, so it may be replaced by something weaker.
    Assumption,
}

enum Pass {
    /// The first one only finds the arbitrary variables.
    Naming,
    /// The second one tries these witnesses.
    Trying(Vec<Expr>),
}

struct Instantiator {
    effort_left: usize,
    pass: Pass,
    arbitrary: Vec<Expr>,
    has_met_quantifier: bool,
}

/// An assertion whose validity implies that of `claim`. There is none if that has no quantifier, or is too large.
pub(super) fn by_instances(claim: &Expr) -> Option<Expr> {
    let mut instantiator = Instantiator {
        effort_left: EFFORT,
        pass: Pass::Naming,
        arbitrary: Vec::new(),
        has_met_quantifier: false,
    };
    let general = instantiator.replace(claim, Side::Goal)?;
    if !instantiator.has_met_quantifier {
        return None;
    }
    instantiator.pass = Pass::Trying(likely_witnesses(&general, &instantiator.arbitrary));
    instantiator.replace(&general, Side::Goal)
}

fn likely_witnesses(claim: &Expr, arbitrary: &[Expr]) -> Vec<Expr> {
    let mut witnesses = IndexSet::from([Expr::number(0), Expr::number(1)]);
    witnesses.extend(claim.variable_names().map(Expr::variable));
    let combined = &arbitrary[..arbitrary.len().min(MOST_COMBINED)];
    for one in combined {
        for other in combined.iter().chain([&Expr::number(1)]) {
            witnesses.insert(one.combine(Binary::Add, other));
            witnesses.insert(one.combine(Binary::Subtract, other));
        }
    }
    witnesses.into_iter().collect()
}

impl Side {
    fn opposite(self) -> Side {
        match self {
            Side::Goal => Side::Assumption,
            Side::Assumption => Side::Goal,
        }
    }
}

// These functions return `None` once the effort is spent.
impl Instantiator {
    fn replace(&mut self, part: &Expr, side: Side) -> Option<Expr> {
        self.effort_left = self.effort_left.checked_sub(1)?;
        limits::deep(|| match part.form() {
            Form::Unary(Unary::Not, operand) => {
                let operand = self.replace(operand, side.opposite())?;
                Some(operand.not())
            }
            Form::Binary(operator @ (Binary::And | Binary::Or | Binary::Implies), left, right) => {
                let side_of_left = if *operator == Binary::Implies { side.opposite() } else { side };
                let left = self.replace(left, side_of_left)?;
                let right = self.replace(right, side)?;
                Some(left.combine(*operator, &right))
            }
            Form::Binary(Binary::Iff, left, right) => {
                self.replace(&left.implies(right).and(&right.implies(left)), side)
            }
            Form::Call(Callee::Defined(function), arguments) if !function.is_recursive() => {
                let values: Substitution =
                    function.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
                self.replace(&substitute_all(&function.body, &values), side)
            }
            Form::Quantified(quantifier, name, body) => {
                self.has_met_quantifier = true;
                match (quantifier, side, &self.pass) {
                    (Quantifier::ForAll, Side::Goal, _) | (Quantifier::Exists, Side::Assumption, _) => {
                        self.for_arbitrary_value(*name, body, side)
                    }
                    (_, _, Pass::Naming) => Some(part.clone()),
                    (_, _, Pass::Trying(witnesses)) => {
                        self.for_each_witness(witnesses.clone(), *name, body, side)
                    }
                }
            }
            _ => Some(part.clone()),
        })
    }

    fn for_arbitrary_value(&mut self, name: Symbol, body: &Expr, side: Side) -> Option<Expr> {
        // No name of the user's has a blank in it.
        let value = Expr::variable(Symbol::new(&format!("any {}", self.arbitrary.len())));
        self.arbitrary.push(value.clone());
        self.replace(&substitute(body, name, &value), side)
    }

    /// A goal `∃x. e` follows from any one instance, and an assumption `∀x. e` gives them all.
    fn for_each_witness(
        &mut self,
        witnesses: Vec<Expr>,
        name: Symbol,
        body: &Expr,
        side: Side,
    ) -> Option<Expr> {
        let connective = if side == Side::Goal { Binary::Or } else { Binary::And };
        let mut instances = Expr::truth(connective == Binary::And);
        for witness in witnesses {
            let instance = self.replace(&substitute(body, name, &witness), side)?;
            instances = instances.combine(connective, &instance);
        }
        Some(instances)
    }
}
