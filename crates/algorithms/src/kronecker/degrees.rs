//! The degrees to expect of a graph drawn from a Kronecker power: sections 10.3.2 and 10.7.1.

use semigraph_sparse::internal::sort;

use super::Initiator;
use super::theory::binomial;
use crate::Result;
use crate::error::{is_amount, require};
use crate::graph::MOST_VERTICES;

/// Bounds the time. An initiator of five rows has 2,380 classes at its highest power.
const MOST_CLASSES: usize = 1 << 16;
/// Bounds the result to about 128 MB.
const HIGHEST_MEAN: f64 = (1 << 24) as f64;

/// Vertices that have the same digits in some order, and so expect the same degree.
struct Class {
    /// The share of all arcs that leave each of them.
    share: f64,
    vertices: f64,
    /// How many of their digits are yet to be chosen.
    open_digits: u32,
}

/// At index d, the expected number of vertices that d arcs leave: a sum of Poisson distributions.
///
/// So many `arcs` are drawn from the power, or by default the sum of its entries, and an arc that
/// is drawn twice counts twice. [`Generator::kronecker`](crate::generate::Generator::kronecker)
/// repeats no arc, so its degrees spread less where entries of the power are near 1. The list ends
/// where the counts are lost in rounding.
///
/// ```
/// use semigraph_algorithms::kronecker::expected_degrees;
///
/// // Each of the 1,024 vertices expects one arc, so 1 in e has none.
/// let counts = expected_degrees(&"0.5 0.5; 0.5 0.5".parse()?, 10, None)?;
/// assert_eq!(counts[0].round(), 377.0);
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If `arcs` is negative, not finite or asked of zeros, if the power has more vertices than a graph
/// holds or over 65,536 different row sums, or if a vertex expects over 2²⁴ arcs.
pub fn expected_degrees(initiator: &Initiator, power: u32, arcs: Option<f64>) -> Result<Vec<f64>> {
    let fits = initiator.size().checked_pow(power).is_some_and(|it| it <= MOST_VERTICES);
    require!(fits, "power", "gives more than the {MOST_VERTICES} vertices that a graph holds");
    let own_arcs = libm::pow(initiator.entries.iter().sum(), power.into());
    let arcs = arcs.unwrap_or(own_arcs);
    require!(is_amount(arcs), "arcs", "must be finite and not negative, not {arcs}");
    require!(own_arcs > 0.0 || arcs == 0.0, "arcs", "cannot be drawn from a power of zeros");

    let mut counts = Vec::new();
    for class in classes(initiator, power)? {
        let mean = arcs * class.share;
        require!(mean <= HIGHEST_MEAN, "arcs", "gives a degree of {mean:.1e}, above 2²⁴");
        // Less than 10⁻²⁰ of a Poisson distribution lies further from its mean.
        let reach = if mean > 0.0 { 10.0 * mean.sqrt() + 30.0 } else { 0.0 };
        let (least, most) = ((mean - reach).max(0.0) as usize, (mean + reach) as usize);
        counts.resize(counts.len().max(most + 1), 0.0);
        let log_power = if least == 0 { 0.0 } else { least as f64 * libm::log(mean) };
        let mut chance = libm::exp(log_power - mean - libm::lgamma(least as f64 + 1.0));
        for (count, next) in counts[least..=most].iter_mut().zip(least + 1..) {
            *count += class.vertices * chance;
            chance *= mean / next as f64;
        }
    }
    Ok(counts)
}

fn classes(initiator: &Initiator, power: u32) -> Result<Vec<Class>> {
    let mut sums: Vec<f64> = initiator.rows().map(|row| row.iter().sum()).collect();
    sort::floats(&mut sums);
    let total = sums.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let mut classes = vec![Class { share: 1.0, vertices: 1.0, open_digits: power }];
    let mut rows_left = sums.len();
    for alike in sums.chunk_by(f64::eq) {
        rows_left -= alike.len();
        for Class { share, vertices, open_digits } in std::mem::take(&mut classes) {
            // The last rows take all the digits that are open.
            let fewest = if rows_left == 0 { open_digits } else { 0 };
            classes.extend((fewest..=open_digits).map(|taken| Class {
                share: share * libm::pow(alike[0] / total, taken.into()),
                vertices: vertices
                    * binomial(open_digits, taken) as f64
                    * alike.len().pow(taken) as f64,
                open_digits: open_digits - taken,
            }));
        }
        let fits = classes.len() <= MOST_CLASSES;
        require!(fits, "power", "has more than {MOST_CLASSES} different row sums");
    }
    Ok(classes)
}
