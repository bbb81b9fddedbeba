//! What OCaml and the textbooks have and oolam has not: each is refused by name, with what to write instead.

use crate::source::{Diagnostic, ErrorKind, Span, Symbol};

#[derive(Clone, Copy)]
pub(super) enum Foreign {
    Floats,
    Records,
    Variants,
    Match,
    Exceptions,
    Modules,
    Printing,
    Private,
    Initializer,
    Constraint,
    ClassType,
    And,
    ClassAnd,
    VirtualAttributes,
    MutableMethods,
    NestedPatterns,
    ForLoops,
    PolymorphicMethods,
    TypeParameters,
    TypeAlias,
    LateInherit,
    OverriddenAttributes,
    RecursiveType,
}

impl Foreign {
    /// The construct that a word belongs to, where the program has not defined it.
    pub fn of_word(word: &str) -> Option<Foreign> {
        Some(match word {
            "match" | "function" => Foreign::Match,
            "try" | "raise" | "exception" | "failwith" | "invalid_arg" | "assert" => Foreign::Exceptions,
            "module" | "open" | "struct" | "sig" | "functor" | "include" => Foreign::Modules,
            "float" | "float_of_int" | "int_of_float" | "sqrt" => Foreign::Floats,
            "for" => Foreign::ForLoops,
            "Some" | "None" => Foreign::Variants,
            "initializer" => Foreign::Initializer,
            "constraint" => Foreign::Constraint,
            "printf" | "Printf" => Foreign::Printing,
            _ => match word.strip_prefix("print_").or(word.strip_prefix("prerr_"))? {
                "int" | "string" | "endline" | "newline" | "char" | "float" => Foreign::Printing,
                _ => return None,
            },
        })
    }

    fn lack(self) -> &'static str {
        match self {
            Foreign::Floats => "there are no floats",
            Foreign::Records => "there are no records",
            Foreign::Variants => "there are no variants",
            Foreign::Match => "there is no `match`",
            Foreign::Exceptions => "there are no exceptions",
            Foreign::Modules => "there are no modules",
            Foreign::Printing => "there is no printing",
            Foreign::Private => "there are no `private` methods",
            Foreign::Initializer => "there is no `initializer`",
            Foreign::Constraint => "there is no `constraint`",
            Foreign::ClassType => "there is no `class type`",
            Foreign::And => "there is no `let rec … and`",
            Foreign::ClassAnd => "there is no `class … and`",
            Foreign::VirtualAttributes => "there is no `val virtual`",
            Foreign::MutableMethods => "there are no `mutable` methods",
            Foreign::NestedPatterns => "there are no patterns inside patterns",
            Foreign::ForLoops => "there is no `for`",
            Foreign::PolymorphicMethods => "there are no polymorphic methods",
            Foreign::TypeParameters => "there are no types with parameters",
            Foreign::TypeAlias => "there is no `as` in types",
            Foreign::LateInherit => "there is no `inherit` below other items",
            Foreign::OverriddenAttributes => "there is no overriding of attributes",
            Foreign::RecursiveType => "there is no `Rec X.`",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Foreign::Floats => "numbers are whole, and unbounded; count in hundredths, say",
            Foreign::Records => "write an object: `object method x = 1; method y = 2 end`",
            Foreign::Variants => "write an object or class for each case, and a method for each use",
            Foreign::Match => "test with `if`, or give each case a method and send a message",
            Foreign::Exceptions => "return an object that tells whether it holds a result",
            Foreign::Modules => "use an object's methods, or `:load` a file; `:libs` lists the libraries",
            Foreign::Printing => "the value of each phrase is printed; `:trace e` shows how it comes about",
            Foreign::Private => "drop `private`, or define a function with `let` in front of the object",
            Foreign::Initializer => "compute first, with `let … in object … end`",
            Foreign::Constraint => "bound the variable where it is used: `(x : 'a where 'a <: <m: int>)`",
            Foreign::ClassType => "name the objects' type instead: `type t = <m: int>`",
            Foreign::And => {
                "the methods of an object can call each other: \
                 `object method even n = … self#odd …; method odd n = … end`"
            }
            Foreign::ClassAnd => {
                "declare one class after the other, and give the first a parameter for what it needs of the second"
            }
            Foreign::VirtualAttributes => "write `method virtual a : τ`, and read it as `self#a`",
            Foreign::MutableMethods => "keep what changes in an attribute: `val mutable a = e`",
            Foreign::NestedPatterns => "name the inner tuple, and take it apart with another `let`",
            Foreign::ForLoops => "write `let i = ref 0 in while !i < n do …; incr i done`",
            Foreign::PolymorphicMethods => "write a function with `let`, which can be polymorphic",
            Foreign::TypeParameters => "leave the annotation out, or write out the object type",
            Foreign::TypeAlias => "write `'a where 'a <: <m: τ>`, or `μt. τ` for a recursive type",
            Foreign::LateInherit => {
                "move it to the top of the body, where it loses to the body's own methods"
            }
            Foreign::OverriddenAttributes => {
                "give the base class a parameter for the attribute's first value"
            }
            Foreign::RecursiveType => "write `μt. τ` or `mu t. τ`",
        }
    }

    pub fn refusal(self, place: Span) -> Diagnostic {
        Diagnostic::new(ErrorKind::Syntax, self.lack()).label(place, "here").help(self.advice())
    }

    /// Adds to an error that this construct has led to.
    pub fn explain(self, error: Diagnostic) -> Diagnostic {
        error.note(self.lack()).help(self.advice())
    }

    /// The error for one of its words in a term, which might also be a name that was never defined.
    pub fn unknown_word(self, word: Symbol, place: Span, better_advice: Option<String>) -> Diagnostic {
        Diagnostic::new(ErrorKind::Unbound, self.lack())
            .label(place, format!("`{word}` is not defined"))
            .help(better_advice.unwrap_or_else(|| self.advice().into()))
    }
}

/// What to write for a type of another language.
pub(crate) fn advice_on_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "Nat" | "nat" | "Int" => "the type of numbers is `int`",
        "Bool" => "write `bool`",
        "String" => "write `string`",
        "Unit" => "write `unit`",
        "Top" | "top" => "no type is above all others; `<>` is above all object types",
        "Bot" | "bot" => "no type is below all others; a variable `'a` can stand for any",
        "float" | "Float" => "there are no floats: the type of numbers is `int`",
        _ => return None,
    })
}
