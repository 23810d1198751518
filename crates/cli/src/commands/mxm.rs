use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use semigraph::io::{self, Value};
use semigraph::semiring::{BinaryOp, Max, Min, Monoid, MonoidFn, Named, Semiring, Visitor};
use semigraph::sparse::{self, MatrixMask};
use semigraph_distributed::{self as distributed, Communicator, DistributedMatrix, Mask, Method};

use super::Command;
use crate::choice::among;
use crate::console::counted;

use crate::destination::Product;
use crate::job::Job;
use crate::layout::LayoutArgs;
use crate::matrices::{Fold, Matrix, SUM};
use crate::ranks::{HAS_MPI, Ranks};

const METHODS: &[(&str, Method)] =
    &[("summa", Method::Summa), ("cannon", Method::Cannon), ("ring", Method::Ring)];

/// 2⁵³. Below it every integer is a float.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// Multiply two sparse matrices over a semiring
///
/// Reads and writes Matrix Market. Entries of a pattern count as 1, and repeated values add up.
/// The result is of integers if both operands are and no rounding can have occurred. To square a
/// graph in any other format, name its file as both A and B. Of its parallel edges, a min-
/// semiring takes the least and a max- semiring the greatest.
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  semigraph mxm roads.mtx roads.mtx --semiring min-plus -o two-legs.mtx"
)]
pub(crate) struct Mxm {
    /// The left matrix; - is standard input
    a: PathBuf,
    /// The right matrix
    b: PathBuf,
    /// How to add and to multiply
    #[arg(long, value_name = "NAME", default_value = "plus-times", value_parser = semirings())]
    semiring: Named,
    /// Compute only the positions at which this matrix has an entry
    #[arg(long, value_name = "M")]
    mask: Option<PathBuf>,
    /// Ignore the entries of the mask that are zero
    #[arg(long, requires = "mask")]
    mask_values: bool,
    /// Compute only the positions outside the mask
    #[arg(long, requires = "mask")]
    complement: bool,
    /// Use the transpose of A
    #[arg(long)]
    transpose_a: bool,
    /// Use the transpose of B
    #[arg(long)]
    transpose_b: bool,
    #[command(flatten)]
    layout: LayoutArgs,
    /// How the operands travel; cannon needs a square grid, and ring, the 1D algorithm, a grid of
    /// one column [default: summa]
    #[arg(long, value_parser = among(METHODS), requires = "mpi")]
    method: Option<Method>,
}

fn semirings() -> impl TypedValueParser<Value = Named> {
    let names = PossibleValuesParser::new(Named::ALL.iter().map(|semiring| semiring.name()));
    names.try_map(|name| Named::from_name(&name).ok_or("no such semiring"))
}

impl Command for Mxm {
    const PRODUCT: Product = Product::Bytes(&["mtx"]);

    fn uses_ranks(&self) -> bool {
        true
    }

    fn run(self, job: &Job) -> Result<()> {
        let paths: Vec<&PathBuf> = [&self.a, &self.b].into_iter().chain(&self.mask).collect();
        if HAS_MPI && let Some(ranks) = &job.ranks {
            return self.run_shared(job, ranks, &paths);
        }
        self.run_alone(job, &paths)
    }
}

impl Mxm {
    fn parallel_edges(&self) -> Fold {
        match self.semiring.name().split_once('-') {
            Some(("min", _)) => |a, b| Min.apply(a, b),
            Some(("max", _)) => |a, b| Max.apply(a, b),
            _ => SUM,
        }
    }

    fn run_alone(&self, job: &Job, paths: &[&PathBuf]) -> Result<()> {
        let operands = job.read_operands(paths, self.parallel_edges())?;
        let oriented = |at: usize, transposed: bool| {
            let matrix = &operands[at].matrix;
            if transposed { matrix.t() } else { matrix.clone() }
        };
        let (a, b) = (oriented(0, self.transpose_a), oriented(1, self.transpose_b));
        let mask = operands.get(2).map(|mask| {
            let mask =
                if self.mask_values { mask.matrix.values() } else { mask.matrix.structure() };
            if self.complement { !mask } else { mask }
        });
        let product = self.semiring.visit(Multiply { a: &a, b: &b, mask })?;

        let extent = |matrix: &Matrix| Extent {
            entries: matrix.nnz(),
            largest: matrix.reduce(largest()),
            least: matrix.reduce(Min),
        };
        let exact = operands[0].integer
            && operands[1].integer
            && self
                .is_exact(job, a.ncols(), [&a, &b].map(extent), || Ok(product.reduce(largest())))?;
        let entries = product.iter().map(|(row, column, &value)| (row, column, value));
        job.write_with(|out| write(out, product.shape(), product.nnz(), entries, exact))
    }

    fn run_shared(&self, job: &Job, ranks: &Arc<Ranks>, paths: &[&PathBuf]) -> Result<()> {
        let method = self.method.unwrap_or_default();
        let layout = self.layout.resolve(ranks.size(), method == Method::Ring)?;
        let operands = job.read_shared_operands(ranks, paths, self.parallel_edges(), &layout)?;
        let oriented = |at: usize, transposed: bool| {
            let matrix = &operands[at].matrix;
            if transposed { matrix.transpose() } else { Ok(matrix.clone()) }
        };
        let (a, b) = (oriented(0, self.transpose_a)?, oriented(1, self.transpose_b)?);
        let mask = operands.get(2).map(|mask| {
            let mask =
                if self.mask_values { mask.matrix.values() } else { mask.matrix.structure() };
            if self.complement { !mask } else { mask }
        });
        let (product, bytes) =
            ranks.metered(|| self.semiring.visit(MultiplyShared { a: &a, b: &b, mask, method }))?;
        job.tell(&format!(
            "{} sent {} to multiply",
            counted(ranks.size(), "rank", "ranks"),
            counted(bytes as usize, "byte", "bytes")
        ));

        let extent = |matrix: &DistributedMatrix<f64>| -> Result<_> {
            Ok(Extent {
                entries: matrix.nnz()?,
                largest: matrix.reduce(largest())?,
                least: matrix.reduce(Min)?,
            })
        };
        let exact = operands[0].integer
            && operands[1].integer
            && self.is_exact(job, a.shape().1, [extent(&a)?, extent(&b)?], || {
                Ok(product.reduce(largest())?)
            })?;
        let count = product.nnz()?;
        job.write_with(|out| {
            product.gather(|entries| {
                if job.leads() {
                    write(out, product.shape(), count, entries, exact)
                } else {
                    Ok(())
                }
            })?
        })
    }

    /// Whether a product of integers is free of rounding: no entry and no partial sum reaches 2⁵³.
    /// `product` gives its largest absolute value.
    fn is_exact(
        &self,
        job: &Job,
        inner: usize,
        [a, b]: [Extent; 2],
        product: impl FnOnce() -> Result<f64>,
    ) -> Result<bool> {
        let factor = a.largest.max(b.largest);
        let term = if self.semiring == Named::PlusTimes { a.largest * b.largest } else { factor };
        let terms = inner.min(a.entries).min(b.entries) as f64;
        // Under any semiring, small operands spare a pass over the product.
        if (a.largest + 1.0) * (b.largest + 1.0) * terms.max(1.0) < EXACT {
            return Ok(true);
        }
        // Without negative terms, no partial sum exceeds the entry that it ends in.
        let exact =
            factor.max(product()?) < EXACT && (term * terms < EXACT || a.least.min(b.least) >= 0.0);
        if !exact {
            job.warn(
                "integers may have passed 2^53 and been rounded, so the result is written as real",
            );
        }
        Ok(exact)
    }
}

struct Extent {
    entries: usize,
    /// In absolute value.
    largest: f64,
    least: f64,
}

fn largest() -> impl Monoid<f64> {
    MonoidFn(0.0, |x: &f64, y: &f64| x.abs().max(y.abs()))
}

fn write(
    out: &mut (dyn Write + Send),
    (rows, columns): (usize, usize),
    count: usize,
    entries: impl Iterator<Item = (usize, usize, f64)>,
    as_integers: bool,
) -> Result<()> {
    let value =
        |value| if as_integers { Value::Integer(value as i64) } else { Value::Float(value) };
    let entries = entries.map(|(row, column, entry)| (row as u64, column as u64, value(entry)));
    Ok(io::write_matrix(out, (rows as u64, columns as u64), count as u64, entries)?)
}

struct Multiply<'a> {
    a: &'a Matrix,
    b: &'a Matrix,
    mask: Option<MatrixMask<'a, u64>>,
}

impl Visitor<f64> for Multiply<'_> {
    type Output = sparse::Result<Matrix>;

    fn visit<S: Semiring<f64, Output = f64>>(self, semiring: S) -> Self::Output {
        self.mask
            .into_iter()
            .fold(self.a.mxm(self.b, semiring), |product, mask| product.mask(mask))
            .eval()
    }
}

struct MultiplyShared<'a> {
    a: &'a DistributedMatrix<f64>,
    b: &'a DistributedMatrix<f64>,
    mask: Option<Mask<'a>>,
    method: Method,
}

impl Visitor<f64> for MultiplyShared<'_> {
    type Output = distributed::Result<DistributedMatrix<f64>>;

    fn visit<S: Semiring<f64, Output = f64> + Copy>(self, semiring: S) -> Self::Output {
        let product = self.a.mxm(self.b, semiring).method(self.method);
        self.mask.into_iter().fold(product, distributed::Product::mask).eval()
    }
}
