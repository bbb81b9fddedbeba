//! Rules of subtyping of the thesis that a student may use in written work, but that the checker never does.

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
