//! Writes a resolution, with its steps.

use std::fmt::{self, Display, Write};

use tree_core::internal::lint::unsupported;
use tree_core::{Size, Symbol, Term};
use tree_eqsys::{Form, Method, Solution, Steps};
use tree_expr::Width;
use tree_expr::internal::latex_document;
use tree_words::Solved;

use super::{Resolution, WordSolution};
use crate::notation::grammar;
use crate::{Error, Notation};

/// Text is broken at this width, which fits an editor's window.
const USUAL_WIDTH: Width = Width::Columns(100);

/// What a [`Resolution`] is written as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Markup {
    /// Plain text that kleene reads back. Steps are comments.
    #[default]
    Text,
    /// LaTeX to put in a document.
    Latex,
    /// A whole LaTeX document.
    LatexDocument,
    /// kleene's JSON, on one line. Needs the `serde` feature.
    Json,
    /// The syntax tree, for Graphviz. Needs the `draw` feature.
    Dot,
}

/// How to write a [`Resolution`]. Start from [`PrintOptions::default`], and set its fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrintOptions {
    /// What to write it as.
    pub markup: Markup,
    /// Where text is broken. The default is 100 columns, and for the paper's method nowhere.
    pub width: Option<Width>,
    /// With [`Notation::Sexpr`], the text of [`Form::Equations`] is a grammar that kleene reads
    /// back: `Start ::= x | 0 | (+ Start Start)`. Nothing else depends on it.
    pub notation: Notation,
}

impl From<Markup> for PrintOptions {
    fn from(markup: Markup) -> Self {
        Self { markup, ..Self::default() }
    }
}

impl Resolution<Solution> {
    /// Displays the steps, if they were recorded, and the result. It ends in a line break.
    ///
    /// # Errors
    ///
    /// If steps are to be written as DOT, or the markup's feature is off.
    pub fn write(&self, options: &PrintOptions) -> Result<Box<dyn Display + '_>, Error> {
        let (solution, steps) = (&self.result, self.result.steps());
        let width = options.width.unwrap_or(self.usual_width());
        let is_grammar = options.notation == Notation::Sexpr && solution.form() == Form::Equations;
        Ok(match options.markup {
            Markup::Text => Box::new(fmt::from_fn(move |f| {
                if let Some(steps) = steps {
                    let margin = if is_grammar { "; " } else { "# " };
                    f.write_str(margin)?;
                    write!(Commented(f, margin), "{steps}")?;
                    f.write_char('\n')?;
                }
                if is_grammar {
                    let name = |symbol: &Symbol| {
                        grammar::name(symbol, solution.system().variable(symbol.name()).is_some())
                    };
                    let tree = |tree: &Term| Notation::Sexpr.display(tree).to_string();
                    let text = solution.grammar_text(width, &name, &tree);
                    if steps.is_none() && !grammar::is_detected(&text) {
                        f.write_str("; a grammar of S-expressions\n")?;
                    }
                    return writeln!(f, "{text}");
                }
                writeln!(f, "{}", solution.text(width))
            })),
            Markup::Latex | Markup::LatexDocument => {
                latex(steps.map(Steps::latex), solution.system().latex(), options.markup)
            }
            #[cfg(feature = "serde")]
            Markup::Json => {
                Box::new(serde_json::to_string(solution).expect("the JSON has no map") + "\n")
            }
            #[cfg(feature = "draw")]
            Markup::Dot if steps.is_none() => Box::new(fmt::from_fn(|f| {
                write!(f, "{}", tree_draw::Figure::of_expressions(solution.system()).dot())
            })),
            Markup::Dot if steps.is_some() => {
                return Err(unsupported("steps cannot be drawn").into());
            }
            _ => {
                return Err(unsupported("this markup needs a feature of kleene that is off").into());
            }
        })
    }

    /// A lower bound on the bytes that [`write`](Self::write) gives. Steps share their nodes, so
    /// this can show at once that the text would be hopelessly long.
    pub fn least_len(&self, markup: Markup) -> u64 {
        let size = self.result.size() + self.result.steps().map_or(Size(0), Steps::size);
        let bytes_per_node = match markup {
            Markup::Json => 0,
            Markup::Text => 1,
            Markup::Latex | Markup::LatexDocument => 2,
            Markup::Dot => 40,
        };
        size.0.saturating_mul(bytes_per_node)
    }

    fn usual_width(&self) -> Width {
        if self.method == Method::Paper { Width::Unlimited } else { USUAL_WIDTH }
    }
}

impl Display for Resolution<Solution> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.result.text(self.usual_width()).fmt(f)
    }
}

impl Resolution<WordSolution> {
    /// Displays the steps, if they were recorded, and the result. It ends in a line break.
    ///
    /// # Errors
    ///
    /// If the markup is neither text nor LaTeX.
    pub fn write(&self, options: &PrintOptions) -> Result<Box<dyn Display + '_>, Error> {
        let steps = self.steps();
        Ok(match (options.markup, &self.result) {
            (Markup::Text, _) => Box::new(fmt::from_fn(move |f| {
                if let Some(steps) = steps {
                    write!(f, "{steps:#}")?;
                }
                writeln!(f, "{self}")
            })),
            (Markup::Latex | Markup::LatexDocument, result) => {
                let result = fmt::from_fn(move |f| match result {
                    WordSolution::Regex(Solved { regex, .. }) => {
                        writeln!(f, "\\begin{{flushleft}}\n${}$\n\\end{{flushleft}}", regex.latex())
                    }
                    WordSolution::Equations(equations) => equations.latex().fmt(f),
                });
                latex(steps.map(tree_words::Steps::latex), result, options.markup)
            }
            _ => return Err(unsupported("a regular expression is written as text or LaTeX").into()),
        })
    }

    /// A lower bound on the bytes that [`write`](Self::write) gives in any markup.
    pub fn least_len(&self) -> u64 {
        // Concatenation has no sign, so only every other node is sure to be written.
        self.steps().map_or(0, |steps| steps.size().0 / 2)
    }

    fn steps(&self) -> Option<&tree_words::Steps> {
        match &self.result {
            WordSolution::Regex(solved) => solved.steps.as_ref(),
            WordSolution::Equations(_) => None,
        }
    }
}

impl Display for Resolution<WordSolution> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.result {
            WordSolution::Regex(solved) => solved.regex.fmt(f),
            WordSolution::Equations(equations) => {
                let text = equations.to_string();
                f.write_str(text.strip_suffix('\n').unwrap_or(&text))
            }
        }
    }
}

fn latex<'a>(
    steps: Option<impl Display + 'a>,
    result: impl Display + 'a,
    markup: Markup,
) -> Box<dyn Display + 'a> {
    let body = fmt::from_fn(move |f| {
        if let Some(steps) = &steps {
            writeln!(f, "{steps}\\noindent The result is\\par\\nopagebreak")?;
        }
        result.fmt(f)
    });
    if markup == Markup::LatexDocument {
        Box::new(fmt::from_fn(move |f| latex_document("", &body).fmt(f)))
    } else {
        Box::new(body)
    }
}

/// Starts each further line with a comment's sign, so that the whole output still reads as the result.
struct Commented<'a, 'b>(&'a mut fmt::Formatter<'b>, &'static str);

impl Write for Commented<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for part in text.split_inclusive(['\n', '\r']) {
            self.0.write_str(part)?;
            if part.ends_with(['\n', '\r']) {
                self.0.write_str(self.1)?;
            }
        }
        Ok(())
    }
}
