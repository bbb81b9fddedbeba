//! Prints terms so that they parse back to the same term, with no needless parentheses.

use super::operator::Level;
use super::{Binder, Globals, Kind, Operator, Site, Spelling, Term, TypeExpr, write_annotation};
use crate::limits::{self, integer::Integer};
use crate::proof::{BinderId, Formula, Naming, Region};
use crate::source::Symbol;

/// Supplies the types that `:annotate` shows in place of the written ones.
pub(crate) type Annotator<'a> = &'a mut dyn FnMut(Site) -> Option<Formula>;

pub(crate) struct Printer<'a> {
    globals: &'a Globals,
    /// Keep top-level names, as traces do. A value is printed with them opened, so that it stands on its own.
    folds_globals: bool,
    /// Let a legend abbreviate any subterm, and not only functions, objects and classes.
    abbreviates_all: bool,
    marked: Option<Site>,
    annotator: Option<Annotator<'a>>,
    out: Formula,
    naming: Naming,
    variables: Vec<BinderId>,
    attributes: Vec<BinderId>,
    selves: Vec<BinderId>,
    /// The names of the nearest body's `inherit`s, by their positions.
    aliases: Vec<(u32, BinderId)>,
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    level: Level,
    /// Nothing follows that a λ, `rec`, `let` or `if` could swallow.
    is_last: bool,
}

const ALONE: Place = Place { level: Level::Or, is_last: true };
const ARGUMENT: Place = Place { level: Level::Send, is_last: false };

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

    pub fn print(mut self, term: &Term) -> Formula {
        let term = self.visible(term);
        self.marking(term, |printer| printer.form(term, ALONE));
        self.naming.finish(&mut self.out);
        self.out
    }

    /// The term itself, or the value of a top-level name that is not to be shown or would be misread.
    fn visible<'t>(&mut self, term: &'t Term) -> &'t Term {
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

    fn marking(&mut self, term: &Term, write: impl FnOnce(&mut Self)) {
        if self.marked != Some(term.site()) {
            return write(self);
        }
        self.out.open(Region::Mark);
        write(self);
        self.out.close();
    }

    fn term(&mut self, term: &Term, place: Place) {
        if self.out.is_full() {
            return;
        }
        let term = self.visible(term);
        let parenthesize = match self.level(term) {
            Some(level) => level < place.level,
            None => !place.is_last || place.level > Level::Negation,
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
            Kind::Operator(Operator::Not) => None,
            Kind::Operator(operator) => Some(*operator),
            _ => None,
        }
    }

    /// The operator and left operand of `function`, if it is `op e`.
    fn as_section<'t>(&mut self, function: &'t Term) -> Option<(Operator, &'t Term)> {
        let Kind::App(operator, left) = self.visible(function).kind() else { return None };
        Some((self.as_infix(operator)?, left))
    }

    /// `None` for the forms that reach as far right as they can.
    fn level(&mut self, term: &Term) -> Option<Level> {
        Some(match term.kind() {
            Kind::Lambda(..) | Kind::Rec(..) | Kind::Let(..) | Kind::Cond(Spelling::If, ..) => return None,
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
            Kind::Operator(Operator::Not) => self.operator(Operator::Not),
            Kind::Operator(operator) => {
                self.out.text("(");
                self.operator(*operator);
                self.out.text(")");
            }
            Kind::Variable { name, index } => self.occurrence(*name, nth_nearest(&self.variables, *index)),
            Kind::Attribute { name, index } => self.occurrence(*name, nth_nearest(&self.attributes, *index)),
            Kind::SelfRef(name) => self.occurrence(*name, nth_nearest(&self.selves, 0)),
            Kind::Free(name) => self.occurrence(*name, None),
            Kind::Global(definition) => self.occurrence(definition.binder.name, None),
            Kind::Lambda(..) | Kind::Rec(..) => self.abstraction(term),
            Kind::Let(..) => self.lets(term),
            Kind::App(function, argument) => self.application(function, argument, place),
            Kind::Cond(Spelling::And, left, right, _) => {
                self.connective(left, "&& ", right, Level::And, place)
            }
            Kind::Cond(Spelling::Or, left, _, right) => self.connective(left, "|| ", right, Level::Or, place),
            Kind::Cond(Spelling::If, test, yes, no) => {
                self.out.open(Region::Block).text("if ");
                self.term(test, ALONE);
                self.out.space().text("then ");
                self.term(yes, ALONE);
                self.out.space().text("else ");
                self.term(no, ALONE);
                self.out.close();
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
                    self.term(&update.value, ALONE);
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
        if matches!(operator, Operator::Not | Operator::Modulo) {
            self.naming.make_way_for(Symbol::new(operator.sign()));
        }
        self.out.text(operator.sign());
    }

    fn occurrence(&mut self, name: Symbol, binder: Option<BinderId>) {
        let is_infix = name.is("mod");
        self.out.text_if(is_infix, "(");
        match binder {
            Some(binder) => self.naming.refer(binder, &mut self.out),
            None => {
                self.naming.make_way_for(name);
                self.out.name(name);
            }
        }
        self.out.text_if(is_infix, ")");
    }

    fn annotation(&mut self, site: Site, written: Option<&TypeExpr>, lead: &'static str) {
        if let Some(guessed) = self.annotator.as_mut().and_then(|annotator| annotator(site)) {
            self.out.text(lead).append(&guessed);
        } else if let Some(written) = written {
            write_annotation(written, self.globals, self.out.text(lead));
        }
    }

    /// Prints `x` or `x: τ`.
    fn declare(&mut self, binder: &Binder, renamable: bool) -> BinderId {
        let id = self.naming.declare(binder.name, renamable);
        self.naming.spell(id, &mut self.out);
        self.annotation(binder.site(), binder.annotation.as_ref(), ": ");
        id
    }

    fn enter_variable(&mut self, id: BinderId) {
        self.naming.enter(id);
        self.variables.push(id);
    }

    fn leave_variables(&mut self, remaining: usize) {
        self.variables.drain(remaining..).rev().for_each(|id| self.naming.leave(id));
    }

    fn abstraction(&mut self, mut term: &Term) {
        let outer = self.variables.len();
        self.out.open(Region::Block);
        while let Kind::Lambda(binder, body) | Kind::Rec(binder, body) = term.kind() {
            if self.variables.len() > outer {
                self.out.gap();
            }
            self.out.text(if matches!(term.kind(), Kind::Rec(..)) { "rec " } else { "λ" });
            let id = self.declare(binder, true);
            self.out.text(".");
            self.enter_variable(id);
            term = body;
            if self.out.is_full() || matches!(term.kind(), Kind::Rec(..)) {
                break;
            }
        }
        self.out.space();
        self.term(term, ALONE);
        self.out.close();
        self.leave_variables(outer);
    }

    fn lets(&mut self, term: &Term) {
        let Kind::Let(binder, bound, body) = term.kind() else { return };
        self.out.open(Region::Block).text("let ");
        let id = self.declare(binder, true);
        self.out.text(" =").space();
        self.term(bound, ALONE);
        self.out.text(" in").close().gap();
        self.enter_variable(id);
        self.term(body, ALONE);
        self.leave_variables(self.variables.len() - 1);
    }

    fn connective(&mut self, left: &Term, sign: &'static str, right: &Term, level: Level, place: Place) {
        self.term(left, Place { level: level.tighter(), is_last: false });
        self.out.gap().text(sign);
        self.term(right, Place { level, ..place });
    }

    fn application(&mut self, function: &Term, argument: &Term, place: Place) {
        if let Some((operator, left)) = self.as_section(function) {
            self.term(left, Place { level: operator.level(), is_last: false });
            self.out.gap();
            self.operator(operator);
            self.out.text(" ");
            return self.term(argument, Place { level: operator.level().tighter(), ..place });
        }
        match self.as_infix(function) {
            // `- 1` would negate, `(* 1` would open a comment, and a line `> 1` is input in a transcript.
            None | Some(Operator::Subtract | Operator::Multiply | Operator::Greater) => {
                self.term(function, Place { level: Level::Application, is_last: false });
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
        self.term(
            class,
            Place { level: if leads { Level::Application } else { Level::Atom }, is_last: false },
        );
    }

    fn body(&mut self, keyword: &'static str, this: &Binder, body: &Term) {
        self.out.open(Region::Group).text(keyword).text(" (");
        let id = self.declare(this, true);
        self.out.text(")").open(Region::Indent);
        self.naming.enter(id);
        self.selves.push(id);
        if !matches!(body.kind(), Kind::Empty) {
            self.out.space();
            self.row(body);
        }
        self.selves.pop();
        self.naming.leave(id);
        self.out.close().space().text("end").close();
    }

    fn row(&mut self, row: &Term) {
        let (outer, outer_aliases) = (self.attributes.len(), std::mem::take(&mut self.aliases));
        let items: Vec<&Term> = row.items().collect();
        let methods_from = items
            .iter()
            .rposition(|item| !matches!(item.kind(), Kind::Method(..)))
            .map_or(0, |last| last + 1);
        let mut regions = 0;
        for (index, item) in items.iter().enumerate() {
            if self.out.is_full() {
                break;
            }
            if index > 0 {
                self.out.text(";").space();
            }
            // The methods stay the same while the attributes change, so they are the first to be abbreviated.
            let background =
                (index == methods_from && !self.selves.is_empty()).then_some(Region::Background("r"));
            let mark = (self.marked == Some(item.site()) && (index > 0 || !self.selves.is_empty()))
                .then_some(Region::Mark);
            for region in mark.into_iter().chain(background) {
                self.out.open(region);
                regions += 1;
            }
            self.out.open(Region::Block);
            self.item(item);
            self.out.close();
        }
        (0..regions).for_each(|_| _ = self.out.close());
        self.attributes.drain(outer..).rev().for_each(|id| self.naming.leave(id));
        let aliases = std::mem::replace(&mut self.aliases, outer_aliases);
        aliases.into_iter().rev().for_each(|(_, id)| self.naming.leave(id));
    }

    fn item(&mut self, item: &Term) {
        let mut bound = Vec::new();
        match item.kind() {
            Kind::Val(attribute, value, _) => {
                self.out.text("val ");
                bound.push(self.declare(attribute, false));
                self.out.text(" =").space();
                self.term(value, ALONE);
            }
            Kind::Method(method, body, _) => {
                self.out.text("method ").name(method.name);
                self.annotation(method.site(), method.annotation.as_ref(), ": ");
                self.out.text(" =").space();
                self.term(body, ALONE);
            }
            Kind::Inherit(heritage, base, _) => {
                self.out.text("inherit ");
                for label in &heritage.attributes {
                    self.out.text_if(!bound.is_empty(), ", ").name(label.name);
                    bound.push(self.naming.declare(label.name, false));
                }
                self.out.text_if(!bound.is_empty(), " from ");
                self.term(base, ALONE);
                if let Some(alias) = heritage.alias {
                    let id = self.naming.declare(alias, true);
                    self.naming.spell(id, self.out.text(" as "));
                    self.naming.enter(id);
                    self.aliases.push((heritage.position, id));
                }
            }
            _ => {}
        }
        bound.iter().for_each(|&id| self.naming.enter(id));
        self.attributes.extend(bound);
    }
}

fn nth_nearest(binders: &[BinderId], index: u32) -> Option<BinderId> {
    binders.iter().rev().nth(index as usize).copied()
}
