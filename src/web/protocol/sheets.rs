//! Exercise sheets, as forms to fill in, and the grades of their answers.

use crate::marking::{Outline, Verdict};
use crate::sheet;
use serde::{Deserialize, Serialize};

/// Which sheet a request is about.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum SheetOrigin {
    /// The answers in a built-in sheet are the teacher's.
    BuiltIn { name: String },
    /// The answers in a file are the student's.
    File { text: String },
}

/// A response about a sheet, or else what is wrong with the sheet itself.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub(crate) enum OrFlaw<T> {
    Response(T),
    Flaw { flaw: String },
}

/// A built-in sheet, as the menu lists it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct SheetTitle {
    pub name: &'static str,
    pub title: &'static str,
}

/// A sheet, cut at the places where its answers go.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Form {
    pub blanks: Vec<Blank>,
    /// The Markdown after the last blank.
    pub ending: String,
}

/// The place for the answer to one exercise.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Blank {
    /// The Markdown between the previous blank and this one.
    pub lead: String,
    /// The position of the exercise in the sheet.
    pub exercise: usize,
    pub name: String,
    pub points: f64,
    pub language: &'static str,
    /// The student's answer, if the file has one already.
    pub answer: String,
}

/// A sheet with the student's answers in it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct FilledSheet {
    pub text: String,
}

/// The grade of one answer.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Grade {
    pub score: f64,
    pub standing: Standing,
    /// The marks, if the answer is written work such as steps or a tree.
    pub work: Option<Outline>,
    pub feedback: String,
    /// Why `oolam grade` would ask the teacher to look at the answer.
    pub flag: Option<String>,
    pub hidden: Option<HiddenScore>,
}

/// The part of a score that comes from hidden assertions.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct HiddenScore {
    pub score: f64,
    pub max: f64,
}

/// The verdict on a whole answer.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Standing {
    Missing,
    Right,
    Open,
    Undecided,
    Wrong,
}

impl From<sheet::Standing> for Standing {
    fn from(standing: sheet::Standing) -> Standing {
        match standing {
            sheet::Standing::Missing => Standing::Missing,
            sheet::Standing::Marked(Verdict::Right) => Standing::Right,
            sheet::Standing::Marked(Verdict::Open) => Standing::Open,
            sheet::Standing::Marked(Verdict::Undecided) => Standing::Undecided,
            sheet::Standing::Marked(Verdict::Wrong) => Standing::Wrong,
        }
    }
}
