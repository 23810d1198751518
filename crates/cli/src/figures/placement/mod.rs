//! Where to put the vertices in a picture: orders for the adjacency matrix, places on a sphere
//! (sections 11.4.2 and 11.5 of Kepner and Gilbert's book), and places in the plane.
//!
//! Directions and weights are ignored.

mod plane;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

pub(crate) use plane::in_plane;
use rand::seq::SliceRandom;

use semigraph::algorithms::clustering::{LeidenOptions, leiden};
use semigraph::algorithms::internal::random_stream;
use semigraph::algorithms::{Graph, Monitor, Partition, Result};
use semigraph::sparse::internal::sort;

/// The most pairs of circles on a sphere. Smaller groups share the last.
const MOST_SITES: usize = 256;

/// The vertices not yet `seen` that `root` is joined to, each with the fewest edges between them.
fn explore(graph: &Graph, root: u32, seen: &mut [bool]) -> Vec<(u32, u32)> {
    let mut is_new = |vertex: u32| !std::mem::replace(&mut seen[vertex as usize], true);
    let (mut found, mut next) = (Vec::from_iter(is_new(root).then_some((root, 0))), 0);
    while let Some(&(vertex, hops)) = found.get(next) {
        let others = graph.neighbors(vertex).iter().chain(graph.in_neighbors(vertex));
        found.extend(others.filter(|&&other| is_new(other)).map(|&other| (other, hops + 1)));
        next += 1;
    }
    found
}

/// The vertices, with the most edges first.
pub(crate) fn by_degree(graph: &Graph) -> Vec<u32> {
    let mut vertices: Vec<u32> = graph.vertices().collect();
    sort::by_key(&mut vertices, |&vertex| !(graph.degree(vertex) as u64));
    vertices
}

/// The vertices in a random order.
pub(crate) fn at_random(graph: &Graph, seed: u64) -> Vec<u32> {
    let mut vertices: Vec<u32> = graph.vertices().collect();
    vertices.shuffle(&mut random_stream(seed, 0));
    vertices
}

/// The vertices in groups, each of which has two sides.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Grouping {
    /// Largest first, each with its smaller side first.
    groups: Vec<[Vec<u32>; 2]>,
}

impl Grouping {
    /// Takes the group and the side of each vertex, as
    /// [`BipartitePower::part`](semigraph::algorithms::kronecker::BipartitePower::part) gives them.
    pub(crate) fn new(parts: impl IntoIterator<Item = (u32, bool)>) -> Self {
        let (groups, sides) = parts.into_iter().unzip();
        Self::of_sides(groups, sides)
    }

    fn of_sides(groups: Vec<u32>, sides: Vec<bool>) -> Self {
        let split = |members: Vec<u32>| {
            let (first, second): (Vec<_>, _) =
                members.iter().partition(|&&vertex| sides[vertex as usize]);
            if first.len() < second.len() { [first, second] } else { [second, first] }
        };
        let mut groups: Vec<_> =
            Partition::from_labels(groups).members().into_iter().map(split).collect();
        sort::by_key(&mut groups, |[inner, outer]| !((inner.len() + outer.len()) as u64));
        Self { groups }
    }

    /// The components, each parted by whether its vertices are an odd or an even number of edges
    /// from the busiest. On a power of a bipartite graph this is the book's bipartite permutation.
    pub(crate) fn bipartite(graph: &Graph) -> Self {
        let (mut parts, mut seen) =
            (vec![(0, false); graph.vertex_count()], vec![false; graph.vertex_count()]);
        for root in by_degree(graph) {
            for (vertex, hops) in explore(graph, root, &mut seen) {
                parts[vertex as usize] = (root, hops % 2 == 1);
            }
        }
        Self::new(parts)
    }

    /// Leiden's clusters, each parted into the vertices with more edges than its mean and
    /// the rest.
    ///
    /// # Errors
    /// If a weight is negative, or the monitor cancels.
    pub(crate) fn clustered(graph: &Graph, monitor: &Monitor) -> Result<Self> {
        let clusters = leiden(graph, &LeidenOptions::new().monitor(monitor.clone()))?.partition;
        let (sizes, mut ends) = (clusters.sizes(), vec![0; clusters.count()]);
        let members = || graph.vertices().zip(clusters.groups().iter().copied());
        members().for_each(|(vertex, cluster)| ends[cluster as usize] += graph.degree(vertex));
        Ok(Self::new(members().map(|(vertex, cluster)| {
            (cluster, graph.degree(vertex) * sizes[cluster as usize] > ends[cluster as usize])
        })))
    }

    /// Whether no edge but a loop joins two vertices on the same side of a group.
    pub(crate) fn is_bipartite(&self, graph: &Graph) -> bool {
        let mut sides = vec![0; graph.vertex_count()];
        for (number, side) in self.groups.iter().flatten().enumerate() {
            side.iter().for_each(|&vertex| {
                sides.get_mut(vertex as usize).into_iter().for_each(|own| *own = number)
            });
        }
        graph.edges().all(|(from, to, _)| from == to || sides[from as usize] != sides[to as usize])
    }

    /// The vertices, group by group from the largest, and side by side.
    pub(crate) fn order(&self) -> Vec<u32> {
        self.groups.iter().flatten().flatten().copied().collect()
    }

    /// By vertex: a point on the unit sphere. The sides of a group are concentric circles, and the
    /// groups lie along a golden spiral, far enough apart that no circles meet.
    pub(crate) fn on_sphere(&self) -> Vec<[f64; 3]> {
        let mut sites = self.groups[..self.groups.len().min(MOST_SITES)].to_vec();
        for [inner, outer] in self.groups.iter().skip(MOST_SITES) {
            sites[MOST_SITES - 1][0].extend(inner);
            sites[MOST_SITES - 1][1].extend(outer);
        }
        let size = |site: &[Vec<u32>; 2]| site[0].len() + site[1].len();
        let (count, largest) =
            (sites.len() as f64, sites.iter().map(size).max().unwrap_or(1) as f64);
        // The nearest two points of the spiral are about 3.09 / √count apart.
        let widest = (1.5 / count.sqrt()).min(1.0);
        // A stride near the golden section scatters the large groups over the whole sphere.
        let coprime = |&stride: &usize| {
            (2..=stride).all(|k| !(stride.is_multiple_of(k) && sites.len().is_multiple_of(k)))
        };
        let stride = ((0.618 * count) as usize..).find(coprime).unwrap_or(1);
        let mut points = vec![[0.0; 3]; sites.iter().map(size).sum()];
        for (rank, site) in sites.iter().enumerate() {
            let turn = (rank * stride % sites.len()) as f64;
            let (polar, azimuth) =
                ((1.0 - (2.0 * turn + 1.0) / count).acos(), turn * PI * (3.0 - 5f64.sqrt()));
            let radius = widest * (size(site) as f64 / largest).powf(0.25);
            for (side, scale) in site.iter().zip([0.4, 1.0]) {
                let radius = if side.len() == 1 && scale < 1.0 { 0.0 } else { radius * scale };
                for (place, &vertex) in side.iter().enumerate() {
                    let angle = TAU * place as f64 / side.len() as f64;
                    // The circle is drawn about the pole, and then tipped and turned to its site.
                    let [x, y, z] =
                        [radius.sin() * angle.cos(), radius.sin() * angle.sin(), radius.cos()];
                    let (z, x) = rotate((z, x), polar);
                    let (x, y) = rotate((x, y), azimuth);
                    points[vertex as usize] = [x, y, z];
                }
            }
        }
        points
    }
}

fn rotate((x, y): (f64, f64), angle: f64) -> (f64, f64) {
    let (sin, cos) = angle.sin_cos();
    (x * cos - y * sin, x * sin + y * cos)
}
