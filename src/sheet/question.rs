//! What an exercise in written work asks for.
//!
//! The last command of the `exercise` block says that, and the phrases above it only prepare for it. This block asks
//! for the steps of `twice succ 0`:
//!
//! ```text
//! let twice f x = f (f x)
//! :trace twice succ 0
//! ```

use super::excerpt::Excerpt;
use super::flaw::Flaw;
use crate::session::Session;

pub(super) enum Question<'a> {
    /// `:trace` asks for the steps of a term.
    Steps,
    /// `:derive` asks for a derivation.
    Tree,
    /// `:type`, `:join` and `:meet` ask for a type.
    Type,
    /// `:derive` with a Hoare triple asks for a derivation of that triple.
    TreeOfTriple { triple: &'a str },
    /// `:verify` asks for the triple again, with the invariants that prove it.
    Invariants { triple: &'a str },
}

/// An `exercise` block, cut before its last command.
pub(super) struct QuestionParts {
    pub preparation: Excerpt,
    pub command: Excerpt,
}

impl QuestionParts {
    pub fn of(block: &Excerpt) -> QuestionParts {
        let lines: Vec<&str> = block.text.lines().collect();
        let last_command = lines.iter().rposition(|line| starts_command(line)).unwrap_or(0);
        let mut command = block.clone();
        let preparation = command.take_lines_before(block.first_line + last_command);
        QuestionParts { preparation, command }
    }
}

/// A line that starts with `::` goes on with a list or a judgement.
fn starts_command(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(':') && !line.starts_with("::")
}

impl<'a> Question<'a> {
    /// The session knows the language, and which command an abbreviation such as `:d` stands for.
    pub fn read(command: &'a Excerpt, session: &Session) -> Result<Question<'a>, Flaw> {
        let after_colon = command.text.trim_start().strip_prefix(':').unwrap_or_default();
        let argument = after_colon.trim_start_matches(char::is_alphabetic);
        let written_name = &after_colon[..after_colon.len() - argument.len()];
        match session.command_name(written_name) {
            Some("trace") => Ok(Question::Steps),
            Some("derive") if is_triple(argument, session) => Ok(Question::TreeOfTriple { triple: argument }),
            Some("derive") => Ok(Question::Tree),
            Some("type" | "join" | "meet") => Ok(Question::Type),
            Some("verify") => Ok(Question::Invariants { triple: argument }),
            _ => Err(Flaw::at(
                command.first_line,
                "an exercise holds `:trace`, `:derive`, `:type`, `:join`, `:meet`, `:verify`, or `:assert` lines",
            )),
        }
    }
}

/// A triple starts with a bracket, as `{P} c {Q}` does. The dialect lists these brackets, if it has triples at all.
fn is_triple(argument: &str, session: &Session) -> bool {
    argument.trim_start().starts_with(session.dialect().starts_of_trees)
}
