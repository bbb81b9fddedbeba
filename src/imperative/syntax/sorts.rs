//! What may stand where. `while` and `whilep` keep numbers and truth values apart, and no program has the forms that
//! are meant for assertions, such as quantifiers.

use super::expression::{Expr, Form};
use super::operator::{Binary, Unary};
use super::parser::Parser;
use super::value::Sort;
use crate::limits;
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind};

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    Program,
    Assertion,
}

impl Expr {
    /// What its outermost form is called, if programs lack that.
    pub fn of_assertions_only(&self) -> Option<String> {
        match self.form() {
            Form::Unary(Unary::Factorial, _) => Some("the factorial".into()),
            Form::Binary(operator @ (Binary::Power | Binary::Iff), ..) => {
                Some(format!("`{}`", operator.sign()))
            }
            Form::Conditional(..) => Some("`if` as an expression".into()),
            Form::Call(callee, _) => Some(format!("the function `{}`", callee.name())),
            Form::Quantified(..) => Some("a quantifier".into()),
            Form::Literal(_) | Form::Variable(_) | Form::Unary(..) | Form::Binary(..) => None,
        }
    }
}

impl Parser<'_> {
    /// Holds back an error for the first part of `expression` that the language does not have there.
    pub(super) fn check_sorts(&mut self, expression: &Expr, sort: Sort, setting: Setting) {
        if self.held_error.is_none() {
            self.held_error = first_misplaced_part(expression, sort, setting, self.scope.language);
        }
    }
}

fn first_misplaced_part(
    whole: &Expr,
    sort: Sort,
    setting: Setting,
    language: Language,
) -> Option<Diagnostic> {
    // Each part comes with the sort that its place asks for. The leftmost is on top.
    let mut pending = vec![(whole, sort)];
    while let Some((part, wanted)) = pending.pop() {
        limits::checkpoint();
        if setting == Setting::Program
            && let Some(what) = part.of_assertions_only()
        {
            let error =
                Diagnostic::new(ErrorKind::NotInLanguage, format!("{what} belongs to assertions only"));
            return Some(error.label(part.span(), "not in programs"));
        }
        // A conditional is blamed in its branches, and `whilet` leaves sorts to its type system.
        let is_checked = !matches!(part.form(), Form::Conditional(..)) && language != Language::WhileT;
        if is_checked && part.sort() != wanted {
            return Some(wrong_sort(part, wanted, language));
        }
        match part.form() {
            Form::Literal(_) | Form::Variable(_) => {}
            Form::Unary(operator, operand) => pending.push((operand, operator.sort())),
            Form::Binary(operator, left, right) => {
                pending.extend([(right, operator.operand_sort()), (left, operator.operand_sort())]);
            }
            Form::Conditional(test, yes, no) => {
                pending.extend([(no, wanted), (yes, wanted), (test, Sort::Bool)])
            }
            Form::Call(_, arguments) => {
                pending.extend(arguments.iter().rev().map(|argument| (argument, Sort::Int)))
            }
            Form::Quantified(_, _, body) => pending.push((body, Sort::Bool)),
        }
    }
    None
}

fn wrong_sort(part: &Expr, wanted: Sort, language: Language) -> Diagnostic {
    let needed = if wanted == Sort::Int { "an arithmetic" } else { "a Boolean" };
    let found = if wanted == Sort::Int { "this is a Boolean" } else { "this is a number" };
    let message =
        format!("`{language}` needs {needed} expression here; only `whilet` has one sort of expression");
    Diagnostic::new(ErrorKind::NotInLanguage, message)
        .label(part.span(), found)
        .help("`:lang whilet` has Boolean variables")
}
