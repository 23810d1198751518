//! From lines to results on those lines, and to a map.

use serde_json::{Value, json};

use crate::{Folder, json};

/// A path a–b–c–d, with a detour and a twin beside b–c, a loop at d, and a row that is no line.
const STREETS: &str =
    "name;wkt\nab;LINESTRING (0 0, 100 0)\ndetour;LINESTRING (100 0, 150 90, 200 0)
bc;LINESTRING (100 0, 200 0)\ntwin;LINESTRING (200 0, 100 0)\ncd;LINESTRING (200 0, 300 0)
loop;LINESTRING (300 0, 350 0, 350 50, 300 0)\nwell;POINT (5 5)\n";

fn property(folder: &Folder, command: &str, name: &str) -> Value {
    let collection = json(&folder.output(&format!("{command} --output-format geojson")));
    let features = collection["features"].as_array().unwrap();
    features.iter().map(|feature| feature["properties"][name].clone()).collect()
}

#[test]
fn every_line_gets_a_row() {
    let folder = Folder::with(&[("s.csv", STREETS)]);
    let of = |command, name| property(&folder, command, name);
    let scores = json!([3.0, 0.0, 2.0, 2.0, 3.0, 0.0, null]);
    assert_eq!(of("edge-betweenness s.csv --weighted", "betweenness"), scores);
    assert_eq!(of("edge-betweenness s.csv --weighted --cutoff 100,200", "betweenness_100")[2], 0.5);
    assert_eq!(of("edge-betweenness s.csv --weighted --top 2", "name"), json!(["bc", "ab"]));
    assert_eq!(of("mst s.csv", "name").as_array().unwrap().len(), 3);
    let blocks = of("blocks s.csv", "block");
    assert!(blocks[1] == blocks[2] && blocks[1] != blocks[0]);

    folder.output("edge-betweenness s.csv --weighted --crs EPSG:27700 -o once.geojson");
    assert_eq!(of("edge-betweenness once.geojson --weighted", "betweenness_old"), scores);
    assert_eq!(of("edge-betweenness once.geojson --weighted", "betweenness"), scores);
    assert!(folder.output("convert once.geojson --output-format geojson").contains("EPSG::27700"));
}

#[test]
fn vertices_become_points_with_the_columns_of_their_table() {
    let vertices = "id,kind,lat,lon\nc,pier,0,2\nb,inn,0,1\na,farm,0,0\n";
    let folder = Folder::with(&[("g.csv", "from,to,road\na,b,A1\nb,c,B2\n"), ("v.csv", vertices)]);
    let graph = "g.csv --undirected --vertices v.csv";
    let points = json(&folder.output(&format!("betweenness {graph} --output-format geojson")));
    let first = &points["features"][0];
    assert_eq!(first["geometry"], json!({"type": "Point", "coordinates": [1, 0]}));
    assert_eq!(
        (&first["properties"]["kind"], &first["properties"]["vertex"]),
        (&json!("inn"), &json!("b"))
    );
    assert_eq!(
        property(&folder, &format!("edge-betweenness {graph}"), "road"),
        json!(["A1", "B2"])
    );

    // Lengths are measured only when they are asked for.
    assert!(folder.output(&format!("paths {graph} --source a")).contains("c,2,b"));
    assert!(folder.output(&format!("paths {graph} --source a --weighted")).contains("c,222638.98"));
    folder.expect("betweenness g.csv -o out.geojson", 1, "no coordinates");
    folder.expect("plot g.csv --kind map -o out.svg", 1, "no coordinates");
    assert_eq!(folder.file_count(), 2);
}

#[test]
fn decay_and_trips_weigh_the_pairs() {
    let folder = Folder::with(&[
        ("g", "a b 1\nb c 2\nc d 4\n"),
        ("od.csv", "origin,destination,distance,trips\na,c,3,5\nd,a,7,2\nc,a,3,1\n"),
        ("bare.csv", "a,c\na,c\n"),
        ("wrong.csv", "origin,destination\na,c\na,e\n"),
    ]);
    let run = |options| folder.output(&format!("betweenness g --undirected --weighted {options}"));
    assert!(run("--pairs od.csv").contains("b,8\nc,2\n"));
    assert!(run("--pairs bare.csv").contains("b,2\n"));
    let decayed = json(&run("--decay 0.5 --output-format json"));
    let expected = (-1.5f64).exp() + (-3.5f64).exp();
    assert!((decayed[0]["betweenness"].as_f64().unwrap() - expected).abs() < 1e-12);
    folder.expect(
        "betweenness g --pairs wrong.csv",
        1,
        "wrong.csv: pair 2: the graph has no vertex \"e\"",
    );
    folder.expect("betweenness g --decay=-1", 2, "--decay");
}

/// The width and the points of each path of a map, in tenths of a pixel.
fn strokes(svg: &str) -> Vec<(f64, Vec<[f64; 2]>)> {
    let stroke = |line: &str| {
        let value = |name: &str| line.split(name).nth(1).unwrap().split('"').next().unwrap();
        let steps = value(" d=\"").split(['m', ' ']).skip(1).map(|it| it.parse().unwrap());
        let (steps, mut pen): (Vec<f64>, _) = (steps.collect(), [0.0; 2]);
        let points = steps.chunks(2).map(|step| {
            pen = [pen[0] + step[0], pen[1] + step[1]];
            pen
        });
        (value("stroke-width=\"").parse().unwrap(), points.collect())
    };
    svg.lines().filter(|line| line.starts_with("<path stroke")).map(stroke).collect()
}

#[test]
fn a_map_is_true_to_shape_and_its_png_is_the_same_picture() {
    // At 60° north a degree of longitude is half as long, so the three sides are equal.
    let file = "lon1,lat1,lon2,lat2\n0,60,0,60.01\n0,60.01,0.02,60.01\n0.02,60.01,0.02,60\n";
    let folder = Folder::with(&[("u.csv", file)]);
    let svg = folder.output("plot u.csv --weighted --kind map --width 800");
    let [(thin, _), (thick, top)] = &strokes(&svg)[..] else { panic!("{svg}") };
    let foot = strokes(&svg)[0].1[0];
    assert!(thick > thin && foot[1] > top[0][1]);
    assert!(((top[1][0] - top[0][0]) / (foot[1] - top[0][1]) - 1.0).abs() < 0.01);
    assert!(svg.contains("200 m"), "the scale bar");

    folder.output("plot u.csv --weighted --kind map --width 800 -o u.png");
    let image = image::open(folder.0.path().join("u.png")).unwrap().into_rgb8();
    let red = |y: f64| image.get_pixel(400, (y / 10.0) as u32)[0];
    assert!(red(top[0][1]) > 200 && red(top[0][1] + 200.0) < 50);
}

#[test]
fn the_report_leads_with_the_map() {
    let page = Folder::with(&[("s.csv", STREETS)]).output("report s.csv --weighted");
    assert!(page.find("Betweenness of each line").unwrap() < page.find("Summary").unwrap());
    assert!(!page.contains("Adjacency matrix") && !page.contains("sphere"));
}

#[test]
fn a_geopackage_holds_what_geojson_holds() {
    let folder = Folder::with(&[("s.csv", STREETS)]);
    let lines = "s.csv --weighted --directed --crs EPSG:27700";
    folder.output(&format!("edge-betweenness {lines} -o flows.gpkg"));
    assert_eq!(
        property(&folder, "convert flows.gpkg", "betweenness"),
        property(&folder, &format!("edge-betweenness {lines}"), "betweenness")
    );
    folder.expect(
        "betweenness flows.gpkg",
        0,
        "flows.gpkg/flows (gpkg): 4 vertices, 5 edges, directed",
    );
    assert!(folder.output("convert flows.gpkg --output-format geojson").contains("EPSG::27700"));
    folder.output("betweenness s.csv -o points.gpkg");
    folder.expect("info points.gpkg", 1, "no layer of lines among \"points\"");
}
