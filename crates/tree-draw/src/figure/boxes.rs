//! The picture of a tree automaton: each state is a box that holds the rules that lead to it.
//!
//! The rules name their children, so the boxes alone are the whole automaton. The arrows only show
//! its shape, which is why some can be left out.

use std::collections::{BTreeMap, BTreeSet};

use tree_automata::{Automaton, StateId};
use tree_core::SymbolId;
use tree_core::internal::IdVec;

use super::text::{self, Span, visible};
use super::{Colour, Figure, Flow, NodeId, RuleLine, Shape};

/// Each position takes a pass over all rules, so only the first ones are merged.
const MOST_MERGED_POSITIONS: usize = 12;
/// This many symbols with the same children are written as one set. Fewer read better one a line.
const FEWEST_JOINED_SYMBOLS: usize = 4;
/// The widths, in pixels, past which the symbols and the children of a rule go on in a new line.
const WIDEST_SYMBOLS: f64 = 130.0;
const WIDEST_CHILDREN: f64 = 230.0;
/// With more arrows than this, those that follow from others are left out.
const MOST_UNTANGLED_ARROWS: usize = 16;
/// Finding the arrows that follow from others takes quadratic time. No reader follows more than this.
const MOST_THINNED_ARROWS: usize = 4000;

/// The states that may stand at each position of a rule.
type Children = Vec<Vec<StateId>>;

/// The rules of one state, with those that differ in one child merged.
fn merged(mut rules: Vec<(SymbolId, Children)>) -> Vec<(SymbolId, Children)> {
    let rank = rules.iter().map(|(_, children)| children.len()).max().unwrap_or(0);
    for position in (0..rank.min(MOST_MERGED_POSITIONS)).rev() {
        let mut groups: BTreeMap<(SymbolId, Children), BTreeSet<StateId>> = BTreeMap::new();
        for (symbol, mut children) in rules.drain(..) {
            let options = children.get_mut(position).map(std::mem::take).unwrap_or_default();
            groups.entry((symbol, children)).or_default().extend(options);
        }
        for ((symbol, mut children), options) in groups {
            if let Some(slot) = children.get_mut(position) {
                slot.extend(options);
            }
            rules.push((symbol, children));
        }
    }
    rules
}

/// Joins the leaves, and symbols of which many have the same children. Low ranks come first.
fn joined(rules: Vec<(SymbolId, Children)>) -> Vec<(Vec<SymbolId>, Children)> {
    let mut symbols_of: BTreeMap<Children, Vec<SymbolId>> = BTreeMap::new();
    for (symbol, children) in rules {
        symbols_of.entry(children).or_default().push(symbol);
    }
    let mut groups = Vec::new();
    for (children, symbols) in symbols_of {
        if children.is_empty() || symbols.len() >= FEWEST_JOINED_SYMBOLS {
            groups.push((symbols, children));
        } else {
            groups.extend(symbols.into_iter().map(|symbol| (vec![symbol], children.clone())));
        }
    }
    groups.sort_by_key(|(symbols, children)| (children.len(), symbols[0]));
    groups
}

/// Breaks text that alternates between names and signs into lines, each after a sign.
fn wrapped(spans: Vec<Span>, widest: f64) -> Vec<Vec<Span>> {
    let (mut lines, mut line, mut width) = (Vec::new(), Vec::new(), 0.0);
    for span in spans {
        let added = text::width(std::slice::from_ref(&span));
        if !matches!(span, Span::Sign(_)) && line.len() > 1 && width + added > widest {
            lines.push(std::mem::take(&mut line));
            width = 0.0;
        }
        line.push(span);
        width += added;
    }
    lines.push(line);
    lines
}

/// Appends `names` with `separator` between them.
fn push_list(spans: &mut Vec<Span>, names: impl Iterator<Item = Span>, separator: &'static str) {
    for (position, name) in names.enumerate() {
        if position > 0 {
            spans.push(Span::Sign(separator));
        }
        spans.push(name);
    }
}

/// The lines of `f(p|q, r)`, of `a, b` or of `{f, g, h, k}(p)`.
fn rule_lines(symbols: Vec<Span>, children: Vec<Vec<Span>>) -> Vec<RuleLine> {
    let is_set = symbols.len() > 1 && !children.is_empty();
    let (mut left, mut right) = (Vec::new(), Vec::new());
    push_list(&mut left, symbols.into_iter(), ", ");
    if is_set {
        left.insert(0, Span::Sign("{"));
        left.push(Span::Sign("}"));
    }
    for options in children {
        right.push(Span::Sign(if right.is_empty() { "(" } else { ", " }));
        push_list(&mut right, options.into_iter(), "|");
    }
    if !right.is_empty() {
        right.push(Span::Sign(")"));
    }
    let mut lines: Vec<RuleLine> = Vec::new();
    for symbols in wrapped(left, WIDEST_SYMBOLS) {
        lines.push(RuleLine { symbols, children: Vec::new() });
    }
    for (number, mut children) in wrapped(right, WIDEST_CHILDREN).into_iter().enumerate() {
        match lines.last_mut() {
            Some(line) if number == 0 => line.children = children,
            _ => {
                children.insert(0, Span::Sign("  "));
                lines.push(RuleLine { symbols: Vec::new(), children });
            }
        }
    }
    lines
}

/// Gives each state the colour that is rarest in the boxes that name it, and then overall.
fn colours(arrows: &IdVec<StateId, BTreeSet<StateId>>) -> IdVec<StateId, Colour> {
    let mut overall = [0_usize; Colour::ALL.len()];
    let mut in_box: IdVec<StateId, _> = arrows.iter().map(|_| overall).collect();
    let mut colours = IdVec::new();
    for (state, users) in arrows.iter_enumerated() {
        let boxes = || users.iter().copied().chain([state]);
        let clashes = |colour: usize| boxes().map(|user| in_box[user][colour]).sum::<usize>();
        let rarest = (0..overall.len()).min_by_key(|&colour| (clashes(colour), overall[colour]));
        let colour = rarest.expect("there are colours");
        overall[colour] += 1;
        for user in boxes() {
            in_box[user][colour] += 1;
        }
        colours.push(Colour::ALL[colour]);
    }
    colours
}

/// Removes each arrow whose ends another path joins. What reaches what stays the same.
fn thin_out(arrows: &mut IdVec<StateId, BTreeSet<StateId>>) {
    for from in arrows.keys() {
        for to in arrows[from].clone() {
            arrows[from].remove(&to);
            let (mut reached, mut stack) = (BTreeSet::from([from]), vec![from]);
            while let Some(state) = stack.pop().filter(|_| !reached.contains(&to)) {
                stack.extend(arrows[state].iter().filter(|&&next| reached.insert(next)));
            }
            if !reached.contains(&to) {
                arrows[from].insert(to);
            }
        }
    }
}

impl Figure {
    /// Each state is a box that holds the rules that lead to it, and a final one has a double
    /// border. Rules that differ in one child are merged, as in `or(T|F, T)`.
    ///
    /// An arrow leads from a state to each other box that uses it. If there are more than 16, those
    /// that follow from other arrows are left out, and the picture says so.
    pub fn of_automaton(automaton: &Automaton) -> Self {
        let mut figure = Self { flow: Flow::Up, ..Self::default() };
        let mut rules_of: IdVec<StateId, Vec<(SymbolId, Children)>> =
            automaton.states().map(|_| Vec::new()).collect();
        let mut arrows: IdVec<StateId, BTreeSet<StateId>> =
            automaton.states().map(|_| BTreeSet::new()).collect();
        for rule in automaton.rules() {
            let children = rule.children.iter().map(|&child| vec![child]).collect();
            rules_of[rule.target].push((rule.symbol, children));
            for &child in rule.children.iter().filter(|&&child| child != rule.target) {
                arrows[child].insert(rule.target);
            }
        }

        let colours = colours(&arrows);
        let colour = |state: StateId| Some(colours[state]);
        let name =
            |state: StateId| Span::Variable(visible(automaton.state_name(state)), colour(state));
        let symbol = |symbol: SymbolId| Span::Symbol(visible(automaton.alphabet()[symbol].name()));
        for state in automaton.states() {
            let shape = Shape::Rules { is_final: automaton.is_final(state) };
            let id = figure.labelled(name(state), shape);
            let node = &mut figure.nodes[id];
            node.colour = colour(state);
            for (symbols, children) in joined(merged(std::mem::take(&mut rules_of[state]))) {
                let names = |options: Vec<StateId>| options.into_iter().map(name).collect();
                let symbols = symbols.into_iter().map(symbol).collect();
                node.rules.extend(rule_lines(symbols, children.into_iter().map(names).collect()));
            }
        }

        let all: usize = arrows.iter().map(BTreeSet::len).sum();
        if MOST_UNTANGLED_ARROWS < all && all <= MOST_THINNED_ARROWS {
            thin_out(&mut arrows);
        }
        for (from, targets) in arrows.iter_enumerated() {
            for to in targets {
                figure.edge(NodeId::new(from.index()), NodeId::new(to.index()), true).colour =
                    colour(from);
            }
        }
        if figure.edges.len() < all {
            figure.note = Some("Arrows that follow from others are left out.");
        }
        figure
    }
}
