//! Tuples, lists and strings.
//!
//! ```text
//! atom ::= (e, e, …) | #n_i | [] | [e; …] | "text"
//! ```

use super::{Collection, Feature, Kind, Operator, Parser, Term};
use crate::lexer::{Descent, Token, is_quote};
use crate::source::{Diagnostic, ErrorKind, Result, Span, confusables};

fn syntax(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Syntax, message)
}

impl Parser<'_> {
    pub(super) fn check_tuple_size(&self, size: usize, place: Span) -> Result<()> {
        if u16::try_from(size).is_ok() {
            return Ok(());
        }
        Err(Diagnostic::limit("a tuple has more than 65,535 parts, the limit on its size")
            .label(place, "here"))
    }

    /// The rest of a tuple, up to its `)`.
    pub(super) fn tuple(&mut self, opening: Span, first: Term) -> Result<Term> {
        self.uses(Feature::Extension("tuples"));
        let mut parts = vec![first];
        while self.tokens.peek() == Token::Comma
            && let Some(last) = parts.last()
        {
            if self.open_end == Some(self.tokens.consumed()) {
                return Err(syntax("this part of a tuple needs parentheses")
                    .label(last.span(), "it could also take in what follows the comma"));
            }
            self.tokens.advance();
            parts.push(self.nested(Self::statement)?);
        }
        let span = self.tokens.since(opening).to(self.tokens.span());
        self.check_tuple_size(parts.len(), span)?;
        Ok(Term::collection(Collection::Tuple, parts, span))
    }

    /// `[e; …]`
    pub(super) fn list(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("lists"));
        let opening = self.tokens.advance();
        let mut parts = Vec::new();
        while self.tokens.peek() != Token::RightBracket {
            parts.push(self.separated_item()?);
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        let has_comma = self.tokens.peek() == Token::Comma;
        match self.tokens.close(Token::RightBracket, "`;` or `]`", opening) {
            Err(error) if has_comma => {
                return Err(error.help("`;` separates elements, and a tuple needs parentheses"));
            }
            closing => closing?,
        };
        self.usage.has_polymorphic_constant |= parts.is_empty();
        Ok(Term::collection(Collection::List, parts, self.tokens.since(opening)))
    }

    /// `#n_i`
    pub(super) fn projection(&mut self) -> Result<Kind> {
        self.uses(Feature::Extension("tuples"));
        self.usage.has_polymorphic_constant = true;
        let operator = projection_of(self.tokens.text());
        let span = self.tokens.advance();
        match operator {
            Some(operator) => Ok(Kind::Operator(operator)),
            None => Err(syntax("no tuple has this part")
                .label(span, "here")
                .help("`#3_1` is the first part of three; a tuple has 2 to 65,535 parts")),
        }
    }

    /// `"text"`
    pub(super) fn string(&mut self) -> Result<Kind> {
        self.uses(Feature::Extension("strings"));
        let text = self.unescaped_string()?;
        self.tokens.advance();
        Ok(Kind::Text(text.into()))
    }

    /// What the string that comes next stands for. Its token has the quotes, but may lack the closing one.
    fn unescaped_string(&self) -> Result<String> {
        let token = self.tokens.text();
        let start = self.tokens.offset();
        let place = |from: usize, length: usize| self.tokens.source.span(start + from..start + from + length);
        let mut text = String::new();
        let mut characters = token.char_indices().skip(1);
        while let Some((offset, character)) = characters.next() {
            if is_quote(character) && offset + character.len_utf8() == token.len() {
                return Ok(text);
            }
            if character == '\\' {
                let escaped = characters.next().map(|(_, escaped)| escaped);
                let Some(meaning) = escaped.and_then(meaning_of_escape) else {
                    return Err(syntax("there is no such escape")
                        .label(place(offset, 1 + escaped.map_or(0, char::len_utf8)), "here")
                        .help(r#"a string knows `\"`, `\\`, `\n` and `\t`"#));
                };
                text.push(meaning);
            } else if character.is_control() && character != '\t' {
                // No escape could print it again.
                return Err(confusables::unreadable(character, place(offset, character.len_utf8())));
            } else {
                text.push(character);
            }
        }
        Err(syntax("this string is not closed on its line")
            .label(place(0, token.ceil_char_boundary(1)), "it needs a `\"`")
            .help(r"a line break in a string is written `\n`"))
    }
}

/// The operator that a token such as `#3_1` stands for, if some tuple has that part.
fn projection_of(token: &str) -> Option<Operator> {
    let (size, number) = token[1..].split_once('_')?;
    let size: u16 = size.parse().ok()?;
    let number: u16 = number.parse().ok()?;
    if size < 2 || number < 1 || number > size {
        return None;
    }
    Some(Operator::Project { size, index: number - 1 })
}

/// What a character means after a `\`.
fn meaning_of_escape(character: char) -> Option<char> {
    match character {
        'n' => Some('\n'),
        't' => Some('\t'),
        '"' | '\\' => Some(character),
        _ => None,
    }
}
