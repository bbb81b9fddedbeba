//! Cells across phrases: what fails, is interrupted or is only shown leaves them as they were.

use crate::support::{Folder, last_answer_in};
use oolam::{ErrorKind, Session};
use serde_json::json;
use std::time::Duration;

const ENGINES: [&str; 3] = ["fast", "small", "big"];

#[test]
fn an_interrupted_loop_leaves_its_cells() {
    for engine in ENGINES {
        let mut session = Session::default();
        session.run(&format!("let r = ref [0]\n:engine {engine}"));
        let interrupt = session.interrupt();
        let timer = std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(100));
            interrupt.trigger();
        });
        assert_eq!(
            session.run("while true do r := [hd !r + 1] done")[0].error(),
            Some(ErrorKind::Interrupted)
        );
        timer.join().unwrap();
        assert_eq!(last_answer_in(&mut session, "!r")["value"], "[0]", "{engine}");
    }
}

#[test]
fn a_file_that_fails_takes_back_its_assignments_and_the_types_that_it_fixed() {
    for engine in ENGINES {
        let folder = Folder::new();
        folder.write("bad.ool", format!("r := [1]\n:engine {engine}\nr := 2 :: !r\nhd []"));
        let input = "let r = ref []\n:load bad\nr := true :: !r\n!r";
        let run = folder.run(&["--keep-going", "-e", input]);
        assert!(run.stdout.ends_with("it : bool list = [true]\n"), "{engine}: {}", run.stdout);
    }
}

#[test]
fn json_has_the_store_apart_from_the_term() {
    let trace = &last_answer_in(&mut Session::default(), ":trace 1 + 1; !(ref 3)")["trace"];
    assert_eq!(trace[0], json!({"rules": ["Seq-Eval", "Op"], "term": "2; !(ref 3)"}));
    assert_eq!(trace[2], json!({"rules": ["App-Right", "Ref"], "term": "!@1", "store": {"@1": "3"}}));
    let answer = last_answer_in(&mut Session::default(), "ref (ref 1)");
    assert_eq!((&answer["value"], &answer["store"]), (&json!("@1"), &json!({"@1": "@2", "@2": "1"})));
}

#[test]
fn files_of_tpml_choose_their_languages() {
    let folder = Folder::new();
    folder
        .write("a.l2cbn", "(lambda x. 1) (1 / 0)")
        .write("b.l4", "let r = ref 1 in\nr := (1, [2]);\n#2_2 !r");
    assert_eq!(folder.run(&["a.l2cbn"]).success(), "it = 1\n");
    assert_eq!(folder.run(&["b.l4"]).success(), "it = [2]\n");
}
