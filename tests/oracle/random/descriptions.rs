//! Random descriptions that follow the signature, so that most of them describe something.

use fastrand::Rng;

use super::super::grammar::Description::{self, And, List, New, Or, Tag, Text, Type};
use super::super::grammar::{Name, append, at};
use super::super::signature::Signature;
use super::{chance, pick};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Entry,
    Input,
    Output,
    Instance,
}

pub struct Describer<'s> {
    rng: Rng,
    signature: &'s Signature<'s>,
    /// Whether disjunction, append and `new` may be used.
    is_lr: bool,
    place: Place,
    /// Disjunctions multiply, so a statement has few.
    disjunctions_left: u32,
}

fn cons(first: Description, rest: Description) -> Description {
    List(vec![first], Some(Box::new(rest)))
}

fn single(element: Description) -> Description {
    List(vec![element], None)
}

impl<'s> Describer<'s> {
    pub fn new(rng: Rng, signature: &'s Signature<'s>, is_lr: bool) -> Self {
        Describer {
            rng,
            signature,
            is_lr,
            place: Place::Entry,
            disjunctions_left: 0,
        }
    }

    fn chance(&mut self, percent: u32) -> bool {
        chance(&mut self.rng, percent)
    }

    pub fn word(&mut self, place: Place) -> Description {
        self.place = place;
        self.disjunctions_left = u32::from(self.is_lr && place != Place::Instance);
        let density = match place {
            Place::Entry => pick(&mut self.rng, &[30, 60, 90]),
            Place::Output if !self.is_lr => 60,
            _ => pick(&mut self.rng, &[10, 20, 30]),
        };
        self.features("word", density, 2)
    }

    pub fn rule(&mut self) -> (Description, Description) {
        let (input, output) = (self.word(Place::Input), self.word(Place::Output));
        if self.chance(50) {
            return (input, output);
        }
        let [before, after] = self.list_operation();
        (And(vec![input, before]), And(vec![output, after]))
    }

    /// What grammars do with lists, which would seldom come about by chance.
    fn list_operation(&mut self) -> [Description; 2] {
        let element = self.value("h", 1);
        let [front, back, item] = ["front", "back", "item"].map(Tag);
        let both = And(vec![at("L", front.clone()), at("M", back.clone())]);
        match self.rng.u32(..if self.is_lr { 9 } else { 4 }) {
            0 => [at("L", back.clone()), at("L", cons(element, back))],
            1 => [at("L", cons(Type("top"), back.clone())), at("L", back)],
            2 => [
                at("L", cons(item.clone(), back.clone())),
                And(vec![at("L", back), at("K", item)]),
            ],
            3 => [both, And(vec![at("L", back), at("M", front)])],
            4 => [
                at("L", front.clone()),
                at("L", append(front, single(element))),
            ],
            5 => [both, at("L", append(front, back))],
            6 => [
                at("L", append(front.clone(), single(Type("top")))),
                at("L", front),
            ],
            7 => [at("L", append(front, back)), both],
            _ => [
                at("L", append(front.clone(), cons(item.clone(), back.clone()))),
                And(vec![at("L", append(front, back)), at("K", item)]),
            ],
        }
    }

    fn subtype(&mut self, ty: Name) -> Name {
        let names = self.signature.names_under(self.signature.named(ty));
        pick(&mut self.rng, &names)
    }

    fn features(&mut self, bound: Name, density: u32, depth: u32) -> Description {
        let ty = self.subtype(bound);
        let mut parts = vec![Type(if self.chance(50) { ty } else { bound })];
        for (feature, value) in self.signature.features(self.signature.named(ty)) {
            // Longer names are TDL's STEM and ARGS, which are written with the statement.
            if feature.len() == 1 && depth > 0 && self.chance(density) {
                parts.push(at(feature, self.value(value, depth - 1)));
            }
        }
        And(parts)
    }

    /// A tag is named after its type, so that its uses agree.
    fn value(&mut self, ty: Name, depth: u32) -> Description {
        if self.disjunctions_left > 0 && self.chance(8) {
            self.disjunctions_left -= 1;
            return Or(vec![self.value(ty, depth), self.value(ty, depth)]);
        }
        if self.is_lr && self.place == Place::Output && self.chance(7) {
            return New(Box::new(self.value(ty, depth)));
        }
        match self.rng.u32(..100) {
            0..22 => Tag(ty),
            22..30 => And(vec![Tag(ty), self.content(ty, depth)]),
            _ => self.content(ty, depth),
        }
    }

    fn content(&mut self, ty: Name, depth: u32) -> Description {
        match ty {
            "top" => {
                let ty = pick(&mut self.rng, &["h", "h", "h", "v", "list", "string"]);
                self.value(ty, depth)
            }
            "string" if self.place == Place::Entry && self.chance(60) => Text("own"),
            "string" if self.chance(80) => Text(pick(&mut self.rng, &["x", "y"])),
            "list" if depth > 0 => self.list(depth),
            "h" => self.features("h", 45, depth),
            _ => Type(self.subtype(ty)),
        }
    }

    fn list(&mut self, depth: u32) -> Description {
        let length = self.rng.usize(..4);
        let items: Vec<_> = (0..length).map(|_| self.element(depth - 1)).collect();
        match self.rng.u32(..100) {
            0..10 => Type(self.subtype("list")),
            10..16 => at("FIRST", self.element(depth)),
            16..30 if self.is_lr => append(self.value("list", depth), self.value("list", 0)),
            30..45 if length > 0 => List(items, Some(Box::new(self.value("list", 0)))),
            _ => List(items, None),
        }
    }

    fn element(&mut self, depth: u32) -> Description {
        let ty = pick(&mut self.rng, &["h", "h", "h", "top"]);
        self.value(ty, depth)
    }
}
