//! The items of an object or class.
//!
//! ```text
//! row     ::= (val [mutable] binding [;] | method[!] binding [;] | method virtual m : τ [;])* [ε]
//! inherit ::= inherit[!] [a, … from] [[τ, …]] e [as s] [;]
//! ```
//!
//! An item is a node that holds the rest of its row. That is not known yet when the item is read, so each gets
//! the `empty` row at first, and [`Term::prepend`] links them up.

use super::foreign::Foreign;
use super::parse_binding::Bound;
use super::{Binder, Feature, Heritage, Kind, Label, Member, Parser, Term};
use crate::lexer::{Descent, Token};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// What a body consists of.
#[derive(Default)]
pub(super) struct Items {
    pub terms: Vec<Term>,
    pub virtual_methods: Vec<Member>,
}

/// The keyword of an item.
#[derive(Clone, Copy)]
enum Keyword {
    Val,
    Method,
}

impl Parser<'_> {
    /// `inherit* row`
    pub(super) fn items(&mut self, empty: &Term) -> Result<Items> {
        let mut items = Items::default();
        while self.tokens.at_word("inherit") {
            items.terms.push(self.inherit(empty)?);
            self.tokens.eat(Token::Semicolon);
        }
        loop {
            if self.tokens.at_word("val") {
                items.terms.push(self.attribute(empty)?);
            } else if self.tokens.at_word("method") {
                self.method(empty, &mut items)?;
            } else if self.cell_is_at(0) {
                items.terms.push(self.cell(empty)?);
            } else {
                break;
            }
            self.tokens.eat(Token::Semicolon);
        }
        self.tokens.eat_word("ε");
        if self.tokens.at_word("inherit") {
            return Err(Foreign::LateInherit.refusal(self.tokens.span()));
        }
        Ok(items)
    }

    /// `val [mutable] binding`
    fn attribute(&mut self, empty: &Term) -> Result<Term> {
        let start = self.tokens.advance();
        if self.eat_override_mark() {
            return Err(Foreign::OverriddenAttributes.refusal(self.tokens.since(start)));
        }
        let is_mutable = self.eat_modifier(Keyword::Val)?;
        let label = self.name("an attribute name")?;
        self.scope.set_in_method(false);
        let Bound { annotation, term } = self.binding()?;
        if is_mutable {
            self.impure_mentions += 1;
        }
        self.usage.attributes.insert(label.name);
        self.add_attribute(label, is_mutable)?;
        let binder = Binder { is_mutable, ..Binder::new(label, annotation) };
        Ok(self.node(start, Kind::Val(Rc::new(binder), term, empty.clone())))
    }

    /// Adds `method[!] binding` or `method virtual m : τ` to the items.
    fn method(&mut self, empty: &Term, items: &mut Items) -> Result<()> {
        let start = self.tokens.advance();
        self.eat_override_mark();
        let is_virtual = self.eat_modifier(Keyword::Method)?;
        let label = self.method_name()?;
        if is_virtual {
            self.tokens.expect(Token::Colon, "`:` and the type of the virtual method")?;
            let ty = self.type_expr()?;
            self.refuse_quantifier(Some(&ty))?;
            items.virtual_methods.push(Member { label, is_attribute: false, is_mutable: false, ty });
        } else {
            self.scope.set_in_method(true);
            let Bound { annotation, term } = self.binding()?;
            let binder = Rc::new(Binder::new(label, annotation));
            items.terms.push(self.node(start, Kind::Method(binder, term, empty.clone())));
        }
        Ok(())
    }

    /// Takes the `!` of `method!` and `inherit!`, with which OCaml is told that overriding is meant.
    fn eat_override_mark(&mut self) -> bool {
        let is_marked = self.tokens.peek() == Token::Bang && self.tokens.touches_previous();
        if is_marked {
            self.uses(Feature::Extension("`method!` or `inherit!`"));
            self.tokens.advance();
        }
        is_marked
    }

    /// Takes `mutable` after `val` or `virtual` after `method`, and refuses OCaml's other modifiers. Before anything
    /// but a name, each of these words is itself a name.
    fn eat_modifier(&mut self, keyword: Keyword) -> Result<bool> {
        let mut is_modified = false;
        while self.tokens.peek_at(1) == Token::Word {
            let place = self.tokens.span();
            let extension = match (keyword, self.tokens.text()) {
                (_, "private") => return Err(Foreign::Private.refusal(place)),
                (Keyword::Val, "virtual") => return Err(Foreign::VirtualAttributes.refusal(place)),
                (Keyword::Method, "mutable") => return Err(Foreign::MutableMethods.refusal(place)),
                (Keyword::Val, "mutable") if !is_modified => "mutable attributes",
                (Keyword::Method, "virtual") if !is_modified => "virtual methods",
                _ => break,
            };
            self.uses(Feature::Extension(extension));
            self.tokens.advance();
            is_modified = true;
        }
        Ok(is_modified)
    }

    /// Brings an attribute into scope for the rest of its body.
    pub(super) fn add_attribute(&mut self, label: Label, is_mutable: bool) -> Result<()> {
        if self.scope.add_attribute(label.name, is_mutable) {
            return Ok(());
        }
        let message = format!("this body has the attribute `{}` twice", label.name);
        let error = Diagnostic::new(ErrorKind::Syntax, message).label(label.span, "the second time");
        let inherits = self.scope.body().is_some_and(|body| !body.aliases.is_empty());
        if inherits {
            return Err(Foreign::OverriddenAttributes.explain(error));
        }
        Err(error.note(
            "the attributes of one body, inherited ones included, are distinct; only methods may repeat",
        ))
    }

    /// `inherit[!] [a, … from] [[τ, …]] e [as s]`
    fn inherit(&mut self, empty: &Term) -> Result<Term> {
        let start = self.tokens.advance();
        self.eat_override_mark();
        let listed = self.attribute_list()?;
        self.skip_type_arguments()?;
        self.open_bases += 1;
        self.expect_class();
        let base = self.nested(Self::statement)?;
        self.open_bases -= 1;
        let is_filled_in = listed.is_empty();
        let attributes = self.add_inherited_attributes(start, listed, &base)?;
        let alias = self.alias()?;
        let position = self.scope.add_base(alias);
        let heritage = Heritage { attributes, is_filled_in, alias, position };
        Ok(self.node(start, Kind::Inherit(Rc::new(heritage), base, empty.clone())))
    }

    /// `[a, … from]`
    fn attribute_list(&mut self) -> Result<Vec<Label>> {
        let mut attributes = Vec::new();
        if self.tokens.peek() == Token::Word && matches!(self.tokens.text_at(1), "," | "from") {
            attributes.push(self.name("an attribute name")?);
            while self.tokens.eat(Token::Comma) {
                attributes.push(self.name("an attribute name")?);
            }
            self.tokens.expect_word("from")?;
        }
        Ok(attributes)
    }

    /// Brings the attributes of the `inherit` at `keyword` into scope, and returns them. They are the `listed` ones,
    /// or without a list, those that the base is known to have.
    fn add_inherited_attributes(
        &mut self,
        keyword: Span,
        listed: Vec<Label>,
        base: &Term,
    ) -> Result<Vec<Label>> {
        let known = match self.reading.inherited.get(&keyword.start) {
            Some(from_earlier_reading) => from_earlier_reading.clone(),
            None => self.evident_attributes(base),
        };
        let mut attributes = listed;
        if attributes.is_empty() {
            self.usage.lacks_lists = true;
            attributes =
                known.iter().map(|attribute| Label { name: attribute.name, span: base.span() }).collect();
        }
        let mutable: FxHashSet<Symbol> =
            known.iter().filter(|attribute| attribute.is_mutable).map(|attribute| attribute.name).collect();
        for label in &attributes {
            self.add_attribute(*label, mutable.contains(&label.name))?;
        }
        Ok(attributes)
    }

    /// `[as s]`
    fn alias(&mut self) -> Result<Option<Symbol>> {
        if !self.tokens.at_word("as") {
            return Ok(None);
        }
        self.uses(Feature::Extension("`inherit … as`"));
        self.tokens.advance();
        let label = self.name("a name for the base class")?;
        Ok(Some(label.name))
    }
}
