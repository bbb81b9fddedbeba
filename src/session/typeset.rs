//! `:latex`.

use super::Session;
use super::argument::Argument;
use super::log::would_overwrite;
use crate::host::EntryKind;
use crate::proof::latex::{self, Form, Typeset};
use crate::proof::{Derivation, Trace};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, Result};
use std::{path::Path, rc::Rc};

pub(super) enum Proof {
    Trace(Rc<Trace>),
    Derivation(Rc<Derivation>),
    /// Code, conditions or a calculation.
    Lines(Content),
}

impl Session {
    pub(super) fn latex(&mut self, Argument { text: name, is_forced }: Argument) -> Result<Reply> {
        let (style, form) =
            (self.plain_style(), if name.is_empty() { Form::Fragment } else { Form::Document });
        let Typeset { text, warning } = match &self.last_proof {
            Some(Proof::Trace(trace)) => latex::trace(trace, style, form),
            Some(Proof::Derivation(root)) => latex::derivation(root, style, form),
            Some(Proof::Lines(content)) => latex::lines(&content.lines(), content.signs(), form),
            None => {
                return Err(Diagnostic::command("there is nothing to typeset yet")
                    .help("run `:trace` or `:derive` first"));
            }
        };
        if name.is_empty() {
            return Ok(Reply::prose(text).warn(warning));
        }
        let path = self.host.resolve(&self.directory, name);
        if !is_forced && self.is_someone_elses(&path) {
            return Err(would_overwrite("latex", name));
        }
        self.host.write_named(&path, name, text.as_bytes())?;
        Ok(Reply::notice(format!("wrote {name}")).warn(warning))
    }

    fn is_someone_elses(&self, path: &Path) -> bool {
        let is_ours = |start: Vec<u8>| start.is_empty() || start == latex::SIGNATURE.as_bytes();
        self.host.inspect(path).is_some_and(|entry| entry.kind == EntryKind::File)
            && !self.host.read(path, latex::SIGNATURE.len()).is_ok_and(is_ours)
    }
}
