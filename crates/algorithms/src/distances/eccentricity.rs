//! The eccentricity e(v): the greatest distance from v to a vertex that it reaches.
//!
//! One search from a pivot p bounds it for all of p's strong component:
//!
//! ```text
//! max(d(v, p), e(p) − d(p, v))  ≤  e(v)  ≤  d(v, p) + e(p)
//! ```
//!
//! In the upper bound, e(p) may leave out the earlier pivots, whose distances from v are known. That
//! settles the many vertices that lie between a few hubs.
//!
//! Pivots alternate between the highest upper bound and the lowest lower one, after Takes and Kosters,
//! *Computing the Eccentricity Distribution of Large Graphs* (2013). A few settle most real networks.
//! Where they stop paying, as on a cycle, the rest is searched in lanes, which takes O(nm).
//! So is everything under a user's algebra, whose costs need not obey the triangle inequality.

use std::borrow::Cow;
use std::cmp::Reverse;

use semigraph_sparse::internal::{sort, threads};

use super::Options;
use crate::connectivity::{self, tarjan};
use crate::search::{Components, Lengths, Search, Settings, Technique, dijkstra};
use crate::traversal::{self, bfs};
use crate::{Graph, Result, decimal};

/// A search from one source takes as long as this many in lanes, or more: 35 to 105 in small worlds.
const LANE_GAIN: usize = 24;
/// The same for sweeps of a hierarchy: 285 on Aleppo's streets, and 408 on Wuhan's.
const SWEEP_GAIN: usize = 300;
/// Bounds that are closer than this fraction differ only by rounding.
const ROUNDING: f64 = 1e-14;

/// The greatest and the least eccentricity.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    /// The greatest distance between two vertices that a path joins.
    pub diameter: f64,
    /// The least eccentricity in the largest strong component, or the first of several. Over all
    /// vertices, it would be that of some stray one.
    pub radius: f64,
    /// Whether every vertex reaches every other.
    pub is_connected: bool,
}

/// For each vertex, the greatest distance to one that it reaches. Lengths may be 0.
///
/// ```
/// use semigraph_algorithms::distances::{Options, eccentricity};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let graph = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2)])?;
/// assert_eq!(eccentricity(&graph, &Options::new())?, [2.0, 1.0, 2.0, 0.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is negative or not finite, or the monitor cancels.
pub fn eccentricity(graph: &Graph, options: &Options) -> Result<Vec<f64>> {
    settled(graph, Wanted::All, options, |bounds, scale| {
        bounds.lower.into_iter().map(|eccentricity| eccentricity / scale).collect()
    })
}

/// The diameter and the radius, which take far fewer searches than every [`eccentricity`].
///
/// ```
/// use semigraph_algorithms::distances::{Options, diameter};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(5, Direction::Undirected, (1..5).map(|v| (v - 1, v)))?;
/// let found = diameter(&path, &Options::new())?;
/// assert_eq!((found.diameter, found.radius), (4.0, 2.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`eccentricity`].
#[doc(alias = "radius")]
pub fn diameter(graph: &Graph, options: &Options) -> Result<Extent> {
    settled(graph, Wanted::Extremes, options, |bounds, scale| {
        let radius = if graph.vertex_count() == 0 { 0.0 } else { bounds.radius / scale };
        Extent { diameter: bounds.diameter / scale, radius, is_connected: bounds.is_connected }
    })
}

/// Gives `read` the bounds once the wanted ones are exact, and the factor that they are scaled by.
fn settled<R>(
    graph: &Graph,
    wanted: Wanted,
    options: &Options,
    read: impl FnOnce(Bounds<'_>, f64) -> R,
) -> Result<R> {
    let settings = options.settings()?;
    if settings.algebra.is_some() {
        let search = Search::with_all_vertices(graph, &settings)?;
        search.check_origin()?;
        let mut bounds = Bounds::new(&search.graph, wanted, &settings)?;
        return bounds
            .search_the_rest(|open| search.max_by_source(open))
            .map(|()| read(bounds, 1.0));
    }
    let (graph, scale) = with_checked_lengths(graph, &settings)?;
    let mut bounds = Bounds::new(&graph, wanted, &settings)?;
    bounds.narrow()?;
    bounds.search_the_rest(|open| {
        let lengths = graph.arc_weights().map(|lengths| Lengths::as_given(lengths.to_vec()));
        Search::new(&graph, lengths, &settings).max_by_source(open)
    })?;
    Ok(read(bounds, scale))
}

/// Short decimals become whole numbers, whose sums are exact. Also gives that factor.
fn with_checked_lengths<'a>(
    graph: &'a Graph,
    settings: &Settings,
) -> Result<(Cow<'a, Graph>, f64)> {
    let least = settings.min_length.unwrap_or(0.0);
    let Some(given) = graph.arc_weights() else { return Ok((Cow::Borrowed(graph), 1.0)) };
    let n = graph.vertex_count() as f64;
    let is_sound = |length: f64| length >= 0.0 && (length.max(least) * n * 4.0).is_finite();
    graph.check_weights(is_sound, "0 or more, and finite also when summed along a path")?;
    let mut lengths: Vec<f64> = given.iter().map(|length| length.max(least) + 0.0).collect();
    let scale = decimal::scale(&lengths, lengths.iter().copied().fold(0.0, f64::max) * n);
    if let Some(scale) = scale {
        lengths.iter_mut().for_each(|length| *length = (*length * scale).round());
    }
    Ok((Cow::Owned(graph.with_arc_weights(lengths)), scale.unwrap_or(1.0)))
}

/// Which eccentricities must be exact.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    All,
    Extremes,
}

struct Bounds<'a> {
    graph: &'a Graph,
    reversed: Option<Graph>,
    wanted: Wanted,
    settings: &'a Settings,
    /// By vertex: its strong component. Arcs between those lead to lower numbers.
    component: Vec<u32>,
    /// The number of the largest.
    largest: u32,
    is_connected: bool,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// The highest lower bound.
    diameter: f64,
    /// The lowest upper bound in the largest component.
    radius: f64,
}

impl<'a> Bounds<'a> {
    fn new(graph: &'a Graph, wanted: Wanted, settings: &'a Settings) -> Result<Self> {
        let (n, component) = (graph.vertex_count(), strong_components(graph)?);
        let mut sizes = vec![0; n];
        component.iter().for_each(|&own| sizes[own as usize] += 1);
        let largest = component.iter().copied().min_by_key(|&own| Reverse(sizes[own as usize]));
        Ok(Self {
            graph,
            reversed: None,
            wanted,
            settings,
            largest: largest.unwrap_or(0),
            is_connected: largest.is_none_or(|largest| sizes[largest as usize] == n),
            component,
            lower: vec![0.0; n],
            upper: vec![f64::INFINITY; n],
            diameter: 0.0,
            radius: f64::INFINITY,
        })
    }

    /// Applies the triangle inequality, by pivots and by arcs.
    fn narrow(&mut self) -> Result<()> {
        let (graph, component) = (self.graph, &self.component);
        let mut order: Vec<u32> = graph.vertices().collect();
        sort::by_key(&mut order, |&vertex| component[vertex as usize].into());
        let mut groups: Vec<&[u32]> =
            order.chunk_by(|&a, &b| component[a as usize] == component[b as usize]).collect();
        let downstream_first = groups.clone();
        sort::by_key(&mut groups, |group| !(group.len() as u64) << 32 | u64::from(group[0]));
        self.reversed = graph.is_directed().then(|| graph.reversed());
        let shapes = (self.wanted == Wanted::All).then(|| Components::of(graph));
        for group in groups.iter().take_while(|group| group.len() >= LANE_GAIN) {
            let is_long = shapes.as_ref().is_some_and(|shapes| shapes.is_long(group[0]));
            let gain = if is_long { SWEEP_GAIN } else { LANE_GAIN };
            self.search_from_pivots(group, gain)?;
        }
        downstream_first.iter().for_each(|group| self.bound_by_arcs(group));
        Ok(())
    }

    /// `search` gives by vertex the eccentricities of those that are still open.
    fn search_the_rest(&mut self, search: impl Fn(&[u32]) -> Result<Vec<f64>>) -> Result<()> {
        let open: Vec<u32> = self.graph.vertices().filter(|&vertex| self.is_open(vertex)).collect();
        if !open.is_empty() {
            let exact = search(&open)?;
            open.iter().for_each(|&v| self.tighten(v, exact[v as usize], exact[v as usize]));
        }
        Ok(())
    }

    fn may_be_peripheral(&self, vertex: u32) -> bool {
        self.upper[vertex as usize] > self.diameter * (1.0 + ROUNDING)
    }

    fn may_be_central(&self, vertex: u32) -> bool {
        self.component[vertex as usize] == self.largest
            && self.lower[vertex as usize] * (1.0 + ROUNDING) < self.radius
    }

    fn is_open(&self, vertex: u32) -> bool {
        self.upper[vertex as usize] > self.lower[vertex as usize] * (1.0 + ROUNDING)
            && (self.wanted == Wanted::All
                || self.may_be_peripheral(vertex)
                || self.may_be_central(vertex))
    }

    fn tighten(&mut self, vertex: u32, lower: f64, upper: f64) {
        let at = vertex as usize;
        (self.lower[at], self.upper[at]) = (self.lower[at].max(lower), self.upper[at].min(upper));
        self.diameter = self.diameter.max(lower);
        if self.component[at] == self.largest {
            self.radius = self.radius.min(upper);
        }
    }

    /// Goes on until that has taken as long as the lanes would for what is still open.
    fn search_from_pivots(&mut self, members: &[u32], gain: usize) -> Result<()> {
        let (graph, tuning, mut open) = (self.graph, &self.settings.tuning, members.to_vec());
        // A search also pays for the vertices that it does not reach.
        let price = gain * graph.vertex_count().div_ceil(8 * members.len());
        let mut searched = Vec::new();
        // Where sums are rounded, the bound that settles a vertex decides its last bit. So only the
        // plain bound serves there, which gives the bits of earlier releases.
        let is_exact = graph.arc_weights().is_none_or(|all| all.iter().all(|it| it.fract() == 0.0));
        let omits_pivots = is_exact || self.wanted == Wanted::Extremes;
        while tuning.allows(Technique::Pivots) && (searched.len() + 1) * price <= open.len() {
            self.settings.resources.monitor.poll()?;
            let pivots = self.pivots(members, &open);
            tuning.record(Technique::Pivots, pivots.len());
            let reversed = self.reversed.as_ref();
            let search = |&pivot: &u32| -> Result<_> {
                Ok((distances(graph, pivot)?, reversed.map(|it| distances(it, pivot)).transpose()?))
            };
            for (pivot, (from, to)) in pivots.iter().zip(threads::try_map(&pivots, search)?) {
                let (mut to_others, to) = (from.clone(), to.as_ref().unwrap_or(&from));
                if omits_pivots {
                    searched.iter().for_each(|&it| to_others[it as usize] = 0.0);
                }
                let (eccentricity, onward) = (farthest(&from), farthest(&to_others));
                for &vertex in members {
                    let (out, back) = (from[vertex as usize], to[vertex as usize]);
                    let lower = back.max(eccentricity - out).max(self.lower[vertex as usize]);
                    let upper = (back + onward).max(lower).min(back + eccentricity);
                    self.tighten(vertex, lower, upper);
                }
                searched.push(*pivot);
            }
            open.retain(|&vertex| self.is_open(vertex));
        }
        Ok(())
    }

    /// The vertices likeliest to be central and peripheral. A central one bounds all others from
    /// above, so it serves also when it is not open itself.
    fn pivots(&self, members: &[u32], open: &[u32]) -> Vec<u32> {
        let degree = |vertex: u32| self.graph.neighbors(vertex).len();
        let (lower, upper) = (|v: u32| self.lower[v as usize], |v: u32| self.upper[v as usize]);
        let unknown = members.iter().copied().filter(|&v| upper(v) > lower(v) * (1.0 + ROUNDING));
        let central = unknown.min_by_key(|&v| (lower(v).to_bits(), Reverse(degree(v))));
        let peripheral =
            open.iter().copied().max_by_key(|&v| (upper(v).to_bits(), Reverse(degree(v))));
        let mut pivots: Vec<u32> = central.into_iter().chain(peripheral).collect();
        pivots.dedup();
        pivots
    }

    /// A shortest path takes at most one arc from each vertex of a strong component, and then goes on
    /// from one whose bound is known.
    fn bound_by_arcs(&mut self, members: &[u32]) {
        let (mut inside, mut onward) = (0.0, 0.0f64);
        for &from in members {
            let mut longest = 0.0f64;
            for (to, length) in self.graph.weighted_neighbors(from).filter(|arc| arc.0 != from) {
                longest = longest.max(length);
                if self.component[to as usize] != self.component[from as usize] {
                    onward = onward.max(self.upper[to as usize]);
                }
            }
            inside += longest;
        }
        members.iter().for_each(|&vertex| self.tighten(vertex, 0.0, inside + onward));
    }
}

fn farthest(distances: &[f64]) -> f64 {
    distances.iter().copied().filter(|it| it.is_finite()).fold(0.0, f64::max)
}

fn strong_components(graph: &Graph) -> Result<Vec<u32>> {
    if graph.is_directed() {
        return Ok(tarjan(graph.arcs(), []).0);
    }
    Ok(connectivity::components(graph, &Default::default())?.groups().to_vec())
}

fn distances(graph: &Graph, source: u32) -> Result<Vec<f64>> {
    if graph.is_weighted() {
        return Ok(dijkstra::distances(graph, source));
    }
    let tree = bfs(graph, source, &traversal::Options::new())?;
    Ok(graph.vertices().map(|vertex| tree.level(vertex).map_or(f64::INFINITY, f64::from)).collect())
}
