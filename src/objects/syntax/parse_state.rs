//! Sequences, loops and assignments.
//!
//! ```text
//! e ::= e; e | while e do e [done] | a <- e | !atom
//! ```

use super::operator::Level;
use super::{Feature, Kind, Operator, Parser, Term};
use crate::lexer::{Descent, Ending, Layout, Token};
use crate::source::typography::is_invisible;
use crate::source::{Diagnostic, ErrorKind, Result, Span};

impl Parser<'_> {
    /// `e; e; …`, from its first term on.
    pub(super) fn sequence(&mut self, first: Term) -> Result<Term> {
        let mut terms = vec![first];
        while self.tokens.peek() == Token::Semicolon
            && !self.separates_items
            && !self.at_semicolon_before_item()
        {
            // Before `end`, it closes the last item of a body, which every language allows.
            if self.tokens.text_at(1) == "end" {
                self.tokens.advance();
                continue;
            }
            let is_last = self.at_closing_semicolon();
            self.uses(Feature::Extension("sequences `e; e`"));
            self.tokens.advance();
            self.tokens.check_nesting(terms.len())?;
            if !is_last {
                terms.push(self.statement()?);
            }
            self.open_end = Some(self.tokens.consumed());
        }
        let mut sequence = terms.pop().expect("there is a first term");
        while let Some(earlier) = terms.pop() {
            let span = earlier.span().to(sequence.span());
            sequence = Term::new(Kind::Sequence(earlier, sequence), span);
        }
        Ok(sequence)
    }

    /// Whether the `;` that comes next stands between two items of a row.
    fn at_semicolon_before_item(&mut self) -> bool {
        self.cell_is_at(1) || matches!(self.tokens.text_at(1), "val" | "method" | "inherit" | "ε")
    }

    /// Whether the `;` that comes next has no term after it, which OCaml allows.
    fn at_closing_semicolon(&mut self) -> bool {
        let is_ml_file = self.tokens.layout == Layout::Ocaml;
        match self.tokens.text_at(1) {
            "" | "class" | "type" => is_ml_file,
            ")" | ";;" | "in" | "then" => true,
            "do" => self.is_special("do"),
            "done" => self.is_special("done"),
            _ => false,
        }
    }

    /// A term inside `[ ]` or `{< >}`.
    pub(super) fn separated_item(&mut self) -> Result<Term> {
        self.with_separator(true, Self::term)
    }

    /// Parses a part that something closes, and in which `;` therefore makes a sequence.
    pub(super) fn enclosed<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.with_separator(false, |parser| parser.unclosed(parse))
    }

    /// Parses a part in which `;` `separates` items, or else makes a sequence.
    fn with_separator<T>(
        &mut self,
        separates: bool,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.separates_items, separates);
        let parsed = parse(self)?;
        self.separates_items = outer;
        Ok(parsed)
    }

    /// `while e do e [done]`
    pub(super) fn while_loop(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("loops"));
        let start = self.tokens.advance();
        let test = self.enclosed(Self::term)?;
        self.tokens.expect_word("do").map_err(|error| self.explain_stray_token(error))?;
        let has_lines_of_its_own = self.tokens.is_first_on_line();
        let body = self.term()?;
        if self.tokens.at_word("done") && self.is_special("done") {
            self.tokens.advance();
        } else if has_lines_of_its_own
            && self.tokens.peek() == Token::End
            && self.tokens.ending != Ending::Final
        {
            // A body that starts on a new line may go on with the next, so the phrase is not complete yet.
            return Err(self.tokens.expected("`done`"));
        } else {
            self.open_end = Some(self.tokens.consumed());
        }
        Ok(self.node(start, Kind::While(test, body)))
    }

    /// `!atom`
    pub(super) fn dereference(&mut self) -> Result<Term> {
        self.uses(Feature::Extension("references"));
        self.usage.has_polymorphic_constant = true;
        let deref = Term::new(Kind::Operator(Operator::Deref), self.tokens.advance());
        if self.tokens.peek() == Token::RightParen {
            return Ok(deref);
        }
        let start = deref.span();
        let reference = self.nested(Self::atom)?;
        Ok(self.node(start, Kind::App(deref, reference)))
    }

    /// Whether `<-` comes next as an assignment to `left`, and not as `<` and `-`.
    ///
    /// `a <- 1` assigns if `a` is an attribute. `a <-1` has no blank after the arrow, and compares `a` with `-1`.
    pub(super) fn at_assignment(&mut self, left: &Term) -> Result<bool> {
        let Some(end) = self.end_of_arrow() else { return Ok(false) };
        let arrow = self.arrow_span();
        let rest = self.tokens.source.text[end..].trim_start_matches(is_invisible);
        let is_unmistakable = self.tokens.peek() == Token::LeftArrow;
        let has_blank = is_unmistakable || rest.is_empty() || rest.starts_with(char::is_whitespace);
        let Kind::Attribute { name, .. } = *left.kind() else {
            if matches!(left.kind(), Kind::Free(_)) && self.written_context().is_some() {
                return Ok(has_blank);
            }
            if has_blank && !is_unmistakable && self.is_extended() {
                self.usage.warn("`<-` assigns nothing here: `x <- e` compares `x` with `-e`".into());
            }
            return Ok(false);
        };
        let body = self.scope.body();
        if !has_blank && body.is_some_and(|body| body.attributes.get(&name) == Some(&true)) {
            return Err(Diagnostic::new(ErrorKind::Syntax, "this could assign or compare")
                .label(arrow, format!("`{name}` is mutable"))
                .help(format!("write `{name} <- …` to assign, or `{name} < -…` to compare")));
        }
        // An inherited attribute may yet turn out to be mutable, once the type of its base is known.
        if !has_blank && body.is_some_and(|body| !body.aliases.is_empty()) {
            self.usage.lacks_lists = true;
        }
        Ok(has_blank)
    }

    /// Where the `<-` or `←` ends that comes next.
    fn end_of_arrow(&self) -> Option<usize> {
        self.tokens.end_of_sign("<-").or_else(|| self.tokens.end_of_sign("←"))
    }

    fn arrow_span(&self) -> Span {
        let start = self.tokens.offset();
        self.tokens.source.span(start..self.end_of_arrow().unwrap_or(start))
    }

    /// `a <- e`, from its arrow on.
    pub(super) fn assignment(&mut self, attribute: Term, loosest: Level) -> Result<Kind> {
        self.usage.note(Feature::Extension("assignments `a <- e`"), self.arrow_span());
        if loosest > Level::Assignment {
            return Err(Diagnostic::new(ErrorKind::Syntax, "as an operand, an assignment needs parentheses")
                .label(attribute.span().to(self.arrow_span()), "here"));
        }
        self.tokens.skip_to(self.tokens.source.range(self.arrow_span()).end);
        let value = self.nested(Self::statement)?;
        self.open_end = Some(self.tokens.consumed());
        Ok(Kind::SetAttribute(attribute, value))
    }
}
