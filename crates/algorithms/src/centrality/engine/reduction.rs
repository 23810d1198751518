//! Shrinking a graph before the search, and carrying the results back to it.

use std::borrow::Cow;

use super::blocks::{Copies, Split};
use super::traffic::{Table, Traffic};
use super::twins::{Quotient, Twins};
use super::{Flow, Pass, Settings};
use crate::{Graph, Result};

/// The graph that is searched: the given one, or its blocks side by side with twins merged.
pub(super) struct Reduced<'a> {
    pub(super) graph: Cow<'a, Graph>,
    pub(super) traffic: Cow<'a, Traffic>,
    pub(super) multiplicity: Vec<f64>,
    given_lengths: Option<&'a [f64]>,
    /// By vertex: the vertices and arcs of its block.
    block_sizes: Vec<usize>,
    blocks: Option<(Copies, Table)>,
    twins: Option<Twins>,
}

impl<'a> Reduced<'a> {
    pub(super) fn new(flow: &'a Flow<'a>, pass: &'a Pass, settings: &Settings) -> Result<Self> {
        let (graph, given_lengths, measure) = (flow.graph, flow.lengths.as_deref(), flow.measure);
        // What lies behind a cut vertex is one number only if neither its distance nor its count
        // of paths matters.
        let splits = settings.tuning.blocks && pass.radius.is_infinite() && !measure.per_path;
        let split = splits.then(|| {
            Split::new(graph, given_lengths, &pass.traffic, measure.endpoints, &settings.monitor)
        });
        let Some(Split { copies, mut graph, mut traffic, crossing }) = split.transpose()?.flatten()
        else {
            let n = graph.vertex_count();
            return Ok(Self {
                graph: Cow::Borrowed(graph),
                traffic: Cow::Borrowed(&pass.traffic),
                multiplicity: vec![1.0; n],
                given_lengths,
                block_sizes: vec![n + graph.arcs().nnz(); n],
                blocks: None,
                twins: None,
            });
        };
        settings.monitor.poll()?;

        let mut twins = None;
        if settings.tuning.twins && !graph.is_weighted() {
            let quotient = Quotient::new(&graph, &copies.block, &traffic, measure.on_arcs)?;
            (graph, traffic, twins) = (quotient.graph, quotient.traffic, Some(quotient.twins));
        }
        let mut block = vec![0; graph.vertex_count()];
        (0..)
            .zip(&copies.block)
            .for_each(|(copy, &of_copy)| block[class(&twins, copy) as usize] = of_copy as usize);
        let mut sizes = vec![0; copies.head.len()];
        (0..)
            .zip(&block)
            .for_each(|(vertex, &block)| sizes[block] += 1 + graph.neighbors(vertex).len());
        Ok(Self {
            multiplicity: twins
                .as_ref()
                .map_or_else(|| vec![1.0; block.len()], |twins| twins.multiplicity.clone()),
            graph: Cow::Owned(graph),
            traffic: Cow::Owned(traffic),
            given_lengths: None,
            block_sizes: block.into_iter().map(|block| sizes[block]).collect(),
            blocks: Some((copies, crossing)),
            twins,
        })
    }

    pub(super) fn lengths(&self) -> Option<&[f64]> {
        self.given_lengths.or(self.graph.arc_weights())
    }

    pub(super) fn block_size(&self, vertex: u32) -> usize {
        self.block_sizes[vertex as usize]
    }

    /// From what flows through each reduced vertex, what flows through each given one.
    pub(super) fn unfold_vertices(self, cells: Vec<f64>) -> Table {
        let mut through = Table { columns: self.traffic.sources.columns, values: cells };
        let Some((copies, mut totals)) = self.blocks else { return through };
        if let Some(twins) = &self.twins {
            twins.detours(&self.graph, |_, between, traffic, share| {
                through.add(between, traffic, share)
            });
        }
        for (copy, &vertex) in (0..).zip(&copies.vertex) {
            totals.add(vertex, through.row(class(&self.twins, copy)), 1.0);
        }
        totals
    }

    /// From what flows along each reduced arc, what flows along each edge of `given`, either way.
    pub(super) fn unfold_edges(self, mut along: Vec<f64>, given: &Graph) -> Table {
        let position = |from, to| {
            self.graph.arc_position(from, to).expect("reductions keep the arcs between classes")
        };
        if let Some(twins) = &self.twins {
            twins.detours(&self.graph, |class, between, traffic, share| {
                let flow = traffic[0] * share * self.multiplicity[between as usize];
                along[position(class, between)] += flow;
                along[position(between, class)] += flow;
            });
        }
        let flow = |from: u32, to: u32| {
            let (from, to) =
                self.blocks.as_ref().map_or((from, to), |(copies, _)| copies.ends(from, to));
            let (from, to) = (class(&self.twins, from), class(&self.twins, to));
            match &self.twins {
                Some(twins) if from == to => twins.flow_inside(from),
                _ => {
                    along[position(from, to)]
                        / (self.multiplicity[from as usize] * self.multiplicity[to as usize])
                }
            }
        };
        let of_edge = |(from, to, _)| match given.is_directed() {
            _ if from == to => 0.0,
            true => flow(from, to),
            false => flow(from, to) + flow(to, from),
        };
        Table::column(given.edges().map(of_edge).collect())
    }
}

fn class(twins: &Option<Twins>, copy: u32) -> u32 {
    twins.as_ref().map_or(copy, |twins| twins.class[copy as usize])
}
