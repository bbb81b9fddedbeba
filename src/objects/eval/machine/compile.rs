//! Compiles one function, and hands each construct in it to the module that knows it.
//!
//! There are two ways in for a term. [`Compiler::term`] sends its value to a given destination.
//! [`Compiler::binding`] leaves the value wherever that is cheapest, so that the `x` in `x + 1` needs no code.

use super::State;
use super::code::{Instruction, Register};
use super::compiler::{Compiler, Destination};
use super::environment::{Binding, Knowledge, Name, Place, free_names};
use super::ids::FunctionId;
use super::program::{FunctionSource, strip_parameters};
use super::word::Word;
use crate::limits;
use crate::objects::syntax::{Binder, Kind, Operator, Term, always_a_value};
use crate::source::Symbol;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// For so many captures, one instruction that fetches them all is cheaper than one for each use.
const UNPACKED_CAPTURES: RangeInclusive<usize> = 2..=8;

impl State {
    pub(super) fn compile(&mut self, function: FunctionId) {
        let record = &self.program.functions[function as usize];
        let source = record.source.clone();
        let environment = record.environment.clone();
        let own_closure = record.closure.map_or(Place::Register(0), Place::Root);
        let mut compiler = Compiler::new(self, environment);
        match &source {
            FunctionSource::Closure(term) => match term.kind() {
                // The variable of a `rec` is the closure that is running.
                Kind::Rec(_, body) => {
                    compiler
                        .locals
                        .push(Binding { place: own_closure, knowledge: Knowledge::Recursion(function) });
                    compiler.function(body);
                }
                Kind::Operator(operator) => compiler.operator_function(term, *operator),
                _ => compiler.function(term),
            },
            FunctionSource::Method(term) => compiler.function(term),
            FunctionSource::Constructor(lineage) => compiler.constructor(*lineage),
        }
        compiler.install_as(function);
    }
}

impl Compiler<'_> {
    /// `λx1 … xn. e`, where `n` may be 0.
    fn function(&mut self, term: &Term) {
        let (body, arity) = strip_parameters(term);
        self.bind_parameters(arity);
        // Only the last parameter can be a pattern.
        if let Some(last) = last_parameter(term, arity) {
            self.match_pattern(last, Place::Register(arity.into()));
        }
        self.unpack_captures();
        self.term(body, Destination::Return);
    }

    /// An operator as a value is the function that applies it to its parameters.
    fn operator_function(&mut self, term: &Term, operator: Operator) {
        self.bind_parameters(operator.arity());
        let mut applied = term.clone();
        for index in (0..u32::from(operator.arity())).rev() {
            let parameter = term.with(Kind::Variable { name: Symbol::new("_"), index, part: None });
            applied = term.with(Kind::App(applied, parameter));
        }
        self.term(&applied, Destination::Return);
    }

    /// The caller has put the arguments into the registers from 1 on.
    fn bind_parameters(&mut self, arity: u8) {
        for _ in 0..arity {
            let register = self.fresh();
            self.locals.push(Place::Register(register).into());
        }
    }

    fn unpack_captures(&mut self) {
        let count = self.outer.captures;
        if !UNPACKED_CAPTURES.contains(&count) {
            return;
        }
        let to = self.first_free;
        self.use_up_to(to + count as Register - 1);
        self.emit(Instruction::Unpack { to, count: count as u8 });
        for binding in Rc::make_mut(&mut self.outer).bindings.values_mut() {
            if let Place::Field { index, .. } = binding.place {
                binding.place = Place::Register(to + index);
            }
        }
    }

    /// Evaluates a term, and sends its value to the destination.
    pub fn term(&mut self, term: &Term, destination: Destination) {
        limits::deep(|| self.construct(term, destination));
    }

    /// An arm that delivers the value by itself returns. The others give the place where they have left it.
    fn construct(&mut self, term: &Term, destination: Destination) {
        let first = self.first_free;
        if is_constant(term) {
            let place = self.binding(term).place;
            return self.deliver(place, first, destination);
        }
        let place = match term.kind() {
            Kind::Let(x, bound, body) => return self.local_definition(x, bound, body, destination),
            Kind::Cond(_, test, yes, no) => return self.conditional(term, test, yes, no, destination),
            Kind::Coerce(inner, _) => return self.term(inner, destination),
            Kind::App(..) | Kind::Send(..) | Kind::Super(_) | Kind::New(_) => {
                return self.application(term, destination);
            }
            Kind::Variable { index, .. } if destination == Destination::Return => {
                return self.return_variable(term, *index);
            }
            Kind::Sequence(earlier, later) => {
                self.effect(earlier);
                return self.term(later, destination);
            }
            Kind::While(..) | Kind::SetAttribute(..) => {
                self.effect(term);
                Place::Immediate(Word::UNIT)
            }
            Kind::Parts(collection, ..) => self.collection(*collection, term),
            Kind::Object(..) => self.object(term),
            Kind::Class(..) => self.class(term),
            Kind::Duplicate(updates) => self.duplication(updates),
            Kind::Rec(..) | always_a_value!() => self.binding(term).place,
            Kind::Select { .. } | Kind::Val(..) | Kind::Method(..) | Kind::Inherit(..) => {
                unreachable!("a program has no row but in an object or class")
            }
        };
        self.deliver(place, first, destination);
    }

    /// `let x = bound in body`
    fn local_definition(&mut self, x: &Rc<Binder>, bound: &Term, body: &Term, destination: Destination) {
        let first = self.first_free;
        let mut binding = self.binding(bound);
        binding.place = self.match_pattern(x, binding.place);
        self.locals.push(binding);
        self.term(body, destination);
        self.locals.pop();
        if destination == Destination::Push {
            // The result moves down over the registers that `x` has taken.
            self.deliver(Place::Register(self.first_free - 1), first, destination);
        }
    }

    /// A variable in tail position. If it names a `rec` without parameters, to run that is a tail call.
    fn return_variable(&mut self, variable: &Term, index: u32) {
        let first = self.first_free;
        let binding = self.lookup(Name::Variable(index));
        if let Some(function) = self.rec_to_run(binding) {
            let closure = self.in_register(binding.place);
            self.emit(Instruction::TailCallKnown { at: first, closure, function, count: 0 });
        } else {
            let place = self.binding(variable).place;
            self.deliver(place, first, Destination::Return);
        }
    }

    /// Evaluates a term to wherever is cheapest. Only a new value takes a register.
    pub fn binding(&mut self, term: &Term) -> Binding {
        if is_constant(term) {
            return self.state.constant(term);
        }
        let first = self.first_free;
        let binding = match term.kind() {
            Kind::Variable { index, part: None, .. } => self.lookup(Name::Variable(*index)),
            Kind::Variable { index, part: Some(part), .. } => self.part_of(*index, *part).into(),
            Kind::Attribute { index, .. } => self.attribute(*index),
            Kind::SelfRef(_) => self.lookup(Name::This),
            Kind::Lambda(..) | Kind::Rec(..) => self.closure(term),
            Kind::Coerce(inner, _) => limits::deep(|| self.binding(inner)),
            // Any other construct has no shortcut.
            _ => Place::Register(self.push(term)).into(),
        };
        if let Some(function) = self.rec_to_run(binding) {
            let closure = self.in_register(binding.place);
            let at = self.use_up_to(first);
            self.emit(Instruction::CallKnown { at, closure, function });
            return Place::Register(at).into();
        }
        match binding.knowledge {
            Knowledge::Recursion(function) => Binding { knowledge: Knowledge::Closure(function), ..binding },
            _ => binding,
        }
    }

    /// Makes the closure of a λ or `rec`. One that captures nothing is a constant.
    fn closure(&mut self, term: &Term) -> Binding {
        let (environment, captured) = self.capturing(free_names(term));
        let function = self.state.program.closure_function(term, environment);
        let place = if captured.is_empty() {
            Place::Root(self.state.static_closure(function))
        } else {
            let at = self.first_free;
            self.push_places(captured);
            self.emit(Instruction::Make { at, header: self.state.program.closure_header(function) });
            Place::Register(self.use_up_to(at))
        };
        Binding { place, knowledge: Knowledge::Recursion(function) }
    }

    /// Evaluates a term into some register.
    pub fn register(&mut self, term: &Term) -> Register {
        let place = self.binding(term).place;
        self.in_register(place)
    }

    /// Evaluates a term into the first free register.
    pub fn push(&mut self, term: &Term) -> Register {
        self.term(term, Destination::Push);
        self.first_free - 1
    }
}

/// Whether `term` can be put on the heap once, while compiling.
fn is_constant(term: &Term) -> bool {
    term.is_value() && term.is_closed()
}

/// The binder of the last of the `arity` λ that `term` starts with.
fn last_parameter(mut term: &Term, arity: u8) -> Option<&Rc<Binder>> {
    let mut last = None;
    for _ in 0..arity {
        if let Kind::Lambda(parameter, body) = term.kind() {
            last = Some(parameter);
            term = body;
        }
    }
    last
}
