//! Results on the graph's own geometry, as GeoJSON.

use std::collections::HashMap;

use anyhow::Result;
use semigraph::io::{FeatureWriter, Value};
use semigraph::sparse::internal::sort;
use semigraph::{LabeledGraph, Share};

use super::table::Rows;
use super::{Cell, Table};
use crate::job::Job;

impl Job {
    fn write_features(
        &self,
        names: &[&str],
        write: impl FnOnce(&mut FeatureWriter<'_>) -> Result<()>,
    ) -> Result<()> {
        let (geometry, directed) = (self.geometry()?, self.graph().graph.is_directed());
        self.warn_of(&self.write_text(|out| {
            let mut writer = FeatureWriter::new(out, geometry, names, directed)?;
            write(&mut writer)?;
            Ok(writer.finish()?)
        })?);
        Ok(())
    }

    /// Writes the features of the file with no result.
    pub(crate) fn write_lines(&self) -> Result<()> {
        let features = 0..self.geometry()?.feature_count();
        self.write_features(&[], |writer| {
            Ok(features.into_iter().try_for_each(|feature| writer.feature(feature, &[]))?)
        })
    }

    /// Writes a point for each row of a vertex, and a straight line for each row of a pair.
    pub(super) fn write_places(
        &self,
        names: &[&str],
        produce: &mut dyn FnMut(Rows<'_>) -> Result<()>,
    ) -> Result<()> {
        let (labels, is_of_pairs) = (self.labels(), names.contains(&"target"));
        self.write_features(names, |writer| {
            produce(&mut |row| {
                let values: Vec<Value<'_>> = row.iter().map(|cell| cell.value(labels)).collect();
                let mut vertices = row.iter().filter_map(|cell| cell.vertex());
                let first = vertices.next().expect("a row has a key");
                Ok(match vertices.next().filter(|_| is_of_pairs) {
                    Some(second) => writer.pair([first, second], &values),
                    None => writer.vertex(first, &values),
                }?)
            })
        })
    }

    /// Writes some rows of a table of edges on the lines of those edges.
    pub(super) fn write_on_lines(&self, table: &Table, rows: &[usize]) -> Result<()> {
        let (loaded, geometry) = (self.graph(), self.geometry()?);
        let rank_of_edge = ranks(loaded, table, rows);
        // Of a feature's lines, the one with the highest score speaks for it.
        let mut chosen: Vec<Option<(usize, f64)>> = vec![None; geometry.feature_count()];
        let score = |(rank, fraction): (usize, f64)| match table.columns.get(table.keys) {
            Some(column) if table.is_of_flows => column.get(rows[rank]).times(fraction).score(),
            _ => None,
        };
        let is_whole = table.has_every_edge && self.destination.top.is_none();
        let mut is_shown = vec![false; rank_of_edge.len()];
        for (line, share) in geometry.lines().iter().zip(loaded.shares()) {
            let Some(Share { edge, fraction }) = *share else { continue };
            let Some(rank) = rank_of_edge[edge] else { continue };
            // A choice of edges, such as a forest, takes one line for each.
            if !is_whole && (fraction == 0.0 || std::mem::replace(&mut is_shown[edge], true)) {
                continue;
            }
            let best = &mut chosen[line.feature];
            if best.is_none_or(|best| score((rank, fraction)) > score(best)) {
                *best = Some((rank, fraction));
            }
        }
        let mut features: Vec<usize> = (0..chosen.len()).collect();
        if !is_whole {
            features.retain(|&feature| chosen[feature].is_some());
            sort::by_key(&mut features, |&feature| {
                chosen[feature].map_or(0, |(rank, _)| rank as u64)
            });
        }
        let names: Vec<&str> = table.names[table.keys..].iter().map(String::as_str).collect();
        let values = |feature: usize| {
            let cells = table.columns[table.keys..].iter().map(move |column| (column, feature));
            cells.map(|(column, feature)| match chosen[feature] {
                Some((rank, fraction)) if table.is_of_flows => {
                    column.get(rows[rank]).times(fraction)
                }
                Some((rank, _)) => column.get(rows[rank]),
                None => Cell::Empty,
            })
        };
        self.write_features(&names, |writer| {
            features.iter().try_for_each(|&feature| {
                let values: Vec<_> = values(feature).map(|it| it.value(&loaded.labels)).collect();
                Ok(writer.feature(feature, &values)?)
            })
        })
    }
}

/// For each edge, the position of its row among `rows`.
pub(super) fn ranks(loaded: &LabeledGraph, table: &Table, rows: &[usize]) -> Vec<Option<usize>> {
    let key = |from: u32, to: u32| match loaded.graph.is_directed() {
        true => (from, to),
        false => (from.min(to), from.max(to)),
    };
    let keyed = |(rank, &row): (usize, &usize)| {
        let [from, to] = [0, 1].map(|column| table.columns[column].get(row).vertex());
        Some((key(from?, to?), rank))
    };
    let ranks: HashMap<(u32, u32), usize> = rows.iter().enumerate().filter_map(keyed).collect();
    loaded.graph.edges().map(|(from, to, _)| ranks.get(&(from, to)).copied()).collect()
}
