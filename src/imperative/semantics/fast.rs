//! The `fast` engine for deterministic programs: three-address code over numbered slots.
//!
//! A block saves its variable's slot on a stack and restores it. If variables of one name share a slot, that
//! is dynamic scope; if each binder has a slot of its own, it is the static scope of `whilep`.

use crate::imperative::evaluation;
use crate::imperative::program::Program;
use crate::imperative::state::{Outcome, State};
use crate::imperative::syntax::{Binary, Command, Expr, Form, Kind, Procedure, Unary, Value};
use crate::limits::{self, Budget};
use crate::source::{Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type Slot = usize;
type Address = usize;

/// A value, with the common cases unboxed.
#[derive(Clone)]
enum Cell {
    Small(i64),
    Bool(bool),
    Large(Rc<Value>),
}

impl From<Value> for Cell {
    fn from(value: Value) -> Cell {
        match &value {
            Value::Bool(truth) => Cell::Bool(*truth),
            Value::Int(number) => {
                i64::try_from(number).map_or_else(|_| Cell::Large(Rc::new(value)), Cell::Small)
            }
        }
    }
}

impl Cell {
    fn value(&self) -> Rc<Value> {
        match self {
            Cell::Small(number) => Rc::new(Value::Int((*number).into())),
            Cell::Bool(truth) => Rc::new(Value::Bool(*truth)),
            Cell::Large(value) => value.clone(),
        }
    }
}

#[derive(Clone, Copy)]
enum Instruction {
    Copy {
        to: Slot,
        from: Slot,
    },
    Unary {
        operator: Unary,
        to: Slot,
        operand: Slot,
        span: Span,
    },
    Binary {
        operator: Binary,
        to: Slot,
        left: Slot,
        right: Slot,
        span: Span,
    },
    JumpUnless {
        test: Slot,
        target: Address,
        span: Span,
    },
    Jump(Address),
    /// A jump back, or to a procedure in tail position. It counts as a step.
    Repeat(Address),
    Bind {
        slot: Slot,
        from: Slot,
    },
    Catch {
        exception: Symbol,
        handler: Address,
    },
    /// Undoes the last `Bind` or `Catch`.
    Leave,
    Raise(Symbol),
    Call(Address),
    Return,
}

enum Frame {
    Saved(Slot, Cell),
    Handler(Symbol, Address),
    Caller(Address),
}

struct Compiler<'a> {
    program: &'a Program,
    start: &'a State,
    is_static: bool,
    code: Vec<Instruction>,
    slots: Vec<Cell>,
    locals: FxHashMap<Symbol, Vec<Slot>>,
}

/// Where an argument and then the result pass between a caller and a procedure. It follows the variables.
fn passing(start: &State) -> Slot {
    start.values().len()
}

pub(super) fn run(program: &Program, start: State, is_static: bool, budget: &mut Budget) -> Result<Outcome> {
    let slots = start.values().iter().cloned().chain([Value::ZERO]).map(Cell::from).collect();
    // The code starts with one jump for each procedure, so that a call need not wait for its address.
    let code = vec![Instruction::Return; program.procedures.len()];
    let mut compiler =
        Compiler { program, start: &start, is_static, code, slots, locals: FxHashMap::default() };
    compiler.command(&program.command, true);
    compiler.code.push(Instruction::Return);
    for (index, procedure) in program.procedures.values().enumerate() {
        compiler.code[index] = Instruction::Jump(compiler.code.len());
        compiler.procedure(procedure);
    }
    let Compiler { code, mut slots, .. } = compiler;
    let raised = execute(&code, program.procedures.len(), &mut slots, budget)?;
    Ok(Outcome {
        state: start.with_values(slots.iter().map(|cell| Rc::unwrap_or_clone(cell.value()))),
        raised,
    })
}

impl Compiler<'_> {
    fn new_slot(&mut self, value: Value) -> Slot {
        self.slots.push(value.into());
        self.slots.len() - 1
    }

    fn slot(&self, name: Symbol) -> Slot {
        self.locals
            .get(&name)
            .and_then(|slots| slots.last().copied())
            .unwrap_or_else(|| self.start.slot(name))
    }

    /// Returns the slot that holds the value: `wanted` if it has to be computed.
    fn expression(&mut self, expression: &Expr, wanted: Option<Slot>) -> Slot {
        let operands: Vec<Slot> =
            expression.operands().map(|operand| limits::deep(|| self.expression(operand, None))).collect();
        let (span, mut result) = (expression.span(), || wanted.unwrap_or_else(|| self.new_slot(Value::ZERO)));
        let (to, instruction) = match *expression.form() {
            Form::Literal(ref value) => return self.new_slot(value.clone()),
            Form::Variable(name) => return self.slot(name),
            Form::Unary(operator, _) => {
                let to = result();
                (to, Instruction::Unary { operator, to, operand: operands[0], span })
            }
            Form::Binary(operator, ..) => {
                let to = result();
                (to, Instruction::Binary { operator, to, left: operands[0], right: operands[1], span })
            }
            _ => unreachable!("only assertions have these"),
        };
        self.code.push(instruction);
        to
    }

    fn assign(&mut self, to: Slot, value: &Expr) {
        let from = self.expression(value, Some(to));
        self.code.extend((from != to).then_some(Instruction::Copy { to, from }));
    }

    /// Compiles `inside` after a jump over it, which `jump` makes once the target is known.
    fn skipping(
        &mut self,
        jump: impl FnOnce(Address) -> Instruction,
        extra: usize,
        inside: impl FnOnce(&mut Self),
    ) {
        let position = self.code.len();
        self.code.push(Instruction::Return);
        inside(self);
        self.code[position] = jump(self.code.len() + extra);
    }

    fn binding(&mut self, name: Symbol, from: Slot, inside: impl FnOnce(&mut Self)) {
        let slot = if self.is_static { self.new_slot(Value::ZERO) } else { self.slot(name) };
        self.code.push(Instruction::Bind { slot, from });
        self.locals.entry(name).or_default().push(slot);
        inside(self);
        self.locals.entry(name).or_default().pop();
        self.code.push(Instruction::Leave);
    }

    fn procedure(&mut self, Procedure { parameter, body, .. }: &Procedure) {
        let (passing, zero) = (passing(self.start), self.new_slot(Value::ZERO));
        match parameter {
            None => self.command(body, true),
            Some(parameter) => self.binding(*parameter, passing, |compiler| {
                compiler.binding(Procedure::result(), zero, |compiler| {
                    compiler.command(body, false);
                    compiler
                        .code
                        .push(Instruction::Copy { to: passing, from: compiler.slot(Procedure::result()) });
                });
            }),
        }
        self.code.push(Instruction::Return);
    }

    fn command(&mut self, command: &Command, is_last: bool) {
        let address = |procedure| {
            self.program.procedures.get_index_of(procedure).expect("the program has its procedures")
        };
        limits::deep(|| match command.kind() {
            Kind::Skip => {}
            Kind::Assign(target, value) => self.assign(self.slot(*target), value),
            Kind::Seq(first, second) => {
                self.command(first, false);
                self.command(second, is_last);
            }
            Kind::If(condition, yes, no) => {
                let (test, span) = (self.expression(condition, None), condition.span());
                self.skipping(
                    |target| Instruction::JumpUnless { test, target, span },
                    1,
                    |compiler| compiler.command(yes, is_last),
                );
                self.skipping(Instruction::Jump, 0, |compiler| compiler.command(no, is_last));
            }
            Kind::While { test: condition, body, .. } => {
                let (top, test, span) = (self.code.len(), self.expression(condition, None), condition.span());
                self.skipping(
                    |target| Instruction::JumpUnless { test, target, span },
                    1,
                    |compiler| compiler.command(body, false),
                );
                self.code.push(Instruction::Repeat(top));
            }
            Kind::Block(name, initial, body) => {
                let from = self.expression(initial, None);
                self.binding(*name, from, |compiler| compiler.command(body, false));
            }
            Kind::Raise(exception) => self.code.push(Instruction::Raise(*exception)),
            Kind::Try(body, exception, handler) => {
                self.skipping(
                    |handler| Instruction::Catch { exception: *exception, handler },
                    2,
                    |compiler| compiler.command(body, false),
                );
                self.code.push(Instruction::Leave);
                self.skipping(Instruction::Jump, 0, |compiler| compiler.command(handler, is_last));
            }
            Kind::Call(procedure) => {
                self.code
                    .push(if is_last { Instruction::Repeat } else { Instruction::Call }(address(procedure)))
            }
            Kind::CallWith { target, procedure, argument } => {
                self.assign(passing(self.start), argument);
                self.code.extend([
                    Instruction::Call(address(procedure)),
                    Instruction::Copy { to: self.slot(*target), from: passing(self.start) },
                ]);
            }
            Kind::Or(..) | Kind::Par(..) => unreachable!("these are explored"),
            Kind::Assert(_) => unreachable!("only triples have these"),
        });
    }
}

/// Whether the operands and the result were of the common kinds, so that the operation is done.
#[inline(always)]
fn compute_unboxed(operator: Binary, slots: &mut [Cell], to: Slot, [left, right]: [Slot; 2]) -> bool {
    // Writing only the payload, where the kind stays the same, is what makes a loop quick.
    let number = |cell: &mut Cell, result: Option<i64>| {
        match (cell, result) {
            (Cell::Small(old), Some(new)) => *old = new,
            (cell, Some(new)) => *cell = Cell::Small(new),
            (_, None) => {}
        }
        result.is_some()
    };
    let truth = match (operator, &slots[left], &slots[right]) {
        (_, &Cell::Small(left), &Cell::Small(right)) => match operator {
            Binary::Add => return number(&mut slots[to], left.checked_add(right)),
            Binary::Subtract => return number(&mut slots[to], left.checked_sub(right)),
            Binary::Multiply => return number(&mut slots[to], left.checked_mul(right)),
            Binary::Divide => return number(&mut slots[to], left.checked_div(right)),
            Binary::Modulo => return number(&mut slots[to], left.checked_rem(right)),
            Binary::LessEqual => left <= right,
            Binary::Less => left < right,
            Binary::Greater => left > right,
            Binary::GreaterEqual => left >= right,
            Binary::Equal => left == right,
            Binary::NotEqual => left != right,
            _ => return false,
        },
        (Binary::And, Cell::Bool(left), Cell::Bool(right)) => left & right,
        (Binary::Or, Cell::Bool(left), Cell::Bool(right)) => left | right,
        _ => return false,
    };
    match &mut slots[to] {
        Cell::Bool(old) => *old = truth,
        cell => *cell = Cell::Bool(truth),
    }
    true
}

/// Returns the exception that nothing caught, if any.
fn execute(
    code: &[Instruction],
    mut counter: Address,
    slots: &mut [Cell],
    budget: &mut Budget,
) -> Result<Option<Symbol>> {
    let (mut frames, mut depth) = (Vec::new(), 0);
    loop {
        counter += 1;
        match code[counter - 1] {
            Instruction::Copy { to, from } => slots[to] = slots[from].clone(),
            Instruction::Unary { operator, to, operand, span } => {
                slots[to] = match (operator, &slots[operand]) {
                    (Unary::Not, Cell::Bool(truth)) => Cell::Bool(!truth),
                    (Unary::Negate, Cell::Small(number)) if *number != i64::MIN => Cell::Small(-number),
                    (_, cell) => evaluation::apply_unary(operator, &cell.value(), span)?.into(),
                };
            }
            Instruction::Binary { operator, to, left, right, span } => {
                if !compute_unboxed(operator, slots, to, [left, right]) {
                    budget.spend(0)?;
                    slots[to] = evaluation::apply_binary(
                        operator,
                        &slots[left].value(),
                        &slots[right].value(),
                        span,
                    )?
                    .into();
                }
            }
            Instruction::JumpUnless { test, target, span } => {
                let holds = if let Cell::Bool(truth) = slots[test] {
                    truth
                } else {
                    evaluation::truth(&slots[test].value(), span)?
                };
                if !holds {
                    std::hint::cold_path();
                    counter = target;
                }
            }
            Instruction::Jump(target) => counter = target,
            Instruction::Repeat(target) => {
                budget.step()?;
                counter = target;
            }
            Instruction::Bind { slot, from } => {
                let value = slots[from].clone();
                frames.push(Frame::Saved(slot, std::mem::replace(&mut slots[slot], value)));
            }
            Instruction::Catch { exception, handler } => frames.push(Frame::Handler(exception, handler)),
            Instruction::Call(_) if depth == limits::CALL_DEPTH => {
                return Err(limits::too_deep(limits::CALL_DEPTH));
            }
            Instruction::Call(target) => {
                budget.step()?;
                depth += 1;
                frames.push(Frame::Caller(std::mem::replace(&mut counter, target)));
            }
            Instruction::Leave | Instruction::Return => match frames.pop() {
                None => return Ok(None),
                Some(Frame::Saved(slot, outer)) => slots[slot] = outer,
                Some(Frame::Handler(..)) => {}
                Some(Frame::Caller(address)) => (counter, depth) = (address, depth - 1),
            },
            Instruction::Raise(raised) => {
                counter = loop {
                    match frames.pop() {
                        None => return Ok(Some(raised)),
                        Some(Frame::Saved(slot, outer)) => slots[slot] = outer,
                        Some(Frame::Handler(exception, handler)) if exception == raised => break handler,
                        Some(Frame::Handler(..)) => {}
                        Some(Frame::Caller(_)) => depth -= 1,
                    }
                };
            }
        }
    }
}
