//! Random questions with oolam's own solutions, in every language and for every kind of judgement.

use super::solution::Solution;
use crate::settings::Language::{self, *};
use crate::theorems::dice::Dice;
use crate::theorems::generate::commands::{Construct, Construct::*, Generator};
use crate::theorems::generate::typed::{TYPED, program};
use crate::theorems::generate::{bare, heirs, types::Features, untyped};
use crate::theorems::lambda;

/// Makes up a question of one kind, and solves it. `None` if it has no solution, or too long a one.
pub type Question = fn(&mut Dice) -> Option<Solution>;

/// The solution is written in Unicode or in ASCII, at random.
fn solve(dice: &mut Dice, language: Language, engine: &str, script: &str) -> Option<Solution> {
    let ascii = dice.pick(&["off", "on"]);
    Solution::of(language, engine, &format!(":set ascii {ascii}\n{script}"))
}

// The object calculi.

/// Applies `command` to a term of any of the object calculi.
fn about_object_term(dice: &mut Dice, command: &str) -> Option<Solution> {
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
    solve(dice, language, "small", &format!("{command} {term}"))
}

pub fn object_steps(dice: &mut Dice) -> Option<Solution> {
    about_object_term(dice, ":trace")
}

pub fn object_step_tree(dice: &mut Dice) -> Option<Solution> {
    about_object_term(dice, ":derive step")
}

pub fn object_evaluation(dice: &mut Dice) -> Option<Solution> {
    about_object_term(dice, ":derive")
}

/// Every term here has one minimal type, and no type variable.
pub fn annotated_typing(dice: &mut Dice) -> Option<Solution> {
    let language = dice.pick(&TYPED);
    let script = format!(":derive type {}", program(dice, language).annotated);
    solve(dice, language, "small", &script)
}

/// A typing in `auto`, which guesses the missing annotations. Most random terms have no type, so several are tried.
pub fn reconstructed_typing(dice: &mut Dice) -> Option<Solution> {
    (0..4).find_map(|_| try_typing_in_auto(dice))
}

fn try_typing_in_auto(dice: &mut Dice) -> Option<Solution> {
    let script = match dice.below(5) {
        0 => format!(":derive type {}", program(dice, Auto).annotated),
        1 => format!(":derive type {}", program(dice, Auto).erased),
        2 => format!(":derive type {}", untyped::term(dice)),
        3 => format!(":derive type {}", heirs::program(dice)),
        _ => format!("{}\n:derive type {}", bare::PRELUDE, bare::program(dice).0[0]),
    };
    solve(dice, Auto, "small", &script)
}

/// An equivalence or a subtyping of two types.
pub fn relation(dice: &mut Dice) -> Option<Solution> {
    let language = dice.pick(&[Lsub, Ltc, Auto]);
    let features = Features::of(language);
    let upper = features.any_type(dice, 3);
    let script = if dice.one_in(3) {
        format!(":derive equiv {}, {upper}", upper.unfolded())
    } else {
        let lower = features.related(dice, &upper, true);
        format!(":derive sub {lower}, {upper}")
    };
    solve(dice, language, "small", &script)
}

// While.

/// Applies `command` to a program with loops, and with some of the `optional` constructs.
fn about_while_program(
    dice: &mut Dice,
    language: Language,
    engine: &str,
    command: &str,
    optional: &[Construct],
) -> Option<Solution> {
    let mut constructs = vec![Loops];
    constructs.extend(dice.subset(optional));
    let program = Generator { dice, constructs: &constructs }.program();
    let (declarations, main) = program.rsplit_once('\n').expect("a state comes first");
    solve(dice, language, engine, &format!("{declarations}\n{command} {main}"))
}

pub fn asm_steps(dice: &mut Dice) -> Option<Solution> {
    about_while_program(dice, While, "asm", ":trace", &[])
}

pub fn while_steps(dice: &mut Dice) -> Option<Solution> {
    match dice.below(4) {
        0 => about_while_program(dice, WhileT, "small", ":trace", &[Blocks, Booleans]),
        _ => {
            about_while_program(dice, While, "small", ":trace", &[Blocks, Exceptions, Calls, Choice, Threads])
        }
    }
}

pub fn while_step_tree(dice: &mut Dice) -> Option<Solution> {
    about_while_program(dice, While, "small", ":derive step", &[Blocks, Exceptions, Calls, Choice, Threads])
}

pub fn while_run(dice: &mut Dice) -> Option<Solution> {
    match dice.below(4) {
        0 => about_while_program(dice, WhileP, "big", ":derive", &[Blocks, CallsWithParameter]),
        1 => about_while_program(dice, WhileT, "big", ":derive", &[Blocks, Booleans]),
        _ => about_while_program(dice, While, "big", ":derive", &[Blocks, Exceptions, Calls, Choice]),
    }
}

pub fn while_typing(dice: &mut Dice) -> Option<Solution> {
    about_while_program(dice, WhileT, "big", ":derive type", &[Blocks, Booleans])
}

pub fn hoare_proof(dice: &mut Dice) -> Option<Solution> {
    let is_total = dice.one_in(3);
    let mut generator = Generator { dice, constructs: if is_total { &[Proofs] } else { &[Invariants] } };
    // Random triples are rarely true, unless they assume much and claim little.
    let pre = format!("{} && {}", generator.test(0), generator.test(0));
    let post = format!("{} || {}", generator.test(0), generator.test(1));
    let triple = if is_total {
        format!("[{pre}] {} [{post} || x > 3]", generator.loop_with_variant("x", 1))
    } else {
        format!("{{{pre}}} {} {{{post}}}", generator.command(2))
    };
    let setting = "fun tri(n) = if n <= 0 then 0 else n + tri(n - 1)\n:set max-seconds 5";
    solve(dice, While, "big", &format!("{setting}\n:derive {triple}"))
}

// The pure λ-calculus.

/// Applies `command` to a term under any strategy. The free variable `z` of the term may be a defined name.
fn about_lambda_term(dice: &mut Dice, command: &str) -> Option<Solution> {
    let strategy = dice.pick(&["normal", "applicative", "name", "value"]);
    let definition = dice.pick(&["", "let z = λx y. x\n"]);
    let term = lambda::term(dice, 5);
    solve(dice, Lambda, "small", &format!(":set strategy {strategy}\n{definition}{command} {term}"))
}

pub fn lambda_steps(dice: &mut Dice) -> Option<Solution> {
    about_lambda_term(dice, ":trace")
}

pub fn lambda_step_tree(dice: &mut Dice) -> Option<Solution> {
    about_lambda_term(dice, ":derive step")
}
