//! The genetic search for the owners of tiles.
//!
//! This is the outer search of the book's section 15.2.2. Its inner one chooses routes, which MPI
//! does not leave to us.

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use semigraph_algorithms::Monitor;
use semigraph_sparse::Matrix;
use semigraph_sparse::internal::{sort, threads};

use super::summa::price;
use super::{Census, Cost, Machine};
use crate::{Distribution, Layout, Method, Portable, Result, invalid};

const MOST_RANKS: usize = 1 << 14;
const POPULATION: usize = 48;
/// The best few of a generation live on unchanged.
const ELITE: usize = 4;
/// About the steps that a search takes by default.
const BUDGET: usize = 1 << 29;
/// A layout of our own must take less than this share of the best standard one's time. Layouts that the
/// model finds equal differ by up to 15% when run, so it cannot tell a smaller gain from a loss.
const CLEAR_GAIN: f64 = 0.85;
const DISTRIBUTIONS: [Distribution; 2] = [Distribution::Block, Distribution::Cyclic];

/// Options for [`map`].
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct MapOptions {
    machine: Machine,
    generations: Option<usize>,
    seed: u64,
    monitor: Monitor,
}

impl MapOptions {
    /// The default [`Machine`], and a search of some seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// The speeds to plan for.
    pub fn machine(self, machine: Machine) -> Self {
        Self { machine, ..self }
    }

    /// How long to search. The default is up to 1,000, and fewer for many ranks.
    pub fn generations(self, generations: usize) -> Self {
        Self { generations: Some(generations), ..self }
    }

    /// Seeds the search. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Reports progress, and allows cancelling.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }
}

/// The result of [`map`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Mapping {
    /// The cheapest standard layout, unless the search found one that takes 15% less time.
    pub layout: Layout,
    /// Its cost.
    pub cost: Cost,
    /// The block, cyclic and block-cyclic layouts by rows and on the squarest grid.
    pub standard: Vec<(Layout, Cost)>,
}

/// Searches for the layout under which `ranks` ranks would compute `a ⊕.⊗ b` soonest.
///
/// ```
/// use semigraph_distributed::model::{MapOptions, map};
/// use semigraph_sparse::Matrix;
/// use semigraph_sparse::semiring::First;
///
/// let corner = (0..100).flat_map(|row| (0..100 / (row + 1)).map(move |column| (row, column, 1.0)));
/// let a: Matrix<f64, u64> = Matrix::build((100, 100), corner, First)?;
/// let found = map(&a, &a, 4, &MapOptions::new().generations(20))?;
/// assert!(found.standard.iter().all(|(_, cost)| found.cost.seconds <= cost.seconds));
/// # Ok::<(), semigraph_distributed::Error>(())
/// ```
///
/// # Errors
/// If the shapes do not agree, `ranks` is not from 1 to 16,384, a speed is out of range, or the
/// monitor cancels.
pub fn map<A: Portable, B: Portable>(
    a: &Matrix<A, u64>,
    b: &Matrix<B, u64>,
    ranks: usize,
    options: &MapOptions,
) -> Result<Mapping> {
    if !(1..=MOST_RANKS).contains(&ranks) {
        return Err(invalid("ranks", format!("must be from 1 to {MOST_RANKS}")));
    }
    let grid = Layout::squarest(ranks, Distribution::Block)?.parts();
    let mut standard = Vec::new();
    for grid in [(ranks, 1), grid].into_iter().dedup() {
        for distribution in DISTRIBUTIONS.into_iter().chain([Distribution::default()]) {
            options.monitor.report(0, 0)?;
            let layout = Layout::grid(grid, distribution)?;
            let cost = super::cost(a, b, &layout, &options.machine)?;
            standard.push((layout, cost));
        }
    }

    let mut candidates = standard.clone();
    quickest_first(&mut candidates);
    let to_beat = CLEAR_GAIN * candidates[0].1.seconds;
    for (round, distribution) in DISTRIBUTIONS.into_iter().enumerate() {
        let mut rng = Pcg64Mcg::seed_from_u64(options.seed);
        let founders = founders(grid, distribution, &mut rng)?;
        let census = Census::take(a, b, &founders[0], Method::Summa)?;
        let steps = census.size() + founders[0].owners.len() * (grid.0 + grid.1);
        let generations =
            options.generations.unwrap_or((BUDGET / POPULATION / steps).clamp(1, 1000));
        let mut population = Population { census, machine: options.machine, members: Vec::new() };
        population.admit(founders);
        for generation in 0..generations {
            let done = round as u64 * generations as u64 + generation as u64;
            options.monitor.report(done, (generations as u64).saturating_mul(2))?;
            population.breed(&mut rng);
        }
        candidates.extend(population.members.drain(..1).filter(|best| best.1.seconds < to_beat));
    }
    quickest_first(&mut candidates);
    let (layout, cost) = candidates.swap_remove(0);
    Ok(Mapping { layout, cost, standard })
}

/// Layouts with several tiles a rank, in which each row of tiles goes to a row of the grid and each
/// column to a column: in runs, in turn, and at random.
fn founders(
    (rows, columns): (usize, usize),
    distribution: Distribution,
    rng: &mut Pcg64Mcg,
) -> Result<Vec<Layout>> {
    let grain = if rows * columns <= 256 { 4 } else { 2 };
    let founder = |number: usize| {
        let mut deal = |parts: usize| {
            let part = |line: usize| if number == 0 { line / grain } else { line % parts };
            let mut lines: Vec<usize> = (0..parts * grain).map(part).collect();
            if number > 1 {
                lines.shuffle(rng);
            }
            lines
        };
        let (down, across) = (deal(rows), deal(columns));
        let owners = |row| across.iter().map(|column| row * columns + column).collect::<Vec<_>>();
        Layout::mapped(
            rows * columns,
            &down.into_iter().map(owners).collect::<Vec<_>>(),
            distribution,
        )
    };
    (0..POPULATION).map(founder).collect()
}

struct Population {
    census: Census,
    machine: Machine,
    /// Cheapest first.
    members: Vec<(Layout, Cost)>,
}

fn quickest_first(layouts: &mut [(Layout, Cost)]) {
    sort::by_key(layouts, |(_, cost)| sort::float_key(cost.seconds));
}

impl Population {
    fn admit(&mut self, layouts: Vec<Layout>) {
        let priced = threads::map(layouts, |layout| {
            let cost = price(&self.census, &layout, &self.machine);
            (layout, cost)
        });
        self.members.extend(priced);
        quickest_first(&mut self.members);
    }

    fn breed(&mut self, rng: &mut Pcg64Mcg) {
        let children = (ELITE..POPULATION).map(|_| self.child(rng)).collect();
        self.members.truncate(ELITE);
        self.admit(children);
    }

    /// The best of three drawn at random.
    fn parent(&self, rng: &mut Pcg64Mcg) -> &Layout {
        &self.members[(0..3).map(|_| below(rng, POPULATION)).fold(POPULATION, usize::min)].0
    }

    fn child(&self, rng: &mut Pcg64Mcg) -> Layout {
        let mut child = self.parent(rng).clone();
        let ((rows, columns), ranks) = (child.parts(), child.ranks());
        let owners = &mut child.owners;
        if rng.random_bool(0.25) {
            let cut = below(rng, rows) * columns;
            owners[cut..].copy_from_slice(&self.parent(rng).owners[cut..]);
        }
        // Moving whole lines of tiles keeps few ranks in each, and so keeps the traffic low.
        let (lines, length, line_step, step) =
            if rng.random() { (rows, columns, columns, 1) } else { (columns, rows, 1, columns) };
        let [from, to] = [(); 2].map(|()| below(rng, lines) * line_step);
        let along = (0..length).map(|place| (from + place * step, to + place * step));
        match below(rng, 4) {
            0 => along.for_each(|(from, to)| owners.swap(from, to)),
            1 => along.for_each(|(from, to)| owners[to] = owners[from]),
            2 => owners.swap(below(rng, rows * columns), below(rng, rows * columns)),
            _ => owners[below(rng, rows * columns)] = below(rng, ranks),
        }
        child
    }
}

/// The same on 32-bit and 64-bit machines.
fn below(rng: &mut Pcg64Mcg, bound: usize) -> usize {
    rng.random_range(0..bound as u64) as usize
}
