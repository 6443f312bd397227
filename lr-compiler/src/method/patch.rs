//! Section 3, where a word is known exactly. Takes the word and what a rule has made of it, gives
//! the writes that are all that is left of the rule.
//!
//! Nodes at the same path are taken for the same node, nearest the root first. Any pairing gives a
//! right patch. This one gives a short patch, since a rule hands most values on where they are.

use lr_runtime::internal::format::cell::{self, Cell, Unit};
use lr_runtime::internal::format::patches::{Feature, PackedPatch, PatchParts, Unknown};
use lr_runtime::internal::format::programs::Place;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{Address, FeatureId, Id, IdVec, Register, Slot, TypeId};

use super::stand_ins::{StandIn, StandIns};

#[derive(Clone, Debug)]
pub struct Patch {
    pub packed: PackedPatch,
    /// The feature of each of its `gets`, by which generated code names its variables.
    pub features: Vec<FeatureId>,
}

/// The stand-ins in a structure, and the spelling rules that have made it.
pub type Strings<'a> = Option<(&'a StandIns, usize)>;

/// A canonical graph as its type's constraint with a patch.
pub fn from_type(signature: &Signature, graph: &Graph, strings: Strings) -> (TypeId, Patch) {
    let ty = graph.view().ty(signature);
    (
        ty,
        between(signature, &Graph::of_type(signature, ty, 0), graph, strings),
    )
}

/// Both graphs are canonical.
pub fn between(signature: &Signature, old: &Graph, new: &Graph, strings: Strings) -> Patch {
    let mut differ = Differ {
        signature,
        old,
        new,
        strings,
        fates: IdVec::filled(None, old.cells.len()),
        ways: IdVec::filled(None, old.cells.len()),
        spots: IdVec::filled(None, new.cells.len()),
        reached: Vec::new(),
        pairs: Vec::new(),
        unfilled: Vec::new(),
        draft: Draft::default(),
    };
    differ.pair_nodes();
    differ.write_changes();
    differ.finish()
}

/// Where a node of the new graph is once the patch is done.
#[derive(Clone, Copy)]
enum Spot {
    Old(Address),
    Added(Address),
    String(usize),
}

/// A patch that names the old nodes by their addresses.
#[derive(Default)]
struct Draft {
    strings: Vec<Unknown>,
    cells: Vec<Unit>,
    links: Vec<(Address, Spot)>,
    sets: Vec<(Address, Cell)>,
    moves: Vec<(Address, Cell)>,
    values: Vec<(Address, Slot, Spot)>,
    replacements: Vec<(Address, Spot)>,
    appends: Vec<Spot>,
}

struct Differ<'a> {
    signature: &'a Signature<'a>,
    old: &'a Graph,
    new: &'a Graph,
    strings: Strings<'a>,
    /// For an old node, the new one that stands wherever it stood.
    fates: IdVec<Address, Option<Address>>,
    /// For an old node, the first arc that was found to lead to it.
    ways: IdVec<Address, Option<(Address, Slot)>>,
    /// The old nodes in the order in which they got their ways.
    reached: Vec<Address>,
    spots: IdVec<Address, Option<Spot>>,
    /// The old and new nodes with features that are taken for the same.
    pairs: Vec<(Address, Address)>,
    /// New nodes that have been added, with their added cells still to fill.
    unfilled: Vec<(Address, Address)>,
    draft: Draft,
}

impl Differ<'_> {
    /// Makes `new` of `old` in place, if its cells allow that.
    #[inline(always)]
    fn try_pair(&mut self, (old, old_cell): (Address, Cell), (new, new_cell): (Address, Cell)) {
        if self.fates[old].is_some() || self.spots[new].is_some() {
            return;
        }
        if new_cell.is_leaf() {
            if old_cell != new_cell {
                self.draft.sets.push((old, new_cell));
            }
        } else if new_cell.is_node() && old_cell.is_node() {
            self.pairs.push((old, new));
        } else if !new_cell.is_text()
            || !old_cell.is_text()
            || cell::text_bytes(&self.old.cells, old) != cell::text_bytes(&self.new.cells, new)
        {
            return;
        }
        (self.fates[old], self.spots[new]) = (Some(new), Some(Spot::Old(old)));
    }

    /// Where `old_cell` has the feature that comes `index`-th in `new_cell`.
    #[inline(always)]
    fn old_slot(&self, old_cell: Cell, new_cell: Cell, index: usize) -> Option<Slot> {
        if old_cell.is_laid_out_like(new_cell) {
            return Some(Slot::nth(index));
        }
        self.signature.slot(
            old_cell,
            self.signature.features_of_node(new_cell).get(index),
        )
    }

    fn pair_nodes(&mut self) {
        self.try_pair(
            self.old.resolve(self.old.root),
            self.new.resolve(self.new.root),
        );
        let mut done = 0;
        while let Some(&(old, new)) = self.pairs.get(done) {
            done += 1;
            let (old_cell, new_cell) = (self.old.cell(old), self.new.cell(new));
            for index in 0..self.signature.arity(new_cell) {
                let Some(slot) = self.old_slot(old_cell, new_cell, index) else {
                    continue;
                };
                let value = self.old.resolve(old + slot);
                if self.ways[value.0].is_none() {
                    self.ways[value.0] = Some((old, slot));
                    self.reached.push(value.0);
                }
                self.try_pair(value, self.new.resolve(new + Slot::nth(index)));
            }
        }
    }

    fn write_changes(&mut self) {
        self.try_replace(
            self.old.target(self.old.root),
            self.new.target(self.new.root),
        );
        for (old, new) in std::mem::take(&mut self.pairs) {
            let (old_cell, new_cell) = (self.old.cell(old), self.new.cell(new));
            let values_before = self.draft.values.len();
            for index in 0..self.signature.arity(new_cell) {
                let (wanted, wanted_cell) = self.new.resolve(new + Slot::nth(index));
                let is_settled = match self.old_slot(old_cell, new_cell, index) {
                    Some(slot) => self.try_replace(self.old.target(old + slot), wanted),
                    // A feature that a node gains starts out deleted.
                    None => wanted_cell.is_absent(),
                };
                if !is_settled {
                    let value = self.spot(wanted);
                    self.draft.values.push((old, Slot::nth(index), value));
                }
            }
            if self.draft.values.len() > values_before || !old_cell.is_laid_out_like(new_cell) {
                self.draft.moves.push((
                    old,
                    if old_cell == new_cell {
                        Cell::ABSENT
                    } else {
                        new_cell
                    },
                ));
            } else if old_cell != new_cell {
                self.draft.sets.push((old, new_cell));
            }
        }
        for &list in self.new.appends.as_flattened() {
            let list = self.spot(self.new.target(list));
            self.draft.appends.push(list);
        }
        self.fill_added_nodes();
    }

    /// Has `new` stand wherever `old` stood, unless something else does.
    #[inline(always)]
    fn try_replace(&mut self, old: Address, new: Address) -> bool {
        if let Some(fate) = self.fates[old] {
            return fate == new;
        }
        self.fates[old] = Some(new);
        let spot = self.spot(new);
        self.draft.replacements.push((old, spot));
        true
    }

    /// Where a new node is, which is added if no old one has become it.
    fn spot(&mut self, new: Address) -> Spot {
        if let Some(spot) = self.spots[new] {
            return spot;
        }
        let (cell, added) = (
            self.new.cell(new),
            Address::from_index(self.draft.cells.len()),
        );
        let spot = if !cell.is_text() {
            let arity = if cell.is_node() {
                self.signature.arity(cell)
            } else {
                0
            };
            self.draft.cells.push(cell.unit());
            self.draft
                .cells
                .extend(std::iter::repeat_n(Cell::ABSENT.unit(), arity));
            self.unfilled.extend(cell.is_node().then_some((new, added)));
            Spot::Added(added)
        } else if let Some(unknown) = self.unknown(self.new.text(new)) {
            self.draft.strings.push(unknown);
            Spot::String(self.draft.strings.len() - 1)
        } else {
            self.draft
                .cells
                .extend_from_slice(cell::text_cells(&self.new.cells, new));
            Spot::Added(added)
        };
        *self.spots[new].insert(spot)
    }

    fn unknown(&self, text: &str) -> Option<Unknown> {
        let (stand_ins, so_far) = self.strings?;
        Some(match stand_ins.parse(text)? {
            StandIn::Own(number) => Unknown::Own(number),
            StandIn::FormWord {
                spelling_rules,
                word,
            } => Unknown::FormWord {
                ago: so_far - spelling_rules,
                word,
            },
        })
    }

    fn fill_added_nodes(&mut self) {
        while let Some((new, added)) = self.unfilled.pop() {
            for slot in Slot::all(self.signature.arity(self.new.cell(new))) {
                let ((value, cell), hole) = (self.new.resolve(new + slot), added + slot);
                if cell.is_leaf() && self.spots[value].is_none() {
                    self.spots[value] = Some(Spot::Added(hole));
                    self.draft.cells[hole.index()] = cell.unit();
                    continue;
                }
                match self.spot(value) {
                    Spot::Added(at) => {
                        self.draft.cells[hole.index()] = Cell::reference(hole, at).unit()
                    }
                    found => self.draft.links.push((hole, found)),
                }
            }
        }
    }

    /// Gives a register to each old node that the draft names, and to the nodes on the way to it.
    fn finish(self) -> Patch {
        let Differ {
            signature,
            old,
            ways,
            reached,
            draft,
            ..
        } = self;
        let mut registers = IdVec::<Address, Option<Register>>::filled(None, old.cells.len());
        registers[old.target(old.root)] = Some(Register::ROOT);
        let changed = draft
            .sets
            .iter()
            .chain(&draft.moves)
            .map(|&(node, _)| node)
            .chain(draft.replacements.iter().map(|&(node, _)| node));
        let spots = draft
            .links
            .iter()
            .chain(&draft.replacements)
            .map(|&(_, spot)| spot)
            .chain(draft.values.iter().map(|&(_, _, spot)| spot))
            .chain(draft.appends.iter().copied());
        let used = spots.filter_map(|spot| match spot {
            Spot::Old(node) => Some(node),
            _ => None,
        });
        let mut is_named = IdVec::filled(false, old.cells.len());
        for mut node in changed.chain(used) {
            while !std::mem::replace(&mut is_named[node], true)
                && let Some((above, _)) = ways[node]
            {
                node = above;
            }
        }
        // Breadth first, a `get` seldom waits for the one before it.
        let (mut gets, mut features) = (Vec::new(), Vec::new());
        for node in reached.into_iter().filter(|&node| is_named[node]) {
            let Some((above, slot)) = ways[node] else {
                continue;
            };
            gets.extend(registers[above].map(|node| Feature { node, slot }));
            features.push(
                signature
                    .features_of_node(old.cell(above))
                    .get(slot.index() - 1),
            );
            registers[node] = Some(Register::from_index(gets.len()));
        }

        let first_string = 1 + gets.len();
        let register =
            |node: Address| registers[node].expect("each old node that is named has been reached");
        let place = |spot| match spot {
            Spot::Old(node) => Place::Found(register(node)),
            Spot::String(index) => Place::Found(Register::from_index(first_string + index)),
            Spot::Added(at) => Place::Built(at),
        };
        let link = |&(hole, spot): &(Address, Spot)| match place(spot) {
            Place::Found(node) => Some((hole, node)),
            Place::Built(_) => None,
        };
        let on_register = |&(node, cell): &(Address, Cell)| (register(node), cell);
        let parts = PatchParts {
            gets,
            links: draft.links.iter().filter_map(link).collect(),
            sets: draft.sets.iter().map(on_register).collect(),
            moves: draft.moves.iter().map(on_register).collect(),
            values: draft
                .values
                .iter()
                .map(|&(node, slot, spot)| {
                    (
                        Feature {
                            node: register(node),
                            slot,
                        },
                        place(spot),
                    )
                })
                .collect(),
            replacements: draft
                .replacements
                .iter()
                .map(|&(node, spot)| (register(node), place(spot)))
                .collect(),
            appends: draft.appends.iter().copied().map(place).collect(),
            strings: draft.strings,
            cells: draft.cells,
        };
        Patch {
            packed: parts.pack(),
            features,
        }
    }
}
