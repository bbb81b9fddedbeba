//! Translates an assertion into a script.
//!
//! A function that does not recur is replaced by its body. One that does, like `!`, is only declared, and its equation
//! is stated at each call, some levels deep. That is enough for `unsat` to be a proof, but a model may give the
//! function wrong values.

use super::terms::{Term, Terms, sort_name};
use crate::imperative::logic::evaluator::Evaluator;
use crate::imperative::logic::facts::{FACTS, Primitive, Role};
use crate::imperative::state::State;
use crate::imperative::syntax::{
    Binary, Builtin, Callee, Expr, Form, Function, Quantifier, Sort, Unary, Value,
};
use crate::limits::{self, integer::Integer};
use crate::source::{Span, Symbol};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const FACTORIAL: &str = "(define-fun-rec factorial ((n Int)) Int (ite (< n 1) 1 (* n (factorial (- n 1)))))";
/// Up to this exponent, a power is written as a product.
const LARGEST_INLINED_EXPONENT: usize = 8;
const MOST_EQUATIONS: usize = 2_000;

/// How much the solver is told about the functions that recur.
#[derive(Clone, Copy)]
pub(crate) struct Unfolding {
    pub levels: usize,
    /// It gets the lemmas that are held in reserve.
    pub has_reserve: bool,
    /// `!` is defined with `define-fun-rec`, which goes to any depth but may not end.
    pub defines_factorial: bool,
}

pub(crate) struct Script {
    /// It says that the assertion is false.
    pub text: String,
    /// No function was left declared, so every model is a counterexample.
    pub is_exact: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Called {
    Primitive(Primitive),
    Function(Rc<Function>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Call {
    called: Called,
    arguments: Vec<Term>,
}

/// What the names in an assertion, or in the body of a function or quantifier, stand for.
struct Scope {
    variables: FxHashMap<Symbol, Term>,
    /// The function whose body this is.
    function: Option<Rc<Function>>,
    /// The terms of the nodes that have been translated, by their identity.
    known: FxHashMap<usize, Term>,
}

struct Translator {
    unfolding: Unfolding,
    terms: Terms,
    /// The position of each is the number in its name: `f0`, `f1`, …
    declared: IndexSet<Called>,
    /// The calls that facts can be stated about, in the order in which they came up.
    calls: IndexMap<Call, Term>,
    /// The calls that have been replaced by a body: at the top, and then in each quantifier that is open.
    inlined: Vec<FxHashMap<Call, Term>>,
    used_operators: IndexSet<Binary>,
    evaluator: Evaluator,
}

/// The script that asks whether `assertion` can be false, for the variables of `blank`.
pub(crate) fn refutation(assertion: &Expr, blank: &State, unfolding: Unfolding) -> Script {
    let mut terms = Terms::new();
    terms.command("(set-option :produce-models true)");
    terms.command("(set-logic ALL)");
    let mut variables = FxHashMap::default();
    for (slot, (variable, _)) in blank.globals().enumerate() {
        variables.insert(variable, terms.declare_variable(slot));
    }
    let mut translator = Translator {
        unfolding,
        terms,
        declared: IndexSet::new(),
        calls: IndexMap::new(),
        inlined: vec![FxHashMap::default()],
        used_operators: IndexSet::new(),
        evaluator: Evaluator::checking(),
    };
    let claim = translator.term(assertion, &mut Scope::new(variables, None));
    translator.state_facts();
    translator.terms.command(&format!("(assert (not {claim}))"));
    let is_exact = translator.declared.iter().all(|called| translator.is_fully_defined(called));
    Script { text: translator.terms.into_script(), is_exact }
}

impl Scope {
    fn new(variables: FxHashMap<Symbol, Term>, function: Option<Rc<Function>>) -> Scope {
        Scope { variables, function, known: FxHashMap::default() }
    }
}

// The forms of assertions.
impl Translator {
    fn term(&mut self, node: &Expr, scope: &mut Scope) -> Term {
        if let Some(known) = scope.known.get(&node.identity()) {
            return known.clone();
        }
        let term = limits::deep(|| match node.form() {
            Form::Literal(value) => Term::Constant(value.clone()),
            Form::Variable(name) => scope.variables[name].clone(),
            Form::Unary(operator, operand) => {
                let operand = self.term(operand, scope);
                self.unary(*operator, operand)
            }
            Form::Binary(operator, left, right) => {
                let left = self.term(left, scope);
                let right = self.term(right, scope);
                self.binary(*operator, &left, &right)
            }
            Form::Call(callee, arguments) => {
                let arguments = arguments.iter().map(|argument| self.term(argument, scope)).collect();
                self.call(callee, arguments, scope)
            }
            Form::Conditional(test, yes, no) => self.conditional(test, yes, no, scope),
            Form::Quantified(quantifier, name, body) => self.quantified(*quantifier, *name, body, scope),
        });
        scope.known.insert(node.identity(), term.clone());
        term
    }

    /// The value of an operation on literals, if that is quickly found.
    fn evaluated(&mut self, operation: Form) -> Option<Term> {
        let value = self.evaluator.in_state(&Expr::new(operation, Span::NOWHERE), &State::new([], []));
        value.ok().map(Term::Constant)
    }

    fn unary(&mut self, operator: Unary, operand: Term) -> Term {
        if let Some(literal) = as_literal(&operand)
            && let Some(value) = self.evaluated(Form::Unary(operator, literal))
        {
            return value;
        }
        match operator {
            Unary::Factorial => self.declared_call(Called::Primitive(Primitive::Factorial), vec![operand]),
            Unary::Negate | Unary::Not => self.terms.apply(operator.sign(), operator.sort(), &[&operand]),
        }
    }

    fn binary(&mut self, operator: Binary, left: &Term, right: &Term) -> Term {
        if let (Some(left), Some(right)) = (as_literal(left), as_literal(right))
            && let Some(value) = self.evaluated(Form::Binary(operator, left, right))
        {
            return value;
        }
        self.used_operators.insert(operator);
        match (operator, right) {
            (Binary::Add, Term::Constant(Value::Int(number))) => self.terms.plus(left, number.clone()),
            (Binary::Subtract, Term::Constant(Value::Int(number))) => self.terms.plus(left, -number),
            (Binary::Divide, _) => self.terms.quotient(left, right),
            (Binary::Modulo, _) => self.remainder(left, right),
            (Binary::Power, Term::Constant(Value::Int(exponent)))
                if *exponent <= LARGEST_INLINED_EXPONENT.into() =>
            {
                self.small_power(left, exponent)
            }
            (Binary::Power, _) => {
                self.declared_call(Called::Primitive(Primitive::Power), vec![left.clone(), right.clone()])
            }
            _ => self.terms.apply(function_name(operator), operator.result_sort(), &[left, right]),
        }
    }

    fn small_power(&mut self, base: &Term, exponent: &Integer) -> Term {
        match usize::try_from(exponent) {
            Ok(0) | Err(_) => Term::number(1),
            Ok(1) => base.clone(),
            Ok(factors) => self.terms.apply("*", Sort::Int, &vec![base; factors]),
        }
    }

    fn remainder(&mut self, dividend: &Term, divisor: &Term) -> Term {
        let term = self.terms.remainder(dividend, divisor);
        // The solver knows `mod`, but is slow to see some things about it if the divisor is a variable.
        if !matches!(divisor, Term::Constant(_)) {
            let arguments = vec![dividend.clone(), divisor.clone()];
            self.note_for_facts(Call { called: Called::Primitive(Primitive::Remainder), arguments }, &term);
        }
        term
    }

    fn conditional(&mut self, test: &Expr, yes: &Expr, no: &Expr, scope: &mut Scope) -> Term {
        let test = self.term(test, scope);
        if let Term::Constant(truth) = &test {
            let branch = if *truth == Value::Bool(true) { yes } else { no };
            return self.term(branch, scope);
        }
        let if_yes = self.term(yes, scope);
        let if_no = self.term(no, scope);
        self.terms.apply("ite", yes.sort(), &[&test, &if_yes, &if_no])
    }

    fn quantified(&mut self, quantifier: Quantifier, name: Symbol, body: &Expr, outer: &Scope) -> Term {
        let variable = self.terms.open_quantifier();
        let mut inner = Scope::new(outer.variables.clone(), outer.function.clone());
        inner.variables.insert(name, variable.clone());
        self.inlined.push(FxHashMap::default());
        let body = self.term(body, &mut inner);
        self.inlined.pop();
        self.terms.close_quantifier(quantifier, &variable, &body)
    }
}

// Calls.
impl Translator {
    fn call(&mut self, callee: &Callee, arguments: Vec<Term>, scope: &Scope) -> Term {
        if let Callee::Itself(..) = callee {
            let function = scope.function.clone().expect("this is in the body of a function");
            return self.call(&Callee::Defined(function), arguments, scope);
        }
        if let Some(literals) = arguments.iter().map(as_literal).collect()
            && let Some(value) = self.evaluated(Form::Call(callee.clone(), literals))
        {
            return value;
        }
        match callee {
            Callee::Builtin(builtin) => self.builtin(*builtin, arguments),
            Callee::Defined(function) if function.is_recursive() => {
                self.declared_call(Called::Function(function.clone()), arguments)
            }
            Callee::Defined(function) => self.inlined_call(function, arguments),
            Callee::Itself(..) => unreachable!("it has been replaced above"),
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: Vec<Term>) -> Term {
        // For a function of one argument, these are the same.
        let a = &arguments[0];
        let b = &arguments[arguments.len() - 1];
        let text = match builtin {
            Builtin::Gcd => return self.declared_call(Called::Primitive(Primitive::Gcd), arguments),
            Builtin::Min => format!("(ite (<= {a} {b}) {a} {b})"),
            Builtin::Max => format!("(ite (<= {a} {b}) {b} {a})"),
            Builtin::Abs => format!("(ite (>= {a} 0) {a} (- {a}))"),
            Builtin::Even => format!("(= (mod {a} 2) 0)"),
            Builtin::Odd => format!("(= (mod {a} 2) 1)"),
        };
        self.terms.name(text, Callee::Builtin(builtin).sort(), &[a, b])
    }

    fn inlined_call(&mut self, function: &Rc<Function>, arguments: Vec<Term>) -> Term {
        let call = Call { called: Called::Function(function.clone()), arguments };
        let depth = self.inlined.len() - 1;
        if let Some(known) = self.inlined[depth].get(&call) {
            return known.clone();
        }
        let term = self.body(function, &call.arguments);
        self.inlined[depth].insert(call, term.clone());
        term
    }

    fn body(&mut self, function: &Rc<Function>, arguments: &[Term]) -> Term {
        let variables = function.parameters.iter().copied().zip(arguments.iter().cloned()).collect();
        self.term(&function.body, &mut Scope::new(variables, Some(function.clone())))
    }

    fn is_fully_defined(&self, called: &Called) -> bool {
        self.unfolding.defines_factorial && *called == Called::Primitive(Primitive::Factorial)
    }

    /// A call of a function that recurs. The first one also declares the function.
    fn declared_call(&mut self, called: Called, arguments: Vec<Term>) -> Term {
        let (number, is_new) = self.declared.insert_full(called.clone());
        if self.is_fully_defined(&called) {
            if is_new {
                self.terms.command(FACTORIAL);
            }
            return self.terms.apply("factorial", Sort::Int, &[&arguments[0]]);
        }
        let name = format!("f{number}");
        let sort = match &called {
            Called::Function(function) => function.sort,
            Called::Primitive(_) => Sort::Int,
        };
        if is_new {
            let parameters = vec!["Int"; arguments.len()].join(" ");
            self.terms.command(&format!("(declare-fun {name} ({parameters}) {})", sort_name(sort)));
        }
        let term = self.terms.apply(&name, sort, &arguments.iter().collect::<Vec<_>>());
        self.note_for_facts(Call { called, arguments }, &term);
        term
    }
}

// What the solver is told about the calls.
impl Translator {
    /// Facts stand at the top of the script, so there are none about a call that has a quantified variable.
    fn note_for_facts(&mut self, call: Call, term: &Term) {
        if term.depth() == 0 {
            self.calls.insert(call, term.clone());
        }
    }

    fn state_facts(&mut self) {
        let calls_of_assertion = self.calls.len();
        let mut lemmas = vec![Role::Lemma];
        lemmas.extend(self.used_operators.iter().copied().map(Role::LemmaFor));
        if self.unfolding.has_reserve {
            lemmas.push(Role::Reserve);
        }
        // An equation brings in new calls, and those make up the next level.
        let mut start_of_level = 0;
        for _ in 0..self.unfolding.levels {
            let end_of_level = self.calls.len().min(calls_of_assertion + MOST_EQUATIONS);
            for position in start_of_level..end_of_level {
                self.state_facts_about(position, &[Role::Equation]);
            }
            start_of_level = end_of_level;
        }
        for position in 0..calls_of_assertion {
            self.state_facts_about(position, &lemmas);
        }
    }

    /// States the facts that have one of these roles, for the call at `position`.
    fn state_facts_about(&mut self, position: usize, roles: &[Role]) {
        let (call, term) = self.calls.get_index(position).expect("the call has been noted");
        let Call { called, arguments } = call.clone();
        let term = term.clone();
        match called {
            Called::Function(function) if roles.contains(&Role::Equation) => {
                let body = self.body(&function, &arguments);
                let equation = self.terms.apply("=", Sort::Bool, &[&term, &body]);
                self.terms.command(&format!("(assert {equation})"));
            }
            Called::Function(_) => {}
            Called::Primitive(primitive) => {
                for fact in FACTS.iter().filter(|fact| fact.about == primitive && roles.contains(&fact.role))
                {
                    let parameters = [Symbol::new("a"), Symbol::new("b")];
                    let variables = parameters.into_iter().zip(arguments.iter().cloned()).collect();
                    let fact = self.term(&fact.assertion(), &mut Scope::new(variables, None));
                    self.terms.command(&format!("(assert {fact})"));
                }
            }
        }
    }
}

fn as_literal(term: &Term) -> Option<Expr> {
    match term {
        Term::Constant(value) => Some(Expr::literal(value.clone())),
        Term::Named { .. } => None,
    }
}

/// What SMT-LIB calls an operator that it has too.
fn function_name(operator: Binary) -> &'static str {
    match operator {
        Binary::Equal | Binary::Iff => "=",
        Binary::NotEqual => "distinct",
        Binary::And => "and",
        Binary::Or => "or",
        Binary::Implies => "=>",
        _ => operator.sign(),
    }
}
