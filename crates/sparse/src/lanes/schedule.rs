//! Putting the tight arcs of 64 lanes into one order that is topological for each.
//!
//! Rows are finished from far to near, in reverse of their first removal from the queue. A lane of a
//! row is finished once all its successors in that lane are. Where lanes disagree with the common
//! order, the few successors that are late are finished first, and visited again in their turn.

use super::dag::{Dag, Link, Links, Step};

#[derive(Debug, Default)]
pub(super) struct Schedule {
    /// Rows by first removal from the queue.
    order: Vec<u32>,
    /// By row.
    removed: Vec<bool>,
    /// The tight arcs of row `r` are `starts[r]..starts[r + 1]`.
    tight: Links,
    starts: Vec<usize>,
    /// By row: the lanes not finished.
    pending: Vec<u64>,
    /// Rows waiting to finish some lanes, each with the next of its arcs to look at.
    waiting: Vec<(usize, u64, usize)>,
}

impl Schedule {
    pub(super) fn clear(&mut self) {
        self.order.clear();
        self.removed.clear();
        self.tight.clear();
        self.starts.clear();
        self.starts.push(0);
    }

    #[inline(always)]
    pub(super) fn note_removal(&mut self, row: usize) {
        if self.removed.len() <= row {
            self.removed.resize(row + 1024, false);
        }
        if !std::mem::replace(&mut self.removed[row], true) {
            self.order.push(row as u32);
        }
    }

    /// Room for the tight arcs of the next row.
    #[inline(always)]
    pub(super) fn spare(&mut self, count: usize) -> &mut [Link] {
        self.tight.spare(count)
    }

    #[inline(always)]
    pub(super) fn end_row(&mut self, kept: usize) {
        self.tight.end += kept;
        self.starts.push(self.tight.end);
    }

    /// Writes the steps and links of `dag`, whose vertices are in the order of the rows here.
    pub(super) fn write(&mut self, dag: &mut Dag) {
        for lane in 0..dag.lanes {
            dag.reached[lane] &= !(1 << lane);
        }
        self.pending.clone_from(&dag.reached);
        for place in (0..self.order.len()).rev() {
            let row = self.order[place] as usize;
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
        self.arcs(row)
            .iter()
            .fold(0, |blocked, link| blocked | link.lanes & self.pending[link.row as usize])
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
