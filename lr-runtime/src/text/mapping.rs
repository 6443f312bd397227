//! Token mapping. A token is a skeleton and the strings for its holes.

use std::ops::Range;

use smallvec::SmallVec;

use super::error::{Budget, Scanned};
use super::expressions::Expressions;
use super::firing::{Item, Stage};
use super::index::{Index, SkeletonId};
use super::input::InputToken;
use super::rewriter::{Items, Outputs};
use super::skeleton::Source;
use crate::format::text::{Case, Letters, MappingRuleId, Part, Template, TextRules};
use crate::graph::Graph;
use crate::ids::{FeatureId, IdVec, TypeId};
use crate::{Lexicon, Structure, limits};

crate::declare_ids! {
    /// A string of one line's tokens.
    TextId,
}

pub(super) struct Mapped {
    pub skeleton: SkeletonId,
    texts: SmallVec<[TextId; 12]>,
}

#[derive(Default)]
struct Texts {
    all: String,
    each: IdVec<TextId, (Range<usize>, Letters)>,
    /// Those of all together.
    letters: Letters,
}

impl Texts {
    fn add(&mut self, text: &str) -> TextId {
        let (start, letters) = (self.all.len(), Letters::of(text));
        self.all.push_str(text);
        self.letters = self.letters.with(letters);
        self.each.add((start..self.all.len(), letters))
    }

    #[inline]
    fn get(&self, id: TextId) -> &str {
        &self.all[self.each[id].0.clone()]
    }

    #[inline]
    fn of<'a>(&'a self, source: &'a Source, holes: &[TextId]) -> &'a str {
        match source {
            Source::Hole(hole) => self.get(holes[*hole]),
            Source::Literal(text) => text,
        }
    }

    #[inline]
    fn satisfy(&self, conditions: &[(usize, Source)], holes: &[TextId]) -> bool {
        let mut pairs = conditions.iter();
        pairs.all(|(hole, source)| self.get(holes[*hole]) == self.of(source, holes))
    }
}

/// The tokens of one line.
pub(super) struct Mapper<'a, 'l> {
    lexicon: &'l Lexicon<'l>,
    rules: &'a TextRules,
    expressions: &'a Expressions,
    index: &'a mut Index<'l>,
    texts: Texts,
    /// The bytes that rules may still write.
    budget: Budget,
}

impl<'a, 'l> Mapper<'a, 'l> {
    pub fn new(
        lexicon: &'l Lexicon<'l>,
        rules: &'a TextRules,
        expressions: &'a Expressions,
        index: &'a mut Index<'l>,
    ) -> Self {
        Mapper {
            lexicon,
            rules,
            expressions,
            index,
            texts: Texts::default(),
            budget: Budget(limits::MAPPED_BYTES),
        }
    }

    /// `number` is its place in the line.
    pub fn token(&mut self, ty: TypeId, number: usize, input: &InputToken) -> Scanned<Mapped> {
        let [from, to] = match &input.characters {
            Some(place) => [place.start, place.end].map(|at| at.to_string()),
            None => ["-1", "-1"].map(str::to_owned),
        };
        let id = input.id.unwrap_or(number as i64).to_string();
        let tags = input.tags.iter().map(|(tag, _)| tag);
        let written = [&input.form, &from, &to, &id].into_iter().chain(tags);
        let mut given: SmallVec<[_; 8]> = written.map(|text| self.texts.add(text)).collect();
        for (_, probability) in &input.tags {
            given.push(self.texts.add(&format!("{probability:.6}")));
        }
        let (skeleton, sources) = self.index.input(&self.rules.token, ty, input.tags.len())?;
        let text = |source: &Source| match source {
            Source::Hole(hole) => given[*hole],
            Source::Literal(text) => self.texts.add(text),
        };
        Ok(Mapped {
            skeleton: *skeleton,
            texts: sources.iter().map(text).collect(),
        })
    }

    pub fn graph(&self, token: &Mapped) -> Graph {
        let texts = token.texts.iter().map(|&id| self.texts.get(id));
        self.index.skeletons[token.skeleton].skeleton.filled(texts)
    }

    /// A token's form and characters, as its structure has them.
    pub fn read<'g>(&self, graph: &'g Graph) -> (&'g str, Option<Range<usize>>)
    where
        'l: 'g,
    {
        let (signature, layout) = (self.lexicon.signature(), &self.rules.token);
        let text = |path: &[FeatureId]| {
            let node = graph.view().follow(signature, path.iter().copied())?;
            node.text()
        };
        let number = |path| text(path)?.parse().ok();
        let characters = number(&layout.from).zip(number(&layout.to));
        (
            text(&layout.form).unwrap_or_default(),
            characters.map(|(from, to)| from..to),
        )
    }

    fn expand(
        &self,
        id: MappingRuleId,
        template: &Template,
        tokens: &[&Mapped],
    ) -> Scanned<String> {
        let (name, mut expanded) = (&self.rules.token_rules[id].name, String::new());
        for part in &template.parts {
            let (spot, pattern, number, case) = match part {
                Part::Text { text } => {
                    expanded.push_str(text);
                    continue;
                }
                Part::Group {
                    spot,
                    pattern,
                    number,
                    case,
                } => (*spot, *pattern, *number, case),
            };
            let fit = self.index.known_fit(id, spot, tokens[spot].skeleton);
            let fit = &self.index.fits[fit.flatten().expect("a matched token fits its spot")];
            let (source, expression) = &fit.patterns[pattern];
            let text = self.texts.of(source, &tokens[spot].texts);
            let groups = self
                .expressions
                .search(*expression, text, name)?
                .groups(0)?;
            let group = groups.and_then(|groups| groups.get(number));
            let group = &text[group.unwrap_or_default()];
            match case {
                Case::Kept => expanded.push_str(group),
                Case::Lower => expanded.extend(group.chars().map(lower)),
                Case::Upper => expanded.extend(group.chars().map(upper)),
            }
        }
        Ok(expanded)
    }
}

/// One letter for one, as in ACE.
fn lower(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

fn upper(letter: char) -> char {
    let mut raised = letter.to_uppercase();
    raised
        .next()
        .filter(|_| raised.len() == 0)
        .unwrap_or(letter)
}

impl<'l> Items<'l> for Mapper<'_, 'l> {
    type Item = Mapped;
    const STAGE: Stage = Stage::Mapping;

    fn may_apply(&self, rule: MappingRuleId) -> bool {
        let spots = self.rules.token_rules[rule].spots.iter();
        let mut patterns = spots.flat_map(|spot| &spot.patterns);
        let letters = self.texts.letters.with(self.rules.constant_letters);
        patterns.all(|pattern| self.expressions.may_match(pattern.expression, letters))
    }

    #[inline]
    fn fits(&mut self, id: MappingRuleId, spot: usize, token: &Mapped) -> Scanned<bool> {
        let rule = &self.rules.token_rules[id];
        let fit = match self.index.known_fit(id, spot, token.skeleton) {
            Some(known) => known,
            None => self.index.new_fit((id, rule), spot, token.skeleton)?,
        };
        let Some(fit) = fit.map(|fit| &self.index.fits[fit]) else {
            return Ok(false);
        };
        if !self.texts.satisfy(&fit.conditions, &token.texts) {
            return Ok(false);
        }
        for (source, expression) in &fit.patterns {
            if let Source::Hole(hole) = source
                && let (_, letters) = self.texts.each[token.texts[*hole]]
                && !self.expressions.may_match(*expression, letters)
            {
                return Ok(false);
            }
            let text = self.texts.of(source, &token.texts);
            let search = self.expressions.search(*expression, text, &rule.name)?;
            if !search.is_match()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn outputs(
        &mut self,
        id: MappingRuleId,
        tokens: &[&Mapped],
    ) -> Scanned<Option<Outputs<Mapped>>> {
        let rule = &self.rules.token_rules[id];
        let skeletons = tokens.iter().map(|token| token.skeleton).collect();
        let Some(rewrite) = self.index.rewrite((id, rule), skeletons)? else {
            return Ok(None);
        };
        let mut holes = SmallVec::<[TextId; 32]>::new();
        for token in tokens {
            holes.extend_from_slice(&token.texts);
        }
        let rewrite = &self.index.rewrites[rewrite];
        if !self.texts.satisfy(&rewrite.conditions, &holes) {
            return Ok(None);
        }
        let mut outputs = Outputs::new();
        for (skeleton, sources) in &rewrite.outputs {
            let mut texts = SmallVec::new();
            for source in sources {
                let literal = match source {
                    Source::Hole(hole) => {
                        texts.push(holes[*hole]);
                        continue;
                    }
                    Source::Literal(literal) => &**literal,
                };
                let template = rule.templates.iter().find(|each| each.written == literal);
                let expanded = template.map(|template| self.expand(id, template, tokens));
                let expanded = expanded.transpose()?;
                let text = expanded.as_deref().unwrap_or(literal);
                self.budget.spend(text.len(), &rule.name)?;
                texts.push(self.texts.add(text));
            }
            outputs.push(Mapped {
                skeleton: *skeleton,
                texts,
            });
        }
        Ok(Some(outputs))
    }

    #[inline]
    fn are_equal(&self, one: &Mapped, other: &Mapped) -> bool {
        let mut pairs = one.texts.iter().zip(&other.texts);
        one.skeleton == other.skeleton
            && pairs
                .all(|(&one, &other)| one == other || self.texts.get(one) == self.texts.get(other))
    }

    fn show(&self, token: &Mapped) -> Option<Item<'l>> {
        let graph = self.graph(token);
        let (form, characters) = self.read(&graph);
        let structure = Structure::new(self.lexicon, graph.clone());
        Some(Item::new(form, characters, Some(structure)))
    }
}
