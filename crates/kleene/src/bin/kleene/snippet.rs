//! Renders a diagnostic with a short excerpt of the places that it concerns.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use kleene::tree_core::Span;
use kleene::{Diagnostic, Setting, Source};

/// How many bytes of a long line are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 48;

/// A setting as it is typed on the command line.
pub(crate) fn flag(setting: Setting) -> String {
    let name = setting.name();
    match (setting, setting.choice()) {
        (Setting::Format(format), _) => format!("--from {format}"),
        (Setting::Automaton | Setting::State, _) => format!("--{name} NAME"),
        (Setting::Alphabet, _) => "--alphabet LETTERS".to_owned(),
        (Setting::Limit(_), Some(limit)) => format!("--max-{limit}"),
        (Setting::Operation("expression"), _) => "kleene expr".to_owned(),
        (Setting::Operation(_), _) => format!("kleene {name}"),
        (_, Some(choice)) => format!("--{name} {choice}"),
        (_, None) => format!("--{}", name.replace('_', "-")),
    }
}

/// The diagnostic, with colour codes.
pub(crate) fn render(level: Level<'_>, diagnostic: &Diagnostic, source: Option<&Source>) -> String {
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if let Some(source) = source {
        group = match diagnostic.labels.first() {
            Some(label) => group.element(snippet(diagnostic, label.span, source)),
            None => group.element(Origin::path(source.name())),
        };
    }
    let help = diagnostic.help_with(flag).unwrap_or_default();
    let group = group.elements(help.lines().map(|line| Level::HELP.message(line)));
    let rendered = Renderer::styled().term_width(8 * CONTEXT).render(&[group]);
    // The renderer counts the column in the excerpt, which may start in the middle of its line.
    let (Some(source), Some(label)) = (source, diagnostic.labels.first()) else { return rendered };
    let (line, column) = label.span.line_and_column(source.text());
    match rendered.split_once(&format!("{}:{line}:", source.name())) {
        Some((before, after)) => {
            format!(
                "{before}{}:{line}:{column}{}",
                source.name(),
                after.trim_start_matches(|c: char| c.is_ascii_digit())
            )
        }
        None => rendered,
    }
}

/// The surroundings of each place, on their own line numbers, with `…` for what is cut from a line.
fn snippet<'a>(
    diagnostic: &'a Diagnostic,
    main: Span,
    source: &'a Source,
) -> Snippet<'a, Annotation<'a>> {
    let (name, text) = (source.name(), source.text());
    let mut labels: Vec<_> = diagnostic.labels.iter().collect();
    labels.sort_by_key(|label| label.span.start());
    let first = labels[0].span;
    let (mut excerpt, mut annotations) = (String::new(), Vec::new());
    let mut copied = text[..window(text, first).start].rfind('\n').map_or(0, |newline| newline + 1);
    let cut =
        |rest: &str| if rest.is_empty() || rest.starts_with(['\n', '\r']) { "" } else { "…" };
    for label in labels {
        let shown = window(text, label.span);
        if let Some(skipped) = text.get(copied..shown.start) {
            excerpt += cut(skipped);
            excerpt += &"\n".repeat(skipped.matches('\n').count());
            excerpt +=
                skipped.rsplit_once('\n').map_or("", |(_, start_of_line)| cut(start_of_line));
            copied = shown.start;
        }
        excerpt += text.get(copied..shown.end).unwrap_or_default();
        copied = copied.max(shown.end);
        let place = |at: usize| {
            excerpt.len() - (copied - text.floor_char_boundary(at).clamp(shown.start, shown.end))
        };
        let kind =
            if label.span == main { AnnotationKind::Primary } else { AnnotationKind::Context };
        let words = Some(label.text.as_str()).filter(|words| !words.is_empty());
        annotations
            .push(kind.span(place(label.span.start())..place(label.span.end())).label(words));
    }
    excerpt += cut(&text[copied..]);
    Snippet::source(excerpt)
        .path(name)
        .line_start(first.line_and_column(text).0)
        .annotations(annotations)
}

/// The part of its line that is shown around a place.
fn window(text: &str, span: Span) -> Range<usize> {
    let at = text.floor_char_boundary(span.start());
    let start = text.floor_char_boundary(at.saturating_sub(CONTEXT));
    let end = text.floor_char_boundary(span.end().clamp(at, at + CONTEXT) + CONTEXT);
    let start = text[start..at].rfind('\n').map_or(start, |newline| start + newline + 1);
    start..text[at..end].find(['\n', '\r']).map_or(end, |newline| at + newline)
}
