//! Which rank holds which entry (section 2.4.2 of Kepner and Gilbert's book).

use std::num::NonZeroUsize;
use std::ops::Range;

use crate::{Result, invalid};

/// The most ranks, and the most tiles, of a layout.
const MOST_TILES: usize = 1 << 24;

/// How the rows of a matrix, and likewise its columns, are cut into parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Distribution {
    /// Each part is one run of consecutive indices.
    Block,
    /// Indices are dealt to the parts in turn, which evens out a matrix with a dense corner.
    Cyclic,
    /// Runs of this many indices are dealt in turn.
    BlockCyclic(NonZeroUsize),
}

/// Runs of 61. Generated graphs tie a vertex's degree to the bits of its number, so runs whose length
/// is a power of two would give one rank all the busiest.
impl Default for Distribution {
    fn default() -> Self {
        Self::BlockCyclic(const { NonZeroUsize::new(61).unwrap() })
    }
}

/// The owner of each tile, where a tile is a part of the rows crossed with a part of the columns.
///
/// ```
/// use semigraph_distributed::{Distribution, Layout};
///
/// let layout = Layout::grid((2, 3), Distribution::Block)?;
/// assert_eq!(layout.owner((100, 100), 50, 99), 5);
/// # Ok::<(), semigraph_distributed::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Layout {
    distribution: Distribution,
    parts: (usize, usize),
    /// By tile, row by row.
    pub(crate) owners: Vec<usize>,
    ranks: usize,
}

impl Layout {
    /// A grid of ranks with a tile each, numbered row by row. With one column of ranks, each holds
    /// whole rows.
    ///
    /// # Errors
    /// If a side is 0, or there are more than 2²⁴ ranks.
    pub fn grid((rows, columns): (usize, usize), distribution: Distribution) -> Result<Self> {
        let ranks = rows.saturating_mul(columns);
        check_count(ranks)?;
        Ok(Self { distribution, parts: (rows, columns), owners: (0..ranks).collect(), ranks })
    }

    /// The [`grid`](Self::grid) of this many ranks that is nearest to a square, and no wider than
    /// tall.
    ///
    /// # Errors
    /// As for [`grid`](Self::grid).
    pub fn squarest(ranks: usize, distribution: Distribution) -> Result<Self> {
        check_count(ranks)?;
        let columns = (1..=ranks.isqrt()).rfind(|&columns| ranks.is_multiple_of(columns));
        let columns = columns.unwrap_or(1);
        Self::grid((ranks / columns, columns), distribution)
    }

    /// Any assignment of tiles to ranks, given row by row.
    ///
    /// # Errors
    /// If the rows are empty or differ in length, or an owner is not below `ranks`.
    pub fn mapped(
        ranks: usize,
        owners: &[impl AsRef<[usize]>],
        distribution: Distribution,
    ) -> Result<Self> {
        let parts = (owners.len(), owners.first().map_or(0, |row| row.as_ref().len()));
        if owners.iter().any(|row| row.as_ref().len() != parts.1) {
            return Err(invalid("layout", "the rows of owners differ in length"));
        }
        let owners: Vec<usize> = owners.iter().flat_map(AsRef::as_ref).copied().collect();
        [ranks, owners.len()].into_iter().try_for_each(check_count)?;
        match owners.iter().find(|&&owner| owner >= ranks) {
            Some(owner) => {
                Err(invalid("layout", format!("there is no rank {owner} among {ranks}")))
            }
            None => Ok(Self { distribution, parts, owners, ranks }),
        }
    }

    /// How many ranks it is for.
    pub fn ranks(&self) -> usize {
        self.ranks
    }

    /// How rows and columns are cut.
    pub fn distribution(&self) -> Distribution {
        self.distribution
    }

    /// The numbers of parts of the rows and of the columns.
    pub fn parts(&self) -> (usize, usize) {
        self.parts
    }

    /// The owners of the tiles, row by row.
    pub fn owners(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.owners.chunks(self.parts.1)
    }

    /// The rank that holds an entry of a matrix of this shape.
    pub fn owner(&self, shape: (usize, usize), row: usize, column: usize) -> usize {
        self.owners[self.tiling(shape).tile(row, column)]
    }

    pub(crate) fn tiling(&self, (nrows, ncols): (usize, usize)) -> Tiling {
        let cut = |len: usize, parts| match self.distribution {
            Distribution::Block => Cut { run: len.div_ceil(parts).max(1), parts },
            Distribution::Cyclic => Cut { run: 1, parts },
            Distribution::BlockCyclic(run) => Cut { run: run.get(), parts },
        };
        Tiling([cut(nrows, self.parts.0), cut(ncols, self.parts.1)])
    }

    /// Whether each rank has exactly one tile.
    pub(crate) fn is_grid(&self) -> bool {
        self.owners.iter().copied().eq(0..self.ranks)
    }

    /// For each row of tiles, or each column, the ranks that own one of them, ascending.
    pub(crate) fn members(&self, axis: Axis) -> Vec<Vec<usize>> {
        let mut lines = vec![Vec::new(); [self.parts.0, self.parts.1][axis as usize]];
        for (tile, &owner) in self.owners.iter().enumerate() {
            lines[self.line(axis, tile)].push(owner);
        }
        for line in &mut lines {
            line.sort_unstable();
            line.dedup();
        }
        lines
    }

    /// The tiles of a rank, as few rectangles as its rows of tiles allow.
    pub(crate) fn rectangles(&self, rank: usize) -> Rectangles {
        let mut columns: Vec<Vec<bool>> = Vec::new();
        let rectangle = |owners: &[usize]| {
            let own: Vec<bool> = owners.iter().map(|&owner| owner == rank).collect();
            own.contains(&true).then(|| {
                columns.iter().position(|known| *known == own).unwrap_or_else(|| {
                    columns.push(own);
                    columns.len() - 1
                })
            })
        };
        Rectangles { by_row: self.owners().map(rectangle).collect(), columns }
    }

    /// The row or the column of tiles that a tile is in.
    pub(crate) fn line(&self, axis: Axis, tile: usize) -> usize {
        match axis {
            Axis::Rows => tile / self.parts.1,
            Axis::Columns => tile % self.parts.1,
        }
    }

    /// The ranges of the inner dimension that SUMMA takes in turn. There are enough of them that a
    /// rank receives in each about as much as it holds.
    pub(crate) fn stages(&self, inner: usize) -> Stages {
        let count = if self.is_grid() {
            self.parts.0.max(self.parts.1)
        } else {
            (self.ranks - 1).isqrt() + 1
        };
        Stages { count, width: inner.div_ceil(count).max(1) }
    }
}

fn check_count(count: usize) -> Result<()> {
    match count {
        1..=MOST_TILES => Ok(()),
        _ => Err(invalid("layout", format!("needs from 1 to {MOST_TILES} ranks and tiles"))),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    Rows,
    Columns,
}

/// The rows of tiles in which a rank owns the same columns form a rectangle. That is stored and
/// multiplied as one matrix, since each column of tiles that is taken alone reads all of A's row again.
#[derive(Debug)]
pub(crate) struct Rectangles {
    /// By row of tiles: its rectangle, if the rank has a tile there.
    pub(crate) by_row: Vec<Option<usize>>,
    /// By rectangle: whether it has each column of tiles.
    pub(crate) columns: Vec<Vec<bool>>,
}

#[derive(Debug, Clone, Copy)]
struct Cut {
    run: usize,
    parts: usize,
}

/// A layout's cuts through a matrix of a given shape.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tiling([Cut; 2]);

impl Tiling {
    pub(crate) fn part(&self, axis: Axis, index: usize) -> usize {
        let Cut { run, parts } = self.0[axis as usize];
        index / run % parts
    }

    pub(crate) fn tile(&self, row: usize, column: usize) -> usize {
        self.part(Axis::Rows, row) * self.0[1].parts + self.part(Axis::Columns, column)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Stages {
    pub(crate) count: usize,
    width: usize,
}

impl Stages {
    pub(crate) fn of(&self, inner: usize) -> usize {
        inner / self.width
    }

    pub(crate) fn ranges(self) -> impl Iterator<Item = Range<usize>> {
        let start = move |stage: usize| stage.saturating_mul(self.width);
        (0..self.count).map(move |stage| start(stage)..start(stage + 1))
    }
}
