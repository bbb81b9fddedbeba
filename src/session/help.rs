//! `:help`, alone or with a topic, a command, a language, a rule, an engine or a setting.

use super::Session;
use super::argument::Argument;
use super::check;
use super::columns::{Row, columns, rows_of_choices};
use super::commands::Command;
use crate::proof::{RuleSet, Style};
use crate::reply::Reply;
use crate::settings::{Choice, Engine, Key};
use crate::source::{Diagnostic, Result, wording};

/// The first is what a bare `:help` shows.
pub(super) const TOPICS: &[&str] = &["commands", "syntax", "languages", "engines", "settings", "rules"];

impl Session {
    pub(super) fn help(&mut self, argument: Argument) -> Result<Reply> {
        let style = self.plain_style();
        let text = match argument.text {
            "" | "commands" => overview(&self.commands(), style),
            "syntax" => style.notation(self.family().profile().syntax.trim_end()),
            "languages" => columns(&self.rows_of_languages(None), style),
            "engines" => columns(&rows_of_choices::<Engine>(None), style),
            "settings" => columns(&rows_of_choices::<Key>(None), style),
            "rules" => list_of_rules(&self.family().rule_sets(self.language()), style),
            name => self.explain(name, style)?,
        };
        Ok(Reply::prose(text))
    }

    fn explain(&self, name: &str, style: Style) -> Result<String> {
        if let Some(text) = self.explain_command(name, style) {
            return Ok(text);
        }
        // `while` is both a language and a rule, and then both are shown.
        let mut sections = self.explain_rules(name, style);
        if let Some(language) = self.families.languages().iter().find(|language| language.id.name() == name) {
            sections.insert(0, format!("language {name}: {}", language.summary));
        }
        if !sections.is_empty() {
            return Ok(sections.join("\n\n"));
        }
        if let Some(text) = self.families.iter().find_map(|family| family.explain_other_rule(name, style)) {
            return Ok(text);
        }
        if let Ok(engine) = Engine::named(name) {
            return Ok(format!("{name}: {}", engine.summary()));
        }
        if let Ok(key) = Key::named(name) {
            return Ok(format!("{name}: {}", key.summary()));
        }
        Err(self.no_help_on(name))
    }

    /// With its colon, a prefix of a command will do. Without, it takes the whole name.
    fn explain_command(&self, name: &str, style: Style) -> Option<String> {
        let bare_name = name.trim_start_matches(':');
        let command = match self.commands().into_iter().find(|command| command.usage.name == bare_name) {
            Some(command) => command,
            None => self.find_command(name.strip_prefix(':')?).ok()?,
        };
        let line = columns(&[row_of(&command)], style);
        if command.usage.name == "check" {
            return Some(format!("{line}\n\n{}", style.notation(check::HELP)));
        }
        Some(line)
    }

    /// The rules of this name in the first family that has any. The current family is asked first.
    fn explain_rules(&self, name: &str, style: Style) -> Vec<String> {
        for sets in self.families.rule_sets_by_family(self.language()) {
            let explanations: Vec<String> = sets.iter().filter_map(|set| set.explain(name, style)).collect();
            if !explanations.is_empty() {
                return explanations;
            }
        }
        Vec::new()
    }

    fn no_help_on(&self, name: &str) -> Diagnostic {
        let sets = self.families.rule_sets_by_family(self.language()).concat();
        let rule_names = sets.iter().flat_map(RuleSet::names);
        Diagnostic::command(format!("there is no help on `{name}`"))
            .suggest(name, rule_names.chain(TOPICS.iter().copied()).chain(self.command_names()))
            .help(format!("ask for a command, a rule, or {}", wording::listing(TOPICS, "or")))
    }
}

fn list_of_rules(sets: &[RuleSet], style: Style) -> String {
    let mut lines = Vec::new();
    for set in sets {
        lines.push(format!("{}:", set.title));
        lines.push(style.paragraph(2, &wording::joined(set.names(), ", ")));
    }
    lines.join("\n")
}

fn row_of(command: &Command) -> Row {
    Row { name: command.usage.synopsis(), explanation: command.usage.summary.into() }
}

fn overview(commands: &[Command], style: Style) -> String {
    let mut paragraphs =
        vec![style.paragraph(0, "Type a term to evaluate it, or `let x = …` to define a name.")];
    for section in commands.chunk_by(|one, other| one.usage.section == other.usage.section) {
        let rows: Vec<Row> = section.iter().map(row_of).collect();
        paragraphs.push(format!("{}\n{}", section[0].usage.section.title(), columns(&rows, style)));
    }
    let topics = wording::joined(&TOPICS[1..], ", ");
    let closing =
        format!("A prefix of a command will do. More help: {topics}, and any rule, as in `:help Beta-V`.");
    paragraphs.push(style.paragraph(0, &closing));
    paragraphs.join("\n\n")
}
