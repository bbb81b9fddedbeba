//! `:lang`, `:engine` and `:set`.

use super::Session;
use super::argument::Argument;
use super::help::choices;
use crate::reply::Reply;
use crate::settings::{Choice, Engine, Key, Language, Settings};
use crate::source::{Diagnostic, Result, wording};

impl Session {
    pub(super) fn choose_language(&mut self, argument: Argument) -> Result<Reply> {
        if argument.text.is_empty() {
            return Ok(Reply::prose(choices(Some(self.settings.language), self.plain_style())));
        }
        self.settings.language = Language::named(argument.text)?;
        Ok(Reply::notice(confirmation(self.settings.language)).confirming())
    }

    pub(super) fn choose_engine(&mut self, argument: Argument) -> Result<Reply> {
        if argument.text.is_empty() {
            return Ok(Reply::prose(choices(Some(self.settings.engine), self.plain_style())));
        }
        self.settings.engine = Engine::named(argument.text)?;
        Ok(Reply::notice(confirmation(self.settings.engine)).confirming())
    }

    pub(super) fn set(&mut self, argument: Argument) -> Result<Reply> {
        let words =
            argument.text.split(|c: char| c.is_whitespace() || c == '=').filter(|word| !word.is_empty());
        match words.collect::<Vec<_>>()[..] {
            [] => {
                let listed = Key::ALL.iter().filter(|key| self.settings.is_listed(**key));
                Ok(Reply::prose(wording::joined(listed.map(|key| equation(*key, &self.settings)), "\n")))
            }
            [key] => Ok(Reply::prose(equation(Key::named(key)?, &self.settings))),
            [key, value] => self.change(Key::named(key)?, value),
            _ => Err(self.find_command("set")?.usage.misused("takes one key and one value")),
        }
    }

    fn change(&mut self, key: Key, value: &str) -> Result<Reply> {
        let mut changed = self.settings.clone();
        changed.set(key, value)?;
        if self.host.is_sandbox() && changed.limit(key) > self.settings.limit(key) {
            let message =
                format!("in the sandbox, `{key}` cannot be raised above {}", self.settings.get(key));
            return Err(Diagnostic::command(message).help(format!("start oolam with `--set {key}={value}`")));
        }
        self.settings = changed;
        Ok(Reply::notice(equation(key, &self.settings)).confirming())
    }
}

/// "language lf"
pub(super) fn confirmation<C: Choice>(choice: C) -> String {
    format!("{} {}", C::NOUN, choice.name())
}

pub(super) fn equation(key: Key, settings: &Settings) -> String {
    format!("{key} = {}", settings.get(key))
}
