//! The three engines have one meaning.

use crate::settings::Language::{Auto, Lf, Lfn, Lx};
use crate::theorems::generate::{typed, types::Type, untyped};
use crate::theorems::oracle::without_fields;
use crate::theorems::{Oracle, assert_agreement, dice::for_all};

const ENGINES: [&str; 3] = ["small", "big", "fast"];

#[test]
fn engines_agree_on_typed_terms() {
    for_all(1500, |dice| {
        let values = dice.pick(&["full", "brief"]);
        let program = format!(":set values {values}\n{}", typed::program(dice, Auto).annotated);
        assert_agreement(&program, ENGINES.map(|engine| Oracle::new(Auto, engine).ask(&program)))
    });
}

#[test]
fn engines_agree_on_arbitrary_terms() {
    for_all(4000, |dice| {
        let term = if dice.one_in(3) {
            typed::program_with_flaws(dice, Auto, 3).erased
        } else {
            untyped::term(dice)
        };
        assert_agreement(&term, ENGINES.map(|engine| Oracle::new(Lx, engine).ask(&term)))
    });
}

#[test]
fn cells_survive_switches_and_failures() {
    /// `waste` makes garbage, so that the store is collected.
    const START: &str = "let r = ref [1];;
        let o = object val mutable n = 0; val mutable l = [r]; method get = (n, l); method copy = {< >}
          method bump = n <- n + 1; method keep c = l <- c :: l end;;
        let rec waste n = if n = 0 then [] else (n, n) :: waste (n - 1);;
        let f = ref (λu. 0)";
    /// The first three only change a cell.
    const PHRASES: [&str; 11] = [
        "r := 2 :: !r",
        "o#bump",
        "o#keep (ref (tl (0 :: !r)))",
        "let r = hd (snd o#get)",
        "let o = o#copy",
        "let c = o#copy in c#bump; (fst c#get, fst o#get)",
        "let old = !f in let kept = !r in f := (λu. hd kept + old u)",
        "(!f (), !r, o#get)",
        "let c = ref [7] in o#keep c; waste 6000; c := 8 :: !c; r := 9 :: !r; waste 6000; hd !r",
        ":trace (o#bump; r := [])\n!r",
        "(f, o)",
    ];
    for_all(40, |dice| {
        // Both sessions run the same phrases. Before each, one of them also changes a cell in a phrase that then
        // fails, and switches its engine. Neither may make a difference.
        let mut steady = Oracle::new(Auto, "big");
        let mut restless = Oracle::new(Auto, "fast");
        for oracle in [&mut steady, &mut restless] {
            oracle.accepted(&format!(":set values brief\n:set max-steps none\n{START}"));
        }
        for _ in 0..25 {
            let phrase = dice.pick(&PHRASES);
            let change = dice.pick(&PHRASES[..3]);
            let detour =
                format!(":engine {}\n{change}; waste {}; hd []", dice.pick(&ENGINES), dice.pick(&[0, 6000]));
            assert_eq!(restless.ask(&detour)["error"], "empty-list");
            restless.accepted(&format!(":engine {}", dice.pick(&["fast", "small", "fast", "big"])));
            assert_agreement(phrase, [steady.accepted(phrase), restless.accepted(phrase)]);
        }
        true
    });
}

#[test]
fn by_name_the_engines_agree_and_find_what_by_value_finds() {
    for_all(600, |dice| {
        let term = typed::program(dice, Lf).erased;
        let by_value = Oracle::new(Lf, "big").ask(&term);
        let mut answers = ENGINES.map(|engine| Oracle::new(Lfn, engine).ask(&term)).to_vec();
        // The two orders may leave different terms inside a function, so only numbers are compared.
        let is_number = by_value["value"].as_str().is_some_and(|value| value.parse::<i128>().is_ok());
        if is_number {
            answers.push(by_value);
        }
        assert_agreement(&term, answers)
    });
}

#[test]
fn values_survive_a_switch_of_engine() {
    for_all(600, |dice| {
        let program = typed::program(dice, Auto);
        let later = dice.pick(&ENGINES);
        let usage = match program.ty.unfolded() {
            Type::Object(methods) => format!("v#{}", methods.keys().next().unwrap_or(&"m")),
            Type::Class(_) => "(new v)#m".into(),
            _ => "v 1".into(),
        };
        let mut answers = Vec::new();
        for engine in ENGINES {
            let mut oracle = Oracle::new(Lx, engine);
            let mut answer = oracle.ask(&format!("let v = {}", program.erased));
            if answer["ok"] == true {
                answer = oracle.ask(&format!(":engine {later}\n{usage}"));
            }
            answers.push(without_fields(answer, &["line", "column"]));
        }
        assert_agreement(&program.erased, answers)
    });
}
