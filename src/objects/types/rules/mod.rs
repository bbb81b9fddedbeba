//! The rules of typing and subtyping, as `:help` and derivations show them.
//!
//! Only their text is here. To see how one is applied, search for its constant: `ABSTR` leads to one function in
//! `check`, and to one in the marker.

pub(crate) mod declarative;
pub(crate) mod declarative_relation;
pub(crate) mod relation;
pub(crate) mod relation_of_data;
pub(crate) mod typing;
pub(crate) mod typing_beyond;

use crate::objects::syntax::Former;
use crate::proof::{Rule, RuleSet};

/// The rule of subtyping for two types with this former.
pub(crate) fn rule_for_data(former: Former) -> Rule {
    match former {
        Former::Text => relation::SM_REFL,
        Former::Tuple => relation_of_data::SM_TUPLE,
        Former::List => relation_of_data::SM_LIST,
        Former::Ref => relation_of_data::SM_REF,
    }
}

/// The sets that hold the rules of [`REPLACED`].
pub(crate) const OF_THE_THESIS: &[&RuleSet] = &[declarative::ALL, declarative_relation::ALL, typing::ALL];

/// Rules of the thesis that have no name of their own here, each with those that stand for it.
pub(crate) const REPLACED: &[(&str, &[&str])] = &[
    ("Subsume", &["App-Subsume", "Rec-Subsume", "Cond-Subsume", "Dupl-Subsume", "Method-Subsume"]),
    ("Subsume'", &["App-Subsume", "Rec-Subsume", "Cond-Subsume", "Dupl-Subsume", "Method-Subsume"]),
    ("Equiv", &["Equ", "Asm"]),
    ("S-Refl", &["Sm-Refl"]),
    ("S-Trans", &["Sm-Arrow", "Sm-Object"]),
    ("S-Arrow", &["Sm-Arrow"]),
    ("S-Obj-Width", &["Sm-Object"]),
    ("S-Obj-Depth", &["Sm-Object"]),
    ("Object'", &["Object"]),
    ("Object''", &["Object"]),
    ("Attr'", &["Attr"]),
    ("Bool", &["Const"]),
    ("Int", &["Const"]),
    ("Unit", &["Const"]),
    ("Aop", &["Const"]),
    ("Rop", &["Const"]),
];
