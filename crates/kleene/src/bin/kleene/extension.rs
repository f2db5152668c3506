//! The output format that the extension of `-o` names.

use std::path::Path;

/// The extensions that are not themselves a value of `--to`, each with a value that it names.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("auto", "alto"),
    ("gv", "dot"),
    ("jff", "jflap"),
    ("sl", "sygus"),
    ("sy", "sygus"),
    ("tex", "latex"),
    ("tex", "tikz"),
    ("tmb", "timbuk"),
];

/// The extension of the output file, in lower case.
pub(crate) fn extension(output: Option<&Path>) -> Option<String> {
    Some(output?.extension()?.to_str()?.to_lowercase())
}

/// The format that `extension` names. `named` knows the command's values of `--to`.
pub(crate) fn format<T>(extension: &str, named: impl Fn(&str) -> Option<T>) -> Option<T> {
    let others = OTHER_NAMES.iter().filter(|(other, _)| *other == extension);
    others.map(|(_, name)| *name).chain([extension]).find_map(named)
}
