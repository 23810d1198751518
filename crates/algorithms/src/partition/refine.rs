//! Fiduccia and Mattheyses's refinement (1982), for any number of parts.
//!
//! A pass moves each vertex at most once, the best first and uphill too, and then goes back to the
//! best state that it saw. While a part is too large, only its vertices move. So the same passes
//! restore the balance, and grow a first cut from a single vertex.

use std::collections::BinaryHeap;

use super::coarsening::Weighted;
use crate::level::GroupSums;

/// Passes end once one lowers the cut by no more than this share.
const LEAST_GAIN: f64 = 0.002;
const MOST_PASSES: u32 = 8;

/// A vertex in a queue: a bound on its gain, and when it came, since the latest of equals goes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    gain: i64,
    time: u32,
    vertex: u32,
}

/// Sorts as the float does.
fn key(gain: f64) -> i64 {
    let bits = (gain + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}

#[derive(Debug, Clone, Copy, Default)]
struct State {
    /// No move of the vertex gains more. It is exact when the vertex is examined, and each move of
    /// a neighbour then changes it in O(1), which spares the hubs.
    bound: f64,
    /// The `time` of its one valid entry in a queue, or 0 if it has none.
    time: u32,
    /// The last pass in which it moved.
    moved: u32,
}

pub(super) struct Refiner<'a> {
    graph: &'a Weighted,
    parts: &'a mut [u32],
    /// How much more each part may take; negative if it is too large.
    room: Vec<i64>,
    members: Vec<u32>,
    queues: Vec<BinaryHeap<Entry>>,
    states: Vec<State>,
    sums: GroupSums,
    pass: u32,
    time: u32,
}

/// Lowers first the size by which the parts pass their `limits`, which it gives, and then the cut.
pub(super) fn refine(graph: &Weighted, parts: &mut [u32], limits: &[u32]) -> i64 {
    let (mut room, mut members) =
        (Vec::from_iter(limits.iter().map(|&it| i64::from(it))), vec![0; limits.len()]);
    for (&part, &size) in parts.iter().zip(&graph.sizes) {
        room[part as usize] -= i64::from(size);
        members[part as usize] += 1;
    }
    let (queues, sums) = (vec![BinaryHeap::new(); limits.len()], GroupSums::new(limits.len()));
    let states = vec![State::default(); parts.len()];
    let mut refiner =
        Refiner { graph, parts, room, members, queues, states, sums, pass: 0, time: 0 };
    let mut cut = 0.0;
    for vertex in graph.level.vertices() {
        let own = refiner.parts[vertex as usize];
        let crossing =
            graph.level.arcs(vertex).filter(|&(head, _)| refiner.parts[head as usize] != own);
        let weight: f64 = crossing.map(|(_, weight)| weight).sum();
        if weight > 0.0 {
            cut += weight / 2.0;
            refiner.examine(vertex);
        }
    }
    loop {
        let (excess, gain) = (refiner.excess(), refiner.run_pass());
        if refiner.excess() == excess && (gain <= LEAST_GAIN * cut || refiner.pass >= MOST_PASSES) {
            return excess;
        }
    }
}

impl Refiner<'_> {
    fn excess(&self) -> i64 {
        self.room.iter().map(|room| (-room).max(0)).sum()
    }

    fn enqueue(&mut self, vertex: u32, bound: f64) {
        self.time += 1;
        let state = &mut self.states[vertex as usize];
        (state.bound, state.time) = (bound, self.time);
        let entry = Entry { gain: key(bound), time: self.time, vertex };
        self.queues[self.parts[vertex as usize] as usize].push(entry);
    }

    /// Queues a vertex with its exact gain, if it has a neighbour in another part.
    fn examine(&mut self, vertex: u32) {
        match self.best_move(vertex, i64::MIN) {
            (gain, Some(_)) => self.enqueue(vertex, gain),
            (_, None) => self.states[vertex as usize].time = 0,
        }
    }

    /// The gain of the best move to a neighbouring part with so much room, or else to no such part.
    fn best_move(&mut self, vertex: u32, needed: i64) -> (f64, Option<u32>) {
        let own = self.parts[vertex as usize];
        self.sums.add_arcs(&self.graph.level, vertex, self.parts);
        let (inside, mut best) = (self.sums.get(own), ((0.0, 0), None));
        for (part, weight) in self.sums.drain() {
            let room = self.room[part as usize];
            if part != own && room >= needed && (weight, room) > best.0 {
                best = ((weight, room), Some(part));
            }
        }
        (best.0.0 - inside, best.1)
    }

    /// Makes one pass, and says by how much the cut fell.
    fn run_pass(&mut self) -> f64 {
        self.pass += 1;
        // The moves that may follow the best state.
        let patience = (self.parts.len() / 50).clamp(20, 300);
        let (mut excess, mut gain, mut moves) = (self.excess(), 0.0, Vec::new());
        let (mut best, mut kept, mut dropped) = ((-excess, gain), 0, Vec::new());
        let mut is_all_queued = vec![false; self.room.len()];
        while moves.len() < kept + patience {
            let Some((vertex, to, step)) = self.next_move(&mut is_all_queued, &mut dropped) else {
                break;
            };
            let from = self.parts[vertex as usize];
            let over = |room: &[i64]| (-room[from as usize]).max(0) + (-room[to as usize]).max(0);
            excess -= over(&self.room);
            self.states[vertex as usize].moved = self.pass;
            self.shift(vertex, to);
            (excess, gain) = (excess + over(&self.room), gain + step);
            moves.push((vertex, from));
            if (-excess, gain) > best {
                (best, kept) = ((-excess, gain), moves.len());
            }
        }
        moves[kept..].iter().rev().for_each(|&(vertex, from)| self.shift(vertex, from));
        moves.iter().map(|it| it.0).chain(dropped).for_each(|vertex| self.examine(vertex));
        best.1
    }

    /// A vertex, its new part and the gain.
    fn next_move(
        &mut self,
        is_all_queued: &mut [bool],
        dropped: &mut Vec<u32>,
    ) -> Option<(u32, u32, f64)> {
        let count = self.room.len();
        let fullest = (0..count).min_by_key(|&part| self.room[part])?;
        let is_over = self.room[fullest] < 0;
        loop {
            let best_queue = || (0..count).max_by_key(|&part| self.queues[part].peek());
            let from = if is_over { fullest } else { best_queue()? };
            let Some(Entry { gain: queued, time, vertex }) = self.queues[from].pop() else {
                // Whole components may have to go, and those have no boundary.
                if !is_over || std::mem::replace(&mut is_all_queued[from], true) {
                    return None;
                }
                self.enqueue_all(from as u32);
                continue;
            };
            let state = self.states[vertex as usize];
            if state.time != time {
                continue;
            } else if key(state.bound) < queued {
                self.enqueue(vertex, state.bound);
                continue;
            }
            let size = i64::from(self.graph.sizes[vertex as usize]);
            // A move may overfill a part, which is how two full ones trade. The next one may not.
            let needed = if is_over && count > 2 { size } else { 0 };
            let (gain, mut to) = self.best_move(vertex, needed);
            if is_over && to.is_none() {
                let emptiest = (0..count as u32).max_by_key(|&part| self.room[part as usize]);
                to = emptiest.filter(|&it| it as usize != from);
            }
            let has_better = self.queues[from].peek().is_some_and(|it| it.gain > key(gain));
            match to.filter(|_| self.members[from] > 1) {
                Some(_) if key(gain) < queued && has_better => self.enqueue(vertex, gain),
                Some(to) => return Some((vertex, to, gain)),
                None => {
                    self.states[vertex as usize].time = 0;
                    dropped.push(vertex);
                }
            }
        }
    }

    /// Queues every vertex of a part that has not moved.
    fn enqueue_all(&mut self, part: u32) {
        for vertex in self.graph.level.vertices() {
            if self.parts[vertex as usize] == part
                && self.states[vertex as usize].moved != self.pass
            {
                let gain = self.best_move(vertex, i64::MIN).0;
                self.enqueue(vertex, gain);
            }
        }
    }

    fn shift(&mut self, vertex: u32, to: u32) {
        let (graph, from) = (self.graph, std::mem::replace(&mut self.parts[vertex as usize], to));
        let size = i64::from(graph.sizes[vertex as usize]);
        self.room[from as usize] += size;
        self.room[to as usize] -= size;
        self.members[from as usize] -= 1;
        self.members[to as usize] += 1;
        self.states[vertex as usize].time = 0;
        let loss = if self.room.len() == 2 { 2.0 } else { 1.0 };
        for (head, weight) in graph.level.arcs(vertex) {
            let (State { bound, time, moved }, part) =
                (self.states[head as usize], self.parts[head as usize]);
            if moved == self.pass {
                continue;
            } else if time == 0 {
                self.examine(head);
            } else if part == to {
                self.states[head as usize].bound -= loss * weight;
            } else {
                self.enqueue(head, bound + if part == from { 2.0 * weight } else { weight });
            }
        }
    }
}
