//! The commands that ask for the type of a term, or that compare two types.

use super::Objects;
use super::syntax::{Printer, Site, Term, Usage};
use super::types::{Bound, Elaborator, Guesses, Relation, Scheme, System, Ty, TypeWriter};
use super::typing::PrintedType;
use crate::family::Request;
use crate::lexer::Tokens;
use crate::proof::Recorder;
use crate::reply::{Content, Reply, Verdict};
use crate::settings::Settings;
use crate::source::{Diagnostic, ErrorKind, Result, Span};
use std::rc::Rc;

/// The two types of a command such as `:sub`, and where they stand.
struct TypePair {
    left: Ty,
    right: Ty,
    place: Span,
}

impl Objects {
    fn infer_for_command(
        &self,
        term: &Term,
        usage: &Usage,
        settings: &Settings,
        recorder: &mut Recorder,
    ) -> Result<(Scheme, Guesses)> {
        let system = System::of(settings.language).expect("the command is offered in typed languages only");
        self.infer(system, None, term, usage, recorder)
    }

    pub(super) fn show_type(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, usage) = self.read_term(tokens, settings.language)?;
        let (scheme, _) = self.infer_for_command(&term, &usage, settings, &mut Recorder::default())?;
        Ok(self.type_reply(&scheme, settings))
    }

    pub(super) fn derive_type(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, usage) = self.read_term(tokens, settings.language)?;
        let mut recorder = Recorder::on(settings.max_shown);
        let outcome = self.infer_for_command(&term, &usage, settings, &mut recorder);
        Reply::derivation(recorder, outcome)
    }

    /// Prints the term, and at each place that lacks an annotation, the type that has been guessed for it.
    pub(super) fn annotate(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, usage) = self.read_term(tokens, settings.language)?;
        let (scheme, guesses) = self.infer_for_command(&term, &usage, settings, &mut Recorder::default())?;
        let types = self.types.borrow();
        let mut writer = TypeWriter::default();
        for Scheme { variables, ty, .. } in guesses.generalised.values().chain([&scheme]) {
            writer.hide_inputs(*ty, variables, &types);
        }
        let mut annotation_at = |site: Site| {
            writer.own_self = guesses.selves.get(&site).copied();
            let ty = guesses.annotations.get(&site)?;
            Some(writer.write_with_bounds(*ty, &types, &self.globals))
        };
        let printer = Printer::for_trace(&self.globals, settings.print_limit(), None);
        Ok(Content::Term(printer.annotated_by(&mut annotation_at).print(&term)).into())
    }

    fn type_reply(&self, scheme: &Scheme, settings: &Settings) -> Reply {
        let PrintedType { named, expanded } = self.print_type(scheme, settings);
        Content::Type { shown: named, ty: Some(expanded), context: None }.into()
    }

    fn read_type_pair(&self, tokens: &mut Tokens, settings: &Settings) -> Result<TypePair> {
        let ([written_left, written_right], _) =
            self.read(tokens, settings.language, |parser| parser.two_types())?;
        let mut types = self.types.borrow_mut();
        // One elaborator reads both, so that `'a` means the same variable on both sides.
        let mut elaborator = Elaborator::default();
        let left = elaborator.elaborate(&written_left, &mut types, &self.globals)?;
        let right = elaborator.elaborate(&written_right, &mut types, &self.globals)?;
        elaborator.settle(&mut types, &self.globals)?;
        Ok(TypePair { left, right, place: written_left.span().to(written_right.span()) })
    }

    /// `:sub` and `:equiv`.
    pub(super) fn relate(
        &self,
        relation: Relation,
        Request { tokens, settings, .. }: Request,
    ) -> Result<Reply> {
        let TypePair { left, right, .. } = self.read_type_pair(tokens, settings)?;
        let mut types = self.types.borrow_mut();
        let Err(difference) = types.compare(relation, left, right) else {
            return Ok(Verdict::True.into());
        };
        let reason = difference.describe(&mut TypeWriter::default(), &types, &self.globals);
        Ok(Verdict::False.because(reason).into())
    }

    /// `:derive sub` and `:derive equiv`.
    pub(super) fn derive_relation(
        &self,
        relation: Relation,
        Request { tokens, settings, .. }: Request,
    ) -> Result<Reply> {
        let TypePair { left, right, place } = self.read_type_pair(tokens, settings)?;
        let types = self.types.borrow();
        let mut writer = TypeWriter::default();
        // The derivation is about the types as they were written, so equivalent parts must not be merged.
        writer.minimizes = false;
        let mut recorder = Recorder::on(settings.max_shown);
        let derived = types.derive(relation, [left, right], &mut recorder, &mut writer, &self.globals);
        let outcome = derived.map_err(|difference| {
            no_derivation(relation, place).note(difference.describe(&mut writer, &types, &self.globals))
        });
        let mut reply = Reply::derivation(recorder, outcome)?;
        if let Content::Derivation(root, _) = &mut reply.content
            && let Some(root) = Rc::get_mut(root)
        {
            root.bounds = types.write_bounds([left, right], &mut writer, &self.globals);
        }
        Ok(reply)
    }

    /// `:join` and `:meet`.
    pub(super) fn show_bound(
        &self,
        bound: Bound,
        Request { tokens, settings, .. }: Request,
    ) -> Result<Reply> {
        let TypePair { left, right, place } = self.read_type_pair(tokens, settings)?;
        let found = self.types.borrow_mut().bound_of(bound, left, right);
        match found {
            Ok(ty) => Ok(self.type_reply(&ty.into(), settings)),
            Err(difference) => {
                let reason =
                    difference.describe(&mut TypeWriter::default(), &self.types.borrow(), &self.globals);
                Err(no_bound(bound, &reason, place))
            }
        }
    }
}

fn no_derivation(relation: Relation, place: Span) -> Diagnostic {
    let message = match relation {
        Relation::Subtype => "the first type is no subtype of the second",
        Relation::Equivalent => "the types are not equivalent",
    };
    Diagnostic::new(ErrorKind::Type, message).label(place, "no derivation exists")
}

fn no_bound(bound: Bound, reason: &str, place: Span) -> Diagnostic {
    match bound {
        Bound::Join => Diagnostic::new(ErrorKind::Type, format!("these types have no join: {reason}"))
            .label(place, "no common supertype"),
        Bound::Meet => Diagnostic::new(ErrorKind::Type, format!("these types have no meet: {reason}"))
            .label(place, "no common subtype"),
    }
}
