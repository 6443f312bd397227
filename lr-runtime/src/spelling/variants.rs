//! Takes a query, gives the ways in which the grammar may have written it.
//!
//! `STRASSE` may be `strasse` or `straße`, and in a DELPH-IN grammar `á` may be one code point or
//! two. Only letters that the grammar has are tried, so most queries have one way.

use std::borrow::Cow;

use super::normal::{composed, is_joining, last_letters, without};
use crate::format::spelling::{Normal, Respelling, Speller};
use crate::limits;

#[derive(Default)]
pub struct Variants {
    pub forms: Vec<String>,
    /// Whether a limit has left some out.
    pub truncated: bool,
}

impl<'a> Speller<'a> {
    /// The query as forms compare, if that is quick to tell and there is no other way to write it.
    #[inline]
    pub fn only_variant<'q>(&self, query: &'q str) -> Option<Cow<'q, str>> {
        let normal = self.normal.get();
        if query.is_ascii() {
            let form = normal.compared(query);
            let is_within = |each: Respelling| {
                let mut starts = (0..form.len()).map(|start| form[start..].chars());
                starts.any(|rest| rest.take(each.in_query.len()).eq(each.in_query.iter()))
            };
            let all = self.respellings.ids().map(|index| self.respelling(index));
            let mut plain = all.take_while(|each| each.in_query.get(0).is_ascii());
            return (!plain.any(is_within)).then_some(form);
        }
        match normal {
            Normal::Composed => Some(composed(query)),
            Normal::WrittenLower if self.respellings.count() == 0 => {
                Some(normal.compared(&composed(query)).into_owned().into())
            }
            _ => None,
        }
    }

    /// There is at least one.
    pub fn variants(&self, query: &str) -> Variants {
        let normal = self.normal.get();
        if let Some(only) = self.only_variant(query) {
            return Variants {
                forms: vec![only.into_owned()],
                truncated: false,
            };
        }
        // The letters still to be written are turned, so that the next one is the last.
        let turned = normal.in_query(query).into_iter().rev().collect();
        let mut work: Vec<(String, Vec<char>)> = vec![(String::new(), turned)];
        let mut forms = Vec::new();
        for _ in 0..limits::VARIANT_STEPS {
            let Some((mut form, mut rest)) = work.pop_if(|_| forms.len() < limits::VARIANTS) else {
                break;
            };
            loop {
                for each in last_letters(&rest)
                    .into_iter()
                    .flat_map(|next| self.respellings_from(next))
                {
                    let after = without(&rest, each.in_query.iter().rev());
                    work.extend(after.map(|after| (format!("{form}{}", each.letter), after)));
                }
                match rest.pop() {
                    None => break forms.push(normal.kept(&form).into_owned()),
                    // Such a letter stands by itself only if the grammar has it, and is then a respelling.
                    Some(next) if !normal.composes() && is_joining(next) => break,
                    Some(next) => form.push(next),
                }
            }
        }
        forms.sort_unstable();
        forms.dedup();
        if forms.is_empty() {
            forms.push(normal.compared(query).into_owned());
        }
        Variants {
            forms,
            truncated: !work.is_empty(),
        }
    }

    /// Those that start with `first` in a query.
    fn respellings_from(&self, first: char) -> impl Iterator<Item = Respelling<'a>> {
        let start_of = |index| self.respelling(index).in_query.get(0);
        let (mut low, mut high) = (0, self.respellings.count());
        while low < high {
            let middle = low.midpoint(high);
            if start_of(middle) < first {
                low = middle + 1
            } else {
                high = middle
            }
        }
        let later = (low..self.respellings.count()).map(|index| self.respelling(index));
        later.take_while(move |each| each.in_query.get(0) == first)
    }

    /// A string of a structure as the grammar would have it, in its own letter case.
    pub fn kept<'t>(&self, text: &'t str) -> Cow<'t, str> {
        match self.respellings.count() {
            0 => composed(text),
            _ => self.normal.get().kept(text),
        }
    }
}
