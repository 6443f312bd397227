//! The few forms that a stored table takes, as they are read in place.
//!
//! They hold bytes and not units, because rustc checks a `static`'s bytes at once but any other
//! elements one by one.

use std::marker::PhantomData;

use super::cell::{self, Unit};
use crate::ids::{Address, Id, Packed, all_ids};

#[inline(always)]
pub fn unpack<T: Packed>(unit: Unit) -> T {
    T::unpack(u32::from_le_bytes(unit))
}

/// The bytes of an image that are still to be cut into tables.
pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    // Inlined, the reading of an image is a chain of a hundred bounds checks, each on the length that
    // the last has left. LLVM's constraint elimination takes exponential time on that.
    #[inline(never)]
    pub const fn take(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    pub const fn number(&mut self) -> u32 {
        u32::from_le_bytes(self.take(4).as_chunks().0[0])
    }

    /// A length, and then that many bytes.
    const fn block(&mut self) -> &'a [u8] {
        let length = self.number();
        self.take(length as usize)
    }
}

/// One value.
#[derive(Clone, Copy, Debug)]
pub struct Scalar<'a, T>(pub(super) u32, pub(super) PhantomData<&'a T>);

impl<'a, T: Packed> Scalar<'a, T> {
    pub const fn read(input: &mut Input<'a>) -> Self {
        Scalar(input.number(), PhantomData)
    }

    #[inline(always)]
    pub fn get(self) -> T {
        T::unpack(self.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bytes<'a>(pub &'a [u8]);

impl<'a> Bytes<'a> {
    pub const fn read(input: &mut Input<'a>) -> Self {
        Bytes(input.block())
    }
}

/// A value for each id.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a, I, T>(pub(super) &'a [u8], pub(super) PhantomData<(I, T)>);

/// Values in a row.
pub type List<'a, T> = Column<'a, usize, T>;

impl<'a, I: Id, T: Packed> Column<'a, I, T> {
    pub const fn read(input: &mut Input<'a>) -> Self {
        Column(input.block(), PhantomData)
    }

    #[inline(always)]
    pub fn of(units: &'a [Unit]) -> Self {
        Column(units.as_flattened(), PhantomData)
    }

    #[inline(always)]
    pub fn units(self) -> &'a [Unit] {
        self.0.as_chunks().0
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len() / 4
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn get(self, id: I) -> T {
        unpack(self.units()[id.index()])
    }

    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
        self.units().iter().map(|&unit| unpack(unit))
    }
}

impl<I, T> Default for Column<'_, I, T> {
    fn default() -> Self {
        Column(&[], PhantomData)
    }
}

/// Pairs of values in a row.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a, A, B>(&'a [[Unit; 2]], PhantomData<(A, B)>);

impl<'a, A: Packed, B: Packed> Pairs<'a, A, B> {
    #[inline(always)]
    pub fn of(units: &'a [Unit]) -> Self {
        Pairs(units.as_chunks().0, PhantomData)
    }
}

impl<A, B> Default for Pairs<'_, A, B> {
    fn default() -> Self {
        Pairs(&[], PhantomData)
    }
}

impl<A: Packed, B: Packed> Iterator for Pairs<'_, A, B> {
    type Item = (A, B);

    #[inline(always)]
    fn next(&mut self) -> Option<(A, B)> {
        let &[first, second] = self.0.split_off_first()?;
        Some((unpack(first), unpack(second)))
    }
}

/// A row of any length for each id.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a, I> {
    /// A start and a length for each row, in units.
    pub(super) index: &'a [u8],
    pub(super) data: &'a [u8],
    pub(super) id: PhantomData<I>,
}

impl<'a, I: Id> Rows<'a, I> {
    pub const fn read(input: &mut Input<'a>) -> Self {
        Rows {
            index: input.block(),
            data: input.block(),
            id: PhantomData,
        }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.index.len() / 8
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I> {
        all_ids(self.count())
    }

    /// A row's start and length.
    #[inline(always)]
    fn extent(&self, id: I) -> (usize, usize) {
        let bits = u64::from_le_bytes(self.index.as_chunks().0[id.index()]);
        (bits as u32 as usize, (bits >> 32) as usize)
    }

    #[inline(always)]
    pub fn length(&self, id: I) -> usize {
        self.extent(id).1
    }

    #[inline(always)]
    pub fn row(&self, id: I) -> &'a [Unit] {
        let (start, length) = self.extent(id);
        &self.data.as_chunks().0[start..start + length]
    }

    /// A row's unit at `index`, or 0 past its end.
    #[inline(always)]
    pub fn bits(&self, id: I, index: usize) -> u32 {
        let (start, length) = self.extent(id);
        if index < length {
            u32::from_le_bytes(self.data.as_chunks().0[start + index])
        } else {
            0
        }
    }

    #[inline(always)]
    pub fn list<T: Packed>(&self, id: I) -> List<'a, T> {
        List::of(self.row(id))
    }

    #[inline(always)]
    pub fn fields(&self, id: I) -> Fields<'a> {
        Fields(self.row(id))
    }

    /// The cells of all rows.
    #[inline]
    pub fn all(&self) -> &'a [Unit] {
        self.data.as_chunks().0
    }

    /// Whether both are views of the same bytes.
    #[inline(always)]
    pub fn is(&self, other: &Rows<I>) -> bool {
        std::ptr::eq(self.data.as_ptr(), other.data.as_ptr())
    }
}

/// Reads a row from left to right.
#[derive(Clone, Copy, Debug)]
pub struct Fields<'a>(pub &'a [Unit]);

impl<'a> Fields<'a> {
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> &'a [Unit] {
        let (taken, rest) = self.0.split_at(count);
        self.0 = rest;
        taken
    }

    #[inline(always)]
    pub fn value<T: Packed>(&mut self) -> T {
        let [first, rest @ ..] = self.0 else {
            panic!("a row is shorter than its format says")
        };
        self.0 = rest;
        unpack(*first)
    }

    /// A count, and then that many units.
    #[inline(always)]
    pub fn units(&mut self) -> &'a [Unit] {
        let count = self.value();
        self.take(count)
    }

    #[inline(always)]
    pub fn list<T: Packed>(&mut self) -> List<'a, T> {
        List::of(self.units())
    }

    #[inline(always)]
    pub fn pairs<A: Packed, B: Packed>(&mut self) -> Pairs<'a, A, B> {
        Pairs::of(self.units())
    }

    #[inline]
    pub fn text(&mut self) -> Text<'a> {
        Text(self.take(cell::text_cells(self.0, Address::FIRST).len()))
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// A stored text, as the cells that a graph would have for it.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a>(pub &'a [Unit]);

impl<'a> Text<'a> {
    /// Quicker than `as_str`, which checks them.
    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        cell::text_bytes(self.0, Address::FIRST)
    }

    pub fn as_str(self) -> &'a str {
        cell::text(self.0, Address::FIRST)
    }
}

/// The same on every target, since the compiler's machine builds the tables.
#[inline]
pub fn stable_hash(bytes: &[u8]) -> u32 {
    let mix =
        |hash: u64, word: u64| (hash.rotate_left(26) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let (words, rest) = bytes.as_chunks::<8>();
    // These overlap, which saves a loop over the last bytes.
    let last = match (bytes.last_chunk(), bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&word), ..) => u64::from_le_bytes(word),
        (_, Some(&start), Some(&end)) => {
            u64::from(u32::from_le_bytes(start)) << 32 | u64::from(u32::from_le_bytes(end))
        }
        _ => rest
            .iter()
            .fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    let hash = words
        .iter()
        .fold(0, |hash, &word| mix(hash, u64::from_le_bytes(word)));
    (mix(mix(hash, last), bytes.len() as u64) >> 32) as u32
}

/// Declares a group of tables once, and gives both the type that reads it in place and the type
/// that the compiler fills. The tables are stored in the order in which they are listed.
macro_rules! tables {
    (
        $(#[$doc:meta])*
        $reader:ident, $writer:ident {
            $($(#[$field_doc:meta])* $field:ident: $form:ident $(<$($argument:ty),*>)?,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $reader<'a> {
            $($(#[$field_doc])* pub $field: $form<'a $($(, $argument)*)?>,)*
        }

        impl<'a> $reader<'a> {
            pub const fn read(input: &mut $crate::format::rows::Input<'a>) -> Self {
                $reader { $($field: $form::read(input),)* }
            }
        }

        #[cfg(feature = "compiler")]
        #[derive(Clone, Debug, Default)]
        pub struct $writer {
            $(pub $field:
                <$form<'static $($(, $argument)*)?> as $crate::format::write::Stored>::Writer,)*
        }

        #[cfg(feature = "compiler")]
        impl $crate::format::write::Stored for $reader<'_> {
            type Writer = $writer;

            fn write_to(&self, bytes: &mut Vec<u8>) {
                $(self.$field.write_to(bytes);)*
            }

            fn size(&self) -> usize {
                0 $(+ self.$field.size())*
            }
        }

        #[cfg(feature = "compiler")]
        impl $crate::format::write::Writer for $writer {
            type Reader<'a> = $reader<'a>;

            fn reader(&self) -> $reader<'_> {
                $reader { $($field: self.$field.reader(),)* }
            }
        }
    };
}
pub(super) use tables;
