//! The warning that weights which are taken as lengths look like strengths.

use semigraph::io::{Input, Remedy};
use semigraph::{LoadOptions, Weights, load};

const SIDE: u32 = 60;

/// Of a bare matrix with these cells.
fn warns(options: &LoadOptions, cell: impl Fn(u32, u32) -> f64) -> bool {
    let row = |u: u32| (0..SIDE).map(|v| cell(u.min(v), u.max(v)).to_string()).collect::<Vec<_>>();
    let file: String = (0..SIDE).map(|u| row(u).join(",") + "\n").collect();
    let loaded = load(Input::from_bytes("m.csv", file), options).unwrap();
    assert_eq!(loaded.graph.vertex_count(), SIDE as usize);
    loaded.report.notes.iter().any(|note| note.remedy == Some(Remedy::InvertWeights))
}

/// A number from 0 to 1 that looks random.
fn scatter(seed: u32) -> f64 {
    (f64::from(seed).sin() * 43_758.545).abs().fract()
}

fn distance(u: u32, v: u32) -> f64 {
    (scatter(u + 1) - scatter(v + 1)).hypot(scatter(u + 100) - scatter(v + 100))
}

fn fibres(u: u32, v: u32) -> f64 {
    let count = 1000.0 * scatter(u * SIDE + v) * (-10.0 * distance(u, v)).exp();
    if u == v { 0.0 } else { count.floor() }
}

#[test]
fn a_bare_matrix_of_strengths_is_told_by_its_values() {
    let lengths = LoadOptions::new().weights(Weights::Lengths);
    assert!(warns(&lengths, fibres));
    assert!(warns(&lengths, |u, v| fibres(u, v).ln_1p()));
    assert!(warns(&lengths, |u, v| if u == v { 1.0 } else { 0.5 + scatter(u * SIDE + v) / 2.0 }));
    assert!(!warns(&LoadOptions::new().invert_weights(true), fibres));
    assert!(!warns(&LoadOptions::new().weights(Weights::Strengths), fibres));
}

#[test]
fn a_matrix_of_lengths_brings_no_warning() {
    let lengths = LoadOptions::new().weights(Weights::Lengths);
    let kinds: [fn(u32, u32) -> f64; 6] = [
        distance,
        |u, v| distance(u, v).powi(2),
        |u, v| distance(u, v) * f64::from(distance(u, v) < 0.4),
        |u, v| if fibres(u, v) > 0.0 { fibres(u, v).recip() } else { 0.0 },
        |u, v| f64::from(u != v) * (999.0 * scatter(u * SIDE + v)).ceil(),
        // Hops between two sides, where the vertices that are furthest apart are the most alike.
        |u, v| f64::from(u != v) * if u % 2 == v % 2 { 2.0 } else { 1.0 },
    ];
    assert_eq!(kinds.map(|cell| warns(&lengths, cell)), [false; 6]);
}
