//! The betweenness of what is left of a graph, kept up to date.
//!
//! A pair's paths cross a block between two of its vertices, so each block is solved alone, with a
//! vertex weighing as much as all that lies behind it. In a directed graph those weights would depend
//! on what reaches what, so there a whole component takes the place of a block.

use std::collections::BTreeMap;

use semigraph_sparse::internal::sort;

use super::block::{Block, Solved, Workspace};
use super::remaining::Remaining;
use super::tournament::Tournament;
use crate::connectivity::BlockTree;
use crate::graph::{Inducer, NONE};
use crate::search::{Lengths, Search, Settings};
use crate::{Graph, Result};

pub(crate) struct Betweenness<'a> {
    pub(crate) remaining: Remaining<'a>,
    pub(crate) ranking: Tournament,
    /// By vertex: the number of its component. Numbers are not used again.
    pub(crate) component: Vec<u32>,
    /// By number. A component that has since changed is left empty.
    pub(crate) components: Vec<Component>,
    /// By size, up to the largest: how many components have it.
    sizes: Vec<usize>,
    lengths: Option<Lengths>,
    settings: Settings,
    inducer: Inducer,
    workspace: Workspace,
}

#[derive(Default)]
pub(crate) struct Component {
    /// Ascending.
    pub(crate) vertices: Vec<u32>,
    /// Its blocks, by their first arcs. Blocks only lose arcs, so one with as many as before is the same.
    blocks: BTreeMap<usize, Solved>,
}

/// Vertices of a component, by their places in it, each with its weight. They ascend.
type Members = [(u32, f64)];

impl<'a> Betweenness<'a> {
    pub(crate) fn new(remaining: Remaining<'a>, mut settings: Settings) -> Result<Self> {
        // The progress of the removals is reported, and not that of each block.
        settings.resources.monitor = settings.resources.monitor.polling();
        let graph = remaining.graph;
        let mut this = Self {
            ranking: Tournament::new(remaining.item_limit()),
            remaining,
            component: vec![0; graph.vertex_count()],
            components: Vec::new(),
            sizes: vec![0; graph.vertex_count() + 1],
            lengths: Search::for_paths(graph, &[f64::INFINITY], &settings)?.lengths,
            settings,
            inducer: Inducer::default(),
            workspace: Workspace::default(),
        };
        this.refresh(Component { vertices: graph.vertices().collect(), ..Component::default() })?;
        Ok(this)
    }

    /// The vertices of the largest component.
    pub(crate) fn largest(&self) -> usize {
        self.sizes.len().saturating_sub(1)
    }

    /// Removes items that have left the ranking, and ranks the others again.
    pub(crate) fn remove(&mut self, items: impl IntoIterator<Item = usize>) -> Result<()> {
        let mut changed = Vec::new();
        for item in items {
            self.remaining.set(item, false);
            let component = self.component[self.remaining.ends(item).0 as usize];
            changed.push(std::mem::take(&mut self.components[component as usize]));
        }
        for mut old in changed.into_iter().filter(|old| !old.vertices.is_empty()) {
            self.sizes[old.vertices.len()] -= 1;
            old.vertices.retain(|&vertex| self.remaining.has_vertex(vertex));
            self.refresh(old)?;
        }
        Ok(())
    }

    /// Finds the components that an old one has become, and their scores.
    fn refresh(&mut self, mut old: Component) -> Result<()> {
        let (graph, vertices, n) = (self.remaining.graph, &old.vertices, old.vertices.len());
        let (local, _) = self.inducer.induce(graph, vertices, |at| self.remaining.has_arc(at))?;
        let tree = BlockTree::new(&local);
        let (roots, below) = roots_and_sizes(&tree);
        for (place, &vertex) in vertices.iter().enumerate() {
            // A root is the first vertex of its component.
            self.component[vertex as usize] = match roots[place] as usize {
                root if root == place => {
                    self.sizes[below[root] as usize] += 1;
                    self.components.push(Component::default());
                    self.components.len() as u32 - 1
                }
                root => self.component[vertices[root] as usize],
            };
            self.components[self.component[vertex as usize] as usize].vertices.push(vertex);
        }
        while self.sizes.pop_if(|count| *count == 0).is_some() {}

        let mut totals = vec![0.0; if self.remaining.of_edges { 0 } else { n }];
        let labels = if graph.is_directed() { &roots } else { &tree.home };
        let mut order: Vec<u32> = (0..n as u32).filter(|&v| labels[v as usize] != NONE).collect();
        sort::by_key(&mut order, |&place| labels[place as usize].into());
        let mut members = Vec::new();
        for group in order.chunk_by(|&a, &b| labels[a as usize] == labels[b as usize]) {
            members.clear();
            members.extend(group.iter().map(|&place| (place, 1.0)));
            if !graph.is_directed() {
                members.iter_mut().for_each(|(place, weight)| *weight = below[*place as usize]);
                let head = tree.head[labels[group[0] as usize] as usize];
                let size = below[roots[head as usize] as usize];
                let above = size - members.iter().map(|member| member.1).sum::<f64>();
                members.insert(group.partition_point(|&place| place < head), (head, above));
                // The pairs that pass from this block to another count half here, and half there.
                for &(place, weight) in members.iter().filter(|_| !self.remaining.of_edges) {
                    totals[place as usize] += (weight - 1.0) * (size - weight) / 2.0;
                }
            }
            self.score(vertices, &members, &mut old.blocks, &mut totals)?;
        }
        vertices.iter().zip(totals).for_each(|(&v, total)| self.ranking.set(v as usize, total));
        Ok(())
    }

    /// Ranks the edges of a block, or adds the scores of its vertices to `totals`.
    fn score(
        &mut self,
        vertices: &[u32],
        members: &Members,
        known: &mut BTreeMap<usize, Solved>,
        totals: &mut [f64],
    ) -> Result<()> {
        let Remaining { graph: whole, of_edges, .. } = self.remaining;
        let vertex = |&(place, _): &(u32, f64)| vertices[place as usize];
        match members {
            [_] => return Ok(()),
            [_, _] if !of_edges => return Ok(()),
            [a, b] if !whole.is_directed() => {
                let bridge =
                    whole.arc_position(vertex(a), vertex(b)).expect("a block is connected");
                self.ranking.set(bridge, a.1 * b.1);
                return Ok(());
            }
            _ => {}
        }
        let own: Vec<u32> = members.iter().map(vertex).collect();
        let (graph, arcs) = self.inducer.induce(whole, &own, |at| self.remaining.has_arc(at))?;
        let weights: Vec<f64> = members.iter().map(|member| member.1).collect();
        let solved = match known.remove(&arcs[0]).filter(|known| known.arcs == arcs.len()) {
            Some(known) if known.weights == weights => known,
            known => {
                let lengths = self.lengths.as_ref().map(|lengths| lengths.select(&arcs));
                let (settings, workspace) = (&self.settings, &mut self.workspace);
                let block = Block { graph: &graph, lengths, of_edges, settings, workspace };
                let solved = block.solve(weights, known)?;
                if of_edges {
                    rank_edges(&graph, &arcs, &solved.scores, &mut self.ranking);
                }
                solved
            }
        };
        for (member, score) in members.iter().zip(&solved.scores).filter(|_| !of_edges) {
            totals[member.0 as usize] += score;
        }
        self.components[self.component[own[0] as usize] as usize].blocks.insert(arcs[0], solved);
        Ok(())
    }
}

fn rank_edges(block: &Graph, arcs: &[usize], scores: &[f64], ranking: &mut Tournament) {
    block.edge_positions().zip(scores).for_each(|((.., at), &score)| ranking.set(arcs[at], score));
}

/// By vertex: the root of its component, and how many vertices it and the blocks below it have.
fn roots_and_sizes(tree: &BlockTree) -> (Vec<u32>, Vec<f64>) {
    let n = tree.home.len();
    let mut order: Vec<usize> = (0..n).filter(|&vertex| tree.home[vertex] != NONE).collect();
    sort::by_key(&mut order, |&vertex| tree.home[vertex].into());
    let head = |vertex: usize| tree.head[tree.home[vertex] as usize] as usize;
    let (mut roots, mut below): (Vec<u32>, _) = ((0..n as u32).collect(), vec![1.0; n]);
    order.iter().for_each(|&vertex| below[head(vertex)] += below[vertex]);
    order.iter().rev().for_each(|&vertex| roots[vertex] = roots[head(vertex)]);
    (roots, below)
}
