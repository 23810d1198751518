//! Joining matrices, cutting one into tiles, and giving one another shape.

use std::borrow::Borrow;
use std::ops::Range;

use crate::error::check_shapes;
use crate::semiring::{Element, First};
use crate::{Index, Matrix, MatrixExpr, Result, Triples, index};

impl<T: Element, I: Index> Matrix<T, I> {
    /// The matrix of some tiles, given row by row.
    ///
    /// ```
    /// use semigraph_sparse::Matrix;
    /// use semigraph_sparse::semiring::First;
    ///
    /// let b: Matrix<u32> = Matrix::build((1, 2), [(0, 1, 7)], First)?;
    /// let (left, right) = (Matrix::new((1, 1))?, Matrix::new((2, 2))?);
    /// let bipartite = Matrix::concat(&[[&left, &b], [&b.t(), &right]])?;
    /// assert!(bipartite.iter().eq([(0, 2, &7), (2, 0, &7)]));
    /// assert_eq!(bipartite.split(&[1, 2], &[1, 2])?[0][1], b);
    /// # Ok::<(), semigraph_sparse::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the tiles of a row differ in height, two rows differ in width, or the result is too large.
    #[doc(alias = "hstack", alias = "vstack")]
    pub fn concat<Tile: Borrow<Self>>(tiles: &[impl AsRef<[Tile]>]) -> Result<Self> {
        let mut shape: Option<(usize, usize)> = None;
        let mut corners = Vec::new();
        for row in tiles.iter().map(AsRef::as_ref).filter(|row| !row.is_empty()) {
            let (top, mut band) = (shape.map_or(0, |it| it.0), (row[0].borrow().nrows(), 0));
            for tile in row.iter().map(Tile::borrow) {
                check_shapes(tile.nrows() == band.0, "concat", band, tile.shape())?;
                corners.push((top, band.1, tile));
                band.1 = total::<I>(&[band.1, tile.ncols()])?;
            }
            let above = shape.unwrap_or((0, band.1));
            check_shapes(above.1 == band.1, "concat", above, band)?;
            shape = Some((total::<I>(&[top, band.0])?, band.1));
        }
        let mut triples = Triples::new(shape.unwrap_or_default())?;
        for (top, left, tile) in corners {
            tile.iter()
                .try_for_each(|(i, j, value)| triples.push(top + i, left + j, value.clone()))?;
        }
        triples.into_matrix(First)
    }

    /// The tiles of these heights and widths, row by row. It undoes [`concat`](Self::concat).
    ///
    /// # Errors
    /// If they do not add up to the shape.
    pub fn split(&self, heights: &[usize], widths: &[usize]) -> Result<Vec<Vec<Self>>> {
        let covered = (total::<I>(heights)?, total::<I>(widths)?);
        check_shapes(covered == self.shape(), "split", self.shape(), covered)?;
        let row = |rows: Range<usize>| {
            ranges(widths).map(|columns| self.extract(rows.clone(), columns).eval()).collect()
        };
        ranges(heights).map(row).collect()
    }

    /// The same entries, read row by row, in a shape with as many positions. To go column by column,
    /// reshape the [transpose](Self::t) and transpose the result.
    pub fn reshape(&self, shape: (usize, usize)) -> MatrixExpr<'_, T, I> {
        MatrixExpr::new(shape, move |mask, _| {
            let (old, new) = (self.ncols() as u128, shape.1 as u128);
            let fits = self.nrows() as u128 * old == shape.0 as u128 * new;
            check_shapes(fits, "reshape", self.shape(), shape)?;
            let moved = self.iter().map(|(i, j, value)| {
                let place = i as u128 * old + j as u128;
                ((place / new) as usize, (place % new) as usize, value.clone())
            });
            Self::build(shape, moved, First)?.masked(mask)
        })
    }
}

fn total<I: Index>(sizes: &[usize]) -> Result<usize> {
    index::dimension::<I>(sizes.iter().map(|&size| size as u128).sum())
}

/// Consecutive ranges of these sizes.
fn ranges(sizes: &[usize]) -> impl Iterator<Item = Range<usize>> {
    sizes.iter().scan(0, |start, size| Some(std::mem::replace(start, *start + size)..*start))
}
