//! What programs and files written for an earlier release rely on. See `tests/released/README.md`.

use crate::outside::is_installed;
use crate::support::{Folder, files_below, last_answer, project_path};
use oolam::{Answer, Engine, ErrorKind, Interrupt, Language, Session, Settings};
use serde_json::Value;
use std::{fmt::Debug, fmt::Display, hash::Hash, process::ExitCode};

/// The text of a file that an earlier release wrote.
pub fn pinned(name: &str) -> String {
    std::fs::read_to_string(project_path(&format!("tests/released/{name}"))).unwrap()
}

/// Replaces each variable by a type that nothing else matches: `'a` becomes `<variable_a: unit>`.
fn with_rigid_variables(ty: &str) -> String {
    let mut parts = ty.split('\'');
    let mut rigid = parts.next().unwrap().to_string();
    // Each further part follows an apostrophe, so it starts with the name of a variable.
    for part in parts {
        let name_length = part.find(|c: char| !c.is_alphanumeric()).unwrap_or(part.len());
        let (name, rest) = part.split_at(name_length);
        rigid += &format!("<variable_{name}: unit>{rest}");
    }
    rigid
}

/// Whether a term of the type `new` can stand wherever one of the type `old` could.
fn is_as_general(new: &str, old: &str) -> bool {
    let rigid = with_rigid_variables(old);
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
fn strip_side_conditions(derivation: &mut Value) -> bool {
    let mut has_any = false;
    if let Some(conclusion) = derivation["conclusion"].as_str()
        && let Some((judgement, _condition)) = conclusion.split_once(" if B[[")
    {
        derivation["conclusion"] = Value::from(judgement);
        has_any = true;
    }
    if let Some(Value::Array(premises)) = derivation.get_mut("premises") {
        for premise in premises {
            has_any |= strip_side_conditions(premise);
        }
    }
    has_any
}

/// Whether one field of a JSON answer still says what it did. A `text` may have any wording, and a `type` may
/// be more general.
fn keeps_field(key: &str, new: &Value, old: &Value) -> bool {
    if key == "text" {
        return new.is_string();
    }
    if key == "type"
        && let Some(new) = new.as_str()
        && let Some(old) = old.as_str()
    {
        return new == old || is_as_general(new, old);
    }
    new == old
}

/// The printed answer, without the functions that `:fix` shows at its end.
fn without_fix_functions(printed: &str) -> &str {
    match printed.split_once("\nF^0(⊥) = λσ.") {
        Some((before, _functions)) => before,
        None => printed,
    }
}

/// Whether an answer keeps to the one that a release gave. The README of `tests/released` lists what may differ.
fn keeps_promise(answer: &Answer, promise: &Value) -> bool {
    let old = &promise["json"];
    let mut new: Value = serde_json::from_str(answer.json()).unwrap();
    // `:equiv` may prove what the release could not.
    if old["value"] == "unknown" && new["value"] == "true" {
        return true;
    }
    let has_side_conditions = new.get_mut("derivation").is_some_and(strip_side_conditions);
    for (key, old_field) in old.as_object().unwrap() {
        if !keeps_field(key, &new[key], old_field) {
            return false;
        }
    }
    // Either of these shows in the printed text, which then cannot be the same.
    if has_side_conditions || new["type"] != old["type"] {
        return true;
    }
    match promise["printed"].as_str() {
        Some(printed) => printed == without_fix_functions(answer.text()),
        None => true,
    }
}

#[test]
fn successful_phrases_keep_their_answers() {
    if !is_installed("z3") {
        return;
    }
    let mut session = Session::default();
    let mut checked = 0;
    for line in pinned("answers.jsonl").lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let Some(input) = entry["input"].as_str() else {
            // An entry without an input starts a new session.
            session = Session::default();
            continue;
        };
        let answers = session.run(&format!("{input}\n"));
        for (index, promise) in entry["answers"].as_array().unwrap().iter().enumerate() {
            // A phrase that failed in the release has no promise to keep.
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

/// The names of the variants. The bounds are part of the test: it compiles only while the enum has these traits.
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

/// Returns its argument. A call compiles only while the type has these traits.
fn shareable<T: Clone + Debug + Default + Send + Sync + std::panic::UnwindSafe + 'static>(value: T) -> T {
    value
}

#[test]
fn public_items_keep_their_signatures() {
    let _: fn() -> ExitCode = oolam::run_command_line;
    let mut settings = shareable(Settings::default());
    settings.language = Language::Lf;
    settings.engine = Engine::Small;
    settings.max_steps = Some(9_u64);
    settings.ascii = true;
    settings.color = false;
    settings.width = 40_usize;
    let mut session = Session::new(settings.clone());
    assert!(session.settings() == &settings);

    let answers: Vec<Answer> = session.run("λx. x\n1 / 0");
    let value = shareable(answers[0].clone());
    let failure = shareable(answers[1].clone());
    let texts: [&str; 3] = [value.text(), value.diagnostics(), value.json()];
    assert_eq!(texts, ["it = lambda x. x", "", r#"{"ok":true,"name":"it","value":"lambda x. x","steps":0}"#]);
    assert_eq!((value.error(), failure.error()), (None, Some(ErrorKind::DivisionByZero)));

    let interrupt: Interrupt = shareable(session.interrupt());
    interrupt.trigger();
    assert_eq!(session.run("1")[0].error(), Some(ErrorKind::Interrupted));
}
