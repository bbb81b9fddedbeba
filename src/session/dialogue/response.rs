//! A dialogue's answer to one line.

use crate::reply::Reply;
use crate::source::Diagnostic;

pub(in crate::session) struct Response {
    pub reply: Reply,
    pub is_last: bool,
}

impl Response {
    pub(super) fn going_on(text: String) -> Response {
        Response { reply: Reply::prose(text), is_last: false }
    }

    /// The error is that in which the trace or derivation ends, if it does.
    pub(super) fn last(text: String, error: Option<Diagnostic>) -> Response {
        Response { reply: Reply { error, ..Reply::prose(text) }, is_last: true }
    }
}
