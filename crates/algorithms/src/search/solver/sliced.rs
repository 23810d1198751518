//! Both solves for a DAG whose rows of 64 lanes would not fit in the cache, eight lanes at a time.
//!
//! A link serves about ten lanes, in half of the eight cache lines of a row. So the links are sorted
//! into a list for each slice of eight lanes, and each slice is solved alone on rows of one line. The
//! working set is then an eighth as large, and no line is fetched in vain.

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u64x4};
use semigraph_sparse::internal::{GROUP, LaneRows, prefetch, threads};

use super::Paths;
use super::masks::{add_where, doubles_where};
use crate::search::dag::Dag;
use crate::search::tuning::Technique;
use crate::simd::with_simd;

/// From this many rows on, slices are quicker. Whole rows of σ and c then take 25 MB, most of a
/// third-level cache. They lose on email-Enron's 18,000 rows, and gain on Gowalla's 135,000.
const LEAST_ROWS: usize = 40_000;
/// The same where a step has fewer than `FEW_LINKS` links on average, as in a random graph but not
/// ca-CondMat (8). Those short loops end unpredictably, and a slice has one flat loop.
const LEAST_SPARSE_ROWS: usize = 12_000;
const FEW_LINKS: usize = 5;
const WIDTH: usize = 8;
/// How many links ahead rows are prefetched.
const AHEAD: usize = 24;
/// Links are handled this many at a time, so that a byte indexes them unchecked.
const CHUNK: usize = 252;
const ROW_BITS: u32 = 28;

/// A link in one slice: the rows of its tail and its head, and a byte of lanes.
#[derive(Debug, Clone, Copy)]
struct SliceLink(u64);

impl SliceLink {
    #[inline(always)]
    fn tail(self) -> usize {
        (self.0 >> (8 + ROW_BITS)) as usize
    }

    #[inline(always)]
    fn head(self) -> usize {
        (self.0 >> 8) as usize & ((1 << ROW_BITS) - 1)
    }
}

#[derive(Debug, Default)]
struct Slice {
    /// The first `AHEAD` have no lanes, and as many from `end` on are spare, so that prefetching needs no test.
    links: Vec<u64>,
    end: usize,
    /// Where each run of independent links ends.
    level_ends: Vec<usize>,
    /// By row: δ, summed over the lanes.
    dependencies: Vec<f64>,
}

/// σ and (1 + δ) / σ of one slice.
type Rows = (LaneRows<f64>, LaneRows<f64>);

/// What one slice solves: the lanes of `dag` from `first` on, whose sources have these weights.
struct Lanes<'a> {
    dag: &'a Dag,
    multiplicity: &'a [f64],
    first: usize,
    sources: &'a [f64],
}

/// The workspace.
#[derive(Debug, Default)]
pub(crate) struct Sliced {
    slices: [Slice; 8],
    rows: Vec<Rows>,
    /// By row: the twins that it stands for. At a source that scales all σ alike.
    multiplicity: Vec<f64>,
}

impl Sliced {
    /// Adds the dependency on each twin that a vertex stands for, where `sources` has the weight of
    /// each lane. Says whether it did, which takes levels without sinks, enough rows, and every σ
    /// below `limit`.
    pub(crate) fn add_dependencies(
        &mut self,
        Paths { dag, multiplicity, execution, tuning }: Paths<'_>,
        sources: &[f64],
        limit: f64,
        totals: &mut [f64],
    ) -> bool {
        let (rows, is_sparse) =
            (dag.vertices.len(), dag.links.as_slice().len() < FEW_LINKS * dag.steps.len());
        let pays = rows >= if is_sparse { LEAST_SPARSE_ROWS } else { LEAST_ROWS };
        let applies = !dag.level_ends.is_empty() && !dag.has_sinks() && rows < 1 << ROW_BITS;
        if !(applies && tuning.wants(Technique::Slices, pays)) {
            return false;
        }
        with_simd!(execution, simd => self.sort_links(simd, dag));
        self.multiplicity.clear();
        self.multiplicity.extend(dag.vertices.iter().map(|&vertex| multiplicity[vertex as usize]));
        let slices = &mut self.slices[..dag.lanes.div_ceil(WIDTH)];
        let threads = if dag.splits_levels { rayon::current_num_threads() } else { 1 };
        let share = slices.len().div_ceil(threads);
        self.rows.resize_with(slices.len().div_ceil(share), Rows::default);

        let solve = |(index, (slices, rows)): (usize, (&mut [Slice], &mut Rows))| {
            slices.iter_mut().zip(index * share..).all(|(slice, number)| {
                let (multiplicity, first) = (&self.multiplicity[..], WIDTH * number);
                let lanes = Lanes { dag, multiplicity, first, sources: &sources[first..] };
                with_simd!(execution, simd => slice.solve(simd, lanes, rows)) < limit
            })
        };
        let shares = slices.chunks_mut(share).zip(&mut self.rows).enumerate();
        let is_sound = threads::all(shares, solve);
        for (row, &vertex) in dag.vertices.iter().enumerate().filter(|_| is_sound) {
            totals[vertex as usize] +=
                slices.iter().map(|slice| slice.dependencies[row]).sum::<f64>();
        }
        tuning.record(Technique::Slices, is_sound.into());
        is_sound
    }

    /// Copies each link to the slices in which it has lanes.
    #[inline(always)]
    fn sort_links<S: Simd>(&mut self, simd: S, dag: &Dag) {
        for slice in &mut self.slices {
            slice.end = AHEAD;
            slice.level_ends.clear();
        }
        let (mut rest, mut ends, mut lanes) = (dag.whole(), [0; CHUNK], [0; CHUNK]);
        for end in dag.level_ends.iter().copied().chain([dag.steps.len()]) {
            let mut count = 0;
            for (tail, links) in rest.take(end - rest.first).visits() {
                for link in links {
                    ends[count] = ((tail as u64) << ROW_BITS | u64::from(link.row)) << 8;
                    (lanes[count], count) = (link.lanes, count + 1);
                    if count == CHUNK {
                        self.distribute(simd, &ends, &lanes);
                        count = 0;
                    }
                }
            }
            let padded = count.next_multiple_of(4);
            lanes[count..padded].fill(0);
            self.distribute(simd, &ends[..padded], &lanes[..padded]);
            self.slices.iter_mut().for_each(|slice| slice.level_ends.push(slice.end));
        }
    }

    /// The same for a chunk of links, four at a time.
    #[inline(always)]
    fn distribute<S: Simd>(&mut self, simd: S, ends: &[u64], lanes: &[u64]) {
        for (first, slice) in (0u32..).step_by(WIDTH).zip(&mut self.slices) {
            if slice.links.len() < slice.end + CHUNK + AHEAD {
                slice.links.resize(slice.end + 16 * CHUNK, 0);
            }
            let (spare, mut kept) = (&mut slice.links[slice.end..][..CHUNK + 8], 0u8);
            for (ends, lanes) in ends.as_chunks().0.iter().zip(lanes.as_chunks().0) {
                let own = (u64x4::load_array_ref(simd, lanes) >> first) & 0xff;
                let is_used = own.simd_ne(0);
                let links = (u64x4::load_array_ref(simd, ends) | own).compress(is_used);
                links.store_slice(&mut spare[usize::from(kept)..][..4]);
                kept += is_used.to_bitmask().count_ones() as u8;
            }
            slice.end += usize::from(kept);
        }
    }
}

impl Slice {
    /// Both solves. Gives the largest σ.
    #[inline(always)]
    fn solve<S: Simd>(
        &mut self,
        simd: S,
        Lanes { dag, multiplicity, first, sources }: Lanes<'_>,
        (sigma, coefficients): &mut Rows,
    ) -> f64 {
        let (n, zero) = (dag.vertices.len(), f64x8::splat(simd, 0.0));
        sigma.reset(n.div_ceil(GROUP / WIDTH), 1, 0.0);
        coefficients.reshape(n.div_ceil(GROUP / WIDTH), 1, 0.0);
        let (sigma, coefficients) =
            (&mut sigma.lanes_mut()[..n], &mut coefficients.lanes_mut()[..n]);
        let mut weights = [0.0; WIDTH];
        for (lane, (weight, &source)) in weights.iter_mut().zip(sources).enumerate() {
            (*weight, sigma[first + lane][lane]) = (source, 1.0);
        }
        let load = |row: &[f64; WIDTH]| f64x8::load_array_ref(simd, row);

        let multiplicity = &multiplicity[..n];
        for (&link, &later) in self.links[..self.end].iter().zip(&self.links[AHEAD..]) {
            let (link, later) = (SliceLink(link), SliceLink(later));
            prefetch(sigma, Some(later.head()));
            let paths = load(&sigma[link.tail()]) * multiplicity[link.tail()];
            let head = &mut sigma[link.head()];
            add_where(simd, link.0, load(head), paths).store_array(head);
        }
        let (mut largest, weights) = (zero, load(&weights));
        let rows = sigma.iter().zip(&mut *coefficients);
        for ((sigma, coefficient), &target) in rows.zip(&dag.targets) {
            largest = largest.max(load(sigma));
            (weights * target / load(sigma)).store_array(coefficient);
        }

        self.dependencies.clear();
        self.dependencies.resize(n, 0.0);
        let dependencies = &mut self.dependencies[..n];
        // Σ c(v) for each run of links from one tail. The ends of runs are unpredictable, so they are
        // found without a branch.
        let (mut onward, mut tails) = ([zero; 256], [0; 256]);
        for level in (1..self.level_ends.len()).rev() {
            let (start, mut end) = (self.level_ends[level - 1], self.level_ends[level]);
            while start < end {
                let chunk = start.max(end.saturating_sub(CHUNK))..end;
                let (mut runs, mut sum, mut tail) = (0u8, zero, usize::MAX);
                end = chunk.start;
                let ahead = &self.links[chunk.start - AHEAD..chunk.end - AHEAD];
                for (&link, &later) in self.links[chunk].iter().zip(ahead).rev() {
                    let (link, later) = (SliceLink(link), SliceLink(later));
                    prefetch(coefficients, Some(later.head()));
                    let is_new = std::mem::replace(&mut tail, link.tail()) != link.tail();
                    let term = doubles_where(simd, link.0, load(&coefficients[link.head()]));
                    sum = add_where(simd, u64::from(is_new).wrapping_sub(1), term, sum);
                    runs += u8::from(is_new);
                    (onward[usize::from(runs)], tails[usize::from(runs)]) = (sum, tail);
                }
                let runs = 1..=usize::from(runs);
                for (&onward, &tail) in onward[runs.clone()].iter().zip(&tails[runs]) {
                    let coefficient = &mut coefficients[tail];
                    (load(coefficient) + onward * multiplicity[tail]).store_array(coefficient);
                    let (low, high) = (load(&sigma[tail]) * onward).split();
                    let (low, high) = (low + high).split();
                    dependencies[tail] += (low + high)[0] + (low + high)[1];
                }
            }
        }
        largest.reduce_max()
    }
}
