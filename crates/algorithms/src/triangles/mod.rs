//! Triangles and local clustering. Loops are ignored, and weights except by [`weighted_clustering`].
//!
//! A vertex has half of its row sum of (A A)⟨A⟩. Finding each triangle once, from its vertex of least
//! degree, takes O(m √m) (Schank and Wagner 2005).

mod weighted;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use semigraph_sparse::Matrix;
use semigraph_sparse::internal::threads;
use semigraph_sparse::semiring::{PlusFirst, PlusTimes, Times};

pub use self::weighted::weighted_clustering;
use crate::builder::options;
use crate::{Graph, Monitor, Result};

/// How triangles are counted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Each once, from its vertex of least degree; or from each corner, where all degrees are low.
    #[default]
    Direct,
    /// As the row sums of (A·A) masked by A.
    Masked,
}

/// What clustering means in a directed graph. In an undirected one the two agree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coefficient {
    /// The share of the possible arcs among a vertex's neighbours that are there, as in LDBC
    /// Graphalytics.
    #[default]
    Neighborhood,
    /// The share of the directed triangles that a vertex's arcs allow: Fagiolo's, as in NetworkX.
    Fagiolo,
}

options! {
    /// Options for [`triangles`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
        /// Chooses what clustering means in a directed graph.
        coefficient: Coefficient = Coefficient::default(),
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The result of [`triangles`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Triangles {
    /// By vertex: the triangles that it is in, with direction ignored.
    pub counts: Vec<u64>,
    /// By vertex: its local clustering coefficient, or 0 if it has fewer than two neighbours.
    pub clustering: Vec<f64>,
    /// The triangles of the graph.
    pub total: u64,
}

/// Counts the triangles at each vertex.
///
/// ```
/// use semigraph_algorithms::triangles::{Options, triangles};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let kite = Graph::from_edges(4, Direction::Undirected, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// assert_eq!(triangles(&kite, &Options::new())?.clustering, [1.0, 1.0, 1.0 / 3.0, 0.0]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If memory runs out or the monitor cancels.
pub fn triangles(graph: &Graph, options: &Options) -> Result<Triangles> {
    let (counts, closed) = match options.method {
        Method::Direct if has_few_wedges(graph) => from_each_corner(graph, &options.monitor)?,
        Method::Direct => Oriented::new(graph).count(options)?,
        Method::Masked => masked(graph, options.coefficient)?,
    };
    let clustering = |vertex: usize, closed: u64| match closed {
        0 => 0.0,
        _ => closed as f64 / possible_triangles(graph, vertex as u32, options.coefficient),
    };
    let closed = closed.as_ref().unwrap_or(&counts);
    let clustering =
        threads::tabulate(closed.len(), 1024, |vertex| clustering(vertex, closed[vertex]));
    Ok(Triangles { total: counts.iter().sum::<u64>() / 3, counts, clustering })
}

/// What the closed triangles of a vertex are divided by.
fn possible_triangles(graph: &Graph, vertex: u32, coefficient: Coefficient) -> f64 {
    if !graph.is_directed() {
        let has_loop = graph.arc_position(vertex, vertex).is_some();
        let neighbors = (graph.neighbors(vertex).len() - usize::from(has_loop)) as f64;
        return neighbors * (neighbors - 1.0) / 2.0;
    }
    let (mut neighbors, mut arcs, mut doubled) = (0.0, 0.0, 0.0);
    for_each_neighbor(graph, vertex, |_, ways| {
        (neighbors, arcs, doubled) =
            (neighbors + 1.0, arcs + f64::from(ways), doubled + f64::from(ways - 1));
    });
    match coefficient {
        Coefficient::Fagiolo => arcs * (arcs - 1.0) - 2.0 * doubled,
        Coefficient::Neighborhood => neighbors * (neighbors - 1.0),
    }
}

/// Visits each other vertex that is joined to this one, with the number of directed arcs that join
/// them: 1 or 2, and always 1 in an undirected graph.
#[inline]
fn for_each_neighbor(graph: &Graph, vertex: u32, mut visit: impl FnMut(u32, u8)) {
    let [ahead, mut behind] = graph.neighbors_both_ways(vertex);
    let mut visit = |neighbor, ways| (neighbor != vertex).then(|| visit(neighbor, ways));
    for &head in ahead {
        while let Some(&tail) = behind.first().filter(|&&tail| tail < head) {
            visit(tail, 1);
            behind = &behind[1..];
        }
        let is_mutual = behind.first() == Some(&head);
        visit(head, 1 + u8::from(is_mutual));
        behind = &behind[usize::from(is_mutual)..];
    }
    for &tail in behind {
        visit(tail, 1);
    }
}

/// By vertex: its triangles and, in a directed graph, the same with each weighted by its arcs as the
/// coefficient asks.
type Counts = (Vec<u64>, Option<Vec<u64>>);

/// Whether following every path of two edges is quicker than renumbering the graph.
fn has_few_wedges(graph: &Graph) -> bool {
    /// A graph whose degrees are all at most 8, such as a grid or streets, passes.
    const WEDGES_PER_ARC: usize = 8;
    let mut squares =
        graph.vertices().map(|vertex| graph.neighbors(vertex).len().saturating_pow(2));
    !graph.is_directed()
        && squares.try_fold(WEDGES_PER_ARC * graph.arcs().nnz(), usize::checked_sub).is_some()
}

fn from_each_corner(graph: &Graph, monitor: &Monitor) -> Result<Counts> {
    const SHARE: usize = 1 << 12;
    let at_corner = |is_neighbor: &mut [bool], corner: u32| {
        let neighbors = graph.neighbors(corner);
        neighbors.iter().for_each(|&v| is_neighbor[v as usize] = v != corner);
        let closing = |&v: &u32| {
            graph.neighbors(v).iter().filter(|&&w| is_neighbor[w as usize] & (w > v)).count()
        };
        // The opposite side is found from its lower end, which the last neighbour never is.
        let lower_ends = &neighbors[..neighbors.len().saturating_sub(1)];
        let count: usize = lower_ends.iter().filter(|&&v| v != corner).map(closing).sum();
        neighbors.iter().for_each(|&v| is_neighbor[v as usize] = false);
        count as u64
    };
    let n = graph.vertex_count();
    let mut counts = vec![0; n];
    let shares = (0..n as u32).step_by(SHARE).zip(counts.chunks_mut(SHARE));
    let count_share = |is_neighbor: &mut Vec<bool>, (first, counts): (u32, &mut [u64])| {
        (first..).zip(counts).for_each(|(corner, count)| *count = at_corner(is_neighbor, corner));
        monitor.report(first.into(), n as u64)
    };
    threads::try_map_with(shares, || vec![false; n], count_share)?;
    Ok((counts, None))
}

fn masked(graph: &Graph, coefficient: Coefficient) -> Result<Counts> {
    let a = graph.simple_pattern()?;
    // Sums in floats are exact up to 2⁵³, and share their kernels with other algorithms.
    let halved_sums = |matrix: Matrix<f64>| {
        let half =
            |row| matrix.row_entries(row).1.iter().map(|&count| count as u64).sum::<u64>() / 2;
        (0..matrix.nrows()).map(half).collect::<Vec<_>>()
    };
    let ones = a.apply(|()| 1.0).eval()?;
    let counts = halved_sums(ones.mxm(&a, PlusFirst).mask(a.structure()).eval()?);
    if !graph.is_directed() {
        return Ok((counts, None));
    }
    // W = A + Aᵀ. The sides at a vertex count by W for Fagiolo, and otherwise once.
    let has =
        |from: usize, to: usize| f64::from(graph.arc_position(from as u32, to as u32).is_some());
    let w = a.apply_indexed(|from, to, ()| has(from, to) + has(to, from)).eval()?;
    let sides =
        w.apply(|&ways| if coefficient == Coefficient::Fagiolo { ways } else { 1.0 }).eval()?;
    let closing = sides.mxm(&w, PlusTimes).mask(a.structure()).eval()?;
    Ok((counts, Some(halved_sums(closing.ewise_mult(&sides, Times).eval()?))))
}

/// Each edge once, from its end of lower degree, with vertices renumbered busiest first so that
/// the marks in use are few and adjacent.
struct Oriented {
    /// By vertex: its new number.
    rank: Vec<u32>,
    offsets: Vec<usize>,
    heads: Vec<u32>,
    /// By edge of a directed graph: the arcs that it stands for, 1 or 2.
    ways: Option<Vec<u8>>,
}

impl Oriented {
    fn new(graph: &Graph) -> Self {
        let order = graph.busiest_first();
        let mut rank = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, &vertex)| rank[vertex as usize] = place);

        let rows = |vertices: &[u32]| {
            let (mut ends, mut heads, mut all_ways) =
                (Vec::with_capacity(vertices.len()), Vec::new(), Vec::new());
            for &vertex in vertices {
                let own = rank[vertex as usize];
                for_each_neighbor(graph, vertex, |neighbor, ways| {
                    if rank[neighbor as usize] < own {
                        heads.push(rank[neighbor as usize]);
                        all_ways.extend(graph.is_directed().then_some(ways));
                    }
                });
                ends.push(heads.len());
            }
            (ends, heads, all_ways)
        };
        let (mut offsets, mut heads, mut ways) = (vec![0], Vec::new(), Vec::new());
        for (ends, piece, piece_ways) in threads::map(order.chunks(1024), rows) {
            offsets.extend(ends.into_iter().map(|end| heads.len() + end));
            heads.extend(piece);
            ways.extend(piece_ways);
        }
        Self { rank, offsets, heads, ways: graph.is_directed().then_some(ways) }
    }

    fn row(&self, vertex: usize) -> std::ops::Range<usize> {
        self.offsets[vertex]..self.offsets[vertex + 1]
    }

    fn count(&self, options: &Options) -> Result<Counts> {
        const SHARE: usize = 256;
        let (n, next) = (self.rank.len(), AtomicUsize::new(0));
        let work = |_| {
            let mut sums = [vec![0u64; n], vec![0u64; self.ways.as_ref().map_or(0, |_| n)]];
            let mut marks = vec![0u32; n];
            while let Some(first) = Some(next.fetch_add(SHARE, Relaxed)).filter(|&it| it < n) {
                options.monitor.report(self.offsets[first] as u64, self.heads.len() as u64)?;
                for u in (first..n.min(first + SHARE)).filter(|&u| self.row(u).len() > 1) {
                    match &self.ways {
                        None => self.count_plain(u, &mut marks, &mut sums[0]),
                        Some(ways) => self.count_directed(u, ways, options, &mut marks, &mut sums),
                    }
                }
            }
            Ok::<_, crate::Error>(sums)
        };
        let accumulators = threads::try_map(0..rayon::current_num_threads(), work)?;
        let total = |kind: usize| {
            threads::tabulate(n, 1 << 14, |vertex| {
                let rank = self.rank[vertex] as usize;
                accumulators.iter().map(|accumulator| accumulator[kind][rank]).sum::<u64>()
            })
        };
        Ok((total(0), self.ways.is_some().then(|| total(1))))
    }

    /// The triangles whose least busy vertex is `u`. A mark is 1 more than the triangles found there.
    #[inline]
    fn count_plain(&self, u: usize, marks: &mut [u32], counts: &mut [u64]) {
        let neighbors = &self.heads[self.row(u)];
        neighbors.iter().for_each(|&v| marks[v as usize] = 1);
        for &v in neighbors {
            // Without a branch, since hits are many and follow no pattern.
            let mut hits = 0;
            for &w in &self.heads[self.row(v as usize)] {
                let hit = u32::from(marks[w as usize] != 0);
                marks[w as usize] += hit;
                hits += hit;
            }
            marks[v as usize] += hits;
            counts[u] += u64::from(hits);
        }
        for &v in neighbors {
            counts[v as usize] += u64::from(std::mem::take(&mut marks[v as usize]) - 1);
        }
    }

    /// The same with weights. A mark is the number of arcs that join its vertex to `u`.
    fn count_directed(
        &self,
        u: usize,
        ways: &[u8],
        options: &Options,
        marks: &mut [u32],
        [counts, closed]: &mut [Vec<u64>; 2],
    ) {
        let fagiolo = options.coefficient == Coefficient::Fagiolo;
        let edges = |vertex| {
            self.row(vertex).map(|edge| (self.heads[edge] as usize, u32::from(ways[edge])))
        };
        edges(u).for_each(|(v, uv)| marks[v] = uv);
        for (v, uv) in edges(u) {
            for (w, vw) in edges(v).filter(|&(w, _)| marks[w] != 0) {
                for (corner, opposite) in [(u, vw), (v, marks[w]), (w, uv)] {
                    counts[corner] += 1;
                    closed[corner] +=
                        u64::from(if fagiolo { uv * vw * marks[w] } else { opposite });
                }
            }
        }
        edges(u).for_each(|(v, _)| marks[v] = 0);
    }
}
