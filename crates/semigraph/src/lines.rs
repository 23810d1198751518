//! From the edges of a graph back to the lines that they were read from.

use crate::algorithms::Merge;
use crate::selection::{Selection, ordered};
use crate::{Graph, LabeledGraph};

/// Parallel lines tie if their lengths differ by less than this fraction, as those of one street
/// measured from either end do.
const TIE: f64 = 1e-9;

/// A line's part in an edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Share {
    /// The position of the edge in [`Graph::edges`].
    pub edge: usize,
    /// The fraction of what flows along the edge that takes this line.
    pub fraction: f64,
}

impl LabeledGraph {
    /// Spreads a score for each edge, such as its betweenness, over the rows or features of the
    /// file. It is empty without a [`geometry`](Self::geometry).
    ///
    /// Of parallel lines, the shortest share the score and the others get 0. A two-way line among
    /// one-way lines gets the sum of its two arcs. A feature with several lines gets the highest of
    /// their scores, and one that is no edge gets none.
    ///
    /// ```
    /// use semigraph::algorithms::centrality::{Options, edge_betweenness};
    /// use semigraph::io::{Input, ReadOptions};
    /// use semigraph::{LoadOptions, Weights, load};
    ///
    /// let file = "from,to,length,x1,y1,x2,y2\na,b,9,0,0,5,0\na,b,5,0,0,5,0\n";
    /// let options = LoadOptions::new().read(ReadOptions::new().geometry(true));
    /// let streets = load(Input::from_bytes("two.csv", file), &options.weights(Weights::Lengths))?;
    /// let scores = edge_betweenness(&streets.graph, &Options::new())?;
    /// assert_eq!(streets.by_line(scores.values()), [Some(0.0), Some(1.0)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// Unless there is a score for each edge.
    pub fn by_line(&self, scores: &[f64]) -> Vec<Option<f64>> {
        assert_eq!(scores.len(), self.graph.edge_count(), "a score for each edge");
        let Some(geometry) = &self.geometry else { return Vec::new() };
        let mut values = vec![None::<f64>; geometry.feature_count()];
        for (line, shares) in geometry.lines().iter().zip(&self.shares) {
            let flows = shares.iter().flatten().map(|share| scores[share.edge] * share.fraction);
            let value = &mut values[line.feature];
            *value =
                flows.reduce(|there, back| there + back).into_iter().chain(*value).reduce(f64::max);
        }
        values
    }

    /// For each line of the geometry, its part in an edge, and in the arc back if it has one.
    #[doc(hidden)]
    pub fn shares(&self) -> &[[Option<Share>; 2]] {
        &self.shares
    }
}

/// `lines` has the ends of each. `ways_back` are those that also stand for an arc the other way.
/// `merged` has the weight of each line and how those of parallel lines merged, if they were used.
pub(crate) fn shares(
    graph: &Graph,
    lines: &[[u32; 2]],
    ways_back: &[usize],
    merged: Option<(&[f64], Merge)>,
    selection: &Selection,
) -> Vec<[Option<Share>; 2]> {
    let edges: Vec<(u32, u32, f64)> = graph.edges().collect();
    let claim = |line: usize, ends: [u32; 2]| {
        let ends = selection.keeps(line).then(|| ordered(ends, graph.direction()))?;
        let edge = edges.binary_search_by_key(&ends, |&(from, to, _)| [from, to]).ok()?;
        let fraction = match merged.map(|(weights, rule)| (weights[line], rule)) {
            Some((weight, Merge::Sum)) => weight.abs(),
            Some((weight, _)) => f64::from((weight - edges[edge].2).abs() <= TIE * weight.abs()),
            None => 1.0,
        };
        Some(Share { edge, fraction })
    };
    let mut shares: Vec<_> =
        lines.iter().enumerate().map(|(at, &ends)| [claim(at, ends), None]).collect();
    for &line in ways_back.iter().filter(|_| graph.is_directed()) {
        let [from, to] = lines[line];
        shares[line][1] = claim(line, [to, from]);
    }
    let mut totals = vec![0.0; edges.len()];
    shares.as_flattened().iter().flatten().for_each(|share| totals[share.edge] += share.fraction);
    for share in shares.as_flattened_mut().iter_mut().flatten().filter(|it| it.fraction > 0.0) {
        share.fraction /= totals[share.edge];
    }
    shares
}
