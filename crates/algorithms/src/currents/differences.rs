//! Σ w(s) w(t) |x(s) − x(t)| over all pairs, by sorting x.
//!
//! Exact current flow sorts once for each edge. The potentials of a dipole crowd around their
//! median, at distances that span many orders of magnitude. So the leading bits of that distance as a
//! float spread them well, and two passes of a radix sort leave only short runs to compare.

use semigraph_sparse::internal::sort::float_key;

const DIGIT: u32 = 11;
/// Fewer values than this are only compared, since counting digits would take longer.
const FEW: usize = 512;
/// The median is that of so many.
const SAMPLE: usize = 15;

#[derive(Debug, Default)]
pub(super) struct Sums {
    pub(super) all: f64,
    /// Without the pairs of the highest vertex, and without those of the lowest.
    pub(super) without: [f64; 2],
}

/// The workspace. Each item has a key in its high half, and the number of a vertex in its low one.
#[derive(Default)]
pub(super) struct Differences {
    items: Vec<u64>,
    spare: Vec<u64>,
}

impl Differences {
    /// The values lie between −1 and 1. The weights add up to `total`, and `extremes` are those of the
    /// highest and the lowest value.
    pub(super) fn sums(
        &mut self,
        values: &[f64],
        weights: &[f64],
        total: f64,
        extremes: [f64; 2],
    ) -> Sums {
        self.sort(values);
        let mut sums = Sums::default();
        let (mut below, mut last) = (0.0, values[self.items[0] as u32 as usize]);
        for vertex in self.items.iter().map(|&item| item as u32 as usize) {
            let (gap, above) = (values[vertex] - last, total - below);
            sums.all += gap * (below * above);
            sums.without[0] += gap * (below * (above - extremes[0]));
            sums.without[1] += gap * ((below - extremes[1]) * above);
            (below, last) = (below + weights[vertex], values[vertex]);
        }
        // Rounding may have put another vertex a little beyond an extreme one.
        Sums { without: sums.without.map(|sum| sum.max(0.0)), ..sums }
    }

    fn sort(&mut self, values: &[f64]) {
        let Self { items, spare } = self;
        items.clear();
        if values.len() < FEW {
            items.extend(0..values.len() as u64);
            return compare(items, values);
        }
        let mut sample: [f64; SAMPLE] =
            std::array::from_fn(|at| values[at * values.len() / SAMPLE]);
        sample.sort_unstable_by(f64::total_cmp);
        let item = |(value, vertex): (&f64, u64)| key(value - sample[SAMPLE / 2]) << 32 | vertex;
        items.extend(values.iter().zip(0..).map(item));

        let mut starts = [[0u32; 1 << DIGIT]; 2];
        let digit = |item: u64, place: u32| (item >> (32 + DIGIT * place)) as usize % (1 << DIGIT);
        for &item in &*items {
            starts[0][digit(item, 0)] += 1;
            starts[1][digit(item, 1)] += 1;
        }
        spare.resize(items.len(), 0);
        for (place, starts) in (0..).zip(&mut starts) {
            starts.iter_mut().fold(0, |sum, count| sum + std::mem::replace(count, sum));
            // With the places found first, no read waits to learn where a write goes.
            let mut places = [0; 64];
            for items in items.chunks(places.len()) {
                for (&item, own) in items.iter().zip(&mut places) {
                    let next = &mut starts[digit(item, place)];
                    *own = std::mem::replace(next, *next + 1);
                }
                items.iter().zip(&places).for_each(|(&item, &own)| spare[own as usize] = item);
            }
            std::mem::swap(items, spare);
        }
        let runs = items.chunk_by_mut(|one, next| one >> 32 == next >> 32);
        runs.filter(|run| run.len() > 1).for_each(|run| compare(run, values));
    }
}

fn compare(items: &mut [u64], values: &[f64]) {
    items.sort_unstable_by_key(|&item| float_key(values[item as u32 as usize]));
}

/// Two digits that ascend with a number between −2 and 2: its sign, five bits of its exponent and
/// sixteen of its fraction.
#[inline(always)]
fn key(number: f64) -> u64 {
    const HALF: u64 = 1 << (2 * DIGIT - 1);
    let leading = |size: f64| size.to_bits() >> 36;
    let size = leading(number.abs().clamp(2f64.powi(-30), 2.0)) - leading(2f64.powi(-30));
    let is_negative = (number.to_bits() >> 63).wrapping_neg();
    HALF.wrapping_add(size ^ is_negative)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::hash;

    #[test]
    fn the_sums_are_those_over_all_pairs() {
        for (count, spread) in [(2, 1), (FEW - 1, 20), (FEW, 1), (900, 20), (900, 70)] {
            // They crowd around a quarter, and some are equal.
            let value = |at: usize| {
                let bits = hash(spread, at as u64 % 800);
                0.25 + (bits as i32 as f64) * 0.5f64.powi(33 + ((bits >> 32) % spread) as i32)
            };
            let mut values = Vec::from_iter((0..count).map(value));
            (values[0], values[1]) = (1.0, -1.0);
            let weights = Vec::from_iter((0..count).map(|at| (1 + at % 5) as f64));
            let over = |left_out: usize| -> f64 {
                let others = |below: usize| (0..below).filter(move |&at| at != left_out);
                let term =
                    |s: usize, t: usize| weights[s] * weights[t] * (values[s] - values[t]).abs();
                others(count).map(|s| others(s).map(|t| term(s, t)).sum::<f64>()).sum()
            };
            let Sums { all, without } =
                Differences::default().sums(&values, &weights, weights.iter().sum(), [1.0, 2.0]);
            for (found, left_out) in [(all, count), (without[0], 0), (without[1], 1)] {
                assert!((found - over(left_out)).abs() <= 1e-13 * found, "{count}, {spread}");
            }
        }
    }
}
