//! The properties of a feature, as the members of a JSON object.

use std::fmt::Write;

/// Appends a JSON string. No control code stays raw, since it may reach a terminal.
pub(crate) fn push_string(json: &mut String, text: &str) {
    json.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            _ if character.is_control() => _ = write!(json, "\\u{:04x}", u32::from(character)),
            _ => json.push(character),
        }
    }
    json.push('"');
}

/// Appends a JSON number, or null for what has none. GDAL types a column by its numbers, so a whole
/// one keeps its point.
pub(crate) fn push_real(json: &mut String, value: impl ryu::Float + Into<f64>) {
    let mut digits = ryu::Buffer::new();
    json.push_str(if value.into().is_finite() { digits.format(value) } else { "null" });
}

/// Starts a member. Its value is to follow.
pub(crate) fn push_name(members: &mut String, name: &str) {
    if !members.is_empty() {
        members.push(',');
    }
    push_string(members, name);
    members.push(':');
}

/// Appends a member from a format without types. `007` stays text, and long ids keep their digits.
pub(crate) fn push_cell(members: &mut String, name: &str, cell: &str) {
    push_name(members, name);
    match cell {
        "" => *members += "null",
        _ if is_json_number(cell) => *members += cell,
        _ => push_string(members, cell),
    }
}

pub(crate) fn is_json_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_padded = matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let starts_with_digit = |text: &str| text.starts_with(|it: char| it.is_ascii_digit());
    !is_padded && digits.split('.').all(starts_with_digit) && text.parse().is_ok_and(f64::is_finite)
}

/// The name under which a property is written beside results. If one of those has its name, it gains
/// `_old` until neither a result nor another property has that.
pub fn free_name(
    name: &str,
    is_result: &dyn Fn(&str) -> bool,
    is_property: &dyn Fn(&str) -> bool,
) -> String {
    let mut free = name.to_owned();
    while is_result(&free) || (free != name && is_property(&free)) {
        free += "_old";
    }
    free
}
