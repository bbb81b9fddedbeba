//! The project's transcripts and the examples in its docs, and `oolam test` itself.

use crate::outside::is_installed;
use crate::support::{Folder, files_below, project_path};
use serde_json::json;

/// Replays those of the files below `places` that ask a solver, or those that do not.
fn replay(places: &[&str], with_solver: bool) {
    let mut files: Vec<_> = places.iter().flat_map(|place| files_below(&project_path(place))).collect();
    files.retain(|file| {
        let text = std::fs::read_to_string(file).unwrap_or_default();
        let asks_solver = text.contains("> :lang while")
            && ["> :verify", "> :equiv", "> fun ", "\nproved ("].iter().any(|sign| text.contains(sign));
        text.contains("\n> ") && asks_solver == with_solver
    });
    let mut arguments = vec!["test"];
    arguments.extend(files.iter().map(|file| file.to_str().unwrap()));
    let report = Folder::new().run(&arguments).success();
    assert!(report.ends_with(&format!("\n{} passed, 0 failed\n", files.len())), "{report}");
}

#[test]
fn transcripts() {
    replay(&["transcripts"], false);
}

#[test]
fn examples_in_the_docs() {
    replay(&["README.md", "docs"], false);
}

#[test]
fn transcripts_and_examples_that_ask_the_solver() {
    if is_installed("z3") {
        replay(&["transcripts", "README.md", "docs"], true);
    }
}

#[test]
fn a_mismatch_is_a_diff_with_its_file_and_line() {
    let folder = Folder::new();
    let run = folder.write("a/b.transcript", "# sums\n> 1 + 1\nit : int = 3\n").run(&["test", "a"]);
    assert_eq!(run.status, Some(1));
    assert!(run.stdout.contains("b.transcript:2:"), "{}", run.stdout);
    assert!(run.stdout.contains("-it : int = 3\n+it : int = 2\n"), "{}", run.stdout);
}

#[test]
fn blessing_rewrites_only_the_outputs_that_differ() {
    let before = "# kept\r\n> :help\r\n...\r\n\r\n> 1 +\r\n.   1\r\nwrong\r\nwrong\r\n# kept too\r\n> it";
    let after = "# kept\r\n> :help\r\n...\r\n\r\n> 1 +\r\n.   1\r\nit : int = 2\r\n# kept too\r\n> it\r\nit : int = 2\r\n";
    let folder = Folder::new();
    folder.write("t.transcript", before).run(&["test", "--bless", "t.transcript"]).success();
    assert_eq!(folder.read("t.transcript"), after);
    folder.run(&["test", "t.transcript"]).success();
}

#[test]
fn blessing_refuses_to_delete_what_was_no_output() {
    for lost in [">1 + 1", " > 5", "\t> 5", ".+ 2", "#note", "  # note", "$ 5", "\nThe next one is harder."] {
        let folder = Folder::new();
        let text = format!("> 1\nit : int = 1\n{lost}\n> 2\n");
        let run = folder.write("t.transcript", &text).run(&["test", "--bless", "t.transcript"]);
        run.assert_error(1, &format!("t.transcript:{}:", 2 + lost.lines().count()));
        assert_eq!(folder.read("t.transcript"), text);
    }
}

#[test]
fn json_has_one_line_for_each_file() {
    let folder = Folder::new();
    folder
        .write("a.transcript", "> 1\nit : int = 1\n")
        .write("b.transcript", "\n> 1\n2\n")
        .write("c.transcript", "1");
    let run = folder.run(&["test", "--json", "a.transcript", "b.transcript", "c.transcript"]);
    let [a, b, c] = &run.answers()[..] else { panic!("{}", run.stdout) };
    assert_eq!(*a, json!({"ok": true, "file": "a.transcript", "inputs": 1, "mismatches": []}));
    assert_eq!(
        b["mismatches"],
        json!([{"line": 2, "input": "1", "expected": "2", "actual": "it : int = 1"}])
    );
    assert_eq!(json!([run.status, b["ok"], c["error"], c["line"]]), json!([1, false, "syntax", 1]));
}

#[test]
fn a_path_without_a_transcript_is_no_pass() {
    let folder = Folder::new();
    folder.write("folder/notes.md", "no examples").write("empty.transcript", "# nothing\n");
    for path in ["folder", "empty.transcript", "missing"] {
        let run = folder.run(&["test", path]);
        assert!(run.status == Some(2) && run.stderr.contains(path), "{path}: {}", run.stderr);
    }
}

#[test]
fn a_transcript_loads_the_files_beside_it() {
    let transcript = "> :load mine\nloaded mine.ool: x\n> x\nit : int = 1\n";
    let folder = Folder::new();
    folder.write("mine.ool", "let x = 2").write("sheet/mine.ool", "let x = 1");
    folder.write("sheet/t.transcript", transcript).run(&["test", "sheet"]).success();
}
