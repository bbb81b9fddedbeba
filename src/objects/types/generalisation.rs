//! What a `let` or a `rec` may generalise. The checker and the marker both ask here.

use super::graph::{Ty, Types};
use crate::objects::syntax::{Kind, Term};
use rustc_hash::FxHashSet;

/// A binder whose name might be polymorphic.
#[derive(Clone, Copy)]
pub(crate) enum PolymorphicBinder<'a> {
    Let { may_allocate: bool },
    Rec { body: &'a Term },
}

/// Whether the term is a class with `Self`, behind any number of λ and `let`.
pub(super) fn ends_in_open_class(term: &Term) -> bool {
    matches!(term.behind_binders().kind(), Kind::Class(this, _) if this.is_open_self())
}

impl Types {
    /// Whether the name of `binding`, which has the type `ty`, may be polymorphic in these variables.
    /// `is_fixed` says whether the context mentions a variable.
    pub fn may_generalise(
        &mut self,
        binding: PolymorphicBinder,
        ty: Ty,
        variables: &[Ty],
        is_fixed: impl Fn(Ty) -> bool,
    ) -> bool {
        let may_be_polymorphic = match binding {
            // A polymorphic cell could be written at one type and read at another.
            PolymorphicBinder::Let { may_allocate } => !may_allocate,
            // Such a class has to be polymorphic in `Self` to make objects of itself and still have heirs.
            PolymorphicBinder::Rec { body } => ends_in_open_class(body),
        };
        if !may_be_polymorphic || variables.iter().any(|variable| is_fixed(*variable)) {
            return false;
        }
        // A variable that stays fixed is not substituted, and neither is its bound.
        let general: FxHashSet<Ty> = variables.iter().copied().collect();
        let staying =
            Vec::from_iter(self.variables(ty).iter().copied().filter(|variable| !general.contains(variable)));
        staying
            .into_iter()
            .all(|variable| self.variables(variable).iter().all(|inner| !general.contains(inner)))
    }
}
