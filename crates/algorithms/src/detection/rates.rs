//! How hard a tree is to find: the estimates of section 8.5.
//!
//! The book works its example with half of the tree known, where f and 1 − f are equal, and three
//! of its formulas have one for the other. Here the classes come from the binomial distribution of
//! a hidden vertex's known neighbours, so they add up for any f.

use crate::Result;
use crate::error::require;

/// How good a selection of vertices is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Rates {
    /// The members selected for each other vertex selected. Infinite if only members are.
    pub snr: f64,
    /// PD: the share of the hidden members that is selected.
    pub detection: f64,
    /// PFA: the share of the selection that is no member.
    pub false_alarm: f64,
}

impl Rates {
    /// The rates of selecting `found` of the `hidden` members, and `others` besides. Nothing out of
    /// nothing counts as 0.
    pub fn new(found: f64, others: f64, hidden: f64) -> Self {
        let ratio = |part: f64, whole: f64| if part == 0.0 { 0.0 } else { part / whole };
        Self {
            snr: ratio(found, others),
            detection: ratio(found, hidden),
            false_alarm: ratio(others, found + others),
        }
    }
}

/// A tree hidden in a graph whose vertices all have about the mean degree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Scenario {
    vertices: usize,
    edges: usize,
    members: usize,
    known: usize,
    max_degree: usize,
}

impl Scenario {
    /// A graph of some `vertices` and `edges`, with a binary tree of `members`, some of them `known`.
    pub fn new(vertices: usize, edges: usize, members: usize, known: usize) -> Self {
        Self { vertices, edges, members, known, max_degree: 3 }
    }

    /// The degree of the tree's inner vertices: one more than their number of children.
    pub fn max_degree(self, max_degree: usize) -> Self {
        Self { max_degree, ..self }
    }
}

/// The rates to expect from each way of selecting vertices around the known ones.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// Every vertex of the graph.
    pub all: Rates,
    /// The first and second neighbours, taken to include every member.
    pub within_two: Rates,
    /// The second neighbours, for the members with no known neighbour.
    pub second_neighbors: Rates,
    /// The first neighbours.
    pub first_neighbors: Rates,
    /// The first neighbours, for the members with exactly one known neighbour.
    pub leaves: Rates,
    /// The vertices with two or more known neighbours.
    pub branches: Rates,
}

/// The signal-to-noise ratios, and the rates of detection and false alarm, that theory expects.
///
/// ```
/// use semigraph_algorithms::detection::{Scenario, predict};
///
/// let expected = predict(&Scenario::new(1 << 20, 8 << 20, 128, 64))?;
/// assert_eq!(expected.first_neighbors.snr, 11.0 / 256.0);
/// assert_eq!((expected.branches.snr, expected.branches.detection), (16.0, 0.25));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// Unless some members are known and some are not, all fit in the graph, and the degree is 2 or more.
pub fn predict(scenario: &Scenario) -> Result<Prediction> {
    let &Scenario { vertices, edges, members, known, max_degree } = scenario;
    require!(known > 0, "known", "needs at least one vertex");
    let fits = known < members && members <= vertices;
    let most = format!("at most the graph's {vertices} vertices");
    require!(fits, "members", "must be above the {known} that are known and {most}, not {members}");
    require!(max_degree >= 2, "max_degree", "must be at least 2 for a tree");
    let [n, m, t, v, degree] = [vertices, edges, members, known, max_degree].map(|it| it as f64);
    let (f, hidden, inner_share) = (v / t, t - v, 1.0 / (degree - 1.0));

    // The hidden members with no known neighbour, and with one. A leaf has one neighbour in all.
    let of_hidden = |leaf, inner| hidden * ((1.0 - inner_share) * leaf + inner_share * inner);
    let fallen = of_hidden(1.0 - f, (1.0 - f).powf(degree));
    let leaflike = of_hidden(f, degree * f * (1.0 - f).powf(degree - 1.0));
    // The background vertices one step from a known vertex, and two steps.
    let first = 2.0 * m / n * v;
    let second = 2.0 * m / n * first;

    let rates = |found: f64, others: f64| Rates::new(found.max(0.0), others.min(n - t), hidden);
    Ok(Prediction {
        all: rates(hidden, n),
        within_two: rates(hidden, first + second),
        second_neighbors: rates(fallen, second),
        first_neighbors: rates(hidden - fallen, first),
        leaves: rates(leaflike, first),
        branches: rates(hidden - fallen - leaflike, first * first / n),
    })
}
