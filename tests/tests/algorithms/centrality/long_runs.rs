//! Progress, cancelling and checkpoints.

use std::io;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use semigraph_algorithms::Direction::{Directed, Undirected};
use semigraph_algorithms::centrality::*;
use semigraph_algorithms::internal::{Technique, Tuning};
use semigraph_algorithms::{Error, Monitor};
use semigraph_tests::angles::{streets, town};
use semigraph_tests::families::*;
use semigraph_tests::saved_runs::{
    self, LATER_NAMES, NAMES, SECOND_NAMES, THIRD_NAMES, rotated_grid,
};

use crate::{assert_close, tuning, with_threads};

/// Keeps every state that was ever saved.
#[derive(Debug, Clone, Default)]
struct History(Arc<Mutex<Vec<Vec<u8>>>>);

impl History {
    fn holding(state: &[u8]) -> Self {
        Self(Arc::new(Mutex::new(vec![state.to_vec()])))
    }

    fn states(&self) -> Vec<Vec<u8>> {
        self.0.lock().unwrap().clone()
    }
}

impl Checkpoint for History {
    fn load(&self) -> io::Result<Option<Vec<u8>>> {
        Ok(self.states().pop())
    }

    fn save(&self, state: &[u8]) -> io::Result<()> {
        self.0.lock().unwrap().push(state.to_vec());
        Ok(())
    }

    fn interval(&self) -> Duration {
        Duration::ZERO
    }
}

fn cancel_halfway() -> Monitor {
    Monitor::new(|progress| {
        if 2 * progress.done > progress.total {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })
}

type Reports = Arc<Mutex<Vec<(u64, u64)>>>;

fn recorder() -> (Monitor, Reports) {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let shared = Arc::clone(&reports);
    let monitor = Monitor::new(move |progress| {
        shared
            .lock()
            .unwrap()
            .extend((progress.total > 0).then_some((progress.done, progress.total)));
        ControlFlow::Continue(())
    });
    (monitor, reports)
}

#[test]
fn progress_climbs_from_nothing_to_the_total() {
    let (monitor, reports) = recorder();
    let options = Options::new().monitor(monitor).cutoffs([2.0, f64::INFINITY]);
    with_threads(1, || betweenness(&scale_free(500, 2, Undirected, 1), &options)).unwrap();
    let reports = reports.lock().unwrap();
    let total = reports[0].1;
    assert!(reports.is_sorted() && reports.len() > 16);
    assert_eq!((reports[0], reports[reports.len() - 1]), ((0, total), (total, total)));
}

#[test]
fn a_cancelled_run_resumes_where_it_was() {
    let graph = scale_free(1200, 3, Directed, 2);
    for measure in [betweenness, edge_betweenness, harmonic] {
        let options = Options::new().checkpoint(History::default());
        let cancelled =
            with_threads(1, || measure(&graph, &options.clone().monitor(cancel_halfway())));
        assert!(matches!(cancelled, Err(Error::Cancelled)));
        let (monitor, reports) = recorder();
        assert!(
            measure(&graph, &options.monitor(monitor)).unwrap()
                == measure(&graph, &Options::new()).unwrap()
        );
        let (done, total) = reports.lock().unwrap()[0];
        assert!(3 * done > total);
    }
}

#[test]
fn a_resumed_run_keeps_the_batches_of_its_checkpoint() {
    let plain = scale_free(600, 3, Undirected, 2);
    for graph in [with_lengths(&plain, 30, 1), plain] {
        let options = Options::new().checkpoint(History::default());
        let otherwise = Tuning { lanes: Some(16), ..tuning(&[], &[Technique::Neighbors]) };
        let begun = options.clone().tuning(otherwise).monitor(cancel_halfway());
        assert!(matches!(with_threads(1, || betweenness(&graph, &begun)), Err(Error::Cancelled)));
        assert_close(
            betweenness(&graph, &options).unwrap().values(),
            betweenness(&graph, &Options::new()).unwrap().values(),
        );
    }
}

#[test]
fn every_saved_state_resumes_to_the_same_bits() {
    let (graph, history) =
        (with_lengths(&scale_free(300, 2, Undirected, 3), 4, 4), History::default());
    let options = Options::new().cutoffs([6.0, f64::INFINITY]);
    let expected =
        with_threads(3, || betweenness(&graph, &options.clone().checkpoint(history.clone())))
            .unwrap();
    assert!(history.states().len() > 10);
    for state in history.states() {
        assert!(
            betweenness(&graph, &options.clone().checkpoint(History::holding(&state))).unwrap()
                == expected
        );
    }
}

#[test]
fn an_angular_run_resumes_to_the_same_bits_and_only_for_its_own_lines() {
    let (lines, history) = (streets(&town(14, 600, 1), |it| it), History::default());
    let options = Options::new().cutoffs([30.0, f64::INFINITY]).by_length(true);
    let expected = angular(&lines, &options).unwrap();
    let saving = options.checkpoint(history.clone());
    let cancelled = with_threads(1, || angular(&lines, &saving.clone().monitor(cancel_halfway())));
    assert!(matches!(cancelled, Err(Error::Cancelled)));
    let sheared = streets(&town(14, 600, 1), |[x, y]| [x + y / 8.0, y]);
    for (lines, options) in [
        (&sheared, saving.clone()),
        (&lines, saving.clone().by_length(false)),
        (&lines, saving.clone().cutoffs([31.0, f64::INFINITY])),
    ] {
        let refusal = angular(lines, &options);
        assert!(matches!(refusal, Err(Error::Checkpoint(CheckpointError::Mismatch))));
    }
    let (monitor, reports) = recorder();
    assert_eq!(angular(&lines, &saving.monitor(monitor)).unwrap(), expected);
    let (done, total) = reports.lock().unwrap()[0];
    assert!(3 * done > total);
}

#[test]
fn a_wrong_checkpoint_is_refused_and_left_alone() {
    let (graph, history) = (tangle(30, Undirected, 5), History::default());
    betweenness(&graph, &Options::new().checkpoint(history.clone())).unwrap();
    let state = history.states().pop().unwrap();
    let refusal = |graph, options: Options, state: &[u8]| {
        let store = History::holding(state);
        let Err(Error::Checkpoint(fault)) = betweenness(graph, &options.checkpoint(store.clone()))
        else {
            panic!("accepted")
        };
        assert_eq!(store.states(), [state]);
        fault
    };
    let others = [tangle(30, Undirected, 6), with_lengths(&graph, 2, 1)];
    others.iter().for_each(|other| {
        assert!(matches!(refusal(other, Options::new(), &state), CheckpointError::Mismatch))
    });
    for options in
        [Options::new().endpoints(true), Options::new().samples(9), Options::new().cutoffs([2.0])]
    {
        assert!(matches!(refusal(&graph, options, &state), CheckpointError::Mismatch));
    }
    assert!(matches!(
        refusal(&graph, Options::new(), b"vertex,betweenness\n"),
        CheckpointError::Foreign
    ));
    for place in (16..state.len()).step_by(7) {
        let mut altered = state.clone();
        altered[place] ^= 4;
        assert!(matches!(refusal(&graph, Options::new(), &altered), CheckpointError::Damaged));
        assert!(matches!(
            refusal(&graph, Options::new(), &state[..place]),
            CheckpointError::Damaged
        ));
    }
}

fn fixture(name: &str) -> io::Result<Vec<u8>> {
    std::fs::read(format!("{}/fixtures/checkpoints/{name}", env!("CARGO_MANIFEST_DIR")))
}

/// Each fixture is a run that was cancelled halfway. It must resume for good, and if the rules have
/// changed since, end with the scores of the release that began it.
#[test]
fn every_released_format_resumes() {
    let added = [&NAMES[..], &SECOND_NAMES, &THIRD_NAMES];
    let of_version =
        |version: u8| added[..version.into()].concat().into_iter().map(move |it| (version, it));
    // Two of these began with the `exp` and `ln` of glibc, and resume only with the same bits.
    let of_glibc = ["decay", "reliable"].into_iter().filter(|_| cfg!(target_env = "gnu"));
    let changed_since = of_glibc.chain(["slivers"]).map(|name| (2, name));
    for (version, name) in
        (1..=3).flat_map(of_version).chain(changed_since).chain(LATER_NAMES.map(|it| (3, it)))
    {
        let expected = match fixture(&format!("{version}-{name}.scores")) {
            Ok(text) => {
                String::from_utf8(text).unwrap().lines().map(|line| line.parse().unwrap()).collect()
            }
            Err(_) => saved_runs::run(name, Options::new()).unwrap().columns().concat(),
        };
        let (monitor, reports) = recorder();
        let store = History::holding(&fixture(&format!("{version}-{name}.bin")).unwrap());
        let options = Options::new().checkpoint(store.clone()).monitor(monitor);
        assert_close(&saved_runs::run(name, options).unwrap().columns().concat(), &expected);
        let (done, total) = reports.lock().unwrap()[0];
        assert!(0 < done && done < total, "{version}-{name}");
        assert!(store.states().iter().all(|state| state[16] == version));
    }
}

#[test]
fn a_run_of_format_1_says_that_it_keeps_its_ties() {
    let options = Options::new().checkpoint(History::holding(&fixture("1-computed.bin").unwrap()));
    assert!(ties(&rotated_grid(), &options).unwrap().unwrap().to_string().contains("older rule"));
}

#[test]
fn a_batch_narrows_to_fit_in_memory() {
    let (graph, sources) = (grid(300), (0..64).map(|v| 1400 * v));
    let options = Options::new().sources(sources);
    let lanes = |options: Options| {
        let history = History::default();
        let scores = betweenness(&graph, &options.checkpoint(history.clone())).unwrap();
        (history.states()[0][40], scores)
    };
    let (wide, narrow) = (lanes(options.clone()), lanes(options.memory(1)));
    assert_eq!((wide.0, narrow.0), (64, 32));
    assert_close(narrow.1.values(), wide.1.values());
}

#[test]
#[ignore = "writes the fixtures that a new format lacks"]
fn save_missing_fixtures() {
    for name in NAMES.into_iter().chain(SECOND_NAMES).chain(THIRD_NAMES).chain(LATER_NAMES) {
        let history = History::default();
        let options = Options::new().checkpoint(history.clone()).monitor(cancel_halfway());
        assert!(matches!(
            with_threads(1, || saved_runs::run(name, options)),
            Err(Error::Cancelled)
        ));
        let state = history.states().pop().unwrap();
        let path =
            format!("{}/fixtures/checkpoints/{}-{name}.bin", env!("CARGO_MANIFEST_DIR"), state[16]);
        if !std::fs::exists(&path).unwrap() {
            std::fs::write(path, state).unwrap();
        }
    }
}

#[test]
fn the_later_measures_resume_to_the_same_bits_and_only_from_their_own_runs() {
    for (name, other) in LATER_NAMES.into_iter().zip(LATER_NAMES.into_iter().cycle().skip(1)) {
        let options = Options::new().checkpoint(History::default());
        let begun =
            with_threads(1, || saved_runs::run(name, options.clone().monitor(cancel_halfway())));
        assert!(matches!(begun, Err(Error::Cancelled)), "{name}");
        let refusal = saved_runs::run(other, options.clone());
        assert!(matches!(refusal, Err(Error::Checkpoint(CheckpointError::Mismatch))), "{name}");
        assert!(
            saved_runs::run(name, options).unwrap()
                == saved_runs::run(name, Options::new()).unwrap()
        );
    }
}
