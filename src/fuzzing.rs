//! What the targets in the folder `fuzz` run. Each takes any bytes at all, and panics only if oolam has a bug.

use crate::host::{Host, Sandbox, System};
use crate::limits::Interrupt;
use crate::session::Session;
use crate::settings::{Choice, Language, Settings};
use crate::sheet::{Examination, Format, Grade, Sheet, Submission, SubmissionReader};
use crate::source::{ErrorKind, decode};
use std::{path::PathBuf, rc::Rc, time::Duration};

/// Reads the bytes as phrases and commands.
pub fn phrases(bytes: &[u8]) {
    run(&decode::characters(bytes));
}

/// Reads the bytes as the name of a language on the first line, and then written work.
pub fn work(bytes: &[u8]) {
    let text = decode::characters(bytes);
    let Some((name, work)) = text.split_once('\n') else { return };
    let Ok(language) = Language::named(name) else { return };
    let indented = work.replace('\n', "\n ");
    run(&format!(":lang {language}\n:check\n {indented}"));
}

/// Reads the bytes as a sheet, hands it out, and grades it as a submission to itself.
pub fn sheet(bytes: &[u8]) {
    let Ok(sheet) = Sheet::parse(&decode::characters(bytes)) else { return };
    check_handout(&sheet);
    let examination = Examination {
        sheet: &sheet,
        directory: PathBuf::new(),
        settings: settings(),
        host: sandbox(),
        interrupt: Interrupt::default(),
        has_model_answers: true,
    };
    let line_count = sheet.text.lines().count();
    assert!(examination.warnings().iter().all(|warning| warning.line <= line_count));
    let submission = SubmissionReader::new(&sheet).read(bytes);
    let grades = grade_all(&examination, &submission);
    assert!(grades.iter().all(|grade| (0.0..=grade.max * 1.000_001).contains(&grade.score)));
    let reports = [submission.report("sheet".into(), grades)];
    for format in [Format::Table, Format::Csv, Format::Json, Format::Gradescope, Format::Junit] {
        assert!(!format.write(&reports).is_empty());
    }
}

/// A handout is a sheet with the same exercises, each of which has an empty answer.
fn check_handout(sheet: &Sheet) {
    let handout = Sheet::parse(&sheet.handout()).unwrap_or_else(|flaw| panic!("{}", flaw.message));
    assert_eq!(handout.exercises.len(), sheet.exercises.len());
    for exercise in &handout.exercises {
        assert!(exercise.answer.as_ref().is_some_and(|answer| answer.text.trim().is_empty()));
    }
}

fn grade_all(examination: &Examination, submission: &Submission) -> Vec<Grade> {
    let mut grades = Vec::new();
    for (exercise, answer) in examination.sheet.exercises.iter().zip(&submission.answers) {
        match examination.grade(exercise, answer.as_ref()) {
            Ok(grade) => grades.push(grade),
            Err(flaw) => {
                assert_ne!(flaw.kind, ErrorKind::Internal, "{}", flaw.message);
                grades.push(Grade::missing(exercise));
            }
        }
    }
    grades
}

/// Any error is a fair answer to random input, except an internal one.
fn run(text: &str) {
    let mut session = Session::hosted(settings(), sandbox(), Interrupt::default());
    for answer in session.run(text) {
        assert_ne!(answer.error(), Some(ErrorKind::Internal), "{}", answer.diagnostics());
    }
}

fn sandbox() -> Rc<dyn Host> {
    Rc::new(Sandbox::new(Rc::new(System)))
}

/// Each input has to be over quickly. The limit on memory is high, since it counts that of the fuzzer too.
fn settings() -> Settings {
    let mut settings = Examination::default_settings();
    settings.allowance.time = Some(Duration::from_millis(500));
    settings.allowance.mebibytes = Some(3000);
    settings.max_steps = Some(300);
    settings.max_shown = 30;
    settings
}
