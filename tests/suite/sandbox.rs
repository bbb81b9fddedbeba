//! `--sandbox`, and the limits that settings move.

use crate::support::{Folder, files_below, last_answer};
use serde_json::{Value, json};

fn kinds(answers: &[Value]) -> Value {
    answers.iter().map(|answer| answer.get("error").cloned().unwrap_or("ok".into())).collect()
}

#[test]
fn a_file_reaches_the_libraries_and_nothing_else() {
    let program = ":load points\n:trace 1 + 1\n:latex\n\
                   :load solution\n:load ./solution.ool\n:save! solution.ool\n:save new\n:latex! solution.ool\n:reload";
    let folder = Folder::new();
    folder.write("solution.ool", "let secret = 1").write("p.ool", program).write("points.ool", "secret");
    let run = folder.run(&["--sandbox", "--json", "--keep-going", "p.ool"]);
    assert_eq!(kinds(&run.answers()), json!(["ok", "ok", "ok", "io", "io", "io", "io", "io", "ok"]));
    assert_eq!(
        (folder.read("solution.ool").as_str(), files_below(&folder.path("")).len()),
        ("let secret = 1", 3)
    );
}

#[test]
fn the_command_line_may_name_a_file_but_that_file_may_not() {
    let folder = Folder::new();
    folder.write("given.ool", "let a = 1").write("nosy.ool", ":load given");
    assert_eq!(folder.run(&["--sandbox", "-l", "given", "-e", "a"]).success(), "it : int = 1\n");
    folder.run(&["--sandbox", "-l", "nosy"]).assert_error(2, "sandbox");
}

#[test]
fn a_limit_can_be_lowered_and_only_the_command_line_raises_it() {
    let program = ":set max-seconds 11\n:set max-memory none\n:set max-output 1000001\n:set max-steps none\n\
                   :set max-memory 600\n:set max-memory 601\n:set";
    let run = Folder::new()
        .pipe(&["--sandbox", "--json", "--set", "max-steps=9", "--set", "max-memory=700"], program);
    assert_eq!(
        kinds(&run.answers()),
        json!(["command", "command", "command", "command", "ok", "command", "ok"])
    );
    assert!(
        run.stdout.contains(r"max-seconds = 10\nmax-memory = 600\nmax-output = 1000000"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_file_cannot_end_the_run_or_starve_the_next() {
    let folder = Folder::new();
    folder.write("a.ool", ":set max-output 1\n:quit\n1").write("b.ool", "2");
    assert_eq!(folder.run(&["--sandbox", "a.ool", "b.ool"]).success(), "max-output = 1\nit : int = 2\n");
}

#[test]
fn with_several_files_an_error_names_its_own() {
    let folder = Folder::new();
    folder.write("a.ool", "x").write("b.ool", "rec x. x");
    let answers =
        folder.run(&["--json", "--keep-going", "--set", "max-steps=9", "a.ool", "b.ool", "c.ool"]).answers();
    let files: Value = answers.iter().map(|answer| answer["file"].clone()).collect();
    assert_eq!(files, json!(["a.ool", "b.ool", "c.ool"]));
}

#[test]
fn a_transcript_is_replayed_in_it() {
    let folder = Folder::new();
    folder.write("tests.txt", "precious").write("t.transcript", "> :save! tests.txt\n...\n> rec x. x\nerror[limit]: no result after 0.05 s, the limit that `max-seconds` sets\n");
    folder.run(&["test", "--sandbox", "--set", "max-seconds=0.05", "t.transcript"]).success();
    assert_eq!(folder.read("tests.txt"), "precious");
    folder.run(&["test", "--sandbox", "--bless", "t.transcript"]).assert_error(2, "--bless");
}

#[test]
fn time_and_output_are_bounded_outside_it_too() {
    let programs = [
        (":set max-seconds 0.05\nrec x. x", "max-seconds"),
        (":lang while\n:set max-seconds 0.05\nwhile true do skip", "max-seconds"),
        (":set max-output 100\n:trace rec x. x", "max-output"),
        (
            ":set max-output 100\n:set values full\nlet rec f n g = if n = 0 then g else f (n - 1) (λx. g (g x)) in f 99 not",
            "max-output",
        ),
    ];
    for (program, setting) in programs {
        let answer = last_answer(program);
        assert!(answer["error"] == "limit" && answer["message"].to_string().contains(setting), "{answer}");
    }
}

#[test]
fn a_definition_that_is_too_long_to_print_is_not_made() {
    assert_eq!(
        last_answer(":set max-output 9\nlet a = 1234567890\n:set max-output none\na")["error"],
        "unbound"
    );
}
