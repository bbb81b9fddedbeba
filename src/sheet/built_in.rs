//! The sheets that are built into the program. Their files lie in the folder `sheets`.

macro_rules! sheets {
    ($($name:literal)*) => {
        /// The name and the text of each, in the order of a course.
        pub(crate) const BUILT_IN: &[(&str, &str)] = &[$(($name, include_str!(concat!("../../sheets/", $name, ".md"))),)*];
    };
}

sheets!("lambda" "evaluation" "objects" "types" "subtyping" "classes" "state" "while" "scope" "hoare");

/// The text of the built-in sheet of this name.
pub(crate) fn built_in(wanted: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(name, _)| *name == wanted).map(|(_, text)| *text)
}
