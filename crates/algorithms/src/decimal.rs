//! Finding a unit in which lengths are whole, so that their sums are exact.

/// Below this, `f64` adds whole numbers exactly, with a bit to spare.
const EXACT: f64 = (1u64 << 52) as f64;
/// A decimal with more digits than this is taken for the result of a calculation.
const SHORT: f64 = 1e12;
/// The most by which one length may multiply a common denominator.
const LARGEST_FACTOR: u32 = 100;

/// The least power of ten that makes every length whole, if they are short decimals and a path of
/// length `longest_path` is still exact in that unit.
pub(crate) fn scale(lengths: &[f64], longest_path: f64) -> Option<f64> {
    let scale = lengths.iter().try_fold(1.0, |scale, &length| widen(scale, length))?;
    let longest = lengths.iter().fold(0.0, |longest, length| length.abs().max(longest));
    is_exact(scale, longest, longest_path).then_some(scale)
}

/// The least common denominator, if all lengths are simple fractions such as the inverses of small
/// counts. None may have `most` units or more.
pub(crate) fn denominator(lengths: &[f64], most: f64) -> Option<f64> {
    let fit = |scale: f64, &length: &f64| {
        let multiples = (1..=LARGEST_FACTOR).map(|factor| scale * f64::from(factor));
        multiples.take_while(|&scale| scale < most).find(|&scale| is_whole(length, scale))
    };
    let scale = lengths.iter().try_fold(1.0, fit)?;
    lengths.iter().all(|length| length * scale < most).then_some(scale)
}

fn is_whole(length: f64, scale: f64) -> bool {
    // The first test spares whole numbers a division and a call.
    f64::from(length as u32) == length || (length * scale).round() / scale == length
}

/// The least power of ten, from `scale` on, that makes `length` whole.
pub(crate) fn widen(mut scale: f64, length: f64) -> Option<f64> {
    while !is_whole(length, scale) {
        scale *= 10.0;
        // 10²² is the last power of ten that `f64` holds exactly.
        if scale > 1e22 {
            return None;
        }
    }
    Some(scale)
}

/// Whether lengths that `scale` makes whole are short decimals, and their sums exact.
pub(crate) fn is_exact(scale: f64, longest: f64, longest_path: f64) -> bool {
    (scale == 1.0 || longest * scale < SHORT) && longest_path * scale < EXACT
}
