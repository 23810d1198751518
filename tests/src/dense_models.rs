//! The measures of walks, cores and neighbourhoods, on dense matrices and by their definitions.

use semigraph_algorithms::Graph;

type Square = Vec<Vec<f64>>;

fn tabulate(n: usize, entry: impl Fn(usize, usize) -> f64) -> Square {
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

fn times(a: &Square, b: &Square) -> Square {
    tabulate(a.len(), |i, j| (0..a.len()).map(|k| a[i][k] * b[k][j]).sum())
}

/// The weight of each arc, or 0.
fn matrix(graph: &Graph) -> Square {
    tabulate(graph.vertex_count(), |i, j| graph.weight(i as u32, j as u32).unwrap_or(0.0))
}

fn without_loops(a: &Square) -> Square {
    tabulate(a.len(), |i, j| if i == j { 0.0 } else { a[i][j] })
}

/// The column sums, scaled to length 1.
fn column_sums(a: &Square) -> Vec<f64> {
    let sums: Vec<f64> = (0..a.len()).map(|j| a.iter().map(|row| row[j]).sum()).collect();
    let length = sums.iter().map(|sum| sum * sum).sum::<f64>().sqrt();
    sums.into_iter().map(|sum| sum / length).collect()
}

/// Where a billion steps of the power method on A + I lead from all ones.
fn limit(a: &Square) -> Vec<f64> {
    let mut power = tabulate(a.len(), |i, j| a[i][j] + f64::from(i == j));
    for _ in 0..30 {
        let (square, most) =
            (times(&power, &power), power.iter().flatten().fold(0.0, |a, &b| b.max(a)));
        power = tabulate(a.len(), |i, j| square[i][j] / most / most);
    }
    column_sums(&power)
}

/// The eigenvector centrality, and the largest eigenvalue.
pub fn eigenvector(graph: &Graph) -> (Vec<f64>, f64) {
    let (a, vector) = (matrix(graph), limit(&matrix(graph)));
    let sent = a.iter().zip(&vector).map(|(row, score)| score * row.iter().sum::<f64>());
    let value = sent.sum::<f64>() / vector.iter().sum::<f64>();
    (vector, value)
}

/// The hubs and the authorities, each summing to 1.
pub fn hits(graph: &Graph) -> [Vec<f64>; 2] {
    let a = matrix(graph);
    let t = tabulate(a.len(), |i, j| a[j][i]);
    [times(&a, &t), times(&t, &a)].map(|square| {
        let vector = limit(&square);
        vector.iter().map(|entry| entry / vector.iter().sum::<f64>()).collect()
    })
}

/// From (I + M)(I + M²)(I + M⁴)…, with M = αA.
pub fn katz(graph: &Graph, alpha: f64) -> Vec<f64> {
    let (a, n) = (matrix(graph), graph.vertex_count());
    let (mut power, mut sum) =
        (tabulate(n, |i, j| alpha * a[i][j]), tabulate(n, |i, j| f64::from(i == j)));
    for _ in 0..24 {
        sum = times(&sum, &tabulate(n, |i, j| power[i][j] + f64::from(i == j)));
        power = times(&power, &power);
    }
    column_sums(&sum)
}

/// For each k, it strikes out vertices of lower degree until there are none.
pub fn core_numbers(graph: &Graph) -> Vec<u32> {
    let (mut left, mut cores) = (Vec::from_iter(graph.vertices()), vec![0; graph.vertex_count()]);
    let arcs = |u: u32, v: u32| {
        let back = graph.is_directed() && graph.weight(v, u).is_some();
        u32::from(u != v) * (u32::from(graph.weight(u, v).is_some()) + u32::from(back))
    };
    for k in 1.. {
        while let Some(at) =
            left.iter().position(|&u| left.iter().map(|&v| arcs(u, v)).sum::<u32>() < k)
        {
            left.remove(at);
        }
        if left.is_empty() {
            break;
        }
        left.iter().for_each(|&vertex| cores[vertex as usize] = k);
    }
    cores
}

/// The entry of a pair counts the arcs between them either way, or else adds up their cube roots.
fn both_ways(a: &Square, of: fn(f64) -> f64) -> Square {
    tabulate(a.len(), |i, j| [a[i][j], a[j][i]].into_iter().filter(|&it| it != 0.0).map(of).sum())
}

/// The ordered pairs of arcs at a vertex that lead to different neighbours.
fn pairs_of_arcs(ways: &[f64]) -> f64 {
    ways.iter().sum::<f64>().powi(2) - ways.iter().map(|it| it * it).sum::<f64>()
}

fn ratio(part: f64, whole: f64) -> f64 {
    if part == 0.0 { 0.0 } else { part / whole }
}

/// Equation 10 of Fagiolo (2007), which is Onnela's on a symmetric matrix.
pub fn weighted_clustering(graph: &Graph) -> Vec<f64> {
    let greatest = graph.edges().map(|edge| edge.2).fold(0.0, f64::max);
    let a = without_loops(&matrix(graph));
    let (roots, ways) = (both_ways(&a, f64::cbrt), both_ways(&a, |_| 1.0));
    let cube = times(&times(&roots, &roots), &roots);
    (0..a.len()).map(|v| ratio(cube[v][v], 2.0 * greatest * pairs_of_arcs(&ways[v]))).collect()
}

/// One less the chance that two arcs out of a vertex, drawn by weight, lead to one group.
pub fn participation(graph: &Graph, groups: &[u32]) -> Vec<f64> {
    let of_row = |row: Vec<f64>| {
        let apart = tabulate(row.len(), |i, j| row[i] * row[j] * f64::from(groups[i] != groups[j]));
        ratio(apart.iter().flatten().sum(), row.iter().sum::<f64>().powi(2))
    };
    matrix(graph).into_iter().map(of_row).collect()
}

/// The local efficiency of Wang et al. (2017), for weights that are lengths.
pub fn wang_efficiency(graph: &Graph) -> Vec<f64> {
    let (a, n) = (without_loops(&matrix(graph)), graph.vertex_count());
    let (ties, ways) = (both_ways(&a, |length| length.cbrt().recip()), both_ways(&a, |_| 1.0));
    let of_vertex = |v: usize| {
        let is_arc = |i: usize, j: usize| a[i][j] > 0.0 && ways[v][i] > 0.0 && ways[v][j] > 0.0;
        let mut d = tabulate(n, |i, j| if is_arc(i, j) { a[i][j].cbrt() } else { f64::INFINITY });
        for k in 0..n {
            d = tabulate(n, |i, j| d[i][j].min(d[i][k] + d[k][j]));
        }
        let terms = without_loops(&tabulate(n, |i, j| ties[v][i] * ties[v][j] / d[i][j]));
        ratio(terms.iter().flatten().sum(), pairs_of_arcs(&ways[v]))
    };
    (0..n).map(of_vertex).collect()
}
