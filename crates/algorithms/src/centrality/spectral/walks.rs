//! Which matrix each measure iterates on, and what the result means on a graph in pieces.
//!
//! The theory of Perron and Frobenius says which pieces the dominant eigenvector lies on (Schneider
//! 1986). The others get an exact 0, and not what rounding left there.

use std::borrow::Cow;
use std::cell::Cell;

use semigraph_sparse::internal::threads;

use super::krylov::{Eigenpair, dominant, normalize};
use super::{Spectral, SpectralOptions, series};
use crate::centrality::arcs::Arcs;
use crate::connectivity::{UnionFind, components, tarjan};
use crate::error::require;
use crate::linalg::{dot, largest};
use crate::{Error, Graph, Monitor, Result};

/// An iteration gives up after visiting so many vertices and arcs, within these numbers of products.
const MOST_WORK: usize = 1 << 28;
const PRODUCTS: [usize; 2] = [20_000, 200_000];
/// Katz's series gets so many products before the eigenvalue is asked whether it converges at all.
const TRIAL_PRODUCTS: usize = 100;
/// A component has the largest eigenvalue if its residual is below this fraction of that.
const TIE: f64 = 1e-7;
/// An entry of a unit eigenvector that is below this is rounding.
const NOISE: f64 = 1e-13;

/// A graph whose strengths are above 0 and at most 1, so that their squares stay in range.
pub(super) struct Walks<'a> {
    graph: Cow<'a, Graph>,
    /// What they were divided by.
    scale: f64,
    measure: &'static str,
    monitor: &'a Monitor,
    /// How many more products may be taken.
    products: Cell<usize>,
}

impl Walks<'_> {
    pub(super) fn run<T: Send>(
        given: &Graph,
        measure: &'static str,
        SpectralOptions { monitor }: &SpectralOptions,
        work: impl FnOnce(&Walks<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        let mut graph = given.checked_strengths()?;
        let scale = graph.arc_weights().map_or(1.0, largest);
        if let Some(weights) = graph.arc_weights() {
            let scaled: Vec<f64> = weights.iter().map(|weight| weight / scale).collect();
            let (pattern, arcs) = graph.keeping_arcs(|arc| scaled[arc] > 0.0)?;
            graph =
                Cow::Owned(pattern.with_arc_weights(arcs.iter().map(|&it| scaled[it]).collect()));
        }
        let size = graph.vertex_count() + graph.arcs().nnz() + 1;
        let products = Cell::new((MOST_WORK / size).clamp(PRODUCTS[0], PRODUCTS[1]));
        // From inside the pool, no product has to wake a thread.
        threads::in_pool(move || work(&Walks { graph, scale, measure, monitor, products }))
    }

    fn times(&self, arcs: &Arcs, vector: &[f64]) -> Result<Vec<f64>> {
        self.monitor.poll()?;
        let left = self.products.get().checked_sub(1).ok_or(Error::NotConverged(self.measure))?;
        self.products.set(left);
        arcs.times(vector.to_vec())
    }

    fn ones(&self) -> Vec<f64> {
        vec![1.0; self.graph.vertex_count()]
    }

    fn undefined(&self, reason: &'static str) -> Error {
        Error::Undefined { measure: self.measure, reason }
    }

    /// The strong component of each vertex, and the dominant eigenpair of the arcs inside those.
    fn spectrum(&self) -> Result<(Vec<u32>, Eigenpair)> {
        let graph = &*self.graph;
        if !graph.is_directed() {
            let (arcs, found) = (Arcs::incoming(graph), components(graph, &Default::default())?);
            let start = graph.vertices().map(|it| f64::from(!graph.neighbors(it).is_empty()));
            let pair = dominant(&|it| self.times(&arcs, it), true, start.collect())?;
            return Ok((found.groups().to_vec(), pair));
        }
        let component = tarjan(graph.arcs(), []).0;
        let (cyclic, arcs) = Arcs::inside(graph, &component)?;
        let of = |arcs| dominant(&|it| self.times(arcs, it), false, vec![1.0; cyclic.len()]);
        let (pair, transposed) = (of(&arcs)?, arcs.transposed());
        // Where the scores span many orders of magnitude, a wrong value can have a small residual.
        if pair.was_hard && (of(&transposed)?.value - pair.value).abs() > TIE * pair.value {
            return Err(Error::NotConverged(self.measure));
        }
        let [vector, residual] = [pair.vector, pair.residual].map(|part| {
            let mut whole = vec![0.0; component.len()];
            cyclic.iter().zip(part).for_each(|(&vertex, entry)| whole[vertex as usize] = entry);
            whole
        });
        Ok((component, Eigenpair { vector, residual, ..pair }))
    }

    pub(super) fn eigenvector(&self) -> Result<Spectral> {
        let (graph, (component, pair)) = (&*self.graph, self.spectrum()?);
        if pair.value == 0.0 && graph.vertex_count() > 0 {
            let is_empty = graph.arcs().nnz() == 0;
            return Err(self.undefined(if is_empty { "has no edges" } else { "has no cycle" }));
        }
        let mut is_dominant = dominant_components(&pair, &component);
        let mut is_reached = vec![false; component.len()];
        if graph.is_directed() {
            keep_last(graph, &component, &mut is_dominant);
            is_reached = downstream(graph, &component, &is_dominant);
        }
        let mut scores = restricted(pair.vector, &component, &is_dominant);
        let reached = graph.vertices().filter(|&it| is_reached[component[it as usize] as usize]);
        self.spread(&mut scores, pair.value, &Vec::from_iter(reached))?;
        let is_left_out = |&&own: &&u32| !is_dominant[own as usize] && !is_reached[own as usize];
        let left_out = component.iter().filter(is_left_out).count();
        let warning = self.doubt_uniqueness(&is_dominant).or(self.doubt_zeros(left_out));
        Ok(Spectral { scores: of_unit_length(scores)?, warning })
    }

    /// Solves λ x = Aᵀ x for the scores that are `downstream` of the given ones.
    fn spread(&self, scores: &mut [f64], eigenvalue: f64, downstream: &[u32]) -> Result<()> {
        if downstream.is_empty() {
            return Ok(());
        }
        let sent = self.graph.vertices().map(|from| (from, scores[from as usize] / eigenvalue));
        let mut inflow = vec![0.0; scores.len()];
        for (from, score) in sent.filter(|&(_, score)| score > 0.0) {
            self.graph
                .weighted_neighbors(from)
                .for_each(|(to, it)| inflow[to as usize] += score * it);
        }
        let arcs = Arcs::incoming(&self.graph.subgraph(downstream)?);
        let first = downstream.iter().map(|&vertex| inflow[vertex as usize]).collect();
        let sums = series::sum(&|term| self.times(&arcs, term), eigenvalue.recip(), first)?;
        downstream.iter().zip(sums).for_each(|(&vertex, sum)| scores[vertex as usize] = sum);
        Ok(())
    }

    fn doubt_zeros(&self, count: usize) -> Option<String> {
        let measure = self.measure;
        let (connected, outside) = if self.graph.is_directed() {
            ("strongly connected", "that are not reached from")
        } else {
            ("connected", "outside")
        };
        (count > 0).then(|| {
            format!(
                "the graph is not {connected}, so {measure} is 0 for the vertices {outside} the \
                 component with the largest eigenvalue ({count})"
            )
        })
    }

    fn doubt_uniqueness(&self, is_dominant: &[bool]) -> Option<String> {
        let (measure, count) = (self.measure, is_dominant.iter().filter(|&&it| it).count());
        (count > 1).then(|| {
            format!(
                "{measure} is not unique, since {count} parts of the graph that are not connected \
                 share the largest eigenvalue; scores compare only within one"
            )
        })
    }

    pub(super) fn katz(&self, alpha: f64) -> Result<Spectral> {
        let (arcs, factor) = (Arcs::incoming(&self.graph), alpha * self.scale);
        let sum = || series::sum(&|term| self.times(&arcs, term), factor, self.ones());
        let products = self.products.replace(TRIAL_PRODUCTS);
        let scores = match sum() {
            Err(Error::NotConverged(_) | Error::Overflow(_)) => {
                self.products.set(products);
                let limit = (self.spectrum()?.1.value * self.scale).recip();
                require!(
                    alpha < limit * (1.0 - 1e-10),
                    "alpha",
                    "Katz centrality diverges at {alpha}; it must be below {}, which is one over the \
                     largest eigenvalue",
                    limit as f32
                );
                sum()?
            }
            trial => trial?,
        };
        Ok(Spectral { scores: of_unit_length(scores)?, warning: None })
    }

    pub(super) fn hits(&self) -> Result<[Spectral; 2]> {
        let graph = &*self.graph;
        if !graph.is_directed() || graph.arcs().nnz() == 0 {
            // On a bipartite graph AᵀA has a vector for each side, and this is the one of both.
            return self.eigenvector().map(|it| [it.clone(), it]);
        }
        let incoming = Arcs::incoming(graph);
        let outgoing = incoming.transposed();
        let twice = |vector: &[f64]| incoming.times(self.times(&outgoing, vector)?);
        let pair = dominant(&twice, true, incoming.times(self.ones())?)?;
        // AᵀA joins the vertices that some vertex points to together.
        let sets = UnionFind::new(graph.vertex_count());
        for heads in graph.vertices().map(|vertex| graph.neighbors(vertex)) {
            heads.iter().skip(1).for_each(|&head| sets.union(heads[0], head));
        }
        let component = sets.into_roots();
        let is_dominant = dominant_components(&pair, &component);
        let authority = restricted(pair.vector, &component, &is_dominant);
        let (hub, warning) =
            (outgoing.times(authority.clone())?, self.doubt_uniqueness(&is_dominant));
        Ok([hub, authority].map(|scores| Spectral { scores, warning: warning.clone() }))
    }
}

/// By component of a matrix that joins none of them: whether it has the eigenvalue.
fn dominant_components(pair: &Eigenpair, component: &[u32]) -> Vec<bool> {
    let mut squares = vec![[0.0; 2]; component.len()];
    for ((&own, entry), residual) in component.iter().zip(&pair.vector).zip(&pair.residual) {
        let [mass, error] = &mut squares[own as usize];
        (*mass, *error) = (*mass + entry * entry, *error + residual * residual);
    }
    let has_it = |[mass, error]: [f64; 2]| error < (TIE * pair.value).powi(2) * mass;
    squares.into_iter().map(has_it).collect()
}

fn restricted(mut vector: Vec<f64>, component: &[u32], is_kept: &[bool]) -> Vec<f64> {
    let entries = vector.iter_mut().zip(component);
    entries.filter(|(it, own)| !is_kept[**own as usize] || **it < NOISE).for_each(|it| *it.0 = 0.0);
    vector
}

/// Of dominant components that lead to one another, walks pile up in the last.
fn keep_last(graph: &Graph, component: &[u32], is_dominant: &mut [bool]) {
    if is_dominant.iter().filter(|&&it| it).count() > 1 {
        let leads_on = downstream(&graph.reversed(), component, is_dominant);
        is_dominant.iter_mut().zip(leads_on).for_each(|(it, leads_on)| *it &= !leads_on);
    }
}

/// By component: whether a path leads there from another, which is one of the `sources`.
fn downstream(graph: &Graph, component: &[u32], sources: &[bool]) -> Vec<bool> {
    let of = |vertex: u32| component[vertex as usize] as usize;
    let mut is_seen: Vec<bool> = graph.vertices().map(|vertex| sources[of(vertex)]).collect();
    let mut open: Vec<u32> = graph.vertices().filter(|&it| is_seen[it as usize]).collect();
    let mut is_reached = vec![false; sources.len()];
    while let Some(from) = open.pop() {
        for &to in graph.neighbors(from) {
            is_reached[of(to)] |= of(to) != of(from);
            open.extend((!std::mem::replace(&mut is_seen[to as usize], true)).then_some(to));
        }
    }
    is_reached
}

/// For entries whose squares might overflow.
fn of_unit_length(mut vector: Vec<f64>) -> Result<Vec<f64>> {
    let most = largest(&vector);
    vector.iter_mut().for_each(|entry| *entry /= most);
    normalize(&mut vector);
    if dot(&vector, &vector).is_finite() { Ok(vector) } else { Err(Error::Overflow("a score")) }
}
