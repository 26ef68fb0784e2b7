//! The graph questions that the stages ask, on nodes that are numbered from 0.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

fn graph(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }
    graph
}

/// For each node, whether a path leads to it from one of `starts`.
pub fn reachable(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    starts: impl IntoIterator<Item = usize>,
) -> Vec<bool> {
    let graph = graph(count, edges);
    let mut search = Dfs::empty(&graph);
    search.stack.extend(starts.into_iter().map(NodeIndex::new));
    let mut is_reached = vec![false; count];
    while let Some(node) = search.next(&graph) {
        is_reached[node.index()] = true;
    }
    is_reached
}

/// The strongly connected components, each sorted, and each after all that it has edges to.
pub fn components(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    // Unlike petgraph's Tarjan, its Kosaraju does not recurse.
    let components = petgraph::algo::kosaraju_scc(&graph(count, edges));
    let sorted = |component: Vec<NodeIndex>| {
        let mut nodes: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        nodes.sort_unstable();
        nodes
    };
    components.into_iter().map(sorted).collect()
}
