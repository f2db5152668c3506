//! Searches for the best headers of a component that fits in a bit mask.
//!
//! The cost of a component with given entries is the least, over headers `h`, of `h`'s own size,
//! plus the rest as `h` uses it, plus the rest as the other entries use it. Small components try
//! every header all the way down. Larger ones try every header with a cheaper search below it.

use std::ops::Range;

use hashbrown::HashMap;
use tree_core::LimitError;
use tree_core::internal::{IdVec, Work};

use super::types::{Definition, Plan, Planning, Region, Vertex};
use crate::solve::grammar::{Grammar, Nonterminal};

/// The most vertices that a [`Set`] holds.
pub(super) const LARGEST: usize = Set::BITS as usize;

/// A set of vertices.
type Set = u128;

/// An estimated size. It is a float because sizes can overflow 64 bits.
type Cost = f64;

/// What a loop adds to the size of its summands. A loop with no base case is harder to read, so it
/// costs a fraction more, which breaks ties.
const LOOP_WITH_BASE: Cost = 1.0;
const LOOP_WITHOUT_BASE: Cost = 3.0 + 1.0 / 256.0;

fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

/// How far to look before choosing a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Depth {
    /// Choose by the vertices' degrees.
    Greedy,
    /// Try each header, judged by a greedy search below it.
    Ahead,
    /// Try each header, judged by looking ahead below it.
    FarAhead,
    Exact,
}

#[derive(Clone, Copy)]
struct Choice {
    header: usize,
    cost: Cost,
    depth: Depth,
}

struct HeaderSearch {
    successors: Vec<Set>,
    predecessors: Vec<Set>,
    /// The vertices of each alternative of each vertex.
    alternatives: Vec<Vec<Set>>,
    own_sizes: Vec<Cost>,
    /// Caches the components of a set, users first, as a range of `parts`.
    splits: HashMap<Set, Range<usize>>,
    /// Components, each with the successors of its members.
    parts: Vec<(Set, Set)>,
    /// The best header so far for each component and set of entries.
    choices: HashMap<(Set, Set), Choice>,
    /// A component with no more candidate headers than this is searched exactly.
    exact_up_to: u32,
    /// The budget for looking ahead. Once it is spent, the search goes on greedily.
    work: Work,
}

pub(super) fn plan(
    grammar: &Grammar,
    nonterminals: &[Nonterminal],
    uses: &IdVec<Nonterminal, u32>,
    region: &Region,
    planning: Planning,
) -> Result<Plan, LimitError> {
    let set_of = |vertices: &[Vertex]| vertices.iter().fold(0, |set, v| set | 1 << v.index());
    let successors: Vec<Set> = region.successors.iter().map(|(_, to)| set_of(to)).collect();
    let mut predecessors = vec![0; successors.len()];
    for (from, &to) in successors.iter().enumerate() {
        for to in members(to) {
            predecessors[to] |= 1 << from;
        }
    }
    let local = |arguments: &[Nonterminal]| -> Set {
        arguments
            .iter()
            .filter_map(|n| nonterminals.binary_search(n).ok())
            .fold(0, |set, v| set | 1 << v)
    };
    let alternatives = |&n| grammar.alternatives(n).map(|a| local(a.arguments)).collect();
    // Written in place, a definition takes the node of its occurrence; bound, it adds a product.
    let own_size =
        |&n: &Nonterminal| grammar.size(n) as Cost + if uses[n] > 1 { 1.0 } else { -1.0 };
    let mut search = HeaderSearch {
        successors,
        predecessors,
        alternatives: nonterminals.iter().map(alternatives).collect(),
        own_sizes: nonterminals.iter().map(own_size).collect(),
        splits: HashMap::new(),
        parts: Vec::new(),
        choices: HashMap::new(),
        exact_up_to: planning.exact_up_to,
        work: Work::of(planning.work),
    };
    let (all, entries) = (Set::MAX >> (LARGEST - nonterminals.len()), set_of(&region.entries));
    for depth in [Depth::Greedy, Depth::Ahead, Depth::FarAhead] {
        search.component(all, entries, depth);
    }
    if search.work.is_cancelled() {
        return Err(search.work.exceeded());
    }
    let mut writer =
        Writer { search, grammar, nonterminals, plan: Plan::default(), written: HashMap::new() };
    let mut outermost = Vec::new();
    writer.scope(all, entries, &mut outermost);
    writer.plan.inner.push(outermost);
    Ok(writer.plan)
}

impl HeaderSearch {
    /// The vertices of `within` that `start` reaches along `edges`, itself included.
    fn reach(&mut self, start: usize, within: Set, backwards: bool) -> Set {
        let edges = if backwards { &self.predecessors } else { &self.successors };
        let (mut reached, mut frontier): (Set, Set) = (0, 1 << start);
        while frontier != 0 {
            reached |= frontier;
            frontier = members(frontier).fold(0, |next, v| next | edges[v]) & within & !reached;
        }
        self.work.charge(2 + reached.count_ones() as usize);
        reached
    }

    /// The components of `set`, users first, as a range of `parts`.
    fn split(&mut self, set: Set) -> Range<usize> {
        if let Some(range) = self.splits.get(&set) {
            return range.clone();
        }
        let start = self.parts.len();
        // What a pivot does not reach comes before its component, and the rest of what it does after.
        let mut stack = vec![(set, false)];
        while let Some((set, is_component)) = stack.pop() {
            if is_component {
                self.parts.push((set, members(set).fold(0, |all, v| all | self.successors[v])));
            } else if set != 0 {
                let pivot = set.trailing_zeros() as usize;
                let below = self.reach(pivot, set, false);
                let component = self.reach(pivot, below, true);
                stack.extend([
                    (below & !component, false),
                    (component, true),
                    (set & !below, false),
                ]);
            }
        }
        self.work.charge(20);
        self.splits.insert(set, start..self.parts.len());
        start..self.parts.len()
    }

    /// The cost of binding the part of `set` that `wanted` reaches.
    fn scope(&mut self, set: Set, mut wanted: Set, depth: Depth) -> Cost {
        if set & wanted == 0 {
            return 0.0;
        }
        let mut cost = 0.0;
        for index in self.split(set) {
            let (component, successors) = self.parts[index];
            if component & wanted != 0 {
                cost += self.component(component, component & wanted, depth);
                wanted |= successors;
            }
        }
        cost
    }

    /// The cost of a component. The recursion is at most [`LARGEST`] deep.
    fn component(&mut self, component: Set, entries: Set, mut depth: Depth) -> Cost {
        self.work.charge(4);
        if component.is_power_of_two() || self.work.is_cancelled() {
            return self.own(component, component.trailing_zeros() as usize);
        }
        let known = self.choices.get(&(component, entries)).copied();
        if self.work.is_spent() {
            depth = Depth::Greedy;
        }
        if let Some(known) = known.filter(|known| known.depth >= depth) {
            return known.cost;
        }
        let candidates = self.candidates(component, entries);
        if depth > Depth::Greedy && candidates.count_ones() <= self.exact_up_to {
            depth = Depth::Exact;
        }
        let mut best = match known {
            Some(known) => (known.cost, known.header),
            None => (Cost::INFINITY, self.greedy_header(component, entries, candidates)),
        };
        if depth > Depth::Greedy {
            let trial = match depth {
                Depth::Greedy | Depth::Ahead => Depth::Greedy,
                Depth::FarAhead => Depth::Ahead,
                Depth::Exact => Depth::Exact,
            };
            for header in std::iter::once(best.1).chain(members(candidates & !(1 << best.1))) {
                if self.work.is_spent() {
                    break;
                }
                let cost = self.cost_with_header(component, entries, header, trial);
                if cost < best.0 {
                    best = (cost, header);
                }
            }
        }
        let (header, cost) = (best.1, self.cost_with_header(component, entries, best.1, depth));
        self.choices.insert((component, entries), Choice { header, cost, depth });
        cost
    }

    fn cost_with_header(
        &mut self,
        component: Set,
        entries: Set,
        header: usize,
        depth: Depth,
    ) -> Cost {
        let rest = component & !(1 << header);
        self.own(component, header)
            + self.scope(rest, self.successors[header], depth)
            + self.scope(rest, entries, depth)
    }

    /// The cost of `header` itself at the head of `component`.
    fn own(&self, component: Set, header: usize) -> Cost {
        if self.successors[header] & component == 0 {
            return self.own_sizes[header];
        }
        let has_base = self.alternatives[header].iter().any(|&uses| uses & component == 0);
        self.own_sizes[header] + if has_base { LOOP_WITH_BASE } else { LOOP_WITHOUT_BASE }
    }

    /// The vertices worth trying as the header: the entries, and those with several predecessors.
    /// Any other vertex has one predecessor, which lies on all of its cycles and so is as good.
    fn candidates(&mut self, component: Set, entries: Set) -> Set {
        self.work.charge(2 * component.count_ones() as usize);
        let joins = |&v: &usize| !(self.predecessors[v] & component & !(1 << v)).is_power_of_two();
        members(component).filter(joins).fold(entries, |set, v| set | 1 << v)
    }

    fn greedy_header(&self, component: Set, entries: Set, candidates: Set) -> usize {
        let degree = |edges: &[Set], v: usize| (edges[v] & component & !(1 << v)).count_ones();
        let degree_product = |&v: &usize| {
            let outside = u32::from(entries >> v & 1 == 1);
            (degree(&self.predecessors, v) + outside) * (1 + degree(&self.successors, v))
        };
        let candidates = if entries.is_power_of_two() { entries } else { candidates };
        members(candidates).max_by_key(degree_product).expect("a component has an entry")
    }
}

/// Turns the choices into a plan.
struct Writer<'a> {
    search: HeaderSearch,
    grammar: &'a Grammar,
    nonterminals: &'a [Nonterminal],
    plan: Plan,
    /// By component and header.
    written: HashMap<(Set, usize), Definition>,
}

impl Writer<'_> {
    /// Appends the definitions for the part of `set` that `wanted` reaches, users first.
    fn scope(&mut self, set: Set, mut wanted: Set, scope: &mut Vec<Definition>) {
        if set & wanted == 0 {
            return;
        }
        for index in self.search.split(set) {
            let (component, successors) = self.search.parts[index];
            let entries = component & wanted;
            if entries != 0 {
                let choice = self.search.choices.get(&(component, entries));
                let header =
                    choice.map_or(component.trailing_zeros() as usize, |choice| choice.header);
                self.scope(component & !(1 << header), entries, scope);
                scope.push(self.definition(component, header));
                wanted |= successors;
            }
        }
    }

    fn definition(&mut self, component: Set, header: usize) -> Definition {
        if let Some(&definition) = self.written.get(&(component, header)) {
            return definition;
        }
        let mut inner = Vec::new();
        self.scope(component & !(1 << header), self.search.successors[header], &mut inner);
        let own = self.nonterminals[header];
        let definition = self.plan.define(own, self.grammar.occurrences(own), inner);
        self.written.insert((component, header), definition);
        definition
    }
}
