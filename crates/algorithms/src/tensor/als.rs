//! The CP decomposition by alternating least squares: Algorithm 7.1 of Kepner and Gilbert's book.
//!
//! Each step holds two factors and solves for the third. The work is done on the tensor divided by
//! its norm, so that the unit of the values does not matter.

use semigraph_sparse::internal::{sort, threads};

use super::dense::{hadamard, pseudoinverse};
use super::start::draw;
use super::{Factor, Model, Start, Tensor};
use crate::builder::options;
use crate::dense::Dense;
use crate::error::require;
use crate::{Error, Monitor, Result, random};

const MOST_RANK: usize = 1000;
/// A component with less than this share of the tensor's norm is rounding noise.
const NEGLIGIBLE: f64 = 1e-12;

options! {
    /// Options for [`decompose`].
    pub struct Options {
        /// The first factors.
        start: Start = Start::default(),
        /// Stops once an iteration changes the fit by less than this, 10⁻⁶ by default. With 0 it
        /// runs every iteration.
        tolerance: f64 = 1e-6,
        /// The most iterations. The default is 500.
        iterations: usize = 500,
        /// Seeds whatever is random. The default is 0.
        seed: u64 = 0,
        /// Reports progress, and allows cancelling.
        monitor: Monitor = Monitor::default(),
    }
}

/// The result of [`decompose`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Decomposition {
    /// The components, heaviest first. Their columns have length 1, and in modes 0 and 1 the entry
    /// of greatest size is positive. A component that the tensor has no use for is all zeros.
    pub model: Model,
    /// 1 − ‖X − model‖ / ‖X‖. Close to 1 it is accurate to about seven digits.
    pub fit: f64,
    /// The iterations that were run.
    pub iterations: usize,
    /// Whether the tolerance was met.
    pub converged: bool,
}

/// Approximates a tensor by a sum of `rank` outer products. The fit is a local optimum.
///
/// ```
/// use semigraph_algorithms::tensor::{Options, Tensor, decompose};
///
/// // Vertices 0 and 1 have links of type 0 to vertex 2, and vertex 3 one of type 1 to vertex 0.
/// let tensor = Tensor::new([4, 4, 2], [([0, 2, 0], 3.0), ([1, 2, 0], 4.0), ([3, 0, 1], 1.0)])?;
/// let found = decompose(&tensor, 2, &Options::new())?;
/// assert!(found.fit > 0.999_999 && (found.model.weights()[0] - 5.0).abs() < 1e-9);
/// let [sources, targets, _] = found.model.factors();
/// assert_eq!((sources.leaders(0, 1)[0].0, targets.leaders(0, 1)[0].0), (1, 2));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If the tensor is all zeros, an option is out of range, the factors do not fit in memory, or the
/// monitor cancels.
pub fn decompose(tensor: &Tensor, rank: usize, options: &Options) -> Result<Decomposition> {
    require!((1..=MOST_RANK).contains(&rank), "rank", "must be from 1 to {MOST_RANK}, not {rank}");
    require!(options.tolerance >= 0.0, "tolerance", "must be 0 or more, not {}", options.tolerance);
    require!(options.iterations > 0, "iterations", "must be at least 1");
    threads::in_pool(|| alternate(tensor, rank, options))
}

fn alternate(tensor: &Tensor, rank: usize, options: &Options) -> Result<Decomposition> {
    let norm = match tensor.norm() {
        norm if norm.is_normal() => norm,
        f64::INFINITY => return Err(Error::Overflow("the norm of the tensor")),
        _ => return Err(Error::Tensor("a tensor of zeros has no decomposition".into())),
    };
    let (mut rng, monitor) = (random::stream(options.seed, 0), &options.monitor);
    let mut start = |mode| -> Result<Mode> {
        let factor = options.start.factor(tensor, norm.recip(), mode, rank, &mut rng, monitor)?;
        let mut own = Mode::new(factor);
        if !own.gram.values.iter().all(|value| value.is_finite()) {
            return Err(Error::Overflow("the square of a first factor"));
        }
        own.normalize(0.0, &mut rng);
        Ok(own)
    };
    let unsolved = Mode::new(Factor::zeros(tensor.shape()[2], rank)?);
    let mut modes = [start(0)?, start(1)?, unsolved];

    let (mut weights, mut fit, mut iterations, mut converged) = (Vec::new(), f64::NAN, 0, false);
    while iterations < options.iterations && !converged {
        let mut explained = 0.0;
        for mode in [2, 1, 0] {
            monitor.report(iterations as u64, options.iterations as u64)?;
            let turn = [mode, (mode + 1) % 3, (mode + 2) % 3];
            let [own, left, right] = modes.get_disjoint_mut(turn).expect("the modes differ");
            // A = X₍₁₎ (C ⊙ B) (CᵀC .* BᵀB)†
            let others = [&left.factor, &right.factor];
            tensor.unfoldings[mode].mttkrp(others, norm.recip(), &mut own.factor);
            let system = hadamard(&left.gram, &right.gram);
            let inner = own.factor.multiply(&pseudoinverse(&system)?);
            own.gram = own.factor.gram();
            // ‖X‖² − ‖X − M‖² = 2 ⟨X, M⟩ − ‖M‖², and both terms are at hand.
            explained = 2.0 * inner - hadamard(&system, &own.gram).values.iter().sum::<f64>();
            weights = own.normalize(NEGLIGIBLE, &mut rng);
        }
        let previous = std::mem::replace(&mut fit, 1.0 - (1.0 - explained).max(0.0).sqrt());
        converged = (fit - previous).abs() < options.tolerance;
        iterations += 1;
    }
    weights.iter_mut().for_each(|weight| *weight *= norm);
    if !weights.iter().all(|weight| weight.is_finite()) {
        return Err(Error::Overflow("the weight of a component"));
    }
    let model = arrange(&weights, modes.map(|own| own.factor))?;
    Ok(Decomposition { model, fit, iterations, converged })
}

/// A factor and its Gram matrix. Between steps its columns have length 1.
struct Mode {
    factor: Factor,
    gram: Dense,
}

impl Mode {
    fn new(factor: Factor) -> Self {
        Self { gram: factor.gram(), factor }
    }

    /// Brings the columns to length 1, and returns the lengths that they had.
    ///
    /// A column no longer than `floor` counts as zero. It would stay so for good, and is drawn anew.
    fn normalize(&mut self, floor: f64, rng: &mut random::Generator) -> Vec<f64> {
        let rank = self.factor.rank();
        let length = |gram: &Dense, column: usize| gram[(column, column)].sqrt();
        let mut lengths: Vec<f64> = (0..rank).map(|column| length(&self.gram, column)).collect();
        for (column, length) in lengths.iter_mut().enumerate().filter(|(_, it)| **it <= floor) {
            *length = 0.0;
            let values = self.factor.matrix.values.iter_mut().skip(column).step_by(rank);
            values.for_each(|value| *value = draw(rng));
        }
        if lengths.contains(&0.0) {
            self.gram = self.factor.gram();
        }
        let scales: Vec<f64> = (0..rank).map(|column| length(&self.gram, column).recip()).collect();
        self.factor.scale_columns(&scales);
        self.gram = Dense::from_fn(rank, rank, |r, s| scales[r] * self.gram[(r, s)] * scales[s]);
        lengths
    }
}

/// Settles what the fit leaves open: the order of the components, and their signs.
fn arrange(weights: &[f64], mut factors: [Factor; 3]) -> Result<Model> {
    let signs = |factor: &Factor| {
        let mut extremes = vec![0.0f64; factor.rank()];
        for row in factor.rows() {
            for (extreme, &value) in extremes.iter_mut().zip(row) {
                *extreme = if value.abs() > extreme.abs() { value } else { *extreme };
            }
        }
        let sign = |(extreme, &weight): (f64, &f64)| extreme.signum() * f64::from(weight > 0.0);
        extremes.into_iter().zip(weights).map(sign).collect::<Vec<_>>()
    };
    let (a, b) = (signs(&factors[0]), signs(&factors[1]));
    let c = a.iter().zip(&b).map(|(a, b)| a * b).collect();
    let mut order: Vec<usize> = (0..weights.len()).collect();
    sort::by_key(&mut order, |&component| !sort::float_key(weights[component]));
    let mut old = Vec::new();
    for (factor, signs) in factors.iter_mut().zip([a, b, c]) {
        for row in factor.matrix.values.chunks_exact_mut(order.len()) {
            row.clone_into(&mut old);
            // Adding zero turns −0 into 0.
            row.iter_mut().zip(&order).for_each(|(new, &r)| *new = signs[r] * old[r] + 0.0);
        }
    }
    Model::new(order.iter().map(|&r| weights[r]).collect(), factors)
}
