//! Generates the page's TypeScript types, and checks that the committed file has them.
// A test may use files and the environment.
#![allow(clippy::disallowed_methods)]

use super::{Request, Response, SolverAnswer};
use std::collections::BTreeMap;
use std::path::Path;
use ts_rs::{Config, TS, TypeVisitor};

const FILE: &str = "web/src/core/generated.ts";
const COMMAND: &str = "OOLAM_BLESS=1 cargo test --lib web::protocol";

/// Collects the declaration of each type that it visits, and of all the types that this one mentions.
#[derive(Default)]
struct Declarations {
    config: Config,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only a derived type has a path. The others, such as `Vec` and `String`, need no declaration.
        if T::output_path().is_none() {
            return;
        }
        let comment = T::docs().unwrap_or_default();
        let declaration = format!("{comment}export {}\n", T::decl(&self.config));
        let is_new = self.by_name.insert(T::ident(&self.config), declaration).is_none();
        if is_new {
            T::visit_dependencies(self);
        }
    }
}

fn typescript() -> String {
    let mut declarations = Declarations::default();
    declarations.visit::<Request>();
    declarations.visit::<Response>();
    declarations.visit::<SolverAnswer>();

    let mut text = format!(
        "// Generated from the Rust types in src/web/protocol. Change those, and run\n// {COMMAND}\n"
    );
    for declaration in declarations.by_name.values() {
        text.push('\n');
        for line in declaration.lines() {
            text.push_str(line.trim_end());
            text.push('\n');
        }
    }
    text
}

#[test]
fn the_typescript_is_up_to_date() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    // The archive that `cargo package` makes does not have the site.
    if !project.join("web").is_dir() {
        return;
    }
    let path = project.join(FILE);
    if std::env::var_os("OOLAM_BLESS").is_some() {
        std::fs::write(&path, typescript()).unwrap();
    }
    let committed = std::fs::read_to_string(&path).unwrap_or_default();
    assert!(committed.lines().eq(typescript().lines()), "{FILE} is out of date; run `{COMMAND}`");
}
