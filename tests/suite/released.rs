//! What programs and files written for an earlier release rely on. See `tests/released/README.md`.

use crate::outside::is_installed;
use crate::support::{Folder, files_below, last_answer, project_path};
use oolam::{Answer, Engine, ErrorKind, Interrupt, Language, Session, Settings};
use serde_json::Value;
use std::{fmt::Debug, fmt::Display, hash::Hash, process::ExitCode};

pub fn pinned(name: &str) -> String {
    std::fs::read_to_string(project_path(&format!("tests/released/{name}"))).unwrap()
}

/// Whether a term of the type `new` can stand wherever one of the type `old` could.
fn is_as_general(new: &str, old: &str) -> bool {
    // Each variable of `old` becomes a type that nothing else matches.
    let mut rigid = String::new();
    for (index, part) in old.split('\'').enumerate() {
        let (name, rest) = part.split_at(part.find(|c: char| !c.is_alphanumeric()).unwrap_or(part.len()));
        rigid += &if index == 0 { part.into() } else { format!("<variable_{name}: unit>{rest}") };
    }
    last_answer(&format!(":sub {new}, {old}"))["value"] == "true"
        || last_answer(&format!(":type ((rec x: {new}. x) : {rigid})"))["ok"] == true
}

#[test]
fn generality_of_types_is_told_apart() {
    assert!(
        is_as_general("'a -> 'b -> 'a", "'a -> 'a -> 'a") && is_as_general("<> -> int", "<m: int> -> int")
    );
    assert!(!is_as_general("'a -> 'a -> 'a", "'a -> 'b -> 'a") && !is_as_general("int -> int", "'a -> 'a"));
}

/// Takes the side conditions of While's big steps out of a derivation, and says whether there were any.
fn strip_side_conditions(node: &mut Value) -> bool {
    let bare =
        node["conclusion"].as_str().and_then(|text| text.split_once(" if B[[")).map(|(bare, _)| bare.into());
    let mut has_any = bare.map(|bare| node["conclusion"] = bare).is_some();
    for premise in node.get_mut("premises").and_then(Value::as_array_mut).into_iter().flatten() {
        has_any |= strip_side_conditions(premise);
    }
    has_any
}

/// The README of `tests/released` lists what may differ.
fn keeps_promise(answer: &Answer, promise: &Value) -> bool {
    let mut json: Value = serde_json::from_str(answer.json()).unwrap();
    if promise["json"]["value"] == "unknown" && json["value"] == "true" {
        return true;
    }
    let has_side_conditions = json.get_mut("derivation").is_some_and(strip_side_conditions);
    let printed = answer.text().split("\nF^0(⊥) = λσ.").next();
    let keeps_field = |(key, old): (&String, &Value)| match (key.as_str(), json[key].as_str(), old.as_str()) {
        ("text", new, _) => new.is_some(),
        ("type", Some(new), Some(old)) => new == old || is_as_general(new, old),
        _ => json[key] == *old,
    };
    let has_new_type = json["type"] != promise["json"]["type"];
    promise["json"].as_object().unwrap().iter().all(keeps_field)
        && (has_new_type
            || has_side_conditions
            || promise["printed"].as_str().is_none_or(|old| Some(old) == printed))
}

#[test]
fn successful_phrases_keep_their_answers() {
    if !is_installed("z3") {
        return;
    }
    let (mut session, mut checked) = (Session::default(), 0);
    for line in pinned("answers.jsonl").lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let Some(input) = entry["input"].as_str() else {
            session = Session::default();
            continue;
        };
        let answers = session.run(&format!("{input}\n"));
        for (index, promise) in entry["answers"].as_array().unwrap().iter().enumerate() {
            if !promise.is_null() {
                assert!(keeps_promise(&answers[index], promise), "{input}\n{promise}\n{:?}", answers[index]);
                checked += 1;
            }
        }
    }
    assert!(checked > 400, "{checked}");
}

#[test]
fn a_saved_session_replays() {
    let folder = Folder::new();
    folder.write("s.transcript", pinned("saved-session.txt")).write("mine.ool", pinned("mine.ool"));
    assert!(folder.run(&["test", "s.transcript"]).success().contains("(29 inputs)"));
}

#[test]
fn the_transcripts_of_e84cc91_replay() {
    if !is_installed("z3") {
        return;
    }
    let folder = Folder::new();
    let files = files_below(&project_path("tests/released/e84cc91/transcripts"));
    for file in &files {
        let name = file.with_extension("transcript");
        folder.write(name.file_name().unwrap().to_str().unwrap(), std::fs::read(file).unwrap());
    }
    assert!(folder.run(&["test", "."]).success().contains("9 passed"));
}

#[test]
fn each_prefix_keeps_its_command() {
    for line in (pinned("prefixes.txt") + &pinned("e84cc91/prefixes.txt")).lines() {
        let (command, prefixes) = line.split_once(": ").unwrap();
        for prefix in prefixes.split(' ') {
            assert_eq!(last_answer(&format!(":{prefix}")), last_answer(&format!(":{command}")), ":{prefix}");
        }
    }
}

fn names<T: Copy + Debug + Display + Eq + Hash + Send + Sync>(choices: &[T]) -> String {
    choices.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn public_enums_keep_their_variants_and_names() {
    use {Engine::*, ErrorKind::*, Language::*};
    assert_eq!(
        names(&[Auto, Lf, Lo, Lc, Lto, Lsub, Lco, Lrt, Lsrt, Ltc, While, WhileP, WhileT, Lambda]),
        "auto lf lo lc lto lsub lco lrt lsrt ltc while whilep whilet lambda"
    );
    assert_eq!(names(&[Fast, Small, Big, Asm, Den, Cont]), "fast small big asm den cont");
    assert_eq!(
        names(&[Syntax, Unbound, NotInLanguage, MissingAnnotation, Type, Stuck, DivisionByZero]),
        "syntax unbound not-in-language missing-annotation type stuck division-by-zero"
    );
    assert_eq!(names(&[Unproved, Limit, Interrupted, Command, Io]), "unproved limit interrupted command io");
}

fn shareable<T: Clone + Debug + Default + Send + Sync + std::panic::UnwindSafe + 'static>(value: T) -> T {
    value
}

#[test]
fn public_items_keep_their_signatures() {
    let _: fn() -> ExitCode = oolam::run_command_line;
    let mut settings = shareable(Settings::default());
    (settings.language, settings.engine, settings.max_steps) = (Language::Lf, Engine::Small, Some(9_u64));
    (settings.ascii, settings.color, settings.width) = (true, false, 40_usize);
    let mut session = Session::new(settings.clone());
    assert!(session.settings() == &settings);

    let answers: Vec<Answer> = session.run("λx. x\n1 / 0");
    let [value, failure] = [0, 1].map(|index| shareable(answers[index].clone()));
    let texts: [&str; 3] = [value.text(), value.diagnostics(), value.json()];
    assert_eq!(texts, ["it = lambda x. x", "", r#"{"ok":true,"name":"it","value":"lambda x. x","steps":0}"#]);
    assert_eq!((value.error(), failure.error()), (None, Some(ErrorKind::DivisionByZero)));

    let interrupt: Interrupt = shareable(session.interrupt());
    interrupt.trigger();
    assert_eq!(session.run("1")[0].error(), Some(ErrorKind::Interrupted));
}
