//! What grading finds: a [`Grade`] for each answer, and a [`Report`] for each submission.
//!
//! Either may carry a flag. That is a note for the teacher, which says why a person should look at the answer or the
//! file before its points are final.

use super::exercise::Exercise;
use crate::marking::{Mark, Outline, Reason, Verdict};
use serde::{Deserialize, Serialize};

/// Whether there is an answer, and if so how it was judged as a whole.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Standing {
    Missing,
    Marked(Verdict),
}

/// The grade of one answer.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Grade {
    /// The name of the exercise.
    pub name: String,
    pub score: f64,
    pub max: f64,
    pub standing: Standing,
    pub marks: Vec<Mark>,
    /// For the student. It tells nothing of hidden assertions.
    pub feedback: String,
    /// The marked work as data, which the page draws in place of `feedback`.
    #[serde(skip)]
    #[cfg_attr(not(feature = "web"), expect(dead_code))]
    pub outline: Option<Outline>,
    pub hidden: Option<HiddenPart>,
    pub flag: Option<String>,
}

/// The part of a grade that comes from hidden assertions.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct HiddenPart {
    pub score: f64,
    pub max: f64,
    pub feedback: String,
    /// How many hidden assertions there are. Their marks come last in [`Grade::marks`].
    pub assertions: usize,
}

/// The grades of one file.
pub(crate) struct Report {
    pub file: String,
    pub grades: Vec<Grade>,
    /// The flag for the file as a whole.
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
        Grade {
            name: exercise.name.clone(),
            score: 0.0,
            max: exercise.points,
            standing: Standing::Missing,
            marks: Vec::new(),
            feedback: "there is no answer".into(),
            outline: None,
            hidden: None,
            flag: None,
        }
    }

    /// For an answer that could not be marked to its end. Nothing is known of it, so it is not called wrong.
    pub fn abandoned(exercise: &Exercise, line: usize, reason: String) -> Grade {
        let mark = Mark::new(line, Verdict::Undecided, None, Some(reason.clone()));
        Grade::flagged_without_points(exercise, mark, reason)
    }

    /// For an answer that holds what no answer may, such as a command.
    pub(super) fn refused(exercise: &Exercise, line: usize, reason: String) -> Grade {
        let mark = Mark::new(line, Verdict::Wrong, Some(Reason::Result), Some(reason.clone()));
        Grade::flagged_without_points(exercise, mark, reason)
    }

    fn flagged_without_points(exercise: &Exercise, mark: Mark, reason: String) -> Grade {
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

    /// Whether there is an answer, and it is wrong, incomplete or undecided.
    pub fn falls_short(&self) -> bool {
        !self.is_right() && self.standing != Standing::Missing
    }

    /// The feedback, followed by that on the hidden assertions.
    pub(super) fn whole_feedback(&self) -> String {
        let mut parts = vec![self.feedback.as_str()];
        if let Some(hidden) = &self.hidden {
            parts.push(&hidden.feedback);
        }
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }
}

impl Report {
    pub fn score(&self) -> f64 {
        self.grades.iter().map(|grade| grade.score).sum()
    }

    pub fn max(&self) -> f64 {
        self.grades.iter().map(|grade| grade.max).sum()
    }

    /// The flag of the file, and then those of its answers, each after the name of its exercise.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if let Some(flag) = &self.flag {
            flags.push(flag.clone());
        }
        for grade in &self.grades {
            if let Some(flag) = &grade.flag {
                flags.push(format!("{}: {flag}", grade.name));
            }
        }
        flags
    }
}
