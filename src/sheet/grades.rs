//! What grading finds.

use super::parse::Exercise;
use crate::marking::{Mark, Outline, Reason, Verdict};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Standing {
    Missing,
    Marked(Verdict),
}

/// That of one answer.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Grade {
    pub name: String,
    pub score: f64,
    pub max: f64,
    pub standing: Standing,
    pub marks: Vec<Mark>,
    /// For the student. It tells nothing of hidden assertions.
    pub feedback: String,
    /// For a page to draw in its place.
    #[serde(skip)]
    #[cfg_attr(not(feature = "web"), expect(dead_code))]
    pub outline: Option<Outline>,
    /// The part of the score that comes from those.
    pub hidden: Option<HiddenPart>,
    /// Why the teacher should look at it.
    pub flag: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct HiddenPart {
    pub score: f64,
    pub max: f64,
    pub feedback: String,
    /// How many there are. Their marks are the last of the grade.
    pub assertions: usize,
}

/// The grades of one file.
pub(crate) struct Report {
    pub file: String,
    pub grades: Vec<Grade>,
    pub flag: Option<String>,
}

impl Standing {
    pub fn word(self) -> &'static str {
        match self {
            Standing::Missing => "missing",
            Standing::Marked(verdict) => verdict.word(),
        }
    }
}

impl Grade {
    pub fn missing(exercise: &Exercise) -> Grade {
        let (name, max, feedback) = (exercise.name.clone(), exercise.points, "there is no answer".into());
        Grade {
            name,
            score: 0.0,
            max,
            standing: Standing::Missing,
            marks: Vec::new(),
            feedback,
            outline: None,
            hidden: None,
            flag: None,
        }
    }

    /// For an answer that could not be marked to its end. Nothing is known of it, so it is not called wrong.
    pub fn abandoned(exercise: &Exercise, line: usize, reason: String) -> Grade {
        Grade::unmarked(exercise, Mark::new(line, Verdict::Undecided, None, Some(reason.clone())), reason)
    }

    /// For an answer that holds what no answer may.
    pub(super) fn refused(exercise: &Exercise, line: usize, reason: String) -> Grade {
        let mark = Mark::new(line, Verdict::Wrong, Some(Reason::Result), Some(reason.clone()));
        Grade::unmarked(exercise, mark, reason)
    }

    fn unmarked(exercise: &Exercise, mark: Mark, reason: String) -> Grade {
        Grade {
            standing: Standing::Marked(mark.verdict),
            marks: vec![mark],
            feedback: reason.clone(),
            flag: Some(reason),
            ..Grade::missing(exercise)
        }
    }

    pub fn is_right(&self) -> bool {
        self.standing == Standing::Marked(Verdict::Right)
    }
}

impl Report {
    pub fn score(&self) -> f64 {
        self.grades.iter().map(|grade| grade.score).sum()
    }

    pub fn max(&self) -> f64 {
        self.grades.iter().map(|grade| grade.max).sum()
    }

    pub fn flags(&self) -> impl Iterator<Item = String> {
        let of_grade = |grade: &Grade| Some(format!("{}: {}", grade.name, grade.flag.as_ref()?));
        self.flag.clone().into_iter().chain(self.grades.iter().filter_map(of_grade))
    }
}
