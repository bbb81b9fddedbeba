//! The switches that make one checker serve all the typed languages.

use super::features::{has_feature, is_typed};
use crate::objects::syntax::Feature;
use crate::settings::Language;

#[derive(Clone, Copy)]
pub(crate) struct System {
    pub language: Language,
    /// A term of a subtype may stand wherever a type is asked for. Otherwise it needs an equivalent type.
    pub implicit_subtyping: bool,
    /// `(e : τ)` turns a term of a subtype into one of `τ`.
    pub coercions: bool,
}

impl System {
    /// `None` for the untyped languages.
    pub fn of(language: Language) -> Option<System> {
        if !is_typed(language) {
            return None;
        }
        let implicit_subtyping =
            matches!(language, Language::Lsub | Language::Lsrt | Language::Ltc | Language::Auto);
        Some(System { language, implicit_subtyping, coercions: has_feature(language, Feature::Coercions) })
    }

    /// Whether annotations may be left out. Only then can a name be polymorphic.
    pub fn guesses_annotations(self) -> bool {
        self.language == Language::Auto
    }
}
