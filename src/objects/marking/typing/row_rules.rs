//! The typing rules for rows, the bodies of objects and classes.
//!
//! Each rule takes the first item off the row, and has a premise for the rest. The type `φ` of the row is what the
//! first item defines, followed by the type of the rest.

use super::context::{Context, EarlierMethods, Role};
use super::inference::Inference;
use super::judgement::{RowType, Typing};
use super::premises::Wanted;
use crate::marking::{Checked, require};
use crate::objects::syntax::{Binder, Depth, Heritage, Kind, Term, rewrite};
use crate::objects::types::rules::typing as rule;
use crate::objects::types::{Attribute, ClassType, Ty, side_conditions};
use crate::source::{Symbol, wording};

impl<'x> Inference<'x, '_, '_> {
    /// (Empty) `Γ ⊢ ε :: ∅`
    pub fn empty_row(&mut self) -> Checked {
        self.require_rule(&[rule::EMPTY])?;
        self.expect_premises(0);
        self.require_same_row_type(&RowType::default(), self.claimed_row_type())
    }

    /// (Attr) `Γ* ⊢ e :: τ` and `Γ, a: τ ⊢ r :: φ` give `Γ ⊢ val a = e; r :: attr a: τ; φ`.
    pub fn attribute(&mut self, binder: &Binder, value: &Term, rest: &Term) -> Checked {
        self.require_rule(&[rule::ATTR])?;
        self.expect_premises(2);
        let outer = self.context;
        let value_type = self.type_in(&outer.starred(), value)?;
        let dictated = self.dictated_type(binder, value_type)?;

        // Unless the rule dictates the type of the attribute, the context of the premise for the rest chooses it. If
        // that has no entry for it, the premise is wrong whatever the type, which then only serves the complaint.
        let attribute_in = |premise: &Typing| {
            let written = premise.written_entry(binder.name).map(|entry| entry.ty);
            let ty = dictated.or(written).or(value_type).unwrap_or(Ty::UNIT);
            Attribute { ty, is_mutable: binder.is_mutable }
        };
        let rest_alone = with_attributes_free(rest);
        let taken = self.take(rest, |_, premise| {
            let mut context = outer.clone();
            context.add_attribute(binder.name, attribute_in(premise));
            vec![Wanted::new(context, rest_alone.clone())]
        })?;

        let attribute = match &taken {
            Some(taken) => Some(attribute_in(taken.premise)),
            // A gap stands for the rest, so only the conclusion tells the type.
            None => self.claimed_row_type().attributes.get(&binder.name).copied(),
        };
        let Some(attribute) = attribute else { return Ok(()) };
        self.check_annotation(binder, attribute.ty)?;
        self.require_fit(value, value_type, attribute.ty)?;

        let mut first = RowType::default();
        first.attributes.insert(binder.name, attribute);
        self.concludes_row(first, taken.and_then(|taken| taken.premise.row_type()))
    }

    /// (Method, Method-Subsume) `Γ ⊢ e :: τ'` and `Γ ⊢ r :: φ` give `Γ ⊢ method m = e; r :: m: τ; φ`, if `τ'` fits `τ`.
    /// That `τ` is the annotation of `m`, or else the type that it has in this row already, or else that in the self
    /// type.
    pub fn method(&mut self, binder: &Binder, body: &Term, rest: &Term) -> Checked {
        self.require_rule(&[rule::METHOD, rule::METHOD_SUBSUME])?;
        self.expect_premises(2);
        let body_type = self.type_of(body)?;
        let mut context_of_rest = self.context.clone();
        context_of_rest.earlier_methods.add(binder.name);
        let rest_type = self.row_type_in(&context_of_rest, rest)?;
        let Some(&method_type) = self.claimed_row_type().methods.get(&binder.name) else {
            return Err(self.lacks_method(binder.name, self.conclusion.type_place));
        };
        self.check_annotation(binder, method_type)?;
        self.require_fit(body, body_type, method_type)?;

        let mut first = RowType::default();
        first.methods.insert(binder.name, method_type);
        self.concludes_row(first, rest_type)?;
        self.require_promised_type(binder, method_type)
    }

    /// `Γ(self) has m: τ`, where the student has written `claimed` for `τ`.
    ///
    /// A mistake should be marked once. Object finds any other type than self promises, and Class finds all but a
    /// larger one. So only a larger type in a class is blamed here.
    fn require_promised_type(&self, binder: &Binder, claimed: Ty) -> Checked {
        let name = binder.name;
        // `check_annotation` and `concludes_row` see to it that these two agree with the claimed type.
        let annotated = if binder.annotation.is_some() { Some(claimed) } else { None };
        let earlier = if self.context.earlier_methods.may_include(name) { Some(claimed) } else { None };
        let self_type = self.context.this.map(|this| this.ty);
        let wanted =
            side_conditions::type_of_method(&self.examiner.types(), name, annotated, earlier, self_type);
        let Some(wanted) = wanted else { return Ok(()) };

        let is_larger =
            self.examiner.is_subtype(wanted, claimed) && !self.examiner.are_equivalent(wanted, claimed);
        require(!(is_larger && self.context.is_in_class), self.conclusion.type_place, || {
            let wanted = self.examiner.type_text(wanted);
            let claimed = self.examiner.type_text(claimed);
            format!(
                "{} takes the type of `{name}` from self, which has `{wanted}`, not `{claimed}`",
                self.by.name()
            )
        })
    }

    /// (Inherit) `Γ* ⊢ e :: ζ(τ : φ)` and `Γ, A ⊢ b :: φ'` give `Γ ⊢ inherit A from e; b :: φ; φ'`, if `Γ(self) ≲ τ`
    /// and the attributes of `φ` are `A`. The premises are not counted, since the look-up of self may be one more.
    pub fn inheritance(&mut self, heritage: &Heritage, base: &Term, rest: &Term) -> Checked {
        self.require_rule(&[rule::INHERIT])?;
        let outer = self.context;
        let class = self.class_type_in(&outer.starred(), base)?;
        if let Some(class) = &class {
            self.require_attribute_list(heritage, base, class)?;
            self.require_self_to_suit(base, class)?;
        }

        let inherit = InheritItem {
            attributes: match &class {
                Some(class) if self.examiner.lacks_list(heritage) => {
                    class.attributes.keys().copied().collect()
                }
                _ => heritage.attributes.iter().map(|label| label.name).collect(),
            },
            alias: alias_of_base(heritage, rest),
            class: class.as_ref(),
        };
        let rest_alone = with_base_free(&with_attributes_free(rest), heritage);
        let rest_type = self.take_row(rest, |premise| {
            vec![Wanted::new(inherit.context_of_rest(outer, premise), rest_alone.clone())]
        })?;

        let Some(class) = class else { return Ok(()) };
        self.concludes_row(RowType::of_class(&class), rest_type)
    }

    fn require_attribute_list(&self, heritage: &Heritage, base: &Term, class: &ClassType) -> Checked {
        let is_right = self.examiner.lacks_list(heritage)
            || side_conditions::lists_attributes_of_base(heritage, &class.attributes);
        require(is_right, base.span(), || {
            let attributes = wording::listing(class.attributes.keys(), "and");
            format!("`inherit` has to list exactly the attributes of this class: {attributes}")
        })
    }

    /// `Γ(self) ≲ τ`. If the student has a premise for the look-up of self, the type there has to suit as well.
    fn require_self_to_suit(&mut self, base: &Term, class: &ClassType) -> Checked {
        let Some(this) = self.context.presumed_self() else { return Ok(()) };
        let need = "self to fit the self type of this class";
        if let Some(written) = self.take_look_up(this.name, self.conclusion.subject.span())? {
            self.require(side_conditions::self_suits_base(written, class.this), base.span(), need)?;
        }
        self.require(side_conditions::self_suits_base(this.ty, class.this), base.span(), need)
    }

    /// The conclusion must have the row type `first; rest`. There is nothing to check if a gap hides `rest`.
    fn concludes_row(&mut self, first: RowType, rest: Option<&RowType>) -> Checked {
        let Some(rest) = rest else { return Ok(()) };
        let mut whole = first;
        for (name, &later) in &rest.methods {
            let earlier = *whole.methods.entry(*name).or_insert(later);
            if earlier != later {
                let need = format!("each definition of `{name}` to have one type");
                let condition = side_conditions::definitions_agree(earlier, later);
                self.require(condition, self.conclusion.type_place, &need)?;
            }
        }
        whole.attributes.extend(rest.attributes.clone());

        let claimed = self.claimed_row_type();
        // Outside a class, the student need not list the attributes, since the thesis lists none there.
        if !self.context.is_in_class {
            whole.attributes.retain(|name, _| claimed.attributes.contains_key(name));
        }
        self.require_same_row_type(&whole, claimed)
    }

    fn claimed_row_type(&self) -> &'x RowType {
        self.conclusion.row_type().expect("a row has a row type")
    }
}

/// What `inherit A from e as s` binds in the rest of its row.
struct InheritItem<'c> {
    attributes: Vec<Symbol>,
    alias: Option<Symbol>,
    /// The type of `e`, unless a gap hides it.
    class: Option<&'c ClassType>,
}

impl InheritItem<'_> {
    /// `Γ, A`, with the methods and the alias of the base.
    fn context_of_rest(&self, outer: &Context, premise: &Typing) -> Context {
        let mut context = outer.clone();
        for name in &self.attributes {
            context.add_attribute(*name, self.attribute(*name, premise));
        }
        match self.class {
            Some(class) => {
                for name in class.methods.keys() {
                    context.earlier_methods.add(*name);
                }
            }
            None => context.earlier_methods = EarlierMethods::Unknown,
        }
        if let Some(alias) = self.alias {
            let methods = self.class.map(|class| class.methods.clone());
            context.roles.insert(alias, Role::Base(methods));
        }
        context
    }

    /// If a gap hides the class, an attribute is what the premise for the rest says.
    fn attribute(&self, name: Symbol, premise: &Typing) -> Attribute {
        if let Some(attribute) = self.class.and_then(|class| class.attributes.get(&name)) {
            return *attribute;
        }
        match premise.written_entry(name) {
            Some(entry) => Attribute { ty: entry.ty, is_mutable: entry.is_mutable },
            None => Attribute { ty: Ty::UNIT, is_mutable: false },
        }
    }
}

/// The `s` of `as s`. A base without one is called `super`.
fn alias_of_base(heritage: &Heritage, rest: &Term) -> Option<Symbol> {
    match heritage.alias {
        None if rest.calls_super() => Some(Symbol::new("super")),
        alias => alias,
    }
}

/// The rest of a row as its premise has it, where the attributes of the first item are names of the context.
fn with_attributes_free(rest: &Term) -> Term {
    let mentions_outer_attribute = |term: &Term, depth: Depth| term.needs().attributes > depth.attributes;
    let as_free_name = |term: &Term, _| match term.kind() {
        Kind::Attribute { name, .. } => Some(term.with(Kind::Free(*name))),
        _ => None,
    };
    rewrite(rest, Depth::default(), &mentions_outer_attribute, &as_free_name)
}

/// Likewise for the alias `s` of an `inherit`: in the premise, `s#m` is a message to a name of the context.
fn with_base_free(rest: &Term, heritage: &Heritage) -> Term {
    let as_message = |term: &Term, _| match term.kind() {
        Kind::Super(call) if call.base == heritage.position => {
            Some(term.with(Kind::Send(term.with(Kind::Free(call.alias)), call.message)))
        }
        _ => None,
    };
    rewrite(rest, Depth::default(), &|term, _| term.calls_super(), &as_message)
}
