//! Which binder each name belongs to, while a phrase is parsed.
//!
//! Each name has a stack of its binders. A binder is kept by its *level*, the number of binders of its kind around
//! it, since that stays the same as the parser goes deeper. An occurrence gets an *index*, which counts from the
//! other end. In `λx. λy. λz. x`, the binder of `x` has the level 0, and the occurrence has the index 2.

use super::{Binder, Depth, Kind, Purity};
use crate::source::Symbol;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// One binder of a name. A `body` is the number of objects and classes around it, its own included.
#[derive(Clone, Copy)]
enum Binding {
    Variable { level: u32, part: Option<u16> },
    Attribute { level: u32 },
    SelfOf { body: usize },
    Base { body: usize, position: u32 },
}

/// An object or class that is being parsed.
pub(super) struct Body {
    pub self_name: Symbol,
    /// The attributes so far, each with whether it is known to be mutable.
    pub attributes: IndexMap<Symbol, bool, FxBuildHasher>,
    /// For each `inherit` so far, the name after its `as`.
    pub aliases: Vec<Option<Symbol>>,
    /// The item that is being read is a method.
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

/// What the binders say about a name.
pub(super) enum Resolution {
    /// A variable, an attribute or self.
    Bound(Kind),
    /// The name of the `inherit` at this position.
    Base(u32),
    /// The self of an object further out, which an inner one cannot see.
    OuterSelf,
    /// The name of an `inherit`, outside the methods of its own body.
    HiddenBase,
    Unbound,
}

impl Scope {
    fn push(&mut self, name: Symbol, binding: Binding) {
        self.bindings.entry(name).or_default().push(binding);
    }

    fn pop(&mut self, name: Symbol) {
        if let Some(bindings) = self.bindings.get_mut(&name) {
            bindings.pop();
        }
    }

    pub fn enter_variable(&mut self, binder: &Binder, purity: Purity) {
        let level = self.depth.variables;
        if !binder.is_pattern() {
            self.push(binder.name, Binding::Variable { level, part: None });
        }
        for (name, part) in binder.parts.iter().zip(0..) {
            self.push(*name, Binding::Variable { level, part: Some(part) });
        }
        self.spellings.entry(binder.spelling).or_default().push(level);
        self.purities.push(purity);
        self.depth.variables += 1;
    }

    pub fn leave_variable(&mut self, binder: &Binder) {
        if !binder.is_pattern() {
            self.pop(binder.name);
        }
        for name in &binder.parts {
            self.pop(*name);
        }
        if let Some(levels) = self.spellings.get_mut(&binder.spelling) {
            levels.pop();
        }
        self.purities.pop();
        self.depth.variables -= 1;
    }

    /// The purity of the term that the variable with this index is bound to.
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
        self.bodies.push(Body {
            self_name,
            attributes: IndexMap::default(),
            aliases: Vec::new(),
            is_in_method: false,
            hides_self,
        });
        self.push(self_name, Binding::SelfOf { body: self.bodies.len() });
    }

    /// Notes an `inherit`, and returns its position.
    pub fn add_base(&mut self, alias: Option<Symbol>) -> u32 {
        let Some(body) = self.bodies.last_mut() else { return 0 };
        let position = body.aliases.len() as u32;
        body.aliases.push(alias);
        if let Some(name) = alias {
            self.push(name, Binding::Base { body: self.bodies.len(), position });
        }
        position
    }

    pub fn set_in_method(&mut self, is_in_method: bool) {
        if let Some(body) = self.bodies.last_mut() {
            body.is_in_method = is_in_method;
        }
    }

    /// Binds an attribute for the rest of the body. False if the body already has it.
    pub fn add_attribute(&mut self, name: Symbol, is_mutable: bool) -> bool {
        let Some(body) = self.bodies.last_mut() else { return false };
        if body.attributes.insert(name, is_mutable).is_some() {
            return false;
        }
        self.push(name, Binding::Attribute { level: self.depth.attributes });
        self.depth.attributes += 1;
        true
    }

    pub fn leave_body(&mut self) {
        let Some(body) = self.bodies.pop() else { return };
        self.depth.attributes -= body.attributes.len() as u32;
        for attribute in body.attributes.into_keys() {
            self.pop(attribute);
        }
        for alias in body.aliases.into_iter().flatten() {
            self.pop(alias);
        }
        self.pop(body.self_name);
    }

    /// The nearest object or class.
    pub fn body(&self) -> Option<&Body> {
        self.bodies.last()
    }

    pub fn resolve(&self, name: Symbol) -> Resolution {
        let Some(nearest) = self.bindings.get(&name).and_then(|bindings| bindings.last()) else {
            return Resolution::Unbound;
        };
        let nearest_body = self.bodies.len();
        match *nearest {
            Binding::Variable { level, part } => {
                Resolution::Bound(Kind::Variable { name, index: self.depth.variables - level - 1, part })
            }
            Binding::Attribute { level } => {
                Resolution::Bound(Kind::Attribute { name, index: self.depth.attributes - level - 1 })
            }
            Binding::SelfOf { body } if body == nearest_body => Resolution::Bound(Kind::SelfRef(name)),
            Binding::SelfOf { .. } => Resolution::OuterSelf,
            Binding::Base { body, position }
                if body == nearest_body && self.bodies[body - 1].is_in_method =>
            {
                Resolution::Base(position)
            }
            Binding::Base { .. } => Resolution::HiddenBase,
        }
    }
}
