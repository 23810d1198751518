//! Counting the paths of a [`Dag`], and summing what flows along them.

use super::dag::Dag;
use super::execution::{Execution, specialised};
use super::matrix::{GROUP, Group, LaneMatrix};
use super::numbers::Count;
use super::sweeps::{Network, Through, seed, weigh_columns};
use super::wide::Wide;
use super::{MAX_LANES, ones, team};
use crate::Csr;

/// How much each source sends: to each target, the product of their weights. None is negative.
#[derive(Debug, Clone, Copy)]
pub struct Demand<'a> {
    sources: &'a [f64],
    columns: usize,
    shared: bool,
}

impl<'a> Demand<'a> {
    /// A demand that the shortest paths of a pair share evenly. The weights are indexed by vertex.
    pub fn shared(sources: &'a [f64]) -> Self {
        Self { sources, columns: 1, shared: true }
    }

    /// A demand that each shortest path of a pair carries in full.
    pub fn per_path(sources: &'a [f64]) -> Self {
        Self { shared: false, ..Self::shared(sources) }
    }

    /// Gives each vertex this many adjacent source weights, and as many totals.
    pub fn columns(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    fn of_source(&self, vertex: u32) -> &'a [f64] {
        &self.sources[vertex as usize * self.columns..][..self.columns]
    }
}

/// The workspace for counting paths and summing flows.
///
/// Counts are kept in the narrowest type that holds them: `f32` while that is exact, then `f64`,
/// then a float with a wide exponent. None overflows.
#[derive(Debug, Default)]
pub struct Solver {
    singles: LaneMatrix<f32>,
    doubles: LaneMatrix<f64>,
    wides: LaneMatrix<Wide>,
    flows: LaneMatrix<f64>,
    wide_flows: LaneMatrix<Wide>,
    passing: LaneMatrix<f64>,
    along: Vec<f64>,
    /// Batches to go before `f32` is tried again. Where it is exact, it changes no bit.
    singles_rest: u32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Width {
    Single,
    Double,
    Wide,
}

/// The counted paths of a [`Dag`].
///
/// Its methods panic if a slice indexed by vertex or by arc is too short for the graph.
pub struct Paths<'a> {
    solver: &'a mut Solver,
    execution: Execution,
    network: Network<'a>,
    width: Width,
}

impl Solver {
    /// Counts the paths of `dag`, in which vertex `v` stands for `multiplicity[v]` twins.
    ///
    /// # Panics
    /// If `multiplicity` is too short for the graph.
    pub fn count<'a>(
        &'a mut self,
        execution: Execution,
        dag: &'a Dag,
        multiplicity: &'a [f64],
    ) -> Paths<'a> {
        let network = Network { dag, multiplicity };
        let width = if self.singles_rest == 0 && count(execution, network, &mut self.singles) {
            Width::Single
        } else {
            self.singles_rest = self.singles_rest.checked_sub(1).unwrap_or(15);
            if count(execution, network, &mut self.doubles) {
                Width::Double
            } else {
                count(execution, network, &mut self.wides);
                Width::Wide
            }
        };
        Paths { solver: self, execution, network, width }
    }
}

/// Whether `C` could hold the counts.
fn count<C: Count>(execution: Execution, network: Network<'_>, counts: &mut LaneMatrix<C>) -> bool {
    let groups = network.dag.groups();
    counts.reset(network.dag.vertices.len(), groups);
    for lane in 0..network.dag.lanes {
        counts.flat_mut()[lane * groups + lane / GROUP].0[lane % GROUP] = C::ONE;
    }
    team::forward(execution, network, counts);
    fearless_simd::dispatch!(execution.level, simd => C::sound(simd, counts.flat()))
}

impl Paths<'_> {
    /// Adds to `totals`, by vertex, what passes through each twin that the vertex stands for.
    pub fn vertex_flow(mut self, demand: Demand<'_>, totals: &mut [f64]) {
        let dag = self.network.dag;
        let weights: Vec<f64> = dag.vertices[..dag.lanes]
            .iter()
            .flat_map(|&source| demand.of_source(source))
            .copied()
            .collect();
        if demand.columns == 1 {
            return self.route(&weights, demand, &mut Through::Vertices(totals), None);
        }
        // Flow is linear in the source weights, so one sweep serves every column.
        let mut passing = std::mem::take(&mut self.solver.passing);
        passing.reset(dag.vertices.len(), dag.groups());
        self.route(&[1.0; MAX_LANES], demand, &mut Through::Lanes(&mut passing), None);
        specialised!(
            self.execution,
            dag.groups(),
            weigh_columns(dag, &passing, (&weights, demand.columns), totals)
        );
        self.solver.passing = passing;
    }

    /// Adds to `totals`, by position in `arcs`, what flows along each arc in the first column of
    /// `demand`. `arcs` is the matrix that was searched.
    pub fn arc_flow(mut self, demand: Demand<'_>, arcs: &Csr<()>, totals: &mut [f64]) {
        let dag = self.network.dag;
        let weights: Vec<f64> =
            dag.vertices[..dag.lanes].iter().map(|&source| demand.of_source(source)[0]).collect();
        let mut along = std::mem::take(&mut self.solver.along);
        along.resize(dag.links.as_slice().len(), 0.0);
        self.route(&weights, demand, &mut Through::Nowhere, Some(&mut along));
        let mut flows = along.iter();
        for (row, links) in dag.whole().visits() {
            let totals = &mut totals[arcs.row_range(dag.vertices[row] as usize)];
            for (link, flow) in links.iter().zip(&mut flows) {
                totals[link.rank as usize] += flow;
            }
        }
        self.solver.along = along;
    }

    fn route(
        &mut self,
        weights: &[f64],
        demand: Demand<'_>,
        through: &mut Through<'_>,
        along: Option<&mut [f64]>,
    ) {
        let mut sources = [Group::default(); MAX_LANES / GROUP];
        for (lane, &weight) in weights.iter().enumerate() {
            sources[lane / GROUP].0[lane % GROUP] = weight;
        }
        let (execution, network, demand) =
            (self.execution, self.network, (&sources, demand.shared));
        let Solver { singles, doubles, wides, flows, wide_flows, .. } = self.solver;
        match self.width {
            Width::Single => route(execution, network, demand, (singles, flows), through, along),
            Width::Double => route(execution, network, demand, (doubles, flows), through, along),
            Width::Wide => route(execution, network, demand, (wides, wide_flows), through, along),
        }
    }
}

fn route<C: Count>(
    execution: Execution,
    network: Network<'_>,
    demand: (&[Group<f64>; MAX_LANES / GROUP], bool),
    (counts, flows): (&LaneMatrix<C>, &mut LaneMatrix<C::Flow>),
    through: &mut Through<'_>,
    along: Option<&mut [f64]>,
) {
    let dag = network.dag;
    flows.reshape(dag.vertices.len(), dag.groups());
    specialised!(execution, dag.groups(), seed::<C>(dag, demand, counts, flows));
    team::backward(execution, network, (counts, flows), through, along);
}

impl Dag {
    /// Each source with each other vertex that it reaches, and the weight of that as a target.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32, f64)> + '_ {
        let rows = self.vertices.iter().zip(&self.reached).zip(&self.targets);
        rows.flat_map(move |((&vertex, &lanes), &weight)| {
            ones(lanes).map(move |lane| (self.vertices[lane], vertex, weight))
        })
    }
}
