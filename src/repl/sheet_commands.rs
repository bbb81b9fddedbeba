//! `oolam check`, `handout` and `grade`.

use super::arguments::with_home;
use super::console::{print, print_error};
use super::exit::Status;
use super::workers::{self, Job};
use crate::host::{EntryKind, Host, System};
use crate::limits::Interrupt;
use crate::settings::Settings;
use crate::sheet::{
    BUILT_IN, Examination, Flaw, Format, Report, Sheet, Standing, Submission, built_in, gradescope_failure,
};
use crate::source::{Diagnostic, ErrorKind, decode, printable, wording};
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
        format!("error[{}]: {place}{}", self.kind, self.message).chars().map(printable).collect()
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

    /// Grades the sheet's own answers.
    fn check(&self, settings: Settings, interrupt: Interrupt) -> Result<Report, Refusal> {
        let (sheet, directory, host) = (&self.sheet, self.directory.clone(), Rc::new(System));
        let examination =
            Examination { sheet, directory, settings, host, interrupt, has_model_answers: false };
        let grades =
            sheet.exercises.iter().map(|exercise| examination.grade(exercise, exercise.answer.as_ref()));
        let grades = grades.collect::<Result<_, _>>().map_err(|flaw| Refusal::of_sheet(&self.name, flaw))?;
        Ok(Report { file: self.name.clone(), grades, flag: None })
    }
}

pub(super) fn handout(path: &Path) -> Status {
    Opened::new(path).map_or_else(
        |refusal| refusal.report(false),
        |opened| {
            print(&opened.sheet.handout());
            Status::Success
        },
    )
}

pub(super) fn check(paths: &[PathBuf], json: bool, settings: Settings, interrupt: Interrupt) -> Status {
    let mut status = Status::Success;
    // The marked work is indented below the name of its exercise.
    let narrowed = Settings { width: settings.style().narrowed(2).width, ..settings.clone() };
    for path in paths {
        status = status.max(
            match Opened::new(path).and_then(|opened| opened.check(narrowed.clone(), interrupt.clone())) {
                Ok(report) => {
                    print(&if json { report.json().to_string() } else { report.text(settings.style()) });
                    if report.grades.iter().all(|grade| grade.is_right()) {
                        Status::Success
                    } else {
                        Status::Failure
                    }
                }
                Err(refusal) => refusal.report(json),
            },
        );
        if status == Status::Interrupted {
            break;
        }
    }
    status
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
    Grading { sheet, paths, format, settings, assignments, interrupt }: Grading,
) -> Result<(), Refusal> {
    let opened = Opened::new(sheet)?;
    let own = opened.check(settings, interrupt.clone())?;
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
    let mut files = Vec::new();
    for path in paths {
        files.extend(submissions(&with_home(path)).map_err(|error| Refusal::of_file(path, error))?);
    }
    let (text, directory) = (&opened.sheet.text, &opened.directory);
    let job = |file: &File| Job::new(text, directory, assignments, file.read(&opened.sheet));
    let graded = workers::grade_all(&opened.sheet, &files, &job, &interrupt)
        .map_err(|error| Refusal::of_file(sheet, error))?;
    let mut reports = Vec::from_iter(files.iter().zip(graded).map(|(file, (grades, flag))| Report {
        file: file.path.display().to_string(),
        grades,
        flag,
    }));
    // Gradescope hands over a folder, in which a README may lie beside the sheet.
    let has_answers = |report: &Report| report.grades.iter().any(|grade| grade.standing != Standing::Missing);
    if format == Format::Gradescope {
        reports.sort_by_key(|report| !has_answers(report));
        reports.truncate(reports.iter().filter(|report| has_answers(report)).count().max(1));
        if reports.len() > 1 {
            print_error(
                "warning: several files have answers, and each gets a line; `results.json` takes only one",
            );
        }
    }
    print(&format.write(&reports));
    Ok(())
}

struct File {
    path: PathBuf,
    /// It was found in a folder, so a link could lead to the teacher's own sheet.
    is_found: bool,
}

impl File {
    fn read(&self, sheet: &Sheet) -> Submission {
        if self.is_found && !self.path.symlink_metadata().is_ok_and(|entry| entry.is_file()) {
            return Submission::unreadable(sheet, "this is a link or a device, and no file".into());
        }
        match <dyn Host>::read_source(&System, &self.path, "the file") {
            Ok(bytes) => Submission::read(sheet, &bytes),
            Err(error) => Submission::unreadable(sheet, error.message.clone()),
        }
    }
}

/// `path` itself, or for a folder each `.md` below it.
fn submissions(path: &Path) -> Result<Vec<File>, Diagnostic> {
    let unreadable = |path: &Path, error| Diagnostic::io("read", &path.display().to_string(), &error);
    if !path.metadata().map_err(|error| unreadable(path, error))?.is_dir() {
        return Ok(vec![File { path: path.into(), is_found: false }]);
    }
    let (mut files, mut folders) = (Vec::new(), vec![path.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        for entry in System.list(&folder).map_err(|error| unreadable(&folder, error))? {
            // Archives made on a Mac have a `._name` beside each file.
            let is_hidden =
                entry.path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            match entry.kind {
                _ if is_hidden => {}
                EntryKind::Folder => folders.push(entry.path),
                _ if entry.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("md")) => {
                    files.push(entry.path)
                }
                _ => {}
            }
        }
    }
    if files.is_empty() {
        return Err(Diagnostic::new(
            ErrorKind::Io,
            format!("there is no .md file below `{}`", path.display()),
        ));
    }
    files.sort();
    Ok(files.into_iter().map(|path| File { path, is_found: true }).collect())
}
