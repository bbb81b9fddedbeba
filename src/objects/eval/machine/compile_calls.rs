//! Compiles calls and sends.
//!
//! By the rules, `f a b` applies `f` to `a` before it evaluates `b`. Both arguments can be passed at once if
//! nobody could tell: because `f` is known to take two, or because `b` is *harmless*, which means that it can
//! neither fail nor loop. So the arguments of an application are passed in as few batches as are safe.

use super::code::{Instruction, Note, Register};
use super::compile_arithmetic::Operation;
use super::compile_data::Primitive;
use super::compiler::{Compiler, Destination};
use super::environment::{Binding, Knowledge, Name, Place};
use super::ids::FunctionId;
use super::program::instantiation;
use super::word::{Header, MAX_ARITY};
use crate::objects::syntax::{Kind, Label, Operator, Term};
use crate::source::Span;

/// Arithmetic that is nested deeper than this is not examined, and does not count as harmless.
const HARMLESS_DEPTH: usize = 4;

#[derive(Clone, Copy)]
struct Argument<'t> {
    term: &'t Term,
    /// The place of the application that passes it.
    application: Span,
}

/// What is left to do for an application.
struct Remaining<'t> {
    /// Those that have not been passed yet.
    arguments: &'t [Argument<'t>],
    /// Where the result of the whole application goes.
    destination: Destination,
}

impl<'t> Remaining<'t> {
    fn take(&mut self, count: usize) -> &'t [Argument<'t>] {
        let (batch, rest) = self.arguments.split_at(count);
        self.arguments = rest;
        batch
    }

    /// Whether the call that has taken the latest batch is a tail call.
    fn is_just_to_return(&self) -> bool {
        self.destination == Destination::Return && self.arguments.is_empty()
    }
}

/// How the code stands after one call.
enum AfterCall {
    /// The result is here, and may be applied to further arguments.
    Result(Binding),
    /// It was a tail call, which does not come back.
    Gone,
}

impl AfterCall {
    fn at(register: Register, remaining: &Remaining) -> AfterCall {
        if remaining.is_just_to_return() {
            AfterCall::Gone
        } else {
            AfterCall::Result(Place::Register(register).into())
        }
    }
}

impl Compiler<'_> {
    /// An application, a send or a `new`. An operator that has all its operands needs no call.
    pub fn application(&mut self, term: &Term, destination: Destination) {
        let first = self.first_free;
        let Some(primitive) = Primitive::of(term) else { return self.calls(term, destination) };
        if primitive.operator.is_comparison()
            || matches!(primitive.operator, Operator::Not | Operator::IsEmpty)
        {
            return self.truth_value(term, destination);
        }
        let result = match Operation::of(term) {
            Some(operation) => Place::Register(self.arithmetic(&operation)),
            None => self.primitive(primitive),
        };
        self.deliver(result, first, destination);
    }

    /// `head a1 … an`, where the head may be a send or a `new`, and then `n` may be 0.
    fn calls(&mut self, term: &Term, destination: Destination) {
        let first = self.first_free;
        let (head, arguments) = head_and_arguments(term);
        let mut remaining = Remaining { arguments: &arguments, destination };
        let mut so_far = match head.kind() {
            Kind::Send(receiver, message) => self.send(receiver, *message, &mut remaining),
            Kind::Super(call) => {
                let message = self.super_message(call);
                self.send(&head.with(Kind::SelfRef(call.alias)), message, &mut remaining)
            }
            Kind::New(class) => {
                self.send(class, Label { name: instantiation(), span: head.span() }, &mut remaining)
            }
            _ => AfterCall::Result(self.binding(head)),
        };
        while let AfterCall::Result(value) = so_far {
            if remaining.arguments.is_empty() {
                return self.deliver(value.place, first, destination);
            }
            so_far = match value.knowledge {
                Knowledge::Closure(function) => self.call_known(first, value.place, function, &mut remaining),
                _ => self.call_unknown(first, value.place, &mut remaining),
            };
        }
    }

    /// Calls whatever is at `callee` with one batch of arguments. The result goes to `at`.
    fn call_unknown(&mut self, at: Register, callee: Place, remaining: &mut Remaining) -> AfterCall {
        let callee = self.in_register(callee);
        let arguments = self.take_batch(remaining, 1);
        let count = self.pass(at, arguments);
        let call = if remaining.is_just_to_return() {
            Instruction::TailCall { at, callee, count }
        } else {
            Instruction::Call { at, callee, count }
        };
        self.emit_noted(call, call_note(arguments, None));
        AfterCall::at(at, remaining)
    }

    /// Calls a closure of a known function with just the arguments that it takes. The result goes to `at`.
    fn call_known(
        &mut self,
        at: Register,
        closure: Place,
        function: FunctionId,
        remaining: &mut Remaining,
    ) -> AfterCall {
        let arity = usize::from(self.state.program.arity(function));
        if remaining.arguments.len() < arity {
            let arguments = remaining.take(remaining.arguments.len());
            return AfterCall::Result(self.partial_application(at, closure, function, arguments).into());
        }
        // A function that captures nothing never looks at its closure.
        let needs_closure = self.state.program.functions[function as usize].closure.is_none();
        let closure = if needs_closure { self.in_register(closure) } else { 0 };
        let count = self.pass(at, remaining.take(arity));
        if remaining.is_just_to_return() {
            self.emit(Instruction::TailCallKnown { at, closure, function, count });
        } else {
            self.emit(Instruction::CallKnown { at, closure, function });
        }
        AfterCall::at(at, remaining)
    }

    /// Makes the block that holds a closure with too few arguments, until it gets the others.
    fn partial_application(
        &mut self,
        at: Register,
        closure: Place,
        function: FunctionId,
        arguments: &[Argument],
    ) -> Place {
        self.deliver(closure, at, Destination::Push);
        for argument in arguments {
            self.push(argument.term);
        }
        self.emit(Instruction::Make { at, header: Header::partial(function, arguments.len()) });
        Place::Register(self.use_up_to(at))
    }

    /// `receiver#label`, with one batch of arguments.
    fn send(&mut self, receiver: &Term, label: Label, remaining: &mut Remaining) -> AfterCall {
        let at = self.first_free;
        let message = label.name;
        let receiver = self.register(receiver);
        // The rules look for the method before they evaluate an argument, and with this argument that could show.
        let must_prepare =
            remaining.arguments.first().is_some_and(|argument| !self.is_harmless(argument.term, 0));
        if must_prepare {
            self.emit_noted(Instruction::Prepare { at, receiver, message }, call_note(&[], Some(label)));
        }
        let arguments = self.take_batch(remaining, if must_prepare { 1 } else { 0 });
        let count = self.pass(at, arguments);
        let is_tail = remaining.is_just_to_return();
        let send = if must_prepare {
            Instruction::Invoke { at, count, is_tail }
        } else if is_tail {
            Instruction::TailSend { at, receiver, message, count }
        } else {
            Instruction::Send { at, receiver, message, count }
        };
        self.emit_noted(send, call_note(arguments, Some(label)));
        AfterCall::at(at, remaining)
    }

    /// Takes `at_least` so many arguments, and the harmless ones that follow them.
    fn take_batch<'t>(&self, remaining: &mut Remaining<'t>, at_least: usize) -> &'t [Argument<'t>] {
        let candidates = remaining.arguments[at_least..].iter().take(MAX_ARITY - at_least);
        let harmless = candidates.take_while(|argument| self.is_harmless(argument.term, 0)).count();
        remaining.take(at_least + harmless)
    }

    /// Evaluates the arguments into the frame of a call whose result goes to `at`, and returns their number.
    fn pass(&mut self, at: Register, arguments: &[Argument]) -> u8 {
        // The register after `at` becomes the callee's register 0.
        self.use_up_to(at + 1);
        for argument in arguments {
            self.push(argument.term);
        }
        self.use_up_to(at);
        arguments.len() as u8
    }

    /// Whether evaluating `term` can neither fail nor loop, and has nothing to do with the store. In doubt, it can.
    fn is_harmless(&self, term: &Term, depth: usize) -> bool {
        if let Some(Operation { operator, left, right, .. }) = Operation::of(term) {
            let divides = matches!(operator, Operator::Divide | Operator::Modulo);
            let may_divide_by_zero =
                divides && !matches!(right.kind(), Kind::Int(divisor) if !divisor.is_zero());
            // Without types, an operand may be no number.
            return self.state.program.is_typed
                && depth < HARMLESS_DEPTH
                && !may_divide_by_zero
                && self.is_harmless(left, depth + 1)
                && self.is_harmless(right, depth + 1);
        }
        match term.kind() {
            Kind::Variable { index, .. } => self.rec_to_run(self.lookup(Name::Variable(*index))).is_none(),
            Kind::Attribute { index, .. } => {
                self.lookup(Name::Attribute(*index)).knowledge != Knowledge::Cell
            }
            Kind::SelfRef(_) | Kind::Lambda(..) => true,
            _ => term.is_value() && term.is_closed(),
        }
    }
}

/// Splits `head a1 … an`. An operator with all its operands counts as a head.
fn head_and_arguments(term: &Term) -> (&Term, Vec<Argument<'_>>) {
    let mut head = term;
    let mut arguments = Vec::new();
    while let Kind::App(function, argument) = head.kind()
        && Primitive::of(head).is_none()
    {
        arguments.push(Argument { term: argument, application: head.span() });
        head = function;
    }
    arguments.reverse();
    (head, arguments)
}

fn call_note(arguments: &[Argument], message: Option<Label>) -> Note {
    Note::Call { applications: arguments.iter().map(|argument| argument.application).collect(), message }
}
