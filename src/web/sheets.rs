//! Opens, marks and fills in exercise sheets for the page.
//!
//! Each request brings its sheet, which is parsed anew. So nothing is lost when the page stops an answer that loops,
//! and starts another instance.

use super::editing::name_after_lang;
use super::protocol::{Blank, FilledSheet, Form, Grade, HiddenScore, OrFlaw, SheetOrigin, SheetTitle};
use crate::host::Host;
use crate::limits::Interrupt;
use crate::settings::{Choice, Language};
use crate::sheet::{BUILT_IN, Examination, Excerpt, Flaw, Sheet, built_in};
use crate::source::decode;
use std::{path::PathBuf, rc::Rc};

/// The title of a sheet is the heading in its first line.
pub(super) fn titles() -> Vec<SheetTitle> {
    let mut titles = Vec::new();
    for (name, text) in BUILT_IN {
        let heading = text.lines().next().unwrap_or_default();
        titles.push(SheetTitle { name, title: heading.trim_start_matches("# ") });
    }
    titles
}

pub(super) fn open(origin: &SheetOrigin) -> Result<Form, Flaw> {
    let sheet = parse(origin)?;
    let form = sheet.form()?;
    let mut blanks = Vec::new();
    for blank in form.blanks {
        let exercise = &sheet.exercises[blank.exercise];
        let students_answer = match &exercise.answer {
            Some(answer) if !has_model_answers(origin) => answer.text.trim_end_matches('\n'),
            _ => "",
        };
        blanks.push(Blank {
            lead: blank.lead,
            exercise: blank.exercise,
            name: exercise.name.clone(),
            points: exercise.points,
            language: language_after(&sheet.context_of(exercise)).name(),
            answer: students_answer.into(),
        });
    }
    Ok(Form { blanks, ending: form.ending })
}

/// Marks an answer under the same limits as `oolam grade` does.
pub(super) fn mark(
    origin: &SheetOrigin,
    exercise: usize,
    answer: &str,
    host: Rc<dyn Host>,
) -> Result<Grade, Flaw> {
    let sheet = parse(origin)?;
    let examination = Examination {
        sheet: &sheet,
        directory: PathBuf::new(),
        settings: Examination::default_settings(),
        host,
        interrupt: Interrupt::default(),
        has_model_answers: has_model_answers(origin),
    };
    let answer = Excerpt { text: decode::normalize(answer) + "\n", first_line: 1 };
    let grade = examination.grade(&sheet.exercises[exercise], Some(&answer))?;
    Ok(Grade {
        score: grade.score,
        standing: grade.standing.into(),
        work: grade.outline,
        feedback: grade.feedback,
        flag: grade.flag,
        hidden: grade.hidden.map(|hidden| HiddenScore { score: hidden.score, max: hidden.max }),
    })
}

pub(super) fn fill(origin: &SheetOrigin, answers: &[String]) -> Result<FilledSheet, Flaw> {
    let form = parse(origin)?.form()?;
    Ok(FilledSheet { text: form.filled(answers) })
}

fn parse(origin: &SheetOrigin) -> Result<Sheet, Flaw> {
    let text = match origin {
        SheetOrigin::BuiltIn { name } => built_in(name).unwrap_or_default(),
        SheetOrigin::File { text } => text,
    };
    Sheet::parse(text)
}

/// Whether the answers in the sheet are the teacher's, which the student must not see.
fn has_model_answers(origin: &SheetOrigin) -> bool {
    matches!(origin, SheetOrigin::BuiltIn { .. })
}

/// The language that is in force once `phrases` have run: the last `:lang` wins. They are not really run, so only
/// the built-in languages are known.
fn language_after(phrases: &str) -> Language {
    let mut last_name_first = phrases.lines().rev().filter_map(name_after_lang);
    last_name_first.find_map(|name| Language::named(name).ok()).unwrap_or(Language::Auto)
}

impl<T> From<Result<T, Flaw>> for OrFlaw<T> {
    fn from(result: Result<T, Flaw>) -> OrFlaw<T> {
        match result {
            Ok(response) => OrFlaw::Response(response),
            Err(flaw) => OrFlaw::Flaw { flaw: format!("line {} of the sheet: {}", flaw.line, flaw.message) },
        }
    }
}
