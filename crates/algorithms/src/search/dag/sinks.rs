//! Taking each vertex without arcs out of it once, after a search by levels.
//!
//! Lanes that are out of step reach a vertex at several levels, and record its arcs at each. Nothing
//! waits for a sink, so the search leaves those out and notes the level of each other vertex in each
//! lane. An arc into a sink is then tight in the lanes in which its tail has the least level.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{mask8x64, u8x64};
use semigraph_sparse::internal::Aligned;
use semigraph_sparse::lanes::LANES;

use super::{Dag, Link};
use crate::Graph;
use crate::search::stages::longest_distance;

const UNREACHED: u8 = u8::MAX;

/// The sinks at the end of a block.
pub(crate) struct Sinks {
    block: Range<u32>,
    first: u32,
    /// By vertex: where its arcs to other vertices end.
    pub(super) ends: Vec<usize>,
    /// By reverse arc: its place among the arcs of its tail.
    ranks: Vec<u32>,
}

impl Sinks {
    /// `None` if there are none, or a level with its delay may not fit a byte.
    pub(crate) fn new(graph: &Graph, block: Range<u32>) -> Option<Self> {
        let arcs = graph.arcs();
        let first = block.clone().rev().take_while(|&it| graph.neighbors(it).is_empty()).last()?;
        if 2.0 * longest_distance(graph, &vec![1.0; arcs.nnz()]) >= UNREACHED.into() {
            return None;
        }
        let end = |tail: u32| {
            let is_kept = |&head: &u32| !block.contains(&tail) || head < first;
            arcs.offsets()[tail as usize] + graph.neighbors(tail).partition_point(is_kept)
        };
        let ranks = graph.vertices().flat_map(|tail| 0..graph.neighbors(tail).len() as u32);
        let ranks = graph.reversed_values(&ranks.collect::<Vec<_>>());
        Some(Self { ends: graph.vertices().map(end).collect(), block, first, ranks })
    }
}

/// The workspace.
pub(super) struct SinkSearch<'a> {
    graph: &'a Graph,
    sinks: &'a Sinks,
    /// By vertex of the block before the sinks, and by lane.
    levels: Vec<Aligned<u8, LANES>>,
    is_reached: bool,
}

impl<'a> SinkSearch<'a> {
    pub(super) fn new(graph: &'a Graph, sinks: &'a Sinks) -> Self {
        let levels = vec![Aligned([UNREACHED; LANES]); (sinks.first - sinks.block.start) as usize];
        Self { graph, sinks, levels, is_reached: false }
    }

    /// Notes that some `lanes` reach a vertex at this `level`, delays included.
    #[inline(always)]
    pub(super) fn visit<S: Simd>(&mut self, simd: S, vertex: u32, lanes: u64, level: u32) {
        let place = vertex.wrapping_sub(self.sinks.block.start) as usize;
        let Some(Aligned(levels)) = self.levels.get_mut(place) else { return };
        let (new, old) = (u8x64::splat(simd, level as u8), u8x64::load_array_ref(simd, levels));
        mask8x64::from_bitmask(simd, lanes).select(new, old).store_array(levels);
        self.is_reached = true;
    }

    /// Adds the sinks that were reached to `dag`, and forgets the levels.
    #[inline(always)]
    pub(super) fn finish<S: Simd>(&mut self, simd: S, dag: &mut Dag) {
        if !std::mem::take(&mut self.is_reached) {
            return;
        }
        let (Sinks { block, first, ranks, .. }, reverse) = (self.sinks, self.graph.reverse_arcs());
        let levels = &self.levels[..];
        for sink in *first..block.end {
            let arcs = reverse.row_range(sink as usize);
            let (tails, ranks) = (&reverse.indices()[arcs.clone()], &ranks[arcs]);
            let mut least = u8x64::splat(simd, UNREACHED);
            for &tail in tails {
                least = least
                    .min(u8x64::load_array_ref(simd, &levels[(tail - block.start) as usize].0));
            }
            let reached = least.simd_ne(UNREACHED).to_bitmask();
            if reached == 0 {
                continue;
            }
            let (spare, mut kept) = (dag.sink_links.spare(tails.len()), 0);
            for (&tail, &rank) in tails.iter().zip(ranks) {
                let own = u8x64::load_array_ref(simd, &levels[(tail - block.start) as usize].0);
                let lanes = own.simd_eq(least).to_bitmask() & reached;
                spare[kept] = Link { lanes, row: tail, rank };
                kept += usize::from(lanes != 0);
            }
            dag.add_sink(sink, reached, kept);
        }
        self.levels.fill(Aligned([UNREACHED; LANES]));
    }
}
