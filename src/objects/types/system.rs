//! The switches that tell the languages apart.

use crate::objects::syntax::{Feature, Usage};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result};

#[derive(Clone, Copy)]
pub(crate) struct System {
    pub language: Language,
    /// "Fits" is `≲` everywhere, and not `∼`.
    pub implicit_subtyping: bool,
    pub coercions: bool,
}

impl System {
    /// `None` for the untyped languages.
    pub fn of(language: Language) -> Option<System> {
        let implicit_subtyping =
            matches!(language, Language::Lsub | Language::Lsrt | Language::Ltc | Language::Auto);
        is_typed(language).then_some(System {
            language,
            implicit_subtyping,
            coercions: has(language, Feature::Coercions),
        })
    }
}

fn is_typed(language: Language) -> bool {
    !matches!(language, Language::Lf | Language::Lo | Language::Lc | Language::Lx | Language::Lfn)
}

fn has(language: Language, feature: Feature) -> bool {
    use Language::*;
    match feature {
        Feature::Objects => !matches!(language, Lf | Lfn),
        Feature::Classes => matches!(language, Lc | Ltc | Auto | Lx),
        Feature::Extension(_) => matches!(language, Auto | Lx),
        // The untyped languages ignore annotations of any form.
        _ if !is_typed(language) => true,
        Feature::Coercions => !matches!(language, Lto | Lrt),
        Feature::RecursiveTypes => !matches!(language, Lto | Lsub | Lco),
        Feature::ClassTypes => matches!(language, Ltc | Auto),
        Feature::Holes | Feature::SelfTypes | Feature::Strings => language == Auto,
    }
}

/// Fails on the first construct that `language` lacks.
pub(crate) fn admit_features(usage: &Usage, language: Language) -> Result<()> {
    use Language::*;
    let Some(&(feature, span)) = usage.features.iter().find(|(feature, _)| !has(language, *feature)) else {
        return Ok(());
    };
    let what = match feature {
        Feature::Objects => "objects",
        Feature::Classes => "classes",
        Feature::Coercions => "coercions",
        Feature::RecursiveTypes => "recursive types",
        Feature::ClassTypes => "class types",
        Feature::Holes => "holes or type variables",
        Feature::SelfTypes => "`Self`",
        Feature::Strings => "strings",
        Feature::Extension(what) => what,
    };
    let ladder: &[Language] = if is_typed(language) { &[Lco, Lrt, Lsrt, Ltc, Auto] } else { &[Lo, Lc, Lx] };
    let smallest =
        |accepts: &dyn Fn(Language) -> bool| ladder.iter().copied().find(|l| accepts(*l)).unwrap_or(Auto);
    let with_feature = smallest(&|candidate| has(candidate, feature));
    let with_all = smallest(&|candidate| {
        let keeps_subtyping = language != Lsub || has(candidate, Feature::Coercions);
        keeps_subtyping && usage.features.iter().all(|(feature, _)| has(candidate, *feature))
    });
    let it = if what.ends_with('s') { "them" } else { "it" };
    Err(Diagnostic::new(
        ErrorKind::NotInLanguage,
        format!("`{language}` has no {what}; `{with_feature}` is the smallest language with {it}"),
    )
    .label(span, format!("not in `{language}`"))
    .help(format!("switch with `:lang {with_all}`")))
}
