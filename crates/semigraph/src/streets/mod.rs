//! The lines of a file as the things that are measured, where a graph has them as its edges.

mod course;
mod line_graph;

use std::collections::HashMap;

use semigraph_io::{Geometry, Line, internal};

use crate::algorithms::centrality::{Angular, Options, Street, angular};
use crate::algorithms::{Error, Result};
use crate::{DirectionReason, Graph, LabeledGraph};

/// A file lists its two-way streets from both ends if one line in so many is the reverse of another.
/// In OSMnx's files nearly half are. A street that was drawn twice by mistake is far rarer.
const ONE_IN: usize = 20;

/// An angular measure as a column of a table.
#[derive(Debug)]
pub struct AngularColumn {
    /// That of the column.
    pub name: &'static str,
    /// The name in a sentence.
    pub title: &'static str,
    /// Its value for a line.
    pub value: fn(&Angular) -> f64,
}

/// In the order in which they are written.
pub const ANGULAR_COLUMNS: &[AngularColumn] = &[
    AngularColumn { name: "node_count", title: "node count", value: |it| it.node_count as f64 },
    AngularColumn { name: "total_depth", title: "total angular depth", value: |it| it.total_depth },
    AngularColumn { name: "choice", title: "angular choice", value: |it| it.choice },
    AngularColumn { name: "nain", title: "NAIN", value: Angular::nain },
    AngularColumn { name: "nach", title: "NACH", value: Angular::nach },
];

/// The lines that are edges, each once. They are plain arrays, which a pickle can hold.
#[derive(Debug, Clone, Default)]
pub struct Streets {
    /// By street: the vertices at its first point and at its last.
    pub junctions: Vec<[u32; 2]>,
    /// By street: whether traffic may go from the first of those, and whether from the second.
    pub ways: Vec<[bool; 2]>,
    /// By street: its weight, or in a graph without weights its length.
    pub lengths: Vec<f64>,
    /// By street: how many of the `points` are its own.
    pub point_counts: Vec<usize>,
    /// The courses of all, in a plane that keeps angles.
    pub points: Vec<[f64; 2]>,
    /// By feature: its longest street.
    pub of_feature: Vec<Option<u32>>,
    /// How many lines are the reverse of an earlier one, and so the same street.
    pub doubles: usize,
    /// How many such lines count as parallel ones instead, if they are too many to be a mistake.
    pub doubtful_doubles: usize,
}

impl LabeledGraph {
    /// The [`angular`] measures of each row or feature of the file, in a list for each cutoff.
    ///
    /// The lengths of lines are their weights, or else measured. Direction is ignored, and where a
    /// file lists its streets from both ends, each counts once. A feature with several lines gets the
    /// measures of the longest, and one that is no edge gets none.
    ///
    /// ```
    /// use semigraph::algorithms::centrality::Options;
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, load};
    ///
    /// # if cfg!(feature = "geo") {
    /// let file = "x1,y1,x2,y2\n0,0,100,0\n100,0,200,0\n200,0,200,100\n";
    /// let streets = load(Input::from_bytes("streets.csv", file), &LoadOptions::new())?;
    /// let middle = streets.angular(&Options::new())?[0][1].unwrap();
    /// assert_eq!((middle.node_count, middle.total_depth, middle.choice), (3, 1.0, 2.0));
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Without a [`geometry`](Self::geometry), and as for [`angular`].
    pub fn angular(&self, options: &Options) -> Result<Vec<Vec<Option<Angular>>>> {
        Streets::of(self)?.angular(options)
    }

    /// A graph with a vertex for each line, and the vertex of each row or feature of the file. Its
    /// distances are those between the midpoints of lines, so its closeness is that of the lines.
    ///
    /// It has weights and direction where this graph has. Its lines are those of
    /// [`angular`](Self::angular).
    ///
    /// ```
    /// use semigraph::algorithms::centrality::{Options, harmonic};
    /// use semigraph::io::Input;
    /// use semigraph::{LoadOptions, Weights, load};
    ///
    /// # if cfg!(feature = "geo") {
    /// let file = Input::from_bytes("streets.csv", "x1,y1,x2,y2\n0,0,300,0\n300,0,300,500\n");
    /// let (lines, vertices) = load(file, &LoadOptions::new().weights(Weights::Lengths))?.line_graph()?;
    /// let scores = harmonic(&lines, &Options::new())?;
    /// assert_eq!(scores.values()[vertices[0].unwrap() as usize], 1.0 / 400.0);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Without a [`geometry`](Self::geometry), or if a length is negative.
    pub fn line_graph(&self) -> Result<(Graph, Vec<Option<u32>>)> {
        let streets = Streets::of(self)?;
        Ok((streets.line_graph(&self.graph)?, streets.of_feature))
    }
}

impl Streets {
    /// Those of a file that was read with its coordinates.
    pub fn of(loaded: &LabeledGraph) -> Result<Self> {
        let refusal = |reason: String| Error::InvalidOption { name: "graph", reason };
        let geometry =
            loaded.geometry.as_ref().ok_or_else(|| refusal("has no coordinates".into()))?;
        let lengths = match &loaded.line_weights {
            Some(weights) => weights.clone(),
            None => internal::measure_lines(geometry).map_err(|it| refusal(it.to_string()))?,
        };
        let (lines, edges) = (geometry.lines(), Vec::from_iter(loaded.graph.edges()));
        let is_street = |&at: &usize| loaded.shares[at][0].is_some() && !lines[at].parts.is_empty();
        let chosen: Vec<usize> = (0..lines.len()).filter(is_street).collect();
        let mut originals = originals(lines, &chosen);
        let reverses = originals.iter().flatten().count();
        let are_common = ONE_IN * reverses >= chosen.len();
        // Where lines lead both ways, a reverse is a parallel line, unless every line has one.
        let are_doubles = match loaded.report.direction_reason {
            DirectionReason::Lines => 2 * reverses == chosen.len(),
            _ => are_common,
        };
        if !are_doubles {
            originals.fill(None);
        }
        let doubtful_doubles = if are_common && !are_doubles { reverses } else { 0 };

        let of_feature = vec![None; geometry.feature_count()];
        let (mut streets, mut numbers) =
            (Self { of_feature, doubtful_doubles, ..Self::default() }, Vec::new());
        for (at, original) in chosen.into_iter().zip(originals) {
            let street = match original {
                Some(original) => numbers[original],
                None => streets.push(geometry, &lines[at], lengths[at]),
            };
            numbers.push(street);
            streets.doubles += usize::from(original.is_some());
            for share in loaded.shares[at].iter().flatten() {
                let is_backward = edges[share.edge].0 != streets.junctions[street][0];
                streets.ways[street][usize::from(is_backward)] = true;
            }
            let longest = &mut streets.of_feature[lines[at].feature];
            if longest.is_none_or(|it| streets.lengths[it as usize] < streets.lengths[street]) {
                *longest = Some(street as u32);
            }
        }
        Ok(streets)
    }

    fn push(&mut self, geometry: &Geometry, line: &Line, length: f64) -> usize {
        let points = course::in_plane(geometry, line);
        self.junctions.push(line.ends);
        self.ways.push([false; 2]);
        self.lengths.push(length);
        self.point_counts.push(points.len());
        self.points.extend(points);
        self.lengths.len() - 1
    }

    /// As [`LabeledGraph::angular`].
    pub fn angular(&self, options: &Options) -> Result<Vec<Vec<Option<Angular>>>> {
        self.check_lengths()?;
        let mut points = &self.points[..];
        let course = |street: usize| {
            let own = points.split_off(..self.point_counts[street]).unwrap_or_default();
            Ok(Street::new(self.junctions[street], own)?.length(self.lengths[street]))
        };
        let streets = (0..self.lengths.len()).map(course).collect::<Result<Vec<_>>>()?;
        Ok(angular(&streets, options)?.iter().map(|it| self.by_feature(it)).collect())
    }

    /// From a value for each street, one for each feature.
    pub fn by_feature<T: Copy>(&self, values: &[T]) -> Vec<Option<T>> {
        self.of_feature.iter().map(|street| street.map(|it| values[it as usize])).collect()
    }

    fn check_lengths(&self) -> Result<()> {
        let wrong = self.lengths.iter().position(|it| !(0.0..f64::INFINITY).contains(it));
        wrong.map_or(Ok(()), |street| Err(self.invalid_length(street)))
    }

    fn invalid_length(&self, street: usize) -> Error {
        let [from, to] = self.junctions[street];
        Error::InvalidLength { from, to, length: self.lengths[street] }
    }
}

/// For each of the `chosen` lines, the place among them of an earlier one that it is the reverse of.
fn originals(lines: &[Line], chosen: &[usize]) -> Vec<Option<usize>> {
    let mut unmatched: HashMap<_, Vec<usize>> = HashMap::new();
    let original = |(place, &at): (usize, &usize)| {
        let (line, [from, to]) = (&lines[at], lines[at].ends);
        let course = internal::fingerprint(line);
        let earlier = unmatched.get_mut(&([to, from], course)).and_then(Vec::pop);
        if earlier.is_none() {
            unmatched.entry((line.ends, course)).or_default().push(place);
        }
        earlier
    };
    chosen.iter().enumerate().map(original).collect()
}
