//! The factors U and D over a path algebra, and the way from their arcs back to the graph's.

use std::ops::Range;

use semigraph_sparse::Csr;
use semigraph_sparse::internal::{better, threads};
use semigraph_sparse::semiring::{PathValue, StrictlyMonotone};

use super::elimination::Elimination;

/// An edge of the elimination has two arcs: this one leads to the ancestor.
fn up(edge: usize) -> usize {
    2 * edge
}

fn down(edge: usize) -> usize {
    2 * edge + 1
}

/// The arcs of U and D that are best paths, without their values.
pub(crate) struct Hierarchy {
    pub(crate) tree: Elimination,
    /// Vertex v has the arcs from `offsets[2v]`, which come down from ancestors, and those from
    /// `offsets[2v + 1]`, which go up to them.
    offsets: Vec<usize>,
    pub(super) arcs: Vec<Shortcut>,
    /// By arc of the elimination, kept or not: the number of best paths that it stands for.
    counts: Vec<f64>,
    /// By arc of the graph that is a best path: the arc of the elimination between its ends, and how
    /// much of that arc's count is its own.
    originals: Vec<Option<(usize, f64)>>,
    /// The best ways to make an arc of two, in order of elimination.
    joins: Vec<Join>,
}

/// An arc of U or D.
#[derive(Clone, Copy)]
pub(super) struct Shortcut {
    pub(super) ancestor: u32,
    /// The depth of the ancestor.
    pub(super) depth: u32,
    /// The best paths that it stands for.
    pub(super) count: f64,
    /// Its number in the elimination.
    id: usize,
}

/// An arc of the elimination that ties with two others, which meet at the vertex `via`.
struct Join {
    whole: usize,
    parts: [usize; 2],
    via: u32,
}

/// Eliminates the vertices of a graph that has `values` on its `arcs`, and gives the value of each
/// arc that is kept. A path through vertex v counts `multiplicity[v]` times.
pub(crate) fn factor<T: PathValue>(
    tree: Elimination,
    arcs: &Csr<()>,
    values: &[T],
    multiplicity: &[f64],
    algebra: &impl StrictlyMonotone<T>,
) -> (Hierarchy, Vec<T>) {
    let (n, zero) = (tree.vertices.len(), algebra.zero());
    let ids = original_arcs(&tree, arcs);
    let mut best = vec![zero; 2 * tree.ancestors.len()];
    ids.iter().zip(values).for_each(|(id, &value)| id.iter().for_each(|&id| best[id] = value));
    let mul = |a: T, b: T| if a == zero || b == zero { zero } else { algebra.mul(&a, &b) };
    let joined = |best: &[T], [first, second]: [usize; 2]| mul(best[first], best[second]);
    let ways = |va, vb, ab| [(up(ab), [down(va), up(vb)]), (down(ab), [down(vb), up(va)])];

    // The best paths through descendants alone: A(a, b) ⊕= A(a, v) ⊗ A(v, b).
    for v in (0..n).rev() {
        tree.triangles(v, |va, vb, ab| {
            for (whole, parts) in ways(va, vb, ab) {
                best[whole] = better(algebra, best[whole], joined(&best, parts));
            }
        });
    }
    let ties = |best: T, other: T| best != zero && algebra.ties(&best, &other);
    let find_joins = || {
        let mut joins = Vec::new();
        for v in (0..n).rev() {
            tree.triangles(v, |va, vb, ab| {
                for (whole, parts) in ways(va, vb, ab) {
                    if ties(best[whole], joined(&best, parts)) {
                        joins.push(Join { whole, parts, via: v as u32 });
                    }
                }
            });
        }
        joins
    };
    // The best paths of all, from the root down. An arc that is worse lies on no best path.
    let find_distances = || {
        let mut distances = best.clone();
        for v in 0..n {
            tree.triangles(v, |va, vb, ab| {
                let (rising, falling) = (up(ab), down(ab));
                for (a, b, a_to_b, b_to_a) in [(va, vb, rising, falling), (vb, va, falling, rising)]
                {
                    let there = mul(best[up(a)], distances[a_to_b]);
                    let back = mul(distances[b_to_a], best[down(a)]);
                    distances[up(b)] = better(algebra, distances[up(b)], there);
                    distances[down(b)] = better(algebra, distances[down(b)], back);
                }
            });
        }
        distances
    };
    let (joins, distances) = threads::join(find_joins, find_distances);

    let is_best = |(id, &value): (&Option<usize>, &T)| id.filter(|&id| ties(best[id], value));
    let ids: Vec<_> = ids.iter().zip(values).map(is_best).collect();
    let is_kept = |id: usize| best[id] != zero && ties(distances[id], best[id]);
    let hierarchy = Hierarchy::new(tree, arcs, &ids, joins, multiplicity, &is_kept);
    let values = hierarchy.arcs.iter().map(|arc| best[arc.id]).collect();
    (hierarchy, values)
}

/// By arc of the graph: its number in the elimination, unless it is a loop or was left out.
fn original_arcs(tree: &Elimination, arcs: &Csr<()>) -> Vec<Option<usize>> {
    let id = |tail: usize, head: usize| {
        let (from, to) = (tree.numbers[tail], tree.numbers[head]);
        let way = if to < from { up } else { down };
        (from != to && tree.covers[tail]).then(|| way(tree.edge(from, to)))
    };
    let row = |tail| arcs.row_indices(tail).iter().map(move |&head| id(tail, head as usize));
    (0..arcs.nrows()).flat_map(row).collect()
}

impl Hierarchy {
    fn new(
        tree: Elimination,
        arcs: &Csr<()>,
        ids: &[Option<usize>],
        joins: Vec<Join>,
        multiplicity: &[f64],
        is_kept: &dyn Fn(usize) -> bool,
    ) -> Self {
        // An arc counts for each twin of its tail. At a source that scales all σ alike.
        let ways = (0..arcs.nrows()).flat_map(|v| arcs.row_range(v).map(move |_| multiplicity[v]));
        let originals: Vec<_> = ids.iter().zip(ways).map(|(id, ways)| id.zip(Some(ways))).collect();
        let mut counts = vec![0.0; 2 * tree.ancestors.len()];
        originals.iter().flatten().for_each(|&(id, count)| counts[id] = count);
        joins.iter().for_each(|it| counts[it.whole] += counts[it.parts[0]] * counts[it.parts[1]]);

        let (mut offsets, mut arcs) = (vec![0], Vec::new());
        let both_ways = |vertex| [(vertex, down as fn(_) -> _), (vertex, up)];
        for (vertex, way) in (0..tree.vertices.len()).flat_map(both_ways) {
            for edge in tree.edges(vertex).filter(|&edge| is_kept(way(edge))) {
                let (ancestor, id) = (tree.ancestors[edge], way(edge));
                let depth = tree.depths[ancestor as usize];
                arcs.push(Shortcut { ancestor, depth, count: counts[id], id });
            }
            offsets.push(arcs.len());
        }
        Self { tree, offsets, arcs, counts, originals, joins }
    }

    #[inline(always)]
    pub(super) fn arcs_down_to(&self, vertex: usize) -> Range<usize> {
        self.offsets[2 * vertex]..self.offsets[2 * vertex + 1]
    }

    #[inline(always)]
    pub(crate) fn arcs_up_from(&self, vertex: usize) -> Range<usize> {
        self.offsets[2 * vertex + 1]..self.offsets[2 * vertex + 2]
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// A bound on σ: the most ways down to a vertex, times the most ways up from one.
    pub(crate) fn most_paths(&self) -> f64 {
        let most = |arcs_at: fn(&Self, usize) -> Range<usize>| {
            let mut ways: Vec<f64> = Vec::new();
            for vertex in 0..self.tree.vertices.len() {
                let arcs = self.arcs[arcs_at(self, vertex)].iter();
                ways.push(arcs.fold(1.0, |sum, arc| sum + arc.count * ways[arc.ancestor as usize]));
            }
            ways.into_iter().fold(1.0, f64::max)
        };
        let largest_count = self.counts.iter().copied().fold(1.0, f64::max);
        largest_count.max(most(Self::arcs_down_to) * most(Self::arcs_up_from))
    }

    /// From the dependency on each kept arc, that on each arc of the graph. What passes the vertices
    /// inside those arcs is added to `through`.
    pub(crate) fn unpack(&self, kept: impl Iterator<Item = f64>, through: &mut [f64]) -> Vec<f64> {
        let mut along = vec![0.0; self.counts.len()];
        self.arcs.iter().zip(kept).for_each(|(arc, dependency)| along[arc.id] = dependency);
        for &Join { whole, parts: [first, second], via } in self.joins.iter().rev() {
            let share =
                along[whole] * (self.counts[first] * self.counts[second] / self.counts[whole]);
            along[first] += share;
            along[second] += share;
            through[via as usize] += share;
        }
        let share = |(id, count): (usize, f64)| along[id] * (count / self.counts[id]);
        self.originals.iter().map(|original| original.map_or(0.0, share)).collect()
    }
}
