//! The program from its command line to its exit status: it picks a subcommand, or else runs a session.

use super::arguments::{Arguments, Subcommand};
use super::console::{self, Console};
use super::exit::{self, Status};
use super::prompt::Width;
use super::refusal::refuse_options;
use super::{batch, grade_command, pipe, prompt, sheet_commands, test_command, workers};
use crate::session::Session;
use clap::CommandFactory;
use clap_complete::Shell;
use std::{io::IsTerminal, process::ExitCode};

/// Runs the `oolam` program with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::of_process();
    let status = match &arguments.subcommand {
        None => run_session(&arguments),
        Some(Subcommand::Test(test)) => test_command::run(test),
        Some(Subcommand::Check(check)) => sheet_commands::check(check),
        Some(Subcommand::Handout { sheet }) => sheet_commands::handout(sheet),
        Some(Subcommand::Grade(grade)) if grade.worker => workers::serve(),
        Some(Subcommand::Grade(grade)) => grade_command::run(grade),
        Some(Subcommand::Completions { shell }) => print_completions(*shell),
    };
    status.exit_code()
}

/// Runs what the command line names, and then, if that is wanted, what comes from standard input.
fn run_session(arguments: &Arguments) -> Status {
    let format = arguments.options.reply_format();
    let settings = match arguments.settings() {
        Ok(settings) => settings,
        Err(error) => return refuse_options(error, format),
    };
    let mut session = Session::hosted(settings, arguments.options.host(), exit::catch_ctrl_c());
    let mut console = Console::new(format);
    let has_terminal = std::io::stdin().is_terminal();
    if arguments.interactive && has_terminal {
        exit::survive_ctrl_c();
    }
    let mut status = batch::run(arguments, &mut session, &mut console);
    if !session.has_quit && reads_standard_input(arguments, status) {
        if has_terminal {
            exit::survive_ctrl_c();
            let width =
                if arguments.sets_width() { Width::Fixed } else { Width::OfTerminal(session.settings.width) };
            return prompt::run(session, console, width);
        }
        if status != Status::Interrupted {
            status = status.max(pipe::run(&mut session, &mut console));
        }
    }
    // The operating system frees a large session faster than dropping it would.
    std::mem::forget(session);
    status
}

/// Standard input is read with `-i`, and also if there was no script and no library has stopped the run.
fn reads_standard_input(arguments: &Arguments, status_so_far: Status) -> bool {
    let has_stopped = match status_so_far {
        Status::Success => false,
        Status::Interrupted => true,
        Status::Failure | Status::Unusable | Status::BrokenPipe => !arguments.keep_going,
    };
    arguments.interactive || (!arguments.has_script() && !has_stopped)
}

fn print_completions(shell: Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "oolam", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end());
    Status::Success
}
