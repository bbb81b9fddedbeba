//! Sheets, as the page gets them. Each request names its sheet, so that there is no state to lose.

use super::editing::language_of;
use crate::host::Host;
use crate::limits::{Allowance, Interrupt};
use crate::settings::{Choice, Language, Settings};
use crate::sheet::{BUILT_IN, Examination, Excerpt, Flaw, Sheet, built_in};
use crate::source::decode;
use serde::Deserialize;
use serde_json::{Value, json};
use std::{path::PathBuf, rc::Rc};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Origin {
    /// Its answers are the teacher's.
    BuiltIn { name: String },
    /// Its answers are the student's.
    File { text: String },
}

impl Origin {
    fn with_sheet(&self, work: impl FnOnce(&Sheet) -> Result<Value, Flaw>) -> Value {
        let text = match self {
            Origin::BuiltIn { name } => built_in(name).unwrap_or_default(),
            Origin::File { text } => text,
        };
        let outcome = Sheet::parse(text).and_then(|sheet| work(&sheet));
        outcome.unwrap_or_else(
            |Flaw { line, message, .. }| json!({ "flaw": format!("line {line} of the sheet: {message}") }),
        )
    }

    fn is_built_in(&self) -> bool {
        matches!(self, Origin::BuiltIn { .. })
    }
}

pub(super) fn list() -> Value {
    let title = |text: &'static str| text.lines().next().map(|line| line.trim_start_matches("# "));
    BUILT_IN.iter().map(|(name, text)| json!({ "name": name, "title": title(text) })).collect()
}

pub(super) fn open(origin: &Origin) -> Value {
    origin.with_sheet(|sheet| {
        let form = sheet.form()?;
        let blanks = form.blanks.iter().map(|blank| {
            let exercise = &sheet.exercises[blank.exercise];
            let language =
                sheet.context_of(exercise).lines().rev().find_map(language_of).unwrap_or(Language::Auto);
            let answer = exercise.answer.as_ref().filter(|_| !origin.is_built_in());
            json!({
                "lead": blank.lead,
                "exercise": blank.exercise,
                "name": exercise.name,
                "points": exercise.points,
                "language": language.name(),
                "answer": answer.map_or("", |answer| answer.text.trim_end_matches('\n')),
            })
        });
        Ok(json!({ "blanks": Value::from_iter(blanks), "ending": form.ending }))
    })
}

/// On the terms of `oolam grade`.
pub(super) fn mark(origin: &Origin, exercise: usize, answer: &str, host: Rc<dyn Host>) -> Value {
    origin.with_sheet(|sheet| {
        let examination = Examination {
            sheet,
            directory: PathBuf::new(),
            settings: Settings { allowance: Allowance::SANDBOX, ..Settings::default() },
            host,
            interrupt: Interrupt::default(),
            has_model_answers: origin.is_built_in(),
        };
        let answer = Excerpt { text: decode::normalize(answer) + "\n", first_line: 1 };
        let grade = examination.grade(&sheet.exercises[exercise], Some(&answer))?;
        Ok(json!({
            "score": grade.score,
            "standing": grade.standing.word(),
            "work": grade.outline,
            "feedback": grade.feedback,
            "flag": grade.flag,
            "hidden": grade.hidden.map(|hidden| json!({ "score": hidden.score, "max": hidden.max })),
        }))
    })
}

pub(super) fn fill(origin: &Origin, answers: &[String]) -> Value {
    origin.with_sheet(|sheet| Ok(json!({ "text": sheet.form()?.filled(answers) })))
}
