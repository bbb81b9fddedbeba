//! Whatever the marker calls right is true.
//!
//! A slip in one entry is easy to catch, since it disagrees with the entry beside it. Here a word is changed in many
//! entries at once, so that they still agree. Such a tree may well be right again, about another term. If the marker
//! says so, then the checker or an engine has to confirm its root.

use super::lines::{claim, subtree};
use super::questions::*;
use super::solution::Solution;
use super::words::{
    ALL_CLASSES, CLASSES_OF_TERMS, WordClass, is_number, others_of_class, replace_word, words,
};
use crate::settings::Language::{Lfn, Lx};
use crate::source::wording::to_ascii;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::generate::bare;
use crate::theorems::hoare::without_assertions;
use crate::theorems::outside::is_installed;
use crate::theorems::{Oracle, text};
use serde_json::Value;

/// How many changes are tried on one solution. Each builds on those before it that have left the tree right.
const CHANGES_OF_EACH_TREE: usize = 6;

const LONGEST_PREFIX: usize = 5;

/// More than a tree has lines, or a line has words.
const MANY: usize = 10_000;

/// What the checker or an engine says of the root of a tree.
enum Truth {
    Confirmed,
    Refuted,
    /// It cannot tell, for example because a run has met its limit. Such a tree tests nothing.
    Unknown,
}

impl Truth {
    fn of(holds: bool) -> Truth {
        if holds { Truth::Confirmed } else { Truth::Refuted }
    }
}

/// One test of this file.
struct Experiment {
    cases: u32,
    question: Question,
    /// Which words are changed, beside numbers.
    classes: &'static [WordClass],
    /// Finds out whether a root, which it gets in ASCII, is true.
    witness: fn(&mut Solution, &str) -> Truth,
    /// How many changed trees the witness has to confirm in all. With fewer, the test could hardly fail.
    least_confirmed: u32,
}

/// The random choices for one change of a tree. They are made before the tree is, since a large program uses up the
/// dice, and every change would then be the same.
struct Change {
    /// Each of these three picks from a list, by its remainder.
    line: usize,
    word: usize,
    replacement: usize,
    /// The word is only replaced where so many bytes before it are as they are at the place where it was picked.
    prefix_length: usize,
    /// The word is only replaced in the tree of the picked line, and on the way from there to the root.
    keeps_to_one_branch: bool,
}

impl Change {
    fn random(dice: &mut Dice) -> Change {
        Change {
            line: dice.below(MANY),
            word: dice.below(MANY),
            replacement: dice.below(MANY),
            prefix_length: if dice.one_in(2) { dice.below(LONGEST_PREFIX + 1) } else { 0 },
            keeps_to_one_branch: dice.one_in(2),
        }
    }

    /// Replaces a word in many entries at once. Returns whether the picked line had a word to replace.
    fn apply(&self, lines: &mut [String], classes: &[WordClass]) -> bool {
        let picked_line = self.line % lines.len();
        let entry = claim(&lines[picked_line]).to_string();
        let mut places = words(&entry);
        places.retain(|place| !replacements_for(&entry[place.clone()], classes).is_empty());
        if places.is_empty() {
            return false;
        }
        let place = places[self.word % places.len()].clone();
        let old = &entry[place.clone()];
        let replacements = replacements_for(old, classes);
        let new = &replacements[self.replacement % replacements.len()];
        let prefix_start = entry.floor_char_boundary(place.start.saturating_sub(self.prefix_length));
        let prefix = &entry[prefix_start..place.start];
        for index in 0..lines.len() {
            if !self.keeps_to_one_branch || are_on_one_branch(lines, index, picked_line) {
                replace_word(&mut lines[index], prefix, old, new);
            }
        }
        true
    }
}

/// Words of the same kind. But a number may also become something of another type, which can make a term get stuck.
fn replacements_for(word: &str, classes: &[WordClass]) -> Vec<String> {
    if is_number(word) {
        return vec![format!("1{word}"), "true".into(), "x".into()];
    }
    others_of_class(word, classes)
}

/// Whether one of two lines is in the tree of the other.
fn are_on_one_branch(lines: &[String], one: usize, other: usize) -> bool {
    subtree(lines, one).contains(&other) || subtree(lines, other).contains(&one)
}

/// Asks the witness about each changed tree that is still right.
fn assert_true_if_right(experiment: Experiment) {
    let Experiment { cases, question, classes, witness, least_confirmed } = experiment;
    let mut cases_run = 0;
    let mut confirmed = 0;
    for_all(cases, |dice| {
        cases_run += 1;
        let changes: Vec<Change> = (0..CHANGES_OF_EACH_TREE).map(|_| Change::random(dice)).collect();
        let Some(mut solution) = question(dice) else { return false };
        let confirmed_before = confirmed;
        for change in changes {
            let unchanged = solution.lines.clone();
            if !change.apply(&mut solution.lines, classes) || !solution.is_right() {
                solution.lines = unchanged;
                continue;
            }
            let root = to_ascii(claim(&solution.lines[0]));
            match witness(&mut solution, &root) {
                Truth::Confirmed => confirmed += 1,
                Truth::Refuted => panic!("{}", solution.report()),
                Truth::Unknown => {}
            }
        }
        confirmed > confirmed_before
    });
    // A long run has more cases than were asked for.
    let wanted = least_confirmed * (cases_run / cases);
    assert!(confirmed >= wanted, "only {confirmed} changed trees were confirmed, and not {wanted}");
}

/// Whether the root `|- e :: τ` is true. The checker has the last word on a term that has all its annotations.
pub fn checker_confirms(solution: &mut Solution, root: &str) -> bool {
    let (term, ty) = root.trim_start_matches("|- ").rsplit_once(" :: ").expect("it is a typing");
    let minimal = solution.oracle.ask(&format!(":type {term}"));
    minimal["ok"] == true && solution.oracle.holds(&format!(":sub {}, {ty}", text(&minimal["type"])))
}

#[test]
fn a_typing_that_is_right_is_true() {
    assert_true_if_right(Experiment {
        cases: 160,
        question: annotated_typing,
        classes: ALL_CLASSES,
        witness: |solution, root| Truth::of(checker_confirms(solution, root)),
        least_confirmed: 25,
    });
}

/// Runs the `e` of the root `|- e :: τ` in the language without types.
fn run_subject(root: &str) -> Value {
    let (_, typing) = root.split_once("|- ").expect("it is a typing");
    let (term, _) = typing.rsplit_once(" :: ").expect("it is a typing");
    Oracle::new(Lx, "small").ask(&format!("{};;\n{term}", bare::PRELUDE))
}

/// A typing in `auto` of a term that takes a step. A value cannot get stuck, whatever is wrong inside it, and most of
/// the random terms that have a type are values. So several are tried.
fn typing_of_computation(dice: &mut Dice) -> Option<Solution> {
    for _ in 0..3 {
        if let Some(solution) = reconstructed_typing(dice)
            && run_subject(&to_ascii(claim(&solution.lines[0])))["steps"] != 0
        {
            return Some(solution);
        }
    }
    None
}

/// The checker does not guess every typing that `auto` has, so here the engine is the witness.
fn term_does_not_get_stuck(_: &mut Solution, root: &str) -> Truth {
    let run = run_subject(root);
    if run["error"] == "stuck" {
        Truth::Refuted
    } else if run["ok"] == true && run["steps"] != 0 {
        Truth::Confirmed
    } else {
        Truth::Unknown
    }
}

#[test]
fn a_term_whose_typing_in_auto_is_right_never_gets_stuck() {
    assert_true_if_right(Experiment {
        cases: 160,
        question: typing_of_computation,
        classes: CLASSES_OF_TERMS,
        witness: term_does_not_get_stuck,
        least_confirmed: 40,
    });
}

fn relation_holds(solution: &mut Solution, root: &str) -> Truth {
    let question = match root.split_once(" ~ ") {
        Some((one, other)) => format!(":equiv {one}, {other}"),
        None => format!(":sub {}", root.replacen(" <: ", ", ", 1)),
    };
    Truth::of(solution.oracle.holds(&question))
}

#[test]
fn a_relation_that_is_right_is_true() {
    assert_true_if_right(Experiment {
        cases: 100,
        question: relation,
        classes: ALL_CLASSES,
        witness: relation_holds,
        least_confirmed: 160,
    });
}

/// Whether the engine evaluates the `e` of the root `e ==> v` to its `v`.
fn engine_computes_value(solution: &mut Solution, root: &str) -> Truth {
    let (term, result) = root.split_once(" ==> ").expect("it is an evaluation");
    let claimed = without_store(result);
    // Evaluation needs no types, and the changed term may have none.
    let untyped = if solution.language == Lfn { Lfn } else { Lx };
    let mut engine = Oracle::new(untyped, "small");
    let run = engine.ask(term);
    if run["error"] == "limit" {
        return Truth::Unknown;
    }
    if run["ok"] == false {
        return Truth::Refuted;
    }
    let computed = text(&run["value"]);
    if computed == claimed {
        return Truth::Confirmed;
    }
    let is_constant = claimed.chars().all(char::is_alphanumeric);
    if is_constant {
        return Truth::Refuted;
    }
    // The two may still differ only in the names of bound variables, or in shorthand. `=` can tell that, but not
    // for a location without its store.
    if claimed.contains('@') {
        return Truth::Unknown;
    }
    let restatement = engine.ask(&format!(":check\n  {computed}\n  = {claimed}"));
    Truth::of(restatement["marks"][0]["verdict"] == "right")
}

/// The `v` of a result that is either `v` or `<v, [@1 -> …]>`.
fn without_store(result: &str) -> &str {
    match result.split_once(", [@1 -> ") {
        Some((opened, _)) => opened.strip_prefix('<').expect("it is a configuration"),
        None => result,
    }
}

#[test]
fn an_evaluation_that_is_right_is_what_the_engine_computes() {
    assert_true_if_right(Experiment {
        cases: 130,
        question: object_evaluation,
        classes: CLASSES_OF_TERMS,
        witness: engine_computes_value,
        least_confirmed: 65,
    });
}

/// The parts of `{pre} command {post}`, or of `[pre] command [post]`.
struct Triple<'a> {
    pre: &'a str,
    command: &'a str,
    post: &'a str,
}

impl Triple<'_> {
    fn of(text: &str) -> Triple<'_> {
        let (open, close) = if text.starts_with('[') { ('[', ']') } else { ('{', '}') };
        let without_outer_brackets = &text[1..text.len() - 1];
        let (pre, rest) = without_outer_brackets.split_once(close).expect("it has a precondition");
        let (command, post) = rest.rsplit_once(open).expect("it has a postcondition");
        Triple { pre, command, post }
    }
}

/// The commands that set each of 125 small states.
fn small_states() -> Vec<String> {
    const VALUES: [i32; 5] = [-3, -1, 1, 3, 5];
    let mut states = Vec::new();
    for x in VALUES {
        for y in VALUES {
            for z in VALUES {
                states.push(format!(":state x = {x}, y = {y}, z = {z}"));
            }
        }
    }
    states
}

/// Runs the command of a triple from each small state that meets its precondition.
fn runs_meet_postcondition(solution: &mut Solution, root: &str) -> Truth {
    let Triple { pre, command, post } = Triple::of(root);
    let command = without_assertions(command);
    let oracle = &mut solution.oracle;
    let mut truth = Truth::Unknown;
    for state in small_states() {
        // The `true &&` keeps an assertion from being read as a command.
        if !oracle.holds(&format!("{state}\ntrue && ({pre})")) {
            continue;
        }
        let run = oracle.ask(&command);
        if run["error"] == "limit" {
            continue;
        }
        if !oracle.holds(&format!("true && ({post})")) {
            return Truth::Refuted;
        }
        truth = Truth::Confirmed;
    }
    truth
}

#[test]
fn a_hoare_proof_that_is_right_is_not_refuted_by_a_run() {
    if is_installed("z3") {
        assert_true_if_right(Experiment {
            cases: 30,
            question: hoare_proof,
            classes: ALL_CLASSES,
            witness: runs_meet_postcondition,
            least_confirmed: 6,
        });
    }
}
