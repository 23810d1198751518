//! For each vertex v, the sum of the effective resistances R(v, t) over the vertices t of its component.

use semigraph_sparse::internal::{Execution, GROUP, LaneRows};

use super::factor::Factor;
use super::iteration::{Iteration, Workspace};
use super::{Currents, Row, Systems, Totals, add_scaled, batches};
use crate::run::{Job, Worker};
use crate::search::Blocks;
use crate::simd::with_simd;
use crate::{Result, random};

/// Between conductances that are further apart, a share of the factor could underflow.
const WIDEST_SPAN: f64 = 1e290;

impl Currents<'_> {
    pub(crate) fn resistances(&self) -> Result<Totals> {
        let blocks = Blocks::whole(self.search);
        let systems @ Systems { circuit, factor, sampled } = &self.systems(&blocks)?;
        let weakest = circuit.least_conductance();
        circuit.check(&|edge| edge.conductance / weakest <= WIDEST_SPAN)?;
        let mut jobs = vec![diagonal_job(factor, self.search.tuning().execution())];
        jobs.extend(sampled.iter().map(|iteration| self.projection_job(iteration)));
        let mut results = self.run("resistances", systems, &jobs)?;

        // With G the inverse of the grounded Laplacian, R(v, t) = G(v, v) + G(t, t) − 2 G(v, t).
        let (exact, mut row_sums) = (&mut results[0], vec![[1.0; GROUP]; circuit.len()]);
        factor.solve(&mut row_sums);
        for part in circuit.parts() {
            let (count, trace) = (part.len() as f64, exact[part.clone()].iter().sum::<f64>());
            part.for_each(|v| exact[v] = count * exact[v] + trace - 2.0 * row_sums[v][0]);
        }
        let mut values = vec![0.0; blocks.graph.vertex_count()];
        for (&vertex, sum) in systems.circuits().flat_map(|it| &it.vertices).zip(results.concat()) {
            values[vertex as usize] = sum;
        }
        Ok(Totals { values, is_estimate: !sampled.is_empty() })
    }

    /// If each edge of conductance c moves ±√c amperes at random from one end to the other, the mean of
    /// (x(v) − x(t))² is R(v, t) (Spielman and Srivastava 2011). The sources are the numbers of the samples.
    fn projection_job<'a>(&'a self, iteration: &'a Iteration) -> Job<'a> {
        let (circuit, n) = (&iteration.circuit, iteration.circuit.len());
        let worker = move || -> Worker<'a> {
            let (mut workspace, mut currents) = (Workspace::default(), vec![Row::default(); n]);
            let least = circuit.least_conductance().sqrt();
            Box::new(move |batch, sums| {
                let seed = random::hash(self.seed, batch[0].into());
                currents.fill(Row::default());
                for edge in &circuit.edges {
                    // They are drawn in the numbers of the graph, and so are the same for any factor.
                    let [from, to] = edge.ends.map(|end| end as usize);
                    let [one, other] = [from, to].map(|end| u64::from(circuit.vertices[end]));
                    let bits = random::hash(seed, one.min(other) << 32 | one.max(other));
                    let bits = if one < other { bits } else { !bits };
                    let signs =
                        std::array::from_fn(|lane| [1.0, -1.0][(bits >> lane & 1) as usize]);
                    add_scaled(&mut currents[from], edge.conductance.sqrt(), &signs);
                    add_scaled(&mut currents[to], -edge.conductance.sqrt(), &signs);
                }
                let poll = &|| sums.poll();
                let rows = iteration.potentials(&currents, least, &mut workspace, poll)?;

                let (mut mean, samples) = (Row::default(), self.sample_count() as f64);
                rows.iter().for_each(|row| add_scaled(&mut mean, 1.0 / n as f64, row));
                let square = |row: &Row| {
                    let lanes = row.iter().zip(&mean).take(batch.len());
                    lanes.map(|(x, mean)| (x - mean) * (x - mean)).sum::<f64>() / samples
                };
                let of_all: f64 = rows.iter().map(square).sum();
                sums.touch(0..n as u32);
                for (cell, row) in sums.cells.iter_mut().zip(rows) {
                    *cell += n as f64 * square(row) + of_all;
                }
                Ok(())
            })
        };
        let job = Job::new(n, batches(self.sample_count()), Job::own_cell, worker);
        let cost = Box::new(|batch: &[u32]| batch.len() as u64 * iteration.cost());
        Job { cost, bytes: iteration.bytes(), ..job }
    }
}

/// G(v, v) for each vertex. It is the energy of one ampere from v to the ground: Σ b² / d, over the
/// currents b of the forward solve.
fn diagonal_job(factor: &Factor, execution: Execution) -> Job<'_> {
    let n = factor.resistances.len();
    let worker = move || -> Worker<'_> {
        let (mut rows, mut is_listed, mut reach) =
            (LaneRows::default(), vec![false; n], Vec::new());
        rows.reset(n, 1, 0.0);
        Box::new(move |batch, sums| {
            let (currents, mut energy) = (rows.flat_mut(), Row::default());
            batch.iter().enumerate().for_each(|(lane, &it)| currents[it as usize][lane] = 1.0);
            factor.reach(&mut batch.iter().copied(), &mut is_listed, &mut reach);
            with_simd!(execution, _simd => for vertex in reach.iter().map(|&it| it as usize) {
                let current = std::mem::take(&mut currents[vertex]);
                add_scaled(&mut energy, factor.resistances[vertex], &current.map(|it| it * it));
                factor.pass_on(vertex, current, currents);
            });
            sums.touch(batch.iter().copied());
            batch.iter().zip(energy).for_each(|(&it, energy)| sums.cells[it as usize] = energy);
            Ok(())
        })
    };
    Job { bytes: size_of::<Row>() * n, ..Job::new(n, batches(n), Job::own_cell, worker) }
}
