//! What is special in the way that While and its assertions are written.

use crate::lexer::{Dialect, Sign, Token, UndefinedName, tokenize};
use crate::source::typography;

pub(crate) const DIALECT: &Dialect = &Dialect {
    signs: SIGNS,
    line_comment: Some("//"),
    has_comments_of_c: true,
    starts_phrase,
    has_arrows_in_terms: false,
    // A Hoare triple has braces, or brackets if it is total.
    starts_of_trees: &['{', '['],
    cannot_have_parentheses,
    undefined_name: UndefinedName::StateVariable,
    ..Dialect::PLAIN
};

const SIGNS: &[Sign] = &[
    Sign { spelling: "/\\", token: Token::And },
    Sign { spelling: "&&", token: Token::And },
    Sign { spelling: "&", token: Token::And },
    Sign { spelling: "\\/", token: Token::Or },
    Sign { spelling: "||", token: Token::Or },
    Sign { spelling: "|", token: Token::Bar },
    Sign { spelling: "~", token: Token::Not },
    Sign { spelling: "⋆", token: Token::Star },
    Sign { spelling: "×", token: Token::Star },
    Sign { spelling: "%", token: Token::Percent },
    Sign { spelling: "<->", token: Token::Iff },
    Sign { spelling: "↔", token: Token::Iff },
    Sign { spelling: "⟺", token: Token::Iff },
    Sign { spelling: "->>", token: Token::Entails },
    Sign { spelling: "∀", token: Token::ForAll },
    Sign { spelling: "∃", token: Token::Exists },
];

fn starts_phrase(token: Token, after: &str) -> bool {
    match token {
        // An assignment starts a phrase even if its variable is called like a word that could continue one.
        Token::Word => typography::length_of(":=", after).is_some(),
        // Before a name or a parenthesis it is a negation. Otherwise it is the factorial of the line above.
        Token::Bang => after.starts_with(|next: char| next.is_alphanumeric() || next == '('),
        Token::LeftBracket => true,
        _ => false,
    }
}

/// Whether the text starts like the context `x: int`, the state `[x ↦ 1]` or the configuration `⟨c, σ⟩`. None of them
/// can stand in parentheses.
fn cannot_have_parentheses(text: &str) -> bool {
    let start: Vec<Token> = tokenize(text, DIALECT).take(2).map(|(token, _)| token).collect();
    matches!(
        start[..],
        [Token::Word | Token::TypeVariable, Token::Colon | Token::Subtype]
            | [Token::LeftBracket | Token::Less, _]
    )
}
