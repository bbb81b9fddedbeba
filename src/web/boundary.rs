//! The exports and imports of the module. Text crosses in one buffer, so no pointer is ever followed here.
// Naming an export or an import counts as unsafe.
#![allow(unsafe_code)]

use super::{answers, requests::Page};
use crate::{limits, source::SourceMap};
use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PAGE: RefCell<Page> = RefCell::new(Page::new());
}

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    pub(super) safe fn milliseconds() -> f64;
    pub(super) safe fn memory_bytes() -> usize;
    /// Gets the answer to the request in hand.
    safe fn respond(start: *const u8, length: usize);
    /// Gets the error that has ended it.
    safe fn abandon(start: *const u8, length: usize);
    /// Leaves its answer in the buffer.
    safe fn solve(start: *const u8, length: usize, seconds: f64);
}

/// Where the next text for the core is to be written.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Answers the request in the buffer.
#[unsafe(no_mangle)]
extern "C" fn request() {
    std::panic::set_hook(Box::new(|panic| {
        let error =
            answers::error(&limits::cause_of_panic(panic.payload()), &SourceMap::default(), None).to_string();
        abandon(error.as_ptr(), error.len());
    }));
    let request = serde_json::from_slice(&BUFFER.take()).expect("the page keeps to the protocol");
    let response = PAGE.with_borrow_mut(|page| page.respond(request)).to_string();
    respond(response.as_ptr(), response.len());
}

pub(super) fn ask_solver(script: &str, seconds: f64) -> Vec<u8> {
    solve(script.as_ptr(), script.len(), seconds);
    BUFFER.take()
}
