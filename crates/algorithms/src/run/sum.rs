//! A sum whose bits do not depend on the order of its terms.
//!
//! This is fixed-point addition in a window that follows the largest term, after Demmel and
//! Nguyen's reproducible summation. Terms are cut into 32-bit digits at fixed places and each place
//! is summed apart, so the same digits fall below the window whichever term came first.

const DIGIT: u32 = 32;

/// A sum of up to 2³² numbers, none negative, each kept to 64 bits below the largest.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Sum {
    /// The place of the highest digit.
    top: u64,
    /// Lowest first.
    digits: [u64; 3],
}

impl Sum {
    /// Adds a term. One that is infinite or NaN makes the sum infinite.
    #[inline]
    pub(super) fn add(&mut self, term: f64) {
        let (bits, fraction_bits) = (term.abs().to_bits(), f64::MANTISSA_DIGITS - 1);
        let exponent = bits >> fraction_bits;
        let mantissa =
            bits & ((1 << fraction_bits) - 1) | u64::from(exponent != 0) << fraction_bits;
        let leading_bit = exponent.max(1) as u32 + fraction_bits;
        let top = u64::from(leading_bit / DIGIT);
        self.raise_window(top);
        let aligned = u128::from(mantissa) << (2 * DIGIT + leading_bit % DIGIT - fraction_bits);
        let kept = aligned >> (DIGIT * (self.top - top).min(3) as u32);
        for (place, digit) in (0..).zip(&mut self.digits) {
            *digit += u64::from((kept >> (DIGIT * place)) as u32);
        }
    }

    /// Adds the terms of another sum, as if one by one.
    pub(super) fn merge(&mut self, mut other: Self) {
        self.raise_window(other.top);
        other.raise_window(self.top);
        self.digits.iter_mut().zip(other.digits).for_each(|(digit, more)| *digit += more);
    }

    #[inline]
    fn raise_window(&mut self, top: u64) {
        if top > self.top {
            let risen = (top - self.top) as usize;
            self.digits =
                std::array::from_fn(|place| self.digits.get(place + risen).copied().unwrap_or(0));
            self.top = top;
        }
    }

    pub(super) fn value(self) -> f64 {
        let whole: u128 =
            (0..).zip(self.digits).map(|(place, digit)| u128::from(digit) << (DIGIT * place)).sum();
        // In two halves, since the power alone may be out of range when the product is not.
        let exponent = DIGIT as i32 * (self.top as i32 - 2) - 1075;
        let power = |exponent: i32| f64::from_bits(((1023 + exponent) as u64) << 52);
        whole as f64 * power(exponent / 2) * power(exponent - exponent / 2)
    }

    pub(super) fn to_words(self) -> [u64; 4] {
        [self.top, self.digits[0], self.digits[1], self.digits[2]]
    }

    /// `None` for words that no sum has.
    pub(super) fn from_words([top, digits @ ..]: [u64; 4]) -> Option<Self> {
        (top <= 65 && digits.iter().all(|&digit| digit < 1 << 63)).then_some(Self { top, digits })
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};

    use super::*;

    fn sum(terms: &[f64]) -> Sum {
        let mut sum = Sum::default();
        terms.iter().for_each(|&term| sum.add(term));
        sum
    }

    #[test]
    fn one_term_comes_back_exactly() {
        for term in [0.0, 5e-324, 1e-310, 1e-300, 0.1, 1.0, 47.5, 1e300, f64::MAX, f64::INFINITY] {
            assert_eq!(sum(&[term]).value(), term);
        }
        assert_eq!(sum(&[1.0, f64::NAN]).value(), f64::INFINITY);
    }

    #[test]
    fn order_changes_nothing() {
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        for spread in [1, 30, 100, 1000] {
            let mut terms: Vec<f64> = (0..500)
                .map(|_| rng.random::<f64>() * 2f64.powi(rng.random_range(-spread..spread)))
                .collect();
            let first = sum(&terms);
            assert!((first.value() / terms.iter().sum::<f64>() - 1.0).abs() < 1e-14);
            for _ in 0..10 {
                terms.shuffle(&mut rng);
                assert_eq!(sum(&terms), first);
                let mut merged = sum(&terms[..3]);
                merged.merge(sum(&terms[3..]));
                assert_eq!(merged, first);
            }
        }
    }
}
