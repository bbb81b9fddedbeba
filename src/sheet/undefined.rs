//! Finds the names that the tests of an exercise use, but that neither the sheet nor any answer defines.
//!
//! A typical case is `:assert twise succ 0 = 2` in an exercise with `defines=twice`. Running the tests cannot tell:
//! without an answer they fail before they get to such a name. So this goes by the words alone. To be on the safe side,
//! it takes a word for defined if anything in the tests may bind it.

use super::complaints::Complaints;
use super::excerpt::Excerpt;
use super::exercise::Exercise;
use crate::lexer::{Dialect, Token, UndefinedName, tokenize};
use crate::session::{Input, Session};
use crate::source::{ErrorKind, wording};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// These have a meaning in types and objects, though they are no terms by themselves.
const BUILT_IN_WORDS: &[&str] = &[
    "int", "bool", "unit", "string", "list", "ref", "attr", "Self", "self", "super", "from", "in", "where",
    "zeta", "_",
];

/// A place where a test uses a name.
pub(super) struct Use<'a> {
    pub name: &'a str,
    pub line: usize,
    /// It stands in a class or object that inherits, so it may name an attribute of the base.
    may_be_inherited: bool,
}

/// The first use of each undefined name. The session has to have run the `given` blocks.
pub(super) fn undefined_names<'a>(
    exercise: &Exercise,
    tests: &[&'a Excerpt],
    session: &mut Session,
) -> Vec<Use<'a>> {
    let dialect = session.dialect();
    let mut bound = FxHashSet::default();
    let mut uses = Vec::new();
    for phrases in tests {
        let mut names = names_in(phrases, dialect);
        if dialect.undefined_name == UndefinedName::FreeVariable {
            drop_intended_free_variables(&mut names.uses);
        }
        bound.extend(names.bound);
        uses.extend(names.uses);
    }

    let wanted: Vec<&str> = exercise.defines.iter().map(|name| name.as_str()).collect();
    let mut looked_up = FxHashSet::default();
    let mut undefined = Vec::new();
    for used in uses {
        let name = used.name;
        if bound.contains(name) || wanted.contains(&name) || BUILT_IN_WORDS.contains(&name) {
            continue;
        }
        // An attribute may have any name, but one that comes near a wanted name is more likely a typo.
        if used.may_be_inherited && wording::nearest(name, wanted.iter().copied()).is_none() {
            continue;
        }
        let is_first_use = looked_up.insert(name);
        if is_first_use && is_undefined(name, session) {
            undefined.push(used);
        }
    }
    undefined
}

/// In the λ-calculus a test may have free variables on purpose. A name is taken for one if it has a single letter, or
/// if it occurs more than once, as on both sides of an equation.
fn drop_intended_free_variables(uses: &mut Vec<Use>) {
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for used in uses.iter() {
        *counts.entry(used.name).or_default() += 1;
    }
    uses.retain(|used| {
        let letters = used.name.chars().filter(|sign| sign.is_alphabetic()).count();
        letters > 1 && counts[used.name] == 1
    });
}

/// The names in some phrases.
#[derive(Default)]
struct Names<'a> {
    /// Those that may be bound somewhere in them.
    bound: Vec<&'a str>,
    uses: Vec<Use<'a>>,
}

fn names_in<'a>(phrases: &'a Excerpt, dialect: &Dialect) -> Names<'a> {
    let text = phrases.text.as_str();
    let inheriting_part = inheriting_part(text);
    let line_breaks: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let mut names = Names::default();
    // This holds from a word such as `let` to the `=` after it.
    let mut is_binding = false;
    for (token, bytes) in tokenize(text, dialect) {
        let before = &text[..bytes.start];
        let word = &text[bytes.clone()];
        let after = &text[bytes.end..];
        match token {
            Token::Lambda | Token::Mu => is_binding = true,
            Token::Dot | Token::Arrow | Token::Equal | Token::Semicolon => is_binding = false,
            Token::Word if dialect.binding_words.contains(&word) => is_binding = true,
            Token::Word if is_binding || is_name_for_self(before) => names.bound.push(word),
            Token::Word if is_command(before) || is_label(before, after) => {}
            Token::Word => names.uses.push(Use {
                name: word,
                line: phrases.first_line + line_breaks.partition_point(|offset| *offset < bytes.start),
                may_be_inherited: inheriting_part.contains(&bytes.start),
            }),
            _ => {}
        }
    }
    names
}

/// The bytes from the first `inherit` to the last `end`.
fn inheriting_part(text: &str) -> Range<usize> {
    match (text.find("inherit"), text.rfind("end")) {
        (Some(start), Some(end)) => start..end,
        _ => 0..0,
    }
}

/// Whether the word after this text is like `s` in `object (s)`.
fn is_name_for_self(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '(']);
    before.ends_with("object") || before.ends_with("class")
}

/// Whether the word after this text is like `equiv` in `:equiv`.
fn is_command(before: &str) -> bool {
    before.strip_suffix(':').is_some_and(|rest| rest.is_empty() || rest.ends_with([' ', '\n']))
}

/// Whether the word between these texts is like `m` in `o#m` or in `<m: int>`.
fn is_label(before: &str, after: &str) -> bool {
    let after = after.trim_start_matches(' ');
    let has_type = after.starts_with(':') && !after.starts_with("::") && !after.starts_with(":=");
    has_type || before.trim_end().ends_with('#')
}

fn is_undefined(name: &str, session: &mut Session) -> bool {
    if session.family().definitions().iter().any(|defined| defined.name.is(name)) {
        return false;
    }
    if session.dialect().undefined_name == UndefinedName::FreeVariable {
        return true;
    }
    // The name is tried as a phrase. A predefined one has a value, and a keyword is a syntax error. An undefined one
    // is unbound, which in an untyped language is only a warning.
    let mut complaints = Complaints::default();
    session.feed(Input::typed(name), &mut complaints);
    complaints.has_warning || complaints.errors.iter().any(|error| error.kind == ErrorKind::Unbound)
}
