//! Van Dongen's Markov clustering (Algorithm 6.3): square a random walk, sharpen it, and repeat.
//!
//! The square is made a band of rows at a time and pruned at once, so it never exists whole.
//! A round, M = (M M).^r with rows scaled to sum to 1, is one SpGEMM: O(n k²) with k entries a row.

use semigraph_sparse::internal::{sort, threads};
use semigraph_sparse::semiring::PlusTimes;
use semigraph_sparse::{Csr, Matrix};

use super::{Clusters, leader, modularity, normalized, walk};
use crate::builder::options;
use crate::connectivity::UnionFind;
use crate::error::{is_probability, require};
use crate::{Graph, Monitor, Partition, Result};

/// The most multiplications in one band, which keeps its entries to about 100 MB.
const BAND: usize = 1 << 23;
/// The walk has converged once a step moves no probability by more than this.
const AT_REST: f64 = 1e-6;

options! {
    /// Options for [`markov`].
    pub struct MarkovOptions {
        /// The power, above 1, to which probabilities are raised. Higher gives smaller clusters. The
        /// default is 2.
        inflation: f64 = 2.0,
        /// Drops probabilities below this, 10⁻⁴ by default. The largest of a row always stay.
        prune: f64 = 1e-4,
        /// Keeps at most this many entries a row, which bounds the memory. The default is 200.
        keep: usize = 200,
        /// The most iterations. The default is 100.
        iterations: usize = 100,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

impl MarkovOptions {
    fn prune_and_inflate(&self, square: &Matrix<f64>, row: usize) -> Vec<(u32, f64)> {
        let (columns, probabilities) = square.row_entries(row);
        let largest = probabilities.iter().copied().fold(0.0, f64::max);
        let least = self.prune.min(largest * (1.0 - 1e-9));
        let entries = columns.iter().copied().zip(probabilities.iter().copied());
        let mut row: Vec<_> = entries.filter(|entry| entry.1 >= least).collect();
        if row.len() > self.keep {
            let mut kept = sort::least(row.len(), self.keep, &|at| !sort::float_key(row[at].1));
            kept.sort_unstable();
            row = kept.iter().map(|&at| row[at]).collect();
        }
        row.iter().map(|&(column, it)| (column, (it / largest).powf(self.inflation))).collect()
    }
}

/// Clusters by where random walks get trapped. A vertex that is drawn equally to two clusters joins
/// the lower.
///
/// ```
/// use semigraph_algorithms::clustering::{MarkovOptions, markov};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)];
/// let bow_tie = Graph::from_edges(6, Direction::Undirected, edges)?;
/// let clusters = markov(&bow_tie, &MarkovOptions::new())?;
/// assert_eq!(clusters.partition.groups(), [0, 0, 0, 1, 1, 1]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a weight is negative or not finite, an option is out of range, or the monitor cancels.
pub fn markov(graph: &Graph, options: &MarkovOptions) -> Result<Clusters> {
    let is_sound = options.inflation > 1.0 && options.inflation.is_finite();
    require!(is_sound, "inflation", "must be above 1");
    require!(is_probability(options.prune), "prune", "must be from 0 to 1");
    require!(options.keep > 0, "keep", "must be 1 or more");
    let (n, mut m) = (graph.vertex_count(), walk(graph)?);
    let (mut iterations, mut converged) = (0, false);
    while iterations < options.iterations && !converged {
        let next = step(&m, options, iterations)?;
        let moved = |row: usize| {
            let (columns, probabilities) = next.row_entries(row);
            let change = |(&column, probability): (&u32, &f64)| {
                (probability - m.get(row, column as usize).unwrap_or(&0.0)).abs()
            };
            columns.iter().zip(probabilities).any(|entry| change(entry) > AT_REST)
        };
        converged =
            !threads::map(threads::ranges(n, 256), |mut rows| rows.any(moved)).contains(&true);
        (m, iterations) = (next, iterations + 1);
    }
    // Attractors that share their walkers have the same leader, and each vertex follows its own.
    let sets = UnionFind::new(n);
    graph.vertices().for_each(|vertex| sets.union(vertex, leader(&m, vertex as usize)));
    let partition = Partition::from_small_labels(sets.into_roots());
    Ok(Clusters { modularity: modularity(graph, &partition)?, partition, iterations, converged })
}

/// M = (M·M) .^ r, with each row over its sum.
fn step(m: &Matrix<f64>, options: &MarkovOptions, iteration: usize) -> Result<Matrix<f64>> {
    let n = m.nrows();
    let work = |row: usize| {
        m.row_entries(row).0.iter().map(|&via| m.row_entries(via as usize).0.len()).sum::<usize>()
    };
    let (mut offsets, mut columns, mut probabilities) = (vec![0], Vec::new(), Vec::new());
    while offsets.len() <= n {
        options.monitor.report(iteration as u64, options.iterations as u64)?;
        let (first, mut total) = (offsets.len() - 1, 0);
        let fits = |&row: &usize| {
            total += work(row);
            total <= BAND
        };
        let rows = (first..n).take_while(fits).count().max(1);
        let band = m.extract(first..first + rows, ..).eval()?.mxm(m, PlusTimes).eval()?;
        for row in threads::tabulate(rows, 16, |row| options.prune_and_inflate(&band, row)) {
            columns.extend(row.iter().map(|entry| entry.0));
            probabilities.extend(row.iter().map(|entry| entry.1));
            offsets.push(columns.len());
        }
    }
    normalized(&Csr::new((n, n), offsets, columns, probabilities)?.into())
}
