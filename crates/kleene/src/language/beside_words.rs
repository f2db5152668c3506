//! Reads a text of no given format that is compared with words.
//!
//! Detection takes `ab+ba` for two trees, which nobody means here. So each syntax is tried. A reading
//! *fits* if it gives no warning, and fits *well* if the other input also has all its letters.

use tree_core::{Diagnostic, DiagnosticKind, Setting, Symbol};

use super::{Input, Kind, Language, note, symbols};
use crate::{Error, ErrorKind, Format, Notation};

/// The syntaxes of regular expressions, the preferred one first.
const SYNTAXES: [Format; 3] = [Format::Regex, Format::Re, Format::Textbook];

struct Reading {
    format: Format,
    language: Language,
    /// The language over the other input's letters, if it takes them.
    compared: Language,
    fits_well: bool,
}

/// The language of `input`, which is the operand at `side`. `detected` is what detection made of it.
pub(super) fn read(
    input: &Input,
    side: usize,
    detected: Result<Language, Error>,
    words: &Language,
) -> Result<Language, Error> {
    let format = Format::detect(input.source.text()).ok();
    let is_expression = matches!(format, Some(Format::Rte | Format::Sexpr));
    let is_one_line = !input.source.text().trim().contains(['\n', '\r']);
    let is_doubtful = match &detected {
        Ok(_) => is_expression,
        // A broken word automaton on one line is still no regular expression.
        Err(_) if format.is_some_and(Format::is_words) => false,
        Err(error) => error.kind() == ErrorKind::Input && (is_expression || is_one_line),
    };
    if input.format.is_some() || input.options.state.is_some() || !is_doubtful {
        return detected;
    }

    let (mut readings, mut branches) = (Vec::new(), false);
    if let (Some(format), Ok(trees)) = (format, &detected)
        && let Ok(automaton) = trees.automaton()
    {
        let has_letters = symbols(automaton).any(|symbol| !symbol.is_constant());
        let known = words.automaton()?.alphabet();
        let ends_as_words =
            symbols(automaton).all(|f| f.rank().0 == 1 || known.find(f.name(), f.rank()).is_some());
        // This is how `kleene expr` writes words, as in `a(b(nil))`.
        if has_letters && ends_as_words {
            return detected;
        }
        branches = symbols(automaton).any(|symbol| symbol.rank().0 > 1);
        if ends_as_words
            || (has_letters && Kind::of(Notation::Word, symbols(automaton)) == Kind::Words)
        {
            let (language, compared) = (trees.clone(), trees.clone());
            readings.push(Reading { format, language, compared, fits_well: ends_as_words });
        }
    }
    for format in SYNTAXES {
        readings.extend(fitting(input, format, words)?);
    }
    if readings.iter().any(|reading| reading.fits_well) {
        readings.retain(|reading| reading.fits_well);
    } else if branches || (detected.is_err() && !is_one_line) {
        readings.clear();
    }

    let with_options = |diagnostic: Diagnostic, format: Format| {
        let mut formats = [words.format().unwrap_or(Format::Mata); 2];
        formats[side] = format;
        let hint = format!("{{}} followed by {{}} reads it as {}", described(format));
        diagnostic.with_hint(hint, formats.map(|format| Setting::Format(format.name())))
    };
    let Some((first, others)) = readings.split_first() else {
        let mut remark = note("this is read as trees, though the other input has words");
        if !branches {
            remark.kind = DiagnosticKind::Doubtful;
        }
        return match detected {
            Ok(trees) => Ok(trees.with_warnings([with_options(remark, Format::Regex)])),
            Err(error) if is_one_line => {
                let advised = with_options(error.diagnostic().clone(), Format::Regex);
                Err(Error::new(error.kind(), advised).about(&input.source))
            }
            Err(error) => Err(error),
        };
    };
    for other in others {
        if !first.compared.is_equivalent(&other.compared)? {
            let message =
                "the format is ambiguous: this has several readings, with different languages";
            let mut error = Diagnostic::new(message).with_kind(DiagnosticKind::Ambiguous);
            for reading in &readings {
                error = with_options(error, reading.format);
            }
            return Err(Error::from(error).about(&input.source));
        }
    }
    let remark = note(format!("this is read as {}", described(first.format)));
    Ok(first.language.clone().with_warnings([remark]))
}

fn described(format: Format) -> &'static str {
    match format {
        Format::Regex => "a regular expression in the syntax `regex`",
        Format::Re => "a regular expression as Python takes it",
        Format::Textbook => "a regular expression in the textbook syntax, where `+` is a choice",
        _ => "an expression for trees",
    }
}

/// The reading of `input` in `format`, if it fits.
fn fitting(input: &Input, format: Format, words: &Language) -> Result<Option<Reading>, Error> {
    let language = match Language::read(input.clone().format(format)) {
        Ok(language) => language.with_warnings_beside(words)?,
        Err(error) if error.kind() == ErrorKind::Input => return Ok(None),
        Err(error) => return Err(error),
    };
    let is_harmless = |kind| matches!(kind, DiagnosticKind::Note | DiagnosticKind::Empty);
    if !language.warnings().iter().all(|warning| is_harmless(warning.kind)) {
        return Ok(None);
    }
    let compared = language.with_letters_of(words)?.unwrap_or_else(|| language.clone());
    let pair = super::alignment::align(&compared, words)?;
    let [own, other] = pair.automata();
    let is_known =
        |f: &Symbol| f.is_constant() || other.alphabet().find(f.name(), f.rank()).is_some();
    let fits_well = symbols(own).all(is_known);
    Ok(Some(Reading { format, language, compared, fits_well }))
}
