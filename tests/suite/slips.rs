//! A teacher's slip neither gives a secret away nor costs students their points unnoticed.

use crate::support::{Folder, Run};

const EXERCISE: &str = "```exercise fact defines=fact\n:assert fact 0 = 1\n```\n\n";
const SECRET: &str = ":assert fact 10 = 3628800\n";

fn run(command: &str, sheet: &str) -> Run {
    let folder = Folder::new();
    folder.write("s.md", sheet).write("a.md", "");
    if command == "grade" { folder.run(&["grade", "s.md", "a.md"]) } else { folder.run(&[command, "s.md"]) }
}

#[test]
fn a_handout_keeps_no_secret_however_it_was_hidden() {
    let expected = format!("{EXERCISE}```answer fact\n```\n\nThe end.\n");
    for secret in [
        format!("```Hidden FACT\n{SECRET}```"),
        format!("´´´hidden fact\n{SECRET}´´´"),
        format!("    ```hidden fact\n    {SECRET}    ```"),
        "    ```answer fact\n    let fact n = 1\n    ```".into(),
        "<!-- It is 3628800. -->".into(),
        format!("<!--\n\n```hidden fact\n{SECRET}```\n\n-->"),
        "<!--\nfact 10\n--> 10 * fact 9\n--> 3628800\n-->".into(),
        "[//]: # (It is 3628800.)".into(),
    ] {
        assert_eq!(
            run("handout", &format!("{EXERCISE}{secret}\n\nThe end.\n")).success(),
            expected,
            "{secret}"
        );
    }
    for ending in
        ["The <!-- 3628800 -->end.", "The end. <!-- It is\n\n3628800. -->", "The end.\n\n<!-- 3628800"]
    {
        assert_eq!(run("handout", &format!("{EXERCISE}{ending}\n")).success(), expected, "{ending}");
    }
}

#[test]
fn a_hidden_block_in_capitals_is_graded() {
    let sheet = format!("{EXERCISE}```HIDDEN fact\n{SECRET}```\n```answer fact\nlet fact n = 1\n```\n");
    assert!(run("check", &sheet).stdout.contains("0.5 of 1"));
}

#[test]
fn a_near_miss_of_a_kind_is_refused_with_its_line() {
    for (info, kind) in [
        ("hiden fact", "hidden"),
        ("hiden", "hidden"),
        ("hide fact", "hidden"),
        ("Hiddn fact", "hidden"),
        ("hidden-fact", "hidden"),
        ("{hidden} fact", "hidden"),
        ("hidden: fact", "hidden"),
        ("anwser fact", "answer"),
        ("answers fact", "answer"),
        ("excercise two", "exercise"),
        ("gvien", "given"),
    ] {
        for command in ["handout", "check", "grade"] {
            let run = run(command, &format!("{EXERCISE}```{info}\n{SECRET}```\n"));
            run.assert_error(2, "s.md:5:");
            run.assert_error(2, &format!("did you mean `{kind}`"));
            assert_eq!(run.stdout, "");
        }
    }
}

#[test]
fn other_blocks_and_examples_of_blocks_are_handed_out_as_they_are() {
    for prose in [
        "```ocaml\nlet x = 1\n```",
        "```ocaml fact\nlet x = 1\n```",
        "```given-like\n1\n```",
        "```driven\n1\n```",
        "```hint fact\n1\n```",
        "```html\n<!-- shown -->\n```",
        "Write `<!-- this -->` for a comment.",
        "````markdown\n```hiden fact\n1\n```\n````",
        "````markdown\n```answer fact\nlet fact = …\n```\n````",
        "Like this:\n\n    ```answer fact\n    let fact = …\n    ```",
        "``Answer the question'' is all that we ask.",
    ] {
        let sheet = format!("{prose}\n\n{EXERCISE}```answer fact\n```\n");
        assert_eq!(run("handout", &sheet).success(), sheet);
        let graded = Folder::new().write("s.md", &sheet).run(&["grade", "s.md", "s.md", "--json"]).success();
        assert!(graded.contains("missing") && !graded.contains("flag"), "{prose}{graded}");
    }
}

#[track_caller]
fn assert_warns(sheet: &str, line: usize, text: &str) {
    for command in ["handout", "check", "grade"] {
        let run = run(command, sheet);
        let is_warned =
            run.stderr.starts_with(&format!("warning: s.md:{line}:")) && run.stderr.contains(text);
        assert!(is_warned && run.stderr.lines().count() == 1, "{command}: {sheet}{}", run.stderr);
        assert_eq!(run.status, Some(i32::from(command == "check")));
    }
}

fn program(language: &str, name: &str, hidden: &str) -> String {
    format!(
        "```given\n:lang {language}\n```\n```exercise a defines={name}\n```\n```hidden a\n{hidden}\n```\n"
    )
}

#[test]
fn an_assertion_that_no_answer_can_pass_gets_a_warning() {
    assert_warns(&program("auto", "fact", ":assert fact 1 = 1\n:assert fact 3 = six"), 8, "`six`");
    assert_warns(&program("lf", "fact", ":assert fcat 3 = 6"), 7, "`fcat`");
    assert_warns(&program("lsub", "f", "let x = f one\n:assert x = 6"), 7, "`one`");
    assert_warns(&program("auto", "loud", ":assert (new lout)#get = 6"), 7, "`lout`");
    assert_warns(&program("auto", "fact", ":assert fact 3) = 6"), 7, "`)`");
    assert_warns(&program("lambda", "half", ":assert :equiv half 4, two"), 7, "`two`");
    assert_warns(&program("while", "p", "call q\n:assert x = 0"), 7, "`q`");
    let folder = Folder::new();
    let run = folder.write("s.md", program("lf", "f", ":assert g")).run(&["check", "--json", "s.md"]);
    assert!(run.answers()[0]["warnings"][0].as_str().unwrap().starts_with("s.md:7:"));
}

#[test]
fn assertions_that_only_lack_the_answer_get_no_warning() {
    for sheet in [
        program("auto", "f,g", "let x = f 1\n:assert x = g 2\n:assert x > 0"),
        program("auto", "c", ":assert (new class inherit c; method m = n end)#m = 1"),
        program("lambda", "k", ":assert :equiv k a (λother. a), a\n:assert :equiv k foo 1, foo"),
        program("auto", "f", ":assert let (a, b) = f (fun (o : <size: int>) -> o#size) in hd a = b mod 2"),
        program("auto", "f", ":assert f object (me) val k = 1 method get d = k + d + me#get 0 end"),
        program("while", "p", "proc q = call p\ncall q\n:assert x = 1"),
    ] {
        assert_eq!(run("check", &sheet).stderr, "", "{sheet}");
    }
    for file in crate::support::files_below(&crate::support::project_path("sheets")) {
        let mut sheet = std::fs::read_to_string(&file).unwrap();
        while let Some(start) = sheet.find("```answer") {
            let end = start + sheet[start..].find("\n```\n").unwrap() + "\n```\n".len();
            sheet.replace_range(start..end, "");
        }
        assert_eq!(run("handout", &sheet).stderr, "", "{}", file.display());
    }
}

#[test]
fn a_triple_that_needs_nothing_added_gets_a_warning() {
    if !crate::outside::is_installed("z3") {
        return;
    }
    for triple in ["{x = 1} x := x + 1 {x = 2}", "{x >= 0} while (x > 0) {x >= 0} do x := x - 1 {x = 0}"] {
        assert_warns(
            &format!("```given\n:lang while\n```\n```exercise a\n:verify {triple}\n```\n"),
            5,
            "as it stands",
        );
    }
}

#[test]
fn a_block_that_only_sounds_secret_gets_a_warning() {
    assert_warns(&format!("{EXERCISE}```solution fact\nlet fact n = 1\n```\n"), 5, "is handed out");
}

#[test]
fn a_short_comment_does_not_swallow_the_arrows_below_it() {
    let sheet = "Write <!-- shorter? --> steps.\n\n```text\na -->\nb\n```\n\n```exercise a\n:type 1\n```\n";
    let handout = Folder::new().write("s.md", sheet).run(&["handout", "s.md"]).success();
    assert!(handout.starts_with("Write  steps.\n\n```text\na -->\nb\n"), "{handout}");
}

#[test]
fn the_handout_warns_of_any_block_that_sounds_secret_and_of_an_exercise_that_does_not_run() {
    let exercise = "```exercise f\n:type 1\n```\n";
    for fence in ["hidden-tests f", "ocaml hidden f", "f hidden", "key f", "Solution"] {
        let run = Folder::new()
            .write("s.md", format!("{exercise}```{fence}\n777\n```\n"))
            .run(&["handout", "s.md"]);
        assert!(run.stderr.contains("s.md:4:"), "{fence}: {}", run.stderr);
    }
    let run = Folder::new().write("s.md", exercise.replace('1', "1 + true")).run(&["handout", "s.md"]);
    assert!(run.status == Some(0) && run.stderr.contains("warning: s.md:2:"), "{}", run.stderr);
}
