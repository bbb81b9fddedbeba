//! Prints commands and expressions so that they parse back.
//!
//! Each part is printed for a `place`, which says how tightly it has to hold together there. A part that binds more
//! loosely gets parentheses. The `Region`s tell the layout where lines may break, and what a legend may abbreviate.

use super::command::{Command, Kind, Procedure, Triple};
use super::expression::{Expr, Form};
use super::function::{Callee, Function};
use super::operator::{Binary, Level, Quantifier, Unary};
use super::value::Value;
use crate::limits::{self, integer::Integer};
use crate::proof::{Formula, Region};
use crate::source::Symbol;

impl Expr {
    pub fn formula(&self) -> Formula {
        let mut out = Formula::default();
        self.write(&mut out, Level::Loosest);
        out
    }

    /// Its text for a message, cut short if it is long.
    pub fn brief(&self) -> String {
        self.formula().brief()
    }

    /// In parentheses unless it is a literal or a variable.
    pub fn write_as_operand(&self, out: &mut Formula) {
        let is_atom = matches!(self.form(), Form::Literal(_) | Form::Variable(_));
        out.text_if(!is_atom, "(");
        self.write(out, Level::Loosest);
        out.text_if(!is_atom, ")");
    }

    /// How tightly it holds together.
    pub fn level(&self) -> Level {
        match self.form() {
            Form::Literal(Value::Int(number)) if *number < Integer::ZERO => Level::Negation,
            Form::Literal(_) | Form::Variable(_) | Form::Call(..) => Level::Atom,
            Form::Conditional(..) | Form::Quantified(..) => Level::Loosest,
            Form::Unary(operator, _) => operator.level(),
            Form::Binary(operator, ..) => operator.level(),
        }
    }

    fn write(&self, out: &mut Formula, place: Level) {
        if out.is_full() {
            return;
        }
        let needs_parentheses = self.level() < place;
        out.open(Region::Group).text_if(needs_parentheses, "(");
        limits::deep(|| match self.form() {
            Form::Literal(value) => value.write(out),
            Form::Variable(name) => {
                out.name(*name);
            }
            Form::Unary(operator, operand) => write_unary(*operator, operand, out),
            Form::Binary(operator, left, right) => write_binary(*operator, left, right, out),
            Form::Conditional(test, yes, no) => write_conditional(test, yes, no, out),
            Form::Call(callee, arguments) => write_call(callee, arguments, out),
            Form::Quantified(quantifier, name, body) => write_quantified(*quantifier, *name, body, out),
        });
        out.text_if(needs_parentheses, ")").close();
    }
}

fn write_unary(operator: Unary, operand: &Expr, out: &mut Formula) {
    match operator {
        Unary::Factorial => {
            operand.write(out, Level::Atom);
            out.text("!");
        }
        Unary::Not => {
            out.text("not ");
            // `not (x == 1)` does not need its parentheses, but would be misread without them.
            operand.write(out, Level::Sum);
        }
        Unary::Negate => {
            // Without its parentheses, `-(1)` would be read as one literal.
            let is_literal = matches!(operand.form(), Form::Literal(Value::Int(_)));
            out.text(if is_literal { "-(" } else { "-" });
            operand.write(out, Level::Negation);
            out.text_if(is_literal, ")");
        }
    }
}

fn write_binary(operator: Binary, left: &Expr, right: &Expr, out: &mut Formula) {
    let places = operator.operand_levels();
    left.write(out, places.left);
    out.text(" ").text(operator.sign());
    // A line may break after a connective, but not inside a comparison or a sum.
    if operator.level() < Level::Not {
        out.gap();
    } else {
        out.text(" ");
    }
    out.open(Region::Indent);
    right.write(out, places.right);
    out.close();
}

fn write_conditional(test: &Expr, yes: &Expr, no: &Expr, out: &mut Formula) {
    out.open(Region::Indent).text("if ");
    test.write(out, Level::Equivalence);
    out.space().text("then ");
    yes.write(out, Level::Equivalence);
    out.space().text("else ");
    no.write(out, Level::Loosest);
    out.close();
}

fn write_call(callee: &Callee, arguments: &[Expr], out: &mut Formula) {
    out.name(callee.name()).text("(");
    for (index, argument) in arguments.iter().enumerate() {
        out.text_if(index > 0, ", ");
        argument.write(out, Level::Loosest);
    }
    out.text(")");
}

fn write_quantified(quantifier: Quantifier, name: Symbol, body: &Expr, out: &mut Formula) {
    let sign = match quantifier {
        Quantifier::ForAll => "∀",
        Quantifier::Exists => "∃",
    };
    out.open(Region::Indent).text(sign).name(name).text(".").gap();
    body.write(out, Level::Loosest);
    out.close();
}

impl Command {
    /// If there is a path, the part at its end is marked. It goes by positions among [`Command::parts`].
    pub fn formula(&self, path: Option<&[usize]>) -> Formula {
        let mark = match path {
            Some(path) => Mark::At(path),
            None => Mark::Elsewhere,
        };
        let mut printer = CommandPrinter { out: Formula::default(), region_of_parts: Region::Group };
        printer.command(self, Binding::Sequence, mark);
        printer.out
    }

    /// Its text for a message, cut short if it is long.
    pub fn brief(&self) -> String {
        self.formula(None).brief()
    }

    /// As the subject of a judgement, where a legend may abbreviate any part but not the whole.
    pub fn in_judgement(&self) -> Formula {
        let mut printer = CommandPrinter { out: Formula::default(), region_of_parts: Region::Foldable("c") };
        printer.construct(self, Mark::Elsewhere);
        printer.out
    }
}

impl Procedure {
    /// `proc p`, or `proc p(x)`.
    pub fn heading(&self) -> Formula {
        let mut out = Formula::of("proc ");
        out.name(self.name);
        if let Some(parameter) = self.parameter {
            out.text("(").name(parameter).text(")");
        }
        out
    }
}

impl Function {
    /// `fun f(x, y)`
    pub fn heading(&self) -> Formula {
        let mut out = Formula::of("fun ");
        out.name(self.name).text("(");
        for (index, parameter) in self.parameters.iter().enumerate() {
            out.text_if(index > 0, ", ").name(*parameter);
        }
        out.text(")");
        out
    }
}

impl Triple {
    /// The inner assertions are left out.
    pub fn formula(&self) -> Formula {
        let opening = if self.is_total { "[" } else { "{" };
        let closing = if self.is_total { "]" } else { "}" };
        let mut out = Formula::of(opening);
        out.enclose(Region::Foldable("P"), &self.pre.formula()).text(closing).gap();
        out.append(&self.command.without_assertions().in_judgement());
        out.gap().text(opening).enclose(Region::Foldable("P"), &self.post.formula()).text(closing);
        out
    }
}

/// How tightly a command holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sequence,
    Choice,
    Parallel,
    Simple,
}

impl Binding {
    fn of(command: &Command) -> Binding {
        match command.kind() {
            Kind::Seq(..) => Binding::Sequence,
            Kind::Or(..) => Binding::Choice,
            Kind::Par(..) => Binding::Parallel,
            _ => Binding::Simple,
        }
    }

    fn next_tighter(self) -> Binding {
        match self {
            Binding::Sequence => Binding::Choice,
            Binding::Choice => Binding::Parallel,
            Binding::Parallel | Binding::Simple => Binding::Simple,
        }
    }
}

/// Where the part that is to be marked lies, as seen from the command in hand.
#[derive(Clone, Copy)]
enum Mark<'a> {
    /// At the end of this path. If that is empty, it is the command itself.
    At(&'a [usize]),
    Elsewhere,
}

impl<'a> Mark<'a> {
    /// The same mark, as seen from the part at `position`.
    fn inside(self, position: usize) -> Mark<'a> {
        match self {
            Mark::At([first, rest @ ..]) if *first == position => Mark::At(rest),
            Mark::At(_) | Mark::Elsewhere => Mark::Elsewhere,
        }
    }
}

struct CommandPrinter {
    out: Formula,
    /// The region around each command but a loop, which a legend may always abbreviate.
    region_of_parts: Region,
}

impl CommandPrinter {
    fn command(&mut self, command: &Command, place: Binding, mark: Mark) {
        if self.out.is_full() {
            return;
        }
        let is_marked = matches!(mark, Mark::At([]));
        let is_loop = matches!(command.kind(), Kind::While { .. });
        let needs_parentheses = Binding::of(command) < place;
        self.out.open(if is_marked { Region::Mark } else { Region::Group });
        self.out.open(if is_loop { Region::Background("w") } else { self.region_of_parts });
        self.out.text_if(needs_parentheses, "(");
        limits::deep(|| self.construct(command, mark));
        self.out.text_if(needs_parentheses, ")").close().close();
    }

    /// The command itself, without parentheses or regions around it.
    fn construct(&mut self, command: &Command, mark: Mark) {
        match command.kind() {
            Kind::Seq(first, second) => self.infix(first, ";", second, Binding::Sequence, mark),
            Kind::Or(first, second) => self.infix(first, " or", second, Binding::Choice, mark),
            Kind::Par(first, second) => self.infix(first, " ||", second, Binding::Parallel, mark),
            Kind::Skip => {
                self.out.text("skip");
            }
            Kind::Assert(assertion) => self.expression("{", assertion, "}"),
            Kind::Raise(exception) => {
                self.out.text("raise ").name(*exception);
            }
            Kind::Call(procedure) => {
                self.out.text("call ").name(*procedure);
            }
            Kind::Assign(target, value) => {
                self.out.name(*target);
                self.expression(" := ", value, "");
            }
            Kind::CallWith { target, procedure, argument } => {
                self.out.name(*target).text(" <- call ").name(*procedure);
                self.expression("(", argument, ")");
            }
            Kind::If(test, yes, no) => self.conditional(test, yes, no),
            Kind::While { test, invariant, variant, body } => {
                self.while_loop(test, invariant.as_ref(), variant.as_ref(), body)
            }
            Kind::Block(local, initial, body) => self.block(*local, initial, body, mark),
            Kind::Try(body, caught, handler) => self.try_catch(body, *caught, handler, mark),
        }
    }

    /// All three signs group to the right.
    fn infix(&mut self, first: &Command, sign: &'static str, second: &Command, binding: Binding, mark: Mark) {
        self.command(first, binding.next_tighter(), mark.inside(0));
        self.out.text(sign).gap();
        self.command(second, binding, mark.inside(1));
    }

    fn conditional(&mut self, test: &Expr, yes: &Command, no: &Command) {
        self.out.open(Region::Block);
        self.expression("if (", test, ")");
        self.out.space().text("then ");
        self.command(yes, Binding::Simple, Mark::Elsewhere);
        self.out.space().text("else ");
        self.command(no, Binding::Simple, Mark::Elsewhere);
        self.out.close();
    }

    fn while_loop(&mut self, test: &Expr, invariant: Option<&Expr>, variant: Option<&Expr>, body: &Command) {
        self.out.open(Region::Block);
        self.expression("while (", test, ")");
        if let Some(invariant) = invariant {
            self.expression(" {", invariant, "}");
        }
        if let Some(variant) = variant {
            self.expression(" [", variant, "]");
        }
        self.out.text(" do").space();
        self.command(body, Binding::Simple, Mark::Elsewhere);
        self.out.close();
    }

    fn block(&mut self, local: Symbol, initial: &Expr, body: &Command, mark: Mark) {
        self.out.open(Region::Block).text("{ var ").name(local);
        self.expression(" = ", initial, ";");
        self.out.gap();
        self.command(body, Binding::Sequence, mark.inside(0));
        self.out.text(" }").close();
    }

    fn try_catch(&mut self, body: &Command, caught: Symbol, handler: &Command, mark: Mark) {
        self.out.open(Region::Block).text("try ");
        self.command(body, Binding::Simple, mark.inside(0));
        self.out.space().text("catch ").name(caught).text(" ");
        self.command(handler, Binding::Simple, Mark::Elsewhere);
        self.out.close();
    }

    fn expression(&mut self, before: &'static str, expression: &Expr, after: &'static str) {
        self.out.text(before);
        expression.write(&mut self.out, Level::Loosest);
        self.out.text(after);
    }
}
