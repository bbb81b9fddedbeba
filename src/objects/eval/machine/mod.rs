//! The `fast` engine: a register machine with flat closures and a compacting heap.
//!
//! - Compiling. A function becomes `code` when it is first called. A method is compiled when an object of a given
//!   `layout` first gets its message, so that every attribute has a fixed offset even under inheritance. `compiler`
//!   has the state of this, the `compile…` modules have the constructs, and `program` keeps the results.
//! - Running. `interpret` runs the common cases, and leaves everything rare to `slow_path`.
//! - Values. Each is a `word`, which may point into the `heap`. They stay there between phrases; `read_back` turns
//!   them into terms when another engine needs them, and `import` does the reverse.

mod cells;
mod code;
mod collector;
mod compile;
mod compile_arithmetic;
mod compile_calls;
mod compile_conditions;
mod compile_data;
mod compile_objects;
mod compiler;
mod environment;
mod heap;
mod ids;
mod import;
mod interpret;
mod layout;
mod methods;
mod program;
mod read_back;
mod read_back_rows;
mod registers;
mod slow_path;
mod state;
mod unchecked;
mod word;

use state::State;
pub(crate) use state::{Handle, Machine};
