//! Whatever binds a variable.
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

pub(super) struct LetBinding {
    pub binder: Rc<Binder>,
    pub bound: Term,
    pub purity: Purity,
}

impl Parser<'_> {
    /// The binder of a λ, `rec` or self, which the thesis's type systems want annotated.
    pub(super) fn demanding(&mut self, binder: Binder) -> Rc<Binder> {
        self.usage.lacks_annotations |= binder.annotation.is_none();
        Rc::new(binder)
    }

    pub(super) fn variable_binder(&self, label: Label, annotation: Option<TypeExpr>) -> Binder {
        Binder { spelling: self.spelling_at(label), ..Binder::new(label, annotation) }
    }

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
        let mut binder = self.unclosed(|parser| {
            let mut parts = Vec::new();
            while parts.is_empty() || parser.tokens.eat(Token::Comma) {
                let part = parser.nested(Self::parameter)?;
                parts.push(
                    part.map_or_else(|| parser.name("a parameter").map(|name| Binder::new(name, None)), Ok)?,
                );
            }
            if parts.len() == 1 { Ok(parts.remove(0)) } else { parser.pattern(parts, opening) }
        })?;
        self.annotate(&mut binder)?;
        self.tokens.close(Token::RightParen, "`)`", opening)?;
        Ok(Some(binder))
    }

    pub(super) fn annotate(&mut self, binder: &mut Binder) -> Result<()> {
        if binder.annotation.is_none() {
            binder.annotation = self.optional_annotation()?;
        }
        Ok(())
    }

    /// `(x, y, …)`
    fn pattern(&mut self, parts: Vec<Binder>, opening: Span) -> Result<Binder> {
        let span = self.tokens.since(opening).to(self.tokens.span());
        self.usage.note(Feature::Extension("tuples"), span);
        self.check_tuple_size(parts.len(), span)?;
        let mut seen = FxHashSet::default();
        for part in &parts {
            if !part.parts.is_empty() {
                return Err(Foreign::NestedPatterns.refusal(part.span));
            }
            if !seen.insert(part.name) && !part.name.is("_") {
                return Err(Diagnostic::new(
                    ErrorKind::Syntax,
                    format!("this pattern has `{}` twice", part.name),
                )
                .label(part.span, "the second time"));
            }
        }
        let annotation = parts.iter().any(|part| part.annotation.is_some()).then(|| {
            self.usage.note(Feature::Holes, span);
            TypeExpr::new(TypeKind::Data(Former::Tuple, parts.iter().map(annotation_or_hole).collect()), span)
        });
        let parts: Vec<Symbol> = parts.iter().map(|part| part.name).collect();
        let name = Symbol::new(&format!("({})", wording::joined(&parts, ", ")));
        Ok(Binder { parts, ..Binder::new(Label { name, span }, annotation) })
    }

    pub(super) fn parameters(&mut self) -> Result<Vec<Rc<Binder>>> {
        let mut parameters = Vec::new();
        loop {
            self.tokens.check_nesting(parameters.len())?;
            let Some(parameter) = self.parameter()? else { return Ok(parameters) };
            parameters.push(self.demanding(parameter));
        }
    }

    /// `'a. τ` has been read up to its dot.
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
        parameters.iter().for_each(|parameter| self.scope.enter_variable(parameter, Purity::default()));
        let mut term = body(self)?;
        for (index, parameter) in parameters.into_iter().enumerate().rev() {
            self.scope.leave_variable(&parameter);
            let span = self.tokens.since(if index == 0 { start } else { parameter.span });
            term = Term::new(Kind::Lambda(parameter, term), span);
        }
        Ok(term)
    }

    /// What follows the name in a binding: its annotation, with the parameters' types folded in, and its term.
    pub(super) fn binding(&mut self) -> Result<(Option<TypeExpr>, Term)> {
        let start = self.tokens.span();
        let parameters = self.parameters()?;
        let arrow = |result: TypeExpr, parameter: &Rc<Binder>| {
            let span = parameter.span.to(result.span());
            TypeExpr::new(TypeKind::Arrow(annotation_or_hole(parameter), result), span)
        };
        let annotation =
            self.optional_annotation()?.map(|result| parameters.iter().rev().fold(result, arrow));
        self.refuse_quantifier(annotation.as_ref())?;
        self.tokens.expect(Token::Equal, "`=`").map_err(|error| self.explain_stray_comma(error))?;
        Ok((annotation, self.function(start, parameters, Self::term)?))
    }

    fn explain_stray_comma(&self, error: Diagnostic) -> Diagnostic {
        error.maybe_help(
            (self.tokens.peek() == Token::Comma).then_some("a tuple needs parentheses: `let (x, y) = …`"),
        )
    }

    /// `rec x. e`, where `body` reads the annotation of `x` and `e`. Without `is_needed`, just `e` if it does not mention `x`.
    pub(super) fn recursion(
        &mut self,
        start: Span,
        label: Label,
        body: impl FnOnce(&mut Self) -> Result<(Option<TypeExpr>, Term)>,
        is_needed: impl FnOnce(&Self) -> bool,
    ) -> Result<Term> {
        let (name, before) = (self.variable_binder(label, None), self.impure_mentions);
        self.scope.enter_variable(&name, Purity::default());
        let (annotation, body) = body(self)?;
        let may_allocate = self.purity(&body, before).may_allocate;
        self.scope.leave_variable(&name);
        if body.needs().variables == 0 && !is_needed(self) {
            return Ok(body);
        }
        self.usage.allocating_rec = self.usage.allocating_rec.or(may_allocate.then_some(body.span()));
        let binder = self.demanding(Binder { annotation, ..name });
        Ok(self.node(start, Kind::Rec(binder, body)))
    }

    pub(super) fn let_binding(&mut self) -> Result<LetBinding> {
        let before = self.impure_mentions;
        let (binder, bound) = if self.tokens.peek() == Token::LeftParen {
            let opening = self.tokens.span();
            let mut binder = self.parameter()?.expect("a parenthesis starts a parameter");
            self.usage.note(Feature::Extension("patterns"), opening);
            self.annotate(&mut binder)?;
            self.tokens.expect(Token::Equal, "`=`")?;
            (binder, self.term()?)
        } else if self.tokens.eat_word("rec") {
            self.recursive_binding()?
        } else {
            let label = self.name("a name")?;
            *self.unfinished_lets.entry(label.name).or_default() += 1;
            let (annotation, bound) = self.binding()?;
            *self.unfinished_lets.entry(label.name).or_default() -= 1;
            (self.variable_binder(label, annotation), bound)
        };
        let purity = self.purity(&bound, before);
        Ok(LetBinding {
            binder: Rc::new(Binder { may_allocate: purity.may_allocate, ..binder }),
            bound,
            purity,
        })
    }

    /// What follows `let rec`.
    fn recursive_binding(&mut self) -> Result<(Binder, Term)> {
        let opening = self.tokens.span();
        let is_parenthesized = self.tokens.eat(Token::LeftParen);
        let label = self.name("a name")?;
        let rest = |parser: &mut Self| {
            if !is_parenthesized {
                return parser.binding();
            }
            parser.usage.note(Feature::Extension("patterns"), opening);
            let annotation = parser.optional_annotation()?;
            parser.tokens.close(Token::RightParen, "`)`", opening)?;
            parser.tokens.expect(Token::Equal, "`=`")?;
            Ok((annotation, parser.term()?))
        };
        let term = self.recursion(label.span, label, rest, |_| true)?;
        Ok((self.variable_binder(label, None), term))
    }

    /// `in e`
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

fn annotation_or_hole(binder: &Binder) -> TypeExpr {
    binder.annotation.clone().unwrap_or_else(|| TypeExpr::new(TypeKind::Hole, binder.span))
}
