//! The table of times, ratios and memory.

use super::case::{Case, Quality};
use super::job::Outcome;
use semigraph_tests::largest_difference;

pub(super) enum Entry {
    Finished(Outcome),
    /// Still running after this many seconds.
    Stopped(f64),
}

pub(super) struct Row<'a> {
    case: &'a Case,
    ours: Outcome,
    peers: Vec<(&'static str, Entry)>,
}

impl<'a> Row<'a> {
    pub(super) fn new(case: &'a Case, ours: Outcome) -> Self {
        Self { case, ours, peers: Vec::new() }
    }

    pub(super) fn add(&mut self, name: &'static str, entry: Entry) {
        self.peers.push((name, entry));
    }

    pub(super) fn fastest_peer(&self) -> Option<(&'static str, f64)> {
        self.finished()
            .map(|(name, outcome)| (name, outcome.seconds))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub(super) fn disagreements(&self) -> usize {
        self.finished().filter(|(_, outcome)| self.difference(outcome).is_some()).count()
    }

    pub(super) fn print(&self) {
        let ratio = self.ratio().map_or("-".into(), |ratio| format!("{ratio:.2}"));
        let target = match (self.case.target, self.ratio()) {
            (Some(target), Some(ratio)) if ratio < target => format!("{target} MISSED"),
            (Some(target), _) => format!("{target}"),
            (None, _) => "-".into(),
        };
        let peers: Vec<_> = (self.peers.iter())
            .map(|(name, entry)| match entry {
                Entry::Finished(outcome) => {
                    format!("{name} {}{}", cost(outcome), self.remark(outcome))
                }
                Entry::Stopped(limit) => format!("{name} > {}", seconds(*limit)),
            })
            .collect();
        println!(
            "{:<28}{:>20}{ratio:>8}  {target:<14}{}",
            self.case.name,
            cost(&self.ours),
            peers.join("; ")
        );
    }

    fn finished(&self) -> impl Iterator<Item = (&'static str, &Outcome)> {
        self.peers.iter().filter_map(|(name, entry)| match entry {
            Entry::Finished(outcome) => Some((*name, outcome)),
            Entry::Stopped(_) => None,
        })
    }

    fn ratio(&self) -> Option<f64> {
        self.fastest_peer().map(|(_, seconds)| seconds / self.ours.seconds)
    }

    /// How far a peer's answer is from ours, if that is too far.
    fn difference(&self, peer: &Outcome) -> Option<f64> {
        let difference = largest_difference(&self.ours.answer, &peer.answer);
        (self.case.quality.is_none() && !peer.answer.is_empty() && difference > self.case.tolerance)
            .then_some(difference)
    }

    fn remark(&self, peer: &Outcome) -> String {
        if let (Some(quality), [ours], [theirs]) =
            (self.case.quality, &self.ours.answer[..], &peer.answer[..])
        {
            let is_met = match quality {
                Quality::AtMost(ratio) => *ours <= ratio * theirs,
                Quality::AtLeast(ratio) => *ours >= ratio * theirs,
            };
            let [ours, theirs] = [ours, theirs].map(|answer| (answer * 1e4).round() / 1e4);
            return format!("; {ours} to its {theirs}{}", if is_met { "" } else { " MISSED" });
        }
        match self.difference(peer) {
            Some(difference) => format!(" DIFFERS by {difference:.1e}"),
            None if peer.answer.is_empty() => " (not compared)".into(),
            None => String::new(),
        }
    }
}

pub(super) fn heading(suite: &str, threads: usize) {
    let title = format!("{suite}, {threads} threads");
    println!("\n{title:<28}{:>20}{:>8}  {:<14}peers", "semigraph", "ratio", "target");
}

pub(super) fn summary(rows: &[Row<'_>]) {
    let logarithms: Vec<f64> = rows.iter().filter_map(Row::ratio).map(f64::ln).collect();
    if logarithms.len() > 1 {
        let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        println!("{:<48}{:>8.2}", "geometric mean", mean.exp());
    }
}

fn cost(outcome: &Outcome) -> String {
    format!("{}, {:.0} MB", seconds(outcome.seconds), outcome.peak_bytes as f64 / 1e6)
}

fn seconds(time: f64) -> String {
    if time < 1.0 { format!("{:.2} ms", time * 1e3) } else { format!("{time:.2} s") }
}
