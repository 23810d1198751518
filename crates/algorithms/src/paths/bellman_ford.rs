//! Bellman-Ford over (length, hops, parent): d = d min.+ A.
//!
//! Of paths that are equally long, the one with fewer hops wins. So parents never circle around a
//! cycle of length zero, and if they do circle, the cycle is negative.
//!
//! It takes at most n SpMVs, and so O(nm). From section 5.1 of Kepner and Gilbert's book.

use semigraph_sparse::semiring::{First, Route, ShortestRoute};
use semigraph_sparse::{Matrix, Vector};

use super::ShortestPaths;
use crate::graph::NONE;
use crate::{Error, Graph, Monitor, Result};

pub(super) struct BellmanFord(Matrix<Route>);

impl BellmanFord {
    pub(super) fn new(graph: &Graph) -> Result<Self> {
        let route = |from: usize, _, &length: &f64| Route::edge(from as u32, length);
        Ok(Self(graph.weight_matrix().apply_indexed(route).eval()?))
    }

    pub(super) fn search(&self, source: u32, monitor: &Monitor) -> Result<ShortestPaths> {
        let routes = self.routes(&[source], monitor)?;
        let place = |route: Option<Route>| {
            route.map_or((f64::INFINITY, NONE), |it| (it.length, it.parent.unwrap_or(NONE)))
        };
        let (distances, parents) = routes.into_iter().map(place).unzip();
        Ok(ShortestPaths::of_lengths(distances, parents))
    }

    /// Fails if one of `sources` reaches a negative cycle.
    pub(super) fn refuse_negative_cycles(&self, sources: &[u32], monitor: &Monitor) -> Result<()> {
        self.routes(sources, monitor).map(drop)
    }

    fn routes(&self, sources: &[u32], monitor: &Monitor) -> Result<Vec<Option<Route>>> {
        let n = self.0.nrows();
        let (mut best, mut unchecked) = (vec![None; n], 0);
        let origins = sources.iter().map(|&source| (source as usize, Route::origin()));
        let mut improved = Vector::build(n, origins, First)?;
        while !improved.is_empty() {
            monitor.poll()?;
            improved.iter().for_each(|(vertex, &route)| best[vertex] = Some(route));
            // Looking for a cycle takes n steps, so it waits for as many updates.
            unchecked += improved.nnz();
            if unchecked >= n {
                unchecked = 0;
                refuse_cycle(&best)?;
            }
            let offers = improved.vxm(&self.0, ShortestRoute).eval()?;
            let is_better = |vertex: usize, new: &Route| {
                best[vertex].is_none_or(|it: Route| (new.length, new.hops) < (it.length, it.hops))
            };
            improved = offers.select(is_better).eval()?;
        }
        // Rounding can stop a negative cycle from improving any further.
        refuse_cycle(&best)?;
        Ok(best)
    }
}

fn refuse_cycle(routes: &[Option<Route>]) -> Result<()> {
    let cycle = cycle_of_parents(routes.len(), |vertex| routes[vertex as usize]?.parent);
    cycle.map_or(Ok(()), |cycle| Err(Error::NegativeCycle { cycle }))
}

/// A cycle that following `parent` leads around, in the order of its edges from its lowest vertex.
pub(crate) fn cycle_of_parents(
    vertices: usize,
    parent: impl Fn(u32) -> Option<u32>,
) -> Option<Vec<u32>> {
    let ancestors = |start: u32| std::iter::successors(Some(start), |&vertex| parent(vertex));
    let mut walked_from = vec![NONE; vertices];
    for start in 0..vertices as u32 {
        for vertex in ancestors(start) {
            match walked_from[vertex as usize] {
                NONE => walked_from[vertex as usize] = start,
                earlier if earlier != start => break,
                _ => {
                    let mut cycle: Vec<u32> =
                        ancestors(vertex).skip(1).take_while(|&other| other != vertex).collect();
                    cycle.reverse();
                    cycle.push(vertex);
                    let lowest = (0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap_or(0);
                    cycle.rotate_left(lowest);
                    return Some(cycle);
                }
            }
        }
    }
    None
}
