//! The definitions of a session, its phrases and its commands.

use super::dialect::DIALECT;
use super::parser::{Parser, Phrase};
use super::printer::print;
use super::term::{Definition, Definitions, Kind, Term};
use super::{marking, normalize, parser, reduce, rules, step_tree};
use crate::family::{Command, Defined, Description, Family, HasCommands, MOST_WARNINGS, Request, shared};
use crate::lexer::{Descent, Dialect, Token};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::marking::{Marking, Task};
use crate::proof::{Formula, Graph, Moment, Next, Region, RuleSet, Successor, Trace};
use crate::reply::{Binding, Content, Reply, Verdict};
use crate::settings::{Engine, Language, Settings, Strategy};
use crate::source::{Result, Symbol, wording};
use std::rc::Rc;

#[derive(Clone, Default)]
pub(crate) struct Lambda {
    definitions: Rc<Definitions>,
    staged: Option<Rc<Definition>>,
}

impl HasCommands for Lambda {
    const COMMANDS: &'static [Command<Lambda>] = &[
        Command::new(shared::EQUIV, &[Language::Lambda], Lambda::equivalence),
        Command::new(shared::TRACE, &[Language::Lambda], Lambda::trace),
        Command::new(shared::DERIVE_STEP, &[Language::Lambda], Lambda::derive_step),
        Command::new(shared::GRAPH, &[Language::Lambda], Lambda::graph),
    ];
}

impl Family for Lambda {
    fn tidy(&mut self) {
        self.staged = None;
    }

    fn phrase(&mut self, mut request: Request) -> Result<Reply> {
        let (documentation, start, settings) =
            (request.tokens.documentation(), request.tokens.span(), request.settings);
        let term = match self.read(&mut request, |parser| parser.phrase())? {
            Phrase::Term(term) => term,
            Phrase::Definition(name, span, term) => {
                let line =
                    equation(name, &print(&term, Some(&self.definitions), None, settings.print_limit()));
                let value = Some(print(&term, None, None, settings.print_limit()));
                self.staged =
                    Some(Rc::new(Definition { name, span, term: term.opened().clone(), documentation }));
                let binding = Binding { name, ty: None, value, store: Default::default(), line };
                return Ok(Reply::from(Content::Binding(binding)).confirming());
            }
        };
        if let Kind::Free(name) = term.written()
            && let Some(warning) = wording::warning_on_command(name.as_str())
        {
            (request.warn)(warning);
        }
        let mut budget = Budget::new(settings.max_steps);
        let term = evaluate(term, settings.strategy, settings.engine, &mut budget)?.opened().clone();
        let binding = self.result(&term, settings);
        self.staged =
            Some(Rc::new(Definition { name: binding.name, span: start, term, documentation: None }));
        let steps = (settings.engine == Engine::Small).then_some(budget.taken);
        Ok(Reply { steps, ..Content::Binding(binding).into() })
    }

    fn commit(&mut self) {
        if let Some(definition) = self.staged.take() {
            Rc::make_mut(&mut self.definitions).insert(definition.name, definition);
        }
    }

    fn mark(&self, task: Task) -> Result<Marking> {
        marking::mark(&self.definitions, task)
    }

    fn has_staged_truth(&self) -> bool {
        let function = |body| Term::new(Kind::Lambda(Symbol::new("x"), body));
        self.staged.as_ref().is_some_and(|it| it.term == function(function(Term::new(Kind::Bound(1)))))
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

    fn dialect(&self) -> &'static Dialect {
        DIALECT
    }

    fn syntax(&self) -> &'static str {
        include_str!("syntax.txt")
    }

    fn keywords(&self) -> &'static [&'static str] {
        parser::KEYWORDS
    }

    fn rule_sets(&self, _: Language) -> Vec<&'static RuleSet> {
        vec![rules::ALL]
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
    pub fn keep_only(&mut self, names: &[Symbol], before: &Lambda) {
        let mut kept = Definitions::clone(&before.definitions);
        kept.extend(names.iter().filter_map(|name| Some((*name, self.definitions.get(name)?.clone()))));
        self.definitions = Rc::new(kept);
    }

    /// Parses up to the end of the phrase.
    fn read<T>(&self, request: &mut Request, parse: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
        let mut parser = Parser::new(request.tokens, &self.definitions, request.settings.names);
        let parsed = parse(&mut parser)?;
        parser.finish()?.into_iter().take(MOST_WARNINGS).for_each(&mut request.warn);
        Ok(parsed)
    }

    /// The result, and beside it the numeral and the names that it is α-equal to.
    fn result(&self, result: &Term, settings: &Settings) -> Binding {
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
        Binding { name: it, ty: None, value: Some(value), store: Default::default(), line }
    }

    fn trace(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let mut term = self.read(&mut request, |parser| parser.term())?;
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
            Moment::new(state, next)
        });
        Ok(Content::Trace(Trace::new(moments)).into())
    }

    fn derive_step(&mut self, mut request: Request) -> Result<Reply> {
        let term = self.read(&mut request, |parser| parser.term())?;
        step_tree::derive(term, &self.definitions, request.settings).map(Reply::from)
    }

    fn graph(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let term = self.read(&mut request, |parser| parser.term())?;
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
        Ok(Content::Graph(Graph::explore(term, settings.max_shown, successors, label)?).into())
    }

    fn equivalence(&mut self, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        let [first, second] = self.read(&mut request, |parser| {
            let first = parser.unclosed(|parser| {
                let first = parser.term()?;
                parser.tokens.expect(Token::Comma, "`,` and a second term")?;
                Ok(first)
            })?;
            Ok([first, parser.term()?])
        })?;
        // Equal terms need no normal form, and may have none.
        if first == second {
            return Ok(Verdict::True.into());
        }
        let normal_form =
            |term| evaluate(term, Strategy::Normal, settings.engine, &mut Budget::new(settings.max_steps));
        let (first, second) = (normal_form(first)?, normal_form(second)?);
        if first == second {
            return Ok(Verdict::True.into());
        }
        let [first, second] =
            [first, second].map(|term| print(&term, None, None, PRINTED_CHARACTERS).brief());
        Ok(Verdict::False.because(format!("the normal forms are `{first}` and `{second}`")).into())
    }
}
