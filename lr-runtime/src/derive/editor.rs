//! The writes that a patch is made of. None of them tests anything, and none can fail.

use smallvec::SmallVec;

use crate::format::cell::{self, Cell, Unit};
use crate::format::image::Image;
use crate::format::patches::Unknown;
use crate::format::programs::Place;
use crate::graph::Graph;
use crate::ids::{Address, EntryId, Id, Packed, PatchId, Register, Slot, TypeId};

/// Ends each form in a list of forms. No UTF-8 text has this byte.
pub(super) const END_OF_FORM: u8 = 0xff;

/// The form `ago` before the last of a list of forms. Before the first comes the entry's stem.
pub(super) fn form_ago<'a>(
    image: &Image<'a>,
    entry: Option<EntryId>,
    forms: &'a [u8],
    ago: usize,
) -> &'a [u8] {
    match forms
        .split_inclusive(|&byte| byte == END_OF_FORM)
        .rev()
        .nth(ago)
    {
        Some(form) => &form[..form.len() - 1],
        None => entry.map_or(&[], |entry| image.entries.get(entry).stem.bytes()),
    }
}

pub struct Editor<'e> {
    image: &'e Image<'e>,
    pub(super) graph: Graph,
    entry: Option<EntryId>,
    /// What each spelling rule so far has made; `None` if the form is to be left open.
    pub(super) forms: Option<&'e [u8]>,
    /// Where the patch under way has put its cells.
    built: Address,
}

impl<'e> Editor<'e> {
    #[inline]
    pub(super) fn new(image: &'e Image<'e>, graph: Graph, entry: Option<EntryId>) -> Self {
        Editor {
            image,
            graph,
            entry,
            forms: Some(&[]),
            built: Address::FIRST,
        }
    }

    #[inline(always)]
    pub fn root(&self) -> Address {
        self.graph.target(self.graph.root)
    }

    /// A node's value of the feature in its `slot`-th cell.
    #[inline]
    pub fn get(&self, node: Address, slot: u32) -> Address {
        debug_assert!(
            self.graph.cell(node).is_node(),
            "a patch is used only on the structure that it was made for"
        );
        self.graph.target(node + Slot::new(slot))
    }

    /// Adds one of the entry's own strings.
    pub fn own_string(&mut self, number: usize) -> Address {
        let entry = self
            .entry
            .expect("only an entry's patches have its strings");
        self.graph
            .push_cells(self.image.entries.get(entry).own_string(number).0)
    }

    /// Adds a word of the form as it was `ago` spelling rules before.
    pub fn form_word(&mut self, ago: usize, word: usize) -> Address {
        let form = self
            .forms
            .map(|forms| form_ago(self.image, self.entry, forms, ago));
        match form.and_then(|form| form.split(|&byte| byte == b' ').nth(word)) {
            Some(word) => cell::push_text(&mut self.graph.cells, word),
            None => self
                .graph
                .push(Cell::leaf(self.image.signature.string.get())),
        }
    }

    /// Adds the cells of a patch.
    pub fn build(&mut self, patch: PatchId) {
        self.add_cells(self.image.patches.get(patch).cells);
    }

    #[inline]
    fn add_cells(&mut self, cells: &[Unit]) {
        self.built = self.graph.push_cells(cells);
    }

    /// Where one of those cells has been put.
    #[inline(always)]
    pub fn built(&self, at: u32) -> Address {
        Address::new(at).moved_to(self.built)
    }

    /// Has `node` stand wherever `old` does.
    #[inline]
    pub fn replace(&mut self, old: Address, node: Address) {
        self.graph.forward(old, node);
    }

    /// Makes a node say no more than `ty` does.
    #[inline]
    pub fn set(&mut self, node: Address, ty: TypeId) {
        self.graph.set(node, Cell::leaf(ty));
    }

    #[inline]
    pub fn delete(&mut self, node: Address) {
        self.graph.set(node, Cell::ABSENT);
    }

    /// Gives a node another type with the same features.
    #[inline]
    pub fn retype(&mut self, node: Address, ty: TypeId) {
        self.graph
            .set(node, Cell::node(ty, self.graph.cell(node).layout()));
    }

    /// Moves a node to cells of its own, in which `set_value` changes nothing else.
    #[inline]
    pub fn detach(&mut self, node: Address) -> Address {
        let twin = self.graph.push_twin(&self.image.signature, node);
        self.graph.forward(node, twin);
        twin
    }

    /// `detach` with another type. The features that are new get their values from `set_value`.
    pub fn detach_as(&mut self, node: Address, ty: TypeId) -> Address {
        self.recast(node, self.image.signature.header(ty))
    }

    fn recast(&mut self, node: Address, header: Cell) -> Address {
        let (signature, old) = (&self.image.signature, self.graph.cell(node));
        let moved = self.graph.push(header);
        let value = |(slot, feature)| match signature.slot(old, feature) {
            Some(old_slot) => Cell::reference(moved + slot, node + old_slot).unit(),
            None => Cell::ABSENT.unit(),
        };
        self.graph
            .cells
            .extend(signature.slots_of(header).map(value));
        self.graph.forward(node, moved);
        moved
    }

    #[inline]
    pub fn set_value(&mut self, detached: Address, slot: u32, value: Address) {
        self.graph.forward(detached + Slot::new(slot), value);
    }

    pub fn append(&mut self, front: Address, back: Address, whole: Address) {
        self.graph.appends.push([front, back, whole]);
    }

    /// Carries out a patch from its table. Generated code makes the same calls in the same order.
    pub(super) fn interpret(&mut self, patch: PatchId) {
        let patch = self.image.patches.get(patch);
        let mut storage = match 1 + patch.gets.len() + patch.strings.len() {
            count @ ..=64 => SmallVec::from_buf_and_len([self.root(); 64], count),
            count => SmallVec::<[Address; 64]>::from_elem(self.root(), count),
        };
        let found = storage.as_mut_slice();
        let cells = self.graph.cells.as_slice();
        for (index, get) in patch.gets.iter().enumerate() {
            found[index + 1] = cell::resolve(cells, found[get.node.index()] + get.slot).0;
        }
        for (register, string) in found[1 + patch.gets.len()..]
            .iter_mut()
            .zip(patch.strings.iter())
        {
            *register = match string {
                Unknown::Own(number) => self.own_string(number),
                Unknown::FormWord { ago, word } => self.form_word(ago, word),
            };
        }
        self.add_cells(patch.cells);
        let built = self.built;
        let address = |found: &[Address], place| match place {
            Place::Found(register) => found[Register::index(register)],
            Place::Built(at) => Address::moved_to(at, built),
        };
        for (hole, node) in patch.links {
            self.replace(hole.moved_to(built), found[node.index()]);
        }
        for (node, cell) in patch.sets {
            self.graph.set(found[node.index()], cell);
        }
        for (node, header) in patch.moves {
            let node = &mut found[node.index()];
            *node = if header.is_absent() {
                self.detach(*node)
            } else {
                self.recast(*node, header)
            };
        }
        for (feature, value) in patch.values {
            self.set_value(
                found[feature.node.index()],
                feature.slot.pack(),
                address(found, value),
            );
        }
        for (old, new) in patch.replacements {
            self.replace(found[old.index()], address(found, new));
        }
        for first in (0..patch.appends.len()).step_by(3) {
            let [front, back, whole] =
                [0, 1, 2].map(|list| address(found, patch.appends.get(first + list)));
            self.append(front, back, whole);
        }
    }
}
