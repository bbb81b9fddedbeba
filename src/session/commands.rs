//! The table of the session's own commands, and the way from a name to one of these or of a family's.

use super::Session;
use super::argument::Argument;
use crate::family::{Section, Usage, shared};
use crate::reply::Reply;
use crate::source::{Diagnostic, Result, wording};

#[derive(Clone, Copy)]
pub(super) struct Command {
    pub usage: &'static Usage,
    pub action: Action,
}

/// How a command is run.
#[derive(Clone, Copy)]
pub(super) enum Action {
    /// The current family reads the argument and answers.
    Ask,
    Step,
    Quiz,
    Check,
    Assert,
    /// This function gets the rest of the line, which holds an argument of this kind.
    Run(ArgumentKind, fn(&mut Session, Argument) -> Result<Reply>),
}

/// What the rest of a command's line holds. Completion goes by this.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ArgumentKind {
    None,
    Topic,
    Language,
    Engine,
    Setting,
    /// A library or a file.
    Loadable,
    Definition,
    /// A file to write.
    Path,
}

/// `trace`, `derive` and `graph` are the families' to answer. They stand here for their place in `:help`.
const OWN_COMMANDS: &[Command] = {
    use Action::Run;
    use Section::{Why, Work};
    const SESSION: Section = Section::Session;
    &[
        Command {
            usage: &SESSION
                .command("help", "[TOPIC]", "this list, a topic, a command or a rule")
                .optional()
                .short(&["h", "?"]),
            action: Run(ArgumentKind::Topic, Session::help),
        },
        Command {
            usage: &SESSION.command("quit", "", "leave").short(&["q"]),
            action: Run(ArgumentKind::None, Session::quit),
        },
        Command {
            usage: &SESSION.command("lang", "[L]", "show or choose the language").optional(),
            action: Run(ArgumentKind::Language, Session::choose_language),
        },
        Command {
            usage: &SESSION.command("engine", "[E]", "show or choose the engine").optional(),
            action: Run(ArgumentKind::Engine, Session::choose_engine),
        },
        Command {
            usage: &SESSION.command("set", "[KEY VALUE]", "show or change the settings").optional(),
            action: Run(ArgumentKind::Setting, Session::set),
        },
        Command {
            usage: &SESSION
                .command("load", "NAME", "run a file or a built-in library, all or nothing")
                .short(&["l"]),
            action: Run(ArgumentKind::Loadable, Session::load),
        },
        Command {
            usage: &SESSION.command("reload", "", "load the same files again").short(&["r"]),
            action: Run(ArgumentKind::None, Session::reload),
        },
        Command {
            usage: &SESSION.command("libs", "", "list the built-in libraries"),
            action: Run(ArgumentKind::None, Session::list_libraries),
        },
        Command {
            usage: &SESSION
                .command("browse", "[NAME]", "list the definitions, one of them, or a library's")
                .optional(),
            action: Run(ArgumentKind::Definition, Session::browse),
        },
        Command {
            usage: &SESSION.command("reset", "", "forget all definitions and the state"),
            action: Run(ArgumentKind::None, Session::reset),
        },
        Command {
            usage: &SESSION.command("save", "FILE", "write the session as a transcript; :save! overwrites"),
            action: Run(ArgumentKind::Path, Session::save),
        },
        Command { usage: &shared::TRACE, action: Action::Ask },
        Command { usage: &Why.command("step", "e", "the same, one step for each key"), action: Action::Step },
        Command { usage: &shared::DERIVE, action: Action::Ask },
        Command {
            usage: &Why.command(
                "quiz",
                "trace|derive|steps …",
                "name each next rule, or write each next term",
            ),
            action: Action::Quiz,
        },
        Command { usage: &shared::GRAPH, action: Action::Ask },
        Command {
            usage: &Why
                .command("latex", "[FILE]", "the last trace, tree or calculation, in LaTeX")
                .optional(),
            action: Run(ArgumentKind::Path, Session::latex),
        },
        Command {
            usage: &Work.command("check", "", "mark the steps or the tree on the indented lines below"),
            action: Action::Check,
        },
        Command {
            usage: &Work.command("answer", "", "the last trace or tree, in the form that :check takes"),
            action: Run(ArgumentKind::None, Session::write_out_answer),
        },
        Command {
            usage: &Work.command("assert", "e", "fail unless e, or :equiv … or :sub …, is true"),
            action: Action::Assert,
        },
    ]
};

/// A command such as `derive type`, which is chosen by a word after the command `derive`.
pub(super) struct Variant {
    pub word: &'static str,
    pub usage: &'static Usage,
}

impl Session {
    /// The commands of the session and of all families, without their variants, in the order of `:help`.
    pub(super) fn commands(&self) -> Vec<Command> {
        let mut commands = OWN_COMMANDS.to_vec();
        for offer in self.families.offers() {
            let is_variant = offer.usage.name.contains(' ');
            let is_listed = commands.iter().any(|listed| listed.usage.name == offer.usage.name);
            if !is_variant && !is_listed {
                commands.push(Command { usage: &offer.usage, action: Action::Ask });
            }
        }
        commands.sort_by_key(|command| command.usage.section);
        commands
    }

    pub(super) fn command_names(&self) -> Vec<&'static str> {
        self.commands().iter().map(|command| command.usage.name).collect()
    }

    pub(super) fn variants_of(&self, command: &Usage) -> Vec<Variant> {
        let mut variants = Vec::new();
        for offer in self.families.offers() {
            if let Some((name, word)) = offer.usage.name.split_once(' ')
                && name == command.name
            {
                variants.push(Variant { word, usage: &offer.usage });
            }
        }
        variants
    }

    /// The command that has this short name, or else the only one whose name starts so.
    pub(super) fn find_command(&self, prefix: &str) -> Result<Command> {
        if prefix.is_empty() {
            return Err(
                Diagnostic::command("a command's name follows the `:` directly").help("`:help` lists them")
            );
        }
        let mut candidates = self.commands();
        if let Some(command) = candidates.iter().find(|command| command.usage.short_names.contains(&prefix)) {
            return Ok(*command);
        }
        candidates.retain(|command| command.usage.name.starts_with(prefix));
        match candidates[..] {
            [only] => Ok(only),
            [] => {
                let advice = match wording::nearest(prefix, self.command_names()) {
                    Some(nearest) => format!("did you mean `:{nearest}`?"),
                    None => "`:help` lists the commands".into(),
                };
                Err(Diagnostic::command(format!("there is no command `:{prefix}`")).help(advice))
            }
            _ => {
                let names = candidates.iter().map(|command| format!(":{}", command.usage.name));
                Err(Diagnostic::command(format!("`:{prefix}` could be {}", wording::listing(names, "or"))))
            }
        }
    }

    /// The full name of the command that `prefix` stands for.
    pub(crate) fn command_name(&self, prefix: &str) -> Option<&'static str> {
        self.find_command(prefix).ok().map(|command| command.usage.name)
    }

    fn quit(&mut self, _: Argument) -> Result<Reply> {
        self.has_quit = true;
        Ok(Reply::default())
    }

    fn reset(&mut self, _: Argument) -> Result<Reply> {
        self.families = self.families.emptied();
        self.fall_back_if_language_is_gone();
        self.last_proof = None;
        self.loads.requested.clear();
        Ok(Reply::notice("all definitions and the state are forgotten").confirming())
    }
}
