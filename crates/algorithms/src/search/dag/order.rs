//! Putting the tight arcs of 64 lanes into one order that is topological for each.
//!
//! Rows are finished from far to near, in reverse of their first removal from the queue. A lane of a
//! row is finished once all its successors in that lane are. Where lanes disagree with the common
//! order, the few successors that are late are finished first, and visited again in their turn.

use super::{Dag, Link, Links, Step};

#[derive(Debug, Default)]
pub(crate) struct Order {
    /// The tight arcs of row `r` are `starts[r]..starts[r + 1]`.
    tight: Links,
    starts: Vec<usize>,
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
        self.starts.clear();
        self.starts.push(0);
    }

    /// Room for the tight arcs of the next row, and by row the lanes in which it has no parent yet.
    #[inline(always)]
    pub(super) fn spare(&mut self, count: usize) -> (&mut [Link], &mut [u64]) {
        (self.tight.spare(count), &mut self.pending)
    }

    #[inline(always)]
    pub(super) fn end_row(&mut self, kept: usize) {
        self.tight.end += kept;
        self.starts.push(self.tight.end);
    }

    /// A row and a lane that reaches it, though by no tight arc.
    pub(super) fn without_parent(&self) -> Option<(usize, usize)> {
        let row = self.pending.iter().position(|&lanes| lanes != 0)?;
        Some((row, self.pending[row].trailing_zeros() as usize))
    }

    /// Writes the steps and links of `dag`, whose rows left the queue in the order of `removals`.
    pub(super) fn write(&mut self, removals: &[u32], dag: &mut Dag) {
        self.pending.clone_from(&dag.reached);
        for &row in removals.iter().rev() {
            let row = row as usize;
            let lanes = self.pending[row];
            if self.blocked(row) & lanes == 0 {
                self.finish(row, lanes, dag);
            } else {
                self.finish_after_successors(row, dag);
            }
        }
        for lane in (0..dag.lanes).rev() {
            let links = self.record(lane, 1 << lane, dag);
            dag.steps.push(Step { row: dag.vertices[lane], links });
        }
        dag.steps.reverse();
        dag.links.as_mut_slice().reverse();
    }

    fn finish_after_successors(&mut self, row: usize, dag: &mut Dag) {
        self.waiting.push((row, self.pending[row], self.starts[row]));
        while let Some((row, lanes, next)) = self.waiting.pop() {
            let late = |link: &Link| link.lanes & lanes & self.pending[link.row as usize];
            let rest = &self.tight.as_slice()[next..self.starts[row + 1]];
            match rest.iter().position(|link| late(link) != 0) {
                Some(skipped) => {
                    let (successor, needed) = (rest[skipped].row as usize, late(&rest[skipped]));
                    self.waiting.push((row, lanes, next + skipped + 1));
                    self.waiting.push((successor, needed, self.starts[successor]));
                }
                None => self.finish(row, self.pending[row] & !self.blocked(row), dag),
            }
        }
    }

    #[inline(always)]
    fn arcs(&self, row: usize) -> &[Link] {
        &self.tight.as_slice()[self.starts[row]..self.starts[row + 1]]
    }

    /// The lanes in which a successor of `row` is not finished.
    #[inline(always)]
    fn blocked(&self, row: usize) -> u64 {
        let late = |link: &Link| link.lanes & self.pending[link.row as usize];
        self.arcs(row).iter().fold(0, |blocked, link| blocked | late(link))
    }

    #[inline(always)]
    fn finish(&mut self, row: usize, lanes: u64, dag: &mut Dag) {
        self.pending[row] &= !lanes;
        let links = self.record(row, lanes, dag);
        dag.steps.push(Step { row: dag.vertices[row], links });
        dag.steps.truncate(dag.steps.len() - usize::from(links == 0));
    }

    /// Appends the links of `row` in `lanes`, and says how many there are.
    #[inline(always)]
    fn record(&self, row: usize, lanes: u64, dag: &mut Dag) -> u32 {
        let arcs = self.arcs(row);
        let spare = dag.links.spare(arcs.len());
        let mut kept = 0;
        for link in arcs {
            let head = dag.vertices[link.row as usize];
            spare[kept] = Link { lanes: link.lanes & lanes, row: head, rank: link.rank };
            kept += usize::from(link.lanes & lanes != 0);
        }
        dag.links.end += kept;
        kept as u32
    }
}
