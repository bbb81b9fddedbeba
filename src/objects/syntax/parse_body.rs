//! Objects, classes and duplications.
//!
//! ```text
//! object [(self[:τ])] inherit* row end      class [(self[:τ])] inherit* row end      {< a [= e]; … >}
//! row     ::= (val [mutable] binding [;] | method[!] binding [;] | method virtual m : τ [;])* [ε]
//! inherit ::= inherit[!] [a, … from] [[τ, …]] e [as s] [;]
//! ```

use super::foreign::Foreign;
use super::parse_type::is_greek_letter;
use super::{
    Binder, Clause, Feature, Heritage, Kind, Label, Member, Parser, Term, TypeExpr, TypeKind, Update,
};
use crate::lexer::{Descent, Token};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Object,
    Class,
    /// The `object` of a class declaration.
    Declared,
}

/// What a body consists of.
#[derive(Default)]
pub(super) struct Items {
    pub terms: Vec<Term>,
    virtual_methods: Vec<Member>,
}

impl Parser<'_> {
    pub(super) fn object_or_class(&mut self) -> Result<Kind> {
        self.body(if self.tokens.at_word("class") { Form::Class } else { Form::Object })
    }

    pub(super) fn body(&mut self, form: Form) -> Result<Kind> {
        self.uses(if form == Form::Object { Feature::Objects } else { Feature::Classes });
        let keyword = self.tokens.advance();
        let outer_classes = self.classes.len();
        // An object that a class with `Self` has made prints with it, and has to read back.
        let has_own_self =
            form != Form::Object || (self.tokens.at_word("(") && self.tokens.text_at(3) == "Self");
        self.classes.extend(has_own_self.then_some(None));
        let (this, mut annotation) = self.self_binder(keyword, form)?;
        let is_heir = form == Form::Object && self.tokens.at_word("inherit");
        if is_heir {
            self.uses(Feature::Extension("objects that inherit"));
            self.classes.push(None);
        }
        self.scope.enter_body(this.name, this.span == keyword && self.is_defined("self"));
        let empty = Term::new(Kind::Empty, keyword);
        let Items { terms, virtual_methods } = self.items(&empty)?;
        self.end_of_body(keyword)?;
        self.scope.leave_body();
        self.classes.truncate(outer_classes);

        if let Some(first) = virtual_methods.first().map(|method| method.label) {
            if form == Form::Object && !is_heir {
                return Err(Diagnostic::new(ErrorKind::Syntax, "only a class can have a virtual method")
                    .label(first.span, "an object has to define it"));
            }
            annotation = Some(with_self_bound(annotation, virtual_methods, first.span));
        }
        let (this, body) = (self.demanding(Binder::new(this, annotation)), Term::prepend(terms, empty));
        Ok(match form {
            Form::Object if is_heir => Kind::New(self.node(keyword, Kind::Class(this, body))),
            Form::Object => Kind::Object(this, body),
            Form::Class | Form::Declared => Kind::Class(this, body),
        })
    }

    pub(super) fn items(&mut self, rest: &Term) -> Result<Items> {
        let mut items = Items::default();
        while self.tokens.at_word("inherit") {
            items.terms.push(self.inherit(rest)?);
            self.tokens.eat(Token::Semicolon);
        }
        while self.tokens.at_word("val") || self.tokens.at_word("method") || self.cell_is_at(0) {
            if self.tokens.at_word("cell") {
                items.terms.push(self.cell(rest)?);
            } else {
                self.item(rest, &mut items)?;
            }
            self.tokens.eat(Token::Semicolon);
        }
        self.tokens.eat_word("ε");
        if self.tokens.at_word("inherit") {
            return Err(Foreign::LateInherit.refusal(self.tokens.span()));
        }
        Ok(items)
    }

    fn end_of_body(&mut self, keyword: Span) -> Result<()> {
        if !self.tokens.eat_word("end") {
            let error = self.tokens.expected("`val`, `method` or `end`").label(keyword, "opened here");
            return Err(self.explain_stray_token(error));
        }
        Ok(())
    }

    pub(super) fn at_closing_epsilon(&mut self) -> bool {
        self.tokens.at_word("ε") && self.tokens.text_at(1) == "end"
    }

    fn self_binder(&mut self, keyword: Span, form: Form) -> Result<(Label, Option<TypeExpr>)> {
        let (opening, mut label, mut annotation) =
            (self.tokens.span(), Label { name: Symbol::new("self"), span: keyword }, None);
        if self.tokens.eat(Token::LeftParen) {
            label = self.name("a name for self")?;
            let is_variable =
                self.tokens.peek_at(1) == Token::TypeVariable || is_greek_letter(self.tokens.text_at(1));
            if form == Form::Declared && is_variable {
                let variable = Symbol::new(self.tokens.text_at(1));
                self.classes.last_mut().into_iter().for_each(|own| *own = Some(variable));
            }
            annotation = self.optional_annotation()?;
            self.tokens.close(Token::RightParen, "`)`", opening)?;
        }
        if form == Form::Declared && annotation.as_ref().is_none_or(|ty| matches!(ty.kind(), TypeKind::Hole))
        {
            self.usage.note(Feature::SelfTypes, label.span);
            annotation = Some(TypeExpr::new(TypeKind::OwnSelf, label.span));
        }
        Ok((label, annotation))
    }

    pub(super) fn add_attribute(&mut self, label: Label, is_mutable: bool) -> Result<()> {
        if self.scope.add_attribute(label.name, is_mutable) {
            return Ok(());
        }
        let inherits = self.scope.body().is_some_and(|body| !body.aliases.is_empty());
        let error =
            Diagnostic::new(ErrorKind::Syntax, format!("this body has the attribute `{}` twice", label.name))
                .label(label.span, "the second time");
        Err(if inherits {
            Foreign::OverriddenAttributes.explain(error)
        } else {
            error.note(
                "the attributes of one body, inherited ones included, are distinct; only methods may repeat",
            )
        })
    }

    /// The `!` of `method!` and `inherit!`, with which OCaml is told that overriding is meant.
    fn eat_override_mark(&mut self) -> bool {
        let is_marked = self.tokens.peek() == Token::Bang && self.tokens.touches_previous();
        if is_marked {
            self.uses(Feature::Extension("`method!` or `inherit!`"));
            self.tokens.advance();
        }
        is_marked
    }

    /// Takes `mutable` after `val` or `virtual` after `method`, and refuses the other modifiers. Before anything
    /// but a name, each is itself a name.
    fn eat_modifier(&mut self, is_attribute: bool) -> Result<bool> {
        let mut is_modified = false;
        while self.tokens.peek_at(1) == Token::Word {
            let what = match (self.tokens.text(), is_attribute) {
                ("private", _) => Err(Foreign::Private),
                ("virtual", true) => Err(Foreign::VirtualAttributes),
                ("mutable", false) => Err(Foreign::MutableMethods),
                ("virtual", false) if !is_modified => Ok("virtual methods"),
                ("mutable", true) if !is_modified => Ok("mutable attributes"),
                _ => break,
            };
            self.uses(Feature::Extension(what.map_err(|foreign| foreign.refusal(self.tokens.span()))?));
            is_modified = self.tokens.eat(Token::Word);
        }
        Ok(is_modified)
    }

    fn item(&mut self, rest: &Term, items: &mut Items) -> Result<()> {
        let is_attribute = self.tokens.at_word("val");
        let start = self.tokens.advance();
        if self.eat_override_mark() && is_attribute {
            return Err(Foreign::OverriddenAttributes.refusal(self.tokens.since(start)));
        }
        let is_modified = self.eat_modifier(is_attribute)?;
        if is_modified && !is_attribute {
            let label = self.method_name()?;
            self.tokens.expect(Token::Colon, "`:` and the type of the virtual method")?;
            let ty = self.type_expr()?;
            self.refuse_quantifier(Some(&ty))?;
            items.virtual_methods.push(Member { label, is_attribute, is_mutable: false, ty });
            return Ok(());
        }
        let label = if is_attribute { self.name("an attribute name")? } else { self.method_name()? };
        self.scope.set_in_method(!is_attribute);
        let (annotation, term) = self.binding()?;
        let binder = Rc::new(Binder { is_mutable: is_modified, ..Binder::new(label, annotation) });
        if is_attribute {
            self.impure_mentions += usize::from(is_modified);
            self.usage.attributes.insert(label.name);
            self.add_attribute(label, is_modified)?;
        }
        let item = if is_attribute { Kind::Val } else { Kind::Method };
        items.terms.push(self.node(start, item(binder, term, rest.clone())));
        Ok(())
    }

    fn inherit(&mut self, rest: &Term) -> Result<Term> {
        let start = self.tokens.advance();
        self.eat_override_mark();
        let mut attributes = Vec::new();
        if self.tokens.peek() == Token::Word && matches!(self.tokens.text_at(1), "," | "from") {
            attributes.push(self.name("an attribute name")?);
            while self.tokens.eat(Token::Comma) {
                attributes.push(self.name("an attribute name")?);
            }
            self.tokens.expect_word("from")?;
        }
        self.skip_type_arguments()?;
        self.open_bases += 1;
        self.expect_class();
        let base = self.nested(Self::statement)?;
        self.open_bases -= 1;
        let known = self
            .reading
            .inherited
            .get(&start.start)
            .cloned()
            .unwrap_or_else(|| self.evident_attributes(&base));
        let is_filled_in = attributes.is_empty();
        if is_filled_in {
            self.usage.lacks_lists = true;
            attributes
                .extend(known.iter().map(|attribute| Label { name: attribute.name, span: base.span() }));
        }
        let mutable: FxHashSet<Symbol> =
            known.iter().filter(|known| known.is_mutable).map(|known| known.name).collect();
        attributes.iter().try_for_each(|label| self.add_attribute(*label, mutable.contains(&label.name)))?;
        let mut alias = None;
        if self.tokens.at_word("as") {
            self.uses(Feature::Extension("`inherit … as`"));
            self.tokens.advance();
            alias = Some(self.name("a name for the base class")?.name);
        }
        let heritage = Heritage { attributes, is_filled_in, alias, position: self.scope.add_base(alias) };
        Ok(self.node(start, Kind::Inherit(Rc::new(heritage), base, rest.clone())))
    }

    pub(super) fn duplication(&mut self) -> Result<Kind> {
        self.uses(Feature::Objects);
        let opening = self.tokens.advance();
        if self.scope.body().is_none() && self.written_context().is_none() {
            self.report_scope(|_| {
                Diagnostic::new(ErrorKind::Unbound, "a duplication needs an object around it")
                    .label(opening, "there is no self to copy")
            });
        }
        let (mut updates, mut seen) = (Vec::new(), FxHashMap::default());
        while self.tokens.peek() == Token::Word {
            let is_punned = matches!(self.tokens.peek_at(1), Token::Semicolon | Token::CloseDuplication);
            let label = if is_punned {
                Label { name: self.tokens.clone().symbol(), span: self.tokens.span() }
            } else {
                self.name("an attribute name")?
            };
            if let Some(first) = seen.insert(label.name, label.span) {
                return Err(Diagnostic::new(
                    ErrorKind::Syntax,
                    format!("this duplication sets `{}` twice", label.name),
                )
                .label(label.span, "the second time")
                .label(first, "the first time"));
            }
            self.check_updated_attribute(label);
            if is_punned {
                self.uses(Feature::Extension("`{< a >}` for `{< a = a >}`"));
            } else {
                self.tokens.expect(Token::Equal, "`=`")?;
            }
            updates.push(Update::new(label, self.separated_item()?));
            if !self.tokens.eat(Token::Semicolon) {
                break;
            }
        }
        self.tokens.close(Token::CloseDuplication, "`;` or `>}`", opening)?;
        Ok(Kind::Duplicate(updates.into()))
    }

    fn check_updated_attribute(&mut self, Label { name, span }: Label) {
        if self.scope.body().is_none_or(|body| body.attributes.contains_key(&name))
            || self.written_context().is_some()
        {
            return;
        }
        self.report_scope(|parser| {
            let known = || {
                parser.scope.body().into_iter().flat_map(|body| body.attributes.keys()).map(|a| a.as_str())
            };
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

/// `τ where Self <: <m: τ; …>`
fn with_self_bound(annotation: Option<TypeExpr>, methods: Vec<Member>, place: Span) -> TypeExpr {
    let node = |kind| TypeExpr::new(kind, place);
    let clause = Clause {
        lower: None,
        variable: node(TypeKind::OwnSelf),
        upper: Some(node(TypeKind::Object(methods))),
    };
    node(TypeKind::Where(annotation.unwrap_or_else(|| node(TypeKind::Hole)), vec![clause]))
}
