//! Which binder or definition is meant where several have one name.
//!
//! The nearest wins, with two exceptions:
//!
//! - OCaml keeps classes apart from values, so after `let point = new point 1` there is still a `new point 2`. Here
//!   a class is a value, and a later `let` may well be meant to replace it. So the nearest is tried first, and only a
//!   phrase that has no type that way is read again as OCaml would. A `.ml` file is read so at once, and so is the
//!   name of a class inside its own declaration.
//! - `𝑥` is a spelling of `x`. But a program that binds both means two names, and each use keeps to its spelling.

use super::scope::Resolution;
use super::{Definition, Kind, Label, Parser};
use crate::lexer::{Layout, Token};
use crate::settings::Language;
use crate::source::Symbol;
use crate::source::typography::{styled_spelling, warning_of_two_styles};
use std::rc::Rc;

/// What a name means at one place.
pub(super) struct Meaning {
    pub resolution: Resolution,
    /// Only counts if no binder has the name.
    pub definition: Option<Rc<Definition>>,
}

impl Meaning {
    fn bound(variable: Kind) -> Meaning {
        Meaning { resolution: Resolution::Bound(variable), definition: None }
    }

    fn defined(definition: &Rc<Definition>) -> Meaning {
        Meaning { resolution: Resolution::Unbound, definition: Some(definition.clone()) }
    }

    /// The definition that it is, if it is one.
    fn global(&self) -> Option<&Rc<Definition>> {
        if matches!(self.resolution, Resolution::Unbound) { self.definition.as_ref() } else { None }
    }

    fn is(&self, definition: &Rc<Definition>) -> bool {
        self.global().is_some_and(|global| Rc::ptr_eq(global, definition))
    }

    /// Without types, only the value of a definition can tell.
    fn is_evidently_no_class(&self) -> bool {
        self.global().is_some_and(|definition| {
            !definition.stored.is_function() && !matches!(definition.value().kind(), Kind::Class(..))
        })
    }
}

impl Parser<'_> {
    /// The name with the letters that it is written in. Primes and invisible characters make no difference.
    pub(super) fn spelling_at(&self, Label { name, span }: Label) -> Symbol {
        let source = &self.tokens.source;
        match styled_spelling(&source.text[source.range(span)]) {
            Some(spelling) => Symbol::new(&spelling),
            None => name,
        }
    }

    /// Notes that the next name, if one comes, stands where OCaml expects the name of a class.
    pub(super) fn expect_class(&mut self) {
        let mut parentheses = 0;
        while self.tokens.peek_at(parentheses) == Token::LeftParen {
            parentheses += 1;
        }
        self.class_position = Some(self.tokens.offset_at(parentheses));
    }

    /// What the name means. If OCaml would read it otherwise, the usage notes that, for a second reading.
    pub(super) fn look_up(&mut self, label: Label) -> Meaning {
        let nearest = self.nearest(label);
        let needs_class = self.class_position == Some(self.tokens.source.range(label.span).start);
        let hidden = if needs_class {
            self.hidden_class(label.name, &nearest)
        } else {
            self.hidden_value(label.name, &nearest)
        };
        let Some(hidden) = hidden else { return nearest };
        let is_evident = if needs_class {
            let may_lack_types = self.language == Language::Lx || self.reading.surroundings.is_some();
            may_lack_types && nearest.is_evidently_no_class()
        } else {
            self.is_being_declared(label.name)
        };
        if is_evident || self.reading.keeps_classes_apart || self.tokens.layout == Layout::Ocaml {
            return hidden;
        }
        self.usage.has_namesakes = true;
        nearest
    }

    /// The nearest binder or definition of the name, unless one further out is spelled just as this use is.
    fn nearest(&mut self, label: Label) -> Meaning {
        let name = label.name;
        let nearest = Meaning {
            resolution: self.scope.resolve(name),
            definition: self.globals.values.get(&name).cloned(),
        };
        let spelling = self.spelling_at(label);
        let spelled_alike = match nearest.resolution {
            Resolution::Bound(Kind::Variable { index, part: None, .. }) => {
                self.scope.hidden_variable(name, spelling, index).map(Meaning::bound)
            }
            Resolution::Unbound => self.globals.spelled_otherwise.get(&spelling).map(Meaning::defined),
            _ => None,
        };
        let Some(spelled_alike) = spelled_alike else { return nearest };
        self.usage.warn(warning_of_two_styles(name));
        spelled_alike
    }

    pub(super) fn is_being_declared(&self, name: Symbol) -> bool {
        self.declaring.is_some_and(|class| class.name == name)
    }

    /// The class of this name, if `nearest` is something else and hides it.
    fn hidden_class(&self, name: Symbol, nearest: &Meaning) -> Option<Meaning> {
        // The class that is being declared is the outermost variable of its phrase.
        if self.is_being_declared(name) {
            let is_hidden = !self.scope.is_outermost(&nearest.resolution);
            return is_hidden.then(|| Meaning::bound(self.scope.outermost_variable(name)));
        }
        let class = self.globals.classes.get(&name)?;
        if nearest.is(class) { None } else { Some(Meaning::defined(class)) }
    }

    /// The value of this name, if `nearest` is a class and hides it.
    fn hidden_value(&self, name: Symbol, nearest: &Meaning) -> Option<Meaning> {
        let is_own_class = self.is_being_declared(name) && self.scope.is_outermost(&nearest.resolution);
        let is_earlier_class = self.globals.classes.get(&name).is_some_and(|class| nearest.is(class));
        if !is_own_class && !is_earlier_class {
            return None;
        }
        self.globals.value_apart_from_classes(name).map(Meaning::defined)
    }
}
