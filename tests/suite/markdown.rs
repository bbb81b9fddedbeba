//! The blocks of a Markdown file that `oolam test` replays, and what `--bless` does to them.

use crate::support::{Folder, Run};

const GOOD: &str = "```oolam\n> let x = 2\nx : int = 2\n```\n\n";

fn test(page: &str) -> Run {
    Folder::new().write("page.md", page).run(&["test", "page.md"])
}

/// A block whose first line starts with `lead`, and the others with `margin`.
fn block(lead: &str, margin: &str, output: &str) -> String {
    format!("{lead}```oolam\n{margin}> x +\n{margin}. 1\n{margin}{output}\n{margin}```\n")
}

/// Where a block stands on its page: after the text `before`, and with the `lead` and `margin` that `block` takes.
struct Place {
    before: &'static str,
    lead: &'static str,
    margin: &'static str,
}

#[test]
fn a_block_is_replayed_and_blessed_wherever_it_stands() {
    let places = [
        Place { before: "", lead: "", margin: "" },
        Place { before: "", lead: "1. ", margin: "   " },
        Place { before: "", lead: "- - ", margin: "    " },
        Place { before: "", lead: "> ", margin: "> " },
        Place { before: "", lead: "> 1. ", margin: ">    " },
        Place { before: "- item\n\n", lead: "\t", margin: "\t" },
        Place { before: "1. ```sh\n   > ls\n   ```\n", lead: "", margin: "" },
        Place { before: "<details>\n<summary>Solution</summary>\n", lead: "", margin: "" },
    ];
    for Place { before, lead, margin } in places {
        for line_end in ["\n", "\r\n", "\r"] {
            let page = |output| {
                format!("{GOOD}{before}{}\nProse.\n", block(lead, margin, output)).replace('\n', line_end)
            };
            let folder = Folder::new();
            let wrong_page = page("wrong");
            folder.write("page.md", &wrong_page);
            assert_eq!(folder.run(&["test", "."]).status, Some(1), "{wrong_page}");
            folder.run(&["test", "--bless", "."]).success();
            assert_eq!(folder.read("page.md"), page("it : int = 3"));
            assert!(folder.run(&["test", "."]).success().contains("(2 inputs)"));
        }
    }
}

#[test]
fn what_only_shows_a_block_is_none() {
    let wrong = block("", "", "wrong");
    let shown = [
        block("    ", "    ", "wrong"),
        block("\t", "\t", "wrong"),
        format!("<!--\n\n{wrong}\n-->\n"),
        format!("<pre>\n{wrong}</pre>\n"),
        format!("````markdown\n{wrong}````\n"),
        format!("~~~\n{wrong}~~~\n"),
        "> a quotation\n```sh\n> ls\n```\n".into(),
    ];
    for text in shown {
        assert!(test(&format!("{GOOD}{text}")).success().contains("(1 input)"), "{text}");
    }
}

#[test]
fn a_slip_that_hides_a_block_is_an_error() {
    let wrong = block("", "", "wrong");
    let slips = [
        (format!("```sh\nls\n\n{wrong}"), 6),
        (format!("<!-- to do\n\n{wrong}"), 6),
        (block("1. ", "", "wrong"), 6),
        (format!("Prose.\n{}", block("    ", "    ", "wrong")), 7),
    ];
    for (text, line) in slips {
        test(&format!("{GOOD}{text}")).assert_error(1, &format!("page.md:{line}:"));
    }
}

#[test]
fn blessing_refuses_a_fence_that_was_left_open() {
    for rest in ["", GOOD, "```sh\nls\n```\n", "```\nls\n```\n", "~~~\nls\n~~~\n"] {
        let folder = Folder::new();
        let page = format!("# Title\n```oolam\n> 1\nwrong\n\nA chapter.\n\n{rest}");
        let run = folder.write("page.md", &page).run(&["test", "--bless", "page.md"]);
        run.assert_error(1, if rest.starts_with("```\n") { "on line 2 was left open" } else { "page.md:2:" });
        assert_eq!(folder.read("page.md"), page);
    }
}
