//! The command line, and the settings that come of it.
//!
//! clap prints the `///` comments of the types here as `--help`. So remarks for the reader of the code start with `//`.

use super::console::{self, ReplyFormat};
use crate::host::{Host, Sandbox, System};
use crate::limits::Allowance;
use crate::settings::{Choice, Engine, Key, Language, Settings};
use crate::sheet::{Examination, Format};
use crate::source::{Diagnostic, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ColorChoice, Parser, ValueEnum};
use clap_complete::Shell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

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
    pub options: SessionOptions,
    #[command(flatten)]
    appearance: Appearance,
}

#[derive(clap::Subcommand)]
pub(super) enum Subcommand {
    /// Replay transcripts; a folder is searched for them
    Test(TestArguments),
    /// Mark the answers in a sheet; the status is 0 only with full marks
    Check(CheckArguments),
    /// Print a sheet with empty answers and without its hidden blocks
    Handout {
        /// A Markdown file, or the name of a built-in sheet
        sheet: PathBuf,
    },
    /// Grade submissions against a sheet
    Grade(GradeArguments),
    /// Print the script that completes oolam's options in a shell
    Completions { shell: Shell },
}

#[derive(clap::Args)]
pub(super) struct TestArguments {
    /// Rewrite the outputs that differ
    #[arg(long, conflicts_with = "sandbox")]
    pub bless: bool,
    #[command(flatten)]
    pub options: SessionOptions,
    /// A .transcript file, a .md file or a folder
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct CheckArguments {
    /// A Markdown file, or the name of a built-in sheet
    #[arg(value_name = "SHEET", required = true)]
    pub sheets: Vec<PathBuf>,
    #[command(flatten)]
    pub options: SheetOptions,
    #[command(flatten)]
    appearance: Appearance,
}

#[derive(clap::Args)]
pub(super) struct GradeArguments {
    /// The teacher's Markdown file, or the name of a built-in sheet
    pub sheet: PathBuf,
    /// A submission, or a folder or zip file in which each file is one
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// How to print the grades
    #[arg(long, default_value = "table")]
    format: Format,
    #[command(flatten)]
    pub options: SheetOptions,
    // oolam passes this to the copies of itself that it starts; see `workers`.
    #[arg(long, hide = true)]
    pub worker: bool,
}

// What a session and a replay both take.
#[derive(clap::Args)]
pub(super) struct SessionOptions {
    /// Any setting of :set (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
    /// Answer in JSON, one object a line
    #[arg(long)]
    json: bool,
    /// For files that someone else wrote: they reach no files, and time, memory and output are limited
    #[arg(long)]
    sandbox: bool,
}

// What `check` and `grade` both take. There is no `--sandbox`, since answers always run in it.
#[derive(clap::Args)]
pub(super) struct SheetOptions {
    /// Any setting of :set, such as max-seconds=30 (repeatable)
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub assignments: Vec<String>,
    /// Answer in JSON, one object a line
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
struct Appearance {
    /// Print lambda, mu and ->
    #[arg(long)]
    ascii: bool,
    /// When to use colour; auto honours NO_COLOR and pipes
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

/// Lets clap list and read the names of a language or an engine.
fn choice<C: Choice + Send + Sync>() -> impl TypedValueParser<Value = C> {
    PossibleValuesParser::new(C::names().map(PossibleValue::new))
        .try_map(|name| C::named(&name).map_err(|error| error.message.clone()))
}

impl Arguments {
    pub fn of_process() -> Arguments {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        if let Some(file) = file_named_like_subcommand(&words) {
            words[1] = format!("./{file}").into();
        }
        Arguments::parse_from(words)
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut settings = self.appearance.applied_to(Settings::default());
        settings.engine = self.engine;
        if let Some(language) = self.language {
            settings.switch_to(language.into());
        }
        self.options.applied_to(settings)
    }

    /// Whether there is a file or an `-e` to run.
    pub fn has_script(&self) -> bool {
        !self.files.is_empty() || !self.expressions.is_empty()
    }

    pub fn sets_width(&self) -> bool {
        self.options.assignments.iter().any(|assignment| assignment.trim().starts_with(Key::Width.name()))
    }
}

/// `oolam check` runs the file `check` if there is one, so that a subcommand breaks nobody's scripts. This does not
/// hold for `test`, nor where the next word shows that the subcommand is meant.
fn file_named_like_subcommand(words: &[OsString]) -> Option<&str> {
    let first = words.get(1)?.to_str()?;
    let second = words.get(2).map(|word| word.to_string_lossy()).unwrap_or_default();
    let gives_way_to_file = match first {
        "check" | "handout" | "grade" => true,
        "completions" => Shell::from_str(&second, false).is_err(),
        _ => false,
    };
    if gives_way_to_file && second != "--worker" && Path::new(first).is_file() { Some(first) } else { None }
}

impl CheckArguments {
    pub fn settings(&self) -> Result<Settings> {
        let settings = self.appearance.applied_to(Examination::default_settings());
        with_assignments(settings, &self.options.assignments)
    }
}

impl GradeArguments {
    /// `--json` is short for `--format json`, and wins over any other format.
    pub fn format(&self) -> Format {
        if self.options.json { Format::Json } else { self.format }
    }
}

impl SessionOptions {
    pub fn host(&self) -> Rc<dyn Host> {
        if self.sandbox { Rc::new(Sandbox::new(Rc::new(System))) } else { Rc::new(System) }
    }

    pub fn reply_format(&self) -> ReplyFormat {
        if self.json { ReplyFormat::Json } else { ReplyFormat::Text }
    }

    pub fn applied_to(&self, mut settings: Settings) -> Result<Settings> {
        if self.sandbox {
            settings.allowance = Allowance::SANDBOX;
        }
        with_assignments(settings, &self.assignments)
    }
}

impl SheetOptions {
    pub fn reply_format(&self) -> ReplyFormat {
        if self.json { ReplyFormat::Json } else { ReplyFormat::Text }
    }
}

impl Appearance {
    fn applied_to(&self, settings: Settings) -> Settings {
        let color = match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => console::is_color_welcome(),
        };
        let width = console::terminal_width().unwrap_or(settings.width);
        Settings { ascii: self.ascii, color, width, ..settings }
    }
}

/// Applies the `KEY=VALUE` of each `--set`.
pub(super) fn with_assignments(mut settings: Settings, assignments: &[String]) -> Result<Settings> {
    for assignment in assignments {
        let Some((key, value)) = assignment.split_once('=') else {
            return Err(Diagnostic::command(format!("`--set` takes KEY=VALUE, not `{assignment}`")));
        };
        let key = Key::named(key.trim())?;
        settings.set(key, value.trim())?;
    }
    Ok(settings)
}
