//! The rules of the thesis prove nothing that the checker denies.

use super::completeness::end_of_subtree;
use super::slips::has_type;
use super::solution::{Solution, claim};
use crate::settings::Language::{Lsrt, Lsub, Ltc};
use crate::theorems::Oracle;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::generate::typed::program;
use crate::theorems::generate::types::{Features, Type};

/// Applies rules that fit the form of a claim, whether or not it is true, and assumes a pair as soon as it returns.
struct Bluffer<'a> {
    dice: &'a mut Dice,
    ancestors: Vec<[Type; 2]>,
    lines: Vec<String>,
}

impl Bluffer<'_> {
    fn prove(&mut self, lower: &Type, upper: &Type) {
        let is_same = |[one, other]: &[Type; 2]| one.is_same_tree(lower) && other.is_same_tree(upper);
        let pair = |one: &Type, other: &Type| [one.clone(), other.clone()];
        let (rule, premises) = match (lower.unfolded(), upper.unfolded()) {
            _ if self.ancestors.iter().any(is_same) || self.ancestors.len() > 8 => ("Asm", vec![]),
            _ if self.ancestors.len() < 3 && self.dice.one_in(4) => {
                let middle = match self.dice.below(3) {
                    0 => Features::of(Lsrt).related(self.dice, lower, false),
                    1 => Features::of(Lsrt).related(self.dice, upper, true),
                    _ => upper.clone(),
                };
                ("S-Trans", vec![pair(lower, &middle), pair(&middle, upper)])
            }
            (Type::Arrow(from, to), Type::Arrow(other, its)) => {
                (self.dice.pick(&["S-Arrow", "Sm-Arrow"]), vec![pair(&other, &from), pair(&to, &its)])
            }
            (Type::Object(own), Type::Object(wanted)) => {
                let rule = self.dice.pick(&["Sm-Object", "Sm-Object", "S-Obj-Depth", "S-Obj-Width"]);
                let common = wanted.iter().filter_map(|(name, ty)| Some(pair(own.get(name)?, ty)));
                (rule, common.filter(|_| rule != "S-Obj-Width").collect())
            }
            _ => (self.dice.pick(&["S-Refl", "Sm-Refl"]), vec![]),
        };
        self.lines.push(format!("{}{lower} ≲ {upper}   by {rule}", "  ".repeat(self.ancestors.len() + 1)));
        self.ancestors.push(pair(lower, upper));
        premises.iter().for_each(|[lower, upper]| self.prove(lower, upper));
        self.ancestors.pop();
    }
}

#[test]
fn no_tree_for_a_false_subtyping_is_right() {
    for_all(660, |dice| {
        let features = Features::of(Lsrt);
        let (upper, is_below) = (features.any_type(dice, 3), !dice.one_in(3));
        let lower = features.related(dice, &upper, is_below);
        let mut bluffer = Bluffer { dice, ancestors: Vec::new(), lines: Vec::new() };
        bluffer.prove(&lower, &upper);
        let work = format!(":check\n{}", bluffer.lines.join("\n"));
        let is_right = Oracle::new(Lsrt, "small").ask(&work)["value"] == "right";
        assert!(!is_right || lower.is_below(&upper), "{work}");
        is_right && bluffer.lines.len() > 1
    });
}

#[test]
fn subsume_may_stand_anywhere_and_proves_only_what_the_checker_confirms() {
    for_all(260, |dice| {
        let language = dice.pick(&[Lsub, Lsrt, Ltc]);
        let script = format!(":set ascii on\n:derive type {}", program(dice, language).annotated);
        let Some(mut solution) = Solution::of(language, "small", &script) else { return false };
        let (at, lines) = (dice.below(solution.lines.len()), &mut solution.lines);
        let entry = lines[at].clone();
        let is_row =
            ["Attr", "Method", "Inherit", "Empty"].iter().any(|rule| entry.contains(&format!("by {rule}")));
        let Some((goal, ty)) = claim(&entry).rsplit_once(" :: ").filter(|_| !is_row) else { return false };
        let (larger, rule) = if dice.one_in(2) { ("<>", "S-Obj-Width") } else { (ty, "S-Refl") };
        let (margin, end) = (&entry[..entry.len() - entry.trim_start().len()], end_of_subtree(lines, at));
        lines[at..end].iter_mut().for_each(|line| line.insert_str(0, "  "));
        lines.insert(end, format!("{margin}  {ty} <: {larger}   by {rule}"));
        lines.insert(at, format!("{margin}{goal} :: {larger}   by Subsume"));
        let (is_right, root) = (solution.is_right(), claim(&solution.lines[0]).to_string());
        assert!(
            if is_right { has_type(&mut solution, &root) } else { larger != ty },
            "{}",
            solution.report()
        );
        is_right
    });
}
