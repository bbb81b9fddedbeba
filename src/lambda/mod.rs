//! The pure λ-calculus with full β-reduction.

mod normalize;
mod parser;
mod printer;
mod reduce;
mod term;

use crate::family::{Defined, Description, Family, Proof, Reply, Verb};
use crate::proof::{Formula, Graph, Moment, Next, Region, RuleSet, Successor};
use crate::settings::{Engine, Settings, Strategy};
use crate::source::limits::{Budget, PRINTED_CHARACTERS};
use crate::source::{Descent, Result, Symbol, Token, Tokens, wording};
use indexmap::IndexMap;
use parser::Parser;
use printer::print;
use std::rc::Rc;
use term::{Definition, Term};

type Definitions = IndexMap<Symbol, Rc<Definition>, rustc_hash::FxBuildHasher>;

#[derive(Clone, Default)]
pub(crate) struct Lambda {
    definitions: Rc<Definitions>,
    staged: Option<Rc<Definition>>,
}

impl Family for Lambda {
    fn answer(&mut self, verb: Verb, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        self.staged = None;
        let (documentation, start) = (tokens.documentation(), tokens.span());
        match verb {
            Verb::Phrase if tokens.eat_word("let") => {
                let (name, span, term) = self.read(tokens, |parser| parser.definition())?;
                let shown = print(&term, Some(&self.definitions), None, settings.print_limit());
                let value = print(&term, None, None, settings.print_limit()).for_json();
                let reply =
                    Reply::text(equation(name, &shown).render(settings.style())).field("name", name.as_str());
                self.staged =
                    Some(Rc::new(Definition { name, span, term: term.opened().clone(), documentation }));
                Ok(reply.field("value", value).confirming())
            }
            Verb::Phrase => {
                let (term, mut budget) =
                    (self.read(tokens, |parser| parser.term())?, Budget::new(settings.max_steps));
                let result =
                    evaluate(term, settings.strategy, settings.engine, &mut budget)?.opened().clone();
                let reply = self.report(&result, settings);
                self.staged = Some(Rc::new(Definition {
                    name: Symbol::new("it"),
                    span: start,
                    term: result,
                    documentation: None,
                }));
                Ok(if settings.engine == Engine::Small { reply.field("steps", budget.taken) } else { reply })
            }
            Verb::Trace => Ok(self.trace(self.read(tokens, |parser| parser.term())?, settings)),
            Verb::Graph => self.graph(self.read(tokens, |parser| parser.term())?, settings),
            Verb::Equiv => self.equivalence(tokens, settings),
            _ => Err(verb.unavailable(settings.language)),
        }
    }

    fn commit(&mut self) {
        if let Some(definition) = self.staged.take() {
            Rc::make_mut(&mut self.definitions).insert(definition.name, definition);
        }
    }

    fn definitions(&self) -> Vec<Defined> {
        self.definitions
            .values()
            .map(|definition| Defined { name: definition.name, is_value: true, span: definition.span })
            .collect()
    }

    fn describe(&self, defined: &Defined, settings: &Settings) -> Description {
        let Definition { name, term, documentation, .. } = &*self.definitions[&defined.name];
        let signature = equation(*name, &print(term, Some(&self.definitions), None, settings.print_limit()));
        Description { signature, documentation: documentation.clone() }
    }

    fn syntax(&self) -> &'static str {
        include_str!("syntax.txt")
    }

    fn keywords(&self) -> &'static [&'static str] {
        parser::KEYWORDS
    }

    fn rule_sets(&self) -> &'static [&'static RuleSet] {
        &[reduce::rule::ALL]
    }
}

fn equation(name: Symbol, term: &Formula) -> Formula {
    Formula::default().open(Region::Block).name(name).text(" = ").append(term).close().clone()
}

fn evaluate(term: Term, strategy: Strategy, engine: Engine, budget: &mut Budget) -> Result<Term> {
    match engine {
        Engine::Fast if strategy == Strategy::Normal => normalize::normalize(&term, budget),
        Engine::Fast | Engine::Small => reduce::evaluate(term, strategy, budget),
        other => Err(other.lacks("the pure λ-calculus", &[Engine::Fast, Engine::Small])),
    }
}

impl Lambda {
    /// Parses up to the end of the phrase.
    fn read<T>(&self, tokens: &mut Tokens, parse: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
        let mut parser = Parser::new(tokens, &self.definitions);
        let parsed = parse(&mut parser)?;
        parser.finish().map(|()| parsed)
    }

    /// The result, and beside it the numeral and the names that it is α-equal to.
    fn report(&self, result: &Term, settings: &Settings) -> Reply {
        let (it, value) = (Symbol::new("it"), print(result, None, None, settings.print_limit()));
        let names = self
            .definitions
            .values()
            .filter(|definition| definition.name != it && definition.term == *result);
        let aliases: Vec<Symbol> = result
            .as_numeral()
            .map(|number| Symbol::new(&number.to_string()))
            .into_iter()
            .chain(names.map(|definition| definition.name))
            .take(8)
            .collect();
        let mut line = equation(it, &value);
        if !aliases.is_empty() {
            line.open(Region::Indent)
                .text(" ")
                .gap()
                .text("(* = ")
                .name(Symbol::new(&wording::joined(aliases, " = ")))
                .text(" *)")
                .close();
        }
        Reply::text(line.render(settings.style())).field("name", "it").field("value", value.for_json())
    }

    fn trace(&self, mut term: Term, settings: &Settings) -> Reply {
        let (definitions, strategy, limit) =
            (self.definitions.clone(), settings.strategy, settings.print_limit());
        let mut budget = Budget::new(settings.max_steps);
        let moments = std::iter::repeat_with(move || {
            let path = reduce::next_redex(&term, strategy);
            let state = print(&term, Some(&definitions), path.as_deref(), limit);
            let next = path.map_or(Next::Done, |path| match reduce::step(&term, &path, &mut budget) {
                Ok(next) => {
                    term = next;
                    Next::Step(reduce::rules(&path))
                }
                Err(error) => Next::Failed(error),
            });
            Moment { state, next }
        });
        Reply::proof(Proof::Trace(reduce::rule::ALL, Box::new(moments)))
    }

    fn graph(&self, term: Term, settings: &Settings) -> Result<Reply> {
        let successors = |term: &Term| {
            let mut all = Vec::new();
            // Normal order can reach every redex.
            reduce::search(term, Strategy::Normal, &mut Vec::new(), &mut |path| {
                all.push(Successor { rules: reduce::rules(path), state: reduce::contract(term, path) });
                all.len() > settings.max_shown
            });
            Ok(all)
        };
        let label = |term: &Term| print(term, Some(&self.definitions), None, PRINTED_CHARACTERS);
        Ok(Reply::proof(Proof::Graph(Graph::explore(term, settings.max_shown, successors, label)?)))
    }

    fn equivalence(&self, tokens: &mut Tokens, settings: &Settings) -> Result<Reply> {
        let [first, second] = self.read(tokens, |parser| {
            let first = parser.unclosed(|parser| {
                let first = parser.term()?;
                parser.tokens.expect(Token::Comma, "`,` and a second term")?;
                Ok(first)
            })?;
            Ok([first, parser.term()?])
        })?;
        let normal_form =
            |term| evaluate(term, Strategy::Normal, settings.engine, &mut Budget::new(settings.max_steps));
        let (first, second) = (normal_form(first)?, normal_form(second)?);
        if first == second {
            return Ok(Reply::text("true").field("value", "true"));
        }
        let [first, second] =
            [first, second].map(|term| print(&term, None, None, PRINTED_CHARACTERS).brief());
        let reason = settings.style().paragraph(2, &format!("the normal forms are `{first}` and `{second}`"));
        Ok(Reply::text(format!("false\n{reason}")).field("value", "false"))
    }
}
