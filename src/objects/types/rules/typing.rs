//! The typing rules of the thesis, in the form in which the checker applies them.
//!
//! With implicit subtyping, the rule Subsume is built into the rules that need it, which then end in `-Subsume`. So
//! each form of term has one rule.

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
