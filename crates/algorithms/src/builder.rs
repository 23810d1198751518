//! The one shape that options take.

/// Declares a set of options, with `new`, `Default` and a setter for each field.
///
/// A field without a default is stored as an `Option`. Those under `custom` get no setter.
macro_rules! options {
    (
        $(#[$about:meta])*
        pub struct $name:ident {
            $($(#[$doc:meta])* $field:ident: $kind:ty $(= $default:expr)?,)*
        }
        $(custom { $($custom:ident: $custom_kind:ty = $custom_default:expr,)* })?
    ) => {
        $(#[$about])*
        #[derive(Debug, Clone)]
        #[must_use]
        pub struct $name {
            $(pub(crate) $field: options!(@stored $kind $(, $default)?),)*
            $($(pub(crate) $custom: $custom_kind,)*)?
        }

        impl $name {
            /// The defaults.
            pub fn new() -> Self {
                Self {
                    $($field: options!(@start $($default)?),)*
                    $($($custom: $custom_default,)*)?
                }
            }

            $(
                $(#[$doc])*
                pub fn $field(mut self, $field: $kind) -> Self {
                    self.$field = $field.into();
                    self
                }
            )*
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
    (@stored $kind:ty) => { Option<$kind> };
    (@stored $kind:ty, $default:expr) => { $kind };
    (@start) => { None };
    (@start $default:expr) => { $default };
}
pub(crate) use options;
