//! The rules of evaluation, as `:help` shows them.

pub(crate) mod small {
    crate::proof::rules! { "small step";
        OP "Op": "" => "op n1 n2 → n", "an operator applied to two integers";
        NOT "Not": "" => "not b → b'", "`not` applied to a Boolean";
        BETA_V "Beta-V": "" => "(λx. e) v → e[v/x]", "a function applied to a value";
        APP_LEFT "App-Left": "e1 → e1'" => "e1 e2 → e1' e2", "an application whose function is not yet a value";
        APP_RIGHT "App-Right": "e → e'" => "v e → v e'", "a value applied to an argument that is not yet one";
        UNFOLD "Unfold": "" => "rec x. e → e[rec x. e/x]", "a `rec`";
        LET_EVAL "Let-Eval": "e1 → e1'" => "let x = e1 in e2 → let x = e1' in e2", "a `let` whose bound term is not yet a value";
        LET_EXEC "Let-Exec": "" => "let x = v in e → e[v/x]", "a `let` that binds a value";
        COND_EVAL "Cond-Eval": "e0 → e0'" => "if e0 then e1 else e2 → if e0' then e1 else e2", "a conditional whose condition is not yet a value";
        COND_TRUE "Cond-True": "" => "if true then e1 else e2 → e1", "a conditional on `true`";
        COND_FALSE "Cond-False": "" => "if false then e1 else e2 → e2", "a conditional on `false`";
        COERCE "Coerce": "" => "(e : τ <: τ') → e", "a coercion";
        OBJECT_EVAL "Object-Eval": "r → r'" => "object (self) r end → object (self) r' end", "an object with an attribute that is not yet a value";
        ATTR_LEFT "Attr-Left": "e → e'" => "val a = e; r → val a = e'; r", "a row that starts with an unevaluated attribute";
        ATTR_RIGHT "Attr-Right": "r → r'" => "val a = v; r → val a = v; r'", "an unfinished row that starts with an evaluated attribute";
        METHOD_RIGHT "Method-Right": "r → r'" => "method m = e; r → method m = e; r'", "an unfinished row that starts with a method";
        SEND_EVAL "Send-Eval": "e → e'" => "e#m → e'#m", "a send whose receiver is not yet a value";
        SEND_UNFOLD "Send-Unfold": "o = object (self) ω end" => "o#m → ω[o/self]#m", "a send to an object value";
        SEND_ATTR "Send-Attr": "" => "(val a = v; ω)#m → ω[v/a]#m", "a search for a method in a row that starts with an attribute";
        SEND_SKIP "Send-Skip": "m' ≠ m, or ω defines m" => "(method m' = e; ω)#m → ω#m", "a search that meets another method, or one that is redefined later";
        SEND_EXEC "Send-Exec": "ω does not define m" => "(method m = e; ω)#m → e", "a search that meets the last definition of its method";
        CLASS_EVAL "Class-Eval": "b → b'" => "class (self) b end → class (self) b' end", "a class that still has an `inherit`";
        INHERIT_RIGHT "Inherit-Right": "b → b'" => "inherit A from e; b → inherit A from e; b'", "an `inherit` that another follows";
        INHERIT_LEFT "Inherit-Left": "e → e'" => "inherit A from e; r → inherit A from e'; r", "a last `inherit` whose class is not yet a value";
        INHERIT_EXEC "Inherit-Exec": "the attributes of r1 are A" => "inherit A from class (self) r1 end; r2 → r1 r2", "a last `inherit` from a class value";
        NEW_EVAL "New-Eval": "e → e'" => "new e → new e'", "a `new` whose class is not yet a value";
        NEW_EXEC "New-Exec": "" => "new class (self) r end → object (self) r end", "a `new` of a class value";
    }
}

pub(crate) mod big {
    crate::proof::rules! { "big step";
        VAL "Val": "" => "v ⇓ v", "a value";
        OP "Op": "" => "op n1 n2 ⇓ n", "an operator applied to two integers";
        NOT "Not": "" => "not b ⇓ b'", "`not` applied to a Boolean";
        BETA_V "Beta-V": "e[v/x] ⇓ v'" => "(λx. e) v ⇓ v'", "a function applied to a value";
        APP "App": "e1 ⇓ v1    e2 ⇓ v2    v1 v2 ⇓ v" => "e1 e2 ⇓ v", "an application with a part that is not yet a value";
        UNFOLD "Unfold": "e[rec x. e/x] ⇓ v" => "rec x. e ⇓ v", "a `rec`";
        LET "Let": "e1 ⇓ v1    e2[v1/x] ⇓ v" => "let x = e1 in e2 ⇓ v", "a local definition";
        COND_TRUE "Cond-True": "e0 ⇓ true    e1 ⇓ v" => "if e0 then e1 else e2 ⇓ v", "a conditional whose condition holds";
        COND_FALSE "Cond-False": "e0 ⇓ false    e2 ⇓ v" => "if e0 then e1 else e2 ⇓ v", "a conditional whose condition fails";
        COERCE "Coerce": "e ⇓ v" => "(e : τ <: τ') ⇓ v", "a coercion";
        OBJECT "Object": "r ⇓ ω" => "object (self) r end ⇓ object (self) ω end", "an object with an attribute that is not yet a value";
        OMEGA "Omega": "" => "ω ⇓ ω", "a row whose attributes are all values";
        ATTR "Attr": "e ⇓ v    r ⇓ ω" => "val a = e; r ⇓ val a = v; ω", "an unfinished row that starts with an attribute";
        METHOD "Method": "r ⇓ ω" => "method m = e; r ⇓ method m = e; ω", "an unfinished row that starts with a method";
        SEND "Send": "e ⇓ o    o = object (self) ω end    ω[o/self]#m ⇓ v" => "e#m ⇓ v", "a message to a term";
        SEND_ATTR "Send-Attr": "ω[v/a]#m ⇓ v'" => "(val a = v; ω)#m ⇓ v'", "a search for a method in a row that starts with an attribute";
        SEND_SKIP "Send-Skip": "m' ≠ m, or ω defines m    ω#m ⇓ v" => "(method m' = e; ω)#m ⇓ v", "a search that meets another method, or one that is redefined later";
        SEND_EXEC "Send-Exec": "ω does not define m    e ⇓ v" => "(method m = e; ω)#m ⇓ v", "a search that meets the last definition of its method";
        CLASS "Class": "b ⇓ r" => "class (self) b end ⇓ class (self) r end", "a class that still has an `inherit`";
        INHERIT "Inherit": "b ⇓ r2    e ⇓ class (self) r1 end    the attributes of r1 are A" => "inherit A from e; b ⇓ r1 r2", "a class body that starts with `inherit`";
        NEW "New": "e ⇓ class (self) r end    r ⇓ ω" => "new e ⇓ object (self) ω end", "an instantiation";
    }
}
