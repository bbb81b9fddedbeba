//! Objects and classes. `parse_item` reads what stands in their bodies.
//!
//! ```text
//! object [(self[:τ])] inherit* row end      class [(self[:τ])] inherit* row end
//! ```
//!
//! In the thesis only a class can inherit, so `object inherit … end` is read as `new class inherit … end`.

use super::parse_item::Items;
use super::parse_type::is_greek_letter;
use super::parser::OpenClass;
use super::{Binder, Clause, Feature, Kind, Label, Member, Parser, Term, TypeExpr, TypeKind};
use crate::lexer::Token;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

/// What a body belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Object,
    Class,
    /// The `object` of a class declaration, which makes a class.
    Declared,
}

impl Parser<'_> {
    pub(super) fn object_or_class(&mut self) -> Result<Kind> {
        self.body(if self.tokens.at_word("class") { Form::Class } else { Form::Object })
    }

    /// An object or class, from its keyword to its `end`.
    pub(super) fn body(&mut self, form: Form) -> Result<Kind> {
        self.uses(if form == Form::Object { Feature::Objects } else { Feature::Classes });
        let keyword = self.tokens.advance();
        let outer_classes = self.classes.len();
        // An object that a class with `Self` has made prints with it, and has to read back.
        if form != Form::Object || (self.tokens.at_word("(") && self.tokens.text_at(3) == "Self") {
            self.classes.push(OpenClass::default());
        }
        let mut this = self.self_binder(keyword, form)?;
        let is_heir = form == Form::Object && self.tokens.at_word("inherit");
        if is_heir {
            self.uses(Feature::Extension("objects that inherit"));
            self.classes.push(OpenClass::default());
        }
        let is_self_unwritten = this.span == keyword;
        self.scope.enter_body(this.name, is_self_unwritten && self.is_defined("self"));
        let empty = Term::new(Kind::Empty, keyword);
        let Items { terms, virtual_methods } = self.items(&empty)?;
        self.end_of_body(keyword)?;
        self.scope.leave_body();
        self.classes.truncate(outer_classes);

        if let Some(first) = virtual_methods.first() {
            let place = first.label.span;
            if form == Form::Object && !is_heir {
                return Err(Diagnostic::new(ErrorKind::Syntax, "only a class can have a virtual method")
                    .label(place, "an object has to define it"));
            }
            this.annotation = Some(with_virtual_methods(this.annotation, virtual_methods, place));
        }
        let this = self.needing_annotation(this);
        let body = Term::prepend(terms, empty);
        Ok(match form {
            Form::Object if is_heir => Kind::New(self.node(keyword, Kind::Class(this, body))),
            Form::Object => Kind::Object(this, body),
            Form::Class | Form::Declared => Kind::Class(this, body),
        })
    }

    /// `[(self [: τ])]`. Where it is left out, the name is `self`, and its place is that of the `keyword`.
    fn self_binder(&mut self, keyword: Span, form: Form) -> Result<Binder> {
        let opening = self.tokens.span();
        let mut label = Label { name: Symbol::new("self"), span: keyword };
        let mut annotation = None;
        if self.tokens.eat(Token::LeftParen) {
            label = self.name("a name for self")?;
            let has_type_variable =
                self.tokens.peek_at(1) == Token::TypeVariable || is_greek_letter(self.tokens.text_at(1));
            if form == Form::Declared
                && has_type_variable
                && let Some(class) = self.classes.last_mut()
            {
                class.self_variable = Some(Symbol::new(self.tokens.text_at(1)));
            }
            annotation = self.optional_annotation()?;
            self.tokens.close(Token::RightParen, "`)`", opening)?;
        }
        // As in OCaml, a declared class leaves the type of its self open, unless one is written.
        let is_unspecified = annotation.as_ref().is_none_or(|ty| matches!(ty.kind(), TypeKind::Hole));
        if form == Form::Declared && is_unspecified {
            self.usage.note(Feature::SelfTypes, label.span);
            annotation = Some(TypeExpr::new(TypeKind::OwnSelf, label.span));
        }
        Ok(Binder::new(label, annotation))
    }

    fn end_of_body(&mut self, keyword: Span) -> Result<()> {
        if !self.tokens.eat_word("end") {
            let error = self.tokens.expected("`val`, `method` or `end`").label(keyword, "opened here");
            return Err(self.explain_stray_token(error));
        }
        Ok(())
    }

    /// Whether the `ε` comes next that ends a row, and is no argument.
    pub(super) fn at_closing_epsilon(&mut self) -> bool {
        self.tokens.at_word("ε") && self.tokens.text_at(1) == "end"
    }
}

/// A virtual method is a promise about self, so the annotation `τ` becomes `τ where Self <: <m: τ; …>`.
fn with_virtual_methods(annotation: Option<TypeExpr>, methods: Vec<Member>, place: Span) -> TypeExpr {
    let node = |kind| TypeExpr::new(kind, place);
    let clause = Clause {
        lower: None,
        variable: node(TypeKind::OwnSelf),
        upper: Some(node(TypeKind::Object(methods))),
    };
    node(TypeKind::Where(annotation.unwrap_or_else(|| node(TypeKind::Hole)), vec![clause]))
}
