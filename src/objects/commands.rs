//! The commands that ask about terms and types.

use super::eval::{big_step, rules, small_step::Computation};
use super::syntax::{Printer, Site, Term, Usage};
use super::types::{Bound, Elaborator, Relation, Scheme, System, Ty, TypeWriter};
use super::{Objects, free_name_warning};
use crate::family::{Proof, Reply, Verb};
use crate::proof::{Moment, Next, Recorder};
use crate::settings::Settings;
use crate::source::limits::Budget;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Tokens};

/// The two types of a command, and where they stand.
struct TypePair {
    types: [Ty; 2],
    place: Span,
}

impl Objects {
    pub(super) fn command(&self, verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        match verb {
            Verb::Sub => self.relate(Relation::Subtype, tokens, settings),
            Verb::Equiv => self.relate(Relation::Equivalent, tokens, settings),
            Verb::DeriveSub => self.derive_relation(Relation::Subtype, tokens, settings),
            Verb::DeriveEquiv => self.derive_relation(Relation::Equivalent, tokens, settings),
            Verb::Join => self.bound(Bound::Join, tokens, settings),
            Verb::Meet => self.bound(Bound::Meet, tokens, settings),
            Verb::Type | Verb::Annotate | Verb::DeriveType => {
                let (term, usage) = self.read(tokens, settings.language, |parser| parser.term())?;
                let system =
                    System::of(settings.language).ok_or_else(|| verb.unavailable(settings.language))?;
                self.ask_type(verb, system, &term, &usage, settings)
            }
            Verb::Trace | Verb::Derive | Verb::Graph => {
                let (term, usage) = self.read(tokens, settings.language, |parser| parser.term())?;
                self.type_of(None, &term, &usage, settings.language)?;
                Ok(self.explain_evaluation(verb, term, settings)?.warn(free_name_warning(&usage)))
            }
            _ => Err(verb.unavailable(settings.language)),
        }
    }

    fn ask_type(
        &self,
        verb: Verb,
        system: System,
        term: &Term,
        usage: &Usage,
        settings: &Settings,
    ) -> Result<Reply> {
        if verb == Verb::DeriveType {
            let mut recorder = Recorder::on(settings.max_shown);
            let outcome = self.infer(system, None, term, usage, &mut recorder);
            return Reply::derivation(recorder, outcome);
        }
        let (scheme, guesses) = self.infer(system, None, term, usage, &mut Recorder::default())?;
        if verb == Verb::Type {
            return Ok(self.type_reply(&scheme, settings));
        }
        let (types, mut writer) = (self.types.borrow(), TypeWriter::default());
        for Scheme { variables, ty } in guesses.generalised.values().chain([&scheme]) {
            writer.hide_inputs(*ty, variables, &types);
        }
        let mut annotator = |site: Site| {
            Some(writer.write_with_bounds(*guesses.annotations.get(&site)?, &types, &self.globals))
        };
        let annotated = Printer::for_trace(&self.globals, settings.print_limit(), None)
            .annotated_by(&mut annotator)
            .print(term);
        Ok(Reply::formula("value", &annotated, settings))
    }

    fn type_reply(&self, scheme: &Scheme, settings: &Settings) -> Reply {
        let printed = self.print_type(scheme, settings);
        Reply::text(printed.named.render_hanging(settings.style())).field("type", printed.expanded.for_json())
    }

    fn explain_evaluation(&self, verb: Verb, term: Term, settings: &Settings) -> Result<Reply> {
        let mut budget = Budget::new(settings.max_steps);
        if verb == Verb::Derive {
            let mut recorder = Recorder::on(settings.max_shown);
            let outcome = big_step::evaluate(&term, &mut budget, &mut recorder, &self.globals);
            return Reply::derivation(recorder, outcome);
        }
        let (globals, limit, mut computation) =
            (self.globals.clone(), settings.print_limit(), Computation::new(term));
        let moments = std::iter::repeat_with(move || {
            let (whole, redex) = computation.snapshot();
            let mut rules = computation.path();
            let next = match redex.is_some().then(|| computation.step(&mut budget)) {
                None => Next::Done,
                Some(Err(error)) => Next::Failed(error),
                Some(Ok(axiom)) => {
                    rules.push(axiom);
                    Next::Step(rules)
                }
            };
            Moment { state: Printer::for_trace(&globals, limit, redex.as_ref()).print(&whole), next }
        });
        if verb == Verb::Graph {
            return Ok(Reply::proof(Proof::Graph(crate::proof::Graph::of_trace(
                moments,
                settings.max_shown,
            )?)));
        }
        Ok(Reply::proof(Proof::Trace(rules::small::ALL, Box::new(moments))))
    }

    fn type_pair(&self, tokens: &mut Tokens, settings: &Settings) -> Result<TypePair> {
        let ([left, right], _) = self.read(tokens, settings.language, |parser| parser.two_types())?;
        let (mut types, mut elaborator) = (self.types.borrow_mut(), Elaborator::default());
        let pair = [
            elaborator.elaborate(&left, &mut types, &self.globals)?,
            elaborator.elaborate(&right, &mut types, &self.globals)?,
        ];
        elaborator.make_rigid(&mut types);
        Ok(TypePair { types: pair, place: left.span().to(right.span()) })
    }

    fn relate(&self, relation: Relation, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        let [left, right] = self.type_pair(tokens, settings)?.types;
        let mut types = self.types.borrow_mut();
        let Err(difference) = types.compare(relation, left, right) else {
            return Ok(Reply::text("true").field("value", "true"));
        };
        let reason = difference.describe(&mut TypeWriter::default(), &types, &self.globals);
        Ok(Reply::text(format!("false\n{}", settings.style().paragraph(2, &reason))).field("value", "false"))
    }

    fn derive_relation(&self, relation: Relation, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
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
        Reply::derivation(recorder, verdict)
    }

    fn bound(&self, bound: Bound, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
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
