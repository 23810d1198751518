//! The commands of the book's algorithms, and of the generators.

use crate::{Folder, json};

/// Two triangles, joined by c–d, and a pair apart.
const TIES: &str = "# Undirected graph\nsource,target,weight\na,b,1\na,c,5\nb,c,1\nc,d,2\nd,e,1\nd,f,1\ne,f,3\nx,y,1\n";

fn lines(output: &str) -> String {
    output.replace(".0\n", "\n").replace(".0,", ",").trim().replace('\n', " ")
}

#[test]
fn each_command_has_its_columns() {
    let sides = "vertex,side\na,left\nb,left\nc,left\nd,right\ne,right\nf,right\nx,far\ny,far\n";
    let folder = Folder::with(&[("g.csv", TIES), ("sides.csv", sides)]);
    let rows = [
        ("bfs --source c", "vertex,level,parent a,1,c b,1,c c,0, d,1,c e,2,d f,2,d x,, y,,"),
        ("bfs --source x --source y", "source,target,level x,x,0 x,y,1 y,x,1 y,y,0"),
        ("reach --source y", "vertex x y"),
        ("paths --source a --target e", "vertex,distance,parent a,0, b,1,a c,2,b d,4,c e,5,d"),
        ("paths --source a --target x", "vertex,distance,parent x,,"),
        ("paths --all-pairs --top 1", "source,target,distance a,e,5"),
        ("paths --all-pairs --parents --top 2", "source,target,distance,parent a,e,5,d a,f,5,d"),
        ("components", "vertex,component a,0 b,0 c,0 d,0 e,0 f,0 x,1 y,1"),
        ("blocks", "source,target,block a,b,0 a,c,0 b,c,0 c,d,1 d,e,2 d,f,2 e,f,2 x,y,3"),
        ("blocks --articulation", "vertex c d"),
        ("mst", "source,target,weight a,b,1 b,c,1 c,d,2 d,e,1 d,f,1 x,y,1"),
        ("triangles --top 1", "vertex,triangles,clustering a,1,1"),
        ("cluster", "vertex,cluster a,0 b,0 c,0 d,1 e,1 f,1 x,2 y,2"),
        ("cluster --method markov", "vertex,cluster a,0 b,0 c,0 d,1 e,1 f,1 x,2 y,2"),
        ("partition --parts 1", "vertex,part a,0 b,0 c,0 d,0 e,0 f,0 x,0 y,0"),
    ];
    for (arguments, expected) in rows {
        assert_eq!(lines(&folder.output(&format!("{arguments} g.csv"))), expected, "{arguments}");
    }
    assert_eq!(folder.output("mis g.csv").lines().count(), 4);
    assert_eq!(folder.output("reach g.csv"), folder.output("reach g.csv --method squaring"));
    let quotient = folder.output("contract g.csv --labels sides.csv --output-format csv");
    assert_eq!(
        lines(&quotient).replace(",undirected", ""),
        "source,target,weight,type left,left,7 left,right,2 right,right,5 far,far,1"
    );
    assert_eq!(json(&folder.output("stats g.csv"))["triangles"], 2);
}

#[test]
fn faults_are_told_in_the_file_s_labels() {
    let folder = Folder::with(&[("g.txt", "s p 1\np q 1\nq r -3\nr p 1\nr s 1\n")]);
    folder.expect("paths g.txt --source s", 1, "negative length: p, q, r");
    folder.expect("paths g.txt --source s --method dijkstra", 1, "from q to r has weight -3");
    folder.expect("bfs g.txt --source nobody", 1, "no vertex \"nobody\"");
    folder.expect("paths g.txt", 2, "--source");
    folder.expect("components g.txt --method tarjan", 2, "--strong");
    folder.expect("partition g.txt --parts 9", 2, "--parts");
}

#[test]
fn a_generated_mesh_is_cut_by_its_coordinates() {
    let folder = Folder::with(&[]);
    for file in ["mesh.mtx", "mesh.txt", "mesh.graph"] {
        folder.output(&format!("generate grid --sides 6,20 --coordinates points.csv -o {file}"));
        folder.expect(&format!("partition {file} --coordinates points.csv"), 0, "cut 6");
    }
    folder.expect("generate rmat --scale 99", 2, "--scale");
}

#[test]
fn a_fit_generates_look_alikes() {
    // The first is format 1, which must be read for good.
    let folder = Folder::with(&[
        ("v1.json", include_str!("../fixtures/fit-1.json")),
        ("v9.json", r#"{"version": 9}"#),
    ]);
    folder.output("generate kronecker --initiator v1.json -o g.mtx");
    folder.output("kronfit g.mtx --iterations 20 --samples 5000 -o fit.json");
    assert_eq!(json(&folder.read("fit.json"))["power"], 9);
    folder.output("generate kronecker --initiator fit.json --vertices 700 -o like.mtx");
    let [original, like] =
        ["g", "like"].map(|name| json(&folder.output(&format!("info {name}.mtx"))));
    assert_eq!(
        (&original["vertices"], &like["vertices"], &like["directed"]),
        (&512.into(), &700.into(), &false.into())
    );
    folder.expect("generate kronecker --initiator v9.json", 1, "newer semigraph");
}

const BARBELL: &str = "from,to\na,b\na,c\nb,c\nc,d\nd,e\nd,f\ne,f\n";

#[test]
fn girvan_newman_with_its_dendrogram() {
    let folder = Folder::with(&[("g.csv", BARBELL)]);
    let run = "cluster g.csv --undirected --method girvan-newman";
    let clusters = folder.output(&format!("{run} --dendrogram splits.csv"));
    assert_eq!(clusters, "vertex,cluster\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n");
    let splits = folder.read("splits.csv");
    assert!(
        splits.starts_with("clusters,source,target,betweenness,modularity\n2,c,d,9"),
        "{splits}"
    );
    assert_eq!(splits.lines().count(), 6);
    folder.expect(&format!("{run} --clusters 3"), 0, "3 clusters");
    folder.expect(&format!("{run} --clusters 7"), 2, "--clusters: must be from 1");
    folder.expect(&format!("{run} --dendrogram g.csv"), 2, "is the graph or the result");
    folder.expect("cluster g.csv --clusters 2", 2, "go with --method girvan-newman");
}

#[test]
fn attacks_and_distances() {
    let folder = Folder::with(&[("g.csv", BARBELL)]);
    let attack = folder.output("dismantle g.csv --undirected --until 0.6");
    assert_eq!(attack.replace(".0", ""), "step,vertex,score,largest_component\n1,c,6,3\n");
    let first = folder.output("dismantle g.csv --undirected --edges --top 1").replace(".0", "");
    assert_eq!(first, "step,source,target,score,largest_component\n1,c,d,9,3\n");
    folder.expect("dismantle g.csv --undirected --by degree --until 0", 0, "6 vertices removed");
    let extent = super::json(&folder.output("diameter g.csv --undirected"));
    assert_eq!(extent, serde_json::json!({"diameter": 3, "radius": 2}));
    assert!(
        folder.output("eccentricity g.csv").starts_with("vertex,eccentricity\na,3\nb,3\nc,2\n")
    );
    assert_eq!(super::json(&folder.output("efficiency g.csv --undirected"))["mean_distance"], 1.8);
    assert!(
        folder.output("plot g.csv --undirected --kind attack").contains("static betweenness, R")
    );
}

#[test]
fn poor_clusters_point_to_leiden_and_multilevel_takes_an_imbalance() {
    let folder =
        Folder::with(&[("kite", "1 2\n1 3\n2 3\n3 4\n4 5\n4 6\n5 6\n1 7\n2 7\n3 7\n1 8\n2 8\n")]);
    folder.output("generate rmat --scale 9 --edge-factor 3 --undirected -o g.mtx");
    folder.expect("cluster g.mtx", 0, "where --method leiden reaches");
    let leiden = |options| folder.output(&format!("cluster g.mtx --method leiden {options}"));
    assert_eq!(leiden("--threads 1"), leiden("--threads 3"));
    assert_ne!(leiden("--seed 1"), leiden("--seed 2"));
    assert_eq!(leiden("--tolerance 1"), leiden("--iterations 1"));
    assert_ne!(leiden("--tolerance 1"), leiden("--tolerance 0"));
    folder.expect("cluster g.mtx --resolution 2", 2, "go with --method leiden");
    folder.expect(
        "partition kite --undirected --method multilevel --imbalance 0.3",
        0,
        "of 5 vertices; cut 1",
    );
    folder.expect("partition kite --undirected --method multilevel", 0, "of 4 vertices");
}
