//! The small matrix whose powers are the model.

use std::fmt;
use std::str::FromStr;

use crate::error::{is_probability, require};
use crate::{Error, Result};

/// A square matrix of probabilities, at least 2 × 2. As text, rows are parted by semicolons.
///
/// ```
/// use semigraph_algorithms::kronecker::Initiator;
///
/// let initiator: Initiator = "0.9 0.5; 0.5 0.1".parse()?;
/// assert_eq!(initiator.power_for(1000), 10);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Initiator {
    pub(crate) size: usize,
    /// Row by row.
    pub(crate) entries: Vec<f64>,
}

impl Initiator {
    /// Takes the rows.
    ///
    /// # Errors
    /// If they are not square, fewer than two, or hold a number outside 0 to 1.
    pub fn new(rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        let rows: Vec<_> = rows.into_iter().collect();
        let size = rows.len();
        require!(size >= 2, "initiator", "needs at least two rows, as in \"0.9 0.5; 0.5 0.1\"");
        for (number, row) in (1..).zip(rows.iter().map(AsRef::as_ref)) {
            let len = row.len();
            require!(
                len == size,
                "initiator",
                "has {size} rows, but {len} entries in row {number}"
            );
            for &it in row {
                let is_sound = is_probability(it);
                require!(is_sound, "initiator", "{it} in row {number} is not a probability");
            }
        }
        Ok(Self { size, entries: rows.iter().flat_map(AsRef::as_ref).copied().collect() })
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.entries.chunks(self.size)
    }

    /// Whether it equals its transpose.
    pub fn is_symmetric(&self) -> bool {
        *self == self.transposed()
    }

    /// The least power, from 1, that has this many vertices or more.
    pub fn power_for(&self, vertices: usize) -> u32 {
        (vertices.max(2) - 1).ilog(self.size) + 1
    }

    pub(crate) fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> f64) -> Self {
        let entries = (0..size * size).map(|index| entry(index / size, index % size)).collect();
        Self { size, entries }
    }

    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        self.entries[row * self.size + column]
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.size, |row, column| self.at(column, row))
    }
}

impl FromStr for Initiator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fault = |word| Error::option("initiator", format!("{word:?} is not a number"));
        let number = |word| str::parse(word).map_err(|_| fault(word));
        let row = |row| str::split(row, [' ', '\t', ',']).filter(|it| !it.is_empty()).map(number);
        let text = text.trim().trim_matches(['[', ']']);
        let rows = text.split([';', '\n']).filter(|row| !row.trim().is_empty());
        Self::new(rows.map(|it| row(it.trim()).collect()).collect::<Result<Vec<Vec<f64>>>>()?)
    }
}

impl fmt::Display for Initiator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, entry) in self.entries.iter().enumerate() {
            formatter.write_str(match index {
                0 => "",
                _ if index % self.size == 0 => "; ",
                _ => " ",
            })?;
            entry.fmt(formatter)?;
        }
        Ok(())
    }
}
