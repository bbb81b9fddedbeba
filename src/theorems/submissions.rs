//! Whatever is done to the Markdown of a right submission, each answer keeps its points or the teacher gets a flag.

use super::dice::{Dice, for_all};
use crate::host::System;
use crate::limits::Interrupt;
use crate::settings::Settings;
use crate::sheet::{BUILT_IN, Examination, Report, Sheet, SubmissionReader};
use std::rc::Rc;

/// An answer block, as a student writes it.
struct Written {
    opening: String,
    lines: Vec<String>,
    closing: String,
}

impl Written {
    fn text(&self, margin: &str) -> String {
        let lines = [&self.opening].into_iter().chain(&self.lines).chain([&self.closing]);
        lines.map(|line| format!("{margin}{line}\n")).collect()
    }
}

fn with_typography(dice: &mut Dice, answer: &str) -> String {
    let changes = [("'", "’"), (" - ", " – "), (" - ", " − "), ("λ", "𝜆"), ("x", "𝑥"), (") ", ")\u{200b} ")];
    dice.subset(&changes).iter().fold(answer.into(), |text, (from, to)| text.replace(from, to))
}

/// The block in one of the ways that leave no doubt about the answer.
fn harmless(dice: &mut Dice, name: &str, answer: &str) -> String {
    let marker = dice.pick(&["```", "```", "~~~", "````", "´´´", "‘‘‘", "'''"]);
    let kind = dice.pick(&["answer", "Answer", "ANSWER", " answer"]);
    let blank = dice.pick(&[" ", "  ", "\t", "\u{a0}", " \u{200b}"]);
    let own_name = if dice.one_in(4) { name.to_uppercase() } else { name.into() };
    let indentation = dice.pick(&["", "", "  ", "    ", "\u{a0}\u{a0}"]);
    let answer = with_typography(dice, answer);
    let mut lines = Vec::from_iter(answer.lines().map(|line| format!("{indentation}{line}")));
    if dice.one_in(5) {
        lines.insert(0, dice.pick(&["```", "```ocaml", "```text"]).into());
        lines.push("```".into());
    }
    let block =
        Written { opening: format!("{marker}{kind}{blank}{own_name}"), lines, closing: marker.into() };
    let text = block.text(dice.pick(&["", "", " ", "   ", "    ", "\t", "> ", "> > "]));
    match dice.below(6) {
        0 => format!("{text}\n```answer {name}\n```\n"),
        1 => format!("```answer {name}\n```\n\n{text}"),
        2 => format!("- My answer:\n\n{}", block.text("  ")),
        _ => text,
    }
}

/// The block in one of the ways that may cost its points.
fn harmful(dice: &mut Dice, name: &str, answer: &str) -> String {
    let opening = format!("```answer {name}");
    let (first, rest) = answer.split_once('\n').unwrap_or((answer, ""));
    match dice.below(11) {
        0 => format!("{opening}\n{answer}"),
        1 => format!("{answer}```\n"),
        2 => format!("{opening}\n```\n{answer}"),
        3 => format!("{answer}\n{opening}\n```\n"),
        4 => format!("{opening}\n{first}\n```\n{rest}"),
        5 => format!("{opening} {answer}```\n"),
        6 => format!("{opening}x\n{answer}```\n"),
        7 => format!("```{} {name}\n{answer}```\n", dice.pick(&["anwser", "solution", "ocaml", ""])),
        8 => format!("<!--\n{opening}\n{answer}```\n-->\n"),
        9 => format!("`answer {name}\n{answer}`\n"),
        _ => format!("```\n{opening}\n{answer}```\n```\n"),
    }
}

fn saved(dice: &mut Dice, text: &str, may_harm: bool) -> Vec<u8> {
    let text = text.replace('\n', dice.pick(&["\n", "\n", "\r\n", "\r", "  \n"]));
    match dice.below(if may_harm { 8 } else { 6 }) {
        3 => format!("\u{feff}{text}").into_bytes(),
        4 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        5 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        6 => text.chars().map(|sign| u8::try_from(sign).unwrap_or(b'?')).collect(),
        7 => encoding_rs::WINDOWS_1252.decode(text.as_bytes()).0.as_bytes().into(),
        _ => text.into_bytes(),
    }
}

/// Fills in the handout of a built-in sheet with its own answers, and grades that.
fn graded(dice: &mut Dice, may_harm: bool) -> (Report, String) {
    // The sheet on Hoare logic would need the solver.
    let sheets = Vec::from_iter(BUILT_IN.iter().filter(|(name, _)| *name != "hoare"));
    let Ok(sheet) = &Sheet::parse(dice.pick(&sheets).1) else { panic!("a built-in sheet has a flaw") };
    let mut text = sheet.handout();
    for exercise in &sheet.exercises {
        let answer = &exercise.answer.as_ref().expect("built-in sheets have answers").text;
        let write = if may_harm && dice.one_in(4) { harmful } else { harmless };
        text = text.replace(
            &format!("```answer {}\n```", exercise.name),
            write(dice, &exercise.name, answer).trim_end(),
        );
    }
    if dice.one_in(4) {
        text = text.replace(", ", ",\u{a0}");
    }
    let submission = SubmissionReader::new(sheet).read(&saved(dice, &text, may_harm));
    let examination = Examination {
        sheet,
        directory: Default::default(),
        settings: Settings::default(),
        host: Rc::new(System),
        interrupt: Interrupt::default(),
        has_model_answers: true,
    };
    let mut grades = Vec::new();
    for (exercise, answer) in sheet.exercises.iter().zip(&submission.answers) {
        grades.push(
            examination.grade(exercise, answer.as_ref()).unwrap_or_else(|flaw| panic!("{}", flaw.message)),
        );
    }
    (submission.report("submission".into(), grades), text)
}

#[test]
fn the_look_of_fences_margins_and_the_encoding_cost_nothing() {
    for_all(100, |dice| {
        let (report, text) = graded(dice, false);
        assert!(report.grades.iter().all(|grade| grade.is_right()), "{text}\n{}", report.json());
        assert_eq!(report.flags().len(), 0, "{text}\n{}", report.json());
        true
    });
}

#[test]
fn no_answer_loses_points_without_a_flag() {
    for_all(200, |dice| {
        let (report, text) = graded(dice, true);
        for grade in &report.grades {
            let is_told = grade.flag.is_some() || report.flag.is_some();
            assert!(grade.is_right() || is_told, "{}: {text}\n{}", grade.name, report.json());
        }
        report.score() < report.max()
    });
}
