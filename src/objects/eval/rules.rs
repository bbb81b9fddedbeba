//! The rules of evaluation, as `:help` shows them.

pub(crate) mod small {
    crate::proof::rules! {
        title "small step";

        OP = "Op", for "an operator applied to two integers" {
            ______________
            "op n1 n2 → n"
        }

        NOT = "Not", for "`not` applied to a Boolean" {
            ____________
            "not b → b'"
        }

        BETA_V = "Beta-V", role Beta, for "a function applied to a value" {
            ____________________
            "(λx. e) v → e[v/x]"
        }

        APP_LEFT = "App-Left", for "an application whose function is not yet a value" {
            "e1 → e1'"
            ________________
            "e1 e2 → e1' e2"
        }

        APP_RIGHT = "App-Right", for "a value applied to an argument that is not yet one" {
            "e → e'"
            ____________
            "v e → v e'"
        }

        UNFOLD = "Unfold", for "a `rec`" {
            __________________________
            "rec x. e → e[rec x. e/x]"
        }

        LET_EVAL = "Let-Eval", for "a `let` whose bound term is not yet a value" {
            "e1 → e1'"
            ______________________________________
            "let x = e1 in e2 → let x = e1' in e2"
        }

        LET_EXEC = "Let-Exec", for "a `let` that binds a value" {
            _________________________
            "let x = v in e → e[v/x]"
        }

        COND_EVAL = "Cond-Eval", for "a conditional whose condition is not yet a value" {
            "e0 → e0'"
            ________________________________________________
            "if e0 then e1 else e2 → if e0' then e1 else e2"
        }

        COND_TRUE = "Cond-True", for "a conditional on `true`" {
            ______________________________
            "if true then e1 else e2 → e1"
        }

        COND_FALSE = "Cond-False", for "a conditional on `false`" {
            _______________________________
            "if false then e1 else e2 → e2"
        }

        COERCE = "Coerce", for "a coercion" {
            ___________________
            "(e : τ <: τ') → e"
        }

        OBJECT_EVAL = "Object-Eval", for "an object with an attribute that is not yet a value" {
            "r → r'"
            ____________________________________________
            "object (self) r end → object (self) r' end"
        }

        ATTR_LEFT = "Attr-Left", for "a row that starts with an unevaluated attribute" {
            "e → e'"
            ______________________________
            "val a = e; r → val a = e'; r"
        }

        ATTR_RIGHT = "Attr-Right", for "an unfinished row that starts with an evaluated attribute" {
            "r → r'"
            ______________________________
            "val a = v; r → val a = v; r'"
        }

        METHOD_RIGHT = "Method-Right", for "an unfinished row that starts with a method" {
            "r → r'"
            ____________________________________
            "method m = e; r → method m = e; r'"
        }

        SEND_EVAL = "Send-Eval", for "a send whose receiver is not yet a value" {
            "e → e'"
            ____________
            "e#m → e'#m"
        }

        SEND_UNFOLD = "Send-Unfold", for "a send to an object value" {
            "o = object (self) ω end"
            _________________________
            "o#m → ω[o/self]#m"
        }

        SEND_ATTR = "Send-Attr", for "a search for a method in a row that starts with an attribute" {
            _____________________________
            "(val a = v; ω)#m → ω[v/a]#m"
        }

        SEND_SKIP = "Send-Skip", for "a search that meets another method, or one that is redefined later" {
            "m' ≠ m, or ω defines m"
            ____________________________
            "(method m' = e; ω)#m → ω#m"
        }

        SEND_EXEC = "Send-Exec", for "a search that meets the last definition of its method" {
            "ω does not define m"
            _________________________
            "(method m = e; ω)#m → e"
        }

        CLASS_EVAL = "Class-Eval", for "a class that still has an `inherit`" {
            "b → b'"
            __________________________________________
            "class (self) b end → class (self) b' end"
        }

        INHERIT_RIGHT = "Inherit-Right", for "an `inherit` that another follows" {
            "b → b'"
            ____________________________________________
            "inherit A from e; b → inherit A from e; b'"
        }

        INHERIT_LEFT = "Inherit-Left", for "a last `inherit` whose class is not yet a value" {
            "e → e'"
            ____________________________________________
            "inherit A from e; r → inherit A from e'; r"
        }

        INHERIT_EXEC = "Inherit-Exec", for "a last `inherit` from a class value" {
            "the attributes of r1 are A"
            ________________________________________________
            "inherit A from class (self) r1 end; r2 → r1 r2"
        }

        NEW_EVAL = "New-Eval", for "a `new` whose class is not yet a value" {
            "e → e'"
            ________________
            "new e → new e'"
        }

        NEW_EXEC = "New-Exec", for "a `new` of a class value" {
            ______________________________________________
            "new class (self) r end → object (self) r end"
        }
    }
}

pub(crate) mod big {
    crate::proof::rules! {
        title "big step";

        VAL = "Val", for "a value" {
            _______
            "v ⇓ v"
        }

        OP = "Op", for "an operator applied to two integers" {
            ______________
            "op n1 n2 ⇓ n"
        }

        NOT = "Not", for "`not` applied to a Boolean" {
            ____________
            "not b ⇓ b'"
        }

        BETA_V = "Beta-V", role Beta, for "a function applied to a value" {
            "e[v/x] ⇓ v'"
            ________________
            "(λx. e) v ⇓ v'"
        }

        APP = "App", for "an application with a part that is not yet a value" {
            "e1 ⇓ v1"
            "e2 ⇓ v2"
            "v1 v2 ⇓ v"
            ___________
            "e1 e2 ⇓ v"
        }

        UNFOLD = "Unfold", for "a `rec`" {
            "e[rec x. e/x] ⇓ v"
            ___________________
            "rec x. e ⇓ v"
        }

        LET = "Let", for "a local definition" {
            "e1 ⇓ v1"
            "e2[v1/x] ⇓ v"
            ______________________
            "let x = e1 in e2 ⇓ v"
        }

        COND_TRUE = "Cond-True", for "a conditional whose condition holds" {
            "e0 ⇓ true"
            "e1 ⇓ v"
            ___________________________
            "if e0 then e1 else e2 ⇓ v"
        }

        COND_FALSE = "Cond-False", for "a conditional whose condition fails" {
            "e0 ⇓ false"
            "e2 ⇓ v"
            ___________________________
            "if e0 then e1 else e2 ⇓ v"
        }

        COERCE = "Coerce", for "a coercion" {
            "e ⇓ v"
            ___________________
            "(e : τ <: τ') ⇓ v"
        }

        OBJECT = "Object", for "an object with an attribute that is not yet a value" {
            "r ⇓ ω"
            ___________________________________________
            "object (self) r end ⇓ object (self) ω end"
        }

        OMEGA = "Omega", for "a row whose attributes are all values" {
            _______
            "ω ⇓ ω"
        }

        ATTR = "Attr", for "an unfinished row that starts with an attribute" {
            "e ⇓ v"
            "r ⇓ ω"
            _____________________________
            "val a = e; r ⇓ val a = v; ω"
        }

        METHOD = "Method", for "an unfinished row that starts with a method" {
            "r ⇓ ω"
            ___________________________________
            "method m = e; r ⇓ method m = e; ω"
        }

        SEND = "Send", for "a message to a term" {
            "e ⇓ o"
            "o = object (self) ω end"
            "ω[o/self]#m ⇓ v"
            _________________________
            "e#m ⇓ v"
        }

        SEND_ATTR = "Send-Attr", for "a search for a method in a row that starts with an attribute" {
            "ω[v/a]#m ⇓ v'"
            _______________________
            "(val a = v; ω)#m ⇓ v'"
        }

        SEND_SKIP = "Send-Skip", for "a search that meets another method, or one that is redefined later" {
            "m' ≠ m, or ω defines m"
            "ω#m ⇓ v"
            __________________________
            "(method m' = e; ω)#m ⇓ v"
        }

        SEND_EXEC = "Send-Exec", for "a search that meets the last definition of its method" {
            "ω does not define m"
            "e ⇓ v"
            _________________________
            "(method m = e; ω)#m ⇓ v"
        }

        CLASS = "Class", for "a class that still has an `inherit`" {
            "b ⇓ r"
            _________________________________________
            "class (self) b end ⇓ class (self) r end"
        }

        INHERIT = "Inherit", for "a class body that starts with `inherit`" {
            "b ⇓ r2"
            "e ⇓ class (self) r1 end"
            "the attributes of r1 are A"
            _____________________________
            "inherit A from e; b ⇓ r1 r2"
        }

        NEW = "New", for "an instantiation" {
            "e ⇓ class (self) r end"
            "r ⇓ ω"
            _____________________________
            "new e ⇓ object (self) ω end"
        }
    }
}
