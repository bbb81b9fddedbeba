//! Whatever is done to the Markdown of a right submission, each answer keeps its points or the teacher gets a flag.
//!
//! The submissions are the handouts of the built-in sheets, filled in with the sheets' own answers. These are written
//! and saved in the odd ways of students and their editors.

use super::dice::{Dice, for_all};
use crate::host::System;
use crate::limits::Interrupt;
use crate::settings::Settings;
use crate::sheet::{BUILT_IN, Examination, Grade, Report, Sheet, SubmissionReader};
use std::path::PathBuf;
use std::rc::Rc;

#[test]
fn the_look_of_fences_margins_and_the_encoding_cost_nothing() {
    for_all(100, |dice| {
        let Trial { text, report } = Trial::new(dice, Changes::OnlyHarmless);
        assert!(report.grades.iter().all(Grade::is_right), "{text}\n{}", report.json());
        assert_eq!(report.flags().len(), 0, "{text}\n{}", report.json());
        true
    });
}

#[test]
fn no_answer_loses_points_without_a_flag() {
    for_all(200, |dice| {
        let Trial { text, report } = Trial::new(dice, Changes::AlsoHarmful);
        for grade in &report.grades {
            let is_flagged = grade.flag.is_some() || report.flag.is_some();
            assert!(grade.is_right() || is_flagged, "{}: {text}\n{}", grade.name, report.json());
        }
        // A trial in which no points were lost has shown nothing.
        report.score() < report.max()
    });
}

/// What may be done to a submission.
#[derive(Clone, Copy, PartialEq)]
enum Changes {
    OnlyHarmless,
    AlsoHarmful,
}

/// A random submission, and how it was graded.
struct Trial {
    text: String,
    report: Report,
}

impl Trial {
    fn new(dice: &mut Dice, changes: Changes) -> Trial {
        let sheet = random_sheet(dice);
        let text = filled_handout(dice, &sheet, changes);
        let bytes = saved(dice, &text, changes);
        Trial { text, report: graded(&sheet, &bytes) }
    }
}

fn random_sheet(dice: &mut Dice) -> Sheet {
    // The sheet on Hoare logic would need the solver.
    let texts: Vec<&str> =
        BUILT_IN.iter().filter(|(name, _)| *name != "hoare").map(|(_, text)| *text).collect();
    let Ok(sheet) = Sheet::parse(dice.pick(&texts)) else { panic!("a built-in sheet has a flaw") };
    sheet
}

fn filled_handout(dice: &mut Dice, sheet: &Sheet, changes: Changes) -> String {
    let mut text = sheet.handout();
    for exercise in &sheet.exercises {
        let name = &exercise.name;
        let answer = &exercise.answer.as_ref().expect("built-in sheets have answers").text;
        let block = if changes == Changes::AlsoHarmful && dice.one_in(4) {
            harmful_block(dice, name, answer)
        } else {
            harmless_block(dice, name, answer)
        };
        let empty_block = format!("```answer {name}\n```");
        text = text.replace(&empty_block, block.trim_end());
    }
    if dice.one_in(4) {
        text = text.replace(", ", ",\u{a0}");
    }
    text
}

/// The answer in a block that looks odd, but leaves no doubt about what is meant.
fn harmless_block(dice: &mut Dice, name: &str, answer: &str) -> String {
    let lines = odd_lines_of_block(dice, name, answer);
    let margin = dice.pick(&["", "", " ", "   ", "    ", "\t", "> ", "> > "]);
    let block = with_margin(&lines, margin);
    let empty_block = format!("```answer {name}\n```\n");
    match dice.below(6) {
        0 => format!("{block}\n{empty_block}"),
        1 => format!("{empty_block}\n{block}"),
        2 => format!("- My answer:\n\n{}", with_margin(&lines, "  ")),
        _ => block,
    }
}

/// The lines of an answer block, with its fences.
fn odd_lines_of_block(dice: &mut Dice, name: &str, answer: &str) -> Vec<String> {
    let marker = dice.pick(&["```", "```", "~~~", "````", "´´´", "‘‘‘", "'''"]);
    let kind = dice.pick(&["answer", "Answer", "ANSWER", " answer"]);
    let blank = dice.pick(&[" ", "  ", "\t", "\u{a0}", " \u{200b}"]);
    let written_name = if dice.one_in(4) { name.to_uppercase() } else { name.into() };
    let indentation = dice.pick(&["", "", "  ", "    ", "\u{a0}\u{a0}"]);
    let answer = with_typography(dice, answer);
    let mut lines: Vec<String> = answer.lines().map(|line| format!("{indentation}{line}")).collect();
    let is_pasted_with_fences = dice.one_in(5);
    if is_pasted_with_fences {
        lines.insert(0, dice.pick(&["```", "```ocaml", "```text"]).into());
        lines.push("```".into());
    }
    lines.insert(0, format!("{marker}{kind}{blank}{written_name}"));
    lines.push(marker.into());
    lines
}

fn with_margin(lines: &[String], margin: &str) -> String {
    lines.iter().map(|line| format!("{margin}{line}\n")).collect()
}

/// The answer after a word processor or a PDF has replaced some of its signs.
fn with_typography(dice: &mut Dice, answer: &str) -> String {
    let replacements =
        [("'", "’"), (" - ", " – "), (" - ", " − "), ("λ", "𝜆"), ("x", "𝑥"), (") ", ")\u{200b} ")];
    let mut text = answer.to_string();
    for (plain, fancy) in dice.subset(&replacements) {
        text = text.replace(plain, fancy);
    }
    text
}

/// The answer written in a way that may cost its points.
fn harmful_block(dice: &mut Dice, name: &str, answer: &str) -> String {
    let opening = format!("```answer {name}");
    let (first_line, rest) = answer.split_once('\n').unwrap_or((answer, ""));
    match dice.below(11) {
        // One of the fences is missing.
        0 => format!("{opening}\n{answer}"),
        1 => format!("{answer}```\n"),
        // The answer stands below its block, above it, half in it, or on its fence.
        2 => format!("{opening}\n```\n{answer}"),
        3 => format!("{answer}\n{opening}\n```\n"),
        4 => format!("{opening}\n{first_line}\n```\n{rest}"),
        5 => format!("{opening} {answer}```\n"),
        // The name or the kind is wrong.
        6 => format!("{opening}x\n{answer}```\n"),
        7 => format!("```{} {name}\n{answer}```\n", dice.pick(&["anwser", "solution", "ocaml", ""])),
        // The block stands in a comment, has single backticks, or stands in another block.
        8 => format!("<!--\n{opening}\n{answer}```\n-->\n"),
        9 => format!("`answer {name}\n{answer}`\n"),
        _ => format!("```\n{opening}\n{answer}```\n```\n"),
    }
}

/// The text as an editor might save it, with random line ends and in a random encoding.
fn saved(dice: &mut Dice, text: &str, changes: Changes) -> Vec<u8> {
    let line_end = dice.pick(&["\n", "\n", "\r\n", "\r", "  \n"]);
    let text = text.replace('\n', line_end);
    let choices = match changes {
        Changes::OnlyHarmless => 6,
        Changes::AlsoHarmful => 8,
    };
    match dice.below(choices) {
        0..=2 => text.into_bytes(),
        3 => format!("\u{feff}{text}").into_bytes(),
        4 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        5 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        // Latin-1 writes `?` for each sign that it lacks.
        6 => text.chars().map(|sign| u8::try_from(sign).unwrap_or(b'?')).collect(),
        // UTF-8 is read as Windows-1252, and saved again.
        _ => {
            let (garbled, _, _) = encoding_rs::WINDOWS_1252.decode(text.as_bytes());
            garbled.as_bytes().into()
        }
    }
}

fn graded(sheet: &Sheet, bytes: &[u8]) -> Report {
    let submission = SubmissionReader::new(sheet).read(bytes);
    let examination = Examination {
        sheet,
        directory: PathBuf::new(),
        settings: Settings::default(),
        host: Rc::new(System),
        interrupt: Interrupt::default(),
        has_model_answers: true,
    };
    let mut grades = Vec::new();
    for (exercise, answer) in sheet.exercises.iter().zip(&submission.answers) {
        match examination.grade(exercise, answer.as_ref()) {
            Ok(grade) => grades.push(grade),
            Err(flaw) => panic!("{}", flaw.message),
        }
    }
    submission.report("submission".into(), grades)
}
