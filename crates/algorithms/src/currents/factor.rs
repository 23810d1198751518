//! The Laplacian as L = (I − P) D (I − P)ᵀ, and the two triangular solves.
//!
//! Eliminating a vertex v leaves a smaller circuit, in which its neighbours are joined directly: that
//! is the star-mesh transform. The pivot d(v) is the sum of the conductances of v at that moment, and
//! column v of P has the share of each neighbour in it. Nothing is subtracted, so every entry is
//! accurate however the conductances differ (Grassmann, Taksar and Heyman 1985).

use std::ops::Range;

use super::{Row, add_scaled};

/// Vertices are eliminated in the order of their numbers.
pub(super) struct Factor {
    offsets: Vec<usize>,
    /// For each vertex its later neighbours, ascending, and their shares.
    neighbors: Vec<u32>,
    shares: Vec<f64>,
    /// By vertex: 1 / d, or 0 for a ground.
    pub(super) resistances: Vec<f64>,
}

impl Factor {
    pub(super) fn bytes(entries: usize) -> usize {
        entries.saturating_mul(size_of::<u32>() + size_of::<f64>())
    }

    pub(super) fn with_capacity(entries: usize) -> Self {
        let (neighbors, shares) = (Vec::with_capacity(entries), Vec::with_capacity(entries));
        Self { offsets: vec![0], neighbors, shares, resistances: Vec::new() }
    }

    /// Eliminates the next vertex, given its conductance to each later neighbour. Gives its pivot.
    pub(super) fn push(&mut self, star: &[(u32, f64)]) -> f64 {
        let pivot: f64 = star.iter().map(|it| it.1).sum();
        self.neighbors.extend(star.iter().map(|it| it.0));
        self.shares.extend(star.iter().map(|it| it.1 / pivot));
        self.offsets.push(self.neighbors.len());
        self.resistances.push(if star.is_empty() { 0.0 } else { pivot.recip() });
        pivot
    }

    /// The later neighbours of a vertex, and their shares.
    #[inline(always)]
    pub(super) fn column(&self, vertex: usize) -> (&[u32], &[f64]) {
        let entries = self.offsets[vertex]..self.offsets[vertex + 1];
        (&self.neighbors[entries.clone()], &self.shares[entries])
    }

    pub(super) fn entries(&self, vertices: Range<usize>) -> usize {
        self.offsets[vertices.end] - self.offsets[vertices.start]
    }

    /// Lists, ascending, the vertices that currents into `starts` pass in the forward solve. In an exact
    /// factor those are their ancestors in the elimination tree. `is_listed` is clear before and after.
    pub(super) fn reach(
        &self,
        starts: &mut dyn Iterator<Item = u32>,
        is_listed: &mut [bool],
        reach: &mut Vec<u32>,
    ) {
        reach.clear();
        for start in starts {
            let parent = |&vertex: &u32| self.column(vertex as usize).0.first().copied();
            let is_new = |&vertex: &u32| !std::mem::replace(&mut is_listed[vertex as usize], true);
            reach.extend(std::iter::successors(Some(start), parent).take_while(is_new));
        }
        reach.sort_unstable();
        reach.iter().for_each(|&vertex| is_listed[vertex as usize] = false);
    }

    /// One step of the forward solve: the `current` into a vertex goes on to its later neighbours.
    #[inline(always)]
    pub(super) fn pass_on(&self, vertex: usize, current: Row, currents: &mut [Row]) {
        let (neighbors, shares) = self.column(vertex);
        for (&neighbor, &share) in neighbors.iter().zip(shares) {
            add_scaled(&mut currents[neighbor as usize], share, &current);
        }
    }

    /// The backward solve. It turns what the forward one left in the rows of a `part` into potentials.
    #[inline(always)]
    pub(super) fn substitute(&self, part: Range<usize>, rows: &mut [Row]) {
        for vertex in part.rev() {
            let ((neighbors, shares), mut potential) = (self.column(vertex), Row::default());
            add_scaled(&mut potential, self.resistances[vertex], &rows[vertex]);
            for (&neighbor, &share) in neighbors.iter().zip(shares) {
                add_scaled(&mut potential, share, &rows[neighbor as usize]);
            }
            rows[vertex] = potential;
        }
    }

    /// Turns the currents into each vertex into its potentials.
    #[inline(always)]
    pub(super) fn solve(&self, rows: &mut [Row]) {
        for vertex in 0..rows.len() {
            self.pass_on(vertex, rows[vertex], rows);
        }
        self.substitute(0..rows.len(), rows);
    }
}
