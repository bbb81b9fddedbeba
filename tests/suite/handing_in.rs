//! However students hand in their work, each gets a row with the right points or a flag.

use crate::support::Folder;
use serde_json::Value;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

pub const SHEET: &str = "# Sheet 1

Evaluate the term, one step to a line.

```exercise steps points=2
:trace (1 + 2) * 3
```

## A program

Define a function that doubles a number.

```exercise program defines=double
:assert double 2 = 4
```

```hidden program
:assert double 5 = 10
```

That is all for this week.
";
pub const STEPS: &str = "(1 + 2) * 3\n→ 3 * 3\n→ 9\n";
pub const PROGRAM: &str = "let double x = 2 * x\n";
const EMPTY_STEPS: &str = "```answer steps\n```\n";

pub fn course() -> Folder {
    let folder = Folder::new();
    folder.write("sheet.md", SHEET);
    folder
}

/// The handout with a right program, and `block` in place of the empty answer to `steps`.
pub fn filled(block: &str) -> String {
    let handout = course().run(&["handout", "sheet.md"]).success();
    handout
        .replace(EMPTY_STEPS, block)
        .replace("```answer program\n", &format!("```answer program\n{PROGRAM}"))
}

pub fn right() -> String {
    filled(&format!("```answer steps\n{STEPS}```\n"))
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        if name.ends_with('/') {
            zip.add_directory(*name, SimpleFileOptions::default()).unwrap();
        } else {
            zip.start_file(*name, SimpleFileOptions::default()).unwrap();
            zip.write_all(content).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

/// The flags of the exercises and of the file as a whole, one on each line.
fn flags(report: &Value) -> String {
    let records = report["exercises"].as_array().unwrap().iter().chain([report]);
    let flags: Vec<&str> = records.filter_map(|record| record["flag"].as_str()).collect();
    flags.join("\n")
}

/// An empty `flag` means that there is none.
#[track_caller]
fn assert_row(report: &Value, score: u32, flag: &str) {
    let found = flags(report);
    assert!(
        report["score"] == score && found.contains(flag) && found.is_empty() == flag.is_empty(),
        "{report}"
    );
}

fn graded(submission: &str) -> Value {
    course().write("a.md", submission).run(&["grade", "sheet.md", "a.md", "--json"]).answers().remove(0)
}

#[cfg(unix)]
#[test]
fn every_student_of_a_messy_folder_has_a_row_with_the_points_or_a_flag() {
    let right = right().into_bytes();
    let huge = vec![b' '; (16 << 20) + 1];
    let own_zip = zipped(&[
        ("work/", b""),
        ("work/lösung.md", &right),
        ("__MACOSX/work/._lösung.md", b"\0\x05"),
        ("work/.DS_Store", b"\0"),
    ]);
    let folder = course();
    folder
        .write("class/.DS_Store", "\0")
        .write("class/__MACOSX/._a.md", "\0")
        .write("class/a.md", &right)
        .write("class/b.md.txt", &right)
        .write("class/c.MARKDOWN", &right)
        .write("class/d/sheet", &right)
        .write("class/d/.git/HEAD", "ref")
        .write("class/d/.gitignore", "*~")
        .write("class/e.zip", &own_zip)
        .write("class/f.pdf", "%PDF-1.5\n")
        .write("class/g.docx", zipped(&[("[Content_Types].xml", b""), ("word/document.xml", b"")]))
        .write("class/h.md", b"\x89PNG\r\n")
        .write("class/i/.DS_Store", "\0")
        .write("class/l.zip", &own_zip[..60])
        .write("class/m.md", &huge)
        .write("class/n.zip", zipped(&[("big.md", &huge), ("inner.zip", &own_zip), ("nothing/", b"")]))
        .write("class/o.zip", zipped(&[]))
        .write("class/p/.sheet.md", &right)
        .write("class/q.txt", "I was ill.")
        .write("class/r.tar.gz", b"\x1f\x8b\x08");
    std::os::unix::fs::symlink("nowhere", folder.path("class/j.md")).unwrap();
    assert!(folder.shell("mkfifo class/k").status().unwrap().success());
    let expected = [
        ("a.md", 3, ""),
        ("b.md.txt", 3, ""),
        ("c.MARKDOWN", 3, ""),
        ("d/sheet", 3, ""),
        ("e.zip/work/lösung.md", 3, ""),
        ("f.pdf", 0, "a PDF"),
        ("g.docx", 0, "Word"),
        ("h.md", 0, "an image"),
        ("i", 0, "empty"),
        ("j.md", 0, "link"),
        ("k", 0, "device"),
        ("l.zip", 0, "zip file cannot be read"),
        ("m.md", 0, "16 MiB"),
        ("n.zip/big.md", 0, "16 MiB"),
        ("n.zip/inner.zip/work/lösung.md", 3, ""),
        ("n.zip/nothing", 0, "empty"),
        ("o.zip", 0, "empty"),
        ("p/.sheet.md", 3, ""),
        ("q.txt", 0, "no `answer` block"),
        ("r.tar.gz", 0, "archive"),
    ];
    for paths in ["class", "class/*"] {
        let run = crate::support::Run::of(folder.shell(&format!("$0 grade sheet.md {paths} --json")), b"");
        let reports = run.answers();
        assert_eq!((run.status, reports.len()), (Some(0), expected.len()), "{}{}", run.stdout, run.stderr);
        for (name, score, flag) in expected {
            let report = reports.iter().find(|report| report["file"] == format!("class/{name}"));
            assert_row(report.unwrap_or_else(|| panic!("{name} has no row: {}", run.stdout)), score, flag);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_among_the_paths_is_flagged_and_never_leads_to_the_sheet() {
    let folder = course();
    folder.write("sheet.md", right()).write("a.md", right());
    std::os::unix::fs::symlink("sheet.md", folder.path("b.md")).unwrap();
    std::os::unix::fs::symlink("a.md", folder.path("c.md")).unwrap();
    let reports = folder.run(&["grade", "sheet.md", "b.md", "c.md", "--json"]).answers();
    assert_row(&reports[0], 0, "a link to the sheet");
    assert_row(&reports[1], 3, "is a link to");
    assert_row(&folder.run(&["grade", "sheet.md", "c.md", "--json"]).answers()[0], 3, "is a link to");
}

#[test]
fn a_zip_file_that_lies_or_nests_too_deep_costs_only_its_own_points() {
    let mut lying = zipped(&[("a.md", &vec![b' '; 17 << 20])]);
    // The entry in the zip file's directory is made to claim that the member unpacks to 10 bytes.
    let directory = lying.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    lying[directory + 24..directory + 28].copy_from_slice(&10_u32.to_le_bytes());
    let mut nested = right().into_bytes();
    for _ in 0..4 {
        nested = zipped(&[("inner", &nested)]);
    }
    let folder = course();
    folder.write("in/1.zip", lying).write("in/2.zip", nested).write("in/3.md", right());
    let reports = folder.run(&["grade", "sheet.md", "in", "--json"]).answers();
    assert_row(&reports[0], 0, "the file");
    assert_row(&reports[1], 0, "inside 3 others");
    assert_row(&reports[2], 3, "");
}

fn with_margin(margin: &str, text: &str) -> String {
    text.lines().map(|line| format!("{margin}{line}\n")).collect()
}

#[test]
fn an_answer_is_read_whatever_its_fence_looks_like_by_grade_and_by_check() {
    let plain = format!("```answer steps\n{STEPS}```\n");
    for block in [
        format!("```Answer Steps\n{STEPS}```\n"),
        format!("``` ANSWER steps:\n{STEPS}```\n"),
        format!("~~~answer steps\n{STEPS}~~~\n"),
        format!("´´´answer steps\n{STEPS}´´´\n"),
        format!("“‘answer steps\n{STEPS}“‘\n"),
        format!("```answer steps\n{STEPS}‘‘‘\n"),
        format!("\u{200b}```answer\u{a0}steps\u{200b}\n{STEPS}```\u{a0}\n"),
        with_margin("  ", &plain),
        with_margin("    ", &plain),
        with_margin("\t", &plain),
        with_margin("> ", &plain),
        format!("- My answer:\n\n{}", with_margin("  ", &plain)),
        format!("```answer steps\n```\n{STEPS}```\n```\n"),
        format!("```answer steps\n```ocaml\n{STEPS}```\n```\n"),
        format!("```answer steps\n```text\n{STEPS}```\n"),
        format!("```answer steps\n~~~\n{STEPS}~~~\n```\n"),
        format!("````answer steps\n```\n{STEPS}```\n````\n"),
        format!("```answer steps\n{plain}```\n"),
        format!("{plain}\n{EMPTY_STEPS}"),
        format!("{}\n{EMPTY_STEPS}", with_margin("    ", &plain)),
        format!("{plain}\n<!--\n```answer steps\n9\n```\n-->\n"),
    ] {
        let submission = filled(&block);
        let report = graded(&submission);
        assert!(report["score"] == 3 && flags(&report).is_empty(), "{block}{report}");
        let checked = course().write("a.md", &submission).run(&["check", "a.md"]);
        assert_eq!(checked.status, Some(0), "{block}{}{}", checked.stdout, checked.stderr);
    }
}

#[test]
fn grade_reads_an_answer_even_where_the_fences_do_not_pair_up() {
    let plain = format!("```answer steps\n{STEPS}```\n");
    for submission in [
        filled(&format!("```answer steps\n{STEPS}")),
        filled(&format!("```answer steps\n{}```\n", STEPS.trim_end())),
        filled(&format!("```answer steps\n{STEPS}~~~\n")),
        filled(&format!("{plain}```\n")),
        filled(&format!("```\n{plain}```\n")),
        filled(&format!("````markdown\n{plain}````\n")),
        filled(&format!("My answer:\n{}", with_margin("    ", &plain))),
        right().replace(&format!("{PROGRAM}```\n"), PROGRAM),
        format!("````markdown\n{}````\n", right()),
        with_margin("    ", &right()),
    ] {
        let report = graded(&submission);
        assert!(report["score"] == 3 && flags(&report).is_empty(), "{submission}{report}");
    }
}

#[test]
fn an_indented_fence_does_not_flatten_a_tree() {
    let tree = "let x = 1 in x ⇓ 1 by Let\n  1 ⇓ 1 by Val\n  1 ⇓ 1 by Val";
    let sheet = format!("```exercise a\n:derive let x = 1 in x\n```\n  ```answer a\n{tree}\n  ```\n");
    let folder = Folder::new();
    assert_row(&folder.write("s.md", sheet).run(&["grade", "s.md", "s.md", "--json"]).answers()[0], 1, "");
}

#[test]
fn what_cannot_be_read_as_an_answer_is_flagged() {
    let in_exercise = filled(EMPTY_STEPS).replace("* 3\n", &format!("* 3\n{STEPS}"));
    for (submission, flag) in [
        (
            filled(&format!("```answer setps\n{STEPS}```\n")),
            "line 9 names no exercise of the sheet; did you mean `steps`",
        ),
        (filled(&format!("```answer\n{STEPS}```\n")), "line 9 names no exercise"),
        (filled(&format!("```anwser steps\n{STEPS}```\n")), "`anwser steps`"),
        (filled(&format!("{EMPTY_STEPS}{STEPS}")), "line 11 is not from the handout"),
        (filled(&format!("{EMPTY_STEPS}\n```\n{STEPS}```\n")), "line 13 is not from the handout"),
        (filled(&format!("{STEPS}\n{EMPTY_STEPS}")), "line 9 is not from the handout"),
        (filled(&format!("<!--\n```answer steps\n{STEPS}```\n-->\n")), "in a comment"),
        (filled("```answer steps (1 + 2) * 3 → 9\n```\n"), "what follows the name on line 9"),
        (filled(&format!("```answer steps\n{STEPS}```\n```answer steps\n9\n```\n")), "another on line 9"),
        (right().replace('→', "?"), "encoding"),
        (filled(EMPTY_STEPS) + "\n" + STEPS, "is not from the handout"),
        (in_exercise, "line 7 is not from the handout, and is not marked: it stands in the `exercise` block"),
    ] {
        assert_row(&graded(&submission), 1, flag);
    }
}

#[test]
fn a_name_a_remark_or_prose_that_is_broken_anew_brings_no_flag() {
    let skipped = filled(EMPTY_STEPS).replace("# Sheet 1\n", "# Sheet 1\n\nName: A. Student, 12345\n");
    assert_row(&graded(&skipped.replace("the term, one", "the term,\none")), 1, "");
    assert_row(&graded(&skipped.replace("## A program", "##\u{a0}A program")), 1, "");
    assert_row(&graded(&skipped.replace("## A program", "**A program**")), 1, "");
    assert_row(&graded(&right().replace("## A program", "That was easy.\n\n## A program")), 3, "");
}

#[test]
fn check_tells_a_student_of_an_answer_in_the_wrong_place() {
    let unanswered = filled(EMPTY_STEPS).replace(PROGRAM, "");
    for (submission, status, place) in [
        (filled(&format!("{EMPTY_STEPS}{STEPS}")), 1, "line 11"),
        (filled(&format!("{EMPTY_STEPS}\nMy answer:\n\n```\n{STEPS}```\n")), 1, "line 15"),
        (unanswered.replace("That is all", &format!("{PROGRAM}\nThat is all")), 1, "line 23"),
        (unanswered.replace(":assert", &format!("{PROGRAM}:assert")), 1, "line 17"),
        (unanswered.replace("* 3\n", &format!("* 3\n{STEPS}")), 1, "line 7"),
        (unanswered.replace(":trace (1 + 2) * 3\n", ":type 1\nint\n"), 2, "a.md:7:"),
    ] {
        let run = course().write("a.md", &submission).run(&["check", "a.md"]);
        let output = run.stdout + &run.stderr;
        // A message may be wrapped between any two words.
        let said = output.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            said.contains(place) && said.contains("move it into the block `answer "),
            "{submission}{said}"
        );
        assert_eq!(run.status, Some(status));
    }
    assert!(!course().write("a.md", unanswered).run(&["check", "a.md"]).stdout.contains("note"));
}

#[cfg(unix)]
#[test]
fn a_link_to_the_sheet_earns_nothing_even_as_the_only_path() {
    let folder = Folder::new();
    folder.write("s.md", "```exercise a\n:type 1\n```\n```answer a\nint\n```\n");
    std::os::unix::fs::symlink(folder.path("s.md"), folder.path("only.md")).unwrap();
    let report = &folder.run(&["grade", "s.md", "only.md", "--json"]).answers()[0];
    assert!(report["score"] == 0 && report["flag"].as_str().unwrap().contains("link"), "{report}");
}

#[test]
fn an_answer_elsewhere_is_flagged_even_if_the_block_holds_something() {
    let sheet = "```exercise a\n:trace 1 + 1\n```\n```exercise b\n:type 1\n```\n";
    let filled = |a: &str, between: &str, after: &str| {
        format!("```answer a\n{a}\n```\n{between}\n```answer b\nint\n```\n\n{after}\n")
    };
    let folder = Folder::new();
    folder
        .write("s.md", sheet)
        .write("in/1.md", filled("see below", "", "1 + 1\n→ 2"))
        .write("in/2.md", filled("", "<!-- 1 + 1\n→ 2 -->", ""))
        .write("in/3.md", filled("1 + 1\u{b}→ 2", "", ""));
    let reports = folder.run(&["grade", "s.md", "in", "--json"]).answers();
    for report in &reports[..2] {
        assert!(report.to_string().contains("is not from the handout"), "{report}");
    }
    assert_eq!(reports[2]["score"], 2);
}
