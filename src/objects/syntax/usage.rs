//! What a phrase uses, noted while it is parsed, so that a language can judge it without another walk.
//!
//! All languages share one parser. So `new c` parses in L_f too, and is refused afterwards because its usage has
//! [`Feature::Classes`], with the place to point at.

use super::{Definition, Label, Purity, Site};
use crate::settings::Language;
use crate::source::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A construct that some language lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Feature {
    Objects,
    Classes,
    Coercions,
    RecursiveTypes,
    ClassTypes,
    Holes,
    SelfTypes,
    /// The type `string`.
    Strings,
    /// Something that the thesis does not have, with what to call it.
    Extension(&'static str),
}

#[derive(Clone, Default)]
pub(crate) struct Usage {
    /// Each feature, with the place of its first use.
    pub features: Vec<(Feature, Span)>,
    /// Each occurrence of a top-level name.
    pub globals: Vec<(Rc<Definition>, Span)>,
    /// Each occurrence of a name that nothing binds or defines.
    pub free: Vec<Label>,
    /// For some of the free names, what was probably meant.
    pub advice: FxHashMap<Symbol, String>,
    /// The names of its `val`s.
    pub attributes: FxHashSet<Symbol>,
    /// Some λ, `rec` or self has no annotation.
    pub lacks_annotations: bool,
    /// How the phrase reads depends on the attributes of some base class.
    pub lacks_lists: bool,
    /// It has a predefined name that is polymorphic, or `[]`.
    pub has_polymorphic_constant: bool,
    /// It has a name that a class and a value share.
    pub has_namesakes: bool,
    /// It has `=` or `<>`, whose meaning depends on the language.
    pub has_equality: bool,
    pub purity: Purity,
    /// It declares a class whose bases are computed anew for each object.
    pub is_deferred: bool,
    /// The body of a `rec` that would make new cells at each unfolding.
    pub allocating_rec: Option<Span>,
    /// Each written `'a`, from its first occurrence to its last.
    pub type_variables: FxHashMap<Symbol, Span>,
    pub warnings: Vec<String>,
}

impl Usage {
    pub fn note(&mut self, feature: Feature, span: Span) {
        if !self.has(feature) {
            self.features.push((feature, span));
        }
    }

    pub fn warn(&mut self, warning: String) {
        const SHOWN: usize = 8;
        if self.warnings.len() < SHOWN && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The smallest language that runs the phrase without types.
    pub fn untyped_language(&self) -> Language {
        let is_extended = self.features.iter().any(|(feature, _)| matches!(feature, Feature::Extension(_)));
        if is_extended { Language::Lx } else { Language::Lc }
    }

    /// Whether the phrase, or a definition that it rests on, has a `val` of this name.
    pub fn rests_on_attribute(&self, name: Symbol) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![self];
        while let Some(usage) = pending.pop() {
            if usage.attributes.contains(&name) {
                return true;
            }
            for (definition, _) in &usage.globals {
                if seen.insert(Site::of(&**definition)) {
                    pending.push(&definition.usage);
                }
            }
        }
        false
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.iter().any(|(used, _)| *used == feature)
    }
}
