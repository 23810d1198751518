//! The shortest-path DAG of a batch of sources, as one triangular matrix with a lane mask on each
//! entry.
//!
//! [`levels`] finds it where every arc counts 1, and [`tight`] from a search over a path algebra.
//! Either may leave its [`sinks`] for last. [`trim`] then drops what leads to no target, or lies
//! beyond a radius, and [`trees`] what needs no lanes.

mod levels;
mod order;
mod sinks;
mod tight;
mod trees;
mod trim;

pub(super) use levels::LevelSearch;
pub(super) use order::Order;
use semigraph_sparse::internal::{groups_for, ones};
pub(super) use sinks::Sinks;
pub(super) use tight::Searched;
pub(super) use trees::{Branch, Trees};

/// Records the best paths from one batch of at most 64 distinct sources after another, given their
/// delays. It owns its workspace.
pub(crate) type DagSearch<'a> = Box<dyn FnMut(&[u32], &[f32], &mut Dag) -> crate::Result<()> + 'a>;

/// An arc that lies on a shortest path in some lanes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) lanes: u64,
    /// The row of the arc's head. Until [`Dag::set_targets`] numbers the rows, it is its vertex.
    pub(super) row: u32,
    /// The arc's place among those of its tail.
    pub(super) rank: u32,
}

/// A visit to a row in some lanes. The next `links` links lead out of it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub(super) row: u32,
    pub(super) links: u32,
}

/// A list of links that is written ahead of its end, so that keeping one needs no branch.
#[derive(Debug, Default)]
pub(super) struct Links {
    storage: Vec<Link>,
    /// The links before this one were trimmed away.
    pub(super) first: usize,
    pub(super) end: usize,
}

impl Links {
    /// Room for `count` links after the last. Adding to `end` keeps that many.
    #[inline(always)]
    pub(super) fn spare(&mut self, count: usize) -> &mut [Link] {
        let end = self.end + count;
        if self.storage.len() < end {
            self.storage.resize(end + 1024, Link::default());
        }
        &mut self.storage[self.end..end]
    }

    pub(super) fn clear(&mut self) {
        (self.first, self.end) = (0, 0);
    }

    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[Link] {
        &self.storage[self.first..self.end]
    }

    #[inline(always)]
    pub(super) fn as_mut_slice(&mut self) -> &mut [Link] {
        &mut self.storage[self.first..self.end]
    }
}

/// The arcs on shortest paths from a batch of sources, in an order that suits every lane: a link
/// into a vertex comes before any link out of it in the same lane.
#[derive(Debug, Default)]
pub(crate) struct Dag {
    /// What the search took, in operations on rows of values and in their bytes.
    pub(super) searched: usize,
    pub(super) searched_bytes: usize,
    /// The number of sources. Lane `i` starts at row `i`, in step `i`.
    pub(super) lanes: usize,
    /// The vertex of each row.
    pub(super) vertices: Vec<u32>,
    /// The lanes that reach each row, less the one that starts there.
    pub(super) reached: Vec<u64>,
    /// The weight of each row as a target.
    pub(super) targets: Vec<f64>,
    pub(super) steps: Vec<Step>,
    pub(super) links: Links,
    /// The last rows, if [`sinks`] were taken apart. Their links name their tails, and not their heads.
    pub(super) sink_steps: Vec<Step>,
    pub(super) sink_links: Links,
    /// Where the steps of each level end. Empty unless the search went by levels.
    pub(super) level_ends: Vec<usize>,
    /// Whether the threads of the pool share each level. It changes no bit.
    pub(super) splits_levels: bool,
    /// By vertex that is reached: the lanes that lead on to a target.
    pub(super) useful: Vec<u64>,
    /// By vertex that is reached: its row.
    pub(super) rows: Vec<u32>,
    /// The smaller radii that share the search, descending.
    pub(super) radii: Vec<f64>,
    /// By vertex that is reached, and by smaller radius: the lanes that reach it within that.
    pub(super) within: Vec<u64>,
    /// If they are wanted, the costs of the best paths.
    pub(super) costs: Option<Costs>,
}

#[derive(Debug, Default)]
pub(super) struct Costs {
    /// By vertex that is reached: its place, since the rows of the DAG move.
    places: Vec<u32>,
    /// By place and then by lane.
    values: Vec<f64>,
}

impl Dag {
    /// How often a sweep would visit a vertex, on average. It nears 1 as the lanes move in step.
    pub(super) fn visits_per_vertex(&self) -> f64 {
        self.steps.len() as f64 / self.vertices.len().max(1) as f64
    }

    /// The operations on whole rows that finding it and sweeping it once take.
    pub(super) fn cost(&self) -> usize {
        self.searched + self.steps.len() + self.links.end
    }

    /// Each row with each lane that reaches it from elsewhere.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let rows = self.reached.iter().enumerate();
        rows.flat_map(|(row, &lanes)| ones(lanes).map(move |lane| (row, lane)))
    }

    /// The row of a vertex, once the rows are numbered.
    pub(super) fn row_of(&self, vertex: u32) -> Option<usize> {
        Some(self.rows[vertex as usize] as usize)
            .filter(|&row| self.vertices.get(row) == Some(&vertex))
    }

    /// The cost of the best paths to a row in a lane, if [`costs`](Self::costs) are kept.
    pub(super) fn cost_at(&self, row: usize, lane: usize) -> f64 {
        let place = |costs: &Costs| costs.places[self.vertices[row] as usize] as usize;
        self.costs.as_ref().map_or(0.0, |costs| costs.values[place(costs) * self.lanes + lane])
    }

    pub(super) fn groups(&self) -> usize {
        groups_for(self.lanes)
    }

    pub(super) fn start(&mut self, vertices: usize, lanes: usize) {
        self.lanes = lanes;
        self.useful.resize(vertices, 0);
        self.rows.resize(vertices, 0);
        self.within.resize(vertices * self.radii.len(), 0);
        self.vertices.clear();
        self.reached.clear();
        self.steps.clear();
        self.links.clear();
        self.sink_steps.clear();
        self.sink_links.clear();
        self.level_ends.clear();
        (self.searched, self.searched_bytes) = (0, 0);
    }

    /// The steps of the sinks, whose links count as coming after all others.
    pub(super) fn sinks(&self) -> Span<'_> {
        let (first, first_link) = (self.steps.len(), self.links.as_slice().len());
        Span { first, first_link, steps: &self.sink_steps, links: self.sink_links.as_slice() }
    }

    /// Adds a sink that some lanes reach, by the next so many of the spare sink links.
    #[inline(always)]
    pub(super) fn add_sink(&mut self, vertex: u32, reached: u64, links: usize) {
        self.sink_links.end += links;
        self.sink_steps.push(Step { row: self.vertices.len() as u32, links: links as u32 });
        self.vertices.push(vertex);
        self.reached.push(reached);
    }

    pub(super) fn has_sinks(&self) -> bool {
        !self.sink_steps.is_empty()
    }

    /// All other steps.
    pub(super) fn whole(&self) -> Span<'_> {
        Span { first: 0, first_link: 0, steps: &self.steps, links: self.links.as_slice() }
    }
}

/// Consecutive steps with their links.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    /// The place of the first step, and of the first link, in the whole.
    pub(super) first: usize,
    pub(super) first_link: usize,
    pub(super) steps: &'a [Step],
    pub(super) links: &'a [Link],
}

impl<'a> Span<'a> {
    /// Cuts off the first `count` steps, or all if there are fewer.
    pub(super) fn take(&mut self, count: usize) -> Self {
        let (steps, later_steps) = self.steps.split_at(count.min(self.steps.len()));
        let (links, later_links) =
            self.links.split_at(steps.iter().map(|step| step.links as usize).sum());
        let taken = Self { steps, links, ..*self };
        (self.first, self.first_link) = (self.first + steps.len(), self.first_link + links.len());
        (self.steps, self.links) = (later_steps, later_links);
        taken
    }

    /// Each step's row and links.
    #[inline(always)]
    pub(super) fn visits(self) -> impl Iterator<Item = (usize, &'a [Link])> {
        let mut rest = self.links;
        self.steps.iter().map(move |step| {
            let (own, later) = rest.split_at(step.links as usize);
            rest = later;
            (step.row as usize, own)
        })
    }
}
