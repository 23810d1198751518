//! What a product would cost under a layout, and the search for a cheaper layout (chapter 15 of
//! Kepner and Gilbert's book). All of it runs in one process.

mod census;
mod clock;
mod rotation;
mod search;
mod summa;

pub use search::{MapOptions, Mapping, map};
use semigraph_sparse::Matrix;

use self::census::Census;
use crate::{Layout, Method, Portable, Result, invalid};

/// The speeds of a cluster in which any two ranks are equally near.
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Machine {
    latency: f64,
    bandwidth: f64,
    flop_time: f64,
}

impl Default for Machine {
    fn default() -> Self {
        Self { latency: 2e-6, bandwidth: 1e9, flop_time: 1e-8 }
    }
}

impl Machine {
    /// 2 µs a message, 1 GB/s, and 10 ns a flop.
    pub fn new() -> Self {
        Self::default()
    }

    /// The seconds that an empty message takes.
    pub fn latency(self, seconds: f64) -> Self {
        Self { latency: seconds, ..self }
    }

    /// The bytes a second that a rank can send, and as many receive.
    pub fn bandwidth(self, bytes_per_second: f64) -> Self {
        Self { bandwidth: bytes_per_second, ..self }
    }

    /// The seconds that a rank takes for one ⊗ and its ⊕.
    pub fn flop_time(self, seconds: f64) -> Self {
        Self { flop_time: seconds, ..self }
    }

    fn check(&self) -> Result<()> {
        let faults = [
            ("latency", self.latency, "0 or more"),
            ("bandwidth", self.bandwidth.recip(), "positive"),
            ("flop_time", self.flop_time, "0 or more"),
        ];
        match faults.into_iter().find(|(_, seconds, _)| !(0.0..f64::INFINITY).contains(seconds)) {
            Some((name, _, range)) => Err(invalid(name, format!("must be {range}"))),
            None => Ok(()),
        }
    }
}

/// The modelled cost of a product. Each stage lasts as long as its slowest rank takes to communicate,
/// and then as long as its slowest takes to unpack the panels, multiply them and add up.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// The time in all.
    pub seconds: f64,
    /// The part of it that is communication.
    pub communication_seconds: f64,
    /// What all ranks send to others. This is exact.
    pub bytes: u64,
    /// The products of two entries, on all ranks. This is exact.
    pub flops: u64,
    /// The time spent multiplying, over what it would be if the flops were shared evenly.
    pub imbalance: f64,
}

/// The cost of `a ⊕.⊗ b` by SUMMA under a layout, from the real counts in its tiles.
///
/// ```
/// use semigraph_distributed::model::{Machine, cost};
/// use semigraph_distributed::{Distribution, Layout};
/// use semigraph_sparse::Matrix;
///
/// let ones: Matrix<f64, u64> = Matrix::full((8, 8), 1.0).eval()?;
/// let layout = Layout::squarest(4, Distribution::Block)?;
/// assert_eq!(cost(&ones, &ones, &layout, &Machine::new())?.flops, 512);
/// # Ok::<(), semigraph_distributed::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not agree, or a speed is out of range.
pub fn cost<A: Portable, B: Portable>(
    a: &Matrix<A, u64>,
    b: &Matrix<B, u64>,
    layout: &Layout,
    machine: &Machine,
) -> Result<Cost> {
    cost_by_method(a, b, layout, Method::Summa, machine)
}

/// The same as [`cost`] for any method (sections 14.4 and 14.5 of the book).
///
/// # Errors
/// As for [`cost`], and if the method does not suit the layout.
pub fn cost_by_method<A: Portable, B: Portable>(
    a: &Matrix<A, u64>,
    b: &Matrix<B, u64>,
    layout: &Layout,
    method: Method,
    machine: &Machine,
) -> Result<Cost> {
    machine.check().and(method.check(layout))?;
    let price = if method == Method::Summa { summa::price } else { rotation::price };
    Ok(price(&Census::take(a, b, layout, method)?, layout, machine))
}
