//! What may stand where: numbers and truth values, and the forms that only assertions have.

use super::{Binary, Expr, Form, Parser, Sort, Unary};
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind};

impl Expr {
    /// What its outermost form is called, if programs lack that.
    pub fn of_assertions_only(&self) -> Option<String> {
        Some(match self.form() {
            Form::Unary(Unary::Factorial, _) => "the factorial".into(),
            Form::Binary(operator @ (Binary::Power | Binary::Iff), ..) => format!("`{}`", operator.sign()),
            Form::Conditional(..) => "`if` as an expression".into(),
            Form::Call(callee, _) => format!("the function `{}`", callee.name()),
            Form::Quantified(..) => "a quantifier".into(),
            _ => return None,
        })
    }
}

impl Parser<'_> {
    /// Holds back an error for the first part of `expression` that the language does not have there.
    pub(super) fn check_sorts(&mut self, expression: &Expr, sort: Sort, is_assertion: bool) {
        let (mut pending, language) = (vec![(expression, sort)], self.scope.language);
        while let (Some((expression, wanted)), None) = (pending.pop(), &self.foreign) {
            limits::checkpoint();
            let foreign = |message: String, label| {
                Diagnostic::new(ErrorKind::NotInLanguage, message).label(expression.span(), label)
            };
            match expression.form() {
                _ if !is_assertion && let Some(what) = expression.of_assertions_only() => {
                    self.hold(foreign(format!("{what} belongs to assertions only"), "not in programs"));
                }
                Form::Conditional(test, yes, no) => {
                    pending.extend([(no, wanted), (yes, wanted), (test, Sort::Bool)])
                }
                _ if expression.sort() != wanted && language != Language::WhileT => {
                    let (needed, found) = if wanted == Sort::Int {
                        ("an arithmetic", "this is a Boolean")
                    } else {
                        ("a Boolean", "this is a number")
                    };
                    let message = format!(
                        "`{language}` needs {needed} expression here; only `whilet` has one sort of expression"
                    );
                    self.hold(foreign(message, found).help("`:lang whilet` has Boolean variables"));
                }
                Form::Unary(operator, operand) => pending.push((operand, operator.sort())),
                Form::Binary(operator, left, right) => {
                    pending.extend([right, left].map(|operand| (operand, operator.operand_sort())))
                }
                Form::Call(_, arguments) => {
                    pending.extend(arguments.iter().rev().map(|one| (one, Sort::Int)))
                }
                Form::Quantified(_, _, body) => pending.push((body, Sort::Bool)),
                Form::Literal(_) | Form::Variable(_) => {}
            }
        }
    }
}
