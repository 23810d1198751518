//! Closeness (Bavelas 1950) and harmonic centrality (Marchiori and Latora 2000): the sums of d(s, v)
//! and of 1 / d(s, v) over the sources s. Each takes one search for a batch of sources.

use super::options::{Method, Options, membership};
use super::{Scores, algebraic, current_flow};
use crate::search::{Search, Sums};
use crate::{Graph, Result};

/// For each vertex, one over the mean distance to it from the vertices that reach it, times the
/// fraction of the others that do. That is Wasserman and Faust's form, as in NetworkX.
///
/// Takes `sources`, which then stand for the others, `samples`, `algebra`, and `cutoffs`, beyond which
/// a vertex does not count as reaching. [`Options::current_flow`] makes it another measure.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, closeness};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(4, Direction::Undirected, [(0, 1), (1, 2), (2, 3)])?;
/// assert_eq!(closeness(&path, &Options::new())?.values(), [0.5, 0.75, 0.75, 0.5]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// As for [`betweenness`](super::betweenness).
pub fn closeness(graph: &Graph, options: &Options) -> Result<Scores> {
    if options.current_flow {
        return current_flow::closeness(graph, options);
    }
    measure(graph, "closeness", |_, d| d, [Sum::closeness], options).map(|[scores]| scores)
}

/// For each vertex, the sum of one over the distance to it from each other vertex.
///
/// Takes the options of [`closeness`] but `current_flow`, and fails as it does.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, harmonic};
/// use semigraph_algorithms::{Direction, Graph};
///
/// let path = Graph::from_edges(3, Direction::Directed, [(0, 1), (1, 2)])?;
/// assert_eq!(harmonic(&path, &Options::new())?.values(), [0.0, 1.0, 1.5]);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
pub fn harmonic(graph: &Graph, options: &Options) -> Result<Scores> {
    let found = measure(graph, "harmonic centrality", |_, d| d.recip(), [Sum::harmonic], options);
    found.map(|[scores]| scores)
}

/// Both from one search.
pub fn closeness_and_harmonic(graph: &Graph, options: &Options) -> Result<[Scores; 2]> {
    let term = |is_second, distance: f64| if is_second { distance.recip() } else { distance };
    measure(graph, "closeness and harmonic", term, [Sum::closeness, Sum::harmonic], options)
}

/// What is known of one vertex. The sources here are those other than itself.
struct Sum {
    /// How many sources there are, how many of them were drawn, and how many of those reach it.
    others: f64,
    drawn: f64,
    reached: f64,
    /// The sum of their terms, for distances that are `scale` times the given ones.
    terms: f64,
    scale: f64,
}

impl Sum {
    fn closeness(self) -> f64 {
        self.reached / (self.terms / self.scale) * (self.reached / self.drawn)
    }

    fn harmonic(self) -> f64 {
        self.terms * self.scale * (self.others / self.drawn)
    }
}

/// Each of the `scores` has a column for each cutoff. `term` takes a distance, and whether it is for the
/// second of them.
fn measure<const N: usize>(
    graph: &Graph,
    measure: &str,
    term: impl Fn(bool, f64) -> f64 + Sync,
    scores: [fn(Sum) -> f64; N],
    options: &Options,
) -> Result<[Scores; N]> {
    options.check(graph, measure, &["algebra", "sources", "samples", "cutoff"])?;
    let search = Search::for_distances(graph, &options.settings)?;
    let (population, sample) = options.population_and_sample(graph);
    let (sources, radii) = (sample.as_deref().unwrap_or(&population), options.radii());
    let shared = if search.has_resource() { 1 } else { radii.len() };
    let sum = |radii: &[f64]| {
        let (cutoffs, term) = (&radii.repeat(N), |column, d| term(column >= shared, d));
        match options.method {
            Method::Lanes => search.sum_by_target(&Sums { measure, sources, cutoffs, term }),
            _ => algebraic::sum_by_target(&search, measure, &|distance| term(0, distance)),
        }
    };
    let sums = radii.chunks(shared).map(sum).collect::<Result<Vec<_>>>()?;

    let [is_source, is_drawn] = [&population, sources].map(|it| membership(graph, Some(it)));
    let scale = search.scale();
    let score = |score: fn(Sum) -> f64, vertex: usize, &[reached, terms]: &[f64; 2]| {
        let others = (population.len() - usize::from(is_source[vertex])) as f64;
        let drawn = (sources.len() - usize::from(is_drawn[vertex])) as f64;
        if reached == 0.0 { 0.0 } else { score(Sum { others, drawn, reached, terms, scale }) }
    };
    let column = |column: usize| {
        let (which, radius) = (column / radii.len(), column % radii.len());
        let (formula, sums) = (scores[which], &sums[radius / shared]);
        let own = sums.iter().skip(which * shared + radius % shared).step_by(N * shared);
        search.expand(
            search.vertices().zip(own).map(|(vertex, it)| score(formula, vertex, it)).collect(),
        )
    };
    let (mut columns, samples) = ((0..).map(column), sample.as_ref().map(Vec::len));
    Ok(scores.map(|_| Scores::new(columns.by_ref().take(radii.len()).collect(), samples)))
}
