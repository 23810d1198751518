//! Cutting a graph in two sides of exact sizes, along coordinates that are given or spectral.

use semigraph_sparse::internal::{sort, threads};

use super::coarsening::Weighted;
use super::recursion::Split;
use super::refine::refine;
use super::spectral::eigenvectors;
use super::{Method, Options, sphere};
use crate::dense::Dense;
use crate::{Partition, Result, random};

/// The eigenvectors that serve as coordinates.
const DIMENSIONS: usize = 3;

/// The side of each vertex, 0 or 1.
pub(super) fn bisect(graph: &Weighted, split: Split<'_>, options: &Options) -> Result<Vec<u32>> {
    let (sizes, first) = (split.sizes(graph.total()), split.names[0]);
    if options.method == Method::Geometric {
        let axes = &options.coordinates;
        let place = |&vertex: &u32| axes.iter().map(move |axis| axis[vertex as usize]);
        let points =
            Dense { columns: axes.len(), values: split.names.iter().flat_map(place).collect() };
        return Ok(along(graph, &points, sizes[0], first, options));
    }
    // The Laplacian of several components has nothing to say but which they are. So they are packed
    // whole, the largest first, and at most one is left that fits neither side.
    let mut sides = vec![0; graph.level.len()];
    let mut components = Partition::from_lowest(graph.level.components(&sides)).members();
    sort::by_key(&mut components, |members| !(members.len() as u64));
    let (mut room, mut left) = (sizes, None);
    for members in components {
        match (0..2).find(|&side| room[side] as usize >= members.len()) {
            Some(side) => {
                room[side] -= members.len() as u32;
                members.iter().for_each(|&vertex| sides[vertex as usize] = side as u32);
            }
            None => left = Some(members),
        }
    }
    if let Some(members) = left {
        let component = graph.subgraph(&members);
        let count = if options.method == Method::Spectral { 1 } else { DIMENSIONS };
        let points = eigenvectors(&component, count, &options.monitor)?;
        let mut own = along(&component, &points, room[0], first, options);
        refine(&component, &mut own, &room);
        members.iter().zip(own).for_each(|(&vertex, side)| sides[vertex as usize] = side);
    }
    Ok(sides)
}

/// The best cut across an axis or a random circle, with `size` vertices on side 0.
fn along(graph: &Weighted, points: &Dense, size: u32, stream: u32, options: &Options) -> Vec<u32> {
    let mut orders: Vec<Vec<f64>> = (0..points.columns)
        .map(|axis| points.values[axis..].iter().step_by(points.columns).copied().collect())
        .collect();
    if options.method != Method::Spectral {
        orders.extend(sphere::heights(points, &mut random::stream(options.seed, stream.into())));
    }
    // Unequal parts can be taken from either end.
    let attempt = |number: usize| {
        let (heights, sign) = (&orders[number / 2], [1.0, -1.0][number % 2]);
        let mut order: Vec<usize> = (0..heights.len()).collect();
        order.select_nth_unstable_by(size as usize, |&a, &b| {
            (sign * heights[a]).total_cmp(&(sign * heights[b])).then(a.cmp(&b))
        });
        let mut sides = vec![1; heights.len()];
        order[..size as usize].iter().for_each(|&vertex| sides[vertex] = 0);
        (graph.cut(&sides), sides)
    };
    let attempts = threads::map(0..2 * orders.len(), attempt).into_iter();
    attempts.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is an axis").1
}
