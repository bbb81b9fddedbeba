//! `oolam check`, `handout` and `grade`.

use super::arguments::with_home;
use super::console::{print, print_error};
use super::exit::Status;
use super::intake::{self, HandedIn};
use super::workers::{self, Job};
use crate::host::{Host, System};
use crate::limits::{Allowance, Interrupt};
use crate::settings::Settings;
use crate::sheet::{
    BUILT_IN, Examination, Flaw, Format, NamedSubmission, Report, Sheet, Standing, Submission, built_in,
    gradescope_failure, one_line,
};
use crate::source::{Diagnostic, ErrorKind, decode, wording};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What keeps a command from doing its work.
pub(super) struct Refusal {
    kind: ErrorKind,
    message: String,
    file: String,
    line: Option<usize>,
}

/// A sheet, with where it came from.
struct Opened {
    sheet: Sheet,
    name: String,
    directory: PathBuf,
}

impl Refusal {
    fn of_file(path: &Path, error: Diagnostic) -> Refusal {
        Refusal {
            kind: error.kind,
            message: error.message.clone(),
            file: path.display().to_string(),
            line: None,
        }
    }

    fn of_sheet(file: &str, Flaw { kind, line, message }: Flaw) -> Refusal {
        Refusal { kind, message, file: file.into(), line: Some(line) }
    }

    pub fn of_options(error: Diagnostic) -> Refusal {
        Refusal::of_file(Path::new(""), error)
    }

    /// Gradescope waits for a document, whatever has happened.
    pub fn report_in(self, format: Format) -> Status {
        if format == Format::Gradescope {
            print(&gradescope_failure(&self.sentence()).to_string());
        }
        self.report(format == Format::Json)
    }

    fn sentence(&self) -> String {
        let place = self.line.map_or(String::new(), |line| format!("{}:{line}: ", self.file));
        one_line(&format!("error[{}]: {place}{}", self.kind, self.message))
    }

    pub fn report(self, json: bool) -> Status {
        let Refusal { kind, message, file, line } = &self;
        if json {
            let mut record = json!({ "ok": false, "error": kind.to_string(), "message": wording::to_ascii(message), "file": file });
            line.iter().for_each(|line| record["line"] = (*line).into());
            print(&record.to_string());
        } else {
            print_error(&self.sentence());
        }
        if *kind == ErrorKind::Interrupted { Status::Interrupted } else { Status::Unusable }
    }
}

impl Opened {
    /// A file, or else a built-in sheet.
    fn new(path: &Path) -> Result<Opened, Refusal> {
        let (name, path) = (path.display().to_string(), with_home(path));
        let text = match (built_in(&name).filter(|_| !path.is_file()), path.exists()) {
            (Some(text), _) => text.into(),
            (None, true) => decode::characters(
                &<dyn Host>::read_source(&System, &path, &name)
                    .map_err(|error| Refusal::of_file(&path, error))?,
            ),
            (None, false) => {
                let known = wording::listing(BUILT_IN.iter().map(|(name, _)| name), "and");
                let message = format!("there is no file `{name}`; the built-in sheets are {known}");
                return Err(Refusal::of_file(&path, Diagnostic::new(ErrorKind::Io, message)));
            }
        };
        let sheet = Sheet::parse(&text).map_err(|flaw| Refusal::of_sheet(&name, flaw))?;
        Ok(Opened { sheet, name, directory: path.parent().unwrap_or(&path).into() })
    }

    fn examination(&self, settings: &Settings, interrupt: &Interrupt) -> Examination<'_> {
        Examination {
            sheet: &self.sheet,
            directory: self.directory.clone(),
            settings: settings.clone(),
            host: Rc::new(System),
            interrupt: interrupt.clone(),
            has_model_answers: false,
        }
    }

    /// Prints the warnings about the sheet on standard error, and returns them.
    fn warn(&self, settings: &Settings, interrupt: &Interrupt) -> Vec<String> {
        self.print_warnings(self.examination(settings, interrupt).warnings())
    }

    fn print_warnings(&self, flaws: Vec<Flaw>) -> Vec<String> {
        let mut warnings = Vec::new();
        for Flaw { line, message, .. } in flaws {
            let warning = one_line(&format!("{}:{line}: {message}", self.name));
            print_error(&format!("warning: {warning}"));
            warnings.push(warning);
        }
        warnings
    }

    /// Warns of the exercises that `check` and `grade` will refuse, before the students get them.
    fn warn_of_flaws(&self, settings: &Settings, interrupt: &Interrupt) {
        let examination = self.examination(settings, interrupt);
        let mut flaws =
            Vec::from_iter(self.sheet.exercises.iter().filter_map(|one| examination.grade(one, None).err()));
        // A flaw in a `given` block shows in each exercise below it.
        flaws.dedup_by_key(|flaw| flaw.line);
        self.print_warnings(flaws);
    }

    /// Grades the sheet's own answers.
    fn check(&self, examination: &Examination) -> Result<Report, Refusal> {
        let sheet = &self.sheet;
        let grades =
            sheet.exercises.iter().map(|exercise| examination.grade(exercise, exercise.answer.as_ref()));
        let grades = grades
            .collect::<Result<_, _>>()
            .map_err(|flaw| Refusal::of_sheet(&self.name, sheet.with_advice(flaw)))?;
        Ok(Submission::within(sheet).report(self.name.clone(), grades))
    }
}

pub(super) fn handout(path: &Path, interrupt: Interrupt) -> Status {
    match Opened::new(path) {
        Ok(opened) => {
            let settings = Settings { allowance: Allowance::SANDBOX, ..Settings::default() };
            opened.warn(&settings, &interrupt);
            opened.warn_of_flaws(&settings, &interrupt);
            print(&opened.sheet.handout());
            Status::Success
        }
        Err(refusal) => refusal.report(false),
    }
}

pub(super) fn check(paths: &[PathBuf], json: bool, settings: Settings, interrupt: Interrupt) -> Status {
    let mut status = Status::Success;
    for path in paths {
        let outcome = check_one(path, json, &settings, &interrupt);
        status = status.max(outcome.unwrap_or_else(|refusal| refusal.report(json)));
        if status == Status::Interrupted {
            break;
        }
    }
    status
}

fn check_one(path: &Path, json: bool, settings: &Settings, interrupt: &Interrupt) -> Result<Status, Refusal> {
    // The marked work is indented below the name of its exercise.
    let narrowed = Settings { width: settings.style().narrowed(2).width, ..settings.clone() };
    let opened = Opened::new(path)?;
    let report = opened.check(&opened.examination(&narrowed, interrupt))?;
    let warnings = opened.warn(settings, interrupt);
    if json {
        let mut record = report.json();
        if !warnings.is_empty() {
            record["warnings"] = warnings.iter().map(|warning| wording::to_ascii(warning)).collect();
        }
        print(&record.to_string());
    } else {
        print(&report.text(settings.style()));
    }
    Ok(if report.grades.iter().all(|grade| grade.is_right()) { Status::Success } else { Status::Failure })
}

pub(super) struct Grading<'a> {
    pub sheet: &'a Path,
    pub paths: &'a [PathBuf],
    pub format: Format,
    pub settings: Settings,
    /// The `--set` options, for the workers.
    pub assignments: &'a [String],
    pub interrupt: Interrupt,
}

pub(super) fn grade(
    Grading { sheet: sheet_path, paths, format, settings, assignments, interrupt }: Grading,
) -> Result<(), Refusal> {
    let opened = Opened::new(sheet_path)?;
    let own = opened
        .check(&Examination { has_model_answers: true, ..opened.examination(&settings, &interrupt) })?;
    opened.warn(&settings, &interrupt);
    if let Some(grade) =
        own.grades.iter().find(|grade| !grade.is_right() && grade.standing != Standing::Missing)
    {
        let message = format!(
            "the sheet's own answer to `{}` is {}; `oolam check` shows why",
            grade.name,
            grade.standing.word()
        );
        let line = grade.marks.iter().find(|mark| mark.message.is_some()).map_or(1, |mark| mark.line);
        return Err(Refusal::of_sheet(&opened.name, Flaw { kind: ErrorKind::Wrong, line, message }));
    }
    let Opened { sheet, directory, .. } = &opened;
    let mut files = intake::read_all(sheet, &with_home(sheet_path), paths)
        .map_err(|error| Refusal::of_file(&error.path, error.error))?;
    if format == Format::Gradescope {
        files = vec![of_one_student(sheet, files)];
    }
    let job = |file: &HandedIn| Job::new(&sheet.text, directory, assignments, &file.submission.answers);
    let graded = workers::grade_all(sheet, &files, &job, &interrupt)
        .map_err(|error| Refusal::of_file(sheet_path, error))?;
    let reports =
        files.into_iter().zip(graded).map(|(file, grades)| file.submission.report(file.name, grades));
    let text = format.write(&Vec::from_iter(reports));
    if !text.is_empty() {
        print(&text);
    }
    Ok(())
}

/// Gradescope runs the grader once for each student, on whatever files that student has sent.
fn of_one_student(sheet: &Sheet, mut files: Vec<HandedIn>) -> HandedIn {
    files.sort_by_key(|file| file.saved);
    let named: Vec<NamedSubmission> = files
        .into_iter()
        .map(|file| NamedSubmission { name: file.name, submission: file.submission })
        .collect();
    HandedIn { name: String::new(), saved: Default::default(), submission: Submission::merged(sheet, &named) }
}
