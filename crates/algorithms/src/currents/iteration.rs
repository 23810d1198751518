//! Solving for one connected part by conjugate gradients, each lane on its own.
//!
//! The preconditioner is the exact factor where that is small, as on streets, and then one step is
//! enough. Elsewhere it is a [`sparsified`] one.

use std::array::from_fn;

use semigraph_sparse::internal::{Execution, GROUP, LaneRows};

use super::circuit::{Circuit, Edge};
use super::factor::Factor;
use super::{Row, add_scaled, ordering, panels, sparsified, zeros};
use crate::search::{Technique, Tuning};
use crate::simd::with_simd;
use crate::{Error, Monitor, Result};

/// An exact factor with up to so many entries for each edge is taken, since it saves tens of steps. That
/// of the streets of Aleppo has 3, and that of a square mesh of a million vertices 22.
const MOST_FILL: usize = 32;
/// A solve ends once the currents that it loses add up to this share of the least that matters.
const TOLERANCE: f64 = 1e-6;
/// A solve that has taken this many steps is lost in rounding.
const MOST_STEPS: usize = 1000;
const MOST_REFINEMENTS: usize = 8;

type Poll<'a> = &'a dyn Fn() -> Result<()>;

pub(super) struct Iteration {
    pub(super) circuit: Circuit,
    preconditioner: Factor,
    execution: Execution,
}

/// What one thread works with. The names are those of the method.
#[derive(Default)]
pub(super) struct Workspace {
    solution: LaneRows<f64>,
    residual: LaneRows<f64>,
    direction: LaneRows<f64>,
    product: LaneRows<f64>,
    /// By edge.
    currents: LaneRows<f64>,
}

impl Iteration {
    pub(super) fn new(
        circuit: Circuit,
        seed: u64,
        tuning: &Tuning,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (execution, most) = (tuning.execution(), MOST_FILL * circuit.edges.len());
        let fits = |entries| !tuning.wants(Technique::SparsifiedFactor, entries > most);
        let Ok(order) = ordering::minimum_degree(&circuit, &fits, monitor)? else {
            tuning.record(Technique::SparsifiedFactor, 1);
            let order = sparsified::order(&circuit, seed);
            let circuit = circuit.renumbered(&order);
            let preconditioner = sparsified::factor(&circuit, seed, monitor)?;
            return Ok(Self { circuit, preconditioner, execution });
        };
        let circuit = circuit.renumbered(&order.vertices);
        let preconditioner = panels::factor(&circuit, order.entries, execution, monitor)?;
        Ok(Self { circuit, preconditioner, execution })
    }

    /// In proportion to the time of a solve.
    pub(super) fn cost(&self) -> u64 {
        100 * self.circuit.edges.len() as u64
    }

    /// Those of a workspace.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Row>() * (5 * self.circuit.len() + self.circuit.edges.len())
    }

    /// The potentials for the `currents` into each vertex, where one of the size `least` still matters.
    pub(super) fn potentials<'a>(
        &self,
        currents: &[Row],
        least: f64,
        workspace: &'a mut Workspace,
        poll: Poll<'_>,
    ) -> Result<&'a [Row]> {
        zeros(&mut workspace.residual, currents.len()).copy_from_slice(currents);
        with_simd!(self.execution, _simd => self.solve(TOLERANCE * least, workspace, poll))?;
        Ok(workspace.solution.flat())
    }

    /// The current on each edge, with a lane for one ampere between each of some `pairs`.
    ///
    /// Across a good conductor the potentials differ in their last digits. So what the currents miss of
    /// Kirchhoff's law is solved for again, until it is nothing.
    pub(super) fn currents<'a>(
        &self,
        pairs: &[[u32; 2]],
        workspace: &'a mut Workspace,
        poll: Poll<'_>,
    ) -> Result<&'a [Row]> {
        let mut missing = vec![Row::default(); self.circuit.len()];
        for (lane, &[from, to]) in pairs.iter().enumerate() {
            (missing[from as usize][lane], missing[to as usize][lane]) = (1.0, -1.0);
        }
        zeros(&mut workspace.currents, self.circuit.edges.len());
        for _ in 0..MOST_REFINEMENTS {
            self.potentials(&missing, 0.5, workspace, poll)?;
            for (edge, total) in self.circuit.edges.iter().zip(workspace.currents.flat_mut()) {
                add_scaled(
                    total,
                    1.0,
                    &conduct(edge, workspace.solution.flat(), -1.0, &mut missing),
                );
            }
            if exceeds(&missing, TOLERANCE) == [false; GROUP] {
                return Ok(workspace.currents.flat());
            }
        }
        Err(self.failure())
    }

    /// Starts from the currents in the residual.
    #[inline(always)]
    fn solve(&self, tolerance: f64, workspace: &mut Workspace, poll: Poll<'_>) -> Result<()> {
        let Workspace { solution, residual, direction, product, .. } = workspace;
        let (n, mut previous) = (self.circuit.len(), [1.0; GROUP]);
        let (solution, residual) = (zeros(solution, n), residual.flat_mut());
        let (mut direction, mut product) = (zeros(direction, n), zeros(product, n));
        for _ in 0..MOST_STEPS {
            let is_open = exceeds(residual, tolerance);
            if is_open == [false; GROUP] {
                return Ok(());
            }
            poll()?;
            let ratio =
                |a: Row, b: Row| from_fn(|it| if is_open[it] { a[it] / b[it] } else { 0.0 });
            product.copy_from_slice(residual);
            self.preconditioner.solve(product);
            let energy = dot(residual, product);
            add_multiple(product, ratio(energy, previous), direction);
            std::mem::swap(&mut direction, &mut product);

            product.fill(Row::default());
            for edge in &self.circuit.edges {
                conduct(edge, direction, 1.0, product);
            }
            let step = ratio(energy, dot(direction, product));
            add_multiple(solution, step, direction);
            add_multiple(residual, step.map(|it| -it), product);
            previous = energy;
        }
        Err(self.failure())
    }

    fn failure(&self) -> Error {
        self.circuit.check(&|_| false).expect_err("a part of several vertices has an edge")
    }
}

/// The current on an edge. It is added `times` to what leaves each end.
#[inline(always)]
fn conduct(edge: &Edge, potentials: &[Row], times: f64, leaving: &mut [Row]) -> Row {
    let ([from, to], mut current) =
        ([edge.ends[0] as usize, edge.ends[1] as usize], Row::default());
    for (lane, current) in current.iter_mut().enumerate() {
        *current = edge.conductance * (potentials[from][lane] - potentials[to][lane]);
    }
    add_scaled(&mut leaving[from], times, &current);
    add_scaled(&mut leaving[to], -times, &current);
    current
}

/// By lane: whether the currents, but for that of the ground, add up to more than `limit` or to NaN.
#[inline(always)]
fn exceeds(currents: &[Row], limit: f64) -> [bool; GROUP] {
    let mut sums = Row::default();
    for row in &currents[..currents.len() - 1] {
        sums.iter_mut().zip(row).for_each(|(sum, current)| *sum += current.abs());
    }
    sums.map(|sum| sum > limit || sum.is_nan())
}

#[inline(always)]
fn dot(left: &[Row], right: &[Row]) -> Row {
    let mut sums = Row::default();
    for (left, right) in left.iter().zip(right) {
        (0..GROUP).for_each(|lane| sums[lane] += left[lane] * right[lane]);
    }
    sums
}

#[inline(always)]
fn add_multiple(sums: &mut [Row], factors: Row, terms: &[Row]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        (0..GROUP).for_each(|lane| sum[lane] += factors[lane] * term[lane]);
    }
}
