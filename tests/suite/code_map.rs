//! `docs/code.md` has to be true: its diagram of the layers, its list of `unsafe` code, and the files that it names.

use crate::support::project_path;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

struct SourceFile {
    /// From the root of the project, with slashes.
    path: String,
    /// Without the lines that are comments.
    code: String,
}

impl SourceFile {
    /// The module directly below the crate's root that the file belongs to.
    fn module(&self) -> &str {
        self.path["src/".len()..].split(['/', '.']).next().unwrap()
    }
}

fn page() -> String {
    std::fs::read_to_string(project_path("docs/code.md")).unwrap()
}

fn source_files(folder: &str) -> Vec<SourceFile> {
    let mut files = Vec::new();
    for entry in project_path(folder).read_dir().unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_string_lossy());
        if project_path(&path).is_dir() {
            files.extend(source_files(&path));
        } else if path.ends_with(".rs") {
            let text = std::fs::read_to_string(project_path(&path)).unwrap();
            let lines: Vec<&str> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            files.push(SourceFile { path, code: lines.join("\n") });
        }
    }
    files
}

/// For each module of the diagram, the number of its line.
fn layers(page: &str) -> BTreeMap<&str, usize> {
    let diagram = page.lines().skip_while(|line| *line != "<!-- layers -->").skip(2);
    let mut layers = BTreeMap::new();
    for (number, line) in diagram.take_while(|line| *line != "```").enumerate() {
        let (modules, _description) = line.split_once("   ").unwrap();
        layers.extend(modules.split(", ").map(|module| (module, number)));
    }
    layers
}

#[test]
fn a_module_imports_only_from_the_layers_below_it() {
    let page = page();
    let layers = layers(&page);
    for file in source_files("src").iter().filter(|file| !["lib", "main"].contains(&file.module())) {
        let own_layer = layers.get(file.module());
        assert!(own_layer.is_some(), "the diagram lacks `{}`", file.module());
        for after_crate in file.code.split("crate::").skip(1) {
            let imported = after_crate.split(|character: char| !character.is_alphanumeric()).next().unwrap();
            // The tests may take `Session` and the like from the crate's root.
            if imported == file.module() || file.module() == "theorems" {
                continue;
            }
            assert!(layers.get(imported) > own_layer, "{} imports `crate::{imported}`", file.path);
        }
    }
}

/// The crate denies `unsafe`, so each file that has any must allow it.
#[test]
fn every_file_with_unsafe_code_is_listed() {
    let page = page();
    let section = page.split("\n## ").find(|section| section.starts_with("`unsafe`")).unwrap();
    let listed: BTreeSet<&str> = section.split('`').filter(|code| code.ends_with(".rs")).collect();
    let files = source_files("src");
    let found =
        files.iter().filter(|file| file.code.contains("allow(unsafe_code)")).map(|file| file.path.as_str());
    assert_eq!(found.collect::<BTreeSet<_>>(), listed);
}

#[test]
fn every_file_that_is_named_exists() {
    let files = source_files("src");
    for named in page().split('`').filter(|code| code.ends_with(".rs")) {
        assert!(files.iter().any(|file| Path::new(&file.path).ends_with(named)), "there is no {named}");
    }
}
