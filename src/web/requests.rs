//! What the page asks, and the session that it asks.

use super::answers::Collector;
use super::browser::Browser;
use super::{editing, sheets};
use crate::limits::{Allowance, Interrupt};
use crate::session::{Awaiting, Input, Session, StopAt};
use crate::settings::{Choice, Language, Settings};
use crate::source::{Origin, Source, decode};
use serde::Deserialize;
use serde_json::{Value, json};
use std::rc::Rc;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Takes a text, of which each `Next` runs one phrase, so that the page can keep the state in between.
    Begin {
        text: String,
        is_file: bool,
        width: usize,
    },
    /// `with_record` adds what `--json` would print.
    Next {
        #[serde(default)]
        with_record: bool,
    },
    Complete {
        before: String,
    },
    IsIncomplete {
        language: String,
        text: String,
    },
    Shades {
        language: String,
        text: String,
    },
    Decode {
        bytes: Vec<u8>,
    },
    Sheets,
    OpenSheet {
        sheet: sheets::Origin,
    },
    MarkAnswer {
        sheet: sheets::Origin,
        exercise: usize,
        answer: String,
    },
    FillSheet {
        sheet: sheets::Origin,
        answers: Vec<String>,
    },
}

/// The text that is being run.
struct Pending {
    source: Rc<Source>,
    reached: usize,
    stop_at: StopAt,
}

pub(super) struct Page {
    browser: Rc<Browser>,
    session: Session,
    pending: Option<Pending>,
    /// The page's width as last seen, until the user sets a width of their own.
    followed_width: Option<usize>,
}

impl Page {
    pub fn new() -> Page {
        let (browser, allowance) =
            (Rc::new(Browser::default()), Allowance { time: None, ..Allowance::SANDBOX });
        let session = Session::hosted(
            Settings { allowance, ..Settings::default() },
            browser.clone(),
            Interrupt::default(),
        );
        Page { browser, followed_width: Some(session.settings.width), session, pending: None }
    }

    pub fn respond(&mut self, request: Request) -> Value {
        match request {
            Request::Begin { text, is_file, width } => self.begin(&text, is_file, width),
            Request::Next { with_record } => self.next(with_record),
            Request::Complete { before } => editing::complete(&mut self.session, &before),
            Request::IsIncomplete { language, text } => {
                self.speaking(&language).starts_incomplete(&text).into()
            }
            Request::Shades { language, text } => editing::shades(self.speaking(&language), &text),
            Request::Decode { bytes } => decode::normalize(&decode::characters(&bytes)).into(),
            Request::Sheets => sheets::list(),
            Request::OpenSheet { sheet } => sheets::open(&sheet),
            Request::MarkAnswer { sheet, exercise, answer } => {
                sheets::mark(&sheet, exercise, &answer, self.browser.clone())
            }
            Request::FillSheet { sheet, answers } => sheets::fill(&sheet, &answers),
        }
    }

    /// The page reads what is being typed with an instance of its own, which has to be told the language.
    fn speaking(&mut self, language: &str) -> &mut Session {
        self.session.settings.language = Language::named(language).unwrap_or(Language::Auto);
        &mut self.session
    }

    fn begin(&mut self, text: &str, is_file: bool, width: usize) -> Value {
        let (session, mut collector) = (&mut self.session, Collector::default());
        self.followed_width =
            self.followed_width.filter(|last| *last == session.settings.width).map(|_| width);
        session.settings.width = self.followed_width.unwrap_or(session.settings.width);
        let (origin, stop_at) = match is_file {
            true => (Origin::Script("the editor".into()), StopAt::Failure),
            false => (Origin::Prompt, StopAt::Interruption),
        };
        if is_file {
            session.end_dialogue(&mut collector);
        }
        let source = match text.len() > decode::SOURCE_BYTES {
            true => Err(decode::too_large("this text")),
            false => session.sources.add(origin, decode::normalize(text) + "\n", 1),
        };
        let source = source.map_err(|error| session.report(error, &mut collector));
        self.pending = source.ok().map(|source| Pending { source, reached: 0, stop_at });
        self.progress(collector)
    }

    fn next(&mut self, with_record: bool) -> Value {
        let mut collector = Collector { with_record, ..Collector::default() };
        if let Some(Pending { source, reached, stop_at }) = self.pending.take() {
            collector.running = Some(source.clone());
            let input = Input { stop_at, ..Input::typed("") };
            let outcome = self.session.feed_from(&source, reached, &input, &mut collector);
            // The page steps through a trace by itself.
            if self.session.awaiting() == Awaiting::Key {
                self.session.end_dialogue(&mut collector);
            }
            let has_failed = outcome.failure.is_some() && stop_at == StopAt::Failure;
            let goes_on = outcome.reached > reached && !has_failed && !self.session.has_quit;
            self.pending = goes_on.then_some(Pending { source, reached: outcome.reached, stop_at });
        }
        self.progress(collector)
    }

    fn progress(&self, collector: Collector) -> Value {
        let awaiting = match self.session.awaiting() {
            Awaiting::Phrase | Awaiting::Key => "phrase",
            Awaiting::Rule => "rule",
            Awaiting::Term => "term",
        };
        json!({
            "answers": collector.answers,
            "downloads": self.browser.downloads.take(),
            "isFinished": self.pending.is_none(),
            "language": self.session.settings.language.name(),
            "awaiting": awaiting,
        })
    }
}
