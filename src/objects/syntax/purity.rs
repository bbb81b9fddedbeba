//! Which `let` may be polymorphic where there is state.
//!
//! A cell that had a polymorphic type could be written at one type and read at another. So a term that has to do
//! with state generalises only if evaluating it cannot make a cell. All other terms are typed as without state.

/// What the parser knows about the effects of a term. `inertness` works it out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Purity {
    /// The term mentions `ref`, `mutable`, or a `let`-bound name whose term is impure.
    pub is_impure: bool,
    /// It is impure, and evaluating it may make a cell.
    pub may_allocate: bool,
    /// It is a class behind this many λ, and can be given so many values without making a cell.
    pub(super) class_parameters: u32,
    /// It is known to give a class after this many arguments, whatever their effects.
    pub class_arity: Option<u32>,
    /// Its class comes from a deferred one, whose bases are computed anew for each object.
    pub builds_on_deferred: bool,
}
