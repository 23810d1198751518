//! Kronecker graphs whose size lies between two powers.
//!
//! The next power of an initiator K is K ⊗ Kᵏ: a copy of each vertex for each row of K. On the way
//! there the copies come one vertex at a time, and the leading factor is adjusted so that the
//! expected number of edges stays on the densification law (Theorem 9.10 of Kepner and Gilbert's
//! book). The factor starts at 1, which is the smaller power, and ends as K.

use rand::seq::SliceRandom;

use super::initiator::Initiator;
use super::{Generator, check_size};
use crate::{Direction, Result, random};

impl Generator {
    /// A [Kronecker graph](Self::kronecker) of any size, which at a power of the initiator's size
    /// is that power.
    ///
    /// If the initiator has N rows and its entries add up to M, then n vertices expect nᵃ arcs,
    /// where a = log M / log N. An undirected graph expects half as many edges, loops aside.
    ///
    /// ```
    /// use semigraph_algorithms::Direction;
    /// use semigraph_algorithms::generate::Generator;
    ///
    /// let graph = Generator::organic(&"1 1; 1 1".parse()?, 5, Direction::Directed, 0)?.graph()?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (5, 25));
    /// # Ok::<(), semigraph_algorithms::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the next power has too many vertices or the graph too many edges, or if it is to be
    /// undirected and `initiator` is not symmetric.
    pub fn organic(
        initiator: &Initiator,
        vertices: usize,
        direction: Direction,
        seed: u64,
    ) -> Result<Self> {
        let power = vertices.max(1).ilog(initiator.size());
        let originals = initiator.size().pow(power);
        let arcs = libm::pow(initiator.entries.iter().sum(), real_power(initiator, vertices));
        if vertices <= originals {
            check_size("vertices", Some(vertices), arcs)?;
            let whole = Self::kronecker(initiator, power, direction, seed)?;
            return Ok(if vertices == 0 { whole.renamed(vec![None]) } else { whole });
        }
        let places = check_size("vertices", vertices.checked_next_multiple_of(originals), arcs)?;
        let leading = leading_factor(initiator, power, vertices, direction);
        let whole = Self::product(&leading, initiator, power, direction, seed)?;

        // The vertices with one more copy are the first of an order that the size does not change.
        let mut last_copies: Vec<usize> = (places - originals..places).collect();
        last_copies.shuffle(&mut random::stream(seed, u64::MAX - 1));
        let mut names = vec![Some(0); places];
        last_copies.iter().rev().take(places - vertices).for_each(|&place| names[place] = None);
        names.iter_mut().flatten().zip(0..).for_each(|(name, number)| *name = number);
        Ok(whole.renamed(names))
    }
}

/// The power, whole or not, that has this many vertices.
fn real_power(initiator: &Initiator, vertices: usize) -> f64 {
    libm::log(vertices.max(1) as f64) / libm::log(initiator.size() as f64)
}

/// The factor between copies that gives the expected number of edges.
///
/// It is the initiator, thinned if that gives too many, and else moved towards all ones. Those are
/// enough, since with them the edges grow as n², and no densification exponent is above 2.
fn leading_factor(
    initiator: &Initiator,
    power: u32,
    vertices: usize,
    direction: Direction,
) -> Initiator {
    let originals = initiator.size().pow(power);
    let sum: f64 = initiator.entries.iter().sum();
    let trace: f64 = (0..initiator.size()).map(|row| initiator.at(row, row)).sum();
    // Twice the edges of an undirected graph are its arcs, with the loops counted again.
    let recount = f64::from(direction == Direction::Undirected);
    let real_power = real_power(initiator, vertices);
    let wanted = libm::pow(sum, real_power) + recount * libm::pow(trace, real_power);

    let (arcs, loops) = (libm::pow(sum, power.into()), libm::pow(trace, power.into()));
    let present = |copy: usize| (vertices - copy * originals).min(originals) as f64;
    let share = |copy: usize| present(copy) / originals as f64;
    // What a factor of 1 between two copies adds, on average over the choice of the last copies.
    let between = |row: usize, column: usize| {
        if row != column {
            return arcs * share(row) * share(column);
        }
        let both_ends = share(row) * (present(row) - 1.0) / (originals - 1).max(1) as f64;
        (arcs - loops) * both_ends + (1.0 + recount) * loops * share(row)
    };
    let copies = vertices.div_ceil(originals);
    let (mut with_initiator, mut with_ones) = (0.0, 0.0);
    for (row, column) in (0..copies * copies).map(|at| (at / copies, at % copies)) {
        with_initiator += initiator.at(row, column) * between(row, column);
        with_ones += between(row, column);
    }
    Initiator::from_fn(copies, |row, column| {
        let entry = initiator.at(row, column);
        if wanted < with_initiator {
            entry * wanted / with_initiator
        } else if wanted < with_ones {
            entry + (1.0 - entry) * (wanted - with_initiator) / (with_ones - with_initiator)
        } else {
            1.0
        }
        .min(1.0)
    })
}
