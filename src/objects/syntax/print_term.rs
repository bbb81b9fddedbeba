//! Prints terms so that they parse back to the same term, with no needless parentheses.

use super::operator::Level;
use super::{Collection, Globals, Kind, Operator, Punctuation, Site, Spelling, Term};
use crate::limits::{self, integer::Integer};
use crate::objects::eval::CellId;
use crate::proof::{BinderId, Formula, Naming, Region};
use crate::source::Symbol;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Supplies the types that `:annotate` shows in place of the written ones.
pub(crate) type Annotator<'a> = &'a mut dyn FnMut(Site) -> Option<Formula>;

pub(crate) struct Printer<'a> {
    pub(super) globals: &'a Globals,
    /// Keep top-level names, as traces do. A value is printed with them opened, so that it stands on its own.
    folds_globals: bool,
    /// Let a legend abbreviate any subterm, and not only functions, objects and classes.
    abbreviates_all: bool,
    pub(super) marked: Option<Site>,
    pub(super) annotator: Option<Annotator<'a>>,
    /// What written work calls its cells.
    cell_names: Option<&'a FxHashMap<CellId, Rc<str>>>,
    pub(super) out: Formula,
    pub(super) naming: Naming,
    /// For each binder, its name or the names of its parts.
    pub(super) variables: Vec<Vec<BinderId>>,
    pub(super) attributes: Vec<BinderId>,
    pub(super) selves: Vec<BinderId>,
    /// The names of the nearest body's `inherit`s, by their positions.
    pub(super) aliases: Vec<(u32, BinderId)>,
}

/// Where a term stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    level: Level,
    next: Next,
}

/// What follows a term, which a form that reaches far to the right might swallow.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Nothing,
    /// The `;` or the end of `[ ]` or `{< >}`, where a sequence needs parentheses.
    Separator,
    /// The `else` of an `if` that stands in such a place, or does not.
    Else {
        is_separated: bool,
    },
    Semicolon,
    Comma,
    Operand,
}

pub(super) const ALONE: Place = Place { level: Level::Sequence, next: Next::Nothing };
pub(super) const STATEMENT: Place = Place { level: Level::Conditional, next: Next::Nothing };
const ITEM: Place = Place { level: Level::Conditional, next: Next::Separator };
const ARGUMENT: Place = Place::operand(Level::Send);

impl Place {
    const fn operand(level: Level) -> Place {
        Place { level, next: Next::Operand }
    }

    fn is_separated(self) -> bool {
        matches!(self.next, Next::Separator | Next::Else { is_separated: true })
    }

    /// The place of the body of a λ, `rec` or `let` that stands here.
    pub(super) fn body(self) -> Place {
        Place { level: if self.is_separated() { Level::Conditional } else { Level::Sequence }, ..self }
    }
}

impl<'a> Printer<'a> {
    pub fn for_value(globals: &'a Globals, limit: usize) -> Printer<'a> {
        let (naming, variables, attributes, selves) = Default::default();
        let (folds_globals, abbreviates_all, out) = (false, false, Formula::with_limit(limit));
        Printer {
            globals,
            folds_globals,
            abbreviates_all,
            marked: None,
            annotator: None,
            cell_names: None,
            out,
            naming,
            variables,
            attributes,
            selves,
            aliases: Vec::new(),
        }
    }

    pub fn for_trace(globals: &'a Globals, limit: usize, redex: Option<&Term>) -> Printer<'a> {
        Printer { folds_globals: true, marked: redex.map(Term::site), ..Printer::for_value(globals, limit) }
    }

    pub fn for_judgement(globals: &'a Globals) -> Printer<'a> {
        Printer { abbreviates_all: true, ..Printer::for_trace(globals, limits::PRINTED_CHARACTERS, None) }
    }

    pub fn annotated_by(self, annotator: Annotator<'a>) -> Printer<'a> {
        Printer { annotator: Some(annotator), ..self }
    }

    pub fn with_cell_names(self, names: &'a FxHashMap<CellId, Rc<str>>) -> Printer<'a> {
        Printer { cell_names: Some(names), ..self }
    }

    pub fn print(mut self, term: &Term) -> Formula {
        let term = self.visible(term);
        self.marking(term, |printer| printer.form(term, ALONE));
        self.naming.finish(&mut self.out);
        self.out
    }

    /// The term itself, or the value of a top-level name that is not to be shown or would be misread.
    pub(super) fn visible<'t>(&mut self, term: &'t Term) -> &'t Term {
        if let Some(name) = term.deferred_name()
            && self.visible(name).site() == name.site()
        {
            if self.marked == Some(term.site()) {
                self.marked = Some(name.site());
            }
            return name;
        }
        match term.kind() {
            Kind::Global(definition)
                if self.folds_globals
                    && self.globals.has_value(definition)
                    && self.naming.make_way_for(definition.binder.name) =>
            {
                term
            }
            _ => term.opened(),
        }
    }

    pub(super) fn marking(&mut self, term: &Term, write: impl FnOnce(&mut Self)) {
        if self.marked != Some(term.site()) {
            return write(self);
        }
        self.out.open(Region::Mark);
        write(self);
        self.out.close();
    }

    pub(super) fn term(&mut self, term: &Term, place: Place) {
        if self.out.is_full() {
            return;
        }
        let term = self.visible(term);
        let parenthesize = match (self.level(term), term.kind(), place.next) {
            (Some(Level::Assignment), _, Next::Comma) => true,
            (Some(level), ..) => level < place.level,
            (_, _, Next::Operand) | (_, Kind::Cond(Spelling::IfThen, ..), Next::Else { .. }) => true,
            (_, kind, Next::Semicolon | Next::Comma) if !matches!(kind, Kind::Cond(..)) => true,
            _ => place.level > Level::Negation,
        };
        let region = match term.kind() {
            Kind::Object(..) => Region::Foldable("o"),
            Kind::Class(..) => Region::Foldable("c"),
            Kind::Rec(..) if term.is_closed() => Region::Background("f"),
            Kind::Lambda(..) if term.is_closed() || self.abbreviates_all => Region::Foldable("f"),
            _ if self.abbreviates_all => Region::Foldable("e"),
            _ => Region::Group,
        };
        self.marking(term, |printer| {
            printer.out.open(region).text_if(parenthesize, "(");
            limits::deep(|| printer.form(term, if parenthesize { ALONE } else { place }));
            printer.out.text_if(parenthesize, ")").close();
        });
    }

    /// The operator that `term` is, if it can stand between its operands.
    fn as_infix(&mut self, term: &Term) -> Option<Operator> {
        match self.visible(term).kind() {
            Kind::Operator(operator) if operator.is_binary() => Some(*operator),
            _ => None,
        }
    }

    fn is_deref(&mut self, function: &Term) -> bool {
        matches!(self.visible(function).kind(), Kind::Operator(Operator::Deref))
    }

    /// The operator and left operand of `function`, if it is `op e`.
    fn as_section<'t>(&mut self, function: &'t Term) -> Option<(Operator, &'t Term)> {
        let Kind::App(operator, left) = self.visible(function).kind() else { return None };
        Some((self.as_infix(operator)?, left))
    }

    /// `None` for the forms that reach as far right as they can.
    fn level(&mut self, term: &Term) -> Option<Level> {
        Some(match term.kind() {
            Kind::Lambda(..) | Kind::Rec(..) | Kind::Let(..) => return None,
            Kind::Cond(Spelling::If | Spelling::IfThen, ..) => return None,
            Kind::Sequence(..) => Level::Sequence,
            Kind::While(..) => Level::Negation,
            Kind::SetAttribute(..) => Level::Assignment,
            Kind::App(function, _) if self.is_deref(function) => Level::Dereference,
            Kind::Cond(Spelling::Or, ..) => Level::Or,
            Kind::Cond(Spelling::And, ..) => Level::And,
            Kind::Int(number) if *number < Integer::ZERO => Level::Negation,
            Kind::App(function, _) => {
                self.as_section(function).map_or(Level::Application, |(op, _)| op.level())
            }
            // Tighter than an operator, but it takes the arguments that follow it.
            Kind::New(_) => Level::Negation,
            Kind::Send(..) | Kind::Select { .. } | Kind::Super(_) => Level::Send,
            _ => Level::Atom,
        })
    }

    fn form(&mut self, term: &Term, place: Place) {
        match term.kind() {
            Kind::Int(number) => _ = self.out.integer(number),
            Kind::Bool(truth) => _ = self.out.text(if *truth { "true" } else { "false" }),
            Kind::Unit => _ = self.out.text("()"),
            Kind::Text(text) => write_text(text, &mut self.out),
            Kind::Operator(operator) => {
                let is_sign = operator.is_binary() || *operator == Operator::Deref;
                self.out.text_if(is_sign, "(");
                self.operator(*operator);
                self.out.text_if(is_sign, ")");
            }
            Kind::Variable { name, index, part } => {
                let names = self.variables.iter().rev().nth(*index as usize);
                self.occurrence(*name, names.map(|names| names[usize::from(part.unwrap_or(0))]))
            }
            Kind::Attribute { name, index } => self.occurrence(*name, nth_nearest(&self.attributes, *index)),
            Kind::SelfRef(name) => self.occurrence(*name, nth_nearest(&self.selves, 0)),
            Kind::Free(name) => self.occurrence(*name, None),
            Kind::Global(definition) => self.occurrence(definition.binder.name, None),
            Kind::Lambda(..) | Kind::Rec(..) => self.abstraction(term, place),
            Kind::Let(..) => self.lets(term, place),
            Kind::App(function, argument) => self.application(function, argument, place),
            Kind::Cond(Spelling::And, left, right, _) => {
                self.connective(left, "&& ", right, Level::And, place)
            }
            Kind::Cond(Spelling::Or, left, _, right) => self.connective(left, "|| ", right, Level::Or, place),
            Kind::Cond(spelling, test, yes, no) => {
                self.out.open(Region::Block).text("if ");
                self.term(test, ALONE);
                self.out.space().text("then ");
                if *spelling == Spelling::If {
                    self.term(
                        yes,
                        Place { next: Next::Else { is_separated: place.is_separated() }, ..STATEMENT },
                    );
                    self.out.space().text("else ");
                }
                self.term(
                    if *spelling == Spelling::If { no } else { yes },
                    Place { next: place.next, ..STATEMENT },
                );
                self.out.close();
            }
            Kind::Nil => _ = self.out.text("[]"),
            Kind::Parts(collection, ..) => self.collection(*collection, term),
            Kind::Sequence(first, second) => {
                self.term(first, Place { next: Next::Semicolon, ..STATEMENT });
                self.out.text(";").gap();
                self.term(second, Place { level: Level::Sequence, ..place });
            }
            Kind::While(test, body) => {
                self.out.text("while ").open(Region::Indent);
                self.term(test, ALONE);
                self.out.text(" do").space();
                self.term(body, ALONE);
                self.out.close().space().text("done");
            }
            Kind::SetAttribute(attribute, value) => {
                self.term(attribute, Place::operand(Level::Or));
                self.out.text(" <-").gap();
                self.term(value, Place { level: Level::Assignment, ..place });
            }
            Kind::Location(location) | Kind::Cell(location) => {
                match self.cell_names.and_then(|names| names.get(&location.id())) {
                    Some(name) => _ = self.out.literal(name.clone()),
                    None => self.globals.store.write_name(location.id(), &mut self.out),
                }
            }
            Kind::Coerce(inner, coercion) => {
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
            Kind::Send(receiver, message) => {
                self.term(receiver, ARGUMENT);
                self.out.text("#").name(message.name);
            }
            Kind::Super(call) => {
                let alias = self.aliases.iter().find(|(position, _)| *position == call.base);
                self.occurrence(call.alias, alias.map(|(_, id)| *id));
                self.out.text("#").name(call.message.name);
            }
            Kind::Select { row, message, .. } => {
                self.out.text("(").open(Region::Indent);
                self.form(row, ALONE);
                self.out.close().text(")#").name(message.name);
            }
            Kind::Duplicate(updates) => {
                self.out.text("{<").open(Region::Block);
                for (index, update) in updates.iter().enumerate() {
                    self.out.text_if(index > 0, ";").gap().name(update.label.name).text(" = ");
                    self.term(&update.value, ITEM);
                }
                self.out.close().text(" >}");
            }
            Kind::New(class) => self.instantiation(class),
            Kind::Object(this, body) => self.body("object", this, body),
            Kind::Class(this, body) => self.body("class", this, body),
            Kind::Empty => _ = self.out.text("ε"),
            Kind::Val(..) | Kind::Method(..) | Kind::Inherit(..) => {
                self.out.open(Region::Group);
                self.row(term);
                self.out.close();
            }
        }
    }

    fn operator(&mut self, operator: Operator) {
        if operator.sign().starts_with(char::is_alphabetic) {
            self.naming.make_way_for(Symbol::new(operator.sign()));
        }
        match operator {
            Operator::Project { .. } => self.out.literal(operator.to_string().into()),
            _ => self.out.text(operator.sign()),
        };
    }

    fn collection(&mut self, collection: Collection, term: &Term) {
        let Punctuation { opening, separator, closing } = collection.punctuation();
        self.out.text(opening).open(Region::Block);
        let mut parts = term.parts().peekable();
        while let Some(part) = parts.next().filter(|_| !self.out.is_full()) {
            let is_last = parts.peek().is_none();
            self.term(
                part,
                match collection {
                    Collection::List => ITEM,
                    Collection::Tuple if is_last => STATEMENT,
                    Collection::Tuple => Place { next: Next::Comma, ..STATEMENT },
                },
            );
            if !is_last {
                self.out.text(separator).gap();
            }
        }
        self.out.close().text(closing);
    }

    fn connective(&mut self, left: &Term, sign: &'static str, right: &Term, level: Level, place: Place) {
        self.term(left, Place::operand(level.tighter()));
        self.out.gap().text(sign);
        self.term(right, Place { level, ..place });
    }

    fn application(&mut self, function: &Term, argument: &Term, place: Place) {
        if let Some((operator, left)) = self.as_section(function) {
            let [left_level, level] = operator.level().of_operands();
            self.term(left, Place::operand(left_level));
            self.out.gap();
            self.operator(operator);
            self.out.text(" ");
            return self.term(argument, Place { level, ..place });
        }
        if self.is_deref(function) {
            self.out.text("!");
            return self.term(argument, Place::operand(Level::Dereference));
        }
        match self.as_infix(function) {
            // `- 1` would negate, `(* 1` would open a comment, and a line `> 1` is input in a transcript.
            None
            | Some(
                Operator::Subtract
                | Operator::Multiply
                | Operator::Greater
                | Operator::Cons
                | Operator::Assign,
            ) => {
                self.term(function, Place::operand(Level::Application));
            }
            Some(operator) => self.operator(operator),
        }
        self.out.open(Region::Indent).gap();
        self.term(argument, ARGUMENT);
        self.out.close();
    }

    fn instantiation(&mut self, class: &Term) {
        // `new c#m` would instantiate `c`, so only an atom may lead an application after `new`.
        let mut head = self.visible(class);
        while let (Kind::App(function, _), Some(Level::Application)) = (head.kind(), self.level(head)) {
            head = self.visible(function);
        }
        let leads = self.level(head) != Some(Level::Send) && self.as_infix(head).is_none();
        self.out.text("new ");
        self.term(class, Place::operand(if leads { Level::Application } else { Level::Atom }));
    }
}

fn nth_nearest(binders: &[BinderId], index: u32) -> Option<BinderId> {
    binders.iter().rev().nth(index as usize).copied()
}

/// A string as it is written. It goes in small pieces, so that a limit can cut it off.
pub(crate) fn write_text(text: &str, out: &mut Formula) {
    let mut characters = text.chars().peekable();
    out.text("\"");
    while characters.peek().is_some() && !out.is_full() {
        let mut piece = String::new();
        for character in characters.by_ref().take(64) {
            match character {
                '\n' => piece += "\\n",
                '\t' => piece += "\\t",
                _ => piece
                    .extend(matches!(character, '"' | '\\').then_some('\\').into_iter().chain([character])),
            }
        }
        limits::checkpoint();
        out.literal(piece.into());
    }
    out.text("\"");
}
