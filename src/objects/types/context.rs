//! The context `Γ` of a typing judgement.

use super::graph::{Fields, Scheme, Ty, Types};
use crate::source::Symbol;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Context {
    /// The nearest last.
    pub variables: Vec<(Symbol, Scheme)>,
    /// The part that `Γ*` leaves out.
    pub body: Option<Body>,
    /// For each type variable, how many entries mention it. Hidden entries count too.
    mentions: FxHashMap<Ty, usize>,
}

/// The object or class whose row is being checked.
pub(super) struct Body {
    pub self_name: Symbol,
    /// `None` in `ω#m`, where self has been substituted away.
    pub self_type: Option<Ty>,
    pub attributes: Fields,
    pub methods: Fields,
}

impl Context {
    pub fn variable(&self, index: u32) -> Option<&Scheme> {
        self.variables.iter().rev().nth(index as usize).map(|(_, scheme)| scheme)
    }

    pub fn push(&mut self, name: Symbol, scheme: Scheme, types: &mut Types) {
        self.count(&scheme, 1, types);
        self.variables.push((name, scheme));
    }

    pub fn pop(&mut self, types: &mut Types) {
        if let Some((_, scheme)) = self.variables.pop() {
            self.count(&scheme, -1, types);
        }
    }

    /// Notes that an entry of this type comes (1) or goes (-1).
    pub fn count(&mut self, scheme: &Scheme, change: isize, types: &mut Types) {
        for variable in types.variables(scheme.ty).iter() {
            let mentions = self.mentions.entry(*variable).or_default();
            *mentions = mentions.saturating_add_signed(change);
        }
    }

    pub fn mentions(&self, variable: Ty) -> bool {
        self.mentions.get(&variable).is_some_and(|&mentions| mentions > 0)
    }
}
