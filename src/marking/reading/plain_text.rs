//! Makes written work plain: it gets the characters that one would have typed, and loses its comments.
//!
//! Answers are often pasted from a PDF or a word processor, with `−` for `-` and blanks that do not break. Making
//! them plain once lets everything else look for `by` or `->` as it stands. Marks have to point into the text as it
//! was written, so each byte of the plain text remembers where it comes from.

use super::arrows::Arrow;
use crate::lexer::{Dialect, Token, tokenize};
use crate::limits;
use crate::source::typography;
use std::ops::Range;

/// How a comment starts in any of the languages.
const STARTS_OF_COMMENTS: [&str; 4] = ["(*", "--", "//", "/*"];

pub(super) struct PlainText {
    pub text: String,
    origins: Origins,
}

enum Origins {
    /// The text was plain as it was written.
    Unchanged,
    /// For each byte of the plain text, the bytes of the written character that it comes from.
    OfEachByte(Vec<Range<u32>>),
}

impl PlainText {
    pub fn of(written: &str, dialect: &'static Dialect) -> PlainText {
        let may_have_comment = STARTS_OF_COMMENTS.iter().any(|start| written.contains(start));
        if !may_have_comment && typography::is_plain(written) && !written.contains(is_unusual_blank) {
            return PlainText { text: written.into(), origins: Origins::Unchanged };
        }
        let mut copier =
            Copier { written, dialect, copied_up_to: 0, plain: String::new(), origins: Vec::new() };
        while copier.copied_up_to < written.len() {
            copier.copy_through_next_long_arrow();
        }
        PlainText { text: copier.plain, origins: Origins::OfEachByte(copier.origins) }
    }

    /// The part of the written text that a part of the plain text comes from.
    pub fn origin_of(&self, part: Range<usize>) -> Range<usize> {
        let Origins::OfEachByte(origins) = &self.origins else { return part };
        let end = match origins[..part.end].last() {
            Some(last_byte) => last_byte.end as usize,
            None => 0,
        };
        let start = match origins.get(part.start) {
            Some(first_byte) => end.min(first_byte.start as usize),
            None => end,
        };
        start..end
    }
}

fn is_unusual_blank(character: char) -> bool {
    character.is_whitespace() && !character.is_ascii()
}

/// Copies the written text to the plain one, token by token.
struct Copier<'a> {
    written: &'a str,
    dialect: &'static Dialect,
    /// An offset in `written`.
    copied_up_to: usize,
    plain: String,
    origins: Vec<Range<u32>>,
}

/// What becomes of the characters that are copied.
#[derive(Clone, Copy)]
enum Treatment {
    Keep,
    MakePlain,
    /// They become blanks, but the lines stay as they are.
    Erase,
}

impl Copier<'_> {
    /// Copies up to the end of the text, or of the next `-->` that is an arrow. In the λ-calculus the lexer takes
    /// that for the start of a comment, so it has to start afresh behind it.
    fn copy_through_next_long_arrow(&mut self) {
        let start = self.copied_up_to;
        let rest = &self.written[start..];
        for (token, range) in tokenize(rest, self.dialect) {
            limits::checkpoint();
            self.copy_up_to(start + range.start, Treatment::MakePlain);
            let spelling = &rest[range.clone()];
            if token == Token::Comment
                && let Some(length) = self.long_arrow_at_start(spelling)
            {
                self.replace_next(length, "→");
                return;
            }
            let treatment = match token {
                Token::Comment => Treatment::Erase,
                Token::String => Treatment::Keep,
                Token::Word if typography::is_named_like_a_sign(spelling) => Treatment::Keep,
                _ => Treatment::MakePlain,
            };
            self.copy_up_to(start + range.end, treatment);
        }
        self.copy_up_to(self.written.len(), Treatment::MakePlain);
    }

    /// The length of the arrow `-->`, if what the lexer took for a `comment` really starts with that arrow.
    ///
    /// On a line that has an arrow already, `-->` does start a comment, as in `→ a --> why`. But if it ends that line,
    /// it is the arrow to the next one.
    fn long_arrow_at_start(&self, comment: &str) -> Option<usize> {
        // A word processor may have joined the two hyphens to one dash.
        let length =
            typography::length_of("-->", comment).or_else(|| typography::length_of("->", comment))?;
        let line_so_far = self.plain.rsplit('\n').next().unwrap_or_default().trim();
        let follows_arrow = Arrow::at_start(line_so_far).is_some() || line_so_far.contains('→');
        let plain_comment = typography::plain(comment.trim_end());
        let is_only_arrow =
            Arrow::at_end(&plain_comment).is_some_and(|arrow| arrow.length == plain_comment.len());
        let is_comment = follows_arrow && !is_only_arrow;
        if is_comment { None } else { Some(length) }
    }

    fn copy_up_to(&mut self, end: usize, treatment: Treatment) {
        for character in self.written[self.copied_up_to..end].chars() {
            let mut buffer = [0; 4];
            let unchanged: &str = character.encode_utf8(&mut buffer);
            let plain_form = typography::plain_form_in_code(character);
            let replacement = match treatment {
                Treatment::Keep => unchanged,
                Treatment::Erase if character == '\n' => unchanged,
                Treatment::Erase => " ",
                Treatment::MakePlain if is_unusual_blank(character) => " ",
                Treatment::MakePlain => plain_form.as_deref().unwrap_or(unchanged),
            };
            self.replace_next(unchanged.len(), replacement);
        }
    }

    /// Puts `replacement` into the plain text for the next `length` bytes of the written one.
    fn replace_next(&mut self, length: usize, replacement: &str) {
        let origin = self.copied_up_to as u32..(self.copied_up_to + length) as u32;
        self.plain.push_str(replacement);
        self.origins.resize(self.plain.len(), origin);
        self.copied_up_to += length;
    }
}
