//! The layout that the pages for trees and for words share.

use std::fmt::{self, Display, Formatter};

use tree_core::Size;

use crate::Figure;
use crate::svg::escaped;

/// A larger syntax tree is wider than the page.
pub(super) const LARGEST_SYNTAX_TREE: Size = Size(100);

/// Writes a part of a page as HTML.
pub(super) type Html<'a> = &'a dyn Fn(&mut Formatter<'_>) -> fmt::Result;

/// A section after the answer.
pub(super) struct Section<'a> {
    pub(super) id: &'static str,
    pub(super) heading: &'static str,
    pub(super) body: Html<'a>,
}

/// Displays as a whole page: the title, the answer, and then the sections.
pub(super) struct Skeleton<'a> {
    pub(super) title: &'a str,
    pub(super) subtitle: &'a str,
    /// What the language consists of: "trees" or "words".
    pub(super) members: &'static str,
    pub(super) is_verified: bool,
    /// The answer as formulas, with their headings.
    pub(super) answer: Html<'a>,
    /// The same formulas as text that kleene reads back.
    pub(super) texts: &'a [String],
    /// The syntax tree of the expression, if it has at most [`LARGEST_SYNTAX_TREE`] nodes.
    pub(super) syntax_tree: Option<&'a Figure>,
    pub(super) examples_heading: &'static str,
    /// `None` if there is no example to show.
    pub(super) examples: Option<Html<'a>>,
    pub(super) is_empty: bool,
    pub(super) sections: &'a [Section<'a>],
}

impl Display for Skeleton<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (title, subtitle) = (escaped(self.title), self.subtitle);
        writeln!(
            f,
            "<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n\
             <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:\">\n\
             <link rel=icon href=\"data:,\">\n<title>{title}: the resolution</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n\
             <h1>{title}</h1>\n<p class=aside>{subtitle}</p>",
            include_str!("page.css")
        )?;
        let answer = Section { id: "result", heading: "The answer", body: &|f| self.answer(f) };
        for Section { id, heading, body } in [&answer].into_iter().chain(self.sections) {
            writeln!(f, "<section id={id}>\n<h2>{heading}</h2>")?;
            body(f)?;
            f.write_str("</section>\n")?;
        }
        writeln!(f, "</main>\n<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))
    }
}

impl Skeleton<'_> {
    fn answer(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<div id=answer>\n")?;
        (self.answer)(f)?;
        f.write_str("</div>\n")?;
        if self.is_verified {
            writeln!(
                f,
                "<p id=verdict><span class=good>✓ Verified:</span> the answer was turned back into an automaton, which accepts exactly the input's {}.</p>",
                self.members
            )?;
        } else {
            f.write_str("<p id=verdict><strong>Not verified:</strong> the answer was not compared with the input, or the comparison reached a limit.</p>\n")?;
        }
        f.write_str("<details><summary>As text</summary>\n")?;
        for text in self.texts {
            writeln!(f, "<pre>{}</pre>", escaped(text))?;
        }
        f.write_str("</details>\n")?;
        if let Some(tree) = self.syntax_tree {
            f.write_str("<details><summary>As a syntax tree</summary>\n")?;
            drawing(f, tree)?;
            f.write_str("</details>\n")?;
        }
        writeln!(f, "<h3>{}</h3>", self.examples_heading)?;
        match self.examples {
            Some(examples) => examples(f),
            None if self.is_empty => f.write_str("<p>The language is empty.</p>\n"),
            None => f.write_str("<p>They are too large to show.</p>\n"),
        }
    }
}

/// A count with its noun: "1 state", "2 states".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Draws a figure, or says that it is too large. `nodes` is a lower bound on its size, which saves
/// building a huge one.
pub(super) fn picture(
    f: &mut Formatter<'_>,
    nodes: usize,
    figure: impl FnOnce() -> Figure,
) -> fmt::Result {
    if nodes <= Figure::MOST_READABLE {
        let figure = figure();
        if figure.elements() <= Figure::MOST_READABLE {
            return drawing(f, &figure);
        }
    }
    f.write_str("<p class=aside>A drawing of it would be too large to read.</p>\n")
}

/// Writes a figure. One that is wider than the page shrinks while it stays legible, and then scrolls.
fn drawing(f: &mut Formatter<'_>, figure: &Figure) -> fmt::Result {
    const SMALLEST_SCALE: f64 = 0.7;
    let layout = figure.layout();
    write!(f, "<figure style=\"--narrowest: {:.0}px\">", SMALLEST_SCALE * layout.frame.width)?;
    layout.write_svg(f)?;
    f.write_str("</figure>\n")
}
