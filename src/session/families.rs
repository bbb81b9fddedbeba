//! The families of languages that a session has, and what they bring together.

use crate::family::{Availability, Family, FileType, Library, Offer};
use crate::imperative::Imperative;
use crate::lambda::Lambda;
use crate::objects::Objects;
use crate::proof::RuleSet;
use crate::settings::{Choice, Language, LanguageId};
use crate::source::Symbol;

/// Each family, with the user's definitions in it. A clone is a snapshot of these.
pub(super) struct Families {
    all: Vec<Box<dyn Family>>,
}

impl Default for Families {
    /// This is the one place that names the families. Their order is that of `:help` and `:libs`.
    fn default() -> Families {
        Families {
            all: vec![
                Box::new(Objects::default()),
                Box::new(Imperative::default()),
                Box::new(Lambda::default()),
            ],
        }
    }
}

impl Clone for Families {
    fn clone(&self) -> Families {
        Families { all: self.iter().map(|family| family.snapshot()).collect() }
    }
}

/// A line of the list that `:lang` shows.
pub(super) struct LanguageEntry {
    pub id: LanguageId,
    pub summary: String,
}

impl Families {
    #[cfg(test)]
    pub fn add(&mut self, family: impl Family) {
        self.all.push(Box::new(family));
    }

    pub fn iter(&self) -> impl Iterator<Item = &dyn Family> {
        self.all.iter().map(|family| &**family)
    }

    pub fn has_language(&self, language: LanguageId) -> bool {
        self.iter().any(|family| family.has_language(language))
    }

    fn position_of(&self, language: LanguageId) -> usize {
        self.iter().position(|family| family.has_language(language)).expect("each language has a family")
    }

    pub fn of(&self, language: LanguageId) -> &dyn Family {
        &*self.all[self.position_of(language)]
    }

    pub fn of_mut(&mut self, language: LanguageId) -> &mut dyn Family {
        let position = self.position_of(language);
        &mut *self.all[position]
    }

    /// The same families without any definitions.
    pub fn emptied(&self) -> Families {
        Families { all: self.iter().map(|family| family.emptied()).collect() }
    }

    /// Goes back to the definitions of `before`, except that the `names` keep their present meaning.
    pub fn keep_only(&mut self, names: &[Symbol], before: &Families) {
        for (family, snapshot) in self.all.iter_mut().zip(before.iter()) {
            family.keep_only(names, snapshot);
        }
    }

    /// The built-in languages, and then those that were made at run time.
    pub fn languages(&self) -> Vec<LanguageEntry> {
        let mut entries = Vec::new();
        for language in Language::ALL {
            entries.push(LanguageEntry { id: (*language).into(), summary: language.summary().into() });
        }
        for language in self.iter().flat_map(|family| family.named_languages()) {
            entries.push(LanguageEntry { id: LanguageId::Named(language.name), summary: language.summary });
        }
        entries
    }

    pub fn offers(&self) -> impl Iterator<Item = &'static Offer> {
        self.iter().flat_map(|family| family.offers())
    }

    /// A language in which a command has a meaning, from the family of `current` if that has one.
    pub fn language_with_command(&self, name: &str, current: LanguageId) -> Option<LanguageId> {
        for family in self.own_first(current) {
            if let Some(offer) = family.offers().into_iter().find(|offer| offer.usage.name == name) {
                return match offer.availability {
                    Availability::Everywhere => family.first_language(),
                    Availability::Only(languages) => Some(languages[0].into()),
                };
            }
        }
        None
    }

    /// For each family its rule sets, starting with those of the language `current`.
    pub fn rule_sets_by_family(&self, current: LanguageId) -> Vec<Vec<RuleSet>> {
        self.own_first(current).map(|family| family.rule_sets(current)).collect()
    }

    /// The family of `current`, and then the others.
    fn own_first(&self, current: LanguageId) -> impl Iterator<Item = &dyn Family> {
        let others = self.iter().filter(move |family| !family.has_language(current));
        std::iter::once(self.of(current)).chain(others)
    }

    pub fn file_types(&self) -> impl Iterator<Item = &'static FileType> {
        self.iter().flat_map(|family| family.profile().file_types)
    }

    pub fn libraries(&self) -> impl Iterator<Item = &'static Library> {
        self.iter().flat_map(|family| family.profile().libraries)
    }

    pub fn library_names(&self) -> impl Iterator<Item = &'static str> {
        self.libraries().map(|library| library.name)
    }

    pub fn library(&self, name: &str) -> Option<&'static Library> {
        self.libraries().find(|library| library.name == name)
    }

    /// The first language of the family that brings this library.
    pub fn language_of_library(&self, name: &str) -> Option<LanguageId> {
        let has_library =
            |family: &&dyn Family| family.profile().libraries.iter().any(|library| library.name == name);
        self.iter().find(has_library)?.first_language()
    }
}
