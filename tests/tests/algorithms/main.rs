//! The algorithms against their oracles.

mod algebras;
mod centrality;
mod classify;
mod detection;
mod distances;
mod generate;
mod graph;
mod groups;
mod hidden_states;
mod kronecker;
mod measures;
mod nulls;
mod paths;
mod plans;
mod removal;
mod statistics;
mod stored;
mod strengths;
mod structure;
mod tensor;

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semigraph_algorithms::internal::{Technique, Tuning};
use semigraph_algorithms::{Direction, Graph};
use semigraph_tests::{families, largest_difference};

const DIRECTIONS: [Direction; 2] = [Direction::Directed, Direction::Undirected];

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Tangled, sparse or dense; directed or not; with small whole weights or none.
fn any_graph(vertices: Range<u32>) -> impl Strategy<Value = Graph> {
    (vertices, 0..2usize, 0..4usize, any::<bool>(), any::<u64>()).prop_map(
        |(n, direction, kind, weighted, seed)| {
            let graph = match kind {
                0 | 1 => families::tangle(n, DIRECTIONS[direction], seed),
                _ => {
                    families::random(n, n as usize * [1, 12][kind - 2], DIRECTIONS[direction], seed)
                }
            };
            if weighted { families::with_lengths(&graph, 5, seed) } else { graph }
        },
    )
}

#[track_caller]
fn assert_close(actual: &[f64], expected: &[f64]) {
    let difference = largest_difference(actual, expected);
    assert!(difference < 1e-12, "off by {difference}\n  actual {actual:?}\nexpected {expected:?}");
}

fn tuning(forced: &[Technique], forbidden: &[Technique]) -> Tuning {
    Tuning { forced: forced.to_vec(), forbidden: forbidden.to_vec(), ..Tuning::default() }
}

/// A forced technique may not apply, and a test of it would then test nothing.
#[track_caller]
fn assert_obeyed(tuning: &Tuning) {
    tuning.forced.iter().for_each(|&it| assert!(tuning.count(it) > 0, "{it:?} did not run"));
    tuning.forbidden.iter().for_each(|&it| assert_eq!(tuning.count(it), 0, "{it:?} ran"));
}

fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
