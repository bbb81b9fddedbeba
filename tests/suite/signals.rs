//! Ctrl-C away from the prompt.

use crate::support::Folder;
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

/// Sends SIGINT once the program has answered something.
fn interrupted(mut command: Command, input: &str) -> Child {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    child
}

#[test]
fn the_program_ends_by_the_signal() {
    let folder = Folder::new();
    folder.write("p.ool", "1\nrec x. x\nrec x. x");
    folder.write("a.transcript", "> 1\n...\n").write("b.transcript", "> rec x. x\n");
    let runs: [(&[&str], &str); 5] = [
        (&["--keep-going", "p.ool"], ""),
        (&["--json", "-i", "p.ool"], ""),
        (&["test", "--bless", "."], ""),
        (&[], "1\nrec x. x\nrec x. x\n"),
        (&[], "1\n"),
    ];
    for (arguments, input) in runs {
        let mut child = interrupted(folder.command(arguments), input);
        // `wait` would close the input, and the program could then end without the signal.
        let _still_open = child.stdin.take();
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::INT.as_raw()), "{arguments:?} {input}");
    }
    assert_eq!(folder.read("b.transcript"), "> rec x. x\n");
}

#[test]
fn a_signal_that_was_ignored_stays_so() {
    let folder = Folder::new();
    let mut child = interrupted(folder.shell("trap '' INT; exec \"$0\""), "1\n");
    child.stdin.take().unwrap().write_all(b"it + 1\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(0), &b"it : int = 2\n"[..]));
}
