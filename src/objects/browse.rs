//! What `:browse` and completion get to know of the definitions.

use super::Objects;
use super::dialect::DIALECT;
use super::syntax::Definition;
use super::types::{Scheme, System};
use crate::family::{Defined, Description};
use crate::lexer::{Layout, Token, Tokens, tokenize};
use crate::proof::{Formula, Region};
use crate::settings::{Language, Settings};
use crate::source::{Source, Symbol};
use std::rc::Rc;

impl Objects {
    /// The types, and then the values. The type of a class's objects is not listed beside the class.
    pub(super) fn defined_names(&self) -> Vec<Defined> {
        let mut all = Vec::new();
        for ty in self.globals.types.values().filter(|ty| !ty.is_of_class()) {
            all.push(Defined { name: ty.name, is_value: false, span: ty.span });
        }
        for value in self.globals.values.values() {
            all.push(Defined { name: value.binder.name, is_value: true, span: value.binder.span });
        }
        all
    }

    pub(super) fn describe_type(&self, name: Symbol) -> Description {
        let definition = &self.globals.types[&name];
        Description {
            signature: self.type_equation(definition),
            documentation: definition.documentation.clone(),
        }
    }

    pub(super) fn describe_value(&self, name: Symbol, settings: &Settings) -> Description {
        let definition = &self.globals.values[&name];
        let is_accepted = self.admit_definition(definition, settings.language).is_ok();
        let mut signature = Formula::default();
        signature.open(Region::Block).name(name);
        if let Some(scheme) = self.any_type_of(definition, settings.language) {
            signature.text(" :").gap().enclose(Region::Group, &self.print_type(&scheme, settings).named);
        }
        signature.text_if(!is_accepted, "  (not in this language)").close();
        Description { signature, documentation: definition.documentation.clone() }
    }

    /// Its type in this language, or else in the first language that has given it one.
    fn any_type_of(&self, definition: &Definition, language: Language) -> Option<Scheme> {
        if let Some(scheme) = self.globals.scheme(definition, language) {
            return Some(scheme);
        }
        definition.accepted.borrow().iter().find_map(|(_, scheme)| scheme.clone())
    }

    /// The methods of the term at the end of the text. In an untyped language, `auto` finds its type.
    pub(super) fn methods_of_last_term(&self, text: Rc<Source>, language: Language) -> Option<Vec<Symbol>> {
        let language = if System::of(language).is_some() { language } else { Language::Auto };
        let start = start_of_receiver(&text.text);
        let mut tokens = Tokens::new(text, start, Layout::Whole, DIALECT);
        let (term, usage) = self.read_term(&mut tokens, language).ok()?;
        let scheme = self.type_of(None, &term, &usage, language).ok()??;
        let types = self.types.borrow();
        Some(types.methods(scheme.ty)?.keys().copied().collect())
    }
}

/// Where the receiver starts, in a text that a `#` follows. In `1 + new (c 2)#inc`, that is at `new`.
///
/// A receiver is an atom, or `new` and an atom, and then any sends. So this goes backward until it is outside all
/// brackets, and no `#` or `new` comes before.
fn start_of_receiver(text: &str) -> usize {
    let tokens: Vec<_> = tokenize(text, DIALECT).collect();
    let mut depth = 0;
    for (index, (token, place)) in tokens.iter().enumerate().rev() {
        let previous = match tokens[..index].last() {
            Some((_, place)) => &text[place.clone()],
            None => "",
        };
        let is_message = previous == "#";
        if is_message {
            continue;
        }
        match &text[place.clone()] {
            ")" | "end" => depth += 1,
            "(" | "object" | "class" => depth -= 1,
            _ => {}
        }
        if depth <= 0 && *token != Token::Hash && previous != "new" {
            return place.start;
        }
    }
    0
}
