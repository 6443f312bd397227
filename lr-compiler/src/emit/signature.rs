//! Takes the signature and all other tables, gives the signature with its rarely needed constraints
//! packed.

use lr_runtime::internal::format::cell::{self, Unit};
use lr_runtime::internal::format::image::ImageTables;
use lr_runtime::internal::format::signature::SignatureTables;
use lr_runtime::internal::format::write::Writer;
use lr_runtime::internal::ids::{IdVec, TypeId};

use crate::source::limits;

pub fn packed(tables: &SignatureTables, image: &ImageTables) -> SignatureTables {
    let (signature, image) = (tables.reader(), image.reader());
    // A leaf's constraint is read in place, and an entry's is copied for each of its words.
    let mut is_needed_whole = IdVec::<TypeId, bool>::filled(false, signature.count());
    let mut note_leaves = |cells: &[Unit]| {
        for (_, leaf) in cell::scan(cells).filter(|(_, cell)| cell.is_leaf()) {
            is_needed_whole[leaf.ty()] = true;
        }
    };
    signature
        .constraints
        .ids()
        .for_each(|ty| note_leaves(signature.constraint(ty)));
    image
        .programs
        .templates
        .ids()
        .for_each(|id| note_leaves(image.programs.template(id).1));
    for patch in image.patches.rows.ids().map(|id| image.patches.get(id)) {
        note_leaves(patch.cells);
        patch.sets.for_each(|(_, cell)| note_leaves(&[cell.unit()]));
    }
    for base in image
        .entries
        .shapes
        .ids()
        .flat_map(|id| image.entries.shape(id).1)
    {
        is_needed_whole[base.ty] = true;
    }
    tables.packed(|ty| {
        !is_needed_whole[ty] && signature.constraint(ty).len() >= limits::SHORTEST_PACKED_CONSTRAINT
    })
}
