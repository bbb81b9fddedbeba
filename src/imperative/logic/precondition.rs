//! `pre(c, Q)`: the precondition that the rules compute, going backward through a command from its postcondition.
//!
//! It has a copy of `Q` for each branch, so it doubles at each `if`. That is why it is only used for showing, and why
//! what would come after the last printed character is left out.

use super::assertions::{before_assignment, where_test_fails};
use super::substitution::{substitute, substitute_all};
use super::unknowns::{AtAnnotation, Unknowns};
use crate::imperative::syntax::{Binary, Command, Expr, Kind};
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::source::Symbol;

/// Each loop of the command has to have its invariant.
pub(super) fn precondition(command: &Command, post: &Expr) -> Expr {
    backward(command, post, &mut AtAnnotation::Prove)
}

/// What has to hold before `body`, for `variant` to be smaller after it.
pub(super) fn variant_decreases(variant: &Expr, body: &Command, assumption: &Expr) -> Expr {
    // This stands for the old value while the assignments are substituted. No name of the user's has a blank in it.
    let old_value = Symbol::new("the variant");
    let is_smaller = variant.combine(Binary::Less, &Expr::variable(old_value));
    let mut at_annotation = AtAnnotation::Assume(Unknowns::avoiding(body, assumption, variant));
    substitute(&backward(body, &is_smaller, &mut at_annotation), old_value, variant)
}

fn backward(command: &Command, post: &Expr, at_annotation: &mut AtAnnotation) -> Expr {
    limits::deep(|| match command.kind() {
        // pre(x := a, Q) = Q[a/x]
        Kind::Assign(target, value) => before_assignment(*target, value, post),
        // pre(c1; c2, Q) = pre(c1, pre(c2, Q))
        Kind::Seq(first, second) => {
            let between = backward(second, post, at_annotation);
            backward(first, &between, at_annotation)
        }
        // pre(if (b) then c1 else c2, Q) = (b -> pre(c1, Q)) && (not b -> pre(c2, Q))
        Kind::If(test, yes, no) => {
            let for_yes = test.implies(&backward(yes, post, at_annotation));
            if for_yes.size() > PRINTED_CHARACTERS {
                // The second half would not be printed.
                return for_yes.and(&Expr::truth(true));
            }
            let for_no = test.not().implies(&backward(no, post, at_annotation));
            for_yes.and(&for_no)
        }
        // pre(while (b) {I} do c, Q) = I
        Kind::While { test, invariant: Some(invariant), .. } => match at_annotation {
            AtAnnotation::Prove => invariant.clone(),
            AtAnnotation::Assume(unknowns) => {
                substitute_all(&where_test_fails(test, invariant).implies(post), &unknowns.after(command))
            }
        },
        // pre({R}, Q) = R
        Kind::Assert(assertion) => match at_annotation {
            AtAnnotation::Prove => assertion.clone(),
            AtAnnotation::Assume(_) => assertion.implies(post),
        },
        // pre(skip, Q) = Q, and core While has no other commands.
        _ => post.clone(),
    })
}
