//! Sorts, with the names that `define-sort` gives them replaced.

use hashbrown::HashMap;
use tree_core::internal::Work;
use tree_core::internal::sexpr::joined;
use tree_core::{Limit, Limits, ReadError};

use super::sexpr::Sexpr;

/// The work that is charged for a token, so that sorts that double in size with each definition
/// reach the limit on work before memory runs out.
const TOKEN_COST: usize = 100;

/// The sorts that SMT-LIB itself names.
const FLOATS: [[&str; 3]; 4] = [
    ["Float16", "5", "11"],
    ["Float32", "8", "24"],
    ["Float64", "11", "53"],
    ["Float128", "15", "113"],
];

/// The position of each parameter of a defined sort, and the tokens of its body.
type Definition<'a> = (HashMap<&'a str, usize>, Vec<&'a str>);

pub(super) struct Sorts<'a>(HashMap<&'a str, Definition<'a>>);

impl<'a> Sorts<'a> {
    pub(super) fn new() -> Self {
        let float = |[name, e, s]: [&'a str; 3]| {
            (name, (HashMap::new(), vec!["(", "_", "FloatingPoint", e, s, ")"]))
        };
        Self(FLOATS.into_iter().map(float).collect())
    }

    /// Takes `(define-sort Name (parameters) Sort)`. Version 1 has no parameters.
    pub(super) fn define(
        &mut self,
        command: Sexpr<'a>,
        work: &mut Work,
        limits: &Limits,
    ) -> Result<(), ReadError> {
        let (name, parameters, body) = match command.items().skip(1).collect::<Vec<_>>()[..] {
            [name, body] => (name, HashMap::new(), body),
            [name, parameters, body] => {
                (name, parameters.items().flat_map(Sexpr::tokens).zip(0..).collect(), body)
            }
            _ => return Err(command.unexpected("`(define-sort Name () Sort)`").into()),
        };
        let body = self.expand(body, &parameters, work, limits)?;
        self.0.extend(name.tokens().next().map(|name| (name, (parameters, body))));
        Ok(())
    }

    /// The normal form of a sort, with every defined name expanded.
    pub(super) fn resolve(
        &self,
        sort: Sexpr<'a>,
        work: &mut Work,
        limits: &Limits,
    ) -> Result<String, ReadError> {
        let tokens = self.expand(sort, &HashMap::new(), work, limits)?;
        work.spend(tokens.iter().map(|token| 4 * token.len()).sum())?;
        Ok(joined(tokens))
    }

    fn expand(
        &self,
        sort: Sexpr<'a>,
        bound: &HashMap<&'a str, usize>,
        work: &mut Work,
        limits: &Limits,
    ) -> Result<Vec<&'a str>, ReadError> {
        let defined = |name: &str| self.0.get(name).filter(|_| !bound.contains_key(name));
        // `starts` has the position in `out` of each item of the open lists, and `open` has the
        // position in `starts` of the first item of each open list.
        let (mut out, mut starts, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for token in sort.tokens() {
            starts.push(out.len());
            match defined(token) {
                Some((parameters, body)) if parameters.is_empty() => {
                    work.spend(TOKEN_COST * body.len())?;
                    out.extend(body);
                }
                _ => out.push(token),
            }
            if token == "(" {
                open.push(starts.len());
            } else if let Some(first) = open.pop_if(|_| token == ")") {
                // The head, the arguments and the closing bracket.
                let items = starts.split_off(first);
                if let Some((parameters, body)) = defined(out[items[0]])
                    && parameters.len() + 2 == items.len()
                {
                    let mut expansion = Vec::new();
                    for token in body {
                        let argument =
                            parameters.get(token).map(|&at| &out[items[at + 1]..items[at + 2]]);
                        let tokens = argument.unwrap_or(std::slice::from_ref(token));
                        work.spend(TOKEN_COST * tokens.len())?;
                        expansion.extend(tokens);
                    }
                    out.truncate(items[0] - 1);
                    out.append(&mut expansion);
                }
            }
            limits.check(Limit::States, out.len())?;
        }
        Ok(out)
    }
}
