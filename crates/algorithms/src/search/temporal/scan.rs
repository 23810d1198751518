//! Finding the steps that lie on best paths, and the lanes in which they do.
//!
//! A row has the fewest events by which each lane has arrived so far. That number only falls, and when it
//! does, the paths that arrived before are of no more use from there on.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::Aligned;
use semigraph_sparse::lanes::LANES;

use super::schedule::{Schedule, Step};
use crate::search::tuning::{Technique, Tuning};
use crate::simd::{select_lanes, with_simd};

/// A step that matters in some lanes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) tail: u32,
    pub(super) head: u32,
    /// Those in which it brings paths that are at least as good as the ones at the head.
    pub(super) lanes: u64,
    /// Those of them in which they are better.
    pub(super) better: u64,
    /// Those in which the paths that are then at the head are the best ones to that vertex.
    pub(super) ends: u64,
}

/// A number of events.
trait Hops: Copy + Ord {
    const ZERO: Self;
    const UNREACHED: Self;
    /// The greatest that cannot be followed by another event.
    const LAST: Self;

    /// It saturates.
    fn plus(self, one: bool) -> Self;
}

macro_rules! hops {
    ($($kind:ty),+) => {$(
        impl Hops for $kind {
            const ZERO: Self = 0;
            const UNREACHED: Self = Self::MAX;
            const LAST: Self = Self::MAX - 1;

            #[inline(always)]
            fn plus(self, one: bool) -> Self {
                self.saturating_add(one.into())
            }
        }
    )+};
}
hops!(u8, u32);

/// The workspace.
#[derive(Default)]
pub(super) struct Scan {
    short: Vec<Aligned<u8, LANES>>,
    long: Vec<Aligned<u32, LANES>>,
    /// By row, and clear between passes: a set of lanes.
    marks: Vec<u64>,
    links: Vec<Link>,
}

impl Scan {
    /// The links on best paths from a batch of sources, in the order of the schedule.
    pub(super) fn links(&mut self, schedule: &Schedule, batch: &[u32], tuning: &Tuning) -> &[Link] {
        let Self { short, long, marks, links } = self;
        marks.resize(schedule.rows, 0);
        links.resize(schedule.steps.len() + 1, Link::default());
        // Once a path has been too long for bytes, the later batches do not try them.
        let is_short = tuning.wants(Technique::ShortLengths, long.is_empty());
        let found =
            is_short.then(|| search(schedule, batch, short, marks, links, tuning)).flatten();
        tuning.record(Technique::ShortLengths, found.is_some().into());
        let found = found.or_else(|| search(schedule, batch, long, marks, links, tuning));
        let links = trim(&mut links[..found.expect("there are fewer events than that")], marks);
        links.iter().for_each(|it| (marks[it.tail as usize], marks[it.head as usize]) = (0, 0));
        links
    }
}

/// Writes the links, and gives their number. `None` if `H` cannot count the events of some path.
fn search<H: Hops>(
    schedule: &Schedule,
    batch: &[u32],
    hops: &mut Vec<Aligned<H, LANES>>,
    settled: &mut [u64],
    links: &mut [Link],
    tuning: &Tuning,
) -> Option<usize> {
    let unreached = Aligned([H::UNREACHED; LANES]);
    hops.resize(schedule.rows, unreached);
    for (lane, &source) in batch.iter().enumerate() {
        (hops[source as usize].0[lane], settled[source as usize]) = (H::ZERO, 1 << lane);
    }
    let first = batch.iter().map(|&source| schedule.first_steps[source as usize]).min()?;
    let steps = &schedule.steps[first as usize..];
    let (count, is_sound) =
        with_simd!(tuning.execution(), simd => relax(simd, steps, hops, settled, links));
    for row in links[..count].iter().map(|link| link.head).chain(batch.iter().copied()) {
        (hops[row as usize], settled[row as usize]) = (unreached, 0);
    }
    is_sound.then_some(count)
}

#[inline(always)]
fn relax<S: Simd, H: Hops>(
    simd: S,
    steps: &[Step],
    hops: &mut [Aligned<H, LANES>],
    settled: &mut [u64],
    links: &mut [Link],
) -> (usize, bool) {
    let (mut count, mut too_long) = (0, 0);
    for &Step { tail, head, boards, settles } in steps {
        let from = hops[tail as usize].0;
        let old = if boards { [H::UNREACHED; LANES] } else { hops[head as usize].0 };
        let (mut offered, mut new) = (from, old);
        for lane in 0..LANES {
            offered[lane] = from[lane].plus(!boards);
            new[lane] = old[lane].min(offered[lane]);
        }
        hops[head as usize].0 = new;
        too_long |= select_lanes!(simd, LANES, |lane| from[lane] == H::LAST);

        let reached = !select_lanes!(simd, LANES, |lane| new[lane] == H::UNREACHED);
        let lanes = reached & select_lanes!(simd, LANES, |lane| new[lane] == offered[lane]);
        let better = !select_lanes!(simd, LANES, |lane| new[lane] == old[lane]);
        let ends = reached & !settled[head as usize] & u64::from(settles).wrapping_neg();
        settled[head as usize] |= ends;
        links[count] = Link { tail, head, lanes, better, ends };
        count += usize::from(lanes | ends != 0);
    }
    (count, too_long == 0)
}

/// From late to early, a link stays in the lanes in which its head is useful, and makes its tail so.
fn trim<'a>(links: &'a mut [Link], useful: &mut [u64]) -> &'a [Link] {
    let mut first_kept = links.len();
    for at in (0..links.len()).rev() {
        let mut link = links[at];
        let onward = useful[link.head as usize] | link.ends;
        useful[link.head as usize] = onward & !link.better;
        link.lanes &= onward;
        useful[link.tail as usize] |= link.lanes;
        links[first_kept - 1] = link;
        first_kept -= usize::from(link.lanes | link.ends != 0);
    }
    &links[first_kept..]
}
