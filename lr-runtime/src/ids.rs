//! A type for each kind of number. Each is a `u32` underneath, and costs nothing.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Add, Deref, DerefMut, Index, IndexMut};

/// A value that a table keeps in four bytes.
pub trait Packed: Copy {
    fn unpack(bits: u32) -> Self;
    fn pack(self) -> u32;
}

/// A number that picks one of a series of things.
pub trait Id: Packed + Ord + Hash {
    #[inline(always)]
    fn index(self) -> usize {
        self.pack() as usize
    }

    /// The limits of both crates keep every series far shorter than `u32::MAX`.
    #[inline(always)]
    fn from_index(index: usize) -> Self {
        debug_assert!(index < u32::MAX as usize);
        Self::unpack(index as u32)
    }
}

/// The ids of a series of `count` things.
pub fn all_ids<I: Id>(
    count: usize,
) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    (0..count).map(I::from_index)
}

/// Declares id types.
#[doc(hidden)]
#[macro_export]
macro_rules! declare_ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            #[inline(always)]
            #[allow(dead_code)]
            pub const fn new(number: u32) -> Self {
                $name(number)
            }
        }

        impl $crate::raw::Packed for $name {
            #[inline(always)]
            fn unpack(bits: u32) -> Self {
                $name(bits)
            }

            #[inline(always)]
            fn pack(self) -> u32 {
                self.0
            }
        }

        impl $crate::raw::Id for $name {
            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

declare_ids! {
    /// Types are numbered so that each comes after its supertypes.
    TypeId,
    /// Features are numbered in the order of their names.
    FeatureId,
    /// A set of features that some types have.
    LayoutId,
    RuleId,
    EntryId,
    InstanceId,
    /// A group of entries that differ only in their own strings.
    ShapeId,
    /// A state of the lexicon's automaton, and so an interaction predicate.
    StateId,
    /// A rule's code, or a version of it.
    ProgramId,
    /// The constant part of a rule's output.
    TemplateId,
    /// A node that a program or a patch has found.
    Register,
    /// A node that a rule's output mentions, with the input's node at the same path.
    SiteId,
    /// What is handed on at a site.
    ClauseId,
    /// The writes that turn one known structure into another.
    PatchId,
    /// What the rules make of one known word.
    PlanId,
    /// One way of spelling; rules that spell alike share it.
    AffixId,
    PatternId,
    LetterSetId,
    LetterMapId,
    /// A letter or a run that a pattern repeats. They are numbered from the pattern's left.
    VariableId,
    /// A state of the automaton of endings.
    EndingId,
    /// What a suffix pattern does for one choice of its letters.
    ChangeId,
    /// The changes that one step of the automaton of endings finds.
    ChangeListId,
    /// A state of the automaton of affix sequences.
    OrderId,
    /// Where the index of stems and irregular forms has a form.
    RecordId,
    /// A form that one lookup or one search has met.
    FormId,
    /// A part of an automaton that leads to some of a lifted structure's words.
    BranchId,
    /// The types that a branch's words have in common.
    TestsId,
    /// What the rules still to come do to a word's lists and values.
    OutlookId,
    /// A word of one search. Words are numbered in the order in which they are given out.
    NodeId,
    /// A daughter of a phrase rule.
    DaughterId,
    /// The place of a cell in a graph.
    Address,
    /// The distance from a node to the cell of one of its features.
    Slot,
}

impl TypeId {
    pub const TOP: TypeId = TypeId(0);
}

impl Address {
    pub const FIRST: Address = Address(0);

    /// Its address once the cells that it counts from have been put at `start`.
    #[inline(always)]
    pub fn moved_to(self, start: Address) -> Address {
        Address(self.0 + start.0)
    }

    /// The reverse of `moved_to`; `None` if it comes before `start`.
    pub fn counted_from(self, start: Address) -> Option<Address> {
        self.0.checked_sub(start.0).map(Address)
    }
}

impl Add<Slot> for Address {
    type Output = Address;

    #[inline(always)]
    fn add(self, slot: Slot) -> Address {
        Address(self.0 + slot.0)
    }
}

impl Slot {
    /// The slot of a node's feature with this place among its features.
    #[inline(always)]
    pub fn nth(index: usize) -> Slot {
        Slot(index as u32 + 1)
    }

    /// Those of a node with `arity` features.
    #[inline(always)]
    pub fn all(arity: usize) -> impl DoubleEndedIterator<Item = Slot> {
        (0..arity).map(Slot::nth)
    }
}

impl Packed for u32 {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        bits
    }

    #[inline(always)]
    fn pack(self) -> u32 {
        self
    }
}

/// A count or a position in a list.
impl Packed for usize {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        bits as usize
    }

    #[inline(always)]
    fn pack(self) -> u32 {
        u32::try_from(self).expect("the limits keep counts within four bytes")
    }
}

impl Id for usize {
    #[inline(always)]
    fn index(self) -> usize {
        self
    }
}

impl Packed for bool {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        bits != 0
    }

    fn pack(self) -> u32 {
        self.into()
    }
}

impl Packed for char {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        char::from_u32(bits).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    fn pack(self) -> u32 {
        self.into()
    }
}

impl<I: Id> Packed for Option<I> {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        if bits == u32::MAX {
            None
        } else {
            Some(I::unpack(bits))
        }
    }

    fn pack(self) -> u32 {
        self.map_or(u32::MAX, I::pack)
    }
}

/// A `Vec` that only one kind of id can index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    pub fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    /// Adds an item and gives its id.
    #[inline]
    pub fn add(&mut self, item: T) -> I {
        self.0.push(item);
        I::from_index(self.0.len() - 1)
    }

    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        all_ids(self.0.len())
    }

    pub fn with_ids(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + ExactSizeIterator + Clone {
        self.ids().zip(&self.0)
    }

    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        IdVec(items, PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for IdVec<I, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0.as_slice()[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0.as_mut_slice()[id.index()]
    }
}

impl<'a, I, T> IntoIterator for &'a IdVec<I, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
