//! The typing rules for what only `auto` has: `super`, data and state.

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
