//! The language, the file type and the library of the pure λ-calculus.

use super::dialect::DIALECT;
use super::parser::KEYWORDS;
use crate::family::{FileType, Profile, Switch, libraries};
use crate::lexer::Layout;
use crate::settings::{Language, LanguageId};

pub(super) const PROFILE: &Profile = &Profile {
    languages: &[Language::Lambda],
    dialect: DIALECT,
    keywords: KEYWORDS,
    syntax: include_str!("syntax.txt"),
    file_types: &[FileType {
        extensions: &["lam"],
        switch: Switch::To(LanguageId::BuiltIn(Language::Lambda)),
        layout: Layout::Phrases,
        is_found_without_extension: true,
    }],
    libraries: libraries!["church"],
};
