//! Rewrites the commands and terms of version 1 as version 2 has them. The rest of the text,
//! comments included, stays as it is.

use hashbrown::HashSet;
use tree_core::internal::Excerpt;
use tree_core::{Diagnostic, DiagnosticKind, Limits, Parsed, ReadError, Span};

use super::literals::{negated, renamed};
use super::sexpr::{Forest, Sexpr};

/// `text` with each edit made: a place, and what is written there instead. An edit inside an
/// earlier one is dropped.
pub(super) fn edited(text: &str, mut edits: Vec<(Span, String)>) -> String {
    edits.sort_by_key(|(span, _)| span.start());
    let (mut result, mut copied) = (String::new(), 0);
    for (span, replacement) in edits {
        let Some(between) = text.get(copied..span.start()) else { continue };
        result += if replacement.starts_with('\n') { between.trim_end() } else { between };
        result += &replacement;
        copied = span.end();
    }
    result + &text[copied..]
}

/// The problem in version 2. Its grammars and sorts must already have the shape of that version.
pub(super) fn upgraded(text: &str, limits: &Limits) -> Result<Parsed<String>, ReadError> {
    let forest = Forest::read_all(text, limits)?;
    let mut upgrade =
        Upgrade { text, edits: Vec::new(), defined: HashSet::new(), warnings: Vec::new() };
    for command in forest.commands() {
        upgrade.command(command);
    }
    Ok(Parsed::new(edited(text, upgrade.edits), upgrade.warnings))
}

struct Upgrade<'a> {
    text: &'a str,
    edits: Vec<(Span, String)>,
    /// The functions that the problem defines itself, which keep their names.
    defined: HashSet<&'a str>,
    warnings: Vec<Diagnostic>,
}

/// The empty place just before the closing bracket of a list.
fn end_of(list: Sexpr<'_>) -> Span {
    Span::new(list.span().end() - 1, list.span().end() - 1)
}

impl<'a> Upgrade<'a> {
    fn replace(&mut self, old: Sexpr<'_>, new: impl Into<String>) {
        self.edits.push((old.span(), new.into()));
    }

    fn warn(&mut self, message: String) {
        self.warnings.push(Diagnostic::new(message).with_kind(DiagnosticKind::Unportable));
    }

    fn command(&mut self, command: Sexpr<'a>) {
        match (command.head(), &command.items().skip(1).collect::<Vec<_>>()[..]) {
            ("set-logic", &[logic]) if logic.written() == "Reals" => self.replace(logic, "NRA"),
            ("set-logic", &[logic]) if logic.written() == "Arrays" => self.replace(logic, "ALL"),
            ("set-options", _) => {
                self.replace(command, format!("; {}\n", command.spelling().replace('\n', " ")));
            }
            ("define-sort", &[name, sort]) if sort.head() == "Enum" => {
                let name = name.written();
                let values = sort.items().skip(1).flat_map(Sexpr::items);
                let values: Vec<_> =
                    values.map(|v| format!("(|{name}::{}|)", v.written())).collect();
                self.replace(command, format!("(declare-datatype {name} ({}))", values.join(" ")));
            }
            ("define-sort", &[name, _]) => self.replace(name, format!("{} ()", name.written())),
            ("declare-primed-var", &[name, sort]) => {
                let (name, sort) = (name.written(), sort.spelling());
                self.replace(
                    command,
                    format!("(declare-var {name} {sort}) (declare-var {name}! {sort})"),
                );
            }
            ("declare-fun", &[name, parameters, sort]) if parameters.items().next().is_none() => {
                self.replace(
                    command,
                    format!("(declare-var {} {})", name.written(), sort.spelling()),
                );
            }
            ("declare-fun", &[name, ..]) => {
                let name = Excerpt(name.written());
                self.warn(format!("version 2 has no `declare-fun`, so a solver may refuse {name}"));
            }
            ("define-fun" | "define-fun-rec", &[name, _, _, term]) => {
                self.defined.insert(name.written());
                self.term(term, false);
            }
            ("constraint" | "assume", &[term]) => _ = self.term(term, false),
            ("synth-fun", &[name, _, _, declarations, groups])
            | ("synth-inv", &[name, _, declarations, groups]) => {
                self.defined.insert(name.written());
                self.grammar(declarations, groups);
            }
            _ => {}
        }
    }

    /// Version 2 has `(Constant T)` and `(Variable T)` only as whole productions, so a nested one
    /// gets a nonterminal.
    fn grammar(&mut self, declarations: Sexpr<'a>, groups: Sexpr<'a>) {
        let productions = groups.items().filter_map(|group| group.items().nth(2));
        let mut names = (1..).map(|number| format!("Any{number}"));
        for production in productions.flat_map(Sexpr::items) {
            for class in self.term(production, true) {
                let Ok([head, sort]) = class.tuple("") else { continue };
                let head = if head.written() == "Constant" { "Constant" } else { "Variable" };
                let (sort, text) = (sort.spelling(), self.text);
                let plain = format!("({head} {sort})");
                if class.span() == production.span() {
                    if class.head() != head {
                        self.replace(class, plain);
                    }
                } else if let Some(name) = names.find(|name| !text.contains(name)) {
                    self.edits.push((end_of(declarations), format!(" ({name} {sort})")));
                    self.edits.push((end_of(groups), format!("\n   ({name} {sort} ({plain}))")));
                    self.replace(class, name);
                }
            }
        }
    }

    /// Rewrites a term. Of a production, it returns each `(Constant T)` and `(Variable T)`.
    fn term(&mut self, term: Sexpr<'a>, is_production: bool) -> Vec<Sexpr<'a>> {
        let (mut stack, mut classes) = (vec![term], Vec::new());
        while let Some(term) = stack.pop() {
            let items: Vec<_> = term.items().collect();
            match (term.head(), &items[..]) {
                _ if !term.is_list() => {
                    self.edits.extend(self.atom(term).map(|new| (term.span(), new)))
                }
                ("_" | "as" | "match", _) => {}
                ("Constant" | "Variable" | "InputVariable", _) if is_production => {
                    classes.push(term)
                }
                ("let", _) if is_production => {
                    self.warn(
                        "version 2 has no `let` in a grammar, so a solver will refuse it".into(),
                    );
                }
                ("let", &[_, bindings, body]) => {
                    stack.push(body);
                    for binding in bindings.items() {
                        stack.extend(binding.items().last());
                        if let Ok([name, _, value]) = binding.tuple("") {
                            let between = Span::new(name.span().end(), value.span().start());
                            self.edits.push((between, " ".to_owned()));
                        }
                    }
                }
                ("forall" | "exists" | "lambda", &[_, _, body]) => stack.push(body),
                // Version 2 does not apply a function to no arguments.
                (_, &[only]) if !only.is_list() => {
                    let name = self.atom(only).unwrap_or_else(|| only.written().to_owned());
                    let [before, after] =
                        [&self.text[..term.span().start()], &self.text[term.span().end()..]];
                    let gap = |is_apart: bool| if is_apart { "" } else { " " };
                    let before = gap(before.ends_with(|c: char| c.is_whitespace() || c == '('));
                    let after = gap(after.starts_with(|c: char| c.is_whitespace() || c == ')'));
                    self.replace(term, format!("{before}{name}{after}"));
                }
                _ => stack.extend(items.into_iter().rev()),
            }
        }
        classes
    }

    /// What version 2 writes for an atom, if that is something else.
    fn atom(&self, atom: Sexpr<'_>) -> Option<String> {
        let name = atom.written();
        if self.defined.contains(name) || name.starts_with(['"', '|']) {
            None
        } else if name.contains("::") {
            Some(format!("|{name}|"))
        } else if let Some(digits) = negated(name) {
            Some(format!("(- {digits})"))
        } else {
            renamed(name).map(str::to_owned)
        }
    }
}
