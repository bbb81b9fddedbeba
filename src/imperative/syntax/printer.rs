//! Prints commands and expressions so that they parse back.

use super::{Command, Expr, Form, Function, Kind, Level, Procedure, Quantifier, Triple, Unary, Value};
use crate::limits::{self, integer::Integer};
use crate::proof::{Formula, Region};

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
        self.write(out.text_if(!is_atom, "("), Level::Loosest);
        out.text_if(!is_atom, ")");
    }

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
        let parenthesize = self.level() < place;
        out.open(Region::Group).text_if(parenthesize, "(");
        limits::deep(|| match self.form() {
            Form::Literal(value) => value.write(out),
            Form::Variable(name) => _ = out.name(*name),
            Form::Unary(Unary::Factorial, operand) => {
                operand.write(out, Level::Atom);
                out.text("!");
            }
            // `not (x == 1)` does not need its parentheses, but would be misread without them.
            Form::Unary(Unary::Not, operand) => operand.write(out.text("not "), Level::Sum),
            Form::Unary(Unary::Negate, operand) => {
                // Without them, `-(1)` would become a literal.
                let is_literal = matches!(operand.form(), Form::Literal(Value::Int(_)));
                operand.write(out.text(if is_literal { "-(" } else { "-" }), Level::Negation);
                out.text_if(is_literal, ")");
            }
            Form::Binary(operator, left, right) => {
                let [left_level, right_level] = operator.operand_levels();
                left.write(out, left_level);
                out.text(" ").text(operator.sign());
                right.write(
                    if operator.level() < Level::Not { out.gap() } else { out.text(" ") }
                        .open(Region::Indent),
                    right_level,
                );
                out.close();
            }
            Form::Conditional(test, yes, no) => {
                test.write(out.open(Region::Indent).text("if "), Level::Equivalence);
                yes.write(out.space().text("then "), Level::Equivalence);
                no.write(out.space().text("else "), Level::Loosest);
                out.close();
            }
            Form::Call(callee, arguments) => {
                out.name(callee.name()).text("(");
                for (index, argument) in arguments.iter().enumerate() {
                    argument.write(out.text_if(index > 0, ", "), Level::Loosest);
                }
                out.text(")");
            }
            Form::Quantified(quantifier, name, body) => {
                out.open(Region::Indent).text(if *quantifier == Quantifier::ForAll { "∀" } else { "∃" });
                body.write(out.name(*name).text(".").gap(), Level::Loosest);
                out.close();
            }
        });
        out.text_if(parenthesize, ")").close();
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

struct Printer<'a> {
    out: &'a mut Formula,
    abbreviates_all: bool,
}

/// The way from a command down to a part of it, by positions among [`Command::parts`].
pub(crate) type Path<'a> = Option<&'a [usize]>;

impl Command {
    /// With the part at the end of `marked` marked.
    pub fn formula(&self, marked: Path) -> Formula {
        let mut out = Formula::default();
        Printer { out: &mut out, abbreviates_all: false }.command(self, Binding::Sequence, marked);
        out
    }

    /// Its text for a message, cut short if it is long.
    pub fn brief(&self) -> String {
        self.formula(None).brief()
    }

    /// As the subject of a judgement, where a legend may abbreviate any part but not the whole.
    pub fn in_judgement(&self) -> Formula {
        let mut out = Formula::default();
        Printer { out: &mut out, abbreviates_all: true }.form(self, None);
        out
    }
}

impl Procedure {
    pub fn heading(&self) -> Formula {
        let mut out = Formula::of("proc ");
        out.name(self.name);
        self.parameter.into_iter().for_each(|parameter| _ = out.text("(").name(parameter).text(")"));
        out
    }
}

impl Function {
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
    /// Without the inner assertions.
    pub fn formula(&self) -> Formula {
        let [open, close] = if self.is_total { ["[", "]"] } else { ["{", "}"] };
        let mut out = Formula::of(open);
        out.enclose(Region::Foldable("P"), &self.pre.formula()).text(close).gap();
        out.append(&self.command.without_assertions().in_judgement());
        out.gap().text(open).enclose(Region::Foldable("P"), &self.post.formula()).text(close);
        out
    }
}

impl Printer<'_> {
    fn command(&mut self, command: &Command, place: Binding, marked: Path) {
        if self.out.is_full() {
            return;
        }
        let (binding, region) = match command.kind() {
            Kind::Seq(..) => (Binding::Sequence, None),
            Kind::Or(..) => (Binding::Choice, None),
            Kind::Par(..) => (Binding::Parallel, None),
            Kind::While { .. } => (Binding::Simple, Some(Region::Background("w"))),
            _ => (Binding::Simple, None),
        };
        let is_marked = marked.is_some_and(<[_]>::is_empty);
        self.out.open(if is_marked { Region::Mark } else { Region::Group });
        self.out.open(region.unwrap_or(if self.abbreviates_all {
            Region::Foldable("c")
        } else {
            Region::Group
        }));
        self.out.text_if(binding < place, "(");
        limits::deep(|| self.form(command, marked));
        self.out.text_if(binding < place, ")").close().close();
    }

    fn expression(&mut self, lead: &'static str, expression: &Expr, trail: &'static str) {
        expression.write(self.out.text(lead), Level::Loosest);
        self.out.text(trail);
    }

    fn form(&mut self, command: &Command, marked: Path) {
        let into = |position| {
            marked.and_then(<[_]>::split_first).filter(|(first, _)| **first == position).map(|(_, rest)| rest)
        };
        let mut infix = |first, sign, second, [left, right]: [Binding; 2]| {
            self.command(first, left, into(0));
            self.out.text(sign).gap();
            self.command(second, right, into(1));
        };
        match command.kind() {
            Kind::Seq(first, second) => infix(first, ";", second, [Binding::Choice, Binding::Sequence]),
            Kind::Or(first, second) => infix(first, " or", second, [Binding::Parallel, Binding::Choice]),
            Kind::Par(first, second) => infix(first, " ||", second, [Binding::Simple, Binding::Parallel]),
            Kind::Skip => _ = self.out.text("skip"),
            Kind::Assert(assertion) => self.expression("{", assertion, "}"),
            Kind::Raise(exception) => _ = self.out.text("raise ").name(*exception),
            Kind::Call(procedure) => _ = self.out.text("call ").name(*procedure),
            Kind::Assign(target, value) => {
                self.out.name(*target);
                self.expression(" := ", value, "");
            }
            Kind::CallWith { target, procedure, argument } => {
                self.out.name(*target).text(" <- call ").name(*procedure);
                self.expression("(", argument, ")");
            }
            Kind::If(test, yes, no) => {
                self.out.open(Region::Block);
                self.expression("if (", test, ")");
                self.out.space().text("then ");
                self.command(yes, Binding::Simple, None);
                self.out.space().text("else ");
                self.command(no, Binding::Simple, None);
                self.out.close();
            }
            Kind::While { test, invariant, variant, body } => {
                self.out.open(Region::Block);
                self.expression("while (", test, ")");
                invariant.iter().for_each(|invariant| self.expression(" {", invariant, "}"));
                variant.iter().for_each(|variant| self.expression(" [", variant, "]"));
                self.out.text(" do").space();
                self.command(body, Binding::Simple, None);
                self.out.close();
            }
            Kind::Block(name, initial, body) => {
                self.out.open(Region::Block).text("{ var ").name(*name);
                self.expression(" = ", initial, ";");
                self.out.gap();
                self.command(body, Binding::Sequence, into(0));
                self.out.text(" }").close();
            }
            Kind::Try(body, exception, handler) => {
                self.out.open(Region::Block).text("try ");
                self.command(body, Binding::Simple, into(0));
                self.out.space().text("catch ").name(*exception).text(" ");
                self.command(handler, Binding::Simple, None);
                self.out.close();
            }
        }
    }
}
