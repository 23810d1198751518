//! Drawing a cell of a Kronecker power in proportion to its value.
//!
//! The descent picks an entry of the initiator at each level. Here it takes several levels at a
//! time, from alias tables of small powers.

use rand::Rng;
use rand_distr::weighted::WeightedAliasIndex;

use super::initiator::Initiator;

/// The most cells in a table, which then takes about 100 KB of the cache.
const TABLE_CELLS: usize = 4096;

/// A cell of a power, or the block of a larger power that starts with it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) value: f64,
}

impl Cell {
    /// The only cell of the zeroth power.
    pub(super) const WHOLE: Self = Self { row: 0, column: 0, value: 1.0 };

    /// The cell `inner` of a power of side `side`, inside this block.
    #[inline]
    pub(super) fn enter(self, side: u32, inner: Self) -> Self {
        Self {
            row: self.row * side + inner.row,
            column: self.column * side + inner.column,
            value: self.value * inner.value,
        }
    }
}

pub(super) struct Descent {
    /// For the powers 1, 2, …; none if the initiator is all zeros.
    powers: Vec<Power>,
}

struct Power {
    side: u32,
    cells: Vec<Cell>,
    choice: WeightedAliasIndex<f64>,
}

/// The entries of an initiator, row by row.
pub(super) fn cells(initiator: &Initiator) -> impl Iterator<Item = Cell> + Clone {
    let size = initiator.size() as u32;
    let cell = move |(at, &value): (u32, &f64)| Cell { row: at / size, column: at % size, value };
    (0..).zip(&initiator.entries).map(cell)
}

impl Descent {
    pub(super) fn new(initiator: &Initiator) -> Self {
        let size = initiator.size() as u32;
        let entries: Vec<Cell> = cells(initiator).filter(|cell| cell.value > 0.0).collect();
        let (mut powers, mut side, mut cells) = (Vec::new(), size, entries.clone());
        while let Ok(choice) = WeightedAliasIndex::new(cells.iter().map(|it| it.value).collect()) {
            let grows = cells.len() * entries.len() <= TABLE_CELLS && side < 1 << 12;
            let parts = |outer: Cell| entries.iter().map(move |&inner| outer.enter(size, inner));
            let next = cells.iter().copied().filter(|_| grows).flat_map(parts).collect();
            powers.push(Power { side, cells: std::mem::replace(&mut cells, next), choice });
            side = side.saturating_mul(size);
        }
        Self { powers }
    }

    /// A cell of the given power.
    #[inline]
    pub(super) fn draw(&self, mut levels: u32, rng: &mut impl Rng) -> Cell {
        let mut cell = Cell::WHOLE;
        while levels > 0 {
            let taken = self.powers.len().min(levels as usize);
            let power = &self.powers[taken - 1];
            cell = cell.enter(power.side, power.cells[rng.sample(&power.choice)]);
            levels -= taken as u32;
        }
        cell
    }
}

/// Sorts edges and merges those that collide.
pub(super) fn distinct(mut edges: Vec<(u32, u32)>) -> Vec<(u32, u32)> {
    edges.sort_unstable_by_key(|&(from, to)| u64::from(from) << 32 | u64::from(to));
    edges.dedup();
    edges
}
