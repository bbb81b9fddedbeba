//! No text makes the lexer, a parser, a command or the transcript reader panic.

use super::Oracle;
use super::dice::{Dice, for_all};
use super::generate::commands::{Construct::*, Generator};
use super::generate::{typed, untyped};
use crate::lexer::{self, Dialect};
use crate::settings::{Choice, Language};
use crate::source::{decode, typography};
use crate::transcript::Replayer;
use crate::{ErrorKind, Session, host::System};

/// Tokens of all languages and awkward characters, separated by blanks.
const FRAGMENTS: &str = "( ) (* *) (** (*) { } {< >} [ ] < > <> <: <= >= := : ; ;; , . # -> → λ \\ μ µ ζ ε ∅ ' 'a _ ! \
    || && + - * / = == 0 1 99999999999999999999 x y a self é e\u{301} 名 \u{feff} \u{a0} \u{200b} \0 \t \r \n \n\x20 \
    let rec in if then else fun mod not true object class end val method inherit from new type where attr int \
    while do skip var or try catch raise call proc on <- ASSN JMP JMPF \" od fi done begin repeat until for to \
    DO END True inv forall ∀ ∃ ->> <-> | & ~ ^ % // /* */ -- {{ }} min( {x>0} [x] step";

/// What may stand before a damaged phrase.
const COMMANDS: &[&str] = &[
    "",
    "",
    "",
    "let x = ",
    ":type ",
    ":trace ",
    ":step ",
    ":derive ",
    ":derive type ",
    ":derive sub ",
    ":quiz trace ",
    ":quiz derive ",
    ":graph ",
    ":annotate ",
    ":sub ",
    ":equiv ",
    ":join ",
    ":compile ",
    ":asm [",
    ":fix ",
    ":state ",
    ":unchecked ",
    ":vc {x > 0} ",
    ":vc [x > 0] ",
    ":pre ",
    ":denote ",
    ":derive step ",
    ":help ",
    ":browse ",
    ":set ",
    ":",
];

/// How the lines of a damaged transcript start.
const LINE_STARTS: [&str; 12] =
    ["> ", "> ", "> ", ". ", "# ", "", "", "...", ">", "```", "```oolam", "  ~~~ oolam"];

fn fragment(dice: &mut Dice) -> String {
    let fragments: Vec<&str> = FRAGMENTS.split(' ').collect();
    format!("{}{}", dice.pick(&fragments), dice.pick(&[" ", ""]))
}

fn dialect_of(language: Language) -> &'static Dialect {
    let mut session = Session::default();
    session.settings.language = language;
    session.dialect()
}

/// The empty phrase, or one of the family of `language`. The λ-calculus gets terms of the object calculi.
fn valid_phrase(dice: &mut Dice, language: Language) -> String {
    let form = dice.below(4);
    let is_while = matches!(language, Language::While | Language::WhileP | Language::WhileT);
    if form > 0 && is_while {
        let constructs = dice.subset(&[Invariants, Blocks, Exceptions, Choice, Threads, Calls, Booleans]);
        return Generator { dice, constructs: &constructs }.command(3);
    }
    match form {
        0 => String::new(),
        1 => untyped::term(dice),
        2 => typed::program(dice, Language::Ltc).erased,
        _ => typed::program(dice, Language::Ltc).annotated,
    }
}

/// A valid phrase with a few parts cut, repeated or replaced.
fn damaged_phrase(dice: &mut Dice, language: Language) -> String {
    let valid = valid_phrase(dice, language);
    let tokens = lexer::tokenize(&valid, dialect_of(language));
    let mut parts: Vec<String> = tokens.map(|(_, range)| format!("{} ", &valid[range])).collect();
    for _ in 0..dice.below(if parts.is_empty() { 30 } else { 3 }) {
        let start = dice.below(parts.len() + 1);
        let end = (start + dice.below(3)).min(parts.len());
        let replacement = if dice.one_in(4) { parts[..end].concat() } else { fragment(dice) };
        parts.drain(start..end);
        if !dice.one_in(4) {
            parts.insert(start, replacement);
        }
    }
    format!("{}{}", dice.pick(COMMANDS), parts.concat())
}

#[test]
fn damaged_phrases_get_answers() {
    for_all(2500, |dice| {
        let language = dice.pick(Language::ALL);
        let mut oracle = Oracle::new(language, dice.pick(&["fast", "small", "big"]));
        let width = dice.pick(&[80, 10, 31]);
        oracle.accepted(&format!(
            ":set max-steps 200\n:set max-shown 12\n:set values brief\n:set width {width}"
        ));
        oracle.0.settings.color = dice.one_in(2);
        let text = damaged_phrase(dice, language);
        let cursor = text.floor_char_boundary(dice.below(text.len() + 1));
        oracle.0.complete(&text[..cursor]);
        // If the phrase has started `:step`, the `r` runs it to its end.
        let answers = oracle.0.run(&format!("{text}\nr\n"));
        for answer in answers.iter().chain(&oracle.0.run(":latex")) {
            let is_ok = answer.error().is_none();
            assert!(answer.json().starts_with(&format!("{{\"ok\":{is_ok}")));
            assert_ne!(answer.error(), Some(ErrorKind::Internal), "{text}");
            assert!(is_ok || answer.diagnostics().contains("error["), "{text}");
        }
        assert_eq!(oracle.accepted(":lang auto\n:engine fast\n1 + 1")["value"], "2", "{text}");
        true
    });
}

#[test]
fn any_bytes_decode_to_text_that_the_lexer_reads_to_its_end() {
    for_all(2000, |dice| {
        let mut bytes = dice.pick(&[&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"]).to_vec();
        for _ in 0..dice.below(60) {
            if dice.one_in(2) {
                bytes.push(dice.below(256) as u8)
            } else {
                bytes.extend(fragment(dice).bytes())
            }
        }
        let text = decode::normalize(&decode::characters(&bytes));
        let language = dice.pick(&[Language::Auto, Language::While, Language::Lambda]);
        let is_blank =
            |gap: &str| gap.chars().all(|sign| sign.is_whitespace() || typography::is_invisible(sign));
        let mut end = 0;
        for (_, range) in lexer::tokenize(&text, dialect_of(language)) {
            assert!(!range.is_empty() && is_blank(&text[end..range.start]), "{text:?}");
            end = range.end;
        }
        assert!(is_blank(&text[end..]), "{text:?}");
        end > 0
    });
}

#[test]
fn a_damaged_transcript_is_refused_or_passes_once_blessed() {
    let folder = tempfile::tempdir().unwrap();
    for_all(600, |dice| {
        let path = folder.path().join(dice.pick(&["fuzz.transcript", "fuzz.md"]));
        let mut text = String::from(if path.ends_with("fuzz.md") { "```oolam\n> 1\n" } else { "> 1\n" });
        for _ in 0..dice.below(12) {
            text += dice.pick(&LINE_STARTS);
            for _ in 0..dice.below(4) {
                text += &fragment(dice);
            }
            text += dice.pick(&["\n", "\n", "\r\n", "\r", ""]);
        }
        text += "\n```\n";
        std::fs::write(&path, &text).unwrap();
        let replay = |bless| Replayer { files: &System, new_session: &Session::default, bless }.replay(&path);
        let Ok(first) = replay(true) else { return false };
        let second = replay(false).unwrap_or_else(|trouble| panic!("{text:?}\n{trouble:?}"));
        assert!(
            second.mismatches.is_empty() && second.inputs == first.inputs,
            "{text:?}\n{:?}",
            second.mismatches
        );
        true
    });
}

/// `text` with a few stretches cut, repeated or replaced.
fn damaged(dice: &mut Dice, text: &str) -> String {
    let mut words: Vec<String> = text.split_inclusive([' ', '\n']).map(String::from).collect();
    for _ in 0..=dice.below(4) {
        let index = dice.below(words.len());
        let other = dice.pick(&words);
        words[index] = if dice.one_in(2) { fragment(dice) } else { dice.pick(&[String::new(), other]) };
    }
    words.concat()
}

#[test]
fn damaged_sheets_and_their_answers_are_refused_or_graded() {
    for_all(40, |dice| {
        let (_, text) = dice.pick(crate::sheet::BUILT_IN);
        let sheet = damaged(dice, text);
        crate::fuzzing::sheet(sheet.as_bytes());
        for part in sheet.split("```answer ") {
            let Some((_, after_first_line)) = part.split_once('\n') else { continue };
            let block = after_first_line.split("```").next().unwrap_or_default();
            crate::fuzzing::phrases(block.as_bytes());
            crate::fuzzing::work(format!("{}\n{block}", dice.pick(Language::ALL)).as_bytes());
        }
        sheet != text
    });
}
