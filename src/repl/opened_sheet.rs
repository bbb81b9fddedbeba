//! A sheet that the command line names, and what `check`, `handout` and `grade` all do with it.

use super::console::print_error;
use super::home::with_home;
use super::refusal::Refusal;
use crate::host::{Host, System};
use crate::limits::Interrupt;
use crate::settings::Settings;
use crate::sheet::{BUILT_IN, Examination, Flaw, Report, Sheet, Submission, built_in, one_line};
use crate::source::{Diagnostic, ErrorKind, Result, decode, wording};
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub(super) struct OpenedSheet {
    pub sheet: Sheet,
    /// As it was typed on the command line.
    pub name: String,
    /// The folder that its file lies in.
    pub directory: PathBuf,
}

impl OpenedSheet {
    pub fn open(as_typed: &Path) -> Result<OpenedSheet, Refusal> {
        let name = as_typed.display().to_string();
        let path = with_home(as_typed);
        let text = text_of_sheet(&path, &name).map_err(|error| Refusal::of_file(&path, error))?;
        let sheet = Sheet::parse(&text).map_err(|flaw| Refusal::of_flaw(&name, flaw))?;
        Ok(OpenedSheet { sheet, name, directory: path.parent().unwrap_or(&path).into() })
    }

    /// An examination that takes the answers in the sheet for a student's.
    pub fn examination(&self, settings: &Settings, interrupt: &Interrupt) -> Examination<'_> {
        Examination {
            sheet: &self.sheet,
            directory: self.directory.clone(),
            settings: settings.clone(),
            host: Rc::new(System),
            interrupt: interrupt.clone(),
            has_model_answers: false,
        }
    }

    /// Grades the answers that stand in the sheet itself.
    pub fn grade_own_answers(&self, examination: &Examination) -> Result<Report, Refusal> {
        let mut grades = Vec::new();
        for exercise in &self.sheet.exercises {
            match examination.grade(exercise, exercise.answer.as_ref()) {
                Ok(grade) => grades.push(grade),
                Err(flaw) => return Err(Refusal::of_flaw(&self.name, self.sheet.with_advice(flaw))),
            }
        }
        Ok(Submission::within(&self.sheet).report(self.name.clone(), grades))
    }

    pub fn print_warnings(&self, warnings: &[Flaw]) {
        for warning in warnings {
            print_error(&format!("warning: {}", self.with_place(warning)));
        }
    }

    /// The message of a flaw, after the name of the sheet and the line.
    pub fn with_place(&self, flaw: &Flaw) -> String {
        one_line(&format!("{}:{}: {}", self.name, flaw.line, flaw.message))
    }
}

/// A file wins over a built-in sheet of the same name.
fn text_of_sheet(path: &Path, name: &str) -> Result<String> {
    if !path.is_file()
        && let Some(text) = built_in(name)
    {
        return Ok(text.into());
    }
    if !path.exists() {
        let known = wording::listing(BUILT_IN.iter().map(|(name, _)| name), "and");
        let message = format!("there is no file `{name}`; the built-in sheets are {known}");
        return Err(Diagnostic::new(ErrorKind::Io, message));
    }
    let files: &dyn Host = &System;
    let bytes = files.read_source(path, name)?;
    Ok(decode::characters(&bytes))
}
