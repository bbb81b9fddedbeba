//! `where NAME = text`: replaces each name by its text, and remembers where every part came from.

use super::legend::Definition;
use super::{Fault, Passage, Reason};
use crate::lexer::{Dialect, Token, letters, tokenize};
use crate::limits;
use crate::source::{Diagnostic, Result, Source, Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::{ops::Range, rc::Rc};

/// Each abbreviation can double the one before it.
const MOST_BYTES: usize = 32 << 20;
/// Places in written work lie above all that a session has read.
const BASE: u32 = u32::MAX - 2 * MOST_BYTES as u32;

#[derive(Clone)]
enum Meaning {
    Written(Range<usize>),
    BeingSpelled,
    Spelled(Rc<str>),
}

/// The spelled-out text from `start` on stands for these bytes of the work.
pub(super) struct Origin {
    start: usize,
    written: Range<usize>,
    is_abbreviation: bool,
}

/// How the text of a work falls into names.
#[derive(Clone)]
pub(crate) struct Notation {
    pub dialect: &'static Dialect,
    /// Under `:set names letters`, the words that stay whole. In any other, each letter may be an abbreviation.
    pub whole_words: Option<FxHashSet<Symbol>>,
}

pub(super) struct Speller<'a> {
    text: &'a str,
    dialect: &'static Dialect,
    whole_words: Option<&'a FxHashSet<Symbol>>,
    meanings: FxHashMap<String, Meaning>,
    spelled: String,
    origins: Vec<Origin>,
    bytes: usize,
    /// The first name that is explained twice, or by itself.
    pub slip: Option<(Range<usize>, Fault)>,
}

/// The entries in full.
pub(super) struct Spelling {
    source: Rc<Source>,
    origins: Vec<Origin>,
    dialect: &'static Dialect,
}

fn plain(name: &str) -> String {
    let character = |sign: char| match sign {
        '₀'..='₉' => char::from(b'0' + (sign as u32 - '₀' as u32) as u8),
        other => other,
    };
    name.chars().map(character).collect()
}

impl<'a> Speller<'a> {
    pub fn new(text: &'a str, notation: &'a Notation, definitions: &[Definition]) -> Result<Speller<'a>> {
        let whole_words = notation.whole_words.as_ref();
        let (meanings, spelled, origins, bytes, slip) = Default::default();
        let mut speller =
            Speller { text, dialect: notation.dialect, whole_words, meanings, spelled, origins, bytes, slip };
        for Definition { name, meaning } in definitions {
            if speller
                .meanings
                .insert(plain(&text[name.clone()]), Meaning::Written(meaning.clone()))
                .is_some()
            {
                speller.object(name.clone(), "is explained twice");
            }
        }
        for Definition { name, .. } in definitions {
            speller.meaning(name.clone())?;
        }
        Ok(speller)
    }

    fn object(&mut self, name: Range<usize>, problem: &str) {
        let message = format!("the abbreviation `{}` {problem}", &self.text[name.clone()]);
        self.slip.get_or_insert((name, Reason::Syntax.at(Span::NOWHERE, message)));
    }

    fn meaning(&mut self, name: Range<usize>) -> Result<Option<Rc<str>>> {
        let key = plain(&self.text[name.clone()]);
        match self.meanings.get(&key).cloned() {
            None => Ok(None),
            Some(Meaning::Spelled(text)) => Ok(Some(text)),
            Some(Meaning::BeingSpelled) => {
                self.object(name, "stands in its own explanation");
                Ok(None)
            }
            Some(Meaning::Written(range)) => {
                self.meanings.insert(key.clone(), Meaning::BeingSpelled);
                let text = limits::deep(|| self.spell(range, &mut Vec::new()))?;
                let text: Rc<str> = if self.stands_bare(&text) { text } else { format!("({text})") }.into();
                self.meanings.insert(key, Meaning::Spelled(text.clone()));
                Ok(Some(text))
            }
        }
    }

    /// Rows, contexts, states and configurations cannot have parentheses.
    fn stands_bare(&self, text: &str) -> bool {
        // Beside another letter, a word without parentheses would run into it.
        if self.whole_words.is_some() {
            return letters::names_in(text).count() == 1;
        }
        let is_one_token = tokenize(text, self.dialect).nth(1).is_none();
        is_one_token || (self.dialect.cannot_have_parentheses)(text)
    }

    fn spell(&mut self, range: Range<usize>, origins: &mut Vec<Origin>) -> Result<String> {
        let (text, mut spelled, mut done) = (self.text, String::new(), range.start);
        let mut add = |part: &str, written: Range<usize>, is_abbreviation, bytes: &mut usize| {
            *bytes += part.len();
            if *bytes > MOST_BYTES {
                return Err(Diagnostic::limit("spelled out, this work is longer than 32 MiB, the limit"));
            }
            origins.push(Origin { start: spelled.len(), written, is_abbreviation });
            spelled.extend(part.chars().map(|sign| if sign == '\n' { ' ' } else { sign }));
            Ok(())
        };
        let (mut previous, has_names) = (Token::End, !self.meanings.is_empty());
        for (token, at) in tokenize(&text[range.clone()], self.dialect).take_while(|_| has_names) {
            limits::checkpoint();
            let is_message = std::mem::replace(&mut previous, token) == Token::Hash;
            if is_message || token != Token::Word {
                continue;
            }
            for name in self.names_in(range.start + at.start..range.start + at.end) {
                let Some(meaning) = self.meaning(name.clone())? else { continue };
                add(&text[done..name.start], done..name.start, false, &mut self.bytes)?;
                done = name.end;
                add(&meaning, name, true, &mut self.bytes)?;
            }
        }
        add(&text[done..range.end], done..range.end, false, &mut self.bytes)?;
        Ok(spelled.trim_end().into())
    }

    /// The word itself, or each of its letters where those are names.
    fn names_in(&self, word: Range<usize>) -> Vec<Range<usize>> {
        let spelling = &self.text[word.clone()];
        let is_whole = self.whole_words.is_none_or(|words| words.contains(&Symbol::new(spelling)));
        if is_whole || self.meanings.contains_key(&plain(spelling)) {
            return vec![word];
        }
        let mut start = word.start;
        let mut names = Vec::new();
        for letter in letters::names_in(spelling) {
            names.push(start..start + letter.len());
            start += letter.len();
        }
        names
    }

    /// Spells out a part of the work, and returns where that is.
    pub fn add(&mut self, range: Range<usize>) -> Result<Range<usize>> {
        let (start, mut origins) = (self.spelled.len(), Vec::new());
        let spelled = self.spell(range, &mut origins)?;
        self.origins.extend(origins.into_iter().map(|one| Origin { start: start + one.start, ..one }));
        self.spelled += &spelled;
        self.spelled.push(' ');
        Ok(start..start + spelled.len())
    }

    pub fn add_verbatim(&mut self, range: Range<usize>) -> Range<usize> {
        let start = self.spelled.len();
        self.spelled += &self.text[range.clone()];
        self.spelled.push(' ');
        self.origins.push(Origin { start, written: range.clone(), is_abbreviation: false });
        start..start + range.len()
    }

    pub fn finish(self) -> Spelling {
        Spelling {
            source: Rc::new(Source::at(BASE, self.spelled)),
            origins: self.origins,
            dialect: self.dialect,
        }
    }
}

impl Spelling {
    pub fn passage(&self, range: Range<usize>) -> Passage {
        Passage::new(&self.source, range, self.dialect)
    }

    /// The bytes of the work that a place stands for, if it is in the work.
    pub fn written(&self, place: Span) -> Option<Range<usize>> {
        let Range { start, end } = (place.start >= BASE).then(|| self.source.range(place))?;
        let locate = |offset: usize, inside: usize, is_end: bool| {
            let origin =
                &self.origins[self.origins.partition_point(|one| one.start <= inside).checked_sub(1)?];
            Some(match (origin.is_abbreviation, is_end) {
                (true, true) => origin.written.end,
                (true, false) => origin.written.start,
                (false, _) => (origin.written.start + offset - origin.start).min(origin.written.end),
            })
        };
        Some(locate(start, start, false)?..locate(end, end.max(start + 1) - 1, true)?)
    }
}
