//! The plain guesser: the unification of Algorithm W, with two additions for objects.
//!
//! - An unknown that is sent a message becomes an *open* object type, which collects methods. After `o#x + o#y`,
//!   the type of `o` is "any object with at least `x: int` and `y: int`".
//! - An unknown that was given one object and is then given another may be *widened* to the join of the two. If
//!   `f` is applied to a `<x: int; y: int>` and then to a `<x: int>`, its parameter ends up as `<x: int>`.
//!
//! It decides at once, so its answer can depend on the order of the program's parts.

mod flow;
mod join;
