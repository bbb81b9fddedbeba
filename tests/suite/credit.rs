//! The points that `docs/credit.md` works out, and the credit for the rule Cons of lists.

use crate::support::Folder;
use serde_json::Value;

struct Exercise {
    language: &'static str,
    question: &'static str,
    points: u32,
}

const STEPS: Exercise = Exercise { language: "lf", question: ":trace (λx. x * x + 1) (2 + 3)", points: 10 };
const TYPING: Exercise =
    Exercise { language: "lto", question: ":derive type λx: int. if true then x else 0", points: 6 };

impl Exercise {
    #[track_caller]
    fn assert_score(&self, answer: &str, expected: f64) {
        let Exercise { language, question, points } = self;
        let folder = Folder::new();
        folder.write(
            "sheet.md",
            format!("```given\n:lang {language}\n```\n```exercise e points={points}\n{question}\n```\n"),
        );
        folder.write("a.md", format!("```answer e\n{answer}\n```\n"));
        let report = folder.run(&["grade", "sheet.md", "a.md", "--format", "json"]).success();
        let report: Value = serde_json::from_str(&report).unwrap();
        assert!((report["score"].as_f64().unwrap() - expected).abs() < 1e-6, "{report}");
    }
}

/// The terms, each on a line of its own after an arrow.
fn steps(terms: &[&str]) -> String {
    terms.join("\n→ ")
}

const START: &str = "(λx. x * x + 1) (2 + 3)";
const SECOND: &str = "(λx. x * x + 1) 5";

#[test]
fn wrong_steps_get_the_points_that_the_docs_say() {
    STEPS.assert_score(&steps(&[START, SECOND, "5 * 6 + 1", "30 + 1", "31"]), 4.0);
    STEPS.assert_score(&steps(&[START, SECOND, "5 * 5 + 1", "25 + 1", "27"]), 6.0);
    STEPS.assert_score(&steps(&[START, "(λx. x * x + 1) 6", "6 * 6 + 1", "36 + 1", "37"]), 3.0);
    STEPS.assert_score(&steps(&[START, SECOND, "5 * 5 + 1   by Op", "25 + 1", "26"]), 6.0);
    let detour = [START, "(2 + 3) * (2 + 3) + 1", "5 * (2 + 3) + 1", "5 * 5 + 1", "25 + 1", "26"];
    STEPS.assert_score(&steps(&detour), 3.0);
}

#[test]
fn missing_steps_get_the_points_that_the_docs_say() {
    STEPS.assert_score(&steps(&[START, SECOND, "5 * 5 + 1"]), 4.0);
    STEPS.assert_score(&steps(&[START, SECOND, "25 + 1", "26"]), 3.0);
    STEPS.assert_score(&steps(&[START, SECOND, "?", "25 + 1", "26"]), 2.5);
}

#[test]
fn another_first_term_gets_the_points_that_the_docs_say() {
    let miscopied = "(λx. x * x + 1) (2 + 4)";
    STEPS.assert_score(&steps(&[miscopied, SECOND, "5 * 5 + 1", "25 + 1", "26"]), 8.0);
    STEPS.assert_score(&steps(&[miscopied, "(λx. x * x + 1) 6", "6 * 6 + 1", "36 + 1", "37"]), 4.0);
    STEPS.assert_score(
        &steps(&["if 7 < 8 then 9 - 4 else 0", "if true then 9 - 4 else 0", "9 - 4", "5"]),
        0.0,
    );
}

/// An answer to `TYPING`. `condition` is the line with the first premise of Cond, if there is one.
fn typing_tree(condition: &str, rule_for_x: &str) -> String {
    format!(
        "⊢ λx: int. if true then x else 0 :: int → int   by Abstr
  x: int ⊢ if true then x else 0 :: int   by Cond{condition}
    x: int ⊢ x :: int   by {rule_for_x}
    x: int ⊢ 0 :: int   by Const"
    )
}

#[test]
fn trees_get_the_points_that_the_docs_say() {
    TYPING.assert_score(&typing_tree("\n    x: int ⊢ true :: bool   by Const", "Const"), 4.0);
    TYPING.assert_score(&typing_tree("", "Id"), 2.0);
    TYPING.assert_score(&typing_tree("\n    ?", "Id"), 4.0);
}

/// The Cons of Hoare logic can be applied for ever, so it could pad a tree. That of lists only shares its name.
#[test]
fn the_cons_of_lists_earns_credit() {
    let exercise = Exercise { language: "lx", question: ":derive (λx. x :: []) 1", points: 3 };
    exercise.assert_score("(λx. x :: []) 1 ⇓ [1]   by Let\n  1 :: [] ⇓ [1]   by Cons", 0.5);
}
