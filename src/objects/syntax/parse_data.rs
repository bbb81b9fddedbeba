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
        while let (Token::Comma, Some(last)) = (self.tokens.peek(), parts.last()) {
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

    pub(super) fn list(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("lists"));
        let (opening, mut parts) = (self.tokens.advance(), Vec::new());
        while self.tokens.peek() != Token::RightBracket {
            parts.push(self.separated_item()?);
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        let has_comma = self.tokens.peek() == Token::Comma;
        self.tokens.close(Token::RightBracket, "`;` or `]`", opening).map_err(|error| {
            error.maybe_help(has_comma.then_some("`;` separates elements, and a tuple needs parentheses"))
        })?;
        self.usage.has_polymorphic_constant |= parts.is_empty();
        Ok(Term::collection(Collection::List, parts, self.tokens.since(opening)))
    }

    pub(super) fn projection(&mut self) -> Result<Kind> {
        self.uses(Feature::Extension("tuples"));
        self.usage.has_polymorphic_constant = true;
        let numbers = self.tokens.text()[1..]
            .split_once('_')
            .map(|(size, number)| (size.parse(), number.parse::<u16>()));
        match (numbers, self.tokens.advance()) {
            (Some((Ok(size @ 2..), Ok(number @ 1..))), _) if number <= size => {
                Ok(Kind::Operator(Operator::Project { size, index: number - 1 }))
            }
            (_, span) => Err(syntax("no tuple has this part")
                .label(span, "here")
                .help("`#3_1` is the first part of three; a tuple has 2 to 65,535 parts")),
        }
    }

    pub(super) fn string(&mut self) -> Result<Kind> {
        self.uses(Feature::Extension("strings"));
        let (mut text, start) = (String::new(), self.tokens.offset());
        let mut characters = self.tokens.text().char_indices().skip(1);
        let place = |from: usize, length: usize| self.tokens.source.span(start + from..start + from + length);
        loop {
            text.push(match characters.next() {
                Some((at, mark)) if is_quote(mark) && at + mark.len_utf8() == self.tokens.text().len() => {
                    break;
                }
                Some((at, '\\')) => match characters.next().map(|(_, escaped)| escaped) {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some(escaped @ ('"' | '\\')) => escaped,
                    other => {
                        return Err(syntax("there is no such escape")
                            .label(place(at, 1 + other.map_or(0, char::len_utf8)), "here")
                            .help(r#"a string knows `\"`, `\\`, `\n` and `\t`"#));
                    }
                },
                // No escape could print it again.
                Some((at, control)) if control.is_control() && control != '\t' => {
                    return Err(confusables::unreadable(control, place(at, control.len_utf8())));
                }
                Some((_, character)) => character,
                None => {
                    return Err(syntax("this string is not closed on its line")
                        .label(place(0, self.tokens.text().ceil_char_boundary(1)), "it needs a `\"`")
                        .help(r"a line break in a string is written `\n`"));
                }
            });
        }
        self.tokens.advance();
        Ok(Kind::Text(text.into()))
    }
}
