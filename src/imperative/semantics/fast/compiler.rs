//! Compiles a program for the `fast` engine.
//!
//! The code starts with one jump for each procedure, so that a call can be compiled before its procedure has an
//! address. The main command comes next, and then the procedures.

use super::code::{Address, Code, Instruction, Slot};
use crate::imperative::program::Program;
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Form, Kind, Procedure, Value};
use crate::limits;
use crate::source::Symbol;
use rustc_hash::FxHashMap;

/// Which variable a name means in the body of a procedure.
#[derive(Clone, Copy)]
pub(crate) enum Scoping {
    /// That of the innermost block that is running. All variables of one name share a slot.
    Dynamic,
    /// That of the binder around it in the text, as in `whilep`. Each binder has a slot of its own.
    Static,
}

/// Whether anything is left to do in its procedure after a command. A call in tail position needs no stack.
#[derive(Clone, Copy)]
enum Position {
    Tail,
    Inner,
}

struct Compiler<'a> {
    program: &'a Program,
    start: &'a State,
    scoping: Scoping,
    code: Vec<Instruction>,
    initial_values: Vec<Value>,
    /// For each name, the slots of the binders around the command in hand, the innermost last.
    locals: FxHashMap<Symbol, Vec<Slot>>,
    /// The slot in which an argument goes to a procedure, and the result comes back.
    exchange: Slot,
}

pub(super) fn compile(program: &Program, start: &State, scoping: Scoping) -> Code {
    let mut initial_values = start.values().to_vec();
    let exchange = initial_values.len();
    initial_values.push(Value::ZERO);
    let mut compiler = Compiler {
        program,
        start,
        scoping,
        code: Vec::new(),
        initial_values,
        locals: FxHashMap::default(),
        exchange,
    };

    let jumps: Vec<Address> = program.procedures.values().map(|_| compiler.reserve()).collect();
    let entry = compiler.next_address();
    compiler.command(&program.command, Position::Tail);
    compiler.code.push(Instruction::Return);
    for (jump, procedure) in jumps.into_iter().zip(program.procedures.values()) {
        compiler.code[jump] = Instruction::Jump(compiler.next_address());
        compiler.procedure(procedure);
    }
    Code { instructions: compiler.code, entry, initial_values: compiler.initial_values }
}

// Commands.
impl Compiler<'_> {
    fn command(&mut self, command: &Command, position: Position) {
        limits::deep(|| match command.kind() {
            Kind::Skip => {}
            Kind::Assign(target, value) => self.assign(self.slot_of(*target), value),
            Kind::Seq(first, second) => {
                self.command(first, Position::Inner);
                self.command(second, position);
            }
            Kind::If(test, yes, no) => self.conditional(test, yes, no, position),
            Kind::While { test, body, .. } => self.while_loop(test, body),
            Kind::Block(local, initial, body) => {
                let value = self.expression(initial);
                self.bind(*local, value);
                self.command(body, Position::Inner);
                self.unbind(*local);
            }
            Kind::Raise(exception) => self.code.push(Instruction::Raise(*exception)),
            Kind::Try(body, caught, handler) => self.try_catch(body, *caught, handler, position),
            Kind::Call(procedure) => {
                let address = self.address_of(*procedure);
                self.code.push(match position {
                    Position::Tail => Instruction::Repeat(address),
                    Position::Inner => Instruction::Call(address),
                });
            }
            Kind::CallWith { target, procedure, argument } => {
                self.assign(self.exchange, argument);
                self.code.push(Instruction::Call(self.address_of(*procedure)));
                self.code.push(Instruction::Copy { to: self.slot_of(*target), from: self.exchange });
            }
            Kind::Or(..) | Kind::Par(..) => unreachable!("these go to `explore`"),
            Kind::Assert(_) => unreachable!("only triples have these"),
        });
    }

    fn conditional(&mut self, condition: &Expr, yes: &Command, no: &Command, position: Position) {
        let test = self.expression(condition);
        let jump_to_no = self.reserve();
        self.command(yes, position);
        let jump_to_end = self.reserve();
        self.code[jump_to_no] =
            Instruction::JumpUnless { test, target: self.next_address(), span: condition.span() };
        self.command(no, position);
        self.code[jump_to_end] = Instruction::Jump(self.next_address());
    }

    fn while_loop(&mut self, condition: &Expr, body: &Command) {
        let top = self.next_address();
        let test = self.expression(condition);
        let jump_to_end = self.reserve();
        self.command(body, Position::Inner);
        self.code.push(Instruction::Repeat(top));
        self.code[jump_to_end] =
            Instruction::JumpUnless { test, target: self.next_address(), span: condition.span() };
    }

    fn try_catch(&mut self, body: &Command, exception: Symbol, handler: &Command, position: Position) {
        let catch = self.reserve();
        self.command(body, Position::Inner);
        self.code.push(Instruction::Leave);
        let jump_to_end = self.reserve();
        self.code[catch] = Instruction::Catch { exception, handler: self.next_address() };
        self.command(handler, position);
        self.code[jump_to_end] = Instruction::Jump(self.next_address());
    }

    fn procedure(&mut self, procedure: &Procedure) {
        if let Some(parameter) = procedure.parameter {
            let result = Procedure::result();
            let zero = self.new_slot(Value::ZERO);
            self.bind(parameter, self.exchange);
            self.bind(result, zero);
            self.command(&procedure.body, Position::Inner);
            self.code.push(Instruction::Copy { to: self.exchange, from: self.slot_of(result) });
            self.unbind(result);
            self.unbind(parameter);
        } else {
            self.command(&procedure.body, Position::Tail);
        }
        self.code.push(Instruction::Return);
    }
}

// Expressions.
impl Compiler<'_> {
    /// Returns the slot that will hold the value.
    fn expression(&mut self, expression: &Expr) -> Slot {
        match expression.form() {
            Form::Literal(value) => self.new_slot(value.clone()),
            Form::Variable(name) => self.slot_of(*name),
            _ => {
                let result = self.new_slot(Value::ZERO);
                limits::deep(|| self.assign(result, expression));
                result
            }
        }
    }

    /// Puts the value of an expression in the slot `to`.
    fn assign(&mut self, to: Slot, expression: &Expr) {
        let span = expression.span();
        match expression.form() {
            Form::Literal(_) | Form::Variable(_) => {
                let from = self.expression(expression);
                if from != to {
                    self.code.push(Instruction::Copy { to, from });
                }
            }
            Form::Unary(operator, operand) => {
                let operand = self.expression(operand);
                self.code.push(Instruction::Unary { operator: *operator, to, operand, span });
            }
            Form::Binary(operator, left, right) => {
                let left = self.expression(left);
                let right = self.expression(right);
                self.code.push(Instruction::Binary { operator: *operator, to, left, right, span });
            }
            Form::Conditional(..) | Form::Call(..) | Form::Quantified(..) => {
                unreachable!("only assertions have these")
            }
        }
    }
}

// Slots and addresses.
impl Compiler<'_> {
    fn new_slot(&mut self, value: Value) -> Slot {
        self.initial_values.push(value);
        self.initial_values.len() - 1
    }

    fn slot_of(&self, variable: Symbol) -> Slot {
        match self.locals.get(&variable).and_then(|slots| slots.last()) {
            Some(innermost) => *innermost,
            None => self.start.slot(variable),
        }
    }

    /// Starts the scope of a local variable, which gets the value in the slot `from`.
    fn bind(&mut self, local: Symbol, from: Slot) {
        let slot = match self.scoping {
            Scoping::Static => self.new_slot(Value::ZERO),
            Scoping::Dynamic => self.slot_of(local),
        };
        self.code.push(Instruction::Bind { slot, from });
        self.locals.entry(local).or_default().push(slot);
    }

    fn unbind(&mut self, local: Symbol) {
        self.locals.entry(local).or_default().pop();
        self.code.push(Instruction::Leave);
    }

    fn next_address(&self) -> Address {
        self.code.len()
    }

    /// Makes room for an instruction whose target is not known yet.
    fn reserve(&mut self) -> Address {
        self.code.push(Instruction::Return);
        self.code.len() - 1
    }

    /// The address of the jump to a procedure.
    fn address_of(&self, procedure: Symbol) -> Address {
        self.program.procedures.get_index_of(&procedure).expect("the program has its procedures")
    }
}
