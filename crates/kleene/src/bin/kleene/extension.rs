//! The output format that the extension of `-o` names.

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

/// The format that `extension` names. `named` knows the command's values of `--to`.
pub(crate) fn format<T>(extension: &str, named: impl Fn(&str) -> Option<T>) -> Option<T> {
    let others = OTHER_NAMES.iter().filter(|(other, _)| *other == extension);
    others.map(|(_, name)| *name).chain([extension]).find_map(named)
}
