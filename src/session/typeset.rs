//! `:latex` prints the last proof as LaTeX, or writes it to a file as a document or a PDF.

use super::Session;
use super::argument::Argument;
use super::last_proof::Proof;
use super::save::would_overwrite;
use crate::host::EntryKind;
use crate::limits;
use crate::proof::latex::{self, Form, Typeset};
use crate::reply::Reply;
use crate::source::{Diagnostic, ErrorKind, Result, decode};
use std::path::Path;

/// Endings that promise a format which `:latex` does not make.
const OTHER_FORMATS: &[&str] = &[
    "bmp", "csv", "doc", "docx", "dot", "dvi", "eps", "epub", "gif", "gz", "heic", "htm", "html", "jpeg",
    "jpg", "json", "odp", "odt", "png", "ppt", "pptx", "ps", "rtf", "svg", "tif", "tiff", "typ", "webp",
    "xls", "xlsx", "xml", "zip",
];

/// What stands among the properties of our PDFs, so that `:latex` knows that it may overwrite one.
const PDF_SIGNATURE: &str = "/Creator (oolam)";

impl Session {
    pub(super) fn latex(&mut self, Argument { text: name, is_forced }: Argument) -> Result<Reply> {
        let form = if name.is_empty() { Form::Fragment } else { Form::Document };
        let Typeset { text, warning } = self.typeset_last_proof(form)?;
        if name.is_empty() {
            return Ok(Reply::prose(text).warn(warning));
        }
        let ending = Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if OTHER_FORMATS.contains(&ending.as_str()) {
            return Err(Diagnostic::command(format!("`:latex` cannot make a `.{ending}` file"))
                .help("give the name the ending `.tex` for LaTeX, or `.pdf` for a PDF"));
        }
        let path = self.host.resolve(&self.directory, name);
        if !is_forced && self.is_someone_elses(&path) {
            return Err(would_overwrite("latex", name));
        }
        let bytes = if ending == "pdf" { self.pdf_of(&text)? } else { text.into_bytes() };
        self.host.write_named(&path, name, &bytes)?;
        Ok(Reply::notice(format!("wrote {name}")).warn(warning))
    }

    fn typeset_last_proof(&self, form: Form) -> Result<Typeset> {
        match &self.last_proof {
            Some(Proof::Trace(trace)) => Ok(latex::trace(trace, self.plain_style(), form)),
            Some(Proof::Derivation(root)) => Ok(latex::derivation(root, self.plain_style(), form)),
            Some(Proof::Lines(content)) => Ok(latex::lines(&content.lines(), content.signs(), form)),
            None => Err(Diagnostic::command("there is nothing to typeset yet")
                .help("run `:trace` or `:derive` first")),
        }
    }

    fn pdf_of(&self, document: &str) -> Result<Vec<u8>> {
        // The signature could not be found again in a compressed object.
        let signed = format!("\\pdfobjcompresslevel=0 \\pdfinfo{{{PDF_SIGNATURE}}}\n{document}");
        self.host.make_pdf(&signed, &limits::poll).map_err(|error| match error.kind {
            ErrorKind::Io => error.help("a name that ends in `.tex` gets the LaTeX itself"),
            _ => error,
        })
    }

    /// Whether there is a file that `:latex` has not made, or that has been changed since.
    fn is_someone_elses(&self, path: &Path) -> bool {
        self.host.inspect(path).is_some_and(|entry| entry.kind == EntryKind::File)
            && !self.host.read(path, decode::SOURCE_BYTES).is_ok_and(|content| is_ours(&content))
    }
}

fn is_ours(content: &[u8]) -> bool {
    if content.starts_with(b"%PDF-") {
        // A viewer saves annotations by appending to the file, with an end mark of its own.
        let text = String::from_utf8_lossy(content);
        return text.contains(PDF_SIGNATURE) && text.matches("%%EOF").count() == 1;
    }
    content.is_empty() || content.starts_with(latex::SIGNATURE.as_bytes())
}
