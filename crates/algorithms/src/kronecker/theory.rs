//! Closed forms for the powers of a complete bipartite graph, from chapter 10 of the book.

use semigraph_sparse::internal::sort;

use super::Initiator;
use crate::error::require;
use crate::graph::MOST_VERTICES;
use crate::{Graph, Result};

/// The k-th Kronecker power of B(n, m), the complete bipartite graph on n and m vertices.
///
/// It falls apart into 2^(k−1) complete bipartite graphs. Each distribution below has an entry for
/// each r from 0 to k: a value, and how many vertices have it.
///
/// ```
/// use semigraph_algorithms::kronecker::BipartitePower;
///
/// let stars = BipartitePower::new(4, 1, 3)?;
/// assert_eq!(stars.degrees(), [(1, 64), (4, 48), (16, 12), (64, 1)]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BipartitePower {
    n: u64,
    m: u64,
    k: u32,
}

impl BipartitePower {
    /// The first `n` vertices of the initiator are one side, the last `m` the other.
    ///
    /// # Errors
    /// If a number is 0, or the power has more vertices than a graph holds.
    pub fn new(n: u32, m: u32, power: u32) -> Result<Self> {
        let (n, m) = (u64::from(n), u64::from(m));
        let fits = (n + m).checked_pow(power).is_some_and(|it| it <= MOST_VERTICES as u64);
        let fits = fits && n > 0 && m > 0 && power > 0;
        let limit = format!("at most {MOST_VERTICES} vertices");
        require!(fits, "bipartite", "needs positive sides and power, and {limit}");
        Ok(Self { n, m, k: power })
    }

    /// B(n, m) itself, with `loops` on the diagonal if asked.
    ///
    /// # Errors
    /// If n + m is above 4,096, since an initiator is dense.
    pub fn initiator(&self, loops: bool) -> Result<Initiator> {
        const MOST_ROWS: u64 = 4096;
        require!(self.n + self.m <= MOST_ROWS, "initiator", "has at most {MOST_ROWS} rows");
        let side = |vertex: usize| (vertex as u64) < self.n;
        Ok(Initiator::from_fn((self.n + self.m) as usize, |row, column| {
            f64::from(side(row) != side(column) || (loops && row == column))
        }))
    }

    /// The degree distribution (10.4.3).
    pub fn degrees(&self) -> Vec<(u64, u64)> {
        self.distribution(|r| self.product(r))
    }

    /// The distribution of row sums of the power of B(n, m) + I (10.6.4).
    pub fn degrees_with_loops(&self) -> Vec<(u64, u64)> {
        self.distribution(|r| (self.n + 1).pow(r) * (self.m + 1).pow(self.k - r))
    }

    /// The same with only the terms up to an `order` (10.6.2 to 10.6.4). Order 1 is the power of B
    /// alone, order 2 adds the terms with one factor I, and order k + 1 is the whole.
    pub fn degrees_to_order(&self, order: u32) -> Vec<(u64, u64)> {
        // The terms of (x + 1)^digits that have so many factors 1.
        let terms = |x: u64, digits: u32, ones: u32| binomial(digits, ones) * x.pow(digits - ones);
        self.distribution(|r| {
            let ones = (0..=r).flat_map(|i| (0..=self.k - r).map(move |j| (i, j)));
            let ones = ones.filter(|&(i, j)| i + j < order);
            ones.map(|(i, j)| terms(self.n, r, i) * terms(self.m, self.k - r, j)).sum()
        })
    }

    /// The distribution of betweenness (10.4.4), with each unordered pair counted once.
    pub fn betweenness(&self) -> Vec<(f64, u64)> {
        self.distribution(|r| {
            let (opposite, own_side) = (self.product(r) as f64, self.product(self.k - r) as f64);
            opposite * (opposite - 1.0) / 2.0 / own_side
        })
    }

    /// The two eigenvalues that are not zero, each with its multiplicity (10.4.5).
    pub fn eigenvalues(&self) -> [(f64, u64); 2] {
        let size = ((self.n * self.m) as f64).powf(f64::from(self.k) / 2.0);
        [size, -size].map(|eigenvalue| (eigenvalue, 1 << (self.k - 1)))
    }

    /// All eigenvalues of the power of B(n, m) + I, descending, with their multiplicities (10.6.5).
    ///
    /// Each is a product of k eigenvalues of B + I, which has 1 + √(nm) and 1 − √(nm) once each,
    /// and otherwise 1.
    pub fn eigenvalues_with_loops(&self) -> Vec<(f64, u64)> {
        let root = ((self.n * self.m) as f64).sqrt();
        let mut found = Vec::new();
        for high in 0..=self.k {
            for low in 0..=self.k - high {
                let value = libm::pow(1.0 + root, high.into()) * libm::pow(1.0 - root, low.into());
                let orders = binomial(self.k, high) * binomial(self.k - high, low);
                found.push((value, orders * (self.n + self.m - 2).pow(self.k - high - low)));
            }
        }
        found.retain(|&(_, multiplicity)| multiplicity > 0);
        sort::by_key(&mut found, |&(value, _)| !sort::float_key(value));
        let merged = |equal: &[(f64, u64)]| (equal[0].0, equal.iter().map(|it| it.1).sum());
        found.chunk_by(|one, other| one.0 == other.0).map(merged).collect()
    }

    /// For each r, two [iso-parametric ratios](iso_parametric_ratio) in the power of B(n, m) + I
    /// (10.6.6): that of a side of nʳ m^(k−r) vertices, and that of its whole [part](Self::part).
    pub fn iso_parametric_ratios_with_loops(&self) -> Vec<(f64, f64)> {
        let degrees = self.degrees_with_loops();
        let ratios = |r: u32| {
            let [side, opposite] = [r, self.k - r].map(|r| self.product(r) as f64);
            let [degree, opposite_degree] = [self.k - r, r].map(|r| degrees[r as usize].0 as f64);
            // A side holds only its loops, and only the power of B joins it to the opposite one.
            let inside = side + opposite + 2.0 * side * opposite;
            (2.0 * degree - 2.0, 2.0 * (side * degree + opposite * opposite_degree) / inside - 2.0)
        };
        (0..=self.k).map(ratios).collect()
    }

    /// Which complete bipartite graph a vertex is in, from 0, and whether on its second side.
    pub fn part(&self, vertex: u32) -> (u32, bool) {
        let size = self.n + self.m;
        let side = |digit: u32| u64::from(vertex) / size.pow(digit) % size >= self.n;
        let leading = side(self.k - 1);
        ((0..self.k - 1).map(|digit| u32::from(side(digit) != leading) << digit).sum(), leading)
    }

    /// The recursive bipartite permutation (10.5.5): the vertices part by part and side by side.
    pub fn permutation(&self) -> Vec<u32> {
        let mut vertices: Vec<u32> = (0..(self.n + self.m).pow(self.k) as u32).collect();
        sort::by_key(&mut vertices, |&vertex| {
            let (part, side) = self.part(vertex);
            u64::from(part) << 1 | u64::from(side)
        });
        vertices
    }

    /// nʳ m^(k−r)
    fn product(&self, r: u32) -> u64 {
        self.n.pow(r) * self.m.pow(self.k - r)
    }

    fn distribution<T>(&self, value: impl Fn(u32) -> T) -> Vec<(T, u64)> {
        (0..=self.k).map(|r| (value(r), binomial(self.k, r) * self.product(self.k - r))).collect()
    }
}

/// The ways to choose r of k digits.
pub(super) fn binomial(k: u32, r: u32) -> u64 {
    (0..r).fold(1, |ways, taken| ways * u64::from(k - taken) / u64::from(taken + 1))
}

/// The surface of a set of vertices over its volume (10.4.6): the weight of the arcs that enter or
/// leave it, over that of the arcs inside. It is 0 if none cross, and else infinite if none are inside.
///
/// ```
/// use semigraph_algorithms::kronecker::iso_parametric_ratio;
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
/// assert_eq!(iso_parametric_ratio(&path, &[0, 1, 2])?, 0.5);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a vertex is not in the graph.
pub fn iso_parametric_ratio(graph: &Graph, set: &[u32]) -> Result<f64> {
    set.iter().try_for_each(|&vertex| graph.check_vertex(vertex))?;
    let mut inside = vec![false; graph.vertex_count()];
    set.iter().for_each(|&vertex| inside[vertex as usize] = true);
    let mut by_ends_inside = [0.0; 3];
    for (from, to, weight) in graph.edges() {
        let arcs = if graph.is_directed() || from == to { 1.0 } else { 2.0 };
        by_ends_inside[usize::from(inside[from as usize]) + usize::from(inside[to as usize])] +=
            arcs * weight;
    }
    let [_, surface, volume] = by_ends_inside;
    Ok(if surface == 0.0 { 0.0 } else { surface / volume })
}
