//! A graph as its file lists it.

use std::collections::HashSet;

use crate::attributes::KeptAttributes;
use crate::error::quoted;
use crate::table::names;
use crate::time::Times;
use crate::{Error, Format, Geometry, Labels, Note, Result, limits};

/// What tells two kinds of vertex apart that have no names: left and right.
pub(crate) const SIDES: [&str; 2] = ["L", "R"];

/// The labels `L1`, `L2`, … and `R1`, `R2`, … for sides of these sizes.
pub(crate) fn numbered_sides(sizes: [u64; 2]) -> Result<Labels> {
    let side = |(prefix, count)| (1..=count).map(move |number: u64| format!("{prefix}{number}"));
    Labels::from_names(SIDES.into_iter().zip(sizes).flat_map(side))
}

/// What a file says of the direction of its edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Orientation {
    /// Nothing.
    Unstated,
    /// Each edge leads from its first vertex to its second.
    Directed,
    /// Each edge leads both ways and is listed once.
    Undirected,
    /// Each edge leads both ways and must be listed from both ends, as in METIS.
    Mirrored,
    /// A comment calls the graph undirected. Edges may be listed once or from both ends.
    CalledUndirected,
    /// Each edge joins two kinds of vertex, and leads both ways unless the caller knows better.
    Bipartite,
    /// Each edge is a line on a map, and leads both ways unless the caller knows better.
    Lines,
}

/// The columns or attributes that the edges were read from. A column without a name goes by its
/// position from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeColumns {
    /// Where the sources are.
    pub source: String,
    /// Where the targets are.
    pub target: String,
    /// Where the weights are, whether they were skipped or not.
    pub weight: Option<String>,
    /// What holds numbers, as [`weight_attribute`](crate::ReadOptions::weight_attribute)
    /// would name it.
    pub numeric: Vec<String>,
}

impl EdgeColumns {
    /// Whether the name of the weights says that they are high where vertices are far apart.
    pub(crate) fn has_lengths(&self) -> bool {
        self.weight.as_deref().is_some_and(names::is_length)
    }
}

/// The vertices and edges of a file, with nothing merged or mirrored.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Network {
    /// The label of each vertex.
    pub labels: Labels,
    /// The source and target of each edge.
    pub edges: Vec<[u32; 2]>,
    /// The weight of each edge, if the file has weights and they were not skipped.
    pub weights: Option<Vec<f64>>,
    /// Whether the file has weights, skipped or not.
    pub has_weights: bool,
    /// What the file says of direction.
    pub orientation: Orientation,
    /// The format it was read as.
    pub format: Format,
    /// What was assumed or skipped.
    pub notes: Vec<Note>,
    /// The columns that were used, if the format has any.
    pub columns: Option<EdgeColumns>,
    /// The file of an archive or a folder, or the sheet of a workbook, that was read.
    pub member: Option<String>,
    /// The coordinates, if there are any and [they were kept](crate::ReadOptions::geometry).
    pub geometry: Option<Geometry>,
    #[doc(hidden)]
    pub listing: Listing,
}

/// What a reader saw of the listed edges, for the caller that turns them into a graph.
#[derive(Debug, Clone, Default)]
pub struct Listing {
    /// The values that may say "no tie". They are known even where weights are skipped.
    pub zeros: Zeros,
    /// For each way back that follows the listed edges, the position of the edge that it mirrors.
    pub ways_back: Vec<usize>,
    /// Whether a comment calls the graph directed.
    pub is_called_directed: bool,
    /// By vertex, if there are two kinds: whether it is a target or a column.
    pub is_target: Option<Vec<bool>>,
    /// Those of a GraphML file, if they were asked for.
    pub attributes: Option<KeptAttributes>,
    /// Those of the listed edges, if they were asked for.
    pub times: Option<Times>,
}

/// The edges whose values are not positive.
#[derive(Debug, Clone, Default)]
pub struct Zeros {
    /// The positions of those with a 0, or with `false`.
    pub zero: Vec<usize>,
    /// The positions of those with an empty cell, `NA` or `NaN`.
    pub missing: Vec<usize>,
    /// Whether any value is below 0.
    pub has_negative: bool,
}

impl Zeros {
    #[inline]
    pub(crate) fn observe(&mut self, edge: usize, value: f64) {
        if value > 0.0 {
            return;
        }
        if value < 0.0 {
            self.has_negative = true;
        } else if value == 0.0 {
            self.zero.push(edge);
        } else {
            self.missing.push(edge);
        }
    }
}

impl Network {
    pub(crate) fn new(format: Format, labels: Labels, edges: Edges, stated: Orientation) -> Self {
        let Edges { ends, weights, both_ways, zeros } = edges;
        let mut network = Self {
            labels,
            edges: ends,
            has_weights: weights.is_some(),
            weights,
            orientation: stated,
            format,
            notes: Vec::new(),
            columns: None,
            member: None,
            geometry: None,
            listing: Listing { zeros, ..Listing::default() },
        };
        network.orient(&both_ways);
        network
    }

    /// Records that there are weights, though they may have been skipped.
    pub(crate) fn having_weights(self, has_weights: bool) -> Self {
        Self { has_weights, weights: self.weights.filter(|_| has_weights), ..self }
    }

    /// Numbers the vertices as in `labels`, which may add some and leave out those without edges.
    ///
    /// # Errors
    /// If an edge has an end that is not among them.
    pub(crate) fn set_vertices(&mut self, labels: Labels) -> Result<()> {
        let places: Vec<Option<u32>> =
            self.labels.iter().map(|label| labels.find(&label)).collect();
        let ends = self.edges.as_flattened_mut();
        let mut lacking: Vec<u32> =
            ends.iter().copied().filter(|&end| places[end as usize].is_none()).collect();
        if let Some(&first) = lacking.first() {
            lacking.sort_unstable();
            lacking.dedup();
            let (label, count) = (quoted(&self.labels.get(first)), lacking.len());
            let reason =
                format!("vertex {label} has an edge but is not listed ({count} missing in all)");
            return Err(Error::invalid(reason));
        }
        ends.iter_mut().for_each(|end| *end = places[*end as usize].expect("none is lacking"));
        self.relabel(labels, &places);
        Ok(())
    }

    /// Moves what is known of each vertex v to `places[v]` among `labels`.
    fn relabel(&mut self, labels: Labels, places: &[Option<u32>]) {
        self.geometry.iter_mut().for_each(|geometry| geometry.renumber(places, labels.len()));
        self.listing.attributes.iter_mut().for_each(|kept| kept.renumber(places, labels.len()));
        if let Some(is_target) = &mut self.listing.is_target {
            let old = std::mem::replace(is_target, vec![false; labels.len()]);
            let moved = places.iter().zip(old).filter_map(|(place, it)| Some(((*place)?, it)));
            moved.for_each(|(place, it)| is_target[place as usize] = it);
        }
        self.labels = labels;
    }

    /// Keeps only some vertices, with none of the edges or coordinates.
    pub(crate) fn keep_only(&mut self, vertices: &[u32]) -> Result<()> {
        (self.edges, self.geometry) = (Vec::new(), None);
        self.listing.attributes.iter_mut().for_each(KeptAttributes::forget_edges);
        self.set_vertices(Labels::from_names(vertices.iter().map(|&it| self.labels.get(it)))?)
    }

    /// Records that the vertices are of two kinds, of which the first has so many.
    pub(crate) fn having_sources(mut self, count: Option<usize>) -> Self {
        let of_count = |count| (0..self.labels.len()).map(|vertex| vertex >= count).collect();
        self.listing.is_target = count.map(of_count);
        self
    }

    /// Takes the ends of the edges for the two kinds of vertex, unless they are known or overlap.
    pub(crate) fn find_sides(&mut self) {
        if self.listing.is_target.is_none() && !self.sides_overlap() {
            let is_target = self.listing.is_target.insert(vec![false; self.labels.len()]);
            self.edges.iter().for_each(|ends| is_target[ends[1] as usize] = true);
        }
    }

    /// The edges that the file lists, without the ways back that were added.
    pub(crate) fn listed_edges(&self) -> &[[u32; 2]] {
        &self.edges[..self.edges.len() - self.listing.ways_back.len()]
    }

    /// Whether some vertex is both a source and a target.
    pub(crate) fn sides_overlap(&self) -> bool {
        let mut is_source = vec![false; self.labels.len()];
        self.edges.iter().for_each(|ends| is_source[ends[0] as usize] = true);
        self.edges.iter().any(|ends| is_source[ends[1] as usize])
    }

    /// Makes sources and targets two kinds of vertex. If they share a label, all get a prefix.
    pub(crate) fn separate_sides(&mut self, prefixes: [&str; 2]) -> Result<()> {
        if self.orientation == Orientation::Unstated {
            self.orientation = Orientation::Bipartite;
        }
        self.find_sides();
        if self.listing.is_target.is_some() {
            return Ok(());
        }
        let mut vertices = vec![[None; 2]; self.labels.len()];
        for ends in &self.edges {
            (0..2).for_each(|side| vertices[ends[side] as usize][side] = Some(0));
        }
        let mut names = Vec::new();
        for (side, prefix) in prefixes.into_iter().enumerate() {
            for (label, sides) in self.labels.iter().zip(&mut vertices) {
                // A vertex without edges has a row of its own, as a source would.
                if sides[side].is_some() || (side == 0 && sides[1].is_none()) {
                    sides[side] = Some(limits::check_vertices(names.len() as u64)?);
                    names.push(format!("{prefix}{label}"));
                }
            }
        }
        for ends in &mut self.edges {
            *ends = [0, 1].map(|side| vertices[ends[side] as usize][side].expect("it was seen"));
        }
        let places: Vec<_> = vertices.iter().map(|sides| sides[0].or(sides[1])).collect();
        self.relabel(Labels::from_names(names)?, &places);
        self.find_sides();
        Ok(())
    }

    /// Lists from both ends the edges that the file lists once for both.
    pub(crate) fn mirror_undirected(&mut self) {
        match self.orientation {
            Orientation::Undirected | Orientation::Bipartite | Orientation::Lines => {
                self.mirror(|_| true)
            }
            Orientation::CalledUndirected => {
                let listed: HashSet<[u32; 2]> = self.edges.iter().copied().collect();
                let edges = self.edges.clone();
                self.mirror(|edge| !listed.contains(&[edges[edge][1], edges[edge][0]]));
            }
            _ => {}
        }
    }

    fn mirror(&mut self, wanted: impl Fn(usize) -> bool) {
        for edge in 0..self.edges.len() {
            let [from, to] = self.edges[edge];
            if from != to && wanted(edge) {
                self.edges.push([to, from]);
                self.listing.ways_back.push(edge);
                self.weights.iter_mut().for_each(|weights| weights.push(weights[edge]));
            }
        }
    }

    /// Follows the edges' own directions. In a mixed graph an undirected edge becomes two arcs.
    fn orient(&mut self, both_ways: &[bool]) {
        let undirected = both_ways.iter().filter(|&&both| both).count();
        self.orientation = match undirected {
            _ if both_ways.is_empty() => return,
            all if all == both_ways.len() => Orientation::Undirected,
            _ => Orientation::Directed,
        };
        if undirected == 0 || undirected == both_ways.len() {
            return;
        }
        self.mirror(|edge| both_ways[edge]);
        self.notes.push(Note::new(format!(
            "directed and undirected edges are mixed; each undirected one ({undirected}) was read \
             as an arc each way"
        )));
    }
}

/// Edges as a reader collects them.
#[derive(Debug, Default)]
pub(crate) struct Edges {
    pub(crate) ends: Vec<[u32; 2]>,
    pub(crate) weights: Option<Vec<f64>>,
    /// For formats in which each edge has its own direction; otherwise empty.
    pub(crate) both_ways: Vec<bool>,
    pub(crate) zeros: Zeros,
}

impl Edges {
    pub(crate) fn new(keep_weights: bool) -> Self {
        Self { weights: keep_weights.then(Vec::new), ..Self::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, from: u32, to: u32, weight: f64) {
        self.zeros.observe(self.ends.len(), weight);
        self.ends.push([from, to]);
        if let Some(weights) = &mut self.weights {
            weights.push(weight);
        }
    }

    pub(crate) fn append(&mut self, later: Self) {
        let before = self.ends.len();
        self.zeros.zero.extend(later.zeros.zero.iter().map(|edge| before + edge));
        self.zeros.missing.extend(later.zeros.missing.iter().map(|edge| before + edge));
        self.zeros.has_negative |= later.zeros.has_negative;
        self.ends.extend(later.ends);
        self.both_ways.extend(later.both_ways);
        if let (Some(weights), Some(later)) = (&mut self.weights, later.weights) {
            weights.extend(later);
        }
    }
}
