//! Shrinking a graph before the search, and carrying the results back to it.

mod biconnected;
mod copies;
mod pruning;
mod reachability;
mod transposition;
mod twins;

use std::borrow::Cow;
use std::ops::Range;

use self::biconnected::Split;
use self::copies::Copies;
pub(super) use self::pruning::Pruned;
pub(super) use self::twins::Quotient;
use self::twins::Twins;
use super::input::Search;
use super::tuning::Technique;
use super::weights::{Credit, PairWeights, Pass};
use crate::dense::Dense;
use crate::graph::pattern;
use crate::{Direction, Graph, Monitor, Result};

/// Reducing takes as long as searching from a few hundred sources, so this many or fewer do without.
const FEW_SOURCES: usize = 128;

/// The graph that is searched: the given one or what pruning left of it, whole or as its blocks side
/// by side with twins merged.
pub(crate) struct Reduced<'a> {
    pub(super) graph: Cow<'a, Graph>,
    pub(super) weights: Cow<'a, PairWeights>,
    /// By vertex: the twins that it stands for.
    pub(super) multiplicity: Vec<f64>,
    /// By arc: its position in the given graph. `None` if that is the same, or arcs have no values.
    pub(super) origins: Option<Cow<'a, [usize]>>,
    pruned: Option<&'a Pruned>,
    /// Whether the arcs are turned round, and the sources and the targets have changed places.
    pub(super) is_transposed: bool,
    /// By vertex: the number of vertices and arcs in its block.
    block_sizes: Vec<usize>,
    /// The vertices of each block, but for bridges.
    block_ranges: Vec<Range<u32>>,
    /// The copies that the blocks are made of, and [`Split::crossing`].
    blocks: Option<(Copies, Dense)>,
    twins: Option<Twins>,
}

impl<'a> Reduced<'a> {
    /// The graph of a search, or what is left of it, in one block.
    pub(super) fn whole(search: &'a Search, pruned: Option<&'a Pruned>, pass: &'a Pass) -> Self {
        let graph = pruned.map_or(&*search.graph, |it| &it.graph);
        let n = graph.vertex_count();
        Self {
            graph: Cow::Borrowed(graph),
            weights: Cow::Borrowed(&pass.weights),
            multiplicity: vec![1.0; n],
            origins: pruned.map(|it| Cow::Borrowed(&it.origins[..])),
            pruned,
            is_transposed: false,
            block_sizes: vec![n + graph.arcs().nnz(); n],
            block_ranges: Vec::new(),
            blocks: None,
            twins: None,
        }
    }

    /// The graph as far reduced as the dependencies of a pass allow.
    pub(super) fn new(
        search: &'a Search,
        pruned: Option<&'a Pruned>,
        pass: &'a Pass,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (mut reduced, tuning) = (Self::whole(search, pruned, pass), search.tuning());
        let is_summable = pass.radius.is_infinite() && pass.is_summable();
        let is_few = pass.source_count() <= FEW_SOURCES.min(search.graph.vertex_count() / 256);
        if is_summable && tuning.wants(Technique::Blocks, !is_few || search.rules.always_splits) {
            reduced.split(search, pass, monitor)?;
            tuning.record(Technique::Blocks, reduced.is_split().into());
            monitor.poll()?;
        }
        let may_transpose = search.rules.transposes
            && search.graph.is_directed()
            && pass.weights.sources.columns == 1
            && pass.factors.trips.is_none();
        let pays = || {
            !is_few
                && pass.radius.is_infinite()
                && transposition::pays(&reduced.graph, &reduced.weights)
        };
        if may_transpose && tuning.wants(Technique::Transposition, pays()) && search.is_reversible()
        {
            reduced.transpose(search.has_values() || pass.factors.decay.is_some());
            tuning.record(Technique::Transposition, 1);
        }
        if let Some((copies, _)) = &reduced.blocks
            && !search.has_values()
            && tuning.takes(Technique::Twins, true)
        {
            let Quotient { graph, weights, twins } =
                Quotient::new(&reduced.graph, &copies.block, &reduced.weights, pass.credit)?;
            (reduced.graph, reduced.weights) = (Cow::Owned(graph), Cow::Owned(weights));
            (reduced.multiplicity, reduced.twins) = (twins.multiplicity.clone(), Some(twins));
        }
        reduced.measure_blocks();
        Ok(reduced)
    }

    /// Only split into blocks, where vertices have no twins.
    pub(super) fn in_blocks(search: &'a Search, pass: &'a Pass, monitor: &Monitor) -> Result<Self> {
        let mut reduced = Self::whole(search, None, pass);
        reduced.split(search, pass, monitor)?;
        Ok(reduced)
    }

    fn split(&mut self, search: &Search<'_>, pass: &Pass<'_>, monitor: &Monitor) -> Result<()> {
        if let Some(Split { copies, graph, origins, weights, crossing }) =
            Split::new(search, self, pass, monitor)?
        {
            self.multiplicity = vec![1.0; graph.vertex_count()];
            (self.graph, self.weights) = (Cow::Owned(graph), Cow::Owned(weights));
            (self.origins, self.blocks) = (origins.map(Cow::Owned), Some((copies, crossing)));
        }
        Ok(())
    }

    fn transpose(&mut self, has_values: bool) {
        let (graph, weights) = (&self.graph, self.weights.to_mut());
        std::mem::swap(&mut weights.sources.values, &mut weights.targets);
        if has_values {
            let origins = self.origins.take().unwrap_or_else(|| (0..graph.arcs().nnz()).collect());
            self.origins = Some(graph.reversed_values(&origins).into());
        }
        self.graph =
            Cow::Owned(Graph::assemble(graph.reverse_arcs().clone(), None, graph.direction()));
        self.is_transposed = true;
    }

    fn measure_blocks(&mut self) {
        let Some((copies, _)) = &self.blocks else { return };
        let mut block = vec![0; self.graph.vertex_count()];
        for (copy, &own) in (0..).zip(&copies.block) {
            block[class(&self.twins, copy) as usize] = own as usize;
        }
        let mut sizes = vec![0; copies.head.len()];
        (0..)
            .zip(&block)
            .for_each(|(vertex, &it)| sizes[it] += 1 + self.graph.neighbors(vertex).len());
        let mut end = 0;
        let range = |members: &[usize]| {
            end += members.len() as u32;
            end - members.len() as u32..end
        };
        self.block_ranges =
            block.chunk_by(usize::eq).map(range).filter(|it| it.len() > 2).collect();
        self.block_sizes = block.into_iter().map(|block| sizes[block]).collect();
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

    /// From a value for each arc of the search's graph, one for each arc here.
    pub(super) fn select<'v>(&self, values: &'v [f64]) -> Cow<'v, [f64]> {
        let select = |origins: &[usize]| origins.iter().map(|&arc| values[arc]).collect();
        self.origins.as_deref().map_or(Cow::Borrowed(values), select)
    }

    pub(super) fn is_pruned(&self) -> bool {
        self.pruned.is_some()
    }

    /// Whether the graph is split into its blocks.
    pub(super) fn is_split(&self) -> bool {
        self.blocks.is_some()
    }

    /// The vertices of the block of one of them. Of a bridge, only that one.
    pub(super) fn block_of(&self, vertex: u32) -> Range<u32> {
        if !self.is_split() {
            return self.graph.vertices();
        }
        let block = self.block_ranges.get(self.block_ranges.partition_point(|it| it.end <= vertex));
        block.filter(|block| block.contains(&vertex)).cloned().unwrap_or(vertex..vertex + 1)
    }

    pub(super) fn block_size(&self, vertex: u32) -> usize {
        self.block_sizes[vertex as usize]
    }

    /// The vertex of the search's graph that a copy stands for, if twins are not merged.
    pub(super) fn vertex_of(&self, copy: u32) -> u32 {
        self.blocks.as_ref().map_or(copy, |(copies, _)| copies.vertex[copy as usize])
    }

    /// From the dependency on each vertex or arc here, that on each vertex or edge of `given`.
    pub(super) fn unfold(&self, cells: Vec<f64>, credit: Credit, given: &Graph) -> Dense {
        if credit.on_arcs { self.unfold_edges(cells, given) } else { self.unfold_vertices(cells) }
    }

    fn unfold_vertices(&self, cells: Vec<f64>) -> Dense {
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

    /// An undirected edge gets the dependencies on both its arcs.
    fn unfold_edges(&self, mut along: Vec<f64>, given: &Graph) -> Dense {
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
        let is_pruned =
            |from, to| self.pruned.is_some_and(|it| it.graph.arc_position(from, to).is_none());
        let of_edge = |(from, to, _)| match given.direction() {
            _ if from == to || is_pruned(from, to) => 0.0,
            Direction::Directed if self.is_transposed => dependency(to, from),
            Direction::Directed => dependency(from, to),
            Direction::Undirected => dependency(from, to) + dependency(to, from),
        };
        Dense::column(given.edges().map(of_edge).collect())
    }
}

fn class(twins: &Option<Twins>, copy: u32) -> u32 {
    twins.as_ref().map_or(copy, |twins| twins.class[copy as usize])
}
