//! The rules of typing and subtyping, as `:help` and derivations show them.
//!
//! Only their text is here. To see how one is applied, search for its constant: `ABSTR` leads to one function in
//! `check`, and to one in the marker.

use crate::objects::syntax::Former;
use crate::proof::Rule;

pub(crate) mod typing {
    crate::proof::rules! {
        title "typing";

        ID = "Id", for "a name" {
            "Γ(x) = τ"
            ____________
            "Γ ⊢ x :: τ"
        }

        CONST = "Const", for "a constant or an operator" {
            "c is a constant of type τ"
            ___________________________
            "Γ ⊢ c :: τ"
        }

        ABSTR = "Abstr", for "a function" {
            "Γ, x: τ ⊢ e :: τ'"
            ________________________
            "Γ ⊢ λx: τ. e :: τ → τ'"
        }

        APP = "App", for "an application, without implicit subtyping" {
            "Γ ⊢ e1 :: τ → τ'"
            "Γ ⊢ e2 :: τ"
            __________________
            "Γ ⊢ e1 e2 :: τ'"
        }

        APP_SUBSUME = "App-Subsume", for "an application, with implicit subtyping" {
            "Γ ⊢ e1 :: τ → τ'"
            "Γ ⊢ e2 :: τ2"
            "τ2 ≲ τ"
            __________________
            "Γ ⊢ e1 e2 :: τ'"
        }

        REC = "Rec", for "a recursion, without implicit subtyping" {
            "Γ, x: τ ⊢ e :: τ"
            ______________________
            "Γ ⊢ rec x: τ. e :: τ"
        }

        REC_SUBSUME = "Rec-Subsume", for "a recursion, with implicit subtyping" {
            "Γ, x: τ ⊢ e :: τ'"
            "τ' ≲ τ"
            ______________________
            "Γ ⊢ rec x: τ. e :: τ"
        }

        LET = "Let", for "a local definition" {
            "Γ ⊢ e1 :: τ1"
            "Γ, x: τ1 ⊢ e2 :: τ"
            ___________________________
            "Γ ⊢ let x = e1 in e2 :: τ"
        }

        COND = "Cond", for "a conditional, without implicit subtyping" {
            "Γ ⊢ e0 :: bool"
            "Γ ⊢ e1 :: τ"
            "Γ ⊢ e2 :: τ"
            ________________________________
            "Γ ⊢ if e0 then e1 else e2 :: τ"
        }

        COND_SUBSUME = "Cond-Subsume", for "a conditional, with implicit subtyping" {
            "Γ ⊢ e0 :: bool"
            "Γ ⊢ e1 :: τ1"
            "Γ ⊢ e2 :: τ2"
            ______________________________________
            "Γ ⊢ if e0 then e1 else e2 :: τ1 ∨ τ2"
        }

        COERCE = "Coerce", for "a coercion" {
            "Γ ⊢ e :: τ"
            "τ ≲ τ'"
            _________________________
            "Γ ⊢ (e : τ <: τ') :: τ'"
        }

        SEND = "Send", for "a message to a term" {
            "Γ ⊢ e :: <m: τ; φ>"
            ____________________
            "Γ ⊢ e#m :: τ"
        }

        SEND_ROW = "Send'", for "a search for a method in a row" {
            "Γ* ⊢ ω :: m: τ; φ"
            ___________________
            "Γ ⊢ ω#m :: τ"
        }

        OBJECT = "Object", for "an object" {
            "Γ*, self: τ ⊢ r :: φ"
            "τ ∼ <methods φ>"
            _________________________________
            "Γ ⊢ object (self: τ) r end :: τ"
        }

        DUPL = "Dupl", for "a duplication, without implicit subtyping" {
            "Γ ⊢ ei :: Γ(ai) for each i"
            __________________________________________
            "Γ ⊢ {< a1 = e1; …; an = en >} :: Γ(self)"
        }

        DUPL_SUBSUME = "Dupl-Subsume", for "a duplication, with implicit subtyping" {
            "Γ ⊢ ei :: τi"
            "τi ≲ Γ(ai) for each i"
            __________________________________________
            "Γ ⊢ {< a1 = e1; …; an = en >} :: Γ(self)"
        }

        EMPTY = "Empty", for "the end of a row" {
            ____________
            "Γ ⊢ ε :: ∅"
        }

        ATTR = "Attr", for "a row that starts with an attribute" {
            "Γ* ⊢ e :: τ"
            "Γ, a: τ ⊢ r :: φ"
            __________________________________
            "Γ ⊢ val a = e; r :: attr a: τ; φ"
        }

        METHOD = "Method", for "a row that starts with a method, without implicit subtyping" {
            "Γ(self) has m: τ"
            "Γ ⊢ e :: τ"
            "Γ ⊢ r :: φ"
            ________________________________
            "Γ ⊢ method m = e; r :: m: τ; φ"
        }

        METHOD_SUBSUME = "Method-Subsume", for "a row that starts with a method, with implicit subtyping" {
            "Γ(self) has m: τ"
            "Γ ⊢ e :: τ'"
            "τ' ≲ τ"
            "Γ ⊢ r :: φ"
            ________________________________
            "Γ ⊢ method m = e; r :: m: τ; φ"
        }

        CLASS = "Class", for "a class" {
            "Γ*, self: τ ⊢ b :: φ"
            "τ ≲ <methods φ>"
            _______________________________________
            "Γ ⊢ class (self: τ) b end :: ζ(τ : φ)"
        }

        INHERIT = "Inherit", for "a class body that starts with `inherit`" {
            "Γ* ⊢ e :: ζ(τ : φ)"
            "Γ(self) ≲ τ"
            "the attributes of φ are A"
            "Γ, A ⊢ b :: φ'"
            __________________________________
            "Γ ⊢ inherit A from e; b :: φ; φ'"
        }

        NEW = "New", for "an instantiation" {
            "Γ ⊢ e :: ζ(τ : φ)"
            "τ ∼ <methods φ>"
            ___________________
            "Γ ⊢ new e :: τ"
        }
    }
}

pub(crate) mod typing_beyond {
    crate::proof::rules! {
        title "typing beyond the thesis", extends super::typing::ALL;

        SUPER = "Super", for "a call of a base class's method" {
            "s names a base of type ζ(τ : φ)"
            "φ has m: τ'"
            _________________________________
            "Γ ⊢ s#m :: τ'"
        }

        TUPLE = "Tuple", for "a tuple" {
            "Γ ⊢ ei :: τi for each i"
            ________________________________
            "Γ ⊢ (e1, …, en) :: τ1 * … * τn"
        }

        LIST = "List", for "a list with elements" {
            "Γ ⊢ ei :: τi for each i"
            _______________________________________
            "Γ ⊢ [e1; …; en] :: (τ1 ∨ … ∨ τn) list"
        }

        SEQ = "Seq", for "a sequence" {
            "Γ ⊢ e1 :: τ1"
            "Γ ⊢ e2 :: τ"
            _________________
            "Γ ⊢ e1; e2 :: τ"
        }

        WHILE = "While", for "a loop" {
            "Γ ⊢ e1 :: bool"
            "Γ ⊢ e2 :: τ"
            ____________________________
            "Γ ⊢ while e1 do e2 :: unit"
        }

        COND_1 = "Cond-1", for "an `if` without `else`" {
            "Γ ⊢ e0 :: bool"
            "Γ ⊢ e1 :: unit"
            ___________________________
            "Γ ⊢ if e0 then e1 :: unit"
        }

        ATTR_SET = "Attr-Set", for "an assignment to an attribute" {
            "a is mutable"
            "Γ ⊢ e :: τ"
            "τ ≲ Γ(a)"
            ____________________
            "Γ ⊢ a <- e :: unit"
        }
    }
}

pub(crate) mod relation_of_data {
    crate::proof::rules! {
        title "subtyping and equivalence of data", extends super::relation::ALL;

        SM_TUPLE = "Sm-Tuple", for "two tuple types, met for the first time" {
            "τi ≲ τi' for each i"
            _____________________________
            "τ1 * … * τn ≲ τ1' * … * τn'"
        }

        SM_LIST = "Sm-List", for "two list types, met for the first time" {
            "τ ≲ τ'"
            __________________
            "τ list ≲ τ' list"
        }

        SM_REF = "Sm-Ref", for "two reference types, met for the first time" {
            "τ ∼ τ'"
            ________________
            "τ ref ≲ τ' ref"
        }
    }
}

/// The rule of subtyping for two types with this former.
pub(crate) fn rule_for_data(former: Former) -> Rule {
    match former {
        Former::Text => relation::SM_REFL,
        Former::Tuple => relation_of_data::SM_TUPLE,
        Former::List => relation_of_data::SM_LIST,
        Former::Ref => relation_of_data::SM_REF,
    }
}

pub(crate) mod relation {
    crate::proof::rules! {
        title "subtyping and equivalence";

        ASM = "Asm", role Assumption, for "a pair of types that has been met before" {
            "the pair is assumed further down"
            __________________________________
            "τ ≲ τ', or τ ∼ τ'"
        }

        EQU = "Equ", for "an equivalence of two types that is met for the first time" {
            "τ and τ' unfold to the same former and labels"
            "their parts are ∼, assuming τ ∼ τ'"
            _______________________________________________
            "τ ∼ τ'"
        }

        SM_REFL = "Sm-Refl", for "a base type or type variable and itself" {
            _______
            "τ ≲ τ"
        }

        SM_ARROW = "Sm-Arrow", for "two function types, met for the first time" {
            "τ1' ≲ τ1"
            "τ2 ≲ τ2'"
            _____________________
            "τ1 → τ2 ≲ τ1' → τ2'"
        }

        SM_OBJECT = "Sm-Object", for "two object types, met for the first time" {
            "τi ≲ τi' for each mi"
            ________________________________________________
            "<m1: τ1; …; mn: τn; φ> ≲ <m1: τ1'; …; mn: τn'>"
        }

        SM_BOUND = "Sm-Bound", for "a bounded type variable and another type" {
            "'a has the bound τ"
            "τ ≲ τ'"
            ____________________
            "'a ≲ τ'"
        }

        SM_LOWER = "Sm-Lower", for "a type and a type variable with a lower bound" {
            "'a has the lower bound τ'"
            "τ ≲ τ'"
            ___________________________
            "τ ≲ 'a"
        }
    }
}

/// Rules of the thesis that a student may use in written work, but the checker never does. So are those of
/// `declarative_relation`.
pub(crate) mod declarative {
    crate::proof::rules! {
        title "declarative typing";

        SUBSUME = "Subsume", role Idle, for "a term at a larger type than its own" {
            "Γ ⊢ e :: τ"
            "τ ≲ τ'"
            _____________
            "Γ ⊢ e :: τ'"
        }

        EQUIV = "Equiv", role Idle, for "a term at an equivalent type" {
            "Γ ⊢ e :: τ'"
            "τ' ∼ τ"
            _____________
            "Γ ⊢ e :: τ"
        }

        INT = "Int", for "a number" {
            ______________
            "Γ ⊢ n :: int"
        }

        BOOL = "Bool", for "`true` or `false`" {
            _______________
            "Γ ⊢ b :: bool"
        }

        UNIT = "Unit", for "the constant `()`" {
            ________________
            "Γ ⊢ () :: unit"
        }

        AOP = "Aop", for "an arithmetic operator" {
            ___________________________
            "Γ ⊢ op :: int → int → int"
        }

        ROP = "Rop", for "a comparison operator" {
            ____________________________
            "Γ ⊢ op :: int → int → bool"
        }
    }
}

pub(crate) mod declarative_relation {
    crate::proof::rules! {
        title "declarative subtyping";

        REFL = "S-Refl", for "any type and itself" {
            _______
            "τ ≲ τ"
        }

        ARROW = "S-Arrow", for "two function types" {
            "τ1' ≲ τ1"
            "τ2 ≲ τ2'"
            _____________________
            "τ1 → τ2 ≲ τ1' → τ2'"
        }

        WIDTH = "S-Obj-Width", for "an object type and the same with fewer methods" {
            ______________________________________________
            "<m1: τ1; …; mn: τn; φ> ≲ <m1: τ1; …; mn: τn>"
        }

        DEPTH = "S-Obj-Depth", for "two object types with the same methods" {
            "τi ≲ τi' for each mi"
            _____________________________________________
            "<m1: τ1; …; mn: τn> ≲ <m1: τ1'; …; mn: τn'>"
        }

        TRANS = "S-Trans", role Idle, for "two types with a third between them" {
            "τ1 ≲ τ2"
            "τ2 ≲ τ3"
            _________
            "τ1 ≲ τ3"
        }
    }
}

/// The sets that hold the rules of [`REPLACED`].
pub(crate) const OF_THE_THESIS: &[&crate::proof::RuleSet] =
    &[declarative::ALL, declarative_relation::ALL, typing::ALL];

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
