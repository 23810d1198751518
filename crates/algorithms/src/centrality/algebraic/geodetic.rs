//! The formulations of Tumurbaatar and Sottile, *Algebraic Algorithms for Betweenness and
//! Percolation Centrality* (2021), over the geodetic semirings. Theirs are dense; these are sparse.

use semigraph_sparse::internal::sort;
use semigraph_sparse::semiring::{
    First, Geodesics, GeodesicsVia, Geodetic, Minus, PathCount, Plus, PlusSecond, PlusTimes,
    Semiring,
};
use semigraph_sparse::{Matrix, Vector};

use crate::centrality::options::Method;
use crate::search::dijkstra::Dijkstra;
use crate::search::{Credit, Lengths};
use crate::{Graph, Result};

/// A graph whose shortest paths are to be counted over a geodetic semiring.
pub(super) enum Geodesy<'a> {
    /// Sums of lengths are exact, so the semiring itself tells ties.
    Exact(Matrices),
    /// It would miss those within an allowance, so each source gets lengths in which they are exact.
    Inexact { graph: Graph, lengths: &'a Lengths, method: Method },
}

/// The graph over a geodetic semiring.
pub(super) struct Matrices {
    method: Method,
    pairs: Matrix<Geodesics>,
    /// Empty unless the method needs it.
    triples: Matrix<GeodesicsVia>,
}

/// The source's dependency on each arc (v, w), or on each vertex as (v, v).
type Dependencies = Vec<(usize, usize, f64)>;

impl<'a> Geodesy<'a> {
    pub(super) fn new(graph: &Graph, lengths: Option<&'a Lengths>, method: Method) -> Result<Self> {
        if let Some(lengths) = lengths.filter(|lengths| !lengths.are_whole()) {
            let graph = graph.with_arc_weights(lengths.values.clone());
            return Ok(Self::Inexact { graph, lengths, method });
        }
        let length = |_, _, at: usize| Some(lengths.map_or(1.0, |lengths| lengths.values[at]));
        Matrices::new(graph, method, &length).map(Self::Exact)
    }

    pub(super) fn dependencies(&self, source: usize, credit: Credit) -> Result<Dependencies> {
        let (graph, lengths, method) = match self {
            Self::Exact(matrices) => return matrices.dependencies(source, credit),
            Self::Inexact { graph, lengths, method } => (graph, lengths, *method),
        };
        // Only the tight arcs stay, each as long as its ends are apart in the order of distance.
        let d = Lengths::distances(graph, source as u32);
        let mut order: Vec<usize> = (0..d.len()).filter(|&v| d[v].is_finite()).collect();
        sort::by_key(&mut order, |&vertex| sort::float_key(d[vertex]));
        let mut rank = vec![0.0; d.len()];
        (0u32..).zip(order).for_each(|(place, v)| rank[v] = f64::from(place));
        let length =
            |u: usize, v: usize, at| lengths.is_tight(d[u], at, d[v]).then(|| rank[v] - rank[u]);
        Matrices::new(graph, method, &length)?.dependencies(source, credit)
    }
}

impl Matrices {
    /// `length` takes the ends and the position of an arc, and may leave it out.
    fn new(
        graph: &Graph,
        method: Method,
        length: &(dyn Fn(usize, usize, usize) -> Option<f64> + Sync),
    ) -> Result<Self> {
        let pair = |from: usize, to: usize, (): &()| {
            let at = graph.arc_position(from as u32, to as u32).filter(|_| from != to)?;
            length(from, to, at).map(Geodesics::edge)
        };
        let pairs = graph.adjacency().filter_map(pair).eval()?;
        let triple = |from: usize, _, pair: &Geodesics| {
            (method == Method::DijkstraTriple).then(|| GeodesicsVia::edge(from as u32, pair.length))
        };
        let triples = pairs.filter_map(triple).eval()?;
        Ok(Self { method, pairs, triples })
    }

    fn dependencies(&self, source: usize, credit: Credit) -> Result<Dependencies> {
        match self.method {
            Method::DijkstraTriple => Ok(self.dijkstra_triple(source)),
            Method::DijkstraPair => Ok(self.dijkstra_pair(source)),
            _ => self.bellman_ford(source, credit),
        }
    }

    /// ABC-DB GS3 (Algorithm 4): each distance carries its parents.
    fn dijkstra_triple(&self, source: usize) -> Dependencies {
        let (d, order) = dijkstra(&self.triples, source, GeodesicsVia::origin(), |d| d.length);
        let share = |v: u32, w: usize| (v as usize, d[v as usize].count.ratio(d[w].count));
        brandes(&order, d.len(), |w| d[w].parents.iter().map(|&v| share(v, w)).collect())
    }

    /// ABC-DB GS2 (Algorithm 5): the parents are found afterwards, as π = d argmin.+ A.
    fn dijkstra_pair(&self, source: usize) -> Dependencies {
        let ((d, order), incoming) =
            (dijkstra(&self.pairs, source, Geodesics::origin(), |d| d.length), self.pairs.t());
        brandes(&order, d.len(), |w| {
            let (tails, arcs) = incoming.row_entries(w);
            let parent =
                |(&v, arc): (&u32, _)| Some((v as usize, share(&d[v as usize], arc, &d[w])?));
            tails.iter().zip(arcs).filter_map(parent).collect()
        })
    }

    /// ABC-BF (Algorithm 6). No order of visits is known, so a vertex passes its dependency back
    /// once it has heard from all its children. With ones in T it counts the paths onward instead,
    /// which gives stress, and the paths through an edge of the book's section 6.3.
    fn bellman_ford(&self, source: usize, credit: Credit) -> Result<Dependencies> {
        let mut d = Vector::build(self.pairs.nrows(), [(source, Geodesics::origin())], First)?;
        let mut last = d.clone();
        while !last.is_empty() {
            // dₖ = dₖ₋₁ min.+ A;  d = d .min dₖ
            let longer = last.vxm(&self.pairs, Geodetic).eval()?;
            let is_shortest =
                |v, new: &Geodesics| d.get(v).is_none_or(|it| new.length <= it.length);
            last = longer.select(is_shortest).eval()?;
            d.accumulate(sum, &last)?;
        }

        // T(v, w) = σ(v) / σ(w) where v is a parent of w
        let entry = |v, w, arc: &Geodesics| {
            share(d.get(v)?, arc, d.get(w)?).map(|share| if credit.per_path { 1.0 } else { share })
        };
        let tight = self.pairs.filter_map(entry).eval()?;
        let mut delta = d.apply(|_| 0.0).eval()?;
        let (is_child, mut children) = (tight.apply(|_| ()).eval()?, delta.clone());
        children.accumulate(Plus, is_child.mxv(&delta.apply(|_| 1.0).eval()?, PlusSecond))?;
        let mut heard = children.clone();
        while !heard.is_empty() {
            // δ = δ + T (1 + δ), over the vertices that have just heard from their last child
            let onward = |w| 1.0 + delta.get(w).unwrap_or(&0.0);
            let is_ready = |w| children.get(w) == Some(&0.0);
            let ready = heard.filter_map(|w, _| is_ready(w).then(|| onward(w))).eval()?;
            delta.accumulate(Plus, tight.mxv(&ready, PlusTimes))?;
            heard = is_child.mxv(&ready.apply(|_| 1.0).eval()?, PlusSecond).eval()?;
            children.accumulate(Minus, &heard)?;
        }

        let paths_to = |v: usize| match d.get(v).filter(|_| credit.per_path) {
            Some(paths) => paths.count.ratio(PathCount::ONE),
            None => 1.0,
        };
        // δ(v, w) = T(v, w) (1 + δ(w))
        let onward = |w: usize| 1.0 + delta.get(w).unwrap_or(&0.0);
        if credit.on_arcs {
            return Ok(tight.iter().map(|(v, w, t)| (v, w, paths_to(v) * t * onward(w))).collect());
        }
        Ok(delta.iter().map(|(v, delta)| (v, v, paths_to(v) * delta)).collect())
    }
}

/// Algorithm 1: the distances, and the vertices reached, nearest first.
fn dijkstra<T: Clone + Send + Sync + 'static>(
    a: &Matrix<T>,
    source: usize,
    origin: T,
    length: impl Fn(&T) -> f64,
) -> (Vec<T>, Vec<usize>)
where
    Geodetic: Semiring<T, Output = T>,
{
    let (mut d, mut order) = (vec![Semiring::<T>::zero(&Geodetic); a.nrows()], Vec::new());
    d[source] = origin;
    let mut search = Dijkstra::default();
    search.start(a.nrows(), source as u32, 0.0);
    while let Some(u) = search.settle().map(|(u, _)| u as usize) {
        order.push(u);
        // d = d .min (d[u] .+ A[u, :])
        let (heads, arcs) = a.row_entries(u);
        for (v, arc) in heads.iter().map(|&v| v as usize).zip(arcs) {
            let longer = Geodetic.mul(&d[u], arc);
            if length(&longer) <= length(&d[v]) {
                Geodetic.add(&mut d[v], longer);
                search.relax(v as u32, length(&d[v]));
            }
        }
    }
    (d, order)
}

/// δ(v) += σ(v) / σ(w) × (1 + δ(w)) for each parent v of w, farthest w first.
fn brandes(
    order: &[usize],
    vertices: usize,
    parents: impl Fn(usize) -> Vec<(usize, f64)>,
) -> Dependencies {
    let mut delta = vec![0.0; vertices];
    for &w in order.iter().rev() {
        parents(w).into_iter().for_each(|(v, share)| delta[v] += share * (1.0 + delta[w]));
    }
    order.iter().map(|&vertex| (vertex, vertex, delta[vertex])).collect()
}

fn sum(a: &Geodesics, b: &Geodesics) -> Geodesics {
    let mut sum = *a;
    Semiring::<Geodesics>::add(&Geodetic, &mut sum, *b);
    sum
}

/// The share of the shortest paths to `head` that end with `arc`, if any do.
fn share(tail: &Geodesics, arc: &Geodesics, head: &Geodesics) -> Option<f64> {
    (tail.length + arc.length == head.length).then(|| tail.count.ratio(head.count))
}
