//! From the command line to the exit status.

use super::arguments::{Arguments, Subcommand};
use super::console::{self, Console};
use super::exit::{self, Status};
use super::sheet_commands::{self, Grading, Refusal};
use super::{batch, pipe, prompt, test_command, workers};
use crate::session::Session;
use crate::settings::Settings;
use crate::sheet::Format;
use crate::source::Result;
use clap::CommandFactory;
use std::{io::IsTerminal, process::ExitCode};

/// Runs the `oolam` program with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::of_process();
    let (json, outcome) = match &arguments.subcommand {
        None => (arguments.options.json, run_session(&arguments)),
        Some(Subcommand::Test { bless, options, paths }) => {
            let interrupt = exit::catch_ctrl_c();
            let run = |settings: Settings| {
                let new_session = || Session::hosted(settings.clone(), options.host(), interrupt.clone());
                test_command::run(paths, *bless, options.json, &new_session)
            };
            (options.json, options.settings(Settings::default()).map(run))
        }
        Some(Subcommand::Check { sheets, options, look }) => {
            let run = |settings| sheet_commands::check(sheets, options.json, settings, exit::catch_ctrl_c());
            (options.json, options.settings(look.settings()).map(run))
        }
        Some(Subcommand::Handout { sheet }) => {
            (false, Ok(sheet_commands::handout(sheet, exit::catch_ctrl_c())))
        }
        Some(Subcommand::Grade { worker: true, .. }) => (false, Ok(workers::serve())),
        Some(Subcommand::Grade { sheet, paths, format, options, .. }) => {
            let format = if options.json { Format::Json } else { *format };
            let run = |settings| {
                let (assignments, interrupt) = (&options.assignments, exit::catch_ctrl_c());
                let graded =
                    sheet_commands::grade(Grading { sheet, paths, format, settings, assignments, interrupt });
                graded.map_or_else(|refusal| refusal.report_in(format), |()| Status::Success)
            };
            let outcome = match options.settings(Settings::default()) {
                Err(error) if format == Format::Gradescope => {
                    Ok(Refusal::of_options(error).report_in(format))
                }
                settings => settings.map(run),
            };
            (format == Format::Json, outcome)
        }
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "oolam", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end());
            return ExitCode::SUCCESS;
        }
    };
    let status = outcome.unwrap_or_else(|error| {
        Session::default().report(error, &mut Console::new(json));
        Status::Unusable
    });
    status.exit_code()
}

fn run_session(arguments: &Arguments) -> Result<Status> {
    let mut session = Session::hosted(arguments.settings()?, arguments.options.host(), exit::catch_ctrl_c());
    let (mut console, has_terminal) = (Console::new(arguments.options.json), std::io::stdin().is_terminal());
    if arguments.interactive && has_terminal {
        exit::survive_ctrl_c();
    }
    let mut status = batch::run(arguments, &mut session, &mut console);
    let has_script = !arguments.files.is_empty() || !arguments.expressions.is_empty();
    let has_stopped = status == Status::Interrupted || (status != Status::Success && !arguments.keep_going);
    if !session.has_quit && (arguments.interactive || !(has_script || has_stopped)) {
        if has_terminal {
            exit::survive_ctrl_c();
            return Ok(prompt::run(session, console, arguments.follows_terminal_width()));
        } else if status != Status::Interrupted {
            status = status.max(pipe::run(&mut session, &mut console));
        }
    }
    // The operating system frees a large session faster than we can.
    std::mem::forget(session);
    Ok(status)
}
