//! One rule for ties, whatever the method, the reduction, the cutoff and the rest of the graph.

use proptest::prelude::*;
use proptest::sample::select;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::{Technique, Tuning, with_length_noise};
use semigraph_algorithms::paths::{self, shortest_paths};
use semigraph_algorithms::{Graph, Merge};
use semigraph_tests::brute_force::{Geodesics, Pairs};
use semigraph_tests::families::{grid, parse, reweighted, tangle, with_lengths};
use semigraph_tests::saved_runs::rotated_grid;

use super::properties::{options, tunings, with_pairs};
use super::{methods, scores};
use crate::{DIRECTIONS, assert_close, seeded, tuning};

/// The scores, which must be the same by every way of computing them.
#[track_caller]
fn agreed(graph: &Graph, options: Options) -> Vec<f64> {
    let first = scores(graph, options.clone());
    let tunings = [
        tuning(&[], &[Technique::Blocks]),
        tuning(&[], &[Technique::Symmetry]),
        tuning(&[Technique::Pruning, Technique::Triangles, Technique::Transposition], &[]),
        Tuning { lanes: Some(3), ..Tuning::default() },
    ];
    let ways = (methods(graph).map(|method| options.clone().method(method)))
        .chain(tunings.map(|tuning| options.clone().tuning(tuning)))
        .chain([options.clone().cutoffs([1e300])]);
    ways.for_each(|way| assert_close(&scores(graph, way), &first));
    first
}

fn with_edges(graph: &Graph, more: &[(u32, u32, f64)]) -> Graph {
    let n = more.iter().map(|edge| edge.0.max(edge.1) as usize + 1).max().unwrap_or(0);
    let edges = graph.edges().chain(more.iter().copied());
    Graph::from_weighted_edges(n.max(graph.vertex_count()), graph.direction(), edges, Merge::Min)
        .unwrap()
}

fn rule(graph: &Graph, options: Options) -> (String, bool) {
    let ties = ties(graph, &options).unwrap().unwrap();
    (ties.to_string(), ties.warning().is_some())
}

#[test]
fn equal_streets_between_projected_coordinates_tie() {
    let streets = rotated_grid();
    let hops = streets.clone().without_weights();
    assert_close(&agreed(&streets, Options::new()), &scores(&hops, Options::new()));
    assert_close(
        betweenness(&streets, &Options::new().cutoffs([300.0, 2000.0]))
            .unwrap()
            .columns()
            .concat()
            .as_slice(),
        &betweenness(&hops, &Options::new().cutoffs([3.0, 20.0])).unwrap().columns().concat(),
    );
    assert_eq!(
        rule(&streets, Options::new()),
        ("ties within 1e-9 of a typical length".into(), false)
    );
}

#[test]
fn noise_of_any_size_gives_one_answer() {
    for noise in [1e-15, 1e-12, 1e-10, 3e-10, 1e-9, 3e-9, 1e-8, 1e-6] {
        let mut rng = Pcg64::seed_from_u64(1);
        let streets = reweighted(&grid(9), |_| 7.0 * (1.0 + noise * rng.random_range(-1.0..1.0)));
        agreed(&with_edges(&streets, &[(0, 81, 1e4 / 3.0)]), Options::new());
    }
}

#[test]
fn a_far_off_edge_changes_nothing() {
    let (whole, streets) = (parse("0-1:1e12 1-2:1000000000001 0-2:2e12"), rotated_grid());
    let n = streets.vertex_count() as u32;
    let with_leaf = scores(&with_edges(&streets, &[(0, n, 1.0)]).without_weights(), Options::new());
    for length in [1e16, 1e30, 2f64.sqrt(), 1e-30] {
        let apart = with_edges(&whole, &[(3, 4, length)]);
        assert_eq!(agreed(&apart, Options::new()), [0.0; 5]);
        assert_eq!(rule(&apart, Options::new()), ("ties are exact".into(), false));
        let attached = with_edges(&whole, &[(0, 3, length)]);
        assert_eq!(agreed(&attached, Options::new()), [2.0, 0.0, 0.0, 0.0]);
    }
    assert_close(&agreed(&with_edges(&streets, &[(0, n, 1e30)]), Options::new()), &with_leaf);
    let closed_road = with_edges(&streets, &[(0, 100, 1e15)]);
    assert_close(&scores(&closed_road, Options::new()), &scores(&streets, Options::new()));
    assert!(!rule(&closed_road, Options::new()).1);
}

#[test]
fn barriers_hide_no_difference_but_bring_a_warning() {
    let [two, three, five, seventeen] = [2.0, 3.0, 5.0, 17.0].map(f64::sqrt);
    let graph =
        parse(&format!("0-1:1e15 1-2:{two} 2-3:{three} 1-3:{seventeen} 3-4:{five} 4-0:1e15"));
    assert_eq!(agreed(&graph, Options::new()), [0.0, 1.0, 2.0, 2.0, 1.0]);
    assert!(rule(&graph, Options::new()).1);
}

/// The edges of `streets` are `units` long, and `share` of them are cut into a sliver of 1, the rest,
/// and up to three more slivers.
fn with_slivers(streets: &Graph, units: f64, share: f64) -> Graph {
    let (mut rng, mut next, mut edges) =
        (Pcg64::seed_from_u64(1), streets.vertex_count() as u32, Vec::new());
    for (mut from, to, _) in streets.edges() {
        let slivers = if rng.random_bool(share) { rng.random_range(1..=4) } else { 0 };
        let mut pieces = vec![1.0; slivers];
        pieces.insert(rng.random_range(0..=slivers), units - slivers as f64);
        for &piece in &pieces[..slivers] {
            edges.push((from, next, piece));
            (from, next) = (next, next + 1);
        }
        edges.push((from, to, pieces[slivers]));
    }
    Graph::from_weighted_edges(next as usize, streets.direction(), edges, Merge::Min).unwrap()
}

#[test]
fn slivers_of_any_share_and_size_tie_as_whole_numbers_do() {
    let one_way = semigraph_tests::families::graph(
        25,
        Directed,
        (0..25).flat_map(|v| [(v, (v + 5) % 25), (v, v / 5 * 5 + (v + 1) % 5)]),
    );
    let sizes =
        [1e3, 1e6, 1e8, 1e10].into_iter().flat_map(|units| [0.05, 0.3, 1.0].map(|it| (units, it)));
    for (streets, (units, share)) in
        sizes.flat_map(|size| [(grid(5), size), (one_way.clone(), size)])
    {
        let whole = with_slivers(&streets, units, share);
        let unit = 100.0 * std::f64::consts::FRAC_PI_3 / units;
        let computed = reweighted(&whole, |length| length * unit);
        let (plain, near) = (Options::new(), |unit| Options::new().cutoffs([3.0 * units * unit]));
        assert_close(&agreed(&computed, plain.clone()), &scores(&whole, plain.clone()));
        assert_close(&scores(&computed, near(unit)), &scores(&whole, near(1.0)));
        for measure in [edge_betweenness, stress] {
            let [computed, whole] = [&computed, &whole].map(|it| measure(it, &plain).unwrap());
            assert_close(computed.values(), whole.values());
        }
        let parents = |graph: &Graph| {
            let tree = shortest_paths(graph, 0, &paths::Options::new()).unwrap();
            graph.vertices().map(|vertex| tree.parent(vertex)).collect::<Vec<_>>()
        };
        assert_eq!(parents(&computed), parents(&whole), "{units} {share}");
        assert_eq!(ties(&computed, &plain).unwrap().unwrap().warning(), None, "{units} {share}");
    }
}

#[test]
fn a_sliver_too_short_for_the_sums_brings_a_warning() {
    let whole = with_slivers(&grid(5), 1e14, 0.1);
    assert!(!rule(&whole, Options::new()).1);
    assert!(rule(&reweighted(&whole, |length| length * 2f64.sqrt()), Options::new()).1);
}

#[test]
fn distances_can_be_too_wide_where_no_edge_is() {
    let ring = (0..4000).map(|v| (v, (v + 1) % 4000, 2f64.sqrt()));
    let ring = Graph::from_weighted_edges(4000, Undirected, ring, Merge::Min).unwrap();
    assert!(rule(&ring, Options::new().tolerance(1e-14)).1);
    assert!(!rule(&ring, Options::new().tolerance(1e-11)).1);
}

#[test]
fn known_noise_is_forgiven_and_unknown_noise_is_warned_of() {
    let mut rng = Pcg64::seed_from_u64(1);
    let whole = with_slivers(&grid(7), 1e4, 0.3);
    let noisy = reweighted(&whole, |length| length * 1e-4 + rng.random_range(-2e-9..2e-9));
    assert!(rule(&noisy, Options::new()).1);
    let known = with_length_noise(noisy, 2e-9).unwrap();
    let copy = known.subgraph(&known.vertices().collect::<Vec<_>>()).unwrap();
    assert_close(&agreed(&copy, Options::new()), &scores(&whole, Options::new()));
    assert!(!rule(&copy, Options::new()).1);
    let reach = |graph, cutoff| harmonic(graph, &Options::new().cutoffs([cutoff])).unwrap();
    for (noisy, exact) in reach(&copy, 1.0).values().iter().zip(reach(&whole, 1e4).values()) {
        assert!((noisy / (exact * 1e4) - 1.0).abs() < 1e-4);
    }
}

#[test]
fn decay_has_the_same_bits_on_every_machine() {
    // glibc's `exp` differs from libm's in the last bit for about a tenth of these.
    for rate in (1..100).map(|step| f64::from(step) / 16.0) {
        let arc = edge_betweenness(&parse("0>1"), &Options::new().decay(rate)).unwrap();
        assert_eq!(arc.values(), [libm::exp(-rate)]);
    }
}

#[test]
fn a_tolerance_is_relative_to_an_edge() {
    let tolerant = || Options::new().tolerance(1e-3);
    assert_eq!(agreed(&parse("0-1:1000 1-2:1 2-3:1 1-3:2.01"), tolerant()), [0.0, 2.0, 2.0, 0.0]);
    assert_eq!(agreed(&parse("0-1:1000 1-2:1 2-3:1 1-3:2.001"), tolerant()), [0.0, 2.0, 1.0, 0.0]);
    assert_eq!(agreed(&parse("0>1:1000 1>2:1 1>3:0.5 3>2:1.4"), tolerant()), [0.0, 2.0, 0.0, 0.0]);
    // 0.3 is just a tenth of 3, whatever rounding makes of them.
    let tenth = Options::new().tolerance(0.1);
    assert_eq!(agreed(&parse("0-1:1.3 1-2:1.4 0-2:3"), tenth), [0.0, 0.5, 0.0]);
}

#[test]
fn a_long_ring_of_reciprocals_ties_at_its_far_side() {
    let ring = |third, half| {
        let edges = (0..1000).map(|v| (v, (v + 1) % 1000, if v < 600 { third } else { half }));
        Graph::from_weighted_edges(1000, Undirected, edges, Merge::Min).unwrap()
    };
    let expected = scores(&ring(2.0, 3.0), Options::new());
    for unit in [1.0, 2f64.sqrt()] {
        assert_close(&scores(&ring(unit / 3.0, unit / 2.0), Options::new()), &expected);
    }
}

#[test]
fn tiny_weights_survive_division_by_huge_counts() {
    // 2^887, or 10^267, paths lead from the first vertex to the last.
    let d = 887;
    let diamond = |i: u32| [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(u, v)| (3 * i + u, 3 * i + v));
    let graph = semigraph_tests::families::graph(3 * d + 1, Directed, (0..d).flat_map(diamond));
    let options = Options::new().sources([0]).tuning(tuning(&[], &[Technique::Blocks]));
    let plain = scores(&graph, options.clone());
    let tiny = scores(&graph, options.source_weights(vec![1e-70; plain.len()]));
    assert_close(&tiny, &plain.iter().map(|score| score * 1e-70).collect::<Vec<_>>());
}

/// How a computed length comes from a whole one, and the length of its unit.
#[derive(Debug, Clone, Copy)]
enum Computed {
    /// The whole lengths are 60 / w.
    Reciprocal,
    Irrational(f64),
    /// As measured between coordinates.
    Noisy,
}

impl Computed {
    fn unit(self) -> f64 {
        match self {
            Self::Reciprocal => 1.0 / 60.0,
            Self::Irrational(unit) => unit,
            Self::Noisy => 1.0,
        }
    }
}

/// A graph with whole lengths, one with computed lengths in the same ratios, and their unit.
fn twins(most: u32) -> impl Strategy<Value = (Graph, Graph, f64)> {
    let irrational = [2f64.sqrt(), 1e-40 / 7.0, 1e40 / 7.0].map(Computed::Irrational);
    let kinds =
        select([&irrational[..], &[Computed::Reciprocal; 3], &[Computed::Noisy; 2]].concat());
    (2..=most, select(&DIRECTIONS[..]), any::<u64>(), kinds).prop_map(
        |(n, direction, seed, kind)| {
            let drawn = with_lengths(&tangle(n, direction, seed), 6, seed);
            let mut rng = Pcg64::seed_from_u64(seed);
            let whole = reweighted(&drawn, |w| 60.0 / w);
            let computed = reweighted(&drawn, |w| match kind {
                Computed::Reciprocal => 1.0 / w,
                Computed::Irrational(unit) => 60.0 / w * unit,
                Computed::Noisy => 60.0 / w * (1.0 + rng.random_range(-1e-11..1e-11)),
            });
            (whole, computed, kind.unit())
        },
    )
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn computed_lengths_match_rationals(
        ((whole, pairs), computed, unit) in twins(30).prop_flat_map(|(whole, computed, unit)| (with_pairs(whole), Just(computed), Just(unit))),
        tuning in tunings(),
    ) {
        let (oracle, cutoff) = (Geodesics::new(&whole), pairs.cutoff.map(|cutoff| (30.0 * cutoff).round()));
        let options = options(&Pairs { cutoff: cutoff.map(|cutoff| cutoff * unit), ..pairs.clone() }, tuning);
        let pairs = Pairs { cutoff, ..pairs };
        assert_close(&scores(&computed, options.clone()), &oracle.vertex_scores(&pairs));
        assert_close(edge_betweenness(&computed, &options).unwrap().values(), &oracle.edge_scores(&pairs));
        assert_close(stress(&computed, &options).unwrap().values(), &oracle.vertex_scores(&Pairs { per_path: true, ..pairs }));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_way_agrees_on_computed_lengths((whole, computed, _) in twins(25), tolerance in select(vec![1e-3, 0.1, 0.5])) {
        assert_close(&agreed(&computed, Options::new()), &scores(&whole, Options::new()));
        agreed(&whole, Options::new().tolerance(tolerance));
    }

    #[test]
    fn every_method_of_paths_gives_the_first_parent((whole, computed, _) in twins(30)) {
        use paths::Method::*;
        let oracle = Geodesics::new(&whole);
        let arcs = whole.edges().flat_map(|(u, v, length)| [(u, v, length), (v, u, length)].into_iter().take(2 - usize::from(whole.is_directed())));
        let mut first = vec![None; whole.vertex_count()];
        for (u, v, length) in arcs {
            let [tail, head] = [u, v].map(|end| oracle.distance(0, end as usize).map(f64::round));
            if tail.is_some_and(|tail| Some(tail + length) == head) {
                first[v as usize] = Some(first[v as usize].map_or(u, |known: u32| known.min(u)));
            }
        }
        for method in [Dijkstra, DeltaStepping, BellmanFord, FloydWarshall, Squaring] {
            for graph in [&whole, &computed] {
                let tree = shortest_paths(graph, 0, &paths::Options::new().method(method)).unwrap();
                prop_assert_eq!(&(0..first.len() as u32).map(|v| tree.parent(v)).collect::<Vec<_>>(), &first);
            }
        }
    }
}
