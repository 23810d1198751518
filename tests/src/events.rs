//! Temporal betweenness by listing paths, and by a plain scan from one source at a time.

use rand::{Rng, SeedableRng};

/// Its start, its end, its time and its duration.
pub type Event = (u32, u32, i64, i64);

/// Events between uniformly drawn ends, at times below `span`, that last up to `longest`.
pub fn random(vertices: u32, count: usize, span: i64, longest: i64, seed: u64) -> Vec<Event> {
    let mut rng = rand_pcg::Pcg64::seed_from_u64(seed);
    let event = |_| {
        let [from, to] = [(); 2].map(|()| rng.random_range(0..vertices));
        (from, to, rng.random_range(0..span), rng.random_range(1..=longest))
    };
    (0..count).map(event).collect()
}

/// Lists every path of some directed events. With `foremost`, those that arrive first are best.
pub fn by_listing(vertices: u32, events: &[Event], foremost: bool) -> Vec<f64> {
    let (mut events, mut scores) = (events.to_vec(), vec![0.0; vertices as usize]);
    events.sort_unstable();
    events.dedup();
    for source in 0..vertices {
        let (mut paths, mut next) = (vec![(vec![source], i64::MIN)], 0);
        while let Some((path, arrival)) = paths.get(next).cloned() {
            for &(from, to, time, duration) in &events {
                if from == path[path.len() - 1] && time >= arrival && !path.contains(&to) {
                    paths.push(([&path[..], &[to]].concat(), time + duration));
                }
            }
            next += 1;
        }
        let cost = |(path, arrival): &(Vec<u32>, i64)| (foremost.then_some(*arrival), path.len());
        for target in (0..vertices).filter(|&target| target != source) {
            let arriving = || paths.iter().filter(|(path, _)| path.last() == Some(&target));
            let least = arriving().map(cost).min();
            let best = Vec::from_iter(arriving().filter(|path| Some(cost(path)) == least));
            for &inner in best.iter().flat_map(|(path, _)| &path[1..path.len() - 1]) {
                scores[inner as usize] += 1.0 / best.len() as f64;
            }
        }
    }
    scores
}

/// An event that a scan has taken.
struct Taken {
    from: usize,
    to: usize,
    hops: u32,
    paths: f64,
    is_better: bool,
    /// The place of the first that was taken at the same time.
    earliest: usize,
}

/// Shortest temporal betweenness for distinct, directed events that last 1 and are in order of time.
/// A source scans from its first event on, and one without any is skipped.
pub fn by_scalar_scan(vertices: usize, events: &[Event]) -> Vec<f64> {
    let (mut scores, mut is_done) = (vec![0.0; vertices], vec![false; vertices]);
    let (mut hops, mut paths, mut onward) = (vec![0; vertices], scores.clone(), scores.clone());
    let (mut taken, mut shares) = (Vec::<Taken>::new(), Vec::new());
    for (first, source) in events.iter().map(|event| event.0 as usize).enumerate() {
        if std::mem::replace(&mut is_done[source], true) {
            continue;
        }
        hops.fill(u32::MAX);
        taken.clear();
        (hops[source], paths[source]) = (0, 1.0);
        for together in events[first..].chunk_by(|one, other| one.2 == other.2) {
            let earliest = taken.len();
            for (from, to) in together.iter().map(|it| (it.0 as usize, it.1 as usize)) {
                if hops[from] < hops[to] {
                    taken.push(Taken {
                        from,
                        to,
                        hops: hops[from] + 1,
                        paths: paths[from],
                        is_better: false,
                        earliest,
                    });
                }
            }
            for event in &mut taken[earliest..] {
                event.is_better = event.hops < hops[event.to];
                if event.is_better {
                    (hops[event.to], paths[event.to]) = (event.hops, 0.0);
                }
                event.paths *= f64::from(event.hops == hops[event.to]);
                paths[event.to] += event.paths;
            }
        }
        taken.iter().for_each(|event| onward[event.to] = paths[event.to].recip());
        for together in taken.chunk_by(|one, other| one.earliest == other.earliest).rev() {
            shares.clear();
            for event in together.iter().rev() {
                shares.push(if event.paths > 0.0 { onward[event.to] } else { 0.0 });
                onward[event.to] *= f64::from(!event.is_better);
            }
            for (event, share) in
                together.iter().rev().zip(&shares).filter(|it| it.0.from != source)
            {
                onward[event.from] += share;
                scores[event.from] += event.paths * share;
            }
        }
    }
    scores
}
