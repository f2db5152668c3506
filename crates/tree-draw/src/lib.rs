//! Pictures of tree automata and expressions, and a web page that explains a resolution.
//!
//! A [`Figure`] says what is in a picture. Its DOT leaves the layout to Graphviz; its SVG and TikZ
//! are laid out here, and need no other program.
//!
//! ```
//! use tree_automata::Automaton;
//! use tree_draw::Figure;
//!
//! let numbers: Automaton = "Final States n  Transitions zero -> n  succ(n) -> n".parse()?;
//! let figure = Figure::of_automaton(&numbers);
//! assert!(figure.elements() <= Figure::MOST_READABLE);
//! assert!(figure.svg().to_string().contains(">succ</text>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Page`], or for words a [`WordPage`], is one self-contained HTML file.
//! Names from the input are escaped in every notation, so they cannot inject markup.

mod dot;
mod figure;
mod layout;
mod page;
mod svg;
mod tikz;

pub use figure::Figure;
#[doc(hidden)]
pub use page::stated_system;
pub use page::{Page, WordPage};
pub use tikz::latex_document;
