//! Compiles one function. Registers are handed out like a stack.
//! `compile_calls` has operators and calls, `compile_objects` objects and classes, and `compile_data` data and state.

use super::State;
use super::code::{Address, Instruction, Note, Register, Test};
use super::environment::{Binding, Environment, FreeNames, Knowledge, Name, Place, free_names};
use super::program::{FunctionId, FunctionSource, strip_parameters};
use super::word::{MAX_ARITY, Word};
use crate::limits;
use crate::objects::syntax::{Kind, Operator, Term};
use crate::source::Symbol;
use std::rc::Rc;

pub(super) struct Compiler<'a> {
    pub state: &'a mut State,
    code: Vec<(Instruction, Note)>,
    pub outer: Rc<Environment>,
    /// The variables bound in this function, the nearest last.
    locals: Vec<Binding>,
    /// The first free register.
    pub next: Register,
    frame_size: Register,
    /// The last place that a jump leads to. What is emitted there cannot merge with what came before.
    landing: Address,
}

/// Where a term's value goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    /// Into the first free register.
    Push,
    Return,
}

/// The position of a jump whose target is not known yet.
pub(super) struct OpenJump(usize);

impl State {
    pub(super) fn compile(&mut self, function: FunctionId) {
        let record = &self.program.functions[function as usize];
        let (source, outer, closure) = (record.source.clone(), record.environment.clone(), record.closure);
        let mut compiler = Compiler {
            state: self,
            code: Vec::new(),
            outer,
            locals: Vec::new(),
            next: 1,
            frame_size: 1,
            landing: 0,
        };
        match &source {
            FunctionSource::Closure(term) => match term.kind() {
                Kind::Rec(_, body) => {
                    let place = closure.map_or(Place::Register(0), Place::Root);
                    compiler.locals.push(Binding { place, knowledge: Knowledge::Recursion(function) });
                    compiler.function(body);
                }
                Kind::Operator(operator) => compiler.operator_function(term, *operator),
                _ => compiler.function(term),
            },
            FunctionSource::Method(term) => compiler.function(term),
            FunctionSource::Constructor(lineage) => compiler.constructor(*lineage),
        }
        let Compiler { code, frame_size, .. } = compiler;
        let start = self.program.code.len() as Address;
        for (mut instruction, note) in code {
            instruction.target().into_iter().for_each(|target| *target += start);
            self.program.code.push(instruction);
            self.program.notes.push(note);
        }
        self.program.entries[function as usize].address = start;
        // A call may unpack a partial application and then copy its arguments above themselves.
        self.stack.margin = self.stack.margin.max(frame_size as usize + 6 * MAX_ARITY);
    }
}

impl Compiler<'_> {
    pub fn emit(&mut self, instruction: Instruction) {
        let may_merge = self.landing < self.here();
        if let (Some((last, _)), Instruction::Move { to: next, from: second }) =
            (self.code.last_mut(), instruction)
            && let Instruction::Move { to, from: first } = *last
            && may_merge
            && to + 1 == next
        {
            *last = Instruction::MoveTwo { to, first, second };
            return;
        }
        self.code.push((instruction, Note::None));
    }

    pub fn emit_noted(&mut self, instruction: Instruction, note: Note) {
        self.code.push((instruction, note));
    }

    pub fn emit_jump(&mut self, instruction: Instruction, note: Note) -> OpenJump {
        self.emit_noted(instruction, note);
        OpenJump(self.code.len() - 1)
    }

    fn jump(&mut self) -> OpenJump {
        self.emit_jump(Instruction::Jump { target: 0 }, Note::None)
    }

    /// The place of the next instruction, as the target of a jump.
    pub fn label(&mut self) -> Address {
        self.landing = self.here();
        self.landing
    }

    fn here(&self) -> Address {
        self.code.len() as Address
    }

    pub fn land(&mut self, jumps: impl IntoIterator<Item = OpenJump>) {
        let here = self.label();
        for OpenJump(position) in jumps {
            self.code[position].0.target().into_iter().for_each(|target| *target = here);
        }
    }

    /// Frees the registers from `first` on, and takes `first`.
    pub fn reuse(&mut self, first: Register) -> Register {
        self.next = first + 1;
        self.frame_size = self.frame_size.max(self.next);
        first
    }

    pub fn fresh(&mut self) -> Register {
        self.reuse(self.next)
    }

    fn parameters(&mut self, arity: u8) {
        for _ in 0..arity {
            let register = self.fresh();
            self.locals.push(Place::Register(register).into());
        }
    }

    fn function(&mut self, term: &Term) {
        let (body, arity) = strip_parameters(term);
        self.parameters(arity);
        let parameters = std::iter::successors(Some(term), |term| {
            if let Kind::Lambda(_, body) = term.kind() { Some(body) } else { None }
        });
        if let Some(Kind::Lambda(last, _)) = parameters.take(arity.into()).last().map(Term::kind) {
            self.match_pattern(last, Place::Register(arity.into()));
        }
        self.unpack_captures();
        self.term(body, Destination::Return);
    }

    /// One instruction that fetches a few captures is cheaper than one for each use.
    fn unpack_captures(&mut self) {
        let count @ 2..=8 = self.outer.captures else { return };
        let to = self.next;
        self.reuse(to + count as Register - 1);
        self.emit(Instruction::Unpack { to, count: count as u8 });
        for binding in Rc::make_mut(&mut self.outer).bindings.values_mut() {
            if let Place::Field { index, .. } = binding.place {
                binding.place = Place::Register(to + index);
            }
        }
    }

    /// An operator as a value is the function that applies it to its parameters.
    fn operator_function(&mut self, term: &Term, operator: Operator) {
        let arity = 1 + u8::from(operator.is_binary());
        self.parameters(arity);
        let apply = |function, index| {
            term.with(Kind::App(
                function,
                term.with(Kind::Variable { name: Symbol::new("_"), index, part: None }),
            ))
        };
        self.term(&(0..arity.into()).rev().fold(term.clone(), apply), Destination::Return);
    }

    pub fn lookup(&self, name: Name) -> Binding {
        match name {
            Name::Variable(index) => match index.checked_sub(self.locals.len() as u32) {
                Some(outer) => self.outer.bindings[&Name::Variable(outer)],
                None => self.locals[self.locals.len() - 1 - index as usize],
            },
            _ => self.outer.bindings[&name],
        }
    }

    pub fn capturing(&self, names: FreeNames) -> (Environment, Vec<Place>) {
        Environment::capturing(names.into_keys().map(|name| (name, self.lookup(name))))
    }

    /// Whether reading this variable runs a `rec` without parameters.
    pub fn must_run(&self, index: u32) -> bool {
        matches!(self.lookup(Name::Variable(index)).knowledge, Knowledge::Recursion(function) if self.state.program.arity(function) == 0)
    }

    /// Evaluates a term to wherever is cheapest. Only a new value takes a register.
    pub fn binding(&mut self, term: &Term) -> Binding {
        let first = self.next;
        let binding = match term.kind() {
            _ if term.is_value() && term.is_closed() => self.state.constant(term),
            Kind::Variable { index, part: None, .. } => self.lookup(Name::Variable(*index)),
            Kind::Variable { index, part: Some(part), .. } => self.part_of(*index, *part).into(),
            Kind::Attribute { index, .. } => self.attribute(*index),
            Kind::SelfRef(_) => self.lookup(Name::This),
            Kind::Lambda(..) | Kind::Rec(..) => self.closure(term),
            Kind::Coerce(inner, _) => limits::deep(|| self.binding(inner)),
            _ => Place::Register(self.push(term)).into(),
        };
        match binding.knowledge {
            Knowledge::Recursion(function) if self.state.program.arity(function) == 0 => {
                let closure = self.in_register(binding.place);
                let at = self.reuse(first);
                self.emit(Instruction::CallKnown { at, closure, function });
                Place::Register(at).into()
            }
            Knowledge::Recursion(function) => Binding { knowledge: Knowledge::Closure(function), ..binding },
            _ => binding,
        }
    }

    fn closure(&mut self, term: &Term) -> Binding {
        let (environment, captured) = self.capturing(free_names(term));
        let function = self.state.program.closure_function(term, environment);
        let place = if captured.is_empty() {
            Place::Root(self.state.static_closure(function))
        } else {
            let at = self.next;
            captured.into_iter().for_each(|place| _ = self.push_place(place));
            self.emit(Instruction::Make { at, header: self.state.program.closure_header(function) });
            Place::Register(self.reuse(at))
        };
        Binding { place, knowledge: Knowledge::Recursion(function) }
    }

    pub fn push_place(&mut self, place: Place) -> Register {
        let to = self.fresh();
        match place {
            Place::Register(from) if from == to => {}
            Place::Register(from) => self.emit(Instruction::Move { to, from }),
            Place::Field { of, index } => self.emit(Instruction::LoadField { to, of, index }),
            Place::Immediate(word) => self.emit(Instruction::Load { to, word }),
            Place::Root(root) => self.emit(Instruction::LoadRoot { to, root }),
        }
        to
    }

    pub fn in_register(&mut self, place: Place) -> Register {
        if let Place::Register(register) = place { register } else { self.push_place(place) }
    }

    pub fn register(&mut self, term: &Term) -> Register {
        let place = self.binding(term).place;
        self.in_register(place)
    }

    pub fn push(&mut self, term: &Term) -> Register {
        self.term(term, Destination::Push);
        self.next - 1
    }

    /// Sends a value to the destination of a term that began when `first` was the first free register.
    pub fn deliver(&mut self, place: Place, first: Register, destination: Destination) {
        if let (Destination::Return, Place::Immediate(word)) = (destination, place) {
            self.emit(Instruction::ReturnWord { word });
        } else if destination == Destination::Return {
            let result = self.in_register(place);
            self.emit(Instruction::Return { result });
        } else {
            self.next = first;
            self.push_place(place);
        }
    }

    fn term(&mut self, term: &Term, destination: Destination) {
        limits::deep(|| self.compile_node(term, destination));
    }

    fn compile_node(&mut self, term: &Term, destination: Destination) {
        let first = self.next;
        let place = match term.kind() {
            _ if term.is_value() && term.is_closed() => self.binding(term).place,
            Kind::Let(binder, bound, body) => {
                let mut binding = self.binding(bound);
                binding.place = self.match_pattern(binder, binding.place);
                self.locals.push(binding);
                self.term(body, destination);
                self.locals.pop();
                if destination == Destination::Return {
                    return;
                }
                Place::Register(self.next - 1)
            }
            Kind::Cond(_, test, yes, no) => {
                let otherwise = self.test(test, Test::Conditional(term.span()));
                return self.either(otherwise, destination, |compiler, holds| {
                    compiler.term(if holds { yes } else { no }, destination)
                });
            }
            Kind::Coerce(inner, _) => return self.term(inner, destination),
            Kind::App(..) | Kind::Send(..) | Kind::Super(_) | Kind::New(_) => {
                return self.application(term, destination);
            }
            // A `rec` without parameters may call itself in tail position.
            Kind::Variable { index, .. } if destination == Destination::Return && self.must_run(*index) => {
                let Binding { place, knowledge: Knowledge::Recursion(function) } =
                    self.lookup(Name::Variable(*index))
                else {
                    return;
                };
                let closure = self.in_register(place);
                return self.emit(Instruction::TailCallKnown { at: first, closure, function, count: 0 });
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
            _ => self.binding(term).place,
        };
        self.deliver(place, first, destination);
    }

    /// Compiles the two continuations of a test.
    pub fn either(
        &mut self,
        otherwise: Vec<OpenJump>,
        destination: Destination,
        mut branch: impl FnMut(&mut Self, bool),
    ) {
        let first = self.next;
        branch(self, true);
        let done = (destination == Destination::Push).then(|| self.jump());
        self.land(otherwise);
        self.next = first;
        branch(self, false);
        self.land(done);
    }

    /// Falls through if `term` is true, and takes one of the returned jumps if it is false.
    pub fn test(&mut self, term: &Term, user: Test) -> Vec<OpenJump> {
        let first = self.next;
        let jumps = limits::deep(|| match term.kind() {
            Kind::Bool(true) => Vec::new(),
            Kind::Bool(false) => vec![self.jump()],
            Kind::Cond(_, test, yes, no) => {
                let otherwise = self.test(test, Test::Conditional(term.span()));
                let early = self.test(yes, user);
                if matches!(no.kind(), Kind::Bool(false)) {
                    return merged(otherwise, early);
                }
                let holds = self.jump();
                self.land(otherwise);
                let late = self.test(no, user);
                self.land([holds]);
                merged(early, late)
            }
            Kind::App(not, operand) if matches!(not.kind(), Kind::Operator(Operator::Not)) => {
                let holds = self.test(operand, Test::Negation(not.span()));
                let fails = self.jump();
                self.land(holds);
                vec![fails]
            }
            _ => vec![self.comparison(term).or_else(|| self.emptiness(term)).unwrap_or_else(|| {
                let test = self.register(term);
                self.emit_jump(Instruction::IfTrue { test, target: 0 }, Note::Test(user))
            })],
        });
        self.next = first;
        jumps
    }

    pub fn boolean(&mut self, truth: bool, destination: Destination) {
        self.deliver(Place::Immediate(Word::boolean(truth)), self.next, destination);
    }
}

/// Appends the shorter list to the longer, so that a long chain of `&&` takes linear time.
fn merged(one: Vec<OpenJump>, other: Vec<OpenJump>) -> Vec<OpenJump> {
    let (mut longer, shorter) = if one.len() < other.len() { (other, one) } else { (one, other) };
    longer.extend(shorter);
    longer
}
