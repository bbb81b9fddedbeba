//! The claim `diverges` is right only with a reason, wrong only if the run ends, and otherwise undecided.

use crate::outside::is_installed;
use crate::support::last_answer;

/// `setting` is run first.
#[track_caller]
fn assert_verdict(setting: &str, starts: &[&str], verdict: &str) {
    for start in starts {
        let answer = last_answer(&format!("{setting}\n:check\n  {start}\n  diverges"));
        assert_eq!(answer["value"], verdict, "{start}\n{answer}");
    }
}

const FUNCTIONS: &str = "let rec sum n = if n = 0 then 0 else n + sum (n - 1)\nlet cell = ref 0";

#[test]
fn a_long_evaluation_ends() {
    let starts = [
        "sum 700",
        "sum 20000",
        "sum 700 / 0",
        "sum 700 + true",
        "⟨while !@9 < 9000 do incr @9, [@9 ↦ 0]⟩",
        "while !cell < 9000 do incr cell",
    ];
    assert_verdict(FUNCTIONS, &starts, "wrong");
}

#[test]
fn trying_a_run_changes_no_cell() {
    let input = format!("{FUNCTIONS}\n:check\n  while !cell < 9000 do incr cell\n  diverges\n\n!cell");
    assert_eq!(last_answer(&input)["value"], "0");
}

#[test]
fn a_term_that_comes_back_diverges() {
    let starts = [
        "rec x. x",
        "rec x. 1 + x",
        "(rec f. λn. (sum 30, f n)) 1",
        "(rec f. λn. f (1 - n)) 0",
        "sum 40 + (object method m = self#m + 1 end)#m",
        "while true do cell := 1 - !cell",
        "(rec f. λr. f (ref !r)) (ref 1)",
    ];
    assert_verdict(FUNCTIONS, &starts, "right");
    assert_verdict(":lang lfn", &["(λx. x + 1) (rec x. x)"], "right");
    assert_verdict(":lang lfn", &["(λx. 1) (rec x. x)"], "wrong");
}

#[test]
fn a_run_that_neither_ends_nor_comes_back_is_undecided() {
    assert_verdict(FUNCTIONS, &["sum (-1)", "(rec f. λn. f (n * n)) 2"], "undecided");
    assert_verdict(":lang while", &["⟨while (i < 100000000000) do i := i + 1, []⟩"], "undecided");
    assert_verdict(":lang lambda", &["(λx y. x x (y y)) (λx y. x x (y y)) a"], "undecided");
}

#[test]
fn in_the_lambda_calculus_the_strategy_decides() {
    let discarded = "(λx. y) ((λx. x x) (λx. x x))";
    let endless = ["(λx. x x x) (λx. x x x)", "Y", "Y f", "λf. Y (λr x. f r)"];
    assert_verdict(":lang lambda\n:load church", &endless, "right");
    assert_verdict(":lang lambda\n:load church", &["2 2 2 2", "fact 4", discarded], "wrong");
    assert_verdict(":lang lambda\n:set strategy value", &[discarded], "right");
    assert_verdict(":lang lambda\n:set strategy name", &["(λx. f (x x)) (λx. f (x x))"], "wrong");
}

#[test]
fn one_endless_choice_is_enough() {
    let endless = [
        "⟨skip or (while true do skip), []⟩",
        "⟨skip or ((while true do x := x + 1) or skip), []⟩",
        "⟨x := 1 || while (x == 0) do skip, []⟩",
        "⟨while (x < 10) do (x := x + 1 or skip), []⟩",
        "⟨x := 1 or call p, []⟩",
    ];
    assert_verdict(":lang while\nproc p = (x := x + 1; call p; skip)", &endless, "right");
    assert_verdict(":lang while", &["⟨while (x < 300) do (x := x + 1 or x := x + 2), []⟩"], "wrong");
}

#[test]
fn a_loop_that_is_left_ends() {
    let starts = [
        "⟨while (i < 200000) do i := i + 1, [i ↦ 0]⟩",
        "⟨while true do (i := i + 1; if (i == 50000) then raise E else skip), []⟩",
        "⟨while (x == 0) do (i := i + 1; if (i == 50000) then x := 1 else skip), []⟩",
    ];
    assert_verdict(":lang while", &starts, "wrong");
    let ill_typed = "⟨while true do (i := i + 1; if (i <= 50) then skip else i := true), []⟩";
    assert_verdict(":lang whilet", &[ill_typed], "wrong");
}

#[test]
fn a_guard_that_stays_true_is_a_reason() {
    let plain = ["⟨while (x < 1) do (y := y + 1; if (y < 9) then z := 1 else skip), []⟩"];
    assert_verdict(":lang while", &plain, "right");
    assert_verdict(":lang whilet", &["⟨while b do y := y + 1, [b ↦ true]⟩"], "right");
    if is_installed("z3") {
        let proved = [
            "⟨while (x > 0) do x := x + 1, [x ↦ 1]⟩",
            "⟨y := 1; while (not (x == 1)) do (y := y * x; x := x - 1), [x ↦ -1]⟩",
            "⟨while (x != 0) do x := x - 2, [x ↦ 101]⟩",
            "⟨while (x < y) do (x := x + 1; y := y + 1), [y ↦ 3]⟩",
            "⟨while (x > 0) do (x := x + d; while (y < x) do y := y + 1), [x ↦ 1, d ↦ 2]⟩",
        ];
        assert_verdict(":lang while", &proved, "right");
    }
}

#[test]
fn code_that_jumps_back_diverges_if_no_test_can_change() {
    let start = "⟨0: ASSN x x + 1, []⟩\n  → ⟨1: JMP -1, [x ↦ 1]⟩";
    assert_verdict(":lang while", &[start], "right");
    // Nothing says what the next instruction is.
    assert_verdict(":lang while", &["⟨0: ASSN x x + 1, []⟩"], "undecided");
}
