//! Splitting lines at their junctions.

use semigraph_io::internal::{self, Measure};
use semigraph_io::{Network, ReadOptions, Remedy, Split};
use serde_json::{Value, json};

use crate::lines::{collection, with, written};
use crate::{assert_noted, labels, try_read};

const EAST: &str = "[[0,5],[10,5]]";
const NORTH: &str = "[[4,0],[4,10]]";

fn flat() -> ReadOptions {
    ReadOptions::new().crs("none")
}

fn points() -> ReadOptions {
    flat().split(Split::Points)
}

fn crossings() -> ReadOptions {
    flat().split(Split::Crossings)
}

fn untagged(courses: &[&str]) -> String {
    collection(&courses.iter().map(|&course| ("", course)).collect::<Vec<_>>())
}

/// The vertices and the edges.
fn size(network: &Network) -> (usize, usize) {
    (network.labels.len(), network.edges.len())
}

fn summary(network: &Network) -> String {
    internal::remarks(network.geometry.as_ref().unwrap(), false).remove(0)
}

/// One member of every feature as it is written.
fn column(network: &Network, pointer: &str) -> Value {
    let features = written(network)["features"].take();
    let member = |feature: &Value| feature.pointer(pointer).cloned().unwrap_or_default();
    features.as_array().unwrap().iter().map(member).collect()
}

#[test]
fn pieces_keep_the_attributes_and_share_the_length() {
    let file = collection(&[
        (r#""name":"High St","cost":30,"Shape_Leng":20,"lanes":2,"oneway":"-1""#, EAST),
        (r#""name":"Mill Lane","cost":5,"oneway":"no""#, "[[4,5],[4,10]]"),
    ]);
    let network = with(points().oneway("oneway"), &file);
    assert_eq!(labels(&network)[1], "POINT (4 5)");
    assert_eq!(network.edges, [[1, 0], [2, 1], [1, 3], [3, 1]]);
    assert_eq!(network.weights, Some(vec![12.0, 18.0, 5.0, 5.0]));
    assert_eq!(column(&network, "/properties/name"), json!(["High St", "High St", "Mill Lane"]));
    assert_eq!(column(&network, "/properties/cost"), json!([12, 18, 5]));
    assert_eq!(column(&network, "/properties/Shape_Leng"), json!([8, 12, null]));
    assert_eq!(column(&network, "/properties/lanes"), json!([2, 2, null]));
    assert_eq!(summary(&network), "1 line split into 2 pieces");
}

#[test]
fn a_weight_that_is_no_length_is_not_shared() {
    let file = collection(&[(r#""weight":7.5"#, EAST), (r#""weight":3"#, "[[4,5],[4,10]]")]);
    let unweighted = with(points().skip_weights(true), &file);
    assert_eq!(column(&unweighted, "/properties/weight"), json!([7.5, 7.5, 3]));
    let strengths = with(internal::measure(points(), Measure::Never), &file);
    assert_eq!(strengths.weights, Some(vec![7.5, 7.5, 3.0]));
    assert_eq!(with(points(), &file).weights, Some(vec![3.0, 4.5, 3.0]));
}

#[test]
fn parts_become_features_only_if_one_is_cut() {
    let file = "length;wkt\n40;MULTILINESTRING ((0 0, 10 0), (0 9, 10 9))\n1;POINT (1 1)\n\
                6;MULTILINESTRING ((4 9, 4 20), (4 20, 5 20))\n";
    let network = with(points(), file);
    assert_eq!(network.weights, Some(vec![20.0, 8.0, 12.0, 5.5, 0.5]));
    assert_eq!(column(&network, "/properties/length"), json!([20, 8, 12, 1, 6]));
    let kinds = json!(["LineString", "LineString", "LineString", "Point", "MultiLineString"]);
    assert_eq!(column(&network, "/geometry/type"), kinds);
    let geometry = network.geometry.unwrap();
    assert_eq!(Vec::from_iter((0..5).map(|at| geometry.row(at))), [0, 0, 0, 1, 2]);
}

#[test]
fn heights_are_interpolated_and_ids_stay() {
    let line = |id, course: Value| {
        let geometry = json!({"type": "LineString", "coordinates": course});
        json!({"type": "Feature", "id": id, "bbox": [0, 0, 10, 9], "geometry": geometry})
    };
    let side = json!([[4.0, 0.0, 1.5], [4.0, 9.0, 2.5]]);
    let file = format!(
        "{}\n{}",
        line(7, json!([[0, 0, 10], [2, 0, 20], [10, 0, 60]])),
        line(8, side.clone())
    );
    let network = with(points(), &file);
    let courses = json!([[[0, 0, 10], [2, 0, 20], [4, 0, 30]], [[4, 0, 30], [10, 0, 60]], side]);
    assert_eq!(column(&network, "/geometry/coordinates"), courses);
    assert_eq!(column(&network, "/id"), json!([7, 7, 8]));
    assert_eq!(column(&network, "/bbox"), json!([null, null, [0, 0, 10, 9]]));
}

#[test]
fn an_end_snaps_to_a_line_and_moves_neither() {
    let file = untagged(&["[[0,0],[399,0],[400.5,0],[1000,0]]", "[[400,0.9],[400,500]]"]);
    assert_eq!(size(&with(points().snap(0.8), &file)), (4, 2));
    let snapped = with(points().snap(2.0), &file);
    assert_eq!(size(&snapped), (4, 3));
    assert_eq!(snapped.weights, Some(vec![400.0, 600.0, 499.1]));
    assert_eq!(snapped.notes, []);

    // At 60° north, the gap is 0.558 m.
    let degrees = untagged(&["[[9,60],[9,60.01]]", "[[9.00001,60.005],[9.01,60.005]]"]);
    let edges =
        |metres| with(ReadOptions::new().split(Split::Points).snap(metres), &degrees).edges.len();
    assert_eq!((edges(0.557), edges(0.559)), (2, 3));
}

#[test]
fn snapping_leaves_no_tiny_pieces() {
    // Two side streets that nearly face each other, of which one overshoots, and a third by the end.
    let sides = ["[[400,0.9],[400,500]]", "[[400.8,0.1],[400.8,-500]]", "[[999.1,0.9],[999,500]]"];
    let network =
        with(crossings().snap(1.0), &untagged(&[&["[[0,0],[1000,0]]"], &sides[..]].concat()));
    assert_eq!(size(&network), (6, 5));
    assert_eq!(network.notes, []);
}

#[test]
fn many_lines_through_a_point_have_one_junction() {
    for count in [3, 40, 20_000] {
        let row = |at: usize| {
            let (north, east) = (std::f64::consts::PI * at as f64 / count as f64 + 0.1).sin_cos();
            let [from, to] = [-700.0, 900.0]
                .map(|way| format!("{},{}", 331_294.04 + way * east, 4_004_229.3 + way * north));
            format!("{from},{to}\n")
        };
        let file = format!("x1,y1,x2,y2\n{}", (0..count).map(row).collect::<String>());
        assert_eq!(size(&with(crossings(), &file)), (2 * count + 1, 2 * count));
    }
}

#[test]
fn lines_that_nearly_pass_through_a_point_cross_in_pairs() {
    // Tangents of a small circle, so that no three meet within rounding.
    let count = 400;
    let row = |at: usize| {
        let (north, east) = (2.0 * at as f64 / count as f64).sin_cos();
        let (x, y) = (5e5 - 0.1 * north, 4e6 + 0.1 * east);
        let [from, to] =
            [-700.0, 900.0].map(|way| format!("{},{}", x + way * east, y + way * north));
        format!("{from},{to}\n")
    };
    let file = format!("x1,y1,x2,y2\n{}", (0..count).map(row).collect::<String>());
    let crossing = count * (count - 1) / 2;
    assert_eq!(size(&with(crossings(), &file)), (2 * count + crossing, count * count));
}

#[test]
fn a_first_line_of_megabytes_is_read_and_split() {
    let course: Vec<String> =
        (0..250_000).map(|at| format!("{}.25 4000000.25", 500_000 + at)).collect();
    let side = "LINESTRING (500001 4000000.25, 500001 0)";
    let file = format!("name,wkt\nlong,\"LINESTRING ({})\"\nside,\"{side}\"\n", course.join(","));
    assert!(file.len() > 5_000_000);
    assert_eq!(size(&with(points(), &file)), (4, 3));
}

#[test]
fn a_ring_from_the_origin_meets_itself_up_to_rounding() {
    let ring = untagged(&["[[0,0],[0.30000000000000004,1],[1,2],[0,2],[0.3,1],[1,0],[0,0]]"]);
    assert_eq!(size(&with(points(), &ring)), (2, 3));
}

#[test]
fn lines_that_cross_too_often_to_try_are_warned_of() {
    let scribble = |seed: u64| {
        let place = |at: u64| [(at * at * seed) % 99_991, (at * at * at + seed) % 99_989];
        json!(Vec::from_iter((1..8000).map(place))).to_string()
    };
    let file = untagged(&[&scribble(7919), &scribble(6007), &scribble(5003)]);
    assert_noted(&with(flat(), &file), "cross without a shared point");
}

#[test]
fn bridges_and_tunnels_do_not_meet_what_they_cross() {
    let edges =
        |above, below| with(crossings(), &collection(&[(above, EAST), (below, NORTH)])).edges.len();
    for tags in [
        r#""bridge":"yes""#,
        r#""bridge":"['yes', 'viaduct']","tunnel":null"#,
        r#""bridge":["viaduct"]"#,
        r#""tunnel":true"#,
        r#""BRIDGE":"F","TUNNEL":"T","LAYER":0"#,
        r#""layer":-1.0"#,
        r#""other_tags":"\"lanes\"=>\"2\",\"bridge\"=>\"yes\"""#,
    ] {
        assert_eq!(edges(tags, ""), 2, "{tags}");
    }
    for tags in [
        r#""bridge":"F","tunnel":"F","layer":0"#,
        r#""bridge":"no","tunnel":"nan","layer":"roads""#,
        r#""name":"bridge","tunnel":false"#,
        r#""other_tags":"\"bridge:name\"=>\"Old\",\"tunnel\"=>\"no\"""#,
    ] {
        assert_eq!(edges(tags, ""), 4, "{tags}");
    }
    assert_eq!(edges(r#""bridge":"yes""#, r#""bridge":"yes""#), 2);
    assert_eq!(edges(r#""layer":"1""#, r#""layer":1"#), 4);
}

#[test]
fn a_bridge_meets_lines_at_their_ends_and_its_own() {
    let bridge = (r#""bridge":"yes""#, "[[0,5],[4,5],[10,5]]");
    let beside = |options, courses: &[&str]| {
        let others = courses.iter().map(|&course| ("", course));
        with(options, &collection(&[bridge].into_iter().chain(others).collect::<Vec<_>>()))
    };
    assert_eq!(size(&beside(points(), &["[[10,0],[10,9]]"])), (4, 3));
    assert_eq!(size(&beside(points(), &["[[4,0],[4,5]]"])), (4, 3));
    assert_eq!(size(&beside(points(), &["[[7,0],[7,5]]"])), (4, 3));
    for below in [&["[[4,0],[4,5],[4,9]]"][..], &["[[7,0],[7,5]]", "[[7,5],[7,9]]"]] {
        let expected = "no line was split, and 1 crossing passed over for a bridge or tunnel";
        assert_eq!(summary(&beside(points(), below)), expected);
    }
    let junction_below = beside(crossings(), &["[[7,0],[7,9]]", "[[6,4],[8,6]]"]);
    assert_eq!(size(&junction_below), (7, 5));
}

#[test]
fn what_cannot_be_split_is_refused() {
    let refusal = |file: &str, options| try_read("", file, &options).unwrap_err();
    let table = "u,v,x1,y1,x2,y2\n7,8,0,0,2,0\n8,9,2,0,2,2\n9,6,2,2,1,0\n";
    for file in [table, &collection(&[(r#""u":7,"v":8"#, EAST)])] {
        let error = refusal(file, points());
        assert!(error.to_string().contains(r#""u" and "v" name the vertices"#), "{error}");
        assert_eq!(error.choices(), [(Remedy::Snap, "0".into())]);
    }
    assert_eq!(size(&with(points().snap(0.0), table)), (4, 4));
    assert!(
        refusal(table, points().snap(0.0).columns(["u", "v"]))
            .to_string()
            .contains("name no columns")
    );
    assert!(refusal("a,b\nb,c\n", points()).to_string().contains("no lines to split"));
}

/// Streets around square blocks, which are split at their junctions, and some more lines.
fn town(blocks: usize, more: &str) -> String {
    let corner = |at: usize| {
        let (x, y) = (100 * (at % blocks), 100 * (at / blocks));
        format!(
            "LINESTRING ({x} {y}, {} {y}, {} {y})\nLINESTRING ({x} {y}, {x} {})\n",
            x + 50,
            x + 100,
            y + 100
        )
    };
    format!("wkt\n{}{more}", (0..blocks * blocks).map(corner).collect::<String>())
}

#[test]
fn missed_junctions_are_warned_of() {
    let remedies = |options, file: &str| -> Vec<_> {
        with(options, file).notes.iter().map(|note| note.remedy.unwrap()).collect()
    };
    for (file, phrase) in [
        (
            untagged(&["[[0,5],[4,5],[9,5]]", "[[4,0],[4,5],[4,9]]"]),
            "inner points, as at POINT (4 5)",
        ),
        (untagged(&[EAST, "[[4,5],[4,9]]"]), "inner points, as at POINT (4 5)"),
        (untagged(&[EAST, NORTH]), "cross without a shared point, as at POINT (4 5)"),
        (town(90, "LINESTRING (50 0, 50 -70)\n"), "inner points, as at POINT (50 0)"),
    ] {
        assert_noted(&with(flat(), &file), phrase);
        assert_eq!(remedies(flat(), &file), [Remedy::Split]);
        assert_eq!(remedies(crossings(), &file), []);
    }
    let short = untagged(&[EAST, "[[4,5.02],[4,15]]"]);
    assert_noted(&with(points(), &short), "end beside others, within 0.021");
    assert_eq!(remedies(flat(), &short), [Remedy::Split]);
    assert_eq!(remedies(points(), &short), [Remedy::Snap]);
    assert_eq!(remedies(points().snap(0.021), &short), []);

    for sound in [
        town(5, "LINESTRING (0 0, 400 100)\n"),
        collection(&[(r#""bridge":"yes""#, EAST), ("", NORTH)]),
        untagged(&["[[0,0],[4,1],[9,0]]", "[[9,0],[4,1],[0,0]]"]),
    ] {
        assert_eq!(remedies(flat(), &sound), []);
    }
}
