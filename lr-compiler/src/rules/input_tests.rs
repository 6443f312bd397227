//! Takes a rule's structure, gives the tests that a word has to pass.
//!
//! A word already satisfies its type constraints. So the tests are run on the most general word,
//! and each that this word already passes is left out.

use lr_runtime::internal::format::cell::{self, Cell, Kind};
use lr_runtime::internal::format::programs::Test;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, Unifier};
use lr_runtime::internal::ids::{Address, FeatureId, Id, IdVec, Register};

lr_runtime::declare_ids! {
    /// An arc of the input. The first leads to its root.
    ArcId,
}

struct Arc {
    from: Option<(ArcId, FeatureId)>,
    /// Given only if something needs the arc's node.
    register: Option<Register>,
}

pub struct InputTests<'a> {
    signature: &'a Signature<'a>,
    rule: &'a Graph,
    deleted: &'a [FeatureId],
    /// It subsumes the rule's input throughout, so no step on it can clash.
    general: Unifier<'a>,
    arcs: IdVec<ArcId, Arc>,
    /// For each cell of the rule, the first arc to it and that arc's node in the general word.
    visits: IdVec<Address, Option<(ArcId, Address)>>,
    pub tests: Vec<Test<String>>,
    registers: usize,
    restored: bool,
    /// Where the input's cells end.
    pub end: Address,
}

impl<'a> InputTests<'a> {
    /// `rule` is canonical.
    pub fn new(signature: &'a Signature<'a>, rule: &'a Graph, deleted: &'a [FeatureId]) -> Self {
        let mut tests = InputTests {
            signature,
            rule,
            deleted,
            general: Unifier::new(signature, Graph::top()),
            arcs: IdVec::default(),
            visits: IdVec::filled(None, rule.cells.len()),
            tests: Vec::new(),
            registers: 1,
            restored: false,
            end: Address::FIRST,
        };
        tests.cover();
        tests
    }

    fn cover(&mut self) {
        let root = self.arcs.add(Arc {
            from: None,
            register: Some(Register::ROOT),
        });
        let mut work = vec![(self.rule.root, root, self.general.graph.root)];
        while let Some((slot, arc, general)) = work.pop() {
            let (at, cell) = self.rule.resolve(slot);
            if let Some((first_arc, first)) = self.visits[at] {
                if self.general.graph.target(first) != self.general.graph.target(general) {
                    let test = Test::Equate(self.register(first_arc), self.register(arc));
                    self.tests.push(test);
                    self.general.unify(first, general).ok();
                }
                continue;
            }
            self.visits[at] = Some((arc, general));
            self.test_value(at, cell, arc, general);
            if !cell.is_node() {
                continue;
            }
            let mut children: Vec<_> = self.signature.slots_of(cell).collect();
            // A derived input has no daughters, so a path through them is the last resort.
            children.sort_by_key(|(_, feature)| arc == root && self.deleted.contains(feature));
            for (slot, feature) in children.into_iter().rev() {
                let below = self.arcs.add(Arc {
                    from: Some((arc, feature)),
                    register: None,
                });
                work.extend(
                    self.general
                        .descend(general, feature)
                        .map(|child| (at + slot, below, child)),
                );
            }
        }
    }

    fn test_value(&mut self, at: Address, cell: Cell, arc: ArcId, general: Address) {
        let size = match cell.kind() {
            Kind::Text => cell::text_cells(&self.rule.cells, at).len(),
            Kind::Node => 1 + self.signature.arity(cell),
            Kind::Leaf | Kind::Reference => 1,
        };
        self.end = self.end.max(Address::from_index(at.index() + size));
        if cell.is_text() {
            if !self.general.graph.view_at(general).is_text() {
                let (node, text) = (self.register(arc), self.rule.text(at));
                self.tests.push(Test::Text {
                    node,
                    text: text.to_owned(),
                });
                self.general.bind_text(general, text).ok();
            }
        } else if self.general.type_at(general) != cell.ty() {
            let (node, ty) = (self.register(arc), cell.ty());
            self.tests.push(Test::Narrow { node, ty });
            self.general.narrow(general, ty).ok();
        }
    }

    pub fn register_of(&mut self, at: Address) -> Register {
        let (arc, _) = self.visits[at].expect("every cell before the template is the input's");
        self.register(arc)
    }

    fn register(&mut self, mut arc: ArcId) -> Register {
        let mut missing = Vec::new();
        while let Arc {
            from: Some((above, feature)),
            register: None,
        } = self.arcs[arc]
        {
            missing.push((arc, feature));
            arc = above;
        }
        let mut node = self.arcs[arc].register.unwrap_or(Register::ROOT);
        for (arc, feature) in missing.into_iter().rev() {
            if node == Register::ROOT
                && self.deleted.contains(&feature)
                && !std::mem::replace(&mut self.restored, true)
            {
                self.tests.push(Test::Restore {
                    ty: self.rule.view().ty(self.signature),
                });
            }
            self.tests.push(Test::Get { node, feature });
            node = Register::from_index(self.registers);
            self.arcs[arc].register = Some(node);
            self.registers += 1;
        }
        node
    }
}
