//! The rules of evaluation that the thesis does not have, as `:help` shows them.

pub(crate) mod small {
    crate::proof::rules! { "small step with data and state";
        TUPLE "Tuple": "e → e'" => "(v, …, e, …) → (v, …, e', …)", "a tuple with a part that is not yet a value";
        LIST "List": "e → e'" => "[v; …; e; …] → [v; …; e'; …]", "a list with an element that is not yet a value";
        FST "Fst": "" => "fst (v1, v2) → v1", "`fst` applied to a pair";
        SND "Snd": "" => "snd (v1, v2) → v2", "`snd` applied to a pair";
        PROJ "Proj": "" => "#n_i (v1, …, vn) → vi", "a projection applied to a tuple";
        CONS "Cons": "" => "v :: [v1; …] → [v; v1; …]", "`::` or `cons` applied to a value and a list";
        HD "Hd": "" => "hd [v1; …] → v1", "`hd` applied to a list";
        TL "Tl": "" => "tl [v1; v2; …] → [v2; …]", "`tl` applied to a list";
        IS_EMPTY_TRUE "Is-Empty-True": "" => "is_empty [] → true", "`is_empty` applied to the empty list";
        IS_EMPTY_FALSE "Is-Empty-False": "" => "is_empty [v; …] → false", "`is_empty` applied to a list with elements";
        REF "Ref": "ℓ is new" => "⟨ref v, σ⟩ → ⟨ℓ, σ[ℓ ↦ v]⟩", "`ref` applied to a value";
        DEREF "Deref": "" => "⟨!ℓ, σ⟩ → ⟨σ(ℓ), σ⟩", "`!` applied to a location";
        ASSIGN "Assign": "" => "⟨ℓ := v, σ⟩ → ⟨(), σ[ℓ ↦ v]⟩", "`:=` applied to a location and a value, or `incr` or `decr` to a location";
        SEQ_EVAL "Seq-Eval": "e1 → e1'" => "e1; e2 → e1'; e2", "a sequence whose first term is not yet a value";
        SEQ_EXEC "Seq-Exec": "" => "v; e → e", "a sequence that starts with a value";
        COND_1_EVAL "Cond-1-Eval": "e0 → e0'" => "if e0 then e1 → if e0' then e1", "an `if` without `else` whose condition is not yet a value";
        COND_1_TRUE "Cond-1-True": "" => "if true then e → e", "an `if` without `else` on `true`";
        COND_1_FALSE "Cond-1-False": "" => "if false then e → ()", "an `if` without `else` on `false`";
        WHILE "While": "" => "while e1 do e2 → if e1 then (e2; while e1 do e2)", "a loop";
        ATTR_CELL "Attr-Cell": "ℓ is new" => "⟨val mutable a = v; r, σ⟩ → ⟨cell a = ℓ; r, σ[ℓ ↦ v]⟩", "a row that starts with a mutable attribute that has a value and no cell";
        SEND_CELL "Send-Cell": "ω' is ω with !ℓ for a, and ℓ := e for a <- e" => "(cell a = ℓ; ω)#m → ω'#m", "a search for a method in a row that starts with a cell";
    }
}

pub(crate) mod big {
    crate::proof::rules! { "big step with data and state";
        TUPLE "Tuple": "ei ⇓ vi for each i" => "(e1, …, en) ⇓ (v1, …, vn)", "a tuple with a part that is not yet a value";
        LIST "List": "ei ⇓ vi for each i" => "[e1; …; en] ⇓ [v1; …; vn]", "a list with an element that is not yet a value";
        FST "Fst": "" => "fst (v1, v2) ⇓ v1", "`fst` applied to a pair";
        SND "Snd": "" => "snd (v1, v2) ⇓ v2", "`snd` applied to a pair";
        PROJ "Proj": "" => "#n_i (v1, …, vn) ⇓ vi", "a projection applied to a tuple";
        CONS "Cons": "" => "v :: [v1; …] ⇓ [v; v1; …]", "`::` or `cons` applied to a value and a list";
        HD "Hd": "" => "hd [v1; …] ⇓ v1", "`hd` applied to a list";
        TL "Tl": "" => "tl [v1; v2; …] ⇓ [v2; …]", "`tl` applied to a list";
        IS_EMPTY_TRUE "Is-Empty-True": "" => "is_empty [] ⇓ true", "`is_empty` applied to the empty list";
        IS_EMPTY_FALSE "Is-Empty-False": "" => "is_empty [v; …] ⇓ false", "`is_empty` applied to a list with elements";
        REF "Ref": "ℓ is new" => "⟨ref v, σ⟩ ⇓ ⟨ℓ, σ[ℓ ↦ v]⟩", "`ref` applied to a value";
        DEREF "Deref": "" => "⟨!ℓ, σ⟩ ⇓ ⟨σ(ℓ), σ⟩", "`!` applied to a location";
        ASSIGN "Assign": "" => "⟨ℓ := v, σ⟩ ⇓ ⟨(), σ[ℓ ↦ v]⟩", "`:=` applied to a location and a value, or `incr` or `decr` to a location";
        SEQ "Seq": "e1 ⇓ v1    e2 ⇓ v" => "e1; e2 ⇓ v", "a sequence";
        COND_1_TRUE "Cond-1-True": "e0 ⇓ true    e1 ⇓ v" => "if e0 then e1 ⇓ v", "an `if` without `else` whose condition holds";
        COND_1_FALSE "Cond-1-False": "e0 ⇓ false" => "if e0 then e1 ⇓ ()", "an `if` without `else` whose condition fails";
        WHILE "While": "if e1 then (e2; while e1 do e2) ⇓ v" => "while e1 do e2 ⇓ v", "a loop";
        ATTR_CELL "Attr-Cell": "e ⇓ v    a new ℓ gets v    r ⇓ ω" => "val mutable a = e; r ⇓ cell a = ℓ; ω", "a row that starts with a mutable attribute that has no cell";
        SEND_CELL "Send-Cell": "ω' is ω with !ℓ for a, and ℓ := e for a <- e    ω'#m ⇓ v" => "(cell a = ℓ; ω)#m ⇓ v", "a search for a method in a row that starts with a cell";
    }
}

pub(crate) mod small_by_name {
    crate::proof::rules! { "small step by name";
        BETA "Beta": "" => "(λx. e) e' → e[e'/x]", "a function applied to any term";
        APP_RIGHT "App-Right": "e → e'    v is op, or op v1" => "v e → v e'", "an operator applied to an argument that is not yet a value";
        LET_EXEC "Let-Exec": "" => "let x = e1 in e2 → e2[e1/x]", "a `let`";
    }
}

pub(crate) mod big_by_name {
    crate::proof::rules! { "big step by name";
        BETA "Beta": "e[e'/x] ⇓ v" => "(λx. e) e' ⇓ v", "a function applied to any term";
        APP "App": "e1 ⇓ v1    e2 ⇓ e2' if v1 is an operator, else e2' = e2    v1 e2' ⇓ v" => "e1 e2 ⇓ v", "an application whose function is not yet a value, or an operator whose argument is not";
        LET "Let": "e2[e1/x] ⇓ v" => "let x = e1 in e2 ⇓ v", "a local definition";
    }
}
