//! The loops of a reducible graph in nearly linear time, by Tarjan's interval analysis. Splitting
//! components one header at a time would be quadratic on a deep nest.

use petgraph::unionfind::UnionFind;
use tree_core::internal::{IdVec, Lists};

use super::types::Vertex;

/// A vertex with its position in the loop-nesting forest.
pub(super) struct Placed {
    pub(super) vertex: Vertex,
    /// The position at which its loop starts.
    pub(super) start: usize,
    /// The header of the innermost other loop that it is in.
    pub(super) parent: Option<Vertex>,
}

/// The vertices of a strongly connected graph, users first and each header after the rest of its
/// loop. `None` if some loop has two entries.
pub(super) fn nested_loops(
    successors: &Lists<Vertex, Vertex>,
    entry: Vertex,
) -> Option<Vec<Placed>> {
    let len = successors.len();
    let DepthFirst { preorder, postorder, span } = DepthFirst::new(successors, entry);
    let is_below = |top: Vertex, vertex: Vertex| span[top].contains(&span[vertex].start);
    let edges = successors.iter().flat_map(|(from, to)| to.iter().map(move |&to| (to, from)));
    let predecessors = Lists::group(len, edges);

    // Inner loops come first, and each is collapsed into its header.
    let mut collapsed = UnionFind::<usize>::new(len);
    let mut header_of_set: Vec<Vertex> = Vertex::range(len).collect();
    let mut parent = IdVec::<Vertex, Option<Vertex>>::from(vec![None; len]);
    for &header in preorder.iter().rev() {
        let mut sources: Vec<_> =
            predecessors[header].iter().filter(|&&p| is_below(header, p)).collect();
        while let Some(source) = sources.pop() {
            let member = header_of_set[collapsed.find_mut(source.index())];
            if !is_below(header, member) {
                return None;
            }
            if member != header {
                parent[member] = Some(header);
                collapsed.union(header.index(), member.index());
                header_of_set[collapsed.find_mut(header.index())] = header;
                sources.extend(&predecessors[member]);
            }
        }
    }

    // A header dominates its loop, so reverse postorder puts users first within each loop.
    let members = Lists::group(len, postorder.iter().filter_map(|&v| Some((parent[v]?, v))));
    let (mut placed, mut stack) = (Vec::with_capacity(len), vec![(entry, None)]);
    while let Some((vertex, start)) = stack.pop() {
        if let Some(start) = start {
            placed.push(Placed { vertex, start, parent: parent[vertex] });
        } else {
            stack.push((vertex, Some(placed.len())));
            stack.extend(members[vertex].iter().map(|&member| (member, None)));
        }
    }
    Some(placed)
}

/// The orders in which a depth-first search visits the vertices.
struct DepthFirst {
    preorder: Vec<Vertex>,
    postorder: Vec<Vertex>,
    /// The positions in `preorder` of each vertex and its descendants.
    span: IdVec<Vertex, std::ops::Range<usize>>,
}

impl DepthFirst {
    fn new(successors: &Lists<Vertex, Vertex>, entry: Vertex) -> Self {
        let (mut preorder, mut postorder) = (Vec::new(), Vec::new());
        let mut span = IdVec::from(vec![0..0; successors.len()]);
        let mut stack = vec![(entry, false)];
        while let Some((vertex, is_finished)) = stack.pop() {
            if is_finished {
                span[vertex].end = preorder.len();
                postorder.push(vertex);
            } else if span[vertex].is_empty() {
                span[vertex] = preorder.len()..usize::MAX;
                preorder.push(vertex);
                stack.push((vertex, true));
                stack.extend(successors[vertex].iter().rev().map(|&next| (next, false)));
            }
        }
        Self { preorder, postorder, span }
    }
}
