//! Growing a Kronecker graph, and measuring how it densifies.

use crate::{Folder, json};

#[test]
fn a_series_of_any_sizes_has_the_exponent_of_its_initiator() {
    let folder = Folder::with(&[]);
    let grow = "generate kronecker --initiator 0.9,0.6;0.5,0.2";
    for vertices in [1500, 8193, 30000] {
        folder.output(&format!("{grow} --vertices {vertices} -o {vertices}.mtx"));
    }
    let found = json(&folder.output("stats 1500.mtx 8193.mtx 30000.mtx"));
    let exponent = found["densification_exponent"].as_f64().unwrap();
    assert!((exponent - 2.2f64.log2()).abs() < 0.03, "{found}");
    assert_eq!(found["graphs"][1]["vertices"], 8193);
    assert!((found["graphs"][1]["edges"].as_f64().unwrap() / 2.2f64.powi(13) - 1.0).abs() < 0.03);
    let [by_size, by_power] =
        ["--vertices 256", "--power 8"].map(|size| folder.output(&format!("{grow} {size}")));
    assert_eq!(by_size, by_power);
}

#[test]
fn a_series_without_a_slope_is_explained() {
    let empty = "%%MatrixMarket matrix coordinate pattern general\n3 3 0\n";
    let folder =
        Folder::with(&[("a.txt", "1 2\n"), ("b.txt", "1 2\n2 3\n3 2\n2 1\n"), ("c.mtx", empty)]);
    folder.expect("stats a.txt a.txt", 1, "same number of vertices");
    folder.expect("stats a.txt c.mtx", 1, "c.mtx has no edges");
    folder.expect("stats a.txt b.txt --nulls 5", 2, "--nulls does not apply");
    folder.expect("stats a.txt b.txt", 0, "only some of the graphs are directed");
}
