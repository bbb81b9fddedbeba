//! The front end for the page in `web`: a request in JSON comes in, and typed data goes out.
//!
//! `boundary` is all that JavaScript sees, and `browser` the host behind it. `requests` answers with the help of
//! `editing` and `sheets`; `answers` and `proofs` shape the replies. `web/src/core/protocol.ts` has the same shapes.
//!
//! Nothing unwinds here. A phrase that is abandoned ends the instance, and the page goes back to a copy of its memory.

mod answers;
mod boundary;
mod browser;
mod editing;
mod proofs;
mod requests;
mod sheets;
