//! What `:latex` and `:graph` write is accepted by `pdflatex` and `dot`.

use crate::outside::is_installed;
use crate::support::{Folder, Run, last_answer};
use std::process::Command;

const OBJECT: &str = "(object val x_1 = 1; method größe' n = {< x_1 = n >}; method 名 = x_1 end#größe' 2)#名";

fn run_in(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder.path(""));
    Run::of(command, b"").success()
}

const TWO_LOOPS: &str = ":lang while\n:derive {n >= 0 && m >= 0} r := 0; i := 0; \
    while (i < n) {r == i * m && i <= n && m >= 0} do (j := 0; \
    while (j < m) {r == i * m + j && j <= m && i < n && m >= 0} do (r := r + 1; j := j + 1); i := i + 1) {r == n * m}";

fn fragment(sample: &str) -> String {
    last_answer(&format!("{sample}\n:latex"))["text"].as_str().unwrap().into()
}

/// Compiles `proof.tex`, which has to fit its pages.
#[track_caller]
fn compile(folder: &Folder) {
    let log = run_in(folder, "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "proof.tex"]);
    assert!(
        log.contains("Output written") && !log.contains("Overfull"),
        "{}\n{log}",
        folder.read("proof.tex")
    );
}

fn compile_within(class: &str, encoding: &str, body: &str) -> Folder {
    let folder = Folder::new();
    let packages = format!("\\usepackage[{encoding}]{{fontenc}}\\usepackage{{amssymb,bussproofs}}");
    compile(folder.write(
        "proof.tex",
        format!("\\documentclass{class}{packages}\\begin{{document}}\n{body}\n\\end{{document}}"),
    ));
    folder
}

#[test]
fn latex_compiles_and_fits_the_page() {
    if !is_installed("pdflatex") {
        return;
    }
    let samples = [
        format!(":trace {OBJECT}"),
        format!(":derive {OBJECT}"),
        format!(":derive type {OBJECT}"),
        ":load shapes\n:derive type λs: shape. s#area + true".into(),
        ":derive type object method a = {< >}; method b = (λx. x) self#a end".into(),
        ":derive sub μt. <a: t; b: int; c: int; d: int; e: int; f: int; g: t>, \
         μs. <a: s; b: int; c: int; d: int; e: int; f: int; g: <>>"
            .into(),
        ":derive let rec f n = if n = 0 then 1 else n * f (n - 1) in f 6".into(),
        ":lang while\n:trace { var a_b = 1; x := a_b || try raise E catch E skip }".into(),
        ":lang while\n:derive while (x < 3 && not false) do x := x + 1".into(),
        ":lang while\n:derive {x >= 0} while (x > 0) {x >= 0} do x := x - 1 {x! == 1}".into(),
        ":lang whilet\n:derive type b := x <= 1; if (b) then skip else x := 2".into(),
        ":load church\n:trace plus 1 1".into(),
        TWO_LOOPS.into(),
        ":lang while\n:denote not (x_1 <= 2 * y) || x_1 / 2 != -1".into(),
        ":lang while\n:denote y := 1; for i := 1 to 2 do { var t = y; y := t * i }".into(),
        ":lang while\n:engine cont\n:denote try while true do { var x = 1; raise E } catch E skip".into(),
        ":lang while\n:fix while x != y do if x > y then x := x - y else y := y - x".into(),
        ":lang while\n:compile while x % 2 = 0 && x > 0 do x := x / 2".into(),
        ":lang while\n:vc [x > 0] while x > 1 {∀k. k > 0 <-> ∃j. 2 ^ j <= k} [x] do x := x - 1 [x = 1]"
            .into(),
        ":lang while\n:derive step if x > 0 then skip else y := 1; skip".into(),
        ":derive let r = ref \"50% of {a_b} & \\\\ $\" in r := !r ^ \"#\"; (!r, [1])".into(),
        format!(":trace 1 + {}", "9".repeat(300)),
        format!(":derive 1 + {}", "9".repeat(4100)),
        format!(":derive type λ{}. 1", "жåłőą".repeat(30)),
    ];
    for sample in &samples {
        let folder = Folder::new();
        folder.pipe(&[], format!("{sample}\n:latex proof.tex"));
        compile(&folder);
    }
    let fragments = samples.map(|sample| fragment(&sample)).join("\n");
    compile_within("{article}", "OT1", &fragments);
    compile_within("[12pt]{article}", "T1", &fragments);
}

#[test]
fn signs_print_as_they_are_in_either_encoding() {
    if !(is_installed("pdflatex") && is_installed("pdftotext")) {
        return;
    }
    let fragments = [":trace (λy'. y') 1", ":derive sub <m: <n: int>>, <>"].map(fragment).join("\n");
    for (class, body) in
        [("{article}", fragments.clone()), ("{beamer}", format!("\\begin{{frame}}{fragments}\\end{{frame}}"))]
    {
        for encoding in ["OT1", "T1"] {
            let text = run_in(&compile_within(class, encoding, &body), "pdftotext", &["proof.pdf", "-"]);
            assert!(text.contains("y'") && text.contains("int>>"), "{class} {encoding}: {text}");
        }
    }
}

#[test]
fn only_a_letter_that_pdflatex_lacks_brings_a_warning() {
    assert!(last_answer(":trace λåłđżőąά. 1\n:latex")["warnings"].is_null());
    assert!(last_answer(":trace λåж. 1\n:latex")["warnings"][0].as_str().unwrap().contains("print `ж`;"));
}

#[test]
fn a_hoare_proof_has_few_parts_and_the_signs_of_logic() {
    let latex = fragment(TWO_LOOPS);
    let trees: Vec<&str> = latex.split("\\begin{prooftree}").skip(1).collect();
    assert!(trees.len() <= 6 && trees.iter().all(|tree| tree.matches("InfC").count() > 1), "{latex}");
    assert!(
        latex.contains("\\wedge")
            && latex.contains("\\leq")
            && !latex.contains("==")
            && !latex.contains("char38")
    );
    // The inner invariant is written out once, under the name that the terminal gives it.
    let invariant = "r~=~i~*~m~+~j~";
    assert!(
        latex.matches(invariant).count() == 1 && latex.contains(&format!("P${{}}_6$~$\\equiv$~{invariant}"))
    );
    assert!(oolam::Session::default().run(TWO_LOOPS)[1].text().contains("P₆ = r == i * m + j &&"));
}

#[test]
fn graphs_are_drawn_with_their_terms_as_text() {
    if !is_installed("dot") {
        return;
    }
    let samples = [
        ("auto", OBJECT, "größe&#39;"),
        ("while", "x := 1 || { var y = 2; x := y }", "var y = 2"),
        ("lambda", "(λx. x x) ((λy. y) z)", "z z"),
        ("auto", &format!("1 + {}", "9".repeat(9000)), "more)"),
    ];
    for (language, term, label) in samples {
        let folder = Folder::new();
        folder.write("g.dot", folder.run(&["--lang", language, "-e", &format!(":graph {term}")]).success());
        assert!(run_in(&folder, "dot", &["-Tsvg", "g.dot"]).contains(label), "{term}");
    }
}

#[test]
fn a_name_that_ends_in_pdf_gets_a_pdf_and_only_our_own_is_overwritten() {
    if !(is_installed("pdflatex") && is_installed("pdftotext")) {
        return;
    }
    let folder = Folder::new();
    let typeset = |term: &str, command: &str| folder.run(&["-e", &format!(":trace {term}"), "-e", command]);
    typeset("20 + 1", ":latex my proof.PDF").success();
    typeset("40 + 2", ":latex my proof.PDF").success();
    assert!(run_in(&folder, "pdftotext", &["my proof.PDF", "-"]).contains("42"));
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);

    let ours = std::fs::read(folder.path("my proof.PDF")).unwrap();
    let annotated = [&ours[..], b"9 0 obj << >> endobj\n%%EOF\n"].concat();
    for content in [&b"%PDF-1.4 a thesis\n%%EOF\n"[..], &annotated] {
        folder.write("other.pdf", content);
        typeset("1 + 1", ":latex other.pdf").assert_error(1, "exists already");
        assert_eq!(std::fs::read(folder.path("other.pdf")).unwrap(), content);
    }
    typeset("50 + 3", ":latex! other.pdf").success();
    assert!(run_in(&folder, "pdftotext", &["other.pdf", "-"]).contains("53"));
}

#[test]
fn a_format_that_cannot_be_made_is_an_error_and_writes_nothing() {
    let folder = Folder::new();
    for name in ["x.png", "x.SVG", "x.docx", "x.html", "x.dvi"] {
        folder.run(&["-e", ":trace 1", "-e", &format!(":latex {name}")]).assert_error(1, "cannot make a");
    }
    folder.run(&["--sandbox", "-e", ":trace 1", "-e", ":latex x.pdf"]).assert_error(1, "in the sandbox");
    let mut without_tex = folder.command(&["-e", ":trace 1", "-e", ":latex x.pdf"]);
    without_tex.env("PATH", folder.path(""));
    Run::of(without_tex, b"").assert_error(1, "`pdflatex` was not found");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn pdflatex_gets_no_shell_escape_and_its_complaint_is_passed_on() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    folder.write("bin/pdflatex", "#!/bin/sh\necho \"! Started with $1\" > proof.log\nexit 1\n");
    std::fs::set_permissions(folder.path("bin/pdflatex"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = folder.write("x.pdf", "old").command(&["-e", ":trace 1", "-e", ":latex! x.pdf"]);
    command.env("PATH", folder.path("bin"));
    Run::of(command, b"").assert_error(1, "Started with -no-shell-escape");
    assert_eq!(folder.read("x.pdf"), "old");
}
