//! A REPL for object-oriented lambda calculi, While, Hoare logic and the pure λ-calculus.
//!
//! A [`Session`] takes text and gives [`Answer`]s. The prompt, files, `--json` and transcripts all go through it.
//!
//! ```
//! use oolam::{ErrorKind, Session};
//!
//! let mut session = Session::default();
//! let answers = session.run("let twice f x = f (f x)\ntwice (+ 3) 1\n1 + true");
//! assert_eq!(answers[1].text(), "it : int = 7");
//! assert_eq!(answers[1].json(), r#"{"ok":true,"name":"it","type":"int","value":"7"}"#);
//! assert_eq!(answers[2].error(), Some(ErrorKind::Type));
//! ```
#![warn(missing_docs)]
// Only `repl` may talk to the terminal.
#![warn(clippy::print_stdout, clippy::print_stderr)]
// Without the program, nothing calls what only its front ends need.
#![cfg_attr(not(feature = "terminal"), allow(dead_code, unused_imports))]

mod family;
#[cfg(any(test, feature = "fuzzing"))]
#[doc(hidden)]
pub mod fuzzing;
mod host;
mod imperative;
mod lambda;
mod lexer;
mod limits;
mod markdown;
mod marking;
mod objects;
mod proof;
#[cfg(feature = "terminal")]
mod repl;
mod reply;
mod session;
mod settings;
mod sheet;
mod source;
#[cfg(test)]
mod theorems;
mod transcript;
#[cfg(any(feature = "web", test))]
mod web;

pub use limits::Interrupt;
#[cfg(feature = "terminal")]
pub use repl::run_command_line;
pub use session::{Answer, Session};
pub use settings::{Engine, Language, Settings};
pub use source::ErrorKind;
