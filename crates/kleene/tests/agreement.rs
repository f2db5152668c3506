//! The cases of `agreement.txt`, through the command and through [`Language`].
//! `test_agreement.py` runs the same cases through the Python package.
#![cfg(feature = "cli")]

mod common;

use std::collections::HashMap;
use std::fmt::Display;
use std::fs;

use common::{Sandbox, finish, workspace};
use kleene::{
    Bounds, Effort, Error, ErrorKind, Form, Format, Input, Language, Limit, Limits, Markup, Method,
    ReadOptions, SolveOptions, Syntax,
};

/// Each case's arguments, and the text that it must give.
fn cases() -> Vec<(Vec<String>, String)> {
    let case = |block: &str| {
        let (line, expected) = block.split_once('\n').unwrap();
        let mut words = Vec::new();
        for (index, part) in line.split('\'').enumerate() {
            if index % 2 == 1 {
                words.push(part.to_owned());
            } else {
                words.extend(part.split_whitespace().map(String::from));
            }
        }
        (words, expected.trim_end().to_owned())
    };
    let cases: Vec<_> = include_str!("agreement.txt").split("\n$ ").skip(1).map(case).collect();
    assert!(cases.len() > 30);
    cases
}

#[test]
fn the_command_gives_each_text() {
    let sandbox = Sandbox::new();
    for (words, expected) in cases() {
        let ran = finish(sandbox.command("kleene").current_dir(workspace()).args(&words), b"");
        let text = if ran.exit < 2 { ran.stdout } else { format!("[exit {}]", ran.exit) };
        assert_eq!(text.trim_end(), expected, "{words:?}\n{}", ran.stderr);
    }
}

#[test]
fn the_library_gives_each_text() {
    for (words, expected) in cases() {
        let text = call(&words).unwrap_or_else(|error| match error.kind() {
            ErrorKind::Limit(_) => "[exit 3]".to_owned(),
            _ => "[exit 2]".to_owned(),
        });
        assert_eq!(text.trim_end(), expected, "{words:?}");
    }
}

struct Arguments<'a> {
    operands: Vec<&'a str>,
    options: HashMap<&'a str, &'a str>,
}

impl<'a> Arguments<'a> {
    fn new(words: &'a [String]) -> Self {
        let mut arguments = Self { operands: Vec::new(), options: HashMap::new() };
        let mut words = words.iter().map(String::as_str).peekable();
        while let Some(word) = words.next() {
            if word.starts_with('-') {
                let value = words.next_if(|next| !next.starts_with('-')).unwrap_or_default();
                arguments.options.insert(word.trim_start_matches('-'), value);
            } else {
                arguments.operands.push(word);
            }
        }
        arguments
    }

    fn get(&self, name: &str) -> Option<&'a str> {
        self.options.get(name).copied()
    }

    fn number(&self, name: &str) -> Option<u64> {
        self.get(name).map(|value| value.parse().unwrap())
    }

    fn language(&self, position: usize) -> Result<Language, Error> {
        let mut limits = Limits::default();
        for (name, limit) in [("max-states", Limit::States), ("max-size", Limit::Size)] {
            limits = limits.with(limit, self.number(name).unwrap_or(limits.get(limit)));
        }
        let mut options = ReadOptions::default().limits(limits);
        options.automaton = self.get("automaton").map(String::from);
        let operand = self.operands[position];
        let input = match operand.split_once(':') {
            Some((format, text)) => Input::new(text).format(Format::named(format).unwrap()),
            None => Input::new(fs::read_to_string(workspace().join(operand)).unwrap()),
        };
        Language::read(input.options(options))
    }

    fn solving(&self) -> SolveOptions {
        let mut options = SolveOptions::default().order(self.get("order"));
        for option in &self.options {
            options = match option {
                (&"verify", _) => options.verify(true),
                (&"form", &"flat") => options.form(Form::Flat),
                (&"form", &"shared") => options.form(Form::Shared),
                (&"form", &"equations") => options.form(Form::Equations),
                (&"method", &"paper") => options.method(Method::Paper),
                (&"effort", &"fast") => options.effort(Effort::Fast),
                (&"steps", _) => options.steps(true),
                (&"examples", _) => options.examples(true),
                (&"to", &"textbook" | &"latex") => options.syntax(Syntax::Textbook),
                _ => options,
            };
        }
        options
    }
}

fn lines(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| format!("{item}\n")).collect()
}

fn call(words: &[String]) -> Result<String, Error> {
    let arguments = Arguments::new(&words[1..]);
    let (a, b) = (arguments.language(0)?, || arguments.language(1));
    let count = arguments.number("n").unwrap_or(1) as usize;
    let size = arguments.number("size").map(|n| Bounds::size(n..=n));
    let bounds = size.or(arguments.number("height").map(|n| Bounds::height(n..=n)));
    let has = |name| arguments.get(name).is_some();
    let markup = if arguments.get("to") == Some("latex") { Markup::Latex } else { Markup::Text };
    let written = |result: Language| {
        let format =
            arguments.get("to").map_or(result.output_format(), |f| Format::named(f).unwrap());
        Ok(result.write(format)?.value.to_string())
    };
    match words[0].as_str() {
        "expr" => Ok(a.expression(&arguments.solving())?.write(&markup.into())?.to_string()),
        "solve" => Ok(a.solve(&arguments.solving())?.to_string()),
        "regex" => Ok(a.regex(&arguments.solving())?.write(&markup.into())?.to_string()),
        "info" => Ok(a.info()?.to_string()),
        "draw" => Ok(a.draw(&Default::default())?.dot().to_string()),
        "witness" if has("each-root") => Ok(lines(
            a.witness_of_each_root()?.iter().map(|(root, tree)| format!("{root}\t{tree}")),
        )),
        "witness" => Ok(lines(a.witness()?)),
        "determinize" => written(a.determinize_with_subset_names()?),
        "trim" => written(a.trim()?),
        "minimize" => written(a.minimize()?),
        "reduce" => written(a.reduce()?),
        "complement" => written(a.complement()?),
        "union" => written(a.union(&b()?)?),
        "intersect" => written(a.intersection(&b()?)?),
        "difference" => written(a.difference(&b()?)?),
        "equiv" => Ok(a.equivalence(&b()?)?.to_string()),
        "incl" => Ok(a.inclusion(&b()?)?.to_string()),
        "accepts" => {
            let tree = a.parse_tree(arguments.operands[1])?;
            let answer = if a.accepts(&tree)? { "yes" } else { "no" }.to_owned();
            Ok(lines([answer].into_iter().chain(a.run(&tree)?.filter(|_| has("run")))))
        }
        "enumerate" if has("best") => {
            Ok(lines(a.best(None)?.take(count).collect::<Result<Vec<_>, _>>()?))
        }
        "enumerate" => Ok(lines(a.enumerate(None)?.take(count).collect::<Result<Vec<_>, _>>()?)),
        "count" => match bounds {
            Some(bounds) => Ok(lines(a.counts(bounds)?)),
            None => Ok(a.count()?.value.map_or("infinite".to_owned(), |n| n.to_string())),
        },
        "sample" => Ok(lines(a.sample(bounds, count, arguments.number("seed").unwrap())?.value)),
        other => panic!("the table has the unknown command {other}"),
    }
}
