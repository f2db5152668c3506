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
