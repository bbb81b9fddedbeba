//! What a name in a term means: its nearest binder, else a definition, else something predefined or free.

use super::foreign::Foreign;
use super::namesakes::Meaning;
use super::parser::RESERVED;
use super::scope::Resolution;
use super::{Feature, Kind, Label, Operator, Parser, SuperCall, Term};
use crate::lexer::Token;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};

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

    pub(super) fn occurrence(&mut self) -> Result<Term> {
        let span = self.tokens.span();
        let label @ Label { name, .. } = Label { name: self.tokens.symbol(), span };
        let Meaning { resolution, definition } = self.look_up(label);
        let kind = match (resolution, definition) {
            (Resolution::Bound(kind), _) => {
                self.warn_of_hidden_self(&kind);
                if let Kind::Variable { index, .. } = kind {
                    self.impure_mentions += usize::from(self.scope.purity(index).is_impure);
                }
                kind
            }
            (Resolution::Base(position), _) => return self.super_call(label, position),
            (Resolution::OuterSelf, _) => {
                self.report_scope(|_| {
                    unbound(format!("`{name}` is the self of an outer object"))
                        .label(span, "an inner object cannot see it")
                        .help(format!(
                            "bind it first, outside the inner object: `let that = {name} in object … end`"
                        ))
                });
                Kind::Free(name)
            }
            (Resolution::HiddenBase, _) if name.is("super") && self.has_one_unnamed_base() => {
                return self.unnamed_base(label);
            }
            (Resolution::HiddenBase, _) => {
                self.report_scope(|_| hidden_base(label));
                Kind::Free(name)
            }
            (Resolution::Unbound, _) if self.is_in_context(name) => Kind::Free(name),
            // In written work, a `self` that a step has left behind is a slip in that step.
            (Resolution::Unbound, None) if self.reading.surroundings.is_some() && name.is("self") => {
                Kind::Free(name)
            }
            (Resolution::Unbound, None)
                if self.written_context().is_some() && name.is("super") && !self.has_one_unnamed_base() =>
            {
                Kind::Free(name)
            }
            (Resolution::Unbound, Some(definition)) => {
                self.usage.globals.push((definition.clone(), span));
                self.impure_mentions += usize::from(definition.is_impure());
                self.use_of(definition, span)
            }
            (Resolution::Unbound, None) if name.is("super") && !self.leaves_words_free() => {
                return self.unnamed_base(label);
            }
            (Resolution::Unbound, None) => self.predefined_or_free(name, span)?,
        };
        Ok(Term::new(kind, span))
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
        let error = match self.scope.body().map(|body| (&body.aliases[..], body.is_in_method)) {
            Some(([None], true)) => return self.super_call(label, 0),
            Some(([None], false)) => hidden_base(label),
            Some(([Some(alias)], _)) => lacking(format!("this body calls its base `{alias}`")),
            Some(([_, _, ..], _)) => lacking("with several bases, name each: `inherit c as s`".into()),
            _ => lacking("`super#m` belongs in a method of the very class that has the `inherit`".into()),
        };
        self.report_scope(|_| error);
        Ok(Term::new(Kind::Free(label.name), label.span))
    }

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
        self.impure_mentions += usize::from(operator == Ref);
    }

    fn predefined_or_free(&mut self, name: Symbol, span: Span) -> Result<Kind> {
        let predefined = Operator::PREDEFINED.into_iter().find(|operator| name.is(operator.sign()));
        if let Some(operator) = predefined.filter(|_| !self.leaves_words_free()) {
            self.note_predefined(operator, span);
            return Ok(Kind::Operator(operator));
        }
        match name.as_str() {
            "not" => return Ok(Kind::Operator(Operator::Not)),
            "mod" => return Ok(Kind::Operator(Operator::Modulo)),
            "self" => self.report_scope(|parser| match parser.scope.body() {
                Some(body) => unbound("`self` is not defined here")
                    .label(span, format!("this object calls itself `{}`", body.self_name)),
                None => unbound("`self` needs an object around it").label(span, "here"),
            }),
            "and" if self.at_binding() => return Err(Foreign::And.refusal(span)),
            word => {
                self.usage.free.push(Label { name, span });
                self.usage.advice.extend(self.advice_on_name(name).map(|advice| (name, advice)));
                let is_module = word.starts_with(char::is_uppercase) && self.tokens.rest().starts_with('.');
                let foreign = if is_module { Some(Foreign::Modules) } else { Foreign::of_word(word) };
                if self.foreign_word.is_none() && !self.leaves_words_free() {
                    let advice = if is_module { self.advice_on_module_member() } else { None };
                    self.foreign_word = foreign.map(|foreign| foreign.unknown_word(name, span, advice));
                }
            }
        }
        Ok(Kind::Free(name))
    }

    /// Whether a name, and later on its line an `=`, come next.
    fn at_binding(&self) -> bool {
        let mut line = self.tokens.rest().chars().take(200).take_while(|&c| c != '\n');
        self.tokens.at_name(RESERVED) && line.any(|c| c == '=')
    }
}

fn hidden_base(Label { name, span }: Label) -> Diagnostic {
    unbound(format!("`{name}` cannot be used here"))
        .label(span, "hidden at this point")
        .note("only the methods of a class can call its base; its attributes and inner objects cannot")
        .help(format!("in a method, bind the result first: `let r = {name}#m in object … end`"))
}
