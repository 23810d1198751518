//! Ties among the lengths that a GIS leaves: slivers, and fine grids far from the origin.

use super::Folder;

const SLIVERS: &str = include_str!("../fixtures/slivers.csv");
const UTM_GRID: &str = include_str!("../fixtures/utm-grid.csv");

impl Folder {
    /// The rows of a run that has nothing to warn of, by label, with numbers to six places.
    #[track_caller]
    fn rounded(&self, arguments: &str) -> Vec<String> {
        let outcome = self.run(arguments);
        assert!(outcome.code == Some(0) && !outcome.stderr.contains("warning"), "{outcome:?}");
        let cell = |cell: &str| cell.parse().map_or(cell.into(), |it: f64| format!("{it:.6}"));
        let row = |row: &str| row.split(',').map(cell).collect::<Vec<_>>().join(",");
        let mut rows: Vec<String> = outcome.stdout.lines().skip(1).map(row).collect();
        rows.sort();
        rows
    }
}

/// Two vertices, and their points.
type Street = ([u32; 2], [[f64; 2]; 2]);

/// Those of a turned grid of 12 by 12.
fn streets(origin: [f64; 2], step: f64, angle: f64) -> Vec<Street> {
    let (sin, cos) = angle.sin_cos();
    let point = |vertex: u32| {
        let [i, j] = [vertex / 12, vertex % 12].map(|along| step * f64::from(along));
        // Added to the origin one by one, the terms would round alike all along a street, and every
        // tie would stay exact.
        [origin[0] + (i * cos - j * sin), origin[1] + (i * sin + j * cos)]
    };
    let pairs = (0..144).flat_map(|v| [[v, v + 12], [v, v + 1]]);
    let inside = pairs.filter(|&[u, v]| v < 144 && (v == u + 12 || v % 12 > 0));
    inside.map(|ends| (ends, ends.map(point))).collect()
}

fn with_points(origin: [f64; 2], step: f64, angle: f64) -> String {
    let row = |([u, v], [[x1, y1], [x2, y2]]): Street| format!("{u},{v},{x1},{y1},{x2},{y2}\n");
    let rows: String = streets(origin, step, angle).into_iter().map(row).collect();
    format!("source,target,x1,y1,x2,y2\n{rows}")
}

fn length([[x1, y1], [x2, y2]]: [[f64; 2]; 2]) -> f64 {
    (x2 - x1).hypot(y2 - y1)
}

#[test]
fn slivers_break_no_tie() {
    let folder = Folder::with(&[("g.csv", SLIVERS)]);
    let by = |column| {
        folder.rounded(&format!(
            "betweenness g.csv --undirected --weighted --weight-attribute {column}"
        ))
    };
    assert_eq!(by("length"), by("whole"));
    assert!(by("length").contains(&"19.000000,404.508455".to_owned()));
}

#[test]
fn a_fine_grid_far_from_the_origin_scores_as_without_weights() {
    let folder = Folder::with(&[("g.csv", UTM_GRID)]);
    let top = folder.rounded("betweenness g.csv --undirected --weighted --top 1");
    assert!(top[0].contains(",1102.31"), "{top:?}");
    let rule = "or within 1.2e-7 for the noise of the coordinates";
    folder.expect("betweenness g.csv --undirected --weighted", 0, rule);

    for (origin, step, angle, crs) in [
        ([5e5, 5.4e6], 0.01, 0.3, "none"),
        ([-1.3e7, 4e6], 0.5, 1.1, "none"),
        ([3e5, 9.9e6], 0.1, 0.0, "none"),
        // At the equator, where a degree is the same on every row.
        ([103.8, 0.0], 1e-6, 0.0, "EPSG:4326"),
    ] {
        let folder = Folder::with(&[("g.csv", &with_points(origin, step, angle))]);
        let run = |command: &str| {
            let command = command.replace("--weighted", &format!("--weighted --crs {crs}"));
            folder.rounded(&format!("{command} g.csv --undirected"))
        };
        for command in ["betweenness", "edge-betweenness", "stress"] {
            assert_eq!(run(&format!("{command} --weighted")), run(command), "{command}, {step}");
        }
        let parents = |options| {
            let rows = run(&format!("paths --source 77 {options}"));
            let without_distance = |row: &String| row.split(',').step_by(2).collect::<String>();
            rows.iter().map(without_distance).collect::<Vec<_>>()
        };
        assert_eq!(parents("--weighted"), parents("--unweighted"));
        assert_eq!(parents("--weighted --method dijkstra"), parents("--unweighted"));
        if crs == "none" {
            let near = format!("betweenness --weighted --cutoff {},{}", 2.0 * step, 7.0 * step);
            assert_eq!(run(&near), run("betweenness --cutoff 2,7"));
        }
    }
}

#[test]
fn lengths_that_came_with_their_lines_tie_too() {
    let feature = |(_, points): Street| {
        let metres = length(points);
        let (km, feet) = (metres / 1000.0, metres / 0.3048);
        format!(
            r#"{{"type":"Feature","properties":{{"length":{metres:.10},"km":{km},"feet":{feet}}},"geometry":{{"type":"LineString","coordinates":{points:?}}}}}"#
        )
    };
    let features: Vec<String> = streets([5e5, 5.4e6], 1.0, 0.5).into_iter().map(feature).collect();
    let file = format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","));
    let folder = Folder::with(&[("g.geojson", &file)]);
    let run =
        |options: &str| folder.rounded(&format!("betweenness g.geojson --crs none {options}"));
    for name in ["length", "km", "feet"] {
        assert_eq!(run(&format!("--weighted --weight-attribute {name}")), run(""), "{name}");
    }
}

#[test]
fn noise_without_its_coordinates_brings_a_warning_with_the_remedy() {
    for (step, places) in [(1.0, 17), (1.0, 10), (0.05, 17)] {
        let row = |([u, v], points): Street| format!("{u},{v},{:.places$}\n", length(points));
        let rows: String = streets([5e5, 5.4e6], step, 0.5).into_iter().map(row).collect();
        let folder = Folder::with(&[("g.csv", &format!("source,target,length\n{rows}"))]);
        let warning = folder.run("betweenness g.csv --undirected --weighted").stderr;
        let (_, remedy) = warning.split_once("may make or break ties; ").expect(&warning);
        let option = remedy.strip_suffix(" lets them tie\n").unwrap();
        assert_eq!(
            folder.rounded(&format!("betweenness g.csv --undirected --weighted {option}")),
            folder.rounded("betweenness g.csv --undirected")
        );
    }
}
