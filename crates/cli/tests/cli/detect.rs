use serde_json::json;

use crate::{Folder, json};

fn folder() -> Folder {
    Folder::with(&[
        ("g.csv", "from,to,kind\na,m,calls\nm,b,calls\na,x,pays\ny,b,pays\nb,z,calls\n"),
        ("known.txt", "a\nb\n"),
        ("typo.txt", "a\nq\n"),
        ("types.csv", "vertex,type\na,P\nb,P\nm,P\nx,F\ny,F\nz,F\n"),
    ])
}

#[test]
fn the_vertex_between_two_known_ones_leads() {
    // a shares its two places between m and x, and b its two among m, y and z.
    let table = folder().output("detect g.csv --known known.txt --max-degree 2");
    let rows: Vec<_> = table.lines().map(|row| &row[..row.len().min(7)]).collect();
    assert_eq!(rows, ["vertex,", "m,4.625", "x,3.5", "y,2.4", "z,2.4"]);
}

#[test]
fn rates_are_predicted() {
    let rates = json(&folder().output("detect g.csv --known known.txt --predict --members 4"));
    assert_eq!(rates["first_neighbors"]["detection"], 11.0 / 16.0);
    assert_eq!(rates["version"], 1);
}

#[test]
fn paths_are_counted_by_type() {
    let count = |options| json(&folder().output(&format!("detect g.csv --path-types {options}")));
    assert_eq!(count("--length 2")["path_types"][0]["count"], 3.0);
    assert_eq!(
        count("--length 2 --link-type kind --vertex-types types.csv --known known.txt")["path_types"],
        json!([{
            "vertices": ["P", "P", "P"], "links": ["calls", "calls"],
            "count": 1.0, "share": 1.0, "expected": 1.0,
        }])
    );
}

#[test]
fn probabilities_give_the_paths_to_expect() {
    let state = "from,to,kind,weight\na,b,calls,0.5\nb,c,pays,0.25\n";
    for (options, count) in
        [("--weighted", 0.125), ("--weighted --link-type kind", 0.125), ("", 1.0)]
    {
        let outcome = folder().pipe(state, &format!("detect - --path-types --length 2 {options}"));
        assert_eq!(json(&outcome.stdout)["path_types"][0]["count"], count, "{outcome:?}");
    }
}

#[test]
fn mistakes_are_explained() {
    let folder = folder();
    folder.expect("detect g.csv", 2, "--known");
    folder.expect("detect g.csv --known typo.txt", 1, "line 2: the graph has no vertex \"q\"");
    folder.expect("detect g.csv --known known.txt", 2, "--max-degree: is needed");
    folder.expect("detect g.csv --known known.txt --predict --members 2", 2, "--members: must be");
    folder.expect("detect g.csv --known known.txt --length 2", 2, "--path-types");
    folder.expect("detect g.csv --path-types --length 99", 2, "--length: must be at most");
}
