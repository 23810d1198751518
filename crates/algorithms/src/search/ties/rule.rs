//! The allowance of each block, and the lengths that go with it.

use semigraph_sparse::internal::sort;

use crate::connectivity::{BlockTree, UnionFind};
use crate::spanning::{self, minimum_spanning_forest};
use crate::{Graph, Result, decimal};

/// Streets measured between projected coordinates are off by about 10⁻¹¹ of their size.
pub(crate) const NOISE: f64 = 1e-9;
/// Unless noise calls for more, no allowance is above this fraction of its arc, nor of the shortest
/// edge of the median vertex.
pub(crate) const LARGEST_ALLOWANCE: f64 = 1e-7;
/// Nor above this fraction of the block's shortest edge, by which two paths may truly differ.
pub(super) const SHORTEST_SHARE: f64 = 1.0 / 16.0;
/// Whatever the noise, no allowance is above this fraction of its arc.
pub(super) const NOISE_SHARE: f64 = 0.25;
/// The noise of sums, as a fraction of the typical length: 16 units in the last place of a path
/// through every vertex. It is reckoned for no fewer than about 300 vertices, since a search may come
/// from other blocks, and for no more than about 30,000, since shortest paths are seldom longer.
const ROUNDING_BY_VERTEX: f64 = 16.0 * f64::EPSILON;
pub(crate) const LEAST_ROUNDING: f64 = 1e-12;
const MOST_ROUNDING: f64 = 1e-10;
/// Rounding leaves an allowance this many steps. More would leave fewer bits for exact sums.
const STEPS: f64 = 4096.0;

/// The slack that a detour may have where each length has this noise. On turned grids of up to 300
/// by 300 slacks stay below 8 times the noise, and below 64 times if coordinates have 15 digits.
pub(crate) fn detour_noise(length_noise: f64) -> f64 {
    64.0 * length_noise
}

/// The rule of each block of a graph, none of whose lengths is negative.
pub(crate) struct Rule<'a> {
    pub(super) graph: &'a Graph,
    pub(super) tree: BlockTree,
    pub(super) blocks: Vec<Block>,
    pub(super) tolerance: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The power of ten that makes its lengths whole, if they are short decimals.
    pub(super) scale: Option<f64>,
    vertices: usize,
    typical: f64,
    /// The allowance of computed lengths, before short arcs lower it or noise raises it.
    pub(super) allowance: f64,
    /// The slack that rounding and coordinates can cause.
    pub(super) noise: f64,
    /// The shortest length that is not 0.
    pub(super) shortest: f64,
    pub(super) longest: f64,
    /// A bridge has no second route, and so no ties.
    pub(super) is_bridge: bool,
}

/// The block of a vertex, and its shortest and longest edge there.
type Member = (usize, (f64, f64));

/// The unit of the lengths that [`Rule::apply`] gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// That of the graph, for a search that stops at this radius.
    Given { radius: f64 },
    /// One for each block, which changes no shortest path. A block of huge lengths then cannot
    /// swallow the small differences of the next.
    ByBlock,
}

/// The arcs between different vertices: their ends and positions.
pub(super) fn arcs(graph: &Graph) -> impl Iterator<Item = (u32, u32, usize)> + '_ {
    let heads = graph.arcs().indices();
    graph.vertices().flat_map(move |from| {
        let positions = graph.arcs().row_range(from as usize);
        positions.map(move |at| (from, heads[at], at)).filter(|(from, to, _)| from != to)
    })
}

/// The largest power of two up to `x`, or the least normal number.
pub(super) fn binade(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE)
}

/// Whether decimals that `scale` makes whole say more in their last place than `noise`. Whole numbers
/// always do.
pub(crate) fn outweighs(scale: f64, noise: f64) -> bool {
    scale == 1.0 || noise * scale < 1.0
}

impl<'a> Rule<'a> {
    /// `noise` is the [`detour_noise`] of the coordinates, or 0.
    pub(crate) fn new(graph: &'a Graph, tolerance: Option<f64>, noise: f64) -> Result<Self> {
        let mut rule = Self::by_shortest_edges(graph, tolerance);
        if tolerance.is_some() {
            // Neither the typical length nor the noise then has a part in an allowance.
            return Ok(rule);
        }
        rule.blocks.iter_mut().for_each(|block| {
            block.scale = block.scale.filter(|&scale| outweighs(scale, noise));
        });
        let typical_lengths = rule.typical_lengths()?;
        for (block, typical) in rule.blocks.iter_mut().zip(typical_lengths) {
            let rounding = ROUNDING_BY_VERTEX * block.vertices as f64;
            block.noise = noise.max(typical * rounding.clamp(LEAST_ROUNDING, MOST_ROUNDING));
            block.allowance = (NOISE * typical)
                .min(LARGEST_ALLOWANCE * block.typical)
                .min(SHORTEST_SHARE * block.shortest);
            block.typical = typical;
        }
        Ok(rule)
    }

    /// The rule of the second checkpoint format. It knows no noise, and its typical length is the
    /// median of each vertex's shortest edge.
    pub(crate) fn by_shortest_edges(graph: &'a Graph, tolerance: Option<f64>) -> Self {
        let tree = BlockTree::new(graph);
        let (n, count) = (graph.vertex_count(), tree.head.len());
        // The shortest and the longest edge of each vertex in its home block, then of each head.
        let mut ranges = vec![(f64::INFINITY, 0.0f64); n + count];
        let mut scales = vec![Some(1.0); count];
        for (from, to, at) in arcs(graph) {
            let (block, length) = (tree.block_of(from, to) as usize, graph.weight_at(at));
            scales[block] = scales[block].and_then(|scale| decimal::widen(scale, length));
            for end in [from as usize, to as usize] {
                let range =
                    &mut ranges[if tree.home[end] as usize == block { end } else { n + block }];
                if length > 0.0 {
                    *range = (range.0.min(length), range.1.max(length));
                }
            }
        }

        let homes = tree.home.iter().map(|&home| home as usize).chain(0..count);
        let mut members: Vec<_> = homes.zip(ranges).filter(|&(block, _)| block < count).collect();
        members.sort_unstable_by(|(a, x), (b, y)| a.cmp(b).then(x.0.total_cmp(&y.0)));
        let block = |(members, scale): (&[Member], Option<f64>)| {
            let longest_edges = || members.iter().map(|(_, range)| range.1);
            let (longest, longest_path) =
                (longest_edges().fold(0.0, f64::max), longest_edges().sum());
            let typical = members[(members.len() - 1) / 2].1.0;
            Block {
                scale: scale.filter(|&scale| decimal::is_exact(scale, longest, longest_path)),
                vertices: members.len(),
                typical,
                allowance: NOISE * typical,
                noise: 0.0,
                shortest: members[0].1.0,
                longest,
                is_bridge: members.len() == 2,
            }
        };
        let blocks = members.chunk_by(|a, b| a.0 == b.0).zip(scales).map(block).collect();
        Self { graph, tree, blocks, tolerance }
    }

    /// By block, from Kruskal's algorithm: the length of the edge that first connects half of it.
    fn typical_lengths(&self) -> Result<Vec<f64>> {
        let (n, count) = (self.graph.vertex_count(), self.blocks.len());
        let mut edges = minimum_spanning_forest(self.graph, &spanning::Options::new())?.edges;
        sort::by_key(&mut edges, |&(.., length)| sort::float_key(length));
        // The head of each block has a copy there, so that no set reaches into another block.
        let (sets, mut sizes) = (UnionFind::new(n + count), vec![1; n + count]);
        let mut typical = vec![0.0; count];
        for (u, v, length) in edges {
            let block = self.tree.block_of(u, v) as usize;
            let is_home = |end: u32| self.tree.home[end as usize] as usize == block;
            let [u, v] =
                [u, v].map(|end| sets.find(if is_home(end) { end } else { (n + block) as u32 }));
            let size = sizes[u as usize] + sizes[v as usize];
            sets.union(u, v);
            sizes[sets.find(u) as usize] = size;
            if typical[block] == 0.0 && 2 * size >= self.blocks[block].vertices {
                typical[block] = length;
            }
        }
        Ok(typical)
    }

    /// The blocks that have ties, and forgive noise in them.
    pub(super) fn forgiving_blocks(&self) -> impl Iterator<Item = &Block> {
        let forgives = |block: &&Block| block.scale.is_none() && self.tolerance.is_none();
        self.blocks.iter().filter(|block| !block.is_bridge).filter(forgives)
    }

    /// Whether some allowance is more than [`NOISE`] times its typical length.
    pub(crate) fn follows_coordinates(&self) -> bool {
        self.forgiving_blocks().any(|block| block.noise > NOISE * block.typical)
    }

    /// Whether every tie is one between exact sums.
    pub(crate) fn is_exact(&self) -> bool {
        self.blocks.iter().all(|block| block.is_bridge || self.is_exact_in(block))
    }

    fn is_exact_in(&self, block: &Block) -> bool {
        block.scale.is_some() && self.tolerance.is_none_or(|tolerance| tolerance == 0.0)
    }

    /// The allowance of an arc between different vertices.
    pub(crate) fn allowance(&self, from: u32, to: u32, length: f64) -> f64 {
        self.allowance_in(&self.blocks[self.tree.block_of(from, to) as usize], length)
    }

    pub(super) fn allowance_in(&self, block: &Block, length: f64) -> f64 {
        let most = LARGEST_ALLOWANCE * length;
        match (block.scale, self.tolerance) {
            // Slacks are whole units, and rounding must not decide one that just fits.
            (Some(scale), tolerance) => {
                let units = (tolerance.unwrap_or(0.0) * (length * scale).round()).next_up().floor();
                units / scale + most.min(0.125 / scale)
            }
            (None, None) => most.min(block.allowance).max(block.noise.min(NOISE_SHARE * length)),
            (None, Some(tolerance)) => tolerance * length,
        }
    }

    /// The length and the allowance of each arc, in `unit`.
    ///
    /// Computed lengths are rounded to a fine fixed point. Sums are then exact, so a slack is the
    /// same from whichever vertex the distances are measured.
    pub(crate) fn apply(&self, unit: Unit) -> (Vec<f64>, Vec<f64>) {
        let count = self.graph.arcs().nnz();
        let (mut lengths, mut allowances) = (vec![1.0; count], vec![0.0; count]);
        for (from, to, at) in arcs(self.graph) {
            let block = &self.blocks[self.tree.block_of(from, to) as usize];
            let mut length = self.graph.weight_at(at);
            let allowance = self.allowance_in(block, length);
            let least = self.allowance_in(block, block.shortest).min(NOISE * block.typical);
            let step = binade(least / STEPS);
            if block.scale.is_none() && (f64::EPSILON * length..length).contains(&step) {
                length = (length / step).round() * step;
            }
            (lengths[at], allowances[at]) = match (unit, block.scale) {
                (Unit::Given { .. }, _) => (length, allowance),
                (Unit::ByBlock, _) if block.is_bridge => (1.0, 0.0),
                (Unit::ByBlock, Some(scale)) => {
                    // No unit is finer than the step of the computed lengths.
                    let divisor = binade(block.longest * scale).min(binade(STEPS / NOISE));
                    ((length * scale).round() / divisor, allowance * scale / divisor)
                }
                (Unit::ByBlock, None) => {
                    let divisor = binade(block.typical.max(block.longest * 1e-250));
                    ((length / divisor).max(f64::MIN_POSITIVE), allowance / divisor)
                }
            };
        }
        (lengths, allowances)
    }
}
