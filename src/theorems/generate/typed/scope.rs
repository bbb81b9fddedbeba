//! The typing context `Γ` of the term that is being generated.

use crate::theorems::generate::types::{Members, Type};

/// There are few, so that they shadow each other, the attribute `a`, and the name that a duplication makes up for it.
pub(super) const VARIABLES: [&str; 5] = ["x", "y", "f", "a", "a'"];

/// Something that can stand as a term: a name, a call such as `s#m`, or a recursive call that is sure to end.
#[derive(Clone)]
pub(super) struct Usable {
    pub text: String,
    pub ty: Type,
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    variables: Vec<Usable>,
    /// Self, the attributes and each `s#m` of the nearest object or class.
    pub members: Vec<Usable>,
    /// The type of self, inside an object or class.
    pub this: Option<Type>,
    pub attributes: Members,
}

impl Scope {
    pub fn with(&self, text: &str, ty: &Type) -> Scope {
        let mut scope = self.clone();
        scope.hide(text);
        scope.variables.push(Usable { text: text.into(), ty: ty.clone() });
        scope
    }

    pub fn add_attribute(&mut self, name: &'static str, ty: &Type) {
        self.hide(name);
        self.members.push(Usable { text: name.into(), ty: ty.clone() });
        self.attributes.insert(name, ty.clone());
    }

    fn hide(&mut self, name: &str) {
        self.variables.retain(|known| known.text != name);
        self.members.retain(|known| known.text != name);
    }

    /// `Γ*`, which has nothing of the nearest object or class.
    pub fn starred(&self) -> Scope {
        Scope { variables: self.variables.clone(), ..Scope::default() }
    }

    pub fn usables(&self) -> impl DoubleEndedIterator<Item = &Usable> {
        self.variables.iter().chain(&self.members)
    }
}
