//! `:equiv` on While programs whose paths are too many to be written out.

use crate::outside::is_installed;
use crate::support::Folder;
use serde_json::Value;

/// The limit on memory is one on the whole process, so the comparison gets a process of its own.
fn verdict(first: &str, second: &str) -> Value {
    let flags = ["--json", "--lang", "while", "--set", "max-memory=200"];
    let answers = Folder::new().pipe(&flags, format!(":equiv {first}, {second}")).answers();
    answers[0]["value"].clone()
}

fn repeated(times: usize, command: impl Fn(usize) -> String) -> String {
    let commands: Vec<String> = (0..times).map(command).collect();
    commands.join("; ")
}

#[test]
fn many_conditionals_are_compared_in_little_memory() {
    if !is_installed("z3") {
        return;
    }
    let first = repeated(40, |n| format!("(if (x <= {n}) then x := x + y else y := y - 1)"));
    let second = repeated(40, |n| format!("(if ({n} < x) then y := y - 1 else x := y + x)"));
    assert_eq!(verdict(&first, &second), "true");
    assert_eq!(verdict(&first, &second.replace("(39 < x)", "(3 < x)")), "false");
}

#[test]
fn many_choices_and_exceptions_are_compared_too() {
    if !is_installed("z3") {
        return;
    }
    let choices =
        |times, left: &str, right: &str| repeated(times, |_| format!("(x := {left} or x := {right})"));
    assert_eq!(verdict(&choices(30, "x + 1", "x + y"), &choices(30, "1 + x", "y + x")), "true");
    assert_eq!(verdict(&choices(4, "x + 1", "x + y"), &choices(4, "x + y", "x + 1")), "true");
    assert_eq!(verdict(&choices(4, "x + 1", "x + y"), &choices(4, "x + y", "x + 2")), "false");

    let caught = repeated(20, |n| {
        format!("(try ((if (x <= {n}) then raise E else skip); x := x - 3) catch E y := y + 1)")
    });
    let tested = repeated(20, |n| format!("(if (x <= {n}) then y := y + 1 else x := x - 3)"));
    assert_eq!(verdict(&caught, &tested), "true");
}

#[test]
fn a_state_that_tells_long_programs_apart_is_found() {
    let doubling = repeated(60, |_| "if (x < 1) then x := x + x else x := x * x".into());
    assert_eq!(verdict(&doubling, "skip"), "false");
}
