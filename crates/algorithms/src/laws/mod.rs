//! Verifies a semiring of your own: its laws, then each kernel against a dense model, then each measure
//! of paths against a listing of all paths. It needs the feature `laws`.
//!
//! ```
//! use semigraph_algorithms::{Direction, Graph, Merge, laws};
//! use semigraph_sparse::semiring::{MaxMin, MaxTimes, MinPlus};
//!
//! laws::verify(MinPlus, 0..100u32)?;
//! laws::verify_path_algebra(MaxMin, 0..100u32)?;
//!
//! // The laws of max-times hold, but not once 200 factors of 0.01 have underflowed.
//! let links = (0..401).map(|v| (v, (v + 1) % 401, 0.01));
//! let ring = Graph::from_weighted_edges(401, Direction::Undirected, links, Merge::Max)?;
//! let violation = laws::verify_on(MaxTimes, &ring, |_, _, p| p).unwrap_err();
//! assert!(violation.to_string().contains("underflows"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A call gives the same verdict every time. Draw elements whose products of three do not round, and
//! whose products of a dozen do not saturate. Leave the rest to [`verify_on`].

mod listing;
mod measures;
mod own_graph;
mod products;

use std::fmt::{self, Debug};

use semigraph_sparse::semiring::laws::proptest::strategy::{Strategy, ValueTree};
use semigraph_sparse::semiring::laws::proptest::test_runner::TestRunner;
pub use semigraph_sparse::semiring::laws::{Violation, proptest};
use semigraph_sparse::semiring::{
    Element, PathAlgebra, PathValue, Semiring, StrictlyMonotone, laws,
};

use self::listing::Sample;
pub use self::own_graph::verify_on;

/// How many results were compared with an oracle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// Products, by every kernel and under every kind of mask.
    pub products: usize,
    /// Best paths, with their routes.
    pub paths: usize,
    /// Runs of betweenness, closeness and their relatives.
    pub measures: usize,
}

impl fmt::Display for Verified {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { products, paths, measures } = self;
        write!(formatter, "verified {products} products, {paths} paths and {measures} measures")
    }
}

/// Verifies all that [`verify_path_algebra`] does, that the algebra is strictly monotone, its `ties`,
/// and the measures that take it. Those of distance are left out where its `cost` cannot be one.
///
/// # Errors
/// The first law that fails or result that differs, with the input that shows it.
pub fn verify<T: PathValue>(
    algebra: impl StrictlyMonotone<T> + Clone + Send + 'static,
    elements: impl Strategy<Value = T>,
) -> Result<Verified, Violation> {
    laws::check_strictly_monotone(algebra.clone(), &elements)?;
    laws::check_ties(algebra.clone(), &elements)?;
    let verified = verify_path_algebra(algebra.clone(), &elements)?;
    let mut values = draw(&elements)?;
    values.retain(|value| *value != algebra.empty_path());
    Ok(Verified {
        measures: measures::compare(&algebra, &Sample::random(&algebra, &values)?)?,
        ..verified
    })
}

/// Verifies all that [`verify_semiring`] does, the laws of a path algebra, the products in lanes, and
/// best paths with their routes.
///
/// # Errors
/// As for [`verify`].
pub fn verify_path_algebra<T: PathValue>(
    algebra: impl PathAlgebra<T> + Clone,
    elements: impl Strategy<Value = T>,
) -> Result<Verified, Violation> {
    laws::check_path_algebra(algebra.clone(), &elements)?;
    let (verified, values) = (verify_kernels(algebra.clone(), &elements)?, draw(&elements)?);
    Ok(Verified {
        paths: listing::compare(&algebra, &Sample::random(&algebra, &values)?)?,
        ..verified
    })
}

/// Verifies the laws of a semiring, and `mxm`, `mxv` and `vxm` by each of their kernels.
///
/// # Errors
/// As for [`verify`].
pub fn verify_semiring<T: Element + PartialEq + Debug>(
    semiring: impl Semiring<T, Output = T> + Clone,
    elements: impl Strategy<Value = T>,
) -> Result<Verified, Violation> {
    laws::check(semiring.clone(), &elements)?;
    Ok(Verified {
        products: products::sparse(&semiring, &draw(&elements)?)?,
        ..Verified::default()
    })
}

/// Every product, for a semiring that may lack the laws of ⊗.
#[doc(hidden)]
pub fn verify_kernels<T: PathValue>(
    semiring: impl Semiring<T, Output = T> + Clone,
    elements: impl Strategy<Value = T>,
) -> Result<Verified, Violation> {
    Ok(Verified { products: products::all(&semiring, &draw(&elements)?)?, ..Verified::default() })
}

fn draw<T: Debug>(elements: &impl Strategy<Value = T>) -> Result<Vec<T>, Violation> {
    let mut runner = TestRunner::deterministic();
    let drawn = (0..256).map(|_| elements.new_tree(&mut runner).map(|tree| tree.current()));
    let too_few = |reason| Violation::new(format!("too few elements to test: {reason}"));
    drawn.collect::<Result<_, _>>().map_err(too_few)
}

/// The violation of an operation that should have given a result.
fn refused(error: impl fmt::Display) -> Violation {
    Violation::new(error.to_string())
}

/// Unless a condition holds, returns a violation with a formatted message.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::laws::Violation::new(format!($($message)+)));
        }
    };
}
use ensure;
