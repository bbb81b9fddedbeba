//! The functions that JavaScript provides, in `web/src/core/instance.ts`.
//!
//! Only numbers can cross. A text goes out as its address and length. A text comes in through one buffer that belongs
//! to Rust, so no pointer from outside is ever followed.
// Naming an import counts as unsafe.
#![allow(unsafe_code)]

use super::protocol::{Failure, Response, SolverAnswer};
use serde::de::DeserializeOwned;
use std::cell::RefCell;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    pub(super) safe fn milliseconds() -> f64;
    pub(super) safe fn memory_bytes() -> usize;
    safe fn respond(start: *const u8, length: usize);
    safe fn abandon(start: *const u8, length: usize);
    /// Leaves its answer in the buffer.
    safe fn solve(start: *const u8, length: usize, seconds: f64);
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Gives the buffer this length, and returns its address.
pub(super) fn make_room(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Reads the JSON that JavaScript has written into the buffer.
pub(super) fn take_from_buffer<T: DeserializeOwned>() -> T {
    serde_json::from_slice(&BUFFER.take()).expect("the page keeps to the protocol")
}

pub(super) fn send_response(response: &Response) {
    let json = response.body_as_json().expect("the protocol fits JSON");
    respond(json.as_ptr(), json.len());
}

/// Tells the page why its request gets no response. The page then gives up this instance.
pub(super) fn send_last_error(failure: &Failure) {
    let json = serde_json::to_string(failure).expect("the protocol fits JSON");
    abandon(json.as_ptr(), json.len());
}

/// Has the page run Z3 on a script in SMT-LIB.
pub(super) fn ask_solver(script: &str, seconds: f64) -> SolverAnswer {
    solve(script.as_ptr(), script.len(), seconds);
    take_from_buffer()
}
