//! What an editor colours.

use super::Token;
use crate::source::typography;
use std::ops::Range;

pub(crate) type Lexeme = (Token, Range<usize>);

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Shade {
    Command,
    Comment,
    Message,
    Keyword,
    Literal,
    TypeVariable,
    Unreadable,
}

impl Shade {
    /// That of the lexeme at `index` of those of `text`.
    pub fn of(text: &str, lexemes: &[Lexeme], index: usize, keywords: &[&str]) -> Option<Shade> {
        let starts_command = |at: usize| {
            lexemes[at].0 == Token::Colon && (at == 0 || text[..lexemes[at].1.start].ends_with('\n'))
        };
        let (token, range) = &lexemes[index];
        Some(match token {
            _ if starts_command(index) || index > 0 && starts_command(index - 1) => Shade::Command,
            Token::Comment | Token::UnclosedComment => Shade::Comment,
            Token::Word if index > 0 && lexemes[index - 1].0 == Token::Hash => Shade::Message,
            Token::Word if keywords.contains(&&*typography::plain(&text[range.clone()])) => Shade::Keyword,
            Token::Lambda | Token::Mu | Token::Zeta => Shade::Keyword,
            Token::Number | Token::String => Shade::Literal,
            Token::TypeVariable => Shade::TypeVariable,
            Token::Unreadable if !"⊢⇓↦≲∼⟨⟩⟦⟧✓?".contains(&text[range.clone()]) => {
                Shade::Unreadable
            }
            _ => return None,
        })
    }
}
