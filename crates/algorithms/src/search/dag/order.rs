//! Putting the tight arcs of 64 lanes into one order that is topological for each.
//!
//! Rows are finished from far to near, in reverse of their first removal from the queue. A lane of a
//! row is finished once all its successors in that lane are. Where lanes disagree with the common
//! order, the few successors that are late are finished first, and visited again in their turn.

use std::ops::Range;

use super::{Dag, Link, Links, Step};

#[derive(Debug, Default)]
pub(crate) struct Order {
    tight: Links,
    /// By row: where its arcs are among those.
    ranges: Vec<Range<usize>>,
    /// By row: while arcs are marked, the lanes in which it has no parent yet. While steps are
    /// written, those in which it is not finished.
    pending: Vec<u64>,
    /// Rows waiting to finish some lanes, each with the next of its arcs to look at.
    waiting: Vec<(usize, u64, usize)>,
}

impl Order {
    pub(super) fn start(&mut self, reached: &Vec<u64>) {
        self.pending.clone_from(reached);
        self.tight.clear();
        self.ranges.clear();
        self.ranges.resize(reached.len(), 0..0);
    }

    /// Room for the tight arcs of the next row, and by row the lanes in which it has no parent yet.
    #[inline(always)]
    pub(super) fn spare(&mut self, count: usize) -> (&mut [Link], &mut [u64]) {
        (self.tight.spare(count), &mut self.pending)
    }

    #[inline(always)]
    pub(super) fn end_row(&mut self, row: usize, kept: usize) {
        self.ranges[row] = self.tight.end..self.tight.end + kept;
        self.tight.end += kept;
    }

    /// A row and a lane that reaches it, though by no tight arc.
    pub(super) fn without_parent(&self) -> Option<(usize, usize)> {
        let row = self.pending.iter().position(|&lanes| lanes != 0)?;
        Some((row, self.pending[row].trailing_zeros() as usize))
    }

    /// Writes the steps and links of `dag`, whose rows left the queue in the order of `removals`.
    pub(super) fn write(&mut self, removals: &[u32], dag: &mut Dag) {
        self.pending.clone_from(&dag.reached);
        for row in removals.iter().rev().map(|&row| row as usize) {
            let lanes = self.pending[row];
            let (links, blocked) = self.stage(row, lanes, dag);
            if blocked == 0 {
                self.commit(row, lanes, links, dag);
            } else {
                self.finish_after_successors(row, dag);
            }
        }
        for lane in (0..dag.lanes).rev() {
            let (links, _) = self.stage(lane, 1 << lane, dag);
            dag.links.end += links;
            dag.steps.push(Step { row: dag.vertices[lane], links: links as u32 });
        }
        dag.steps.reverse();
        dag.links.as_mut_slice().reverse();

        // With the rows in the order of the steps, the sweeps go through memory in order too.
        let others = removals.iter().map(|&row| row as usize).filter(|&row| row >= dag.lanes);
        let rows = (0..dag.lanes).chain(others);
        (dag.vertices, dag.reached) = rows.map(|row| (dag.vertices[row], dag.reached[row])).unzip();
    }

    fn finish_after_successors(&mut self, row: usize, dag: &mut Dag) {
        self.waiting.push((row, self.pending[row], self.ranges[row].start));
        while let Some((row, lanes, next)) = self.waiting.pop() {
            let late = |link: &Link| link.lanes & lanes & self.pending[link.row as usize];
            let rest = &self.tight.as_slice()[next..self.ranges[row].end];
            match rest.iter().position(|link| late(link) != 0) {
                Some(skipped) => {
                    let (successor, needed) = (rest[skipped].row as usize, late(&rest[skipped]));
                    self.waiting.push((row, lanes, next + skipped + 1));
                    self.waiting.push((successor, needed, self.ranges[successor].start));
                }
                None => {
                    let lanes = self.pending[row] & !self.blocked(row);
                    self.commit(row, lanes, self.stage(row, lanes, dag).0, dag);
                }
            }
        }
    }

    #[inline(always)]
    fn arcs(&self, row: usize) -> &[Link] {
        &self.tight.as_slice()[self.ranges[row].clone()]
    }

    /// The lanes in which a successor of `row` is not finished.
    #[inline(always)]
    fn blocked(&self, row: usize) -> u64 {
        let late = |link: &Link| link.lanes & self.pending[link.row as usize];
        self.arcs(row).iter().fold(0, |blocked, link| blocked | late(link))
    }

    /// Writes the links of `row` in `lanes` past the last. Gives their number, and the lanes in which
    /// one leads to a row that is not finished.
    #[inline(always)]
    fn stage(&self, row: usize, lanes: u64, dag: &mut Dag) -> (usize, u64) {
        let arcs = self.arcs(row);
        let (spare, mut kept, mut blocked) = (dag.links.spare(arcs.len()), 0, 0);
        for link in arcs {
            let (head, lanes) = (link.row as usize, link.lanes & lanes);
            spare[kept] = Link { lanes, row: dag.vertices[head], rank: link.rank };
            kept += usize::from(lanes != 0);
            blocked |= lanes & self.pending[head];
        }
        (kept, blocked)
    }

    /// Keeps the staged `links` as a step, which finishes a row in some lanes.
    #[inline(always)]
    fn commit(&mut self, row: usize, lanes: u64, links: usize, dag: &mut Dag) {
        self.pending[row] &= !lanes;
        dag.links.end += links;
        dag.steps.push(Step { row: dag.vertices[row], links: links as u32 });
        dag.steps.truncate(dag.steps.len() - usize::from(links == 0));
    }
}
