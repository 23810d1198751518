//! R-MAT graphs, after Chakrabarti, Zhan and Faloutsos.
//!
//! The draws are dealt to blocks of the matrix beforehand. A block can then merge its own repeats,
//! so no set of all edges is ever kept.

use rand::Rng;
use rand_distr::Binomial;

use super::descent::{Cell, Descent, cells, distinct};
use super::initiator::Initiator;
use super::{Generator, PIECE, check_size};
use crate::error::{is_probability, require};
use crate::{Direction, Result, random};

#[derive(Clone, Copy)]
struct Block {
    cell: Cell,
    levels: u32,
    draws: u64,
    /// In an undirected graph, the draws of the block across the diagonal.
    mirrored: u64,
}

impl Generator {
    /// An R-MAT graph on 2^`scale` vertices. Each of `draws` picks a quadrant of the adjacency
    /// matrix `scale` times, in proportion to `quadrants`, given row by row. Loops are dropped and
    /// repeats merged. Graph500 uses `[0.57, 0.19, 0.19, 0.05]` and 16 draws a vertex.
    ///
    /// ```
    /// use semigraph_algorithms::Direction;
    /// use semigraph_algorithms::generate::Generator;
    ///
    /// let rmat = Generator::rmat(10, 16 << 10, [0.57, 0.19, 0.19, 0.05], Direction::Directed, 1)?;
    /// assert!(rmat.shuffled(1).graph()?.edge_count() > 10_000);
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the graph would be too large, or `quadrants` are not probabilities that sum to 1.
    pub fn rmat(
        scale: u32,
        draws: u64,
        quadrants: [f64; 4],
        direction: Direction,
        seed: u64,
    ) -> Result<Self> {
        let vertices = check_size("scale", 2usize.checked_pow(scale), draws as f64)?;
        let is_sound = quadrants.into_iter().all(is_probability)
            && (quadrants.iter().sum::<f64>() - 1.0).abs() < 1e-6;
        require!(is_sound, "quadrants", "must be four probabilities that sum to 1");
        let initiator = Initiator::new(quadrants.chunks(2))?;
        let undirected = direction == Direction::Undirected;

        let (mut rng, mut pieces) = (random::stream(seed, u64::MAX - 1), Vec::new());
        let mut blocks = vec![Block { cell: Cell::WHOLE, levels: scale, draws, mirrored: 0 }];
        while let Some(block) = blocks.pop() {
            if block.levels == 0 || block.draws + block.mirrored <= PIECE {
                pieces.push(block);
                continue;
            }
            let mut own = multinomial(block.draws, quadrants, &mut rng);
            let across = multinomial(block.mirrored, quadrants, &mut rng);
            let mut across = [across[0], across[2], across[1], across[3]];
            if undirected && block.cell.row == block.cell.column {
                across[1] = std::mem::take(&mut own[2]);
            }
            for ((entry, draws), mirrored) in cells(&initiator).zip(own).zip(across) {
                let (cell, levels) = (block.cell.enter(2, entry), block.levels - 1);
                if draws + mirrored > 0 {
                    blocks.push(Block { cell, levels, draws, mirrored });
                }
            }
        }
        pieces.reverse();

        let descent = Descent::new(&initiator);
        Ok(Self::new(vertices, direction, pieces.len(), move |piece| {
            let (Block { cell: block, levels, draws, mirrored }, mut rng) =
                (pieces[piece], random::stream(seed, piece as u64));
            // Only a single cell has more draws than a piece, and they all give the same edge.
            let edges = (0..(draws + mirrored).min(PIECE)).map(|draw| {
                let mut inner = descent.draw(levels, &mut rng);
                if draw >= draws {
                    (inner.row, inner.column) = (inner.column, inner.row);
                }
                let Cell { row, column, .. } = block.enter(1 << levels, inner);
                if undirected { (row.min(column), row.max(column)) } else { (row, column) }
            });
            distinct(edges.filter(|(from, to)| from != to).collect())
        }))
    }
}

/// Shares `draws` among the quadrants at random.
fn multinomial(mut draws: u64, quadrants: [f64; 4], rng: &mut impl Rng) -> [u64; 4] {
    std::array::from_fn(|quadrant| {
        let share = quadrants[quadrant] / quadrants[quadrant..].iter().sum::<f64>();
        let taken = Binomial::new(draws, share).map_or(0, |binomial| rng.sample(binomial));
        draws -= taken;
        taken
    })
}
