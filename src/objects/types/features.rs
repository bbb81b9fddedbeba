//! Which language has which constructs, and the error for a phrase that uses one which its language lacks.

use crate::objects::syntax::{Feature, Usage};
use crate::settings::Language::{self, Auto, Lc, Lco, Lf, Lfn, Lo, Lrt, Lsrt, Lsub, Ltc, Lto, Lx};
use crate::source::{Diagnostic, ErrorKind, Result};

pub(super) fn is_typed(language: Language) -> bool {
    !matches!(language, Lf | Lo | Lc | Lx | Lfn)
}

pub(super) fn has_feature(language: Language, feature: Feature) -> bool {
    // The untyped languages ignore annotations of any form.
    let ignores_annotations = !is_typed(language);
    match feature {
        Feature::Objects => !matches!(language, Lf | Lfn),
        Feature::Classes => matches!(language, Lc | Ltc | Auto | Lx),
        Feature::Extension(_) => matches!(language, Auto | Lx),
        Feature::Coercions => ignores_annotations || !matches!(language, Lto | Lrt),
        Feature::RecursiveTypes => ignores_annotations || !matches!(language, Lto | Lsub | Lco),
        Feature::ClassTypes => ignores_annotations || matches!(language, Ltc | Auto),
        Feature::Holes | Feature::SelfTypes | Feature::Strings => ignores_annotations || language == Auto,
    }
}

/// Fails on the first construct that `language` lacks, and suggests a language that has all which the phrase uses.
pub(crate) fn admit_features(usage: &Usage, language: Language) -> Result<()> {
    let lacking = usage.features.iter().find(|(feature, _)| !has_feature(language, *feature));
    let Some(&(feature, place)) = lacking else { return Ok(()) };

    let with_feature = smallest_language(language, |candidate| has_feature(candidate, feature));
    let with_all = smallest_language(language, |candidate| {
        let keeps_subtyping = language != Lsub || has_feature(candidate, Feature::Coercions);
        keeps_subtyping && usage.features.iter().all(|(feature, _)| has_feature(candidate, *feature))
    });
    let what = name_of(feature);
    let it = if what.ends_with('s') { "them" } else { "it" };
    let message = format!("`{language}` has no {what}; `{with_feature}` is the smallest language with {it}");
    Err(Diagnostic::new(ErrorKind::NotInLanguage, message)
        .label(place, format!("not in `{language}`"))
        .help(format!("switch with `:lang {with_all}`")))
}

/// The smallest suitable language that is typed if `current` is, and untyped if it is not.
fn smallest_language(current: Language, is_suitable: impl Fn(Language) -> bool) -> Language {
    let by_size: &[Language] = if is_typed(current) { &[Lco, Lrt, Lsrt, Ltc, Auto] } else { &[Lo, Lc, Lx] };
    by_size.iter().copied().find(|candidate| is_suitable(*candidate)).unwrap_or(Auto)
}

/// Completes "this language has no …".
fn name_of(feature: Feature) -> &'static str {
    match feature {
        Feature::Objects => "objects",
        Feature::Classes => "classes",
        Feature::Coercions => "coercions",
        Feature::RecursiveTypes => "recursive types",
        Feature::ClassTypes => "class types",
        Feature::Holes => "holes or type variables",
        Feature::SelfTypes => "`Self`",
        Feature::Strings => "strings",
        Feature::Extension(what) => what,
    }
}
