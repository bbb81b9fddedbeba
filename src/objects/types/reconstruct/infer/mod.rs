//! The walk over a phrase. It goes as the checker will, but with guesses in place of types.
//!
//! For each kind of term it makes the unknowns that the typing rule needs, tells the solver which type flows where,
//! and notes what the checker will want to know. For `f a`, the type of `a` flows to the parameter of the type of
//! `f`. Both guessers use the same walk.
//!
//! `inference` has the state of the walk, and `terms` has the `match` that leads to the other files:
//!
//! | file | for |
//! |---|---|
//! | `definitions` | the phrase as a whole, and `let` |
//! | `names` | variables, earlier definitions and constants |
//! | `functions` | λ, `rec` and application |
//! | `data` | tuples, lists, statements, and `=` |
//! | `objects` | sends, `super`, duplication and `new` |
//! | `bodies` | `object … end` and `class … end` |
//! | `recursive_classes` | a class with `Self` that mentions itself |
//! | `written` | the annotations that are there |

mod bodies;
mod data;
mod definitions;
mod functions;
mod inference;
mod names;
mod objects;
mod recursive_classes;
mod terms;
mod written;

pub(super) use inference::Inference;
