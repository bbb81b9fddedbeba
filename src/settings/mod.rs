//! The languages, engines, switches and limits of a session.

mod choices;
mod in_force;

pub(crate) use choices::{Choice, Key, Names, Strategy, Values};
pub use choices::{Engine, Language};
pub use in_force::Settings;
