//! Inference by lower and upper bounds, after Parreaux's Simple-sub.
//!
//! While a `let` is read, `collect` notes for each unknown what flows into it and what is asked of it. The
//! checker's types have no unions, intersections, top or bottom, so at the end of the `let`, `choose` has to
//! pick one type for each unknown:
//!
//! 1. `interface` finds the places of the `let`'s own type, each an input or an output. An input gets the meet of
//!    what is asked of it, and an output the join of what flows into it.
//! 2. Where an input flows to an output, `ties` makes both one variable, which keeps both bounds.
//! 3. With the interface settled, `intervals` gives every other unknown the methods that are asked of it, and no
//!    more. That choice keeps the order of any two unknowns, so it solves the constraints if anything does.
//!
//! `sorts` knows which unknowns must have the same former. The steps work on sets of the nodes that there are,
//! so they end; but there can be very many such sets, and so all work costs fuel.

mod choose;
mod collect;
mod interface;
mod intervals;
mod sorts;
mod ties;

pub(super) use choose::BoundedVariables;
