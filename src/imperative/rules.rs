//! The rules of the While family, as `:help` shows them.

pub(crate) mod small {
    crate::proof::rules! { "While, small step";
        ASS "Ass": "" => "⟨x := a, σ⟩ → ⟨skip, σ[x ↦ A(a, σ)]⟩", "an assignment";
        SEQ1 "Seq1": "⟨c1, σ⟩ → ⟨c1', σ'⟩" => "⟨c1; c2, σ⟩ → ⟨c1'; c2, σ'⟩", "a sequence whose first part is not finished";
        SEQ2 "Seq2": "" => "⟨skip; c, σ⟩ → ⟨c, σ⟩", "a sequence that starts with `skip`";
        SEQ_RAISE "SeqRaise": "" => "⟨raise X; c, σ⟩ → ⟨raise X, σ⟩", "a sequence that starts with `raise`";
        IF_TT "IfTT": "B⟦b⟧σ = tt" => "⟨if (b) then c1 else c2, σ⟩ → ⟨c1, σ⟩", "a conditional whose condition holds";
        IF_FF "IfFF": "B⟦b⟧σ = ff" => "⟨if (b) then c1 else c2, σ⟩ → ⟨c2, σ⟩", "a conditional whose condition fails";
        WHILE "While": "w = while (b) do c" => "⟨w, σ⟩ → ⟨if (b) then (c; w) else skip, σ⟩", "a loop";
        OR1 "Or1": "" => "⟨c1 or c2, σ⟩ → ⟨c1, σ⟩", "a choice that goes left";
        OR2 "Or2": "" => "⟨c1 or c2, σ⟩ → ⟨c2, σ⟩", "a choice that goes right";
        PAR1 "Par1": "⟨c1, σ⟩ → ⟨c1', σ'⟩" => "⟨c1 || c2, σ⟩ → ⟨c1' || c2, σ'⟩", "two threads of which the left takes a step";
        PAR2 "Par2": "⟨c2, σ⟩ → ⟨c2', σ'⟩" => "⟨c1 || c2, σ⟩ → ⟨c1 || c2', σ'⟩", "two threads of which the right takes a step";
        PAR_SKIP1 "ParSkip1": "" => "⟨skip || c, σ⟩ → ⟨c, σ⟩", "two threads of which the left is finished";
        PAR_SKIP2 "ParSkip2": "" => "⟨c || skip, σ⟩ → ⟨c, σ⟩", "two threads of which the right is finished";
        PAR_RAISE1 "ParRaise1": "" => "⟨raise X || c, σ⟩ → ⟨raise X, σ⟩", "two threads of which the left has raised";
        PAR_RAISE2 "ParRaise2": "" => "⟨c || raise X, σ⟩ → ⟨raise X, σ⟩", "two threads of which the right has raised";
        BLOCK1 "Block1": "⟨c, σ[x ↦ A(a, σ)]⟩ → ⟨c', σ'⟩" => "⟨{ var x = a; c }, σ⟩ → ⟨{ var x = σ'(x); c' }, σ'[x ↦ σ(x)]⟩", "a block whose body is not finished";
        BLOCK2 "Block2": "" => "⟨{ var x = a; skip }, σ⟩ → ⟨skip, σ⟩", "a block whose body is `skip`";
        BLOCK_RAISE "BlockRaise": "" => "⟨{ var x = a; raise X }, σ⟩ → ⟨raise X, σ⟩", "a block whose body has raised";
        TRY "Try": "⟨c1, σ⟩ → ⟨c1', σ'⟩" => "⟨try c1 catch X c2, σ⟩ → ⟨try c1' catch X c2, σ'⟩", "a `try` whose body is not finished";
        TRY_SKIP "TrySkip": "" => "⟨try skip catch X c, σ⟩ → ⟨skip, σ⟩", "a `try` whose body is `skip`";
        TRY_CATCH "TryCatch": "" => "⟨try raise X catch X c, σ⟩ → ⟨c, σ⟩", "a `try` that meets its own exception";
        TRY_RAISE "TryRaise": "Y ≠ X" => "⟨try raise Y catch X c, σ⟩ → ⟨raise Y, σ⟩", "a `try` that meets another exception";
        CALL "Call": "proc p = c" => "⟨call p, σ⟩ → ⟨c, σ⟩", "a procedure call";
    }
}

pub(crate) mod big {
    crate::proof::rules! { "While, big step";
        SKIP "Skip": "" => "⟨skip, σ⟩ ⇓ σ", "the empty command";
        ASS "Ass": "" => "⟨x := a, σ⟩ ⇓ σ[x ↦ A(a, σ)]", "an assignment";
        SEQ "Seq": "⟨c1, σ⟩ ⇓ σ'    ⟨c2, σ'⟩ ⇓ σ''" => "⟨c1; c2, σ⟩ ⇓ σ''", "a sequence whose first part ends normally";
        SEQ_X "SeqX": "⟨c1, σ⟩ ⇓ raise X, σ'" => "⟨c1; c2, σ⟩ ⇓ raise X, σ'", "a sequence whose first part raises";
        IF_TT "IfTT": "B⟦b⟧σ = tt    ⟨c1, σ⟩ ⇓ σ'" => "⟨if (b) then c1 else c2, σ⟩ ⇓ σ'", "a conditional whose condition holds";
        IF_FF "IfFF": "B⟦b⟧σ = ff    ⟨c2, σ⟩ ⇓ σ'" => "⟨if (b) then c1 else c2, σ⟩ ⇓ σ'", "a conditional whose condition fails";
        WHILE_FF "WhileFF": "B⟦b⟧σ = ff" => "⟨while (b) do c, σ⟩ ⇓ σ", "a loop whose condition fails";
        WHILE_TT "WhileTT": "B⟦b⟧σ = tt    ⟨c, σ⟩ ⇓ σ'    ⟨while (b) do c, σ'⟩ ⇓ σ''" => "⟨while (b) do c, σ⟩ ⇓ σ''", "a loop whose condition holds and whose body ends normally";
        WHILE_TTX "WhileTTX": "B⟦b⟧σ = tt    ⟨c, σ⟩ ⇓ raise X, σ'" => "⟨while (b) do c, σ⟩ ⇓ raise X, σ'", "a loop whose condition holds and whose body raises";
        OR1 "Or1": "⟨c1, σ⟩ ⇓ σ'" => "⟨c1 or c2, σ⟩ ⇓ σ'", "a choice that goes left";
        OR2 "Or2": "⟨c2, σ⟩ ⇓ σ'" => "⟨c1 or c2, σ⟩ ⇓ σ'", "a choice that goes right";
        BLOCK "Block": "⟨c, σ[x ↦ A(a, σ)]⟩ ⇓ σ'" => "⟨{ var x = a; c }, σ⟩ ⇓ σ'[x ↦ σ(x)]", "a command with a local variable";
        CALL "Call": "proc p = c    ⟨c, σ⟩ ⇓ σ'" => "⟨call p, σ⟩ ⇓ σ'", "a procedure call; in `whilep`, the body runs under the global environment with new locations for the parameter and `result`";
        RAISE "Raise": "" => "⟨raise X, σ⟩ ⇓ raise X, σ", "the raising of an exception";
        TRY "Try": "⟨c1, σ⟩ ⇓ σ', or raises another than X" => "⟨try c1 catch X c2, σ⟩ ends as ⟨c1, σ⟩ does", "a `try` whose body does not raise its exception";
        CATCH "Catch": "⟨c1, σ⟩ ⇓ raise X, σ'    ⟨c2, σ'⟩ ⇓ σ''" => "⟨try c1 catch X c2, σ⟩ ⇓ σ''", "a `try` whose body raises its exception";
    }
}

pub(crate) mod asm {
    crate::proof::rules! { "ASM";
        ASSN "Assn": "instruction i is ASSN x a" => "⟨i, σ⟩ → ⟨i + 1, σ[x ↦ A(a, σ)]⟩", "an assignment";
        JMP "Jmp": "instruction i is JMP k" => "⟨i, σ⟩ → ⟨i + k, σ⟩", "an unconditional jump";
        JMP_FT "JmpFT": "instruction i is JMPF k b    b holds in σ" => "⟨i, σ⟩ → ⟨i + 1, σ⟩", "a conditional jump whose condition holds";
        JMP_FF "JmpFF": "instruction i is JMPF k b    b fails in σ" => "⟨i, σ⟩ → ⟨i + k, σ⟩", "a conditional jump whose condition fails";
    }
}

pub(crate) mod typing {
    crate::proof::rules! { "While, typing";
        NUM "TNum": "" => "Γ ⊢ n :: int", "a number";
        VAR "TVar": "Γ(x) = τ" => "Γ ⊢ x :: τ", "a variable";
        TRUE "TTrue": "" => "Γ ⊢ true :: bool", "the constant `true`";
        MINUS "TMinus": "Γ ⊢ e1 :: int    Γ ⊢ e2 :: int" => "Γ ⊢ e1 - e2 :: int", "a difference, or `+` or `-e`, which expand to one";
        TIMES "TTimes": "Γ ⊢ e1 :: int    Γ ⊢ e2 :: int" => "Γ ⊢ e1 * e2 :: int", "a product";
        DIV "TDiv": "Γ ⊢ e1 :: int    Γ ⊢ e2 :: int" => "Γ ⊢ e1 / e2 :: int", "a quotient";
        MOD "TMod": "Γ ⊢ e1 :: int    Γ ⊢ e2 :: int" => "Γ ⊢ e1 mod e2 :: int", "a remainder";
        LEQ "TLeq": "Γ ⊢ e1 :: int    Γ ⊢ e2 :: int" => "Γ ⊢ e1 <= e2 :: bool", "a `<=`, or `>=`, which expands to one";
        NOT "TNot": "Γ ⊢ e :: bool" => "Γ ⊢ not e :: bool", "a negation, or `false`, `||`, `<`, `>` or `!=`, which expand to one";
        AND "TAnd": "Γ ⊢ e1 :: bool    Γ ⊢ e2 :: bool" => "Γ ⊢ e1 && e2 :: bool", "a conjunction, or `==`, which expands to one";
        SKIP "TSkip": "" => "Γ ⊢ skip ✓", "the empty command";
        ASS "TAss": "Γ(x) = τ    Γ ⊢ e :: τ" => "Γ ⊢ x := e ✓", "an assignment";
        SEQ "TSeq": "Γ ⊢ c1 ✓    Γ ⊢ c2 ✓" => "Γ ⊢ c1; c2 ✓", "a sequence";
        IF "TIf": "Γ ⊢ e :: bool    Γ ⊢ c1 ✓    Γ ⊢ c2 ✓" => "Γ ⊢ if (e) then c1 else c2 ✓", "a conditional";
        WHILE "TWhile": "Γ ⊢ e :: bool    Γ ⊢ c ✓" => "Γ ⊢ while (e) do c ✓", "a loop";
        BLOCK "TBlock": "Γ ⊢ e :: τ    Γ[x ↦ τ] ⊢ c ✓" => "Γ ⊢ { var x = e; c } ✓", "a command with a local variable";
    }
}

pub(crate) mod hoare {
    crate::proof::rules! { "Hoare logic";
        SKIP "Skip": "" => "{P} skip {P}", "the empty command, with equal conditions";
        ASS "Ass": "" => "{Q[a/x]} x := a {Q}", "an assignment whose precondition is the substituted postcondition";
        SEQ "Seq": "{P} c1 {R}    {R} c2 {Q}" => "{P} c1; c2 {Q}", "a sequence";
        IF "If": "{b && P} c1 {Q}    {not b && P} c2 {Q}" => "{P} if (b) then c1 else c2 {Q}", "a conditional";
        WHILE "While": "{b && I} c {I}" => "{I} while (b) do c {not b && I}", "a loop between its invariant and its exit condition";
        WHILE_TOTAL "WhileTotal": "[b && I] c [I]    b && I -> v >= 0    from b && I, c makes v smaller" => "[I] while (b) do c [not b && I]", "a loop that has to end, by its variant";
        CONS "Cons": "P -> P'    {P'} c {Q'}    Q' -> Q" => "{P} c {Q}", "a triple whose conditions have to be adapted first";
    }
}
