//! Shrinking a graph before the search, and carrying the results back to it.

mod biconnected;
mod copies;
mod reachability;
mod twins;

use std::borrow::Cow;
use std::ops::Range;

use self::biconnected::Split;
use self::copies::Copies;
pub(super) use self::twins::Quotient;
use self::twins::Twins;
use super::input::Search;
use super::tuning::Technique;
use super::weights::{PairWeights, Pass};
use crate::dense::Dense;
use crate::graph::pattern;
use crate::{Direction, Graph, Monitor, Result};

/// Reducing takes as long as searching from a few hundred sources, so this many or fewer do without.
const FEW_SOURCES: usize = 128;

/// The graph that is searched: the given one, or its blocks side by side with twins merged.
pub(crate) struct Reduced<'a> {
    pub(super) graph: Cow<'a, Graph>,
    pub(super) weights: Cow<'a, PairWeights>,
    /// By vertex: the twins that it stands for.
    pub(super) multiplicity: Vec<f64>,
    /// By arc: its position in the given graph. `None` if that is the same, or arcs have no values.
    pub(super) origins: Option<Vec<usize>>,
    /// By vertex: the number of vertices and arcs in its block.
    block_sizes: Vec<usize>,
    /// The vertices of each block, but for bridges.
    block_ranges: Vec<Range<u32>>,
    /// The copies that the blocks are made of, and [`Split::crossing`].
    blocks: Option<(Copies, Dense)>,
    twins: Option<Twins>,
}

impl<'a> Reduced<'a> {
    /// The graph as it is, in one block.
    pub(super) fn whole(graph: &'a Graph, weights: &'a PairWeights) -> Self {
        let n = graph.vertex_count();
        Self {
            graph: Cow::Borrowed(graph),
            weights: Cow::Borrowed(weights),
            multiplicity: vec![1.0; n],
            origins: None,
            block_sizes: vec![n + graph.arcs().nnz(); n],
            block_ranges: Vec::new(),
            blocks: None,
            twins: None,
        }
    }

    /// The graph as far reduced as the dependencies of a pass allow.
    pub(super) fn new(search: &'a Search, pass: &'a Pass, monitor: &Monitor) -> Result<Self> {
        let (given, tuning, credit) = (&*search.graph, search.tuning(), pass.credit);
        // What lies behind a cut vertex is one number only if neither its distance nor its count
        // of paths matters.
        let is_summable = pass.radius.is_infinite() && pass.factors.are_ones() && !credit.per_path;
        let sources = given.vertices().filter(|&vertex| pass.weights.is_source(vertex)).count();
        let pays =
            sources > FEW_SOURCES.min(given.vertex_count() / 256) || search.rules.always_splits;
        let splits = is_summable && tuning.wants(Technique::Blocks, pays);
        let split = if splits { Split::new(search, pass, monitor)? } else { None };
        let Some(Split { copies, mut graph, origins, mut weights, crossing }) = split else {
            return Ok(Self::whole(given, &pass.weights));
        };
        tuning.record(Technique::Blocks, 1);
        monitor.poll()?;

        let mut twins = None;
        if !search.has_values() && tuning.takes(Technique::Twins, true) {
            let quotient = Quotient::new(&graph, &copies.block, &weights, credit)?;
            (graph, weights, twins) = (quotient.graph, quotient.weights, Some(quotient.twins));
        }
        let mut block = vec![0; graph.vertex_count()];
        for (copy, &own) in (0..).zip(&copies.block) {
            block[class(&twins, copy) as usize] = own as usize;
        }
        let mut sizes = vec![0; copies.head.len()];
        (0..).zip(&block).for_each(|(vertex, &it)| sizes[it] += 1 + graph.neighbors(vertex).len());
        let mut end = 0;
        let range = |members: &[usize]| {
            end += members.len() as u32;
            end - members.len() as u32..end
        };
        let block_ranges = block.chunk_by(usize::eq).map(range).filter(|it| it.len() > 2).collect();
        let ones = || vec![1.0; block.len()];
        Ok(Self {
            block_ranges,
            multiplicity: twins.as_ref().map_or_else(ones, |it| it.multiplicity.clone()),
            graph: Cow::Owned(graph),
            weights: Cow::Owned(weights),
            origins,
            block_sizes: block.into_iter().map(|block| sizes[block]).collect(),
            blocks: Some((copies, crossing)),
            twins,
        })
    }

    /// The vertices of the blocks that each take more than this `share` of the work.
    pub(super) fn large_blocks(&self, share: f64) -> impl Iterator<Item = Range<u32>> {
        let work = |block: &Range<u32>| block.len() as f64 * self.block_size(block.start) as f64;
        let least = share * self.block_ranges.iter().map(work).sum::<f64>();
        self.block_ranges.iter().filter(move |block| work(block) >= least).cloned()
    }

    /// A block as a graph of its own, and the [`origins`](Self::origins) of its arcs.
    pub(super) fn block(&self, vertices: Range<u32>) -> Result<(Graph, Option<&[usize]>)> {
        let offsets = &self.graph.arcs().offsets()[vertices.start as usize..=vertices.end as usize];
        let arcs = offsets[0]..offsets[vertices.len()];
        let heads = self.graph.arcs().indices()[arcs.clone()].iter().map(|it| it - vertices.start);
        let pattern = pattern(offsets.iter().map(|at| at - arcs.start).collect(), heads.collect())?;
        let origins = self.origins.as_ref().map(|origins| &origins[arcs]);
        Ok((Graph::assemble(pattern, None, self.graph.direction()), origins))
    }

    /// Whether the graph is split into its blocks.
    pub(super) fn is_split(&self) -> bool {
        self.blocks.is_some()
    }

    pub(super) fn block_size(&self, vertex: u32) -> usize {
        self.block_sizes[vertex as usize]
    }

    /// From the dependency on each reduced vertex, that on each given one.
    pub(super) fn unfold_vertices(&self, cells: Vec<f64>) -> Dense {
        let mut through = Dense { columns: self.weights.sources.columns, values: cells };
        let Some((copies, crossing)) = &self.blocks else { return through };
        let mut totals = crossing.clone();
        if let Some(twins) = &self.twins {
            twins.for_each_mutual_neighbor(&self.graph, |_, between, weights, share| {
                through.add(between, weights, share)
            });
        }
        for (copy, &vertex) in (0..).zip(&copies.vertex) {
            totals.add(vertex, through.row(class(&self.twins, copy)), 1.0);
        }
        totals
    }

    /// From the dependency on each reduced arc, that on each edge of `given`, either way.
    pub(super) fn unfold_edges(&self, mut along: Vec<f64>, given: &Graph) -> Dense {
        let position = |from, to| {
            self.graph.arc_position(from, to).expect("reductions keep the arcs between classes")
        };
        if let Some(twins) = &self.twins {
            twins.for_each_mutual_neighbor(&self.graph, |class, between, weights, share| {
                let dependency = weights[0] * share * self.multiplicity[between as usize];
                along[position(class, between)] += dependency;
                along[position(between, class)] += dependency;
            });
        }
        let dependency = |from: u32, to: u32| {
            let (from, to) =
                self.blocks.as_ref().map_or((from, to), |(copies, _)| copies.ends(from, to));
            let (from, to) = (class(&self.twins, from), class(&self.twins, to));
            if let Some(twins) = self.twins.as_ref().filter(|_| from == to) {
                return twins.dependency_inside(from);
            }
            let copies = self.multiplicity[from as usize] * self.multiplicity[to as usize];
            along[position(from, to)] / copies
        };
        let of_edge = |(from, to, _)| match given.direction() {
            _ if from == to => 0.0,
            Direction::Directed => dependency(from, to),
            Direction::Undirected => dependency(from, to) + dependency(to, from),
        };
        Dense::column(given.edges().map(of_edge).collect())
    }
}

fn class(twins: &Option<Twins>, copy: u32) -> u32 {
    twins.as_ref().map_or(copy, |twins| twins.class[copy as usize])
}
