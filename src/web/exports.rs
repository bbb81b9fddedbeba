//! The two functions that JavaScript calls. It writes a request as JSON to the address that `buffer` gives, and then
//! calls `request`. The other side is `web/src/core/instance.ts`.
// Naming an export counts as unsafe.
#![allow(unsafe_code)]

use super::page::Page;
use super::{errors, imports};
use crate::limits;
use crate::source::SourceMap;
use std::cell::RefCell;
use std::panic::PanicHookInfo;

thread_local! {
    static PAGE: RefCell<Page> = RefCell::new(Page::new());
}

/// Makes room for a text of `length` bytes from JavaScript, and says where to write it.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    imports::make_room(length)
}

/// Answers the request in the buffer.
#[unsafe(no_mangle)]
extern "C" fn request() {
    std::panic::set_hook(Box::new(report_panic));
    let request = imports::take_from_buffer();
    let response = PAGE.with_borrow_mut(|page| page.respond(request));
    imports::send_response(&response);
}

/// A phrase is abandoned by a panic, which cannot be caught here. So the page is told the cause before the end.
fn report_panic(panic: &PanicHookInfo) {
    let cause = limits::cause_of_panic(panic.payload());
    imports::send_last_error(&errors::failure(&cause, &SourceMap::default(), None));
}
