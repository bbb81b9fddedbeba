//! The project's transcripts and the examples in its docs, and `oolam test` itself.

use crate::outside::is_installed;
use crate::support::{Sandbox, files_below, project_path};

/// Replays those of the files below `places` that ask a solver, or those that do not.
fn replay(places: &[&str], with_solver: bool) {
    let mut files: Vec<_> = places.iter().flat_map(|place| files_below(&project_path(place))).collect();
    files.retain(|file| {
        let text = std::fs::read_to_string(file).unwrap_or_default();
        let asks_solver =
            text.contains("> :verify") || text.contains("> :lang while") && text.contains("> :equiv");
        text.contains("\n> ") && asks_solver == with_solver
    });
    let names = files.iter().map(|file| file.to_str().unwrap());
    let report = Sandbox::new().run(&Vec::from_iter(["test"].into_iter().chain(names))).success();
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
    let sandbox = Sandbox::new();
    let run = sandbox.write("a/b.transcript", "# sums\n> 1 + 1\nit : int = 3\n").run(&["test", "a"]);
    assert_eq!(run.status, Some(1));
    assert!(run.stdout.contains("b.transcript:2:"), "{}", run.stdout);
    assert!(run.stdout.contains("-it : int = 3\n+it : int = 2\n"), "{}", run.stdout);
}

#[test]
fn blessing_rewrites_only_the_outputs_that_differ() {
    let before = "# kept\r\n> :help\r\n...\r\n\r\n> 1 +\r\n.   1\r\nwrong\r\nwrong\r\n# kept too\r\n> it";
    let after = "# kept\r\n> :help\r\n...\r\n\r\n> 1 +\r\n.   1\r\nit : int = 2\r\n# kept too\r\n> it\r\nit : int = 2\r\n";
    let sandbox = Sandbox::new();
    sandbox.write("t.transcript", before).run(&["test", "--bless", "t.transcript"]).success();
    assert_eq!(sandbox.read("t.transcript"), after);
    sandbox.run(&["test", "t.transcript"]).success();
}

#[test]
fn the_marked_blocks_of_a_markdown_file_are_one_transcript() {
    let page = "```oolam\n> let x = 2\nx : int = 2\n```\n> a quotation\n```sh\n> ls\n```\n```oolam\n> x\nit : int = 2\n```\n";
    assert!(Sandbox::new().write("page.md", page).run(&["test", "."]).success().contains("(2 inputs)"));
}

#[test]
fn a_path_without_a_transcript_is_no_pass() {
    let sandbox = Sandbox::new();
    sandbox.write("folder/notes.md", "no examples").write("empty.transcript", "# nothing\n");
    for path in ["folder", "empty.transcript", "missing"] {
        let run = sandbox.run(&["test", path]);
        assert!(run.status == Some(2) && run.stderr.contains(path), "{path}: {}", run.stderr);
    }
}

#[test]
fn a_transcript_loads_the_files_beside_it() {
    let transcript = "> :load mine\nloaded mine.ool: x\n> x\nit : int = 1\n";
    let sandbox = Sandbox::new();
    sandbox.write("mine.ool", "let x = 2").write("sheet/mine.ool", "let x = 1");
    sandbox.write("sheet/t.transcript", transcript).run(&["test", "sheet"]).success();
}
