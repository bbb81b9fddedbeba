//! Where the phrases of a `.ml` file end.
//!
//! OCaml takes no notice of lines: `let v = g`, `1` and `2;;` on three lines are one phrase. But a `.ml` file may
//! also be written for oolam, where a line in the first column starts a phrase, and only types can tell `let x = 1`
//! above `x + 1` from an application. So before such a file runs, it is typed as OCaml would cut it, and is cut that
//! way if OCaml would accept it.

use super::Session;
use crate::family::{Family, Request};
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
    /// Whether it fails later, or at the same place after cutting the text before in another way.
    fn is_better_than(&self, other: &TypingAttempt) -> bool {
        match (self.failure, other.failure) {
            (Some(own), Some(others)) => own > others || (own == others && self.phrases != other.phrases),
            (own, others) => own.is_none() && others.is_some(),
        }
    }
}

impl Session {
    /// [`Layout::Ocaml`] or [`Layout::Phrases`].
    pub(super) fn layout_of_ml_file(&self, source: &Rc<Source>) -> Layout {
        if !std::ptr::addr_eq(self.family(), self.families.of(Language::Auto))
            || !has_only_ocaml_tokens(&source.text)
        {
            return Layout::Phrases;
        }
        let as_ocaml = self.check_types(source, Layout::Ocaml);
        let is_ocaml = match as_ocaml.failure {
            _ if as_ocaml.lacks_separator => false,
            None => true,
            // The run will then report the limit. A slow machine must not silently cut the file in another way.
            Some(_) if as_ocaml.was_cut_off => true,
            // OCaml may accept what oolam lacks. The phrases before that should still mean the same.
            Some(_) if self.settings.language == Language::Auto => {
                as_ocaml.is_better_than(&self.check_types(source, Layout::Phrases))
            }
            Some(_) => false,
        };
        if is_ocaml { Layout::Ocaml } else { Layout::Phrases }
    }

    /// Nothing is evaluated, and the session stays as it is.
    fn check_types(&self, source: &Rc<Source>, layout: Layout) -> TypingAttempt {
        let mut families = self.families.clone();
        let family = families.of_mut(Language::Auto);
        let mut attempt =
            TypingAttempt { phrases: 0, failure: None, lacks_separator: false, was_cut_off: false };
        let mut offset = 0;
        loop {
            let mut tokens = Tokens::new(source.clone(), offset, layout, crate::objects::DIALECT);
            while tokens.eat(Token::DoubleSemicolon) {}
            if tokens.peek() == Token::End {
                return attempt;
            }
            let start = tokens.offset();
            let is_separated = attempt.phrases == 0 || source.text[..tokens.consumed()].ends_with(";;");
            let is_definition = match self.check_phrase(family, &mut tokens) {
                Ok(is_definition) => is_definition,
                Err(error) => {
                    return TypingAttempt { failure: Some(start), was_cut_off: error.is_cutoff(), ..attempt };
                }
            };
            attempt.lacks_separator |= !is_definition && !is_separated;
            attempt.phrases += 1;
            offset = tokens.consumed();
        }
    }

    /// Whether the next phrase is a definition.
    fn check_phrase(&self, family: &mut dyn Family, tokens: &mut Tokens) -> Result<bool> {
        let settings = &Settings { language: Language::Auto, ..self.settings.clone() };
        tokens.is_only_typed = true;
        family.tidy();
        let request = Request { tokens, settings, host: &*self.host, warn: &mut drop };
        let reply = self.watch().supervise(|| family.phrase(request))?;
        family.commit();
        Ok(reply.is_confirmation)
    }
}

/// Whether the text does without oolam's own signs, names and commands.
fn has_only_ocaml_tokens(text: &str) -> bool {
    let mut defined = FxHashSet::default();
    let mut previous = "";
    for (token, range) in tokenize(text, crate::objects::DIALECT) {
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

/// For the texts before and after a colon. An annotation on a line of its own has a blank after it.
fn starts_command(before: &str, after: &str) -> bool {
    (before.is_empty() || before.ends_with('\n')) && after.starts_with(char::is_alphabetic)
}
