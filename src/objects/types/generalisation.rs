//! What a `let` or a `rec` may generalise. The checker and the marker both ask here.
//!
//! In `let id = λx. x in …`, the name `id` may be used at `'a → 'a` for any `'a`. In `λy. let z = y in …`, the name `z`
//! has only the one type of `y`, because the context mentions that.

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
    /// Whether the name of `binder`, which has the type `ty`, may be polymorphic in these variables.
    /// `is_fixed` says whether the context mentions a variable.
    pub fn may_generalise(
        &mut self,
        binder: PolymorphicBinder,
        ty: Ty,
        variables: &[Ty],
        is_fixed: impl Fn(Ty) -> bool,
    ) -> bool {
        let may_be_polymorphic = match binder {
            // A polymorphic cell could be written at one type and read at another.
            PolymorphicBinder::Let { may_allocate } => !may_allocate,
            // Such a class has to be polymorphic in `Self` to make objects of itself and still have heirs.
            PolymorphicBinder::Rec { body } => ends_in_open_class(body),
        };
        if !may_be_polymorphic || variables.iter().any(|variable| is_fixed(*variable)) {
            return false;
        }
        self.bounds_stay_fixed(ty, variables)
    }

    /// A variable of `ty` that is not generalised is never substituted, and neither is its bound. So that bound must
    /// not mention a variable that is.
    fn bounds_stay_fixed(&mut self, ty: Ty, generalised: &[Ty]) -> bool {
        let generalised: FxHashSet<Ty> = generalised.iter().copied().collect();
        for &variable in self.variables(ty).iter() {
            let is_fixed = !generalised.contains(&variable);
            if is_fixed && self.variables(variable).iter().any(|inner| generalised.contains(inner)) {
                return false;
            }
        }
        true
    }
}
