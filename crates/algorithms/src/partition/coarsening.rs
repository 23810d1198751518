//! Ever coarser versions of a graph, each from matching the vertices of the last. It takes O(m).
//!
//! A vertex may also be matched to a pair, up to a size, as in Karypis and Kumar's first-choice
//! scheme (2000). So a star shrinks as quickly as a mesh.

use std::borrow::Cow;

use crate::Partition;
use crate::level::{GroupSums, Level, shuffled};
use crate::random::Generator;

/// A group may be this many times the mean size of the vertices that it is made from.
const GROWTH: usize = 4;

/// A graph whose vertices stand for so many of the finest.
#[derive(Debug, Clone)]
pub(super) struct Weighted {
    pub(super) level: Level,
    pub(super) sizes: Vec<u32>,
}

impl Weighted {
    pub(super) fn new(level: Level) -> Self {
        Self { sizes: vec![1; level.len()], level }
    }

    pub(super) fn total(&self) -> u32 {
        self.sizes.iter().sum()
    }

    pub(super) fn subgraph(&self, vertices: &[u32]) -> Self {
        let sizes = vertices.iter().map(|&vertex| self.sizes[vertex as usize]).collect();
        Self { level: self.level.subgraph(vertices), sizes }
    }

    /// The weight of the edges between parts.
    pub(super) fn cut(&self, parts: &[u32]) -> f64 {
        let leaving = |from: u32| {
            let arcs = self.level.arcs(from).filter(move |&(to, _)| from < to);
            arcs.filter(move |&(to, _)| parts[from as usize] != parts[to as usize])
        };
        self.level.vertices().flat_map(leaving).fold(0.0, |sum, (_, weight)| sum + weight)
    }
}

pub(super) struct Coarsening<'a> {
    /// The finest first.
    graphs: Vec<Cow<'a, Weighted>>,
    /// For each but the last, the vertex of the next that each of its own is in.
    matchings: Vec<Partition>,
}

impl<'a> Coarsening<'a> {
    /// Coarsens until at most `target` vertices are left.
    pub(super) fn new(finest: &'a Weighted, target: usize, rng: &mut Generator) -> Self {
        let mut coarsening = Self { graphs: vec![Cow::Borrowed(finest)], matchings: Vec::new() };
        let total = finest.total() as usize;
        let mut largest = (2 * total / target).max(2);
        while let graph = coarsening.coarsest()
            && graph.level.len() > target
        {
            let most = largest.min(GROWTH * total.div_ceil(graph.level.len()));
            let matching = first_choice(graph, most, target, rng);
            let (groups, count) = (matching.groups(), matching.count());
            if 10 * count > 9 * graph.level.len() {
                largest *= 2;
            }
            let mut sizes = vec![0; count];
            groups.iter().zip(&graph.sizes).for_each(|(&to, size)| sizes[to as usize] += size);
            let level = graph.level.contract(groups, count);
            coarsening.graphs.push(Cow::Owned(Weighted { level, sizes }));
            coarsening.matchings.push(matching);
        }
        coarsening
    }

    pub(super) fn coarsest(&self) -> &Weighted {
        self.graphs.last().expect("there is a finest")
    }

    pub(super) fn is_finest(&self) -> bool {
        self.matchings.is_empty()
    }

    /// Drops the coarsest graph, and gives each vertex of the next the value that its group had.
    pub(super) fn uncoarsen<T: Copy>(&mut self, values: &mut Vec<T>) -> bool {
        let Some(matching) = self.matchings.pop() else { return false };
        self.graphs.pop();
        *values = matching.groups().iter().map(|&group| values[group as usize]).collect();
        true
    }
}

/// Each vertex that is still alone joins the group with the most weight to it for its size. Those
/// that find no room join others that wanted the same group, as do those without edges.
fn first_choice(graph: &Weighted, most: usize, target: usize, rng: &mut Generator) -> Partition {
    let (n, mut sizes) = (graph.level.len(), graph.sizes.clone());
    let (mut groups, mut sums) = (Vec::from_iter(graph.level.vertices()), GroupSums::new(n));
    let (mut left, mut waiting) = (n, vec![u32::MAX; n + 1]);
    let mut order = shuffled(n, rng);
    // Hubs go last, or they would join one another.
    order.sort_by_key(|&vertex| graph.level.neighbors(vertex).len().max(4).ilog2());
    for vertex in order {
        let size = graph.sizes[vertex as usize];
        if sizes[vertex as usize] > size {
            continue;
        }
        sums.add_arcs(&graph.level, vertex, &groups);
        let fits = |group: u32| (sizes[group as usize] + size) as usize <= most;
        let (mut best, mut wanted) = ((0.0, None), (0.0, n));
        for (group, weight) in sums.drain() {
            let rating = weight / f64::from(sizes[group as usize]);
            if (rating > best.0 || best.1.is_none()) && fits(group) {
                best = (rating, Some(group));
            }
            if rating > wanted.0 {
                wanted = (rating, group as usize);
            }
        }
        let unmatched = &mut waiting[wanted.1];
        let Some(group) = best.1.or(Some(*unmatched).filter(|&it| it != u32::MAX && fits(it)))
        else {
            *unmatched = vertex;
            continue;
        };
        groups[vertex as usize] = group;
        sizes[group as usize] += size;
        left -= 1;
        if left <= target {
            break;
        }
    }
    Partition::from_small_labels(groups)
}
