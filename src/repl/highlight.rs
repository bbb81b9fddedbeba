//! Colours for the line that is being edited.

use crate::lexer::{self, Dialect, Lexeme, Shade, Token};
use std::ops::Range;

/// `line` with ANSI colours, and with the bracket at the cursor and its partner lit.
pub(super) fn paint(line: &str, cursor: Option<usize>, dialect: &Dialect, keywords: &[&str]) -> String {
    let lexemes: Vec<Lexeme> = lexer::tokenize(line, dialect).collect();
    let lit = cursor.and_then(|cursor| bracket_pair(line, &lexemes, cursor));
    let (mut painted, mut position) = (String::new(), 0);
    for (index, (_, range)) in lexemes.iter().enumerate() {
        let text = &line[range.clone()];
        let code = match Shade::of(line, &lexemes, index, keywords) {
            _ if lit.is_some_and(|pair| pair.contains(&index)) => "1;7",
            Some(Shade::Command) => "1;34",
            Some(Shade::Comment) => "2",
            Some(Shade::Message) => "36",
            Some(Shade::Keyword) => "35",
            Some(Shade::Literal) => "33",
            Some(Shade::TypeVariable) => "32",
            Some(Shade::Unreadable) => "31",
            None => "",
        };
        painted += &line[position..range.start];
        painted += &if code.is_empty() { text.into() } else { format!("\x1b[{code}m{text}\x1b[0m") };
        position = range.end;
    }
    painted + &line[position..]
}

/// The positions in `lexemes` of the bracket just before or under the cursor, and of its partner.
fn bracket_pair(line: &str, lexemes: &[Lexeme], cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (index, (token, range)) in lexemes.iter().enumerate() {
        match (token, &line[range.clone()]) {
            (Token::OpenDuplication, _) | (_, "(" | "{" | "[" | "object" | "class" | "begin") => {
                open.push(index)
            }
            (Token::CloseDuplication, _) | (_, ")" | "}" | "]" | "end") => {
                pairs.extend(open.pop().map(|start| [start, index]))
            }
            _ => {}
        }
    }
    let with = |touches: &dyn Fn(&Range<usize>) -> bool| {
        pairs.iter().copied().find(|pair| pair.iter().any(|&index| touches(&lexemes[index].1)))
    };
    with(&|range| range.end == cursor).or_else(|| with(&|range| range.contains(&cursor)))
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
