//! Writes the terms of a script. Each compound term is defined once, and then known by its name.
//!
//! A term that has a quantified variable cannot be defined at the top of the script, so it gets a `let` just inside
//! that quantifier. The *depth* of a term says which one that is: 0 for the top, 1 for the outermost quantifier, and
//! so on.

use crate::imperative::syntax::{Quantifier, Sort, Value};
use crate::limits::integer::{self, Integer};
use crate::source::wording;
use rustc_hash::FxHashMap;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Constant(Value),
    Named { name: Rc<str>, depth: usize },
}

pub(super) struct Terms {
    /// The top of the script, and then each quantifier that is open.
    levels: Vec<Level>,
    names_given: usize,
    /// The terms that are another one plus a constant, so that `n - 1 - 1` and `n - 2` get one name.
    offsets: FxHashMap<Term, Offset>,
}

#[derive(Default)]
struct Level {
    /// The name for each text.
    names: FxHashMap<String, Term>,
    /// At the top, the script so far. In a quantifier, the `let`s that are still to be closed.
    text: String,
}

#[derive(Clone)]
struct Offset {
    base: Term,
    constant: Integer,
}

pub(super) fn variable_name(slot: usize) -> String {
    format!("v{slot}")
}

pub(super) fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Int => "Int",
        Sort::Bool => "Bool",
    }
}

impl Term {
    pub fn number(number: impl Into<Integer>) -> Term {
        Term::Constant(Value::Int(number.into()))
    }

    pub fn depth(&self) -> usize {
        match self {
            Term::Constant(_) => 0,
            Term::Named { depth, .. } => *depth,
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            // SMT-LIB has no negative literals.
            Term::Constant(Value::Int(number)) if *number < Integer::ZERO => {
                write!(f, "(- {})", integer::to_decimal(&-number))
            }
            Term::Constant(value) => value.fmt(f),
            Term::Named { name, .. } => f.write_str(name),
        }
    }
}

impl Terms {
    pub fn new() -> Terms {
        Terms { levels: vec![Level::default()], names_given: 0, offsets: FxHashMap::default() }
    }

    /// Adds a line at the top of the script.
    pub fn command(&mut self, command: &str) {
        let script = &mut self.levels[0].text;
        script.push_str(command);
        script.push('\n');
    }

    pub fn into_script(mut self) -> String {
        self.levels.swap_remove(0).text
    }

    pub fn declare_variable(&mut self, slot: usize) -> Term {
        let name = variable_name(slot);
        self.command(&format!("(declare-const {name} Int)"));
        Term::Named { name: name.into(), depth: 0 }
    }

    /// The name for `text`, which is made of these `parts`.
    pub fn name(&mut self, text: String, sort: Sort, parts: &[&Term]) -> Term {
        let depth = parts.iter().map(|part| part.depth()).max().unwrap_or(0);
        self.name_at(depth, text, sort)
    }

    fn name_at(&mut self, depth: usize, text: String, sort: Sort) -> Term {
        let level = &mut self.levels[depth];
        if let Some(known) = level.names.get(&text) {
            return known.clone();
        }
        self.names_given += 1;
        let name = format!("e{}", self.names_given);
        if depth == 0 {
            level.text += &format!("(define-fun {name} () {} {text})\n", sort_name(sort));
        } else {
            level.text += &format!("(let (({name} {text})) ");
        }
        let term = Term::Named { name: name.into(), depth };
        level.names.insert(text, term.clone());
        term
    }

    /// `(function argument …)`
    pub fn apply(&mut self, function: &str, sort: Sort, arguments: &[&Term]) -> Term {
        let text = if arguments.is_empty() {
            function.into()
        } else {
            format!("({function} {})", wording::joined(arguments, " "))
        };
        self.name(text, sort, arguments)
    }

    pub fn plus(&mut self, term: &Term, number: Integer) -> Term {
        let offset = match self.offsets.get(term) {
            Some(known) => Offset { base: known.base.clone(), constant: &known.constant + number },
            None => Offset { base: term.clone(), constant: number },
        };
        if offset.constant.is_zero() {
            return offset.base;
        }
        let sum = self.apply("+", Sort::Int, &[&offset.base, &Term::number(offset.constant.clone())]);
        self.offsets.insert(sum.clone(), offset);
        sum
    }

    /// `a / b`, which is 0 if `b` is.
    pub fn quotient(&mut self, a: &Term, b: &Term) -> Term {
        self.toward_zero("div", a, b, &Term::number(0))
    }

    /// `a mod b`, which is `a` if `b` is 0.
    pub fn remainder(&mut self, a: &Term, b: &Term) -> Term {
        self.toward_zero("mod", a, b, a)
    }

    /// While rounds toward zero. SMT-LIB's `div` and `mod` do not, and have no fixed value for a zero divisor.
    fn toward_zero(&mut self, function: &str, a: &Term, b: &Term, by_zero: &Term) -> Term {
        let text = format!(
            "(ite (= {b} 0) {by_zero} (ite (>= {a} 0) ({function} {a} {b}) (- ({function} (- {a}) {b}))))"
        );
        self.name(text, Sort::Int, &[a, b])
    }

    /// Returns the variable of the new quantifier.
    pub fn open_quantifier(&mut self) -> Term {
        let depth = self.levels.len();
        self.levels.push(Level::default());
        Term::Named { name: format!("b{depth}").into(), depth }
    }

    pub fn close_quantifier(&mut self, quantifier: Quantifier, variable: &Term, body: &Term) -> Term {
        let level = self.levels.pop().expect("a quantifier is open");
        let word = match quantifier {
            Quantifier::ForAll => "forall",
            Quantifier::Exists => "exists",
        };
        let lets = level.text;
        let ends_of_lets = ")".repeat(level.names.len());
        let text = format!("({word} (({variable} Int)) {lets}{body}{ends_of_lets})");
        self.name_at(self.levels.len() - 1, text, Sort::Bool)
    }
}
