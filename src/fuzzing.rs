//! What the targets in `fuzz` run. Each panics on a bug.

use crate::host::{Sandbox, System};
use crate::limits::Allowance;
use crate::settings::{Choice, Language};
use crate::sheet::{Examination, Format, Grade, Sheet, SubmissionReader};
use crate::source::decode;
use crate::{ErrorKind, Interrupt, Session, Settings};
use std::{rc::Rc, time::Duration};

fn settings() -> Settings {
    let allowance =
        Allowance { time: Some(Duration::from_millis(500)), mebibytes: Some(3000), ..Allowance::SANDBOX };
    Settings { allowance, max_steps: Some(300), max_shown: 30, ..Settings::default() }
}

fn session(settings: Settings) -> Session {
    Session::hosted(settings, Rc::new(Sandbox::new(Rc::new(System))), Interrupt::default())
}

fn run(session: &mut Session, text: &str) {
    for answer in session.run(text) {
        assert_ne!(answer.error(), Some(ErrorKind::Internal), "{}", answer.diagnostics());
    }
}

/// Phrases and commands.
pub fn phrases(bytes: &[u8]) {
    run(&mut session(settings()), &decode::characters(bytes));
}

/// The name of a language on the first line, and then written work.
pub fn work(bytes: &[u8]) {
    let text = decode::characters(bytes);
    let Some((Ok(language), work)) = text.split_once('\n').map(|(name, work)| (Language::named(name), work))
    else {
        return;
    };
    run(&mut session(settings()), &format!(":lang {language}\n:check\n {}", work.replace('\n', "\n ")));
}

/// A sheet, which is handed out, and graded as its own submission.
pub fn sheet(bytes: &[u8]) {
    let Ok(sheet) = &Sheet::parse(&decode::characters(bytes)) else { return };
    let handout = Sheet::parse(&sheet.handout()).unwrap_or_else(|flaw| panic!("{}", flaw.message));
    assert_eq!(handout.exercises.len(), sheet.exercises.len());
    assert!(
        handout.exercises.iter().all(|one| one.answer.as_ref().is_some_and(|own| own.text.trim().is_empty()))
    );
    let (directory, interrupt, host) =
        (Default::default(), Default::default(), Rc::new(Sandbox::new(Rc::new(System))));
    let examination =
        Examination { sheet, directory, settings: settings(), host, interrupt, has_model_answers: true };
    assert!(examination.warnings().iter().all(|warning| warning.line <= sheet.text.lines().count()));
    let mut grades = Vec::new();
    let submission = SubmissionReader::new(sheet).read(bytes);
    for (exercise, answer) in sheet.exercises.iter().zip(&submission.answers) {
        match examination.grade(exercise, answer.as_ref()) {
            Ok(grade) => grades.push(grade),
            Err(flaw) => {
                assert_ne!(flaw.kind, ErrorKind::Internal, "{}", flaw.message);
                grades.push(Grade::missing(exercise));
            }
        }
    }
    assert!(grades.iter().all(|grade| (0.0..=grade.max * 1.000_001).contains(&grade.score)));
    let reports = [submission.report("sheet".into(), grades)];
    for format in [Format::Table, Format::Csv, Format::Json, Format::Gradescope, Format::Junit] {
        assert!(!format.write(&reports).is_empty());
    }
}
