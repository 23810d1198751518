//! The centrality commands.

use std::process::Child;
use std::time::{Duration, Instant};

use crate::{Folder, finish};

const STREETS: &str = "# Undirected graph\nsource,target,length\na,b,2\nb,c,3\nc,d,4\n";

fn streets(files: &[(&str, &str)]) -> Folder {
    Folder::with(&[files, &[("g.csv", STREETS)]].concat())
}

#[test]
fn the_medici_lead_florence_by_every_method() {
    let folder =
        Folder::with(&[("f.csv", include_str!("../../../../docs/examples/florentine.csv"))]);
    for method in ["lanes", "batch", "abc-db3", "abc-db2", "abc-bf"] {
        let output = folder.output(&format!("betweenness f.csv --top 1 --method {method}"));
        let score: f64 =
            output.strip_prefix("vertex,betweenness\nMedici,").unwrap().trim().parse().unwrap();
        assert!((score - 47.5).abs() < 1e-12);
    }
}

#[test]
fn each_measure_has_its_columns() {
    let folder = streets(&[]);
    let rows = [
        ("betweenness --normalize --endpoints", "vertex,betweenness\nb,0.8333333333333334\n"),
        (
            "betweenness --weighted --cutoff 5 --cutoff 9",
            "vertex,betweenness_5,betweenness_9\nb,1,2\n",
        ),
        ("edge-betweenness", "source,target,betweenness\nb,c,4\n"),
        ("stress", "vertex,stress\nb,2\n"),
        ("stress --edges", "source,target,stress\nb,c,4\n"),
        ("closeness --weighted", "vertex,closeness\nb,0.25\n"),
        ("harmonic", "vertex,harmonic\nb,2.5\n"),
        ("degree", "vertex,degree\nb,2\n"),
        ("degree --weighted", "vertex,degree\nc,7\n"),
        ("pagerank --damping 0", "vertex,pagerank\na,0.25\n"),
    ];
    for (arguments, expected) in rows {
        assert_eq!(
            folder
                .output(&format!("{arguments} g.csv --top 1"))
                .replace(".0\n", "\n")
                .replace(".0,", ","),
            expected
        );
    }
}

#[test]
fn tables_choose_and_weigh_the_pairs() {
    let folder = streets(&[
        ("a.txt", "a\n"),
        ("d.txt", "d\n"),
        ("people.csv", "vertex,population\na,10\n"),
        ("x.txt", "a\nx\n"),
    ]);
    let best = |arguments: &str| {
        folder
            .output(&format!("betweenness g.csv --top 1 {arguments}"))
            .rsplit(',')
            .next()
            .unwrap()
            .trim()
            .parse::<f64>()
            .unwrap()
    };
    assert_eq!(best("--sources a.txt --targets d.txt"), 1.0);
    assert_eq!(best("--sources a.txt --source-weights people.csv"), 20.0);
    folder.expect("betweenness g.csv --sources x.txt", 1, "line 2");
    folder.expect("betweenness g.csv --samples 2", 0, "estimated from 2 sources");
    folder.expect("betweenness g.csv --samples 0", 2, "--samples");
    folder.expect("betweenness g.csv --method batch --cutoff 2", 2, "--cutoff");
}

#[test]
fn percolation_names_its_steps_and_its_faults() {
    let folder = streets(&[
        ("s.csv", "vertex,monday,tuesday\na,1,0\nb,0,1\n"),
        ("bad.csv", "vertex,monday\nc,1.5\n"),
    ]);
    let outcome = folder.run("percolation g.csv --states s.csv");
    assert!(
        outcome.stdout.replace(".0", "").starts_with("vertex,monday,tuesday\nb,1,0\nc,0.5,0.5\n"),
        "{outcome:?}"
    );
    assert!(outcome.stderr.contains("leaves out 2 vertices"));
    folder.expect("percolation g.csv --states bad.csv", 1, "the state of vertex c is 1.5");
}

#[test]
fn a_zero_length_names_its_edge_and_the_remedy() {
    let folder = Folder::with(&[("g.txt", "x y 0\ny z 1\n")]);
    folder.expect("betweenness g.txt --weighted", 1, "from x to y has length 0");
    folder.expect("betweenness g.txt --weighted", 1, "--min-length");
    assert!(
        folder
            .output("betweenness g.txt --weighted --min-length 0.5")
            .starts_with("vertex,betweenness\ny,1")
    );
}

pub(super) const LONG_RUN: &str =
    "betweenness g.mtx --threads 1 --checkpoint state --checkpoint-interval 0";

fn start_long_run(folder: &Folder) -> Child {
    after_a_save(folder, folder.start(LONG_RUN))
}

/// Waits until a long run has saved some work.
pub(super) fn after_a_save(folder: &Folder, child: Child) -> Child {
    let (started, mut first) = (Instant::now(), None);
    while started.elapsed() < Duration::from_secs(60) {
        match (std::fs::read(folder.0.path().join("state")), &first) {
            (Ok(state), None) => first = Some(state),
            (Ok(state), Some(first)) if state != *first => break,
            _ => std::thread::sleep(Duration::from_millis(2)),
        }
    }
    child
}

#[test]
#[cfg(unix)]
fn a_killed_or_interrupted_run_resumes_to_the_same_output() {
    let folder = Folder::with(&[("notes", "not a checkpoint, but someone's notes")]);
    folder.output("generate random --vertices 9000 --edges 40000 -o g.mtx");

    let mut child = start_long_run(&folder);
    child.kill().unwrap();
    assert_eq!(finish(child).code, None);
    let child = start_long_run(&folder);
    crate::interrupt(&child);
    assert_eq!(finish(child).code, Some(130));
    assert!(
        folder.output("betweenness g.mtx --checkpoint state") == folder.output("betweenness g.mtx")
    );

    folder.expect(
        "betweenness g.mtx --endpoints --checkpoint state",
        1,
        "another graph or other options",
    );
    folder.expect("betweenness g.mtx --checkpoint notes", 1, "not a semigraph checkpoint");
    assert_eq!(folder.read("notes"), "not a checkpoint, but someone's notes");
}

#[test]
fn the_summary_names_the_rule_for_ties() {
    let folder = Folder::with(&[
        ("tenths.txt", "a b 0.1\nb c 0.2\na c 0.3\n"),
        ("thirds.txt", "a b 0.3333333333333333\nb c 0.16666666666666666\na c 0.5\n"),
        ("roots.txt", "a b 1.4142135623730951\nb c 2.8284271247461903\na c 4.242640687119285\n"),
        ("wide.txt", "a b 0.3333333333333333\nb c 1e15\na c 1e15\n"),
    ]);
    let expect = |arguments: &str, phrase| {
        folder.expect(&format!("betweenness --undirected --weighted {arguments}"), 0, phrase)
    };
    expect("tenths.txt", "weighted; ties are exact\n");
    expect("thirds.txt", "weighted; ties are exact\n");
    expect("roots.txt", "weighted; ties within 1e-9 of a typical length\n");
    expect("thirds.txt --tolerance 0.01", "ties within 1e-2 of an edge's length\n");
    expect("wide.txt", "warning: lengths of 3.3e-1 and distances of 1.0e15");
}

#[test]
fn semirings_choose_the_best_paths() {
    let links = "from,to,weight\na,b,0.9\nb,c,0.9\na,c,0.8\na,c,0.1\nc,d,0.5\n";
    let (sure, faint) = ("from,to,weight\na,b,1\n", "from,to,weight\na,b,1e-200\nb,c,1e-200\n");
    let folder = Folder::with(&[("g.csv", links), ("sure.csv", sure), ("faint.csv", faint)]);
    let path = |semiring| {
        folder.output(&format!("paths g.csv --source a --target c --semiring {semiring}"))
    };
    assert_eq!(path("max-times"), "vertex,distance,parent\na,1,\nb,0.9,a\nc,0.81,b\n");
    assert_eq!(path("max-min"), "vertex,distance,parent\na,inf,\nb,0.9,a\nc,0.9,b\n");
    assert_eq!(path("min-max"), "vertex,distance,parent\na,0,\nc,0.1,a\n");
    assert_eq!(path("min-probor"), "vertex,distance,parent\na,0,\nc,0.1,a\n");
    folder.expect("paths g.csv --source a --semiring max-plus", 1, "must be 0 or less");
    folder.expect("paths faint.csv --source a --semiring max-times", 1, "on the edge from b to c");
    assert!(folder.output("paths g.csv --all-pairs --semiring max-min").contains("\na,d,0.5\n"));

    let ranked = folder.output("betweenness g.csv --semiring max-times");
    assert_eq!(ranked, "vertex,betweenness\nb,2\nc,2\na,0\nd,0\n");
    let edges = "edge-betweenness g.csv --semiring max-times";
    assert!(folder.output(edges).ends_with("\na,c,0\n"));
    assert_eq!(folder.output(&format!("{edges} --method bellman-ford")), folder.output(edges));
    folder.expect("betweenness sure.csv --semiring max-times", 1, "--min-length");
    folder.output("betweenness sure.csv --semiring max-times --min-length 1e-9");
    folder.output("betweenness g.csv --invert-weights --min-length 1e-9");
    folder.expect("betweenness g.csv --semiring max-min", 2, "max-times");
}

#[test]
fn the_summary_says_what_an_estimate_guarantees() {
    let folder = Folder::with(&[("small.txt", "1 2\n2 3\n")]);
    folder.output("generate rmat --scale 13 -o g.mtx");
    let estimate = "betweenness g.mtx --epsilon 0.1";
    folder.expect(
        estimate,
        0,
        " paths\nevery normalised score is within 0.1, but for a probability of 0.1",
    );
    folder.expect(&format!("{estimate} --top 3"), 0, "scores listed are within 0.1");
    folder.expect("betweenness small.txt --epsilon 0.01", 0, "the scores are exact");
}
