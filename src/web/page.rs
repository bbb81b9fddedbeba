//! The session behind the page, and how each request reaches it.
//!
//! A text is run in several requests: `Begin` hands it over, and each `Next` runs one phrase of it. Between two
//! requests the page can copy the memory of the instance, so a phrase that is stopped does not undo those before it.

use super::answers::AnswerCollector;
use super::browser::Browser;
use super::protocol::{self, Progress, Request, Response};
use super::{editing, sheets};
use crate::limits::{Allowance, Interrupt};
use crate::session::{Awaiting, Input, Session, StopAt};
use crate::settings::{Language, Settings};
use crate::source::{Origin, Result, Source, decode};
use std::rc::Rc;

pub(super) struct Page {
    browser: Rc<Browser>,
    session: Session,
    unfinished: Option<UnfinishedText>,
    width: Width,
}

/// A text that still has phrases to run.
struct UnfinishedText {
    source: Rc<Source>,
    /// Where the next phrase starts.
    offset: usize,
    stop_at: StopAt,
}

/// Who decides the setting `width`.
#[derive(Clone, Copy, PartialEq)]
enum Width {
    /// The page does, and this is the value that it has given last.
    FollowsPage(usize),
    SetByUser,
}

impl Page {
    pub fn new() -> Page {
        let browser = Rc::new(Browser::default());
        // The page has a Stop button, so it needs no limit on time.
        let allowance = Allowance { time: None, ..Allowance::SANDBOX };
        let settings = Settings { allowance, ..Settings::default() };
        let session = Session::hosted(settings, browser.clone(), Interrupt::default());
        let width = Width::FollowsPage(session.settings.width);
        Page { browser, session, unfinished: None, width }
    }

    pub fn respond(&mut self, request: Request) -> Response {
        match request {
            Request::Begin { text, is_file, width } => {
                self.follow_width(width);
                let progress = if is_file { self.begin_file(&text) } else { self.begin_typed(&text) };
                Response::Begin(progress)
            }
            Request::Next { with_record } => {
                let mut collector = AnswerCollector { with_record, ..AnswerCollector::default() };
                self.run_next_phrase(&mut collector);
                Response::Next(self.progress(collector))
            }
            Request::Complete { before } => Response::Complete(editing::complete(&mut self.session, &before)),
            Request::IsIncomplete { language, text } => {
                self.set_language(&language);
                Response::IsIncomplete(self.session.starts_incomplete(&text))
            }
            Request::Shades { language, text } => {
                self.set_language(&language);
                Response::Shades(editing::shades(&mut self.session, &text))
            }
            Request::Decode { bytes } => Response::Decode(decode::normalize(&decode::characters(&bytes))),
            Request::Sheets => Response::Sheets(sheets::titles()),
            Request::OpenSheet { sheet } => Response::OpenSheet(sheets::open(&sheet).into()),
            Request::MarkAnswer { sheet, exercise, answer } => {
                Response::MarkAnswer(sheets::mark(&sheet, exercise, &answer, self.browser.clone()).into())
            }
            Request::FillSheet { sheet, answers } => {
                Response::FillSheet(sheets::fill(&sheet, &answers).into())
            }
        }
    }

    /// The page reads what is being typed with a second instance, which runs no `:lang` and so has to be told.
    fn set_language(&mut self, name: &str) {
        let language = self.session.find_language(name).unwrap_or(Language::Auto.into());
        self.session.settings.switch_to(language);
    }

    /// Takes over the width of the page, until the user sets a width of their own.
    fn follow_width(&mut self, page_width: usize) {
        let setting = &mut self.session.settings.width;
        if self.width == Width::FollowsPage(*setting) {
            *setting = page_width;
            self.width = Width::FollowsPage(page_width);
        } else {
            self.width = Width::SetByUser;
        }
    }

    fn begin_typed(&mut self, text: &str) -> Progress {
        let mut collector = AnswerCollector::default();
        self.begin(text, Origin::Prompt, StopAt::Interruption, &mut collector);
        self.progress(collector)
    }

    fn begin_file(&mut self, text: &str) -> Progress {
        let mut collector = AnswerCollector::default();
        // A quiz that is waiting must not take the file for its reply.
        self.session.end_dialogue(&mut collector);
        self.begin(text, Origin::Script("the editor".into()), StopAt::Failure, &mut collector);
        self.progress(collector)
    }

    fn begin(&mut self, text: &str, origin: Origin, stop_at: StopAt, collector: &mut AnswerCollector) {
        match self.add_source(text, origin) {
            Ok(source) => self.unfinished = Some(UnfinishedText { source, offset: 0, stop_at }),
            Err(error) => {
                self.session.report(error, collector);
                self.unfinished = None;
            }
        }
    }

    fn add_source(&mut self, text: &str, origin: Origin) -> Result<Rc<Source>> {
        if text.len() > decode::SOURCE_BYTES {
            return Err(decode::too_large("this text"));
        }
        self.session.sources.add(origin, decode::normalize(text) + "\n", 1)
    }

    fn run_next_phrase(&mut self, collector: &mut AnswerCollector) {
        let Some(text) = self.unfinished.take() else { return };
        collector.running = Some(text.source.clone());
        let input = Input { stop_at: text.stop_at, ..Input::typed("") };
        let outcome = self.session.feed_from(&text.source, text.offset, &input, collector);
        // `:step` waits for a key, but the page has got the whole trace and steps through it by itself.
        if self.session.awaiting() == Awaiting::Key {
            self.session.end_dialogue(collector);
        }
        let has_advanced = outcome.reached > text.offset;
        let stops_at_failure = outcome.failure.is_some() && text.stop_at == StopAt::Failure;
        if has_advanced && !stops_at_failure && !self.session.has_quit {
            self.unfinished = Some(UnfinishedText { offset: outcome.reached, ..text });
        }
    }

    fn progress(&self, collector: AnswerCollector) -> Progress {
        let awaiting = match self.session.awaiting() {
            Awaiting::Phrase | Awaiting::Key => protocol::Awaiting::Phrase,
            Awaiting::Rule => protocol::Awaiting::Rule,
            Awaiting::Term => protocol::Awaiting::Term,
        };
        Progress {
            answers: collector.answers,
            downloads: self.browser.downloads.take(),
            is_finished: self.unfinished.is_none(),
            language: self.session.language().name(),
            awaiting,
        }
    }
}
