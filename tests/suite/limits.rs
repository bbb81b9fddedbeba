//! No input brings the program down. Each run has a cap on memory and on processor time.

use crate::support::{Folder, Run};
use serde_json::Value;

const ENGINES: [&str; 3] = ["fast", "small", "big"];

/// Runs `program` with 200 s of processor time, and with about 6 GB of memory, or 768 MiB in the sandbox.
fn run_capped(flags: &str, program: &str) -> Run {
    let folder = Folder::new();
    let kibibytes = if flags.contains("--sandbox") { 768 * 1024 } else { 6_000_000 };
    let script = format!("ulimit -v {kibibytes}; ulimit -t 200; exec \"$0\" --keep-going {flags} p.ool");
    Run::of(folder.write("p.ool", program).shell(&script), b"")
}

/// The last answer to `program`, after which the session must still work.
fn answer(flags: &str, program: &str) -> Value {
    let run = run_capped(&format!("--json {flags}"), &format!("{program}\n:lang auto\n:engine fast\n6 * 7"));
    let answers: Vec<&str> = run.stdout.lines().collect();
    let [.., answer, _lang, _engine, product] = answers[..] else { panic!("{flags}: {}", run.stderr) };
    assert!(product.contains(r#""value":"42""#), "{flags}: {}", run.stderr);
    serde_json::from_str(answer).unwrap()
}

/// Asserts that `program` runs into a limit, and that the message holds `name`.
#[track_caller]
fn assert_limit(flags: &str, program: &str, name: &str) {
    let answer = answer(flags, program);
    let is_named = answer["message"].as_str().is_some_and(|message| message.contains(name));
    assert!(answer["error"] == "limit" && is_named, "{flags}: {answer}");
}

#[test]
fn endless_recursion() {
    assert_limit("", "let rec f n = 1 + f n\nf 0", "depth");
    assert_limit("--engine small", "rec x. 1 + x", "depth");
    // The frames of a debug build are large, so memory may run out first.
    assert_limit("--engine big", "rec x. 1 + x", "the limit");
    assert_limit("--lang while", "proc p = (call p; skip)\ncall p", "depth");
    assert_limit("--lang lambda", "(λx. x x x) (λx. x x x)", "depth");
}

#[test]
fn deep_recursion_that_ends() {
    for (engine, depth) in [("fast", "10000000"), ("small", "1000000"), ("big", "1000000")] {
        let program = format!("let rec f n = if n = 0 then 0 else f (n - 1) + 1\nf {depth}");
        assert_eq!(answer(&format!("--engine {engine}"), &program)["value"], depth);
    }
}

#[test]
fn a_chain_of_heirs_that_call_super_twice() {
    let mut chain = "class c0 = object method f = 1 end\n".to_string();
    for n in 1..500 {
        chain += &format!("class c{n} = object inherit c{} method f = super#f + super#f end\n", n - 1);
    }
    assert_eq!(answer("--sandbox", &format!("{chain}new c499\n(new c20)#f"))["value"], "1048576");
}

#[test]
fn guessing_settles_for_less_where_bounds_are_too_much_work() {
    let mut methods = String::new();
    for n in 0..3000 {
        let next = (n + 1) % 3000;
        methods += &format!("method m{n} x = if x#k > 0 then x else self#m{next} x ");
    }
    let program = format!("let o = object {methods} end\n(o#m7 (object method k = 5 end))#k");
    assert_eq!(answer("", &program)["value"], "5");
}

#[test]
fn a_loop_that_makes_and_assigns_cells_runs_in_constant_memory() {
    let program = "let (turn, last) = (ref 0, ref [])
while !turn < TURNS do
  let knot = ref (λu. 0) in knot := (λu. !knot u); last := [knot]; incr turn
done
!turn";
    for (engine, turns) in [("fast", "5000000"), ("small", "200000"), ("big", "200000")] {
        let flags = format!("--engine {engine} --set max-memory=48");
        assert_eq!(answer(&flags, &program.replace("TURNS", turns))["value"], turns, "{engine}");
    }
}

#[test]
fn long_lists_and_strings() {
    let lists = "let rec up n l = if n = 0 then l else up (n - 1) (n :: l)\nlet l = up 300000 []";
    for (first, second) in [("fast", "small"), ("big", "fast")] {
        let program = format!("{lists}\n:engine {second}\nhd (tl l)");
        assert_eq!(answer(&format!("--engine {first}"), &program)["value"], "2");
    }
    for engine in ENGINES {
        assert_limit(&format!("--engine {engine}"), "let rec f s = f (s ^ s)\nf \"a\"", "string");
    }
}

#[test]
fn tail_calls_use_no_depth() {
    let program = "object method down n = if n = 0 then true else self#down (n - 1) end#down 30000000";
    assert_eq!(answer("", program)["value"], "true");
}

#[test]
fn a_million_iterations_in_every_semantics() {
    for engine in ["fast", "small", "big", "asm", "den", "cont"] {
        let answer = answer(&format!("--lang while --engine {engine}"), "while x < 1000000 do x := x + 1");
        assert_eq!(answer["outcomes"][0]["state"]["x"], "1000000");
    }
}

#[test]
fn a_loop_that_squares_an_integer() {
    for engine in ENGINES {
        assert_limit(&format!("--engine {engine}"), "let rec f n = f (n * n)\nf 2", "2^24 bits");
    }
    assert_limit("--lang while", "x := 2; while true do x := x * x", "2^24 bits");
}

#[test]
fn a_loop_that_builds_an_ever_longer_list() {
    let program = "let rec big n x = if n = 0 then x else big (n - 1) (x * x)\n\
                   let rec grow n rest = grow (n + 1) (object val head = n; val tail = rest end)\n\
                   grow (big 20 2) ()";
    for engine in ENGINES {
        assert_limit(&format!("--lang lc --engine {engine}"), program, "2 GiB");
    }
}

#[test]
fn a_long_chain_of_objects_is_printed_converted_and_freed() {
    let program = "let rec chain n l = if n = 0 then l else chain (n - 1) (object val t = l; method t = t end)\n\
                   let c = chain 1000000 ()\n:engine big\nc#t\n:reset";
    assert_eq!(answer("--lang lc", program)["ok"], true);
}

#[test]
fn an_exploration_without_end_shows_no_outcomes() {
    for engine in ENGINES {
        let flags = format!("--lang while --engine {engine} --set max-steps=10000");
        let answer = answer(&flags, "while x >= 0 do (x := x + 1 or x := -1)");
        assert!(answer["error"] == "limit" && answer["outcomes"].is_null(), "{answer}");
    }
}

/// A construct that can be nested: `open` and `close` are repeated around `core`.
struct Nesting {
    language: &'static str,
    /// The phrase, with `NESTED` where the nested text goes.
    phrase: &'static str,
    open: &'static str,
    core: &'static str,
    close: &'static str,
}

impl Nesting {
    fn program(&self, depth: usize) -> String {
        let nested = format!("{}{}{}", self.open.repeat(depth), self.core, self.close.repeat(depth));
        self.phrase.replace("NESTED", &nested)
    }
}

#[test]
fn nesting() {
    let shapes = [
        Nesting { language: "auto", phrase: "NESTED", open: "(", core: "1", close: ")" },
        Nesting { language: "auto", phrase: "NESTED", open: "", core: "1", close: " + 1" },
        Nesting { language: "auto", phrase: "NESTED", open: "λx. ", core: "x", close: "" },
        Nesting { language: "auto", phrase: "NESTED", open: "let x = 1 in ", core: "x", close: "" },
        Nesting { language: "auto", phrase: "λx: NESTED. x", open: "<m: ", core: "int", close: ">" },
        Nesting { language: "while", phrase: "NESTED", open: "while x < 1 do ", core: "x := 1", close: "" },
        Nesting { language: "lambda", phrase: "NESTED", open: "f (", core: "x", close: ")" },
    ];
    for shape in shapes {
        let flags = format!("--lang {}", shape.language);
        assert_eq!(answer(&flags, &shape.program(99_000))["ok"], true, "{}{}", shape.open, shape.close);
        assert_limit(&flags, &shape.program(101_000), "100,000");
    }
}

#[test]
fn a_source_of_more_than_16_mib() {
    let folder = Folder::new();
    let text = " ".repeat((16 << 20) + 1);
    folder.write("p.ool", &text).write("t.transcript", &text);
    let runs = [folder.run(&["p.ool"]), folder.run(&["test", "t.transcript"]), folder.pipe(&[], &text)];
    for run in runs {
        assert!(run.stderr.starts_with("error[limit]") && run.stderr.contains("16 MiB"), "{}", run.stderr);
    }
}

#[test]
fn types_that_refer_to_themselves() {
    assert_eq!(answer("", "type t = t")["error"], "type");
    assert_eq!(answer("", ":equiv μt. t -> int, (μt. t -> int) -> int")["value"], "true");
    assert_eq!(answer("", ":sub μt. t -> int, (μt. t -> int) -> int")["value"], "true");
}

/// Defines the types `{name}0` to `{name}60`. The first is `base`, and each other holds the one before it twice.
fn tower(name: &str, base: &str) -> String {
    let mut definitions = format!("type {name}0 = {base}\n");
    for n in 0..60 {
        definitions += &format!("type {name}{} = <a: {name}{n}; b: {name}{n}>\n", n + 1);
    }
    definitions
}

#[test]
fn a_type_whose_unfolding_doubles_sixty_times() {
    let types = tower("s", "<m: int; n: int>") + &tower("t", "<m: int; k: int>") + &tower("u", "<m: int>");
    let ask = |question: &str| answer("", &format!("{types}{question}"));
    assert_eq!(ask(":sub s60, u60")["value"], "true");
    assert_eq!(ask(":equiv s60, t60")["value"], "false");
    assert!(ask(":join s60, t60")["type"].as_str().unwrap().len() < 10_100);
    let inferred =
        format!("let p x = object method a = x; method b = x end\n{}1{}", "p (".repeat(60), ")".repeat(60));
    assert!(answer("", &inferred)["type"].as_str().unwrap().ends_with("..."));
}

#[test]
fn a_long_chain_of_messages_to_a_parameter() {
    let program = format!("let f x = {}x", "let x = x#n in ".repeat(20_000));
    assert_eq!(answer("--sandbox", &program)["ok"], true);
}

#[test]
fn a_type_that_doubles_with_each_definition() {
    let doublings: String = (0..32).map(|n| format!("let p{} x = p{n} (p{n} x)\n", n + 1)).collect();
    let program = format!("let p0 x = object method a = x end\n{doublings}");
    let answers = run_capped("--json", &program).answers();
    let first_failure = answers.iter().find(|answer| answer["ok"] == false).expect("the types are too large");
    assert!(first_failure["message"].as_str().unwrap().contains("size of types"), "{first_failure}");
}

#[test]
fn a_huge_value_is_elided_but_an_integer_is_not() {
    let printed_length = |program| answer("", program)["value"].as_str().unwrap().len();
    assert!(
        printed_length("let rec f n g = if n = 0 then g else f (n - 1) (λx. g (g x))\nf 100 not") < 10_100
    );
    assert_eq!(printed_length("let rec f n x = if n = 0 then x else f (n - 1) (x * x)\nf 15 10"), 32_769);
}

#[test]
fn an_error_in_a_long_line_shows_a_window() {
    let errors = run_capped("", &format!("{0}true + {0}1", "1 + ".repeat(20_000))).stderr;
    assert!(errors.contains("true") && errors.lines().all(|line| line.chars().count() <= 90), "{errors}");
}

#[test]
fn the_sandbox_stays_within_768_mib() {
    let programs = [
        ("lf", "let rec f g = f (λx. g x)\nf (λx. x)"),
        ("lf", ":engine small\nrec x. 1 + x"),
        ("lf", ":engine big\nrec x. 1 + x"),
        ("lf", ":set max-shown 100000000\n:quiz derive rec x. 1 + x"),
        ("lambda", "(λx. x x x) (λx. x x x)"),
        ("while", ":engine big\nwhile true do (x := 2 * x or x := 2 * x + 1)"),
    ];
    for (language, program) in programs {
        assert_limit(&format!("--sandbox --set max-seconds=none --lang {language}"), program, "memory");
    }
}

#[test]
fn a_class_that_inherits_twice_over_and_over() {
    let names: Vec<String> = (0..16).map(|index| format!("v{index}")).collect();
    let parameters = names.join(" ");
    let sum = names.join(" + ");
    let ones = "1 ".repeat(16);
    let classes = format!(
        "let c = (λ{parameters}. class method m = {sum} end) {ones} in let d c = class inherit c; inherit c end in "
    );
    let object = |times: usize| format!("{classes}(new ({}c{}))#m", "d (".repeat(times), ")".repeat(times));
    assert_eq!(answer("--lang lc", &object(10))["value"], "16");
    assert_limit("--lang lc", &object(20), "2^24");
    assert_limit("--lang lc --sandbox", &object(40), "limit");
}

#[test]
fn an_object_type_that_doubles_with_each_definition() {
    let levels: String = (0..30).map(|n| format!("let p{} x = p{n} (p{n} x) in ", n + 1)).collect();
    let program = format!("let p0 x = object method l = x; method r = x end in {levels}1");
    assert_limit("", &program, "the size of types");
}

#[test]
fn conditions_that_double_with_each_if_are_shown_in_part() {
    let doubling = ["if (x < 1) then x := x + x else x := x * x"; 60].join("; ");
    let listed = answer("--lang while", &format!(":vc {{true}} {doubling} {{x > 0}}"));
    assert!(listed["text"].as_str().unwrap().ends_with('…'));
}

#[test]
fn long_and_deep_programs_in_the_spellings_of_other_courses() {
    let final_x = |program: String| answer("--lang while", &format!("{program}\nx"))["value"].clone();
    assert_eq!(final_x(["if x < 5 then x := x + 1"; 20_000].join(";\n")), "5");
    assert_eq!(final_x(["while x < 5 do x := x + 1 od"; 20_000].join(";\n")), "5");
    let nested = |open: &str, close: &str| format!("{}x := 1{}", open.repeat(20_000), close.repeat(20_000));
    for (open, close) in
        [("while x < 1 do\n", "\nend"), ("if true then ", " fi"), ("{ ", " }"), ("begin ", " end")]
    {
        assert_eq!(final_x(nested(open, close)), "1", "{open}");
    }
}
