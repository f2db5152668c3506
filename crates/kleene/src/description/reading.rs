//! From a text in any format to a description.

use tree_automata::ReadOptions;
use tree_core::internal::Excerpt;
use tree_core::internal::lint::unknown_name;
use tree_core::{Diagnostic, DiagnosticKind, Parsed, ReadError};

use crate::{Description, Format};

impl Description {
    /// Reads `text` in `format`, or in the [detected](Format::detect) one. For the bytes of a file,
    /// call [`decode`](crate::decode) first.
    ///
    /// There is a warning for each part of the text that can have no effect or may be a typo, and an
    /// empty language comes with its reason. Words get one symbol for each letter, however large a
    /// class is.
    ///
    /// ```
    /// use kleene::tree_core::DiagnosticKind;
    /// use kleene::{Description, ReadOptions};
    ///
    /// let text = "Final States Even  Transitions z -> even  s(even) -> even";
    /// let parsed = Description::read(text, None, &ReadOptions::default())?;
    /// assert_eq!(parsed.warnings[0].kind, DiagnosticKind::Empty);
    /// assert_eq!(parsed.warnings[0].help.as_deref(), Some("did you mean `even`?"));
    /// # Ok::<(), kleene::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is malformed, lacks what `options` ask for, or passes one of their limits.
    pub fn read(
        text: &str,
        format: Option<Format>,
        options: &ReadOptions,
    ) -> Result<Parsed<Self>, ReadError> {
        let format = Format::given_or_detected(format, text)?;
        let Some(words) = format.of_words() else { return Ok(format.read(text, options)?.0) };
        let parsed = tree_words::read(text, words, options)?.map(Self::from);
        Ok(Self::with_chosen_state(parsed, options)?)
    }

    /// Applies [`ReadOptions::state`] to what a reader gave, and judges that state's language.
    pub(crate) fn with_chosen_state(
        mut parsed: Parsed<Self>,
        options: &ReadOptions,
    ) -> Result<Parsed<Self>, Diagnostic> {
        let Some(name) = &options.state else { return Ok(parsed) };
        parsed.value = parsed.value.rooted_at(name)?;
        parsed.warnings.retain(|warning| warning.kind != DiagnosticKind::Empty);
        if matches!(&parsed.value, Self::Automaton(automaton) if automaton.is_empty()) {
            let message =
                format!("the language is empty: nothing is accepted from {}", Excerpt(name));
            parsed.warnings.insert(0, Diagnostic::new(message).with_kind(DiagnosticKind::Empty));
        }
        Ok(parsed)
    }

    /// The down language of the state `name`, or the language of the variable `name`.
    ///
    /// ```
    /// let lists: kleene::Description = "List = nil + cons(Bit, List)  Bit = on + off".parse()?;
    /// let bits = lists.rooted_at("Bit")?.expression(&Default::default())?;
    /// assert_eq!(bits.solution.to_string(), "on + off");
    /// assert_eq!(lists.rooted_at("Bti").unwrap_err().help.unwrap(), "the nearest name is `Bit`");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If nothing has that name. The help has the nearest one.
    pub fn rooted_at(&self, name: &str) -> Result<Self, Diagnostic> {
        match self {
            Self::Automaton(a) => (a.state(name).map(|q| a.down_language(q).into()))
                .ok_or_else(|| unknown_name("state", name, a.states().map(|q| a.state_name(q)))),
            Self::System(s) => (s.variable(name).map(|v| s.clone().with_goal(v).into()))
                .ok_or_else(|| unknown_name("variable", name, s.variables().map(|v| s.name(v)))),
        }
    }
}
