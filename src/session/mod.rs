//! A session: text in, replies out. It does not print; a [`FrontEnd`] gets what there is to show.
//!
//! A phrase takes this way. `feed` cuts it from the text. If it is a command, `commands` looks it up and `dispatch`
//! runs it; all else goes to the family of the current language (`ask`). Then `present` hands the reply on.
//!
//! `state` has the struct itself, whose parts are `families`, `loads`, `log`, `last_proof` and `dialogue`. The
//! other files are these:
//!
//! | for | see |
//! |---|---|
//! | what goes in and comes out | `input`, `front_end`, and `answer` for Rust programs |
//! | `:help`, `:libs`, `:browse` | `help` and `library`, with `columns` |
//! | `:lang`, `:engine`, `:set` | `choose` |
//! | `:load`, `:reload` | `load`, with `locate` |
//! | `:save`, `:latex` | `save`, `typeset` |
//! | `:step`, `:quiz` | `converse` |
//! | `:check`, `:answer`, `:assert` | `check` with `marker`, and `assert` |
//! | the rest of a command's line | `argument` |
//! | the Tab key | `completion` |
//! | grading | `for_sheets` |

mod answer;
mod argument;
mod ask;
mod assert;
mod check;
mod choose;
mod columns;
mod commands;
mod completion;
mod converse;
mod dialogue;
mod dispatch;
mod families;
mod feed;
mod for_sheets;
mod front_end;
mod help;
mod input;
mod last_proof;
mod library;
mod load;
mod loads;
mod locate;
mod log;
mod marker;
mod present;
#[cfg(test)]
mod rule_tables;
mod save;
mod state;
#[cfg(test)]
mod test_family;
mod typeset;

pub use answer::Answer;
pub(crate) use check::WorkText;
pub(crate) use completion::Completion;
pub(crate) use dialogue::Awaiting;
pub(crate) use front_end::{FrontEnd, Stream, Unseen};
pub(crate) use input::{Input, StopAt};
pub use state::Session;
