//! How a command is written, and what `:help` says about it.

use crate::settings::LanguageId;
use crate::source::{Diagnostic, ErrorKind};

pub(crate) struct Usage {
    /// Two words name a variant, as `derive type` is one of `derive`.
    pub name: &'static str,
    pub arguments: &'static str,
    pub summary: &'static str,
    pub section: Section,
    pub needs_argument: bool,
    /// Prefixes that mean this command although others start with them too, as `:t` means `:type` and not `:trace`.
    /// A prefix that has worked in a release has to go on working. If a new command shares it, list it here.
    pub short_names: &'static [&'static str],
    /// Whether it answers yes or no, and so may stand after `:assert`.
    pub can_be_asserted: bool,
}

/// A heading of `:help`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    Session,
    Types,
    /// For the commands that show why a result holds, such as `:trace`.
    Why,
    Work,
    /// For the commands that only one family has, with its title.
    OfFamily(&'static str),
}

impl Section {
    pub fn title(self) -> &'static str {
        match self {
            Section::Session => "The session",
            Section::Types => "Types",
            Section::Why => "Why",
            Section::Work => "Written work",
            Section::OfFamily(title) => title,
        }
    }

    /// A command of this section. Unless `arguments` is empty, it needs one.
    pub const fn command(self, name: &'static str, arguments: &'static str, summary: &'static str) -> Usage {
        Usage {
            name,
            arguments,
            summary,
            section: self,
            needs_argument: !arguments.is_empty(),
            short_names: &[],
            can_be_asserted: false,
        }
    }
}

impl Usage {
    /// The same command, whose argument may be left out.
    pub const fn optional(self) -> Usage {
        Usage { needs_argument: false, ..self }
    }

    pub const fn short(self, short_names: &'static [&'static str]) -> Usage {
        Usage { short_names, ..self }
    }

    pub const fn assertable(self) -> Usage {
        Usage { can_be_asserted: true, ..self }
    }

    /// `:load NAME`
    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().into()
    }

    /// An error whose `problem` follows the command's name, as "needs an argument" does.
    pub fn misused(&self, problem: &str) -> Diagnostic {
        Diagnostic::command(format!("`:{}` {problem}", self.name))
            .help(format!("write `{}`", self.synopsis()))
    }

    /// The error for asking in `language` what only has a meaning in others, such as `suggested`.
    pub fn unavailable(&self, language: LanguageId, suggested: LanguageId) -> Diagnostic {
        let message = format!("`:{}` has no meaning in the language `{language}`", self.name);
        Diagnostic::new(ErrorKind::NotInLanguage, message).help(format!("switch with `:lang {suggested}`"))
    }
}

/// The commands that several families have.
pub(crate) mod shared {
    use super::Section::{Types, Why};
    use super::Usage;

    pub const TYPE: Usage = Types.command("type", "e", "the minimal type, without evaluating").short(&["t"]);
    pub const EQUIV: Usage =
        Types.command("equiv", "τ, τ'", "whether two types (or programs, or λ-terms) agree").assertable();
    pub const TRACE: Usage = Why.command("trace", "e", "every small step, with its rules");
    pub const DERIVE: Usage = Why
        .command("derive", "[step|type|sub|equiv] …", "the tree for a value, step, type or relation")
        .short(&["d", "de"]);
    pub const DERIVE_TYPE: Usage = Why.command("derive type", "e", "the typing derivation");
    pub const DERIVE_STEP: Usage = Why.command("derive step", "e", "the derivation of the first small step");
    pub const GRAPH: Usage = Why.command("graph", "e", "the reduction graph, in Graphviz DOT");
}
