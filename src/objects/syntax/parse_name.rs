//! What a name in a term means: its nearest binder, else a definition, else something predefined or free.

use super::foreign::Foreign;
use super::namesakes::Meaning;
use super::parser::RESERVED;
use super::scope::Resolution;
use super::{Definition, Feature, Kind, Label, Operator, Parser, SuperCall, Term};
use crate::lexer::Token;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use std::rc::Rc;

fn unbound(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Unbound, message)
}

impl Parser<'_> {
    /// Whether the language goes beyond the thesis.
    pub(super) fn is_extended(&self) -> bool {
        matches!(self.language, Language::Auto | Language::Lx)
    }

    /// In the thesis's untyped languages any word may be a free variable.
    fn leaves_words_free(&self) -> bool {
        matches!(self.language, Language::Lf | Language::Lo | Language::Lc | Language::Lfn)
    }

    /// Whether a binder, a definition or the context of a judgement has this name.
    pub(super) fn is_defined(&self, word: &str) -> bool {
        let name = Symbol::new(word);
        !matches!(self.scope.resolve(name), Resolution::Unbound)
            || self.globals.values.contains_key(&name)
            || self.is_in_context(name)
    }

    fn is_in_context(&self, name: Symbol) -> bool {
        self.written_context().is_some_and(|context| context.contains_key(&name))
    }

    /// Whether a word that programs may also use as a name has its own meaning here.
    pub(super) fn is_special(&self, word: &str) -> bool {
        !self.leaves_words_free() && !self.is_defined(word)
    }

    /// Takes the name that comes next, and returns what it means. The name of a base class takes its `#m` too.
    pub(super) fn occurrence(&mut self) -> Result<Term> {
        let span = self.tokens.span();
        let name = self.tokens.symbol();
        let label = Label { name, span };
        let Meaning { resolution, definition } = self.look_up(label);
        let kind = match resolution {
            Resolution::Bound(kind) => {
                self.warn_of_hidden_self(&kind);
                if let Kind::Variable { index, .. } = kind
                    && self.scope.purity(index).is_impure
                {
                    self.impure_mentions += 1;
                }
                kind
            }
            Resolution::Base(position) => return self.super_call(label, position),
            Resolution::OuterSelf => {
                self.report_scope(|_| outer_self(label));
                Kind::Free(name)
            }
            Resolution::HiddenBase if name.is("super") && self.has_one_unnamed_base() => {
                return self.unnamed_base(label);
            }
            Resolution::HiddenBase => {
                self.report_scope(|_| hidden_base(label));
                Kind::Free(name)
            }
            Resolution::Unbound => return self.unbound_occurrence(label, definition),
        };
        Ok(Term::new(kind, span))
    }

    /// What a name means that has no binder in the phrase.
    fn unbound_occurrence(&mut self, label: Label, definition: Option<Rc<Definition>>) -> Result<Term> {
        let Label { name, span } = label;
        let kind = if self.is_in_context(name) {
            Kind::Free(name)
        } else if let Some(definition) = definition {
            self.usage.globals.push((definition.clone(), span));
            if definition.is_impure() {
                self.impure_mentions += 1;
            }
            self.use_of(definition, span)
        } else if self.is_left_to_the_marker(name) {
            Kind::Free(name)
        } else if name.is("super") && !self.leaves_words_free() {
            return self.unnamed_base(label);
        } else {
            self.predefined_or_free(name, span)?
        };
        Ok(Term::new(kind, span))
    }

    /// Whether written work may have this name without a binder. A `self` that a step has left behind is a slip in
    /// that step, and in a typing judgement the rules see to `super`.
    fn is_left_to_the_marker(&self, name: Symbol) -> bool {
        match name.as_str() {
            "self" => self.reading.surroundings.is_some(),
            "super" => self.written_context().is_some() && !self.has_one_unnamed_base(),
            _ => false,
        }
    }

    fn warn_of_hidden_self(&mut self, occurrence: &Kind) {
        let hides = self.scope.body().is_some_and(|body| body.hides_self);
        if hides && matches!(occurrence, Kind::SelfRef(_)) && self.is_extended() {
            self.usage.warn(
                "`self` means the inner object here, which hides another `self`; \
                 write `object (self)` if that is meant, or else bind the outer one first: `let that = self in …`"
                    .into(),
            );
        }
    }

    /// `s#m`, after its `s`.
    fn super_call(&mut self, Label { name, span }: Label, base: u32) -> Result<Term> {
        self.usage.note(Feature::Extension("`super`"), span);
        if !self.tokens.continue_with(Token::Hash) {
            return Err(Diagnostic::new(ErrorKind::Syntax, format!("`{name}` is no object, and no value"))
                .label(span, "it names a base class")
                .help(format!("`{name}#m` runs the base's method `m` on self")));
        }
        let message = self.method_name()?;
        Ok(self.node(span, Kind::Super(SuperCall { alias: name, base, message })))
    }

    /// Whether the body has a single `inherit`, without `as`. Only then does `super` name a base by itself.
    fn has_one_unnamed_base(&self) -> bool {
        self.scope.body().is_some_and(|body| body.aliases == [None])
    }

    /// `super`, where nothing has that name.
    fn unnamed_base(&mut self, label: Label) -> Result<Term> {
        let lacking = |advice: String| {
            unbound("`super` names nothing here")
                .label(label.span, "no base class has this name")
                .help(advice)
        };
        let is_in_method = self.scope.body().is_some_and(|body| body.is_in_method);
        let error = match self.scope.body().map(|body| &body.aliases[..]) {
            Some([None]) if is_in_method => return self.super_call(label, 0),
            Some([None]) => hidden_base(label),
            Some([Some(alias)]) => lacking(format!("this body calls its base `{alias}`")),
            Some([_, _, ..]) => lacking("with several bases, name each: `inherit c as s`".into()),
            Some([]) | None => {
                lacking("`super#m` belongs in a method of the very class that has the `inherit`".into())
            }
        };
        self.report_scope(|_| error);
        Ok(Term::new(Kind::Free(label.name), label.span))
    }

    /// Notes the use of an operator that the thesis does not have.
    pub(super) fn note_predefined(&mut self, operator: Operator, place: Span) {
        use Operator::*;
        let what = match operator {
            First | Second => "tuples",
            Cons | ConsPair | Head | Tail | IsEmpty => "lists",
            Concatenate | StringOfInt => "strings",
            _ => "references",
        };
        self.usage.note(Feature::Extension(what), place);
        self.usage.has_polymorphic_constant = true;
        if operator == Ref {
            self.impure_mentions += 1;
        }
    }

    fn predefined_or_free(&mut self, name: Symbol, span: Span) -> Result<Kind> {
        let predefined = Operator::PREDEFINED.into_iter().find(|operator| name.is(operator.sign()));
        if let Some(operator) = predefined
            && !self.leaves_words_free()
        {
            self.note_predefined(operator, span);
            return Ok(Kind::Operator(operator));
        }
        match name.as_str() {
            "not" => return Ok(Kind::Operator(Operator::Not)),
            "mod" => return Ok(Kind::Operator(Operator::Modulo)),
            "self" => self.report_scope(|parser| parser.unbound_self(span)),
            "and" if self.at_binding() => return Err(Foreign::And.refusal(span)),
            _ => self.note_free_name(Label { name, span }),
        }
        Ok(Kind::Free(name))
    }

    fn unbound_self(&self, span: Span) -> Diagnostic {
        match self.scope.body() {
            Some(body) => unbound("`self` is not defined here")
                .label(span, format!("this object calls itself `{}`", body.self_name)),
            None => unbound("`self` needs an object around it").label(span, "here"),
        }
    }

    /// Notes a name that means nothing, with what was probably meant. The language decides whether it is an error.
    fn note_free_name(&mut self, label: Label) {
        let Label { name, span } = label;
        self.usage.free.push(label);
        if let Some(advice) = self.advice_on_name(name) {
            self.usage.advice.insert(name, advice);
        }
        if self.foreign_word.is_some() || self.leaves_words_free() {
            return;
        }
        let is_module = name.as_str().starts_with(char::is_uppercase) && self.tokens.rest().starts_with('.');
        if is_module {
            let advice = self.advice_on_module_member();
            self.foreign_word = Some(Foreign::Modules.unknown_word(name, span, advice));
        } else if let Some(foreign) = Foreign::of_word(name.as_str()) {
            self.foreign_word = Some(foreign.unknown_word(name, span, None));
        }
    }

    /// Whether a name, and later on its line an `=`, come next.
    fn at_binding(&self) -> bool {
        let mut line = self.tokens.rest().chars().take(200).take_while(|&c| c != '\n');
        self.tokens.at_name(RESERVED) && line.any(|c| c == '=')
    }
}

fn outer_self(Label { name, span }: Label) -> Diagnostic {
    unbound(format!("`{name}` is the self of an outer object"))
        .label(span, "an inner object cannot see it")
        .help(format!("bind it first, outside the inner object: `let that = {name} in object … end`"))
}

fn hidden_base(Label { name, span }: Label) -> Diagnostic {
    unbound(format!("`{name}` cannot be used here"))
        .label(span, "hidden at this point")
        .note("only the methods of a class can call its base; its attributes and inner objects cannot")
        .help(format!("in a method, bind the result first: `let r = {name}#m in object … end`"))
}
