//! The cost of sparse SUMMA, under any layout.

use std::collections::HashSet;

use super::census::Census;
use super::clock::{Clock, Work};
use super::{Cost, Machine};
use crate::Layout;
use crate::layout::Axis;

/// `layout` has the tiles and stages of the census, and any owners.
pub(super) fn price(census: &Census, layout: &Layout, machine: &Machine) -> Cost {
    let (ranks, axes) = (layout.ranks(), [Axis::Rows, Axis::Columns]);
    let members = axes.map(|axis| layout.members(axis));
    let partners = members.each_ref().map(|members| partner_counts(ranks, members));
    let readers = [&members[0], &rectangles_by_column(layout)];
    let mut clock = Clock::new(machine, ranks);
    for (stage, flops) in census.flops.iter().enumerate() {
        let mut work = vec![Work::default(); ranks];
        for (operand, axis) in axes.into_iter().enumerate() {
            let (members, mut by_line) = (&members[operand], vec![0; members[operand].len()]);
            let [mut sent, mut own, mut needed] = [(); 3].map(|()| vec![0; ranks]);
            for &(tile, bytes) in &census.bytes[operand][stage] {
                let (owner, line) = (layout.owners[tile], layout.line(axis, tile));
                sent[owner] += bytes * (members[line].len() as u64 - 1);
                own[owner] += bytes;
                by_line[line] += bytes;
            }
            for (line, bytes) in by_line.into_iter().enumerate() {
                members[line].iter().for_each(|&rank| needed[rank] += bytes);
                readers[operand][line].iter().for_each(|&rank| work[rank].unpacked += bytes);
            }
            clock.communicate(sent.iter().sum(), |rank| {
                (partners[operand][rank], sent[rank].max(needed[rank] - own[rank]))
            });
        }
        flops.iter().for_each(|&(tile, flops)| work[layout.owners[tile]].flops += flops);
        clock.compute(&work);
    }
    clock.finish()
}

/// By rank: how many others share a line of tiles with it.
fn partner_counts(ranks: usize, members: &[Vec<usize>]) -> Vec<usize> {
    let mut lines = vec![Vec::new(); ranks];
    members.iter().for_each(|line| line.iter().for_each(|&rank| lines[rank].push(line)));
    let mut counted_by = vec![usize::MAX; ranks];
    let count = |(rank, lines): (usize, Vec<&Vec<usize>>)| {
        let is_new = |&&other: &&usize| std::mem::replace(&mut counted_by[other], rank) != rank;
        lines.into_iter().flatten().filter(is_new).count().saturating_sub(1)
    };
    lines.into_iter().enumerate().map(count).collect()
}

/// By column of tiles: the owner of each [rectangle](Layout::rectangles) that has it. Each of those
/// unpacks B's entries in that column for itself.
fn rectangles_by_column(layout: &Layout) -> Vec<Vec<usize>> {
    let (mut by_column, mut seen) = (vec![Vec::new(); layout.parts().1], HashSet::new());
    let mut columns_of = vec![Vec::new(); layout.ranks()];
    for row in layout.owners() {
        row.iter().enumerate().for_each(|(column, &owner)| columns_of[owner].push(column));
        for &owner in row {
            let rectangle = (owner, std::mem::take(&mut columns_of[owner]));
            if !rectangle.1.is_empty() && !seen.contains(&rectangle) {
                rectangle.1.iter().for_each(|&column| by_column[column].push(owner));
                seen.insert(rectangle);
            }
        }
    }
    by_column
}
