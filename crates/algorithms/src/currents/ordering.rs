//! An order of elimination that causes little fill, and the fill that it will cause.
//!
//! This is approximate minimum degree (Amestoy, Davis and Duff 1996). Unlike the order of the
//! hierarchy, it never forms the fill, and so can tell the size of a factor that would not fit.

use semigraph_sparse::internal::sort;

use super::circuit::Circuit;
use crate::{Monitor, Result};

/// Even a complete graph of so many vertices is ordered in a moment.
const FIRST_TRIAL: usize = 4096;

pub(super) struct Order {
    /// In order of elimination.
    pub(super) vertices: Vec<u32>,
    /// A bound on the entries of the factor.
    pub(super) entries: usize,
}

/// Stops at the first number of entries that `fits` refuses, and then gives only that.
///
/// Ordering a large expander is slow. So the busiest vertices are tried alone first, half as
/// many again each time, and their factor is taken as a bound on that of the whole.
pub(super) fn minimum_degree(
    circuit: &Circuit,
    fits: &dyn Fn(usize) -> bool,
    monitor: &Monitor,
) -> Result<Result<Order, usize>> {
    let (n, degrees) = (circuit.len(), degrees(circuit));
    let mut ranks = vec![0; n];
    let busiest_first = sort::least(n, n, &|vertex| !u64::from(degrees[vertex]));
    busiest_first.into_iter().enumerate().for_each(|(rank, vertex)| ranks[vertex] = rank);

    let counts = std::iter::successors(Some(n), |&count| Some(count / 3 * 2));
    let may_overflow = |&count: &usize| count > FIRST_TRIAL && !fits(count * (count / 2));
    let mut trials = Vec::from_iter(counts.skip(1).take_while(may_overflow));
    while let Some(count) = trials.pop() {
        monitor.poll()?;
        let Order { entries, .. } = order_among(circuit, &|vertex| ranks[vertex as usize] < count);
        if !fits(entries) {
            return Ok(Err(entries));
        }
    }
    let order = order_among(circuit, &|_| true);
    Ok(if fits(order.entries) { Ok(order) } else { Err(order.entries) })
}

pub(super) fn degrees(circuit: &Circuit) -> Vec<u32> {
    let mut degrees = vec![0; circuit.len()];
    circuit.edges.iter().flat_map(|edge| edge.ends).for_each(|end| degrees[end as usize] += 1);
    degrees
}

/// For only the edges between the vertices that are kept.
fn order_among(circuit: &Circuit, is_kept: &dyn Fn(u32) -> bool) -> Order {
    let (mut offsets, mut rows) = (vec![0], Vec::new());
    let mut edges = circuit.edges.iter().map(|edge| edge.ends).peekable();
    for column in 0..circuit.len() as u32 {
        // The library expects the diagonal.
        rows.push(column as usize);
        while let Some([_, row]) = edges.next_if(|ends| ends[0] == column) {
            rows.extend((is_kept(column) && is_kept(row)).then_some(row as usize));
        }
        offsets.push(rows.len());
    }
    let (order, _, info) = amd::order(circuit.len(), &offsets, &rows, &amd::Control::default())
        .expect("the columns are well formed");
    Order { vertices: order.into_iter().map(|vertex| vertex as u32).collect(), entries: info.lnz }
}
