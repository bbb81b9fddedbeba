//! Guesses the annotations that a phrase leaves out: for `fun x -> x + 1`, that `x` is an `int`.
//!
//! This pass only proposes. The checker then decides as if the user had written the proposal, so a wrong guess can
//! be rejected but is never unsound. For the same reason the pass need not fail where two types do not match: it
//! notes the conflict and goes on. `docs/reconstruction.md` has examples.
//!
//! It is Algorithm W with three changes:
//!
//! - There is subtyping. So where W says "these two types are equal", this pass says "a value of this type *flows*
//!   to a place that expects that type".
//! - There is no substitution to pass around. Types are nodes of one graph, and an unknown is overwritten when
//!   something is learnt about it. The graph may have cycles, which are recursive types, so there is no occurs check.
//! - A `let` does not search the context for the unknowns that it may generalise. Each unknown has a *level*, which
//!   says how far out it can be seen.
//!
//! Two *guessers* give a flow its meaning. The plain one unifies at once, as W does. The bounded one collects what
//! flows into each unknown and what is asked of it, and chooses a type at the end of the `let`.
//!
//! | to learn | read |
//! |---|---|
//! | which guesser is tried when, and whose answer counts | `attempts`, with `options` and `generality` |
//! | which flows each kind of term gives rise to | `infer` |
//! | how types with unknowns are kept | `guess`, `bounds` and `solver` |
//! | what a flow does | `flow`, and then `plain` or `bounded` |
//! | how a `let` becomes polymorphic | `schemes` |
//! | how the result reaches the checker | `notes`, `proposal` and `conversion` |
//! | how an error names the guess that led to it | `blame` |

mod attempts;
mod blame;
mod bounded;
mod bounds;
mod conversion;
mod flow;
mod generality;
mod guess;
mod infer;
mod notes;
mod options;
mod plain;
mod proposal;
mod schemes;
mod solver;
