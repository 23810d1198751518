//! Reading the operands of a product, whole or a share for each rank.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};
use semigraph::io::internal::MatrixShare;
use semigraph::io::{self, Entries, Format, ReadOptions, Values};
use semigraph::sparse;
use semigraph_distributed::{Communicator, DistributedMatrix, Layout, all_gather};

use crate::console::counted;
use crate::job::{Job, Phase};
use crate::ranks::Ranks;

/// One element type and one index type, since the kernels are compiled for every semiring.
pub(crate) type Matrix = sparse::Matrix<f64, u64>;

#[derive(Clone)]
pub(crate) struct Operand<M> {
    pub(crate) matrix: M,
    pub(crate) integer: bool,
}

/// Folds the values of a position that is listed again.
pub(crate) type Fold = fn(&f64, &f64) -> f64;

pub(crate) const SUM: Fold = |a, b| a + b;

/// Entries as floats, and how to fold those that are repeated.
struct Listing {
    shape: (usize, usize),
    positions: Vec<(u64, u64)>,
    values: Vec<f64>,
    repeats: Fold,
    integer: bool,
}

impl Listing {
    /// The repeats of a matrix add up, and the edges of a graph that are `parallel` fold as told.
    fn new(entries: Entries, name: &str, parallel: Fold) -> Result<Self> {
        let size =
            |number: u64| usize::try_from(number).with_context(|| format!("{name} is too large"));
        let integer = !matches!(entries.values, Values::Real(_));
        let fold = if entries.labels.is_some() { parallel } else { SUM };
        let (values, repeats): (_, Fold) = match entries.values {
            Values::Pattern => (vec![1.0; entries.positions.len()], |a, _| *a),
            Values::Integer(values) => {
                (values.into_iter().map(|value| value as f64).collect(), fold)
            }
            Values::Real(values) => (values, fold),
            _ => bail!("{name} has values that cannot be multiplied"),
        };
        let shape = (size(entries.shape.0)?, size(entries.shape.1)?);
        Ok(Self { shape, positions: entries.positions, values, repeats, integer })
    }

    fn triples(self) -> impl ExactSizeIterator<Item = (usize, usize, f64)> {
        self.positions
            .into_iter()
            .zip(self.values)
            .map(|((i, j), value)| (i as usize, j as usize, value))
    }
}

/// Gives each file to `read`, but one that is named twice only once.
fn each_once<M: Clone>(
    paths: &[&PathBuf],
    read: impl Fn(&Path, &ReadOptions) -> Result<M>,
) -> Result<Vec<M>> {
    // Two graph files would each number their vertices in their own way.
    let options = if paths.iter().all(|&path| path == paths[0]) {
        ReadOptions::new()
    } else {
        ReadOptions::new().format(Format::MatrixMarket)
    };
    let mut operands: Vec<M> = Vec::new();
    for path in paths {
        operands.push(match paths.iter().zip(&operands).find(|(other, _)| *other == path) {
            Some((_, operand)) => operand.clone(),
            None => read(path, &options)?,
        });
    }
    Ok(operands)
}

/// The part of some items that falls to this rank.
pub(crate) fn own_run<T>(
    ranks: &Ranks,
    count: usize,
    items: impl Iterator<Item = T>,
) -> impl Iterator<Item = T> {
    let run = count.div_ceil(ranks.size());
    items.skip(run * ranks.rank()).take(run)
}

impl Job {
    pub(crate) fn read_operands(
        &self,
        paths: &[&PathBuf],
        parallel: Fold,
    ) -> Result<Vec<Operand<Matrix>>> {
        each_once(paths, |path, options| {
            let (name, listing) = self.read_whole(path, options, parallel)?;
            let Listing { shape, repeats, integer, .. } = listing;
            let listed = listing.values.len();
            let matrix = Matrix::build(shape, listing.triples(), repeats)?;
            self.tell_size(&name, shape, matrix.nnz(), listed);
            Ok(Operand { matrix, integer })
        })
    }

    pub(crate) fn read_shared_operands(
        &self,
        ranks: &Arc<Ranks>,
        paths: &[&PathBuf],
        parallel: Fold,
        layout: &Layout,
    ) -> Result<Vec<Operand<DistributedMatrix<f64>>>> {
        each_once(paths, |path, options| {
            let name = path.display().to_string();
            let (listing, is_share) = match self.read_share(ranks, path)? {
                Some(share) => (Listing::new(share.entries, &name, parallel)?, true),
                None => (self.read_whole(path, options, parallel)?.1, false),
            };
            let Listing { shape, repeats, integer, .. } = listing;
            let (count, triples) = (listing.values.len(), listing.triples());
            let listed =
                if is_share { all_gather(ranks.as_ref(), &count)?.iter().sum() } else { count };
            let triples: Box<dyn Iterator<Item = _>> =
                if is_share { Box::new(triples) } else { Box::new(own_run(ranks, count, triples)) };
            let matrix =
                DistributedMatrix::build(ranks.clone(), layout.clone(), shape, triples, repeats)?;
            self.tell_size(&name, shape, matrix.nnz()?, listed);
            Ok(Operand { matrix, integer })
        })
    }

    /// All the entries of a file, and the name that messages give it.
    fn read_whole(
        &self,
        path: &Path,
        options: &ReadOptions,
        parallel: Fold,
    ) -> Result<(String, Listing)> {
        let input = self.open(path)?;
        let name = input.name().to_owned();
        // Errors and notes lose their remedies, which are flags that these commands lack.
        let entries = self.timed(Phase::Read, || io::read_matrix(input, options));
        let entries = entries.map_err(|error| match error.remedy() {
            Some(_) => anyhow!("{error}; convert has options for reading, and writes .mtx"),
            None => error.into(),
        })?;
        entries.notes.iter().for_each(|note| self.warn(&note.text));
        if entries.labels.is_some() {
            self.warn(&format!(
                "{name} is a graph: its vertices are numbered from 1, and edges lead one way unless it says otherwise; convert gives a choice"
            ));
        }
        Listing::new(entries, &name, parallel).map(|listing| (name, listing))
    }

    /// This rank's lines of a file, or `None` if each rank must read it all.
    pub(crate) fn read_share(&self, ranks: &Ranks, path: &Path) -> Result<Option<MatrixShare>> {
        self.destination.spare(path)?;
        let share = self.timed(Phase::Read, || {
            io::internal::read_matrix_share(path, ranks.rank(), ranks.size())
        })?;
        let listed = all_gather(ranks, &share.as_ref().map(|share| share.listed))?;
        match (&share, listed.into_iter().sum::<Option<u64>>()) {
            (Some(share), Some(total)) => share.check_total(total)?,
            (Some(_), None) => bail!("{} is not the same file on every rank", path.display()),
            (None, _) if path.is_file() && ranks.size() > 1 => self.warn(&format!(
                "each rank reads all of {}; of an uncompressed .mtx file, each would read only its part",
                path.display()
            )),
            (None, _) => {}
        }
        Ok(share)
    }

    fn tell_size(&self, name: &str, shape: (usize, usize), entries: usize, listed: usize) {
        let mut summary =
            format!("{name}: {} × {}, {}", shape.0, shape.1, counted(entries, "entry", "entries"));
        if listed > entries {
            summary += &format!("; {} merged", counted(listed - entries, "repeat", "repeats"));
        }
        self.tell(&summary);
    }
}
