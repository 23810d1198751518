//! The distribution of paths by the types of their vertices and links: section 8.2.1.
//!
//! A vector counts the paths of one sequence of types that end at each vertex. One product extends
//! them by every link type at once, and its result splits into the vectors of the longer sequences.

use std::collections::HashMap;

use semigraph_sparse::internal::sort;
use semigraph_sparse::semiring::{Plus, PlusTimes};
use semigraph_sparse::{Matrix, Vector};

use crate::builder::options;
use crate::error::require;
use crate::tensor::Tensor;
use crate::{Error, Monitor, Result};

const MOST_LINKS: usize = 16;
const MOST_SEQUENCES: usize = 1 << 20;

options! {
    /// Options for [`path_types`]. By default paths start at every vertex, and all are of type 0.
    pub struct PathOptions {
        /// Whether a path counts for the product of the values of its links. If those are
        /// probabilities, the counts are the paths to expect. By default each link counts as 1.
        weighted: bool = false,
        /// Allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
    custom {
        vertex_types: Option<Vec<u32>> = None,
        sources: Option<Vec<u32>> = None,
    }
}

impl PathOptions {
    /// The type of each vertex.
    pub fn vertex_types(self, types: impl IntoIterator<Item = u32>) -> Self {
        Self { vertex_types: Some(types.into_iter().collect()), ..self }
    }

    /// Counts only the paths that start at these vertices.
    pub fn sources(self, sources: impl IntoIterator<Item = u32>) -> Self {
        Self { sources: Some(sources.into_iter().collect()), ..self }
    }
}

/// A sequence of types, and how often paths have it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PathType {
    /// The type of each vertex along the way.
    pub vertices: Vec<u32>,
    /// The type of each link between them.
    pub links: Vec<u32>,
    /// The number of such paths, exact up to 2⁵³.
    pub count: f64,
    /// Their share of all paths.
    pub share: f64,
    /// The share if the types at the places of a path were independent of each other.
    pub expected: f64,
}

/// Counts the paths of `length` links by their types, the commonest first. A path may come back to
/// a vertex. Each entry of the tensor is one link, whatever its value, unless
/// [weighted](PathOptions::weighted).
///
/// ```
/// use semigraph_algorithms::detection::{PathOptions, path_types};
/// use semigraph_algorithms::tensor::Tensor;
///
/// let links = Tensor::new([4, 4, 2], [[0, 1, 0], [1, 2, 1], [1, 3, 1]].map(|at| (at, 1.0)))?;
/// let types = path_types(&links, 2, &PathOptions::new())?;
/// assert_eq!((&types[0].links[..], types[0].count), (&[0, 1][..], 2.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If sources and targets differ in number, the options do not fit the vertices, `length` is above
/// 16, over a million sequences turn up, a weight is negative, the counts overflow, or the monitor
/// cancels.
pub fn path_types(tensor: &Tensor, length: usize, options: &PathOptions) -> Result<Vec<PathType>> {
    let n = check(tensor, length, options)?;
    let type_of = |vertex: u32| options.vertex_types.as_ref().map_or(0, |of| of[vertex as usize]);

    // A column for each way to arrive at a vertex, with those of the same types side by side.
    let arrival = |[_, to, link]: [u32; 3]| [link, type_of(to), to];
    let mut arrivals: Vec<[u32; 3]> = tensor.entries().map(|(at, _)| arrival(at)).collect();
    arrivals.sort_unstable();
    arrivals.dedup();
    let column = |at| arrivals.partition_point(|other| *other < arrival(at));
    let weight = |value: f64| if options.weighted { value } else { 1.0 };
    let links = tensor.entries().map(|(at, value)| (at[0] as usize, column(at), weight(value)));
    let step: Matrix<f64> =
        Matrix::build((n, arrivals.len()), links.filter(|it| it.2 > 0.0), Plus)?;

    let mut starts = options.sources.clone().unwrap_or_else(|| (0..n as u32).collect());
    sort::by_key(&mut starts, |&vertex| u64::from(type_of(vertex)) << 32 | u64::from(vertex));
    starts.dedup();
    // Sequences alternate between the types of vertices and of links.
    let mut open: Vec<(_, Vec<(usize, f64)>)> = Vec::new();
    for alike in starts.chunk_by(|&a, &b| type_of(a) == type_of(b)) {
        open.push((vec![type_of(alike[0])], alike.iter().map(|&v| (v as usize, 1.0)).collect()));
    }
    let mut counts = Vec::new();
    while let Some((sequence, ends)) = open.pop() {
        options.monitor.poll()?;
        let fits = counts.len() + open.len() < MOST_SEQUENCES;
        require!(fits, "length", "gives more than {MOST_SEQUENCES} sequences of types");
        if sequence.len() > 2 * length {
            counts.push((sequence, ends.iter().map(|end| end.1).sum()));
            continue;
        }
        let longer = step.t().mxv(&Vector::build(n, ends, Plus)?, PlusTimes).eval()?;
        let longer: Vec<_> = longer.iter().map(|(at, &count)| (arrivals[at], count)).collect();
        for alike in longer.chunk_by(|a, b| a.0[..2] == b.0[..2]) {
            let ends = alike.iter().map(|&([.., vertex], count)| (vertex as usize, count));
            open.push(([&sequence, &alike[0].0[..2]].concat(), ends.collect()));
        }
    }
    distribution(counts)
}

/// Returns the number of vertices.
fn check(tensor: &Tensor, length: usize, options: &PathOptions) -> Result<usize> {
    let [vertices, targets, _] = tensor.shape();
    if vertices != targets {
        return Err(Error::NotSquare { rows: vertices, columns: targets });
    }
    require!(length <= MOST_LINKS, "length", "must be at most {MOST_LINKS}, not {length}");
    let types = options.vertex_types.as_ref().map_or(vertices, Vec::len);
    require!(types == vertices, "vertex_types", "has {types} types for {vertices} vertices");
    if options.weighted
        && let Some(([from, to, _], weight)) = tensor.entries().find(|entry| entry.1 < 0.0)
    {
        return Err(Error::InvalidWeight { from, to, weight, expected: "0 or more" });
    }
    match options.sources.iter().flatten().find(|&&vertex| vertex as usize >= vertices) {
        Some(&vertex) => Err(Error::UnknownVertex { vertex, vertices }),
        None => Ok(vertices),
    }
}

fn distribution(mut counts: Vec<(Vec<u32>, f64)>) -> Result<Vec<PathType>> {
    // A product of tiny weights may round to 0, and has no share.
    counts.retain(|&(_, count)| count > 0.0);
    counts.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    let total: f64 = counts.iter().map(|(_, count)| count).sum();
    if total.is_infinite() {
        return Err(Error::Overflow("the count of the paths"));
    }
    let mut marginals: HashMap<(usize, u32), f64> = HashMap::new();
    for (sequence, count) in &counts {
        for place in sequence.iter().copied().enumerate() {
            *marginals.entry(place).or_default() += count;
        }
    }
    let describe = |(sequence, count): (Vec<u32>, f64)| {
        let types = || sequence.iter().copied();
        PathType {
            vertices: types().step_by(2).collect(),
            links: types().skip(1).step_by(2).collect(),
            count,
            share: count / total,
            expected: types().enumerate().map(|place| marginals[&place] / total).product(),
        }
    };
    Ok(counts.into_iter().map(describe).collect())
}
