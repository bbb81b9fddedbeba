//! The uses of objects and classes: sends, `super`, duplication and `new`.
//!
//! A send tells something about its receiver: `o#m` asks for a method `m`. But `new c` does not tell which methods
//! `c` has. So if the type of `c` is still unknown, the `new` waits until some other use has told it.

use super::inference::{Inference, NewTerm};
use crate::objects::syntax::{SuperCall, Term, Update};
use crate::objects::types::graph::{Fields, Shape};
use crate::objects::types::reconstruct::blame;
use crate::objects::types::reconstruct::guess::{Guess, State, Subject};
use crate::source::{Diagnostic, Result, Span, Symbol};

impl Inference<'_> {
    /// For `e#m`, the type of `e` flows to `<m: τ>`, and the whole has the type `τ`.
    pub(super) fn send(&mut self, term: &Term, receiver: &Term, message: Symbol) -> Result<Guess> {
        let receiver_type = self.term(receiver)?;
        let node = self.solver.resolve(receiver_type);
        if let Some(methods) = self.solver[node].state.methods()
            && let Some(&known) = methods.get(&message)
        {
            return Ok(known);
        }
        if let Some(written) = self.method_in_written_bounds(receiver_type, message)
            && self.solver.is_unknown(node)
        {
            return Ok(written);
        }
        // The checker will point at a receiver that lacks the method. Otherwise a guess comes from the whole send.
        let is_settled = matches!(self.solver[node].state, State::Known(_));
        let place = if is_settled { receiver.span() } else { term.span() };
        let result = self.solver.unknown_for(Subject::Method(message));
        let wanted = self.solver.object(Fields::from_iter([(message, result)]));
        self.solver.flow(receiver_type, wanted, place);
        Ok(result)
    }

    /// `super#m` has the type that the base class gives `m`.
    pub(super) fn super_call(&mut self, call: SuperCall) -> Guess {
        if let Some(body) = &self.body
            && let Some(methods) = body.bases.get(call.base as usize)
            && let Some(&inherited) = methods.get(&call.message.name)
        {
            return inherited;
        }
        self.solver.unknown()
    }

    /// In `{< a = e >}`, the type of `e` flows to that of `a`, and the whole has the type of self.
    pub(super) fn duplication(&mut self, updates: &[Update]) -> Result<Guess> {
        for update in updates {
            let attribute = self.attribute(update.label.name);
            self.flow_term(&update.value, attribute)?;
        }
        Ok(self.type_of_self())
    }

    /// `new e` has the self type of the class `e`.
    pub(super) fn new_object(&mut self, class: &Term) -> Result<Guess> {
        let class_type = self.term(class)?;
        let instance = self.solver.unknown();
        // An undefined name has no type to wait for, and the checker will report it.
        let is_undefined = class.is_irregular() && matches!(self.solver.state(class_type), State::Unknown);
        if !is_undefined {
            self.instantiate_or_wait(NewTerm { class: class_type, instance, place: class.span() });
        }
        Ok(instance)
    }

    fn instantiate_or_wait(&mut self, new: NewTerm) {
        match self.solver.state(new.class) {
            State::Known(Shape::Class { this, methods, .. }) => {
                self.solver.close_self(this, &methods, new.place);
                self.solver.flow(this, new.instance, new.place);
            }
            State::Unknown => {
                // No `let` may generalise the instance before the class is known.
                let class = self.solver.find(new.class);
                self.solver.lower_level(new.instance, self.solver[class].level);
                self.waiting_new_terms.push(new);
            }
            // It is no class, which the checker will report.
            _ => {}
        }
    }

    /// Goes on with each waiting `new` whose class is known by now.
    pub(super) fn retry_waiting_new_terms(&mut self) {
        for new in std::mem::take(&mut self.waiting_new_terms) {
            self.instantiate_or_wait(new);
        }
    }

    /// After a `let`, fails if a `new` waits for a class that only that `let` could see, since nothing can tell now.
    pub(super) fn give_up_on_inner_new_terms(&mut self) -> Result<()> {
        for new in std::mem::take(&mut self.waiting_new_terms) {
            let class = self.solver.find(new.class);
            // After a conflict the `new` is just dropped, since the checker has the better error.
            if self.solver[class].level <= self.solver.level {
                self.waiting_new_terms.push(new);
            } else if self.solver.conflicts.is_empty() {
                return Err(self.unknown_class("new", class, new.place));
            }
        }
        Ok(())
    }

    /// The error for a `new` or `inherit`, as `keyword` says, whose `class` has stayed unknown.
    pub(super) fn unknown_class(&mut self, keyword: &str, class: Guess, place: Span) -> Diagnostic {
        let root = self.solver.find(class);
        blame::unknown_class(keyword, place, self.solver[root].subject, self.typing.usage.untyped_language())
    }
}
