//! The rules of evaluation that the thesis does not have, as `:help` shows them.

pub(crate) mod small {
    crate::proof::rules! {
        title "small step with data and state", extends crate::objects::eval::rules::small::ALL;

        TUPLE = "Tuple", for "a tuple with a part that is not yet a value" {
            "e → e'"
            ______________________________
            "(v, …, e, …) → (v, …, e', …)"
        }

        LIST = "List", for "a list with an element that is not yet a value" {
            "e → e'"
            ______________________________
            "[v; …; e; …] → [v; …; e'; …]"
        }

        FST = "Fst", for "`fst` applied to a pair" {
            ___________________
            "fst (v1, v2) → v1"
        }

        SND = "Snd", for "`snd` applied to a pair" {
            ___________________
            "snd (v1, v2) → v2"
        }

        PROJ = "Proj", for "a projection applied to a tuple" {
            _______________________
            "#n_i (v1, …, vn) → vi"
        }

        CONS = "Cons", for "`::` or `cons` applied to a value and a list" {
            ___________________________
            "v :: [v1; …] → [v; v1; …]"
        }

        HD = "Hd", for "`hd` applied to a list" {
            _________________
            "hd [v1; …] → v1"
        }

        TL = "Tl", for "`tl` applied to a list" {
            __________________________
            "tl [v1; v2; …] → [v2; …]"
        }

        IS_EMPTY_TRUE = "Is-Empty-True", for "`is_empty` applied to the empty list" {
            ____________________
            "is_empty [] → true"
        }

        IS_EMPTY_FALSE = "Is-Empty-False", for "`is_empty` applied to a list with elements" {
            _________________________
            "is_empty [v; …] → false"
        }

        REF = "Ref", for "`ref` applied to a value" {
            "ℓ is new"
            ____________________________
            "⟨ref v, σ⟩ → ⟨ℓ, σ[ℓ ↦ v]⟩"
        }

        DEREF = "Deref", for "`!` applied to a location" {
            _____________________
            "⟨!ℓ, σ⟩ → ⟨σ(ℓ), σ⟩"
        }

        ASSIGN = "Assign", for "`:=` applied to a location and a value, or `incr` or `decr` to a location" {
            ______________________________
            "⟨ℓ := v, σ⟩ → ⟨(), σ[ℓ ↦ v]⟩"
        }

        SEQ_EVAL = "Seq-Eval", for "a sequence whose first term is not yet a value" {
            "e1 → e1'"
            __________________
            "e1; e2 → e1'; e2"
        }

        SEQ_EXEC = "Seq-Exec", for "a sequence that starts with a value" {
            __________
            "v; e → e"
        }

        COND_1_EVAL = "Cond-1-Eval", for "an `if` without `else` whose condition is not yet a value" {
            "e0 → e0'"
            ________________________________
            "if e0 then e1 → if e0' then e1"
        }

        COND_1_TRUE = "Cond-1-True", for "an `if` without `else` on `true`" {
            ____________________
            "if true then e → e"
        }

        COND_1_FALSE = "Cond-1-False", for "an `if` without `else` on `false`" {
            ______________________
            "if false then e → ()"
        }

        WHILE = "While", for "a loop" {
            __________________________________________________
            "while e1 do e2 → if e1 then (e2; while e1 do e2)"
        }

        ATTR_CELL = "Attr-Cell",
        for "a row that starts with a mutable attribute that has a value and no cell" {
            "ℓ is new"
            _______________________________________________________
            "⟨val mutable a = v; r, σ⟩ → ⟨cell a = ℓ; r, σ[ℓ ↦ v]⟩"
        }

        SEND_CELL = "Send-Cell", for "a search for a method in a row that starts with a cell" {
            "ω' is ω with !ℓ for a, and ℓ := e for a <- e"
            ______________________________________________
            "(cell a = ℓ; ω)#m → ω'#m"
        }
    }
}

pub(crate) mod big {
    crate::proof::rules! {
        title "big step with data and state", extends crate::objects::eval::rules::big::ALL;

        TUPLE = "Tuple", for "a tuple with a part that is not yet a value" {
            "ei ⇓ vi for each i"
            ___________________________
            "(e1, …, en) ⇓ (v1, …, vn)"
        }

        LIST = "List", for "a list with an element that is not yet a value" {
            "ei ⇓ vi for each i"
            ___________________________
            "[e1; …; en] ⇓ [v1; …; vn]"
        }

        FST = "Fst", for "`fst` applied to a pair" {
            ___________________
            "fst (v1, v2) ⇓ v1"
        }

        SND = "Snd", for "`snd` applied to a pair" {
            ___________________
            "snd (v1, v2) ⇓ v2"
        }

        PROJ = "Proj", for "a projection applied to a tuple" {
            _______________________
            "#n_i (v1, …, vn) ⇓ vi"
        }

        CONS = "Cons", for "`::` or `cons` applied to a value and a list" {
            ___________________________
            "v :: [v1; …] ⇓ [v; v1; …]"
        }

        HD = "Hd", for "`hd` applied to a list" {
            _________________
            "hd [v1; …] ⇓ v1"
        }

        TL = "Tl", for "`tl` applied to a list" {
            __________________________
            "tl [v1; v2; …] ⇓ [v2; …]"
        }

        IS_EMPTY_TRUE = "Is-Empty-True", for "`is_empty` applied to the empty list" {
            ____________________
            "is_empty [] ⇓ true"
        }

        IS_EMPTY_FALSE = "Is-Empty-False", for "`is_empty` applied to a list with elements" {
            _________________________
            "is_empty [v; …] ⇓ false"
        }

        REF = "Ref", for "`ref` applied to a value" {
            "ℓ is new"
            ____________________________
            "⟨ref v, σ⟩ ⇓ ⟨ℓ, σ[ℓ ↦ v]⟩"
        }

        DEREF = "Deref", for "`!` applied to a location" {
            _____________________
            "⟨!ℓ, σ⟩ ⇓ ⟨σ(ℓ), σ⟩"
        }

        ASSIGN = "Assign", for "`:=` applied to a location and a value, or `incr` or `decr` to a location" {
            ______________________________
            "⟨ℓ := v, σ⟩ ⇓ ⟨(), σ[ℓ ↦ v]⟩"
        }

        SEQ = "Seq", for "a sequence" {
            "e1 ⇓ v1"
            "e2 ⇓ v"
            ____________
            "e1; e2 ⇓ v"
        }

        COND_1_TRUE = "Cond-1-True", for "an `if` without `else` whose condition holds" {
            "e0 ⇓ true"
            "e1 ⇓ v"
            ___________________
            "if e0 then e1 ⇓ v"
        }

        COND_1_FALSE = "Cond-1-False", for "an `if` without `else` whose condition fails" {
            "e0 ⇓ false"
            ____________________
            "if e0 then e1 ⇓ ()"
        }

        WHILE = "While", for "a loop" {
            "if e1 then (e2; while e1 do e2) ⇓ v"
            _____________________________________
            "while e1 do e2 ⇓ v"
        }

        ATTR_CELL = "Attr-Cell", for "a row that starts with a mutable attribute that has no cell" {
            "e ⇓ v"
            "a new ℓ gets v"
            "r ⇓ ω"
            ______________________________________
            "val mutable a = e; r ⇓ cell a = ℓ; ω"
        }

        SEND_CELL = "Send-Cell", for "a search for a method in a row that starts with a cell" {
            "ω' is ω with !ℓ for a, and ℓ := e for a <- e"
            "ω'#m ⇓ v"
            ______________________________________________
            "(cell a = ℓ; ω)#m ⇓ v"
        }
    }
}

pub(crate) mod small_by_name {
    crate::proof::rules! {
        title "small step by name", extends crate::objects::eval::rules::small::ALL;

        BETA = "Beta", for "a function applied to any term" {
            ______________________
            "(λx. e) e' → e[e'/x]"
        }

        APP_RIGHT = "App-Right", for "an operator applied to an argument that is not yet a value" {
            "e → e'"
            "v is op, or op v1"
            ___________________
            "v e → v e'"
        }

        LET_EXEC = "Let-Exec", for "a `let`" {
            _____________________________
            "let x = e1 in e2 → e2[e1/x]"
        }
    }
}

pub(crate) mod big_by_name {
    crate::proof::rules! {
        title "big step by name", extends crate::objects::eval::rules::big::ALL;

        BETA = "Beta", for "a function applied to any term" {
            "e[e'/x] ⇓ v"
            ________________
            "(λx. e) e' ⇓ v"
        }

        APP = "App",
        for "an application whose function is not yet a value, or an operator whose argument is not" {
            "e1 ⇓ v1"
            "e2 ⇓ e2' if v1 is an operator, else e2' = e2"
            "v1 e2' ⇓ v"
            ______________________________________________
            "e1 e2 ⇓ v"
        }

        LET = "Let", for "a local definition" {
            "e2[e1/x] ⇓ v"
            ______________________
            "let x = e1 in e2 ⇓ v"
        }
    }
}
