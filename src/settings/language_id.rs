//! The name of a language, whether it is built in or has been made at run time.

use super::{Choice, Language};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LanguageId {
    BuiltIn(Language),
    /// A family has made it while the session ran. The name is the spelling of a symbol.
    Named(&'static str),
}

impl LanguageId {
    /// What follows `:lang`.
    pub fn name(self) -> &'static str {
        match self {
            LanguageId::BuiltIn(language) => language.name(),
            LanguageId::Named(name) => name,
        }
    }
}

impl From<Language> for LanguageId {
    fn from(language: Language) -> LanguageId {
        LanguageId::BuiltIn(language)
    }
}

impl fmt::Display for LanguageId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
