//! The columns that a file declares for its features, with types that JSON cannot tell apart.

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) kind: FieldType,
}

/// The types of GeoPackage, which cover those of the other formats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FieldType {
    Boolean,
    TinyInt,
    SmallInt,
    MediumInt,
    Integer,
    Float,
    Real,
    Text,
    /// Its property has two hexadecimal digits for each byte.
    Blob,
    Date,
    DateTime,
}

const NAMES: [(FieldType, &str); 13] = [
    (FieldType::Boolean, "BOOLEAN"),
    (FieldType::TinyInt, "TINYINT"),
    (FieldType::SmallInt, "SMALLINT"),
    (FieldType::MediumInt, "MEDIUMINT"),
    (FieldType::Integer, "INTEGER"),
    (FieldType::Integer, "INT"),
    (FieldType::Float, "FLOAT"),
    (FieldType::Real, "REAL"),
    (FieldType::Real, "DOUBLE"),
    (FieldType::Text, "TEXT"),
    (FieldType::Blob, "BLOB"),
    (FieldType::Date, "DATE"),
    (FieldType::DateTime, "DATETIME"),
];

impl FieldType {
    /// The type of a column of SQL, which may have a size, as in `TEXT(20)`.
    pub(crate) fn of_sql(declared: &str) -> Option<Self> {
        let name = declared.split('(').next()?.trim();
        NAMES.iter().find(|entry| entry.1.eq_ignore_ascii_case(name)).map(|entry| entry.0)
    }

    pub(crate) fn sql(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).expect("every type is listed").1
    }
}
