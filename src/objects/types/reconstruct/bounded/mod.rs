//! The bounded guesser: inference by lower and upper bounds, after Parreaux's Simple-sub.
//!
//! While the right side of a `let` is read, `collect` notes for each unknown what flows into it and what is asked
//! of it. Simple-sub would then print unions and intersections of these bounds. The checker's types have neither,
//! and no top or bottom, so at the end of the `let`, `choose` has to pick one type for each unknown.
//!
//! Take `let f o = if o#x > 0 then o else origin`, where `origin` is a `<x: int; y: int>`.
//!
//! 1. `explore` finds the *places* in the type of `f`, which together are its `interface`. The parameter is an
//!    *input*, and gets the meet of what is asked of it: `<x: int>`. The result is an *output*, and gets the join of
//!    what flows into it: `<x: int; y: int>`.
//! 2. `passages` finds that the input flows to the output, so their types cannot be chosen apart.
//! 3. `ties` makes the two one unknown.
//! 4. `impose` builds the types of the places. A tied unknown becomes a type variable with both bounds, which gives
//!    `'a → 'a where <x: int; y: int> <: 'a <: <x: int>`.
//! 5. `intervals` gives a type to every unknown that is left, such as those of inner parameters.
//!
//! On the way, `sorts` says which unknowns must have the same form, `parts` takes several types apart side by side,
//! and `trial` takes back a step that did not work. `escapes` deals with a `Self` that flows out of its `let`.
//!
//! The steps work on sets of the nodes that there are, so they end. But there can be very many such sets, and so all
//! work costs fuel.

mod choose;
mod collect;
mod escapes;
mod explore;
mod impose;
mod interface;
mod intervals;
mod parts;
mod passages;
mod queries;
mod sorts;
mod ties;
mod trial;

pub(super) use choose::BoundedVariables;
