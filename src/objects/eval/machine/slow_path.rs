//! The outer loop: compiling, collecting, large integers, cache misses, limits and errors.
//!
//! The inner loop stops in front of an instruction that it cannot do. The slow path then either does it and moves on,
//! or removes the obstacle, so that the inner loop can try the same instruction again.

use super::State;
use super::code::{self, Instruction, Note, Operand, Register, Test};
use super::environment::items_with_depth;
use super::ids::{BodyId, LineageId};
use super::interpret::Stop;
use super::program::{CachedExtension, CachedMethod, FunctionSource, cache_slot, instantiation};
use super::registers::Registers;
use super::word::{Block, Word};
use crate::limits::{self, Budget};
use crate::objects::eval::{inheritance, lists_exactly, primitive, stuck};
use crate::objects::syntax::{Heritage, Kind, Label, Operator, Term};
use crate::source::{Diagnostic, Result, Span};
use std::rc::Rc;

const CALLS_BETWEEN_POLLS: u64 = 1 << 13;

impl State {
    pub(super) fn run(&mut self, term: &Term, budget: &mut Budget) -> Result<Word> {
        // A λ would be taken for the phrase's own parameters.
        if term.is_value() {
            return Ok(self.import(term));
        }
        let phrase = self.program.add_function(FunctionSource::Method(term.clone()), Rc::default());
        self.compile(phrase);
        self.stack.reset();
        self.stack.make_room(1)?;
        self.stack.words[0] = Word::pair(code::HALT, 1);
        // Each call uses one unit of fuel. The loop stops when none is left, so that the limits are looked at.
        let refuel = |budget: &Budget| budget.remaining().min(CALLS_BETWEEN_POLLS) + 1;
        let mut granted = refuel(budget);
        let counter = self.program.entries[phrase as usize].address as usize;
        self.registers = Registers { counter, frame: 1, fuel: granted, ..Registers::default() };
        loop {
            match self.interpret() {
                Stop::Entered => {
                    budget.spend(granted - self.registers.fuel)?;
                    granted = refuel(budget);
                    self.registers.fuel = granted;
                    self.grow_stack()?;
                }
                Stop::HeapFull(wanted) => {
                    self.heap.make_room(wanted, &mut self.stack, self.registers.frame)?
                }
                Stop::Unusual if self.registers.counter == code::HALT as usize => {
                    return Ok(self.stack.words[0]);
                }
                Stop::Unusual => {
                    self.execute_unusual()?;
                    budget.spend(0)?;
                    if self.heap.top > self.heap.limit {
                        self.heap.make_room(0, &mut self.stack, self.registers.frame)?;
                    }
                }
            }
        }
    }

    fn grow_stack(&mut self) -> Result<()> {
        let frame = self.registers.frame;
        // Each frame takes at least one word, so a small stack needs no counting.
        if frame > self.stack.limit.max(limits::CALL_DEPTH) && self.has_more_frames_than(limits::CALL_DEPTH) {
            return Err(limits::too_deep(limits::CALL_DEPTH));
        }
        self.stack.make_room(frame)
    }

    fn has_more_frames_than(&self, count: usize) -> bool {
        let mut frame = self.registers.frame;
        for _ in 0..count {
            if frame == 0 {
                return false;
            }
            let (_, distance_to_caller) = self.stack.words[frame - 1].as_pair();
            frame -= distance_to_caller as usize;
        }
        true
    }

    fn register(&mut self, register: Register) -> &mut Word {
        &mut self.stack.words[self.registers.frame + register as usize]
    }

    fn term_in(&mut self, register: Register) -> Term {
        let value = *self.register(register);
        self.read_back(value)
    }

    /// Does the instruction at which the inner loop stopped, or removes the reason why it could not.
    fn execute_unusual(&mut self) -> Result<()> {
        let counter = self.registers.counter;
        let note = self.program.notes[counter].clone();
        match (self.program.code[counter], &note) {
            (instruction, &Note::Operation { operator, span, operands, result }) => {
                self.registers.counter += 1;
                let value = self.operate(operator, operands, span)?;
                self.use_result_of_operation(instruction, value, result);
                Ok(())
            }
            (Instruction::Store { cell, from }, _) if self.is_cell(cell) => {
                let cell = *self.register(cell);
                self.write(cell, from)
            }
            (Instruction::WriteAttribute { of, index, from }, _) => {
                let object = *self.register(of);
                self.write(self.heap.fields(object)[index as usize], from)
            }
            (_, Note::Primitive { operator, operands, result }) => {
                self.apply_by_the_rules(operator, operands, *result)
            }
            (
                Instruction::Send { receiver, .. }
                | Instruction::TailSend { receiver, .. }
                | Instruction::Prepare { receiver, .. },
                &Note::Call { message: Some(message), .. },
            ) => self.cache_method(receiver, message),
            (Instruction::Compile { function }, _) => {
                self.compile(function);
                self.registers.counter = self.program.entries[function as usize].address as usize;
                self.stack.make_room(self.registers.frame)
            }
            (Instruction::CheckBase { at, body, position }, _) => {
                self.registers.counter += 1;
                self.check_base(at, body, position).map(drop)
            }
            (Instruction::Extend { at, body }, _) => self.cache_extension(at, body),
            (Instruction::ExtendMany { at, body }, _) => {
                self.extend_many(at, body);
                Ok(())
            }
            (instruction, note) => Err(self.why_stuck(instruction, note)),
        }
    }

    /// The error for an instruction that has been given a value of the wrong kind.
    fn why_stuck(&mut self, instruction: Instruction, note: &Note) -> Diagnostic {
        match (instruction, note) {
            (Instruction::Part { of, .. }, Note::Pattern(pattern)) => {
                stuck::not_matched(pattern, &self.term_in(of))
            }
            (_, Note::NotMutable(assignment)) => stuck::not_mutable(*assignment),
            (Instruction::IfTrue { test, .. }, Note::Test(Test::Conditional(span))) => {
                stuck::not_a_boolean(&self.term_in(test), *span)
            }
            (Instruction::IfTrue { test, .. }, Note::Test(Test::Negation(span))) => {
                stuck::bad_operand(Operator::Not, &self.term_in(test), *span)
            }
            (Instruction::Apply, _) => {
                let pending = &self.registers.pending;
                let Note::Call { applications, .. } = &self.program.notes[pending.origin as usize] else {
                    unreachable!("every call has its note")
                };
                let application = applications[applications.len() - pending.count];
                stuck::not_a_function(&self.term_in(0), application)
            }
            _ => unreachable!("the inner loop handles every other instruction"),
        }
    }

    /// Puts a number into the `result` register, or takes the jump of a comparison that has failed.
    fn use_result_of_operation(
        &mut self,
        mut instruction: Instruction,
        value: Kind,
        result: Option<Register>,
    ) {
        if let Kind::Int(number) = &value
            && let Some(result) = result
        {
            *self.register(result) = self.heap.store_integer(number);
        } else if let Kind::Bool(false) = value
            && let Some(target) = instruction.target()
        {
            self.registers.counter = *target as usize;
        }
    }

    /// Reads the operands back into terms, and applies the operator as the other engines do.
    fn apply_by_the_rules(&mut self, operator: &Term, operands: &[Register], result: Register) -> Result<()> {
        let operands: Vec<Term> = operands.iter().map(|operand| self.term_in(*operand)).collect();
        let applied = match &operands[..] {
            [left, right] => primitive::binary(operator, left, right, &self.store)?,
            _ => primitive::unary(operator, &operands[0], &self.store)?,
        };
        *self.register(result) = self.import(&applied.result);
        self.registers.counter += 1;
        Ok(())
    }

    /// Checks the one base of a class, and notes the header of the class for the inner loop.
    fn cache_extension(&mut self, at: Register, body: BodyId) -> Result<()> {
        let lineage = self.check_base(at, body, 0)?;
        let class = self.program.class_header(body, vec![lineage]);
        let base = *self.register(at);
        if let Some(base) = self.heap.header(base) {
            self.program.extension_cache[cache_slot(base, body)] = CachedExtension { base, body, class };
        }
        Ok(())
    }

    /// Makes a class of the registers from `at` on, which start with its checked bases.
    fn extend_many(&mut self, at: Register, body: BodyId) {
        let fields = &self.stack.words[self.registers.frame + at as usize..];
        let bases = &fields[..self.program.bodies[body as usize].bases];
        let lineages = bases.iter().filter_map(|base| self.lineage_of(*base)).collect();
        let header = self.program.class_header(body, lineages);
        *self.register(at) = self.heap.allocate(header, fields.iter().copied());
        self.registers.counter += 1;
    }

    /// There is none unless the value is a class.
    fn lineage_of(&self, value: Word) -> Option<LineageId> {
        let header = self.heap.header(value)?;
        if header.block() == Block::Class { Some(header.id()) } else { None }
    }

    fn write(&mut self, cell: Word, from: Register) -> Result<()> {
        let value = *self.register(from);
        self.heap.write_cell(cell, value);
        self.registers.counter += 1;
        Ok(())
    }

    fn is_cell(&mut self, register: Register) -> bool {
        let value = *self.register(register);
        self.heap.header(value).is_some_and(|header| header.block() == Block::Cell)
    }

    /// `left op right`, where the operands are not both small integers, or the result is not.
    fn operate(&mut self, operator: Operator, [left, right]: [Operand; 2], span: Span) -> Result<Kind> {
        let left = self.value_of(left);
        let right = self.value_of(right);
        if let (Some(left), Some(right)) = (self.heap.integer(left), self.heap.integer(right)) {
            return primitive::calculate(operator, &left, &right, span);
        }
        let left = self.read_back(left);
        let right = self.read_back(right);
        let operator = Term::new(Kind::Operator(operator), span);
        let applied = primitive::binary(&operator, &left, &right, &self.store)?;
        Ok(applied.result.kind().clone())
    }

    fn value_of(&mut self, operand: Operand) -> Word {
        match operand {
            Operand::Register(register) => *self.register(register),
            Operand::Immediate(immediate) => Word(immediate as u64),
        }
    }

    /// Finds and compiles the method that answers a message, and notes it for the inner loop.
    fn cache_method(&mut self, receiver: Register, label: Label) -> Result<()> {
        let receiver = *self.register(receiver);
        let message = label.name;
        let Some(header) = self.heap.header(receiver) else { return Err(self.no_answer(receiver, label)) };
        let Some(function) = self.program.method(header, message) else {
            return Err(self.no_answer(receiver, label));
        };
        if !self.program.is_compiled(function) {
            self.compile(function);
            self.stack.make_room(self.registers.frame)?;
        }
        let entry = self.program.entries[function as usize];
        self.program.method_cache[cache_slot(header, message.index())] =
            CachedMethod { header, message, function, entry };
        Ok(())
    }

    fn no_answer(&mut self, receiver: Word, message: Label) -> Diagnostic {
        let receiver = self.read_back(receiver);
        if message.name == instantiation() {
            stuck::not_a_class(&receiver, message.span)
        } else {
            stuck::not_understood(&receiver, message)
        }
    }

    /// Checks the side conditions of Inherit-Exec for the value in `at`, which is the base of the `inherit` at
    /// `position` in `body`. Returns its lineage.
    fn check_base(&mut self, at: Register, body: BodyId, position: u32) -> Result<LineageId> {
        let base = *self.register(at);
        let lineage = self.lineage_of(base);
        if let Some(lineage) = lineage
            && self.program.checked_bases.contains(&(body, position, lineage))
        {
            return Ok(lineage);
        }
        let heir = self.program.bodies[body as usize].clone();
        let (inherit, _) =
            items_with_depth(&heir.term).nth(position as usize).expect("the body has this item");
        let Kind::Inherit(heritage, _, rest) = inherit.kind() else {
            unreachable!("a class body starts with its `inherit`s")
        };
        let Some(lineage) = lineage else {
            return Err(stuck::not_a_class(&self.read_back(base), inherit.span()));
        };
        self.check_attribute_list(heritage, lineage, inherit.span())?;
        for call in inheritance::super_calls(rest, position) {
            if !self.program.lineage_defines(lineage, call.message.name) {
                return Err(stuck::not_inherited(&call));
            }
        }
        self.program.checked_bases.insert((body, position, lineage));
        Ok(lineage)
    }

    fn check_attribute_list(&mut self, heritage: &Heritage, base: LineageId, inherit: Span) -> Result<()> {
        let body = self.program.lineages[base as usize].body;
        let Kind::Class(_, items) = self.program.bodies[body as usize].term.kind() else { return Ok(()) };
        if lists_exactly(&heritage.attributes, &items.attribute_names()) {
            return Ok(());
        }
        // The message has them in the order of the row, which the base's own lists need not have.
        let layout = self.program.instance_layout(base);
        let attributes: Vec<_> = self.program.layouts[layout as usize].attributes.keys().copied().collect();
        Err(stuck::wrong_attributes(&attributes, inherit))
    }
}
