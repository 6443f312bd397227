//! Values that are copied out of their table, for tables that are small and read whole.

use super::rows::Fields;
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::Packed;

pub trait Record: Sized {
    fn read(row: &mut Fields) -> Self;

    #[cfg(feature = "compiler")]
    fn write(&self, row: Row) -> Row;
}

impl<T: Packed> Record for T {
    fn read(row: &mut Fields) -> Self {
        row.value()
    }

    #[cfg(feature = "compiler")]
    fn write(&self, row: Row) -> Row {
        row.value(*self)
    }
}

impl Record for String {
    fn read(row: &mut Fields) -> Self {
        row.text().as_str().to_owned()
    }

    #[cfg(feature = "compiler")]
    fn write(&self, row: Row) -> Row {
        row.text(self)
    }
}

impl<T: Record> Record for Vec<T> {
    fn read(row: &mut Fields) -> Self {
        (0..row.value::<usize>()).map(|_| T::read(row)).collect()
    }

    #[cfg(feature = "compiler")]
    fn write(&self, row: Row) -> Row {
        self.iter()
            .fold(row.value(self.len()), |row, item| item.write(row))
    }
}

impl<I, T: Record> Record for crate::ids::IdVec<I, T> {
    fn read(row: &mut Fields) -> Self {
        Vec::read(row).into()
    }

    #[cfg(feature = "compiler")]
    fn write(&self, row: Row) -> Row {
        self.iter()
            .fold(row.value(self.len()), |row, item| item.write(row))
    }
}

/// Declares structs that are stored field by field.
macro_rules! records {
    ($(
        $(#[$doc:meta])*
        $name:ident { $($(#[$field_doc:meta])* $field:ident: $ty:ty,)* }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $ty,)*
        }

        impl $crate::format::record::Record for $name {
            fn read(row: &mut $crate::format::rows::Fields) -> Self {
                $name { $($field: $crate::format::record::Record::read(row),)* }
            }

            #[cfg(feature = "compiler")]
            fn write(&self, row: $crate::format::write::Row) -> $crate::format::write::Row {
                $(let row = $crate::format::record::Record::write(&self.$field, row);)*
                row
            }
        }
    )*};
}

/// Declares enums that are stored as the name of a variant, and then its fields.
macro_rules! choices {
    ($(
        $(#[$doc:meta])*
        $name:ident {
            $($(#[$variant_doc:meta])* $variant:ident $({ $($field:ident: $ty:ty),* })?,)*
        }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$variant_doc])* $variant $({ $($field: $ty),* })?,)*
        }

        impl $crate::format::record::Record for $name {
            fn read(row: &mut $crate::format::rows::Fields) -> Self {
                match row.text().as_str() {
                    $(stringify!($variant) => $name::$variant $({
                        $($field: $crate::format::record::Record::read(row)),*
                    })?,)*
                    other => unreachable!("no variant is called {other}"),
                }
            }

            #[cfg(feature = "compiler")]
            fn write(&self, row: $crate::format::write::Row) -> $crate::format::write::Row {
                match self {
                    $($name::$variant $({ $($field),* })? => {
                        let row = row.text(stringify!($variant));
                        $($(let row = $crate::format::record::Record::write($field, row);)*)?
                        row
                    })*
                }
            }
        }
    )*};
}
pub(super) use {choices, records};
