//! Ranks stations by the quickest journeys through them. Of equally quick ones, that with the fewest
//! transfers is best.

use semigraph_algorithms::centrality::{Options, betweenness};
use semigraph_algorithms::laws::{self, Verified, Violation};
use semigraph_algorithms::{Direction, Graph, Merge};
use semigraph_sparse::semiring::{PathAlgebra, Semiring, StrictlyMonotone};

/// Minutes and transfers, compared in that order.
type Journey = (u32, u32);
const NO_JOURNEY: Journey = (u32::MAX, u32::MAX);

#[derive(Clone, Copy)]
struct Quickest;

#[rustfmt::skip]
impl Semiring<Journey> for Quickest {
    type Output = Journey;

    fn zero(&self) -> Journey { NO_JOURNEY }
    fn add(&self, best: &mut Journey, other: Journey) { *best = other.min(*best) }
    fn mul(&self, a: &Journey, b: &Journey) -> Journey {
        (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
    }
}

#[rustfmt::skip]
impl PathAlgebra<Journey> for Quickest {
    fn empty_path(&self) -> Journey { (0, 0) }
    fn cost(&self, journey: &Journey) -> f64 { journey.0.into() }
    fn commutes(&self) -> bool { true }
}

impl StrictlyMonotone<Journey> for Quickest {}

pub(crate) fn verify() -> Result<Verified, Violation> {
    laws::verify(Quickest, (0..90u32, 0..4u32))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", verify()?);

    let stations = ["Airport", "Bridge", "Central", "Docks", "East"];
    let rides = [(0, 1, 5.0), (1, 3, 5.0), (0, 2, 4.0), (2, 3, 6.0), (3, 4, 3.0)];
    let network = Graph::from_weighted_edges(5, Direction::Undirected, rides, Merge::Min)?;
    // The ride from Central to Docks is on another line.
    let journey = |from, to, minutes| (minutes as u32, u32::from((from, to) == (2, 3)));
    let scores = betweenness(&network, &Options::new().algebra(Quickest, journey))?;

    let mut ranking: Vec<_> = stations.iter().zip(scores.values()).collect();
    ranking.sort_by(|a, b| b.1.total_cmp(a.1));
    for (station, score) in ranking {
        println!("{station} lies on {score} best journeys");
    }
    Ok(())
}
