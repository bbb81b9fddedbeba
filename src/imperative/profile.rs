//! The languages and the file type of the While family.

use super::dialect::DIALECT;
use super::syntax::KEYWORDS;
use crate::family::{FileType, Profile, Switch};
use crate::lexer::Layout;
use crate::settings::{Language, LanguageId};

pub(super) const PROFILE: &Profile = &Profile {
    languages: &[Language::While, Language::WhileP, Language::WhileT],
    dialect: DIALECT,
    keywords: KEYWORDS,
    syntax: include_str!("syntax.txt"),
    file_types: &[FileType {
        extensions: &["while"],
        switch: Switch::FromOtherFamiliesTo(LanguageId::BuiltIn(Language::While)),
        layout: Layout::Phrases,
        is_found_without_extension: true,
    }],
    libraries: &[],
};
