//! The likelihood of a graph whose vertices have places in a Kronecker power, in linear time.
//!
//! It is that of the empty graph, corrected by the log-odds of each arc. The empty graph's is the
//! series −Σⱼ (Σ θʲ)ᵏ / j, taken to convergence and not just to the book's two terms. An arc's
//! probability is the product of a few table entries, each covering several digits of the places.

use rand::Rng;

use super::Initiator;
use crate::Graph;

/// The most rows in a table, so that the row of a vertex is a few cache lines.
const TABLE_SIDE: usize = 256;
/// Enough tables for any `u32` place, since each covers a factor of 16 or more.
pub(super) const MOST_TABLES: usize = 8;
/// A row or column of the power, as an index into each table.
pub(super) type Place = [u8; MOST_TABLES];

/// How the digits of a place are shared among tables.
#[derive(Debug, Clone)]
pub(super) struct Layout {
    size: usize,
    power: u32,
    /// By table, lowest digits first.
    digits: Vec<u32>,
    /// By table: its rows.
    sides: Vec<usize>,
}

impl Layout {
    pub(super) fn new(size: usize, power: u32) -> Self {
        let tables = power.div_ceil(TABLE_SIDE.ilog(size));
        let digits: Vec<_> = (0..tables).map(|table| (power + table) / tables).collect();
        Self { size, power, sides: digits.iter().map(|&digits| size.pow(digits)).collect(), digits }
    }

    pub(super) fn places(&self) -> usize {
        self.size.pow(self.power)
    }

    pub(super) fn place(&self, mut number: usize) -> Place {
        let mut place = Place::default();
        for (index, side) in place.iter_mut().zip(self.sides()) {
            (*index, number) = ((number % side) as u8, number / side);
        }
        place
    }

    /// The row of the power that a place stands for.
    #[inline(always)]
    pub(super) fn number(&self, place: Place) -> usize {
        let digits = self.sides.iter().zip(place).rev();
        digits.fold(0, |number, (side, index)| number * side + usize::from(index))
    }

    /// A place that differs from `number` in one digit. Each of a pair is as likely from the other.
    #[inline(always)]
    pub(super) fn beside(&self, number: u32, rng: &mut impl Rng) -> u32 {
        let size = self.size as u32;
        let draw = rng.random_range(0..self.power * (size - 1));
        let unit = size.pow(draw % self.power);
        let digit = number / unit % size;
        number - digit * unit + (digit + 1 + draw / self.power) % size * unit
    }

    fn sides(&self) -> impl Iterator<Item = usize> {
        self.sides.iter().copied()
    }

    /// The entries of the initiator that a cell of a table is the product of.
    fn factors(&self, table: usize, cell: usize) -> impl Iterator<Item = usize> {
        let (size, mut row, mut column) = (self.size, cell / TABLE_SIDE, cell % TABLE_SIDE);
        (0..self.digits[table]).map(move |_| {
            let entry = row % size * size + column % size;
            (row, column) = (row / size, column / size);
            entry
        })
    }

    /// The cells of a table that are in use.
    fn cells(&self, table: usize) -> impl Iterator<Item = usize> + use<> {
        let side = self.size.pow(self.digits[table]);
        (0..side).flat_map(move |row| row * TABLE_SIDE..row * TABLE_SIDE + side)
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Factor {
    probability: f64,
    logarithm: f64,
}

pub(super) type TableRow = [Factor; TABLE_SIDE];

/// The probabilities of a power, as a product of smaller powers.
pub(super) struct Tables(Vec<Vec<TableRow>>);

impl Tables {
    /// Entries of `initiator` lie strictly between 0 and 1.
    pub(super) fn new(initiator: &Initiator, layout: &Layout) -> Self {
        let table = |(table, side)| {
            let mut rows = vec![[Factor::default(); TABLE_SIDE]; side];
            for cell in layout.cells(table) {
                let probability: f64 =
                    layout.factors(table, cell).map(|entry| initiator.entries[entry]).product();
                rows.as_flattened_mut()[cell] = Factor { probability, logarithm: probability.ln() };
            }
            rows
        };
        Self(layout.sides().enumerate().map(table).collect())
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub(super) fn row(&self, table: usize, from: Place) -> &TableRow {
        &self.0[table][usize::from(from[table])]
    }

    #[inline(always)]
    pub(super) fn arc(&self, from: Place, to: Place) -> Factor {
        Factor::product((0..self.count()).map(|table| self.row(table, from)), to)
    }
}

impl Factor {
    /// The arc to a place, given the table rows of its tail.
    #[inline(always)]
    pub(super) fn product<'a>(rows: impl Iterator<Item = &'a TableRow>, to: Place) -> Self {
        let factors = rows.zip(to).map(|(row, index)| row[usize::from(index)]);
        let times = |a: Self, b: Self| Self {
            probability: a.probability * b.probability,
            logarithm: a.logarithm + b.logarithm,
        };
        factors.reduce(times).unwrap_or_default()
    }

    /// ln p − ln(1 − p): what the arc adds to the log-likelihood of the empty graph.
    #[inline(always)]
    pub(super) fn log_odds(self) -> f64 {
        self.logarithm - (-self.probability).ln_1p()
    }
}

/// How the odds of some arcs change together, which takes one logarithm for all.
pub(super) struct Change {
    logarithm: f64,
    /// The products of 1 − p, before and after.
    absent: [f64; 2],
}

impl Change {
    pub(super) const NONE: Self = Self { logarithm: 0.0, absent: [1.0; 2] };
    /// No probability is above 0.999, so this many factors do not underflow.
    pub(super) const MOST_ARCS: usize = 96;

    #[inline(always)]
    pub(super) fn add(&mut self, before: Factor, after: Factor) {
        self.logarithm += after.logarithm - before.logarithm;
        self.absent[0] *= 1.0 - before.probability;
        self.absent[1] *= 1.0 - after.probability;
    }

    #[inline(always)]
    pub(super) fn log_odds(self) -> f64 {
        self.logarithm + (self.absent[0] / self.absent[1]).ln()
    }
}

/// A log-likelihood, and its derivative by the logarithm of each entry of the initiator.
#[derive(Debug, Clone)]
pub(super) struct Evaluation {
    pub(super) value: f64,
    pub(super) gradient: Vec<f64>,
}

impl Evaluation {
    pub(super) fn zero(initiator: &Initiator) -> Self {
        Self { value: 0.0, gradient: vec![0.0; initiator.entries.len()] }
    }

    pub(super) fn add(&mut self, other: &Self, factor: f64) {
        self.value += factor * other.value;
        self.gradient.iter_mut().zip(&other.gradient).for_each(|(sum, term)| *sum += factor * term);
    }

    /// Of the graph without arcs.
    pub(super) fn empty(initiator: &Initiator, power: u32) -> Self {
        let (mut result, mut powers) = (Self::zero(initiator), initiator.entries.clone());
        for order in 1.. {
            let sum: f64 = powers.iter().sum();
            let rest = sum.powi(power as i32 - 1);
            result.value -= rest * sum / f64::from(order);
            let slopes = result.gradient.iter_mut().zip(&mut powers);
            for ((slope, raised), entry) in slopes.zip(&initiator.entries) {
                *slope -= f64::from(power) * rest * *raised;
                *raised *= entry;
            }
            if rest * sum < 1e-13 {
                break;
            }
        }
        result
    }
}

/// The correction for the arcs, summed over several placements.
pub(super) struct ArcSums {
    value: f64,
    /// By table and cell: the sum of 1 / (1 − p) over the arcs that use it.
    weights: Vec<Vec<f64>>,
}

impl ArcSums {
    pub(super) fn new(layout: &Layout) -> Self {
        let weights = layout.sides().map(|side| vec![0.0; side * TABLE_SIDE]).collect();
        Self { value: 0.0, weights }
    }

    pub(super) fn add(&mut self, graph: &Graph, tables: &Tables, places: &[Place]) {
        for (vertex, &from) in graph.vertices().zip(places) {
            for to in graph.neighbors(vertex).iter().map(|&head| places[head as usize]) {
                let arc = tables.arc(from, to);
                self.value += arc.log_odds();
                for (table, weights) in self.weights.iter_mut().enumerate() {
                    weights[usize::from(from[table]) * TABLE_SIDE + usize::from(to[table])] +=
                        1.0 / (1.0 - arc.probability);
                }
            }
        }
    }

    pub(super) fn finish(self, layout: &Layout) -> Evaluation {
        let mut gradient = vec![0.0; layout.size * layout.size];
        for (table, weights) in self.weights.iter().enumerate() {
            for cell in layout.cells(table).filter(|&cell| weights[cell] != 0.0) {
                layout.factors(table, cell).for_each(|entry| gradient[entry] += weights[cell]);
            }
        }
        Evaluation { value: self.value, gradient }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Direction;
    use crate::generate::Generator;

    /// Vertex v has place v.
    fn evaluate(graph: &Graph, initiator: &Initiator, power: u32) -> Evaluation {
        let layout = Layout::new(initiator.size, power);
        let mut sums = ArcSums::new(&layout);
        let places: Vec<_> = (0..layout.places()).map(|number| layout.place(number)).collect();
        sums.add(graph, &Tables::new(initiator, &layout), &places);
        let mut evaluation = Evaluation::empty(initiator, power);
        evaluation.add(&sums.finish(&layout), 1.0);
        evaluation
    }

    fn cases() -> impl Iterator<Item = (Graph, Initiator, u32)> {
        let cases = [
            ("0.999 0.6; 0.4 0.1", 9),
            ("0.5 0.9; 0.2 0.7", 1),
            ("0.9 0.3 0.2; 0.5 0.6 0.1; 0.05 0.4 0.8", 6),
        ];
        cases.into_iter().map(|(text, power)| {
            let initiator = text.parse().unwrap();
            let generator = Generator::kronecker(&initiator, power, Direction::Directed, 1);
            (generator.unwrap().graph().unwrap(), initiator, power)
        })
    }

    #[test]
    fn the_value_is_that_of_the_quadratic_definition() {
        for (graph, initiator, power) in cases() {
            let (n, size) = (graph.vertex_count(), initiator.size);
            let term = |(u, v): (usize, usize)| {
                let entry = |at| initiator.at(u / size.pow(at) % size, v / size.pow(at) % size);
                let p: f64 = (0..power).map(entry).product();
                if graph.neighbors(u as u32).contains(&(v as u32)) { p } else { 1.0 - p }.ln()
            };
            let expected: f64 = (0..n * n).map(|cell| term((cell / n, cell % n))).sum();
            assert!((evaluate(&graph, &initiator, power).value / expected - 1.0).abs() < 1e-10);
        }
    }

    #[test]
    fn the_gradient_is_that_of_finite_differences() {
        for (graph, initiator, power) in cases() {
            for (entry, slope) in
                evaluate(&graph, &initiator, power).gradient.into_iter().enumerate()
            {
                let nudged = |step: f64| {
                    let mut nudged = initiator.clone();
                    nudged.entries[entry] *= step.exp();
                    evaluate(&graph, &nudged, power).value
                };
                let expected = (nudged(1e-6) - nudged(-1e-6)) / 2e-6;
                let allowed = 1e-3 * (1.0 + expected.abs());
                assert!((slope - expected).abs() < allowed, "{slope} for {expected}");
            }
        }
    }
}
