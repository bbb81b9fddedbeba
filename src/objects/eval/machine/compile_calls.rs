//! Compiles operators, calls and sends.
//!
//! By the rules, `f a b` applies `f` to `a` before it evaluates `b`. Both arguments can be passed at once if
//! nobody could tell: because `f` is known to take two, or because `b` can neither fail nor loop.

use super::code::{Immediate, Instruction, Note, Operand, Register, Test};
use super::compile::{Compiler, Destination, OpenJump};
use super::compile_data::Primitive;
use super::environment::{Binding, Knowledge, Name, Place};
use super::program::{FunctionId, instantiation};
use super::word::{Header, MAX_ARITY, Word};
use crate::objects::syntax::{Kind, Label, Operator, Term};
use crate::source::Span;

const ONE: Immediate = 2;

#[derive(Clone, Copy)]
struct Argument<'t> {
    term: &'t Term,
    application: Span,
}

struct Operation<'t> {
    operator: Operator,
    span: Span,
    left: &'t Term,
    right: &'t Term,
}

fn as_operation(term: &Term) -> Option<Operation<'_>> {
    let Kind::App(partial, right) = term.kind() else { return None };
    let Kind::App(head, left) = partial.kind() else { return None };
    let Kind::Operator(operator) = *head.kind() else { return None };
    (operator.is_arithmetic() || operator.is_comparison()).then_some(Operation {
        operator,
        span: head.span(),
        left,
        right,
    })
}

/// `not e` and `is_empty e`, which are compiled as tests.
fn is_question(term: &Term) -> bool {
    matches!(term.kind(), Kind::App(head, _) if matches!(head.kind(), Kind::Operator(Operator::Not | Operator::IsEmpty)))
}

fn call_note(arguments: &[Argument], message: Option<Label>) -> Note {
    Note::Call { applications: arguments.iter().map(|argument| argument.application).collect(), message }
}

/// The last call of a term in tail position is a tail call.
fn is_tail(destination: Destination, rest: &[Argument]) -> bool {
    destination == Destination::Return && rest.is_empty()
}

impl Compiler<'_> {
    pub(super) fn application(&mut self, term: &Term, destination: Destination) {
        let first = self.next;
        match as_operation(term) {
            Some(operation) if !operation.operator.is_comparison() => {
                let result = self.arithmetic(&operation);
                return self.deliver(Place::Register(result), first, destination);
            }
            None if !is_question(term) => {
                if let Some(primitive) = Primitive::of(term) {
                    let result = self.primitive(primitive);
                    return self.deliver(result, first, destination);
                }
            }
            _ => {
                let otherwise = self.test(term, Test::Conditional(term.span()));
                return self
                    .either(otherwise, destination, |compiler, holds| compiler.boolean(holds, destination));
            }
        }
        let (mut head, mut arguments) = (term, Vec::new());
        while let (Kind::App(function, argument), None) = (head.kind(), Primitive::of(head)) {
            arguments.push(Argument { term: argument, application: head.span() });
            head = function;
        }
        arguments.reverse();

        let mut rest = &arguments[..];
        let mut callee = match head.kind() {
            Kind::Send(receiver, message) => self.send(receiver, *message, &mut rest, destination),
            Kind::Super(call) => {
                let message = self.super_message(call);
                self.send(&head.with(Kind::SelfRef(call.alias)), message, &mut rest, destination)
            }
            Kind::New(class) => {
                self.send(class, Label { name: instantiation(), span: head.span() }, &mut rest, destination)
            }
            _ => Some(self.binding(head)),
        };
        while let (Some(function), [_, ..]) = (callee, rest) {
            callee = self.call(first, function, &mut rest, destination);
        }
        if let Some(result) = callee {
            self.deliver(result.place, first, destination);
        }
    }

    /// Whether evaluating `term` can neither fail nor loop, and has nothing to do with the store.
    fn is_harmless(&self, term: &Term, depth: usize) -> bool {
        match (term.kind(), as_operation(term)) {
            (Kind::Variable { index, .. }, _) => !self.must_run(*index),
            (Kind::Attribute { index, .. }, _) => {
                self.lookup(Name::Attribute(*index)).knowledge != Knowledge::Cell
            }
            (Kind::SelfRef(_) | Kind::Lambda(..), _) => true,
            (_, Some(Operation { operator, left, right, .. })) => {
                let divides = matches!(operator, Operator::Divide | Operator::Modulo);
                let may_divide_by_zero =
                    divides && !matches!(right.kind(), Kind::Int(divisor) if !divisor.is_zero());
                let operands = || self.is_harmless(left, depth + 1) && self.is_harmless(right, depth + 1);
                self.state.program.is_typed && depth < 4 && !may_divide_by_zero && operands()
            }
            _ => term.is_value() && term.is_closed(),
        }
    }

    /// Takes the first `certain` arguments, and the harmless ones that follow them.
    fn batch<'r, 't>(&self, rest: &mut &'r [Argument<'t>], certain: usize) -> &'r [Argument<'t>] {
        let harmless = rest[certain..]
            .iter()
            .take(MAX_ARITY - certain)
            .take_while(|argument| self.is_harmless(argument.term, 0));
        let batch;
        (batch, *rest) = rest.split_at(certain + harmless.count());
        batch
    }

    /// Evaluates the arguments into the frame of a call whose result goes to `at`.
    fn pass(&mut self, at: Register, arguments: &[Argument]) -> u8 {
        self.reuse(at + 1);
        arguments.iter().for_each(|argument| _ = self.push(argument.term));
        self.reuse(at);
        arguments.len() as u8
    }

    /// One call, with as many arguments as are safe. Returns its result, unless it is a tail call.
    fn call(
        &mut self,
        at: Register,
        callee: Binding,
        rest: &mut &[Argument],
        destination: Destination,
    ) -> Option<Binding> {
        if let Knowledge::Closure(function) = callee.knowledge {
            return self.call_known(at, callee.place, function, rest, destination);
        }
        let callee = self.in_register(callee.place);
        let arguments = self.batch(rest, 1);
        let count = self.pass(at, arguments);
        let is_tail = is_tail(destination, rest);
        let call = if is_tail {
            Instruction::TailCall { at, callee, count }
        } else {
            Instruction::Call { at, callee, count }
        };
        self.emit_noted(call, call_note(arguments, None));
        (!is_tail).then(|| Place::Register(at).into())
    }

    fn call_known(
        &mut self,
        at: Register,
        place: Place,
        function: FunctionId,
        rest: &mut &[Argument],
        destination: Destination,
    ) -> Option<Binding> {
        let arity = self.state.program.arity(function).into();
        let Some(arguments) = rest.split_off(..arity) else {
            self.deliver(place, at, Destination::Push);
            let header = Header::partial(function, rest.len());
            std::mem::take(rest).iter().for_each(|argument| _ = self.push(argument.term));
            self.emit(Instruction::Make { at, header });
            return Some(Place::Register(self.reuse(at)).into());
        };
        // A function that captures nothing never looks at its closure.
        let needs_closure = self.state.program.functions[function as usize].closure.is_none();
        let closure = if needs_closure { self.in_register(place) } else { 0 };
        let count = self.pass(at, arguments);
        if is_tail(destination, rest) {
            self.emit(Instruction::TailCallKnown { at, closure, function, count });
            return None;
        }
        self.emit(Instruction::CallKnown { at, closure, function });
        Some(Place::Register(at).into())
    }

    fn send(
        &mut self,
        receiver: &Term,
        label: Label,
        rest: &mut &[Argument],
        destination: Destination,
    ) -> Option<Binding> {
        let (at, message) = (self.next, label.name);
        let receiver = self.register(receiver);
        let must_prepare = rest.first().is_some_and(|argument| !self.is_harmless(argument.term, 0));
        if must_prepare {
            self.emit_noted(Instruction::Prepare { at, receiver, message }, call_note(&[], Some(label)));
        }
        let arguments = self.batch(rest, must_prepare.into());
        let count = self.pass(at, arguments);
        let is_tail = is_tail(destination, rest);
        let send = match (must_prepare, is_tail) {
            (true, _) => Instruction::Invoke { at, count, is_tail },
            (false, true) => Instruction::TailSend { at, receiver, message, count },
            (false, false) => Instruction::Send { at, receiver, message, count },
        };
        self.emit_noted(send, call_note(arguments, Some(label)));
        (!is_tail).then(|| Place::Register(at).into())
    }

    fn operand(&mut self, term: &Term) -> Operand {
        let place = self.binding(term).place;
        // Small enough to be negated, or moved by one, without overflow.
        match place {
            Place::Immediate(word) if word.as_small().is_some_and(|small| small.unsigned_abs() < 1 << 29) => {
                Operand::Immediate(word.0 as Immediate)
            }
            _ => Operand::Register(self.in_register(place)),
        }
    }

    fn operand_register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Immediate(immediate) => self.push_place(Place::Immediate(Word(immediate as u64))),
        }
    }

    /// `from + 1` or `from - 1`, for `incr` and `decr`.
    pub(super) fn step_by_one(&mut self, operator: Operator, from: Register, span: Span) {
        let (operands, result) = ([Operand::Register(from), Operand::Immediate(ONE)], Some(from));
        let right = if operator == Operator::Add { ONE } else { -ONE };
        let note = Note::Operation { operator, span, operands, result };
        self.emit_noted(Instruction::AddImmediate { to: from, left: from, right }, note);
    }

    fn arithmetic(&mut self, &Operation { operator, span, left, right }: &Operation) -> Register {
        use {Instruction::*, Operand::*};
        let to = self.next;
        let operands = [self.operand(left), self.operand(right)];
        let instruction = match (operator, operands) {
            (Operator::Add, [Register(left), Immediate(right)] | [Immediate(right), Register(left)]) => {
                AddImmediate { to, left, right }
            }
            (Operator::Subtract, [Register(left), Immediate(right)]) => {
                AddImmediate { to, left, right: -right }
            }
            (Operator::Multiply, [Register(left), Immediate(right)] | [Immediate(right), Register(left)]) => {
                MultiplyImmediate { to, left, right }
            }
            (Operator::Divide | Operator::Modulo, [Register(left), Immediate(right @ 1..)])
                if right.count_ones() == 1 =>
            {
                let power = (right / ONE).ilog2() as u8;
                if operator == Operator::Divide {
                    DividePower { to, left, power }
                } else {
                    ModuloPower { to, left, power }
                }
            }
            (Operator::Divide, [Register(left), Immediate(right @ 1..)]) => {
                DivideImmediate { to, left, right }
            }
            (Operator::Modulo, [Register(left), Immediate(right @ 1..)]) => {
                ModuloImmediate { to, left, right }
            }
            _ => {
                let [left, right] = operands.map(|operand| self.operand_register(operand));
                match operator {
                    Operator::Add => Add { to, left, right },
                    Operator::Subtract => Subtract { to, left, right },
                    Operator::Multiply => Multiply { to, left, right },
                    Operator::Divide => Divide { to, left, right },
                    _ => Modulo { to, left, right },
                }
            }
        };
        self.emit_noted(instruction, Note::Operation { operator, span, operands, result: Some(to) });
        self.reuse(to)
    }

    /// If `term` is a comparison, the jump that is taken when it is false.
    pub(super) fn comparison(&mut self, term: &Term) -> Option<OpenJump> {
        use Instruction::*;
        let Operation { operator, span, left, right } =
            as_operation(term).filter(|operation| operation.operator.is_comparison())?;
        let operands = [self.operand(left), self.operand(right)];
        let (left, target) = (self.operand_register(operands[0]), 0);
        let instruction = match (operator, operands[1]) {
            (Operator::Less, Operand::Immediate(right)) => IfBelow { left, right, target },
            (Operator::LessEqual, Operand::Immediate(right)) => IfBelow { left, right: right + ONE, target },
            (Operator::Greater, Operand::Immediate(right)) => IfAbove { left, right, target },
            (Operator::GreaterEqual, Operand::Immediate(right)) => {
                IfAbove { left, right: right - ONE, target }
            }
            (Operator::Equal(_), Operand::Immediate(right)) => IfIs { left, right, target },
            (_, Operand::Immediate(right)) => IfIsNot { left, right, target },
            (Operator::Less, Operand::Register(right)) => IfLess { left, right, target },
            (Operator::LessEqual, Operand::Register(right)) => IfLessEqual { left, right, target },
            (Operator::Greater, Operand::Register(right)) => IfLess { left: right, right: left, target },
            (Operator::GreaterEqual, Operand::Register(right)) => {
                IfLessEqual { left: right, right: left, target }
            }
            (Operator::Equal(_), Operand::Register(right)) => IfEqual { left, right, target },
            (_, Operand::Register(right)) => IfNotEqual { left, right, target },
        };
        Some(self.emit_jump(instruction, Note::Operation { operator, span, operands, result: None }))
    }
}
