//! The exact [`Factor`], made sixteen columns at a time.
//!
//! The method is left-looking. A *panel* has a column in each lane, so an earlier column is read once
//! for all that it changes there. That makes the dense end of the factor of a small world quick.

use semigraph_sparse::internal::{Execution, GROUP, LaneRows};

use super::circuit::Circuit;
use super::factor::Factor;
use super::{Row, add_scaled, zeros};
use crate::simd::with_simd;
use crate::{Monitor, Result};

/// It has at most so many `entries`.
pub(super) fn factor(
    circuit: &Circuit,
    entries: usize,
    execution: Execution,
    monitor: &Monitor,
) -> Result<Factor> {
    let (n, mut rows) = (circuit.len(), LaneRows::default());
    let mut panel = Panel {
        factor: Factor::with_capacity(entries),
        conductances: zeros(&mut rows, n),
        children: vec![Vec::new(); n],
        waiting: vec![Vec::new(); n.div_ceil(GROUP)],
    };
    let (mut edges, mut neighbors, mut star) =
        (circuit.edges.iter().peekable(), Vec::new(), Vec::new());
    for vertex in 0..n {
        let lane = vertex % GROUP;
        if lane == 0 {
            monitor.poll()?;
            for (earlier, from) in std::mem::take(&mut panel.waiting[vertex / GROUP]) {
                with_simd!(execution, _simd => panel.join_neighbors(earlier, from));
            }
        }
        // The neighbours are its own and those of its children in the elimination tree.
        neighbors.clear();
        while let Some(edge) = edges.next_if(|edge| edge.ends[0] as usize == vertex) {
            neighbors.push(edge.ends[1]);
            panel.conductances[edge.ends[1] as usize][lane] += edge.conductance;
        }
        for child in std::mem::take(&mut panel.children[vertex]) {
            neighbors.extend(&panel.factor.column(child as usize).0[1..]);
        }
        // They come in sorted runs, which this sort merges.
        neighbors.sort();
        neighbors.dedup();
        star.clear();
        let take = |&it: &u32| (it, std::mem::take(&mut panel.conductances[it as usize][lane]));
        star.extend(neighbors.iter().map(take));
        panel.factor.push(&star);

        let Some(&parent) = neighbors.first() else { continue };
        panel.children[parent as usize].push(vertex as u32);
        if parent as usize / GROUP == vertex / GROUP {
            with_simd!(execution, _simd => panel.join_neighbors(vertex as u32, 0));
        } else {
            panel.waiting[parent as usize / GROUP].push((vertex as u32, 0));
        }
    }
    Ok(panel.factor)
}

struct Panel<'a> {
    factor: Factor,
    /// By vertex: its conductance to each earlier vertex of the panel.
    conductances: &'a mut [Row],
    children: Vec<Vec<u32>>,
    /// By panel: the columns that change it, each with the place of its first neighbour there.
    waiting: Vec<Vec<(u32, u32)>>,
}

impl Panel<'_> {
    /// Eliminating `vertex` has joined each two neighbours a and b by p(a) p(b) d. Adds that for each a
    /// in this panel, which begin at the place `from` in its column.
    #[inline(always)]
    fn join_neighbors(&mut self, vertex: u32, from: u32) {
        let (neighbors, shares) = self.factor.column(vertex as usize);
        let (neighbors, shares) = (&neighbors[from as usize..], &shares[from as usize..]);
        let (panel, mut earlier) = (neighbors[0] as usize / GROUP, Row::default());
        let inside = neighbors.iter().take_while(|&&it| it as usize / GROUP == panel).count();
        for (&neighbor, &share) in neighbors[..inside].iter().zip(shares) {
            add_scaled(&mut self.conductances[neighbor as usize], share, &earlier);
            earlier[neighbor as usize % GROUP] = share / self.factor.resistances[vertex as usize];
        }
        for (&neighbor, &share) in neighbors[inside..].iter().zip(&shares[inside..]) {
            add_scaled(&mut self.conductances[neighbor as usize], share, &earlier);
        }
        if let Some(&next) = neighbors.get(inside) {
            self.waiting[next as usize / GROUP].push((vertex, from + inside as u32));
        }
    }
}
