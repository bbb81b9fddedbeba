//! What `:check` reads as it was meant, and what it refuses.

use crate::outside::is_installed;
use crate::support::last_answer;
use serde_json::{Value, json};

/// `setting` is run first, and each line of `work` is indented.
fn check(setting: &str, work: &str) -> Value {
    last_answer(&format!("{setting}\n:check\n  {}", work.replace('\n', "\n  ")))
}

fn of_marks(answer: &Value, field: &str) -> Value {
    answer["marks"].as_array().unwrap().iter().filter_map(|mark| mark.get(field).cloned()).collect()
}

#[track_caller]
fn assert_verdicts(setting: &str, work: &str, verdicts: &[&str]) -> Value {
    let answer = check(setting, work);
    assert_eq!(of_marks(&answer, "verdict"), json!(verdicts), "{work}\n{answer}");
    answer
}

/// Also checks the number of entries, since a step that is dropped could leave the rest right.
#[track_caller]
fn assert_right(setting: &str, work: &str, entries: usize) {
    let answer = assert_verdicts(setting, work, &vec!["right"; entries]);
    assert_eq!(answer["value"], "right", "{work}\n{answer}");
}

#[track_caller]
fn assert_says(answer: &Value, text: &str) {
    assert!(of_marks(answer, "message").to_string().contains(text), "{answer}");
}

const LAMBDA: &str = ":lang lambda";
const WHILE: &str = ":lang while";

const ARROWS: [&str; 26] = [
    "−→", "−→β", "=⇒", "⟹", "==>", "→", "->", "-->", "⟶", "⇒", "=>", "–>", "—>", "->β", "⇒β", "→_β", "→_{β}",
    "->_beta", "→ᵦ", "⟶𝛽", "-->β", "→1", "→₁", "→_1", "=β", "=_β",
];

/// Three states in a row, in each family.
const RUNS: [(&str, [&str; 3]); 3] = [
    (LAMBDA, ["(λx. x) ((λy. y) a)", "(λy. y) a", "a"]),
    ("", ["(fun x -> x) (1 + 2)", "(λx: int. x) 3", "3"]),
    (WHILE, ["⟨skip; x := 1, []⟩", "⟨x := 1, []⟩", "⟨skip, [x ↦ 1]⟩"]),
];

#[test]
fn each_arrow_is_a_step_at_the_start_of_a_line_and_at_the_end_of_the_one_above() {
    for (setting, [first, second, third]) in RUNS {
        for arrow in ARROWS {
            assert_right(setting, &format!("{first}\n{arrow} {second}\n{arrow} {third}"), 2);
            assert_verdicts(setting, &format!("{first}\n{arrow} {third}"), &["wrong"]);
            assert_right(setting, &format!("{first} {arrow}\n{second} {arrow}\n{third}"), 2);
            assert_right(setting, &format!("{first} {arrow}\n  {second}\n{arrow}\n  {third}"), 2);
        }
        for arrow in ["→*", "-->*", "⇒*", "↠", "->>", "→β*", "→*β", "→_β^*"] {
            assert_right(setting, &format!("{first}\n{arrow} {third}"), 1);
        }
    }
}

#[test]
fn each_arrow_of_a_step_also_stands_in_a_judgement() {
    for arrow in ARROWS.iter().filter(|arrow| !arrow.starts_with("=_") && **arrow != "=β") {
        assert_right(
            LAMBDA,
            &format!("f ((λy. y) a) {arrow} f a by Cong-App-R\n  (λy. y) a {arrow} a by β"),
            2,
        );
    }
}

#[test]
fn the_end_of_an_arrow_may_also_be_the_start_of_the_term() {
    assert_right("", "0 + 1 + 2\n→1 + 2\n→3", 2);
    assert_right("", "0 + 1\n→1 by Op", 1);
    assert_right(LAMBDA, "(λx. x) β a\n-> β a", 1);
    assert_right(LAMBDA, "(λx. x) 1 f\n→1 f\n→ λx. f x", 2);
    assert_right(LAMBDA, "(λx. x) a\n→ β a", 1);
    assert_right(LAMBDA, "(λx. x β) α\n→ α β", 1);
}

#[test]
fn an_arrow_that_a_term_waits_for_is_no_step() {
    assert_right("", "(fun x -> fun y ->\n  x) 1\n→ fun y ->\n  1", 1);
    assert_right("", "(λx. λf: int ->\n  int. x) 1\n→ λf: int ->\n  int. 1", 1);
    assert_right(LAMBDA, "(λx y. x) a\n→ \\y ->\n  a   -- a comment --> here", 1);
    assert_right(LAMBDA, "(λx. x) a\n→ a --> a comment", 1);
}

#[test]
fn a_conversion_is_one_step_in_either_direction() {
    assert_right(LAMBDA, "a\n=β (λx. x) a\n=α (λy. y) a\n=β a", 3);
    assert_verdicts(LAMBDA, "a\n=β (λx. b) a", &["wrong"]);
    assert_verdicts(LAMBDA, "(λx. x) a\n=α a", &["wrong"]);
    let detour = "(λx. x) a\n=β (λz. (λx. x) a) ((λx. x x) (λx. x x))\ndiverges";
    assert_verdicts(":lang lambda\n:set strategy value", detour, &["right", "wrong"]);
    // Going back to a choice would let any program end anywhere.
    assert_verdicts(WHILE, "⟨skip, []⟩\n=β ⟨skip or x := 2, []⟩", &["wrong"]);
}

#[test]
fn rules_may_be_named_as_on_paper() {
    for name in ["β", "(β)", "[beta]", "β-reduction", "Beta.", "𝛽"] {
        assert_right(LAMBDA, &format!("(λx. x) a\n→ a by {name}"), 1);
    }
    assert_right("", "(λx. x) (1 + 1)\n→ (λx. x) 2 by [App–Right, Op]\n→ 2 by β", 2);
    assert_right("", "(λx. x) (1 + 1) → by Op\n(λx. x) 2 → by β\n2", 2);
    assert_verdicts("", "(λx. x) (1 + 1) → by β\n(λx. x) 2 by Op →\n2 by Op", &["right", "wrong"]);
    assert_right(
        WHILE,
        "⟨if true then skip else x := 1, []⟩ ⇓ [] by [if^tt]\n  ⟨skip, []⟩ ⇓ [] by [skip]",
        2,
    );
    let misnamed = assert_verdicts(LAMBDA, "(λx. x) a\n→ a by Eta", &["wrong"]);
    assert_says(&misnamed, "a function applied to an argument");
}

#[test]
fn where_may_stand_alone_on_its_line() {
    for word in ["where", "where:", "Where"] {
        assert_right(LAMBDA, &format!("K I a\n→ (λy. I) a\n→ I\n{word}\n  I = λx. x\n  K = λx y. x"), 2);
    }
}

#[test]
fn pasted_work_is_read_as_typed_and_marked_where_it_stands() {
    let work =
        "\u{200b}(𝜆𝑥. 𝑥 – 1) 𝑘\n\u{200b}⟶\u{a0}3 − 1\u{a0}b\u{ad}y Beta‐V\n–> 2\u{200b}\nwhere\u{a0}k = 3";
    assert_right("", work, 2);
    assert_right("", "“a – b” ^ “’”\n→ \"a – b’\"", 1);
    assert_right("", "⊢ λx’. x’ ∷ α → α by Abstr\n  x’: α ⊢ x’ ∷ α by Id", 2);
    let text =
        oolam::Session::default().run(":check\n  1 – 1\n  ⟶ \u{200b}7 by Op").remove(0).text().to_string();
    assert!(text.contains("‾\n") && !text.contains("‾‾"), "{text}");
}

#[test]
fn a_judgement_needs_no_rule() {
    let typing = "Γ ⊢ (λq: <>. 1) p : int\n  <x: int> <: <>\n  Γ ⊢ λq: <>. 1 : <> → int\n    Γ, q: <> ⊢ 1 : int by Int\n  \
        Γ ⊢ p : <x: int>\nwhere Γ = p: <x: int>";
    assert_right(":lang lsub", typing, 5);
    assert_right("", "(λx. x) (1 + 2) → (λx. x) 3\n  1 + 2 → 3", 2);
    assert_right("", "let x = 1 in x ==> 1\n  1 ==> 1\n  1 ==> 1", 3);
    assert_right("", "μt. <m: t; n: int> <: μt. <m: t>\n  μt. <m: t; n: int> <: μt. <m: t>", 2);
    let run = "⟨if (x <= 0) then skip else x := 1, []⟩ ⇓ []\n  B⟦x <= 0⟧[] = tt by side\n  ⟨skip, []⟩ ⇓ []";
    assert_right(WHILE, run, 2);
    if is_installed("z3") {
        assert_right(WHILE, "{x > 1} x := x + 1 {x > 0}\n  {x + 1 > 0} x := x + 1 {x > 0}", 2);
    }
}

#[test]
fn a_long_judgement_still_goes_on_over_lines() {
    assert_right("", "⊢ λx: int. x :: int\n    → int by Abstr\n  x: int ⊢ x\n    :: int\n    by Id", 2);
    assert_right("", "⊢ λx: int.\n    x :: int → int\n  x: int ⊢ x :: int", 2);
    assert_right("", "(λx. x) (1 + 2) →\n    (λx. x) 3 by App-Right\n  1 + 2 →\n    3 by Op", 2);
}

#[test]
fn a_judgement_that_no_rule_gives_is_wrong() {
    let answer = assert_verdicts("", "⊢ λx: int. x :: int → bool\n  x: int ⊢ x :: int", &["wrong", "right"]);
    assert_says(&answer, "Abstr gives `int -> int`");
    // Without a rule to look at, an assumption must still rest on one that takes the types apart.
    assert_verdicts("", "int ≲ bool\n  int ≲ int\n  int ≲ bool", &["right", "right", "wrong"]);
    assert_says(&assert_verdicts("", "fst (1, 2) ⇓ 2", &["wrong"]), "Fst gives `1`");
}

/// A tuple of empty lists, with the premises in reverse order.
fn tuple_of_lists(types: &[String], claimed: &[String]) -> String {
    let premises: String = types.iter().rev().map(|ty| format!("\n  ⊢ [] :: {ty} by Const")).collect();
    let components = vec!["[]"; types.len()].join(", ");
    format!("⊢ ({components}) :: {} by Tuple{premises}", claimed.join(" * "))
}

#[test]
fn premises_that_look_alike_may_come_in_any_order_and_number() {
    let types: Vec<String> = (1..=40).map(|depth| format!("int{}", " list".repeat(depth))).collect();
    assert_right("", &tuple_of_lists(&types, &types), 41);
    let mut claimed = types.clone();
    claimed[39] = "bool list".into();
    assert_eq!(check("", &tuple_of_lists(&types, &claimed))["value"], "wrong");

    let ones = ["1"; 30].join(", ");
    let premises = "\n  1 ⇓ 1 by Val".repeat(30);
    assert_eq!(
        check("", &format!("({ones}, 1 + 1) ⇓ ({ones}, 3) by Tuple{premises}\n  1 + 1 ⇓ 2 by Op"))["value"],
        "wrong"
    );
}

#[test]
fn a_search_that_gives_up_is_undecided() {
    let premises: String = (0..12).map(|result| format!("\n  1 ⇓ {result} by ?")).collect();
    let tuple = format!("({}) ⇓ ({}) by Tuple{premises}", ["1"; 12].join(", "), ["-1"; 12].join(", "));
    assert_eq!(check("", &tuple)["marks"][0]["verdict"], "undecided");

    let redexes = |count: usize| "((λx. x) a) ".repeat(count);
    let wide = format!("f {}", redexes(45));
    let legend = format!("where W = {wide}");
    let last_step = format!("g {}W\n→ g {}(f {}a)\n{legend}", "W ".repeat(44), "W ".repeat(44), redexes(44));
    assert_verdicts(LAMBDA, &last_step, &["undecided"]);

    let slow = "1 + 1 ⇓ 2 by Op\n  (rec f. λn. if n = 0 then true else f (n - 1)) 5000 by side";
    assert_verdicts("", slow, &["undecided"]);

    let unsettled = last_answer(
        ":lang while\n:assert :equiv while (x > 0) do x := x - 1, if (x > 0) then x := 0 else skip",
    );
    assert_eq!(unsettled["error"], "unproved", "{unsettled}");
}

#[test]
fn unreachable_cells_may_have_any_names() {
    let work = "⟨1, [@1 ↦ 0, @2 ↦ 0, @3 ↦ (1, @1), @4 ↦ (2, @2)]⟩\n= ⟨1, [@1 ↦ 0, @2 ↦ 0, @3 ↦ (1, @2), @4 ↦ (2, @1)]⟩";
    assert_right("", work, 1);
    assert_verdicts("", &work.replace("(2, @1)", "(2, @2)"), &["wrong"]);
}

#[test]
fn an_unbound_name_is_never_right() {
    assert_verdicts(":lang lsub", "⊢ method m = nobody :: m: <> by Method\n  ?", &["wrong", "open"]);
    assert_verdicts(":lang lsub", "⊢ λx: int. y :: int → int by Abstr\n  ?", &["wrong", "open"]);
    let object = |row: &str| format!("object (self) {row}; method m = self; method n = self end");
    let tree = |methods: &str| {
        let root = format!("{} ⇓ {} by Object", object("val a = 1 + 1"), object("val a = 2"));
        format!("{root}\n  val a = 1 + 1; {methods} ⇓ val a = 2; {methods} by Attr\n    ?")
    };
    assert_verdicts("", &tree("method m = me; method n = me"), &["right", "right", "open"]);
    assert_verdicts("", &tree("method m = nobody; method n = self"), &["wrong", "right", "open"]);
    assert_verdicts("", &tree("method m = me; method n = you"), &["wrong", "right", "open"]);
}

#[test]
fn letters_that_run_together_get_a_warning_or_are_names() {
    for work in ["(λxy. x) a b\n→ (λy. a) b", "(λx. xx) a\n→ a a"] {
        let answer = assert_verdicts(LAMBDA, work, &["wrong"]);
        assert!(answer["warnings"][0].as_str().unwrap().contains("write `"), "{answer}");
    }
    let letters = ":lang lambda\n:set names letters\n:load church";
    assert_right(letters, "(λxy'z1. xy'(z1z1)) fab\n→* fa(bb)", 1);
    assert_right(letters, "(λfn. fin) id\n→ λn. id i n\n→ λn. i n", 2);
    assert_eq!(
        last_answer(&format!("{letters}\nlet twice fx = f(fx)\n:equiv twice succ 1, plus 1 2"))["value"],
        "true"
    );
    assert_eq!(last_answer(&format!("{letters}\n:equiv fact 3, 6"))["value"], "true");
}

#[test]
fn a_mistake_after_a_short_loop_says_how_it_was_read() {
    let program = "while x > 0 do y := 1; z := 2";
    assert_says(&check(WHILE, &format!("⟨{program}, []⟩ ⇓ [] by WhileFF")), "the loop ends after `y := 1`");
    let unrolled = format!("⟨{program}, []⟩\n→ ⟨if x > 0 then ((y := 1; z := 2); {program}) else skip, []⟩");
    assert_says(&check(WHILE, &unrolled), "the loop ends after `y := 1`");
    let bracketed = "⟨while x > 0 do y := 2 * (y + 1); z := 2, []⟩ ⇓ [] by WhileFF";
    assert_says(&check(WHILE, bracketed), "the loop ends after");
    for closed in ["(while x > 0 do y := 1)", "while x > 0 do (y := 1; y := 2)", "while x > 0 do y := 1 od"] {
        let plain = check(WHILE, &format!("⟨{closed}; z := 2, []⟩ ⇓ [] by WhileFF"));
        assert!(plain["value"] == "wrong" && !plain.to_string().contains("the loop ends"), "{plain}");
    }
}

#[test]
fn the_help_draws_each_rule_that_the_marker_accepts() {
    for name in ["Subsume", "Subsume'", "Equiv", "S-Trans", "S-Arrow", "S-Obj-Depth", "Object''", "Attr'"] {
        let text = last_answer(&format!(":help {name}"))["text"].to_string();
        assert!(text.contains("---") || text.contains("───"), "{text}");
    }
}

#[test]
fn an_assertion_in_the_lambda_calculus_says_what_truth_is() {
    assert!(last_answer(":lang lambda\n:assert true")["message"].as_str().unwrap().contains("free variable"));
}

const BASE: &str = "class (self: <get: int>) val mutable x = 1; method get = x end";
const BASE_TYPE: &str = "ζ(<get: int> : attr mutable x: int; get: int)";

#[test]
fn a_missing_list_is_the_one_that_oolam_fills_in() {
    let heir = |base: &str| format!("class inherit {base}; method set = x <- x + 1 end");
    let flat = "class val mutable x = 1; method get = x; method set = x <- x + 1 end";
    let legend = format!("where B = {BASE}\n      T = {BASE_TYPE}");
    let steps = format!("(λz: T. {}) B\n→ {}\n→ {flat}\n{legend}", heir("z"), heir("B"));
    assert_right("", &steps, 2);
    let chosen = format!("{}\n→ {}\n→ {flat}\n{legend}", heir("(if true then B else B)"), heir("x from B"));
    assert_right("", &chosen, 2);

    let untyped = "(λz. class inherit z; method n = x end) (class val x = 1 end)";
    assert_right(
        "",
        &format!(
            "{untyped}\n→ class inherit (class val x = 1 end); method n = x end\n→* class val x = 1; method n = x end"
        ),
        2,
    );
    assert_right("", &format!("{untyped}\n→* class val x = 1; method n = x end"), 1);
    assert_verdicts(
        "",
        &format!("{untyped}\n→ class inherit y from (class val x = 1 end); method n = x end\nstuck"),
        &["wrong"],
    );
}

#[test]
fn a_typing_may_leave_the_list_out_too() {
    for parameter in ["b", "b: B"] {
        let tree = format!(
            "⊢ λ{parameter}. class (self: S) inherit b; method n = x end :: B → ζ(S : attr x: int; n: int) by Abstr
  b: B ⊢ class (self: S) inherit b; method n = x end :: ζ(S : attr x: int; n: int) by Class
    b: B, self: S ⊢ inherit b; method n = x :: attr x: int; n: int by Inherit
      b: B ⊢ b :: B by Id
      b: B, self: S, x: int ⊢ method n = x :: n: int by Method
        b: B, self: S, x: int ⊢ x :: int by Id
        b: B, self: S, x: int ⊢ ε :: ∅ by Empty
where B = ζ(<> : attr x: int)
      S = <n: int>"
        );
        assert_right("", &tree, 7);
    }
}

#[test]
fn a_pasted_command_and_its_margin_are_read_as_typed() {
    assert_eq!(last_answer(":𝐜𝐡𝐞𝐜𝐤\n\u{200b} 1 + 1\n\u{2003}→ 2")["value"], "right");
}

#[test]
fn a_class_and_a_value_of_one_name_are_told_apart_as_at_the_prompt() {
    let class = "class c = object method m = 1 end";
    let both = format!("{class}\nlet c = new c");
    assert_right(&both, "(new c)#m + c#m\n→* (method m = 1)#m + c#m\n→* 2", 2);
    assert_verdicts(&both, "(new c)#m\nstuck", &["wrong"]);
    assert_right(class, "(λc. (new c)#m + c) 2\n→ (new c)#m + 2\n→* 3", 2);
}

#[test]
fn an_abbreviation_of_one_letter_may_touch_its_neighbours() {
    let letters = ":lang lambda\n:set names letters\nlet Twice = λfx. f(fx)";
    assert_right(letters, "KIa\n→ (λy.I)a\n→ I\nwhere K = λxy.x\n      I = λx.x", 2);
    assert_right(letters, "Twice fT\n→* f(f(aa))\nwhere T = aa", 1);
    assert_right(letters, "ωω\ndiverges\nwhere ω = λx.xx", 0);
}

#[test]
fn a_side_condition_needs_no_by_either() {
    assert_right("", "1 + 2 ⇓ 3\n  1 + 2 = 3 by side", 1);
    assert_right("", "1 + 2 ⇓ 3\n  1 + 2 = 3", 1);
    assert_right("", "Γ ⊢ x :: int\n  Γ(x) = int\nwhere Γ = x: int", 1);
    assert_says(&assert_verdicts("", "1 + 2 ⇓ 3\n  1 + 2 = 4", &["wrong"]), "side condition");
    assert_right(WHILE, "⟨while (x < 0) do skip, []⟩ ⇓ []\n  B⟦x < 0⟧[] = ff", 1);
    if is_installed("z3") {
        assert_right(
            WHILE,
            "{x = 1} x := x + 1 {x = 2}\n  x = 1 -> x + 1 = 2\n  {x + 1 = 2} x := x + 1 {x = 2}",
            2,
        );
    }
}

#[test]
fn other_things_that_look_like_arrows_or_turnstiles_do_not_mislead() {
    assert_right(WHILE, "⟨x := x + 1, [x 7→ 7]⟩\n→ ⟨skip, [x 7→ 8]⟩", 1);
    assert_right("", "(λx. x) \"a ⊢ b\"\n→ \"a ⊢ b\"", 1);
    assert_says(&check(LAMBDA, "(λx. x) a\n→ a (β)"), "follow the word `by`");
    assert_says(&check(LAMBDA, "λy. y\n=β (λx. λy. x) y"), "captured");
}

#[test]
fn the_command_of_the_exercise_and_an_arrow_before_the_ending_do_no_harm() {
    assert_right("", ":trace (λx. x 1) true\n→ true 1\n→ stuck", 1);
    assert_right(LAMBDA, "(λx. x) error\n→ error", 1);
}

#[test]
fn an_escaped_quote_does_not_hide_the_sign_of_a_judgement() {
    let tree = r#""\"" = "a" ^ "b" ⇓ false
  = "\"" ⇓ = "\""
  "a" ^ "b" ⇓ "ab"
  "\"" = "ab" ⇓ false"#;
    assert_right("", tree, 4);
}

#[test]
fn a_premise_that_starts_with_an_equals_sign_restates_nothing() {
    assert_right("", "1 + 1 = 2 → 2 = 2\n  = (1 + 1) → = 2\n    1 + 1 → 2", 3);
}

#[test]
fn a_method_of_a_class_may_not_take_a_larger_type_than_self_promises() {
    let tree =
        "⊢ class (self: <m: <a: int>>) method m = object (s: <>) end end :: ζ(<m: <a: int>> : m: <>) by Class
  self: <m: <a: int>> ⊢ method m = object (s: <>) end :: m: <> by Method-Subsume
    self: <m: <a: int>> ⊢ object (s: <>) end :: <> by Object
      s: <> ⊢ ε :: ∅ by Empty
    self: <m: <a: int>> ⊢ ε :: ∅ by Empty";
    for setting in [":lang ltc", ":lang auto"] {
        let answer = assert_verdicts(setting, tree, &["right", "wrong", "right", "right", "right"]);
        assert_says(&answer, "takes the type of `m` from self, which has `<a: int>`, not `<>`");
        assert_right(setting, &tree.replace("method m =", "method m : <> ="), 5);
    }
}

#[test]
fn an_override_keeps_the_earlier_type_whatever_self_promises() {
    let twice = "o: <> ⊢ class (self: <m: <a: int>>) method m : <> = o; method m = o end :: ζ(<m: <a: int>> : m: <>) by Class
  o: <>, self: <m: <a: int>> ⊢ method m : <> = o; method m = o :: m: <> by Method-Subsume
    o: <>, self: <m: <a: int>> ⊢ o :: <> by Id
    o: <>, self: <m: <a: int>> ⊢ method m = o :: m: <> by Method-Subsume
      o: <>, self: <m: <a: int>> ⊢ o :: <> by Id
      o: <>, self: <m: <a: int>> ⊢ ε :: ∅ by Empty";
    assert_right(":lang ltc", twice, 6);

    let inherited =
        "G ⊢ class (self: <m: <a: int>>) inherit c; method m = o end :: ζ(<m: <a: int>> : m: <>) by Class
  G, self: <m: <a: int>> ⊢ inherit c; method m = o :: m: <> by Inherit
    G ⊢ c :: ζ(<m: <>> : m: <>) by Id
    G, self: <m: <a: int>> ⊢ method m = o :: m: <> by Method-Subsume
      G, self: <m: <a: int>> ⊢ o :: <> by Id
      G, self: <m: <a: int>> ⊢ ε :: ∅ by Empty"
            .replace('G', "o: <>, c: ζ(<m: <>> : m: <>)");
    assert_right(":lang ltc", &inherited, 6);
}
