//! Hindley-Milner unification on cyclic graphs, bent towards subtyping.
//!
//! An unknown that gets a message becomes an *open* object type, which collects methods. An unknown that was
//! given one object and is later given another is *widened* to the join of the two.

mod flow;
mod join;
