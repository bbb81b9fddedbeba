//! A solver that misbehaves never gives a proof.

use crate::support::{Folder, Run, wait_until};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use std::process::{Command, Stdio};

const TRUE_TRIPLE: &str = ":verify {x > 0} y := x + 1 {y > 1}";

/// oolam, with a shell script for a solver.
fn with_solver(folder: &Folder, script: &str, phrase: &str) -> Command {
    // A shell writes it, since a program that this process has open for writing may fail to start.
    let mut install = Command::new("sh");
    install.args(["-c", "cat > solver; chmod +x solver"]).current_dir(folder.path(""));
    Run::of(install, format!("#!/bin/sh\n{script}\n").as_bytes()).success();
    let mut command = folder.command(&["--json", "--lang", "while", "-e", phrase]);
    command.env("OOLAM_SMT", folder.path("solver"));
    command
}

fn answer(command: Command) -> Value {
    Run::of(command, b"").answers().remove(0)
}

#[test]
fn its_failure_is_unknown_with_the_reason() {
    let failures = [
        ("echo banana", "banana"),
        ("echo unknown", "could not decide"),
        ("true", "no answer"),
        ("echo '(error \"line 1\")'; echo unsat", "(error"),
        ("echo unsat; kill -9 $$", "signal"),
        ("echo sat; if grep -q get-value; then echo '((v0 5) (v1 0))'; fi", "no counterexample"),
        ("echo sat", "no counterexample"),
        ("yes unsat", "does not stop writing"),
        ("sleep 100", "time limit"),
    ];
    for (script, reason) in failures {
        let answer = answer(with_solver(&Folder::new(), script, TRUE_TRIPLE));
        let is_explained = answer["message"].as_str().is_some_and(|message| message.contains(reason));
        assert!(
            answer["value"] == "unknown" && answer["error"] == "unproved" && is_explained,
            "{script}: {answer}"
        );
    }
}

#[test]
fn without_one_small_states_can_still_refute() {
    let folder = Folder::new();
    let run = |phrase| {
        let mut command = folder.command(&["--lang", "while", "-e", phrase]);
        command.env("OOLAM_SMT", folder.path("missing"));
        Run::of(command, b"")
    };
    let undecided = run(TRUE_TRIPLE);
    assert!(
        undecided.stdout == "unknown\n" && undecided.stderr.contains("install Z3"),
        "{}",
        undecided.stderr
    );
    assert_eq!(run(":verify {true} y := x + 1 {y > 1}").stdout, "refuted\n");
    assert!(run(":equiv x := x + x, x := 2 * x").success().starts_with("unknown"));
}

#[test]
fn a_missing_temporary_folder_is_named_as_the_cause() {
    let folder = Folder::new();
    let mut command = with_solver(&folder, "echo unsat", TRUE_TRIPLE);
    command.env("TMPDIR", folder.path("nowhere"));
    let message = answer(command)["message"].to_string();
    assert!(message.contains("temporary file") && message.contains("nowhere"), "{message}");
}

fn has_ended(pid: &str) -> bool {
    match std::fs::read_to_string(format!("/proc/{pid}/stat")) {
        // An orphan that has ended stays listed, as a zombie, until the system collects it.
        Ok(status) => status.contains(") Z "),
        Err(_) => true,
    }
}

#[test]
fn no_signal_leaves_a_child_behind() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::KILL] {
        let folder = Folder::new();
        let mut command =
            with_solver(&folder, "sleep 100 & echo $$ $! > draft; mv draft pids; wait", TRUE_TRIPLE);
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        wait_until("the solver runs", || folder.path("pids").exists());
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert!(!child.wait().unwrap().success());
        for pid in folder.read("pids").split_whitespace() {
            wait_until("the solver has ended", || has_ended(pid));
        }
    }
}
