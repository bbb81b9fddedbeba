//! Spells bound variables so that none looks captured.
//!
//! Terms refer to their binders by position, so substitution never has to rename. The primes that a textbook
//! adds during substitution are added here, while printing, and only to binders that would otherwise capture.

use super::formula::{Formula, Slot};
use crate::source::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct BinderId(usize);

struct Binder {
    name: Symbol,
    renamable: bool,
    renamed: bool,
    occurrences: Vec<Slot>,
    /// The number of binders declared when this one's scope ended.
    ends_before: usize,
}

#[derive(Default)]
pub(crate) struct Naming {
    binders: Vec<Binder>,
    /// For each spelling, the binders in scope that still have it, the nearest last.
    in_scope: FxHashMap<Symbol, Vec<BinderId>>,
    taken: FxHashSet<Symbol>,
}

impl Naming {
    /// Declares a binder, which is neither printed nor in scope yet.
    pub fn declare(&mut self, name: Symbol, renamable: bool) -> BinderId {
        self.taken.insert(name);
        self.binders.push(Binder {
            name,
            renamable,
            renamed: false,
            occurrences: Vec::new(),
            ends_before: 0,
        });
        BinderId(self.binders.len() - 1)
    }

    /// Prints the binding occurrence.
    pub fn spell(&mut self, id: BinderId, out: &mut Formula) {
        let binder = &mut self.binders[id.0];
        binder.occurrences.extend(out.changeable_name(binder.name));
    }

    pub fn enter(&mut self, id: BinderId) {
        self.in_scope.entry(self.binders[id.0].name).or_default().push(id);
    }

    pub fn leave(&mut self, id: BinderId) {
        self.binders[id.0].ends_before = self.binders.len();
        self.in_scope.entry(self.binders[id.0].name).or_default().pop_if(|nearest| *nearest == id);
    }

    /// Prints a use of `id`.
    pub fn refer(&mut self, id: BinderId, out: &mut Formula) {
        let name = self.binders[id.0].name;
        if !self.binders[id.0].renamed && !self.uncover(name, Some(id)) && self.binders[id.0].renamable {
            self.binders[id.0].renamed = true;
            self.in_scope.entry(name).or_default().retain(|other| *other != id);
        }
        self.spell(id, out);
    }

    /// Makes way for a name that no binder of the term binds. False if one that cannot be renamed hides it.
    pub fn make_way_for(&mut self, name: Symbol) -> bool {
        self.taken.insert(name);
        self.uncover(name, None)
    }

    /// Renames the binders called `name` that stand nearer than `target`.
    fn uncover(&mut self, name: Symbol, target: Option<BinderId>) -> bool {
        let Some(nearer) = self.in_scope.get_mut(&name) else { return true };
        while let Some(&id) = nearer.last().filter(|&&id| Some(id) != target) {
            if !self.binders[id.0].renamable {
                return false;
            }
            self.binders[id.0].renamed = true;
            nearer.pop();
        }
        true
    }

    /// Gives the renamed binders their primes. Those whose scopes are apart share a spelling.
    pub fn finish(mut self, out: &mut Formula) {
        #[derive(Default)]
        struct Variants {
            spellings: Vec<Symbol>,
            open_until: Vec<usize>,
            tried: usize,
        }
        let mut variants: FxHashMap<Symbol, Variants> = FxHashMap::default();
        for (index, binder) in self.binders.iter().enumerate().filter(|(_, binder)| binder.renamed) {
            let variants = variants.entry(binder.name).or_default();
            while variants.open_until.pop_if(|end| *end <= index).is_some() {}
            while variants.spellings.len() <= variants.open_until.len() {
                variants.tried += 1;
                let suffix = if variants.tried <= 3 {
                    "'".repeat(variants.tried)
                } else {
                    format!("'{}", variants.tried)
                };
                let spelling = Symbol::new(&format!("{}{suffix}", binder.name));
                variants.spellings.extend(self.taken.insert(spelling).then_some(spelling));
            }
            for &slot in &binder.occurrences {
                out.fill_name(slot, variants.spellings[variants.open_until.len()]);
            }
            variants.open_until.push(binder.ends_before);
        }
    }
}
