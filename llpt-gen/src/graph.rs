//! The graph questions that the stages ask. Nodes are numbered from 0, and a graph is given as
//! the successors of each.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::lists::CollectVec;

fn graph(successors: &[Vec<usize>]) -> DiGraph<(), ()> {
    let mut graph = DiGraph::with_capacity(successors.len(), 0);
    for _ in successors {
        graph.add_node(());
    }
    for (from, targets) in successors.iter().enumerate() {
        for &to in targets {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    graph
}

/// For each node, whether a path leads to it from one of `starts`.
pub fn reachable(successors: &[Vec<usize>], starts: &[usize]) -> Vec<bool> {
    let graph = graph(successors);
    let mut search = Dfs::empty(&graph);
    for &start in starts {
        search.stack.push(NodeIndex::new(start));
    }
    let mut is_reached = vec![false; successors.len()];
    while let Some(node) = search.next(&graph) {
        is_reached[node.index()] = true;
    }
    is_reached
}

/// The strongly connected components, each sorted, and each after all that it has edges to.
pub fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    // Unlike petgraph's Tarjan, its Kosaraju does not recurse.
    let components = petgraph::algo::kosaraju_scc(&graph(successors));
    let sorted = |component: &Vec<NodeIndex>| {
        let mut nodes: Vec<usize> = component.iter().map(|node| node.index()).collect_vec();
        nodes.sort_unstable();
        nodes
    };
    components.iter().map(sorted).collect_vec()
}
