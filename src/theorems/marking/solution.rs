//! What `:answer` prints for random questions, in every language and for every judgement.

use crate::settings::Language::{self, *};
use crate::theorems::dice::Dice;
use crate::theorems::generate::commands::{Construct, Construct::*, Generator};
use crate::theorems::generate::typed::{TYPED, program};
use crate::theorems::generate::{bare, heirs, types::Features, untyped};
use crate::theorems::{Oracle, lambda, text};
use serde_json::Value;

/// A trace or a tree, in the session that made it.
pub struct Solution {
    pub oracle: Oracle,
    /// All that the session has been told, for a failing test to show.
    pub script: String,
    pub lines: Vec<String>,
}

pub type Source = fn(&mut Dice) -> Option<Solution>;

impl Solution {
    /// `None` if the last phrase of `script` fails, or is cut off.
    pub fn of(language: Language, engine: &str, script: &str) -> Option<Solution> {
        let longest = if script.contains(":trace") { 40 } else { 200 };
        let script = format!(":lang {language}\n:engine {engine}\n:set max-shown {longest}\n{script}");
        let mut oracle = Oracle::new(language, engine);
        (oracle.ask(&script)["ok"] == true).then_some(())?;
        let answer = oracle.0.run(":answer").pop().filter(|answer| answer.error().is_none())?;
        Some(Solution { oracle, script, lines: answer.text().lines().map(String::from).collect() })
    }

    fn random(dice: &mut Dice, language: Language, engine: &str, script: &str) -> Option<Solution> {
        Solution::of(language, engine, &format!(":set ascii {}\n{script}", dice.pick(&["off", "on"])))
    }

    pub fn check(&mut self) -> Value {
        self.oracle.ask(&format!(":check\n{}", self.lines.join("\n")))
    }

    pub fn is_right(&mut self) -> bool {
        self.check()["value"] == "right"
    }

    /// The session so far, and the marked work.
    pub fn report(&mut self) -> String {
        let marked = self.oracle.0.run(&format!(":check\n{}", self.lines.join("\n"))).remove(0);
        format!("{}\n{}{}", self.script, marked.text(), marked.diagnostics())
    }

    /// Whether marking the work gives this verdict to exactly one entry.
    pub fn has_one(&mut self, verdict: &str) -> bool {
        let marks = self.check()["marks"].as_array().cloned().unwrap_or_default();
        marks.iter().filter(|mark| text(&mark["verdict"]) == verdict).count() == 1
    }
}

/// An entry without its indentation and its rule.
pub fn claim(line: &str) -> &str {
    line.rsplit_once("   by ").map_or(line, |(claim, _)| claim).trim()
}

fn evaluated(dice: &mut Dice, command: &str) -> Option<Solution> {
    let (language, term) = match dice.below(6) {
        0 => (Lfn, program(dice, Lf).erased),
        1 => (Lx, untyped::term(dice)),
        2 => (Auto, heirs::program(dice)),
        3 => (Auto, program(dice, Auto).annotated),
        4 => (Lc, program(dice, Ltc).erased),
        _ => {
            let language = dice.pick(&TYPED);
            (language, program(dice, language).annotated)
        }
    };
    Solution::random(dice, language, "small", &format!("{command} {term}"))
}

pub fn object_steps(dice: &mut Dice) -> Option<Solution> {
    evaluated(dice, ":trace")
}

pub fn object_step_tree(dice: &mut Dice) -> Option<Solution> {
    evaluated(dice, ":derive step")
}

pub fn object_evaluation(dice: &mut Dice) -> Option<Solution> {
    evaluated(dice, ":derive")
}

/// Every term here has one minimal type, and no type variable.
pub fn annotated_typing(dice: &mut Dice) -> Option<Solution> {
    let language = dice.pick(&TYPED);
    let script = format!(":derive type {}", program(dice, language).annotated);
    Solution::random(dice, language, "small", &script)
}

/// Most random terms have no type, so several are tried.
pub fn reconstructed_typing(dice: &mut Dice) -> Option<Solution> {
    (0..4).find_map(|_| typing_in_auto(dice))
}

fn typing_in_auto(dice: &mut Dice) -> Option<Solution> {
    let script = match dice.below(5) {
        0 => format!(":derive type {}", program(dice, Auto).annotated),
        1 => format!(":derive type {}", program(dice, Auto).erased),
        2 => format!(":derive type {}", untyped::term(dice)),
        3 => format!(":derive type {}", heirs::program(dice)),
        _ => format!("{}\n:derive type {}", bare::PRELUDE, bare::program(dice).0[0]),
    };
    Solution::random(dice, Auto, "small", &script)
}

pub fn relation(dice: &mut Dice) -> Option<Solution> {
    let language = dice.pick(&[Lsub, Ltc, Auto]);
    let features = Features::of(language);
    let upper = features.any_type(dice, 3);
    let script = match dice.one_in(3) {
        true => format!(":derive equiv {}, {upper}", upper.unfolded()),
        false => format!(":derive sub {}, {upper}", features.related(dice, &upper, true)),
    };
    Solution::random(dice, language, "small", &script)
}

fn run(
    dice: &mut Dice,
    (language, engine): (Language, &str),
    command: &str,
    all: &[Construct],
) -> Option<Solution> {
    let constructs = [&[Loops], &dice.subset(all)[..]].concat();
    let program = Generator { dice, constructs: &constructs }.program();
    let (setting, last) = program.rsplit_once('\n').expect("a state comes first");
    Solution::random(dice, language, engine, &format!("{setting}\n{command} {last}"))
}

pub fn asm_steps(dice: &mut Dice) -> Option<Solution> {
    run(dice, (While, "asm"), ":trace", &[])
}

pub fn while_steps(dice: &mut Dice) -> Option<Solution> {
    match dice.below(4) {
        0 => run(dice, (WhileT, "small"), ":trace", &[Blocks, Booleans]),
        _ => run(dice, (While, "small"), ":trace", &[Blocks, Exceptions, Calls, Choice, Threads]),
    }
}

pub fn while_step_tree(dice: &mut Dice) -> Option<Solution> {
    run(dice, (While, "small"), ":derive step", &[Blocks, Exceptions, Calls, Choice, Threads])
}

pub fn while_run(dice: &mut Dice) -> Option<Solution> {
    match dice.below(4) {
        0 => run(dice, (WhileP, "big"), ":derive", &[Blocks, CallsWithParameter]),
        1 => run(dice, (WhileT, "big"), ":derive", &[Blocks, Booleans]),
        _ => run(dice, (While, "big"), ":derive", &[Blocks, Exceptions, Calls, Choice]),
    }
}

pub fn while_typing(dice: &mut Dice) -> Option<Solution> {
    run(dice, (WhileT, "big"), ":derive type", &[Blocks, Booleans])
}

pub fn hoare_proof(dice: &mut Dice) -> Option<Solution> {
    let is_total = dice.one_in(3);
    let mut generator = Generator { dice, constructs: if is_total { &[Proofs] } else { &[Invariants] } };
    // Random triples are rarely true, unless they assume much and claim little.
    let pre = format!("{} && {}", generator.test(0), generator.test(0));
    let post = format!("{} || {}", generator.test(0), generator.test(1));
    let triple = match is_total {
        true => format!("[{pre}] {} [{post} || x > 3]", generator.loop_with_variant("x", 1)),
        false => format!("{{{pre}}} {} {{{post}}}", generator.command(2)),
    };
    let setting = "fun tri(n) = if n <= 0 then 0 else n + tri(n - 1)\n:set max-seconds 5";
    Solution::random(dice, While, "big", &format!("{setting}\n:derive {triple}"))
}

fn reduced(dice: &mut Dice, command: &str) -> Option<Solution> {
    let strategy = dice.pick(&["normal", "applicative", "name", "value"]);
    let definition = dice.pick(&["", "let z = λx y. x\n"]);
    let script = format!(":set strategy {strategy}\n{definition}{command} {}", lambda::term(dice, 5));
    Solution::random(dice, Lambda, "small", &script)
}

pub fn lambda_steps(dice: &mut Dice) -> Option<Solution> {
    reduced(dice, ":trace")
}

pub fn lambda_step_tree(dice: &mut Dice) -> Option<Solution> {
    reduced(dice, ":derive step")
}
