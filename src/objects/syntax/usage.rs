//! What a phrase uses, noted while it is parsed, so that a language can judge it without another walk.

use super::{Definition, Label};
use crate::source::Span;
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
}

#[derive(Clone, Default)]
pub(crate) struct Usage {
    /// The first use of each.
    pub features: Vec<(Feature, Span)>,
    pub globals: Vec<(Rc<Definition>, Span)>,
    pub free: Vec<Label>,
    /// Some λ, `rec` or self has no annotation.
    pub lacks_annotations: bool,
}

impl Usage {
    pub fn note(&mut self, feature: Feature, span: Span) {
        if !self.has(feature) {
            self.features.push((feature, span));
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.iter().any(|(used, _)| *used == feature)
    }
}
