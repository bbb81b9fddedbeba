//! The assertions that the rules of Hoare logic build. The prover and the marker of written work both take them from
//! here, so they agree down to the order of the conjuncts.

use super::substitution::substitute;
use crate::imperative::syntax::Expr;
use crate::source::Symbol;

/// (Ass) `Q[a/x]`, the precondition of `x := a` for the postcondition `Q`.
pub(crate) fn before_assignment(target: Symbol, value: &Expr, post: &Expr) -> Expr {
    substitute(post, target, value)
}

/// (If), (While) `b && P`, which holds at the start of a first branch, or of a loop's body.
pub(crate) fn where_test_holds(test: &Expr, pre: &Expr) -> Expr {
    test.and(pre)
}

/// (If), (While) `not b && P`, which holds at the start of a second branch, or after a loop.
pub(crate) fn where_test_fails(test: &Expr, pre: &Expr) -> Expr {
    test.not().and(pre)
}
