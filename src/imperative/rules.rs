//! The rules of the While family, as `:help` shows them.

pub(crate) mod small {
    crate::proof::rules! {
        title "While, small step";

        ASS = "Ass", for "an assignment" {
            ______________________________________
            "⟨x := a, σ⟩ → ⟨skip, σ[x ↦ A(a, σ)]⟩"
        }

        SEQ1 = "Seq1", for "a sequence whose first part is not finished" {
            "⟨c1, σ⟩ → ⟨c1', σ'⟩"
            _____________________________
            "⟨c1; c2, σ⟩ → ⟨c1'; c2, σ'⟩"
        }

        SEQ2 = "Seq2", for "a sequence that starts with `skip`" {
            _______________________
            "⟨skip; c, σ⟩ → ⟨c, σ⟩"
        }

        SEQ_RAISE = "SeqRaise", for "a sequence that starts with `raise`" {
            ________________________________
            "⟨raise X; c, σ⟩ → ⟨raise X, σ⟩"
        }

        IF_TT = "IfTT", for "a conditional whose condition holds" {
            "B⟦b⟧σ = tt"
            _______________________________________
            "⟨if (b) then c1 else c2, σ⟩ → ⟨c1, σ⟩"
        }

        IF_FF = "IfFF", for "a conditional whose condition fails" {
            "B⟦b⟧σ = ff"
            _______________________________________
            "⟨if (b) then c1 else c2, σ⟩ → ⟨c2, σ⟩"
        }

        WHILE = "While", for "a loop" {
            "w = while (b) do c"
            ____________________________________________
            "⟨w, σ⟩ → ⟨if (b) then (c; w) else skip, σ⟩"
        }

        OR1 = "Or1", for "a choice that goes left" {
            _________________________
            "⟨c1 or c2, σ⟩ → ⟨c1, σ⟩"
        }

        OR2 = "Or2", for "a choice that goes right" {
            _________________________
            "⟨c1 or c2, σ⟩ → ⟨c2, σ⟩"
        }

        PAR1 = "Par1", for "two threads of which the left takes a step" {
            "⟨c1, σ⟩ → ⟨c1', σ'⟩"
            _________________________________
            "⟨c1 || c2, σ⟩ → ⟨c1' || c2, σ'⟩"
        }

        PAR2 = "Par2", for "two threads of which the right takes a step" {
            "⟨c2, σ⟩ → ⟨c2', σ'⟩"
            _________________________________
            "⟨c1 || c2, σ⟩ → ⟨c1 || c2', σ'⟩"
        }

        PAR_SKIP1 = "ParSkip1", for "two threads of which the left is finished" {
            _________________________
            "⟨skip || c, σ⟩ → ⟨c, σ⟩"
        }

        PAR_SKIP2 = "ParSkip2", for "two threads of which the right is finished" {
            _________________________
            "⟨c || skip, σ⟩ → ⟨c, σ⟩"
        }

        PAR_RAISE1 = "ParRaise1", for "two threads of which the left has raised" {
            __________________________________
            "⟨raise X || c, σ⟩ → ⟨raise X, σ⟩"
        }

        PAR_RAISE2 = "ParRaise2", for "two threads of which the right has raised" {
            __________________________________
            "⟨c || raise X, σ⟩ → ⟨raise X, σ⟩"
        }

        BLOCK1 = "Block1", for "a block whose body is not finished" {
            "⟨c, σ[x ↦ A(a, σ)]⟩ → ⟨c', σ'⟩"
            _______________________________________________________________
            "⟨{ var x = a; c }, σ⟩ → ⟨{ var x = σ'(x); c' }, σ'[x ↦ σ(x)]⟩"
        }

        BLOCK2 = "Block2", for "a block whose body is `skip`" {
            ______________________________________
            "⟨{ var x = a; skip }, σ⟩ → ⟨skip, σ⟩"
        }

        BLOCK_RAISE = "BlockRaise", for "a block whose body has raised" {
            ____________________________________________
            "⟨{ var x = a; raise X }, σ⟩ → ⟨raise X, σ⟩"
        }

        TRY = "Try", for "a `try` whose body is not finished" {
            "⟨c1, σ⟩ → ⟨c1', σ'⟩"
            ___________________________________________________
            "⟨try c1 catch X c2, σ⟩ → ⟨try c1' catch X c2, σ'⟩"
        }

        TRY_SKIP = "TrySkip", for "a `try` whose body is `skip`" {
            _____________________________________
            "⟨try skip catch X c, σ⟩ → ⟨skip, σ⟩"
        }

        TRY_CATCH = "TryCatch", for "a `try` that meets its own exception" {
            _____________________________________
            "⟨try raise X catch X c, σ⟩ → ⟨c, σ⟩"
        }

        TRY_RAISE = "TryRaise", for "a `try` that meets another exception" {
            "Y ≠ X"
            ___________________________________________
            "⟨try raise Y catch X c, σ⟩ → ⟨raise Y, σ⟩"
        }

        CALL = "Call", for "a procedure call" {
            "proc p = c"
            ______________________
            "⟨call p, σ⟩ → ⟨c, σ⟩"
        }
    }
}

pub(crate) mod big {
    crate::proof::rules! {
        title "While, big step";

        SKIP = "Skip", for "the empty command" {
            _______________
            "⟨skip, σ⟩ ⇓ σ"
        }

        ASS = "Ass", for "an assignment" {
            ______________________________
            "⟨x := a, σ⟩ ⇓ σ[x ↦ A(a, σ)]"
        }

        SEQ = "Seq", for "a sequence whose first part ends normally" {
            "⟨c1, σ⟩ ⇓ σ'"
            "⟨c2, σ'⟩ ⇓ σ''"
            ___________________
            "⟨c1; c2, σ⟩ ⇓ σ''"
        }

        SEQ_X = "SeqX", for "a sequence whose first part raises" {
            "⟨c1, σ⟩ ⇓ raise X, σ'"
            ___________________________
            "⟨c1; c2, σ⟩ ⇓ raise X, σ'"
        }

        IF_TT = "IfTT", for "a conditional whose condition holds" {
            "B⟦b⟧σ = tt"
            "⟨c1, σ⟩ ⇓ σ'"
            __________________________________
            "⟨if (b) then c1 else c2, σ⟩ ⇓ σ'"
        }

        IF_FF = "IfFF", for "a conditional whose condition fails" {
            "B⟦b⟧σ = ff"
            "⟨c2, σ⟩ ⇓ σ'"
            __________________________________
            "⟨if (b) then c1 else c2, σ⟩ ⇓ σ'"
        }

        WHILE_FF = "WhileFF", for "a loop whose condition fails" {
            "B⟦b⟧σ = ff"
            _________________________
            "⟨while (b) do c, σ⟩ ⇓ σ"
        }

        WHILE_TT = "WhileTT", for "a loop whose condition holds and whose body ends normally" {
            "B⟦b⟧σ = tt"
            "⟨c, σ⟩ ⇓ σ'"
            "⟨while (b) do c, σ'⟩ ⇓ σ''"
            ____________________________
            "⟨while (b) do c, σ⟩ ⇓ σ''"
        }

        WHILE_TTX = "WhileTTX", for "a loop whose condition holds and whose body raises" {
            "B⟦b⟧σ = tt"
            "⟨c, σ⟩ ⇓ raise X, σ'"
            ___________________________________
            "⟨while (b) do c, σ⟩ ⇓ raise X, σ'"
        }

        OR1 = "Or1", for "a choice that goes left" {
            "⟨c1, σ⟩ ⇓ σ'"
            ____________________
            "⟨c1 or c2, σ⟩ ⇓ σ'"
        }

        OR2 = "Or2", for "a choice that goes right" {
            "⟨c2, σ⟩ ⇓ σ'"
            ____________________
            "⟨c1 or c2, σ⟩ ⇓ σ'"
        }

        BLOCK = "Block", for "a command with a local variable" {
            "⟨c, σ[x ↦ A(a, σ)]⟩ ⇓ σ'"
            ______________________________________
            "⟨{ var x = a; c }, σ⟩ ⇓ σ'[x ↦ σ(x)]"
        }

        CALL = "Call",
        for "a procedure call; in `whilep`, the body runs under the global environment with new locations for the parameter and `result`" {
            "proc p = c"
            "⟨c, σ⟩ ⇓ σ'"
            __________________
            "⟨call p, σ⟩ ⇓ σ'"
        }

        RAISE = "Raise", for "the raising of an exception" {
            ___________________________
            "⟨raise X, σ⟩ ⇓ raise X, σ"
        }

        TRY = "Try", for "a `try` whose body does not raise its exception" {
            "⟨c1, σ⟩ ⇓ σ', or raises another than X"
            _____________________________________________
            "⟨try c1 catch X c2, σ⟩ ends as ⟨c1, σ⟩ does"
        }

        CATCH = "Catch", for "a `try` whose body raises its exception" {
            "⟨c1, σ⟩ ⇓ raise X, σ'"
            "⟨c2, σ'⟩ ⇓ σ''"
            ______________________________
            "⟨try c1 catch X c2, σ⟩ ⇓ σ''"
        }
    }
}

pub(crate) mod asm {
    crate::proof::rules! {
        title "ASM";

        ASSN = "Assn", for "an assignment" {
            "instruction i is ASSN x a"
            __________________________________
            "⟨i, σ⟩ → ⟨i + 1, σ[x ↦ A(a, σ)]⟩"
        }

        JMP = "Jmp", for "an unconditional jump" {
            "instruction i is JMP k"
            ________________________
            "⟨i, σ⟩ → ⟨i + k, σ⟩"
        }

        JMP_FT = "JmpFT", for "a conditional jump whose condition holds" {
            "instruction i is JMPF k b"
            "b holds in σ"
            ___________________________
            "⟨i, σ⟩ → ⟨i + 1, σ⟩"
        }

        JMP_FF = "JmpFF", for "a conditional jump whose condition fails" {
            "instruction i is JMPF k b"
            "b fails in σ"
            ___________________________
            "⟨i, σ⟩ → ⟨i + k, σ⟩"
        }
    }
}

pub(crate) mod typing {
    crate::proof::rules! {
        title "While, typing";

        NUM = "TNum", for "a number" {
            ______________
            "Γ ⊢ n :: int"
        }

        VAR = "TVar", for "a variable" {
            "Γ(x) = τ"
            ____________
            "Γ ⊢ x :: τ"
        }

        TRUE = "TTrue", for "the constant `true`" {
            __________________
            "Γ ⊢ true :: bool"
        }

        MINUS = "TMinus", for "a difference, or `+` or `-e`, which expand to one" {
            "Γ ⊢ e1 :: int"
            "Γ ⊢ e2 :: int"
            ____________________
            "Γ ⊢ e1 - e2 :: int"
        }

        TIMES = "TTimes", for "a product" {
            "Γ ⊢ e1 :: int"
            "Γ ⊢ e2 :: int"
            ____________________
            "Γ ⊢ e1 * e2 :: int"
        }

        DIV = "TDiv", for "a quotient" {
            "Γ ⊢ e1 :: int"
            "Γ ⊢ e2 :: int"
            ____________________
            "Γ ⊢ e1 / e2 :: int"
        }

        MOD = "TMod", for "a remainder" {
            "Γ ⊢ e1 :: int"
            "Γ ⊢ e2 :: int"
            ______________________
            "Γ ⊢ e1 mod e2 :: int"
        }

        LEQ = "TLeq", for "a `<=`, or `>=`, which expands to one" {
            "Γ ⊢ e1 :: int"
            "Γ ⊢ e2 :: int"
            ______________________
            "Γ ⊢ e1 <= e2 :: bool"
        }

        NOT = "TNot", for "a negation, or `false`, `||`, `<`, `>` or `!=`, which expand to one" {
            "Γ ⊢ e :: bool"
            ___________________
            "Γ ⊢ not e :: bool"
        }

        AND = "TAnd", for "a conjunction, or `==`, which expands to one" {
            "Γ ⊢ e1 :: bool"
            "Γ ⊢ e2 :: bool"
            ______________________
            "Γ ⊢ e1 && e2 :: bool"
        }

        SKIP = "TSkip", for "the empty command" {
            ____________
            "Γ ⊢ skip ✓"
        }

        ASS = "TAss", for "an assignment" {
            "Γ(x) = τ"
            "Γ ⊢ e :: τ"
            ______________
            "Γ ⊢ x := e ✓"
        }

        SEQ = "TSeq", for "a sequence" {
            "Γ ⊢ c1 ✓"
            "Γ ⊢ c2 ✓"
            ______________
            "Γ ⊢ c1; c2 ✓"
        }

        IF = "TIf", for "a conditional" {
            "Γ ⊢ e :: bool"
            "Γ ⊢ c1 ✓"
            "Γ ⊢ c2 ✓"
            ______________________________
            "Γ ⊢ if (e) then c1 else c2 ✓"
        }

        WHILE = "TWhile", for "a loop" {
            "Γ ⊢ e :: bool"
            "Γ ⊢ c ✓"
            ______________________
            "Γ ⊢ while (e) do c ✓"
        }

        BLOCK = "TBlock", for "a command with a local variable" {
            "Γ ⊢ e :: τ"
            "Γ[x ↦ τ] ⊢ c ✓"
            ________________________
            "Γ ⊢ { var x = e; c } ✓"
        }
    }
}

pub(crate) mod hoare {
    crate::proof::rules! {
        title "Hoare logic";

        SKIP = "Skip", for "the empty command, with equal conditions" {
            ______________
            "{P} skip {P}"
        }

        ASS = "Ass", for "an assignment whose precondition is the substituted postcondition" {
            _____________________
            "{Q[a/x]} x := a {Q}"
        }

        SEQ = "Seq", for "a sequence" {
            "{P} c1 {R}"
            "{R} c2 {Q}"
            ________________
            "{P} c1; c2 {Q}"
        }

        IF = "If", for "a conditional" {
            "{b && P} c1 {Q}"
            "{not b && P} c2 {Q}"
            ________________________________
            "{P} if (b) then c1 else c2 {Q}"
        }

        WHILE = "While", for "a loop between its invariant and its exit condition" {
            "{b && I} c {I}"
            _________________________________
            "{I} while (b) do c {not b && I}"
        }

        WHILE_TOTAL = "WhileTotal", for "a loop that has to end, by its variant" {
            "[b && I] c [I]"
            "b && I -> v >= 0"
            "from b && I, c makes v smaller"
            _________________________________
            "[I] while (b) do c [not b && I]"
        }

        CONS = "Cons", role Idle, for "a triple whose conditions have to be adapted first" {
            "P -> P'"
            "{P'} c {Q'}"
            "Q' -> Q"
            _____________
            "{P} c {Q}"
        }
    }
}
