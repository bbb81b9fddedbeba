//! From the command line to the exit status.

use super::arguments::{Arguments, Subcommand};
use super::console::{self, Console};
use super::exit::{self, Status};
use super::{batch, pipe, prompt, test_command};
use crate::session::Session;
use crate::settings::Settings;
use crate::source::Result;
use clap::CommandFactory;
use std::{io::IsTerminal, process::ExitCode};

/// Runs the `oolam` program with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::of_process();
    let (options, outcome) = match &arguments.subcommand {
        None => (&arguments.options, run_session(&arguments)),
        Some(Subcommand::Test { bless, options, paths }) => {
            let interrupt = exit::catch_ctrl_c();
            let run = |settings: Settings| {
                let new_session = || Session::hosted(settings.clone(), options.host(), interrupt.clone());
                test_command::run(paths, *bless, options.json, &new_session)
            };
            (options, options.settings(Settings::default()).map(run))
        }
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "oolam", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end());
            return ExitCode::SUCCESS;
        }
    };
    let status = outcome.unwrap_or_else(|error| {
        Session::default().report(error, &mut Console::new(options.json));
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
