//! `info` and `convert`.

use crate::{Folder, json};

const TIES: &str = "from,to,weight\nAnn Lee,Bo,1.5\nBo,Zoë,2\n";

#[test]
fn info_is_json_when_piped() {
    let facts = json(&Folder::with(&[("g", TIES)]).output("info g --undirected --weighted"));
    let expected = json(
        r#"{"vertices": 3, "edges": 2, "directed": false,
            "weighted": true, "max_degree": 2, "min_weight": 1.5}"#,
    );
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&facts[name], value, "{name}");
    }
}

#[test]
fn a_graph_survives_every_format_that_holds_labels() {
    let folder = Folder::with(&[("g", TIES)]);
    let parquet = cfg!(feature = "parquet").then_some("parquet");
    for direction in ["--directed", "--undirected"] {
        let expected = folder.output(&format!("convert g {direction}"));
        for extension in
            ["txt", "csv.gz", "tsv.zst", "net.bz2", "gml", "graphml"].into_iter().chain(parquet)
        {
            folder.output(&format!("convert g {direction} -o out.{extension}"));
            assert_eq!(folder.output(&format!("convert out.{extension}")), expected, "{extension}");
        }
    }
}

#[test]
fn convert_warns_of_what_is_lost() {
    let folder = Folder::with(&[("g", TIES), ("lone", "*Vertices 3\n*Arcs\n1 2\n2 1\n1 1\n")]);
    for (arguments, phrase) in [
        ("g -o out.mtx", "no labels"),
        ("g -o out.graph", "no directions"),
        ("g -o out.gr", "not whole numbers"),
        ("g -o out.adjlist", "no weights"),
        ("g --undirected -o out.gr", "each edge became two"),
        ("lone -o out.graph", "no loops"),
        ("lone -o out.csv", "leaves out the vertices"),
        ("lone -o out.txt", "will read as undirected"),
    ] {
        folder.expect(&format!("convert {arguments}"), 0, phrase);
    }
}

#[test]
fn formulas_are_guarded_unless_asked() {
    let folder = Folder::with(&[("g", "=1+1 -5\n")]);
    folder.expect("convert g -o out.csv", 0, "--raw-labels");
    assert_eq!(folder.read("out.csv"), "source,target\n'=1+1,-5\n");
    assert_eq!(
        folder.output("convert g --output-format csv --raw-labels"),
        "source,target\n=1+1,-5\n"
    );
}

#[test]
fn a_failed_run_leaves_the_old_output() {
    let folder = Folder::with(&[("g", "1 2\n3 4 5\n6 7\n"), ("old.csv", "old")]);
    folder.expect("convert g -o old.csv", 1, "line 2");
    assert_eq!((&*folder.read("old.csv"), folder.file_count()), ("old", 2));
}

#[test]
fn the_result_replaces_no_other_file_of_the_run() {
    let folder = Folder::with(&[("g.csv", "a,b\nb,c\n"), ("s.csv", "a\n")]);
    for arguments in [
        "betweenness g.csv -o ./g.csv",
        "betweenness g.csv --sources s.csv -o s.csv",
        "betweenness g.csv --checkpoint c.csv -o c.csv",
        "generate grid --sides 2,2 --coordinates c.csv -o ./c.csv",
    ] {
        folder.expect(arguments, 2, "would replace");
    }
    assert_eq!([folder.read("g.csv"), folder.read("s.csv")], ["a,b\nb,c\n", "a\n"]);
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn a_stated_format_brings_its_delimiter() {
    let folder = Folder::with(&[("grid", "0,0 0,1\n0,1 1,1\n"), ("padded", "a, b\nb, c\n")]);
    assert_eq!(
        folder.output("degree grid --format edgelist --top 1"),
        "vertex,degree\n\"0,1\",2\n"
    );
    assert_eq!(folder.output("degree padded --format edgelist --top 1"), "vertex,degree\nb,2\n");
}

#[test]
fn weights_are_used_or_said_to_be_unused() {
    let folder = Folder::with(&[
        ("g.txt", "a b 1\na b 3\nb c 0\n"),
        ("bare.txt", "a b\na b\n"),
        ("groups.csv", "vertex,group\na,X\nb,Y\nc,Y\n"),
    ]);
    let contracted = |flags| folder.output(&format!("contract g.txt --labels groups.csv {flags}"));
    assert!(contracted("--combine max").contains("X Y 3\n"));
    assert!(contracted("--unweighted").contains("X Y 1\n"));
    folder.expect("mst g.txt --unweighted", 0, "total weight 2");
    folder.expect("triangles g.txt --weighted", 0, "--weighted has no effect");
    folder.expect("convert bare.txt --sum", 0, "no weights to add");
    folder.output("plot g.txt --kind drawing --weighted --min-length 1");
    assert!(folder.output("report g.txt --weighted --min-length 1").contains("weights as lengths"));
}

#[cfg(feature = "parquet")]
#[test]
fn a_panic_of_the_parquet_library_is_only_an_error() {
    let folder = Folder::with(&[("g.csv", "from,to\na,b\nb,c\n")]);
    folder.output("convert g.csv -o g.parquet");
    let path = folder.0.path().join("g.parquet");
    let sound = std::fs::read(&path).unwrap();
    // The lowest bit of an offset in the footer is its sign.
    let caught = (sound.len() / 2..sound.len()).any(|at| {
        let mut content = sound.clone();
        content[at] ^= 1;
        std::fs::write(&path, content).unwrap();
        let outcome = folder.run("convert g.parquet");
        assert!(!outcome.stderr.contains("panicked"), "{outcome:?}");
        outcome.stderr.contains("the file is damaged")
    });
    assert!(caught);
}
