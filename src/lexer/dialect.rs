//! What is special in the way that one family of languages is written.
//!
//! All languages share one lexer, one reader of written work and one reader of sheets. Where these have to tell
//! languages apart, they ask a [`Dialect`], and never name a family. Each family has one, which changes what it
//! needs to in [`Dialect::PLAIN`].

use super::Token;

pub(crate) struct Dialect {
    /// Signs beside those of [`Token`]. Where one starts with another, the longer comes first.
    pub signs: &'static [Sign],
    /// Tokens that are never right, and are reported like an unknown character.
    pub unused_tokens: &'static [Token],
    /// What starts a comment that runs to the end of the line.
    pub line_comment: Option<&'static str>,
    /// Whether `/* … */` is a comment, as `(* … *)` is everywhere.
    pub has_comments_of_c: bool,
    /// Whether a token in the first column starts a new phrase, beside the tokens that do so in every language.
    /// It also gets the text after the token.
    pub starts_phrase: fn(Token, &str) -> bool,
    /// Whether `:set names letters` applies, under which `xy` is `x y`.
    pub may_split_names: bool,

    /// Whether a term may hold an arrow, as `fun x -> x` does. Such an arrow does not end a step of written work.
    pub has_arrows_in_terms: bool,
    /// Written work that starts with one of these is a tree, as `{P} c {Q}` is.
    pub starts_of_trees: &'static [char],
    /// An abbreviation in written work is usually replaced by its text in parentheses. But a context such as `x: int`
    /// cannot be read in parentheses, and this recognises such texts. It is only asked about two tokens or more.
    pub cannot_have_parentheses: fn(&str) -> bool,

    /// What a name means that nothing defines.
    pub undefined_name: UndefinedName,
    /// The words after which names are bound, up to the next `=`, dot, arrow or `;`.
    pub binding_words: &'static [&'static str],
}

pub(crate) struct Sign {
    pub spelling: &'static str,
    pub token: Token,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum UndefinedName {
    /// It is a mistake, unless the language has the name built in.
    Mistake,
    /// It is a variable of the state, which needs no declaration.
    StateVariable,
    /// It is a free variable, which a term may well have.
    FreeVariable,
}

impl Dialect {
    /// The dialect with nothing special.
    pub const PLAIN: Dialect = Dialect {
        signs: &[],
        unused_tokens: &[Token::String],
        line_comment: None,
        has_comments_of_c: false,
        starts_phrase: |_, _| false,
        may_split_names: false,
        has_arrows_in_terms: true,
        starts_of_trees: &[],
        cannot_have_parentheses: |_| false,
        undefined_name: UndefinedName::Mistake,
        binding_words: &[],
    };

    pub(super) fn has_strings(&self) -> bool {
        !self.unused_tokens.contains(&Token::String)
    }

    /// The sign or comment of this dialect that `text` starts with, and its length.
    pub(super) fn token(&self, text: &str) -> Option<(Token, usize)> {
        if self.line_comment.is_some_and(|start| text.starts_with(start)) {
            return Some((Token::Comment, text.find('\n').unwrap_or(text.len())));
        }
        if self.has_comments_of_c
            && let Some(inside) = text.strip_prefix("/*")
        {
            return Some(match inside.find("*/") {
                Some(length) => (Token::Comment, "/*".len() + length + "*/".len()),
                None => (Token::UnclosedComment, text.len()),
            });
        }
        let sign = self.signs.iter().find(|sign| text.starts_with(sign.spelling))?;
        Some((sign.token, sign.spelling.len()))
    }
}
