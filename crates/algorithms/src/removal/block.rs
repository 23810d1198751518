//! The betweenness inside one block, where a pair counts for the product of its vertices' weights.
//!
//! A large block goes to the search in lanes. A small one, or a change of one weight, takes
//! Brandes's searches one at a time, which need no planning.

use crate::search::dijkstra::Dijkstra;
use crate::search::{Lengths, PairWeights, Pass, Search, Settings, Technique, lengthened};
use crate::{Graph, Result};

/// Up to this product of vertices and arcs, single searches beat the lanes, whose planning takes
/// about as long.
const SMALL: usize = 24_000;
/// Changing more than one weight in this many is no quicker than starting again in 64 lanes.
const MOST_CHANGES: usize = 64;
/// Subtraction loses as many bits as the scores shrink, so they start again after this factor.
const MOST_SHRINKING: f64 = 256.0;

pub(super) struct Block<'a> {
    pub(super) graph: &'a Graph,
    pub(super) lengths: Option<Lengths>,
    pub(super) of_edges: bool,
    pub(super) settings: &'a Settings,
    pub(super) workspace: &'a mut Workspace,
}

/// The scores of a block, and the weights that they hold for.
pub(super) struct Solved {
    /// By vertex, or in the order of [`Graph::edges`].
    pub(super) scores: Vec<f64>,
    pub(super) weights: Vec<f64>,
    pub(super) arcs: usize,
    /// The highest score before any update.
    peak: f64,
}

fn highest(scores: &[f64]) -> f64 {
    scores.iter().copied().fold(0.0, f64::max)
}

impl Block<'_> {
    /// `known` is an earlier solution of the same block, under other weights.
    pub(super) fn solve(mut self, weights: Vec<f64>, known: Option<Solved>) -> Result<Solved> {
        if let Some(solved) = known.and_then(|known| self.update(known, &weights)) {
            return Ok(solved);
        }
        let (graph, arcs) = (self.graph, self.graph.arcs().nnz());
        let ways = if graph.is_directed() { 1.0 } else { 2.0 };
        let sources = graph.vertices().map(|source| (source, weights[source as usize]));
        let is_small = graph.vertex_count() * arcs <= SMALL;
        let goes_singly = self.settings.tuning.wants(Technique::SingleSearches, is_small);
        let by_searches = goes_singly.then(|| self.dependencies(sources, &weights));
        let mut scores = by_searches.flatten().map_or_else(|| self.in_lanes(&weights), Ok)?;
        scores.iter_mut().for_each(|score| *score /= ways);
        Ok(Solved { peak: highest(&scores), scores, weights, arcs })
    }

    /// A vertex that gains the weight w adds w times its dependencies. `None` if it is better to
    /// start again.
    fn update(&mut self, mut known: Solved, weights: &[f64]) -> Option<Solved> {
        let differs = |&vertex: &usize| known.weights[vertex] != weights[vertex];
        let changed: Vec<usize> = (0..weights.len()).filter(differs).collect();
        let pays = changed.len() <= weights.len().div_ceil(MOST_CHANGES);
        if !self.settings.tuning.wants(Technique::SingleSearches, pays) {
            return None;
        }
        for vertex in changed {
            let gain = weights[vertex] - known.weights[vertex];
            let change = self.dependencies([(vertex as u32, gain)], &known.weights)?;
            known.scores.iter_mut().zip(change).for_each(|(score, change)| *score += change);
            known.weights[vertex] = weights[vertex];
        }
        // What should be 0 may now be a rounding error, on either side.
        let noise = known.peak * 1e-13;
        let is_sound = |score: &f64| *score > noise || *score == 0.0;
        let is_precise = highest(&known.scores) * MOST_SHRINKING >= known.peak;
        (is_precise && known.scores.iter().all(is_sound)).then_some(known)
    }

    /// The dependencies of some sources, each with its weight. `None` if their paths are too many for `f64`.
    fn dependencies(
        &mut self,
        sources: impl IntoIterator<Item = (u32, f64)>,
        targets: &[f64],
    ) -> Option<Vec<f64>> {
        let cells = if self.of_edges { self.graph.arcs().nnz() } else { targets.len() };
        let mut sums = vec![0.0; cells];
        for (source, weight) in sources {
            self.find_dag(source);
            self.accumulate(source, weight, targets, &mut sums)?;
            self.settings.tuning.record(Technique::SingleSearches, 1);
        }
        Some(if self.of_edges { self.graph.sum_by_edge(&sums) } else { sums })
    }

    fn in_lanes(self, weights: &[f64]) -> Result<Vec<f64>> {
        let mut pass = Pass::new(PairWeights::symmetric(weights.to_vec()));
        pass.credit.on_arcs = self.of_edges;
        let search = Search::new(self.graph, self.lengths, self.settings);
        Ok(search.dependencies(&[pass], &self.settings.resources)?.remove(0).values)
    }
}

/// The workspace of Brandes's algorithm from one source.
#[derive(Default)]
pub(super) struct Workspace {
    hops: Vec<u32>,
    dijkstra: Dijkstra,
    /// The vertices reached, nearest first.
    order: Vec<u32>,
    /// The arcs on shortest paths as tail, head and position, by the distance of their tails.
    dag: Vec<(u32, u32, usize)>,
    sigma: Vec<f64>,
    /// (w + δ) / σ, where w is the weight of the pair.
    coefficients: Vec<f64>,
}

impl Block<'_> {
    fn find_dag(&mut self, source: u32) {
        let Workspace { hops, dijkstra, order, dag, .. } = self.workspace;
        let (offsets, heads) = (self.graph.arcs().offsets(), self.graph.arcs().indices());
        let arcs = |from: u32| {
            (offsets[from as usize]..offsets[from as usize + 1]).map(|at| (heads[at], at))
        };
        order.clear();
        dag.clear();
        let Some(lengths) = &self.lengths else {
            hops.clear();
            hops.resize(offsets.len() - 1, u32::MAX);
            hops[source as usize] = 0;
            order.push(source);
            let mut next = 0;
            while let Some(&from) = order.get(next) {
                next += 1;
                let through = hops[from as usize] + 1;
                for (to, at) in arcs(from) {
                    if hops[to as usize] >= through {
                        order.extend((hops[to as usize] > through).then_some(to));
                        hops[to as usize] = through;
                        dag.push((from, to, at));
                    }
                }
            }
            return;
        };
        dijkstra.start(offsets.len() - 1, source, 0.0);
        while let Some((from, distance)) = dijkstra.settle() {
            order.push(from);
            for (to, at) in arcs(from) {
                dijkstra.relax(to, lengthened(distance, lengths.values[at]));
            }
        }
        let distances = &dijkstra.distances;
        for &from in order.iter() {
            let is_tight = |&(to, at): &(u32, usize)| {
                lengths.is_tight(distances[from as usize], at, distances[to as usize])
            };
            dag.extend(arcs(from).filter(is_tight).map(|(to, at)| (from, to, at)));
        }
    }

    /// Adds the dependencies of a source of weight `w`.
    fn accumulate(&mut self, source: u32, w: f64, targets: &[f64], sums: &mut [f64]) -> Option<()> {
        let (Workspace { dag, sigma, coefficients, .. }, of_edges) =
            (&mut *self.workspace, self.of_edges);
        sigma.clear();
        sigma.resize(targets.len(), 0.0);
        sigma[source as usize] = 1.0;
        dag.iter().for_each(|&(from, to, _)| sigma[to as usize] += sigma[from as usize]);
        if highest(sigma) > 1e250 {
            return None;
        }
        coefficients.clear();
        coefficients.extend(targets.iter().zip(&*sigma).map(|(target, sigma)| w * target / sigma));
        for &(from, to, at) in dag.iter().rev() {
            let onward = coefficients[to as usize];
            coefficients[from as usize] += onward;
            if of_edges || from != source {
                sums[if of_edges { at } else { from as usize }] += sigma[from as usize] * onward;
            }
        }
        Some(())
    }
}
