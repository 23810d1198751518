//! Results on the graph's own geometry, as GeoJSON or as a GeoPackage.

use std::collections::HashMap;

use anyhow::Result;
use semigraph::io::internal::feature_writer;
use semigraph::io::{FeatureWriter, Value};
use semigraph::sparse::internal::sort;
use semigraph::{LabeledGraph, Share};

use super::table::Rows;
use super::{Cell, Column, Table};
use crate::job::Job;

/// A line's part in the edge along it, and in the one against it.
type Shares = [Option<Share>; 2];

impl Job {
    pub(super) fn write_features(
        &self,
        names: &[&str],
        write: impl FnOnce(&mut FeatureWriter<'_>) -> Result<()>,
    ) -> Result<()> {
        let (geometry, directed) = (self.geometry()?, self.graph().graph.is_directed());
        self.warn_of(&self.write_text(|out| {
            let mut writer = match self.destination.layer() {
                Some(layer) => FeatureWriter::geopackage(out, geometry, names, directed, &layer)?,
                None => feature_writer(out, geometry, names, directed, self.destination.framing())?,
            };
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
        let columns = &table.columns[table.keys..];
        let is_whole = table.has_every_edge && self.destination.top.is_none();
        // A flow counts along both arcs of a two-way line, also if only one is among the rows.
        let cell = |column: &Column, rank: usize, shares: &Shares| {
            let flow = |share: &Share| Some(column.get(share.edge).score()? * share.fraction);
            if table.is_of_flows {
                Cell::Float(shares.iter().flatten().filter_map(flow).sum())
            } else {
                column.get(rows[rank])
            }
        };
        // Of a feature's lines, the one with the highest score speaks for it.
        let mut chosen: Vec<Option<(usize, &Shares)>> = vec![None; geometry.feature_count()];
        let score = |(rank, shares)| {
            columns
                .first()
                .filter(|_| table.is_of_flows)
                .and_then(|it| cell(it, rank, shares).score())
        };
        let mut is_shown = vec![false; rank_of_edge.len()];
        for (line, shares) in geometry.lines().iter().zip(loaded.shares()) {
            // A choice of edges, such as a forest, takes one line for each.
            let is_wanted = |share: &&Share| {
                is_whole
                    || (share.fraction > 0.0 && !std::mem::replace(&mut is_shown[share.edge], true))
            };
            let ranks =
                shares.iter().flatten().filter(is_wanted).filter_map(|it| rank_of_edge[it.edge]);
            let (Some(rank), best) = (ranks.min(), &mut chosen[line.feature]) else { continue };
            if best.is_none_or(|best| score((rank, shares)) > score(best)) {
                *best = Some((rank, shares));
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
        self.write_features(&names, |writer| {
            features.iter().try_for_each(|&feature| {
                let value = |column| {
                    let cell = chosen[feature].map(|(rank, shares)| cell(column, rank, shares));
                    cell.unwrap_or(Cell::Empty).value(&loaded.labels)
                };
                Ok(writer.feature(feature, &columns.iter().map(value).collect::<Vec<_>>())?)
            })
        })
    }
}

/// For each edge, the position of its row among `rows`.
pub(super) fn ranks(loaded: &LabeledGraph, table: &Table, rows: &[usize]) -> Vec<Option<usize>> {
    let key = |from: u32, to: u32| {
        if loaded.graph.is_directed() { (from, to) } else { (from.min(to), from.max(to)) }
    };
    let keyed = |(rank, &row): (usize, &usize)| {
        let [from, to] = [0, 1].map(|column| table.columns[column].get(row).vertex());
        Some((key(from?, to?), rank))
    };
    let ranks: HashMap<(u32, u32), usize> = rows.iter().enumerate().filter_map(keyed).collect();
    loaded.graph.edges().map(|(from, to, _)| ranks.get(&(from, to)).copied()).collect()
}
