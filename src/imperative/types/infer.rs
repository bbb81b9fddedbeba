//! Guesses a context for a command or an expression.
//!
//! In `x := y; if (y) then skip else skip`, the assignment ties `x` to `y`, and the condition then makes both `bool`.
//! Things that must have one type form a class, and the classes are kept by union-find. Nothing fails here: where two
//! uses conflict, the first wins, and `check` reports the second.

use super::context::{Context, Subject, Typed};
use crate::imperative::state::State;
use crate::imperative::syntax::{Command, Expr, Form, Kind, Sort};
use crate::limits;
use crate::source::{Span, Symbol};
use rustc_hash::FxHashMap;

/// Gives each global the type of its value in `state`, else the one that its first telling use asks for, else `int`.
pub(crate) fn infer(subject: Subject, globals: impl Iterator<Item = Symbol>, state: &State) -> Context {
    let mut names: Vec<Symbol> = globals.collect();
    names.sort_by_key(|name| name.as_str());
    names.dedup();

    let mut inference = Inference::default();
    let mut classes_of_globals = Vec::new();
    for name in names {
        let class = match state.global(name) {
            Some(value) => inference.decided_class(value.sort(), Span::NOWHERE),
            None => inference.new_class(Class::Open),
        };
        inference.scope.insert(name, class);
        classes_of_globals.push((name, class));
    }
    match subject {
        Subject::Command(command) => inference.visit_command(command),
        Subject::Expression(expression) => {
            inference.class_of(expression);
        }
    }
    classes_of_globals.into_iter().map(|(name, class)| (name, inference.type_of(class))).collect()
}

/// A position in [`Inference::classes`].
type ClassId = usize;

#[derive(Clone, Copy)]
enum Class {
    /// Nothing has asked for a type yet.
    Open,
    Decided(Typed),
    /// It has been merged into another.
    SameAs(ClassId),
}

#[derive(Default)]
struct Inference {
    classes: Vec<Class>,
    scope: FxHashMap<Symbol, ClassId>,
}

// What each construct asks for.
impl Inference {
    fn visit_command(&mut self, command: &Command) {
        match command.kind() {
            Kind::Assign(target, value) => {
                let class_of_value = self.class_of(value);
                self.unite(self.scope[target], class_of_value);
            }
            Kind::If(test, ..) | Kind::While { test, .. } => {
                self.ask_for(Sort::Bool, test);
                self.visit_parts(command);
            }
            Kind::Block(local, initial, _) => {
                let class = self.class_of(initial);
                let outer_class = self.scope.insert(*local, class);
                self.visit_parts(command);
                if let Some(outer_class) = outer_class {
                    self.scope.insert(*local, outer_class);
                }
            }
            _ => self.visit_parts(command),
        }
    }

    fn visit_parts(&mut self, command: &Command) {
        for part in command.parts() {
            limits::deep(|| self.visit_command(part));
        }
    }

    fn class_of(&mut self, expression: &Expr) -> ClassId {
        match expression.form() {
            Form::Variable(name) => return self.scope[name],
            Form::Unary(operator, operand) => self.ask_for(operator.sort(), operand),
            Form::Binary(operator, left, right) => {
                self.ask_for(operator.operand_sort(), left);
                self.ask_for(operator.operand_sort(), right);
            }
            Form::Literal(_) | Form::Conditional(..) | Form::Call(..) | Form::Quantified(..) => {}
        }
        self.decided_class(expression.sort(), expression.span())
    }

    fn ask_for(&mut self, sort: Sort, expression: &Expr) {
        let actual = limits::deep(|| self.class_of(expression));
        let wanted = self.decided_class(sort, expression.span());
        self.unite(actual, wanted);
    }
}

// Union-find.
impl Inference {
    fn new_class(&mut self, class: Class) -> ClassId {
        self.classes.push(class);
        self.classes.len() - 1
    }

    fn decided_class(&mut self, sort: Sort, because: Span) -> ClassId {
        self.new_class(Class::Decided(Typed { sort, because }))
    }

    /// The class that this one has been merged into in the end.
    fn root(&mut self, class: ClassId) -> ClassId {
        let Class::SameAs(next) = self.classes[class] else { return class };
        let root = limits::deep(|| self.root(next));
        self.classes[class] = Class::SameAs(root);
        root
    }

    /// Merges two classes, unless both are decided.
    fn unite(&mut self, one: ClassId, other: ClassId) {
        let one = self.root(one);
        let other = self.root(other);
        if one == other {
            return;
        }
        if let Class::Open = self.classes[one] {
            self.classes[one] = Class::SameAs(other);
        } else if let Class::Open = self.classes[other] {
            self.classes[other] = Class::SameAs(one);
        }
    }

    fn type_of(&mut self, class: ClassId) -> Typed {
        let root = self.root(class);
        match self.classes[root] {
            Class::Decided(typed) => typed,
            Class::Open | Class::SameAs(_) => Typed { sort: Sort::Int, because: Span::NOWHERE },
        }
    }
}
