//! The state of compiling one function: its code so far, its registers, and where its names are.
//!
//! Registers are handed out like a stack. The code of a term may use any register from the first free one on, and
//! leaves its value in that first one. For `(a * b) + (c * d)`, the left product goes into the first free register
//! and the right one into the next; the sum then replaces the left, and the other register is free again.

use super::State;
use super::code::{Address, Instruction, Note, Register};
use super::environment::{Binding, Environment, FreeNames, Knowledge, Name, Place};
use super::ids::FunctionId;
use super::word::{MAX_ARITY, Word};
use std::rc::Rc;

pub(super) struct Compiler<'a> {
    pub state: &'a mut State,
    /// Its addresses count from the start of the function.
    code: Vec<(Instruction, Note)>,
    /// Where the names are that this function does not bind.
    pub outer: Rc<Environment>,
    /// The variables bound in this function, the nearest last.
    pub locals: Vec<Binding>,
    pub first_free: Register,
    /// The most registers that have been in use at once.
    frame_size: Register,
    /// The last place that a jump leads to. What is emitted there cannot merge with what came before.
    last_target: Address,
}

/// Where a term's value goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Destination {
    /// Into the first free register.
    Push,
    /// Back to the caller: the term is in tail position.
    Return,
}

/// The position of a jump whose target is not known yet.
pub(super) struct OpenJump(usize);

impl<'a> Compiler<'a> {
    pub fn new(state: &'a mut State, outer: Rc<Environment>) -> Compiler<'a> {
        // Register 0 holds the closure or the receiver.
        Compiler {
            state,
            code: Vec::new(),
            outer,
            locals: Vec::new(),
            first_free: 1,
            frame_size: 1,
            last_target: 0,
        }
    }

    /// Appends the code to the program, as that of `function`.
    pub fn install_as(self, function: FunctionId) {
        let State { program, stack, .. } = self.state;
        let start = program.code.len() as Address;
        for (mut instruction, note) in self.code {
            if let Some(target) = instruction.target() {
                *target += start;
            }
            program.code.push(instruction);
            program.notes.push(note);
        }
        program.entries[function as usize].address = start;
        // A call may unpack a partial application and then copy its arguments above themselves.
        stack.margin = stack.margin.max(self.frame_size as usize + 6 * MAX_ARITY);
    }
}

/// Instructions and jumps.
impl Compiler<'_> {
    /// Adds an instruction. Two moves into neighbouring registers become one.
    pub fn emit(&mut self, instruction: Instruction) {
        if self.last_target < self.here()
            && let Instruction::Move { to: next, from: second } = instruction
            && let Some((last, _)) = self.code.last_mut()
            && let Instruction::Move { to, from: first } = *last
            && to + 1 == next
        {
            *last = Instruction::MoveTwo { to, first, second };
        } else {
            self.code.push((instruction, Note::None));
        }
    }

    /// Adds an instruction that may need the slow path.
    pub fn emit_noted(&mut self, instruction: Instruction, note: Note) {
        self.code.push((instruction, note));
    }

    /// Adds a jump or test, whose target [`Compiler::land`] will fill in.
    pub fn emit_jump(&mut self, instruction: Instruction, note: Note) -> OpenJump {
        self.emit_noted(instruction, note);
        OpenJump(self.code.len() - 1)
    }

    pub fn jump(&mut self) -> OpenJump {
        self.emit_jump(Instruction::Jump { target: 0 }, Note::None)
    }

    fn here(&self) -> Address {
        self.code.len() as Address
    }

    /// The place of the next instruction, as the target of a jump.
    pub fn label(&mut self) -> Address {
        self.last_target = self.here();
        self.last_target
    }

    /// Makes these jumps lead to the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = OpenJump>) {
        let here = self.label();
        for OpenJump(position) in jumps {
            let (instruction, _) = &mut self.code[position];
            if let Some(target) = instruction.target() {
                *target = here;
            }
        }
    }
}

/// Registers.
impl Compiler<'_> {
    /// Makes `last` the last register in use, and returns it.
    pub fn use_up_to(&mut self, last: Register) -> Register {
        self.first_free = last + 1;
        self.frame_size = self.frame_size.max(self.first_free);
        last
    }

    /// Takes the first free register.
    pub fn fresh(&mut self) -> Register {
        self.use_up_to(self.first_free)
    }

    /// Copies a value into the first free register.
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

    pub fn push_places(&mut self, places: Vec<Place>) {
        for place in places {
            self.push_place(place);
        }
    }

    /// A register that has the value. It is only copied if it is not in one yet.
    pub fn in_register(&mut self, place: Place) -> Register {
        if let Place::Register(register) = place { register } else { self.push_place(place) }
    }

    /// Sends a value to the destination of a term that began when `first` was the first free register.
    pub fn deliver(&mut self, place: Place, first: Register, destination: Destination) {
        match (destination, place) {
            (Destination::Return, Place::Immediate(word)) => self.emit(Instruction::ReturnWord { word }),
            (Destination::Return, _) => {
                let result = self.in_register(place);
                self.emit(Instruction::Return { result });
            }
            (Destination::Push, _) => {
                self.first_free = first;
                self.push_place(place);
            }
        }
    }

    pub fn deliver_constant(&mut self, word: Word, destination: Destination) {
        self.deliver(Place::Immediate(word), self.first_free, destination);
    }
}

/// Names.
impl Compiler<'_> {
    pub fn lookup(&self, name: Name) -> Binding {
        let Name::Variable(index) = name else { return self.outer.bindings[&name] };
        let locals = self.locals.len() as u32;
        if index < locals {
            self.locals[(locals - 1 - index) as usize]
        } else {
            self.outer.bindings[&Name::Variable(index - locals)]
        }
    }

    /// The environment for an inner function or body that has these free names, and the places to capture for it.
    pub fn capturing(&self, names: FreeNames) -> (Environment, Vec<Place>) {
        Environment::capturing(names.into_keys().map(|name| (name, self.lookup(name))))
    }

    /// If the name stands for a `rec` without parameters, the function that each use of it has to run.
    pub fn rec_to_run(&self, binding: Binding) -> Option<FunctionId> {
        match binding.knowledge {
            Knowledge::Recursion(function) if self.state.program.arity(function) == 0 => Some(function),
            _ => None,
        }
    }
}
