//! Which binder each name belongs to, while a phrase is parsed.

use super::{Binder, Depth, Kind, Purity};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A binder, by how many of its kind enclose it.
#[derive(Clone, Copy)]
enum Binding {
    Variable { level: u32, part: Option<u16> },
    Attribute(u32),
    SelfOf(usize),
    Base { body: usize, position: u32 },
}

/// An object or class that is being parsed.
pub(super) struct Body {
    pub self_name: Symbol,
    /// The attributes so far, each with whether it is known to be mutable.
    pub attributes: IndexMap<Symbol, bool, FxBuildHasher>,
    /// For each `inherit` so far, the name after its `as`.
    pub aliases: Vec<Option<Symbol>>,
    pub is_in_method: bool,
    /// Nobody wrote `(self)`, and that name meant something else before.
    pub hides_self: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    bindings: FxHashMap<Symbol, Vec<Binding>>,
    /// For each spelling, the levels of the variables that have it.
    spellings: FxHashMap<Symbol, Vec<u32>>,
    depth: Depth,
    /// One for each variable, the nearest last.
    purities: Vec<Purity>,
    bodies: Vec<Body>,
}

pub(super) enum Resolution {
    Bound(Kind),
    /// The name of the `inherit` at this position.
    Base(u32),
    OuterSelf,
    /// The name of an `inherit`, outside the methods of its own body.
    HiddenBase,
    Unbound,
}

/// The names that a binder binds, each with its place in the pattern.
fn names(binder: &Binder) -> impl Iterator<Item = (Symbol, Option<u16>)> {
    let parts = binder.parts.iter().zip(0..).map(|(name, index)| (*name, Some(index)));
    binder.parts.is_empty().then_some((binder.name, None)).into_iter().chain(parts)
}

impl Scope {
    fn push(&mut self, name: Symbol, binding: Binding) {
        self.bindings.entry(name).or_default().push(binding);
    }

    fn pop(&mut self, name: Symbol) {
        self.bindings.get_mut(&name).and_then(Vec::pop);
    }

    pub fn enter_variable(&mut self, binder: &Binder, purity: Purity) {
        let level = self.depth.variables;
        names(binder).for_each(|(name, part)| self.push(name, Binding::Variable { level, part }));
        self.spellings.entry(binder.spelling).or_default().push(level);
        self.purities.push(purity);
        self.depth.variables += 1;
    }

    pub fn leave_variable(&mut self, binder: &Binder) {
        names(binder).for_each(|(name, _)| self.pop(name));
        self.spellings.get_mut(&binder.spelling).and_then(Vec::pop);
        self.purities.pop();
        self.depth.variables -= 1;
    }

    pub fn purity(&self, index: u32) -> Purity {
        self.purities.iter().rev().nth(index as usize).copied().unwrap_or_default()
    }

    /// Notes how many parameters the class has that the nearest variable stands for.
    pub fn note_class_arity(&mut self, parameters: u32) {
        if let Some(purity) = self.purities.last_mut() {
            purity.class_arity = Some(parameters);
        }
    }

    /// The nearest variable of exactly this spelling, if that is not the one at the index `nearest`.
    pub fn hidden_variable(&self, name: Symbol, spelling: Symbol, nearest: u32) -> Option<Kind> {
        let level = self.spellings.get(&spelling)?.last()?;
        let index = self.depth.variables - level - 1;
        (index != nearest).then_some(Kind::Variable { name, index, part: None })
    }

    pub fn outermost_variable(&self, name: Symbol) -> Kind {
        Kind::Variable { name, index: self.depth.variables - 1, part: None }
    }

    pub fn is_outermost(&self, resolution: &Resolution) -> bool {
        matches!(resolution, Resolution::Bound(Kind::Variable { index, .. }) if index + 1 == self.depth.variables)
    }

    pub fn enter_body(&mut self, self_name: Symbol, hides_self: bool) {
        let (attributes, aliases) = Default::default();
        self.bodies.push(Body { self_name, attributes, aliases, is_in_method: false, hides_self });
        self.push(self_name, Binding::SelfOf(self.bodies.len()));
    }

    /// Notes an `inherit`, and returns its position.
    pub fn add_base(&mut self, alias: Option<Symbol>) -> u32 {
        let Some(body) = self.bodies.last_mut() else { return 0 };
        let position = body.aliases.len() as u32;
        body.aliases.push(alias);
        alias
            .into_iter()
            .for_each(|name| self.push(name, Binding::Base { body: self.bodies.len(), position }));
        position
    }

    pub fn set_in_method(&mut self, is_in_method: bool) {
        self.bodies.last_mut().into_iter().for_each(|body| body.is_in_method = is_in_method);
    }

    /// Binds an attribute for the rest of the body. False if the body already has it.
    pub fn add_attribute(&mut self, name: Symbol, is_mutable: bool) -> bool {
        let is_new =
            self.bodies.last_mut().is_some_and(|body| body.attributes.insert(name, is_mutable).is_none());
        if is_new {
            self.push(name, Binding::Attribute(self.depth.attributes));
            self.depth.attributes += 1;
        }
        is_new
    }

    pub fn leave_body(&mut self) {
        let Some(body) = self.bodies.pop() else { return };
        self.depth.attributes -= body.attributes.len() as u32;
        let aliases = body.aliases.into_iter().flatten();
        body.attributes.into_keys().chain(aliases).chain([body.self_name]).for_each(|name| self.pop(name));
    }

    pub fn body(&self) -> Option<&Body> {
        self.bodies.last()
    }

    pub fn resolve(&self, name: Symbol) -> Resolution {
        Resolution::Bound(match self.bindings.get(&name).and_then(|bindings| bindings.last()) {
            Some(&Binding::Variable { level, part }) => {
                Kind::Variable { name, index: self.depth.variables - level - 1, part }
            }
            Some(Binding::Attribute(level)) => {
                Kind::Attribute { name, index: self.depth.attributes - level - 1 }
            }
            Some(&Binding::SelfOf(body)) if body == self.bodies.len() => Kind::SelfRef(name),
            Some(Binding::SelfOf(_)) => return Resolution::OuterSelf,
            Some(&Binding::Base { body, position }) => {
                let is_visible = body == self.bodies.len() && self.bodies[body - 1].is_in_method;
                return if is_visible { Resolution::Base(position) } else { Resolution::HiddenBase };
            }
            None => return Resolution::Unbound,
        })
    }
}
