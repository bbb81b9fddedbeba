//! Trees that are changed consistently, so that each entry still agrees with its neighbours.
//!
//! A slip in one entry is caught by the entry beside it. Only a change that is carried along a whole path puts a
//! rule's side condition to the test.

use super::completeness::{depth, end_of_subtree};
use super::slips::words;
use super::solution::{Solution, claim};
use crate::settings::Language::{Auto, Lx};
use crate::theorems::Oracle;
use crate::theorems::dice::{Dice, for_all};

/// Names that have the type of something that makes cells, but make none. So a `let` may generalise what they give.
const IMITATIONS: &str = "let fake (x : 'a) = (rec z. z : 'a ref)
let d = class (self : Self) method r = fake []; method test = 0 end
let e () = d";

/// Each with what it imitates.
const REAL_THINGS: [(&str, &str); 4] = [("fake", "ref"), ("fake", "make"), ("d", "c"), ("e", "c")];

/// A program that is well typed only because the cell that it uses at two types comes from an imitation.
fn program_with_imitation(dice: &mut Dice) -> String {
    let (parameter, argument, class) = dice.pick(&[("", "", "d"), ("λ(). ", " ()", "e")]);
    let source = dice.pick(&[
        "fake []",
        "(λu. fake []) ()",
        "(new ?)#r",
        "let o = new ? in o#r",
        "fst ((new ?)#r, 0)",
        "(object inherit ? end)#r",
    ]);
    let source = source.replace('?', &format!("{class}{argument}"));
    let test = format!("let k = {source} in k := [true]; hd !k + 1");
    let class = format!("rec c. {parameter}class (self : Self) method r = ref []; method test = {test} end");
    let main = dice
        .pick(&["(new (?))#test", "let b = ? in (new b)#test"])
        .replace('?', &format!("({class}){argument}"));
    format!("let make = λx. ref x in {main}")
}

/// The same lines with another word, and without the rule of each that is about that word alone.
fn with_word_replaced(lines: &[String], old: &str, new: &str) -> Vec<String> {
    let mut changed = lines.to_vec();
    for line in &mut changed {
        if line.contains(&format!("⊢ {old} ::")) {
            line.truncate(line.rfind("   by ").expect("oolam names its rules"));
        }
        for place in words(line).into_iter().rev() {
            if line[place.clone()] == *old {
                line.replace_range(place, new);
            }
        }
    }
    changed
}

#[test]
fn no_tree_for_a_polymorphic_cell_is_right() {
    for_all(40, |dice| {
        let program = program_with_imitation(dice);
        let script = format!("{IMITATIONS}\n:derive type {program}");
        let Some(mut solution) = Solution::of(Auto, "small", &script) else { return false };
        assert!(solution.is_right(), "{}", solution.report());
        let honest = solution.lines.clone();
        let mut has_stuck_variant = false;
        for (imitation, real) in REAL_THINGS {
            let changed = &with_word_replaced(std::slice::from_ref(&program), imitation, real)[0];
            if Oracle::new(Lx, "small").ask(changed)["error"] == "stuck" && *changed != program {
                solution.lines = with_word_replaced(&honest, imitation, real);
                assert!(!solution.is_right(), "{}", solution.report());
                has_stuck_variant = true;
            }
        }
        has_stuck_variant
    });
}

/// A program that first builds something in which an assignment waits, and then lets that run.
fn program_with_waiting_effect(dice: &mut Dice) -> String {
    let (waiting, forced) = dice.pick(&[
        ("class inherit (class val a = 1 end); val b = ? end", "new w"),
        ("class inherit (class end); method m = 1; val b = ? end", "new w"),
        ("class val b = ? end", "new w"),
        ("object val a = 1 + 1; method m = ? end", "w#m"),
        ("(λu. λv. ?) 0", "w 0"),
        ("if false then ? else ()", "?"),
        ("false && (?; true)", "?"),
        ("while false do ? done", "?"),
    ]);
    format!("(λr. let w = {waiting} in {forced}) (ref 1)").replace('?', "(r := 2)")
}

/// The parts of `⟨e, σ⟩ ⇓ ⟨v, σ'⟩`.
struct Evaluation<'a> {
    term: &'a str,
    before: &'a str,
    after: &'a str,
}

impl Evaluation<'_> {
    fn of(line: &str) -> Option<Evaluation<'_>> {
        let (left, right) = claim(line).split_once(" ⇓ ")?;
        let (term, before) = left.strip_prefix('⟨')?.strip_suffix('⟩')?.rsplit_once(", ")?;
        let (_, after) = right.strip_suffix('⟩')?.rsplit_once(", ")?;
        Some(Evaluation { term, before, after })
    }
}

/// The tree at `root`, in which `host` has the tree at `donor` as a first premise. From there on, each judgement has
/// the store that the donor leaves. `None` if the donor changes no store, or evaluates no part of the host.
fn grafted(lines: &[String], root: usize, host: usize, donor: usize) -> Option<Vec<String>> {
    let effect = Evaluation::of(&lines[donor]).filter(|effect| effect.before != effect.after)?;
    Evaluation::of(&lines[host])
        .filter(|own| own.after == effect.before && own.term.contains(effect.term))?;
    let mut tree = Vec::new();
    for at in root..end_of_subtree(lines, root) {
        let is_on_path = at <= host && host < end_of_subtree(lines, at);
        let (left, right) = lines[at].split_once(" ⇓ ")?;
        let left = if at > host { left.replace(effect.before, effect.after) } else { left.into() };
        let right =
            if at > host || is_on_path { right.replace(effect.before, effect.after) } else { right.into() };
        tree.push(format!("{left} ⇓ {right}"));
        if at == host {
            let margin = " ".repeat(depth(&lines[host]) + 2);
            let graft = &lines[donor..end_of_subtree(lines, donor)];
            tree.extend(graft.iter().map(|line| format!("{margin}{}", &line[depth(&lines[donor])..])));
        }
    }
    Some(tree)
}

/// The small steps are a reading of the rules of their own, so they can confirm a big step.
fn is_confirmed_by_small_steps(solution: &mut Solution) -> bool {
    let (before, after) = claim(&solution.lines[0]).split_once(" ⇓ ").expect("it is an evaluation");
    let work = format!(":check\n  {before}\n  →* {after}");
    before == after || solution.oracle.ask(&work)["marks"][0]["verdict"] == "right"
}

#[test]
fn no_tree_runs_an_effect_before_its_time() {
    for_all(24, |dice| {
        let script = format!(":derive {}", program_with_waiting_effect(dice));
        let Some(mut solution) = Solution::of(Auto, "small", &script) else { return false };
        let honest = solution.lines.clone();
        let mut has_graft = false;
        for host in 1..honest.len() {
            let parent =
                (0..host).rfind(|at| depth(&honest[*at]) < depth(&honest[host])).expect("it is no root");
            for tree in (0..honest.len())
                .flat_map(|donor| [host, parent].map(|root| grafted(&honest, root, host, donor)))
            {
                let Some(tree) = tree else { continue };
                solution.lines = tree;
                assert!(
                    !solution.is_right() || is_confirmed_by_small_steps(&mut solution),
                    "{}",
                    solution.report()
                );
                has_graft = true;
            }
        }
        has_graft
    });
}
