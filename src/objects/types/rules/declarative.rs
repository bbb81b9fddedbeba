//! Typing rules of the thesis that a student may use in written work, but that the checker never does.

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
