//! Reading a scipy sparse array in place, straight into compressed rows.

use numpy::PyReadonlyArray1;
use numpy::ndarray::ArrayView1;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use semigraph::sparse::internal::{compress, memory};
use semigraph::sparse::{self, Csr};

use crate::error;
use crate::given::{Given, direction};
use crate::graph::Graph;
use crate::weights::Widener;

/// An array of any of some dtypes, and a view that reads it as one type without copying it.
macro_rules! any_dtype {
    ($array:ident, $view:ident as $wide:ty: $($variant:ident($dtype:ty)),+) => {
        #[derive(FromPyObject)]
        enum $array<'py> { $($variant(PyReadonlyArray1<'py, $dtype>)),+ }

        enum $view<'a> { $($variant(ArrayView1<'a, $dtype>)),+ }

        impl $array<'_> {
            fn view(&self) -> $view<'_> {
                match self { $(Self::$variant(array) => $view::$variant(array.as_array())),+ }
            }
        }

        impl $view<'_> {
            fn get(&self, at: usize) -> Option<$wide> {
                match self { $(Self::$variant(view) => view.get(at).map(|&x| x as $wide)),+ }
            }
        }
    };
}

any_dtype!(Indices, IndexView as usize: I32(i32), I64(i64));
any_dtype!(Values, ValueView as f64: F64(f64), F32(f32), I64(i64), I32(i32), I16(i16), I8(i8),
    U64(u64), U32(u32), U16(u16), U8(u8));

/// The parts of an array in the format `csr`, `csc` or `coo`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Sparse<'py> {
    format: String,
    shape: (usize, usize),
    entries: usize,
    /// Offsets, or in `coo` the rows.
    major: Indices<'py>,
    minor: Indices<'py>,
    values: Values<'py>,
}

impl Sparse<'_> {
    /// Repeated entries add up, as they do in scipy.
    pub(crate) fn matrix(&self) -> PyResult<Csr<f64>> {
        let values = self.values.view();
        self.compress(|at| values.get(at), |a, b| a + b)
    }

    /// The matrix with its values taken as weights, and by what fraction rounding may part them.
    fn weights(&self) -> PyResult<(Csr<f64>, f64)> {
        Ok(match self.values.view() {
            ValueView::F32(values) => {
                let mut widener = Widener::default();
                let value = |at| values.get(at).map(|&value| widener.widen(value));
                (self.compress(value, |a, b| a + b)?, 1e-6)
            }
            ValueView::F64(_) => (self.matrix()?, 1e-12),
            _ => (self.matrix()?, 0.0),
        })
    }

    pub(crate) fn pattern(&self) -> PyResult<Csr<()>> {
        self.compress(|_| Some(()), |(), ()| ())
    }

    /// Visits each entry's row, column and place. `None` means that the arrays are inconsistent.
    fn visit(&self, mut visit: impl FnMut(usize, usize, usize) -> Option<()>) -> Option<()> {
        let (major, minor) = (self.major.view(), self.minor.view());
        let mut checked = |row, column, at| {
            (row < self.shape.0 && column < self.shape.1).then(|| visit(row, column, at))?
        };
        if self.format == "coo" {
            return (0..self.entries)
                .try_for_each(|at| checked(major.get(at)?, minor.get(at)?, at));
        }
        let by_rows = self.format == "csr";
        for line in 0..if by_rows { self.shape.0 } else { self.shape.1 } {
            let (start, end) = (major.get(line)?, major.get(line + 1)?);
            (start <= end).then_some(())?;
            for at in start..end {
                let other = minor.get(at)?;
                if by_rows { checked(line, other, at) } else { checked(other, line, at) }?;
            }
        }
        Some(())
    }

    /// A counting sort by row, whose output arrays are the only copy made.
    fn compress<T: Copy + Send + Sync>(
        &self,
        mut value: impl FnMut(usize) -> Option<T>,
        add: fn(T, T) -> T,
    ) -> PyResult<Csr<T>> {
        let malformed = || PyValueError::new_err("the sparse array's indices do not fit its shape");
        memory::check::<usize>(self.shape.0 as u128).map_err(error::of_matrix)?;
        let (mut positions, mut values) = (Vec::new(), Vec::new());
        let list = |row: usize, column: usize, at| {
            positions.push([u32::try_from(row).ok()?, u32::try_from(column).ok()?]);
            values.push(value(at)?);
            (row < self.shape.0 && column < self.shape.1).then_some(())
        };
        self.visit(list).ok_or_else(malformed)?;
        Ok(compress(self.shape, positions, values, &|&a, &b| add(a, b)))
    }
}

/// A vector, or `MemoryError` where Rust would end the process.
pub(crate) fn filled<T: Clone>(length: usize, value: T) -> PyResult<Vec<T>> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(length).map_err(|_| {
        PyMemoryError::new_err(format!("an array of {length} numbers does not fit in memory"))
    })?;
    vector.resize(length, value);
    Ok(vector)
}

/// Whether each entry has a mirror image, and `agree` holds of the places of every such two.
///
/// In linear time: going down the rows meets the entries of each column in the order of its row.
fn is_symmetric<T>(matrix: &Csr<T>, mut agree: impl FnMut(usize, usize) -> bool) -> bool {
    let (mut next, columns) = (matrix.offsets().to_vec(), matrix.indices());
    let mut is_mirrored = |row: usize, at: usize| {
        let column = columns[at] as usize;
        let back = next[column];
        next[column] += 1;
        back < matrix.offsets()[column + 1] && columns[back] as usize == row && agree(at, back)
    };
    matrix.nrows() == matrix.ncols()
        && (0..matrix.nrows()).all(|row| matrix.row_range(row).all(|at| is_mirrored(row, at)))
}

/// Makes a matrix symmetric if it is so within `tolerance`, and says whether it now is. Of two
/// values that differ, the lesser stays.
fn round_to_symmetric(matrix: Csr<f64>, tolerance: f64) -> sparse::Result<(Csr<f64>, bool)> {
    let (values, mut lowered) = (matrix.values(), Vec::new());
    let symmetric = is_symmetric(&matrix, |at, back| {
        let (here, there) = (values[at], values[back]);
        let is_close = (here - there).abs() <= tolerance * here.abs().min(there.abs());
        if is_close && there < here {
            lowered.push((at, there));
        }
        is_close || here == there
    });
    if !symmetric || lowered.is_empty() {
        return Ok((matrix, symmetric));
    }
    let (n, (offsets, columns, mut values)) = (matrix.nrows(), matrix.into_parts());
    lowered.into_iter().for_each(|(at, value)| values[at] = value);
    Ok((Csr::new((n, n), offsets, columns, values)?, true))
}

#[pyfunction]
pub(crate) fn from_sparse(array: Sparse<'_>, given: Given<'_>) -> PyResult<Graph> {
    let directed: Option<bool> = given.get("directed")?;
    if given.require("weighted")? {
        let (matrix, tolerance) = array.weights()?;
        Graph::build(&given, |_| {
            let (matrix, symmetric) = match directed {
                Some(true) => (matrix, false),
                _ => round_to_symmetric(matrix, tolerance)?,
            };
            semigraph::Graph::from_weights(matrix, direction(directed.unwrap_or(!symmetric)))
        })
    } else {
        let pattern = array.pattern()?;
        Graph::build(&given, |_| {
            let directed = directed.unwrap_or_else(|| !is_symmetric(&pattern, |_, _| true));
            semigraph::Graph::from_pattern(pattern, direction(directed))
        })
    }
}
