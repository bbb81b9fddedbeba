//! Terms, and the rows of objects and classes. `kind` lists their forms.
//!
//! A term never changes, and a copy of it shares its nodes. When a node is made, a few facts are worked out from
//! those of its children, such as whether it is a value. So the engines can ask for these without a walk.

use super::{Depth, Kind, Site, always_a_value, never_a_value};
use crate::limits;
use crate::source::Span;
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct Term(Rc<TermNode>);

struct TermNode {
    kind: Kind,
    span: Span,
    facts: Facts,
}

/// Each is explained at the method of [`Term`] that has its name.
#[derive(Clone, Copy, Default)]
struct Facts {
    needs: Depth,
    mentions_self: bool,
    calls_super: bool,
    reaches_store: bool,
    is_value: bool,
    is_irregular: bool,
}

/// Dropping a deep term by recursion would overflow the stack.
impl Drop for TermNode {
    fn drop(&mut self) {
        // The commonest leaves are spared the bookkeeping.
        if !matches!(self.kind, Kind::Int(_) | Kind::Bool(_) | Kind::Variable { .. }) {
            limits::drop_flat(std::mem::replace(&mut self.kind, Kind::Unit));
        }
    }
}

impl Facts {
    #[inline]
    fn of(kind: &Kind) -> Facts {
        let mut facts = Facts::default();
        kind.for_each_child(|child, under| facts.include(child.0.facts, under));
        // Most constructs just pass on what holds of their children. These are the exceptions.
        match kind {
            Kind::Variable { index, .. } => facts.needs.variables = index + 1,
            Kind::Attribute { index, .. } => facts.needs.attributes = index + 1,
            Kind::SelfRef(_) | Kind::Duplicate(_) => facts.mentions_self = true,
            Kind::Super(_) => {
                facts.mentions_self = true;
                facts.calls_super = true;
            }
            // These bind self, and the names of their bases.
            Kind::Object(..) | Kind::Class(..) => {
                facts.mentions_self = false;
                facts.calls_super = false;
            }
            Kind::Free(_) => facts.is_irregular = true,
            Kind::Global(definition) => {
                facts.is_irregular = definition.is_irregular();
                facts.reaches_store = definition.is_impure();
            }
            Kind::Location(_) | Kind::Cell(_) => facts.reaches_store = true,
            Kind::Val(_, term, _) | Kind::Inherit(_, term, _) => {
                facts.is_irregular |= !term.is_substitutable();
            }
            _ => {}
        }
        facts.is_value = is_value(kind);
        facts
    }

    /// Adds the facts of a child, which stands `under` some binders of this node.
    #[inline]
    fn include(&mut self, child: Facts, under: Depth) {
        self.needs = self.needs.max(child.needs.minus(under));
        self.mentions_self |= child.mentions_self;
        self.calls_super |= child.calls_super;
        self.reaches_store |= child.reaches_store;
        self.is_irregular |= child.is_irregular;
    }
}

/// The grammar of values `v`, and of the rows `ω` whose attributes are all values.
#[inline]
fn is_value(kind: &Kind) -> bool {
    match kind {
        always_a_value!() => true,
        never_a_value!() => false,

        // `op v` waits for its second operand.
        Kind::App(function, argument) => function.is_binary_operator() && argument.is_value(),
        Kind::Object(_, row) | Kind::Method(_, _, row) => row.is_value(),
        Kind::Val(attribute, value, rest) if attribute.is_mutable => {
            matches!(value.kind(), Kind::Cell(_)) && rest.is_value()
        }
        Kind::Val(_, value, rest) | Kind::Parts(_, value, rest) => value.is_value() && rest.is_value(),
        // The attributes of a class wait for `new`.
        Kind::Class(_, body) => body.is_row(),
    }
}

impl Term {
    #[inline]
    pub fn new(kind: Kind, span: Span) -> Term {
        let facts = Facts::of(&kind);
        Term(Rc::new(TermNode { kind, span, facts }))
    }

    /// A term of another kind at the same place.
    #[inline]
    pub fn with(&self, kind: Kind) -> Term {
        Term::new(kind, self.span())
    }

    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn site(&self) -> Site {
        Site::of(&*self.0)
    }

    /// How many references to this node there are.
    pub fn owners(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    pub fn is_shared(&self) -> bool {
        self.owners() > 1
    }

    /// Whether it is a value `v`, or for a row, whether it is an `ω`.
    #[inline]
    pub fn is_value(&self) -> bool {
        self.0.facts.is_value
    }

    /// For a class body: whether no `inherit` is left.
    #[inline]
    pub fn is_row(&self) -> bool {
        !matches!(self.kind(), Kind::Inherit(..))
    }

    /// How many enclosing binders of each kind the term reaches out to.
    #[inline]
    pub fn needs(&self) -> Depth {
        self.0.facts.needs
    }

    /// Whether it uses the self of an object or class around it: by name, by a duplication or by `s#m`.
    #[inline]
    pub fn mentions_self(&self) -> bool {
        self.0.facts.mentions_self
    }

    /// Whether it has an `s#m` that belongs to an object or class around it.
    #[inline]
    pub fn calls_super(&self) -> bool {
        self.0.facts.calls_super
    }

    /// Whether it holds a location, or a definition that may.
    #[inline]
    pub fn reaches_store(&self) -> bool {
        self.0.facts.reaches_store
    }

    /// Whether it has a free name, or an attribute or base class that mentions an attribute or self.
    /// No type system accepts these, and only the substituting engines give them a meaning.
    #[inline]
    pub fn is_irregular(&self) -> bool {
        self.0.facts.is_irregular
    }

    /// Attributes and self are never renamed, so a term in which they are free cannot be moved under a binder.
    #[inline]
    pub fn is_substitutable(&self) -> bool {
        self.needs().attributes == 0 && !self.mentions_self()
    }

    pub fn is_closed(&self) -> bool {
        self.needs().variables == 0 && self.is_substitutable()
    }

    #[inline]
    pub fn is_binary_operator(&self) -> bool {
        match self.kind() {
            Kind::Operator(operator) => operator.is_binary(),
            Kind::Global(definition) => definition.is_binary_operator,
            _ => false,
        }
    }

    /// What stands behind all the λ and `let` that it starts with.
    pub fn behind_binders(&self) -> &Term {
        let mut term = self;
        while let Kind::Lambda(_, body) | Kind::Let(_, _, body) = term.kind() {
            term = body;
        }
        term
    }

    /// The value of a top-level name, and any other term itself.
    #[inline]
    pub fn opened(&self) -> &Term {
        match self.kind() {
            Kind::Global(definition) => definition.value(),
            _ => self,
        }
    }
}
