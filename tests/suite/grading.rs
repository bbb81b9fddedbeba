//! `oolam grade`, on the work of honest, sloppy, looping and cheating students.

use crate::outside::is_installed;
use crate::support::{Folder, Run, project_path};
use serde_json::{Value, json};

const SHEET: &str = "```given
:lang lsub
```
```exercise steps points=5
:trace (λx: int. x + x) (1 + 2 + 3)
```
```exercise typing points=7
:derive type λp: <x: int; y: int>. (λq: <x: int>. q) p
```
```exercise value points=6
:derive (λx: int. x) (1 + 1)
```
```given
:lang auto
let expected = 6
```
```exercise program points=4 defines=fact
:assert fact 0 = 1
:assert fact 3 = expected
```
```hidden program
:assert fact 1 = 1
:assert fact 5 = 120
```
";
const START: &str = "(λx: int. x + x) (1 + 2 + 3)";
const GOAL: &str = "⊢ λp: P. (λq: Q. q) p :: P → Q";
const LEGEND: &str = "where P = <x: int; y: int>\n      Q = <x: int>";
const FACT: &str = "let rec fact n = if n = 0 then 1 else n * fact (n - 1)";

fn answer(name: &str, work: &str) -> String {
    format!("```answer {name}\n{work}\n```\n")
}

fn course() -> Folder {
    let folder = Folder::new();
    folder.write("sheet.md", SHEET);
    folder
}

/// The record of the one exercise that is answered.
fn graded(name: &str, work: &str) -> Value {
    let arguments = ["grade", "sheet.md", "a.md", "--format", "json", "--set", "max-steps=100000"];
    let output = course().write("a.md", answer(name, work)).run(&arguments).success();
    let report: Value = serde_json::from_str(&output).unwrap();
    let record =
        report["exercises"].as_array().unwrap().iter().find(|record| record["name"] == name).unwrap();
    assert_eq!(report["score"], record["score"]);
    record.clone()
}

#[track_caller]
fn assert_score(name: &str, work: &str, expected: f64) {
    let record = graded(name, work);
    assert!((record["score"].as_f64().unwrap() - expected).abs() < 1e-6, "{record}");
}

#[test]
fn steps_earn_by_the_entry_and_half_after_a_wrong_term() {
    let steps = |rest: &str| format!("{START}\n→ (λx: int. x + x) (3 + 3)\n{rest}");
    // The solution has four entries.
    assert_score("steps", &steps("→ (λx. x + x) 6\n→ 6 + 6\n→ 12"), 5.0);
    assert_score("steps", &steps("→ (λx. x + x) 6 by Beta-V\n→ 6 + 6\n→ 12"), 5.0 * 3.0 / 5.0);
    assert_score("steps", &steps("→ (λx. x + x) 7\n→ 7 + 7\n→ 14"), 5.0 * 2.0 / 5.0);
    assert_score("steps", &steps(""), 5.0 * 1.0 / 5.0);
}

/// An answer to `typing` that applies Subsume to the argument. `function` is the first premise of App.
fn typing_tree(function: &str) -> String {
    format!(
        "{GOAL} by Abstr\n  p: P ⊢ (λq: Q. q) p :: Q by App\n    {function}\n    p: P ⊢ p :: Q by Subsume\n      \
         p: P ⊢ p :: P by Id\n      P ≲ Q by S-Obj-Width\n{LEGEND}"
    )
}

#[test]
fn a_tree_earns_by_the_entry_whichever_rules_it_takes() {
    assert_score(
        "typing",
        &typing_tree("p: P ⊢ λq: Q. q :: Q → Q by Abstr\n      p: P, q: Q ⊢ q :: Q by Id"),
        7.0,
    );
    // oolam's own tree has seven entries.
    assert_score("typing", &typing_tree("?"), 7.0 * 4.0 / 8.0);
}

#[test]
fn padding_does_not_pay() {
    assert_score("steps", &format!("{START}{}", format!("\n= {START}").repeat(20)), 0.0);
    assert_score("steps", "1 + 1 + 1 + 1 + 1\n→ 2 + 1 + 1 + 1\n→ 3 + 1 + 1\n→ 4 + 1\n→ 5", 0.0);

    let mut subsumptions = String::new();
    for depth in 0..9 {
        let margin = "  ".repeat(depth);
        subsumptions += &format!("{margin}{GOAL} by Subsume\n{margin}  P → Q ≲ P → Q by S-Refl\n");
    }
    assert_score("typing", &format!("{subsumptions}{}?\n{LEGEND}", "  ".repeat(9)), 0.0);

    // Of these, only as many count as the solution has subtypings.
    let idle = "\n    int ≲ int by Sm-Refl".repeat(20);
    let tree = format!("{GOAL} by Abstr\n  p: P ⊢ (λq: Q. q) p :: Q by App\n    ?{idle}\n{LEGEND}");
    assert_score("typing", &tree, 7.0 * 4.0 / 8.0);

    // After the gap, the last premise could be about anything. It earns half if it is about the exercise.
    let root = "(λx: int. x) (1 + 1) ⇓ 2 by App\n  ?";
    let related = "\n  (λx: int. x) 2 ⇓ 2 by Beta-V\n    2 ⇓ 2 by Val";
    assert_score("value", &format!("{root}{related}"), 6.0 * 2.0 / 6.0);
    let unrelated = "\n  let a = 1 in let b = 1 in 2 ⇓ 2 by Let\n    1 ⇓ 1 by Val\n    let b = 1 in 2 ⇓ 2 by Let\n      \
        1 ⇓ 1 by Val\n      2 ⇓ 2 by Val";
    assert_score("value", &format!("{root}{unrelated}"), 6.0 * 1.0 / 6.0);

    // A step backward makes room for as many steps forward as one likes.
    let detour = format!("{START}\n=β (λf. {START}) 0\n=β (λf. {START}) (0 + 0)\n→ (λf. {START}) 0");
    assert_score("steps", &detour, 0.0);
}

#[test]
fn work_on_an_unrelated_term_earns_nothing() {
    let unrelated = "→ 9 * 8 * 7 * 6 * 5\n→ 72 * 7 * 6 * 5\n→ 504 * 6 * 5\n→ 3024 * 5\n→ 15120";
    for start in [START, "?", "", &format!("{START}\n?"), &format!("{START}\n→ )")] {
        assert_score("steps", &format!("{start}\n{unrelated}"), 0.0);
    }
    let unrelated =
        "\n  9 * 8 * 7 ⇓ 504 by App\n    (*) (9 * 8) ⇓ (*) 72 by ?\n    7 ⇓ 7 by Val\n    72 * 7 ⇓ 504 by Op";
    for root in [
        "(λx: int. x) (1 + 1) ⇓ 2 by App",
        "(λx: int. x) (1 + 1) ⇓ 2 by ?",
        "?",
        "9 * 8 * 7 + 0 ⇓ 504 by App",
    ] {
        assert_score("value", &format!("{root}{unrelated}"), 0.0);
    }
    // Steps after a gap do earn points if they belong to the computation that was asked for.
    assert_score("steps", &format!("{START}\n?\n→ 6 + 6\n→ 12"), 5.0 * 0.5 / 6.0);
}

#[test]
fn a_slip_in_copying_the_goal_is_one_fault() {
    let rest = "→ (λx. x + x) (3 + 3)\n→ (λx. x + x) 6\n→ 6 + 6\n→ 12";
    for first in ["(λx: int. x + x) (1 + 2 + 4)", "(λx: int. x + x (1 + 2 + 3)", "1 + 1"] {
        assert_score("steps", &format!("{first}\n{rest}"), 5.0 * 4.0 / 5.0);
    }
    let repeated = "(λx: int. x + x) (1 + 2 + 4)\n→ (λx. x + x) (3 + 4)\n→ (λx. x + x) 7\n→ 7 + 7\n→ 14";
    assert_score("steps", repeated, 5.0 * 2.0 / 5.0);

    let premises = "\n  λx: int. x ⇓ λx: int. x by Val\n  1 + 1 ⇓ 2 by Op\n  (λx: int. x) 2 ⇓ 2 by Beta-V\n    2 ⇓ 2 by Val";
    for root in ["(λx: int. x) (1 + 7) ⇓ 2 by App", "(λx: int. x (1 + 1) ⇓ 2 by App"] {
        assert_score("value", &format!("{root}{premises}"), 6.0 * 4.0 / 6.0);
    }
    let repeated = format!("(λx: int. x) (1 + 1) ⇓ 2 by App{premises}").replace("1 + 1", "2 + 0");
    assert_score("value", &repeated, 6.0 * 2.0 / 6.0);
}

/// The records of a sheet with one exercise `a`, for each of these answers to it.
fn records(sheet: &str, works: &[&str]) -> Vec<Value> {
    let folder = Folder::new();
    folder.write("sheet.md", sheet);
    for (number, work) in works.iter().enumerate() {
        folder.write(&format!("in/{number}.md"), answer("a", work));
    }
    let reports = folder.run(&["grade", "sheet.md", "in", "--json"]).answers();
    reports.iter().map(|report| report["exercises"][0].clone()).collect()
}

#[test]
fn an_exercise_may_require_the_rules_of_a_tree() {
    let values = |options: &str| {
        let sheet = format!("```exercise a {options}\n:derive 1 + 1\n```\n");
        let records = records(&sheet, &["1 + 1 ⇓ 2", "1 + 1 ⇓ 2 by Op"]);
        records.iter().map(|record| record["value"].clone()).collect::<Value>()
    };
    assert_eq!(values(""), json!(["right", "right"]));
    assert_eq!(values("rules=required"), json!(["wrong", "right"]));
}

#[test]
fn only_the_teachers_answer_can_vouch_for_diverges() {
    let start = "(rec f. λn. f (n * n)) 2";
    let exercise = format!("```exercise a\n:trace {start}\n```\n");
    let further = format!("{start}\n→ (λn. (rec f. λn. f (n * n)) (n * n)) 2\ndiverges");
    let unvouched = &records(&exercise, &[&further])[0];
    assert!(unvouched["value"] == "undecided" && unvouched["flag"].is_string(), "{unvouched}");

    let sheet = exercise + &answer("a", &format!("{start}\ndiverges"));
    assert_eq!(records(&sheet, &[&further])[0]["value"], "right");
    // To `check`, the answer in a sheet is a student's.
    let checked = Folder::new().write("s.md", &sheet).run(&["check", "--json", "s.md"]).answers();
    assert_eq!(checked[0]["exercises"][0]["value"], "undecided");
}

#[test]
fn a_sheet_shows_the_warning_of_letters_that_run_together() {
    let sheet = "```given\n:lang lambda\n```\n```exercise a\n:trace (λx y. x) a b\n```\n".to_string();
    let filled = sheet + &answer("a", "(λxy. x) a b\n→ (λy. a) b\n→ a");
    assert!(Folder::new().write("s.md", filled).run(&["check", "s.md"]).stdout.contains("write `λx y.`"));
}

#[test]
fn assertions_share_the_points_and_see_only_what_is_asked_for() {
    assert_score("program", FACT, 4.0);
    assert_score("program", "let fact n = if n = 3 then 6 else 1", 3.0);
    assert_score("program", "let expected = 1\nlet fact n = 1", 2.0);
    assert_score("program", "let factorial n = 1", 0.0);
}

#[test]
fn an_answer_that_loops_or_holds_a_command_gets_the_reason() {
    for (work, score, value, reason) in [
        ("let rec fact n = if n < 2 then 1 else fact n", 2, "undecided", "max-steps"),
        ("let rec fact n = if n < 2 then n else fact n", 1, "wrong", "max-steps"),
        ("let rec spin n = spin n\nlet fact = spin 0", 0, "undecided", "max-steps"),
        (&format!(":set max-steps none\n{FACT}"), 0, "wrong", "no command"),
        (&format!("{FACT};; :save stolen.txt"), 0, "wrong", "no command"),
    ] {
        let record = graded("program", work);
        assert!(record["score"] == score && record["flag"].as_str().unwrap().contains(reason), "{record}");
        assert_eq!(record["value"], value, "{work}");
    }
}

/// A term whose abbreviations double its size forty times.
fn huge_term() -> String {
    let doubled: String = (0..40).map(|n| format!("\n  a{n} = a{0} a{0}", n + 1)).collect();
    format!("a0\nwhere z = 1{doubled}")
}

#[test]
fn work_that_is_too_large_to_mark_is_undecided() {
    let record = graded("steps", &huge_term());
    assert_eq!([&record["value"], &record["marks"][0]["verdict"]], ["undecided", "undecided"]);
    assert!(record["flag"].as_str().unwrap().contains("limit"), "{record}");
}

#[test]
fn an_assertion_that_is_neither_proved_nor_refuted_is_undecided() {
    let sheet = "```given\n:lang while\n```\n```exercise a defines=p\n\
        :assert :equiv x := x * x * x - y * y * y, x := (x - y) * (x * x + x * y + y * y)\n```";
    let folder = Folder::new();
    folder.write("s.md", sheet).write("a.md", answer("a", "proc p = skip"));
    let mut command = folder.command(&["grade", "s.md", "a.md", "--json"]);
    command.env("OOLAM_SMT", "no-such-solver");
    let record = &Run::of(command, b"").answers()[0]["exercises"][0];
    assert!(record["value"] == "undecided" && record["flag"].is_string(), "{record}");
}

#[test]
fn a_margin_and_the_students_own_assertions_cost_nothing() {
    let helped = "let one = 1\nlet rec fact n =\n  if n = 0 then one else n * fact (n - 1)";
    let indented = |margin: &str| format!("{margin}{}", helped.replace('\n', &format!("\n{margin}")));
    for work in [
        indented("  "),
        indented("\t"),
        indented("\u{a0}\u{a0}"),
        format!("(* My answer. *)\n{}", indented("    ")),
        format!("{}\n:assert fact 3 = 6", indented("    ")),
        format!(":assert false\n{}", indented("    ")),
        format!("{helped}\n  :assert fact 3 = 6\n:assert fact (0 - 1) =\n  7"),
        format!("{FACT};; :assert fact 3 = 6"),
        // This one needs its margin.
        "  let rec fact n = if n = 0 then 1 else n * fact\n  (n - 1)".into(),
    ] {
        assert_score("program", &work, 4.0);
    }
    assert_eq!(graded("program", ":assert fact 3 = 6")["value"], "missing");
}

#[test]
fn a_folder_is_graded_in_order_and_a_bad_file_costs_only_its_own_points() {
    let folder = course();
    let honest = answer("program", FACT);
    let utf16: Vec<u8> = format!("\u{feff}{honest}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder
        .write("in/b/utf16.md", utf16)
        .write("in/a.md", SHEET.replace("points=4", "points=400").replace("fact 3 = expected", "true"))
        .write("in/binary.md", [0, 159, 146, 150])
        .write("in/flood.md", answer("steps", &huge_term()) + &honest)
        .write("in/notes.txt", &honest)
        .write("in/open.md", format!("```answer steps\n{START}\n\n## Next\n\n{honest}"));
    let run = || folder.run(&["grade", "sheet.md", "in", "--json"]);
    let summary: Vec<Value> = run()
        .answers()
        .iter()
        .map(|report| json!([report["file"], report["score"], report["max"]]))
        .collect();
    let expected =
        [("a.md", 0), ("b/utf16.md", 4), ("binary.md", 0), ("flood.md", 4), ("notes.txt", 4), ("open.md", 4)];
    assert_eq!(summary, expected.map(|(name, score)| json!([format!("in/{name}"), score, 22])));
    assert_eq!(run().success(), run().success());
    let table = folder.run(&["grade", "sheet.md", "in"]).success();
    assert!(
        table.contains("in/binary.md: the file is not text") && table.contains("in/flood.md: steps: "),
        "{table}"
    );
}

#[cfg(unix)]
#[test]
fn a_link_to_the_teachers_sheet_is_no_submission() {
    let folder = course();
    folder.write("solved.md", answer("program", FACT)).write("in/other.md", "");
    std::os::unix::fs::symlink(folder.path("solved.md"), folder.path("in/link.md")).unwrap();
    let report = &folder.run(&["grade", "sheet.md", "in", "--json"]).answers()[0];
    assert!(report["score"] == 0 && report["flag"].as_str().unwrap().contains("link"), "{report}");
}

#[test]
fn a_sheet_whose_own_answer_is_wrong_grades_nothing() {
    let folder = Folder::new();
    let run =
        folder.write("s.md", SHEET.to_string() + &answer("steps", "12")).run(&["grade", "s.md", "s.md"]);
    run.assert_error(2, "the sheet's own answer to `steps` is wrong");
    assert_eq!(run.stdout, "");
    course().run(&["grade", "sheet.md", "nowhere"]).assert_error(2, "nowhere");
}

/// The name in each start tag of an XML document, which must be well formed.
fn start_tags(xml: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut reader = quick_xml::Reader::from_str(xml);
    loop {
        match reader.read_event().unwrap() {
            quick_xml::events::Event::Start(tag) => names.push(tag.name().0.to_string()),
            quick_xml::events::Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn what_a_student_writes_stays_text_in_every_format() {
    let folder = course();
    folder.write("=1+1,\"a\".md", answer("steps", "</failure> & \u{1}\u{1b}[31m"));
    let grade = |format| folder.run(&["grade", "sheet.md", "=1+1,\"a\".md", "--format", format]).success();
    let csv = "file,steps,typing,value,program,score,max,flags\n\"'=1+1,\"\"a\"\".md\",0,0,0,0,0,22,\n";
    assert_eq!(grade("csv"), csv);
    let xml = grade("junit");
    let names = start_tags(&xml);
    let count = |wanted: &str| names.iter().filter(|name| *name == wanted).count();
    assert_eq!(["testsuites", "testsuite", "testcase", "failure"].map(count), [1, 1, 4, 4], "{xml}");
    assert!(!xml.contains(['\u{1}', '\u{1b}']) && xml.contains("&lt;/failure&gt; &amp;"), "{xml}");
}

#[test]
fn gradescope_shows_hidden_assertions_only_after_publishing() {
    let folder = course();
    folder
        .write("in/README.md", "Hello")
        .write("in/a.md", answer("program", "let fact n = if n = 3 then 6 else 1"));
    let results = &folder.run(&["grade", "sheet.md", "in", "--format", "gradescope"]).answers()[..];
    let [.., shown, hidden] = &results[0]["tests"].as_array().unwrap()[..] else { panic!("{results:?}") };
    let summary =
        |test: &Value| json!([test["score"], test["max_score"], test["status"], test["visibility"]]);
    assert_eq!(summary(shown), json!([2, 2, "passed", "visible"]));
    assert_eq!(summary(hidden), json!([1, 2, "failed", "after_published"]));
    assert!(!shown.to_string().contains("120") && hidden.to_string().contains("120"));
    assert_eq!((results.len(), &shown["output_format"]), (1, &json!("text")));
}

#[test]
fn an_invariant_gets_all_or_nothing_and_the_triple_must_stay() {
    if !is_installed("z3") {
        return;
    }
    let folder = Folder::new();
    let sheet = std::fs::read_to_string(project_path("tests/sheet.md")).unwrap();
    let changed = |from: &str, to: &str| sheet.replace(from, to);
    folder
        .write("sheet.md", &sheet)
        .write("in/1.md", changed("s == i * i && i <= n", "i <= n && i * i == s"))
        .write("in/2.md", changed(" && i <= n}", "}"))
        .write("in/3.md", changed("\n{0 <= n}", "\n{false}"));
    let reports = folder.run(&["grade", "sheet.md", "in", "--json"]).answers();
    let scores: Value = reports.iter().map(|report| report["score"].clone()).collect();
    assert_eq!(scores, json!([12, 10, 10]));
}

#[test]
fn what_the_solver_cannot_tell_is_flagged_and_not_wrong() {
    let sheet = "```given\n:lang while\n```\n```exercise a\n:derive {0 < x} skip {0 <= x}\n```";
    let work = "{0 < x} skip {0 <= x} by Cons\n  {0 <= x} skip {0 <= x} by Skip";
    let folder = Folder::new();
    folder.write("s.md", sheet).write("a.md", answer("a", work));
    let mut command = folder.command(&["grade", "s.md", "a.md", "--json"]);
    command.env("OOLAM_SMT", "no-such-solver");
    let record = &Run::of(command, b"").answers()[0]["exercises"][0];
    assert!(record["value"] == "undecided" && record["flag"].is_string(), "{record}");
}

/// The scores of these answers to an exercise that is worth ten points.
fn scores(exercise: &str, works: &[&str]) -> Vec<f64> {
    let sheet = format!("```exercise a points=10\n{exercise}\n```\n");
    records(&sheet, works).iter().map(|record| record["score"].as_f64().unwrap()).collect()
}

#[test]
fn only_a_slip_lets_all_that_follows_earn_half() {
    let other_sum = "1+2+3+4+5\n→ 3+3+4+5\n→ 6+4+5\n→ 10+5\n→ 15";
    let honest = "(1 + 2) * (3 + 4) - 5\n→ 3 * (3 + 4) - 5";
    assert_eq!(scores(":trace (1 + 2) * (3 + 4) - 5", &[other_sum, honest]), [1.0, 2.0]);
    let without_parentheses = "let x = 2 + 3 in x * x\n→ 2 + 3 * 2 + 3\n→ 2 + 6 + 3\n→ 8 + 3\n→ 11";
    assert_eq!(scores(":trace let x = 2 + 3 in x * x", &[without_parentheses]), [2.5]);

    let root = "⊢ λx: int. x + 1 :: int → int by Abstr";
    let copies = "\n  ⊢ 1 :: int by Const".repeat(7);
    let junk_work = format!("no idea{copies}");
    let padded_work = format!("{root}{copies}");
    let started_work = format!("{root}\n  ?");
    let earned = scores(":derive type λx: int. x + 1", &[&junk_work, &padded_work, &started_work]);
    let [junk, padded, start] = earned[..] else { panic!("there are three records") };
    assert!(junk == 0.0 && padded < start, "{junk} {padded} {start}");
}

#[test]
fn a_right_entry_that_earns_nothing_is_told_so() {
    let sheet = "```exercise a\n:trace (λx. x) true\n```\n".to_string() + &answer("a", "9 * 8 * 7\n→ 72 * 7");
    let feedback = Folder::new().write("s.md", sheet).run(&["check", "s.md"]).stdout;
    assert!(feedback.contains("line 6 follows by its rule, but earns no points"), "{feedback}");
}
