//! Temporal betweenness, against a listing of paths and against closed forms.

use proptest::prelude::*;
use semigraph_algorithms::Direction::{self, Directed, Undirected};
use semigraph_algorithms::TemporalGraph;
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::Technique::{ShortLengths, WideCounts};
use semigraph_algorithms::internal::Tuning;
use semigraph_sparse::internal::InstructionSet;
use semigraph_tests::events::{Event, by_listing, by_scalar_scan, random};

use crate::{assert_close, assert_obeyed, seeded, tuning, with_threads};

const KINDS: [Temporal; 2] = [Temporal::Shortest, Temporal::ShortestForemost];

fn scores(
    n: u32,
    direction: Direction,
    events: &[Event],
    paths: Temporal,
    options: Options,
) -> Vec<f64> {
    let graph = TemporalGraph::from_events(n as usize, direction, events.iter().copied()).unwrap();
    temporal_betweenness(&graph, paths, &options).unwrap().values().to_vec()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_events(n in 1..9u32, count in 0..28usize, span in 1..14i64, longest in 1..6i64, seed: u64, lanes in 1..9usize) {
        let events = random(n, count, span, longest, seed);
        let back = events.iter().map(|&(from, to, time, duration)| (to, from, time, duration));
        let both_ways = Vec::from_iter(back.chain(events.iter().copied()));
        let options = Options::new().tuning(Tuning { lanes: Some(lanes), ..Tuning::default() });
        for (paths, (direction, arcs)) in KINDS.into_iter().flat_map(|it| [(it, (Directed, &events)), (it, (Undirected, &both_ways))]) {
            let expected = by_listing(n, arcs, paths == Temporal::ShortestForemost);
            assert_close(&scores(n, direction, &events, paths, options.clone()), &expected);
        }
    }
}

#[test]
fn the_same_bits_for_any_threads_instructions_and_width_of_hops() {
    let events = random(150, 600, 40, 6, 1);
    for paths in KINDS {
        let expected = with_threads(1, || scores(150, Directed, &events, paths, Options::new()));
        assert_close(&expected, &by_listing(150, &events, paths == Temporal::ShortestForemost));
        for set in InstructionSet::available() {
            for hops in [tuning(&[ShortLengths], &[]), tuning(&[], &[ShortLengths])] {
                let options =
                    Options::new().tuning(Tuning { instructions: Some(set), ..hops.clone() });
                assert!(
                    with_threads(3, || scores(150, Directed, &events, paths, options)) == expected
                );
                assert_obeyed(&hops);
            }
        }
    }
}

#[test]
fn many_events_agree_with_a_scan_from_each_source() {
    let mut events = random(200, 6000, 300, 1, 2);
    events.sort_unstable_by_key(|&(from, to, time, _)| (time, from, to));
    events.dedup();
    assert_close(
        &scores(200, Directed, &events, Temporal::Shortest, Options::new()),
        &by_scalar_scan(200, &events),
    );
}

#[test]
fn paths_of_more_events_than_a_byte_counts_and_more_paths_than_a_float() {
    // Each leg of a line can be taken at any of eight times, and all arrive together.
    let n = 400;
    let leg = |v: u32| {
        (0..8).map(move |early| (v, v + 1, i64::from(10 * v + early), i64::from(10 - early)))
    };
    let events = Vec::from_iter((0..n - 1).flat_map(leg));
    let expected = Vec::from_iter((0..n).map(|v| f64::from(v * (n - 1 - v))));
    for paths in KINDS {
        let wide = tuning(&[WideCounts], &[]);
        assert_close(
            &scores(n, Directed, &events, paths, Options::new().tuning(wide.clone())),
            &expected,
        );
        assert_obeyed(&wide);
    }
    for n in 254..258 {
        let found = scores(
            n,
            Directed,
            &events[..8 * (n as usize - 1)],
            Temporal::Shortest,
            Options::new(),
        );
        assert_close(&found[1..2], &[f64::from(n - 2)]);
    }
}

#[test]
fn sources_samples_and_scale() {
    let events = random(30, 200, 50, 3, 3);
    let run = |options| scores(30, Undirected, &events, Temporal::Shortest, options);
    let (all, [low, high]) =
        (run(Options::new()), [0..10, 10..30].map(|it| run(Options::new().sources(it))));
    assert_close(&Vec::from_iter(low.iter().zip(&high).map(|(a, b)| a + b)), &all);
    assert_close(
        &Vec::from_iter(run(Options::new().normalize(true)).iter().map(|it| it * 29.0 * 28.0)),
        &all,
    );
    assert_eq!(run(Options::new().samples(30)), all);
    let mean =
        (0..200).flat_map(|seed| run(Options::new().samples(10).seed(seed))).sum::<f64>() / 200.0;
    assert!((mean / all.iter().sum::<f64>() - 1.0).abs() < 0.02);
}

#[test]
fn bad_events_and_options_are_refused() {
    for event in [(0, 2, 0, 1), (0, 1, 0, 0), (0, 1, 5, -1), (0, 1, i64::MAX, 1)] {
        assert!(TemporalGraph::from_events(2, Directed, [event]).is_err());
    }
    let graph =
        TemporalGraph::from_events(2, Undirected, [(0, 1, i64::MIN, 1), (1, 0, i64::MIN, 1)])
            .unwrap();
    assert_eq!(graph.event_count(), 1);
    for options in [
        Options::new().cutoffs([1.0]),
        Options::new().min_length(1.0),
        Options::new().endpoints(true),
        Options::new().current_flow(true),
    ] {
        let error = temporal_betweenness(&graph, Temporal::Shortest, &options).unwrap_err();
        assert!(error.to_string().ends_with("does not apply to temporal paths"));
    }
}
