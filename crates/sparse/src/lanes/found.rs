//! From all the shortest paths of a batch to those that lead to its targets.

use super::dag::Dag;

/// Trimming takes a pass over the links, which repays if one vertex in this many is no target.
const TRIM_ABOVE: usize = 4;

/// What a search found. Its steps and links name vertices, since rows are not yet given out.
pub struct Found<'a>(pub(super) &'a mut Dag);

impl<'a> Found<'a> {
    /// The vertices reached.
    pub fn vertex_count(&self) -> usize {
        self.0.vertices.len()
    }

    /// The arcs recorded. One that is used at several moments counts each time.
    pub fn link_count(&self) -> usize {
        self.0.links.end
    }

    /// How often a sweep would visit a vertex, on average. It nears 1 as the lanes move in step.
    pub fn visits_per_vertex(&self) -> f64 {
        self.0.steps.len() as f64 / self.0.vertices.len().max(1) as f64
    }

    /// The operations on whole rows that finding it and sweeping it once take.
    pub fn cost(&self) -> usize {
        self.0.relaxed + self.0.steps.len() + self.0.links.end
    }

    /// Weighs each vertex as a target, and drops what leads to none.
    pub fn toward(self, weight: impl Fn(u32) -> f64) -> &'a Dag {
        let dag = self.0;
        dag.targets.clear();
        dag.targets.extend(dag.vertices.iter().map(|&vertex| weight(vertex)));
        let idle = dag.targets.iter().filter(|&&weight| weight == 0.0).count();
        if idle * TRIM_ABOVE > dag.targets.len() {
            dag.trim();
        }
        dag.give_out_rows();
        dag
    }
}

impl Dag {
    fn trim(&mut self) {
        for (&vertex, &weight) in self.vertices.iter().zip(&self.targets) {
            self.useful[vertex as usize] = if weight == 0.0 { 0 } else { !0 };
        }
        self.trim_links();
        self.drop_idle_steps();
        let mut kept = self.lanes;
        for place in self.lanes..self.vertices.len() {
            let vertex = self.vertices[place];
            (self.vertices[kept], self.reached[kept], self.targets[kept]) =
                (vertex, self.reached[place], self.targets[place]);
            kept += usize::from(self.useful[vertex as usize] != 0);
        }
        self.vertices.truncate(kept);
        self.reached.truncate(kept);
        self.targets.truncate(kept);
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
    fn drop_idle_steps(&mut self) {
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

    fn give_out_rows(&mut self) {
        let rows = &mut self.rows[..];
        (0..).zip(&self.vertices).for_each(|(row, &vertex)| rows[vertex as usize] = row);
        self.steps.iter_mut().for_each(|step| step.row = rows[step.row as usize]);
        self.links.as_mut_slice().iter_mut().for_each(|link| link.row = rows[link.row as usize]);
    }
}
