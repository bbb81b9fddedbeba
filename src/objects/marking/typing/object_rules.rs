//! The typing rules for objects, classes and messages. Those for the rows inside them are in `row_rules`.

use super::binders::spellings;
use super::context::{Context, EarlierMethods, Role};
use super::inference::Inference;
use super::judgement::RowType;
use super::premises::Wanted;
use crate::marking::{Checked, Fault, Reason, require};
use crate::objects::marking::judgement::Judgement;
use crate::objects::marking::sameness::outer_name;
use crate::objects::syntax::{Binder, Depth, Kind, Label, Term, Update, rewrite};
use crate::objects::types::rules::{typing as rule, typing_beyond as beyond};
use crate::objects::types::{ClassType, Fields, Ty, side_conditions};
use crate::source::{Span, Symbol};
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl<'tree> Inference<'_, '_, 'tree> {
    /// `s#m` looks like any other message. Only the context tells whether `s` names a base class.
    pub fn send_or_super(&mut self, receiver: &Term, message: Label) -> Checked {
        let role = outer_name(receiver).and_then(|name| self.context.roles.get(&name));
        match role {
            Some(Role::Base(methods)) => self.super_call(methods.as_deref(), message),
            _ => self.send(receiver, message),
        }
    }

    /// (Send) `Γ ⊢ e :: <m: τ; φ>` gives `Γ ⊢ e#m :: τ`.
    fn send(&mut self, receiver: &Term, message: Label) -> Checked {
        self.require_rule(&[rule::SEND])?;
        self.expect_premises(1);
        let Some(receiver_type) = self.type_of(receiver)? else { return Ok(()) };
        let found = self.examiner.types().method_type(receiver_type, message.name);
        let result = found.ok_or_else(|| self.lacks_method(message.name, message.span))?;
        self.concludes(Some(result))
    }

    /// (Super) `Γ ⊢ s#m :: τ`, if the base class that `s` names has the method `m: τ`.
    fn super_call(&mut self, methods_of_base: Option<&Fields>, message: Label) -> Checked {
        require(self.by == beyond::SUPER, self.conclusion.subject.span(), || {
            "this calls a method of a base class, which has no type of its own".into()
        })?;
        self.expect_premises(0);
        let Some(methods) = methods_of_base else { return Ok(()) };
        self.concludes_method_type(methods, message)
    }

    /// (Send') `Γ* ⊢ ω :: m: τ; φ` gives `Γ ⊢ ω#m :: τ`.
    pub fn send_to_row(&mut self, row: &Term, message: Label) -> Checked {
        self.require_rule(&[rule::SEND_ROW])?;
        self.expect_premises(1);
        let context = Context { is_in_class: false, ..self.context.starred() };
        let Some(row_type) = self.row_type_in(&context, row)? else { return Ok(()) };
        self.concludes_method_type(&row_type.methods, message)
    }

    /// (Object) `Γ*, self: τ ⊢ r :: φ` and `τ ∼ <methods φ>` give `Γ ⊢ object (self: τ) r end :: τ`.
    pub fn object(&mut self, this: &Binder, row: &Term) -> Checked {
        self.require_rule(&[rule::OBJECT])?;
        self.expect_premises(1);
        let self_type = self.claimed_type();
        let mut outer = Context { is_in_class: false, ..self.context.starred() };
        if this.is_open_self() {
            outer.meaning_of_self = Some(self_type);
        }
        let Some(row_type) = self.take_row_under_self(&outer, this, self_type, row)? else { return Ok(()) };
        let methods = Rc::new(row_type.methods.clone());
        let condition = side_conditions::self_has_exactly(&mut self.examiner.types(), self_type, methods);
        let need = "the type of self to have exactly the methods of the row";
        self.require(condition, self.conclusion.type_place, need)
    }

    /// (Class) `Γ*, self: τ ⊢ b :: φ` and `τ ≲ <methods φ>` give `Γ ⊢ class (self: τ) b end :: ζ(τ : φ)`.
    pub fn class(&mut self, this: &Binder, body: &Term) -> Checked {
        self.require_rule(&[rule::CLASS])?;
        let Some(claimed) = self.examiner.types().shape(self.claimed_type()).as_class() else {
            return Err(self.wrong_conclusion("Class gives a type `ζ(τ : φ)`"));
        };
        self.expect_premises(1);
        let outer =
            Context { is_in_class: true, meaning_of_self: Some(claimed.this), ..self.context.starred() };
        if let Some(row_type) = self.take_row_under_self(&outer, this, claimed.this, body)? {
            self.require_same_row_type(row_type, &RowType::of_class(&claimed))?;
        }
        let condition =
            side_conditions::self_has_at_least(&mut self.examiner.types(), claimed.this, claimed.methods);
        self.require(
            condition,
            self.conclusion.type_place,
            "the type of self to have the methods of the body",
        )
    }

    /// (New) `Γ ⊢ e :: ζ(τ : φ)` and `τ ∼ <methods φ>` give `Γ ⊢ new e :: τ`.
    pub fn instantiation(&mut self, class: &Term) -> Checked {
        self.require_rule(&[rule::NEW])?;
        self.expect_premises(1);
        let Some(ClassType { this, methods, .. }) = self.class_type_in(self.context, class)? else {
            return Ok(());
        };
        let condition = side_conditions::self_has_exactly(&mut self.examiner.types(), this, methods);
        self.require(condition, class.span(), "this class to define exactly the methods of its self type")?;
        self.concludes(Some(this))
    }

    /// (Dupl, Dupl-Subsume) `Γ ⊢ {< a1 = e1; …; an = en >} :: Γ(self)`, if each `ei` has a type that fits `Γ(ai)`.
    /// The premises are not counted, since the look-ups of self and of each `ai` may be further ones.
    pub fn duplication(&mut self, updates: &[Update]) -> Checked {
        self.require_rule(&[rule::DUPL, rule::DUPL_SUBSUME])?;
        let place = self.conclusion.subject.span();
        let Some(this) = self.context.presumed_self() else {
            return Err(Reason::Result.at(place, "there is no self here to copy"));
        };
        for update in updates {
            let ty = self.type_of_updated(update.label)?;
            self.take_fitting(&update.value, ty)?;
        }
        self.take_exact_look_up(this.name, this.ty, place)?;
        for Update { label, .. } in updates {
            let ty = self.type_of_updated(*label)?;
            self.take_exact_look_up(label.name, ty, label.span)?;
        }
        self.concludes(Some(this.ty))
    }

    /// `Γ(a)`, for an attribute that a duplication updates.
    fn type_of_updated(&self, label: Label) -> Checked<Ty> {
        if let Some(attribute) = self.context.attributes.get(&label.name) {
            return Ok(attribute.ty);
        }
        let presumed = self.context.type_if_undetermined(label.name);
        presumed.ok_or_else(|| Reason::Result.at(label.span, "this is no attribute of self here"))
    }

    /// The thesis writes a look-up as a premise `Γ ⊢ name :: τ`. If the student has done so, takes it and gives `τ`.
    pub fn take_look_up(&mut self, name: Symbol, place: Span) -> Checked<Option<Ty>> {
        let is_written = self
            .premises
            .remaining(Judgement::as_typing)
            .any(|premise| outer_name(&premise.subject) == Some(name));
        if is_written { self.type_of(&Term::new(Kind::Free(name), place)) } else { Ok(None) }
    }

    /// As [`Inference::take_look_up`], where Subsume must not have made the type larger than `ty`.
    fn take_exact_look_up(&mut self, name: Symbol, ty: Ty, place: Span) -> Checked {
        let Some(found) = self.take_look_up(name, place)? else { return Ok(()) };
        require(self.examiner.are_equivalent(found, ty), place, || {
            format!(
                "{} looks `{name}` up by Id, at exactly `{}`",
                self.by.name(),
                self.examiner.type_text(ty)
            )
        })
    }

    /// Takes the premise `outer, self: τ ⊢ row :: φ`, which may give self another name, and gives `φ`.
    fn take_row_under_self(
        &mut self,
        outer: &Context,
        this: &Binder,
        self_type: Ty,
        row: &Term,
    ) -> Checked<Option<&'tree RowType>> {
        if !side_conditions::may_be_type_of_self(&self.examiner.types(), self_type) {
            return Err(self.wrong_conclusion("self needs an object type"));
        }
        self.require_annotation(this)?;
        if let Some(written) = &this.annotation {
            self.check_written_type(written, self_type, outer.meaning_of_self)?;
        }
        self.take_row(row, |premise| {
            let spellings = spellings(this, row, premise, outer);
            spellings.iter().map(|names| row_with_self_named(outer, names[0], self_type, row)).collect()
        })
    }

    /// Takes the premise `context ⊢ class :: ζ(τ : φ)`.
    pub fn class_type_in(&mut self, context: &Context, class: &Term) -> Checked<Option<ClassType>> {
        let Some(ty) = self.type_in(context, class)? else { return Ok(None) };
        let Some(class_type) = self.examiner.types().shape(ty).as_class() else {
            return Err(self.unsuitable(class, ty, "a class type"));
        };
        Ok(Some(class_type))
    }

    fn concludes_method_type(&self, methods: &Fields, message: Label) -> Checked {
        match methods.get(&message.name) {
            Some(ty) => self.concludes(Some(*ty)),
            None => Err(self.lacks_method(message.name, message.span)),
        }
    }

    pub fn lacks_method(&self, name: Symbol, place: Span) -> Fault {
        Reason::Result.at(place, format!("{} needs a type with the method `{name}`", self.by.name()))
    }
}

/// The premise about the row of an object or class, if it calls self by this name.
fn row_with_self_named(outer: &Context, name: Symbol, self_type: Ty, row: &Term) -> Wanted {
    let mut context = outer.clone();
    context.add_self(name, self_type);
    context.earlier_methods = EarlierMethods::Known(FxHashSet::default());
    let as_free_name = |term: &Term, _| match term.kind() {
        Kind::SelfRef(_) => Some(term.with(Kind::Free(name))),
        _ => None,
    };
    Wanted::new(context, rewrite(row, Depth::default(), &|term, _| term.mentions_self(), &as_free_name))
}
