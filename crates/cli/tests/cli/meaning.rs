//! Files whose meaning is not their listing: zeros, totals, directions and units.

use std::fs;

use super::{Folder, json};

const DIRECTION: &str = "read as directed; if each edge leads both ways, add --undirected";

fn samples() -> Folder {
    let folder = Folder::with(&[]);
    for file in
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/meaning")).unwrap()
    {
        let file = file.unwrap();
        fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
    }
    folder
}

impl Folder {
    #[track_caller]
    fn betweenness(&self, arguments: &str, vertex: &str) -> f64 {
        let rows = json(&self.output(&format!("betweenness {arguments} --output-format json")));
        let row = rows.as_array().unwrap().iter().find(|row| row["vertex"] == vertex);
        row.unwrap_or_else(|| panic!("{arguments}: {rows}"))["betweenness"].as_f64().unwrap()
    }

    #[track_caller]
    fn expect_no_warning(&self, arguments: &str) {
        let outcome = self.run(arguments);
        assert!(
            outcome.code == Some(0) && !outcome.stderr.contains("warning"),
            "{arguments}: {outcome:?}"
        );
    }
}

#[test]
fn each_file_gives_the_scores_of_the_graph_that_it_means() {
    let folder = samples();
    for (arguments, vertex, score) in [
        ("graphology.json", "Bo", 2.0),
        ("oneway.geojson --oneway oneway", "2", 9.0),
        ("osm.geojson --oneway oneway", "POINT (13.4 52.501)", 2.0),
        ("arcs.geojson --directed", "2", 9.0),
        ("mixed.gexf", "b", 1.0),
        ("zero-ties.csv", "2", 2.0),
        ("zero-ties.csv --weighted", "3", 2.0),
        ("nominations.csv", "Ann", 6.5),
        ("nominations.csv --format adjlist --header", "Ann", 6.5),
        ("totals.csv", "Cat", 4.0),
        ("pivot.csv", "Cat", 4.0),
        ("nodexl.xlsx", "cal", 3.0),
        ("cytoscape.csv", "Q", 3.0),
        ("from-to.json", "1", 2.0),
        ("positions.json", "2", 3.0),
        ("nan.json", "Bob", 1.0),
        ("nested.json", "2", 3.0),
        ("flat.json", "q", 1.0),
        ("node-source.json", "b", 1.0),
        ("tuples.cyjs", "(0, 1)", 0.5),
        ("padded.tgz", "c", 2.0),
        ("long.csv.zst", "c", 2.0),
        ("note.xlsx --columns 1,2", "26", 625.0),
        ("decimal-ids.parquet", "3", 2.0),
        ("last-bit.geojson", "POINT (1250.3 300.7)", 1.0),
        ("antimeridian.geojson", "POINT (180 -16.8)", 4.0),
    ] {
        let found = folder.betweenness(arguments, vertex);
        assert!((found - score).abs() < 1e-12, "{arguments}: {found}");
    }
    assert_eq!(json(&folder.output("info decimal-ids.parquet"))["vertices"], 4);
    assert_eq!(json(&folder.output("info int128.parquet --weighted"))["min_weight"], 1.0);
    let longest = json(&folder.output("info taiwan.geojson --weighted"))["max_weight"].as_f64();
    assert!((longest.unwrap() - 1017.5).abs() < 0.05);
    let written = json(&folder.output("convert compound.geojson --output-format geojson"));
    assert_eq!(written["crs"], json(&folder.read("compound.geojson"))["crs"]);
}

#[test]
fn a_doubt_names_the_option_that_settles_it() {
    let folder = samples();
    for (arguments, code, phrase) in [
        ("one-reversed-pair.csv", 0, DIRECTION),
        ("oneway.geojson", 0, "--oneway"),
        ("osm.geojson", 0, "--oneway"),
        ("arcs.geojson", 0, "--directed"),
        ("totals.csv", 0, "left out the sums"),
        ("genes.xlsx", 0, "turned into a date"),
        ("mercator.geojson --weighted", 0, "by a factor of 1.56"),
        ("weight.geojson --weighted --cutoff 400", 0, "--weight-attribute geometry"),
        ("weight.geojson --cutoff 400", 0, "counts hops"),
        ("roads.tntp", 1, "TNTP"),
        ("formulas.xlsx --weighted", 1, "never calculated"),
        ("note.xlsx", 1, "hint: --columns 1,2\n"),
        ("oneway.geojson --oneway lanes", 1, "\"lanes\""),
        ("oneway.geojson --oneway oneway --undirected", 2, "cannot be used with"),
    ] {
        folder.expect(&format!("betweenness {arguments}"), code, phrase);
    }
    for settled in [
        "one-reversed-pair.csv --undirected",
        "oneway.geojson --oneway oneway",
        "oneway.geojson --undirected",
        "arcs.geojson --directed",
        "weight.geojson --weighted --weight-attribute geometry --cutoff 400",
    ] {
        folder.expect_no_warning(&format!("betweenness {settled}"));
    }
}

#[test]
fn a_two_way_line_among_one_way_lines_gets_both_of_its_flows() {
    let lanes = "u,v,oneway,x1,y1,x2,y2\n1,2,no,0,0,900,0\n3,2,-1,900,900,900,0\n";
    let folder = Folder::with(&[("lanes.csv", lanes)]);
    let flows =
        json(&folder.output("edge-betweenness lanes.csv --oneway oneway --output-format geojson"));
    // The paths are 1 → 2, 2 → 1, 2 → 3 and 1 → 2 → 3.
    assert_eq!(
        [0, 1].map(|at| flows["features"][at]["properties"]["betweenness"].as_f64()),
        [Some(3.0), Some(2.0)]
    );
}

#[test]
fn values_choose_the_edges() {
    let ties = "from,to,weight\na,b,4\nb,c,0\nc,d,-1\nd,e,2\ne,a,3\n";
    let zeros = ties.replace("-1", "1");
    let folder = Folder::with(&[("ties.csv", ties), ("zeros.csv", &zeros), ("bare.txt", "1 2\n")]);
    let edges = |options: &str| folder.output(&format!("convert ties.csv --directed {options}"));
    assert_eq!(edges("--threshold 2"), "a b 4\ne a 3\n");
    assert_eq!(edges("--threshold -1 --unweighted"), "a b\nb c\nd e\ne a\n");
    assert_eq!(edges("--density 0.15"), "a b 4\nd e 2\ne a 3\n");
    assert_eq!(edges("--density 0.05 --invert-weights"), "a b 0.25\n");

    folder.expect(
        "betweenness zeros.csv --undirected",
        0,
        "(1 of 5) were read as edges; --threshold 0",
    );
    folder.expect_no_warning("betweenness zeros.csv --undirected --threshold 0");
    folder.expect("info ties.csv --undirected --threshold 2", 0, "; 3 components;");
    folder.expect("info ties.csv --undirected --threshold 2", 0, "; 3 weaker edges left out");
    assert_eq!(json(&folder.output("info ties.csv --threshold 2"))["components"], 3);
    assert!(!folder.run("info ties.csv").stderr.contains("component"));
    folder.expect("info bare.txt --threshold 0", 1, "no values");
    folder.expect("info ties.csv --density 10", 2, "at most 1");
    folder.expect("info ties.csv --threshold nan", 2, "expected a number");
}

#[test]
fn a_reading_option_that_changes_nothing_gets_a_warning() {
    let gml = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]";
    let folder = Folder::with(&[("g.csv", "\u{feff}from,to,km\na,b,4\nb,a,4\n"), ("g.gml", gml)]);
    for (arguments, phrase) in [
        ("betweenness g.csv --weight-attribute km", "not used; see --weighted"),
        ("betweenness g.csv --columns from,to,km", "not used; see --weighted"),
        ("components g.csv --weight-attribute km", "this command does not use"),
        ("betweenness g.csv --encoding latin1", "byte-order mark"),
        ("betweenness g.csv --crs EPSG:4326", "no effect"),
        ("betweenness g.csv --cutoff 50", "counts hops"),
        ("harmonic g.csv --cutoff 1.5", "counts hops"),
        ("betweenness g.gml --delimiter ;", "no delimiter"),
        ("betweenness g.gml --header", "no header"),
        ("betweenness g.gml --decimal comma", "no decimal mark"),
    ] {
        folder.expect(arguments, 0, phrase);
    }
    folder.expect_no_warning("betweenness g.csv --weight-attribute km --threshold 1 --cutoff 3");
}

#[test]
fn a_sequence_has_a_feature_on_each_line() {
    let folder = samples();
    for (name, start) in [("x.geojsonl", ""), ("x.geojsons", "\x1e")] {
        folder.output(&format!("edge-betweenness compound.geojson -o {name}"));
        let text = folder.read(name);
        let features = text.lines().map(|line| json(line.strip_prefix(start).unwrap()));
        assert!(features.map(|it| it["properties"]["betweenness"].as_f64()).eq([Some(2.0); 2]));
        let lengths = |file: &str| folder.output(&format!("convert {file}"));
        assert_eq!(lengths(name), lengths("compound.geojson"));
    }
}

#[test]
fn graphml_keeps_its_attributes_beside_new_scores() {
    let folder = Folder::with(&[("g.csv", "from,to,weight\na,b,5\nb,c,7\n")]);
    folder.output("degree g.csv --undirected --weighted -o 1.graphml");
    folder.output("edge-betweenness 1.graphml -o 2.graphml");
    folder.expect("degree 2.graphml -o 3.graphml", 0, "\"degree\" is now \"degree_old\"");
    folder.output("convert 3.graphml -o 4.graphml");
    let text = folder.read("4.graphml");
    let value = |element: &str, name: &str| {
        let key = text.lines().find(|line| line.contains(&format!("attr.name=\"{name}\"")))?;
        let start = format!("<data key=\"{}\">", key.split('"').nth(1)?);
        text.lines().find(|line| line.contains(element))?.split_once(&start)?.1.split('<').next()
    };
    assert_eq!(
        ["degree", "degree_old"].map(|it| value("node id=\"b\"", it)),
        [Some("2"), Some("12")]
    );
    assert_eq!(
        ["weight", "betweenness"].map(|it| value("target=\"c\"", it)),
        [Some("7"), Some("2")]
    );
    assert_eq!(text.matches("<key").count(), 6, "{text}");
    assert!(
        !folder.output("convert 4.graphml --unweighted --output-format graphml").contains("weight")
    );
}
