//! The declarative rules of the thesis prove nothing that the checker denies.
//!
//! oolam's own trees never use these rules, so the trees here are made up.

use super::lines::{BY, claim, margin, subtree};
use super::solution::Solution;
use super::soundness::checker_confirms;
use crate::settings::Language::{Lsrt, Lsub, Ltc};
use crate::theorems::Oracle;
use crate::theorems::dice::{Dice, for_all};
use crate::theorems::generate::typed::program;
use crate::theorems::generate::types::{Features, Type};

/// Deeper in a tree than this, every claim is closed with Asm.
const MOST_DEPTH: usize = 8;
/// S-Trans makes a tree much larger, so it is only used this near to the root.
const DEPTH_WITH_TRANSITIVITY: usize = 3;

/// The claim `lower ≲ upper`.
#[derive(Clone)]
struct Subtyping {
    lower: Type,
    upper: Type,
}

impl Subtyping {
    fn of(lower: &Type, upper: &Type) -> Subtyping {
        Subtyping { lower: lower.clone(), upper: upper.clone() }
    }

    fn is_same(&self, other: &Subtyping) -> bool {
        self.lower.is_same_tree(&other.lower) && self.upper.is_same_tree(&other.upper)
    }
}

/// A rule, and the premises that are written for it.
struct Inference {
    rule: &'static str,
    premises: Vec<Subtyping>,
}

impl Inference {
    fn axiom(rule: &'static str) -> Inference {
        Inference { rule, premises: Vec::new() }
    }
}

/// Writes a tree with rules that fit the form of each claim, whether or not the claim is true.
struct Bluffer<'a> {
    dice: &'a mut Dice,
    /// The claims from the root to the one that is being proved.
    ancestors: Vec<Subtyping>,
    lines: Vec<String>,
}

impl Bluffer<'_> {
    fn prove(&mut self, claim: &Subtyping) {
        let Inference { rule, premises } = self.choose_rule(claim);
        let margin = "  ".repeat(self.ancestors.len() + 1);
        self.lines.push(format!("{margin}{} ≲ {}{BY}{rule}", claim.lower, claim.upper));
        self.ancestors.push(claim.clone());
        for premise in &premises {
            self.prove(premise);
        }
        self.ancestors.pop();
    }

    fn choose_rule(&mut self, claim: &Subtyping) -> Inference {
        let depth = self.ancestors.len();
        // A claim is assumed as soon as it comes back, even if no rule has taken its types apart in between.
        if depth > MOST_DEPTH || self.ancestors.iter().any(|ancestor| ancestor.is_same(claim)) {
            return Inference::axiom("Asm");
        }
        if depth < DEPTH_WITH_TRANSITIVITY && self.dice.one_in(4) {
            return self.by_transitivity(claim);
        }
        match (claim.lower.unfolded(), claim.upper.unfolded()) {
            (Type::Arrow(lower_from, lower_to), Type::Arrow(upper_from, upper_to)) => Inference {
                rule: self.dice.pick(&["S-Arrow", "Sm-Arrow"]),
                premises: vec![Subtyping::of(&upper_from, &lower_from), Subtyping::of(&lower_to, &upper_to)],
            },
            (Type::Object(lower_methods), Type::Object(upper_methods)) => {
                let rule = self.dice.pick(&["Sm-Object", "Sm-Object", "S-Obj-Depth", "S-Obj-Width"]);
                if rule == "S-Obj-Width" {
                    return Inference::axiom(rule);
                }
                let mut premises = Vec::new();
                for (name, upper) in &upper_methods {
                    if let Some(lower) = lower_methods.get(name) {
                        premises.push(Subtyping::of(lower, upper));
                    }
                }
                Inference { rule, premises }
            }
            _ => Inference::axiom(self.dice.pick(&["S-Refl", "Sm-Refl"])),
        }
    }

    fn by_transitivity(&mut self, Subtyping { lower, upper }: &Subtyping) -> Inference {
        let middle = match self.dice.below(3) {
            0 => Features::of(Lsrt).related(self.dice, lower, false),
            1 => Features::of(Lsrt).related(self.dice, upper, true),
            _ => upper.clone(),
        };
        Inference {
            rule: "S-Trans",
            premises: vec![Subtyping::of(lower, &middle), Subtyping::of(&middle, upper)],
        }
    }
}

#[test]
fn no_tree_for_a_false_subtyping_is_right() {
    for_all(660, |dice| {
        let features = Features::of(Lsrt);
        let upper = features.any_type(dice, 3);
        let is_meant_to_be_below = !dice.one_in(3);
        let lower = features.related(dice, &upper, is_meant_to_be_below);
        let mut bluffer = Bluffer { dice, ancestors: Vec::new(), lines: Vec::new() };
        bluffer.prove(&Subtyping::of(&lower, &upper));
        let work = format!(":check\n{}", bluffer.lines.join("\n"));
        if Oracle::new(Lsrt, "small").ask(&work)["value"] != "right" {
            return false;
        }
        assert!(lower.is_below(&upper), "{work}");
        bluffer.lines.len() > 1
    });
}

/// Subsume is only for expressions, and these rules are for the rows of objects and classes.
fn is_typing_of_row(line: &str) -> bool {
    ["by Attr", "by Method", "by Inherit", "by Empty"].iter().any(|rule| line.contains(rule))
}

/// Makes the tree at `root` the first premise of a new `conclusion`, and gives that a `second_premise`.
fn wrap_subtree(lines: &mut Vec<String>, root: usize, conclusion: &str, second_premise: &str) {
    let margin = margin(&lines[root]).to_string();
    let wrapped = subtree(lines, root);
    for line in &mut lines[wrapped.clone()] {
        line.insert_str(0, "  ");
    }
    lines.insert(wrapped.end, format!("{margin}  {second_premise}"));
    lines.insert(root, format!("{margin}{conclusion}"));
}

#[test]
fn subsume_may_stand_anywhere_and_proves_only_what_the_checker_confirms() {
    for_all(260, |dice| {
        let language = dice.pick(&[Lsub, Lsrt, Ltc]);
        let script = format!(":set ascii on\n:derive type {}", program(dice, language).annotated);
        let Some(mut solution) = Solution::of(language, "small", &script) else { return false };
        let index = dice.below(solution.lines.len());
        let line = solution.lines[index].clone();
        let Some((context_and_term, ty)) = claim(&line).rsplit_once(" :: ") else { return false };
        if is_typing_of_row(&line) {
            return false;
        }

        let (larger, rule) = if dice.one_in(2) { ("<>", "S-Obj-Width") } else { (ty, "S-Refl") };
        let subsumption = format!("{context_and_term} :: {larger}{BY}Subsume");
        let subtyping = format!("{ty} <: {larger}{BY}{rule}");
        wrap_subtree(&mut solution.lines, index, &subsumption, &subtyping);

        if !solution.is_right() {
            // A Subsume that changes no type can never make a tree wrong.
            assert!(larger != ty, "{}", solution.report());
            return false;
        }
        let root = claim(&solution.lines[0]).to_string();
        assert!(checker_confirms(&mut solution, &root), "{}", solution.report());
        true
    });
}
