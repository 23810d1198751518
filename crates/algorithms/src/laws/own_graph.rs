//! An algebra on the graph that it is meant for, where paths are long and values round.

use std::sync::Arc;

use semigraph_sparse::internal::better;
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::listing::{MOST_VERTICES, Sample};
use super::{Verified, Violation, ensure, listing, measures, products, refused};
use crate::centrality::{self, betweenness};
use crate::paths::{self, Routes, best_routes};
use crate::search::{Technique, Tuning};
use crate::{Error, Graph, Result, random};

const SOURCES: usize = 64;
/// How many routes from each source are multiplied again in another order, beside the worst.
const ROUTES: usize = 8;

/// Verifies an algebra on a graph of any size, with the function that gives an edge its `value`.
///
/// It searches from 64 vertices, and from the one farthest from each. No best path may underflow or
/// saturate, each must tie with its own edges multiplied in another order, and `cost` must agree with
/// ⊕. Then small pieces of the graph are checked as in [`verify`](super::verify).
///
/// # Errors
/// The first of those that fails.
pub fn verify_on<T: PathValue>(
    algebra: impl StrictlyMonotone<T> + Clone + Send + 'static,
    graph: &Graph,
    value: impl Fn(u32, u32, f64) -> T + Send + Sync + 'static,
) -> Result<Verified, Violation> {
    let value = Arc::new(value);
    let mut tails: Vec<u32> = graph.vertices().collect();
    tails.retain(|&vertex| graph.neighbors(vertex).iter().any(|&other| other != vertex));
    ensure!(!tails.is_empty(), "the graph has no edge to test");
    let sources = random::sample(&tails, SOURCES, 0).unwrap_or(tails);

    // In one block, so that paths have their whole length.
    let tuning = Tuning { forbidden: vec![Technique::Blocks], ..Tuning::default() };
    let shared = value.clone();
    let options = centrality::Options::new().tuning(tuning);
    let options =
        options.algebra(algebra.clone(), move |from, to, weight| shared(from, to, weight));
    let subject = Subject { algebra: &algebra, graph, value: &*value };
    let (mut starts, mut paths) = (sources.clone(), 0);
    for _ in 0..2 {
        betweenness(graph, &options.clone().sources(starts.clone())).map_err(refused)?;
        let mut verdicts = Vec::new();
        best_routes(
            graph,
            &starts,
            algebra.clone(),
            &*value,
            &paths::Options::new(),
            |_, routes| {
                paths += routes.iter().count() - 1;
                verdicts.push(subject.check_routes(routes));
                Ok::<(), Error>(())
            },
        )
        .map_err(refused)?;
        starts = verdicts.into_iter().collect::<Result<_, _>>()?;
    }

    let pieces =
        sources.iter().map(|&source| subject.piece(source)).collect::<Result<Vec<_>, _>>()?;
    let values: Vec<T> = graph.arc_values(&*value).step_by(graph.arcs().nnz() / 256 + 1).collect();
    Ok(Verified {
        products: products::all(&algebra, &values)?,
        paths: paths + listing::compare(&algebra, &pieces)?,
        measures: measures::compare(&algebra, &pieces)?,
    })
}

struct Subject<'a, T, A> {
    algebra: &'a A,
    graph: &'a Graph,
    value: &'a dyn Fn(u32, u32, f64) -> T,
}

impl<T: PathValue, A: StrictlyMonotone<T>> Subject<'_, T, A> {
    fn arc(&self, from: u32, to: u32) -> Option<T> {
        let (a, b) =
            if self.graph.is_directed() { (from, to) } else { (from.min(to), from.max(to)) };
        Some((self.value)(a, b, self.graph.weight(from, to)?))
    }

    /// Checks the values that one search has met, and gives the vertex with the worst.
    fn check_routes(&self, routes: Routes<'_, T>) -> Result<u32, Violation> {
        let (algebra, reached) = (self.algebra, Vec::from_iter(routes.iter()));
        let mut worst = reached[0];
        for (&(_, other), &(vertex, value)) in reached.iter().cycle().skip(1).zip(&reached) {
            let (least, cost) =
                (algebra.cost(&better(algebra, value, other)), algebra.cost(&value));
            ensure!(least <= cost, "cost(a ⊕ b) ≤ cost(a) fails for a = {value:?}, b = {other:?}");
            if let Some(before) = routes.parent(vertex).and_then(|parent| routes.value(parent)) {
                ensure!(
                    !algebra.ties(&before, &value),
                    "`ties` forgives a whole edge: the last to {vertex}, from {before:?} to {value:?}"
                );
            }
            if better(algebra, value, worst.1) != value {
                worst = (vertex, value);
            }
        }
        for &(end, value) in reached.iter().step_by(reached.len() / ROUTES + 1).chain([&worst]) {
            self.check_order(&routes.path_to(end).unwrap_or_default(), value)?;
        }
        Ok(worst.0)
    }

    /// A search from the far end, or over shortcuts, multiplies the edges of a route in another order.
    fn check_order(&self, route: &[u32], value: T) -> Result<(), Violation> {
        let algebra = self.algebra;
        let edges = || route.windows(2).rev().filter_map(|arc| self.arc(arc[0], arc[1]));
        let regrouped = edges().fold(algebra.empty_path(), |rest, edge| algebra.mul(&edge, &rest));
        let reversed = edges().fold(algebra.empty_path(), |path, edge| algebra.mul(&path, &edge));
        let (from, to) = (route[0], route[route.len() - 1]);
        for (other, order) in
            [(regrouped, "from the far end"), (reversed, "in reverse, as `commutes` allows")]
                .into_iter()
                .take(1 + usize::from(algebra.commutes()))
        {
            let best = better(algebra, value, other);
            ensure!(
                algebra.ties(&best, &value) && algebra.ties(&best, &other),
                "the best path from {from} to {to} has the value {value:?}, but {other:?} when multiplied \
                 {order}; `ties` must forgive rounding"
            );
        }
        Ok(())
    }

    /// The graph among the first few vertices that a breadth-first search meets.
    fn piece(&self, source: u32) -> Result<Sample<T>, Violation> {
        let mut members = vec![source];
        for place in 0..MOST_VERTICES as usize {
            for &next in members.get(place).map_or(&[][..], |&it| self.graph.neighbors(it)) {
                if members.len() < MOST_VERTICES as usize && !members.contains(&next) {
                    members.push(next);
                }
            }
        }
        let part = self.graph.subgraph(&members).map_err(refused)?;
        let edge = |(a, b, _)| Some((a, b, self.arc(members[a as usize], members[b as usize])?));
        Sample::new(members.len(), part.direction(), &Vec::from_iter(part.edges().filter_map(edge)))
    }
}
