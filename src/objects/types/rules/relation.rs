//! The rules with which oolam derives `τ ≲ τ'` and `τ ∼ τ'`. Asm makes them work for recursive types.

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
