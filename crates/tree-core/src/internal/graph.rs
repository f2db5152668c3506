//! Graphs that are given as each vertex's successors.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, DfsPostOrder, Reversed, VisitMap};

use super::{Id, Lists};

crate::define_id! {
    /// A strongly connected component, by its position in the solving order.
    pub struct Component;
}

/// The strongly connected components of a graph, each after those that it has an edge into.
/// The vertices of a component are in order.
pub fn components<I: Id>(successors: &Lists<I, I>) -> Lists<Component, I> {
    // Kosaraju's algorithm. petgraph's own has a vector for each component, which on a long chain
    // takes more memory than the graph.
    let graph = to_petgraph(successors);
    let (mut backwards, mut finished) = (DfsPostOrder::empty(&graph), Vec::new());
    for vertex in graph.node_indices() {
        if !backwards.discovered.is_visited(&vertex) {
            backwards.move_to(vertex);
            finished.extend(std::iter::from_fn(|| backwards.next(Reversed(&graph))));
        }
    }
    let (mut forwards, mut components, mut members) =
        (Dfs::empty(&graph), Lists::default(), Vec::new());
    for vertex in finished.into_iter().rev() {
        if !forwards.discovered.is_visited(&vertex) {
            forwards.move_to(vertex);
            members.extend(std::iter::from_fn(|| forwards.next(&graph)));
            members.sort_unstable();
            components.push(members.drain(..).map(|member| I::from(member.index())));
        }
    }
    components
}

/// For each vertex, its component and its place in the order in which facts are best passed along
/// the edges from `starts`. No edge leads to an earlier component, and within a component only the
/// edges that close a cycle lead to an earlier place.
pub fn flow_order<I: Id>(
    successors: &Lists<I, I>,
    starts: impl Iterator<Item = I>,
) -> Vec<(u32, u32)> {
    let mut order = vec![(0, 0); successors.len()];
    for (position, (_, members)) in components(successors).iter().rev().enumerate() {
        for &member in members {
            order[member.into()].0 = position as u32;
        }
    }
    let graph = to_petgraph(successors);
    let (mut search, mut place) = (DfsPostOrder::empty(&graph), order.len() as u32);
    for start in starts.map(|start| NodeIndex::new(start.into())).chain(graph.node_indices()) {
        search.move_to(start);
        while let Some(vertex) = search.next(&graph) {
            place -= 1;
            order[vertex.index()].1 = place;
        }
    }
    order
}

/// The graph for petgraph's algorithms. Each vertex keeps its index.
pub fn to_petgraph<I: Id>(successors: &Lists<I, I>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(successors.len(), successors.items().len());
    for _ in 0..successors.len() {
        graph.add_node(());
    }
    for (source, targets) in successors.iter() {
        for &target in targets {
            graph.add_edge(NodeIndex::new(source.into()), NodeIndex::new(target.into()), ());
        }
    }
    graph
}
