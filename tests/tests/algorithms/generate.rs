use std::collections::HashSet;

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::generate::{Generator, Lattice, Stencil};
use semigraph_algorithms::kronecker::Initiator;
use semigraph_tests::families;

use crate::{DIRECTIONS, with_threads};

const GRAPH500: [f64; 4] = [0.57, 0.19, 0.19, 0.05];

/// The edges as streamed, after checking that none comes twice.
fn streamed(generator: &Generator) -> Vec<(u32, u32)> {
    let edges: Vec<_> = generator.pieces().flatten().collect();
    assert_eq!(generator.graph().unwrap().edge_count(), edges.len());
    edges
}

fn probability(rows: &[&[f64]], power: u32, (u, v): (u32, u32)) -> f64 {
    let digit = |vertex: u32, place: u32| vertex as usize / rows.len().pow(place) % rows.len();
    (0..power).map(|place| rows[digit(u, place)][digit(v, place)]).product()
}

fn cells(n: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..n * n).map(move |cell| (cell / n, cell % n))
}

#[track_caller]
fn assert_likely(count: usize, mean: f64, variance: f64) {
    assert!(
        (count as f64 - mean).abs() <= 4.5 * variance.sqrt() + 1e-9,
        "{count} for a mean of {mean}"
    );
}

#[test]
fn zeros_and_ones_give_the_exact_power() {
    let initiator: Initiator = "1 1 0; 0 0 1; 1 0 1".parse().unwrap();
    let rows: Vec<_> = initiator.rows().collect();
    let expected: Vec<_> = cells(81).filter(|&cell| probability(&rows, 4, cell) == 1.0).collect();
    assert_eq!(streamed(&Generator::kronecker(&initiator, 4, Directed, 0).unwrap()), expected);
    assert_eq!(
        streamed(&Generator::kronecker(&initiator, 8, Directed, 0).unwrap()).len(),
        5usize.pow(8)
    );
    assert!(
        streamed(&Generator::kronecker(&"0 0; 0 0".parse().unwrap(), 4, Directed, 0).unwrap())
            .is_empty()
    );
}

#[test]
fn each_kronecker_edge_has_its_probability() {
    let trials = 3000;
    for (text, power, direction) in
        [("0.95 0.7; 0.4 0.3", 3, Directed), ("0.8 0.7 0.2; 0.7 0.5 0; 0.2 0 0.6", 2, Undirected)]
    {
        let initiator: Initiator = text.parse().unwrap();
        let (rows, n) = (initiator.rows().collect::<Vec<_>>(), initiator.size().pow(power) as u32);
        let all: Vec<_> = (0..trials)
            .flat_map(|seed| {
                streamed(&Generator::kronecker(&initiator, power, direction, seed).unwrap())
            })
            .collect();
        for cell in cells(n) {
            let p = if direction == Undirected && cell.0 > cell.1 {
                0.0
            } else {
                probability(&rows, power, cell)
            };
            assert_likely(
                all.iter().filter(|&&edge| edge == cell).count(),
                trials as f64 * p,
                trials as f64 * p * (1.0 - p),
            );
        }
    }
    let large =
        Generator::kronecker(&"0.99 0.6; 0.6 0.1".parse().unwrap(), 15, Directed, 1).unwrap();
    assert_likely(streamed(&large).len(), 2.29f64.powi(15), 2.29f64.powi(15));
}

#[test]
fn rmat_fills_each_block_as_expected() {
    let (scale, draws, rows) = (10, 400_000, [&[0.45, 0.3][..], &[0.1, 0.15]]);
    for direction in DIRECTIONS {
        let edges =
            streamed(&Generator::rmat(scale, draws, [0.45, 0.3, 0.1, 0.15], direction, 1).unwrap());
        // Blocks by the highest and the lowest bit, since dealing sets one and the descent the other.
        let block =
            |(u, v): (u32, u32)| (u >> 9 << 3 | v >> 9 << 2 | (u & 1) << 1 | v & 1) as usize;
        let mut means = [0.0; 16];
        for (u, v) in
            cells(1 << scale).filter(|(u, v)| if direction == Directed { u != v } else { u < v })
        {
            let p = probability(&rows, scale, (u, v))
                + if direction == Directed { 0.0 } else { probability(&rows, scale, (v, u)) };
            means[block((u, v))] += 1.0 - (-p * draws as f64).exp();
        }
        for (index, mean) in means.into_iter().enumerate() {
            assert_likely(edges.iter().filter(|&&edge| block(edge) == index).count(), mean, mean);
        }
    }
}

#[test]
fn uniform_graphs_have_their_size_and_no_favourite() {
    for direction in DIRECTIONS {
        let pairs = |n: u64| n * (n - 1) / if direction == Directed { 1 } else { 2 };
        for (n, edges) in [(1, 0), (600, pairs(600)), (600, 150_000), (1_000_000, 200_000)] {
            let made = streamed(&Generator::uniform(n as usize, edges, direction, 2).unwrap());
            assert!(made.len() as u64 == edges && made.iter().all(|(from, to)| from != to));
            let low = made.iter().filter(|&&(from, to)| u64::from(from.max(to)) < n / 2).count();
            assert_likely(low, edges as f64 / 4.0, edges as f64 / 4.0);
        }
        assert!(Generator::uniform(5, pairs(5) + 1, direction, 0).is_err());
    }
}

#[test]
fn lattices_join_the_points_of_their_stencil() {
    let edges = |lattice: Lattice| {
        Generator::lattice(&lattice).graph().unwrap().edges().collect::<Vec<_>>()
    };
    assert_eq!(
        edges(Lattice::new(&[200, 200]).unwrap()),
        families::grid(200).edges().collect::<Vec<_>>()
    );
    assert_eq!(
        edges(Lattice::new(&[7, 7]).unwrap().wrap(true)),
        families::torus(7).edges().collect::<Vec<_>>()
    );
    assert_eq!(
        streamed(&Generator::lattice(&Lattice::new(&[2, 1, 2]).unwrap().wrap(true))).len(),
        4
    );
    for (stencil, degrees) in
        [(Stencil::Axes, [4, 6]), (Stencil::Simplices, [6, 14]), (Stencil::Cells, [8, 26])]
    {
        for (sides, degree) in [&[3, 4][..], &[3, 4, 5]].into_iter().zip(degrees) {
            let lattice = Lattice::new(sides).unwrap().stencil(stencil);
            let torus = Generator::lattice(&lattice.clone().wrap(true)).graph().unwrap();
            assert!(
                (0..torus.vertex_count() as u32)
                    .all(|vertex| torus.neighbors(vertex).len() == degree)
            );
            let near = |&(u, v): &(u32, u32)| {
                lattice
                    .coordinates(u)
                    .into_iter()
                    .zip(lattice.coordinates(v))
                    .all(|(a, b)| a.abs_diff(b) <= 1)
            };
            assert!(streamed(&Generator::lattice(&lattice)).iter().all(near));
        }
    }
}

#[test]
fn organic_growth_passes_through_the_powers() {
    let initiator: Initiator = "0.9 0.5 0.1; 0.5 0.3 0.2; 0.1 0.2 0.6".parse().unwrap();
    for (direction, power) in DIRECTIONS.into_iter().flat_map(|it| [(it, 0), (it, 1), (it, 6)]) {
        let grown = Generator::organic(&initiator, 3usize.pow(power), direction, 5).unwrap();
        let plain = Generator::kronecker(&initiator, power, direction, 5).unwrap();
        assert_eq!(streamed(&grown), streamed(&plain));
    }
    assert_eq!(Generator::organic(&initiator, 0, Directed, 5).unwrap().vertex_count(), 0);
    assert!(Generator::organic(&initiator, usize::MAX, Directed, 5).is_err());
    assert!(Generator::organic(&"1 1; 0 1".parse().unwrap(), 5, Undirected, 5).is_err());
}

#[test]
fn organic_growth_follows_the_densification_law() {
    const SEEDS: u64 = 200;
    for rows in [
        "0.9 0.6; 0.6 0.2",
        "0.1 0.5; 0.5 0.99",
        "0.8 0.8; 0.8 0.8",
        "1 1; 1 0",
        "1 0; 0 1",
        "0 0; 0 0",
        "0 1 1; 1 0 0; 1 0 0",
    ] {
        let initiator: Initiator = rows.parse().unwrap();
        let sum: f64 = initiator.rows().flatten().sum();
        let trace: f64 = initiator.rows().enumerate().map(|(at, row)| row[at]).sum();
        for (vertices, direction) in
            [2, 5, 28, 33, 47, 63].into_iter().flat_map(|n| DIRECTIONS.map(|it| (n, it)))
        {
            let law = |total: f64| (vertices as f64).powf(total.log(initiator.size() as f64));
            let expected =
                if direction == Directed { law(sum) } else { (law(sum) + law(trace)) / 2.0 };
            let count = |seed| {
                let grown = Generator::organic(&initiator, vertices, direction, seed).unwrap();
                assert_eq!(grown.vertex_count(), vertices);
                grown.graph().unwrap().edge_count() as f64
            };
            let counts: Vec<f64> = (0..SEEDS).map(count).collect();
            let mean = counts.iter().sum::<f64>() / SEEDS as f64;
            let error = counts.iter().map(|it| (it - mean).powi(2)).sum::<f64>().sqrt();
            assert!(
                (mean - expected).abs() <= 4.5 * error / SEEDS as f64 + 1e-9,
                "{rows}, {vertices} vertices, {direction:?}: {mean} for {expected}"
            );
        }
    }
}

#[test]
fn one_more_vertex_changes_the_degrees_little() {
    let initiator: Initiator = "0.9 0.6; 0.5 0.2".parse().unwrap();
    let sizes = [8191, 8192, 8193].map(|vertices| {
        let edges = streamed(&Generator::organic(&initiator, vertices, Directed, 1).unwrap());
        [edges.len(), HashSet::<_>::from_iter(edges.iter().map(|edge| edge.0)).len()]
    });
    for [edges, sources] in sizes {
        assert_likely(edges, 2.2f64.powi(13), 2.2f64.powi(13));
        assert_likely(sources, sizes[1][1] as f64, 8192.0 / 2.0);
    }
}

#[test]
fn the_busiest_vertices_keep_most_edges() {
    let model =
        || Generator::kronecker(&"0.95 0.6; 0.6 0.2".parse().unwrap(), 10, Undirected, 3).unwrap();
    let sizes = [513, 600, 800, 1024].map(|vertices| {
        let graph = model().busiest(vertices, 3).unwrap().graph().unwrap();
        assert_eq!(graph.vertex_count(), vertices);
        graph.edge_count()
    });
    let whole = streamed(&model()).len();
    assert!(sizes.is_sorted() && sizes[3] == whole && 4 * sizes[0] > 3 * whole, "{sizes:?}");
}

#[test]
fn threads_change_nothing_and_seeds_do() {
    let makers: [fn(u64) -> Generator; 4] = [
        |seed| {
            Generator::organic(&"0.99 0.6; 0.6 0.1".parse().unwrap(), 20_000, Directed, seed)
                .unwrap()
        },
        |seed| {
            Generator::kronecker(&"0.99 0.6; 0.6 0.1".parse().unwrap(), 14, Directed, seed).unwrap()
        },
        |seed| Generator::rmat(14, 200_000, GRAPH500, Undirected, seed).unwrap().shuffled(seed),
        |seed| Generator::uniform(5000, 200_000, Directed, seed).unwrap(),
    ];
    for make in makers {
        let [one, three, other] = [(1, 7), (3, 7), (3, 8)]
            .map(|(threads, seed)| with_threads(threads, || streamed(&make(seed))));
        assert!(one == three && HashSet::<_>::from_iter(one) != HashSet::from_iter(other));
    }
}

#[test]
fn impossible_requests_are_refused() {
    let initiator: Initiator = "1 1; 0.5 1".parse().unwrap();
    assert!(Generator::kronecker(&initiator, 3, Undirected, 0).is_err());
    assert!(
        [30, 31, 64, u32::MAX]
            .iter()
            .all(|&power| Generator::kronecker(&initiator, power, Directed, 0).is_err())
    );
    assert!(
        Generator::rmat(4, 10, [0.5; 4], Directed, 0).is_err()
            && Generator::rmat(40, 10, GRAPH500, Directed, 0).is_err()
    );
    assert!(
        [&[][..], &[0], &[1; 4], &[u32::MAX; 3]].iter().all(|sides| Lattice::new(sides).is_err())
    );
    assert!(
        ["", "1", "1 0; 1", "2 0; 0 0", "a b; c d", "NaN 0; 0 0"]
            .iter()
            .all(|text| text.parse::<Initiator>().is_err())
    );
}
