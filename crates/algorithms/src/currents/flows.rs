//! The current on each vertex or edge, summed over all pairs that send one ampere to each other.
//!
//! By reciprocity, the current that a pair s, t drives through an edge is x(s) − x(t), for the potentials
//! x of that edge's [dipole](super::dipoles). So an edge takes one solve and one sort (Brandes and
//! Fleischer 2005). A vertex carries half of what its edges do, but nothing of its own pairs.
//!
//! All current between two blocks passes their cut vertex. So each block is solved alone, and a vertex
//! weighs as much as all that lies behind it.

use semigraph_sparse::internal::{Execution, GROUP, ones};

use super::circuit::{Circuit, Edge};
use super::differences::{Differences, Sums};
use super::dipoles::{Dipoles, resistances_to_ground};
use super::iteration::{Iteration, Workspace};
use super::pairs::RandomPairs;
use super::{Currents, Row, Systems, Totals, batches};
use crate::Result;
use crate::run::{Accumulator, Job, Worker};
use crate::search::{Blocks, Credit};
use crate::simd::with_simd;

/// Sorting a vertex takes about as long as solving for this many entries of the factor.
const SORTING: usize = 32;

impl Currents<'_> {
    /// Pairs are ordered, so each counts twice.
    pub(crate) fn through(&self, credit: Credit) -> Result<Totals> {
        let mut is_estimate = false;
        let values = self.search.by_block(credit, &mut |blocks| {
            let systems = self.systems(blocks)?;
            is_estimate = !systems.sampled.is_empty();
            self.inside_blocks(blocks, &systems, credit)
        })?;
        Ok(Totals { values, is_estimate })
    }

    /// By vertex or by arc of the blocks.
    fn inside_blocks(
        &self,
        blocks: &Blocks,
        systems: &Systems,
        credit: Credit,
    ) -> Result<Vec<f64>> {
        let Systems { circuit, factor, sampled } = systems;
        let block = |circuit| Block {
            circuit,
            weights: Circuit::select(circuit, &blocks.weights),
            on_edges: credit.on_arcs,
            execution: self.search.tuning().execution(),
        };
        let (parts, to_ground) = (
            Vec::from_iter(systems.circuits().map(block)),
            resistances_to_ground(circuit, factor)?,
        );
        let mut jobs = vec![parts[0].exact_job(systems, &to_ground)];
        jobs.extend(parts[1..].iter().zip(sampled).map(|(part, it)| part.sampled_job(it, self)));
        let measure = if credit.on_arcs { "current on edges" } else { "current on vertices" };
        let results = self.run(measure, systems, &jobs)?;

        let graph = blocks.graph;
        let mut totals =
            vec![0.0; if credit.on_arcs { graph.arcs().nnz() } else { graph.vertex_count() }];
        for (Block { circuit, .. }, cells) in parts.iter().zip(results) {
            if credit.on_arcs {
                circuit.edges.iter().zip(cells).for_each(|(edge, it)| totals[edge.arc] = 2.0 * it);
            } else {
                circuit.vertices.iter().zip(cells).for_each(|(&v, it)| totals[v as usize] = it);
            }
        }
        Ok(totals)
    }
}

/// The blocks that one job solves. It has a cell for each edge or for each vertex.
struct Block<'a> {
    circuit: &'a Circuit,
    /// By vertex: how many it stands for.
    weights: Vec<f64>,
    on_edges: bool,
    execution: Execution,
}

impl Block<'_> {
    fn job<'a>(&self, solves: usize, worker: impl Fn() -> Worker<'a> + Sync + 'a) -> Job<'a> {
        let items = self.circuit.len().max(self.circuit.edges.len());
        Job::new(items, batches(solves), Job::own_cell, worker)
    }

    fn add(&self, edge: u32, Sums { all, without }: Sums, sums: &mut Accumulator<'_>) {
        if self.on_edges {
            sums.touch([edge]);
            sums.cells[edge as usize] += all;
            return;
        }
        let ends = self.circuit.edges[edge as usize].ends;
        sums.touch(ends);
        ends.iter().zip(without).for_each(|(&end, current)| sums.cells[end as usize] += current);
    }

    /// Its sources are the edges.
    fn exact_job<'a>(&'a self, systems: &'a Systems, to_ground: &'a [f64]) -> Job<'a> {
        let Systems { circuit, factor, .. } = systems;
        let part_of = |edge: &Edge| circuit.part_of(edge.ends[0]);
        let worker = move || -> Worker<'a> {
            let (mut dipoles, mut differences) =
                (Dipoles::new(factor, to_ground), Differences::default());
            let mut lanes = Vec::new();
            Box::new(move |batch, sums| {
                let mut numbers = batch.iter().copied();
                let edges = &circuit.edges[batch[0] as usize..][..batch.len()];
                for edges in edges.chunk_by(|one, next| part_of(one) == part_of(next)) {
                    let part = part_of(&edges[0]);
                    let rows = with_simd!(self.execution, _simd => dipoles.potentials(part.clone(), edges));
                    transpose(rows, &mut lanes);
                    let weights = &self.weights[part.clone()];
                    let total = weights.iter().sum();
                    let each = edges.iter().zip(lanes.chunks(part.len()));
                    for ((edge, potentials), number) in each.zip(&mut numbers) {
                        let ends = edge.ends.map(|end| self.weights[end as usize]);
                        let own = differences.sums(potentials, weights, total, ends);
                        self.add(number, own, sums);
                    }
                }
                Ok(())
            })
        };
        let cost = move |&edge: &u32| {
            let part = part_of(&circuit.edges[edge as usize]);
            (SORTING * part.len() + factor.entries(part)) as u64
        };
        Job {
            cost: Box::new(move |batch| batch.iter().map(cost).sum()),
            bytes: 4 * size_of::<Row>() * circuit.len(),
            ..self.job(circuit.edges.len(), worker)
        }
    }

    /// Its sources are the numbers of the samples. Each is a pair, drawn in proportion to its weight.
    fn sampled_job<'a>(&'a self, iteration: &'a Iteration, currents: &'a Currents<'_>) -> Job<'a> {
        let worker = move || -> Worker<'a> {
            let (mut workspace, pairs) =
                (Workspace::default(), RandomPairs::new(self.circuit, &self.weights));
            let weight = pairs.total() / currents.sample_count() as f64;
            Box::new(move |batch, sums| {
                let ends = Vec::from_iter(batch.iter().map(|&it| pairs.draw(currents.seed, it)));
                let mut own_lanes = vec![0u16; self.circuit.len()];
                for (lane, pair) in ends.iter().enumerate() {
                    pair.iter().for_each(|&end| own_lanes[end as usize] |= 1 << lane);
                }
                let flows = iteration.currents(&ends, &mut workspace, &|| sums.poll())?;
                for ((number, edge), flow) in (0..).zip(&self.circuit.edges).zip(flows) {
                    // A vertex carries nothing of its own pairs.
                    let sum = |lanes: u16| {
                        weight * ones(lanes.into()).map(|lane| flow[lane].abs()).sum::<f64>()
                    };
                    let without = edge.ends.map(|end| sum(!own_lanes[end as usize]));
                    self.add(number, Sums { all: sum(!0), without }, sums);
                }
                Ok(())
            })
        };
        let (cost, bytes) = (iteration.cost(), iteration.bytes());
        let cost = Box::new(move |batch: &[u32]| batch.len() as u64 * cost);
        Job { cost, bytes, ..self.job(currents.sample_count(), worker) }
    }
}

/// Lists the values of one lane after another.
fn transpose(rows: &[Row], lanes: &mut Vec<f64>) {
    lanes.resize(GROUP * rows.len(), 0.0);
    for (tile, first) in rows.chunks(64).zip((0..).step_by(64)) {
        for (lane, values) in lanes.chunks_exact_mut(rows.len()).enumerate() {
            values[first..].iter_mut().zip(tile).for_each(|(value, row)| *value = row[lane]);
        }
    }
}
