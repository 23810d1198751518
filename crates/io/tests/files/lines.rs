//! Lines on a map: GeoJSON, WKT, end coordinates, and the coordinates of other formats.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use semigraph_io::{FeatureWriter, Network, Orientation, ReadOptions, Value};
use serde_json::json;

use crate::{assert_noted, assert_sound, edges, labels, read, refusal, try_read};

pub(crate) fn collection(lines: &[(&str, &str)]) -> String {
    let feature = |(properties, course): &(&str, &str)| {
        let geometry = format!(r#"{{"type":"LineString","coordinates":{course}}}"#);
        format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}"#)
    };
    let features: Vec<String> = lines.iter().map(feature).collect();
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}", features.join(",\n"))
}

pub(crate) fn with(options: ReadOptions, file: &str) -> Network {
    try_read("", file, &options).unwrap()
}

/// Every feature, with its position as the property `at`.
pub(crate) fn written(network: &Network) -> serde_json::Value {
    let (geometry, mut out) = (network.geometry.as_ref().unwrap(), Vec::new());
    let mut writer = FeatureWriter::new(&mut out, geometry, &["at"], false).unwrap();
    for at in 0..geometry.feature_count() {
        writer.feature(at, &[Value::Integer(at as i64)]).unwrap();
    }
    writer.finish().unwrap();
    serde_json::from_slice(&out).unwrap()
}

#[test]
fn every_spelling_of_two_lines_is_one_graph() {
    for file in [
        "x1,y1,x2,y2\n0,0,3,4\n3,4,3,10\n",
        "Name;Start X;Start Y;End X;End Y;lanes\na;0,0;0;3;4;2\nb;3;4;3;10,0;1\n",
        "to_y,to_x,from_y,from_x\n4,3,0,0\n10,3,4,3\n",
        "WKT,lanes\n\"LINESTRING (0 0,3 4)\",2\n\"LINESTRING (3 4,3 7,3 10)\",1\n",
        "geometry\nLINESTRING (0 0, 3 4)\nLINESTRING (3 4, 3 10)\n",
        "LINESTRING(-0 0,3 4)\nlinestring(3 4,3 10)\n",
        "id\tgeom\n1\tLINESTRING Z (0 0 9, 3 4 1)\n2\tLINESTRING(3 4 1,3 10 2)\n",
        "shape\n\"MULTILINESTRING ((0 0, 3 4), (3 4, 3 10))\"\n",
        "wkt,count\n\"LINESTRING (0 0, 3 4)\",7\n\"POINT (1 1)\",\n,1\n\"LINESTRING (3 4, 3 10)\",9\n",
    ] {
        let network = read("", file);
        assert_eq!(labels(&network), ["POINT (0 0)", "POINT (3 4)", "POINT (3 10)"], "{file}");
        assert_eq!(network.edges, [[0, 1], [1, 2]], "{file}");
        assert_eq!(network.weights, Some(vec![5.0, 6.0]), "{file}");
        assert_eq!(network.orientation, Orientation::Lines);
    }
}

#[test]
fn degrees_are_measured_on_the_ellipsoid() {
    // A degree of the equator, and the quarter meridian of WGS 84.
    let expected = [6_378_137.0_f64.to_radians(), 10_001_965.729];
    let line = r#"{"type":"LineString","coordinates":[[0,0],[1,0]]}"#;
    let meridian = r#"{"type":"LineString","coordinates":[[1,0],[1,45],[1,90]]}"#;
    for file in [
        collection(&[("", "[[179.5,0],[-179.5,0]]"), ("", "[[1,0],[1,90]]")]),
        format!("\u{1e}{{\"type\":\"Feature\",\"geometry\":{line}}}\n\u{1e}{meridian}\n"),
        "lat1,lon1,lat2,lon2\n0,0,0,1\n0,1,90,1\n".into(),
        "g\n\"SRID=4326;LINESTRING(0 0,1 0)\"\n\"SRID=4326;LINESTRING(1 0,1 90)\"\n".into(),
    ] {
        let lengths = read("", &file).weights.unwrap();
        assert!(lengths.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-3), "{lengths:?}");
    }
}

#[test]
fn a_guess_at_the_system_is_stated_and_can_be_overruled() {
    let is_geographic = |network: &Network| network.geometry.as_ref().unwrap().is_geographic();
    let street = "x1,y1,x2,y2\n13.4,52.5,13.401,52.5\n";
    assert!(is_geographic(&read("", street)));
    assert_noted(&read("", street), "taken as longitude and latitude");
    let flat = with(ReadOptions::new().crs("none"), street);
    assert!(!is_geographic(&flat) && flat.notes.is_empty());

    assert_noted(&read("", "x1,y1,x2,y2\n1.5,2,30,40\n"), "could be in degrees");
    let projected = collection(&[("", "[[331294,4004229],[331297,4004233]]")]);
    assert_eq!(read("", &projected).weights, Some(vec![5.0]));
    assert_noted(&read("", &projected), "no longitude and latitude");
    assert!(try_read("", &projected, &ReadOptions::new().crs("EPSG:4326")).is_err());
}

#[test]
fn columns_name_the_vertices_only_where_the_lines_agree() {
    let [first, second] = ["[[0,0],[1,0]]", "[[1,0],[1,1]]"];
    let ids =
        collection(&[(r#""u":7,"v":8,"length":2"#, first), (r#""u":8,"v":9,"length":3"#, second)]);
    assert_eq!(edges(&read("", &ids)), "7>8:2 8>9:3");
    assert_eq!(labels(&with(ReadOptions::new().snap(0.0), &ids))[0], "POINT (0 0)");

    let streets = [(r#""from":"Elm","to":"Oak""#, first), (r#""from":"Ash","to":"Fir""#, second)];
    assert_eq!(read("", collection(&streets)).labels.len(), 3);
    assert_noted(&read("", collection(&streets)), "were not used");
    let houses = "from_addr,to_addr,x1,y1,x2,y2\n1,99,0,0,1,0\n101,199,1,0,1,1\n";
    assert_eq!(read("", houses).labels.len(), 3);
    assert_noted(&read("", houses), "were not used");
    let rides = "start station,end station,start_x,start_y,end_x,end_y\nA,B,0,0,1,0\nB,A,7,7,8,8\n";
    assert_eq!(edges(&read("", rides)), "A>B B>A");
    assert_noted(&read("", rides), "not where the lines meet");

    let table = "a,b,x1,y1,x2,y2\n7,8,0,0,1,0\n8,9,1,0,1,1\n";
    let plain = read("", table);
    assert_eq!((&*edges(&plain), plain.geometry.is_none()), ("7>8 8>9", true));
    assert_eq!(
        edges(&read("", ",x1,y1,x2,y2\nx1,0,1,0,0\ny1,0,0,1,0\nx2,0,0,0,1\ny2,0,0,0,0\n")),
        "x1>y1 y1>x2 x2>y2"
    );
}

#[test]
fn a_line_may_be_drawn_against_its_edge() {
    let file = "source,target,x1,y1,x2,y2\na,b,1,0,0,0\nb,c,1,0,2,0\nc,d,3,0,2,0\n";
    let geometry = with(ReadOptions::new().geometry(true), file).geometry.unwrap();
    assert!((0..4).all(|vertex| geometry.point(vertex) == Some([vertex.into(), 0.0])));
}

#[test]
fn near_ends_are_counted_and_the_distance_named_joins_them() {
    let file = "x1,y1,x2,y2\n0,0,500,0\n500,2,500,500\n500,500,0,500\n";
    assert_noted(&read("", file), "2 line ends nearly meet another, within 2.1");
    let snapped = with(ReadOptions::new().snap(2.1), file);
    assert_eq!((snapped.labels.len(), snapped.notes.len()), (4, 0));
    assert_eq!(snapped.weights, read("", file).weights);

    // The gap is 1.1 m.
    let degrees = collection(&[("", "[[9,0],[9.01,0]]"), ("", "[[9.01001,0],[9.02,0]]")]);
    let vertices = |metres| with(ReadOptions::new().snap(metres), &degrees).labels.len();
    assert_eq!((vertices(1.1), vertices(1.2)), (4, 3));
    assert_noted(&read("", "LINESTRING (0 0, 5 0, 9 0)\nLINESTRING (5 0, 5 5)\n"), "inner points");
}

#[test]
fn features_are_written_as_they_came() {
    let file = json!({
        "type": "FeatureCollection",
        "name": "roads",
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32637"}},
        "features": [
            {"type": "Feature", "id": "a", "properties": {"osmid": [1, u64::MAX], "at": "\u{1b}"},
             "geometry": {"type": "LineString", "coordinates": [[0.1, 0.2, 7.5], [3.1, 4.2, 8.5]]}},
            {"type": "Feature", "properties": null, "geometry": null},
        ],
    });
    let mut expected = file.clone();
    expected["directed"] = json!(false);
    expected["features"][0]["properties"] =
        json!({"osmid": [1, u64::MAX], "at_old": "\u{1b}", "at": 0});
    expected["features"][1]["properties"] = json!({"at": 1});
    assert_eq!(written(&read("", serde_json::to_string_pretty(&file).unwrap())), expected);

    let table = written(&read(
        "",
        "zip;km;name;wkt\n007;1,5;\"A \"\"B\"\"\";LINESTRING Z (0 0 1, 3 4 2)\n",
    ));
    let feature = &table["features"][0];
    assert_eq!(feature["properties"], json!({"zip": "007", "km": 1.5, "name": "A \"B\"", "at": 0}));
    assert_eq!(feature["geometry"]["coordinates"], json!([[0.0, 0.0, 1.0], [3.0, 4.0, 2.0]]));
}

const OSMNX: &str = r#"<graphml><key id="c" for="graph" attr.name="crs"/>
<key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
<key id="g" for="edge" attr.name="geometry"/><key id="n" for="edge" attr.name="name"/>
<graph edgedefault="directed"><data key="c">epsg:3035</data>
<node id="5"><data key="y">2</data><data key="x">1</data></node>
<node id="6"><data key="y">4</data><data key="x">3</data></node>
<edge source="5" target="6"><data key="g">LINESTRING (1 2, 1 4, 3 4)</data></edge>
<edge source="6" target="5"><data key="n">Quay</data></edge></graph></graphml>"#;

#[test]
fn graphml_and_pajek_have_coordinates_when_asked() {
    let keep = || ReadOptions::new().geometry(true);
    let streets = written(&with(keep(), OSMNX));
    assert_eq!(streets["crs"]["properties"]["name"], "urn:ogc:def:crs:EPSG::3035");
    assert_eq!(streets["features"][0]["geometry"]["coordinates"][1], json!([1.0, 4.0]));
    assert_eq!(streets["features"][1]["geometry"]["coordinates"], json!([[3, 4], [1, 2]]));
    assert_eq!(
        streets["features"][1]["properties"],
        json!({"name": "Quay", "source": 6, "target": 5, "at": 1})
    );
    assert!(read("", OSMNX).geometry.is_none());

    let pajek = |second| format!("*Vertices 2\n1 \"a b\" 0.0 0.0 box\n2 c {second}\n*Edges\n1 2\n");
    assert_eq!(with(keep(), &pajek("0.5 0.25 0.5")).geometry.unwrap().point(1), Some([0.5, 0.25]));
    assert!(with(keep(), &pajek("0.0 0.0")).geometry.is_none());
}

#[test]
fn a_bad_line_is_named() {
    let good = ("\"length\":1", "[[0,0],[1,1]]");
    let second = |wkt: &str| format!("id;wkt\n1;LINESTRING (0 0, 1 1)\n2;{wkt}\n");
    for (file, message) in [
        (collection(&[good, ("", "[[0,0]]")]), "line 3: feature 2: a line needs two positions"),
        (collection(&[good, ("", "[[0,0],[1]]")]), "line 3: feature 2:"),
        (collection(&[good, ("", "[[0,0],[1,\"1\"]]")]), "line 3: feature 2: the geometry is not"),
        (collection(&[good, ("", "[[0,0],[1,1e200]]")]), "no coordinate"),
        (collection(&[good, ("", "[[0,0],[1,1]]")]), "feature 2: the line has no \"length\""),
        (collection(&[good]).replace("\n]}", ""), "this is no JSON"),
        (collection(&[]), "there is no line"),
        (second("LINESTRING (0 0, 1"), "line 3: \"LINESTRING (0 0, 1\" is no WKT"),
        (second("LINESTRING (0 0, 1 1) (2 2)"), "text follows"),
        (second("CIRCULARSTRING (0 0, 1 1, 2 0)"), "curves are not read"),
        (second(&"GEOMETRYCOLLECTION (".repeat(9999)), "limit"),
        ("x1,y1,x2\n0.5,7.5,1.5\n1.5,8.5,2.5\n".into(), "both its ends"),
        ("x1,y1,x2,y2\n0,0,1,1\n0,0,1,east\n".into(), "line 3: expected a number"),
    ] {
        let error = refusal("", &file).to_string();
        assert!(error.contains(message), "{file:.200}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(21),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn snapping_joins_what_steps_of_that_length_link(
        lines in vec(prop::array::uniform4(0..12u8), 1..12),
        distance in select(&[0.0, 1.0, 1.5, 3.0][..]),
    ) {
        let rows = lines.iter().map(|[a, b, c, d]| format!("{a},{b},{c},{d}\n"));
        let network = with(ReadOptions::new().snap(distance), &format!("x1,y1,x2,y2\n{}", rows.collect::<String>()));
        let ends: Vec<&[u8]> = lines.as_flattened().chunks(2).collect();
        let gap = |a: &[u8], b: &[u8]| f64::from(a[0].abs_diff(b[0])).hypot(a[1].abs_diff(b[1]).into());
        let (n, mut groups) = (ends.len(), Vec::from_iter(0..ends.len()));
        let pairs = || (0..n).flat_map(|a| (0..n).map(move |b| (a, b)));
        for (a, b) in (0..n).flat_map(|_| pairs()).filter(|&(a, b)| gap(ends[a], ends[b]) <= distance) {
            groups[a] = groups[a].min(groups[b]);
        }
        let vertices = network.edges.as_flattened();
        prop_assert!(pairs().all(|(a, b)| (groups[a] == groups[b]) == (vertices[a] == vertices[b])));
    }

    #[test]
    fn damaged_lines_are_refused_or_written_as_json(
        file in select(vec![
            collection(&[(r#""u":1,"v":2,"length":4"#, "[[0,0],[1,0.5]]"), (r#""u":2,"v":1,"length":4"#, "[[1,0.5],[0,0]]")]),
            "n,wkt\n1,\"MULTILINESTRING ((0 0, 1 1), (1 1, 2 0))\"\n2,\"LINESTRING (2 0, 0 0)\"\n".into(),
            "source,target,type,x1,y1,x2,y2\n1,2,directed,0,0,1,1\n2,3,undirected,1,1,2,2\n".into(),
            OSMNX.into(),
        ]),
        damage in vec((any::<Index>(), 0..4usize, vec(select(&b",\n \"01(]-e"[..]), 0..3)), 0..3),
    ) {
        let mut file = file.into_bytes();
        for (at, removed, inserted) in damage {
            let at = at.index(file.len() + 1);
            file.splice(at..file.len().min(at + removed), inserted);
        }
        let outcome = try_read("", &file, &ReadOptions::new().weight_attribute("geometry"));
        if let Ok(network) = &outcome {
            prop_assert!(written(network)["features"].is_array());
        }
        assert_sound(outcome);
    }
}

#[test]
fn an_attribute_table_has_the_ids_and_every_property() {
    let file = collection(&[
        (r#""id":"a","way":123456789012345678901"#, "[[0,0],[0,1]]"),
        (r#""lanes":[1,2],"way":7"#, "[[0,1],[1,1]]"),
    ]);
    let geometry = read("", file.replacen(r#""Feature","#, r#""Feature","id":5,"#, 1)).geometry;
    let table = semigraph_io::internal::AttributeTable::new(geometry.as_ref().unwrap()).unwrap();
    assert_eq!(table.names(), ["feature_id", "id", "way", "lanes"]);
    assert_eq!(json!(table.row(0).unwrap()), json!([5, "a", "123456789012345678901", null]));
    assert_eq!(json!(table.row(1).unwrap()), json!([null, null, 7, [1, 2]]));
}
