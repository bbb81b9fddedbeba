//! The languages, file types and libraries of the object calculi.

use super::dialect::DIALECT;
use super::syntax::KEYWORDS;
use crate::family::{FileType, Profile, Switch, libraries};
use crate::lexer::Layout;
use crate::settings::Language::{self, Auto, Lc, Lco, Lf, Lfn, Lo, Lrt, Lsrt, Lsub, Ltc, Lto, Lx};
use crate::settings::LanguageId;

pub(super) const PROFILE: &Profile = &Profile {
    languages: &[Auto, Lf, Lo, Lc, Lto, Lsub, Lco, Lrt, Lsrt, Ltc, Lx, Lfn],
    dialect: DIALECT,
    keywords: KEYWORDS,
    syntax: include_str!("syntax.txt"),
    file_types: &[
        FileType {
            extensions: &["ml"],
            switch: Switch::Never,
            layout: Layout::Ocaml,
            is_found_without_extension: false,
        },
        file_of_tpml(&["l0", "l1", "l2"], Lf),
        file_of_tpml(&["l2o"], Lo),
        file_of_tpml(&["l2c"], Lc),
        file_of_tpml(&["l0cbn", "l1cbn", "l2cbn"], Lfn),
        file_of_tpml(&["l3", "l4"], Lx),
    ],
    libraries: libraries![
        "counters",
        "points",
        "shapes",
        "containers",
        "lists",
        "sets",
        "streams",
        "numerals",
        "expressions",
        "mixins",
        "arithmetic",
        "poly",
        "heirs",
        "standard",
        "stateful",
    ],
};

/// A file of the teaching tool TPML holds one expression, however it is laid out.
const fn file_of_tpml(extensions: &'static [&'static str], language: Language) -> FileType {
    FileType {
        extensions,
        switch: Switch::To(LanguageId::BuiltIn(language)),
        layout: Layout::Whole,
        is_found_without_extension: false,
    }
}
