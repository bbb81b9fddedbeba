//! Prints each construct of a term. `print_binding` has those that bind variables, and `print_body` has the rows.

use super::operator::Level;
use super::place::{ALONE, ARGUMENT, Cohesion, ITEM, Next, Place, STATEMENT};
use super::{
    Coercion, Collection, Kind, Label, Operator, Printer, Punctuation, Spelling, SuperCall, Term, Update,
};
use crate::limits::{self, integer::Integer};
use crate::objects::eval::Location;
use crate::proof::{BinderId, Formula, Region};
use crate::source::Symbol;

impl Printer<'_> {
    pub fn print(mut self, term: &Term) -> Formula {
        let term = self.visible(term);
        self.marking(term, |printer| printer.form(term, ALONE));
        self.naming.finish(&mut self.out);
        self.out
    }

    /// Prints a part of a larger term, in parentheses if its place needs them.
    pub(super) fn term(&mut self, term: &Term, place: Place) {
        if self.out.is_full() {
            return;
        }
        let term = self.visible(term);
        let parenthesize = place.needs_parentheses(term.kind(), self.cohesion(term));
        let region = self.region(term);
        self.marking(term, |printer| {
            printer.out.open(region).text_if(parenthesize, "(");
            limits::deep(|| printer.form(term, if parenthesize { ALONE } else { place }));
            printer.out.text_if(parenthesize, ")").close();
        });
    }

    /// Whether a legend may abbreviate `term`, and by which letter.
    fn region(&self, term: &Term) -> Region {
        match term.kind() {
            Kind::Object(..) => Region::Foldable("o"),
            Kind::Class(..) => Region::Foldable("c"),
            Kind::Rec(..) if term.is_closed() => Region::Background("f"),
            Kind::Lambda(..) if term.is_closed() || self.abbreviates_all => Region::Foldable("f"),
            _ if self.abbreviates_all => Region::Foldable("e"),
            _ => Region::Group,
        }
    }

    fn cohesion(&mut self, term: &Term) -> Cohesion {
        let level = match term.kind() {
            Kind::Lambda(..) | Kind::Rec(..) | Kind::Let(..) => return Cohesion::OpenEnded,
            Kind::Cond(Spelling::If | Spelling::IfThen, ..) => return Cohesion::OpenEnded,
            Kind::Sequence(..) => Level::Sequence,
            Kind::SetAttribute(..) => Level::Assignment,
            Kind::Cond(Spelling::Or, ..) => Level::Or,
            Kind::Cond(Spelling::And, ..) => Level::And,
            Kind::Int(number) if *number < Integer::ZERO => Level::Negation,
            // These are tighter than any operator, but cannot be applied or be an argument.
            Kind::While(..) | Kind::New(_) => Level::Negation,
            Kind::App(function, _) if self.is_deref(function) => Level::Dereference,
            Kind::App(function, _) => match self.as_operator_with_left(function) {
                Some((operator, _)) => operator.level(),
                None => Level::Application,
            },
            Kind::Send(..) | Kind::Select { .. } | Kind::Super(_) => Level::Send,

            Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Text(_) | Kind::Operator(_) => Level::Atom,
            Kind::Variable { .. } | Kind::Attribute { .. } | Kind::SelfRef(_) => Level::Atom,
            Kind::Free(_) | Kind::Global(_) | Kind::Location(_) | Kind::Cell(_) => Level::Atom,
            // These bring their own brackets, or stand where brackets are around them.
            Kind::Coerce(..) | Kind::Parts(..) | Kind::Nil | Kind::Duplicate(_) => Level::Atom,
            Kind::Object(..) | Kind::Class(..) => Level::Atom,
            Kind::Empty | Kind::Val(..) | Kind::Method(..) | Kind::Inherit(..) => Level::Atom,
        };
        Cohesion::Level(level)
    }

    /// Prints a term without parentheses around it.
    fn form(&mut self, term: &Term, place: Place) {
        match term.kind() {
            Kind::Int(number) => {
                self.out.integer(number);
            }
            Kind::Bool(truth) => self.text(if *truth { "true" } else { "false" }),
            Kind::Unit => self.text("()"),
            Kind::Text(text) => write_text(text, &mut self.out),
            Kind::Operator(operator) => self.operator_as_value(*operator),
            Kind::Variable { name, index, part } => self.variable(*name, *index, *part),
            Kind::Attribute { name, index } => self.occurrence(*name, nth_nearest(&self.attributes, *index)),
            Kind::SelfRef(name) => self.occurrence(*name, nth_nearest(&self.selves, 0)),
            Kind::Free(name) => self.occurrence(*name, None),
            Kind::Global(definition) => self.occurrence(definition.binder.name, None),

            Kind::Lambda(..) | Kind::Rec(..) => self.abstraction(term, place),
            Kind::Let(x, bound, body) => self.local_definition(x, bound, body, place),
            Kind::App(function, argument) => self.application(function, argument, place),
            Kind::Cond(Spelling::And, left, right, _) => {
                self.connective(left, "&& ", right, Level::And, place)
            }
            Kind::Cond(Spelling::Or, left, _, right) => self.connective(left, "|| ", right, Level::Or, place),
            Kind::Cond(Spelling::If, test, yes, no) => self.conditional(test, yes, Some(no), place),
            Kind::Cond(Spelling::IfThen, test, yes, _) => self.conditional(test, yes, None, place),
            Kind::Coerce(inner, coercion) => self.coercion(inner, coercion),

            Kind::Parts(collection, ..) => self.collection(*collection, term),
            Kind::Nil => self.text("[]"),
            Kind::Sequence(first, second) => self.sequence(first, second, place),
            Kind::While(test, body) => self.while_loop(test, body),
            Kind::SetAttribute(attribute, value) => self.assignment(attribute, value, place),
            Kind::Location(location) | Kind::Cell(location) => self.location(location),

            Kind::Object(this, body) => self.body("object", this, body),
            Kind::Send(receiver, message) => self.send(receiver, *message),
            Kind::Select { row, message, .. } => self.search(row, *message),
            Kind::Duplicate(updates) => self.duplication(updates),
            Kind::Super(call) => self.super_call(call),
            Kind::Class(this, body) => self.body("class", this, body),
            Kind::New(class) => self.instantiation(class),

            Kind::Empty => self.text("ε"),
            Kind::Val(..) | Kind::Method(..) | Kind::Inherit(..) => {
                self.out.open(Region::Group);
                self.row(term);
                self.out.close();
            }
        }
    }

    /// The operator that `term` is, if it can stand between its operands.
    fn as_infix(&mut self, term: &Term) -> Option<Operator> {
        match self.visible(term).kind() {
            Kind::Operator(operator) if operator.is_binary() => Some(*operator),
            _ => None,
        }
    }

    /// The operator and left operand of `function`, if it is `op e`.
    fn as_operator_with_left<'t>(&mut self, function: &'t Term) -> Option<(Operator, &'t Term)> {
        let Kind::App(operator, left) = self.visible(function).kind() else { return None };
        let operator = self.as_infix(operator)?;
        Some((operator, left))
    }

    fn is_deref(&mut self, function: &Term) -> bool {
        matches!(self.visible(function).kind(), Kind::Operator(Operator::Deref))
    }

    /// `(+)`, `(!)` or `hd`
    fn operator_as_value(&mut self, operator: Operator) {
        let needs_parentheses = operator.is_binary() || operator == Operator::Deref;
        self.out.text_if(needs_parentheses, "(");
        self.operator(operator);
        self.out.text_if(needs_parentheses, ")");
    }

    fn operator(&mut self, operator: Operator) {
        // A binder that is called `hd` would capture the function `hd`.
        if operator.sign().starts_with(char::is_alphabetic) {
            self.naming.make_way_for(Symbol::new(operator.sign()));
        }
        match operator {
            Operator::Project { .. } => self.out.literal(operator.to_string().into()),
            _ => self.out.text(operator.sign()),
        };
    }

    /// `e1 op e2`, `!e` or `e1 e2`
    fn application(&mut self, function: &Term, argument: &Term, place: Place) {
        if let Some((operator, left)) = self.as_operator_with_left(function) {
            let levels = operator.level().of_operands();
            self.term(left, Place::operand(levels.left));
            self.out.gap();
            self.operator(operator);
            self.text(" ");
            return self.term(argument, Place { level: levels.right, ..place });
        }
        if self.is_deref(function) {
            self.text("!");
            return self.term(argument, Place::operand(Level::Dereference));
        }
        match self.as_infix(function) {
            Some(operator) if can_be_prefix(operator) => self.operator(operator),
            _ => self.term(function, Place::operand(Level::Application)),
        }
        self.out.open(Region::Indent).gap();
        self.term(argument, ARGUMENT);
        self.out.close();
    }

    /// `e1 && e2` or `e1 || e2`, which group to the right.
    fn connective(&mut self, left: &Term, sign: &'static str, right: &Term, level: Level, place: Place) {
        self.term(left, Place::operand(level.tighter()));
        self.out.gap().text(sign);
        self.term(right, Place { level, ..place });
    }

    /// `if test then yes [else no]`
    fn conditional(&mut self, test: &Term, yes: &Term, no: Option<&Term>, place: Place) {
        let last_branch = Place { next: place.next, ..STATEMENT };
        self.out.open(Region::Block).text("if ");
        self.term(test, ALONE);
        self.out.space().text("then ");
        if let Some(no) = no {
            self.term(yes, Place { next: Next::Else { is_separated: place.is_separated() }, ..STATEMENT });
            self.out.space().text("else ");
            self.term(no, last_branch);
        } else {
            self.term(yes, last_branch);
        }
        self.out.close();
    }

    /// `(e : τ <: τ')` or `(e : τ')`
    fn coercion(&mut self, inner: &Term, coercion: &Coercion) {
        self.out.text("(").open(Region::Block);
        self.term(inner, ALONE);
        self.out.gap().text(": ");
        if let Some(from) = &coercion.from {
            self.annotation(from.site(), Some(from), "");
            self.out.gap().text("<: ");
        }
        self.annotation(coercion.to.site(), Some(&coercion.to), "");
        self.out.close().text(")");
    }

    /// `(e, …)` or `[e; …]`
    fn collection(&mut self, collection: Collection, term: &Term) {
        let Punctuation { opening, separator, closing } = collection.punctuation();
        self.out.text(opening).open(Region::Block);
        let mut parts = term.parts().peekable();
        while !self.out.is_full()
            && let Some(part) = parts.next()
        {
            let is_last = parts.peek().is_none();
            let place = match collection {
                Collection::List => ITEM,
                Collection::Tuple if is_last => STATEMENT,
                Collection::Tuple => Place { next: Next::Comma, ..STATEMENT },
            };
            self.term(part, place);
            if !is_last {
                self.out.text(separator).gap();
            }
        }
        self.out.close().text(closing);
    }

    fn sequence(&mut self, first: &Term, second: &Term, place: Place) {
        self.term(first, Place { next: Next::Semicolon, ..STATEMENT });
        self.out.text(";").gap();
        self.term(second, Place { level: Level::Sequence, ..place });
    }

    fn while_loop(&mut self, test: &Term, body: &Term) {
        self.out.text("while ").open(Region::Indent);
        self.term(test, ALONE);
        self.out.text(" do").space();
        self.term(body, ALONE);
        self.out.close().space().text("done");
    }

    /// `a <- e`
    fn assignment(&mut self, attribute: &Term, value: &Term, place: Place) {
        self.term(attribute, Place::operand(Level::Or));
        self.out.text(" <-").gap();
        self.term(value, Place { level: Level::Assignment, ..place });
    }

    /// `@1`
    fn location(&mut self, location: &Location) {
        if let Some(names) = self.cell_names
            && let Some(name) = names.get(&location.id())
        {
            self.out.literal(name.clone());
        } else {
            self.globals.store.write_name(location.id(), &mut self.out);
        }
    }

    /// `e#m`
    fn send(&mut self, receiver: &Term, message: Label) {
        self.term(receiver, ARGUMENT);
        self.out.text("#").name(message.name);
    }

    /// `(ω)#m`
    fn search(&mut self, row: &Term, message: Label) {
        self.out.text("(").open(Region::Indent);
        self.form(row, ALONE);
        self.out.close().text(")#").name(message.name);
    }

    /// `s#m`
    fn super_call(&mut self, call: &SuperCall) {
        let alias = self.aliases.iter().find(|alias| alias.position == call.base);
        self.occurrence(call.alias, alias.map(|alias| alias.name));
        self.out.text("#").name(call.message.name);
    }

    /// `{< a = e; … >}`
    fn duplication(&mut self, updates: &[Update]) {
        self.out.text("{<").open(Region::Block);
        for (index, update) in updates.iter().enumerate() {
            self.out.text_if(index > 0, ";").gap().name(update.label.name).text(" = ");
            self.term(&update.value, ITEM);
        }
        self.out.close().text(" >}");
    }

    /// `new c e …`
    fn instantiation(&mut self, class: &Term) {
        let mut head = self.visible(class);
        while self.cohesion(head) == Cohesion::Level(Level::Application)
            && let Kind::App(function, _) = head.kind()
        {
            head = self.visible(function);
        }
        // `new c#m` would instantiate `c`, so only an atom may lead an application after `new`.
        let can_lead = self.cohesion(head) != Cohesion::Level(Level::Send) && self.as_infix(head).is_none();
        self.text("new ");
        self.term(class, Place::operand(if can_lead { Level::Application } else { Level::Atom }));
    }
}

/// Whether an operator can stand before its first operand without parentheses, as in `+ 1`.
/// `- 1` would negate, `(* 1` would open a comment, and a line `> 1` is input in a transcript.
fn can_be_prefix(operator: Operator) -> bool {
    use Operator::*;
    !matches!(operator, Subtract | Multiply | Greater | Cons | Assign)
}

fn nth_nearest(binders: &[BinderId], index: u32) -> Option<BinderId> {
    binders.iter().rev().nth(index as usize).copied()
}

/// A string as it is written. It goes in small pieces, so that a limit can cut it off.
pub(crate) fn write_text(text: &str, out: &mut Formula) {
    const PIECE_LENGTH: usize = 64;
    let mut characters = text.chars().peekable();
    out.text("\"");
    while characters.peek().is_some() && !out.is_full() {
        let mut piece = String::new();
        for character in characters.by_ref().take(PIECE_LENGTH) {
            match character {
                '\n' => piece += "\\n",
                '\t' => piece += "\\t",
                '"' => piece += "\\\"",
                '\\' => piece += "\\\\",
                _ => piece.push(character),
            }
        }
        limits::checkpoint();
        out.literal(piece.into());
    }
    out.text("\"");
}
