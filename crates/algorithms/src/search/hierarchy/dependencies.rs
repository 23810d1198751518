//! σ and δ over the tight arcs of a hierarchy.
//!
//! Seen from afar, the sources of a batch reach most vertices all by the same arc. The σ of such a
//! vertex is a multiple of its tail's, and all that it passes back goes to that tail. So it takes
//! a few scalar operations, and only the *junctions*, where lanes differ or paths tie, take rows.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Execution, GROUP, Group};
use semigraph_sparse::lanes::LANES;

use super::factor::{Hierarchy, Shortcut};
use super::sweep::{Scope, TightArcs};
use crate::graph::NONE;
use crate::search::solver::{Count, Doubles, Lane, add_to_row, load_scaled};
use crate::simd::with_simd;

const G: usize = LANES / GROUP;
type Row = [Group<f64>; G];
const ZEROS: Row = [[0.0; GROUP]; G];

/// Where a vertex's dependency goes among the results. Those of its arcs follow.
#[inline(always)]
pub(crate) fn vertex_cell(hierarchy: &Hierarchy, vertex: usize) -> usize {
    hierarchy.arcs_down_to(vertex).start + vertex
}

#[inline(always)]
fn arc_cell(vertex: usize, arc: usize) -> usize {
    arc + vertex + 1
}

/// How a vertex on the stack is reached: its σ is `factor` times that of the junction at a depth.
#[derive(Clone, Copy, Default)]
struct Reached {
    junction: u32,
    factor: f64,
}

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Junction {
    sigma: Row,
    /// By lane: the dependency on it, as far as that comes by way of other junctions.
    delta: Row,
    /// The weight of the targets that it leads to without another junction.
    targets: f64,
    /// The lanes that reach it, and the sum of the weights of their sources.
    lanes: u64,
    sources: f64,
    vertex: u32,
}

/// A vertex that is no junction, with the one arc by which all lanes reach it.
struct Plain {
    vertex: u32,
    arc: usize,
    /// The weight of the pairs that end at it.
    ending: f64,
}

/// σ and (1 + δ) / σ of the paths that only climb to a vertex.
#[derive(Clone, Copy, Default)]
struct Climb {
    sigma: Row,
    coefficient: Row,
}

/// The workspace.
#[derive(Default)]
pub(crate) struct Dependencies {
    /// By depth: how the vertex at hand and its ancestors are reached.
    stack: Vec<Reached>,
    /// By depth. Only those at the depths in `open` are ancestors of the vertex at hand.
    junctions: Vec<Junction>,
    open: Vec<u32>,
    plain: Vec<Plain>,
    /// By vertex: the dependency on it, summed over the lanes.
    passing: Vec<f64>,
    /// By place in [`Scope::upper`].
    climbs: Vec<Climb>,
}

/// One batch, with the weight of each lane's source and of each target.
pub(crate) struct SweptBatch<'a> {
    pub(crate) hierarchy: &'a Hierarchy,
    pub(crate) scope: &'a Scope,
    pub(crate) tight: &'a TightArcs,
    pub(crate) sources: Row,
    pub(crate) targets: &'a [f64],
    /// Targets below this vertex count twice.
    pub(crate) doubled_below: usize,
}

impl SweptBatch<'_> {
    #[inline(always)]
    fn target(&self, vertex: usize) -> f64 {
        self.targets[vertex] * if vertex < self.doubled_below { 2.0 } else { 1.0 }
    }

    /// All lanes, but for the one that starts at this vertex.
    #[inline(always)]
    fn other_lanes(&self, vertex: usize) -> u64 {
        let own = || self.scope.sources.iter().position(|&source| source as usize == vertex);
        (self.scope.places[vertex] != NONE).then(own).flatten().map_or(!0, |lane| !(1 << lane))
    }
}

impl Dependencies {
    /// Adds the dependencies of a batch to the cells of the vertices and arcs of the hierarchy.
    pub(crate) fn accumulate(
        &mut self,
        execution: Execution,
        batch: &SweptBatch,
        cells: &mut [f64],
    ) {
        if self.stack.is_empty() {
            let height = batch.hierarchy.tree.height();
            self.stack = vec![Reached::default(); height];
            self.junctions = vec![Junction::default(); height];
            self.passing = vec![0.0; batch.targets.len()];
        }
        with_simd!(execution, simd => {
            self.count_climbs(simd, batch);
            self.descend(simd, batch, cells);
            self.accumulate_climbs(simd, batch, cells);
        });
        for Plain { vertex, arc, ending } in self.plain.drain(..).rev() {
            let (vertex, tail) = (vertex as usize, batch.hierarchy.arcs[arc].ancestor as usize);
            let passing = self.passing[vertex];
            cells[vertex_cell(batch.hierarchy, vertex)] += passing;
            cells[arc_cell(vertex, arc)] += passing + ending;
            self.passing[tail] += passing + ending;
        }
    }

    #[inline(always)]
    fn count_climbs<S: Simd>(&mut self, simd: S, batch: &SweptBatch) {
        let SweptBatch { hierarchy, scope, tight, .. } = *batch;
        self.climbs.clear();
        self.climbs.resize(scope.upper.len(), Climb::default());
        for (lane, &source) in scope.sources.iter().enumerate() {
            self.climbs[scope.places[source as usize] as usize].sigma[lane / GROUP][lane % GROUP] =
                1.0;
        }
        for (place, &vertex) in scope.upper.iter().enumerate().rev() {
            for arc in hierarchy.arcs_up_from(vertex as usize).filter(|&it| tight.lanes[it] != 0) {
                let sigma = load_scaled(simd, &self.climbs[place].sigma, hierarchy.arcs[arc].count);
                let head = scope.places[hierarchy.arcs[arc].ancestor as usize] as usize;
                add_to_row(simd, tight.lanes[arc], &mut self.climbs[head].sigma, &sigma);
            }
        }
    }

    /// Counts on the way down the tree, and accumulates a junction once its subtree is done.
    #[inline(always)]
    fn descend<S: Simd>(&mut self, simd: S, batch: &SweptBatch, cells: &mut [f64]) {
        let SweptBatch { hierarchy, scope, tight, .. } = *batch;
        for vertex in scope.range.start..=scope.range.end {
            let is_end = vertex == scope.range.end;
            let depth = if is_end { 0 } else { hierarchy.tree.depths[vertex] };
            while let Some(done) = self.open.pop_if(|open| *open >= depth) {
                self.close(simd, batch, done as usize, cells);
            }
            if is_end {
                break;
            }
            self.passing[vertex] = 0.0;
            let (mut tight_arcs, mut last) = (0, 0);
            for arc in hierarchy.arcs_down_to(vertex) {
                tight_arcs += usize::from(tight.lanes[arc] != 0);
                last = std::hint::select_unpredictable(tight.lanes[arc] != 0, arc, last);
            }
            if tight_arcs > 1 || scope.places[vertex] != NONE {
                self.open(simd, batch, vertex, depth as usize);
            } else if tight_arcs == 1 {
                let arc = &hierarchy.arcs[last];
                let Reached { junction, factor } = self.stack[arc.depth as usize];
                self.stack[depth as usize] = Reached { junction, factor: factor * arc.count };
                let (junction, target) =
                    (&mut self.junctions[junction as usize], batch.target(vertex));
                junction.targets += target;
                let ending = target * junction.sources;
                self.plain.push(Plain { vertex: vertex as u32, arc: last, ending });
            }
        }
    }

    /// The depth of the junction above an arc, and σ of the paths that end with that arc.
    #[inline(always)]
    fn sigma_by<S: Simd>(&self, simd: S, arc: &Shortcut) -> (usize, [Doubles<S>; G]) {
        let Reached { junction, factor } = self.stack[arc.depth as usize];
        let sigma = &self.junctions[junction as usize].sigma;
        (junction as usize, load_scaled(simd, sigma, factor * arc.count))
    }

    /// Makes a vertex a junction, and counts the paths to it.
    #[inline(always)]
    fn open<S: Simd>(&mut self, simd: S, batch: &SweptBatch, vertex: usize, depth: usize) {
        let (mut sigma, mut lanes, place) = (ZEROS, 0, batch.scope.places[vertex] as usize);
        if let Some(Climb { sigma: climbed, .. }) = self.climbs.get(place) {
            lanes = batch.tight.climbs[place];
            add_to_row(simd, lanes, &mut sigma, &load_scaled(simd, climbed, 1.0));
        }
        for arc in batch.hierarchy.arcs_down_to(vertex).filter(|&arc| batch.tight.lanes[arc] != 0) {
            let (_, by_arc) = self.sigma_by(simd, &batch.hierarchy.arcs[arc]);
            add_to_row(simd, batch.tight.lanes[arc], &mut sigma, &by_arc);
            lanes |= batch.tight.lanes[arc];
        }
        let sources = sum_where(simd, lanes, load_scaled(simd, &batch.sources, 1.0));
        let vertex = vertex as u32;
        self.junctions[depth] =
            Junction { sigma, delta: ZEROS, targets: 0.0, lanes, sources, vertex };
        self.stack[depth] = Reached { junction: depth as u32, factor: 1.0 };
        self.open.push(depth as u32);
    }

    /// Passes the dependencies of the junction at a depth back along its arcs.
    #[inline(always)]
    fn close<S: Simd>(&mut self, simd: S, batch: &SweptBatch, depth: usize, cells: &mut [f64]) {
        let (hierarchy, junction) = (batch.hierarchy, &self.junctions[depth]);
        let (vertex, mut delta) =
            (junction.vertex as usize, load_scaled(simd, &batch.sources, junction.targets));
        let (mut coefficient, target) = (delta, batch.target(vertex));
        for g in 0..G {
            delta[g] = delta[g].plus(f64::load(simd, &junction.delta[g]));
            let ending = f64::scale(f64::load(simd, &batch.sources[g]), target);
            coefficient[g] =
                f64::over_sigma(delta[g].plus(ending), f64::load(simd, &junction.sigma[g]));
        }
        let others = junction.lanes & batch.other_lanes(vertex);
        cells[vertex_cell(hierarchy, vertex)] += sum_where(simd, others, delta);

        let place = batch.scope.places[vertex] as usize;
        if let Some(Climb { coefficient: climbing, .. }) = self.climbs.get_mut(place) {
            add_to_row(simd, batch.tight.climbs[place], climbing, &coefficient);
        }
        for arc in hierarchy.arcs_down_to(vertex).filter(|&arc| batch.tight.lanes[arc] != 0) {
            let (tail, sigma) = self.sigma_by(simd, &hierarchy.arcs[arc]);
            let (lanes, along) = (batch.tight.lanes[arc], product(sigma, coefficient));
            add_to_row(simd, lanes, &mut self.junctions[tail].delta, &along);
            let total = sum_where(simd, lanes, along);
            cells[arc_cell(vertex, arc)] += total;
            self.passing[hierarchy.arcs[arc].ancestor as usize] += total;
        }
    }

    #[inline(always)]
    fn accumulate_climbs<S: Simd>(&mut self, simd: S, batch: &SweptBatch, cells: &mut [f64]) {
        let SweptBatch { hierarchy, scope, tight, .. } = *batch;
        for (place, vertex) in scope.upper.iter().map(|&vertex| vertex as usize).enumerate() {
            let others = batch.other_lanes(vertex);
            for arc in hierarchy.arcs_up_from(vertex).filter(|&arc| tight.lanes[arc] != 0) {
                let head = scope.places[hierarchy.arcs[arc].ancestor as usize] as usize;
                let onward =
                    load_scaled(simd, &self.climbs[head].coefficient, hierarchy.arcs[arc].count);
                let Climb { sigma, coefficient } = &mut self.climbs[place];
                add_to_row(simd, tight.lanes[arc], coefficient, &onward);
                let along = product(load_scaled(simd, sigma, 1.0), onward);
                cells[arc_cell(vertex, arc)] += sum_where(simd, tight.lanes[arc], along);
                cells[vertex_cell(hierarchy, vertex)] +=
                    sum_where(simd, tight.lanes[arc] & others, along);
            }
        }
    }
}

#[inline(always)]
fn product<S: Simd>(mut a: [Doubles<S>; G], b: [Doubles<S>; G]) -> [Doubles<S>; G] {
    for g in 0..G {
        a[g] = a[g].times(b[g]);
    }
    a
}

#[inline(always)]
fn sum_where<S: Simd>(simd: S, lanes: u64, values: [Doubles<S>; G]) -> f64 {
    let mut sum = Doubles::splat(simd, 0.0);
    for (g, values) in values.into_iter().enumerate() {
        sum = f64::add_where(simd, lanes >> (GROUP * g), sum, values);
    }
    sum.sum()
}
