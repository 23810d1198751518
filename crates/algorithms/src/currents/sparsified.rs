//! A [`Factor`] that is only near the Laplacian, but has far less fill.
//!
//! Eliminating a vertex joins its neighbours by a random tree, where the exact factor has a clique. The
//! conductances are right on average. After Gao, Kyng and Spielman, *Robust and Practical Solution of
//! Laplacian Equations by Approximate Elimination* (2023).

use rand::Rng;
use semigraph_sparse::internal::sort;

use super::circuit::Circuit;
use super::factor::Factor;
use super::ordering::degrees;
use crate::{Monitor, Result, random};

/// Low degrees come first. Ties fall at random, which keeps a mesh from growing a long front.
pub(super) fn order(circuit: &Circuit, seed: u64) -> Vec<u32> {
    let (degrees, n) = (degrees(circuit), circuit.len());
    let key = |v: usize| u64::from(degrees[v]) << 32 | random::hash(seed, v as u64) >> 32;
    sort::least(n, n, &key).into_iter().map(|vertex| vertex as u32).collect()
}

pub(super) fn factor(circuit: &Circuit, seed: u64, monitor: &Monitor) -> Result<Factor> {
    // By vertex: its edges to later ones, which may be parallel.
    let mut stars = vec![Vec::new(); circuit.len()];
    for edge in &circuit.edges {
        stars[edge.ends[0] as usize].push((edge.ends[1], edge.conductance));
    }
    let (mut factor, mut rng) = (Factor::with_capacity(0), random::stream(seed, u64::MAX));
    let mut sums = Vec::new();
    for vertex in 0..circuit.len() {
        monitor.poll()?;
        let mut star = std::mem::take(&mut stars[vertex]);
        sort::by_key(&mut star, |it| it.0.into());
        star.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        let pivot = factor.push(&star);

        // Each neighbour is joined to one stronger one, drawn in proportion to its conductance.
        sort::by_key(&mut star, |it| !sort::float_key(it.1));
        sums.clear();
        let mut stronger = 0.0;
        for &(neighbor, conductance) in &star {
            if let Some(last) = sums.len().checked_sub(1) {
                let drawn = stronger * rng.random::<f64>();
                let other = star[sums[..last].partition_point(|&sum| sum <= drawn)].0;
                let edge = (neighbor.max(other), conductance * (stronger / pivot));
                stars[neighbor.min(other) as usize].push(edge);
            }
            stronger += conductance;
            sums.push(stronger);
        }
    }
    Ok(factor)
}
