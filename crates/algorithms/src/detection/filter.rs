//! The linear filter of section 8.6.
//!
//! Sets of vertices are vectors, and v is the known set. A product with the adjacency matrix counts
//! each vertex's neighbours in a set. Only rows and columns of likely members are ever needed, so
//! A + Aᵀ is not formed.

use semigraph_sparse::internal::sort;
use semigraph_sparse::semiring::{Any, AnyPair, First, Max, Plus, PlusSecond};
use semigraph_sparse::{Matrix, Vector};

use super::Rates;
use crate::builder::options;
use crate::error::require;
use crate::{Graph, Result};

options! {
    /// Options for [`detect`]. By default they are estimated from the known vertices.
    pub struct Options {
        /// The most neighbours that a member has in the subgraph. By default it is the most that a
        /// known vertex has among the known, which is too low if few are known.
        max_degree: usize,
        /// The most candidates that reach [`Stage::Likely`]. By default it is two thirds of the edges
        /// that a tree would have from its known vertices to the others.
        shortlist: usize,
    }
}

/// The steps of the filter. Each keeps some of the vertices that the one before it kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Step 0: next to a known vertex.
    Neighbor,
    /// Step 1: next to no more of them than a member can be.
    LowDegree,
    /// Step 2: next to one that has room for another neighbour.
    Unoccupied,
    /// Step 3: among those of the highest weight.
    Likely,
    /// Step 4: next to at least two vertices that are known or likely.
    Connected,
}

impl Stage {
    /// Every stage, in order.
    pub const ALL: &[Self] =
        &[Self::Neighbor, Self::LowDegree, Self::Unoccupied, Self::Likely, Self::Connected];
}

/// A vertex that may belong to the subgraph.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The vertex.
    pub vertex: u32,
    /// The last stage that it passed.
    pub stage: Stage,
    /// Its share of the room that its known neighbours have left.
    pub weight: f64,
}

impl Candidate {
    /// One number to rank by. Its whole part is the step, and its fraction grows with the weight.
    pub fn score(&self) -> f64 {
        f64::from(self.stage as u8) + self.weight / (1.0 + self.weight)
    }
}

/// The result of [`detect`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// Every neighbour of the known vertices, the likeliest first.
    pub candidates: Vec<Candidate>,
    /// The greatest degree in the subgraph, as given or estimated.
    pub max_degree: usize,
}

impl Detection {
    /// The vertices that passed a stage, the likeliest first.
    pub fn passed(&self, stage: Stage) -> impl Iterator<Item = u32> {
        let passed = self.candidates.iter().filter(move |candidate| candidate.stage >= stage);
        passed.map(|candidate| candidate.vertex)
    }

    /// How well a stage did, given the members that were to be found.
    pub fn rates(&self, stage: Stage, hidden: &[u32]) -> Rates {
        let hidden: std::collections::HashSet<u32> = hidden.iter().copied().collect();
        let found = self.passed(stage).filter(|vertex| hidden.contains(vertex)).count();
        Rates::new(found as f64, (self.passed(stage).count() - found) as f64, hidden.len() as f64)
    }
}

/// Ranks the vertices that may belong with the `known` ones to a subgraph of low degree, such as a
/// tree. Direction, weights and loops are ignored.
///
/// ```
/// use semigraph_algorithms::detection::{Options, Stage, detect};
/// use semigraph_algorithms::{Direction, Graph};
///
/// // The path 0, 1, 2 is hidden among other neighbours of its ends.
/// let graph = Graph::from_edges(6, Direction::Directed, [(0, 1), (1, 2), (0, 3), (4, 0), (2, 5)])?;
/// let found = detect(&graph, &[0, 2], &Options::new().max_degree(2))?;
/// assert!(found.passed(Stage::Connected).eq([1]));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If no vertex is known or one does not exist, or if the greatest degree is not given and no two
/// known vertices are neighbours.
pub fn detect(graph: &Graph, known: &[u32], options: &Options) -> Result<Detection> {
    known.iter().try_for_each(|&vertex| graph.check_vertex(vertex))?;
    require!(!known.is_empty(), "known", "needs at least one vertex");
    let ones = known.iter().map(|&vertex| (vertex as usize, 1.0));
    let v: Vector<f64> = Vector::build(graph.vertex_count(), ones, First)?;
    let a = edges_at(graph, &v)?;
    let transposed = a.t();
    let inside = a.mxv(&v, PlusSecond).eval()?;
    require!(options.max_degree != Some(0), "max_degree", "must be at least 1");
    let most = options.max_degree.unwrap_or_else(|| inside.reduce(Max) as usize) as f64;
    require!(most > 0.0, "max_degree", "is needed, since no two known vertices are neighbours");

    // u₀ = (v A)⟨¬v⟩, with the number of known neighbours of each
    let u0 = transposed.mxv(&v, PlusSecond).mask(!v.structure()).eval()?;
    // u₁ = u₀ ≤ most
    let u1 = u0.filter_map(|_, &links| (links <= most).then_some(1.0)).eval()?;
    // Each known vertex with room left divides it among its candidates: w = (most − A v) ./ A u₁
    let share = |vertex, rivals: &f64| {
        let room = most - inside.get(vertex).unwrap_or(&0.0);
        (room > 0.0).then(|| room / rivals)
    };
    let w = a.mxv(&u1, PlusSecond).eval()?.filter_map(share).eval()?;
    // u₂ = (w A)⟨u₁⟩
    let u2 = transposed.mxv(&w, PlusSecond).mask(u1.structure()).eval()?;
    // u₃ = u₂ > threshold. In a tree the mean degree is about half the greatest.
    let missing_edges = v.nnz() as f64 * most / 2.0 - inside.reduce(Plus);
    let shortlist = options.shortlist.unwrap_or((2.0 * missing_edges / 3.0).ceil() as usize);
    let threshold = first_left_out(&u2, shortlist);
    let u3 = u2.filter_map(|_, &weight| (weight > threshold).then_some(1.0)).eval()?;
    // u₄ = (A (v + u₃))⟨u₃⟩ > 1
    let t3 = v.ewise_add(&u3, Plus).eval()?;
    let links = edges_at(graph, &u3)?.mxv(&t3, PlusSecond).eval()?;
    let u4 = links.select(|_, &links| links > 1.0).eval()?;

    let candidate = |(vertex, _)| {
        let steps = [&u1, &u2, &u3, &u4].iter().filter(|u| u.get(vertex).is_some()).count();
        let weight = u2.get(vertex).copied().unwrap_or(0.0);
        Candidate { vertex: vertex as u32, stage: Stage::ALL[steps], weight }
    };
    let mut candidates: Vec<Candidate> = u0.iter().map(candidate).collect();
    sort::by_key(&mut candidates, |candidate| !sort::float_key(candidate.weight));
    sort::by_key(&mut candidates, |candidate| !(candidate.stage as u64));
    Ok(Detection { candidates, max_degree: most as usize })
}

/// diag(set) (A ∨ Aᵀ) without loops: a row of neighbours for each vertex of the set.
fn edges_at(graph: &Graph, set: &Vector<f64>) -> Result<Matrix<()>> {
    let a = graph.adjacency();
    let diagonal: Matrix<()> = Matrix::build(a.shape(), set.iter().map(|(v, _)| (v, v, ())), Any)?;
    let (out, into) = (diagonal.mxm(a, AnyPair).eval()?, diagonal.mxm(&a.t(), AnyPair).eval()?);
    Ok(out.ewise_add(&into, Any).eval()?.select(|from, to, ()| from != to).eval()?)
}

/// The highest weight after the first `count`. Those that tie with it, rounding aside, fall with
/// it, so that the numbering of the vertices decides nothing.
fn first_left_out(weights: &Vector<f64>, count: usize) -> f64 {
    let mut weights: Vec<f64> = weights.iter().map(|(_, &weight)| weight).collect();
    sort::floats(&mut weights);
    weights.iter().nth_back(count).map_or(0.0, |weight| weight * (1.0 + 1e-12))
}
