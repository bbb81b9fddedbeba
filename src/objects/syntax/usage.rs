//! What a phrase uses, noted while it is parsed, so that a language can judge it without another walk.

use super::{Definition, Label, Purity};
use crate::settings::Language;
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;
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
    /// The first use of each.
    pub features: Vec<(Feature, Span)>,
    pub globals: Vec<(Rc<Definition>, Span)>,
    pub free: Vec<Label>,
    /// Some λ, `rec` or self has no annotation.
    pub lacks_annotations: bool,
    /// How the phrase reads depends on the attributes of some base class.
    pub lacks_lists: bool,
    /// It has a predefined name that is polymorphic, or `[]`.
    pub has_polymorphic_constant: bool,
    /// It has a name that a class and a value share.
    pub has_namesakes: bool,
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

    pub fn has(&self, feature: Feature) -> bool {
        self.features.iter().any(|(used, _)| *used == feature)
    }
}
