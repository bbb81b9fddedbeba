//! The typing rules, as `:help` shows them.

pub(crate) mod typing {
    crate::proof::rules! { "typing";
        ID "Id": "Γ(x) = τ" => "Γ ⊢ x :: τ", "a name";
        CONST "Const": "c is a constant of type τ" => "Γ ⊢ c :: τ", "a constant or an operator";
        ABSTR "Abstr": "Γ, x: τ ⊢ e :: τ'" => "Γ ⊢ λx: τ. e :: τ → τ'", "a function";
        APP "App": "Γ ⊢ e1 :: τ → τ'    Γ ⊢ e2 :: τ" => "Γ ⊢ e1 e2 :: τ'", "an application, without implicit subtyping";
        APP_SUBSUME "App-Subsume": "Γ ⊢ e1 :: τ → τ'    Γ ⊢ e2 :: τ2    τ2 ≲ τ" => "Γ ⊢ e1 e2 :: τ'", "an application, with implicit subtyping";
        REC "Rec": "Γ, x: τ ⊢ e :: τ" => "Γ ⊢ rec x: τ. e :: τ", "a recursion, without implicit subtyping";
        REC_SUBSUME "Rec-Subsume": "Γ, x: τ ⊢ e :: τ'    τ' ≲ τ" => "Γ ⊢ rec x: τ. e :: τ", "a recursion, with implicit subtyping";
        LET "Let": "Γ ⊢ e1 :: τ1    Γ, x: τ1 ⊢ e2 :: τ" => "Γ ⊢ let x = e1 in e2 :: τ", "a local definition";
        COND "Cond": "Γ ⊢ e0 :: bool    Γ ⊢ e1 :: τ    Γ ⊢ e2 :: τ" => "Γ ⊢ if e0 then e1 else e2 :: τ", "a conditional, without implicit subtyping";
        COND_SUBSUME "Cond-Subsume": "Γ ⊢ e0 :: bool    Γ ⊢ e1 :: τ1    Γ ⊢ e2 :: τ2" => "Γ ⊢ if e0 then e1 else e2 :: τ1 ∨ τ2", "a conditional, with implicit subtyping";
        COERCE "Coerce": "Γ ⊢ e :: τ    τ ≲ τ'" => "Γ ⊢ (e : τ <: τ') :: τ'", "a coercion";
        SEND "Send": "Γ ⊢ e :: <m: τ; φ>" => "Γ ⊢ e#m :: τ", "a message to a term";
        SEND_ROW "Send'": "Γ* ⊢ ω :: m: τ; φ" => "Γ ⊢ ω#m :: τ", "a search for a method in a row";
        OBJECT "Object": "Γ*, self: τ ⊢ r :: φ    τ ∼ <methods φ>" => "Γ ⊢ object (self: τ) r end :: τ", "an object";
        DUPL "Dupl": "Γ ⊢ ei :: Γ(ai) for each i" => "Γ ⊢ {< a1 = e1; …; an = en >} :: Γ(self)", "a duplication, without implicit subtyping";
        DUPL_SUBSUME "Dupl-Subsume": "Γ ⊢ ei :: τi    τi ≲ Γ(ai) for each i" => "Γ ⊢ {< a1 = e1; …; an = en >} :: Γ(self)", "a duplication, with implicit subtyping";
        EMPTY "Empty": "" => "Γ ⊢ ε :: ∅", "the end of a row";
        ATTR "Attr": "Γ* ⊢ e :: τ    Γ, a: τ ⊢ r :: φ" => "Γ ⊢ val a = e; r :: attr a: τ; φ", "a row that starts with an attribute";
        METHOD "Method": "Γ(self) has m: τ    Γ ⊢ e :: τ    Γ ⊢ r :: φ" => "Γ ⊢ method m = e; r :: m: τ; φ", "a row that starts with a method, without implicit subtyping";
        METHOD_SUBSUME "Method-Subsume": "Γ(self) has m: τ    Γ ⊢ e :: τ'    τ' ≲ τ    Γ ⊢ r :: φ" => "Γ ⊢ method m = e; r :: m: τ; φ", "a row that starts with a method, with implicit subtyping";
        CLASS "Class": "Γ*, self: τ ⊢ b :: φ    τ ≲ <methods φ>" => "Γ ⊢ class (self: τ) b end :: ζ(τ : φ)", "a class";
        INHERIT "Inherit": "Γ* ⊢ e :: ζ(τ : φ)    Γ(self) ≲ τ    the attributes of φ are A    Γ, A ⊢ b :: φ'" => "Γ ⊢ inherit A from e; b :: φ; φ'", "a class body that starts with `inherit`";
        NEW "New": "Γ ⊢ e :: ζ(τ : φ)    τ ∼ <methods φ>" => "Γ ⊢ new e :: τ", "an instantiation";
    }
}

pub(crate) mod typing_beyond {
    crate::proof::rules! { "typing beyond the thesis";
        SUPER "Super": "s names a base of type ζ(τ : φ)    φ has m: τ'" => "Γ ⊢ s#m :: τ'", "a call of a base class's method";
        TUPLE "Tuple": "Γ ⊢ ei :: τi for each i" => "Γ ⊢ (e1, …, en) :: τ1 * … * τn", "a tuple";
        LIST "List": "Γ ⊢ ei :: τi for each i" => "Γ ⊢ [e1; …; en] :: (τ1 ∨ … ∨ τn) list", "a list with elements";
        SEQ "Seq": "Γ ⊢ e1 :: τ1    Γ ⊢ e2 :: τ" => "Γ ⊢ e1; e2 :: τ", "a sequence";
        WHILE "While": "Γ ⊢ e1 :: bool    Γ ⊢ e2 :: τ" => "Γ ⊢ while e1 do e2 :: unit", "a loop";
        COND_1 "Cond-1": "Γ ⊢ e0 :: bool    Γ ⊢ e1 :: unit" => "Γ ⊢ if e0 then e1 :: unit", "an `if` without `else`";
        ATTR_SET "Attr-Set": "a is mutable    Γ ⊢ e :: τ    τ ≲ Γ(a)" => "Γ ⊢ a <- e :: unit", "an assignment to an attribute";
    }
}

pub(crate) mod relation_of_data {
    crate::proof::rules! { "subtyping and equivalence of data";
        SM_TUPLE "Sm-Tuple": "τi ≲ τi' for each i" => "τ1 * … * τn ≲ τ1' * … * τn'", "two tuple types, met for the first time";
        SM_LIST "Sm-List": "τ ≲ τ'" => "τ list ≲ τ' list", "two list types, met for the first time";
        SM_REF "Sm-Ref": "τ ∼ τ'" => "τ ref ≲ τ' ref", "two reference types, met for the first time";
    }
}

pub(crate) mod relation {
    crate::proof::rules! { "subtyping and equivalence";
        ASM "Asm": "the pair is assumed further down" => "τ ≲ τ', or τ ∼ τ'", "a pair of types that has been met before";
        EQU "Equ": "τ and τ' unfold to the same former and labels    their parts are ∼, assuming τ ∼ τ'" => "τ ∼ τ'", "an equivalence of two types that is met for the first time";
        SM_REFL "Sm-Refl": "" => "τ ≲ τ", "a base type or type variable and itself";
        SM_ARROW "Sm-Arrow": "τ1' ≲ τ1    τ2 ≲ τ2'" => "τ1 → τ2 ≲ τ1' → τ2'", "two function types, met for the first time";
        SM_OBJECT "Sm-Object": "τi ≲ τi' for each mi" => "<m1: τ1; …; mn: τn; φ> ≲ <m1: τ1'; …; mn: τn'>", "two object types, met for the first time";
        SM_BOUND "Sm-Bound": "'a has the bound τ    τ ≲ τ'" => "'a ≲ τ'", "a bounded type variable and another type";
        SM_LOWER "Sm-Lower": "'a has the lower bound τ'    τ ≲ τ'" => "τ ≲ 'a", "a type and a type variable with a lower bound";
    }
}

/// Only written work has these, and those of `declarative_relation`.
pub(crate) mod declarative {
    crate::proof::rules! { "declarative typing";
        SUBSUME "Subsume": "Γ ⊢ e :: τ    τ ≲ τ'" => "Γ ⊢ e :: τ'", "a term at a larger type than its own";
        EQUIV "Equiv": "Γ ⊢ e :: τ'    τ' ∼ τ" => "Γ ⊢ e :: τ", "a term at an equivalent type";
        INT "Int": "" => "Γ ⊢ n :: int", "a number";
        BOOL "Bool": "" => "Γ ⊢ b :: bool", "`true` or `false`";
        UNIT "Unit": "" => "Γ ⊢ () :: unit", "the constant `()`";
        AOP "Aop": "" => "Γ ⊢ op :: int → int → int", "an arithmetic operator";
        ROP "Rop": "" => "Γ ⊢ op :: int → int → bool", "a comparison operator";
    }
}

pub(crate) mod declarative_relation {
    crate::proof::rules! { "declarative subtyping";
        REFL "S-Refl": "" => "τ ≲ τ", "any type and itself";
        ARROW "S-Arrow": "τ1' ≲ τ1    τ2 ≲ τ2'" => "τ1 → τ2 ≲ τ1' → τ2'", "two function types";
        WIDTH "S-Obj-Width": "" => "<m1: τ1; …; mn: τn; φ> ≲ <m1: τ1; …; mn: τn>", "an object type and the same with fewer methods";
        DEPTH "S-Obj-Depth": "τi ≲ τi' for each mi" => "<m1: τ1; …; mn: τn> ≲ <m1: τ1'; …; mn: τn'>", "two object types with the same methods";
        TRANS "S-Trans": "τ1 ≲ τ2    τ2 ≲ τ3" => "τ1 ≲ τ3", "two types with a third between them";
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
