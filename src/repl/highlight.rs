//! Colours for the line that is being edited. The lexer says which `Shade` each token has, and this file turns that
//! into the codes that a terminal understands.

use crate::lexer::{self, Dialect, Lexeme, Shade, Token};
use std::ops::Range;

pub(super) const BOLD: &str = "1";
pub(super) const FAINT: &str = "2";
const BOLD_INVERSE: &str = "1;7";
const BOLD_BLUE: &str = "1;34";
const RED: &str = "31";
const GREEN: &str = "32";
const YELLOW: &str = "33";
const MAGENTA: &str = "35";
const CYAN: &str = "36";

/// The text with these ANSI attributes.
pub(super) fn styled(attributes: &str, text: &str) -> String {
    format!("\x1b[{attributes}m{text}\x1b[0m")
}

/// The line in colour. If there is a cursor and it touches a bracket, that bracket and its partner are lit.
pub(super) fn paint(line: &str, cursor: Option<usize>, dialect: &Dialect, keywords: &[&str]) -> String {
    let lexemes: Vec<Lexeme> = lexer::tokenize(line, dialect).collect();
    let lit_pair = cursor.and_then(|cursor| pair_at_cursor(line, &lexemes, cursor));
    let mut painted = String::new();
    let mut end_of_previous = 0;
    for (index, (_, bytes)) in lexemes.iter().enumerate() {
        painted += &line[end_of_previous..bytes.start];
        let text = &line[bytes.clone()];
        if lit_pair.as_ref().is_some_and(|pair| pair.opening == *bytes || pair.closing == *bytes) {
            painted += &styled(BOLD_INVERSE, text);
        } else if let Some(shade) = Shade::of(line, &lexemes, index, keywords) {
            painted += &styled(attributes_of(shade), text);
        } else {
            painted += text;
        }
        end_of_previous = bytes.end;
    }
    painted + &line[end_of_previous..]
}

fn attributes_of(shade: Shade) -> &'static str {
    match shade {
        Shade::Command => BOLD_BLUE,
        Shade::Comment => FAINT,
        Shade::Message => CYAN,
        Shade::Keyword => MAGENTA,
        Shade::Literal => YELLOW,
        Shade::TypeVariable => GREEN,
        Shade::Unreadable => RED,
    }
}

/// The bytes of two brackets that belong together. Words such as `object` and `end` count as brackets too.
#[derive(Clone)]
struct BracketPair {
    opening: Range<usize>,
    closing: Range<usize>,
}

/// The pair with a bracket just before the cursor, or else with one under it.
fn pair_at_cursor(line: &str, lexemes: &[Lexeme], cursor: usize) -> Option<BracketPair> {
    let pairs = bracket_pairs(line, lexemes);
    let just_before = pairs.iter().find(|pair| pair.opening.end == cursor || pair.closing.end == cursor);
    let under = pairs.iter().find(|pair| pair.opening.contains(&cursor) || pair.closing.contains(&cursor));
    just_before.or(under).cloned()
}

fn bracket_pairs(line: &str, lexemes: &[Lexeme]) -> Vec<BracketPair> {
    let mut still_open = Vec::new();
    let mut pairs = Vec::new();
    for (token, bytes) in lexemes {
        let text = &line[bytes.clone()];
        let opens = *token == Token::OpenDuplication
            || matches!(text, "(" | "{" | "[" | "object" | "class" | "begin");
        let closes = *token == Token::CloseDuplication || matches!(text, ")" | "}" | "]" | "end");
        if opens {
            still_open.push(bytes.clone());
        } else if closes && let Some(opening) = still_open.pop() {
            pairs.push(BracketPair { opening, closing: bytes.clone() });
        }
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::{Dialect, paint};

    #[test]
    fn the_bracket_before_the_cursor_and_its_partner_are_lit() {
        assert_eq!(
            paint("(f (x))", Some(7), &Dialect::PLAIN, &[]),
            "\x1b[1;7m(\x1b[0mf (x)\x1b[1;7m)\x1b[0m"
        );
        assert_eq!(paint("(f (x))", None, &Dialect::PLAIN, &[]), "(f (x))");
    }

    #[test]
    fn a_bracket_in_a_comment_has_no_partner() {
        assert_eq!(paint("(* ( *))", Some(8), &Dialect::PLAIN, &[]), "\x1b[2m(* ( *)\x1b[0m)");
    }
}
