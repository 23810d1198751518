//! Current flow from its definition, by a dense solve in rationals.

use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use semigraph_algorithms::Graph;

use crate::checkers::reached;

/// Sums over the unordered pairs of each component, between which one ampere flows.
pub struct Circuit {
    /// By vertex: the current through it, without its own pairs.
    pub through: Vec<f64>,
    /// By edge.
    pub along: Vec<f64>,
    /// By vertex: the sum of its effective resistances to the others.
    pub resistances: Vec<f64>,
}

/// Solves an undirected graph whose lengths are resistances.
pub fn solve(graph: &Graph) -> Circuit {
    let (n, zero) = (graph.vertex_count(), BigRational::zero());
    let conductance = |length| BigRational::from_float(length).expect("a finite length").recip();
    let edges =
        Vec::from_iter(graph.edges().map(|(u, v, it)| (u as usize, v as usize, conductance(it))));
    let ground = |vertex| reached(graph, vertex).into_iter().min().unwrap_or(vertex) as usize;
    let grounds = Vec::from_iter(graph.vertices().map(ground));

    // Each component is tied to the earth at one vertex, which changes no difference of potentials.
    let mut laplacian = vec![vec![zero.clone(); n]; n];
    grounds.iter().for_each(|&ground| laplacian[ground][ground] = BigRational::one());
    for (u, v, conductance) in &edges {
        for (u, v) in [(*u, *v), (*v, *u)] {
            laplacian[u][u] += conductance;
            laplacian[u][v] -= conductance;
        }
    }
    let inverse = inverse(laplacian);

    let float = |number: BigRational| number.to_f64().expect("a rational is a number");
    let (mut through, mut along, mut resistances) =
        (vec![0.0; n], vec![0.0; edges.len()], vec![0.0; n]);
    for (s, t) in (0..n).flat_map(|s| (0..s).map(move |t| (s, t))) {
        if grounds[s] != grounds[t] {
            continue;
        }
        let potentials = Vec::from_iter(inverse.iter().map(|row| &row[s] - &row[t]));
        let resistance = float(&potentials[s] - &potentials[t]);
        (resistances[s], resistances[t]) =
            (resistances[s] + resistance, resistances[t] + resistance);
        // Only terms of one sign are added as floats.
        for (&(u, v, ref conductance), total) in edges.iter().zip(&mut along) {
            let current = float(((&potentials[u] - &potentials[v]) * conductance).abs());
            *total += current;
            [u, v]
                .into_iter()
                .filter(|&end| end != s && end != t)
                .for_each(|end| through[end] += current / 2.0);
        }
    }
    Circuit { through, along, resistances }
}

/// By Gauss and Jordan's method. A positive definite matrix needs no pivoting.
fn inverse(mut rows: Vec<Vec<BigRational>>) -> Vec<Vec<BigRational>> {
    let n = rows.len();
    for (at, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|column| BigRational::from_integer(u8::from(column == at).into())));
    }
    for at in 0..n {
        let pivot = Vec::from_iter(rows[at].iter().map(|entry| entry / &rows[at][at]));
        for row in rows.iter_mut().filter(|row| !row[at].is_zero()) {
            let factor = row[at].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, pivot)| *entry -= &factor * pivot);
        }
        rows[at] = pivot;
    }
    rows.into_iter().map(|mut row| row.split_off(n)).collect()
}
