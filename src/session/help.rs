//! `:help`.

use super::Session;
use super::argument::Argument;
use super::commands::Command;
use crate::objects::{REPLACED_RULES, THESIS_RULES};
use crate::proof::{RuleSet, Style};
use crate::reply::Reply;
use crate::settings::{Choice, Engine, Key, Language};
use crate::source::{Diagnostic, Result, wording};
use unicode_width::UnicodeWidthStr;

pub(super) const TOPICS: &[&str] = &["commands", "syntax", "languages", "engines", "settings", "rules"];

/// Terms and their explanations, side by side.
pub(super) fn columns(rows: impl IntoIterator<Item = [String; 2]>, style: Style) -> String {
    let rows: Vec<[String; 2]> = rows.into_iter().map(|row| row.map(|cell| style.notation(&cell))).collect();
    let widest = rows.iter().map(|[term, _]| term.width()).max().unwrap_or(0);
    let line = |[term, text]: &[String; 2]| {
        wording::wrap(
            &format!("  {term}{}  ", " ".repeat(widest - term.width())),
            text,
            widest + 4,
            style.width,
        )
    };
    wording::joined(rows.iter().map(line), "\n")
}

/// All choices, with a star on the current one.
pub(super) fn choices<C: Choice + PartialEq>(current: Option<C>, style: Style) -> String {
    let row = |&choice: &C| {
        [
            format!("{}{}", choice.name(), if Some(choice) == current { " *" } else { "" }),
            choice.summary().into(),
        ]
    };
    let heading = current.map(super::choose::confirmation);
    wording::joined(heading.into_iter().chain([columns(C::ALL.iter().map(row), style)]), "\n")
}

impl Session {
    pub(super) fn help(&mut self, Argument { text: topic, .. }: Argument) -> Result<Reply> {
        let style = self.plain_style();
        Ok(Reply::prose(match topic {
            "" | "commands" => overview(&self.commands(), style),
            "syntax" => style.notation(self.family().syntax().trim_end()),
            "languages" => choices::<Language>(None, style),
            "engines" => choices::<Engine>(None, style),
            "settings" => choices::<Key>(None, style),
            "rules" => {
                let names = |set: &RuleSet| {
                    style.paragraph(2, &wording::joined(set.rules.iter().map(|rule| rule.name()), ", "))
                };
                wording::joined(
                    self.family()
                        .rule_sets(self.settings.language)
                        .iter()
                        .map(|set| format!("{}:\n{}", set.title, names(set))),
                    "\n",
                )
            }
            _ => self.explain(topic, style)?,
        }))
    }

    fn explain(&self, topic: &str, style: Style) -> Result<String> {
        let name = topic.trim_start_matches(':');
        let named = self.commands().into_iter().find(|command| command.usage.name == name);
        if let Some(command) = named.or_else(|| self.find_command(topic.strip_prefix(':')?).ok()) {
            let form = (command.usage.name == "check").then(|| style.notation(super::check::FORM));
            return Ok(wording::joined([columns([row(&command)], style)].into_iter().chain(form), "\n\n"));
        }
        // The current language comes first, since several have a rule of the same name.
        let families = || std::iter::once(self.family()).chain(self.families.all());
        let rules_called = |name: &str, sets: &[&RuleSet]| -> Vec<String> {
            sets.iter().filter_map(|set| set.explain(name, style)).collect()
        };
        let language = Language::named(topic)
            .ok()
            .map(|language| format!("language {language}: {}", language.summary()));
        let rules = families()
            .map(|family| rules_called(topic, &family.rule_sets(self.settings.language)))
            .find(|rules| !rules.is_empty());
        let sections: Vec<String> = language.into_iter().chain(rules.into_iter().flatten()).collect();
        if !sections.is_empty() {
            return Ok(sections.join("\n\n"));
        }
        if let Some(text) = rule_of_the_thesis(topic, style) {
            return Ok(text);
        }
        let summary =
            Engine::named(topic).map(Choice::summary).or_else(|_| Key::named(topic).map(Choice::summary));
        summary.map(|summary| format!("{topic}: {summary}")).map_err(|_| {
            let rules = families()
                .flat_map(|family| family.rule_sets(self.settings.language))
                .flat_map(|set| set.rules.iter())
                .map(|rule| rule.name());
            Diagnostic::command(format!("there is no help on `{topic}`"))
                .suggest(topic, rules.chain(TOPICS.iter().copied()).chain(self.command_names()))
                .help(format!("ask for a command, a rule, or {}", wording::listing(TOPICS, "or")))
        })
    }
}

/// A rule that written work may use, but that oolam's own derivations do not.
fn rule_of_the_thesis(topic: &str, style: Style) -> Option<String> {
    let (name, stand_ins) = REPLACED_RULES.iter().find(|(name, _)| name.eq_ignore_ascii_case(topic))?;
    // The thesis puts primes on the rules that it states again.
    let drawing = THESIS_RULES.iter().find_map(|set| set.explain(name.trim_end_matches('\''), style))?;
    let note = format!(
        "{name} is a rule of the thesis, which `:check` accepts. In oolam's own derivations its work is done by {}.",
        wording::listing(*stand_ins, "and"),
    );
    Some(format!("{drawing}\n\n{}", style.paragraph(0, &note)))
}

fn row(command: &Command) -> [String; 2] {
    [command.usage.synopsis(), command.usage.summary.into()]
}

fn overview(commands: &[Command], style: Style) -> String {
    let mut sections =
        vec![style.paragraph(0, "Type a term to evaluate it, or `let x = …` to define a name.")];
    for section in commands.chunk_by(|one, other| one.usage.section == other.usage.section) {
        sections.push(format!(
            "{}\n{}",
            section[0].usage.section.title(),
            columns(section.iter().map(row), style)
        ));
    }
    let topics = wording::joined(&TOPICS[1..], ", ");
    sections.push(style.paragraph(
        0,
        &format!("A prefix of a command will do. More help: {topics}, and any rule, as in `:help Beta-V`."),
    ));
    sections.join("\n\n")
}
