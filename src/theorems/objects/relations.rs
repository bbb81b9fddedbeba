//! Equivalence, subtyping, joins and meets.

use crate::settings::Language::{self, Lsub, Ltc};
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::generate::types::{Features, METHODS, Type, arrow};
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
        let ([one, other], mut oracle) = (relatives(dice, Ltc), Oracle::new(Ltc, "small"));
        assert_eq!(oracle.holds(&format!(":sub {one}, {other}")), one.is_below(&other), "{one} <: {other}");
        assert_eq!(
            oracle.holds(&format!(":equiv {one}, {other}")),
            one.is_same_tree(&other),
            "{one} ~ {other}"
        );
        one != other
    });
}

#[test]
fn subtyping_is_a_preorder_whose_kernel_is_the_equivalence() {
    for_all(400, |dice| {
        let (types, mut oracle) = (relatives::<3>(dice, Ltc), Oracle::new(Ltc, "small"));
        let [sub, equiv] = ["sub", "equiv"].map(|command| {
            types
                .each_ref()
                .map(|one| types.each_ref().map(|other| oracle.holds(&format!(":{command} {one}, {other}"))))
        });
        for [a, b, c] in (0..27).map(|number| [number / 9, number / 3 % 3, number % 3]) {
            let laws = [sub, equiv]
                .iter()
                .all(|holds| holds[a][a] && (!(holds[a][b] && holds[b][c]) || holds[a][c]));
            assert!(
                laws && equiv[a][b] == (sub[a][b] && sub[b][a]),
                "{}, {}, {}",
                types[a],
                types[b],
                types[c]
            );
        }
        sub[0][1] && sub[1][2]
    });
}

/// The types one S-rule away from `ty`, above or below it. S-Obj-Width going down can only add what `goal` has.
fn neighbours(ty: &Type, goal: &Type, is_up: bool) -> Vec<Type> {
    match (ty, goal) {
        // S-Arrow, with S-Refl for its other premise.
        (Type::Arrow(from, to), Type::Arrow(goal_from, goal_to)) => {
            let parameters = neighbours(from, goal_from, !is_up).into_iter().map(|from| arrow(&from, to));
            parameters.chain(neighbours(to, goal_to, is_up).iter().map(|to| arrow(from, to))).collect()
        }
        (Type::Object(methods), Type::Object(wanted)) => {
            let changes = METHODS.into_iter().flat_map(|name| match (methods.get(name), wanted.get(name)) {
                // S-Obj-Depth
                (Some(old), Some(goal)) => {
                    neighbours(old, goal, is_up).into_iter().map(|new| (name, Some(new))).collect()
                }
                // S-Obj-Width
                (Some(_), None) if is_up => vec![(name, None)],
                (None, Some(goal)) if !is_up => vec![(name, Some(goal.clone()))],
                _ => Vec::new(),
            });
            let changed = |(name, new): (&'static str, Option<Type>)| {
                let others = methods.clone().into_iter().filter(|(other, _)| *other != name);
                Type::Object(others.chain(new.map(|ty| (name, ty))).collect())
            };
            changes.map(changed).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn on_finite_types_subtyping_agrees_with_the_declarative_rules() {
    for_all(1000, |dice| {
        let [lower, upper] = relatives(dice, Lsub);
        // S-Trans. Each step mends one difference, so their order does not matter.
        let reached =
            std::iter::successors(Some(lower.clone()), |ty| neighbours(ty, &upper, true).pop()).last();
        let question = format!(":sub {lower}, {upper}");
        assert_eq!(
            Oracle::new(Lsub, "small").holds(&question),
            reached.as_ref() == Some(&upper),
            "{question}"
        );
        lower != upper
    });
}

#[test]
fn joins_are_least_and_meets_are_greatest() {
    for_all(1500, |dice| {
        let (is_join, features) = (dice.one_in(2), Features::of(Ltc));
        let [mut one, mut other, candidate] = relatives(dice, Ltc);
        if dice.one_in(2) {
            [one, other] = [(); 2].map(|()| features.related(dice, &candidate, is_join));
        }
        let mut oracle = Oracle::new(Ltc, "small");
        let question = format!(":{} {one}, {other}", if is_join { "join" } else { "meet" });
        let answer = oracle.ask(&question);
        let mut is_within = |inner: &str, outer: &str| {
            oracle.holds(&if is_join {
                format!(":sub {inner}, {outer}")
            } else {
                format!(":sub {outer}, {inner}")
            })
        };
        let [one, other, candidate, bound] =
            [one.to_string(), other.to_string(), candidate.to_string(), text(&answer["type"]).into()];
        assert!(
            bound.is_empty() || (is_within(&one, &bound) && is_within(&other, &bound)),
            "{question}\n{answer}"
        );
        let is_bound = is_within(&one, &candidate) && is_within(&other, &candidate);
        assert!(
            !is_bound || (!bound.is_empty() && is_within(&bound, &candidate)),
            "{question}\n{answer}\n{candidate}"
        );
        is_bound
    });
}
