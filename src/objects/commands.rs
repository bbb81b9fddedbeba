//! The commands that ask about terms and types.

use super::eval::{big_step, small_step::Computation};
use super::family::{Objects, PrintedType};
use super::reading::warnings;
use super::syntax::{Printer, Site, Term, Usage};
use super::types::{Bound, Elaborator, Guesses, Relation, Scheme, System, Ty, TypeWriter};
use super::value;
use crate::family::Section::{Types, Why};
use crate::family::{Command, HasCommands, Request, shared};
use crate::lexer::Tokens;
use crate::limits::Budget;
use crate::proof::{Derivation, Graph, Moment, Next, Recorder, Trace, Transition, no_step};
use crate::reply::{Content, Reply, Verdict};
use crate::settings::{Language, Language::*, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Span};
use std::rc::Rc;

const TYPED: &[Language] = &[Auto, Lto, Lsub, Lco, Lrt, Lsrt, Ltc];
const ALL: &[Language] = &[Auto, Lf, Lo, Lc, Lto, Lsub, Lco, Lrt, Lsrt, Ltc, Lx, Lfn];

impl HasCommands for Objects {
    const COMMANDS: &'static [Command<Objects>] = &[
        Command::new(shared::TYPE, TYPED, Objects::show_type),
        Command::new(
            Types.command("annotate", "e", "the term with its reconstructed annotations"),
            TYPED,
            Objects::annotate,
        ),
        Command::new(
            Types.command("sub", "τ, τ'", "whether τ is a subtype of τ'"),
            ALL,
            |objects, request| objects.relate(Relation::Subtype, request),
        ),
        Command::new(shared::EQUIV, ALL, |objects, request| objects.relate(Relation::Equivalent, request)),
        Command::new(
            Types.command("join", "τ, τ'", "the least common supertype"),
            ALL,
            |objects, request| objects.bound(Bound::Join, request),
        ),
        Command::new(
            Types.command("meet", "τ, τ'", "the greatest common subtype"),
            ALL,
            |objects, request| objects.bound(Bound::Meet, request),
        ),
        Command::new(shared::TRACE, ALL, Objects::trace),
        Command::new(shared::DERIVE, ALL, Objects::derive),
        Command::new(shared::DERIVE_STEP, ALL, Objects::derive_step),
        Command::new(shared::DERIVE_TYPE, TYPED, Objects::derive_type),
        Command::new(
            Why.command("derive sub", "τ, τ'", "the subtyping derivation"),
            ALL,
            |objects, request| objects.derive_relation(Relation::Subtype, request),
        ),
        Command::new(
            Why.command("derive equiv", "τ, τ'", "the derivation of ∼"),
            ALL,
            |objects, request| objects.derive_relation(Relation::Equivalent, request),
        ),
        Command::new(shared::GRAPH, ALL, Objects::graph),
    ];
}

/// The two types of a command, and where they stand.
struct TypePair {
    types: [Ty; 2],
    place: Span,
}

impl Objects {
    fn term(&self, tokens: &mut Tokens, settings: &Settings) -> Result<(Term, Usage)> {
        self.read_term(tokens, settings.language)
    }

    fn typing(
        &self,
        (term, usage): &(Term, Usage),
        settings: &Settings,
        recorder: &mut Recorder,
    ) -> Result<(Scheme, Guesses)> {
        let system = System::of(settings.language).expect("the command is offered in typed languages only");
        self.infer(system, None, term, usage, recorder)
    }

    fn show_type(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (scheme, _) = self.typing(&self.term(tokens, settings)?, settings, &mut Recorder::default())?;
        Ok(self.type_reply(&scheme, settings))
    }

    fn derive_type(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let mut recorder = Recorder::on(settings.max_shown);
        let outcome = self.typing(&self.term(tokens, settings)?, settings, &mut recorder);
        Reply::derivation(recorder, outcome)
    }

    fn annotate(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let subject = self.term(tokens, settings)?;
        let (scheme, guesses) = self.typing(&subject, settings, &mut Recorder::default())?;
        let (types, mut writer) = (self.types.borrow(), TypeWriter::default());
        for Scheme { variables, ty, .. } in guesses.generalised.values().chain([&scheme]) {
            writer.hide_inputs(*ty, variables, &types);
        }
        let mut annotator = |site: Site| {
            writer.own_self = guesses.selves.get(&site).copied();
            Some(writer.write_with_bounds(*guesses.annotations.get(&site)?, &types, &self.globals))
        };
        let annotated = Printer::for_trace(&self.globals, settings.print_limit(), None)
            .annotated_by(&mut annotator)
            .print(&subject.0);
        Ok(Content::Term(annotated).into())
    }

    fn type_reply(&self, scheme: &Scheme, settings: &Settings) -> Reply {
        let PrintedType { named, expanded } = self.print_type(scheme, settings);
        Content::Type { shown: named, ty: Some(expanded), context: None }.into()
    }

    /// A term that may be evaluated, and the warnings about it.
    fn program(&self, tokens: &mut Tokens, settings: &Settings) -> Result<(Term, Vec<String>)> {
        let (term, usage) = self.term(tokens, settings)?;
        self.type_of(None, &term, &usage, settings.language)?;
        self.globals.store.show_from(&term);
        Ok((term, warnings(&usage)))
    }

    fn derive(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, warnings) = self.program(tokens, settings)?;
        let mut recorder = Recorder::on(settings.max_shown);
        let outcome = big_step::evaluate(
            &term,
            self.setting(settings.language).order,
            &mut Budget::new(settings.max_steps),
            &mut recorder,
            &self.globals,
        );
        Ok(Reply::derivation(recorder, outcome)?.warn(warnings))
    }

    fn derive_step(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, warnings) = self.program(tokens, settings)?;
        let computation = Computation::new(term, self.setting(settings.language));
        if computation.is_done() {
            return Err(no_step("a value"));
        }
        let configurations = |parts: Vec<Term>| {
            let shown = parts.iter().take(settings.max_shown.saturating_add(1));
            let terms = Vec::from_iter(shown.map(|part| Printer::for_judgement(&self.globals).print(part)));
            let store = value::shown_store(&self.globals, settings.print_limit());
            terms.into_iter().map(move |term| store.around(term))
        };
        // The step changes the store, so the left sides are printed before it.
        let before = configurations(computation.parts());
        let (rules, results): (Vec<_>, _) = computation.into_results()?.into_iter().unzip();
        let chain = (rules.into_iter().zip(before).zip(configurations(results)))
            .map(|((rule, before), after)| Transition { rule, before, after, side_condition: None });
        Ok(Reply::from(Derivation::of_step(chain, settings.max_shown)).warn(warnings))
    }

    fn trace(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, warnings) = self.program(tokens, settings)?;
        Ok(Reply::from(Content::Trace(Trace::new(self.moments(term, settings)))).warn(warnings))
    }

    fn graph(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let (term, warnings) = self.program(tokens, settings)?;
        let graph = Graph::of_trace(self.moments(term, settings), settings.max_shown)?;
        Ok(Reply::from(Content::Graph(graph)).warn(warnings))
    }

    fn moments(&self, term: Term, settings: &Settings) -> impl Iterator<Item = Moment> + use<> {
        let (globals, limit) = (self.globals.clone(), settings.print_limit());
        let (mut computation, mut budget) =
            (Computation::new(term, self.setting(settings.language)), Budget::new(settings.max_steps));
        std::iter::repeat_with(move || {
            let (whole, redex) = computation.snapshot();
            // The step changes the store, so both are printed before it.
            let shown = Printer::for_trace(&globals, limit, redex.as_ref()).print(&whole);
            let (store, mut rules) = (value::shown_store(&globals, limit), computation.path());
            let next = match redex.is_some().then(|| computation.step(&mut budget)) {
                None => Next::Done,
                Some(Err(error)) => Next::Failed(error),
                Some(Ok(axiom)) => {
                    rules.push(axiom);
                    Next::Step(rules)
                }
            };
            Moment::with_store(shown, store, next)
        })
    }

    fn type_pair(&self, tokens: &mut Tokens, settings: &Settings) -> Result<TypePair> {
        let ([left, right], _) = self.read(tokens, settings.language, |parser| parser.two_types())?;
        let (mut types, mut elaborator) = (self.types.borrow_mut(), Elaborator::default());
        let pair = [
            elaborator.elaborate(&left, &mut types, &self.globals)?,
            elaborator.elaborate(&right, &mut types, &self.globals)?,
        ];
        elaborator.settle(&mut types, &self.globals)?;
        Ok(TypePair { types: pair, place: left.span().to(right.span()) })
    }

    fn relate(&self, relation: Relation, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let [left, right] = self.type_pair(tokens, settings)?.types;
        let mut types = self.types.borrow_mut();
        let Err(difference) = types.compare(relation, left, right) else {
            return Ok(Verdict::True.into());
        };
        let reason = difference.describe(&mut TypeWriter::default(), &types, &self.globals);
        Ok(Verdict::False.because(reason).into())
    }

    fn derive_relation(
        &self,
        relation: Relation,
        Request { tokens, settings, .. }: Request,
    ) -> Result<Reply> {
        let TypePair { types: pair, place } = self.type_pair(tokens, settings)?;
        let (types, mut writer, mut recorder) =
            (self.types.borrow(), TypeWriter::default(), Recorder::on(settings.max_shown));
        writer.minimizes = false;
        let verdict =
            types.derive(relation, pair, &mut recorder, &mut writer, &self.globals).map_err(|difference| {
                let claim = if relation == Relation::Subtype {
                    "the first type is no subtype of the second"
                } else {
                    "the types are not equivalent"
                };
                Diagnostic::new(ErrorKind::Type, claim)
                    .label(place, "no derivation exists")
                    .note(difference.describe(&mut writer, &types, &self.globals))
            });
        let mut reply = Reply::derivation(recorder, verdict)?;
        if let Content::Derivation(root, _) = &mut reply.content
            && let Some(root) = Rc::get_mut(root)
        {
            root.bounds = types.write_bounds(pair, &mut writer, &self.globals);
        }
        Ok(reply)
    }

    fn bound(&self, bound: Bound, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let TypePair { types: [left, right], place } = self.type_pair(tokens, settings)?;
        let found = self.types.borrow_mut().bound_of(bound, left, right);
        let ty = found.map_err(|difference| {
            let (name, common) =
                if bound == Bound::Join { ("join", "supertype") } else { ("meet", "subtype") };
            let reason = difference.describe(&mut TypeWriter::default(), &self.types.borrow(), &self.globals);
            Diagnostic::new(ErrorKind::Type, format!("these types have no {name}: {reason}"))
                .label(place, format!("no common {common}"))
        })?;
        Ok(self.type_reply(&ty.into(), settings))
    }
}
