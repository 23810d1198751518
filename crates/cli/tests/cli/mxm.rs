use crate::Folder;

fn file(field: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix coordinate {field} general\n{body}")
}

fn folder() -> Folder {
    Folder::with(&[
        ("a.mtx", &file("integer", "2 3 4\n1 1 1\n1 2 2\n2 2 3\n2 3 -4\n")),
        ("b.mtx", &file("real", "3 1 2\n1 1 0.5\n2 1 -0.25\n")),
        ("m.mtx", &file("integer", "2 2 2\n1 1 0\n2 1 1\n")),
        ("big.mtx", &file("integer", "1 1 1\n1 1 3000000000\n")),
        (
            "wide.mtx",
            &file("pattern", "1099511627776 1099511627776 2\n1 9000000000\n9000000000 7\n"),
        ),
        ("path.txt", "a b\nb c\n"),
    ])
}

#[test]
fn multiplies_over_the_chosen_semiring() {
    let folder = folder();
    assert_eq!(folder.output("mxm a.mtx b.mtx"), file("real", "2 1 2\n1 1 0\n2 1 -0.75\n"));
    folder.output("mxm a.mtx a.mtx --transpose-b --semiring min-plus -o c.mtx");
    assert_eq!(folder.read("c.mtx"), file("integer", "2 2 4\n1 1 2\n1 2 5\n2 1 5\n2 2 -8\n"));
    assert_eq!(folder.output("mxm path.txt path.txt"), file("integer", "3 3 1\n1 3 1\n"));
    assert_eq!(
        folder.output("mxm wide.mtx wide.mtx"),
        file("integer", "1099511627776 1099511627776 1\n1 7 1\n")
    );
}

#[test]
fn masks_by_structure_value_or_complement() {
    let folder = folder();
    let masked =
        |flags| folder.output(&format!("mxm a.mtx a.mtx --transpose-b --mask m.mtx {flags}"));
    assert_eq!(masked(""), file("integer", "2 2 2\n1 1 5\n2 1 6\n"));
    assert_eq!(masked("--mask-values"), file("integer", "2 2 1\n2 1 6\n"));
    assert_eq!(masked("--complement"), file("integer", "2 2 2\n1 2 6\n2 2 25\n"));
}

#[test]
fn says_what_is_wrong() {
    let folder = folder();
    folder.expect("mxm a.mtx a.mtx", 1, "2 × 3 and 2 × 3");
    folder.expect("mxm a.mtx b.mtx --mask m.mtx", 1, "a mask cannot");
    folder.expect("mxm path.txt b.mtx", 1, "path.txt");
    folder.expect("mxm a.mtx b.mtx --semiring tropical", 2, "min-plus");
    folder.expect("mxm a.mtx b.mtx -o c.csv", 2, "mtx");
    folder.expect("mxm big.mtx big.mtx", 0, "written as real");
}

#[test]
fn map_compares_its_layout_with_the_standard_ones() {
    let folder = Folder::with(&[]);
    folder.output("generate rmat --scale 9 -o a.mtx");
    let found = super::json(&folder.output("map a.mtx --ranks 6 --generations 30"));
    let seconds = |layout: &serde_json::Value| layout["cost"]["seconds"].as_f64().unwrap();
    let standard = found["standard"].as_array().unwrap();
    assert_eq!((standard.len(), &found["version"]), (6, &1.into()));
    assert!(standard.iter().all(|layout| seconds(&found) <= seconds(layout)));
    folder.expect("map a.mtx --ranks 0", 2, "--ranks: must be from 1");
    folder.expect("map a.mtx --ranks 4 --bandwidth 0", 2, "--bandwidth: must be positive");
    #[cfg(not(feature = "mpi"))]
    folder.expect("mxm a.mtx a.mtx --mpi", 2, "--features mpi");
}

#[test]
fn parallel_edges_fold_as_the_semiring_adds() {
    let folder = Folder::with(&[("g.txt", "a b 1\na b 3\nb c 5\n")]);
    for (semiring, value) in [("min-plus", 6), ("max-plus", 8), ("plus-times", 20)] {
        let product = folder.output(&format!("mxm g.txt g.txt --semiring {semiring}"));
        assert_eq!(product, file("real", &format!("3 3 1\n1 3 {value}\n")));
    }
    folder.expect("mxm g.txt g.txt", 0, "numbered from 1");
}
