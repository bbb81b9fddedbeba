//! The front end for the page in `web`, which runs oolam as WebAssembly.
//!
//! The page sends a request as JSON, such as `{"kind": "complete", "before": "let x = lo"}`, and gets typed data
//! back, which it draws. It knows no rule of any language.
//!
//! | file | does |
//! |---|---|
//! | `protocol` | says what the requests and responses look like; the page's TypeScript types are generated from it |
//! | `exports`, `imports` | are the functions that JavaScript calls, and those that it provides |
//! | `page` | holds the session, and hands each request to one of the files below |
//! | `answers`, `errors`, `proofs` | turn the reply to a phrase into what the page draws |
//! | `editing` | gives colours and completions |
//! | `sheets` | opens, marks and fills in exercise sheets |
//! | `browser` | is the `Host` behind the session |
//!
//! WebAssembly cannot unwind. So a phrase that is abandoned, at a limit for example, ends the whole instance, and the
//! page goes back to a copy of its memory.

// The tests build this without the feature, to check the TypeScript.
#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
mod protocol;

#[cfg(feature = "web")]
mod answers;
#[cfg(feature = "web")]
mod browser;
#[cfg(feature = "web")]
mod editing;
#[cfg(feature = "web")]
mod errors;
#[cfg(feature = "web")]
mod exports;
#[cfg(feature = "web")]
mod imports;
#[cfg(feature = "web")]
mod page;
#[cfg(feature = "web")]
mod proofs;
#[cfg(feature = "web")]
mod sheets;
