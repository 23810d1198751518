//! How fast this machine adds up rows of lanes that lie at random, which is most of what a search does,
//! and how many bytes of such rows each kind of graph takes.

use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::Result;
use semigraph::Direction::Undirected;
use semigraph::algorithms::centrality::{Options, betweenness};
use semigraph::algorithms::internal::Tuning;
use semigraph::sparse::internal::{Execution, LaneRows, threads};
use semigraph::sparse::lanes::LANES;
use semigraph_tests::families;
use serde_json::json;

use super::centrality::first_column;
use super::kinds::{TRIANGLES, WEIGHTED_CONDMAT, WEIGHTED_EPINIONS};
use crate::bench::case::{Case, Contender, Input, real};
use crate::bench::job::Job;
use crate::datasets::*;

/// What each thread reads, so that the seconds of a row are those for 10 GB a thread.
const BYTES: usize = 10_000_000_000;
const ROW_BYTES: usize = size_of::<[f64; LANES]>();

pub(super) fn cases() -> Vec<Case> {
    let (ours, none) = (Contender::rust("semigraph", read), || families::path(1, Undirected));
    let case = |kilobytes: usize| Case {
        parameters: json!(kilobytes * 1024 / ROW_BYTES),
        ..Case::new("bandwidth", &format!("10 GB of {kilobytes} KB"), Input::Generated(none), ours)
    };
    let kinds = [
        ("email-Enron", real!(ENRON)),
        ("cit-HepPh", real!(HEPPH)),
        ("soc-Epinions1", real!(EPINIONS)),
        ("ca-CondMat, 1/k", WEIGHTED_CONDMAT),
        ("soc-Epinions1, 1 to 999", WEIGHTED_EPINIONS),
        ("triangles 160", TRIANGLES),
    ];
    let counted = Contender::rust("semigraph", count_and_time);
    let kinds = kinds.map(|(name, input)| Case::new("bandwidth", name, input, counted));
    [256, 4096, 16_384, 65_536].map(case).into_iter().chain(kinds).collect()
}

/// Counting takes time, so it has a run of its own.
fn count_and_time(job: &Job) -> Result<()> {
    let traffic = Arc::new(AtomicU64::new(0));
    let tuning = Tuning { traffic: Some(traffic.clone()), ..Tuning::default() };
    betweenness(&job.graph()?, &Options::new().tuning(tuning))?;
    println!("The next row reads {:.1} GB.", traffic.load(Relaxed) as f64 / 1e9);
    job.time_on_graph(|graph| betweenness(graph, &Options::new()), first_column)
}

fn read(job: &Job) -> Result<()> {
    let count: usize = serde_json::from_value(job.parameters()?)?;
    let on_one_thread = |_| {
        let mut rows = LaneRows::default();
        rows.reset(count, 4, 1.0);
        black_box(Execution::new().vectorize(
            #[inline(always)]
            || sum_at_random(rows.lanes()),
        ));
    };
    let work = || anyhow::Ok(threads::map(0..rayon::current_num_threads(), on_one_thread));
    job.time(work, |_| Vec::new())
}

/// The number of rows is a power of two.
#[inline(always)]
fn sum_at_random(rows: &[[f64; LANES]]) -> [f64; LANES] {
    let (mut sums, mut state) = ([0.0; LANES], 1u64);
    for _ in 0..BYTES / ROW_BYTES {
        // Knuth's linear congruential generator, whose high bits are the good ones.
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let row = &rows[(state >> 32) as usize & (rows.len() - 1)];
        for lane in 0..LANES {
            sums[lane] += row[lane];
        }
    }
    sums
}
