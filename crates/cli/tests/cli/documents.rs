//! From a table of documents to a tensor, and on to classes.

use semigraph::io::Input;
use semigraph::{DocumentColumn, TensorOptions, load_tensor};

use crate::{Folder, json};

/// Invented. `graph` is in all four titles, `cuts` in three, `fast` in two and the rest in one.
const PAPERS: &str = "\
title,id,authors,cites
\"Fast, fast graph cuts\",p,Ann; Bo,q; r;q
The FAST cuts of a graph in 3D,q,bo;Cy;Di;Bo,elsewhere
Graph cuts and flows,r,,
Graph,s,Ann,p
";

#[test]
fn links_are_those_of_the_formulas() {
    let (fast, cuts, flows) = (1.0, (4f64 / 3.0).log2(), 2.0);
    let [p, q, r] = [cuts.hypot(2.0 * fast), cuts.hypot(fast), cuts.hypot(flows)];
    let words = [
        (0, 1, (2.0 + cuts * cuts) / p / q),
        (0, 2, cuts * cuts / p / r),
        (1, 2, cuts * cuts / q / r),
    ];
    let names = [(0, 1, 1.0 / 6f64.sqrt()), (0, 3, 1.0 / 2f64.sqrt())];
    let options = (TensorOptions::new().documents("title", DocumentColumn::Words))
        .documents("3", DocumentColumn::Names)
        .documents("cites", DocumentColumn::Citations);
    for (options, kept) in [(options.clone(), 1), (options.threshold(0.0), 3)] {
        let mut expected = vec![([0, 1, 2], 2.0), ([0, 2, 2], 2.0), ([3, 0, 2], 2.0)];
        for (kind, links) in [(0, &words[..kept]), (1, &names)] {
            expected
                .extend(links.iter().flat_map(|&(a, b, x)| [([a, b, kind], x), ([b, a, kind], x)]));
        }
        expected.sort_by_key(|entry| entry.0);
        let loaded = load_tensor(Input::from_bytes("papers.csv", PAPERS), &options).unwrap();
        assert_eq!(loaded.tensor.nnz(), expected.len());
        for (found, expected) in loaded.tensor.entries().zip(expected) {
            assert!(found.0 == expected.0 && (found.1 - expected.1).abs() < 1e-12, "{found:?}");
        }
        assert!(loaded.labels[0].iter().eq(["p", "q", "r", "s"]));
        assert!(loaded.labels[2].iter().eq(["title", "authors", "cites"]));
        assert!(loaded.notes.len() == 1 && loaded.notes[0].text.contains("elsewhere"));
    }
}

#[test]
fn the_journals_of_the_example_are_predicted() {
    let folder = Folder::with(&[
        ("articles.csv", include_str!("../../../../docs/examples/articles.csv")),
        ("journals.csv", include_str!("../../../../docs/examples/articles-journals.csv")),
    ]);
    let fit =
        "decompose articles.csv --documents title=words,authors=names,cites=citations --rank 4";
    let outcome = folder.run(&format!("{fit} --labels journals.csv"));
    let rows: Vec<Vec<&str>> = outcome.stdout.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows[0], ["vertex", "votes", "predicted", "known"], "{outcome:?}");
    let new = rows.iter().filter(|row| row[3].is_empty()).map(|row| (row[0], row[2]));
    assert!(new.eq([("S7", "Solvers"), ("G7", "Graphs")]), "{outcome:?}");
    let right = rows.iter().filter(|row| row[2] == row[3]).count();
    let line = format!("accuracy {:.3} on 12 vertices, against 0.500", right as f64 / 12.0);
    assert!(right > 9 && outcome.stderr.contains(&line), "{outcome:?}");

    folder.output(&format!("{fit} -o model.json"));
    assert_eq!(folder.output("decompose model.json --labels journals.csv"), outcome.stdout);
    assert_eq!(json(&folder.read("model.json"))["labels"][2][1], "authors");
}

#[test]
fn mistakes_are_explained() {
    let folder = Folder::with(&[
        ("papers.csv", PAPERS),
        ("twice.csv", "id,text\na,x\na,y\n"),
        ("blank.csv", "id,text\na,x\n,y\n"),
        ("bare.csv", "id,text\n"),
        ("commas.csv", "id,by\na,\"Ann, Bo\"\nb,\"Ann, Bo\"\n"),
        ("remark.csv", "id,by\na,Ann\nb,Ann\nend of list\n"),
        ("one.csv", "vertex,journal\np,A\nq,A\nr,\n"),
    ]);
    for (arguments, code, phrase) in [
        ("papers.csv --documents title", 2, "COLUMN=words"),
        ("papers.csv --documents body=words", 1, "no column \"body\""),
        ("papers.csv --documents title=words,1=names", 1, "given twice"),
        ("papers.csv --documents title=words --threshold 1", 1, "below 1"),
        ("papers.csv --documents authors=names --threshold 0.5", 1, "column of words"),
        ("papers.csv --documents title=words --reverse", 2, "--reverse does not apply"),
        ("papers.csv --documents title=citations", 1, "links no two documents"),
        ("papers.csv --documents title=words --labels one.csv", 2, "--labels: needs two classes"),
        ("twice.csv --documents text=words", 1, "also on line 2"),
        ("blank.csv --documents text=words", 1, "line 3"),
        ("bare.csv --documents text=words", 1, "no document"),
        ("commas.csv --documents by=names", 0, "only semicolons"),
        ("remark.csv --documents by=names", 0, "on line 4 is empty"),
    ] {
        folder.expect(&format!("decompose --rank 1 {arguments}"), code, phrase);
    }
}
