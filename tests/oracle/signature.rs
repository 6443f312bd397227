//! Takes type definitions, gives their hierarchy. A type is the set of written types at or under
//! it, so every meet exists: it is an intersection.

use super::grammar::{Name, Type};

/// A bit for each written type.
pub type TypeSet = u64;

pub struct Signature<'g> {
    pub types: &'g [Type],
    below: Vec<TypeSet>,
}

pub fn subsumes(general: TypeSet, specific: TypeSet) -> bool {
    general & specific == specific
}

pub fn is_species(ty: TypeSet) -> bool {
    ty.count_ones() == 1
}

impl<'g> Signature<'g> {
    pub fn new(types: &'g [Type]) -> Self {
        let mut below: Vec<TypeSet> = (0..types.len()).map(|index| 1 << index).collect();
        for (index, ty) in types.iter().enumerate().rev() {
            for parent in (0..index).filter(|&other| ty.parents.contains(&types[other].name)) {
                below[parent] |= below[index];
            }
        }
        Signature { types, below }
    }

    pub fn written(&self) -> impl Iterator<Item = (TypeSet, &'g Type)> {
        self.below.iter().copied().zip(self.types)
    }

    pub fn named(&self, name: &str) -> TypeSet {
        self.written().find(|(_, ty)| ty.name == name).unwrap().0
    }

    /// All types that have no subtype in common with this one.
    pub fn other_than(&self, name: &str) -> TypeSet {
        let others = self
            .below
            .iter()
            .filter(|&&set| set & self.named(name) == 0);
        others.fold(0, |all, set| all | set)
    }

    /// An added meet is called after all the types under it.
    pub fn name(&self, ty: TypeSet) -> String {
        if let Some((_, written)) = self.written().find(|(set, _)| *set == ty) {
            return written.name.to_owned();
        }
        format!("{{{}}}", self.names_under(ty).join(" "))
    }

    pub fn names_under(&self, ty: TypeSet) -> Vec<Name> {
        let under = self.written().filter(|(set, _)| subsumes(ty, *set));
        under.map(|(_, written)| written.name).collect()
    }

    pub fn species(&self, ty: TypeSet) -> Vec<TypeSet> {
        let all = self.below.iter().copied();
        all.filter(|&set| is_species(set) && subsumes(ty, set))
            .collect()
    }

    pub fn introducer(&self, feature: Name) -> TypeSet {
        let introduces = |(_, ty): &(TypeSet, &Type)| ty.features.contains_key(feature);
        self.written().find(introduces).unwrap().0
    }

    /// The features of a type, with the value types that they were introduced with.
    pub fn features(&self, ty: TypeSet) -> Vec<(Name, Name)> {
        let above = self.written().filter(|(set, _)| subsumes(*set, ty));
        above.flat_map(|(_, ty)| ty.features.clone()).collect()
    }
}
