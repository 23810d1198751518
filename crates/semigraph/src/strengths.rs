//! Whether the weights that are taken as lengths look like strengths.
//!
//! Their name may say so. Otherwise their values may: two vertices with a strong tie have much the
//! same ties to the others (Granovetter 1973), and so have two at a *short* distance. The weight of an
//! edge therefore rises with the likeness of its ends if it is a strength, and falls if a length.

use std::cmp::Ordering;

use semigraph_io::internal::is_strength;
use semigraph_io::{Note, Remedy};
use semigraph_sparse::internal::sort;

use crate::Graph;
use crate::ranks::Ranks;

/// A name with one of these in it settles that the weights are lengths.
const LENGTHS: [&str; 7] = ["length", "dist", "cost", "time", "duration", "metre", "meter"];
/// So many edges stand for all.
const SAMPLE: usize = 256;
/// The rank correlation of weight and likeness is 0.7 to 0.8 in connectomes of 400 regions and 0.4 in
/// one of 67. It is below 0.25 for random lengths, and mostly below 0 for distances. The lower bound
/// serves where the weights also break the triangle inequality.
const LIKELY: f64 = 0.35;
const PLAIN: f64 = 0.6;
/// The correlation must also be this many standard errors above 0.
const SIGNIFICANCE: f64 = 4.0;

/// The warning for a graph whose weights will be taken as lengths, if they look like strengths.
/// `name` is that of their column or attribute.
#[doc(hidden)]
pub fn strengths_warning(graph: &Graph, name: Option<&str>) -> Option<Note> {
    if !graph.is_weighted() || graph.has_strengths() {
        return None;
    }
    let is_length = |name: &str| LENGTHS.iter().any(|word| name.to_lowercase().contains(word));
    let text = match name {
        Some(name) if is_strength(name) => format!("the values of {name:?} are taken as lengths"),
        Some(name) if is_length(name) => return None,
        _ if are_correlations(graph) || rise_with_likeness(graph) => {
            "the values look like strengths but are taken as lengths".to_owned()
        }
        _ => return None,
    };
    Some(Note::new(text + ", so strong ties count as long").with_remedy(Remedy::InvertWeights))
}

/// Whether the diagonal is all ones, and the other weights are smaller or equal, but not all equal.
fn are_correlations(graph: &Graph) -> bool {
    let is_one = |weight: f64| (weight - 1.0).abs() < 1e-6;
    graph.vertices().all(|vertex| graph.weight(vertex, vertex).is_some_and(is_one))
        && graph.edges().all(|(.., weight)| weight.abs() < 1.0 || is_one(weight.abs()))
        && graph.edges().any(|(.., weight)| !is_one(weight))
}

/// An edge whose ends have a neighbour in common.
struct Embedded {
    weight: f64,
    /// The cosine of the angle between the weights at its two ends.
    likeness: f64,
    /// Whether a path of two edges is clearly lighter, as it never is among distances.
    has_shortcut: bool,
}

fn rise_with_likeness(graph: &Graph) -> bool {
    let pairs = sample(graph);
    let edges: Vec<Embedded> = pairs.iter().filter_map(|&edge| embed(graph, edge)).collect();
    // Without triangles, as in streets, the ends of an edge have nothing to compare.
    if 2 * edges.len() <= pairs.len() {
        return false;
    }
    let (weights, likenesses): (Vec<_>, Vec<_>) =
        edges.iter().map(|it| (it.weight, it.likeness)).unzip();
    let correlation = Ranks::of(&weights).correlation(&Ranks::of(&likenesses));
    let is_metric = 50 * edges.iter().filter(|edge| edge.has_shortcut).count() < edges.len();
    let (n, arcs) = (graph.vertex_count(), graph.adjacency().nnz());
    let least = if !is_metric {
        LIKELY
    } else if 10 * arcs < 9 * n * (n - 1) {
        PLAIN
    } else {
        // Distances between all pairs, however they lie.
        return false;
    };
    correlation >= least && correlation * (edges.len() as f64).sqrt() >= SIGNIFICANCE
}

/// Some edges of positive weight, evenly spread. Fewer are taken where their ends have so many
/// neighbours that comparing them would slow the reading.
fn sample(graph: &Graph) -> Vec<(u32, u32, f64)> {
    let Some(arcs) = graph.adjacency().as_csr() else { return Vec::new() };
    let count = SAMPLE.min(arcs.nnz());
    let edge = |rank: usize| {
        let at = rank * arcs.nnz() / count;
        let from = (arcs.offsets().partition_point(|&start| start <= at) - 1) as u32;
        let to = arcs.indices()[at];
        let weight = graph.weight(from, to).filter(|&weight| from != to && weight > 0.0)?;
        Some(if graph.is_directed() {
            (from, to, weight)
        } else {
            (from.min(to), from.max(to), weight)
        })
    };
    let mut edges: Vec<_> = (0..count).filter_map(edge).collect();
    sort::by_key(&mut edges, |&(from, to, _)| u64::from(from) << 32 | u64::from(to));
    edges.dedup();
    let degrees =
        |&(from, to, _): &(u32, u32, f64)| graph.neighbors(from).len() + graph.neighbors(to).len();
    let (work, budget) = (edges.iter().map(degrees).sum::<usize>(), arcs.nnz() / 4 + (1 << 16));
    edges.into_iter().step_by(work / budget + 1).collect()
}

fn embed(graph: &Graph, (from, to, weight): (u32, u32, f64)) -> Option<Embedded> {
    let others = |end| {
        let is_other = move |&(other, it): &(u32, f64)| other != from && other != to && it > 0.0;
        graph.weighted_neighbors(end).filter(is_other)
    };
    let (mut left, mut right) = (others(from).peekable(), others(to).peekable());
    let (mut product, mut detour) = (0.0, f64::INFINITY);
    while let (Some(&(u, a)), Some(&(v, b))) = (left.peek(), right.peek()) {
        match u.cmp(&v) {
            Ordering::Less => left.next(),
            Ordering::Greater => right.next(),
            Ordering::Equal => {
                (product, detour) = (product + a * b, detour.min(a + b));
                left.next().and(right.next())
            }
        };
    }
    let norm = |end| others(end).map(|(_, weight)| weight * weight).sum::<f64>().sqrt();
    let likeness = product / (norm(from) * norm(to));
    (likeness > 0.0).then_some(Embedded { weight, likeness, has_shortcut: detour < 0.9 * weight })
}
