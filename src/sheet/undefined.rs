//! Finds the names that the tests of an exercise use, but that neither the sheet nor any answer defines.
//!
//! Running the tests cannot tell: without an answer they fail before they get to such a name. So this goes by the
//! words alone, and to be on the safe side takes a word for defined if anything in the tests may bind it.

use super::complaints::Complaints;
use super::parse::{Excerpt, Exercise};
use crate::lexer::{Dialect, Token, UndefinedName, tokenize};
use crate::session::{Input, Session};
use crate::source::{ErrorKind, wording};
use rustc_hash::{FxHashMap, FxHashSet};

/// These have a meaning in types and objects, though they are no terms by themselves.
const OWN_WORDS: &[&str] = &[
    "int", "bool", "unit", "string", "list", "ref", "attr", "Self", "self", "super", "from", "in", "where",
    "zeta", "_",
];

pub(super) struct Use<'a> {
    pub name: &'a str,
    pub line: usize,
    /// It stands in a class or object that inherits, so it may name an attribute of the base.
    may_be_inherited: bool,
}

/// The first use of each such name. The session has run the `given` blocks.
pub(super) fn undefined_names<'a>(
    exercise: &Exercise,
    tests: &[&'a Excerpt],
    session: &mut Session,
) -> Vec<Use<'a>> {
    let mut settled = FxHashSet::from_iter(OWN_WORDS.iter().copied());
    let mut uses = Vec::new();
    for phrases in tests {
        let mut found = uses_in(phrases, session.dialect(), &mut settled);
        if session.dialect().undefined_name == UndefinedName::FreeVariable {
            // There a free variable may be meant. If so, it is a letter, or occurs on both sides of the comma.
            let mut counts = FxHashMap::<&str, usize>::default();
            for one in &found {
                *counts.entry(one.name).or_default() += 1;
            }
            found.retain(|one| {
                let is_long = one.name.chars().filter(|sign| sign.is_alphabetic()).count() > 1;
                is_long && counts[one.name] == 1
            });
        }
        uses.extend(found);
    }
    let wanted = || exercise.defines.iter().map(|name| name.as_str());
    uses.retain(|one| !one.may_be_inherited || wording::nearest(one.name, wanted()).is_some());
    uses.retain(|one| settled.insert(one.name) && !wanted().any(|name| name == one.name));
    uses.retain(|one| is_undefined(one.name, session));
    uses
}

/// Adds the words that may be bound to `bound`, and returns the others.
fn uses_in<'a>(phrases: &'a Excerpt, dialect: &Dialect, bound: &mut FxHashSet<&'a str>) -> Vec<Use<'a>> {
    let text = phrases.text.as_str();
    let heir = text.find("inherit").unwrap_or(text.len())..text.rfind("end").unwrap_or(0);
    let mut uses = Vec::new();
    let mut is_binding = false;
    let line_breaks = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
    for (token, range) in tokenize(text, dialect) {
        let word = &text[range.clone()];
        let before = &text[..range.start];
        match token {
            Token::Lambda | Token::Mu => is_binding = true,
            Token::Dot | Token::Arrow | Token::Equal | Token::Semicolon => is_binding = false,
            Token::Word if dialect.binding_words.contains(&word) => is_binding = true,
            Token::Word if is_binding || names_self(before) => _ = bound.insert(word),
            Token::Word if is_command_or_label(before, &text[range.end..]) => {}
            Token::Word => uses.push(Use {
                name: word,
                line: phrases.first_line + line_breaks.partition_point(|at| *at < range.start),
                may_be_inherited: heir.contains(&range.start),
            }),
            _ => {}
        }
    }
    uses
}

fn names_self(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '(']);
    before.ends_with("object") || before.ends_with("class")
}

/// Whether the word between these texts is like `equiv` in `:equiv`, or like `m` in `o#m` and `<m: int>`.
fn is_command_or_label(before: &str, after: &str) -> bool {
    let is_command =
        before.strip_suffix(':').is_some_and(|rest| rest.is_empty() || rest.ends_with([' ', '\n']));
    let after = after.trim_start_matches(' ');
    let has_type = after.starts_with(':') && !after.starts_with("::") && !after.starts_with(":=");
    is_command || has_type || before.trim_end().ends_with('#')
}

fn is_undefined(name: &str, session: &mut Session) -> bool {
    if session.family().definitions().iter().any(|defined| defined.name.is(name)) {
        return false;
    }
    if session.dialect().undefined_name == UndefinedName::FreeVariable {
        return true;
    }
    // A predefined name has a value, and a keyword alone is a syntax error. Untyped languages only warn.
    let mut complaints = Complaints::default();
    session.feed(Input::typed(name), &mut complaints);
    complaints.has_warning || complaints.errors.iter().any(|error| error.kind == ErrorKind::Unbound)
}
