//! Flags, exit statuses, pipes and JSON.

use crate::support::{Folder, wait_until};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn libraries_come_first_then_files_then_texts() {
    let folder = Folder::new();
    folder.write("a.ool", "let a = gcd 12 18").write("b.ool", "let b = a + 1");
    let output = folder.run(&["-e", "b * 2", "a.ool", "b.ool", "-l", "arithmetic", "-e", "-it"]).success();
    assert_eq!(output, "a : int = 6\nb : int = 7\nit : int = 14\nit : int = -14\n");
}

#[test]
fn a_file_stops_at_its_first_failure_and_a_pipe_goes_on() {
    let folder = Folder::new();
    let program = "1\n1 + true\n3\n";
    folder.write("p.ool", program);
    let runs = [folder.run(&["p.ool"]), folder.run(&["--keep-going", "p.ool"]), folder.pipe(&[], program)];
    let both = "it : int = 1\nit : int = 3\n";
    for (run, expected) in runs.iter().zip(["it : int = 1\n", both, both]) {
        assert_eq!((run.status, run.stdout.as_str()), (Some(1), expected));
        assert!(run.stderr.starts_with("error[type]") && run.stderr.contains(":2:5"), "{}", run.stderr);
    }
}

#[test]
fn bad_usage_and_unreadable_files_exit_with_2() {
    let misuses: [&[&str]; 7] = [
        &["--frobnicate"],
        &["--lang", "ocaml"],
        &["--set", "width"],
        &["--set", "colour=red"],
        &["missing.ool"],
        &["-l", "missing"],
        &["test"],
    ];
    for arguments in misuses {
        let run = Folder::new().run(arguments);
        assert!(
            run.status == Some(2) && run.stdout.is_empty() && run.stderr.contains("error"),
            "{arguments:?}"
        );
    }
}

#[test]
fn json_has_one_line_for_each_phrase_and_command() {
    let program = "type t = <m: int>\nlet f (o: t) = o\n:sub t, <>;;\n  λx. y\n";
    let run = Folder::new().pipe(&["--json", "--engine", "small"], program);
    let expected = [
        json!({"ok": true, "name": "t", "type": "<m: int>"}),
        json!({"ok": true, "name": "f", "type": "<m: int> -> <m: int>", "value": "<fun>", "steps": 0}),
        json!({"ok": true, "value": "true"}),
        json!({"ok": false, "error": "unbound", "message": "`y` is not defined", "line": 4, "column": 7}),
    ];
    assert_eq!((run.answers(), run.stderr.as_str()), (expected.to_vec(), ""));
}

#[test]
fn an_extension_chooses_the_language_unless_a_flag_does() {
    let folder = Folder::new();
    folder.write("count.while", "x := 2;\ny := x * x").write("old.l2", "let f = lambda x. x\nin f\n7");
    assert_eq!(folder.run(&["count.while"]).success(), "[x ↦ 2, y ↦ 4]\n");
    assert_eq!(folder.run(&["old.l2"]).success(), "it = 7\n");
    assert_eq!(folder.run(&["--lang", "auto", "old.l2"]).success(), "it : int = 7\n");
}

#[test]
fn ascii_and_colour_are_chosen_by_flags() {
    let folder = Folder::new();
    let output =
        folder.run(&["--ascii", "-e", "λx. x", "-e", ":derive type object method m = {<>} end"]).success();
    assert!(output.is_ascii() && output.starts_with("it : 'a -> 'a = lambda x. x"), "{output}");
    assert!(!folder.run(&["-e", "1 2"]).stderr.contains('\x1b'));
    assert!(folder.run(&["--color", "always", "-e", "1 2"]).stderr.contains('\x1b'));
}

#[test]
fn a_pipe_reads_like_a_file_and_reports_an_unfinished_phrase() {
    let run = Folder::new().pipe(&["-i", "-e", "let a = 1"], "a\n  + 1\n(a +");
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), "a : int = 1\nit : int = 2\n"));
    assert!(run.stderr.starts_with("error[syntax]"), "{}", run.stderr);
}

#[test]
fn a_program_that_waits_for_each_answer_gets_it() {
    let folder = Folder::new();
    let mut child = folder.command(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for (phrase, answer) in [("let x = 20", "x : int = 20"), ("x + 1", "it : int = 21")] {
        writeln!(input, "{phrase}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_program_quietly_but_not_as_a_success() {
    let folder = Folder::new();
    folder.write("bad.transcript", "> 1\n2\n");
    let runs: [&[&str]; 3] = [&["-e", "1", "-e", "2"], &["--json", "-e", "1 2"], &["test", "bad.transcript"]];
    for arguments in runs {
        let (reading_end, pipe) = std::io::pipe().unwrap();
        drop(reading_end);
        wait_until("no child of another test holds the pipe open", || (&pipe).write(b".").is_err());
        let output = folder.command(arguments).stdout(pipe).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(141), Vec::new()));
    }
}

#[test]
fn completions_know_the_options_and_leave_a_file_of_their_name_alone() {
    let folder = Folder::new();
    folder.run(&["completions"]).assert_error(2, "SHELL");
    assert_eq!(folder.write("completions", "1").run(&["completions"]).success(), "it : int = 1\n");
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = folder.run(&["completions", shell]).success();
        assert!(script.contains("keep-going") && script.contains("bless"), "{shell}");
    }
}

#[test]
fn a_command_without_its_colon_points_to_the_command_in_every_family() {
    for language in ["auto", "lf", "while", "lambda"] {
        for (word, command) in [("help", "`:help`"), ("exit", "`:quit`"), ("quit", "`:quit`")] {
            let run = Folder::new().run(&["--lang", language, "-e", word]);
            assert!(run.stderr.contains(command), "{word} in {language}: {}", run.stderr);
        }
    }
}
