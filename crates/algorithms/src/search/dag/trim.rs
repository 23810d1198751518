//! From all the shortest paths of a batch to those that lead to its targets.

use super::{Dag, Step};
use crate::search::tuning::{Technique, Tuning};

/// Trimming takes one pass over the links, and shortens both solves. It runs if more than one vertex
/// in this many is no target.
const TRIM_ABOVE: usize = 4;

impl Dag {
    /// Weighs each vertex as a target, drops what leads to none, and numbers the rows. Until then,
    /// steps and links name vertices.
    pub(crate) fn set_targets(&mut self, tuning: &Tuning, weight: impl Fn(u32) -> f64) {
        self.targets.clear();
        self.targets.extend(self.vertices.iter().map(|&vertex| weight(vertex)));
        let others = self.targets.iter().filter(|&&weight| weight == 0.0).count();
        if !self.has_sinks()
            && tuning.takes(Technique::Trimming, others * TRIM_ABOVE > self.targets.len())
        {
            self.trim();
        }
        self.number_rows();
    }

    /// Keeps the paths within one of the radii. The rows stay, and so do their counts of paths.
    pub(crate) fn restrict(&mut self, radius: usize) {
        for (reached, &vertex) in self.reached.iter_mut().zip(&self.vertices) {
            *reached &= self.within[vertex as usize * self.radii.len() + radius];
        }
        let links = self.links.as_mut_slice();
        let (mut start, mut kept_links, mut kept_steps) = (0, 0, 0);
        for place in 0..self.steps.len() {
            let (step, first) = (self.steps[place], kept_links);
            for at in start..start + step.links as usize {
                let mut link = links[at];
                link.lanes &= self.reached[link.row as usize];
                links[kept_links] = link;
                kept_links += usize::from(link.lanes != 0);
            }
            start += step.links as usize;
            self.steps[kept_steps] = Step { links: (kept_links - first) as u32, ..step };
            kept_steps += usize::from(place < self.lanes || kept_links > first);
        }
        self.steps.truncate(kept_steps);
        self.links.end = self.links.first + kept_links;
    }

    fn trim(&mut self) {
        for (&vertex, &weight) in self.vertices.iter().zip(&self.targets) {
            self.useful[vertex as usize] = if weight == 0.0 { 0 } else { !0 };
        }
        self.trim_links();
        self.drop_empty_steps();
        let mut kept = self.lanes;
        for place in self.lanes..self.vertices.len() {
            let vertex = self.vertices[place];
            (self.vertices[kept], self.reached[kept], self.targets[kept]) =
                (vertex, self.reached[place], self.targets[place]);
            kept += usize::from(self.useful[vertex as usize] != 0);
        }
        self.truncate_rows(kept);
    }

    pub(super) fn truncate_rows(&mut self, rows: usize) {
        self.vertices.truncate(rows);
        self.reached.truncate(rows);
        self.targets.truncate(rows);
    }

    /// From far to near, a link stays in the lanes in which its head is useful, and makes its tail so.
    fn trim_links(&mut self) {
        let (useful, links) = (&mut self.useful[..], self.links.as_mut_slice());
        let (mut end, mut first_kept) = (links.len(), links.len());
        for step in self.steps.iter_mut().rev() {
            let (start, last_kept, mut lanes) = (end - step.links as usize, first_kept, 0);
            for place in (start..end).rev() {
                let mut link = links[place];
                link.lanes &= useful[link.row as usize];
                lanes |= link.lanes;
                links[first_kept - 1] = link;
                first_kept -= usize::from(link.lanes != 0);
            }
            useful[step.row as usize] |= lanes;
            (step.links, end) = ((last_kept - first_kept) as u32, start);
        }
        self.links.first += first_kept;
    }

    /// Drops the steps left without links, but for those of the sources.
    pub(super) fn drop_empty_steps(&mut self) {
        let (mut next, mut kept, mut total) = (self.lanes, self.lanes, self.steps.len());
        for end in self.level_ends.iter_mut().chain([&mut total]) {
            for place in next..*end {
                self.steps[kept] = self.steps[place];
                kept += usize::from(self.steps[place].links != 0);
            }
            next = std::mem::replace(end, kept);
        }
        self.steps.truncate(total);
    }

    fn number_rows(&mut self) {
        let rows = &mut self.rows[..];
        (0..).zip(&self.vertices).for_each(|(row, &vertex)| rows[vertex as usize] = row);
        self.steps.iter_mut().for_each(|step| step.row = rows[step.row as usize]);
        for links in [&mut self.links, &mut self.sink_links] {
            links.as_mut_slice().iter_mut().for_each(|link| link.row = rows[link.row as usize]);
        }
    }
}
