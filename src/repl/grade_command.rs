//! `oolam grade` grades a whole class against the teacher's sheet.
//!
//! It first makes sure that the sheet's own answers are right. Then `intake` reads the submissions, `workers` grade
//! them, and the grades are printed in the chosen format.

use super::arguments::{GradeArguments, with_assignments};
use super::console::{ReplyFormat, print};
use super::exit::{self, Status};
use super::home::with_home;
use super::intake::{self, HandedIn};
use super::opened_sheet::OpenedSheet;
use super::refusal::{Refusal, refuse_options};
use super::workers::Workers;
use crate::limits::Interrupt;
use crate::settings::Settings;
use crate::sheet::{
    Examination, Flaw, Format, NamedSubmission, Report, Sheet, Submission, gradescope_failure,
};
use crate::source::ErrorKind;
use std::path::Path;

pub(super) fn run(arguments: &GradeArguments) -> Status {
    let format = arguments.format();
    let settings = match with_assignments(Examination::default_settings(), &arguments.options.assignments) {
        Ok(settings) => settings,
        Err(error) if format == Format::Gradescope => {
            return refuse(Refusal::of_file(Path::new(""), error), format);
        }
        Err(error) => return refuse_options(error, format_of_errors(format)),
    };
    let reports = match grade_all(arguments, &settings, &exit::catch_ctrl_c()) {
        Ok(reports) => reports,
        Err(refusal) => return refuse(refusal, format),
    };
    let text = format.write(&reports);
    if !text.is_empty() {
        print(&text);
    }
    Status::Success
}

fn refuse(refusal: Refusal, format: Format) -> Status {
    // Gradescope waits for a document, whatever has happened.
    if format == Format::Gradescope {
        print(&gradescope_failure(&refusal.sentence()).to_string());
    }
    refusal.report(format_of_errors(format))
}

fn format_of_errors(format: Format) -> ReplyFormat {
    if format == Format::Json { ReplyFormat::Json } else { ReplyFormat::Text }
}

fn grade_all(
    arguments: &GradeArguments,
    settings: &Settings,
    interrupt: &Interrupt,
) -> Result<Vec<Report>, Refusal> {
    let opened = OpenedSheet::open(&arguments.sheet)?;
    check_model_answers(&opened, settings, interrupt)?;
    let files = intake::read_all(&opened.sheet, &with_home(&arguments.sheet), &arguments.paths)?;
    let submissions = if arguments.format() == Format::Gradescope {
        vec![merged(&opened.sheet, files)]
    } else {
        files.into_iter().map(|handed_in| handed_in.file).collect()
    };
    let workers = Workers {
        sheet: &opened.sheet,
        directory: &opened.directory,
        assignments: &arguments.options.assignments,
        interrupt,
    };
    workers.grade_all(&submissions).map_err(|error| Refusal::of_file(&arguments.sheet, error))
}

/// Prints the warnings about the sheet, and refuses it if one of its own answers is not right. Credit is counted
/// against these answers.
fn check_model_answers(
    opened: &OpenedSheet,
    settings: &Settings,
    interrupt: &Interrupt,
) -> Result<(), Refusal> {
    let examination = Examination { has_model_answers: true, ..opened.examination(settings, interrupt) };
    let report = opened.grade_own_answers(&examination)?;
    opened.print_warnings(&examination.warnings());
    let Some(grade) = report.grades.iter().find(|grade| grade.falls_short()) else { return Ok(()) };
    let message = format!(
        "the sheet's own answer to `{}` is {}; `oolam check` shows why",
        grade.name,
        grade.standing.word()
    );
    let first_fault = grade.marks.iter().find(|mark| mark.message.is_some());
    let line = first_fault.map_or(1, |mark| mark.line);
    Err(Refusal::of_flaw(&opened.name, Flaw { kind: ErrorKind::Wrong, line, message }))
}

/// Gradescope runs the grader once for each student, so there all the files are one submission.
fn merged(sheet: &Sheet, mut files: Vec<HandedIn>) -> NamedSubmission {
    files.sort_by_key(|handed_in| handed_in.saved);
    let oldest_first: Vec<NamedSubmission> = files.into_iter().map(|handed_in| handed_in.file).collect();
    NamedSubmission { name: String::new(), submission: Submission::merged(sheet, &oldest_first) }
}
