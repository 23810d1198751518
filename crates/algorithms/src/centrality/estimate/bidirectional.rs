//! Drawing one of the shortest paths between two vertices, each as likely as any other.
//!
//! The searches from both ends are balanced: the side with fewer arcs ahead goes on. In a small-world
//! graph they meet after a few thousand arcs (Borassi and Natale 2016). Each vertex keeps one parent,
//! drawn in proportion to σ as its parents are found.

use rand::Rng;
use semigraph_sparse::Csr;
use semigraph_sparse::semiring::PathCount;

use crate::random::Generator;
use crate::search::dijkstra::Dijkstra;

#[derive(Clone, Copy)]
pub(super) struct Length {
    pub(super) value: f64,
    /// The slack within which the arc lies on a shortest path.
    pub(super) allowance: f64,
}

/// The arcs forward from the source, and backward from the target.
pub(super) enum Arcs<'a> {
    Hops([&'a Csr<()>; 2]),
    Lengths([&'a Csr<Length>; 2]),
}

#[derive(Clone, Copy, Default)]
struct Label {
    sigma: PathCount,
    /// The allowance of the arc from the parent.
    allowance: f64,
    vertex: u32,
    /// A place among the labels.
    parent: u32,
    is_settled: bool,
}

impl Label {
    /// Adds the paths through another parent.
    #[inline]
    fn add(&mut self, parent: usize, sigma: PathCount, rng: &mut Generator) {
        self.sigma = self.sigma + sigma;
        if rng.random::<f64>() < sigma.ratio(self.sigma) {
            self.parent = parent as u32;
        }
    }
}

/// The search from one end.
#[derive(Default)]
struct Side {
    labels: Vec<Label>,
    /// By vertex: one more than its place among the labels, or 0.
    places: Vec<u32>,
    /// With lengths: the distances, by place among the labels.
    search: Dijkstra,
}

impl Side {
    fn start(&mut self, vertices: usize, root: u32) {
        self.labels.drain(..).for_each(|label| self.places[label.vertex as usize] = 0);
        self.places.resize(vertices, 0);
        self.push(Label { sigma: PathCount::ONE, vertex: root, ..Label::default() });
    }

    #[inline]
    fn push(&mut self, label: Label) {
        self.labels.push(label);
        self.places[label.vertex as usize] = self.labels.len() as u32;
    }

    #[inline]
    fn place(&self, vertex: u32) -> Option<usize> {
        (self.places[vertex as usize] as usize).checked_sub(1)
    }

    /// The vertices from a label back to the root.
    fn trace(&self, place: usize) -> impl Iterator<Item = u32> {
        let parent = |&place: &usize| (place > 0).then(|| self.labels[place].parent as usize);
        std::iter::successors(Some(place), parent).map(|place| self.labels[place].vertex)
    }
}

#[derive(Default)]
pub(super) struct Bidirectional {
    sides: [Side; 2],
    /// The vertices of the last path that was drawn. It is empty if there was none.
    pub(super) path: Vec<u32>,
    /// The arcs looked at so far, with one that takes a label counting as several.
    pub(super) work: usize,
}

/// What labelling a vertex costs, in arcs that are only looked at.
const LABEL_COST: usize = 6;

impl Bidirectional {
    pub(super) fn draw(&mut self, arcs: &Arcs<'_>, ends: [u32; 2], rng: &mut Generator) {
        let vertices = match arcs {
            Arcs::Hops([arcs, _]) => arcs.nrows(),
            Arcs::Lengths([arcs, _]) => arcs.nrows(),
        };
        self.sides.iter_mut().zip(ends).for_each(|(side, root)| side.start(vertices, root));
        let meeting = match *arcs {
            Arcs::Hops(arcs) => self.by_levels(arcs, rng),
            Arcs::Lengths(arcs) => self.by_distance(arcs, rng),
        };
        self.work +=
            LABEL_COST * self.sides.iter().map(|side| 8 + side.labels.len()).sum::<usize>();
        let path = &mut self.path;
        path.clear();
        if let Some([forward, backward]) = meeting {
            path.extend(self.sides[0].trace(forward));
            path.reverse();
            path.extend(self.sides[1].trace(backward));
            path.dedup();
        }
    }

    /// The labels at the two ends of the path's middle arc.
    fn by_levels(&mut self, arcs: [&Csr<()>; 2], rng: &mut Generator) -> Option<[usize; 2]> {
        let degree = |way: usize, label: &Label| arcs[way].row_range(label.vertex as usize).len();
        // For each side, the first label of its frontier and the arcs that leave that.
        let mut frontiers = [0, 1].map(|way| (0, degree(way, &self.sides[way].labels[0])));
        loop {
            let way = usize::from(frontiers[1].1 < frontiers[0].1);
            let [near, far] = self.sides.get_disjoint_mut([way, 1 - way]).ok()?;
            let (frontier, ahead) = (frontiers[way].0..near.labels.len(), frontiers[way].1);
            if ahead == 0 {
                return None;
            }
            self.work += ahead;

            // The last level is the largest, and takes no labels.
            let (mut total, mut chosen) = (PathCount::ZERO, None);
            for own in frontier.clone() {
                let heads = arcs[way].row_indices(near.labels[own].vertex as usize);
                for other in heads.iter().filter_map(|&head| far.place(head)) {
                    let paths = near.labels[own].sigma * far.labels[other].sigma;
                    total = total + paths;
                    if rng.random::<f64>() < paths.ratio(total) {
                        chosen = Some(if way == 0 { [own, other] } else { [other, own] });
                    }
                }
            }
            if chosen.is_some() {
                return chosen;
            }

            for own in frontier.clone() {
                let Label { sigma, vertex, .. } = near.labels[own];
                for &head in arcs[way].row_indices(vertex as usize) {
                    let label =
                        Label { sigma, vertex: head, parent: own as u32, ..Label::default() };
                    match near.place(head) {
                        None => near.push(label),
                        Some(at) if at >= frontier.end => near.labels[at].add(own, sigma, rng),
                        Some(_) => {}
                    }
                }
            }
            let ahead = near.labels[frontier.end..].iter().map(|label| degree(way, label)).sum();
            frontiers[way] = (frontier.end, ahead);
        }
    }

    /// The labels, on both sides, of the first vertex on the path that the source has not settled.
    fn by_distance(&mut self, arcs: [&Csr<Length>; 2], rng: &mut Generator) -> Option<[usize; 2]> {
        let target = self.sides[1].labels[0].vertex;
        let (mut best, mut slack, mut scanned) = (f64::INFINITY, 0.0f64, [0, 0]);
        self.sides.iter_mut().for_each(|side| side.search.start(arcs[0].nrows(), 0, 0.0));
        loop {
            let nearest = self.sides.each_mut().map(|side| side.search.nearest());
            let radii = nearest.map(|nearest| nearest.map_or(f64::INFINITY, |it| it.1));
            let next = |way: usize| {
                let vertex = self.sides[way].labels[nearest[way]?.0 as usize].vertex;
                let degree = arcs[way].row_range(vertex as usize).len();
                (way == 1 || vertex != target).then_some(scanned[way] + degree)
            };
            // The rest of every shortest path is then settled from the target, which itself is.
            if radii[0] + radii[1] > best + slack && radii[1] > 0.0 {
                break;
            }
            let (way, work) =
                (0..2).filter_map(|way| Some((way, next(way)?))).min_by_key(|it| it.1)?;
            if best.is_infinite() && radii.contains(&f64::INFINITY) {
                return None;
            }
            scanned[way] = work + 1;
            let [near, far] = self.sides.get_disjoint_mut([way, 1 - way]).ok()?;
            let (parent, radius) = near.search.settle()?;
            near.labels[parent as usize].is_settled = true;
            let Label { sigma, vertex, .. } = near.labels[parent as usize];
            let (heads, lengths) =
                (arcs[way].row_indices(vertex as usize), arcs[way].row_values(vertex as usize));
            for (&head, &Length { value, allowance }) in heads.iter().zip(lengths) {
                let label = Label { sigma, allowance, vertex: head, parent, is_settled: false };
                let place = near.place(head).unwrap_or(near.labels.len());
                let (distance, known) = (radius + value, near.search.distances[place]);
                match near.labels.get_mut(place) {
                    Some(old) if old.is_settled || distance > known + allowance => continue,
                    Some(old) if distance >= known - allowance => {
                        old.add(parent as usize, sigma, rng);
                        continue;
                    }
                    Some(old) => *old = label,
                    None => near.push(label),
                }
                near.search.relax(place as u32, distance);
                if let Some(other) = far.place(head) {
                    best = best.min(distance + far.search.distances[other]);
                    slack = slack.max(allowance);
                }
            }
        }
        self.work += 2 * LABEL_COST * (scanned[0] + scanned[1]);

        let (mut total, mut chosen) = (PathCount::ZERO, None);
        let [forward, backward] = &self.sides;
        for (own, label) in forward.labels.iter().enumerate().filter(|(_, it)| !it.is_settled) {
            let Some(other) = backward.place(label.vertex) else { continue };
            let rest = &backward.labels[other];
            let length = forward.search.distances[own] + backward.search.distances[other];
            if rest.is_settled && length <= best + label.allowance {
                let paths = label.sigma * rest.sigma;
                total = total + paths;
                if rng.random::<f64>() < paths.ratio(total) {
                    chosen = Some([own, other]);
                }
            }
        }
        chosen
    }
}
