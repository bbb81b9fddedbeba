//! Spells bound variables so that none looks captured.
//!
//! Terms refer to their binders by position, so substitution never has to rename. The primes that a textbook
//! adds during substitution are added here, while printing, and only to binders that would otherwise capture.
//!
//! For `λx. body`, a printer calls `declare`, `spell` and `enter`, prints the body with `refer` for each `x`, and
//! calls `leave`. Only the body shows whether the binder needs a prime, so `finish` puts the primes in at the end.

use super::formula::{Formula, Slot};
use crate::source::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct BinderId(usize);

struct Binder {
    name: Symbol,
    /// Some names mean more than their binding, as that of an instance variable does, and cannot get a prime.
    is_renamable: bool,
    is_renamed: bool,
    /// The places at which its name has been printed.
    occurrences: Vec<Slot>,
    /// How many binders had been declared when its scope ended. The later ones lie outside it.
    ends_before: usize,
}

/// The binders of one formula.
#[derive(Default)]
pub(crate) struct Naming {
    /// In the order in which they were declared.
    binders: Vec<Binder>,
    /// For each spelling, the binders in scope that still have it, the nearest last.
    in_scope: FxHashMap<Symbol, Vec<BinderId>>,
    /// All names in the formula, which a new spelling has to avoid.
    taken: FxHashSet<Symbol>,
}

impl Naming {
    /// Declares a binder, which is neither printed nor in scope yet.
    pub fn declare(&mut self, name: Symbol, is_renamable: bool) -> BinderId {
        self.taken.insert(name);
        self.binders.push(Binder {
            name,
            is_renamable,
            is_renamed: false,
            occurrences: Vec::new(),
            ends_before: 0,
        });
        BinderId(self.binders.len() - 1)
    }

    /// Prints the name where it is bound.
    pub fn spell(&mut self, id: BinderId, out: &mut Formula) {
        let binder = &mut self.binders[id.0];
        if let Some(slot) = out.changeable_name(binder.name) {
            binder.occurrences.push(slot);
        }
    }

    /// Starts the scope of a binder.
    pub fn enter(&mut self, id: BinderId) {
        self.namesakes_in_scope(id).push(id);
    }

    /// Ends the scope of a binder.
    pub fn leave(&mut self, id: BinderId) {
        self.binders[id.0].ends_before = self.binders.len();
        // A binder that has been renamed is not among them any more.
        self.namesakes_in_scope(id).pop_if(|nearest| *nearest == id);
    }

    fn namesakes_in_scope(&mut self, id: BinderId) -> &mut Vec<BinderId> {
        self.in_scope.entry(self.binders[id.0].name).or_default()
    }

    /// Prints a use of `id`. The nearer binders of the same name are renamed, or if one cannot be, `id` itself is.
    pub fn refer(&mut self, id: BinderId, out: &mut Formula) {
        let Binder { name, is_renamable, is_renamed, .. } = self.binders[id.0];
        let is_visible = is_renamed || self.uncover(name, Some(id));
        if !is_visible && is_renamable {
            self.binders[id.0].is_renamed = true;
            self.namesakes_in_scope(id).retain(|other| *other != id);
        }
        self.spell(id, out);
    }

    /// Renames the binders in scope that would capture a free `name`. False if one of them cannot be renamed.
    pub fn make_way_for(&mut self, name: Symbol) -> bool {
        self.taken.insert(name);
        self.uncover(name, None)
    }

    /// Renames the binders called `name` that are nearer than `target`, or all of them if there is no target.
    /// False if one of them cannot be renamed.
    fn uncover(&mut self, name: Symbol, target: Option<BinderId>) -> bool {
        let Some(namesakes) = self.in_scope.get_mut(&name) else { return true };
        while let Some(&nearest) = namesakes.last()
            && Some(nearest) != target
        {
            let binder = &mut self.binders[nearest.0];
            if !binder.is_renamable {
                return false;
            }
            binder.is_renamed = true;
            namesakes.pop();
        }
        true
    }

    /// Gives the renamed binders their primes. Those whose scopes are apart share a spelling.
    pub fn finish(mut self, out: &mut Formula) {
        let mut variants: FxHashMap<Symbol, Variants> = FxHashMap::default();
        for (index, binder) in self.binders.iter().enumerate() {
            if !binder.is_renamed {
                continue;
            }
            let spelling = variants.entry(binder.name).or_default().choose(binder, index, &mut self.taken);
            for &slot in &binder.occurrences {
                out.fill_name(slot, spelling);
            }
        }
    }
}

/// The new spellings for the binders of one name.
#[derive(Default)]
struct Variants {
    /// The first is for a binder that has no renamed namesake around it, the second for one that has one, and so on.
    spellings: Vec<Symbol>,
    /// Where the scopes end of the renamed namesakes around the binder in hand, the nearest last.
    open_scopes: Vec<usize>,
    primes_tried: usize,
}

impl Variants {
    /// The spelling for `binder`, which has this `index`. Binders must come in the order of their declaration.
    fn choose(&mut self, binder: &Binder, index: usize, taken: &mut FxHashSet<Symbol>) -> Symbol {
        while self.open_scopes.last().is_some_and(|end| *end <= index) {
            self.open_scopes.pop();
        }
        let namesakes_around = self.open_scopes.len();
        self.open_scopes.push(binder.ends_before);
        while self.spellings.len() <= namesakes_around {
            self.primes_tried += 1;
            let spelling = with_primes(binder.name, self.primes_tried);
            if taken.insert(spelling) {
                self.spellings.push(spelling);
            }
        }
        self.spellings[namesakes_around]
    }
}

/// `x'`, `x''`, `x'''`, and from there on `x'4`, `x'5`.
fn with_primes(name: Symbol, primes: usize) -> Symbol {
    let suffix = if primes <= 3 { "'".repeat(primes) } else { format!("'{primes}") };
    Symbol::new(&format!("{name}{suffix}"))
}
