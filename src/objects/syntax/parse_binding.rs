//! Whatever binds a variable: parameters, patterns, `let` and `rec`.
//!
//! The sugar goes at once, so `let rec f x = e` is read as `let f = rec f. λx. e`.
//!
//! ```text
//! let-binding ::= [rec] binding | param [: τ] = e | rec (x : τ) = e
//! binding     ::= NAME param* [: τ] = e
//! param       ::= x | () | (x [: τ]) | (param, param, … [: τ]) | (param : τ)
//! ```

use super::foreign::Foreign;
use super::parser::RESERVED;
use super::{Binder, Feature, Former, Kind, Label, Parser, Purity, Term, TypeExpr, TypeKind};
use crate::lexer::{Descent, Token};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// What a name is bound to: `[: τ] = e`.
pub(super) struct Bound {
    pub annotation: Option<TypeExpr>,
    pub term: Term,
}

/// When `rec x. e` is more than just `e`.
#[derive(Clone, Copy)]
pub(super) enum RecIsKept {
    Always,
    /// For a class declaration: only if it mentions its own name, in a term or in a type.
    IfMentioned,
}

/// All of a `let` up to its `in`.
pub(super) struct LetBinding {
    pub binder: Rc<Binder>,
    pub bound: Term,
    pub purity: Purity,
}

impl Parser<'_> {
    /// The binder of a λ, `rec` or self, which the thesis's type systems want annotated. Notes it if it is not.
    pub(super) fn needing_annotation(&mut self, binder: Binder) -> Rc<Binder> {
        self.usage.lacks_annotations |= binder.annotation.is_none();
        Rc::new(binder)
    }

    pub(super) fn variable_binder(&self, label: Label, annotation: Option<TypeExpr>) -> Binder {
        Binder { spelling: self.spelling_at(label), ..Binder::new(label, annotation) }
    }

    /// A `param`, if one comes next.
    pub(super) fn parameter(&mut self) -> Result<Option<Binder>> {
        let opening = self.tokens.span();
        if self.tokens.at_name(RESERVED) {
            let label = self.name("a parameter")?;
            return Ok(Some(self.variable_binder(label, None)));
        }
        if !self.tokens.eat(Token::LeftParen) {
            return Ok(None);
        }
        if self.tokens.eat(Token::RightParen) {
            let span = self.tokens.since(opening);
            let unit = TypeExpr::new(TypeKind::Unit, span);
            return Ok(Some(Binder::new(Label { name: Symbol::new("_"), span }, Some(unit))));
        }
        let mut binder = self.unclosed(|parser| parser.parameter_or_pattern(opening))?;
        self.annotate(&mut binder)?;
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        Ok(Some(binder))
    }

    pub(super) fn required_parameter(&mut self) -> Result<Binder> {
        match self.parameter()? {
            Some(parameter) => Ok(parameter),
            // No name comes next, so this gives the usual error for a missing one.
            None => self.name("a parameter").map(|label| Binder::new(label, None)),
        }
    }

    /// `param, param, …`, after a `(`.
    fn parameter_or_pattern(&mut self, opening: Span) -> Result<Binder> {
        let first = self.nested(Self::required_parameter)?;
        if self.tokens.peek() != Token::Comma {
            return Ok(first);
        }
        let mut parts = vec![first];
        while self.tokens.eat(Token::Comma) {
            parts.push(self.nested(Self::required_parameter)?);
        }
        self.pattern(parts, opening)
    }

    /// Takes a `: τ` for a binder that has no annotation yet.
    pub(super) fn annotate(&mut self, binder: &mut Binder) -> Result<()> {
        if binder.annotation.is_none() {
            binder.annotation = self.optional_annotation()?;
        }
        Ok(())
    }

    /// The one binder for `(x, y, …)`.
    fn pattern(&mut self, parts: Vec<Binder>, opening: Span) -> Result<Binder> {
        let span = self.tokens.since(opening).to(self.tokens.span());
        self.usage.note(Feature::Extension("tuples"), span);
        self.check_tuple_size(parts.len(), span)?;
        let mut seen = FxHashSet::default();
        for part in &parts {
            if part.is_pattern() {
                return Err(Foreign::NestedPatterns.refusal(part.span));
            }
            if !seen.insert(part.name) && !part.name.is("_") {
                let message = format!("this pattern has `{}` twice", part.name);
                return Err(Diagnostic::new(ErrorKind::Syntax, message).label(part.span, "the second time"));
            }
        }
        // `((x: int), y)` has the annotation `int * _`.
        let mut annotation = None;
        if parts.iter().any(|part| part.annotation.is_some()) {
            self.usage.note(Feature::Holes, span);
            let types = parts.iter().map(annotation_or_hole).collect();
            annotation = Some(TypeExpr::new(TypeKind::Data(Former::Tuple, types), span));
        }
        let parts: Vec<Symbol> = parts.iter().map(|part| part.name).collect();
        let name = Symbol::new(&format!("({})", wording::joined(&parts, ", ")));
        Ok(Binder { parts, ..Binder::new(Label { name, span }, annotation) })
    }

    /// `param*`
    pub(super) fn parameters(&mut self) -> Result<Vec<Rc<Binder>>> {
        let mut parameters = Vec::new();
        loop {
            self.tokens.check_nesting(parameters.len())?;
            let Some(parameter) = self.parameter()? else { return Ok(parameters) };
            parameters.push(self.needing_annotation(parameter));
        }
    }

    /// Refuses OCaml's `'a. τ`, of which `annotation` would be the part before the dot.
    pub(super) fn refuse_quantifier(&self, annotation: Option<&TypeExpr>) -> Result<()> {
        match (annotation, self.tokens.peek()) {
            (Some(annotation), Token::Dot | Token::TypeVariable) if annotation.has_holes() => {
                Err(Foreign::PolymorphicMethods.refusal(annotation.span().to(self.tokens.span())))
            }
            _ => Ok(()),
        }
    }

    /// Parses a `body` under `parameters`, and wraps it in a λ for each.
    pub(super) fn function(
        &mut self,
        start: Span,
        parameters: Vec<Rc<Binder>>,
        body: fn(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        for parameter in &parameters {
            self.scope.enter_variable(parameter, Purity::default());
        }
        let mut term = body(self)?;
        for (index, parameter) in parameters.into_iter().enumerate().rev() {
            self.scope.leave_variable(&parameter);
            let span = self.tokens.since(if index == 0 { start } else { parameter.span });
            term = Term::new(Kind::Lambda(parameter, term), span);
        }
        Ok(term)
    }

    /// `param* [: τ] = e`, after a name. The annotation of `f (x: int) : bool = e` is `int → bool`.
    pub(super) fn binding(&mut self) -> Result<Bound> {
        let start = self.tokens.span();
        let parameters = self.parameters()?;
        let result_type = self.optional_annotation()?;
        let annotation = result_type.map(|result| function_type(&parameters, result));
        self.refuse_quantifier(annotation.as_ref())?;
        self.tokens.expect(Token::Equal, "`=`").map_err(|error| self.explain_stray_comma(error))?;
        let term = self.function(start, parameters, Self::term)?;
        Ok(Bound { annotation, term })
    }

    fn explain_stray_comma(&self, error: Diagnostic) -> Diagnostic {
        if self.tokens.peek() == Token::Comma {
            error.help("a tuple needs parentheses: `let (x, y) = …`")
        } else {
            error
        }
    }

    /// `rec x. e`, where `label` is the `x`, and `read_body` reads its annotation and `e`.
    pub(super) fn recursion(
        &mut self,
        start: Span,
        label: Label,
        read_body: impl FnOnce(&mut Self) -> Result<Bound>,
        is_kept: RecIsKept,
    ) -> Result<Term> {
        let x = self.variable_binder(label, None);
        let mentions_before = self.impure_mentions;
        self.scope.enter_variable(&x, Purity::default());
        let Bound { annotation, term: body } = read_body(self)?;
        let may_allocate = self.purity(&body, mentions_before).may_allocate;
        self.scope.leave_variable(&x);
        if let RecIsKept::IfMentioned = is_kept {
            let is_in_type = self.declaring.is_some_and(|class| class.is_used_as_type);
            if body.needs().variables == 0 && !is_in_type {
                return Ok(body);
            }
        }
        if may_allocate && self.usage.allocating_rec.is_none() {
            self.usage.allocating_rec = Some(body.span());
        }
        let binder = self.needing_annotation(Binder { annotation, ..x });
        Ok(self.node(start, Kind::Rec(binder, body)))
    }

    /// A `let-binding`, after its `let`.
    pub(super) fn let_binding(&mut self) -> Result<LetBinding> {
        let mentions_before = self.impure_mentions;
        let (binder, bound) = if self.tokens.peek() == Token::LeftParen {
            self.pattern_binding()?
        } else if self.tokens.eat_word("rec") {
            self.recursive_binding()?
        } else {
            self.named_binding()?
        };
        let purity = self.purity(&bound, mentions_before);
        let binder = Rc::new(Binder { may_allocate: purity.may_allocate, ..binder });
        Ok(LetBinding { binder, bound, purity })
    }

    /// `(…) [: τ] = e`
    fn pattern_binding(&mut self) -> Result<(Binder, Term)> {
        let opening = self.tokens.span();
        let mut binder = self.required_parameter()?;
        self.usage.note(Feature::Extension("patterns"), opening);
        self.annotate(&mut binder)?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let bound = self.term()?;
        Ok((binder, bound))
    }

    /// `NAME param* [: τ] = e`
    fn named_binding(&mut self) -> Result<(Binder, Term)> {
        let label = self.name("a name")?;
        *self.unfinished_lets.entry(label.name).or_default() += 1;
        let Bound { annotation, term } = self.binding()?;
        *self.unfinished_lets.entry(label.name).or_default() -= 1;
        Ok((self.variable_binder(label, annotation), term))
    }

    /// `NAME param* [: τ] = e` or `(NAME : τ) = e`, after `let rec`.
    fn recursive_binding(&mut self) -> Result<(Binder, Term)> {
        let opening = self.tokens.span();
        let is_parenthesized = self.tokens.eat(Token::LeftParen);
        let label = self.name("a name")?;
        let read_body = |parser: &mut Self| {
            if is_parenthesized { parser.parenthesized_binding(opening) } else { parser.binding() }
        };
        let term = self.recursion(label.span, label, read_body, RecIsKept::Always)?;
        Ok((self.variable_binder(label, None), term))
    }

    /// `[: τ]) = e`, after `let rec (NAME`.
    fn parenthesized_binding(&mut self, opening: Span) -> Result<Bound> {
        self.usage.note(Feature::Extension("patterns"), opening);
        let annotation = self.optional_annotation()?;
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        self.tokens.expect(Token::Equal, "`=`")?;
        let term = self.term()?;
        Ok(Bound { annotation, term })
    }

    /// `in e`, where `body` reads the `e`. Returns the whole `let`.
    pub(super) fn let_body(
        &mut self,
        start: Span,
        LetBinding { binder, bound, purity }: LetBinding,
        body: fn(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        self.tokens.expect_word("in").map_err(|error| self.explain_stray_token(error))?;
        if self.reading.surroundings.is_some() {
            self.local_classes.insert(binder.name, self.evident_attributes(&bound));
        }
        self.scope.enter_variable(&binder, purity);
        let body = body(self)?;
        self.scope.leave_variable(&binder);
        Ok(self.node(start, Kind::Let(binder, bound, body)))
    }
}

/// `τ1 → … → τn → result`, with a hole for each parameter that has no annotation.
fn function_type(parameters: &[Rc<Binder>], result: TypeExpr) -> TypeExpr {
    let mut ty = result;
    for parameter in parameters.iter().rev() {
        let span = parameter.span.to(ty.span());
        ty = TypeExpr::new(TypeKind::Arrow(annotation_or_hole(parameter), ty), span);
    }
    ty
}

fn annotation_or_hole(binder: &Binder) -> TypeExpr {
    binder.annotation.clone().unwrap_or_else(|| TypeExpr::new(TypeKind::Hole, binder.span))
}
