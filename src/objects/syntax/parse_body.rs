//! Objects, classes and duplications.
//!
//! ```text
//! object [(self[:τ])] row end        class [(self[:τ])] inherit* row end        {< a = e; … >}
//! row     ::= (val binding [;] | method binding [;])* [ε]
//! inherit ::= inherit [a, … from] e [;]
//! ```

use super::{Binder, Feature, Kind, Label, Parser, Term, Update};
use crate::lexer::Token;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Parser<'_> {
    pub(super) fn object_or_class(&mut self) -> Result<Kind> {
        let is_class = self.tokens.at_word("class");
        self.uses(if is_class { Feature::Classes } else { Feature::Objects });
        let keyword = self.tokens.advance();
        let this = self.self_binder(keyword)?;
        self.scope.enter_body(this.name);
        let empty = Term::new(Kind::Empty, keyword);
        let mut items = Vec::new();
        while is_class && self.tokens.at_word("inherit") {
            items.push(self.inherit(&empty)?);
            self.tokens.eat(Token::Semicolon);
        }
        while self.tokens.at_word("val") || self.tokens.at_word("method") {
            items.push(self.item(&empty)?);
            self.tokens.eat(Token::Semicolon);
        }
        self.tokens.eat_word("ε");
        if !self.tokens.eat_word("end") {
            let error = self.tokens.expected("`val`, `method` or `end`").label(keyword, "opened here");
            return Err(match (self.tokens.at_word("inherit"), is_class) {
                (true, true) => error.help("`inherit` comes before all attributes and methods"),
                (true, false) => error.help("only a class can inherit: `new (class inherit … end)`"),
                (false, _) => self.explain_stray_token(error),
            });
        }
        self.scope.leave_body();
        let body = Term::prepend(items, empty);
        Ok(if is_class { Kind::Class(this, body) } else { Kind::Object(this, body) })
    }

    pub(super) fn at_closing_epsilon(&mut self) -> bool {
        self.tokens.at_word("ε") && self.tokens.text_at(1) == "end"
    }

    fn self_binder(&mut self, keyword: Span) -> Result<Rc<Binder>> {
        let opening = self.tokens.span();
        if !self.tokens.eat(Token::LeftParen) {
            return Ok(self.demanding_binder(Label { name: Symbol::new("self"), span: keyword }, None));
        }
        let (label, annotation) = (self.name("a name for self")?, self.optional_annotation()?);
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        Ok(self.demanding_binder(label, annotation))
    }

    fn add_attribute(&mut self, label: Label) -> Result<()> {
        if self.scope.add_attribute(label.name) {
            return Ok(());
        }
        Err(Diagnostic::new(ErrorKind::Syntax, format!("this body has the attribute `{}` twice", label.name))
            .label(label.span, "the second time")
            .note(
                "the attributes of one body, inherited ones included, are distinct; only methods may repeat",
            ))
    }

    fn item(&mut self, rest: &Term) -> Result<Term> {
        let is_attribute = self.tokens.at_word("val");
        let start = self.tokens.advance();
        let label = if is_attribute { self.name("an attribute name")? } else { self.method_name()? };
        let (annotation, term) = self.binding()?;
        let binder = Rc::new(Binder { name: label.name, span: label.span, annotation });
        if is_attribute {
            self.add_attribute(label)?;
        }
        let item = if is_attribute { Kind::Val } else { Kind::Method };
        Ok(self.node(start, item(binder, term, rest.clone())))
    }

    fn inherit(&mut self, rest: &Term) -> Result<Term> {
        let start = self.tokens.advance();
        let mut attributes = Vec::new();
        if self.tokens.peek() == Token::Word && matches!(self.tokens.text_at(1), "," | "from") {
            attributes.push(self.name("an attribute name")?);
            while self.tokens.eat(Token::Comma) {
                attributes.push(self.name("an attribute name")?);
            }
            self.tokens.expect_word("from")?;
        }
        let base = self.term()?;
        attributes.iter().try_for_each(|label| self.add_attribute(*label))?;
        Ok(self.node(start, Kind::Inherit(Rc::new(attributes), base, rest.clone())))
    }

    pub(super) fn duplication(&mut self) -> Result<Kind> {
        self.uses(Feature::Objects);
        let opening = self.tokens.advance();
        if self.scope.body().is_none() {
            self.report_scope(|_| {
                Diagnostic::new(ErrorKind::Unbound, "a duplication needs an object around it")
                    .label(opening, "there is no self to copy")
            });
        }
        let (mut updates, mut seen) = (Vec::new(), FxHashMap::default());
        while self.tokens.peek() == Token::Word {
            let label = self.name("an attribute name")?;
            if let Some(first) = seen.insert(label.name, label.span) {
                return Err(Diagnostic::new(
                    ErrorKind::Syntax,
                    format!("this duplication sets `{}` twice", label.name),
                )
                .label(label.span, "the second time")
                .label(first, "the first time"));
            }
            self.check_updated_attribute(label);
            self.tokens.expect(Token::Equal, "`=`")?;
            let fresh =
                Binder { name: Symbol::new(&format!("{}'", label.name)), span: label.span, annotation: None };
            updates.push(Update { label, fresh: Rc::new(fresh), value: self.term()? });
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        self.tokens.close(Token::CloseDuplication, "`;` or `>}`", opening)?;
        Ok(Kind::Duplicate(updates.into()))
    }

    fn check_updated_attribute(&mut self, Label { name, span }: Label) {
        if self.scope.body().is_none_or(|body| body.attributes.contains(&name)) {
            return;
        }
        self.report_scope(|parser| {
            let known =
                || parser.scope.body().into_iter().flat_map(|body| &body.attributes).map(|a| a.as_str());
            Diagnostic::new(
                ErrorKind::Unbound,
                format!("this object has no attribute `{name}` at this point"),
            )
            .label(span, "a duplication can only set attributes")
            .note(format!(
                "an attribute is known after its `val` or `inherit`; so far: {}",
                wording::listing(known(), "and")
            ))
            .suggest(name.as_str(), known())
        });
    }
}
