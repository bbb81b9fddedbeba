//! The libraries that are built into the program, and the commands that list definitions.

use super::Session;
use super::argument::Argument;
use super::help::columns;
use crate::family::Defined;
use crate::reply::Reply;
use crate::settings::{Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, wording};

pub(super) struct Library {
    pub name: &'static str,
    /// A language of the family that it is written for.
    pub language: Language,
    pub text: &'static str,
}

macro_rules! libraries {
    ($($language:ident: $($name:literal)*;)*) => {
        pub(super) const LIBRARIES: &[Library] = &[$($(Library {
            name: $name,
            language: Language::$language,
            text: include_str!(concat!("../../prelude/", $name, ".ool")),
        },)*)*];
    };
}

libraries! {
    Auto: "counters" "points" "shapes" "containers" "lists" "sets" "streams" "numerals" "expressions" "mixins" "arithmetic" "poly" "heirs" "standard" "stateful";
    Lambda: "church";
}

impl Library {
    pub fn named(name: &str) -> Option<&'static Library> {
        LIBRARIES.iter().find(|library| library.name == name)
    }

    /// The first line of its opening comment.
    fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("(*").trim_end_matches("*)").trim()
    }
}

impl Session {
    pub(super) fn list_libraries(&mut self, _: Argument) -> Result<Reply> {
        let rows = LIBRARIES.iter().map(|library| [library.name.to_string(), library.summary().to_string()]);
        Ok(Reply::prose(columns(rows, self.plain_style())))
    }

    pub(super) fn browse(&mut self, argument: Argument) -> Result<Reply> {
        let (name, all) = (argument.text, self.family().definitions());
        let chosen: Vec<Defined> =
            all.iter().copied().filter(|defined| name.is_empty() || defined.name.is(name)).collect();
        if !chosen.is_empty() {
            return Ok(Reply::prose(self.describe(&chosen)));
        }
        if name.is_empty() {
            return Ok(Reply::prose("nothing is defined; `:libs` lists what can be loaded"));
        }
        if self.locate(name).is_none() {
            let known = all
                .iter()
                .map(|defined| defined.name.as_str())
                .chain(LIBRARIES.iter().map(|library| library.name));
            return Err(Diagnostic::new(
                ErrorKind::Unbound,
                format!("there is no definition or library `{name}`"),
            )
            .suggest(name, known));
        }
        // Looking at a library does not load it.
        let language = if Library::named(name).is_some() { Language::Auto } else { self.settings.language };
        let mut scratch = Session::hosted(
            Settings { language, ..self.settings.clone() },
            self.host.clone(),
            self.interrupt(),
        );
        (scratch.directory, scratch.sources) = (self.directory.clone(), std::mem::take(&mut self.sources));
        let loaded = scratch.load(argument);
        self.sources = std::mem::take(&mut scratch.sources);
        loaded?;
        Ok(Reply::prose(scratch.describe(&scratch.family().definitions())))
    }

    fn describe(&self, definitions: &[Defined]) -> String {
        let style = self.plain_style();
        let mut in_order = definitions.to_vec();
        in_order.sort_by_key(|defined| defined.span.start);
        let entry = |defined| {
            let description = self.family().describe(defined, &self.settings);
            let documentation = description.documentation.map(|text| style.paragraph(4, &text));
            wording::joined(std::iter::once(description.signature.render(style)).chain(documentation), "\n")
        };
        wording::joined(in_order.iter().map(entry), "\n")
    }
}
