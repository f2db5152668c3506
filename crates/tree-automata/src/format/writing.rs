//! Writes an automaton so that the format's own tool reads it too.

use std::borrow::Cow;
use std::fmt::{self, Display};

use hashbrown::HashSet;
use tree_core::internal::lint::{few, note};
use tree_core::internal::{Excerpt, Names};
use tree_core::{Diagnostic, DiagnosticKind, Parsed};

use super::codec::{RuleWriter, Writer};
use super::reading::checksum;
use super::spelling::is_text;
use crate::{Automaton, Format, WriteError, WriteOptions, Written};

impl Format {
    fn text<'a>(
        self,
        writer: &RuleWriter,
        automaton: Cow<'a, Automaton>,
    ) -> Box<dyn Display + Send + Sync + 'a> {
        let write = writer.write;
        let text = fmt::from_fn(move |f| write(&automaton, f));
        let Some(comment) = writer.comment else { return Box::new(text) };
        let read = |text: &str, options: &_| Automaton::read(text, self, options);
        Box::new(checksum::add_if_needed(text.to_string(), [comment, ""], read))
    }

    /// Whether `text`, which was read as `automaton`, is still exactly what kleene wrote.
    pub(super) fn wrote(self, automaton: &Automaton, text: &str) -> bool {
        match self.codec().writer {
            Writer::Rules(RuleWriter { comment: None, write, .. }) => {
                is_text(fmt::from_fn(|f| write(automaton, f)), text)
            }
            _ => checksum::matches(text),
        }
    }
}

impl Automaton {
    /// Displays the automaton in a format that [`read`](Self::read) gives the same language and
    /// alphabet for. Every name is kept, in quotes where the format needs them. For a text that
    /// another program is to read, see [`write`](Self::write).
    ///
    /// # Errors
    ///
    /// If the format cannot hold one of the names, or is SyGuS or that of e-graphs.
    pub fn display(&self, format: Format) -> Result<impl Display, WriteError> {
        match format.codec().writer {
            Writer::Rules(writer) => {
                (writer.check_names)(self)?;
                Ok(format.text(&writer, Cow::Borrowed(self)))
            }
            Writer::Custom(_) => Ok(self.write(format, &WriteOptions::default())?.value),
        }
    }

    /// The automaton in a format, as the format's own tool reads it. A state whose name
    /// that tool would misread gets another, with a note. For such a symbol there is a warning.
    ///
    /// ```
    /// use tree_automata::{Automaton, Format, WriteOptions};
    ///
    /// let pairs: Automaton = "Final States [0,1]  Transitions 'a b' -> [0,1]".parse()?;
    /// let written = pairs.write(Format::Timbuk, &WriteOptions::default())?;
    /// assert!(written.value.to_string().ends_with("'a b' -> [0_1]\n"));
    /// assert!(written.warnings[0].message.contains("libvata"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the format cannot hold a symbol or is that of e-graphs; for SyGuS, if a tree has no sort in
    /// the problems of `options`, or a limit is passed.
    pub fn write(
        &self,
        format: Format,
        options: &WriteOptions<'_>,
    ) -> Result<Written<'_>, WriteError> {
        let writer = match format.codec().writer {
            Writer::Rules(writer) => writer,
            Writer::Custom(write) => {
                return Ok(write(self, options)?.map(|text| Box::new(text) as _));
            }
        };
        let automaton = self.with_names_that(|name| (writer.tool_reads_state)(name, self));
        (writer.check_names)(&automaton)?;
        let tool = writer.tool;
        let mut seen = HashSet::new();
        let symbols = self.alphabet.iter().map(|(_, symbol)| symbol.name());
        let misread =
            symbols.filter(|name| !(writer.tool_reads_symbol)(name) && seen.insert(*name));
        let mut warnings = few(misread, |name| {
            let name = Excerpt(name);
            Diagnostic::new(format!("{tool} will misread or refuse the symbol {name}"))
                .with_kind(DiagnosticKind::Unportable)
                .with_help("kleene reads it back; for the other program, rename the symbol")
        });
        let mut renamed = self.states().filter(|&q| self.state_name(q) != automaton.state_name(q));
        if let Some(state) = renamed.next() {
            let [old, new] = [self, &automaton].map(|a| Excerpt(a.state_name(state)));
            let others = match renamed.count() {
                0 => String::new(),
                count => format!(", and {count} more are renamed too"),
            };

            warnings.push(note(format!("for {tool}, the state {old} is written {new}{others}")));
        }
        Ok(Parsed::new(format.text(&writer, automaton), warnings))
    }

    /// The automaton with each state whose name does not `fit` renamed, to a similar name if
    /// possible.
    fn with_names_that(&self, fit: impl Fn(&str) -> bool) -> Cow<'_, Self> {
        if fit(self.name()) && self.states().all(|state| fit(self.state_name(state))) {
            return Cow::Borrowed(self);
        }
        let plain = |name: &str| {
            let is_plain = |c: char| c.is_alphanumeric() || "[]|".contains(c);
            // libvata writes the state `{p,q}` as `[p|q]`.
            let members = name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            let set = members.map(|members| format!("[{}]", members.replace(',', "|")));
            set.as_deref().unwrap_or(name).replace(|c| !is_plain(c), "_")
        };
        let mut states = Names::default();
        for state in self.states() {
            let mut name = self.state_name(state).to_owned();
            if !fit(&name) {
                let stem = plain(&name);
                let numbered = (state.index()..).map(|number| format!("q{number}"));
                let is_free =
                    |name: &String| self.state(name).is_none() && states.find(name).is_none();
                let mut names = [format!("{stem}_{}", state.index())].into_iter().chain(numbered);
                let stem = Some(stem).filter(|name| fit(name) && is_free(name));
                name = stem.or_else(|| names.find(|n| fit(n) && is_free(n))).unwrap_or_default();
            }
            states.insert(&name);
        }
        let name = if fit(self.name()) { self.name.clone() } else { String::new() };
        Cow::Owned(Self { name, states, ..self.clone() })
    }
}
