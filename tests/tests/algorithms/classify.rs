//! Bagged trees on problems whose best accuracy is known.

use std::ops::ControlFlow;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use semigraph_algorithms::tensor::{Classification, ClassifyOptions, Factor, classify};
use semigraph_algorithms::{Error, Monitor};

use crate::with_threads;

const KNOWN: usize = 400;

/// Points in a cube, in three classes by two of their coordinates. The share `noise` of them has a
/// class at random instead. Returns what was found, and the classes of all.
fn run(noise: f64, seed: u64) -> (Classification, Vec<u32>) {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let points = Factor::new(3, (0..3 * 2 * KNOWN).map(|_| rng.random()).collect()).unwrap();
    let class = |point: &[f64]| {
        let own = if point[2] < 1.0 / 3.0 { 0 } else { 1 + usize::from(point[0] < 0.5) };
        [70, 5, 9][if rng.random_bool(noise) { rng.random_range(0..3) } else { own }]
    };
    let classes: Vec<u32> = points.rows().map(class).collect();
    let known: Vec<_> = (0..).zip(classes[..KNOWN].iter().copied()).collect();
    (classify(&points, &known, &ClassifyOptions::new().seed(seed)).unwrap(), classes)
}

#[test]
fn accuracy_nears_the_best_possible_and_holds_for_new_vertices() {
    // With classes that are all noise, anything above a third would be a leak from the folds.
    for (noise, slack) in [(0.0, 0.02), (0.3, 0.08), (1.0, 0.08)] {
        let (found, classes) = run(noise, 0);
        let right: Vec<bool> = found.classes.iter().zip(&classes).map(|(a, b)| a == b).collect();
        let share = |right: &[bool]| right.iter().filter(|&&it| it).count() as f64 / KNOWN as f64;
        assert_eq!(found.accuracy, share(&right[..KNOWN]));
        for accuracy in [found.accuracy, share(&right[KNOWN..])] {
            assert!((accuracy - (1.0 - noise * 2.0 / 3.0)).abs() < slack, "{noise}: {accuracy}");
        }
    }
}

#[test]
fn a_lone_example_is_in_the_sample_of_two_trees_in_three() {
    // Vertex 50 is alone in its class, next to 49 in the last bit, and has the unknown twin 51.
    let values = (0..50).map(f64::from).chain([49f64.next_up(); 2]);
    let features = Factor::new(1, values.collect()).unwrap();
    let known: Vec<_> = (0..=50).map(|vertex| (vertex, vertex / 50)).collect();
    let mut votes = 0.0;
    for seed in 0..20 {
        let found = classify(&features, &known, &ClassifyOptions::new().seed(seed)).unwrap();
        assert_eq!((found.classes[50], found.votes[50], found.classes[51]), (0, 1.0, 1));
        votes += found.votes[51] / 20.0;
    }
    // 2,000 trees have a standard error of 0.011.
    assert!((votes - (1.0 - (50f64 / 51.0).powi(51))).abs() < 0.04, "{votes}");
}

#[test]
fn threads_change_nothing_and_seeds_do() {
    let [one, three, other] =
        [(1, 7), (3, 7), (3, 8)].map(|(threads, seed)| with_threads(threads, || run(0.1, seed).0));
    assert!(one == three && one != other);
}

#[test]
fn equal_features_give_the_commonest_class_and_mistakes_are_errors() {
    let (features, options) = (Factor::new(2, vec![0.0; 20]).unwrap(), ClassifyOptions::new());
    let known: Vec<_> = (0..9).map(|vertex| (vertex, u32::from(vertex > 0))).collect();
    assert_eq!(classify(&features, &known, &options).unwrap().classes, [1; 10]);
    for known in [&[][..], &[(0, 1), (1, 1)], &[(0, 1), (0, 2)], &[(0, 1), (10, 2)]] {
        assert!(classify(&features, known, &options).is_err());
    }
    let cancelling = options.monitor(Monitor::new(|_| ControlFlow::Break(())));
    assert!(matches!(classify(&features, &known, &cancelling), Err(Error::Cancelled)));
}
