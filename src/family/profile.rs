//! The fixed facts about a family: its languages, its way of writing, its files and its libraries.

use crate::lexer::{Dialect, Layout};
use crate::settings::{Language, LanguageId};

pub(crate) struct Profile {
    /// The first is the one that errors suggest, and that the family's libraries are loaded in.
    pub languages: &'static [Language],
    pub dialect: &'static Dialect,
    /// For completion and colours.
    pub keywords: &'static [&'static str],
    /// The page for `:help syntax`.
    pub syntax: &'static str,
    pub file_types: &'static [FileType],
    pub libraries: &'static [Library],
}

/// A language that a family has made at run time.
pub(crate) struct NamedLanguage {
    pub name: &'static str,
    /// For `:lang` and `:help`.
    pub summary: String,
}

/// What the extension of a file's name says about the file.
pub(crate) struct FileType {
    /// In lower case, and without the dot.
    pub extensions: &'static [&'static str],
    pub switch: Switch,
    pub layout: Layout,
    /// Whether `:load f` finds the file, though it names no extension.
    pub is_found_without_extension: bool,
}

/// Whether opening a file changes the language.
#[derive(Clone, Copy)]
pub(crate) enum Switch {
    Never,
    To(LanguageId),
    /// Only if the current language is of another family. So a `.while` file takes `auto` to `while`, but `whilet`
    /// stays.
    FromOtherFamiliesTo(LanguageId),
}

/// A file of definitions that is built into the program, for `:load`.
pub(crate) struct Library {
    pub name: &'static str,
    pub text: &'static str,
}

impl Library {
    /// The first line of its opening comment.
    pub fn summary(&self) -> &'static str {
        let first_line = self.text.lines().next().unwrap_or_default();
        first_line.trim_start_matches("(*").trim_end_matches("*)").trim()
    }
}

/// The libraries of these names in the folder `prelude`.
macro_rules! libraries {
    ($($name:literal),* $(,)?) => {
        &[$($crate::family::Library {
            name: $name,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/prelude/", $name, ".ool")),
        }),*]
    };
}
pub(crate) use libraries;
