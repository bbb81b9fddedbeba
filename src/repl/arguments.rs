//! The command line.

use crate::settings::{Choice, Engine, Key, Language, Settings};
use crate::source::{Diagnostic, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::{io::IsTerminal, path::PathBuf};

/// A REPL for object calculi, While, Hoare logic and the pure lambda calculus.
#[derive(clap::Parser)]
#[command(
    name = "oolam",
    version,
    args_conflicts_with_subcommands = true,
    disable_help_subcommand = true,
    args_override_self = true
)]
#[command(after_help = "With no FILE and no -e, oolam starts the REPL. There, :help lists the commands.")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    /// Files to run in one session
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Run TEXT, after the files (repeatable)
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// Load a library or file first (repeatable)
    #[arg(short = 'l', long = "load", value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Enter the REPL afterwards
    #[arg(short = 'i')]
    pub interactive: bool,
    /// Go on after a failed phrase
    #[arg(long)]
    pub keep_going: bool,
    /// The language; auto unless a file's extension says otherwise
    #[arg(long = "lang", value_name = "L", value_parser = choice::<Language>())]
    pub language: Option<Language>,
    /// The engine
    #[arg(long, value_name = "E", value_parser = choice::<Engine>(), default_value = "fast")]
    engine: Engine,
    /// Any setting of :set (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
    /// Print one JSON object for each phrase
    #[arg(long)]
    pub json: bool,
    /// Print lambda, mu and ->
    #[arg(long)]
    ascii: bool,
    /// When to use colour; auto honours NO_COLOR and pipes
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: clap::ColorChoice,
}

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Replay transcripts; a folder is searched for them
    Test {
        /// Rewrite the outputs that differ
        #[arg(long)]
        bless: bool,
        /// A .transcript file, a .md file or a folder
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },
}

fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    PossibleValuesParser::new(C::names().map(PossibleValue::new))
        .try_map(|name| C::named(&name).map_err(|error| error.message.clone()))
}

pub(super) fn terminal_width() -> Option<usize> {
    let (terminal_size::Width(columns), _) = terminal_size::terminal_size_of(std::io::stdout())?;
    Some(usize::from(columns).max(*Settings::WIDTHS.start()))
}

impl Arguments {
    pub fn settings(&self) -> Result<Settings> {
        let defaults = Settings::default();
        let mut settings = Settings {
            language: self.language.unwrap_or(defaults.language),
            engine: self.engine,
            ascii: self.ascii,
            color: self.uses_color(),
            width: terminal_width().unwrap_or(defaults.width),
            ..defaults
        };
        for assignment in &self.assignments {
            let (key, value) = assignment
                .split_once('=')
                .ok_or_else(|| Diagnostic::command(format!("`--set` takes KEY=VALUE, not `{assignment}`")))?;
            settings.set(Key::named(key.trim())?, value.trim())?;
        }
        Ok(settings)
    }

    pub fn follows_terminal_width(&self) -> bool {
        !self.assignments.iter().any(|assignment| assignment.trim().starts_with(Key::Width.name()))
    }

    fn uses_color(&self) -> bool {
        let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let is_watched = std::io::stdout().is_terminal() && std::io::stderr().is_terminal();
        match self.color {
            clap::ColorChoice::Auto => is_watched && !is_declined && !is_dumb,
            choice => choice == clap::ColorChoice::Always,
        }
    }
}
