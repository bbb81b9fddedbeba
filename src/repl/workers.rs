//! Grades each submission in a process of its own, so that its memory is its own and a crash ends only it.
//!
//! A worker reads a [`Job`] from standard input, and writes one [`Grade`] a line.

use super::arguments::assign;
use super::console::print;
use super::exit::Status;
use crate::host::System;
use crate::limits::{Allowance, Interrupt};
use crate::settings::Settings;
use crate::sheet::{Examination, Excerpt, Grade, Sheet};
use crate::source::{Diagnostic, ErrorKind, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    sheet: String,
    directory: OsString,
    assignments: Vec<String>,
    /// One for each exercise.
    answers: Vec<Option<Excerpt>>,
    /// The exercises that have their grades already.
    done: usize,
}

impl Job {
    pub fn new(sheet: &str, directory: &Path, assignments: &[String], answers: &[Option<Excerpt>]) -> Job {
        Job {
            sheet: sheet.into(),
            directory: directory.into(),
            assignments: assignments.into(),
            answers: answers.into(),
            done: 0,
        }
    }

    /// What a worker writes before it ends, for whatever reason.
    fn attempt(&self) -> io::Result<Vec<Grade>> {
        let mut worker = Command::new(std::env::current_exe()?);
        let mut worker = worker
            .args(["grade", "--worker", "-", "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        // A worker that dies before it has read its job has written nothing, which says enough.
        let _ = worker.stdin.take().expect("it is piped").write_all(&serde_json::to_vec(self)?);
        let output = worker.wait_with_output()?.stdout;
        Ok(serde_json::Deserializer::from_slice(&output).into_iter().map_while(Result::ok).collect())
    }

    /// After a crash, another worker goes on with the next exercise.
    fn run(mut self, sheet: &Sheet, interrupt: &Interrupt) -> io::Result<Vec<Grade>> {
        if self.answers.iter().all(Option::is_none) {
            return Ok(sheet.exercises.iter().map(Grade::missing).collect());
        }
        let mut grades = Vec::new();
        while self.done < sheet.exercises.len() && !interrupt.is_triggered() {
            grades.extend(self.attempt()?);
            if let Some(exercise) = sheet.exercises.get(grades.len()) {
                let line = self.answers[grades.len()].as_ref().map_or(1, |answer| answer.first_line);
                grades.push(Grade::abandoned(
                    exercise,
                    line,
                    "grading this answer crashed, or ran out of memory".into(),
                ));
            }
            self.done = grades.len();
        }
        Ok(grades)
    }
}

/// In the order of `files`.
pub(super) fn grade_all<F: Sync>(
    sheet: &Sheet,
    files: &[F],
    job: &(dyn Fn(&F) -> Job + Sync),
    interrupt: &Interrupt,
) -> Result<Vec<Vec<Grade>>> {
    let (next, finished, is_watched) = (AtomicUsize::new(0), AtomicUsize::new(0), io::stderr().is_terminal());
    let show =
        |text: String| _ = is_watched.then(|| io::stderr().write_all(format!("\r\x1b[K{text}").as_bytes()));
    let work = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, SeqCst));
        let mine = claimed.take_while(|position| *position < files.len() && !interrupt.is_triggered());
        let graded = mine.map(|position| (position, job(&files[position]).run(sheet, interrupt)));
        graded
            .inspect(|_| show(format!("graded {} of {}", finished.fetch_add(1, SeqCst) + 1, files.len())))
            .collect::<Vec<_>>()
    };
    let mut all: Vec<_> = std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = Vec::from_iter((0..cores.min(files.len())).map(|_| scope.spawn(work)));
        threads
            .into_iter()
            .flat_map(|thread| thread.join().expect("only workers run what students wrote"))
            .collect()
    });
    show(String::new());
    if interrupt.is_triggered() {
        return Err(Diagnostic::new(ErrorKind::Interrupted, "stopped by Ctrl-C; nothing was graded"));
    }
    all.sort_by_key(|(position, _)| *position);
    all.into_iter()
        .map(|(_, graded)| graded.map_err(|error| Diagnostic::io("start", "oolam", &error)))
        .collect()
}

/// The worker's side.
pub(super) fn serve() -> Status {
    let Ok(Job { sheet, directory, assignments, answers, done }) =
        serde_json::from_reader(io::stdin().lock())
    else {
        return Status::Unusable;
    };
    let settings = assign(&assignments, Settings { allowance: Allowance::SANDBOX, ..Settings::default() });
    let (Ok(sheet), Ok(settings)) = (&Sheet::parse(&sheet), settings) else { return Status::Unusable };
    let (directory, host, interrupt) = (directory.into(), Rc::new(System), Interrupt::default());
    let examination = Examination { sheet, directory, settings, host, interrupt, has_model_answers: true };
    for (exercise, answer) in sheet.exercises.iter().zip(&answers).skip(done) {
        let grade = match answer {
            // The sheet has been checked, so a flaw now comes of a limit.
            Some(answer) => examination
                .grade(exercise, Some(answer))
                .unwrap_or_else(|flaw| Grade::abandoned(exercise, answer.first_line, flaw.message)),
            None => Grade::missing(exercise),
        };
        print(&serde_json::to_string(&grade).expect("a grade is plain data"));
    }
    Status::Success
}
