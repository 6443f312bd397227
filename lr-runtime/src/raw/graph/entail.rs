//! The part of subsumption that concerns appends: whether each one of the general graph waits in
//! the specific graph too, or has been carried out there.
//!
//! A list that no path reaches may stand for any list, so this searches. It writes the lists that
//! it tries beside the specific graph.

use super::Append;
use super::subsume::Embedding;
use crate::raw::cell::{self, NODE, NONE, TEXT};

/// Dead ends after which the search gives up.
const MOST_FAILURES: usize = 1 << 12;

/// One way for an append to hold: after `skipped` elements that its front and whole share, it is
/// `rest`. There `NONE` is the empty list as the front, and the general graph's own as the back.
#[derive(Clone, Copy)]
struct Way {
    skipped: usize,
    rest: Append,
}

/// An append with ways still to try, and the search as it was before it.
struct Choice {
    append: Append,
    ways: Vec<Way>,
    images: Vec<u32>,
    others: Vec<Append>,
}

impl Embedding<'_> {
    pub fn entails_appends(&mut self) -> bool {
        let mut others = self.general.appends.clone();
        let mut choices: Vec<Choice> = Vec::new();
        let mut failures = 0;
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
                failures += 1;
                let Some(choice) = choices.pop().filter(|_| failures < MOST_FAILURES) else {
                    return false;
                };
                (append, ways) = (choice.append, choice.ways);
                (self.images, others) = (choice.images, choice.others);
            }
        }
        true
    }

    fn image(&self, general: u32) -> u32 {
        self.images[self.general.resolve(general).0 as usize]
    }

    fn take_best_known(&self, appends: &mut Vec<Append>) -> Option<Append> {
        let known = |&index: &usize| {
            let [front, back, whole] = appends[index].map(|list| self.image(list) != NONE);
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
                pairs.all(|(known, &list)| known == NONE || known == list)
            };
            let graph = &self.specific.graph;
            let all = graph.appends.iter();
            let all = all.map(|other| other.map(|at| graph.resolve(at).0));
            waiting.extend(all.filter(fits).map(|rest| Way { skipped, rest }));
            let may_end = if front == NONE {
                whole != NONE
            } else {
                self.is_null(front)
            };
            if may_end && (whole == NONE || back == NONE || back == whole) {
                let rest = [NONE, whole, whole];
                finished.push(Way { skipped, rest });
            }
            match [front, whole].map(|list| self.split(list)) {
                [Some(one), Some(other)] if one.0 == other.0 => (front, whole) = (one.1, other.1),
                [None, Some((_, rest))] if front == NONE => whole = rest,
                [Some((_, rest)), None] if whole == NONE => front = rest,
                _ => {
                    if whole == NONE && front != NONE && !may_end {
                        // Any two lists have a whole.
                        let rest = [front, NONE, NONE];
                        finished.push(Way { skipped, rest });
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
        let lists = self.signature.built_ins;
        let [known_front, _, known_whole] = append.map(|list| self.image(list));
        let [mut front, mut back, mut whole] = way.rest;
        if back == NONE {
            back = self.witness(append[1]);
            whole = back;
            if front != NONE {
                whole = self.specific.graph.push(cell::leaf(lists.list));
                self.specific.graph.appends.push([front, back, whole]);
            }
        }
        if front == NONE {
            front = self.specific.graph.push(cell::leaf(lists.null));
        }
        let model = if known_front == NONE {
            known_whole
        } else {
            known_front
        };
        let mut complete = |known: u32, rest: u32| match known {
            NONE => self.with_start_of(model, way.skipped, rest),
            _ => Some(known),
        };
        let images = [
            complete(known_front, front)?,
            back,
            complete(known_whole, whole)?,
        ];
        (0..3)
            .all(|list| self.extend(append[list], images[list]))
            .then_some(())
    }

    /// A new list: the first `count` elements of `model`, and then `rest`.
    fn with_start_of(&mut self, mut model: u32, count: usize, rest: u32) -> Option<u32> {
        let (signature, lists) = (self.signature, self.signature.built_ins);
        let start = self.specific.graph.push(cell::leaf(lists.list));
        let mut end = start;
        for _ in 0..count {
            let element;
            (element, model) = self.split(model)?;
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
    fn witness(&mut self, general: u32) -> u32 {
        let start = self.specific.graph.push(cell::ABSENT);
        let mut work = vec![(general, start)];
        while let Some((general, slot)) = work.pop() {
            let (at, value) = self.general.resolve(general);
            let graph = &mut self.specific.graph;
            if self.images[at as usize] == NONE {
                self.images[at as usize] = match cell::kind(value) {
                    TEXT => graph.push_cells(cell::text_cells(&self.general.cells, at as usize)),
                    _ => graph.push(value),
                };
                if cell::kind(value) == NODE {
                    let slots = at + 1..=at + self.signature.arity(value);
                    work.extend(slots.map(|slot| (slot, graph.push(cell::ABSENT))));
                }
            }
            graph.forward(slot, self.images[at as usize]);
        }
        self.specific.graph.resolve(start).0
    }

    fn is_null(&self, list: u32) -> bool {
        let ty = self.signature.type_of(self.specific.graph.resolve(list).1);
        self.signature.subsumes(self.signature.built_ins.null, ty)
    }

    /// The first element and the rest of a specific list, if it is known to have them.
    fn split(&mut self, list: u32) -> Option<(u32, u32)> {
        let (signature, lists) = (self.signature, self.signature.built_ins);
        let (_, value) = (list != NONE).then(|| self.specific.graph.resolve(list))?;
        if !signature.subsumes(lists.cons, signature.type_of(value)) {
            return None;
        }
        let (node, value) = self.open(list);
        let at = |feature| {
            self.specific
                .graph
                .resolve(node + signature.slot(value, feature))
                .0
        };
        Some((at(lists.first), at(lists.rest)))
    }
}
