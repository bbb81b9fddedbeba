//! `oolam check` and `oolam handout`, and the built-in sheets.

use crate::outside::is_installed;
use crate::support::{Folder, files_below, project_path};
use serde_json::{Value, json};

const SHEET: &str = "# Sheet

```given
:lang lf
let double x = x + x
```

- In a list:

  ```exercise steps points=2
  :trace double 2
  ```

```exercise program defines=triple
:assert triple 1 = 3
```

```answer program
let triple x = 3 * x
```

```hidden program
:assert triple 5 = 15
```

The end.
";

/// The field `name` of each exercise in a report.
fn field(report: &Value, name: &str) -> Value {
    report["exercises"].as_array().unwrap().iter().map(|exercise| exercise[name].clone()).collect()
}

#[test]
fn every_built_in_sheet_has_full_marks_and_its_handout_none() {
    let folder = Folder::new();
    let files = files_below(&project_path("sheets"));
    assert!(files.len() >= 8);
    for name in files.iter().map(|file| file.file_stem().unwrap().to_str().unwrap()) {
        if name == "hoare" && !is_installed("z3") {
            continue;
        }
        folder.run(&["check", name]).success();
        let handout = folder.run(&["handout", name]).success();
        assert!(!handout.contains("```hidden"), "{name}");
        let run = folder.write("handout.md", handout).run(&["check", "--json", "handout.md"]);
        let values = field(&run.answers()[0], "value");
        assert!(values.as_array().unwrap().iter().all(|value| value == "missing"), "{name}: {values}");
        assert_eq!(run.status, Some(1));
    }
}

#[test]
fn the_sheet_in_the_manual_has_full_marks() {
    let page = std::fs::read_to_string(project_path("docs/teaching.md")).unwrap();
    let sheet = page.split("````").nth(1).unwrap().trim_start_matches("markdown");
    assert!(Folder::new().write("s.md", sheet).run(&["check", "s.md"]).success().ends_with("5 of 5\n"));
}

#[test]
fn a_handout_has_an_empty_answer_for_each_exercise_and_keeps_the_rest() {
    let expected = SHEET
        .replace("let triple x = 3 * x\n", "")
        .replace("```hidden program\n:assert triple 5 = 15\n```\n\n", "")
        .replace("double 2\n  ```\n", "double 2\n  ```\n\n  ```answer steps\n  ```\n");
    assert_eq!(Folder::new().write("s.md", SHEET).run(&["handout", "s.md"]).success(), expected);
}

#[test]
fn check_marks_the_last_answer_at_its_lines_in_the_file() {
    let answers = "```answer steps\n4\n```\n```answer steps\ndouble 2\n→ 2 + 2\n→ 5\n```\n";
    let folder = Folder::new();
    let run = folder.write("s.md", SHEET.to_string() + answers).run(&["check", "--json", "s.md"]);
    let report = &run.answers()[0];
    let line_of_wrong_step = SHEET.lines().count() + 7;
    assert_eq!(json!([run.status, report["max"], field(report, "value")]), json!([1, 3, ["wrong", "right"]]));
    assert_eq!(report["exercises"][0]["marks"][1]["line"], line_of_wrong_step);
    assert!(folder.run(&["check", "s.md"]).stdout.contains("✗ → 5\n"));
}

#[test]
fn a_longer_fence_keeps_a_shorter_one_inside_the_answer() {
    let sheet = format!("{SHEET}````answer steps\n```\n````\n");
    let run = Folder::new().write("s.md", sheet).run(&["check", "--json", "s.md"]);
    assert_eq!(field(&run.answers()[0], "value"), json!(["wrong", "right"]));
}

#[test]
fn a_flaw_of_a_sheet_is_an_error_with_its_line() {
    let exercise = "```exercise a\n:trace 1 + 1\n```\n";
    for (text, line, cause) in [
        ("\n```exercise a pionts=2\n:trace 1\n```\n", 2, "did you mean `points`"),
        (&format!("{exercise}{exercise}"), 4, "two exercises `a`"),
        (&format!("{exercise}```answer a\n2\n"), 4, "fence"),
        (&format!("{exercise}```answer b\n2\n```\n"), 4, "no exercise `b`"),
        (&format!("```given\n1\nlet x = y\n```\n{exercise}"), 3, "`y`"),
        ("```exercise a\n1 + 1\n```\n", 2, "an exercise holds"),
        ("```exercise a\n:assert true\n```\n", 1, "defines="),
        ("```exercise a\n:type 1 + true\n```\n", 2, "`int`"),
        ("no blocks", 1, "no exercise"),
    ] {
        let run = Folder::new().write("s.md", text).run(&["check", "s.md"]);
        run.assert_error(2, &format!("s.md:{line}:"));
        run.assert_error(2, cause);
    }
}

#[test]
fn the_options_of_an_exercise_decide_what_is_right() {
    let term = "(λx. x) ((λy. y) z)";
    for (options, work, reason) in [
        ("", "→ (λx. x) z\n→ z", None),
        ("strategy=normal", "→ (λy. y) z\n→ z", None),
        ("rules=required", "→ (λy. y) z by Beta\n→ z", Some("rule")),
        ("", "→* z", Some("skipped")),
        ("shortcuts=allowed", "→* z", None),
    ] {
        let sheet = format!(
            "```given\n:lang lambda\n```\n```exercise a {options}\n:trace {term}\n```\n```answer a\n{term}\n{work}\n```"
        );
        let run = Folder::new().write("s.md", sheet).run(&["check", "--json", "s.md"]);
        let marks = run.answers()[0]["exercises"][0]["marks"].as_array().unwrap().clone();
        assert_eq!(marks.iter().find_map(|mark| mark["reason"].as_str()), reason, "{options}");
        let status = if reason.is_some() { 1 } else { 0 };
        assert_eq!(run.status, Some(status), "{options}");
    }
}

#[test]
fn a_strategy_takes_the_choice_of_the_redex_away() {
    let sheet = "```given\n:lang lambda\n```\n```exercise a strategy=normal\n:trace (λx. w) ((λy. y) z)\n```\n\
        ```answer a\n(λx. w) ((λy. y) z)\n→ (λx. w) z\n→ w\n```";
    let run = Folder::new().write("s.md", sheet).run(&["check", "--json", "s.md"]);
    assert_eq!(run.answers()[0]["exercises"][0]["marks"][0]["reason"], "redex");
}

#[test]
fn a_given_block_loads_the_files_beside_its_sheet() {
    let sheet = "```given\n:load mine\n```\n```exercise a\n:type x\n```\n```answer a\nbool\n```";
    let folder = Folder::new();
    folder.write("course/mine.ool", "let x = true").write("course/s.md", sheet);
    folder.run(&["check", "course/s.md"]).success();
}

#[test]
fn a_file_that_is_called_like_a_subcommand_still_runs() {
    for name in ["check", "grade", "handout"] {
        assert_eq!(Folder::new().write(name, "1 + 1").run(&[name]).success(), "it : int = 2\n");
    }
}

#[test]
fn the_built_in_sheets_test_what_their_prose_asks() {
    let loud = |members: &str| format!("let loud = class (self : Self) {members} end");
    let up_method = "method up = {< n = n + self#step >}";
    let bounded = "let bounded k = class (self : Self) inherit counter; method full = n > 0 || k = 0; \
        method up = {< n = if n + self#step > k then k else n + self#step >} end";
    let rounding_up = "let averager () = let sum = ref 0 in let count = ref 0 in \
        λx. (sum := !sum + x; incr count; (!sum + !count - 1) / !count)";
    let shared = "let values = ref [0]\nlet register (v : int) = values := [v]; object method get = hd !values; \
        method set x = values := x :: !values; \
        method undo = if not (is_empty (tl !values)) then values := tl !values end";
    for (sheet, name, program, failures) in [
        ("classes", "loud", loud("inherit counter; method step = 10"), 0),
        ("classes", "loud", loud(&format!("val n = 0; method get = n; method step = 10; {up_method}")), 1),
        ("classes", "loud", loud(&format!("inherit counter; method step = 10; {up_method}")), 1),
        ("classes", "bounded", bounded.into(), 1),
        ("state", "averager", rounding_up.into(), 1),
        ("state", "register", shared.into(), 1),
    ] {
        let folder = Folder::new();
        folder.write("a.md", format!("```answer {name}\n{program}\n```\n"));
        let report = folder.run(&["grade", sheet, "a.md", "--json"]).answers().remove(0);
        let record =
            report["exercises"].as_array().unwrap().iter().find(|record| record["name"] == name).unwrap();
        let wrong = record["marks"].as_array().unwrap().iter().filter(|mark| mark["verdict"] != "right");
        assert_eq!(wrong.count(), failures, "{program}: {record}");
    }
}
