//! From an operand and the global options to the library's [`Input`].

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use kleene::{Error, Format, Input, Limit, Limits, ReadOptions, Source};

use crate::args::Global;
use crate::exit::{io_error, usage};
use crate::notes::Notes;

/// Which of a command's inputs a file is. An option that is given twice has a value for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Only,
    First,
    Second,
}

impl Role {
    fn value<'a, T>(self, option: &str, values: &'a [T]) -> Result<Option<&'a T>, Error> {
        match (values, self) {
            ([] | [_], _) | ([_, _], Self::First) => Ok(values.first()),
            ([_, second], Self::Second) => Ok(Some(second)),
            _ => Err(usage(format!("`{option}` is given more often than there are inputs"))),
        }
    }

    /// Of two inputs, one can go without a name by an empty one.
    fn name(self, option: &str, names: &[String]) -> Result<Option<String>, Error> {
        let name = self.value(option, names)?;
        Ok(name.filter(|name| self == Self::Only || !name.is_empty()).cloned())
    }
}

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Fails if more than one of the operands is standard input.
pub(crate) fn check_standard<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<(), Error> {
    if paths.into_iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(usage("standard input can be only one of the inputs"));
    }
    Ok(())
}

/// The text of an operand, with all that is needed to read it.
pub(crate) fn load(
    path: &Path,
    role: Role,
    global: &Global,
    notes: &mut Notes,
) -> Result<Input, Error> {
    let mut options =
        ReadOptions::default().limits(global.limits()).whole_labels(global.whole_labels);
    options.letters = global.alphabet.clone().map(|letters| letters.0);
    options.weighting = global.weights.map(Into::into);
    options.without_symbols =
        global.without_symbols.iter().flat_map(|names| names.0.clone()).collect();
    options.automaton = role.name("--automaton", &global.automaton)?;
    options.state = role.name("--state", &global.state)?;
    let mut format = role.value("--from", &global.from)?.and_then(|format| format.0);
    let source = if let Some((inline_format, text)) = inline(path) {
        format = Some(inline_format);
        match inline_format {
            Format::Re => Source::pattern("<argument>", text),
            _ => Source::new("<argument>", text),
        }
    } else if is_expression(path, format) {
        let (name, text) = (format.map_or("re", Format::name), path.display());
        let help = format!(
            "to give an expression itself, put `re:`, `regex:`, `textbook:` or `rte:` before it: '{name}:{text}'"
        );
        return Err(usage(format!("there is no file {text}")).with_hint(help, []));
    } else {
        read_file(path, &options.limits, notes)?
    };
    let mut input = Input::from(source).options(options);
    input.format = format;
    input.notation = global.notation.map(Into::into);
    Ok(input)
}

/// The format and the text of an operand such as `rte:f(a, b)`, unless a file has that name.
fn inline(operand: &Path) -> Option<(Format, &str)> {
    let (name, text) = operand.to_str()?.split_once(':')?;
    Some((Format::named(name).filter(|_| !operand.exists())?, text))
}

/// Whether an operand that is no file was probably meant as the text itself.
fn is_expression(operand: &Path, format: Option<Format>) -> bool {
    let has_operator = operand.to_string_lossy().contains(['*', '|', '+', '?', '(']);
    (has_operator || format.is_some_and(Format::is_regular_expression))
        && !is_standard(operand)
        && !operand.exists()
}

/// The decoded text of a file, or of standard input.
pub(crate) fn read_file(path: &Path, limits: &Limits, notes: &mut Notes) -> Result<Source, Error> {
    let name = if is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    let about = |error: Error| error.about(&Arc::new(Source::new(&name, "")));
    let failed = |error: io::Error| io_error("read", path, &error);
    let (mut bytes, most) = (Vec::new(), limits.get(Limit::Input).saturating_add(1));
    if is_standard(path) {
        io::stdin().lock().take(most).read_to_end(&mut bytes).map_err(failed)?;
    } else if path.is_dir() {
        let help =
            format!("give a file in it, or convert them all: `kleene expr {name} --out-dir DIR`");
        return Err(usage(format!("{name} is a folder")).with_hint(help, []));
    } else {
        let file = File::open(path).map_err(failed)?;
        let len = file.metadata().map_err(failed)?.len();
        limits.check_total(Limit::Input, len).map_err(|error| about(error.into()))?;
        bytes.reserve_exact(len as usize + 1);
        file.take(most).read_to_end(&mut bytes).map_err(failed)?;
    }
    limits.check(Limit::Input, bytes.len()).map_err(|error| about(error.into()))?;
    let decoded = kleene::decode(bytes).map_err(|error| about(error.into()))?;
    let source = Source::new(name, decoded.value);
    notes.warn(&decoded.warnings, Some(&source), false)?;
    Ok(source)
}
