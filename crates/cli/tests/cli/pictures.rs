use super::Folder;

const HOSTILE: &str =
    "from,to\n<script>alert(1)</script>,a&b\na&b,\"x\"\"y\u{1b}[2J\"\na&b,</svg>\n</svg>,z\n";

fn picture(folder: &Folder, arguments: &str) -> image::RgbImage {
    folder.output(&format!("plot {arguments} -o picture.png"));
    image::open(folder.0.path().join("picture.png")).unwrap().into_rgb8()
}

/// Where the blue lies, as fractions of the width and the height.
fn centre_of_ink(picture: &image::RgbImage) -> [f64; 2] {
    let blue: Vec<_> = picture
        .enumerate_pixels()
        .filter(|(.., pixel)| pixel[2] > pixel[0].saturating_add(40))
        .collect();
    let mean = |of: fn(u32, u32) -> u32| {
        blue.iter().map(|&(x, y, _)| f64::from(of(x, y))).sum::<f64>() / blue.len() as f64
    };
    [mean(|x, _| x), mean(|_, y| y)].map(|mean| mean / f64::from(picture.width()))
}

#[test]
fn the_matrix_shows_arcs_where_the_order_puts_them() {
    let folder = Folder::with(&[("g.txt", "4 1\n4 2\n4 3\n")]);
    let [x, y] = centre_of_ink(&picture(&folder, "g.txt"));
    assert!(x < 0.5 && y > 0.7, "{x} {y}");
    let [x, y] = centre_of_ink(&picture(&folder, "g.txt --order degree --width 300"));
    assert!(x > 0.6 && y < 0.3, "{x} {y}");
}

#[test]
fn every_view_is_drawn_in_both_formats() {
    let folder = Folder::with(&[("lone.net", "*Vertices 1\n"), ("none.net", "*Vertices 0\n")]);
    folder.output("generate rmat --scale 6 -o g.mtx");
    for view in [
        "--order random",
        "--order cluster",
        "--order bipartite",
        "--sides 3,1",
        "--kind sphere",
        "--kind sphere --sides 3,1",
        "--size-by pagerank",
        "--size-by stress",
    ] {
        assert!(
            centre_of_ink(&picture(&folder, &format!("g.mtx {view}")))[0].is_finite(),
            "{view}"
        );
        for graph in ["g.mtx", "lone.net", "none.net"] {
            assert!(folder.output(&format!("plot {graph} {view}")).starts_with("<svg"), "{view}");
        }
    }
    folder.expect("plot g.mtx -o g.pdf", 2, "svg and png");
    folder.expect("plot g.mtx --kind sphere --order degree", 2, "cluster or bipartite");
    folder.output("generate grid --sides 50,50 -o large.mtx");
    folder.expect("plot large.mtx --kind drawing", 1, "--kind matrix");
}

#[test]
fn labels_stay_text() {
    let folder = Folder::with(&[("<b>.csv", HOSTILE)]);
    for command in ["report <b>.csv", "plot <b>.csv --kind drawing"] {
        let page = folder.output(command);
        assert!(page.contains("a&amp;b") && page.contains("&lt;/svg&gt;"), "{command}");
        assert!(!["<script", "<b>", "\u{1b}"].iter().any(|raw| page.contains(raw)), "{command}");
    }
}

#[test]
fn the_report_stands_alone_and_shows_the_model() {
    let folder = Folder::with(&[
        ("fit.json", include_str!("../fixtures/fit-1.json")),
        ("none.net", "*Vertices 0\n"),
    ]);
    folder.output("generate rmat --scale 7 -o g.mtx");
    let page = folder.output("report g.mtx --fit fit.json --samples 20");
    for phrase in ["<th>Model", "The model by degree", "Hop plot", "estimated from 20 sources"] {
        assert!(page.contains(phrase), "{phrase}");
    }
    assert_eq!(page.matches("href=\"").count(), page.matches("href=\"data:").count());
    assert!(folder.output("report none.net").contains("Vertices<td>0"));
    folder.expect("report none.net --kronecker", 1, "no edges to fit");
}

#[test]
fn an_initiator_is_given_as_rows_or_as_a_file() {
    let folder = Folder::with(&[("fit.json", r#"{"initiator": [[0.9, 0.5], [0.5, 0.25]]}"#)]);
    folder.output("generate kronecker --initiator fit.json --power 5 -o g.mtx");
    for command in
        ["kronfit g.mtx --frozen --samples 100 --iterations 2 --start", "report g.mtx --fit"]
    {
        let given = |initiator| folder.output(&format!("{command} {initiator}"));
        assert_eq!(given("fit.json"), given("0.9,0.5;0.5,0.25"));
        folder.expect(&format!("{command} missing"), 2, "is not a file");
    }
}
