//! The outer loop: compiling, collecting, large integers, cache misses, limits and errors.

use super::State;
use super::code::{self, Instruction, Note, Operand, Register, Test};
use super::environment::items_with_depth;
use super::interpret::{Registers, Stop};
use super::program::{
    BodyId, CachedExtension, CachedMethod, FunctionSource, LineageId, cache_slot, instantiation,
};
use super::word::{Block, Word};
use crate::limits::{self, Budget};
use crate::objects::eval::{inheritance, lists_exactly, primitive, stuck};
use crate::objects::syntax::{Kind, Label, Operator, Term};
use crate::source::{Result, Span};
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
        if frame > self.stack.limit.max(limits::CALL_DEPTH) {
            let below =
                |frame: &usize| Some(frame - self.stack.words[frame.checked_sub(1)?].as_pair().1 as usize);
            if std::iter::successors(Some(frame), below).nth(limits::CALL_DEPTH).is_some() {
                return Err(limits::too_deep(limits::CALL_DEPTH));
            }
        }
        self.stack.make_room(frame)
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
        match (self.program.code[counter], &self.program.notes[counter].clone()) {
            (mut instruction, &Note::Operation { operator, span, operands, result }) => {
                self.registers.counter += 1;
                match (self.operate(operator, operands, span)?, result, instruction.target()) {
                    (Kind::Int(number), Some(result), _) => {
                        *self.register(result) = self.heap.store_integer(&number)
                    }
                    (Kind::Bool(false), _, Some(target)) => self.registers.counter = *target as usize,
                    _ => {}
                }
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
                let operands: Vec<Term> = operands.iter().map(|operand| self.term_in(*operand)).collect();
                let applied = match &operands[..] {
                    [left, right] => primitive::binary(operator, left, right, &self.store),
                    _ => primitive::unary(operator, &operands[0], &self.store),
                };
                *self.register(*result) = self.import(&applied?.result);
                self.registers.counter += 1;
                Ok(())
            }
            (Instruction::Part { of, .. }, Note::Pattern(pattern)) => {
                Err(stuck::not_matched(pattern, &self.term_in(of)))
            }
            (_, Note::NotMutable(assignment)) => Err(stuck::not_mutable(*assignment)),
            (Instruction::IfTrue { test, .. }, &Note::Test(user)) => Err(match user {
                Test::Conditional(span) => stuck::not_a_boolean(&self.term_in(test), span),
                Test::Negation(span) => stuck::bad_operand(Operator::Not, &self.term_in(test), span),
            }),
            (
                Instruction::Send { receiver, .. }
                | Instruction::TailSend { receiver, .. }
                | Instruction::Prepare { receiver, .. },
                &Note::Call { message: Some(message), .. },
            ) => self.cache_method(receiver, message),
            (Instruction::Apply, _) => {
                let pending = &self.registers.pending;
                let Note::Call { applications, .. } = &self.program.notes[pending.origin as usize] else {
                    unreachable!("every call has its note")
                };
                let application = applications[applications.len() - pending.count];
                Err(stuck::not_a_function(&self.term_in(0), application))
            }
            (Instruction::Compile { function }, _) => {
                self.compile(function);
                self.registers.counter = self.program.entries[function as usize].address as usize;
                self.stack.make_room(self.registers.frame)
            }
            (Instruction::CheckBase { at, body, position }, _) => {
                self.registers.counter += 1;
                self.check_base(at, body, position).map(drop)
            }
            (Instruction::Extend { at, body }, _) => {
                let lineage = self.check_base(at, body, 0)?;
                let (base, class) = (*self.register(at), self.program.class_header(body, vec![lineage]));
                if let Some(base) = self.heap.header(base) {
                    self.program.extension_cache[cache_slot(base, body)] =
                        CachedExtension { base, body, class };
                }
                Ok(())
            }
            (Instruction::ExtendMany { at, body }, _) => {
                let fields = &self.stack.words[self.registers.frame + at as usize..];
                let bases = fields[..self.program.bodies[body as usize].bases]
                    .iter()
                    .filter_map(|base| self.heap.header(*base));
                let header = self.program.class_header(body, bases.map(|base| base.id()).collect());
                *self.register(at) = self.heap.allocate(header, fields.iter().copied());
                self.registers.counter += 1;
                Ok(())
            }
            _ => unreachable!("the inner loop handles every other instruction"),
        }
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

    fn operate(&mut self, operator: Operator, operands: [Operand; 2], span: Span) -> Result<Kind> {
        let words = operands.map(|operand| match operand {
            Operand::Register(register) => *self.register(register),
            Operand::Immediate(immediate) => Word(immediate as u64),
        });
        if let [Some(left), Some(right)] = words.map(|word| self.heap.integer(word)) {
            return primitive::calculate(operator, &left, &right, span);
        }
        let ([left, right], operator) =
            (words.map(|word| self.read_back(word)), Term::new(Kind::Operator(operator), span));
        Ok(primitive::binary(&operator, &left, &right, &self.store)?.result.kind().clone())
    }

    fn cache_method(&mut self, receiver: Register, label: Label) -> Result<()> {
        let (word, message) = (*self.register(receiver), label.name);
        let found =
            self.heap.header(word).and_then(|header| Some((header, self.program.method(header, message)?)));
        let Some((header, function)) = found else {
            let receiver = self.read_back(word);
            let is_new = message == instantiation();
            return Err(if is_new {
                stuck::not_a_class(&receiver, label.span)
            } else {
                stuck::not_understood(&receiver, label)
            });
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

    /// Checks the value of the `inherit` at `position` in `body`, and returns its lineage.
    fn check_base(&mut self, at: Register, body: BodyId, position: u32) -> Result<LineageId> {
        let word = *self.register(at);
        let lineage =
            self.heap.header(word).filter(|header| header.block() == Block::Class).map(|header| header.id());
        if let Some(lineage) = lineage
            && self.program.checked_bases.contains(&(body, position, lineage))
        {
            return Ok(lineage);
        }
        let heir = self.program.bodies[body as usize].clone();
        let inherit = items_with_depth(&heir.term).nth(position as usize).map(|(item, _)| item);
        let Some((Kind::Inherit(heritage, _, rest), span)) = inherit.map(|item| (item.kind(), item.span()))
        else {
            unreachable!("a class body starts with its `inherit`s")
        };
        let lineage = lineage.ok_or_else(|| stuck::not_a_class(&self.read_back(word), span))?;
        let base = self.program.lineages[lineage as usize].body;
        if let Kind::Class(_, items) = self.program.bodies[base as usize].term.kind()
            && !lists_exactly(&heritage.attributes, &items.attribute_names())
        {
            let layout = self.program.instance_layout(lineage);
            let in_row_order: Vec<_> =
                self.program.layouts[layout as usize].attributes.keys().copied().collect();
            return Err(stuck::wrong_attributes(&in_row_order, span));
        }
        let calls = inheritance::super_calls(rest, position);
        if let Some(call) =
            calls.iter().find(|call| !self.program.lineage_defines(lineage, call.message.name))
        {
            return Err(stuck::not_inherited(call));
        }
        self.program.checked_bases.insert((body, position, lineage));
        Ok(lineage)
    }
}
