//! Which columns of an edge table hold the time and the duration of each event.

use crate::error::quoted;
use crate::table::dialect::Cells;
use crate::table::profile::Kind;
use crate::table::{Table, find_column};
use crate::time::{Column, Times};
use crate::{Error, Note, ReadOptions, Remedy, Result};

/// Their places, and the cells that have been read.
#[derive(Debug, Clone)]
pub(super) struct TimeColumns {
    /// A date and a time of day may have a column each.
    time: (Vec<usize>, Column),
    duration: Option<(usize, Column)>,
}

impl TimeColumns {
    pub(super) fn find(table: &mut Table, options: &ReadOptions) -> Result<Option<Self>> {
        let found = Self::among(table.header.as_deref(), table.width, options, &|at| {
            Column::new(table.column_name(at), table.decimal(at..at + 1))
        })?;
        let note = found.as_ref().and_then(|found| found.doubt(table));
        table.text.notes.extend(note);
        Ok(found)
    }

    /// `column` makes an empty one for a place.
    pub(super) fn among(
        header: Option<&[String]>,
        width: usize,
        options: &ReadOptions,
        column: &dyn Fn(usize) -> Column,
    ) -> Result<Option<Self>> {
        let Some(wanted) = &options.time else { return Ok(None) };
        let find = |name: &str| find_column(name, header, width).map_err(Error::of_second_file);
        let places = match find(wanted) {
            Ok(at) if !wanted.contains(',') || header.is_some_and(|it| it[at].contains(',')) => {
                vec![at]
            }
            _ => wanted.split(',').map(find).collect::<Result<_>>()?,
        };
        let duration =
            options.duration.as_deref().map(find).transpose()?.map(|at| (at, column(at)));
        let time = column(places[0]);
        Ok(Some(Self { time: (places, time), duration }))
    }

    pub(super) fn places(&self) -> impl Iterator<Item = usize> {
        self.time.0.iter().copied().chain(self.duration.as_ref().map(|it| it.0))
    }

    /// Fails if they share a column with each other, or with the `ends`.
    pub(super) fn check(&self, ends: [usize; 2]) -> Result<()> {
        let places = Vec::from_iter(ends.into_iter().chain(self.places()));
        if (2..places.len()).any(|at| places[..at].contains(&places[at])) {
            return Err(Error::ambiguous(
                "the times and the durations each need a column of their own",
                Remedy::Columns,
            ));
        }
        Ok(())
    }

    /// Warns of dates whose times of day are in another column, and of the reverse.
    fn doubt(&self, table: &Table) -> Option<Note> {
        let &[own] = &self.time.0[..] else { return None };
        let are_all = |at: usize, test: &dyn Fn(&str) -> bool| {
            table.profile(at).kind == Kind::Date && table.sampled(at).all(test)
        };
        let are_days = |at| are_all(at, &|cell| !cell.contains(':'));
        let are_clocks = |at| are_all(at, &|cell| cell.find(':').is_some_and(|colon| colon <= 2));
        let mut others = (0..table.width).filter(|&at| self.places().all(|taken| taken != at));
        let both = if are_days(own) {
            [own, others.find(|&at| are_clocks(at))?]
        } else {
            [others.find(|&at| are_clocks(own) && are_days(at))?, own]
        };
        let [days, clocks] = both.map(|at| table.column_option(at));
        Some(Note::new(format!(
            "the dates are in column {} and the times of day in {}, but only one is read; \
             {days},{clocks} as the time joins them",
            quoted(&days),
            quoted(&clocks)
        )))
    }

    pub(super) fn push(&mut self, cells: &Cells<'_>, line: u64) {
        let cell = |&at: &usize| cells.get(at).map_or("", |cell| &**cell);
        self.time.1.push(self.time.0.iter().map(cell), line);
        self.duration.iter_mut().for_each(|(at, column)| column.push([cell(at)], line));
    }

    pub(super) fn append(&mut self, later: Self) {
        self.time.1.append(later.time.1);
        self.duration.iter_mut().zip(later.duration).for_each(|(all, later)| all.1.append(later.1));
    }

    pub(super) fn finish(self, notes: &mut Vec<Note>) -> Result<Times> {
        Times::new(self.time.1, self.duration.map(|it| it.1), notes)
    }
}
