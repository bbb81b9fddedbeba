//! Duplications, which copy self with new values for some of its attributes.
//!
//! ```text
//! atom ::= {< a [= e]; … >}
//! ```

use super::{Feature, Kind, Label, Parser, Update};
use crate::lexer::Token;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use rustc_hash::FxHashMap;

impl Parser<'_> {
    pub(super) fn duplication(&mut self) -> Result<Kind> {
        self.uses(Feature::Objects);
        let opening = self.tokens.advance();
        if self.scope.body().is_none() && self.written_context().is_none() {
            self.report_scope(|_| {
                Diagnostic::new(ErrorKind::Unbound, "a duplication needs an object around it")
                    .label(opening, "there is no self to copy")
            });
        }
        let mut updates = Vec::new();
        let mut places = FxHashMap::default();
        while self.tokens.peek() == Token::Word {
            updates.push(self.update(&mut places)?);
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        self.tokens.close(Token::CloseDuplication, "`;` or `>}`", opening)?;
        Ok(Kind::Duplicate(updates.into()))
    }

    /// `a = e`, or `a` for `a = a`. `places` has the attributes that this duplication has set so far.
    fn update(&mut self, places: &mut FxHashMap<Symbol, Span>) -> Result<Update> {
        let is_name_alone = matches!(self.tokens.peek_at(1), Token::Semicolon | Token::CloseDuplication);
        let label = if is_name_alone {
            // The name is not taken, since it is read again below, as the value.
            Label { name: self.tokens.clone().symbol(), span: self.tokens.span() }
        } else {
            self.name("an attribute name")?
        };
        if let Some(first) = places.insert(label.name, label.span) {
            let message = format!("this duplication sets `{}` twice", label.name);
            return Err(Diagnostic::new(ErrorKind::Syntax, message)
                .label(label.span, "the second time")
                .label(first, "the first time"));
        }
        self.check_updated_attribute(label);
        if is_name_alone {
            self.uses(Feature::Extension("`{< a >}` for `{< a = a >}`"));
        } else {
            self.tokens.expect(Token::Equal, "`=`")?;
        }
        let value = self.separated_item()?;
        Ok(Update::new(label, value))
    }

    /// Reports an attribute that self does not have. In a typing judgement, that is left to the rules.
    fn check_updated_attribute(&mut self, label: Label) {
        let is_known = self.scope.body().is_none_or(|body| body.attributes.contains_key(&label.name));
        if !is_known && self.written_context().is_none() {
            self.report_scope(|parser| parser.unknown_attribute(label));
        }
    }

    fn unknown_attribute(&self, Label { name, span }: Label) -> Diagnostic {
        let attributes = self.scope.body().into_iter().flat_map(|body| body.attributes.keys());
        let known: Vec<&str> = attributes.map(|attribute| attribute.as_str()).collect();
        let so_far = wording::listing(known.iter().copied(), "and");
        Diagnostic::new(ErrorKind::Unbound, format!("this object has no attribute `{name}` at this point"))
            .label(span, "a duplication can only set attributes")
            .note(format!("an attribute is known after its `val` or `inherit`; so far: {so_far}"))
            .suggest(name.as_str(), known.iter().copied())
    }
}
