//! `:save`.

use super::Session;
use super::argument::Argument;
use crate::reply::Reply;
use crate::source::{Diagnostic, ErrorKind, Result, wording};

pub(super) fn would_overwrite(command: &str, name: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("`{name}` exists already"))
        .help(format!("`:{command}! {name}` overwrites it"))
}

impl Session {
    /// Whether `:save` may want the phrase in hand.
    pub(super) fn is_logging(&self) -> bool {
        !self.loads.is_loading() && !self.host.is_sandbox()
    }

    pub(super) fn save(&mut self, Argument { text: name, is_forced }: Argument) -> Result<Reply> {
        self.log.running.is_omitted = true;
        let path = self.host.resolve(&self.directory, name);
        if !is_forced && self.host.inspect(&path).is_some() {
            return Err(would_overwrite("save", name));
        }
        self.log.catch_up(&self.settings);
        let folder = path.parent().and_then(|folder| self.host.inspect(folder));
        let folder = folder.map(|entry| entry.path).unwrap_or_default();
        self.host.write_named(&path, name, self.log.transcript(&folder).as_bytes())?;
        let inputs = wording::counted(self.log.inputs(), "input");
        Ok(Reply::notice(format!("saved {inputs}; replay them with `oolam test {name}`")))
    }
}
