//! Renders a diagnostic with a short excerpt of the places that it concerns.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use kleene::Diagnostic;
use kleene::tree_core::Span;

use crate::input::Source;

/// How many bytes of a long line are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 48;

/// The diagnostic, with colour codes.
pub(crate) fn render(level: Level<'_>, diagnostic: &Diagnostic, source: Option<&Source>) -> String {
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if let Some(Source { name, text }) = source {
        let mut origin = Origin::path(name);
        if let Some(label) = diagnostic.labels.first() {
            let (line, column) = label.span.line_and_column(text);
            origin = origin.line(line).char_column(column);
        }
        group = group.element(origin).elements(snippets(diagnostic, text));
    }
    let help = diagnostic.help.iter().flat_map(|help| help.lines());
    let group = group.elements(help.map(|line| Level::HELP.message(line)));
    Renderer::styled().term_width(8 * CONTEXT).render(&[group])
}

/// One snippet for each place, or for several that lie close on one line, in the order of the text.
fn snippets<'a>(
    diagnostic: &'a Diagnostic,
    text: &'a str,
) -> Vec<Snippet<'a, annotate_snippets::Annotation<'a>>> {
    let kinds =
        std::iter::once(AnnotationKind::Primary).chain(std::iter::repeat(AnnotationKind::Context));
    let mut labels: Vec<_> = diagnostic
        .labels
        .iter()
        .zip(kinds)
        .map(|(l, kind)| (window(text, l.span), l, kind))
        .collect();
    labels.sort_by_key(|(window, ..)| window.start);
    let snippets = labels.chunk_by(|a, b| b.0.start < a.0.end || a.0 == b.0).map(|close| {
        let shown =
            close[0].0.start..close.iter().map(|(window, ..)| window.end).max().unwrap_or_default();
        let before =
            if shown.start == 0 || text[..shown.start].ends_with('\n') { "" } else { "…" };
        let after = if text[shown.end..].starts_with(['\n', '\r']) || shown.end == text.len() {
            ""
        } else {
            "…"
        };
        let place = |at: usize| {
            text.floor_char_boundary(at).clamp(shown.start, shown.end) - shown.start + before.len()
        };
        let annotations = close.iter().map(|(_, label, kind)| {
            let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
            kind.span(place(label.span.start())..place(label.span.end())).label(text)
        });
        Snippet::source(format!("{before}{}{after}", &text[shown.clone()]))
            .line_start(Span::new(shown.start, shown.start).line_and_column(text).0)
            .annotations(annotations.collect::<Vec<_>>())
    });
    snippets.collect()
}

/// The part of its line that is shown around a place.
fn window(text: &str, span: Span) -> Range<usize> {
    let at = text.floor_char_boundary(span.start());
    let start = text.floor_char_boundary(at.saturating_sub(CONTEXT));
    let end = text.floor_char_boundary(span.end().clamp(at, at + CONTEXT) + CONTEXT);
    let start = text[start..at].rfind('\n').map_or(start, |newline| start + newline + 1);
    start..text[at..end].find(['\n', '\r']).map_or(end, |newline| at + newline)
}
