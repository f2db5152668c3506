//! Words as unary trees: the files of word automata, and regular expressions in and out.
//!
//! The word `ab` is the tree `a(b(nil))`. A language of words is therefore a
//! [`tree_automata::Automaton`], and every operation on those applies to it.
//!
//! ```
//! use tree_words::{WordFormat, display_word, read};
//!
//! let options = Default::default();
//! let all = read("(a|b)*", WordFormat::Regex, &options)?.value;
//! let sorted = read("X = aX + Y\nY = bY + ε", WordFormat::Textbook, &options)?.value;
//! let missing = all.difference(&sorted, &options.limits)?.witness(&options.limits)?.unwrap();
//! assert_eq!(display_word(&missing).unwrap().to_string(), "ba");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! `rayon` (default) uses several threads. Results do not depend on it.

mod automaton;
mod charset;
#[doc(hidden)]
pub mod classes;
mod epsilon;
mod exact;
mod nfa;
mod read;
mod regex;
mod solve;
mod word;
mod write;
mod write_mata;

pub use automaton::{FirstLetter, WordAutomaton, mirror};
pub use charset::CharSet;
#[doc(hidden)]
pub use epsilon::{Arrows, EpsilonNfa};
#[doc(hidden)]
pub use read::expression::syntax::{SyntaxLabel, SyntaxTree, syntax_tree};
pub use read::{WordFormat, needs_alphabet, parse_alphabet, parse_letters, read, tree_expression};
#[doc(hidden)]
pub use read::{borrows_letters, read_annotated, tree_expression_with_classes};
pub use regex::{Piece, Regex, Syntax};
#[doc(hidden)]
pub use solve::Role;
pub use solve::{Equation, Equations, RegexOptions, Solved, Step, StepKind, Steps};
pub use word::{END, display_word, letters, parse_word};
#[doc(hidden)]
pub use write::dot::{ArrowStyle, arrow_label};
pub use write::write_jflap;
pub use write_mata::write_mata;
