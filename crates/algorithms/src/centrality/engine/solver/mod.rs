//! The two phases of Brandes's algorithm on the [`Dag`] D of a batch, each a triangular solve.
//!
//! σ = e + Dᵀ σ counts the shortest paths, and a solve with D accumulates the dependencies δ. Each
//! takes one operation on a row of lanes for each link.

mod factors;
mod masks;
mod numbers;
mod sliced;
mod split;
mod sweeps;
mod wide;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{GROUP, Group, LaneRows};
use semigraph_sparse::lanes::LANES;
use semigraph_sparse::semiring::PathCount;

pub(super) use self::factors::FactorRows;
pub(super) use self::numbers::{Count, Doubles, Lane};
pub(super) use self::sliced::Sliced;
use self::sweeps::{Paths, Seeds, Through, seed, weigh_columns};
pub(super) use self::sweeps::{add_to_row, load_scaled};
use super::dag::Dag;
use super::settings::Parallelism;
use super::simd::{specialised, with_simd};
use crate::dense::Dense;

/// The workspace of both solves.
///
/// σ is kept in the narrowest type that holds it: `f32` while that is exact, then `f64`, then a
/// float with a wide exponent. None overflows.
#[derive(Debug, Default)]
pub(super) struct Solver {
    singles: LaneRows<f32>,
    doubles: LaneRows<f64>,
    wides: LaneRows<PathCount>,
    coefficients: LaneRows<f64>,
    wide_coefficients: LaneRows<PathCount>,
    /// δ by lane, for several columns of source weights.
    dependencies: LaneRows<f64>,
    /// δ by link.
    along: Vec<f64>,
    /// Batches to go before `f32` is tried again. Where it is exact, it changes no bit.
    singles_rest: u32,
    /// That of the last count.
    width: Width,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Width {
    #[default]
    Single,
    Double,
    Wide,
}

/// A [`Dag`] whose σ is known.
pub(super) struct Counted<'a> {
    solver: &'a mut Solver,
    parallelism: Parallelism,
    paths: Paths<'a>,
    factors: Option<&'a FactorRows>,
    /// Whether each path counts for its pair's whole weight instead of a share, as in stress.
    per_path: bool,
}

impl Solver {
    /// Counts the paths of `dag`, in which vertex `v` stands for `multiplicity[v]` twins. From
    /// `limit` on, σ takes a wide exponent.
    pub(super) fn count(
        &mut self,
        parallelism: Parallelism,
        (dag, multiplicity): (&Dag, &[f64]),
        limit: f64,
    ) {
        let paths = Paths { dag, multiplicity };
        self.width =
            if self.singles_rest == 0 && count(parallelism, paths, &mut self.singles, limit) {
                Width::Single
            } else {
                self.singles_rest = self.singles_rest.checked_sub(1).unwrap_or(15);
                if count(parallelism, paths, &mut self.doubles, limit) {
                    Width::Double
                } else {
                    count(parallelism, paths, &mut self.wides, limit);
                    Width::Wide
                }
            };
    }

    /// For the DAG that was counted last, or a restriction of it.
    pub(super) fn counted<'a>(
        &'a mut self,
        parallelism: Parallelism,
        (dag, multiplicity): (&'a Dag, &'a [f64]),
        factors: Option<&'a FactorRows>,
        per_path: bool,
    ) -> Counted<'a> {
        Counted { solver: self, parallelism, paths: Paths { dag, multiplicity }, factors, per_path }
    }
}

/// Whether `C` could hold the counts.
fn count<C: Count>(
    parallelism: Parallelism,
    paths: Paths<'_>,
    counts: &mut LaneRows<C>,
    limit: f64,
) -> bool {
    let groups = paths.dag.groups();
    counts.reset(paths.dag.vertices.len(), groups, C::default());
    for lane in 0..paths.dag.lanes {
        counts.flat_mut()[lane * groups + lane / GROUP][lane % GROUP] = C::ONE;
    }
    split::forward(parallelism, paths, counts);
    with_simd!(parallelism.execution, simd => C::sound(simd, counts.flat(), limit))
}

impl Counted<'_> {
    /// Adds to `totals` the dependency on each twin that a vertex stands for: a row for each
    /// vertex, with a column for each of `sources`. Rows lie `stride` apart.
    pub(super) fn add_vertex_dependencies(
        mut self,
        sources: &Dense,
        (totals, stride): (&mut [f64], usize),
    ) {
        let dag = self.paths.dag;
        let batch = dag.vertices[..dag.lanes].iter();
        let weights: Vec<f64> = batch.flat_map(|&source| sources.row(source)).copied().collect();
        if sources.columns == 1 {
            return self.accumulate(&weights, &mut Through::Vertices(totals, stride), None);
        }
        // δ is linear in the source weights, so one sweep serves every column.
        let mut dependencies = std::mem::take(&mut self.solver.dependencies);
        dependencies.reset(dag.vertices.len(), dag.groups(), 0.0);
        self.accumulate(&[1.0; LANES], &mut Through::Lanes(&mut dependencies), None);
        with_simd!(self.parallelism.execution, simd => {
            weigh_columns(simd, dag, &dependencies, (&weights, sources.columns), totals)
        });
        self.solver.dependencies = dependencies;
    }

    /// Adds to `totals` the dependency on each of `arcs`, the matrix that was searched.
    pub(super) fn add_arc_dependencies(
        mut self,
        sources: &Dense,
        arcs: &Csr<()>,
        (totals, stride): (&mut [f64], usize),
    ) {
        let dag = self.paths.dag;
        let weights: Vec<f64> =
            dag.vertices[..dag.lanes].iter().map(|&source| sources.row(source)[0]).collect();
        let mut along = std::mem::take(&mut self.solver.along);
        along.resize(dag.links.as_slice().len(), 0.0);
        self.accumulate(&weights, &mut Through::Nowhere, Some(&mut along));
        let mut dependencies = along.iter();
        for (row, links) in dag.whole().visits() {
            let first = arcs.offsets()[dag.vertices[row] as usize];
            for (link, dependency) in links.iter().zip(&mut dependencies) {
                totals[(first + link.rank as usize) * stride] += dependency;
            }
        }
        self.solver.along = along;
    }

    fn accumulate(
        &mut self,
        weights: &[f64],
        through: &mut Through<'_>,
        along: Option<&mut [f64]>,
    ) {
        let mut sources = [Group::default(); LANES / GROUP];
        for (lane, &weight) in weights.iter().enumerate() {
            sources[lane / GROUP][lane % GROUP] = weight;
        }
        let factors = self.factors.map(|factors| &factors.rows);
        let seeds = Seeds { sources: &sources, factors, shared: !self.per_path };
        let (given, width) = ((self.parallelism, self.paths, seeds), self.solver.width);
        let Solver { singles, doubles, wides, coefficients, wide_coefficients, .. } = self.solver;
        match width {
            Width::Single => accumulate(given, (singles, coefficients), through, along),
            Width::Double => accumulate(given, (doubles, coefficients), through, along),
            Width::Wide => accumulate(given, (wides, wide_coefficients), through, along),
        }
    }
}

fn accumulate<C: Count>(
    (parallelism, paths, seeds): (Parallelism, Paths<'_>, Seeds<'_>),
    (counts, coefficients): (&LaneRows<C>, &mut LaneRows<C::Coefficient>),
    through: &mut Through<'_>,
    along: Option<&mut [f64]>,
) {
    let dag = paths.dag;
    coefficients.reshape(dag.vertices.len(), dag.groups(), Default::default());
    specialised!(parallelism.execution, dag.groups(), seed::<C>(dag, seeds, counts, coefficients));
    split::backward(parallelism, paths, (counts, coefficients), through, along);
}
