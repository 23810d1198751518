//! Finding the steps that lie on best paths, and the lanes in which they do.
//!
//! A row has the fewest events by which each lane has arrived so far. That number only falls, and when it
//! does, the paths that arrived before are of no more use from there on.

use fearless_simd::prelude::*;
use semigraph_sparse::internal::{Aligned, prefetch};
use semigraph_sparse::lanes::LANES;

use super::schedule::{Kind, Schedule, Step};
use crate::search::tuning::{Technique, Tuning};
use crate::simd::{select_lanes, with_simd};

const STEPS_AHEAD: usize = 12;

/// A step that matters in some lanes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) tail: u32,
    pub(super) head: u32,
    /// Those in which it brings paths that are at least as good as the ones at the head.
    pub(super) lanes: u64,
    /// Those of them in which they are better.
    pub(super) better: u64,
    /// Those in which a path passes through the tail, and neither starts nor ends there.
    pub(super) passing: u64,
}

/// The best paths from a batch of sources.
#[derive(Clone, Copy)]
pub(super) struct Paths<'a> {
    /// In the order of the schedule.
    pub(super) links: &'a [Link],
    /// Each row that a link may lead to, and the lanes in which it is a target.
    pub(super) rows: &'a [(u32, u64)],
}

/// A number of events.
trait Hops: Copy + Ord {
    const ZERO: Self;
    const UNREACHED: Self;

    /// It saturates.
    fn plus(self, one: bool) -> Self;
    /// One more, where that of [`UNREACHED`](Self::UNREACHED) is zero.
    fn wrapping_next(self) -> Self;
}

macro_rules! hops {
    ($($kind:ty),+) => {$(
        impl Hops for $kind {
            const ZERO: Self = 0;
            const UNREACHED: Self = Self::MAX;

            #[inline(always)]
            fn plus(self, one: bool) -> Self {
                self.saturating_add(one.into())
            }

            #[inline(always)]
            fn wrapping_next(self) -> Self {
                self.wrapping_add(1)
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
    found: Found,
}

#[derive(Default)]
struct Found {
    /// The first `count` are in use.
    links: Vec<Link>,
    count: usize,
    rows: Vec<(u32, u64)>,
    /// By row: the lanes that reach it, and later those in which it leads on to a target.
    lanes: Vec<u64>,
}

impl Scan {
    pub(super) fn paths(
        &mut self,
        schedule: &Schedule,
        batch: &[u32],
        tuning: &Tuning,
    ) -> Paths<'_> {
        let Self { short, long, found } = self;
        found.lanes.resize(schedule.rows, 0);
        found.links.resize(schedule.steps.len() + 1, Link::default());
        // Once a path has been too long for bytes, the later batches do not try them.
        if tuning.wants(Technique::ShortLengths, long.is_empty())
            && found.search(schedule, batch, short, tuning)
        {
            tuning.record(Technique::ShortLengths, 1);
        } else {
            found.search(schedule, batch, long, tuning);
        }
        found.trim()
    }
}

impl Found {
    /// Says whether `H` could count the events of every path. `hops` is unreached before and after.
    fn search<H: Hops>(
        &mut self,
        schedule: &Schedule,
        batch: &[u32],
        hops: &mut Vec<Aligned<H, LANES>>,
        tuning: &Tuning,
    ) -> bool {
        let unreached = Aligned([H::UNREACHED; LANES]);
        hops.resize(schedule.rows, unreached);
        batch.iter().enumerate().for_each(|(lane, &it)| hops[it as usize].0[lane] = H::ZERO);
        let steps = &schedule.steps[schedule.start(batch)..];
        let is_sound = with_simd!(tuning.execution(), simd => self.relax(simd, steps, hops));

        self.rows.clear();
        for row in self.links[..self.count].iter().map(|link| link.head) {
            let reached = std::mem::take(&mut self.lanes[row as usize]);
            if reached != 0 {
                self.rows.push((row, if schedule.targets.contains(&row) { reached } else { 0 }));
                hops[row as usize] = unreached;
            }
        }
        batch.iter().for_each(|&source| hops[source as usize] = unreached);
        is_sound
    }

    #[inline(always)]
    fn relax<S: Simd, H: Hops>(
        &mut self,
        simd: S,
        steps: &[Step],
        hops: &mut [Aligned<H, LANES>],
    ) -> bool {
        let (links, reached, mut count) = (&mut self.links[..], &mut self.lanes[..], 0);
        let mut longest = [H::ZERO; LANES];
        for (at, &Step { tail, head, kind }) in steps.iter().enumerate() {
            let later = steps.get(at + STEPS_AHEAD);
            prefetch(hops, later.map(|step| step.tail as usize));
            prefetch(hops, later.map(|step| step.head as usize));
            let (lanes, better) = if kind == Kind::End {
                let new = reached[tail as usize] & !reached[head as usize];
                (new, new)
            } else {
                let (arrives, from) = (kind == Kind::Arrive, hops[tail as usize].0);
                let old = if arrives { hops[head as usize].0 } else { [H::UNREACHED; LANES] };
                let (mut offered, mut new) = (from, old);
                for lane in 0..LANES {
                    offered[lane] = from[lane].plus(arrives);
                    new[lane] = old[lane].min(offered[lane]);
                    longest[lane] = longest[lane].max(from[lane].wrapping_next());
                }
                hops[head as usize].0 = new;
                let is_tight = select_lanes!(simd, LANES, |lane| (new[lane] == offered[lane])
                    & (new[lane] != H::UNREACHED));
                (is_tight, !select_lanes!(simd, LANES, |lane| new[lane] == old[lane]))
            };
            // A source does not count as reached in its own lane.
            let passing = if kind == Kind::End { 0 } else { lanes & reached[tail as usize] };
            reached[head as usize] |= lanes;
            links[count] = Link { tail, head, lanes, better, passing };
            count += usize::from(lanes != 0);
        }
        self.count = count;
        !longest.contains(&H::UNREACHED)
    }

    /// From late to early, a link stays in the lanes in which its head is useful, and makes its tail so.
    fn trim(&mut self) -> Paths<'_> {
        let (links, useful) = (&mut self.links[..self.count], &mut self.lanes[..]);
        self.rows.iter().for_each(|&(row, targets)| useful[row as usize] = targets);
        let mut first_kept = links.len();
        for at in (0..links.len()).rev() {
            let mut link = links[at];
            link.lanes &= useful[link.head as usize];
            link.passing &= link.lanes;
            useful[link.head as usize] &= !link.better;
            useful[link.tail as usize] |= link.lanes;
            links[first_kept - 1] = link;
            first_kept -= usize::from(link.lanes != 0);
        }
        // Each lane of a row began with a better path, but for that of a source.
        links[first_kept..].iter().for_each(|link| useful[link.tail as usize] = 0);
        Paths { links: &links[first_kept..], rows: &self.rows }
    }
}
