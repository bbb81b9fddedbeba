//! Colours for the line that is being edited.

use crate::lexer::{self, Dialect, Token};
use std::ops::Range;

type Lexeme = (Token, Range<usize>);

/// `line` with ANSI colours, and with the bracket at the cursor and its partner lit.
pub(super) fn paint(line: &str, cursor: Option<usize>, dialect: Dialect, keywords: &[&str]) -> String {
    let lexemes: Vec<Lexeme> = lexer::tokenize(line, dialect).collect();
    let lit = cursor.and_then(|cursor| bracket_pair(line, &lexemes, cursor));
    let is_command = lexemes.first().is_some_and(|(token, _)| *token == Token::Colon);
    let (mut painted, mut position) = (String::new(), 0);
    for (index, (token, range)) in lexemes.iter().enumerate() {
        let text = &line[range.clone()];
        let code = match token {
            _ if lit.is_some_and(|pair| pair.contains(&index)) => "1;7",
            _ if is_command && index < 2 => "1;34",
            Token::Comment | Token::UnclosedComment => "2",
            Token::Word if index > 0 && lexemes[index - 1].0 == Token::Hash => "36",
            Token::Word if keywords.contains(&text) => "35",
            Token::Lambda | Token::Mu | Token::Zeta => "35",
            Token::Number | Token::String => "33",
            Token::TypeVariable => "32",
            Token::Unreadable => "31",
            _ => "",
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
            paint("(f (x))", Some(7), Dialect::Objects, &[]),
            "\x1b[1;7m(\x1b[0mf (x)\x1b[1;7m)\x1b[0m"
        );
        assert_eq!(paint("(f (x))", None, Dialect::Objects, &[]), "(f (x))");
    }

    #[test]
    fn a_bracket_in_a_comment_has_no_partner() {
        assert_eq!(paint("(* ( *))", Some(8), Dialect::Objects, &[]), "\x1b[2m(* ( *)\x1b[0m)");
    }
}
