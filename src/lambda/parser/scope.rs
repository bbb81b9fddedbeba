//! The λ around the parser's next token, and the warnings about names that may not mean what their writer thinks.

use crate::lambda::term::Term;
use crate::lexer::letters;
use crate::source::{Symbol, typography, wording};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

/// How many characters of a name a warning quotes.
const QUOTED_CHARACTERS: usize = 20;

/// A name as it stands in the text.
#[derive(Clone, Copy)]
pub(super) struct WrittenName {
    /// In plain letters.
    pub name: Symbol,
    /// In the letters that it is written in. Text from a PDF may have both `𝑥` and `x`, and `λ𝑥. λx. 𝑥` has two variables.
    pub spelling: Symbol,
}

/// A λ whose body is being read. Its *depth* is the number of λ around it.
struct Binder {
    parameter: WrittenName,
    /// Where its body starts in the text.
    body_offset: usize,
    is_used: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    /// The outermost first.
    binders: Vec<Binder>,
    /// For each name, the depths of the λ that bind it, the nearest last.
    depths_by_name: FxHashMap<Symbol, Vec<u32>>,
    depths_by_spelling: FxHashMap<Symbol, Vec<u32>>,
    /// For each letter that has stood as a free variable, the offset at which it last did.
    free_letters: FxHashMap<char, usize>,
    /// The free names whose letters are all bound, such as the `xx` of `λx. xx`.
    run_together: IndexSet<Symbol>,
    warnings: IndexSet<String>,
}

impl Scope {
    /// Enters the body of a λ.
    pub fn enter(&mut self, parameter: WrittenName, body_offset: usize) {
        let depth = self.binders.len() as u32;
        self.depths_by_name.entry(parameter.name).or_default().push(depth);
        self.depths_by_spelling.entry(parameter.spelling).or_default().push(depth);
        self.binders.push(Binder { parameter, body_offset, is_used: false });
    }

    /// Leaves the nearest λ, whose `body` has been read, and returns the whole function.
    pub fn leave(&mut self, body: Term) -> Term {
        let binder = self.binders.pop().expect("a λ has been entered");
        self.depths_by_name.entry(binder.parameter.name).or_default().pop();
        self.depths_by_spelling.entry(binder.parameter.spelling).or_default().pop();
        if let Some(warning) = self.warning_if_meant_as_several(&binder) {
            self.warnings.insert(warning);
        }
        Term::lambda(binder.parameter.name, body)
    }

    pub fn binds(&self, name: Symbol) -> bool {
        self.depths_by_name.get(&name).is_some_and(|depths| !depths.is_empty())
    }

    pub fn binds_each_letter(&self, word: Symbol) -> bool {
        letters::names_in(word.as_str()).all(|letter| self.binds(Symbol::new(letter)))
    }

    /// The de Bruijn index of a variable, unless it is free.
    ///
    /// It belongs to the nearest λ that spells it alike, or else to the nearest that has the same name.
    pub fn resolve(&mut self, variable: WrittenName) -> Option<u32> {
        let nearest = *self.depths_by_name.get(&variable.name)?.last()?;
        let spelled_alike = self.depths_by_spelling.get(&variable.spelling).and_then(|depths| depths.last());
        let depth = spelled_alike.copied().unwrap_or(nearest);
        if depth != nearest {
            let name = wording::shorten(variable.name.as_str(), QUOTED_CHARACTERS);
            self.warnings.insert(typography::warning_of_two_styles(name));
        }
        self.binders[depth as usize].is_used = true;
        Some(self.binders.len() as u32 - depth - 1)
    }

    /// Notes that a free variable stands at `offset`.
    pub fn note_free(&mut self, name: Symbol, offset: usize) {
        if let Ok(letter) = name.as_str().parse::<char>() {
            self.free_letters.insert(letter, offset);
        }
    }

    /// Asks for a warning if this free name looks like an application of bound variables that lacks its blanks.
    pub fn warn_if_run_together(&mut self, name: Symbol) {
        if self.binds_each_letter(name) {
            self.run_together.insert(name);
        }
    }

    /// Some books write `λab. a` for `λa. λb. a`. The sign of that is an unused parameter, a letter of which is free
    /// in the body.
    fn warning_if_meant_as_several(&self, binder: &Binder) -> Option<String> {
        let name = binder.parameter.name.as_str();
        if binder.is_used || !name.chars().all(char::is_alphabetic) {
            return None;
        }
        let is_free_in_body =
            |letter: &char| self.free_letters.get(letter).is_some_and(|last| *last >= binder.body_offset);
        let free = name.chars().find(is_free_in_body)?;
        let apart = wording::joined(name.chars().take(QUOTED_CHARACTERS), " ");
        let name = wording::shorten(name, QUOTED_CHARACTERS);
        Some(format!(
            "`λ{name}.` binds the one variable `{name}`, so `{free}` is free; for several, write `λ{apart}.`"
        ))
    }

    pub fn into_warnings(self) -> IndexSet<String> {
        let mut warnings = self.warnings;
        for name in self.run_together {
            let name = wording::shorten(name.as_str(), QUOTED_CHARACTERS);
            let apart = wording::joined(letters::names_in(&name), " ");
            warnings.insert(format!("`{name}` is one free variable; for an application, write `{apart}`"));
        }
        warnings
    }
}
