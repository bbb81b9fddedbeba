//! Where the phrases of a `.ml` file end.
//!
//! OCaml takes no notice of lines: `let v = g`, `1` and `2;;` on three lines are one phrase. But a `.ml` file may
//! also be written for oolam, where a line in the first column starts a phrase, and only types can tell `let x = 1`
//! above `x + 1` from an application. So before such a file runs, it is typed as OCaml would cut it, and is cut that
//! way if OCaml would accept it.

use super::Objects;
use super::define::Extent;
use super::dialect::DIALECT;
use crate::family::Trial;
use crate::lexer::{Layout, Token, Tokens, tokenize};
use crate::settings::{Language, Settings};
use crate::source::{Result, Source};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Names that OCaml only has if the file defines them.
const NAMES_OF_OOLAM: [&str; 7] = ["it", "hd", "tl", "cons", "is_empty", "lambda", "Self"];

/// How far a file is well typed if it is cut in one way.
struct TypingAttempt {
    phrases: usize,
    /// Where the first phrase starts that is not. `None` if all are.
    failure: Option<usize>,
    /// An expression has no `;;` before it, which OCaml needs.
    lacks_separator: bool,
    /// The failure is a limit or Ctrl-C, and so says nothing about the types.
    was_cut_off: bool,
}

impl TypingAttempt {
    /// Whether it gets further than the other. If both fail at the same place, it also wins, provided that the two
    /// have cut the text before that place differently.
    fn is_better_than(&self, other: &TypingAttempt) -> bool {
        match (self.failure, other.failure) {
            (Some(place), Some(other_place)) if place == other_place => self.phrases != other.phrases,
            (Some(place), Some(other_place)) => place > other_place,
            (None, Some(_)) => true,
            (_, None) => false,
        }
    }
}

pub(super) fn is_cut_like_ocaml(objects: &Objects, file: &Rc<Source>, trial: &Trial) -> bool {
    if !has_only_ocaml_tokens(&file.text) {
        return false;
    }
    let as_ocaml = try_to_type(objects.clone(), file, Layout::Ocaml, trial);
    if as_ocaml.lacks_separator {
        return false;
    }
    // After a cut-off, the run will report the limit. A slow machine must not silently cut the file in another way.
    if as_ocaml.failure.is_none() || as_ocaml.was_cut_off {
        return true;
    }
    // OCaml may accept what oolam lacks. The phrases before that should still mean the same.
    trial.settings.language == Language::Auto
        && as_ocaml.is_better_than(&try_to_type(objects.clone(), file, Layout::Phrases, trial))
}

/// Types the phrases of the file one by one, in a copy of the definitions. Nothing is evaluated.
fn try_to_type(mut objects: Objects, file: &Rc<Source>, layout: Layout, trial: &Trial) -> TypingAttempt {
    let settings = Settings { language: Language::Auto, ..trial.settings.clone() };
    let mut attempt = TypingAttempt { phrases: 0, failure: None, lacks_separator: false, was_cut_off: false };
    let mut offset = 0;
    loop {
        let mut tokens = Tokens::new(file.clone(), offset, layout, DIALECT);
        while tokens.eat(Token::DoubleSemicolon) {}
        if tokens.peek() == Token::End {
            return attempt;
        }
        let start = tokens.offset();
        let is_separated = attempt.phrases == 0 || file.text[..tokens.consumed()].ends_with(";;");
        objects.drop_staged();
        match (trial.new_watch)().supervise(|| type_phrase(&mut objects, &mut tokens, &settings)) {
            Ok(PhraseKind::Expression) if !is_separated => attempt.lacks_separator = true,
            Ok(PhraseKind::Expression | PhraseKind::Definition) => {}
            Err(error) => {
                return TypingAttempt { failure: Some(start), was_cut_off: error.is_cutoff(), ..attempt };
            }
        }
        objects.commit_staged();
        attempt.phrases += 1;
        offset = tokens.consumed();
    }
}

enum PhraseKind {
    Definition,
    Expression,
}

/// Types the next phrase, and stages its definitions.
fn type_phrase(objects: &mut Objects, tokens: &mut Tokens, settings: &Settings) -> Result<PhraseKind> {
    let (phrase, usage) = objects.read_program(tokens, settings.language, |parser| parser.phrase())?;
    let extent = if tokens.layout == Layout::Ocaml { Extent::TypeInOcaml } else { Extent::Type };
    let reply = objects.answer_phrase(phrase, usage, None, extent, settings)?;
    Ok(if reply.is_confirmation { PhraseKind::Definition } else { PhraseKind::Expression })
}

/// Whether the text does without oolam's own signs, names and commands.
fn has_only_ocaml_tokens(text: &str) -> bool {
    let mut defined = FxHashSet::default();
    let mut previous = "";
    for (token, range) in tokenize(text, DIALECT) {
        let word = &text[range.clone()];
        let is_foreign = match token {
            Token::Comment => continue,
            Token::String => false,
            Token::Lambda | Token::Subtype | Token::Projection => true,
            Token::Colon => starts_command(&text[..range.start], &text[range.end..]),
            Token::Word if ["let", "rec", "fun", "val", "method", "mutable"].contains(&previous) => {
                defined.insert(word);
                false
            }
            Token::Word => NAMES_OF_OOLAM.contains(&word) && !defined.contains(word) && previous != "#",
            _ => !word.is_ascii(),
        };
        if is_foreign {
            return false;
        }
        previous = word;
    }
    true
}

/// Whether the colon between these texts starts a command, such as `:load`. An annotation may start a line too, but
/// has a blank after its colon.
fn starts_command(before: &str, after: &str) -> bool {
    (before.is_empty() || before.ends_with('\n')) && after.starts_with(char::is_alphabetic)
}
