//! The part of a session that reads and marks written work.

use crate::family::Family;
use crate::host::Host;
use crate::marking::{Exercise, Form, Marking, Notation, Task, Work};
use crate::settings::{Names, Settings};
use crate::source::{Result, Symbol};

pub(super) struct Marker<'a> {
    pub family: &'a dyn Family,
    pub settings: &'a Settings,
    pub host: &'a dyn Host,
}

impl Marker<'_> {
    /// How written work is read in the present language and settings.
    pub fn notation(&self) -> Notation {
        let dialect = self.family.profile().dialect;
        if !dialect.may_split_names || self.settings.names == Names::Words {
            return Notation { dialect, whole_words: None };
        }
        let defined = self.family.definitions().into_iter().map(|defined| defined.name);
        let keywords = self.family.keywords().iter().map(|word| Symbol::new(word));
        Notation { dialect, whole_words: Some(defined.chain(keywords).collect()) }
    }

    /// Without a `form`, the text itself tells whether it is steps or a tree.
    pub fn read(&self, text: &str, first_line: usize, form: Option<Form>) -> Result<Work> {
        Work::read(text, first_line, &self.notation(), form)
    }

    pub fn mark(&self, work: &Work, exercise: Option<Exercise>) -> Result<Marking> {
        self.family.mark(Task { work, settings: self.settings, host: self.host, exercise })
    }
}
