//! Lines in GeoPackages, Shapefiles and GeoParquet, as GDAL and GeoPandas write them.

use std::io::Read;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rusqlite::{Connection, MAIN_DB};
use semigraph_io::internal::remarks;
use semigraph_io::{
    AtomicFile, Error, FeatureWriter, Format, Input, Network, Orientation, ReadOptions, Remedy,
    Value, read_network,
};
use serde_json::json;

use crate::{assert_noted, assert_sound, edges, read, refusal, try_read};

const EDGES: &str = "POINT (1000 0)>POINT (1300 400):500 POINT (1300 400)>POINT (1300 500):100 \
                     POINT (1300 500)>POINT (1500 500):200";

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/layers").join(name)
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

fn open(name: &str) -> Network {
    read_network(Input::open(path(name)).unwrap(), &ReadOptions::new()).unwrap()
}

fn roads_package() -> Vec<u8> {
    let mut content = Vec::new();
    flate2::read::GzDecoder::new(&fixture("roads.gpkg.gz")[..]).read_to_end(&mut content).unwrap();
    content
}

fn database(content: &[u8]) -> Connection {
    let mut database = Connection::open_in_memory().unwrap();
    database.deserialize_read_exact(MAIN_DB, content, content.len(), false).unwrap();
    database
}

fn edited_package(statements: &str) -> Vec<u8> {
    let mut database = database(&roads_package());
    database.execute_batch(&format!("PRAGMA foreign_keys = OFF; {statements}")).unwrap();
    database.serialize(MAIN_DB).unwrap().to_vec()
}

/// The rows of a query of one column, between commas.
fn query(package: &[u8], select: &str) -> String {
    let joined = format!("WITH rows (it) AS ({select}) SELECT group_concat(it, ', ') FROM rows");
    database(package).query_row(&joined, [], |row| row.get(0)).unwrap()
}

fn columns(package: &[u8]) -> String {
    let layer = "(SELECT table_name FROM gpkg_contents)";
    query(package, &format!("SELECT name || ' ' || type FROM pragma_table_info({layer})"))
}

/// Some features as a GeoPackage, each with its position as `flow`.
fn packaged(network: &Network, layer: &str, features: &[usize]) -> Vec<u8> {
    let (geometry, mut out) = (network.geometry.as_ref().unwrap(), Vec::new());
    let mut writer = FeatureWriter::geopackage(&mut out, geometry, &["flow"], true, layer).unwrap();
    for &at in features {
        writer.feature(at, &[Value::Float(at as f64)]).unwrap();
    }
    writer.finish().unwrap();
    out
}

fn as_geojson(network: &Network) -> serde_json::Value {
    let (geometry, mut out) = (network.geometry.as_ref().unwrap(), Vec::new());
    let mut writer = FeatureWriter::new(&mut out, geometry, &[], false).unwrap();
    (0..geometry.feature_count()).for_each(|at| writer.feature(at, &[]).unwrap());
    writer.finish().unwrap();
    serde_json::from_slice(&out).unwrap()
}

/// The Shapefile of roads, after a change to each of its files. One that becomes empty is left out.
fn shapefile(options: &ReadOptions, change: impl Fn(&str, &mut Vec<u8>)) -> Result<Network, Error> {
    let folder = tempfile::tempdir().unwrap();
    for extension in ["shp", "shx", "dbf", "prj", "cpg"] {
        let mut content = fixture(&format!("roads.{extension}"));
        change(extension, &mut content);
        if !content.is_empty() || extension == "shp" {
            let name = format!("ROADS.{}", extension.to_uppercase());
            std::fs::write(folder.path().join(name), content).unwrap();
        }
    }
    read_network(Input::open(folder.path().join("ROADS.SHP")).unwrap(), options)
}

fn overwrite(content: &mut [u8], old: &[u8], new: &[u8]) {
    let at = content.windows(old.len()).position(|it| it == old).unwrap();
    content[at..at + old.len()].fill(b' ');
    content[at..at + new.len()].copy_from_slice(new);
}

#[track_caller]
fn assert_says(error: Error, phrase: &str) {
    assert!(error.to_string().contains(phrase), "{error}");
}

#[test]
fn every_format_gives_the_same_lines() {
    for (name, format, member) in [
        ("roads.gpkg.gz", Format::GeoPackage, Some("roads")),
        ("roads.shp", Format::Shapefile, None),
        ("town.zip", Format::Shapefile, Some("town/roads.shp")),
        ("roads.parquet", Format::Parquet, None),
        ("geoarrow.parquet", Format::Parquet, None),
    ] {
        let network = open(name);
        assert_eq!((network.format, network.member.as_deref()), (format, member));
        assert_eq!((&*edges(&network), network.orientation), (EDGES, Orientation::Lines), "{name}");
        assert_eq!(network.notes.len(), 1, "{:?}", network.notes);
        assert_noted(&network, "features without a line (2)");
        let remark = &remarks(network.geometry.as_ref().unwrap(), true)[1];
        assert!(remark.ends_with("(US survey foot)"), "{name}: {remark}");
        let collection = as_geojson(&network);
        let [first, second] = [0, 1].map(|at| &collection["features"][at]);
        assert_eq!(first["properties"]["name"], "Rue Zoë");
        assert_eq!(first["properties"]["way"], 9_007_199_254_740_993u64);
        assert_eq!(second["geometry"]["coordinates"][1][1], json!([1500.0, 500.0, 8.0]));
        assert_eq!(edges(&read("", collection.to_string())), EDGES);
    }
}

#[test]
fn attributes_keep_their_types() {
    let first = |name| as_geojson(&open(name))["features"][0].clone();
    let expected = json!({"name": "Rue Zoë", "way": 9_007_199_254_740_993u64, "lanes": 2, "width": 7.5, "paved": true, "opened": "2020-02-29"});
    assert_eq!(first("roads.gpkg.gz")["properties"], expected);
    assert_eq!(first("roads.gpkg.gz")["id"], 1);
    assert_eq!(first("roads.shp")["properties"]["opened"], "2020-02-29");
    let properties = &first("roads.parquet")["properties"];
    assert_eq!(
        (&properties["osmid"], &properties["seen"]),
        (&json!([1, 2]), &json!("2021-03-04T05:06:07.000Z"))
    );
    assert!(properties.get("bbox").is_none());
}

#[test]
fn options_reach_the_attributes() {
    let options = ReadOptions::new().weight_attribute("width").oneway("paved");
    let network = try_read("", roads_package(), &options).unwrap();
    assert_eq!(network.weights.unwrap(), [7.5, 1.0, 2.0, 1.0, 2.0]);
    let by_position =
        try_read("", fixture("roads.parquet"), &ReadOptions::new().columns(["1", "2"]));
    assert_eq!(edges(&by_position.unwrap()), "Rue Zoë>9007199254740993:500 Mill>2:300");
    let unused = try_read("", roads_package(), &ReadOptions::new().encoding("latin1")).unwrap();
    assert_noted(&unused, "gpkg files have no encoding to choose");
}

#[test]
fn geoparquet_without_lines_is_a_table_and_parts_are_one_layer() {
    assert_eq!(edges(&open("points.parquet")), "a>b");
    let folder = tempfile::tempdir().unwrap();
    for part in ["year=1/part-0.parquet", "year=2/part-0.parquet"] {
        let part = folder.path().join(part);
        std::fs::create_dir(part.parent().unwrap()).unwrap();
        std::fs::copy(path("roads.parquet"), part).unwrap();
    }
    let network = read_network(Input::open(folder.path()).unwrap(), &ReadOptions::new()).unwrap();
    assert_eq!(edges(&network), [EDGES, EDGES].join(" "));
    assert_eq!(as_geojson(&network)["features"][4]["properties"]["year"], 2);
}

#[test]
fn several_layers_of_lines_need_a_choice() {
    let two = edited_package(
        r#"CREATE VIEW "ri""vers" AS SELECT * FROM roads LIMIT 1;
           INSERT INTO gpkg_geometry_columns VALUES ('ri"vers', 'geom', 'LINESTRING', 2263, 1, 1)"#,
    );
    let choices = |error: Error| error.choices().iter().map(|it| it.1.clone()).collect::<Vec<_>>();
    let member = |name| ReadOptions::new().member(name);
    assert_eq!(choices(refusal("", &two)), ["roads", "ri\"vers"]);
    assert_eq!(try_read("", &two, &member("ri\"vers")).unwrap().edges.len(), 1);
    assert_says(try_read("", &two, &member("rails")).unwrap_err(), "there is no layer \"rails\"");
    assert_says(try_read("", &two, &member("stops")).unwrap_err(), "there is no line");
    assert_eq!(choices(refusal("", fixture("two.zip"))), ["rivers.shp", "roads.shp"]);
    assert_eq!(edges(&try_read("", fixture("two.zip"), &member("rivers.shp")).unwrap()), EDGES);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("town.gpkg"), two).unwrap();
    let within = |options| read_network(Input::open(folder.path()).unwrap(), &options);
    assert_eq!(choices(within(ReadOptions::new()).unwrap_err())[0], "town.gpkg/roads");
    assert_eq!(edges(&within(member("town.gpkg/roads")).unwrap()), EDGES);
}

#[test]
fn the_encoding_of_a_shapefile_needs_evidence() {
    let name = |options: &ReadOptions, text: &[u8], cpg: &str, language: u8| {
        let network = shapefile(options, |extension, content| match extension {
            "cpg" => *content = cpg.into(),
            "dbf" => {
                overwrite(content, "Rue Zoë".as_bytes(), text);
                content[29] = language;
            }
            _ => {}
        })?;
        let remark = remarks(network.geometry.as_ref().unwrap(), false).pop().unwrap();
        let name = &as_geojson(&network)["features"][0]["properties"]["name"];
        Ok::<_, Error>(format!("{name} {remark}, notes: {}", network.notes.len() - 1))
    };
    let (usual, russian) = (ReadOptions::new(), &b"\xcc\xee\xf1\xf2"[..]);
    for (text, cpg, language, expected) in [
        (
            russian,
            "ANSI 1251\r\n",
            3,
            "\"Мост\" text in windows-1251 (as the .cpg file says), notes: 0",
        ),
        (b"\xa3", "88592", 0, "\"Ł\" text in ISO-8859-2 (as the .cpg file says), notes: 0"),
        (russian, "", 0xc9, "\"Мост\" text in windows-1251 (as the .dbf file says), notes: 0"),
        (
            "Zoë".as_bytes(),
            "",
            0x57,
            "\"Zoë\" text in UTF-8 (all of it is valid as that), notes: 0",
        ),
        (b"Zo\xeb", "", 0, "\"Zoë\" text in windows-1252 (a guess), notes: 1"),
    ] {
        assert_eq!(name(&usual, text, cpg, language).unwrap(), expected);
    }
    for (cpg, language) in [("", 0), ("", 0x57), ("", 2), ("UTF-8", 0), ("Klingon", 0)] {
        assert_eq!(
            name(&usual, russian, cpg, language).unwrap_err().remedy(),
            Some(Remedy::Encoding)
        );
    }
    assert!(name(&usual.encoding("cp1251"), russian, "UTF-8", 0).unwrap().starts_with("\"Мост\""));
}

#[test]
fn half_a_character_is_dropped_only_where_the_field_ends() {
    let name = |text: &[u8]| {
        let network = shapefile(&ReadOptions::new(), |extension, content| {
            if extension == "dbf" {
                overwrite(content, "Rue Zoë".as_bytes(), text);
            }
        })?;
        Ok::<_, Error>(as_geojson(&network)["features"][0]["properties"]["name"].take())
    };
    let filled = "a".repeat(79);
    assert_eq!(name(&[filled.as_bytes(), b"\xc3"].concat()).unwrap(), filled);
    assert_says(
        name(b"Rue du Caf\xe9").unwrap_err(),
        "feature 1: \"name\": this is not valid UTF-8",
    );
}

#[test]
fn the_metadata_of_a_shapefile_is_no_rival_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &[u8]| std::fs::write(folder.path().join(name), content);
    write("roads.shp", &fixture("roads.shp")).unwrap();
    for name in ["roads.xml", "roads.shp.iso.xml", "roads.shp.ea.iso.xml", "roads.VERSION.txt"] {
        write(name, b"5.1").unwrap();
    }
    let read = || read_network(Input::open(folder.path()).unwrap(), &ReadOptions::new());
    assert_eq!(edges(&read().unwrap()), EDGES);
    write("rails.xml", b"<graphml/>").unwrap();
    assert_says(read().unwrap_err(), "several members");
}

#[test]
fn a_shapefile_may_lack_files_and_have_deleted_rows() {
    let changed = |wanted: &str, change: fn(&mut Vec<u8>)| {
        shapefile(&ReadOptions::new(), |it, content| {
            if it == wanted {
                change(content)
            }
        })
    };
    for extension in ["shx", "dbf", "prj", "cpg"] {
        assert_eq!(edges(&changed(extension, Vec::clear).unwrap()), EDGES);
    }
    assert_noted(&changed("dbf", Vec::clear).unwrap(), "no .dbf file");
    let in_grads = |it: &mut Vec<u8>| *it = br#"GEOGCS["NTF",UNIT["Grad",0.0157]]"#.to_vec();
    assert!(changed("prj", in_grads).unwrap_err().to_string().contains("in grads"));
    assert_noted(&changed("prj", |it| it.truncate(90)).unwrap(), ".prj file is no Well-Known Text");
    let deleted = changed("dbf", |it| overwrite(it, b" Mill", b"*Mill"));
    assert_eq!(deleted.unwrap().edges.len(), 1);
    assert_says(changed("dbf", |it| it[4] = 3).unwrap_err(), "3 rows for 4 shapes");
    assert_says(changed("dbf", |it| it.truncate(600)).unwrap_err(), "it has 2 of 4 rows");
    assert_says(changed("shp", |it| it.truncate(300)).unwrap_err(), "300 of 496 bytes");
    assert_says(changed("shp", |it| it[148..152].fill(0xff)).unwrap_err(), "feature 1: its shape");
    assert_says(changed("shx", |it| it[111] += 2).unwrap_err(), "feature 2: the .shp and .shx");
    assert_says(refusal("roads.shx", fixture("roads.shx")), "name the .shp file");
}

#[test]
fn a_definition_says_whether_coordinates_are_degrees() {
    let is_geographic = |wkt: &str| {
        // The line from (120 23) to (121 24), which could be a sketch.
        let points =
            [120f64, 23.0, 121.0, 24.0].map(|it| format!("{:016x}", it.to_bits())).concat();
        let network = read(
            "",
            edited_package(&format!(
                "DELETE FROM roads WHERE fid > 1;
             UPDATE roads SET geom = x'4750000000000000000000000200000002{points}';
             UPDATE gpkg_spatial_ref_sys SET organization_coordsys_id = 3824, definition = '{wkt}'"
            )),
        );
        assert_eq!(network.notes, []);
        network.geometry.unwrap().is_geographic()
    };
    assert!(is_geographic(r#"GEOGCS["TWD97 [a]",UNIT["degree",0.017]]"#));
    assert!(is_geographic(r#"COMPOUNDCRS["both",GEOGCRS["TWD97"],VERTCRS["height"]]"#));
    assert!(!is_geographic(r#"PROJCS["site",GEOGCS["TWD97"],UNIT["metre",1]]"#));
}

#[test]
fn a_damaged_geopackage_is_refused_with_its_place() {
    assert_says(refusal("", &roads_package()[..9000]), "truncated: it ends at byte 9000");
    let with_geometry = |hex: &str| {
        refusal("", edited_package(&format!("UPDATE roads SET geom = x'{hex}' WHERE fid = 2")))
    };
    assert_says(with_geometry("00"), "layer \"roads\": feature 2: the geometry is damaged");
    for (wkb, phrase) in [
        ("0102000000ffffffff", "feature 2: the geometry is damaged: its end is missing"),
        ("010900000000000000", "curves are not read"),
        (&"010700000001000000".repeat(40), "nests deeper"),
    ] {
        assert_says(with_geometry(&format!("4750000100000000{wkb}")), phrase);
    }
    let renamed = edited_package("UPDATE gpkg_geometry_columns SET column_name = 'shape'");
    assert_says(refusal("", renamed), "no such column");
    let endless = edited_package(
        "CREATE VIEW endless AS WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
             SELECT NULL AS geom FROM n WHERE i < 0;
         UPDATE gpkg_geometry_columns SET table_name = 'endless' WHERE table_name = 'roads'",
    );
    assert_says(refusal("", endless), "a view takes too long");
}

#[test]
fn a_geopackage_that_is_being_edited_is_read_with_a_note_and_not_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("roads.gpkg");
    std::fs::write(&file, roads_package()).unwrap();
    let editor = Connection::open(&file).unwrap();
    editor.execute_batch("PRAGMA journal_mode = WAL; DELETE FROM roads WHERE fid = 2").unwrap();
    let read = || read_network(Input::open(&file).unwrap(), &ReadOptions::new()).unwrap();
    assert_noted(&read(), ".gpkg-wal");
    assert_says(AtomicFile::create(&file).unwrap_err(), ".gpkg-wal");
    drop(editor);
    assert_eq!(read().edges.len(), 1);
    AtomicFile::create(&file).unwrap();
}

#[test]
fn a_geopackage_keeps_types_heights_measures_and_the_system() {
    let package = packaged(&open("roads.gpkg.gz"), "out", &[0, 1, 2, 3]);
    assert_eq!(
        columns(&package),
        "fid INTEGER, geom MULTILINESTRING, name TEXT, way INTEGER, lanes MEDIUMINT, width REAL, \
         paved BOOLEAN, opened DATE, flow REAL"
    );
    let listed = "SELECT srs_id || ' ' || z || m FROM gpkg_geometry_columns";
    assert_eq!(query(&package, listed), "2263 22");
    // GDAL's header has an envelope of three dimensions, and ours of two.
    let wkb = query(&roads_package(), "SELECT hex(substr(geom, 57)) FROM roads WHERE fid = 2");
    let wkt =
        "wkt\n\"MULTILINESTRING ZM ((1300 400 6 0,1300 500 7 1),(1300 500 7 2,1500 500 8 3))\"";
    for (network, feature) in
        [(open("roads.gpkg.gz"), 1), (open("roads.shp"), 1), (read("", wkt), 0)]
    {
        let package = packaged(&network, "out", &[feature]);
        assert_eq!(query(&package, "SELECT hex(substr(geom, 41)) FROM out"), wkb);
    }
    let again = read("", package);
    assert_eq!((&*edges(&again), again.orientation), (EDGES, Orientation::Directed));
    let custom = packaged(&open("roads.shp"), "out", &[0]);
    let definition =
        query(&custom, "SELECT definition FROM gpkg_spatial_ref_sys WHERE srs_id = 100000");
    assert_eq!(definition.as_bytes(), fixture("roads.prj"));
}

#[test]
fn a_system_of_geoparquet_without_a_code_is_written_as_wkt() {
    let package = packaged(&open("custom.parquet"), "out", &[0]);
    let wkt = query(&package, "SELECT definition FROM gpkg_spatial_ref_sys WHERE srs_id = 100000");
    for part in [
        r#"ELLIPSOID["GRS 1980",6378137,298.257222101"#,
        r#"METHOD["Transverse Mercator",ID["EPSG",9807]]"#,
        r#"PARAMETER["Longitude of natural origin",20,ANGLEUNIT["degree","#,
        r#"CS[Cartesian,2],AXIS["Easting",east,LENGTHUNIT["foot",0.3048"#,
    ] {
        assert!(wkt.contains(part), "{wkt}");
    }
    assert!(remarks(&read("", package).geometry.unwrap(), true)[1].ends_with("(foot)"));
}

#[test]
fn too_many_columns_are_refused_before_any_row_is_made() {
    let line = |at: usize| {
        let geometry = json!({"type": "LineString", "coordinates": [[0, at], [1, at]]});
        json!({"type": "Feature", "properties": {format!("tag{at}"): 1}, "geometry": geometry})
    };
    let file: String = (0..2500).map(|at| format!("{}\n", line(at))).collect();
    let (geometry, mut out) = (read("", file).geometry.unwrap(), Vec::new());
    let mut writer = FeatureWriter::geopackage(&mut out, &geometry, &[], false, "out").unwrap();
    (0..2500).for_each(|at| writer.feature(at, &[]).unwrap());
    assert_says(writer.finish().unwrap_err(), "2500, past the limit of 1998");
}

#[test]
fn ids_stay_the_key_only_while_they_ascend() {
    let roads = open("roads.gpkg.gz");
    assert_eq!(query(&packaged(&roads, "out", &[1, 3]), "SELECT fid FROM out"), "2, 4");
    let repeated = packaged(&roads, "out", &[1, 1, 0]);
    assert_eq!(query(&repeated, "SELECT fid || ':' || fid_old FROM out"), "1:2, 2:2, 3:1");
    assert_eq!(columns(&packaged(&roads, "out", &[])), "fid INTEGER, geom GEOMETRY, flow REAL");
}

#[test]
fn names_stay_text() {
    let properties = json!({"fid": "x", "geom": 1.5, "a": 1, "A": [1], "Flow": true, "\"); DROP TABLE t; --": "'", "": null});
    let line = json!({"type": "LineString", "coordinates": [[5.0, 50.0], [5.1, 50.0]]});
    let file = json!({"type": "Feature", "id": "w1", "properties": properties, "geometry": line});
    let package = packaged(&read("", file.to_string()), "gpkg_\"'; --", &[0]);
    assert_eq!(
        columns(&package),
        "fid_1 INTEGER, geom_1 LINESTRING, id TEXT, fid TEXT, geom REAL, a INTEGER, A_2 TEXT, \
         Flow_old BOOLEAN, \"); DROP TABLE t; -- TEXT, field TEXT, flow REAL"
    );
    let again = read("", package);
    assert_eq!(again.member.as_deref(), Some("layer_gpkg_\"'; --"));
    let feature = &as_geojson(&again)["features"][0];
    assert_eq!((&feature["geometry"], &feature["properties"]["A_2"]), (&line, &json!("[1]")));
    assert!(again.geometry.unwrap().is_geographic());
}

#[test]
fn every_kind_of_geometry_comes_back() {
    let file = "wkt\n\"LINESTRING (0 0, 300 400)\"\nPOINT Z (1 2 3)\n\"MULTIPOINT ((1 2), (3 4))\"
\"POLYGON ((0 0, 0 9, 9 0, 0 0))\"\n\"MULTIPOLYGON (((0 0, 0 9, 9 0, 0 0)))\"
\"GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 500 0))\"\n";
    let shapes = |network: &Network| {
        (0..6).map(|at| as_geojson(network)["features"][at]["geometry"].clone()).collect::<Vec<_>>()
    };
    let network = read("", file);
    assert!(!shapes(&network)[5].is_null());
    assert_eq!(shapes(&read("", packaged(&network, "out", &[0, 1, 2, 3, 4, 5]))), shapes(&network));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn damage_is_an_error_or_a_sound_graph(
        target in select(&["shp", "shx", "dbf", "prj", "gpkg", "roads.parquet", "geoarrow.parquet"][..]),
        changes in prop::collection::vec(any::<(Index, u8)>(), 1..4),
    ) {
        let damage = |content: &mut Vec<u8>| {
            // Most of a database is empty space.
            let filled: Vec<usize> = (0..content.len()).filter(|&at| target != "gpkg" || content[at] > 0).collect();
            changes.iter().for_each(|(at, byte)| content[*at.get(&filled)] = *byte);
        };
        assert_sound(if target.len() == 3 {
            shapefile(&ReadOptions::new(), |it, content| if it == target { damage(content) })
        } else {
            let mut content = if target == "gpkg" { roads_package() } else { fixture(target) };
            damage(&mut content);
            try_read("", content, &ReadOptions::new())
        });
    }
}
