//! A graph: a matrix, a direction, and facts derived from them on demand.

mod build;
mod induced;
mod meaning;
#[cfg(feature = "petgraph")]
mod petgraph;
mod sides;
#[cfg(feature = "serde")]
mod stored;
mod temporal;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use semigraph_sparse::internal::threads;
use semigraph_sparse::semiring::Any;
use semigraph_sparse::{Csr, Matrix};

pub(crate) use self::induced::Inducer;
pub use self::sides::Side;
pub(crate) use self::temporal::Event;
pub use self::temporal::TemporalGraph;
use crate::error::require;
use crate::{Error, Result};

/// Leaves room in `u32` for markers, and for a copy of each cut vertex in each of its blocks.
pub(crate) const MOST_VERTICES: usize = i32::MAX as usize;
/// Marks a vertex or a block that is not there.
pub(crate) const NONE: u32 = u32::MAX;

/// Whether an edge leads one way or both.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    /// An edge leads from its first vertex to its second.
    Directed,
    /// An edge leads both ways.
    Undirected,
}

/// How the weights of parallel edges become one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Merge {
    /// Keep the least, as suits lengths.
    Min,
    /// Keep the greatest, as suits capacities.
    Max,
    /// Add them, as suits strengths.
    Sum,
}

impl Merge {
    /// The weight that two parallel edges have together. A NaN stays.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            // `f64::min` would hide a NaN from the algorithms that must refuse it.
            Self::Min if a < b || a.is_nan() => a,
            Self::Max if a > b || a.is_nan() => a,
            Self::Min | Self::Max => b,
            Self::Sum => a + b,
        }
    }
}

/// A graph on the vertices `0..n`, with or without edge weights.
///
/// It may have loops but has no parallel edges. Algorithms use the weights of a graph that has
/// them; [`without_weights`](Self::without_weights) drops them. Paths take them as lengths,
/// and degree, PageRank and clustering as strengths. After [`invert_weights`](Self::invert_weights)
/// the graph has both.
///
/// ```
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Undirected, [(0, 1), (1, 2)])?;
/// assert_eq!(path.edge_count(), 2);
/// assert_eq!(path.neighbors(1), [0, 2]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Graph {
    direction: Direction,
    pattern: Matrix<()>,
    /// One for each entry of `pattern`, in its order.
    weights: Option<Vec<f64>>,
    /// What `weights` are the inverses of. They are kept, since 1 / (1 / w) is not always w.
    strengths: Option<Vec<f64>>,
    length_noise: f64,
    sides: Option<Arc<[Side]>>,
    weight_matrix: OnceLock<Matrix<f64>>,
    loop_count: OnceLock<usize>,
}

impl Graph {
    pub(crate) fn assemble(arcs: Csr<()>, weights: Option<Vec<f64>>, direction: Direction) -> Self {
        Self::of_matrix(into_matrix(arcs, direction), weights, direction)
    }

    fn of_matrix(pattern: Matrix<()>, weights: Option<Vec<f64>>, direction: Direction) -> Self {
        let (strengths, length_noise, sides, weight_matrix, loop_count) = Default::default();
        Self {
            direction,
            pattern,
            weights,
            strengths,
            length_noise,
            sides,
            weight_matrix,
            loop_count,
        }
    }

    /// The same graph with every edge counting as 1.
    pub fn without_weights(self) -> Self {
        let Self { direction, pattern, sides, loop_count, .. } = self;
        Self { sides, loop_count, ..Self::of_matrix(pattern, None, direction) }
    }

    /// The same graph with every arc turned round. An undirected one stays as it is.
    ///
    /// ```
    /// use semigraph_algorithms::{Direction, Graph};
    ///
    /// let arc = Graph::from_edges(2, Direction::Directed, [(0, 1)])?;
    /// assert_eq!(arc.reversed().neighbors(1), [0]);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    #[doc(alias = "transpose", alias = "reverse")]
    pub fn reversed(&self) -> Self {
        let turned = |values: &Option<Vec<f64>>| values.as_ref().map(|it| self.reversed_values(it));
        let arcs =
            Self::assemble(self.reverse_arcs().clone(), turned(&self.weights), self.direction);
        let (strengths, length_noise) = (turned(&self.strengths), self.length_noise);
        Self { strengths, length_noise, ..arcs.with_sides_of(self) }
    }

    /// Whether edges lead one way or both.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Whether edges lead one way.
    pub fn is_directed(&self) -> bool {
        self.direction == Direction::Directed
    }

    /// Whether edges have weights.
    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// The vertices, which are the numbers from 0.
    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.vertex_count() as u32
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.arcs().nrows()
    }

    /// The number of edges, loops included. An undirected edge counts once.
    pub fn edge_count(&self) -> usize {
        match self.direction {
            Direction::Directed => self.arcs().nnz(),
            Direction::Undirected => (self.arcs().nnz() + self.loop_count()) / 2,
        }
    }

    /// The number of edges from a vertex to itself.
    pub fn loop_count(&self) -> usize {
        let has_loop = |v: &u32| self.neighbors(*v).binary_search(v).is_ok();
        *self.loop_count.get_or_init(|| self.vertices().filter(has_loop).count())
    }

    /// The vertices that edges lead to from `vertex`, ascending.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline]
    pub fn neighbors(&self, vertex: u32) -> &[u32] {
        self.arcs().row_indices(vertex as usize)
    }

    /// The [`neighbors`](Self::neighbors), each with the weight of its edge, or 1.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline]
    pub fn weighted_neighbors(&self, vertex: u32) -> impl Iterator<Item = (u32, f64)> {
        let range = self.arcs().row_range(vertex as usize);
        let weights = self.weights.as_ref().map_or(&[][..], |weights| &weights[range.clone()]);
        let heads = self.arcs().indices()[range].iter().enumerate();
        heads.map(move |(rank, &head)| (head, weights.get(rank).copied().unwrap_or(1.0)))
    }

    /// The vertices from which edges lead to `vertex`, ascending. In a directed graph, the first
    /// call builds the transpose.
    ///
    /// # Panics
    /// If there is no such vertex.
    #[inline]
    #[doc(alias = "predecessors")]
    pub fn in_neighbors(&self, vertex: u32) -> &[u32] {
        self.reverse_arcs().row_indices(vertex as usize)
    }

    /// The number of edge ends at a vertex, so that a loop counts twice. The out-degree and the
    /// in-degree are the lengths of [`neighbors`](Self::neighbors) and of
    /// [`in_neighbors`](Self::in_neighbors).
    ///
    /// # Panics
    /// If there is no such vertex.
    pub fn degree(&self, vertex: u32) -> usize {
        let has_lone_loop = !self.is_directed() && self.arc_position(vertex, vertex).is_some();
        self.arc_count_at(vertex) + usize::from(has_lone_loop)
    }

    /// The weight of the edge from one vertex to another, or 1; `None` if there is no such edge.
    pub fn weight(&self, from: u32, to: u32) -> Option<f64> {
        self.check_vertex(from).ok()?;
        self.arc_position(from, to).map(|position| self.weight_at(position))
    }

    /// The graph of some vertices and the edges among them. They are numbered in the order given.
    ///
    /// ```
    /// use semigraph_algorithms::{Direction, Graph};
    ///
    /// let path = Graph::from_edges(4, Direction::Directed, [(0, 1), (1, 2), (2, 3)])?;
    /// let middle = path.subgraph(&[2, 1])?;
    /// assert_eq!(middle.in_neighbors(0), [1]);
    /// assert!(middle.weighted_neighbors(1).eq([(0, 1.0)]));
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a vertex is not in the graph, or is listed twice.
    #[doc(alias = "induced_subgraph")]
    pub fn subgraph(&self, vertices: &[u32]) -> Result<Self> {
        vertices.iter().try_for_each(|&vertex| self.check_vertex(vertex))?;
        let mut sorted = vertices.to_vec();
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::option("vertices", format!("{} is listed twice", pair[0])));
        }
        let sides = self.sides().map(|all| vertices.iter().map(|&it| all[it as usize]).collect());
        if !self.is_weighted() {
            let pattern = self.pattern.extract(vertices, vertices).eval()?.into_csr()?;
            return Ok(Self { sides, ..Self::assemble(pattern, None, self.direction) });
        }
        let part = self.by_strength().weight_matrix().extract(vertices, vertices).eval()?;
        let (pattern, weights) = split_values(part.into_csr()?)?;
        self.lend_meaning(Self { sides, ..Self::assemble(pattern, Some(weights), self.direction) })
    }

    /// Every edge as `(from, to, weight)`, ascending. An undirected edge comes once, with
    /// `from <= to`. Without weights, each weighs 1.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32, f64)> + '_ {
        self.map_edges(|from, to, position| (from, to, self.weight_at(position)))
    }

    /// The adjacency pattern, for use in the algebra.
    pub fn adjacency(&self) -> &Matrix<()> {
        &self.pattern
    }

    /// The adjacency matrix with its weights, or with ones. It is built on first use and kept.
    pub fn weight_matrix(&self) -> &Matrix<f64> {
        self.weight_matrix.get_or_init(|| {
            let (arcs, n) = (self.arcs(), self.vertex_count());
            let values = self.weights.clone().unwrap_or_else(|| vec![1.0; arcs.nnz()]);
            let matrix = Csr::new((n, n), arcs.offsets().to_vec(), arcs.indices().to_vec(), values);
            into_matrix(matrix.expect("the arrays are those of a valid matrix"), self.direction)
        })
    }

    /// Out-neighbours by row. An undirected edge is two arcs.
    #[inline]
    pub(crate) fn arcs(&self) -> &Csr<()> {
        self.pattern.as_csr().expect("a graph is stored by rows")
    }

    /// In-neighbours by row.
    #[inline]
    pub(crate) fn reverse_arcs(&self) -> &Csr<()> {
        self.pattern.transposed_csr().expect("a graph is stored by rows")
    }

    /// The neighbours of a vertex with direction ignored. One joined both ways may come twice.
    #[inline]
    pub(crate) fn neighbors_both_ways(&self, vertex: u32) -> [&[u32]; 2] {
        [self.neighbors(vertex), if self.is_directed() { self.in_neighbors(vertex) } else { &[] }]
    }

    /// The same without repeats or the vertex itself, ascending.
    pub(crate) fn distinct_neighbors(&self, vertex: u32) -> Vec<u32> {
        let mut neighbors = self.neighbors_both_ways(vertex).concat();
        neighbors.sort_unstable();
        neighbors.dedup();
        neighbors.retain(|&other| other != vertex);
        neighbors
    }

    /// The arcs out of a vertex and, in a directed graph, into it.
    #[inline]
    pub(crate) fn arc_count_at(&self, vertex: u32) -> usize {
        self.neighbors_both_ways(vertex).map(<[u32]>::len).iter().sum()
    }

    /// The vertices by falling degree, and then by number.
    pub(crate) fn busiest_first(&self) -> Vec<u32> {
        let degrees: Vec<u32> = threads::tabulate(self.vertex_count(), 1 << 14, |vertex| {
            self.arc_count_at(vertex as u32) as u32
        });
        let mut starts = vec![0; degrees.iter().max().map_or(0, |&most| most as usize + 1)];
        degrees.iter().for_each(|&degree| starts[degree as usize] += 1);
        starts.iter_mut().rev().fold(0, |total, start| total + std::mem::replace(start, total));
        let mut order = vec![0; degrees.len()];
        for (vertex, &degree) in (0..).zip(&degrees) {
            order[starts[degree as usize]] = vertex;
            starts[degree as usize] += 1;
        }
        order
    }

    /// A value for each of the [`arcs`](Self::arcs), from the ends and the weight of its edge.
    pub(crate) fn arc_values<T>(
        &self,
        value: impl Fn(u32, u32, f64) -> T,
    ) -> impl Iterator<Item = T> {
        let arcs = self.vertices().flat_map(|from| {
            self.weighted_neighbors(from).map(move |(to, weight)| (from, to, weight))
        });
        arcs.map(move |(from, to, weight)| match self.direction {
            Direction::Directed => value(from, to, weight),
            Direction::Undirected => value(from.min(to), from.max(to), weight),
        })
    }

    /// From a value for each of the [`arcs`](Self::arcs), one for each of the reverse arcs.
    pub(crate) fn reversed_values<T: Copy>(&self, values: &[T]) -> Vec<T> {
        let (mut next, mut reversed) = (self.reverse_arcs().offsets().to_vec(), values.to_vec());
        for (&head, &value) in self.arcs().indices().iter().zip(values) {
            reversed[next[head as usize]] = value;
            next[head as usize] += 1;
        }
        reversed
    }

    /// The same arcs with other weights, of which nothing more is known.
    pub(crate) fn with_arc_weights(&self, weights: Vec<f64>) -> Self {
        let (sides, loop_count) = (self.sides.clone(), self.loop_count.clone());
        Self {
            sides,
            loop_count,
            ..Self::of_matrix(self.pattern.clone(), Some(weights), self.direction)
        }
    }

    /// The graph with direction ignored. The weights of opposite arcs merge.
    pub(crate) fn undirected(&self, merge: Merge) -> Result<Cow<'_, Self>> {
        if !self.is_directed() {
            return Ok(Cow::Borrowed(self));
        }
        let (n, edges) = (self.vertex_count(), self.edges());
        Self::from_weighted_edges(n, Direction::Undirected, edges, merge).map(Cow::Owned)
    }

    /// The symmetric adjacency pattern, without loops.
    pub(crate) fn simple_pattern(&self) -> Result<Matrix<()>> {
        let mut a = self.pattern.select(|from, to, ()| from != to).eval()?;
        if self.is_directed() {
            a = a.ewise_add(&a.t(), Any).eval()?;
        }
        Ok(a.assume_symmetric())
    }

    /// Fails with the first edge whose weight is not sound.
    pub(crate) fn check_weights(
        &self,
        is_sound: impl Fn(f64) -> bool + Sync,
        expected: &'static str,
    ) -> Result<()> {
        let all_sound =
            |weights: &[f64]| weights.iter().fold(true, |all, &weight| all & is_sound(weight));
        let chunks = self.arc_weights().unwrap_or_default().chunks(1 << 16);
        if threads::all(chunks, all_sound) {
            return Ok(());
        }
        let fault = self.edges().find(|&(.., weight)| !is_sound(weight));
        fault.map_or(Ok(()), |(from, to, weight)| {
            Err(Error::InvalidWeight { from, to, weight, expected })
        })
    }

    /// Where the arc from one vertex to another is among the [`arcs`](Self::arcs).
    pub(crate) fn arc_position(&self, from: u32, to: u32) -> Option<usize> {
        let rank = self.neighbors(from).binary_search(&to).ok()?;
        Some(self.arcs().offsets()[from as usize] + rank)
    }

    /// The weight of each of the [`arcs`](Self::arcs).
    pub(crate) fn arc_weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    #[inline]
    pub(crate) fn weight_at(&self, position: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[position])
    }

    /// The [`edges`](Self::edges), each with its position among the arcs.
    pub(crate) fn edge_positions(&self) -> impl Iterator<Item = (u32, u32, usize)> + '_ {
        self.map_edges(|from, to, position| (from, to, position))
    }

    /// One flat loop over the arcs, which costs little also where items are taken one at a time.
    fn map_edges<T>(&self, item: impl Fn(u32, u32, usize) -> T) -> impl Iterator<Item = T> {
        let (ends, is_directed, mut from) = (&self.arcs().offsets()[1..], self.is_directed(), 0);
        self.arcs().indices().iter().enumerate().filter_map(move |(position, &to)| {
            while ends[from as usize] <= position {
                from += 1;
            }
            (is_directed || from <= to).then(|| item(from, to, position))
        })
    }

    /// From a value for each arc, their sum for each of the [`edges`](Self::edges).
    pub(crate) fn sum_by_edge(&self, values: &[f64]) -> Vec<f64> {
        let of_edge = |(from, to, position): (u32, u32, usize)| {
            let back = self.arc_position(to, from).filter(|_| !self.is_directed() && from != to);
            values[position] + back.map_or(0.0, |back| values[back])
        };
        self.edge_positions().map(of_edge).collect()
    }

    /// Checks that `values` has one for each vertex, and that each is sound.
    pub(crate) fn check_vertex_values(
        &self,
        name: &'static str,
        values: &[f64],
        is_sound: fn(f64) -> bool,
        expected: &'static str,
    ) -> Result<()> {
        let (count, n) = (values.len(), self.vertex_count());
        require!(count == n, name, "{count} values for {n} vertices");
        let Some(at) = values.iter().position(|&value| !is_sound(value)) else { return Ok(()) };
        Err(Error::InvalidVertexValue { name, vertex: at as u32, value: values[at], expected })
    }

    pub(crate) fn check_vertex(&self, vertex: u32) -> Result<()> {
        check_vertex(vertex, self.vertex_count())
    }
}

fn check_vertex(vertex: u32, vertices: usize) -> Result<()> {
    if vertex as usize >= vertices {
        return Err(Error::UnknownVertex { vertex, vertices });
    }
    Ok(())
}

fn check_vertex_count(vertices: usize) -> Result<()> {
    require!(vertices <= MOST_VERTICES, "vertices", "a graph holds at most {MOST_VERTICES}");
    Ok(())
}

fn into_matrix<T: Clone + Send + Sync>(rows: Csr<T>, direction: Direction) -> Matrix<T> {
    match direction {
        Direction::Directed => Matrix::from(rows),
        Direction::Undirected => Matrix::from(rows).assume_symmetric(),
    }
}

/// A square pattern from its compressed rows.
pub(crate) fn pattern(offsets: Vec<usize>, heads: Vec<u32>) -> Result<Csr<()>> {
    let (n, values) = (offsets.len() - 1, vec![(); heads.len()]);
    Ok(Csr::new((n, n), offsets, heads, values)?)
}

fn split_values(matrix: Csr<f64>) -> Result<(Csr<()>, Vec<f64>)> {
    let shape = (matrix.nrows(), matrix.ncols());
    let (offsets, indices, values) = matrix.into_parts();
    Ok((Csr::new(shape, offsets, indices, vec![(); values.len()])?, values))
}
