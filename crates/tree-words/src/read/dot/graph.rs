//! The grammar of Graphviz's language: from tokens to nodes and edges with their attributes.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashMap;
use tree_core::internal::lint::misspelled_keyword;
use tree_core::{Diagnostic, Limit, Limits, ReadError, Span};

use super::dialect::{ALPHABET, LETTERS};
use super::lexer::{Kind, Lexer, Token};

/// The attributes that bear on the language.
#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub(super) label: Option<Token>,
    pub(super) shape: Option<Token>,
    pub(super) style: Option<Token>,
    pub(super) peripheries: Option<Token>,
    pub(super) dir: Option<Rc<str>>,
    pub(super) tooltip: Option<Rc<str>>,
    /// kleene's list of the letters of an edge, or of the graph.
    pub(super) exact: Option<Rc<str>>,
    /// pyformlang says of each state whether it is initial.
    pub(super) is_start: Option<bool>,
}

impl Attributes {
    fn set(&mut self, list: &[(Token, Token)]) {
        for (key, value) in list {
            let is_unlabelled = self.label.as_ref().is_none_or(|label| label.text.is_empty());
            match key.text.to_ascii_lowercase().as_str() {
                "label" => self.label = Some(value.clone()),
                "xlabel" | "headlabel" | "taillabel" if is_unlabelled => {
                    self.label = Some(value.clone());
                }
                "shape" => self.shape = Some(value.clone()),
                "style" => self.style = Some(value.clone()),
                "peripheries" => self.peripheries = Some(value.clone()),
                "dir" => self.dir = Some(Rc::clone(&value.text)),
                "tooltip" => self.tooltip = Some(Rc::clone(&value.text)),
                ALPHABET | LETTERS => self.exact = Some(Rc::clone(&value.text)),
                "is_start" => self.is_start = Some(value.text.eq_ignore_ascii_case("true")),
                _ => {}
            }
        }
    }

    pub(super) fn has_shape(&self, shapes: &[&str]) -> bool {
        let is_it =
            |shape: &Token| shapes.iter().any(|s| shape.text.trim().eq_ignore_ascii_case(s));
        self.shape.as_ref().is_some_and(is_it)
    }

    /// Whether a style starts with `start`, as `invisible` does with `invis`.
    pub(super) fn has_style(&self, start: &str) -> bool {
        let styles = self.style.as_ref().map(|style| style.text.to_ascii_lowercase());
        styles.is_some_and(|styles| styles.split(',').any(|style| style.trim().starts_with(start)))
    }
}

pub(super) struct Node {
    /// Its first mention.
    pub(super) name: Token,
    /// Whether it has a statement of its own, and is not only named in edges.
    pub(super) is_declared: bool,
    pub(super) attributes: Attributes,
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) arrow: Span,
    pub(super) attributes: Attributes,
}

impl Edge {
    /// The place of its label, or else of its arrow.
    pub(super) fn label_place(&self) -> Span {
        self.attributes.label.as_ref().map_or(self.arrow, |label| label.span)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    /// Those of the graph itself, and not of its subgraphs.
    pub(super) attributes: Attributes,
    pub(super) name: Option<Token>,
    /// The keyword `digraph`.
    pub(super) header: Span,
    pub(super) is_strict: bool,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// A warning for each attribute that is nearly one that bears on the language.
    pub(super) misspelled: Vec<Diagnostic>,
}

/// The graph, or a subgraph that is still open.
#[derive(Default)]
struct Scope {
    brace: Span,
    node_defaults: Attributes,
    edge_defaults: Attributes,
    /// The position in `mentions` at which those of this scope start.
    first_mention: usize,
    /// The endpoints of the current edge statement, as ranges of `mentions`, and the arrows between
    /// them.
    ends: Vec<Range<usize>>,
    arrows: Vec<Span>,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    limits: &'a Limits,
    graph: Graph,
    ids: HashMap<Rc<str>, usize>,
    /// The nodes, each time that one is named. Those of a subgraph are a range of them.
    mentions: Vec<usize>,
    scope: Scope,
    outer: Vec<Scope>,
}

/// Reads up to the graph's `{`, and gives the keyword for its kind.
pub(super) fn header(lexer: &mut Lexer<'_>) -> Result<(Token, Graph), Diagnostic> {
    let is_strict = lexer.eat("strict")?;
    if !lexer.next.is("digraph") && !lexer.next.is("graph") {
        return Err(lexer.next.unexpected("`digraph`"));
    }
    let keyword = lexer.advance()?;
    let name = lexer.next.is_name().then(|| lexer.name("a name")).transpose()?;
    let graph = Graph { name, header: keyword.span, is_strict, ..Graph::default() };
    Ok((keyword, graph))
}

pub(super) fn parse(text: &str, limits: &Limits) -> Result<Graph, ReadError> {
    let mut lexer = Lexer::new(text)?;
    let (keyword, graph) = header(&mut lexer)?;
    if keyword.is("graph") {
        let error = Diagnostic::new("this is an undirected graph, not an automaton");
        return Err(error
            .at(keyword.span, "")
            .with_help("write `digraph`, and arrows as `->`")
            .into());
    }
    let scope = Scope { brace: lexer.next.span, ..Scope::default() };
    lexer.expect("{")?;
    let (ids, mentions, outer) = Default::default();
    let mut parser = Parser { lexer, limits, graph, ids, mentions, scope, outer };
    while parser.step()? {}
    parser.lexer.eat(";")?;
    match parser.lexer.next.kind {
        Kind::End => Ok(parser.graph),
        _ => Err(parser.lexer.next.unexpected("the end of the text after one graph").into()),
    }
}

impl Parser<'_> {
    /// Reads a brace, a setting, or one end of an edge. Returns whether the graph is still open.
    fn step(&mut self) -> Result<bool, ReadError> {
        let next = self.lexer.next.clone();
        let starts_statement = self.scope.ends.is_empty();
        if next.is("{") || next.is("subgraph") {
            self.open()?;
        } else if starts_statement && self.lexer.eat("}")? {
            let Some(outer) = self.outer.pop() else { return Ok(false) };
            let inner = std::mem::replace(&mut self.scope, outer);
            self.end(inner.first_mention..self.mentions.len(), false)?;
        } else if starts_statement && ["node", "edge", "graph"].iter().any(|word| next.is(word)) {
            self.lexer.advance()?;
            let list = self.attributes()?;
            if next.is("node") {
                self.scope.node_defaults.set(&list);
            } else if next.is("edge") {
                self.scope.edge_defaults.set(&list);
            } else if self.outer.is_empty() {
                self.graph.attributes.set(&list);
            }
        } else if next.kind == Kind::End {
            return Err(next.unexpected("`}`").at(self.scope.brace, "opened here").into());
        } else if !(starts_statement && self.lexer.eat(";")?) {
            let name = self.lexer.name("a node")?;
            if starts_statement && self.lexer.eat("=")? {
                let value = self.lexer.name("a value")?;
                if self.outer.is_empty() {
                    self.graph.attributes.set(&[(name, value)]);
                }
                return Ok(true);
            }
            let first = self.mentions.len();
            self.mention(name)?;
            while self.lexer.eat(",")? {
                let name = self.lexer.name("a node")?;
                self.mention(name)?;
            }
            self.end(first..self.mentions.len(), true)?;
        }
        Ok(true)
    }

    fn open(&mut self) -> Result<(), Diagnostic> {
        if self.lexer.eat("subgraph")? && self.lexer.next.is_name() {
            self.lexer.name("a name")?;
        }
        let inner = Scope {
            brace: self.lexer.next.span,
            node_defaults: self.scope.node_defaults.clone(),
            edge_defaults: self.scope.edge_defaults.clone(),
            first_mention: self.mentions.len(),
            ..Scope::default()
        };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        self.lexer.expect("{")
    }

    /// A node takes the defaults that hold where it is first named.
    fn mention(&mut self, name: Token) -> Result<(), ReadError> {
        while self.lexer.eat(":")? {
            self.lexer.name("a port")?;
        }
        let nodes = &mut self.graph.nodes;
        let id = *self.ids.entry(name.text.clone()).or_insert(nodes.len());
        if id == nodes.len() {
            nodes.push(Node {
                name,
                is_declared: false,
                attributes: self.scope.node_defaults.clone(),
            });
        }
        self.mentions.push(id);
        // Start markers are nodes too, so this bound is loose. The builder checks the exact one.
        Ok(self.limits.check(Limit::States, nodes.len() / 2)?)
    }

    /// Takes nodes or a subgraph as the next end of a statement, and finishes it unless an arrow
    /// follows.
    fn end(&mut self, mentions: Range<usize>, are_nodes: bool) -> Result<(), ReadError> {
        self.scope.ends.push(mentions);
        if self.lexer.next.is("--") {
            return Err(self.lexer.next.unexpected("`->` in a `digraph`").into());
        }
        if self.lexer.next.is("->") {
            self.scope.arrows.push(self.lexer.advance()?.span);
            return Ok(());
        }
        let list = self.attributes()?;
        let ends = std::mem::take(&mut self.scope.ends);
        if let ([nodes], true) = (&ends[..], are_nodes) {
            for &node in &self.mentions[nodes.clone()] {
                self.graph.nodes[node].attributes.set(&list);
                self.graph.nodes[node].is_declared = true;
            }
        }
        let mut attributes = self.scope.edge_defaults.clone();
        attributes.set(&list);
        let is_back = attributes.dir.as_deref() == Some("back");
        let is_both = attributes.dir.as_deref() == Some("both");
        for (pair, arrow) in ends.windows(2).zip(self.scope.arrows.drain(..)) {
            let added = pair[0].len().saturating_mul(pair[1].len());
            self.limits.check(Limit::Rules, self.graph.edges.len().saturating_add(added))?;
            for &tail in &self.mentions[pair[0].clone()] {
                for &head in &self.mentions[pair[1].clone()] {
                    let (from, to) = if is_back { (head, tail) } else { (tail, head) };
                    self.graph.edges.push(Edge { from, to, arrow, attributes: attributes.clone() });
                    if is_both {
                        let attributes = attributes.clone();
                        self.graph.edges.push(Edge { from: to, to: from, arrow, attributes });
                    }
                }
            }
        }
        Ok(())
    }

    /// Any number of lists `[key=value, …]`.
    fn attributes(&mut self) -> Result<Vec<(Token, Token)>, Diagnostic> {
        let mut list = Vec::new();
        while self.lexer.eat("[")? {
            while !self.lexer.eat("]")? {
                let key = self.lexer.name("an attribute or `]`")?;
                self.lexer.expect("=").map_err(|e| {
                    e.with_help("a label with a comma or a blank goes in double quotes")
                })?;
                let value = self.lexer.name("a value")?;
                self.graph.misspelled.extend(match key.is("shape") {
                    true => misspelled_keyword(&value.text, value.span, &["doublecircle"]),
                    false => misspelled_keyword(
                        &key.text,
                        key.span,
                        &["label", "xlabel", "shape", "peripheries"],
                    ),
                });
                list.push((key, value));
                let _ = self.lexer.eat(",")? || self.lexer.eat(";")?;
            }
        }
        Ok(list)
    }
}
