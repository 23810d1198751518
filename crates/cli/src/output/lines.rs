//! Results with a row for each line of the file, beside all that the file says of it.

use anyhow::Result;
use semigraph::io::Geometry;
use semigraph::io::internal::{AttributeTable, free_name};
use serde_json::Value;

use super::{Cell, Column, Table, Texts};
use crate::job::Job;

impl Job {
    /// Writes `results` that have a cell for each feature. They keep the order of the file, except
    /// that a terminal and `--top` go by the result at `ranking`.
    pub(crate) fn write_by_line(
        &self,
        results: Vec<(String, Column)>,
        ranking: usize,
    ) -> Result<()> {
        let geometry = self.geometry()?;
        if !self.leads() {
            return Ok(());
        }
        let count = geometry.feature_count();
        let rows = match self.destination.top {
            None if !self.destination.is_for_the_eye() => Vec::from_iter(0..count),
            top => results[ranking].1.highest(top.unwrap_or(count)),
        };
        let names: Vec<&str> = results.iter().map(|(name, _)| &**name).collect();
        if self.destination.is_spatial() {
            return self.write_features(&names, |writer| {
                rows.iter().try_for_each(|&row| {
                    let values = results.iter().map(|it| it.1.get(row).value(self.labels()));
                    Ok(writer.feature(row, &Vec::from_iter(values))?)
                })
            });
        }

        let mut texts = Texts::default();
        let attributes = self.attributes(geometry, &names, &mut texts)?;
        let numbers = Column::integers((0..count).map(|it| geometry.row(it) as i64 + 1));
        let add = |table: Table, (name, column)| table.column(name, column);
        let table =
            attributes.into_iter().chain(results).fold(Table::keyed(&["line"], vec![numbers]), add);
        let names: Vec<&str> = table.names.iter().map(String::as_str).collect();
        self.write_rows(&names, &texts.into_labels()?, &mut |push| {
            table.push_rows(None, &rows, push)
        })
    }

    /// The columns of the file, under other names than the `results` have. A terminal has room for the
    /// first, which is the id if there is one, and for the name.
    fn attributes(
        &self,
        geometry: &Geometry,
        results: &[&str],
        texts: &mut Texts,
    ) -> Result<Vec<(String, Column)>> {
        let table = AttributeTable::new(geometry)?;
        let mut cells = vec![Vec::new(); table.names().len()];
        for feature in 0..geometry.feature_count() {
            for (column, value) in cells.iter_mut().zip(table.row(feature)?) {
                column.push(cell(&value, texts));
            }
        }
        let mut columns = Vec::new();
        for (at, (name, cells)) in table.names().iter().zip(cells).enumerate() {
            if self.destination.is_for_the_eye() && at > 0 && !name.eq_ignore_ascii_case("name") {
                continue;
            }
            let is_result = |name: &str| name == "line" || results.contains(&name);
            let free =
                free_name(name, &is_result, &|name| table.names().iter().any(|it| it == name));
            if free != *name {
                self.warn(&format!("the column {name:?} is now {free:?}"));
            }
            columns.push((free, of_one_type(cells, texts)));
        }
        Ok(columns)
    }
}

fn cell(value: &Value, texts: &mut Texts) -> Cell {
    match (value, value.as_i64(), value.as_f64()) {
        (Value::Null, ..) => Cell::Empty,
        (Value::String(text), ..) => Cell::Vertex(texts.number(text)),
        (_, Some(whole), _) => Cell::Integer(whole),
        (_, _, Some(number)) if value.is_f64() => Cell::Float(number),
        (other, ..) => Cell::Vertex(texts.number(&other.to_string())),
    }
}

/// Parquet has one type for a column. Whole numbers become floats beside floats, and all becomes text
/// beside text.
fn of_one_type(mut cells: Vec<Cell>, texts: &mut Texts) -> Column {
    let has_text = cells.iter().any(|it| matches!(it, Cell::Vertex(_)));
    let has_floats = cells.iter().any(|it| matches!(it, Cell::Float(_)));
    for cell in &mut cells {
        *cell = match *cell {
            Cell::Integer(whole) if has_text => Cell::Vertex(texts.number(&whole.to_string())),
            Cell::Float(number) if has_text => Cell::Vertex(texts.number(&number.to_string())),
            Cell::Integer(whole) if has_floats => Cell::Float(whole as f64),
            same => same,
        };
    }
    Column::new(cells.len(), move |row| Some(cells[row]))
}
