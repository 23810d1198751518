//! Best paths from a batch of sources: the solution of X = I ⊕ X A over a path algebra.
//!
//! This is a label-correcting search, as in Yanagisawa, *A multi-source label-correcting algorithm
//! for the all-pairs shortest paths problem* (2010). Rows are taken in order of their best lane, and
//! all lanes of a row are relaxed at once. Where the sources lie close together nearly all lanes are
//! final by then, so a batch costs little more than one run of Dijkstra's algorithm.

use super::execution::Execution;
use super::queue::Queue;
use super::rows::{GROUP, LaneRows, groups_for};
use super::{LANES, LaneMatrix};
use crate::error::{check_index, check_shapes};
use crate::semiring::{PathAlgebra, PathValue};
use crate::{Csr, Error, Matrix, Result, sort};

const NO_ROW: u32 = u32::MAX;
const NOT_QUEUED: u64 = u64::MAX;
/// A row is queued by its best lane, but at most this many buckets before the lane that has just
/// changed. Otherwise the far lanes of scattered sources would be corrected over and over, as in
/// Bellman and Ford's algorithm.
const MOST_LEAD: f64 = 128.0;

/// The value of a best path from each of `sources`, a lane each, to each vertex. Entry (u, v) of `a`
/// is an edge from u to v, and a path's value is the product of its edges in order.
///
/// It runs on the calling thread, and is fastest for sources that lie close together.
///
/// ```
/// use semigraph_sparse::Matrix;
/// use semigraph_sparse::lanes::best_paths;
/// use semigraph_sparse::semiring::{Max, MaxMin};
///
/// let pipes: Matrix<u32> = Matrix::build((3, 3), [(0, 1, 9), (1, 2, 4), (0, 2, 3)], Max)?;
/// let widest = best_paths(&pipes, &[0, 2], MaxMin)?;
/// assert_eq!((widest.get(2, 0), widest.get(0, 1)), (Some(&4), None));
/// # Ok::<(), semigraph_sparse::Error>(())
/// ```
///
/// # Errors
/// If `a` is not square, `sources` are not at most 64 of its rows, or an edge makes a path better,
/// as one of negative length does.
#[doc(alias = "closure")]
pub fn best_paths<T: PathValue>(
    a: &Matrix<T>,
    sources: &[u32],
    algebra: impl PathAlgebra<T>,
) -> Result<LaneMatrix<T>> {
    check_shapes(a.nrows() == a.ncols(), "best_paths", a.shape(), a.shape())?;
    check_index(sources.len().saturating_sub(1), LANES)?;
    sources.iter().try_for_each(|&source| check_index(source as usize, a.nrows()))?;
    let empty = algebra.empty_path();
    if let Some((row, column, _)) = a.iter().find(|entry| improves(&algebra, empty, *entry.2)) {
        return Err(Error::ImprovingEdge { row, column });
    }
    let mut best = LaneMatrix::new(a.nrows(), algebra.zero())?;
    let expanded;
    let a = match a.as_csr() {
        Some(rows) => rows,
        None => {
            expanded = a.clone().into_csr()?;
            &expanded
        }
    };
    let mut closure = Closure::default();
    closure.run(Execution::new(), &Arcs::new(a, a.values(), &algebra), sources)?;
    for (vertex, row) in closure.reached() {
        let values = row.iter().copied().enumerate();
        for (lane, value) in values.filter(|(_, value)| *value != algebra.zero()) {
            best.set(vertex as usize, lane, value)?;
        }
    }
    Ok(best)
}

/// Whether a path gets better, or is no number, when it is `extended`.
pub fn improves<T: PathValue>(algebra: &impl PathAlgebra<T>, path: T, extended: T) -> bool {
    better(algebra, path, extended) != path || extended.ne(&extended)
}

/// `a ⊕ b`.
#[inline(always)]
pub fn better<T: PathValue>(algebra: &impl PathAlgebra<T>, mut a: T, b: T) -> T {
    algebra.add(&mut a, b);
    a
}

/// A square pattern with a value on each arc, none of which makes a path better.
#[derive(Debug)]
pub struct Arcs<'a, T, S> {
    offsets: &'a [usize],
    heads: &'a [u32],
    values: &'a [T],
    algebra: &'a S,
    /// The cost at which the first bucket of the queue starts.
    origin: f64,
    /// The number of buckets in one unit of cost.
    resolution: f64,
}

impl<'a, T: PathValue, S: PathAlgebra<T>> Arcs<'a, T, S> {
    /// Sizes the buckets from a sample of the values.
    pub fn new<P>(pattern: &'a Csr<P>, values: &'a [T], algebra: &'a S) -> Self {
        let start = algebra.cost(&algebra.empty_path());
        let mut sample: Vec<(f64, T)> = (values.iter().step_by(values.len() / 64 + 1))
            .map(|value| (algebra.cost(value), *value))
            .filter(|(cost, _)| cost.is_finite() && *cost > start)
            .collect();
        sort::by_key(&mut sample, |(cost, _)| sort::float_key(*cost));
        let (origin, width) = match sample[..] {
            // Where ⊗ is idempotent, as for widest paths, a path costs what its worst arc does. So
            // the buckets divide the range of the arcs' costs.
            [(least, _), .., (most, worst)] if algebra.mul(&worst, &worst) == worst => {
                (least, (most - least) / 4096.0)
            }
            // Seven arcs in eight are longer than a bucket is wide, so a row seldom shares its
            // bucket with one that it leads to.
            _ => (start, sample.get(sample.len() / 8).map_or(1.0, |(cost, _)| cost - start)),
        };
        let (offsets, heads) = (pattern.offsets(), pattern.indices());
        let resolution = if width > 0.0 { width.recip() } else { 1.0 };
        Self { offsets, heads, values, algebra, origin, resolution }
    }

    #[inline(always)]
    fn bucket(&self, value: T) -> f64 {
        (self.algebra.cost(&value) - self.origin) * self.resolution
    }
}

/// The workspace of the search, and its result. Rows go only to the vertices that it meets, so time
/// and memory follow the reach of a batch.
#[derive(Debug)]
pub struct Closure<T> {
    /// By vertex: its row, or `u32::MAX`.
    pub rows: Vec<u32>,
    /// By row: its vertex. Distinct sources come first, in order.
    pub vertices: Vec<u32>,
    /// By row. A lane that is not reached holds zero.
    pub values: LaneRows<T>,
    /// The rows that some lane reaches, by their first removal from the queue.
    pub order: Vec<u32>,
    /// How many arcs were relaxed.
    pub relaxed: usize,
    /// By row.
    states: Vec<State>,
    queue: Queue,
}

#[derive(Debug)]
struct State {
    /// The row's priority in the queue, or `NOT_QUEUED`.
    key: u64,
    /// The bucket of its best lane.
    best: f32,
    /// Whether it has left the queue before, and so is in `order`.
    is_listed: bool,
}

impl<T> Default for Closure<T> {
    fn default() -> Self {
        let (rows, vertices, values, order, relaxed, states, queue) = Default::default();
        Self { rows, vertices, values, order, relaxed, states, queue }
    }
}

impl<T: PathValue> Closure<T> {
    /// Searches from at most 64 `sources`.
    ///
    /// # Errors
    /// If the algebra breaks its laws so that the search would not end.
    pub fn run<S: PathAlgebra<T>>(
        &mut self,
        execution: Execution,
        arcs: &Arcs<'_, T, S>,
        sources: &[u32],
    ) -> Result<()> {
        self.vertices.drain(..).for_each(|vertex| self.rows[vertex as usize] = NO_ROW);
        self.rows.resize(arcs.offsets.len() - 1, NO_ROW);
        self.values.reshape(0, 0, arcs.algebra.zero());
        self.states.clear();
        self.order.clear();
        self.relaxed = 0;
        match groups_for(sources.len()) {
            1 => self.run_in::<S, 16>(execution, arcs, sources),
            2 => self.run_in::<S, 32>(execution, arcs, sources),
            _ => self.run_in::<S, 64>(execution, arcs, sources),
        }
    }

    /// Each vertex that has a row, with the values of that row.
    pub fn reached(&self) -> impl Iterator<Item = (u32, &[T])> {
        let groups = self.values.flat().len() / self.vertices.len().max(1);
        self.vertices
            .iter()
            .copied()
            .zip(self.values.flat().as_flattened().chunks(GROUP * groups.max(1)))
    }

    fn run_in<S: PathAlgebra<T>, const N: usize>(
        &mut self,
        execution: Execution,
        arcs: &Arcs<'_, T, S>,
        sources: &[u32],
    ) -> Result<()> {
        for (lane, &source) in sources.iter().enumerate() {
            let row = self.row_of::<N>(source, arcs.algebra.zero());
            self.values.lanes_mut::<N>()[row][lane] = arcs.algebra.empty_path();
            self.enqueue(row, 0.0);
        }
        execution.vectorize(
            #[inline(always)]
            || self.relax::<S, N>(arcs),
        )
    }

    #[inline(always)]
    fn relax<S: PathAlgebra<T>, const N: usize>(&mut self, arcs: &Arcs<'_, T, S>) -> Result<()> {
        let (algebra, zero, mut removals) = (arcs.algebra, arcs.algebra.zero(), 0);
        while let Some(row) = self.queue.pop() {
            let State { key, is_listed, .. } = &mut self.states[row as usize];
            if std::mem::replace(key, NOT_QUEUED) == NOT_QUEUED {
                continue;
            }
            if !std::mem::replace(is_listed, true) {
                self.order.push(row);
            }
            let vertex = self.vertices[row as usize] as usize;
            let range = arcs.offsets[vertex]..arcs.offsets[vertex + 1];
            (removals, self.relaxed) = (removals + 1, self.relaxed + range.len());
            if removals > 4 * LANES * self.vertices.len() {
                self.refuse_improvements(arcs, row as usize, N / GROUP)?;
            }
            let tail = self.values.lanes::<N>()[row as usize];
            for (&head, value) in arcs.heads[range.clone()].iter().zip(&arcs.values[range]) {
                let next = self.row_of::<N>(head, zero);
                let (head, value) = (&mut self.values.lanes_mut::<N>()[next], *value);
                if any_improves(algebra, &tail, value, head) {
                    let changed = improve(algebra, &tail, value, head);
                    self.enqueue(next, arcs.bucket(changed));
                }
            }
        }
        Ok(())
    }

    /// Fails if an arc out of a row makes a path better, since only then can a search go on for ever.
    /// A search asks once it has taken the average row four times for each lane.
    #[cold]
    fn refuse_improvements<S: PathAlgebra<T>>(
        &mut self,
        arcs: &Arcs<'_, T, S>,
        row: usize,
        groups: usize,
    ) -> Result<()> {
        let (algebra, vertex) = (arcs.algebra, self.vertices[row] as usize);
        let paths = self.values.flat()[row * groups..][..groups].as_flattened().iter().copied();
        let is_faulty = |&at: &usize| {
            let mut reached = paths.clone().filter(|path| *path != algebra.zero());
            reached.any(|path| improves(algebra, path, algebra.mul(&path, &arcs.values[at])))
        };
        let Some(at) = (arcs.offsets[vertex]..arcs.offsets[vertex + 1]).find(is_faulty) else {
            return Ok(());
        };
        self.queue = Queue::default();
        Err(Error::ImprovingEdge { row: vertex, column: arcs.heads[at] as usize })
    }

    /// The row of a vertex, which gets one if it has none.
    #[inline(always)]
    fn row_of<const N: usize>(&mut self, vertex: u32, zero: T) -> usize {
        let row = &mut self.rows[vertex as usize];
        if *row == NO_ROW {
            *row = self.vertices.len() as u32;
            self.vertices.push(vertex);
            self.states.push(State { key: NOT_QUEUED, best: f32::INFINITY, is_listed: false });
            self.values.reshape(self.vertices.len(), N / GROUP, zero);
            self.values.lanes_mut()[*row as usize] = [zero; N];
        }
        *row as usize
    }

    /// Queues a row. `changed` is the bucket of the best of its lanes that have just improved.
    #[inline(always)]
    fn enqueue(&mut self, row: usize, changed: f64) {
        let best = &mut self.states[row].best;
        *best = best.min(changed as f32);
        let key = f64::from(*best).max(changed - MOST_LEAD).max(0.0) as i64 as u64;
        if key < self.states[row].key {
            self.states[row].key = key;
            self.queue.push(key, row as u32);
        }
    }
}

// The compiler vectorises a flat loop over a row. Nested ones it would unroll first, and leave scalar.

#[inline(always)]
fn any_improves<T: PathValue, const N: usize>(
    algebra: &impl PathAlgebra<T>,
    tail: &[T; N],
    value: T,
    head: &[T; N],
) -> bool {
    let mut any = 0u32;
    for lane in 0..N {
        any |=
            u32::from(better(algebra, head[lane], algebra.mul(&tail[lane], &value)) != head[lane]);
    }
    any != 0
}

/// `head ← head ⊕ tail ⊗ value`. Gives the best of the lanes that changed.
#[inline(always)]
fn improve<T: PathValue, const N: usize>(
    algebra: &impl PathAlgebra<T>,
    tail: &[T; N],
    value: T,
    head: &mut [T; N],
) -> T {
    let zero = algebra.zero();
    let mut changed = [zero; N];
    for lane in 0..N {
        let new = better(algebra, head[lane], algebra.mul(&tail[lane], &value));
        changed[lane] = if new != head[lane] { new } else { zero };
        head[lane] = new;
    }
    let [a, b, c, d] = fold::<T, GROUP, 4>(algebra, &fold(algebra, &changed));
    better(algebra, better(algebra, a, b), better(algebra, c, d))
}

/// For each i below `M`, the best of the values at i, i + M, i + 2M and so on.
#[inline(always)]
fn fold<T: PathValue, const N: usize, const M: usize>(
    algebra: &impl PathAlgebra<T>,
    values: &[T; N],
) -> [T; M] {
    let mut best = [values[0]; M];
    for lane in 0..M {
        best[lane] = values[lane];
        for part in 1..N / M {
            best[lane] = better(algebra, best[lane], values[lane + part * M]);
        }
    }
    // The compiler vectorises from stores, so they must stay.
    std::hint::black_box(&mut best);
    best
}
