//! Lines that were not split at their junctions.

use serde_json::{Value, json};

use crate::{Folder, json};

const CROSSING: &str = "name;length;bridge;wkt\nhigh;210;F;LINESTRING (0 100, 100 100, 200 100)
mill;200;F;LINESTRING (100 0, 100 100, 100 200)\nover;200;T;LINESTRING (150 0, 150 200)\n";
const TEE: &str = "x1,y1,x2,y2\n0,0,200,0\n100,0,100,100\n100,100,200,100\n";

#[test]
fn a_missed_junction_is_warned_of_and_split() {
    let folder = Folder::with(&[("crossing.csv", CROSSING), ("tee.csv", TEE)]);
    for (file, top) in [("crossing.csv", "POINT (100 100),6"), ("tee.csv", "POINT (100 0),5")] {
        folder.expect(&format!("betweenness {file}"), 0, "--split points");
        let outcome = folder.run(&format!("betweenness {file} --split points --top 1"));
        assert!(outcome.stdout.contains(top) && !outcome.stderr.contains("warning"), "{outcome:?}");
    }
    let summary = "2 lines split into 4 pieces, and 1 crossing passed over";
    folder.expect("betweenness crossing.csv --split crossings", 0, summary);
}

#[test]
fn pieces_are_written_as_lines() {
    let folder = Folder::with(&[("s.csv", CROSSING)]);
    folder.output("edge-betweenness s.csv --weighted --split points --crs EPSG:27700 -o s.geojson");
    let written = json(&folder.read("s.geojson"));
    let features = written["features"].as_array().unwrap();
    let column = |name| features.iter().map(|it| it["properties"][name].clone()).collect::<Value>();
    assert_eq!(column("name"), json!(["high", "high", "mill", "mill", "over"]));
    assert_eq!(column("length"), json!([105, 105, 100, 100, 200]));
    assert_eq!(column("betweenness"), json!([4.0, 4.0, 4.0, 4.0, 1.0]));
    folder.expect("betweenness s.geojson --split crossings", 0, "no line was split");
}

#[test]
fn what_cannot_be_split_is_refused() {
    let named = "u,v,x1,y1,x2,y2\n7,8,0,0,2,0\n8,9,2,0,2,2\n";
    let folder = Folder::with(&[("named.csv", named), ("plain.csv", "from,to\na,b\n")]);
    folder.expect("betweenness named.csv --split points", 1, "--snap 0");
    folder.expect("betweenness plain.csv --split points", 1, "no lines to split");
    folder.expect("betweenness plain.csv --split all", 2, "points, crossings");
}
