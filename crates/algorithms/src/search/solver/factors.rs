//! The factor of each pair of a batch: a row of lanes for each row of its [`Dag`].

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{GROUP, LaneRows};

use super::Paths;
use crate::search::dag::Dag;
use crate::search::weights::PairFactors;

#[derive(Debug, Default)]
pub(crate) struct FactorRows {
    pub(super) rows: LaneRows<f64>,
}

impl FactorRows {
    /// Finds the factors of the pairs of `paths`, which are those of a search of `arcs`.
    pub(crate) fn fill(&mut self, paths: Paths<'_>, arcs: &Csr<()>, factors: PairFactors<'_>) {
        let Paths { dag, execution, .. } = paths;
        if let Some(decay) = factors.decay {
            self.rows.reset(dag.vertices.len(), dag.groups(), 0.0);
            execution.vectorize(
                #[inline(always)]
                || self.decay(dag, arcs, decay),
            );
        }
        if let Some(rate) = factors.rate {
            self.rows.reset(dag.vertices.len(), dag.groups(), 0.0);
            let cells = self.rows.flat_mut().as_flattened_mut();
            for (row, lane) in dag.pairs() {
                cells[place(dag, row, lane)] = libm::exp(-rate * dag.cost_at(row, lane));
            }
        }
        let Some(trips) = factors.trips else { return };
        let decays = factors.decay.is_some() || factors.rate.is_some();
        let mut entries = Vec::new();
        for (lane, &source) in dag.vertices[..dag.lanes].iter().enumerate() {
            for at in trips.row_range(source as usize) {
                if let Some(row) = dag.row_of(trips.indices()[at]) {
                    let decay = if decays { self.get(dag, row, lane) } else { 1.0 };
                    entries.push((place(dag, row, lane), trips.values()[at] * decay));
                }
            }
        }
        self.rows.reset(dag.vertices.len(), dag.groups(), 0.0);
        let cells = self.rows.flat_mut().as_flattened_mut();
        entries.into_iter().for_each(|(place, factor)| cells[place] = factor);
    }

    pub(crate) fn get(&self, dag: &Dag, row: usize, lane: usize) -> f64 {
        self.rows.flat().as_flattened()[place(dag, row, lane)]
    }

    /// Multiplies the `decay` of the arcs along the paths. That takes a product for each link, in
    /// place of an exponential for each pair.
    #[inline(always)]
    fn decay(&mut self, dag: &Dag, arcs: &Csr<()>, decay: &[f64]) {
        let (groups, rows) = (dag.groups(), self.rows.flat_mut());
        (0..dag.lanes).for_each(|lane| rows.as_flattened_mut()[place(dag, lane, lane)] = 1.0);
        for (row, links) in dag.whole().visits() {
            let decay = &decay[arcs.row_range(dag.vertices[row] as usize)];
            for link in links {
                let (factor, heads) = (decay[link.rank as usize], link.row as usize * groups);
                for g in 0..groups {
                    let (tail, lanes) = (rows[row * groups + g], link.lanes >> (GROUP * g));
                    for (lane, head) in rows[heads + g].iter_mut().enumerate() {
                        let through =
                            if lanes & 1 << lane != 0 { tail[lane] * factor } else { 0.0 };
                        *head = if through > *head { through } else { *head };
                    }
                }
            }
        }
    }
}

fn place(dag: &Dag, row: usize, lane: usize) -> usize {
    row * dag.groups() * GROUP + lane
}
