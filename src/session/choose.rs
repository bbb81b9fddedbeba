//! `:lang`, `:engine` and `:set`.

use super::Session;
use super::argument::Argument;
use super::columns::{Row, columns, rows_of_choices};
use crate::reply::Reply;
use crate::settings::{Choice, Engine, Key, Language, LanguageId, no_such_choice};
use crate::source::{Diagnostic, Result, wording};

impl Session {
    pub(super) fn choose_language(&mut self, argument: Argument) -> Result<Reply> {
        if argument.text.is_empty() {
            let list = columns(&self.rows_of_languages(Some(self.language())), self.plain_style());
            return Ok(Reply::prose(format!("{}\n{list}", self.settings.language_line())));
        }
        let language = self.find_language(argument.text)?;
        self.settings.switch_to(language);
        Ok(Reply::notice(self.settings.language_line()).confirming())
    }

    pub(crate) fn find_language(&self, name: &str) -> Result<LanguageId> {
        match self.families.languages().into_iter().find(|language| language.id.name() == name) {
            Some(language) => Ok(language.id),
            None => Err(no_such_choice(Language::NOUN, name, &self.language_names())),
        }
    }

    pub(super) fn language_names(&self) -> Vec<&'static str> {
        self.families.languages().iter().map(|language| language.id.name()).collect()
    }

    /// All languages, with a star on the one that is `starred`.
    pub(super) fn rows_of_languages(&self, starred: Option<LanguageId>) -> Vec<Row> {
        let mut rows = Vec::new();
        for language in self.families.languages() {
            rows.push(Row::of_choice(language.id.name(), &language.summary, Some(language.id) == starred));
        }
        rows
    }

    pub(super) fn choose_engine(&mut self, argument: Argument) -> Result<Reply> {
        if argument.text.is_empty() {
            let list = columns(&rows_of_choices(Some(self.settings.engine)), self.plain_style());
            return Ok(Reply::prose(format!("{}\n{list}", self.settings.engine_line())));
        }
        self.settings.engine = Engine::named(argument.text)?;
        Ok(Reply::notice(self.settings.engine_line()).confirming())
    }

    pub(super) fn set(&mut self, argument: Argument) -> Result<Reply> {
        let is_separator = |character: char| character.is_whitespace() || character == '=';
        let words: Vec<&str> = argument.text.split(is_separator).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [] => {
                let listed = Key::ALL.iter().filter(|key| self.settings.is_listed(**key));
                Ok(Reply::prose(wording::joined(listed.map(|key| self.settings.line_of(*key)), "\n")))
            }
            [key] => Ok(Reply::prose(self.settings.line_of(Key::named(key)?))),
            [key, value] => self.change_setting(Key::named(key)?, value),
            _ => Err(self.find_command("set")?.usage.misused("takes one key and one value")),
        }
    }

    fn change_setting(&mut self, key: Key, value: &str) -> Result<Reply> {
        let mut changed = self.settings.clone();
        changed.set(key, value)?;
        // For a key that is no limit, both sides are `None`.
        let raises_limit = changed.limit(key) > self.settings.limit(key);
        if self.host.is_sandbox() && raises_limit {
            let message =
                format!("in the sandbox, `{key}` cannot be raised above {}", self.settings.get(key));
            return Err(Diagnostic::command(message).help(format!("start oolam with `--set {key}={value}`")));
        }
        self.settings = changed;
        Ok(Reply::notice(self.settings.line_of(key)).confirming())
    }
}
