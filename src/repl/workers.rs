//! Grades each submission in a process of its own, so that its memory is its own and a crash ends only it.
//!
//! Such a worker is oolam itself, started as `oolam grade --worker`. It reads a [`Job`] from standard input, and writes
//! one [`Grade`] a line, both in JSON. For each core, there is one thread that starts workers and waits for them.

use super::arguments::with_assignments;
use super::console::print;
use super::exit::Status;
use crate::host::System;
use crate::limits::Interrupt;
use crate::sheet::{Examination, Excerpt, Grade, NamedSubmission, Report, Sheet};
use crate::source::{Diagnostic, ErrorKind, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

/// All that a worker needs to grade one submission.
#[derive(Serialize, Deserialize)]
struct Job {
    /// The text of the sheet.
    sheet: String,
    /// The folder that the sheet lies in.
    directory: OsString,
    /// The `--set` options.
    assignments: Vec<String>,
    /// One entry for each exercise.
    answers: Vec<Option<Excerpt>>,
    /// How many exercises have their grades already, from an earlier worker that crashed.
    done: usize,
}

/// What the jobs for one sheet have in common.
pub(super) struct Workers<'a> {
    pub sheet: &'a Sheet,
    pub directory: &'a Path,
    pub assignments: &'a [String],
    pub interrupt: &'a Interrupt,
}

/// The submissions, as the threads share them out.
struct Queue<'a> {
    files: &'a [NamedSubmission],
    /// A place for the grades of each file.
    results: Vec<OnceLock<io::Result<Vec<Grade>>>>,
    /// The position of the first file that no thread has taken.
    next: AtomicUsize,
    finished: AtomicUsize,
}

impl Workers<'_> {
    /// Returns a report for each of the files, in their order.
    pub fn grade_all(&self, files: &[NamedSubmission]) -> Result<Vec<Report>> {
        let results = files.iter().map(|_| OnceLock::new()).collect();
        let queue = Queue { files, results, next: AtomicUsize::new(0), finished: AtomicUsize::new(0) };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        std::thread::scope(|scope| {
            for _ in 0..cores.min(files.len()) {
                scope.spawn(|| self.work_through(&queue));
            }
        });
        show_progress("");
        if self.interrupt.is_triggered() {
            return Err(Diagnostic::new(ErrorKind::Interrupted, "stopped by Ctrl-C; nothing was graded"));
        }
        let mut reports = Vec::new();
        for (file, result) in files.iter().zip(queue.results) {
            let result = result.into_inner().expect("only Ctrl-C leaves a file in the queue");
            let grades = result.map_err(|error| Diagnostic::io("start", "oolam", &error))?;
            reports.push(file.submission.report(file.name.clone(), grades));
        }
        Ok(reports)
    }

    /// What each thread does: it takes one file after another, until none is left.
    fn work_through(&self, queue: &Queue) {
        while !self.interrupt.is_triggered() {
            let position = queue.next.fetch_add(1, SeqCst);
            let Some(file) = queue.files.get(position) else { return };
            queue.results[position].get_or_init(|| self.grade(&file.submission.answers));
            let finished = queue.finished.fetch_add(1, SeqCst) + 1;
            show_progress(&format!("graded {finished} of {}", queue.files.len()));
        }
    }

    /// Grades one submission. If its worker crashes, that costs one answer, and a new worker goes on with the next.
    fn grade(&self, answers: &[Option<Excerpt>]) -> io::Result<Vec<Grade>> {
        let exercises = &self.sheet.exercises;
        if answers.iter().all(Option::is_none) {
            return Ok(exercises.iter().map(Grade::missing).collect());
        }
        let mut job = Job {
            sheet: self.sheet.text.clone(),
            directory: self.directory.into(),
            assignments: self.assignments.into(),
            answers: answers.into(),
            done: 0,
        };
        let mut grades = Vec::new();
        while job.done < exercises.len() && !self.interrupt.is_triggered() {
            let new_grades = run_worker(&job)?;
            grades.extend(new_grades);
            let first_ungraded = grades.len();
            if let Some(exercise) = exercises.get(first_ungraded) {
                let line = answers[first_ungraded].as_ref().map_or(1, |answer| answer.first_line);
                let reason = "grading this answer crashed, or ran out of memory".into();
                grades.push(Grade::abandoned(exercise, line, reason));
            }
            job.done = grades.len();
        }
        Ok(grades)
    }
}

/// Starts a worker, and returns the grades that it writes before it ends, for whatever reason.
fn run_worker(job: &Job) -> io::Result<Vec<Grade>> {
    let oolam = std::env::current_exe()?;
    let job = serde_json::to_vec(job)?;
    // `grade` demands a sheet and a path, which a worker does not look at.
    let mut worker = Command::new(oolam)
        .args(["grade", "--worker", "-", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    // A worker that dies before it has read its job has written nothing, which says enough.
    let _ = worker.stdin.take().expect("it is piped").write_all(&job);
    let output = worker.wait_with_output()?;
    let grades = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    // A crash may have cut the last one short.
    Ok(grades.map_while(Result::ok).collect())
}

/// Replaces the present line of a terminal with the text.
fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        let _ = io::stderr().write_all(format!("\r\x1b[K{text}").as_bytes());
    }
}

/// What a worker does.
pub(super) fn serve() -> Status {
    let Ok(job) = serde_json::from_reader::<_, Job>(io::stdin().lock()) else { return Status::Unusable };
    let Ok(sheet) = Sheet::parse(&job.sheet) else { return Status::Unusable };
    let Ok(settings) = with_assignments(Examination::default_settings(), &job.assignments) else {
        return Status::Unusable;
    };
    let examination = Examination {
        sheet: &sheet,
        directory: job.directory.into(),
        settings,
        host: Rc::new(System),
        interrupt: Interrupt::default(),
        has_model_answers: true,
    };
    for (exercise, answer) in sheet.exercises.iter().zip(&job.answers).skip(job.done) {
        let grade = match answer {
            // The sheet has been checked, so a flaw at this point comes of a limit.
            Some(answer) => examination
                .grade(exercise, Some(answer))
                .unwrap_or_else(|flaw| Grade::abandoned(exercise, answer.first_line, flaw.message)),
            None => Grade::missing(exercise),
        };
        print(&serde_json::to_string(&grade).expect("a grade is plain data"));
    }
    Status::Success
}
