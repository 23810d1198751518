//! The cost of Cannon's algorithm, and on a grid of one column that of the 1D algorithm.
//!
//! For evenly spread entries, the communication is that of equations 14.6 and 14.5 in Kepner and
//! Gilbert's book.

use super::census::{Amounts, Census};
use super::clock::{Clock, Work};
use super::{Cost, Machine};
use crate::Layout;

/// `layout` is a grid, so tiles are numbered as ranks are. In step s, the rank in row i and column j
/// multiplies the tiles that have part i + j + s of the inner dimension.
pub(super) fn price(census: &Census, layout: &Layout, machine: &Machine) -> Cost {
    let (ranks, (rows, columns)) = (layout.ranks(), layout.parts());
    let [of_a, of_b] = census.bytes.each_ref().map(|bytes| by_tile(bytes, ranks));
    let mut flops_by_step = vec![Vec::new(); rows];
    for (part, tiles) in census.flops.iter().enumerate() {
        for &(rank, flops) in tiles {
            let step = (part + 2 * rows - rank / columns - rank % columns) % rows;
            flops_by_step[step].push((rank, flops));
        }
    }

    let mut clock = Clock::new(machine, ranks);
    let mut held = [(); 2].map(|()| Vec::from_iter(0..ranks));
    for (step, flops) in flops_by_step.into_iter().enumerate() {
        let tiles = |rank: usize| {
            let (row, column) = (rank / columns, rank % columns);
            let part = (row + column + step) % rows;
            [row * columns + part % columns, part * columns + column]
        };
        let mut work = vec![Work::default(); ranks];
        for (operand, (held, bytes)) in held.iter_mut().zip([&of_a, &of_b]).enumerate() {
            let next = Vec::from_iter((0..ranks).map(|rank| tiles(rank)[operand]));
            let moves = |rank: &usize| next[*rank] != held[*rank];
            let sent = (0..ranks).filter(moves).map(|rank| bytes[held[rank]]).sum();
            clock.communicate(sent, |rank| {
                if moves(&rank) { (1, bytes[held[rank]].max(bytes[next[rank]])) } else { (0, 0) }
            });
            work.iter_mut().zip(&next).for_each(|(work, &tile)| work.unpacked += bytes[tile]);
            *held = next;
        }
        flops.into_iter().for_each(|(rank, flops)| work[rank].flops = flops);
        clock.compute(&work);
    }
    clock.finish()
}

fn by_tile(amounts: &Amounts, tiles: usize) -> Vec<u64> {
    let mut sums = vec![0; tiles];
    amounts.iter().flatten().for_each(|&(tile, amount)| sums[tile] += amount);
    sums
}
