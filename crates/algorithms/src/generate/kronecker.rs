//! Stochastic Kronecker graphs, with each edge present with exactly its probability.
//!
//! Dropping the expected number of edges by recursive descent, as in section 9.3.6 of Kepner and
//! Gilbert's book, gets likely cells wrong whether collisions are merged or redrawn. But a cell hit
//! by a Poisson process of rate −ln(1 − p) is occupied with probability p. So we drop slightly too
//! many, thin them to that rate, and merge collisions. Blocks with a cell too likely for that are
//! split, down to single cells if need be. The time stays linear in the edges.

use rand::Rng;
use rand_distr::Poisson;

use super::descent::{Cell, Descent, cells, distinct};
use super::initiator::Initiator;
use super::{Edge, Generator, PIECE, check_size};
use crate::error::require;
use crate::{Direction, Result, random};

struct Model {
    initiator: Initiator,
    descent: Descent,
    sum: f64,
    largest: f64,
    direction: Direction,
}

impl Generator {
    /// The graph in which each edge is present with its probability in a Kronecker power of
    /// `initiator`. An initiator of zeros and ones gives the exact power. Loops are kept.
    ///
    /// ```
    /// use semigraph_algorithms::Direction;
    /// use semigraph_algorithms::generate::Generator;
    ///
    /// let graph = Generator::kronecker(&"1 1; 1 0".parse()?, 5, Direction::Directed, 0)?.graph()?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (32, 243));
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the graph would be too large, or is to be undirected and `initiator` is not symmetric.
    pub fn kronecker(
        initiator: &Initiator,
        power: u32,
        direction: Direction,
        seed: u64,
    ) -> Result<Self> {
        let sum: f64 = initiator.entries.iter().sum();
        check_size("power", initiator.size().checked_pow(power), sum.powf(power.into()))?;
        Self::product(&Initiator::from_fn(1, |_, _| 1.0), initiator, power, direction, seed)
    }

    /// The same for the Kronecker product of `leading` and that power, whose size has been checked.
    pub(super) fn product(
        leading: &Initiator,
        initiator: &Initiator,
        power: u32,
        direction: Direction,
        seed: u64,
    ) -> Result<Self> {
        let fits = direction == Direction::Directed || initiator.is_symmetric();
        require!(fits, "initiator", "must be symmetric for an undirected graph");
        let sum: f64 = initiator.entries.iter().sum();
        let largest = initiator.entries.iter().copied().fold(0.0, f64::max);
        let vertices = leading.size() * initiator.size().pow(power);
        let (initiator, descent) = (initiator.clone(), Descent::new(initiator));
        let model = Model { initiator, descent, sum, largest, direction };
        let mut pieces = Vec::new();
        for block in cells(leading).filter(|block| model.is_wanted(block.row, block.column)) {
            model.split(block, power, &mut pieces);
        }
        Ok(Self::new(vertices, direction, pieces.len(), move |piece| {
            let ((block, levels), mut edges) = (pieces[piece], Vec::new());
            model.fill(block, levels, &mut random::stream(seed, piece as u64), &mut edges);
            edges.retain(|&(from, to)| model.is_wanted(from, to));
            distinct(edges)
        }))
    }
}

impl Model {
    /// An undirected graph is the upper triangle.
    fn is_wanted(&self, row: u32, column: u32) -> bool {
        self.direction == Direction::Directed || row <= column
    }

    fn parts(&self, block: Cell) -> impl Iterator<Item = Cell> {
        let parts = cells(&self.initiator)
            .map(move |entry| block.enter(self.initiator.size() as u32, entry));
        parts.filter(|part| part.value > 0.0 && self.is_wanted(part.row, part.column))
    }

    fn split(&self, block: Cell, levels: u32, pieces: &mut Vec<(Cell, u32)>) {
        if block.value * self.sum.powi(levels as i32) <= PIECE as f64 {
            pieces.push((block, levels));
        } else {
            self.parts(block).for_each(|part| self.split(part, levels - 1, pieces));
        }
    }

    fn fill(&self, block: Cell, levels: u32, rng: &mut impl Rng, edges: &mut Vec<Edge>) {
        let likeliest = block.value * self.largest.powi(levels as i32);
        if levels == 0 {
            return edges.extend(rng.random_bool(block.value).then_some((block.row, block.column)));
        }
        if likeliest > 0.5 {
            return self.parts(block).for_each(|part| self.fill(part, levels - 1, rng, edges));
        }
        let excess = |probability: f64| -(-probability).ln_1p() / probability;
        let (most, side) = (excess(likeliest), (self.initiator.size() as u32).pow(levels));
        // No distribution has a rate of zero, and such a block has no edges.
        let Ok(drops) = Poisson::new(most * block.value * self.sum.powi(levels as i32)) else {
            return;
        };
        for _ in 0..rng.sample(drops) as u64 {
            let cell = block.enter(side, self.descent.draw(levels, rng));
            let draw = most * rng.random::<f64>();
            if draw < 1.0 || draw < excess(cell.value) {
                edges.push((cell.row, cell.column));
            }
        }
    }
}
