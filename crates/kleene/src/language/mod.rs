//! [`Language`]: the one type behind the command, the Python package and Rust programs.
//!
//! This file holds the type. Each of the others adds a family of operations.

mod alignment;
mod beside_words;
mod best;
mod bounds;
mod classes;
mod epsilons;
mod info;
mod membership;
mod names;
mod operations;
mod parts;
#[cfg(feature = "draw")]
mod pictures;
mod reading;
mod roots;
mod runs;
mod solving;
mod subsets;
mod sygus;
mod trees;
mod unexpanded;
mod writing;

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use tree_automata::reading::{Annotations, EpsilonAutomaton};
use tree_automata::{Automaton, Matcher, ReadOptions};
use tree_core::internal::lint::note;
use tree_core::{Diagnostic, Limits, Symbol};
use tree_words::classes::{Partition, disjoint};

pub use self::best::{BestOfRoots, Weighted};
pub use self::bounds::Bounds;
pub use self::info::{Fact, Info};
pub use self::operations::Comparison;
pub use self::parts::{NamedRule, NamedTransition, Parts};
#[cfg(feature = "draw")]
pub use self::pictures::{ExplainOptions, PictureOptions};
pub use self::reading::Input;
use crate::{Description, Error, Format, Notation, Source};

/// Whether a language is taken as trees or as words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Sizes count nodes, and a deterministic automaton reads from the leaves.
    Trees,
    /// Sizes count letters, and a deterministic automaton reads from the first letter.
    Words,
}

impl Kind {
    /// The one definition of words: they are written as words, no symbol branches, and there is at
    /// most one leaf.
    fn of<'a>(notation: Notation, symbols: impl Iterator<Item = &'a Symbol>) -> Self {
        let mut others = symbols.filter(|symbol| symbol.rank().0 != 1);
        let are_letters = match others.next() {
            Some(leaf) => leaf.is_constant() && others.all(|other| other == leaf),
            None => true,
        };
        if notation.is_for_words() && are_letters { Self::Words } else { Self::Trees }
    }
}

/// A regular language of trees or of words, with every operation of the `kleene` command.
///
/// It remembers how it was given, so results come in the terms of the input: words as words, and the
/// terms of an e-graph as S-expressions. It is immutable, and cheap to clone.
///
/// ```
/// use kleene::{Language, SolveOptions};
///
/// let lists: Language = "List = nil + cons(a, List)".parse()?;
/// let result = lists.expression(&SolveOptions::default().verify(true))?;
/// assert_eq!(result.to_string(), "cons(a, x)*x .x nil");
/// assert!(lists.accepts(&lists.parse_tree("cons(a, nil)")?)?);
/// # Ok::<(), kleene::Error>(())
/// ```
///
/// # Errors
///
/// Every operation stays within the language's [`limits`](Self::limits), or fails with
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit). A language that is made from two has the limits
/// of the first. An operation also fails if it needs the automaton of equations that cannot be
/// solved soundly. The methods name only their other errors.
#[derive(Clone)]
pub struct Language {
    content: Content,
    /// What the text says beyond its automaton. The result of an operation has none of it.
    annotations: Arc<Annotations>,
    kind: Kind,
    origin: Origin,
    /// The text that it was read from.
    source: Arc<Source>,
    /// How a regular expression was read, for reading it again over another input's letters.
    expression_options: Option<Arc<ReadOptions>>,
    /// The classes of characters among its symbols, if there are any.
    partition: Arc<OnceLock<Option<Partition>>>,
    warnings: Arc<[Diagnostic]>,
    limits: Limits,
    /// Kept between calls, since it indexes the rules and remembers the subsets that it has seen.
    matcher: Arc<Mutex<Option<Matcher<Content>>>>,
}

/// The description, and the automata that are built for a system on first use.
#[derive(Clone)]
struct Content(Arc<Representations>);

struct Representations {
    description: Description,
    /// The automaton with no epsilon rules.
    expanded: OnceLock<Automaton>,
    /// The automaton with its epsilon rules, which is kept only if replacing them is costly.
    unexpanded: OnceLock<EpsilonAutomaton>,
}

impl Content {
    fn new(description: Description) -> Self {
        let (expanded, unexpanded) = (OnceLock::new(), OnceLock::new());
        Self(Arc::new(Representations { description, expanded, unexpanded }))
    }

    fn automaton(&self) -> Option<&Automaton> {
        match &self.0.description {
            Description::Automaton(automaton) => Some(automaton),
            Description::System(_) => self.0.expanded.get(),
        }
    }
}

impl Borrow<Automaton> for Content {
    fn borrow(&self) -> &Automaton {
        self.automaton().expect("the automaton is built before its matcher")
    }
}

/// What the result of an operation inherits from its operands.
#[derive(Clone, Default)]
struct Origin {
    format: Option<Format>,
    notation: Notation,
    /// The SyGuS problems, each with the function that was chosen. They give the sorts for writing.
    problems: Vec<(Arc<Source>, Option<String>)>,
}

/// An answer, with what is worth telling the user about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T> {
    /// The answer.
    pub value: T,
    /// Warnings, and [notes](crate::DiagnosticKind::Note).
    pub notes: Vec<Diagnostic>,
}

impl<T> Answer<T> {
    fn new(value: T, notes: impl IntoIterator<Item = Diagnostic>) -> Self {
        Self { value, notes: notes.into_iter().collect() }
    }
}

fn symbols(automaton: &Automaton) -> impl Iterator<Item = &Symbol> {
    automaton.alphabet().iter().map(|(_, symbol)| symbol)
}

impl Language {
    fn new(mut description: Description, origin: Origin, limits: Limits) -> Self {
        // A letter that was added to the alphabet may lie in a class.
        if let Description::Automaton(automaton) = &description
            && let Ok(Cow::Owned(split)) = disjoint(automaton, &[], &classes::unlimited())
        {
            description = split.into();
        }
        let mut language = Self {
            content: Content::new(description),
            annotations: Arc::default(),
            kind: Kind::Trees,
            origin,
            source: Arc::default(),
            expression_options: None,
            partition: Arc::default(),
            warnings: Arc::default(),
            limits,
            matcher: Arc::default(),
        };
        // In any other notation the kind is known, and a system's automaton need not be built.
        if language.notation().is_for_words()
            && let Ok(automaton) = language.automaton()
        {
            language.kind = Kind::of(Notation::Word, symbols(automaton));
        }
        language
    }

    /// Whether its text is a regular expression for exactly this language. It is not once symbols
    /// were left out on reading, or a state was chosen.
    fn is_regular_expression(&self) -> bool {
        self.expression_options
            .as_ref()
            .is_some_and(|options| options.without_symbols.is_empty() && options.state.is_none())
    }

    /// The result of an operation on this language alone.
    fn derived(&self, automaton: Automaton) -> Self {
        Self::new(automaton.into(), self.origin.clone(), self.limits)
    }

    /// The same language with further warnings.
    fn with_warnings(self, more: impl IntoIterator<Item = Diagnostic>) -> Self {
        Self { warnings: self.warnings.iter().cloned().chain(more).collect(), ..self }
    }

    /// Names this language's text in the error of `result`.
    fn blame<T>(&self, result: Result<T, impl Into<Error>>) -> Result<T, Error> {
        let is_derived = *self.source == Source::default();
        result.map_err(|e| if is_derived { e.into() } else { e.into().about(&self.source) })
    }

    /// The automaton or the equations, as they were read. An automaton whose epsilon rules would
    /// take very many copies of rules is kept as equations.
    pub fn description(&self) -> &Description {
        &self.content.0.description
    }

    /// An automaton for the language. That of an expression or of equations is built on first use.
    ///
    /// A letter may stand for a [class of characters](Self::has_classes).
    pub fn automaton(&self) -> Result<&Automaton, Error> {
        if let Some(automaton) = self.content.automaton() {
            return Ok(automaton);
        }
        let built = match self.annotations.deferred() {
            Some(written) => self.blame(written.expanded(&self.limits))?,
            None => self.blame(self.description().to_automaton(&self.limits))?.into_owned(),
        };
        Ok(self.content.0.expanded.get_or_init(|| built))
    }

    /// Whether it is taken as trees or as words.
    ///
    /// It is words if its [notation](Self::notation) is that of words, which is the default for the
    /// formats of words, and its alphabet has only letters and one leaf to end them.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The format that it, or what it was made from, was read in.
    pub fn format(&self) -> Option<Format> {
        self.origin.format
    }

    /// How its trees are printed and taken.
    pub fn notation(&self) -> Notation {
        self.origin.notation
    }

    /// The bounds on every operation.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The same language with other limits.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// The warnings and notes that reading it, or the operation that made it, gave. Their places are
    /// in the [source](Self::source).
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The text that it was read from. To save memory, only the name is kept if no message and no
    /// operation can refer to the text.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }
}

/// A language of trees with the default limits.
impl From<Description> for Language {
    fn from(description: Description) -> Self {
        Self::new(description, Origin::default(), Limits::default())
    }
}

/// A language of trees with the default limits.
impl From<Automaton> for Language {
    fn from(automaton: Automaton) -> Self {
        Description::from(automaton).into()
    }
}

/// One line, such as `Language of trees: an automaton of 2 states and 3 rules`.
impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |n: usize, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        write!(f, "Language of {}: ", if self.kind == Kind::Words { "words" } else { "trees" })?;
        match self.description() {
            Description::Automaton(automaton) => {
                let states = counted(automaton.states().len(), "state");
                let rules = counted(automaton.rules().len(), "rule");
                write!(f, "an automaton of {states} and {rules}")
            }
            Description::System(system) => match system.variables().len() {
                0 => write!(f, "an expression of size {}", system.size()),
                n => write!(f, "{} of size {}", counted(n, "equation"), system.size()),
            },
        }
    }
}
