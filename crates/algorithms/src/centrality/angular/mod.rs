//! Angular analysis (Turner 2007), with the normal forms of Hillier, Yang and Turner (2012).
//!
//! A path goes from the midpoint of one line to that of the next, so its state is a line and a
//! direction. Best paths are those of a [path algebra](turning) over the [graph of states](steps).

mod course;
mod steps;
mod turning;
mod z_order;

use self::course::RIGHT_ANGLE;
pub use self::course::Street;
use self::steps::Steps;
use self::z_order::z_order;
use super::options::Options;
use crate::error::{is_amount, require};
use crate::run::Fingerprint;
use crate::search::States;
use crate::{Direction, Error, Graph, Result};

/// The [`angular`] measures of one line, within one radius.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Angular {
    /// How many lines it reaches, itself among them.
    pub node_count: usize,
    /// The sum of the turning to each of those, in right angles.
    pub total_depth: f64,
    /// The ordered pairs of lines whose paths pass through it. Paths that tie share their pair.
    pub choice: f64,
}

impl Angular {
    /// Normalised angular integration: node count^1.2 / (total depth + 2).
    pub fn nain(&self) -> f64 {
        libm::pow(self.node_count as f64, 1.2) / (self.total_depth + 2.0)
    }

    /// Normalised angular choice: log(choice + 1) / log(total depth + 3).
    pub fn nach(&self) -> f64 {
        libm::log(self.choice + 1.0) / libm::log(self.total_depth + 3.0)
    }
}

/// The measures of each line, along the paths that turn least, and of those the shortest. There is a
/// list for each cutoff, which bounds the length of a path, and without any just one.
///
/// A turn by θ costs min(512, ⌊513 θ / 180°⌋) / 256, as in depthmapX, at a junction or at a bend. A line
/// that is one point has no direction: paths cross it freely, and it reaches only itself.
///
/// Takes `cutoffs` and `by_length`, but neither `min_length` nor `tolerance`.
///
/// ```
/// use semigraph_algorithms::centrality::{Options, Street, angular};
///
/// let corners = [[0.0, 0.0], [100.0, 0.0], [200.0, 0.0], [200.0, 100.0]];
/// let line = |at: u32| Street::new([at, at + 1], &corners[at as usize..][..2]);
/// let lines = [line(0)?, line(1)?, line(2)?];
/// let [near, far] = &angular(&lines, &Options::new().cutoffs([100.0, 200.0]))?[..] else { panic!() };
/// assert_eq!((near[0].node_count, near[0].total_depth, near[1].choice), (2, 0.0, 0.0));
/// assert_eq!((far[0].node_count, far[0].total_depth, far[1].choice), (3, 1.0, 2.0));
/// # Ok::<(), semigraph_algorithms::Error>(())
/// ```
///
/// # Errors
/// If a length is negative or not finite, and otherwise as for [`betweenness`](super::betweenness).
pub fn angular(lines: &[Street], options: &Options) -> Result<Vec<Vec<Angular>>> {
    check(lines, options)?;
    let order = z_order(lines);
    let lines = &Vec::from_iter(order.iter().map(|&line| lines[line]));
    let weight = |line: &Street| if options.by_length { line.length } else { 1.0 };
    let weights: Vec<f64> = lines.iter().map(weight).collect();
    let steps = Steps::new(lines)?;
    let end_share = if options.by_length { 0.5 } else { 0.0 };
    let states = States { steps: &steps.graph, weights: &weights, end_share };
    let searches = Vec::from_iter(options.radii().iter().map(|&cutoff| steps.within(cutoff)));
    let identify = |fingerprint: &mut Fingerprint| {
        fingerprint.numbers(&steps.turnings);
        fingerprint.numbers(steps.graph.arc_weights().unwrap_or_default());
        fingerprint.numbers(options.radii());
    };
    let totals = states.totals(&searches, &options.settings, "angular", &identify)?;
    if totals.iter().flatten().any(|[.., choice]| !choice.is_finite()) {
        return Err(Error::Overflow("a score"));
    }
    let measures = |totals: Vec<[f64; 3]>| {
        let mut found = vec![Angular { node_count: 0, total_depth: 0.0, choice: 0.0 }; lines.len()];
        for (&line, [count, turning, choice]) in order.iter().zip(totals) {
            found[line] =
                Angular { node_count: count as usize, total_depth: turning / RIGHT_ANGLE, choice };
        }
        found
    };
    Ok(totals.into_iter().map(measures).collect())
}

fn check(lines: &[Street], options: &Options) -> Result<()> {
    const MEASURE: &str = "angular analysis";
    let no_graph = Graph::from_edges(0, Direction::Directed, [])?;
    options.check(&no_graph, MEASURE, &["cutoff", "by_length"])?;
    let settings = &options.settings;
    for (name, value) in [("min_length", settings.min_length), ("tolerance", settings.tolerance)] {
        require!(value.is_none(), name, "does not apply to {MEASURE}");
    }
    let most = u32::MAX as usize / 8;
    require!(lines.len() <= most, "lines", "must be at most {most}");
    for (line, &Street { length, .. }) in lines.iter().enumerate() {
        let is_sound = is_amount(length) && length < 1e150;
        require!(
            is_sound,
            "length",
            "that of line {line} must be finite and not negative: {length}"
        );
    }
    Ok(())
}
