//! List append on plain graphs: the steps that are forced, and the splits.

use super::graph::{Graph, Id};
use super::tally::{note, note_if};

impl Graph<'_> {
    fn is_null(&self, at: Id) -> bool {
        self.node(at).ty == self.signature.named("null")
    }

    /// The number of known elements, and the list after them.
    pub fn spine(&self, list: Id) -> (usize, Id) {
        let Some(rest) = self.get(list, "REST") else {
            return (0, self.find(list));
        };
        let (length, end) = self.spine(rest);
        (length + 1, end)
    }

    fn set_length(&mut self, list: Id, length: usize) -> Option<()> {
        let end = (0..length).try_fold(list, |list, _| self.value(list, "REST"))?;
        self.narrow(end, self.signature.named("null"))
    }

    /// Whether some append had a step to take that all its solutions share.
    pub(super) fn advance_an_append(&mut self) -> Option<bool> {
        for index in 0..self.appends.len() {
            let [front, back, whole] = self.appends[index].map(|list| self.find(list));
            let (back_length, back_end) = self.spine(back);
            let (whole_length, whole_end) = self.spine(whole);
            let twin = self.appends[..index]
                .iter()
                .find(|other| [front, whole] == [self.find(other[0]), self.find(other[2])]);
            if self.is_null(front) {
                self.appends.remove(index);
                self.unify(back, whole)?;
            } else if let Some(first) = self.get(front, "FIRST") {
                self.appends[index] =
                    [self.value(front, "REST")?, back, self.value(whole, "REST")?];
                let place = self.value(whole, "FIRST")?;
                self.unify(first, place)?;
            } else if back_end == whole_end
                || self.is_null(whole_end)
                    && (self.is_null(back_end) || whole_length <= back_length)
            {
                self.set_length(front, whole_length.checked_sub(back_length)?)?;
            } else if let Some(&[_, other_back, _]) = twin {
                self.appends.remove(index);
                self.unify(back, other_back)?;
            } else {
                continue;
            }
            note("append step");
            return Some(true);
        }
        Some(false)
    }

    /// Settled, with each append whose whole is known to its end split in every way.
    pub fn solutions(self) -> Vec<Self> {
        let Some(graph) = self.settled() else {
            return Vec::new();
        };
        let is_known = |append: &&[Id; 3]| graph.is_null(graph.spine(append[2]).1);
        let Some(&[front, _, whole]) = graph.appends.iter().find(is_known) else {
            return vec![graph];
        };
        let mut solutions = Vec::new();
        for length in 0..=graph.spine(whole).0 {
            let mut split = graph.clone();
            if split.set_length(front, length).is_some() {
                solutions.extend(split.solutions());
            }
        }
        note_if(solutions.len() > 1, "append split");
        solutions
    }
}
