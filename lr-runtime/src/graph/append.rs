//! List append as a constraint: it goes as far as its lists are known, and waits for the rest.

use rustc_hash::FxHashMap;

use super::arena::Graph;
use super::cells::Cells;
use super::unify::{Cause, Outcome, Unifier};
use super::view::View;
use crate::format::signature::{Append, Lists, Signature};
use crate::ids::{Address, Id};
use crate::limits;

/// What is known of a list: its first elements, and whether it ends after them.
#[derive(Clone, Copy)]
struct Spine {
    length: usize,
    end: Address,
    closed: bool,
}

/// A waiting append with several solutions, because its whole is known to the end.
pub struct Splittable {
    pub front: Address,
    /// The greatest length that the front can have.
    pub longest: usize,
}

impl<G: Cells> Unifier<'_, G> {
    fn lists(&mut self) -> Outcome<Lists> {
        self.signature
            .lists()
            .map_or_else(|| self.fail(Cause::Other), Ok)
    }

    /// Adds `front ++ back = whole`. It takes effect at the next `wake`.
    pub fn add_append(&mut self, append: Append) -> Outcome {
        let lists = self.lists()?;
        for list in append {
            self.narrow(list, lists.list)?;
        }
        self.graph.appends().push(append);
        Ok(())
    }

    /// Wakes the appends and refuses a cycle.
    pub fn settle(&mut self) -> Outcome {
        self.wake()?;
        self.refuse_cycle()
    }

    /// Carries out all that the waiting appends have only one way of doing.
    #[inline]
    pub fn wake(&mut self) -> Outcome {
        if self.graph.appends().is_empty() {
            Ok(())
        } else {
            self.wake_all()
        }
    }

    fn wake_all(&mut self) -> Outcome {
        let (mut steps, mut next_check) = (0, limits::STEPS_BEFORE_LOOP_CHECK);
        loop {
            let steps_before = steps;
            let mut index = 0;
            while index < self.graph.appends().len() {
                if !self.advance(index)? {
                    index += 1;
                    continue;
                }
                steps += 1;
                if steps == next_check {
                    next_check *= 2;
                    self.refuse_endless_growth()?;
                }
            }
            if steps == steps_before && !self.merge_twins()? {
                return Ok(());
            }
        }
    }

    /// Takes one step with an append, and says whether there was one to take.
    fn advance(&mut self, index: usize) -> Outcome<bool> {
        let lists = self.lists()?;
        let [front, back, whole] = self.graph.appends()[index];
        if self.signature.subsumes(lists.null, self.type_at(front)) {
            self.graph.appends().swap_remove(index);
            self.unify(back, whole)?;
            return Ok(true);
        }
        if self.signature.subsumes(lists.cons, self.type_at(front)) {
            let element = self.descend(front, lists.first)?;
            let place = self.descend(whole, lists.first)?;
            self.unify(element, place)?;
            let front = self.descend(front, lists.rest)?;
            let whole = self.descend(whole, lists.rest)?;
            self.graph.appends()[index] = [front, back, whole];
            return Ok(true);
        }
        let (back_spine, whole_spine) = (self.spine(back)?, self.spine(whole)?);
        let room = whole_spine.length.checked_sub(back_spine.length);
        let same_end = whole_spine.end == back_spine.end || whole_spine.closed && back_spine.closed;
        match room {
            None if same_end || whole_spine.closed => self.fail(Cause::Append(whole)),
            Some(room) if same_end || whole_spine.closed && room == 0 => {
                self.close_list(front, room)?;
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Two appends with the same front and whole have the same back, and are then one.
    fn merge_twins(&mut self) -> Outcome<bool> {
        let mut appends = std::mem::take(self.graph.appends());
        for append in &mut appends {
            *append = append.map(|at| self.graph.target(at));
        }
        appends.sort_unstable_by_key(|&[front, back, whole]| (front, whole, back));
        appends.dedup();
        let twins = appends
            .array_windows()
            .find(|[one, other]| one[0] == other[0] && one[2] == other[2]);
        let backs = twins.map(|[one, other]| (one[1], other[1]));
        *self.graph.appends() = appends;
        match backs {
            Some((one, other)) => self.unify(one, other).map(|()| true),
            None => Ok(false),
        }
    }

    fn spine(&mut self, list: Address) -> Outcome<Spine> {
        let lists = self.lists()?;
        let (mut length, mut end) = (0, list);
        while self.signature.subsumes(lists.cons, self.type_at(end)) {
            (length, end) = (length + 1, self.descend(end, lists.rest)?);
            if length > self.graph.count() {
                return self.fail(Cause::Cycle);
            }
        }
        let closed = self.signature.subsumes(lists.null, self.type_at(end));
        Ok(Spine {
            length,
            end: self.graph.target(end),
            closed,
        })
    }

    /// Makes a list have exactly `length` elements.
    pub fn close_list(&mut self, list: Address, length: usize) -> Outcome {
        let lists = self.lists()?;
        let end = self.descend_path(list, std::iter::repeat_n(lists.rest, length))?;
        self.narrow(end, lists.null)
    }

    /// A whole is at least as long as its front. Where that makes a list longer than itself,
    /// waking would go on for ever, and no finite list fits.
    fn refuse_endless_growth(&mut self) -> Outcome {
        self.check_room(0)?;
        let mut bounds = Vec::new();
        for [front, _, whole] in self.graph.appends().clone() {
            bounds.push((self.spine(front)?, self.spine(whole)?, whole));
        }
        // For the unknown end of each list, the fewest elements that it must have.
        let mut least = FxHashMap::<Address, usize>::default();
        let mut raised = None;
        for _ in 0..=bounds.len() {
            raised = None;
            for &(shorter, longer, whole) in &bounds {
                let needed = (least.get(&shorter.end).unwrap_or(&0) + shorter.length)
                    .saturating_sub(longer.length);
                if needed > *least.get(&longer.end).unwrap_or(&0) {
                    least.insert(longer.end, needed);
                    raised = Some(whole);
                }
            }
            if raised.is_none() {
                break;
            }
        }
        raised.map_or(Ok(()), |whole| self.fail(Cause::Append(whole)))
    }

    pub fn splittable_append(&mut self) -> Outcome<Option<Splittable>> {
        for index in 0..self.graph.appends().len() {
            let [front, back, whole] = self.graph.appends()[index];
            let (back, whole) = (self.spine(back)?, self.spine(whole)?);
            if whole.closed {
                let longest = whole.length.saturating_sub(back.length);
                return Ok(Some(Splittable { front, longest }));
            }
        }
        Ok(None)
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
                .all(|&at| uses[self.target(at).index()] > 0)
        }) {
            let append = others.swap_remove(index);
            self.count_uses(signature, append[1], &mut uses);
            self.appends.push(append);
        }
    }

    /// The fewest elements that a list of this graph can have, counting what waiting appends
    /// will add to it.
    pub fn least_length<'g>(&'g self, signature: &Signature<'g>, list: View<'g>) -> usize {
        let mut unused = self.appends.clone();
        let (mut length, mut lists) = (0, vec![list]);
        while let Some(list) = lists.pop() {
            let (known, end) = list.spine(signature);
            length += known;
            if let Some(index) = unused
                .iter()
                .position(|append| self.view_at(append[2]).is(end))
            {
                let [front, back, _] = unused.swap_remove(index);
                lists.extend([front, back].map(|at| self.view_at(at)));
            }
        }
        length
    }
}
