//! What a student has handed in: the answers, and remarks on anything odd about the file.
//!
//! Once the answers are graded, `report` turns those remarks that may explain lost points into flags for the teacher.

use super::document::Sheet;
use super::doubt::Doubt;
use super::excerpt::Excerpt;
use super::grades::{Grade, Report};
use rustc_hash::FxHashMap;

/// How many remarks one flag shows. A person will open the file anyway.
const MOST_REMARKS: usize = 5;

#[derive(Clone)]
pub(crate) struct Submission {
    /// One entry for each exercise of the sheet, which is `None` if there is no block for it.
    pub answers: Vec<Option<Excerpt>>,
    /// What the teacher should know of the file as a whole, whatever its points.
    pub(super) flags: Vec<String>,
    pub(super) doubts: Vec<Doubt>,
}

/// A submission, with the name of its file.
pub(crate) struct NamedSubmission {
    pub name: String,
    pub submission: Submission,
}

struct AnswerInFile<'a> {
    file_name: &'a str,
    answer: &'a Excerpt,
}

impl Submission {
    pub(super) fn empty(sheet: &Sheet) -> Submission {
        Submission { answers: vec![None; sheet.exercises.len()], flags: Vec::new(), doubts: Vec::new() }
    }

    /// A file without answers, and with a flag that says why.
    pub fn unreadable(sheet: &Sheet, reason: String) -> Submission {
        Submission { flags: vec![reason], ..Submission::empty(sheet) }
    }

    /// The answers that stand in the sheet itself, as when a student checks a handout.
    pub fn within(sheet: &Sheet) -> Submission {
        let answers = sheet.exercises.iter().map(|exercise| exercise.answer.clone()).collect();
        Submission { answers, flags: Vec::new(), doubts: sheet.suspected_strays() }
    }

    /// One student's files as one submission. The newest file comes last, and its answers win.
    pub fn merged(sheet: &Sheet, files: &[NamedSubmission]) -> Submission {
        if files.is_empty() {
            return Submission::unreadable(sheet, "there is no file".into());
        }
        let mut whole = Submission::empty(sheet);
        for (position, exercise) in sheet.exercises.iter().enumerate() {
            whole.take_newest_answer(position, &exercise.name, files);
        }
        for NamedSubmission { name, submission } in files {
            for flag in &submission.flags {
                whole.flags.push(format!("{name}: {flag}"));
            }
            for doubt in &submission.doubts {
                whole.doubts.push(Doubt { message: format!("{name}: {}", doubt.message), ..*doubt });
            }
        }
        whole
    }

    fn take_newest_answer(&mut self, position: usize, exercise_name: &str, files: &[NamedSubmission]) {
        let mut answers = Vec::new();
        for file in files {
            if let Some(answer) = &file.submission.answers[position]
                && !answer.is_blank()
            {
                answers.push(AnswerInFile { file_name: &file.name, answer });
            }
        }
        let Some(newest) = answers.pop() else { return };
        if let Some(older) =
            answers.iter().find(|older| older.answer.text.trim() != newest.answer.text.trim())
        {
            let older_file = older.file_name;
            let newest_file = newest.file_name;
            self.flags.push(format!(
                "`{older_file}` and `{newest_file}` answer `{exercise_name}` differently; \
                 the newer, `{newest_file}`, counts"
            ));
        }
        self.answers[position] = Some(newest.answer.clone());
    }

    /// The new flag goes first, so that it is shown however many there are.
    pub fn add_flag(&mut self, flag: String) {
        self.flags.insert(0, flag);
    }

    /// Whether there is a block for some exercise, even an empty one.
    pub fn has_answers(&self) -> bool {
        self.answers.iter().any(Option::is_some)
    }

    /// Drops the remarks that no flag would show, since all submissions are in memory at once. Of each sort, one more
    /// is kept than is shown, so that the flag still says "and more".
    pub(super) fn forget_surplus_remarks(&mut self) {
        let mut counts = FxHashMap::default();
        self.doubts.retain(|doubt| {
            let count = counts.entry((doubt.exercise, doubt.may_answer_another)).or_insert(0);
            *count += 1;
            *count <= MOST_REMARKS + 1
        });
        self.doubts.shrink_to_fit();
        self.flags.truncate(MOST_REMARKS + 1);
        self.flags.shrink_to_fit();
    }

    /// Puts the grades of its answers into a report, with a flag for each doubt that may have cost points.
    pub fn report(&self, file: String, mut grades: Vec<Grade>) -> Report {
        let has_lost_points = grades.iter().any(|grade| !grade.is_right());
        let mut remarks_on_file = self.flags.clone();
        let mut remarks_on_answers: Vec<Vec<String>> =
            grades.iter().map(|grade| grade.flag.iter().cloned().collect()).collect();
        for doubt in &self.doubts {
            if let Some(position) = doubt.exercise
                && !grades[position].is_right()
            {
                remarks_on_answers[position].push(doubt.message.clone());
            } else if doubt.may_answer_another && has_lost_points {
                remarks_on_file.push(doubt.message.clone());
            }
        }
        for (grade, remarks) in grades.iter_mut().zip(remarks_on_answers) {
            grade.flag = flag_from(&remarks);
        }
        Report { file, grades, flag: flag_from(&remarks_on_file) }
    }
}

fn flag_from(remarks: &[String]) -> Option<String> {
    match remarks.len() {
        0 => None,
        1..=MOST_REMARKS => Some(remarks.join("; ")),
        _ => Some(remarks[..MOST_REMARKS].join("; ") + "; and more"),
    }
}
