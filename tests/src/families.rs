//! Seeded graphs of known kinds.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use semigraph_algorithms::generate::Generator;
use semigraph_algorithms::{Direction, Graph, Merge};

/// An unweighted graph from edges known to be in range.
pub fn graph(
    vertices: u32,
    direction: Direction,
    edges: impl IntoIterator<Item = (u32, u32)>,
) -> Graph {
    Graph::from_edges(vertices as usize, direction, edges).expect("edges in range")
}

/// A graph written as text: `0-1:2.5` is an undirected edge with a weight, `0>1` a directed one
/// without, and `5` a lone vertex.
pub fn parse(text: &str) -> Graph {
    let (mut vertices, mut edges) = (0, Vec::new());
    for word in text.split_whitespace() {
        let (ends, weight) = word.split_once(':').unwrap_or((word, "1"));
        let ends: Vec<u32> =
            ends.split(['-', '>']).map(|end| end.parse().expect("a vertex")).collect();
        vertices = ends.iter().fold(vertices, |count, &end| count.max(end as usize + 1));
        if let [from, to] = ends[..] {
            edges.push((from, to, weight.parse().expect("a weight")));
        }
    }
    let direction = if text.contains('>') { Direction::Directed } else { Direction::Undirected };
    let graph =
        Graph::from_weighted_edges(vertices, direction, edges, Merge::Min).expect("edges in range");
    if text.contains(':') { graph } else { graph.without_weights() }
}

/// The path 0, 1, 2, ….
pub fn path(vertices: u32, direction: Direction) -> Graph {
    graph(vertices, direction, (1..vertices).map(|v| (v - 1, v)))
}

/// A square grid, numbered row by row.
pub fn grid(side: u32) -> Graph {
    let right = (0..side * side).filter(|v| v % side + 1 < side).map(|v| (v, v + 1));
    let down = (side..side * side).map(|v| (v - side, v));
    graph(side * side, Direction::Undirected, right.chain(down))
}

/// A square grid whose rows and columns wrap around.
pub fn torus(side: u32) -> Graph {
    let n = side * side;
    let edges = (0..n).flat_map(|v| [(v, v - v % side + (v + 1) % side), (v, (v + side) % n)]);
    graph(n, Direction::Undirected, edges)
}

/// A square grid with a random diagonal in each cell.
pub fn triangle_mesh(side: u32, seed: u64) -> Graph {
    let (squares, mut rng) = (grid(side), Pcg64::seed_from_u64(seed));
    let corners = (0..side * (side - 1)).filter(|v| v % side + 1 < side);
    let diagonals =
        corners.map(|v| if rng.random() { (v, v + side + 1) } else { (v + 1, v + side) });
    let sides = squares.edges().map(|(u, v, _)| (u, v));
    graph(side * side, Direction::Undirected, sides.chain(diagonals))
}

/// A cubic lattice with each cell cut into six tetrahedra around its long diagonal (Kuhn 1960).
pub fn tetrahedral_mesh(side: u32) -> Graph {
    let strides = [1, side, side * side];
    let neighbor = move |v: u32, axes: u32| {
        let mut along = (0..3).filter(|axis| axes >> axis & 1 == 1).map(|axis| strides[axis]);
        along.try_fold(v, |to, stride| (v / stride % side + 1 < side).then_some(to + stride))
    };
    let edges =
        (0..side.pow(3)).flat_map(|v| (1..8).filter_map(move |axes| Some((v, neighbor(v, axes)?))));
    graph(side.pow(3), Direction::Undirected, edges)
}

/// Papers that each cite about ten earlier ones: recent papers, or what those cite. One in fifty is
/// also cited by a slightly earlier one, which may close a cycle.
pub fn citations(papers: u32, seed: u64) -> Graph {
    let (mut rng, mut arcs) = (Pcg64::seed_from_u64(seed), Vec::new());
    let mut references = vec![Vec::new()];
    for paper in 1..papers {
        let mut cited: Vec<u32> = Vec::new();
        for _ in 0..rng.random_range(2..=20) {
            let copied = cited.choose(&mut rng).filter(|_| rng.random());
            let copied = copied.and_then(|&it| references[it as usize].choose(&mut rng).copied());
            cited.push(
                copied.unwrap_or_else(|| paper - rng.random_range(1..=paper.min(papers / 4))),
            );
        }
        arcs.extend(cited.iter().map(|&earlier| (paper, earlier)));
        references.push(cited);
        if rng.random_bool(0.02) {
            arcs.push((paper - rng.random_range(1..=paper.min(papers / 100 + 3)), paper));
        }
    }
    graph(papers, Direction::Directed, arcs)
}

/// Edges between uniformly drawn ends.
pub fn random(vertices: u32, edges: usize, direction: Direction, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    let edges = (0..edges).map(|_| (rng.random_range(0..vertices), rng.random_range(0..vertices)));
    graph(vertices, direction, edges.filter(|(from, to)| from != to))
}

/// Preferential attachment, each new vertex bringing `degree` edges that point either way.
pub fn scale_free(vertices: u32, degree: usize, direction: Direction, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    let (mut ends, mut edges) = (vec![0], Vec::new());
    for v in 1..vertices {
        let chosen: Vec<u32> = ends.choose_multiple(&mut rng, degree).copied().collect();
        for u in chosen {
            edges.push(if rng.random() { (u, v) } else { (v, u) });
            ends.extend([u, v]);
        }
    }
    graph(vertices, direction, edges)
}

/// As [`scale_free`], but every second edge of a new vertex closes a triangle (Holme and Kim 2002).
pub fn clustered_scale_free(
    vertices: u32,
    degree: usize,
    direction: Direction,
    seed: u64,
) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    let (mut ends, mut neighbors) = (vec![0], vec![Vec::new(); vertices as usize]);
    for v in 1..vertices {
        let mut chosen: Vec<u32> = Vec::new();
        while chosen.len() < degree.min(v as usize) {
            let around = chosen.last().filter(|_| rng.random()).map(|&u| &neighbors[u as usize]);
            let drawn = around.unwrap_or(&ends).choose(&mut rng).copied();
            chosen.extend(drawn.filter(|u| !chosen.contains(u)));
        }
        chosen.iter().for_each(|&u| neighbors[u as usize].push(v));
        ends.extend(chosen.iter().flat_map(|&u| [u, v]));
        neighbors[v as usize] = chosen;
    }
    graph(vertices, direction, ends[1..].as_chunks().0.iter().map(|&[u, v]| (u, v)))
}

/// Random points in a square, joined when near, with about `degree` neighbours each. If directed,
/// each arc is kept three times in four.
pub fn geometric(vertices: u32, degree: f64, direction: Direction, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    let points: Vec<(f64, f64)> = (0..vertices).map(|_| rng.random()).collect();
    let squared_radius = degree / (std::f64::consts::PI * f64::from(vertices));
    let near = |&(u, v): &(u32, u32)| {
        let (a, b) = (points[u as usize], points[v as usize]);
        u != v && (a.0 - b.0).powi(2) + (a.1 - b.1).powi(2) < squared_radius
    };
    let pairs = (0..vertices).flat_map(|u| (0..vertices).map(move |v| (u, v))).filter(near);
    graph(
        vertices,
        direction,
        pairs.filter(|_| direction == Direction::Undirected || rng.random_bool(0.75)),
    )
}

/// The Graph500 R-MAT graph on 2^`scale` shuffled vertices, from 16 draws a vertex.
pub fn rmat(scale: u32, direction: Direction, seed: u64) -> Graph {
    let rmat = Generator::rmat(scale, 16 << scale, [0.57, 0.19, 0.19, 0.05], direction, seed);
    rmat.and_then(|rmat| rmat.shuffled(seed).graph()).expect("a modest scale")
}

/// The same edges with whole lengths drawn from `1..=longest`.
pub fn with_lengths(graph: &Graph, longest: u32, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    reweighted(graph, |_| f64::from(rng.random_range(1..=longest)))
}

/// The same edges with each weight passed through `change`.
pub fn reweighted(graph: &Graph, mut change: impl FnMut(f64) -> f64) -> Graph {
    let edges = graph.edges().map(|(from, to, weight)| (from, to, change(weight)));
    Graph::from_weighted_edges(graph.vertex_count(), graph.direction(), edges, Merge::Min)
        .expect("edges in range")
}

/// A graph grown to trip decompositions: it is rich in cut vertices, twins of both kinds, loops,
/// lone vertices and, if directed, one-way arcs.
pub fn tangle(vertices: u32, direction: Direction, seed: u64) -> Graph {
    let mut rng = Pcg64::seed_from_u64(seed);
    let mutual = rng.random_range(0.0..1.0);
    let mut arcs: Vec<(u32, u32)> = Vec::new();
    for v in 1..vertices {
        let old = rng.random_range(0..v);
        let mut joined = Vec::new();
        match rng.random_range(0..12) {
            0 => arcs.push((old, old)),
            1..=3 => joined.push(old),
            4..=5 => joined.extend([old, v - 1]),
            6 => joined.extend((0..3).map(|_| rng.random_range(0..v))),
            kind => {
                let rename = |end| if end == old { v } else { end };
                let touching = arcs.iter().filter(|&&(from, to)| (from == old) != (to == old));
                let copies: Vec<_> =
                    touching.map(|&(from, to)| (rename(from), rename(to))).collect();
                arcs.extend(copies);
                if kind >= 10 {
                    arcs.extend([(old, v), (v, old)]);
                }
            }
        }
        for u in joined {
            let arc = if rng.random() { (u, v) } else { (v, u) };
            arcs.push(arc);
            if rng.random_bool(mutual) {
                arcs.push((arc.1, arc.0));
            }
        }
    }
    let mut names: Vec<u32> = (0..vertices).collect();
    rand::seq::SliceRandom::shuffle(&mut names[..], &mut rng);
    graph(
        vertices,
        direction,
        arcs.iter().map(|&(from, to)| (names[from as usize], names[to as usize])),
    )
}

/// Clusters of `size` vertices, dealt round-robin, with dense insides and a few edges at random.
pub fn planted(clusters: u32, size: u32, direction: Direction, seed: u64) -> Graph {
    let (n, mut rng) = (clusters * size, Pcg64::seed_from_u64(seed));
    let pairs =
        (0..n).flat_map(|u| (u % clusters..n).step_by(clusters as usize).map(move |v| (u, v)));
    let mut edges: Vec<_> = pairs.filter(|(u, v)| u != v && rng.random_bool(0.5)).collect();
    edges.extend((0..n / 2).map(|_| (rng.random_range(0..n), rng.random_range(0..n))));
    graph(n, direction, edges)
}
