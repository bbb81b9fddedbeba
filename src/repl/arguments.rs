//! The command line.

use crate::host::{Host, Sandbox, System};
use crate::limits::Allowance;
use crate::settings::{Choice, Engine, Key, Language, Settings};
use crate::sheet::Format;
use crate::source::{Diagnostic, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueEnum};
use clap_complete::Shell;
use std::path::{Path, PathBuf};
use std::{io::IsTerminal, rc::Rc};

/// A REPL for object calculi, While, Hoare logic and the pure lambda calculus.
#[derive(Parser)]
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
    #[command(flatten)]
    pub options: Options,
    #[command(flatten)]
    look: Look,
}

#[derive(clap::Args)]
pub(super) struct Look {
    /// Print lambda, mu and ->
    #[arg(long)]
    ascii: bool,
    /// When to use colour; auto honours NO_COLOR and pipes
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: clap::ColorChoice,
}

// What a session and a replay both take.
#[derive(clap::Args)]
pub(super) struct Options {
    /// Any setting of :set (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
    /// Answer in JSON, one object a line
    #[arg(long)]
    pub json: bool,
    /// For files that someone else wrote: they reach no files, and time, memory and output are limited
    #[arg(long)]
    sandbox: bool,
}

// Answers always run in the sandbox.
#[derive(clap::Args)]
pub(super) struct SheetOptions {
    /// Any setting of :set, such as max-seconds=30 (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub assignments: Vec<String>,
    /// Answer in JSON, one object a line
    #[arg(long)]
    pub json: bool,
}

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Replay transcripts; a folder is searched for them
    Test {
        /// Rewrite the outputs that differ
        #[arg(long, conflicts_with = "sandbox")]
        bless: bool,
        #[command(flatten)]
        options: Options,
        /// A .transcript file, a .md file or a folder
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },
    /// Mark the answers in a sheet; the status is 0 only with full marks
    Check {
        /// A Markdown file, or the name of a built-in sheet
        #[arg(value_name = "SHEET", required = true)]
        sheets: Vec<PathBuf>,
        #[command(flatten)]
        options: SheetOptions,
        #[command(flatten)]
        look: Look,
    },
    /// Print a sheet with empty answers and without its hidden blocks
    Handout {
        /// A Markdown file, or the name of a built-in sheet
        sheet: PathBuf,
    },
    /// Grade submissions against a sheet
    Grade {
        /// The teacher's Markdown file, or the name of a built-in sheet
        sheet: PathBuf,
        /// A submission, or a folder or zip file in which each file is one
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        /// How to print the grades
        #[arg(long, default_value = "table")]
        format: Format,
        #[command(flatten)]
        options: SheetOptions,
        #[arg(long, hide = true)]
        worker: bool,
    },
    /// Print the script that completes oolam's options in a shell
    Completions { shell: Shell },
}

fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    PossibleValuesParser::new(C::names().map(PossibleValue::new))
        .try_map(|name| C::named(&name).map_err(|error| error.message.clone()))
}

pub(super) fn terminal_width() -> Option<usize> {
    let (terminal_size::Width(columns), _) = terminal_size::terminal_size_of(std::io::stdout())?;
    Some(usize::from(columns).max(*Settings::WIDTHS.start()))
}

/// A shell leaves `~` alone in quotation marks and after `=`.
pub(super) fn with_home(path: &Path) -> PathBuf {
    <dyn Host>::resolve(&System, Path::new(""), path)
}

impl Options {
    pub fn host(&self) -> Rc<dyn Host> {
        if self.sandbox { Rc::new(Sandbox::new(Rc::new(System))) } else { Rc::new(System) }
    }

    pub fn settings(&self, mut settings: Settings) -> Result<Settings> {
        if self.sandbox {
            settings.allowance = Allowance::SANDBOX;
        }
        assign(&self.assignments, settings)
    }
}

impl SheetOptions {
    pub fn settings(&self, settings: Settings) -> Result<Settings> {
        assign(&self.assignments, Settings { allowance: Allowance::SANDBOX, ..settings })
    }
}

pub(super) fn assign(assignments: &[String], mut settings: Settings) -> Result<Settings> {
    for assignment in assignments {
        let (key, value) = assignment
            .split_once('=')
            .ok_or_else(|| Diagnostic::command(format!("`--set` takes KEY=VALUE, not `{assignment}`")))?;
        settings.set(Key::named(key.trim())?, value.trim())?;
    }
    Ok(settings)
}

impl Arguments {
    pub fn of_process() -> Arguments {
        let mut words: Vec<_> = std::env::args_os().collect();
        // A file with the name of a later subcommand still runs, unless a shell's name follows `completions`.
        let names_shell =
            words.get(2).is_some_and(|word| Shell::from_str(&word.to_string_lossy(), false).is_ok());
        let is_later = |word: &str| {
            ["check", "handout", "grade"].contains(&word) || (word == "completions" && !names_shell)
        };
        let is_worker = words.get(2).is_some_and(|word| word == "--worker");
        if let Some(word) = words
            .get(1)
            .and_then(|word| word.to_str())
            .filter(|word| is_later(word) && !is_worker && Path::new(word).is_file())
        {
            words[1] = format!("./{word}").into();
        }
        Arguments::parse_from(words)
    }

    pub fn settings(&self) -> Result<Settings> {
        let defaults = self.look.settings();
        self.options.settings(Settings {
            language: self.language.unwrap_or(defaults.language),
            engine: self.engine,
            ..defaults
        })
    }

    pub fn follows_terminal_width(&self) -> bool {
        !self.options.assignments.iter().any(|assignment| assignment.trim().starts_with(Key::Width.name()))
    }
}

impl Look {
    pub fn settings(&self) -> Settings {
        let defaults = Settings::default();
        Settings {
            ascii: self.ascii,
            color: self.uses_color(),
            width: terminal_width().unwrap_or(defaults.width),
            ..defaults
        }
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
