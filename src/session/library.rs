//! `:libs` and `:browse`, which list what can be loaded and what is defined.

use super::Session;
use super::argument::Argument;
use super::columns::{Row, columns};
use crate::family::Defined;
use crate::reply::Reply;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result};

impl Session {
    pub(super) fn list_libraries(&mut self, _: Argument) -> Result<Reply> {
        let mut rows = Vec::new();
        for library in self.families.libraries() {
            rows.push(Row { name: library.name.into(), explanation: library.summary().into() });
        }
        Ok(Reply::prose(columns(&rows, self.plain_style())))
    }

    pub(super) fn browse(&mut self, argument: Argument) -> Result<Reply> {
        let name = argument.text;
        let mut chosen = self.family().definitions();
        chosen.retain(|defined| name.is_empty() || defined.name.is(name));
        if !chosen.is_empty() {
            return Ok(Reply::prose(self.describe(chosen)));
        }
        if name.is_empty() {
            return Ok(Reply::prose("nothing is defined; `:libs` lists what can be loaded"));
        }
        if self.locate(name).is_none() {
            let known = self.defined_names().into_iter().chain(self.families.library_names());
            let message = format!("there is no definition or library `{name}`");
            return Err(Diagnostic::new(ErrorKind::Unbound, message).suggest(name, known));
        }
        self.browse_loadable(argument)
    }

    /// Looking at a library or file must not load it, so it is loaded into a session of its own.
    fn browse_loadable(&mut self, argument: Argument) -> Result<Reply> {
        let mut scratch = Session::hosted(self.settings.clone(), self.host.clone(), self.interrupt());
        if self.families.library(argument.text).is_some() {
            // The user's language may lack what the library uses. From `auto`, loading finds one that has it.
            scratch.settings.switch_to(Language::Auto.into());
        }
        scratch.directory = self.directory.clone();
        // An error will be shown by this session, which therefore needs the text that it quotes.
        scratch.sources = std::mem::take(&mut self.sources);
        let loaded = scratch.load(argument);
        self.sources = std::mem::take(&mut scratch.sources);
        loaded?;
        Ok(Reply::prose(scratch.describe(scratch.family().definitions())))
    }

    pub(super) fn defined_names(&self) -> Vec<&'static str> {
        self.family().definitions().iter().map(|defined| defined.name.as_str()).collect()
    }

    /// Each definition with its documentation, in the order in which they were written.
    fn describe(&self, mut definitions: Vec<Defined>) -> String {
        let style = self.plain_style();
        definitions.sort_by_key(|defined| defined.span.start);
        let mut lines = Vec::new();
        for defined in &definitions {
            let description = self.family().describe(defined, &self.settings);
            lines.push(description.signature.render(style));
            if let Some(documentation) = description.documentation {
                lines.push(style.paragraph(4, &documentation));
            }
        }
        lines.join("\n")
    }
}
