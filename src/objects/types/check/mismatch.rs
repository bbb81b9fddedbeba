//! The error for a side condition that fails, such as an argument that does not fit its parameter.
//!
//! In each condition here, the left type is the one that the program has, and the right one is what is demanded.

use super::checker::Checker;
use super::demand::Demand;
use crate::objects::syntax::{Kind, Operator, Spelling, Term};
use crate::objects::types::bounds::Bound;
use crate::objects::types::condition::Condition;
use crate::objects::types::difference::{Difference, Part, Reason};
use crate::objects::types::elaborate::Side;
use crate::objects::types::errors::{hidden_attribute, type_error};
use crate::objects::types::relation::Relation;
use crate::objects::types::side_conditions::compares_basic_values;
use crate::settings::Language;
use crate::source::{Diagnostic, Span, Symbol};

impl Checker<'_> {
    pub fn mismatch(
        &mut self,
        failed: Condition,
        difference: &Difference,
        place: Span,
        demand: Demand,
    ) -> Diagnostic {
        if let Some(error) = self.undefined_methods(failed, place, demand) {
            return error;
        }
        let demanded = self.type_text(failed.right);
        let error =
            self.label_type(type_error(headline(demand, &demanded)), place, label_lead(demand), failed.left);
        let advice = match self.attribute_taken_for_method(difference, demand) {
            Some(name) => Some(hidden_attribute(name)),
            None => self.advice_on_mismatch(failed, demand),
        };
        let advice_on_guess = self.advice_on_earlier_guess(failed, demand);
        let error = self.with_difference(error, difference);
        self.explain_binary_method(error, failed.left, difference)
            .maybe_help(advice)
            .maybe_help(advice_on_guess)
    }

    /// The plainer error for an object or a `new` whose row lacks methods that the self type promises.
    fn undefined_methods(&self, failed: Condition, place: Span, demand: Demand) -> Option<Diagnostic> {
        let missing = self.missing_methods(failed.left, failed.right)?;
        match demand {
            Demand::ObjectSelf => Some(
                type_error(format!("this object does not define {missing}, which its self type promises"))
                    .label(place, "only a class may leave methods out"),
            ),
            Demand::Instantiation => Some(
                type_error("this class is abstract, so it has no instances")
                    .label(place, format!("does not define {missing}"))
                    .help("inherit from it, define what is missing, and instantiate that class"),
            ),
            _ => None,
        }
    }

    /// The method that an argument lacks, if the program has an attribute of that name.
    fn attribute_taken_for_method(&self, difference: &Difference, demand: Demand) -> Option<Symbol> {
        let Reason::LeftLacks(Part::Method(name)) = difference.reason else { return None };
        let is_argument = matches!(demand, Demand::Argument(_) | Demand::Instance(_));
        if is_argument && self.usage.rests_on_attribute(name) { Some(name) } else { None }
    }

    fn advice_on_mismatch(&mut self, failed: Condition, demand: Demand) -> Option<String> {
        if self.only_lacks_subtyping(failed, demand) {
            return Some(match self.system.language {
                Language::Lco => {
                    format!("it is a subtype, so coerce it: `(… : {})`", self.type_text(failed.right))
                }
                Language::Lrt => "it is a subtype, which `:lang lsrt` would accept".into(),
                _ => "it is a subtype, which `:lang lsub` would accept".into(),
            });
        }
        match demand {
            Demand::Update(name) if self.system.implicit_subtyping => {
                let wider = self.types.bound_of(Bound::Join, failed.left, failed.right).ok()?;
                let wider = self.type_text(wider);
                Some(format!(
                    "an attribute gets the smallest type of its first value; `val {name} : {wider} = …` gives it room"
                ))
            }
            Demand::Override(_) | Demand::Redefinition(_) | Demand::ClassSelf | Demand::Instantiation => {
                Some("a method that is inherited or redefined keeps its type".into())
            }
            Demand::Argument(function) => advice_on_comparison(operator_of(function)?).map(String::from),
            _ => None,
        }
    }

    /// Whether a language with implicit subtyping would have accepted this.
    fn only_lacks_subtyping(&mut self, failed: Condition, demand: Demand) -> bool {
        let is_exact_in_every_language = matches!(demand, Demand::ObjectSelf | Demand::Redefinition(_));
        failed.relation == Relation::Equivalent
            && !self.system.implicit_subtyping
            && !is_exact_in_every_language
            && self.types.holds(Relation::Subtype, failed.left, failed.right)
    }
}

/// The first line of the error. `ty` is the type that is demanded.
fn headline(demand: Demand, ty: &str) -> String {
    match demand {
        Demand::Argument(function) => match operator_of(function) {
            Some(operator) => format!("`{operator}` needs an operand of type `{ty}`"),
            None => format!("this function needs an argument of type `{ty}`"),
        },
        Demand::Condition(Spelling::If) => "a condition must have type `bool`".into(),
        Demand::Condition(_) => "`&&` and `||` need operands of type `bool`".into(),
        Demand::OnlyBranch => "without `else`, the branch must have type `unit`".into(),
        Demand::Coercion => format!("this does not fit the type `{ty}`"),
        Demand::Declared(binder) | Demand::Override(binder) => {
            format!("`{}` must have type `{ty}`", binder.name)
        }
        Demand::Redefinition(name) => format!("the method `{name}` already has type `{ty}` in this body"),
        Demand::Update(name) => format!("the attribute `{name}` has type `{ty}`"),
        Demand::ObjectSelf | Demand::ClassSelf | Demand::Instantiation => {
            format!("the self type does not match the methods, which are `{ty}`")
        }
        Demand::Inheritance => format!("to inherit from this class, self must be a subtype of `{ty}`"),
        Demand::Instance(Side::Lower) | Demand::WrittenBound(Side::Lower) => {
            format!("a type variable stands for `{ty}` here, which is not above its lower bound")
        }
        Demand::Instance(_) => format!("this name can only be used on subtypes of `{ty}`"),
        Demand::WrittenBound(_) => format!("this variable must be a subtype of `{ty}`"),
    }
}

/// What the label says in front of the type that the program has.
fn label_lead(demand: Demand) -> &'static str {
    match demand {
        Demand::Argument(_)
        | Demand::Condition(_)
        | Demand::OnlyBranch
        | Demand::Coercion
        | Demand::Declared(_)
        | Demand::Override(_)
        | Demand::Update(_) => "has type",
        Demand::Redefinition(_) => "gives it type",
        Demand::ObjectSelf | Demand::ClassSelf | Demand::Instantiation => "has the self type",
        Demand::Inheritance => "gets a self of type",
        Demand::Instance(Side::Lower) | Demand::WrittenBound(Side::Lower) => "has the bound",
        Demand::Instance(_) => "is used on",
        Demand::WrittenBound(_) => "stands for",
    }
}

fn advice_on_comparison(operator: Operator) -> Option<&'static str> {
    if compares_basic_values(operator) {
        Some("only two integers, two Booleans or two strings can be compared")
    } else if operator.is_comparison() {
        Some("only integers can be compared")
    } else {
        None
    }
}

/// The operator in `op` or `op e`.
fn operator_of(function: &Term) -> Option<Operator> {
    let head = if let Kind::App(head, _) = function.kind() { head } else { function };
    if let Kind::Operator(operator) = head.kind() { Some(*operator) } else { None }
}
