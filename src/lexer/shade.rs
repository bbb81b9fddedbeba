//! How an editor colours a token. The prompt and the page each have their own colour for a [`Shade`].

use super::Token;
use crate::source::typography;
use std::ops::Range;

/// These are no tokens of a program, but written work has them, so they are not coloured as mistakes.
const SIGNS_OF_WRITTEN_WORK: &str = "⊢⇓↦≲∼⟨⟩⟦⟧✓?";

/// A token, and the bytes of the text that it takes.
pub(crate) type Lexeme = (Token, Range<usize>);

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Shade {
    Command,
    Comment,
    /// The name after a `#`.
    Message,
    Keyword,
    Literal,
    TypeVariable,
    Unreadable,
}

impl Shade {
    /// The shade of `lexemes[index]`, where `lexemes` are those of `text`. `None` if it keeps the usual colour.
    pub fn of(text: &str, lexemes: &[Lexeme], index: usize, keywords: &[&str]) -> Option<Shade> {
        let is_name_of_command = index > 0 && starts_command(text, lexemes, index - 1);
        if is_name_of_command || starts_command(text, lexemes, index) {
            return Some(Shade::Command);
        }
        let (token, range) = &lexemes[index];
        let spelling = &text[range.clone()];
        let follows_hash = matches!(lexemes[..index], [.., (Token::Hash, _)]);
        match token {
            Token::Comment | Token::UnclosedComment => Some(Shade::Comment),
            Token::Word if follows_hash => Some(Shade::Message),
            Token::Word if keywords.contains(&typography::plain(spelling).as_ref()) => Some(Shade::Keyword),
            Token::Lambda | Token::Mu | Token::Zeta => Some(Shade::Keyword),
            Token::Number | Token::String => Some(Shade::Literal),
            Token::TypeVariable => Some(Shade::TypeVariable),
            Token::Unreadable if !SIGNS_OF_WRITTEN_WORK.contains(spelling) => Some(Shade::Unreadable),
            _ => None,
        }
    }
}

/// Whether `lexemes[index]` is a colon that comes first in the text, or stands in the first column.
fn starts_command(text: &str, lexemes: &[Lexeme], index: usize) -> bool {
    let (token, range) = &lexemes[index];
    *token == Token::Colon && (index == 0 || text[..range.start].ends_with('\n'))
}
