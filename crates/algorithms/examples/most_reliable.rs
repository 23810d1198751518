//! Ranks routers by the most reliable routes through them, with an algebra defined here.

use semigraph_algorithms::centrality::{Options, betweenness};
use semigraph_algorithms::laws::{self, Verified, Violation, proptest::strategy::Strategy};
use semigraph_algorithms::{Direction, Graph, Merge};
use semigraph_sparse::semiring::{PathAlgebra, Semiring, StrictlyMonotone};

/// A route holds if all its links do, and the best is the likeliest to hold. Values are the logarithms
/// of probabilities, since a product of a few hundred would underflow.
#[derive(Clone, Copy)]
struct MostReliable;

#[rustfmt::skip]
impl Semiring<f64> for MostReliable {
    type Output = f64;

    fn zero(&self) -> f64 { f64::NEG_INFINITY }
    fn add(&self, best: &mut f64, other: f64) { *best = best.max(other) }
    fn mul(&self, a: &f64, b: &f64) -> f64 { a + b }
}

#[rustfmt::skip]
impl PathAlgebra<f64> for MostReliable {
    fn empty_path(&self) -> f64 { 0.0 }
    fn cost(&self, log: &f64) -> f64 { -log }
    fn commutes(&self) -> bool { true }
}

impl StrictlyMonotone<f64> for MostReliable {
    /// The same terms in another order may round differently.
    fn ties(&self, best: &f64, other: &f64) -> bool {
        best - other <= 1e-12 * (1.0 - best)
    }
}

/// Sixteenths add up without rounding, so the laws hold exactly.
pub(crate) fn verify() -> Result<Verified, Violation> {
    laws::verify(MostReliable, (-64..=0).prop_map(|n| f64::from(n) / 16.0))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let links = [(0, 1, 0.9), (1, 2, 0.9), (0, 2, 0.7), (2, 3, 0.8), (1, 3, 0.4), (3, 4, 0.9)];
    let network = Graph::from_weighted_edges(5, Direction::Undirected, links, Merge::Max)?;
    let value = |_, _, probability: f64| probability.ln();
    println!("{}", verify()?);
    println!("{}", laws::verify_on(MostReliable, &network, value)?);

    let scores = betweenness(&network, &Options::new().algebra(MostReliable, value))?;
    let mut ranking: Vec<_> = scores.values().iter().enumerate().collect();
    ranking.sort_by(|a, b| b.1.total_cmp(a.1));
    for (router, score) in ranking {
        println!("router {router} lies on {score} most reliable routes");
    }
    Ok(())
}
