//! The centralities as the sources write them, in the public algebra: short, and far slower than
//! the engine.

mod batch;
mod geodetic;

use std::ops::Range;

use semigraph_sparse::Matrix;
use semigraph_sparse::lanes::LaneMatrix;
use semigraph_sparse::semiring::{Min, MinPlus};

use self::geodetic::Geodesy;
use super::engine::run::{self, Accumulator, Job, Schedule, Worker};
use super::engine::{Batches, Fingerprint, Input, Lengths, Measure};
use super::{Method, Options};
use crate::dense::Dense;
use crate::{Error, Graph, Result};

const BATCH: usize = 64;

/// The distances from at most 64 sources, a lane each, by Bellman-Ford: D = D .min (Aᵀ min.+ D).
pub(super) fn distances(a: &Matrix<f64>, sources: &[u32]) -> Result<LaneMatrix<f64>> {
    let mut d = LaneMatrix::new(a.nrows(), 0.0)?;
    (0..).zip(sources).try_for_each(|(lane, &source)| d.set(source as usize, lane, 0.0))?;
    let mut improved = d.clone();
    while !improved.is_empty() {
        improved = a.t().spmm(&improved, MinPlus).eval()?;
        improved.retain(|v, lane, new| d.get(v, lane).is_none_or(|old| new < old));
        d.accumulate(Min, &improved)?;
    }
    Ok(d)
}

/// Σₛ wₛ δₛ for each vertex or edge, with a column for each column w of `sources`.
pub(super) fn dependencies(
    input: &Input<'_>,
    measure: Measure,
    sources: &Dense,
    options: &Options,
) -> Result<Dense> {
    let (graph, lengths, n) = (&*input.graph, input.lengths.as_ref(), input.graph.vertex_count());
    if options.method == Method::Batch && graph.is_weighted() {
        return Err(Error::option("method", "the batch algorithm takes no weights"));
    }
    let geodesy =
        (options.method != Method::Batch).then(|| Geodesy::new(graph, lengths, options.method));

    let batches = Batches { sources: graph.vertices().collect(), lanes: BATCH };
    let bytes = if geodesy.is_some() { 128 * n } else { 48 * BATCH * n };
    let schedule = Schedule::new(n, 1, bytes, batches);
    let job = Algebraic { graph, geodesy: geodesy.transpose()?, measure, sources, schedule };
    let fingerprint = || {
        let mut fingerprint = Fingerprint::new("algebraic", graph);
        Lengths::identify(lengths, &mut fingerprint);
        fingerprint.numbers(&[lengths.map_or(0.0, Lengths::stretch), measure.endpoints.into()]);
        // Released checkpoints know only plain betweenness.
        if measure.on_arcs || measure.per_path || sources.values != vec![1.0; n] {
            fingerprint.words([measure.on_arcs, measure.per_path].map(u64::from).into_iter());
            fingerprint.numbers(&sources.values);
        }
        fingerprint.finish()
    };
    let cells = run::run(&[&job], &options.settings, input.version, &fingerprint)?.remove(0);
    if !measure.on_arcs {
        return Ok(Dense { columns: sources.columns, values: cells });
    }
    Ok(Dense::column(graph.sum_by_edge(&cells)))
}

struct Algebraic<'a> {
    graph: &'a Graph,
    /// `None` for the batch algorithm.
    geodesy: Option<Geodesy<'a>>,
    measure: Measure,
    sources: &'a Dense,
    schedule: Schedule,
}

impl Algebraic<'_> {
    /// Adds a source's dependency on a vertex, which is then also the `head`, or on an arc.
    fn add(&self, sums: &mut Accumulator<'_>, source: u32, (vertex, head): (u32, u32), delta: f64) {
        sums.touch([source, vertex]);
        if let Some(arc) = self.graph.arc_position(vertex, head).filter(|_| self.measure.on_arcs) {
            sums.cells[arc] += delta;
        } else if vertex != source {
            let ends = f64::from(self.measure.endpoints);
            for (cell, weight) in self.cells(vertex).zip(self.sources.row(source)) {
                sums.cells[cell] += weight * delta + ends;
            }
            sums.cells[self.cells(source).start] += ends;
        }
    }
}

impl Job for Algebraic<'_> {
    fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    fn cells(&self, vertex: u32) -> Range<usize> {
        self.measure.cells(self.graph, self.sources.columns, vertex)
    }

    fn worker(&self) -> Worker<'_> {
        Box::new(|sources, sums| self.run(sources, sums))
    }
}

impl Algebraic<'_> {
    fn run(&self, sources: &[u32], sums: &mut Accumulator<'_>) -> Result<()> {
        let Some(geodesy) = &self.geodesy else {
            for (row, vertex, &delta) in
                batch::dependencies(self.graph.adjacency(), sources)?.iter()
            {
                self.add(sums, sources[row], (vertex as u32, vertex as u32), delta);
            }
            return Ok(());
        };
        for &source in sources {
            sums.poll()?;
            for (vertex, head, delta) in geodesy.dependencies(source as usize, self.measure)? {
                self.add(sums, source, (vertex as u32, head as u32), delta);
            }
        }
        Ok(())
    }
}
