//! The centralities as the sources write them, in the public algebra: short, and far slower than
//! the default.

mod batch;
mod geodetic;

use semigraph_sparse::Matrix;
use semigraph_sparse::lanes::{LANES, LaneMatrix};
use semigraph_sparse::semiring::{Min, MinPlus};

use self::geodetic::Geodesy;
use super::options::Method;
use crate::Result;
use crate::dense::Dense;
use crate::error::require;
use crate::run::{Accumulator, Batches, Fingerprint, Job};
use crate::search::{Credit, Lengths, PairWeights, Search, with_balls};

/// The distances from at most 64 sources, a lane each, by Bellman-Ford: D = D .min (Aᵀ min.+ D).
fn distances(a: &Matrix<f64>, sources: &[u32]) -> Result<LaneMatrix<f64>> {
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

/// As [`Search::sum_by_target`], from every source and without a cutoff.
pub(super) fn sum_by_target(
    search: &Search<'_>,
    measure: &str,
    term: &(dyn Fn(f64) -> f64 + Sync),
) -> Result<Vec<[f64; 2]>> {
    let (graph, lengths) = (&*search.graph, search.lengths.as_ref().map(|it| &it.values[..]));
    let graph = lengths.map_or_else(|| graph.clone(), |it| graph.with_arc_weights(it.to_vec()));
    let add_batch = |batch: &[u32], sums: &mut Accumulator<'_>| {
        let distances = distances(graph.weight_matrix(), batch)?;
        for (vertex, _, &distance) in distances.iter().filter(|entry| *entry.2 > 0.0) {
            sums.touch([vertex as u32]);
            sums.cells[2 * vertex] += 1.0;
            sums.cells[2 * vertex + 1] += term(distance);
        }
        Ok(())
    };
    let (n, sources) = (graph.vertex_count(), Vec::from_iter(graph.vertices()));
    let batches = with_balls(Batches::empty(LANES), &graph, lengths, &sources);
    let job = Job::new(n, batches, |v| 2 * v as usize..2 * v as usize + 2, || Box::new(add_batch));
    let identify = |fingerprint: &mut Fingerprint| {
        search.identify_lengths(fingerprint);
        fingerprint.words(sources.iter().map(|&source| source.into()));
        // This tells it from the plans of the default method.
        fingerprint.words([1]);
    };
    let job = Job { bytes: 24 * LANES * n, task_size: 8, ..job };
    let cells = search.run(measure, &identify, &[job], &search.settings.resources)?;
    Ok(cells[0].as_chunks().0.to_vec())
}

/// Σₛ wₛ δₛ for each vertex or edge, with a column for each column w of the sources' weights. Only the
/// batch algorithm takes targets that weigh other than 1.
pub(super) fn dependencies(
    search: &Search<'_>,
    credit: Credit,
    PairWeights { sources: weights, targets }: &PairWeights,
    method: Method,
) -> Result<Dense> {
    let (graph, lengths, n) =
        (&*search.graph, search.lengths.as_ref(), search.graph.vertex_count());
    let is_batch = method == Method::Batch;
    require!(!(is_batch && graph.is_weighted()), "method", "the batch algorithm takes no weights");
    let geodesy = (!is_batch).then(|| Geodesy::new(graph, lengths, method)).transpose()?;

    let cells = |vertex| credit.cells(graph, weights.columns, vertex);
    // Adds a source's dependency on an arc, or on a vertex, which is then also the `head`.
    let add = |sums: &mut Accumulator<'_>, source: u32, vertex: u32, head: u32, delta: f64| {
        sums.touch([source, vertex]);
        if let Some(arc) = graph.arc_position(vertex, head).filter(|_| credit.on_arcs) {
            sums.cells[arc] += delta;
        } else if vertex != source {
            let ends = f64::from(credit.endpoints) * targets[vertex as usize];
            for (cell, weight) in cells(vertex).zip(weights.row(source)) {
                sums.cells[cell] += weight * delta + ends;
            }
            sums.cells[cells(source).start] += ends;
        }
    };
    let add_batch = |sources: &[u32], sums: &mut Accumulator<'_>| {
        let Some(geodesy) = &geodesy else {
            for (row, v, &delta) in batch::dependencies(graph.adjacency(), sources, targets)?.iter()
            {
                add(sums, sources[row], v as u32, v as u32, delta);
            }
            return Ok(());
        };
        for &source in sources {
            sums.poll()?;
            for (vertex, head, delta) in geodesy.dependencies(source as usize, credit)? {
                add(sums, source, vertex as u32, head as u32, delta);
            }
        }
        Ok(())
    };
    let identify = |fingerprint: &mut Fingerprint| {
        search.identify_lengths(fingerprint);
        fingerprint.numbers(&[lengths.map_or(0.0, Lengths::stretch), credit.endpoints.into()]);
        // Released checkpoints know only plain betweenness.
        if credit.on_arcs || credit.per_path || weights.values != vec![1.0; n] {
            fingerprint.words([credit.on_arcs, credit.per_path].map(u64::from));
            fingerprint.numbers(&weights.values);
        }
        if targets.iter().any(|&weight| weight != 1.0) {
            fingerprint.numbers(targets);
        }
    };
    // Released checkpoints of the other methods have every vertex in a batch.
    let is_source = |&vertex: &u32| !is_batch || weights.row(vertex).iter().any(|&it| it > 0.0);
    let batches = Batches { sources: graph.vertices().filter(is_source).collect(), lanes: LANES };
    let bytes = if is_batch { 48 * LANES * n } else { 128 * n };
    let job = Job { bytes, ..Job::new(n, batches, cells, || Box::new(add_batch)) };
    let values = search.run("algebraic", &identify, &[job], &search.settings.resources)?.remove(0);
    if credit.on_arcs {
        return Ok(Dense::column(graph.sum_by_edge(&values)));
    }
    Ok(Dense { columns: weights.columns, values })
}
