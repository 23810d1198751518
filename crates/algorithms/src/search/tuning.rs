//! Forcing or forbidding each alternative path of the code, and seeing which ran.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use semigraph_sparse::internal::{Execution, InstructionSet};

/// A way to save time that applies to some graphs. `docs/performance.md` says what each is worth.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Technique {
    /// Dropping the arcs that a detour beats. It is counted by arc.
    Pruning,
    /// Looking for such detours in triangles too.
    Triangles,
    /// Solving each biconnected component alone.
    Blocks,
    /// Searching a directed graph from the targets.
    Transposition,
    /// Merging vertices that have the same neighbours.
    Twins,
    /// Sweeping a contraction hierarchy. It is counted by source.
    Hierarchy,
    /// Counting an undirected pair from one end.
    Symmetry,
    /// Batches of sources that lie close together, and not random ones.
    Neighbors,
    /// Forming those by the distances to landmarks, and not as balls.
    Landmarks,
    /// Forming the balls region by region, under a radius.
    Regions,
    /// Searching a graph without lengths in order of distance, and not by levels.
    DistanceOrder,
    /// Taking the strong components of a directed graph one after another, in that search.
    Stages,
    /// Leaving sinks out of a search by levels, and taking each once afterwards.
    Sinks,
    /// Distances in whole numbers, and not `f64`.
    WholeLengths,
    /// Those in `u16`, or counts of events in `u8`, and not `u32`.
    ShortLengths,
    /// Dropping the arcs that lead to no target before the solves.
    Trimming,
    /// Folding the trees that hang from a DAG into their roots. It is counted by arc.
    Trees,
    /// Solving with only the rows of a moving front in the cache.
    Fronts,
    /// Counts of paths in `u16`.
    ShortCounts,
    /// Counts of paths in `f32`, and not `f64`.
    SingleCounts,
    /// Counts of paths with a wide exponent. Only their size decides this.
    WideCounts,
    /// Solving eight lanes at a time.
    Slices,
    /// Sharing each level of one batch among the threads.
    SplitLevels,
    /// Estimating from random paths.
    PathSamples,
    /// Estimating from random sources.
    SourceSamples,
    /// Solving a block that lost something one source at a time. It is counted by source.
    SingleSearches,
    /// Scoring a vertex or an edge by degree again, once it is at the top. It cannot be forbidden.
    Rescoring,
    /// Estimating currents with a factor whose fill is sampled.
    SparsifiedFactor,
    /// Bounding eccentricities from pivots. It is counted by pivot.
    Pivots,
}

/// Overrides of the choices that a search makes, for tests and benchmarks.
#[derive(Debug, Clone, Default)]
pub struct Tuning {
    /// Used wherever they are correct, even if they do not pay.
    pub forced: Vec<Technique>,
    /// Never used.
    pub forbidden: Vec<Technique>,
    /// The sources in a batch of a search that counts paths.
    pub lanes: Option<usize>,
    /// By default, the best that the processor has.
    pub instructions: Option<InstructionSet>,
    /// By technique: how often it ran. Clones share this.
    pub uses: Arc<[AtomicU64; Technique::Pivots as usize + 1]>,
    /// If given, it gains the bytes of the rows that go into finding and solving each DAG. It counts
    /// whole rows, so it does not describe a run that takes slices.
    pub traffic: Option<Arc<AtomicU64>>,
}

impl Tuning {
    /// How often a technique has run. One that is forced may not apply, so a test must ask.
    pub fn count(&self, technique: Technique) -> u64 {
        self.uses[technique as usize].load(Relaxed)
    }

    /// The instructions to run on. [`Settings::check`](super::Settings::check) refuses any that this
    /// processor lacks.
    pub(crate) fn execution(&self) -> Execution {
        self.instructions.and_then(Execution::on).unwrap_or_default()
    }

    pub(crate) fn allows(&self, technique: Technique) -> bool {
        !self.forbidden.contains(&technique)
    }

    pub(crate) fn forces(&self, technique: Technique) -> bool {
        self.forced.contains(&technique)
    }

    /// Whether to try a technique, given whether it is likely to pay.
    pub(crate) fn wants(&self, technique: Technique, pays: bool) -> bool {
        self.allows(technique) && (pays || self.forces(technique))
    }

    /// The same for one that cannot fail, and so is recorded at once.
    pub(crate) fn takes(&self, technique: Technique, pays: bool) -> bool {
        let is_taken = self.wants(technique, pays);
        self.record(technique, is_taken.into());
        is_taken
    }

    pub(crate) fn record(&self, technique: Technique, count: usize) {
        self.uses[technique as usize].fetch_add(count as u64, Relaxed);
    }
}
