//! All that differs between the versions of the checkpoint. A run ends under the rules that it began
//! with, since its saved sums would not fit any others.

#[derive(Debug, Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) version: u64,
    pub(super) ties: TieRule,
    /// Whether simple fractions become whole numbers, as short decimals do.
    pub(super) sees_fractions: bool,
    /// Whether isolated vertices are left out, where they are the majority.
    pub(super) drops_isolated: bool,
    /// Whether the arcs that a detour beats are dropped.
    pub(super) prunes: bool,
    /// Whether a directed graph may be searched from the targets.
    pub(super) transposes: bool,
    /// Whether a graph is split into blocks even for a few sources.
    pub(super) always_splits: bool,
    /// Whether twins merge for distances too, and not only for dependencies.
    pub(super) merges_twins_for_distances: bool,
    /// Whether long graphs get a hierarchy, and a fingerprint tells how many there are.
    pub(super) has_hierarchies: bool,
    /// Whether each connected component is judged alone, and not all by that of the busiest vertex.
    pub(super) judges_components: bool,
    /// Whether an elimination tree that gets too deep is balanced, and not given up.
    pub(super) balances_trees: bool,
    /// Whether an elimination for paths is given up as soon as it fills in as a mesh does.
    pub(super) foresees_meshes: bool,
    /// Whether several radii share one search.
    pub(crate) shares_searches: bool,
    /// Whether an estimate may take a pilot, and sample paths.
    pub(crate) has_pilots: bool,
    /// Whether a pilot that is not followed up still uses its part of δ.
    pub(crate) charges_every_pilot: bool,
    /// libm's have the same bits on every machine, and the system's do not.
    pub(crate) exp: fn(f64) -> f64,
    pub(super) ln: fn(f64) -> f64,
}

/// What the allowance of a tie is a fraction of. [`ties`](super::ties) describes the last.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TieRule {
    DistanceFromSource,
    ShortestEdges,
    TypicalLengthOrNoise,
}

impl Rules {
    pub(super) const NEWEST: Self = Self {
        version: 3,
        ties: TieRule::TypicalLengthOrNoise,
        sees_fractions: true,
        drops_isolated: true,
        prunes: true,
        transposes: true,
        always_splits: false,
        merges_twins_for_distances: true,
        has_hierarchies: true,
        judges_components: true,
        balances_trees: true,
        foresees_meshes: true,
        shares_searches: true,
        has_pilots: true,
        charges_every_pilot: true,
        exp: libm::exp,
        ln: libm::log,
    };

    const SECOND: Self = Self {
        version: 2,
        ties: TieRule::ShortestEdges,
        sees_fractions: false,
        prunes: false,
        transposes: false,
        foresees_meshes: false,
        judges_components: false,
        balances_trees: false,
        charges_every_pilot: false,
        exp: f64::exp,
        ln: f64::ln,
        ..Self::NEWEST
    };

    const FIRST: Self = Self {
        version: 1,
        ties: TieRule::DistanceFromSource,
        drops_isolated: false,
        always_splits: true,
        merges_twins_for_distances: false,
        has_hierarchies: false,
        shares_searches: false,
        has_pilots: false,
        ..Self::SECOND
    };

    pub(super) fn of(version: u64) -> Self {
        let older = [Self::FIRST, Self::SECOND].into_iter().find(|it| it.version == version);
        older.unwrap_or(Self::NEWEST)
    }
}
