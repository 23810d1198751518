//! A coordinate system from the PROJJSON of GeoParquet to the Well-Known Text of a GeoPackage, after
//! ISO 19162.

use serde_json::Value;

/// None for what is not geographic, projected or one of those with heights.
pub(super) fn to_wkt(crs: &Value) -> Option<String> {
    if crs["type"] != "CompoundCRS" {
        return single(crs);
    }
    node("COMPOUNDCRS", crs, &each(&crs["components"], single)?)
}

fn single(crs: &Value) -> Option<String> {
    let (keyword, body) = match crs["type"].as_str()? {
        "GeographicCRS" => ("GEOGCRS", datum(crs)?),
        "VerticalCRS" => ("VERTCRS", node("VDATUM", &crs["datum"], "")?),
        "ProjectedCRS" => {
            let (base, conversion) = (&crs["base_crs"], &crs["conversion"]);
            let parameter = |it: &Value| node("PARAMETER", it, &measure(it, "unity")?);
            let method = node("METHOD", &conversion["method"], "")?;
            let parameters = each(&conversion["parameters"], parameter)?;
            let conversion = node("CONVERSION", conversion, &format!("{method},{parameters}"))?;
            ("PROJCRS", format!("{},{conversion}", node("BASEGEOGCRS", base, &datum(base)?)?))
        }
        _ => return None,
    };
    let axis = |it: &Value| {
        node("AXIS", it, &format!("{},{}", word(&it["direction"])?, unit(&it["unit"])?))
    };
    let system = &crs["coordinate_system"];
    let (kind, count) = (word(&system["subtype"])?, system["axis"].as_array()?.len());
    node(keyword, crs, &format!("{body},CS[{kind},{count}],{}", each(&system["axis"], axis)?))
}

/// With its prime meridian. An ensemble counts as one datum, as it does in older WKT.
fn datum(crs: &Value) -> Option<String> {
    let datum = crs.get("datum").or(crs.get("datum_ensemble"))?;
    let ellipsoid = &datum["ellipsoid"];
    let number = |name| ellipsoid[name].as_f64();
    let (radius, inverse_flattening) = match (number("semi_major_axis"), number("semi_minor_axis"))
    {
        (Some(major), Some(minor)) if minor < major => (major, major / (major - minor)),
        (Some(major), _) => (major, number("inverse_flattening")?),
        (None, _) => (number("radius")?, 0.0),
    };
    let ellipsoid = node("ELLIPSOID", ellipsoid, &format!("{radius},{inverse_flattening}"))?;
    let meridian = match datum.get("prime_meridian") {
        Some(it) => format!(",{}", node("PRIMEM", it, &measure(&it["longitude"], "degree")?)?),
        None => String::new(),
    };
    Some(node("DATUM", datum, &ellipsoid)? + &meridian)
}

/// A number, alone or in an object with its unit.
fn measure(value: &Value, usual: &str) -> Option<String> {
    let number = value.get("value").unwrap_or(value).as_f64()?;
    Some(format!("{number},{}", unit(value.get("unit").unwrap_or(&usual.into()))?))
}

fn unit(unit: &Value) -> Option<String> {
    let keyword = match unit.get("type").unwrap_or(unit).as_str()? {
        "metre" => return Some(r#"LENGTHUNIT["metre",1]"#.into()),
        "degree" => return Some(r#"ANGLEUNIT["degree",0.0174532925199433]"#.into()),
        "unity" => return Some(r#"SCALEUNIT["unity",1]"#.into()),
        "LinearUnit" => "LENGTHUNIT",
        "AngularUnit" => "ANGLEUNIT",
        "ScaleUnit" => "SCALEUNIT",
        _ => return None,
    };
    node(keyword, unit, &unit["conversion_factor"].as_f64()?.to_string())
}

/// A keyword with the name of an object, some arguments, and its id if it has one.
fn node(keyword: &str, object: &Value, arguments: &str) -> Option<String> {
    let text = |value: &Value| Some(format!("\"{}\"", value.as_str()?.replace('"', "\"\"")));
    let mut parts = vec![text(&object["name"])?];
    parts.extend((!arguments.is_empty()).then(|| arguments.to_owned()));
    if let Some(id) = object.get("id") {
        let code = id["code"].as_u64().map(|it| it.to_string()).or_else(|| text(&id["code"]))?;
        parts.push(format!("ID[{},{code}]", text(&id["authority"])?));
    }
    Some(format!("{keyword}[{}]", parts.join(",")))
}

fn each(list: &Value, item: impl Fn(&Value) -> Option<String>) -> Option<String> {
    Some(list.as_array()?.iter().map(item).collect::<Option<Vec<_>>>()?.join(","))
}

fn word(value: &Value) -> Option<&str> {
    value.as_str().filter(|text| text.bytes().all(|it| it.is_ascii_alphabetic()))
}
