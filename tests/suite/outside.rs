//! Programs that some tests need.

use std::io::Write;

/// Whether an outside program is installed. CI installs them all, so there a missing one is a failure.
pub fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).any(|folder| folder.join(program).is_file());
    assert!(found || std::env::var_os("CI").is_none(), "CI must install `{program}`");
    if !found {
        // Written past the test harness, which would swallow the message of a test that passes.
        let test = std::thread::current().name().unwrap_or_default().to_string();
        let _ = writeln!(std::io::stderr(), "\n*** SKIPPED {test}: `{program}` is not installed ***");
    }
    found
}
