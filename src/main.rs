//! The `oolam` program. All that it does is in the library; this file only makes up for two traits of musl, the C
//! library of the static binary.

use std::process::ExitCode;

/// The engines and the marker allocate a great deal, and the allocator of musl is slow.
#[cfg(target_env = "musl")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[cfg(not(target_env = "musl"))]
fn main() -> ExitCode {
    oolam::run_command_line()
}

/// With musl, the main thread's stack seems only as large as the part that has been used so far. `limits::deep` would
/// find it nearly full and map a new one at almost every call, so the program runs on a stack whose size is known.
#[cfg(target_env = "musl")]
fn main() -> ExitCode {
    const STACK_BYTES: usize = 8 << 20;
    stacker::grow(STACK_BYTES, oolam::run_command_line)
}
