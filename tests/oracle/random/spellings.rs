//! Grammars whose rules spell in one script, and in TDL also test and share the orthography.

use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;

use super::super::grammar::Description::{self, List, Tag, Text, Type};
use super::super::grammar::{Change, Grammar, Language, Name, Rule, Spelling, at, change};
use super::plain::{self, Draft};
use super::scripts::{Script, Stock};
use super::{chance, pick};

struct Writer<'r> {
    rng: &'r mut Rng,
    is_tdl: bool,
    ignores_case: bool,
    /// A pattern that drops a run is an error where the forms are endless, so it is one or the other.
    has_cycles: bool,
    stock: Stock,
    stems: Vec<Name>,
}

pub fn grammar(rng: &mut Rng, language: Language, script: Script) -> Grammar {
    let mut grammar = plain::grammar(language, &[("M", "list"), ("S", "string")]);
    let (stock, is_tdl) = (script.stock(), language == Language::Tdl);
    grammar.ignores_case |= matches!(script, Script::Capitals | Script::Folding) || chance(rng, 20);
    if is_tdl {
        grammar.most_spelling_rules = pick(rng, &[2, 3, 6]);
    }
    let stems = Vec::from_iter((0..rng.usize(2..5)).map(|_| pick(rng, stock.stems)));
    for stem in &stems {
        let parts = [plain::value(rng), at("M", plain::empty_list())];
        grammar.entries.push(plain::entry(stem, parts));
    }
    let has_cycles = !matches!(script, Script::Runs) || rng.bool();
    let mut writer = Writer {
        rng,
        has_cycles,
        is_tdl,
        ignores_case: grammar.ignores_case,
        stock,
        stems,
    };
    for number in 0..writer.rng.usize(3..9) {
        let from = writer.rng.usize(..=number.min(2));
        grammar.rules.push(writer.rule(from));
    }
    grammar.instances = vec![plain::value(writer.rng), plain::step(writer.rng.usize(..4))];
    if is_tdl {
        for feature in ["STEM", "M"] {
            grammar.instances.push(at(feature, writer.some_words()));
        }
    }
    grammar
}

fn drops_a_run(from: &str, to: &str) -> bool {
    from.chars()
        .any(|sign| "RXY".contains(sign) && !to.contains(sign))
}

fn shortens((from, to): &Change) -> bool {
    to.nfd().count() < from.nfd().count()
}

impl Writer<'_> {
    fn rule(&mut self, from: usize) -> Rule {
        let spelling = match chance(self.rng, if self.is_tdl { 60 } else { 85 }) {
            true => self.spelling(),
            false => Spelling::default(),
        };
        // A rule that shortens must not feed itself, or a form would have endlessly many stems.
        // A silent one would give it endlessly many words in TDL, and those are slow to lift.
        let may_stay = !spelling.patterns().any(shortens) && !spelling.is_silent();
        let stays = self.has_cycles && may_stay && chance(self.rng, 30);
        let mut draft = Draft::between(from, from + usize::from(!stays));
        match chance(self.rng, 50) {
            true => draft.output.push(plain::value(self.rng)),
            false => draft.hand_on("V"),
        }
        if self.is_tdl {
            self.use_orthography(&mut draft);
        }
        draft.spelled(spelling)
    }

    fn use_orthography(&mut self, draft: &mut Draft) {
        match self.rng.u32(..10) {
            0..4 => draft.input.push(at("STEM", self.some_words())),
            4 => draft.input.push(at("M", self.some_words())),
            5 => {
                let first = List(vec![Tag("first")], Some(Box::new(Type("list"))));
                draft.input.push(at("STEM", first));
                draft.output.push(at("S", Tag("first")));
            }
            _ => {}
        }
        if chance(self.rng, 40) {
            draft.hand_on("STEM");
        }
        if chance(self.rng, 30) {
            draft.input.push(at("STEM", Tag("old")));
            draft.output.push(at("M", Tag("old")));
        } else {
            draft.hand_on("M");
        }
    }

    /// A list that tests how many words a form has, and perhaps what one of them is.
    fn some_words(&mut self) -> Description {
        let mut words = vec![Type("string"); pick(self.rng, &[1, 1, 2, 2, 2, 3])];
        if chance(self.rng, 30) {
            let place = self.rng.usize(..words.len());
            words[place] = Text(self.word_of_a_stem());
        }
        List(words, chance(self.rng, 25).then(|| Box::new(Type("list"))))
    }

    fn word_of_a_stem(&mut self) -> Name {
        let words = Vec::from_iter(pick(self.rng, &self.stems).split(' '));
        pick(self.rng, &words)
    }

    fn patterns(&mut self, stock: &[(Name, Name)]) -> Vec<Change> {
        let count = self.rng.usize(1..4);
        let mut stock = stock.to_vec();
        stock.retain(|(from, to)| !self.has_cycles || !drops_a_run(from, to));
        (0..count).map(|_| change(pick(self.rng, &stock))).collect()
    }

    fn spelling(&mut self) -> Spelling {
        let mut spelling = Spelling::default();
        let (has_prefix, has_suffix) = match self.rng.u32(..20) {
            0 => (false, false),
            1..5 if !self.is_tdl => (true, true),
            1..10 => (true, false),
            _ => (false, true),
        };
        if has_prefix {
            spelling.prefixes = self.patterns(self.stock.prefixes);
        }
        if has_suffix {
            spelling.suffixes = self.patterns(self.stock.suffixes);
        }
        let rows = pick(self.rng, &[0, 0, 0, 1, 1, 2]).max(usize::from(spelling.is_silent()));
        spelling.irregulars = (0..rows).map(|_| self.irregular()).collect();
        // Only for TDL does the manual say what a row in another letter case does where no
        // pattern matches.
        if self.ignores_case && !self.is_tdl && rows > 0 {
            match has_suffix {
                true => spelling.suffixes.push(change(("", ""))),
                false => spelling
                    .prefixes
                    .extend(has_prefix.then(|| change(("", "")))),
            }
        }
        spelling
    }

    /// A row of `irregs.tab` cannot hold a space.
    fn irregular(&mut self) -> Change {
        let stem = match self.is_tdl || chance(self.rng, 60) {
            true => self.word_of_a_stem(),
            false => pick(self.rng, &self.stems),
        };
        let stem = match chance(self.rng, 40) {
            true => stem.to_lowercase(),
            false => stem.to_owned(),
        };
        let form = pick(self.rng, self.stock.irregular_forms);
        (stem, form.replace(' ', if self.is_tdl { "" } else { " " }))
    }
}
