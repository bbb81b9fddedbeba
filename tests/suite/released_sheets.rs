//! The sheets and submissions of the release e84cc91 still open, and get the scores that it gave them.

use crate::outside::is_installed;
use crate::support::{Folder, Run, project_path};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// The folders of the sheets that can be marked on this machine.
fn stored_sheets() -> Vec<PathBuf> {
    let entries = project_path("tests/released/e84cc91/sheets").read_dir().unwrap();
    let mut folders: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    folders.retain(|path| path.is_dir());
    assert_eq!(folders.len(), 11);
    if !is_installed("z3") {
        folders.retain(|folder| !folder.ends_with("hoare") && !folder.ends_with("sample"));
    }
    folders
}

fn run_in(folder: &Path, arguments: &[&str]) -> Run {
    let home = Folder::new();
    let mut command = home.command(arguments);
    command.current_dir(folder);
    Run::of(command, b"")
}

/// Asserts that `current` holds all that `released` does. It may have more fields, and a `message` may have any
/// wording. `place` is the path to these values, for the report of a failure.
fn assert_kept(released: &Value, current: &Value, place: &str) {
    match released {
        Value::Object(fields) => {
            for (name, value) in fields {
                if name == "message" {
                    assert!(current[name].is_string(), "{place} has lost its message");
                } else {
                    assert_kept(value, &current[name], &format!("{place}.{name}"));
                }
            }
        }
        Value::Array(items) => {
            assert_eq!(current.as_array().map(Vec::len), Some(items.len()), "{place}: {current}");
            for (index, item) in items.iter().enumerate() {
                assert_kept(item, &current[index], &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(current, released, "{place}"),
    }
}

#[test]
fn stored_submissions_keep_their_scores_and_fields_and_get_no_flag() {
    for folder in stored_sheets() {
        let grades = std::fs::read_to_string(folder.join("grades.jsonl")).unwrap();
        let released: Value = grades.lines().map(|line| line.parse::<Value>().unwrap()).collect();
        let run = run_in(&folder, &["grade", "sheet.md", "right.md", "partly.md", "empty.md", "--json"]);
        assert_kept(&released, &Value::from(run.answers()), &folder.display().to_string());
        assert!(!run.stdout.contains("\"flag\"") && run.stderr.is_empty(), "{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn stored_sheets_give_the_same_handout_and_check_finds_no_fault_with_it() {
    for folder in stored_sheets() {
        let handout = std::fs::read_to_string(folder.join("empty.md")).unwrap();
        assert_eq!(run_in(&folder, &["handout", "sheet.md"]).success(), handout);
        let run = run_in(&folder, &["check", "--json", "empty.md"]);
        assert_eq!((run.status, run.stderr.as_str()), (Some(1), ""), "{}", folder.display());
        assert!(!run.stdout.contains("\"flag\""), "{}", run.stdout);
        run_in(&folder, &["check", "right.md"]).success();
    }
}
