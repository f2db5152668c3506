//! The picture and the page of a language.

use tree_core::{Diagnostic, Setting, Size};
use tree_draw::Figure;
use tree_eqsys::Method;
use tree_words::SyntaxTree;

use super::solving::advise;
use super::{Kind, Language};
use crate::pictures::check_elements;
use crate::{DrawError, DrawOptions, Error, ErrorKind, PageOptions, SolveOptions, Subject};

/// The settings of [`Language::draw`]. Start from [`PictureOptions::default`], and set its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PictureOptions {
    /// What to show. The default is what was given, and for equations their dependency graph.
    pub subject: Option<Subject>,
    /// The most nodes and lines together; by default [`Figure::MOST_READABLE`].
    pub max_drawing: usize,
}

impl Default for PictureOptions {
    fn default() -> Self {
        Self { subject: None, max_drawing: Figure::MOST_READABLE }
    }
}

/// The settings of [`Language::explain`]. Start from [`ExplainOptions::default`], and set its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// The page's heading.
    pub title: String,
    /// The resolution to explain. It always has steps, and is always verified.
    pub solving: SolveOptions,
    /// The most expression nodes in the result and all the steps together.
    pub max_page: Size,
}

impl Default for ExplainOptions {
    fn default() -> Self {
        let PageOptions { title, max_size, .. } = PageOptions::default();
        Self { title, solving: SolveOptions::default(), max_page: max_size }
    }
}

impl Language {
    /// A picture, which displays as SVG, TikZ or DOT.
    ///
    /// # Errors
    ///
    /// If it is too large, or a tree is asked of the empty language.
    pub fn draw(&self, options: &PictureOptions) -> Result<Figure, Error> {
        if options.subject == Some(Subject::Expression)
            && let Some(tree) = self.typed_syntax_tree()
        {
            let figure = Figure::of_syntax_tree(tree);
            self.blame(check_elements(Size(figure.elements() as u64), options.max_drawing))?;
            return Ok(figure);
        }
        let shows_classes = match options.subject {
            None | Some(Subject::Automaton | Subject::Expression) => self.kind == Kind::Words,
            Some(Subject::Graph | Subject::Tree) => true,
        };
        if self.has_classes() && !shows_classes {
            return self.with_single_letters()?.draw(options);
        }
        self.blame(self.description().draw_as_written(
            &self.annotations,
            &DrawOptions {
                subject: options.subject,
                max_elements: options.max_drawing,
                as_words: self.kind == Kind::Words,
                limits: self.limits,
            },
        ))
    }

    /// The syntax tree of the text, if that is a regular expression.
    fn typed_syntax_tree(&self) -> Option<SyntaxTree> {
        if !self.is_regular_expression() || self.kind != Kind::Words {
            return None;
        }
        tree_words::syntax_tree(self.source.text(), self.format()?.of_words()?)
    }

    /// One self-contained HTML page on the language and its resolution, step by step.
    ///
    /// # Errors
    ///
    /// As for [`expression`](Self::expression), and if the steps are too long for a page.
    pub fn explain(&self, options: &ExplainOptions) -> Result<String, Error> {
        if self.has_classes() && self.kind != Kind::Words {
            return self.with_single_letters()?.explain(options);
        }
        let mut solving = options.solving.clone();
        if self.kind == Kind::Words {
            // The steps for words are always the classroom's, so an order needs no method.
            solving.method = Some(Method::Paper);
        }
        let page = PageOptions {
            title: options.title.clone(),
            solving: self.solver(&solving)?,
            max_size: options.max_page,
            as_words: self.kind == Kind::Words,
        };
        let description = self.named_description(&page.solving);
        self.blame(description.explain_as_written(&self.annotations, &page).map_err(|error| {
            match error {
                DrawError::Solve(error) => advise(error, page.solving.method),
                other => other.into(),
            }
        }))
    }
}

impl From<DrawError> for Error {
    fn from(error: DrawError) -> Self {
        let too_large = |setting| Self::past(ErrorKind::TooLarge, &error, setting);
        match error {
            DrawError::TooLarge { .. } => too_large(Setting::MaxDrawing).with_hint(
                "the result of {} is often far smaller, and can be drawn",
                [Setting::Operation("minimize")],
            ),
            DrawError::TooLong { .. } => too_large(Setting::MaxPage).with_hint(
                "{} with {} gives them as text",
                [Setting::Operation("expression"), Setting::Steps],
            ),
            DrawError::Unverified(_) => {
                Self::new(ErrorKind::Unverified, Diagnostic::new(error.to_string()))
            }
            DrawError::NoTree => Diagnostic::new(error.to_string()).into(),
            DrawError::Solve(error) => error.into(),
        }
    }
}
