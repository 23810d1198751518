//! Cutting a graph into parts of equal size, by repeated bisection (section 4.3.6 of Kepner and
//! Gilbert's book) or by the multilevel method. Weights are strengths, and direction is ignored.

mod bisection;
mod coarsening;
mod multilevel;
mod recursion;
mod refine;
mod spectral;
mod sphere;

use semigraph_sparse::internal::threads;

use self::coarsening::Weighted;
use self::recursion::{Split, bisect_repeatedly};
use crate::builder::options;
use crate::error::require;
use crate::level::Level;
use crate::{Graph, Monitor, Partition, Result};

/// The default of METIS's k-way method.
const IMBALANCE: f64 = 0.03;

/// How a graph is cut.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Along the Fiedler vector of its Laplacian, and then refined.
    #[default]
    Spectral,
    /// By the best of some random circles, after Miller, Teng, Thurston and Vavasis. It needs
    /// coordinates.
    Geometric,
    /// The same with eigenvectors for coordinates, after Chan, Gilbert and Teng.
    GeometricSpectral,
    /// By coarsening, cutting the small graph and refining on the way up, as METIS does. It cuts the
    /// least, and its parts differ in size by the [`imbalance`](Options::imbalance).
    ///
    /// ```
    /// use semigraph_algorithms::partition::{Method, Options, partition};
    /// use semigraph_algorithms::{Direction, Graph};
    ///
    /// let edges = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)];
    /// let barbell = Graph::from_edges(6, Direction::Undirected, edges)?;
    /// let options = Options::new().method(Method::Multilevel).imbalance(0.1);
    /// assert_eq!(partition(&barbell, 2, &options)?.cut, 1.0);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    Multilevel,
}

options! {
    /// Options for [`partition`].
    pub struct Options {
        /// Chooses the algorithm.
        method: Method = Method::default(),
        /// For [`Method::Multilevel`]: the fraction by which a part may be larger than the mean. The
        /// default is 0.03.
        imbalance: f64,
        /// Seeds the random circles, or the matchings. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
    custom {
        coordinates: Vec<Vec<f64>> = Vec::new(),
    }
}

impl Options {
    /// For [`Method::Geometric`]: a column for each axis, with a number for each vertex.
    pub fn coordinates(self, axes: impl IntoIterator<Item = Vec<f64>>) -> Self {
        Self { coordinates: axes.into_iter().collect(), ..self }
    }

    fn check(&self, graph: &Graph, parts: usize) -> Result<()> {
        let n = graph.vertex_count();
        let fits = (1..=n.max(1)).contains(&parts);
        require!(fits, "parts", "must be from 1 to the number of vertices, {n}");
        let fits = (self.method == Method::Geometric) != self.coordinates.is_empty();
        require!(fits, "coordinates", "are needed by the geometric method, and by no other");
        if let Some(given) = self.imbalance {
            let fits = self.method == Method::Multilevel;
            require!(fits, "imbalance", "goes with the multilevel method");
            require!(given >= 0.0, "imbalance", "must be 0 or more, not {given}");
        }
        for axis in &self.coordinates {
            require!(axis.len() == n, "coordinates", "{} values for {n} vertices", axis.len());
            graph.check_vertex_values("coordinate", axis, f64::is_finite, "finite")?;
        }
        Ok(())
    }
}

/// The result of [`partition`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Parts {
    /// The part of each vertex. Sizes differ by at most 1, but for the multilevel method.
    pub partition: Partition,
    /// The weight of the edges between parts.
    pub cut: f64,
}

/// Cuts a graph into `parts` of equal size, with little weight between them.
///
/// ```
/// use semigraph_algorithms::generate::{Generator, Lattice};
/// use semigraph_algorithms::partition::{Options, partition};
///
/// let strip = Generator::lattice(&Lattice::new(&[4, 12])?).graph()?;
/// let thirds = partition(&strip, 3, &Options::new())?;
/// assert_eq!((thirds.partition.sizes(), thirds.cut), (vec![16; 3], 8.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If there are more parts than vertices, the coordinates do not suit the method, a weight is
/// negative or not finite, or the monitor cancels.
pub fn partition(graph: &Graph, parts: usize, options: &Options) -> Result<Parts> {
    options.check(graph, parts)?;
    let graph = &*graph.checked_strengths()?;
    let (whole, n) = (Weighted::new(Level::of(graph)?), graph.vertex_count());
    // From inside the pool, no step has to wake a thread.
    let labels = threads::in_pool(|| match options.method {
        Method::Multilevel if parts > 1 => {
            let largest = (1.0 + options.imbalance.unwrap_or(IMBALANCE)) * n as f64 / parts as f64;
            let limit = (largest as usize).clamp(n.div_ceil(parts), n) as u32;
            multilevel::partition(&whole, parts, limit, options.seed, &options.monitor)
        }
        _ => {
            let bisect =
                |graph: &Weighted, split: Split<'_>| bisection::bisect(graph, split, options);
            bisect_repeatedly(&whole, parts, &bisect, &options.monitor)
        }
    })?;
    let crosses = |&(from, to, _): &(u32, u32, f64)| labels[from as usize] != labels[to as usize];
    let cut = graph.edges().filter(crosses).fold(0.0, |sum, edge| sum + edge.2);
    Ok(Parts { partition: Partition::from_small_labels(labels), cut })
}
