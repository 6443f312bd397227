//! List append as a constraint: it goes as far as its lists are known, and waits for the rest.

use super::unify::MOST_CELLS;
use super::{Append, Failure, Graph, Unifier, View};
use crate::raw::signature::Signature;

/// What is known of a list: its first elements, and whether it ends after them.
#[derive(Clone, Copy)]
struct Spine {
    length: u32,
    end: u32,
    closed: bool,
}

/// Steps of waking after which, and after each doubling of which, it looks for an endless loop.
const STEPS_BEFORE_SUSPICION: u32 = 64;

impl Unifier<'_> {
    /// Adds `front ++ back = whole`. It takes effect at the next `wake`.
    pub fn add_append(&mut self, append: Append) -> Option<()> {
        for list in append {
            self.narrow(list, self.signature.built_ins.list)?;
        }
        self.graph.appends.push(append);
        Some(())
    }

    /// Carries out all that the waiting appends have only one way of doing.
    #[inline]
    pub fn wake(&mut self) -> Option<()> {
        if self.graph.appends.is_empty() {
            Some(())
        } else {
            self.wake_all()
        }
    }

    fn wake_all(&mut self) -> Option<()> {
        let (mut steps, mut suspicious) = (0, STEPS_BEFORE_SUSPICION);
        loop {
            let steps_before = steps;
            let mut index = 0;
            while index < self.graph.appends.len() {
                if !self.advance(index)? {
                    index += 1;
                    continue;
                }
                steps += 1;
                if steps == suspicious {
                    suspicious *= 2;
                    self.refuse_endless_growth()?;
                }
            }
            if steps == steps_before && !self.merge_twins()? {
                return Some(());
            }
        }
    }

    /// Takes one step with an append, and says whether there was one to take.
    fn advance(&mut self, index: usize) -> Option<bool> {
        let lists = self.signature.built_ins;
        let [front, back, whole] = self.graph.appends[index];
        if self.signature.subsumes(lists.null, self.type_at(front)) {
            self.graph.appends.swap_remove(index);
            self.unify(back, whole)?;
            return Some(true);
        }
        if self.signature.subsumes(lists.cons, self.type_at(front)) {
            let element = self.descend(front, lists.first)?;
            let place = self.descend(whole, lists.first)?;
            self.unify(element, place)?;
            self.graph.appends[index] = [
                self.descend(front, lists.rest)?,
                back,
                self.descend(whole, lists.rest)?,
            ];
            return Some(true);
        }
        let (back_spine, whole_spine) = (self.spine(back)?, self.spine(whole)?);
        let room = whole_spine.length.checked_sub(back_spine.length);
        let same_end = whole_spine.end == back_spine.end || whole_spine.closed && back_spine.closed;
        match room {
            None if same_end || whole_spine.closed => self.fail(Failure::Append(whole)),
            Some(room) if same_end || whole_spine.closed && room == 0 => {
                self.close_list(front, room)?;
                Some(true)
            }
            _ => Some(false),
        }
    }

    /// Two appends with the same front and whole have the same back, and are then one.
    fn merge_twins(&mut self) -> Option<bool> {
        let mut appends = std::mem::take(&mut self.graph.appends);
        for append in &mut appends {
            *append = append.map(|at| self.graph.resolve(at).0);
        }
        appends.sort_unstable_by_key(|&[front, back, whole]| (front, whole, back));
        appends.dedup();
        let twins = appends
            .array_windows()
            .find(|[one, other]| one[0] == other[0] && one[2] == other[2]);
        let backs = twins.map(|[one, other]| (one[1], other[1]));
        self.graph.appends = appends;
        match backs {
            Some((one, other)) => self.unify(one, other).map(|()| true),
            None => Some(false),
        }
    }

    fn spine(&mut self, list: u32) -> Option<Spine> {
        let lists = self.signature.built_ins;
        let (mut length, mut end) = (0, list);
        while self.signature.subsumes(lists.cons, self.type_at(end)) {
            (length, end) = (length + 1, self.descend(end, lists.rest)?);
            if length > self.graph.end() {
                return self.fail(Failure::Cycle);
            }
        }
        let closed = self.signature.subsumes(lists.null, self.type_at(end));
        Some(Spine {
            length,
            end: self.graph.resolve(end).0,
            closed,
        })
    }

    /// Makes a list have exactly `length` elements.
    pub fn close_list(&mut self, list: u32, length: u32) -> Option<()> {
        let lists = self.signature.built_ins;
        let end = self.descend_path(list, (0..length).map(|_| lists.rest))?;
        self.narrow(end, lists.null)
    }

    /// A whole is at least as long as its front. Where that makes a list longer than itself,
    /// waking would go on for ever, and no finite list fits.
    fn refuse_endless_growth(&mut self) -> Option<()> {
        if self.graph.end() > MOST_CELLS {
            return self.fail(Failure::TooLarge);
        }
        let mut bounds = Vec::new();
        for [front, _, whole] in self.graph.appends.clone() {
            let (front_spine, whole_spine) = (self.spine(front)?, self.spine(whole)?);
            let excess = i64::from(front_spine.length) - i64::from(whole_spine.length);
            bounds.push((front_spine.end, whole_spine.end, excess, whole));
        }
        let mut least = rustc_hash::FxHashMap::<u32, i64>::default();
        let mut raised = None;
        for _ in 0..=bounds.len() {
            raised = None;
            for &(shorter, longer, excess, whole) in &bounds {
                let needed = least.get(&shorter).unwrap_or(&0) + excess;
                if needed > *least.get(&longer).unwrap_or(&0) {
                    least.insert(longer, needed);
                    raised = Some(whole);
                }
            }
            if raised.is_none() {
                break;
            }
        }
        raised.map_or(Some(()), |whole| self.fail(Failure::Append(whole)))
    }

    /// A waiting append that has several solutions because its whole is known to the end: its
    /// front, and the greatest length that the front can have.
    pub fn splittable_append(&mut self) -> Option<(u32, u32)> {
        (0..self.graph.appends.len()).find_map(|index| {
            let [front, back, whole] = self.graph.appends[index];
            let (back, whole) = (self.spine(back)?, self.spine(whole)?);
            whole
                .closed
                .then_some((front, whole.length.saturating_sub(back.length)))
        })
    }
}

impl Graph {
    /// Keeps the appends that unification merges with their copies: those whose front and whole
    /// are reached from the root, or from the back of another such append.
    pub fn keep_identifiable_appends(&mut self, signature: &Signature) {
        if self.appends.is_empty() {
            return;
        }
        let mut others = std::mem::take(&mut self.appends);
        let mut uses = vec![0; self.cells.len()];
        self.count_uses(signature, self.root, &mut uses);
        while let Some(index) = others.iter().position(|&[front, _, whole]| {
            [front, whole]
                .iter()
                .all(|&at| uses[self.resolve(at).0 as usize] > 0)
        }) {
            let append = others.swap_remove(index);
            self.count_uses(signature, append[1], &mut uses);
            self.appends.push(append);
        }
    }

    /// The fewest elements that a list of this graph can have, counting what waiting appends
    /// will add to it.
    pub fn least_length<'g>(&'g self, signature: &Signature<'g>, list: View<'g>) -> u32 {
        let mut unused = self.appends.clone();
        let (mut length, mut lists) = (0, vec![list]);
        while let Some(list) = lists.pop() {
            let (known, end) = list.spine(signature);
            length += known;
            if let Some(index) = unused
                .iter()
                .position(|append| View::new(&self.cells, append[2]).is(end))
            {
                let [front, back, _] = unused.swap_remove(index);
                lists.extend([front, back].map(|at| View::new(&self.cells, at)));
            }
        }
        length
    }
}
