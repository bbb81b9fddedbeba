//! What the solver is told about the functions that it does not know well. Each fact is stated for each call.

use crate::imperative::dialect::DIALECT;
use crate::imperative::syntax::{self, Binary, Expr, Functions, Level, Scope};
use crate::lexer::{Layout, Tokens};
use crate::settings::Language;
use crate::source::{Origin, SourceMap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Primitive {
    Factorial,
    Power,
    Gcd,
    Remainder,
}

/// A claim about a call with the arguments `a` and `b`.
pub(super) struct Fact {
    pub about: Primitive,
    pub role: Role,
    text: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// It is also stated for the calls that it brings in, some levels deep.
    Equation,
    Lemma,
    /// It only slows the solver down, unless the condition has this operator.
    LemmaFor(Binary),
    /// It is stated once the others have left a model.
    Reserve,
}

pub(super) const FACTS: &[Fact] = {
    use {Primitive::*, Role::*};
    const fn fact(about: Primitive, role: Role, text: &'static str) -> Fact {
        Fact { about, role, text }
    }
    &[
        fact(Factorial, Equation, "a! == (if a < 1 then 1 else a * (a - 1)!)"),
        fact(Factorial, Lemma, "a! >= 1"),
        fact(Power, Equation, "a ^ b == (if b < 1 then 1 else a * a ^ (b - 1))"),
        fact(Power, Lemma, "a > 0 -> a ^ b > 0"),
        fact(Power, LemmaFor(Binary::Divide), "b > 0 && even(b) -> a ^ b == (a * a) ^ (b / 2)"),
        fact(Power, LemmaFor(Binary::Divide), "b > 0 && odd(b) -> a ^ b == a * (a * a) ^ (b / 2)"),
        fact(Gcd, Lemma, "gcd(a, b) == gcd(b, a) == gcd(a - b, b) == gcd(a, b - a) >= 0"),
        fact(Gcd, Lemma, "b == 0 || a == b -> gcd(a, b) == abs(a)"),
        fact(Gcd, Lemma, "a == 0 -> gcd(a, b) == abs(b)"),
        fact(Gcd, LemmaFor(Binary::Modulo), "gcd(a, b) == gcd(b, a mod b)"),
        fact(Gcd, LemmaFor(Binary::Divide), "gcd(a, b) == gcd(b, a - a / b * b)"),
        fact(Gcd, Reserve, "a mod gcd(a, b) == 0 && b mod gcd(a, b) == 0"),
        fact(Remainder, Lemma, "0 < b <= a -> a mod b == (a - b) mod b"),
    ]
};

impl Fact {
    pub fn assertion(&self) -> Expr {
        let source = SourceMap::default().add(Origin::Prompt, self.text.into(), 1).expect("a fact is short");
        let scope =
            Scope { language: Language::While, functions: &Functions::default(), has_variable: &|_| false };
        let tokens = &mut Tokens::new(source, 0, Layout::Whole, DIALECT);
        let (assertion, _warnings) = syntax::read(tokens, scope, |parser| parser.expression(Level::Loosest))
            .expect("a fact is well formed");
        assertion
    }
}

#[cfg(test)]
mod tests {
    use super::FACTS;
    use crate::imperative::logic::evaluator::holds;
    use crate::imperative::logic::samples::{blank_state, small_states};

    #[test]
    fn every_fact_holds_on_small_numbers() {
        for fact in FACTS {
            let assertion = fact.assertion();
            for state in small_states(&blank_state(&assertion)).take(2_000) {
                assert!(holds(&assertion, &state) == Ok(true), "{}", fact.text);
            }
        }
    }
}
