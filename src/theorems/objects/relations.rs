//! Equivalence, subtyping, joins and meets obey their laws, and agree with their definitions on paper.

use crate::settings::Language::{self, Lsub, Ltc};
use crate::source::wording::joined;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::generate::types::{Features, METHODS, Members, Type, arrow};
use crate::theorems::{Oracle, text};

/// Types that are alike, since random ones are hardly ever related.
fn relatives<const COUNT: usize>(dice: &mut Dice, language: Language) -> [Type; COUNT] {
    let features = Features::of(language);
    let mut ty = features.any_type(dice, 3);
    std::array::from_fn(|_| {
        let is_below = dice.one_in(2);
        ty = if dice.one_in(8) { features.any_type(dice, 2) } else { features.related(dice, &ty, is_below) };
        ty.clone()
    })
}

#[test]
fn the_relations_agree_with_comparing_unfoldings() {
    for_all(2000, |dice| {
        let [one, other] = relatives(dice, Ltc);
        let mut oracle = Oracle::new(Ltc, "small");
        assert_eq!(oracle.holds(&format!(":sub {one}, {other}")), one.is_below(&other), "{one} <: {other}");
        assert_eq!(
            oracle.holds(&format!(":equiv {one}, {other}")),
            one.is_same_tree(&other),
            "{one} ~ {other}"
        );
        one != other
    });
}

/// `relation[a][b]` says whether the relation holds between the types with these indices.
type Relation = [[bool; 3]; 3];

fn relation(oracle: &mut Oracle, command: &str, types: &[Type; 3]) -> Relation {
    types
        .each_ref()
        .map(|one| types.each_ref().map(|other| oracle.holds(&format!("{command} {one}, {other}"))))
}

fn is_preorder(holds: &Relation) -> bool {
    let is_reflexive = (0..3).all(|a| holds[a][a]);
    let is_transitive_through =
        |a: usize, b: usize| !holds[a][b] || (0..3).all(|c| !holds[b][c] || holds[a][c]);
    is_reflexive && (0..3).all(|a| (0..3).all(|b| is_transitive_through(a, b)))
}

#[test]
fn subtyping_is_a_preorder_whose_kernel_is_the_equivalence() {
    for_all(400, |dice| {
        let types = relatives(dice, Ltc);
        let mut oracle = Oracle::new(Ltc, "small");
        let sub = relation(&mut oracle, ":sub", &types);
        let equiv = relation(&mut oracle, ":equiv", &types);
        let shown = joined(&types, ", ");
        assert!(is_preorder(&sub), "{shown}");
        assert!(is_preorder(&equiv), "{shown}");
        let kernel: Relation = std::array::from_fn(|a| std::array::from_fn(|b| sub[a][b] && sub[b][a]));
        assert_eq!(equiv, kernel, "{shown}");
        sub[0][1] && sub[1][2]
    });
}

/// Towards the supertypes, or towards the subtypes.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

impl Direction {
    fn reversed(self) -> Direction {
        match self {
            Direction::Up => Direction::Down,
            Direction::Down => Direction::Up,
        }
    }
}

/// The types that one rule leads to from `ty` in this direction, and that are nearer to `goal`.
fn neighbours(ty: &Type, goal: &Type, direction: Direction) -> Vec<Type> {
    match (ty, goal) {
        // (S-Arrow) one side changes, and S-Refl is the premise for the other.
        (Type::Arrow(parameter, result), Type::Arrow(goal_parameter, goal_result)) => {
            let parameters = neighbours(parameter, goal_parameter, direction.reversed());
            let results = neighbours(result, goal_result, direction);
            let mut found: Vec<Type> = parameters.iter().map(|new| arrow(new, result)).collect();
            found.extend(results.iter().map(|new| arrow(parameter, new)));
            found
        }
        (Type::Object(methods), Type::Object(wanted)) => neighbouring_objects(methods, wanted, direction),
        _ => Vec::new(),
    }
}

fn neighbouring_objects(methods: &Members, wanted: &Members, direction: Direction) -> Vec<Type> {
    let mut found = Vec::new();
    for name in METHODS {
        let mut changed = methods.clone();
        match (methods.get(name), wanted.get(name), direction) {
            // (S-Obj-Depth) the type of a method changes.
            (Some(old), Some(goal), _) => {
                for new in neighbours(old, goal, direction) {
                    changed.insert(name, new);
                    found.push(Type::Object(changed.clone()));
                }
            }
            // (S-Obj-Width) a method is dropped on the way up…
            (Some(_), None, Direction::Up) => {
                changed.remove(name);
                found.push(Type::Object(changed));
            }
            // …or added on the way down.
            (None, Some(goal), Direction::Down) => {
                changed.insert(name, goal.clone());
                found.push(Type::Object(changed));
            }
            _ => {}
        }
    }
    found
}

#[test]
fn on_finite_types_subtyping_agrees_with_the_declarative_rules() {
    for_all(1000, |dice| {
        let [lower, upper] = relatives(dice, Lsub);
        // (S-Trans) each step mends one difference, so their order does not matter.
        let mut reached = lower.clone();
        while let Some(next) = neighbours(&reached, &upper, Direction::Up).pop() {
            reached = next;
        }
        let question = format!(":sub {lower}, {upper}");
        assert_eq!(Oracle::new(Lsub, "small").holds(&question), reached == upper, "{question}");
        lower != upper
    });
}

/// Whether `bound` is above all `types`, or for `Direction::Down` below them.
fn is_bound(oracle: &mut Oracle, bound: &str, types: &[String], direction: Direction) -> bool {
    types.iter().all(|ty| match direction {
        Direction::Up => oracle.holds(&format!(":sub {ty}, {bound}")),
        Direction::Down => oracle.holds(&format!(":sub {bound}, {ty}")),
    })
}

#[test]
fn joins_are_least_and_meets_are_greatest() {
    for_all(1500, |dice| {
        let is_join = dice.one_in(2);
        let direction = if is_join { Direction::Up } else { Direction::Down };
        let [mut one, mut other, candidate] = relatives(dice, Ltc);
        // In half of the cases, the candidate is sure to be a bound.
        if dice.one_in(2) {
            one = Features::of(Ltc).related(dice, &candidate, is_join);
            other = Features::of(Ltc).related(dice, &candidate, is_join);
        }
        let mut oracle = Oracle::new(Ltc, "small");
        let question = format!(":{} {one}, {other}", if is_join { "join" } else { "meet" });
        let answer = oracle.ask(&question);
        let best = text(&answer["type"]);
        let has_best = !best.is_empty();

        let types = [one.to_string(), other.to_string()];
        assert!(!has_best || is_bound(&mut oracle, best, &types, direction), "{question}\n{answer}");
        let candidate = candidate.to_string();
        if !is_bound(&mut oracle, &candidate, &types, direction) {
            return false;
        }
        let is_best = has_best && is_bound(&mut oracle, &candidate, &[best.into()], direction);
        assert!(is_best, "{question}\n{answer}\n{candidate}");
        true
    });
}
