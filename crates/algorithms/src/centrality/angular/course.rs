//! What a line does between its ends: where it heads, how it bends, and how long it is.

use std::f64::consts::PI;

use crate::error::require;
use crate::{Result, search::ties};

/// Turning counts in halves of depthmapX's units, so that a bend at a midpoint can be shared.
pub(super) const RIGHT_ANGLE: f64 = 512.0;
/// Sixty degrees are 171 units exactly, which rounding must not make 170.
const ROUNDING: f64 = 1e-6;

type Heading = [f64; 2];

/// A line of an [`angular`](super::angular) analysis.
#[derive(Debug, Clone, Copy)]
pub struct Street {
    pub(super) junctions: [u32; 2],
    /// Its first point.
    pub(super) place: [f64; 2],
    /// From the midpoint towards either end. `None` for a line that is one point.
    pub(super) halves: Option<[Half; 2]>,
    pub(super) length: f64,
    /// How far its length may be off, for the last bits of its coordinates.
    pub(super) noise: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Half {
    /// Where it heads as it reaches its end.
    heading: Heading,
    pub(super) bends: u64,
}

impl Half {
    /// The turning from the start of this half to the start of an `other` that ends at the same place.
    pub(super) fn turning_into(self, other: Self) -> u64 {
        self.bends + 2 * turn(self.heading, other.heading.map(|it| -it)) + other.bends
    }
}

impl Street {
    /// A line along `points` in a plane. It meets the others that share one of its two `junctions`,
    /// which are those at its first point and at its last.
    ///
    /// # Errors
    /// If a coordinate is not finite.
    pub fn new(junctions: [u32; 2], points: &[[f64; 2]]) -> Result<Self> {
        let size = points.as_flattened().iter().map(|it| it.abs()).sum::<f64>();
        require!(size < 1e150, "points", "the coordinates of a line must be finite");
        let noise = f64::EPSILON * size / points.len().max(1) as f64;
        let step = |pair: &[[f64; 2]]| [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]];
        let norm = |[x, y]: Heading| libm::hypot(x, y);
        // A point that repeats another but for rounding would head anywhere.
        let is_real = |step: &Heading| norm(*step) > ties::detour_noise(noise);
        let steps: Vec<Heading> = points.windows(2).map(step).filter(is_real).collect();
        let length: f64 = steps.iter().copied().map(norm).sum();

        let (mut bends, mut along) = ([0, 0], 0.0);
        let slack = ties::detour_noise(noise).max(ties::NOISE * length);
        for pair in steps.windows(2) {
            along += norm(pair[0]);
            let (turn, beyond) = (turn(pair[0], pair[1]), along - length / 2.0);
            bends[usize::from(beyond > slack)] += turn;
            bends[usize::from(beyond >= -slack)] += turn;
        }
        let halves = steps.first().zip(steps.last()).map(|(first, &last)| {
            let back = Half { heading: first.map(|it| -it), bends: bends[0] };
            [back, Half { heading: last, bends: bends[1] }]
        });
        let place = points.first().copied().unwrap_or_default();
        Ok(Self { junctions, place, halves, length, noise })
    }

    /// Gives it a length other than that of its points, in whatever unit a cutoff has.
    #[must_use]
    pub fn length(self, length: f64) -> Self {
        let noise = if self.length > 0.0 { self.noise * length / self.length } else { 0.0 };
        Self { length, noise, ..self }
    }
}

/// The cost of a turn in depthmapX's units, of which 256 make a right angle.
fn turn(from: Heading, to: Heading) -> u64 {
    let (cross, dot) = (from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1]);
    ((513.0 * libm::atan2(cross.abs(), dot) / PI + ROUNDING) as u64).min(512)
}
