//! The part of subsumption that concerns appends: whether each one of the general graph waits in
//! the specific graph too, or has been carried out there.
//!
//! A list that no path reaches may stand for any list, so this searches. It writes the lists that
//! it tries beside the specific graph.

use super::embedding::Embedding;
use crate::format::cell::{self, Cell};
use crate::format::signature::Append;
use crate::ids::{Address, IdVec, Slot};
use crate::limits;

/// One way for an append to hold: after `skipped` elements that its front and whole share, it is
/// `front ++ back = whole`.
#[derive(Clone, Copy)]
struct Way {
    skipped: usize,
    /// `None` for the empty list.
    front: Option<Address>,
    /// `None` for the general graph's own back, and whatever whole that makes.
    back_and_whole: Option<(Address, Address)>,
}

/// An append with ways still to try, and the search as it was before it.
struct Choice {
    append: Append,
    ways: Vec<Way>,
    images: IdVec<Address, Option<Address>>,
    others: Vec<Append>,
}

impl Embedding<'_> {
    pub fn entails_appends(&mut self) -> bool {
        let mut others = self.general.appends.clone();
        let mut choices: Vec<Choice> = Vec::new();
        let mut dead_ends = 0;
        while let Some(mut append) = self.take_best_known(&mut others) {
            let mut ways = self.ways(append);
            loop {
                let way = ways.pop();
                if !ways.is_empty() {
                    choices.push(Choice {
                        append,
                        ways,
                        images: self.images.clone(),
                        others: others.clone(),
                    });
                }
                if way.and_then(|way| self.follow(append, way)).is_some() {
                    break;
                }
                dead_ends += 1;
                let Some(choice) = choices
                    .pop()
                    .filter(|_| dead_ends < limits::SUBSUMPTION_DEAD_ENDS)
                else {
                    return false;
                };
                (append, ways) = (choice.append, choice.ways);
                (self.images, others) = (choice.images, choice.others);
            }
        }
        true
    }

    fn image(&self, general: Address) -> Option<Address> {
        self.images[self.general.target(general)]
    }

    fn take_best_known(&self, appends: &mut Vec<Append>) -> Option<Append> {
        let known = |&index: &usize| {
            let [front, back, whole] = appends[index].map(|list| self.image(list).is_some());
            (whole, front, back)
        };
        let best = (0..appends.len()).max_by_key(known)?;
        Some(appends.swap_remove(best))
    }

    /// The likeliest last.
    fn ways(&mut self, append: Append) -> Vec<Way> {
        let [mut front, back, mut whole] = append.map(|list| self.image(list));
        let (mut waiting, mut finished) = (Vec::new(), Vec::new());
        for skipped in 0.. {
            let fits = |rest: &Append| {
                let mut pairs = [front, back, whole].into_iter().zip(rest);
                pairs.all(|(known, &list)| known.is_none_or(|known| known == list))
            };
            let graph = &self.specific.graph;
            let all = graph
                .appends
                .iter()
                .map(|other| other.map(|at| graph.target(at)));
            waiting.extend(all.filter(fits).map(|[front, back, whole]| Way {
                skipped,
                front: Some(front),
                back_and_whole: Some((back, whole)),
            }));
            let may_end = front.map_or(whole.is_some(), |front| {
                graph.view_at(front).is_null(self.signature)
            });
            if may_end && (whole.is_none() || back.is_none() || back == whole) {
                finished.push(Way {
                    skipped,
                    front: None,
                    back_and_whole: whole.zip(whole),
                });
            }
            match [front, whole].map(|list| self.split(list?)) {
                [Some(one), Some(other)] if one.0 == other.0 => {
                    (front, whole) = (Some(one.1), Some(other.1))
                }
                [None, Some((_, rest))] if front.is_none() => whole = Some(rest),
                [Some((_, rest)), None] if whole.is_none() => front = Some(rest),
                _ => {
                    if whole.is_none() && front.is_some() && !may_end {
                        // Any two lists have a whole.
                        finished.push(Way {
                            skipped,
                            front,
                            back_and_whole: None,
                        });
                    }
                    break;
                }
            }
        }
        finished.extend(waiting.into_iter().rev());
        finished
    }

    /// Gives the lists of an append that have no image the ones that `way` says.
    fn follow(&mut self, append: Append, way: Way) -> Option<()> {
        let lists = self.signature.lists()?;
        let [known_front, _, known_whole] = append.map(|list| self.image(list));
        let (back, whole) = way.back_and_whole.unwrap_or_else(|| {
            let back = self.witness(append[1]);
            let Some(front) = way.front else {
                return (back, back);
            };
            let whole = self.specific.graph.push(Cell::leaf(lists.list));
            self.specific.graph.appends.push([front, back, whole]);
            (back, whole)
        });
        let front = way
            .front
            .unwrap_or_else(|| self.specific.graph.push(Cell::leaf(lists.null)));
        let model = known_front.or(known_whole);
        let mut complete = |known: Option<Address>, rest| {
            known.or_else(|| self.with_start_of(model, way.skipped, rest))
        };
        let images = [
            complete(known_front, front)?,
            back,
            complete(known_whole, whole)?,
        ];
        (0..3)
            .all(|list| self.extend(append[list], images[list]).is_ok())
            .then_some(())
    }

    /// A new list: the first `count` elements of `model`, and then `rest`.
    fn with_start_of(
        &mut self,
        mut model: Option<Address>,
        count: usize,
        rest: Address,
    ) -> Option<Address> {
        let (signature, lists) = (self.signature, self.signature.lists()?);
        let start = self.specific.graph.push(Cell::leaf(lists.list));
        let mut end = start;
        for _ in 0..count {
            let (element, others) = self.split(model?)?;
            model = Some(others);
            let graph = &mut self.specific.graph;
            let cons = graph.push_constraint(signature, lists.cons);
            graph.forward(end, cons);
            let first = graph.child(signature, cons, lists.first)?;
            graph.forward(first, element);
            end = graph.child(signature, cons, lists.rest)?;
        }
        self.specific.graph.forward(end, rest);
        Some(start)
    }

    /// The image of a general node. What has none gets a copy of itself.
    fn witness(&mut self, general: Address) -> Address {
        let graph = &mut self.specific.graph;
        let start = graph.push(Cell::ABSENT);
        let mut work = vec![(general, start)];
        while let Some((general, slot)) = work.pop() {
            let (at, cell) = self.general.resolve(general);
            let image = *self.images[at].get_or_insert_with(|| {
                if cell.is_text() {
                    return graph.push_cells(cell::text_cells(&self.general.cells, at));
                }
                let copy = graph.push(cell);
                if cell.is_node() {
                    let slots = Slot::all(self.signature.arity(cell));
                    work.extend(slots.map(|slot| (at + slot, graph.push(Cell::ABSENT))));
                }
                copy
            });
            graph.forward(slot, image);
        }
        graph.target(start)
    }

    /// The first element and the rest of a specific list, if it is known to have them.
    fn split(&mut self, list: Address) -> Option<(Address, Address)> {
        let (signature, lists) = (self.signature, self.signature.lists()?);
        if !signature.subsumes(lists.cons, self.specific.graph.view_at(list).ty(signature)) {
            return None;
        }
        let (node, cell) = self.specific.open(signature, list);
        let at = |feature| {
            self.specific
                .graph
                .target(node + signature.known_slot(cell, feature))
        };
        Some((at(lists.first), at(lists.rest)))
    }
}
