//! The type of a name that may be polymorphic, such as `∀'a. 'a → 'a`.

use super::shape::Ty;
use std::rc::Rc;

/// A type that holds for every choice of `variables` within their bounds.
#[derive(Clone)]
pub(crate) struct Scheme {
    pub variables: Rc<[Ty]>,
    pub ty: Ty,
    /// For a definition, the less general type that the plain guess found, if it found one. Class types have no
    /// subtypes, so a later phrase can have a type by way of this one that it has not by way of the better one.
    pub plainer: Option<Rc<Scheme>>,
    /// The other variables of a top-level type. Each stands for one type, which a later phrase may fix.
    pub weak: Rc<[Ty]>,
}

impl From<Ty> for Scheme {
    fn from(ty: Ty) -> Scheme {
        Scheme::new(Rc::default(), ty)
    }
}

impl Scheme {
    pub fn new(variables: Rc<[Ty]>, ty: Ty) -> Scheme {
        Scheme { variables, ty, plainer: None, weak: Rc::default() }
    }

    /// Whether every use of the name has the type `ty` as it stands.
    pub fn is_monomorphic(&self) -> bool {
        self.variables.is_empty() && self.weak.is_empty()
    }

    /// The plainer scheme, if there is one and it is wanted.
    pub fn or_plainer(self, is_wanted: bool) -> Scheme {
        match &self.plainer {
            Some(plainer) if is_wanted => Scheme::clone(plainer),
            _ => self,
        }
    }
}
