//! The languages, engines, switches and limits of a session.

mod choices;
mod in_force;
mod language_id;

pub(crate) use choices::{Choice, Key, Names, Strategy, Values, no_such_choice};
pub use choices::{Engine, Language};
pub use in_force::Settings;
pub(crate) use language_id::LanguageId;
