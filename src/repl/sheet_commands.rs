//! `oolam handout` prints a sheet as the students get it. `oolam check` marks the answers that stand in a sheet.

use super::arguments::CheckArguments;
use super::console::{ReplyFormat, print};
use super::exit::{self, Status};
use super::opened_sheet::OpenedSheet;
use super::refusal::{Refusal, refuse_options};
use crate::limits::Interrupt;
use crate::settings::Settings;
use crate::sheet::{Examination, Flaw, Grade};
use crate::source::wording;
use std::path::Path;

pub(super) fn handout(path: &Path) -> Status {
    let interrupt = exit::catch_ctrl_c();
    let opened = match OpenedSheet::open(path) {
        Ok(opened) => opened,
        Err(refusal) => return refusal.report(ReplyFormat::Text),
    };
    let examination = opened.examination(&Examination::default_settings(), &interrupt);
    opened.print_warnings(&examination.warnings());
    opened.print_warnings(&flaws_of_exercises(&examination));
    print(&opened.sheet.handout());
    Status::Success
}

/// The flaws for which `check` and `grade` will refuse the sheet. The teacher should hear of them before the students.
fn flaws_of_exercises(examination: &Examination) -> Vec<Flaw> {
    let mut flaws = Vec::new();
    for exercise in &examination.sheet.exercises {
        if let Err(flaw) = examination.grade(exercise, None) {
            flaws.push(flaw);
        }
    }
    // A flaw in a `given` block shows in each exercise below it.
    flaws.dedup_by_key(|flaw| flaw.line);
    flaws
}

pub(super) fn check(arguments: &CheckArguments) -> Status {
    let format = arguments.options.reply_format();
    let settings = match arguments.settings() {
        Ok(settings) => settings,
        Err(error) => return refuse_options(error, format),
    };
    let interrupt = exit::catch_ctrl_c();
    let mut worst = Status::Success;
    for path in &arguments.sheets {
        let status =
            check_one(path, format, &settings, &interrupt).unwrap_or_else(|refusal| refusal.report(format));
        worst = worst.max(status);
        if worst == Status::Interrupted {
            break;
        }
    }
    worst
}

fn check_one(
    path: &Path,
    format: ReplyFormat,
    settings: &Settings,
    interrupt: &Interrupt,
) -> Result<Status, Refusal> {
    let opened = OpenedSheet::open(path)?;
    // The marked work is indented below the name of its exercise.
    let narrowed = Settings { width: settings.style().narrowed(2).width, ..settings.clone() };
    let report = opened.grade_own_answers(&opened.examination(&narrowed, interrupt))?;
    let warnings = opened.examination(settings, interrupt).warnings();
    opened.print_warnings(&warnings);
    match format {
        ReplyFormat::Text => print(&report.text(settings.style())),
        ReplyFormat::Json => {
            let mut record = report.json();
            if !warnings.is_empty() {
                record["warnings"] =
                    warnings.iter().map(|flaw| wording::to_ascii(&opened.with_place(flaw))).collect();
            }
            print(&record.to_string());
        }
    }
    Ok(if report.grades.iter().all(Grade::is_right) { Status::Success } else { Status::Failure })
}
