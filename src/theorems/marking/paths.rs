//! Trees that are forged with care, so that each entry still agrees with its neighbours.
//!
//! A slip in one entry is caught by the entry beside it. Only a change that is carried along a whole path puts a
//! rule's side condition to the test. Two such conditions are tested here: that Let does not generalise the type of a
//! cell, and that a rule has no premise for a part of its term that is not evaluated yet.

use super::lines::{BY, claim, depth, margin, subtree};
use super::solution::Solution;
use super::words::replace_word;
use crate::settings::Language::{Auto, Lx};
use crate::theorems::Oracle;
use crate::theorems::dice::{Dice, for_all};

/// Names that have the type of something that makes cells, but make none. So a `let` may generalise what they give.
const IMITATIONS: &str = "let fake (x : 'a) = (rec z. z : 'a ref)
let d = class (self : Self) method r = fake []; method test = 0 end
let e () = d";

/// A name of [`IMITATIONS`], and a name of the same type that does make cells.
struct Swap {
    imitation: &'static str,
    real: &'static str,
}

const SWAPS: [Swap; 4] = [
    Swap { imitation: "fake", real: "ref" },
    Swap { imitation: "fake", real: "make" },
    Swap { imitation: "d", real: "c" },
    Swap { imitation: "e", real: "c" },
];

/// A program that is well typed only because the cell that it uses at two types comes from an imitation.
fn program_with_imitation(dice: &mut Dice) -> String {
    // The class `c` may take a parameter, and then `e` is its imitation.
    let has_parameter = dice.one_in(2);
    let parameter = if has_parameter { "λ(). " } else { "" };
    let argument = if has_parameter { " ()" } else { "" };
    let imitated_class = if has_parameter { "e ()" } else { "d" };

    let cell = dice.pick(&[
        "fake []",
        "(λu. fake []) ()",
        "(new ?)#r",
        "let o = new ? in o#r",
        "fst ((new ?)#r, 0)",
        "(object inherit ? end)#r",
    ]);
    let cell = cell.replace('?', imitated_class);
    let test = format!("let k = {cell} in k := [true]; hd !k + 1");
    let class = format!("rec c. {parameter}class (self : Self) method r = ref []; method test = {test} end");
    let main = dice.pick(&["(new (?))#test", "let b = ? in (new b)#test"]);
    let main = main.replace('?', &format!("({class}){argument}"));
    format!("let make = λx. ref x in {main}")
}

impl Swap {
    fn in_text(&self, text: &str) -> String {
        let mut changed = text.to_string();
        replace_word(&mut changed, "", self.imitation, self.real);
        changed
    }

    /// The real thing may have another rule than its imitation, so a judgement about that name alone loses its `by`.
    fn in_line(&self, line: &str) -> String {
        if line.contains(&format!("⊢ {} ::", self.imitation)) {
            let (judgement, _) = line.rsplit_once(BY).expect("oolam names its rules");
            return self.in_text(judgement);
        }
        self.in_text(line)
    }
}

#[test]
fn no_tree_for_a_polymorphic_cell_is_right() {
    for_all(40, |dice| {
        let program = program_with_imitation(dice);
        let script = format!("{IMITATIONS}\n:derive type {program}");
        let Some(mut solution) = Solution::of(Auto, "small", &script) else { return false };
        assert!(solution.is_right(), "{}", solution.report());
        let honest = solution.lines.clone();
        let mut has_tried_forgery = false;
        for swap in SWAPS {
            let unsafe_program = swap.in_text(&program);
            if unsafe_program != program && Oracle::new(Lx, "small").ask(&unsafe_program)["error"] == "stuck"
            {
                solution.lines = honest.iter().map(|line| swap.in_line(line)).collect();
                assert!(!solution.is_right(), "{}", solution.report());
                has_tried_forgery = true;
            }
        }
        has_tried_forgery
    });
}

/// A program that first builds a `w` in which an assignment waits, and then lets that assignment run.
fn program_with_waiting_effect(dice: &mut Dice) -> String {
    let (waiting, forcing) = dice.pick(&[
        ("class inherit (class val a = 1 end); val b = ? end", "new w"),
        ("class inherit (class end); method m = 1; val b = ? end", "new w"),
        ("class val b = ? end", "new w"),
        ("object val a = 1 + 1; method m = ? end", "w#m"),
        ("(λu. λv. ?) 0", "w 0"),
        ("if false then ? else ()", "?"),
        ("false && (?; true)", "?"),
        ("while false do ? done", "?"),
    ]);
    format!("(λr. let w = {waiting} in {forcing}) (ref 1)").replace('?', "(r := 2)")
}

/// The parts of `⟨e, σ⟩ ⇓ ⟨v, σ'⟩`.
struct Evaluation<'a> {
    term: &'a str,
    store_before: &'a str,
    store_after: &'a str,
}

impl Evaluation<'_> {
    fn of(line: &str) -> Option<Evaluation<'_>> {
        let (left, right) = claim(line).split_once(" ⇓ ")?;
        let left = left.strip_prefix('⟨')?.strip_suffix('⟩')?;
        let right = right.strip_suffix('⟩')?;
        let (term, store_before) = left.rsplit_once(", ")?;
        let (_, store_after) = right.rsplit_once(", ")?;
        Some(Evaluation { term, store_before, store_after })
    }
}

/// Forges a tree in which an effect runs too early. It is the tree at the line `root`, but the judgement at the line
/// `host` gets a copy of the tree at the line `donor` as its first premise. From there on, each judgement has the
/// store that the donor leaves. `None` if the donor changes no store, or evaluates no part of the host.
fn with_early_effect(lines: &[String], root: usize, host: usize, donor: usize) -> Option<Vec<String>> {
    let effect = Evaluation::of(&lines[donor])?;
    let of_host = Evaluation::of(&lines[host])?;
    let changes_store = effect.store_before != effect.store_after;
    let fits_host = of_host.store_after == effect.store_before && of_host.term.contains(effect.term);
    if !changes_store || !fits_host {
        return None;
    }
    let after_effect = |side: &str| side.replace(effect.store_before, effect.store_after);
    let mut tree = Vec::new();
    for index in subtree(lines, root) {
        let (left, right) = lines[index].split_once(" ⇓ ")?;
        if index > host {
            tree.push(format!("{} ⇓ {}", after_effect(left), after_effect(right)));
        } else if subtree(lines, index).contains(&host) {
            tree.push(format!("{left} ⇓ {}", after_effect(right)));
        } else {
            tree.push(lines[index].clone());
        }
        if index == host {
            for line in &lines[subtree(lines, donor)] {
                tree.push(format!("{}  {}", margin(&lines[host]), &line[depth(&lines[donor])..]));
            }
        }
    }
    Some(tree)
}

/// All such forgeries of a tree. Each is rooted at its host, or at the host's conclusion.
fn all_with_early_effect(lines: &[String]) -> Vec<Vec<String>> {
    let mut trees = Vec::new();
    for host in 1..lines.len() {
        let is_conclusion = |index: &usize| depth(&lines[*index]) < depth(&lines[host]);
        let conclusion = (0..host).rfind(is_conclusion).expect("it is no root");
        for donor in 0..lines.len() {
            trees.extend(with_early_effect(lines, host, host, donor));
            trees.extend(with_early_effect(lines, conclusion, host, donor));
        }
    }
    trees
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
        let forgeries = all_with_early_effect(&solution.lines);
        for forgery in &forgeries {
            solution.lines = forgery.clone();
            if solution.is_right() {
                assert!(is_confirmed_by_small_steps(&mut solution), "{}", solution.report());
            }
        }
        !forgeries.is_empty()
    });
}
