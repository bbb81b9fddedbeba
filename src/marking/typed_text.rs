//! Written work as it would have been typed: in plain characters, and without its comments.
//!
//! Answers are often pasted from a PDF or a word processor. Making them plain once lets everything else look for `by`
//! or `->` as it stands. Marks still point into the text as it was written.

use super::arrows::Arrow;
use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use crate::source::typography;
use std::ops::Range;

pub(super) struct TypedText {
    pub text: String,
    /// For each byte of `text`, the character of the written text that it comes from. `None` if the two are the same.
    origins: Option<Vec<Range<u32>>>,
}

impl TypedText {
    pub fn of(written: &str, dialect: &'static Dialect) -> TypedText {
        let may_have_comment = ["(*", "--", "//", "/*"].iter().any(|opening| written.contains(opening));
        if !may_have_comment && typography::is_plain(written) && !written.contains(is_unusual_blank) {
            return TypedText { text: written.into(), origins: None };
        }
        let mut typist = Typist { written, dialect, done: 0, text: String::new(), origins: Vec::new() };
        while typist.done < written.len() {
            typist.copy_up_to_next_long_arrow();
        }
        TypedText { text: typist.text, origins: Some(typist.origins) }
    }

    /// The part of the written text that a part of the typed one comes from.
    pub fn written(&self, typed: Range<usize>) -> Range<usize> {
        let Some(origins) = &self.origins else { return typed };
        let end = origins[..typed.end].last().map_or(0, |origin| origin.end as usize);
        let start = origins.get(typed.start).map_or(end, |origin| origin.start as usize);
        start.min(end)..end
    }
}

fn is_unusual_blank(character: char) -> bool {
    character.is_whitespace() && !character.is_ascii()
}

struct Typist<'a> {
    written: &'a str,
    dialect: &'static Dialect,
    /// How much of `written` has been copied.
    done: usize,
    text: String,
    origins: Vec<Range<u32>>,
}

#[derive(Clone, Copy)]
enum Treatment {
    Verbatim,
    Plain,
    Blank,
}

impl Typist<'_> {
    /// In the λ-calculus `-->` lexes as the start of a comment, so lexing starts again behind it.
    fn copy_up_to_next_long_arrow(&mut self) {
        let start = self.done;
        for (token, range) in tokenize(&self.written[start..], self.dialect) {
            limits::checkpoint();
            let spelling = &self.written[start + range.start..start + range.end];
            self.copy(start + range.start, Treatment::Plain);
            let treatment = match token {
                Token::Comment if let Some(length) = self.long_arrow(spelling) => {
                    self.push("→", length);
                    return;
                }
                Token::Comment => Treatment::Blank,
                Token::String => Treatment::Verbatim,
                Token::Word if typography::is_named_like_a_sign(spelling) => Treatment::Verbatim,
                _ => Treatment::Plain,
            };
            self.copy(start + range.end, treatment);
        }
        self.copy(self.written.len(), Treatment::Plain);
    }

    /// The length of the `-->` that a comment starts with. In `→ a --> why` it is a comment; elsewhere it is an arrow.
    fn long_arrow(&self, comment: &str) -> Option<usize> {
        let length =
            typography::length_of("-->", comment).or_else(|| typography::length_of("->", comment))?;
        let line = self.text.rsplit('\n').next().unwrap_or_default().trim();
        let follows_arrow = Arrow::at_start(line).is_some() || line.contains('→');
        let ends_line = Arrow::at_end(&typography::plain(comment.trim_end())).is_some_and(|(at, _)| at == 0);
        (!follows_arrow || ends_line).then_some(length)
    }

    fn copy(&mut self, end: usize, treatment: Treatment) {
        for character in self.written[self.done..end].chars() {
            let mut buffer = [0; 4];
            let own = &*character.encode_utf8(&mut buffer);
            let plain = typography::plain_form_in_code(character);
            let typed = match treatment {
                Treatment::Verbatim => own,
                Treatment::Blank if character == '\n' => own,
                Treatment::Blank => " ",
                Treatment::Plain if is_unusual_blank(character) => " ",
                Treatment::Plain => plain.as_deref().unwrap_or(own),
            };
            self.push(typed, own.len());
        }
    }

    /// Puts `typed` for the next `length` bytes.
    fn push(&mut self, typed: &str, length: usize) {
        self.text.push_str(typed);
        self.origins.resize(self.text.len(), self.done as u32..(self.done + length) as u32);
        self.done += length;
    }
}
