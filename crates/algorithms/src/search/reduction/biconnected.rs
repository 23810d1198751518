//! Splitting a graph into its biconnected components, or blocks.
//!
//! A shortest path between two vertices of a block stays inside it. So each block is solved alone,
//! with a cut vertex weighing, as a source and as a target, as much as all that lies behind it. The
//! weights take one pass up the block tree and one down. After Wang et al., *Articulation Points
//! Guided Redundancy Elimination for Betweenness Centrality* (2016).

use semigraph_sparse::internal::threads;

use super::Reduced;
use super::copies::Copies;
use super::reachability::{Reachability, Way};
use crate::dense::Dense;
use crate::graph::NONE;
use crate::search::input::Search;
use crate::search::weights::{PairWeights, Pass};
use crate::{Graph, Monitor, Result};

/// A graph in blocks.
pub(super) struct Split {
    pub(super) copies: Copies,
    pub(super) graph: Graph,
    /// By arc: its position in the graph of the search, if arcs have values.
    pub(super) origins: Option<Vec<usize>>,
    pub(super) weights: PairWeights,
    /// By vertex: the weight of the pairs that pass from one of its blocks to another, and with
    /// `endpoints` also of those that start or end at it.
    pub(super) crossing: Dense,
}

impl Split {
    /// `None` if finding the weights would cost more than the few sources of a pass can save.
    pub(super) fn new(
        search: &Search,
        whole: &Reduced,
        pass: &Pass,
        monitor: &Monitor,
    ) -> Result<Option<Self>> {
        let (weights, endpoints) = (&pass.weights, pass.credit.endpoints);
        let (graph, copies) = (&*whole.graph, Copies::new(&whole.graph));
        let mut origins = search.has_values().then(Vec::new);
        let split = copies.split(graph, &mut origins)?;
        if let Some((origins, earlier)) = origins.as_mut().zip(whole.origins.as_deref()) {
            origins.iter_mut().for_each(|arc| *arc = earlier[*arc]);
        }
        let wanted =
            if endpoints { vec![true; copies.vertex.len()] } else { copies.of_cut_vertices() };
        let reachability = Reachability::new(&split, &copies, &wanted, monitor)?;
        let search_cost =
            pass.source_count() as f64 * (graph.vertex_count() + graph.arcs().nnz()) as f64;
        if reachability.cost() > 4.0 * search_cost {
            return Ok(None);
        }
        let targets = Dense::column(weights.targets.clone());
        let (as_source, as_target) = threads::join(
            || copies.weigh(&weights.sources, &reachability, Way::Forward),
            || copies.weigh(&targets, &reachability, Way::Backward),
        );
        let (mut as_source, mut as_target) = (as_source?, as_target?);

        let mut crossing = Dense::zeros(graph.vertex_count(), weights.sources.columns);
        for (copy, &vertex) in (0..).zip(&copies.vertex) {
            let onward = as_target.inside.row(copy)[0];
            crossing.add(vertex, as_source.behind.row(copy), onward);
            if endpoints {
                crossing.add(vertex, weights.sources.row(vertex), onward);
                crossing.add(vertex, as_source.inside.row(copy), weights.targets[vertex as usize]);
            }
            as_source.behind.add(copy, weights.sources.row(vertex), 1.0);
            as_target.behind.add(copy, targets.row(vertex), 1.0);
        }
        let weights = PairWeights { sources: as_source.behind, targets: as_target.behind.values };
        Ok(Some(Self { copies, graph: split, origins, weights, crossing }))
    }
}

/// By copy: the weight of the other vertices that reach it one [`Way`].
struct Weights {
    /// Those that arrive through its own block. It is right only for the copies that
    /// [`Reachability`] was asked about.
    inside: Dense,
    /// Those that arrive through the vertex's other blocks.
    behind: Dense,
}

impl Copies {
    /// Sums the weights `own` of the vertices, by one pass up the block tree and one down.
    fn weigh(&self, own: &Dense, reachability: &Reachability<'_>, way: Way) -> Result<Weights> {
        let (blocks, copies, columns) = (self.head.len() as u32, self.vertex.len(), own.columns);
        let (to_head, from_head) =
            (reachability.reached_from_heads(way.reversed()), reachability.reached_from_heads(way));

        // Up: what reaches each head from below. Heads carry nothing yet.
        let (mut behind, mut carried) =
            (Dense::zeros(copies, columns), Dense::zeros(copies, columns));
        let mut from_below = Dense::zeros(blocks as usize, columns);
        for block in 0..blocks {
            for copy in self.members(block).filter(|&copy| copy != self.head[block as usize]) {
                carried.add(copy, own.row(self.vertex[copy as usize]), 1.0);
                carried.add(copy, behind.row(copy), 1.0);
                from_below.add(block, carried.row(copy), f64::from(to_head[copy as usize]));
            }
            let parent = self.at_home[self.tree.head[block as usize] as usize];
            if parent != NONE {
                behind.add(parent, from_below.row(block), 1.0);
            }
        }

        // Down: a head carries its siblings' weight, and what reaches it in its home block.
        let mut inside = reachability.arriving(&carried, way)?;
        let siblings = from_below.sums_of_others(&self.tree.head, self.at_home.len());
        for block in (0..blocks).rev() {
            let (head, vertex) = (self.head[block as usize], self.tree.head[block as usize]);
            behind.add(head, siblings.row(block), 1.0);
            if self.at_home[vertex as usize] != NONE {
                behind.add(head, inside.row(self.at_home[vertex as usize]), 1.0);
            }
            for copy in self.members(block).filter(|&it| it != head && from_head[it as usize]) {
                inside.add(copy, own.row(vertex), 1.0);
                inside.add(copy, behind.row(head), 1.0);
            }
        }
        Ok(Weights { inside, behind })
    }
}
