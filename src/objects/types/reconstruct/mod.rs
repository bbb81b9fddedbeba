//! Guesses the annotations that a phrase leaves out.
//!
//! This pass only proposes; the checker then decides as if the user had written the proposal. So a wrong guess
//! can be rejected, but never be unsound, and the pass itself need not fail: it skips what does not match.
//!
//! It is Hindley-Milner unification on cyclic graphs, bent towards subtyping. An unknown that gets a message
//! becomes an *open* object type, which collects methods. An unknown that was given one object and is later
//! given another is *widened* to the join of the two.

mod attempts;
mod blame;
mod flow;
mod infer;
mod infer_body;
mod join;
mod proposal;
mod schemes;
mod unifier;
