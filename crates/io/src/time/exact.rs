//! Decimals that add up without rounding, so that an event of 0.2 from 0.1 arrives at 0.3.

/// `digits` × 10^`exponent`. The digits of a fraction do not end in 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Exact {
    pub(super) digits: i128,
    exponent: i32,
}

/// A time and a duration below this add up within 128 bits.
const LIMIT: u128 = 10u128.pow(37);

impl Exact {
    pub(super) fn new(mut digits: i128, mut exponent: i32) -> Self {
        while exponent < 0 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self { digits, exponent }
    }

    /// A number such as `12`, `-0.5` or `1e9`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (number, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = match fraction {
            "" => whole.parse().ok()?,
            _ if fraction.starts_with(['-', '+']) => return None,
            _ => format!("{whole}{fraction}").parse().ok()?,
        };
        let places = i16::try_from(fraction.len()).ok()?;
        Some(Self::new(digits, i32::from(power.parse::<i16>().ok()?) - i32::from(places)))
    }

    /// The digits after its point.
    pub(super) fn places(self) -> u32 {
        self.exponent.min(0).unsigned_abs()
    }

    /// In units of the last of so many `places`, which are at least its own. `None` if that has too many digits.
    pub(super) fn ticks(self, places: u32) -> Option<i128> {
        let scale = 10i128.checked_pow(places.checked_add_signed(self.exponent)?)?;
        self.digits.checked_mul(scale).filter(|ticks| ticks.unsigned_abs() < LIMIT)
    }

    pub(super) fn is_multiple_of(self, whole: i128) -> bool {
        self.places() == 0 && self.ticks(0).is_some_and(|own| own % whole == 0)
    }

    pub(super) fn plus(self, other: Self) -> Option<Self> {
        let places = self.places().max(other.places());
        Some(Self::new(self.ticks(places)? + other.ticks(places)?, -(places as i32)))
    }

    pub(super) fn times(self, other: Self) -> Option<Self> {
        Some(Self::new(self.digits.checked_mul(other.digits)?, self.exponent + other.exponent))
    }
}

impl From<i64> for Exact {
    fn from(whole: i64) -> Self {
        Self::new(whole.into(), 0)
    }
}
