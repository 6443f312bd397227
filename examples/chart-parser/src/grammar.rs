//! Takes a lexicon, gives its phrase rules and roots, ready for parsing.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use lr_runtime::{Daughter, Feature, Instance, Lexicon, Structure};

use crate::chart::Edge;

pub struct Grammar<'l> {
    pub lexicon: &'l Lexicon<'l>,
    pub(crate) rules: Vec<PhraseRule<'l>>,
    /// The daughters of all rules, each rule's from left to right.
    pub(crate) daughters: Vec<(Daughter<'l>, Vec<Feature<'l>>)>,
    pub(crate) roots: Vec<Structure<'l>>,
    pub(crate) deleted_daughters: Vec<Feature<'l>>,
    /// All that the chart leaves out of its edges.
    pub(crate) restrictor: Vec<Feature<'l>>,
}

pub(crate) struct PhraseRule<'l> {
    /// Its place in `Grammar::rules`.
    pub number: usize,
    pub instance: Instance<'l>,
    pub structure: Structure<'l>,
    /// Its structure with no more than the chart needs.
    pub restricted: Structure<'l>,
    /// Whether its phrases may be daughters. The others are of use only as whole sentences.
    pub feeds_a_rule: bool,
    /// Its places in `Grammar::daughters`, and that of the one to fill first.
    pub daughters: Range<usize>,
    pub key: usize,
}

impl PhraseRule<'_> {
    pub fn is_unary(&self) -> bool {
        self.daughters.len() == 1
    }
}

impl<'l> Grammar<'l> {
    pub fn new(lexicon: &'l Lexicon<'l>) -> Result<Self> {
        let roots: Vec<_> = lexicon.roots().map(Instance::structure).collect();
        ensure!(
            !roots.is_empty(),
            "the grammar names no root: use `set roots`, or `parsing-roots` in an ACE config"
        );
        let deleted_daughters = Vec::from_iter(lexicon.deleted_daughters());
        let mut restrictor = deleted_daughters.clone();
        restrictor.extend(lexicon.packing_restrictor());
        let instances = lexicon.instances();
        let instances = Vec::from_iter(instances.filter(|each| each.status() == Some("rule")));
        let daughters: Vec<_> = (instances.iter().flat_map(|rule| rule.daughters()))
            .map(|daughter| (daughter, daughter.path()))
            .collect();
        let mut not_in_rules = restrictor.clone();
        not_in_rules.retain(|feature| !daughters.iter().any(|(_, path)| path.contains(feature)));

        let mut rules = Vec::<PhraseRule>::new();
        for instance in instances {
            let first = rules.last().map_or(0, |rule| rule.daughters.end);
            let key = instance
                .daughters()
                .position(Daughter::is_key)
                .with_context(|| {
                    format!("the phrase rule `{instance}` needs a closed list of daughters in ARGS")
                })?;
            rules.push(PhraseRule {
                number: rules.len(),
                instance,
                structure: instance.structure(),
                restricted: instance.structure().restricted(&not_in_rules),
                feeds_a_rule: daughters.iter().any(|each| each.0.may_follow(instance)),
                daughters: first..first + instance.daughters().len(),
                key: first + key,
            });
        }
        Ok(Grammar {
            lexicon,
            rules,
            daughters,
            roots,
            deleted_daughters,
            restrictor,
        })
    }

    /// False only if the edge does not unify with that daughter.
    #[inline]
    pub(crate) fn may_take(&self, daughter: usize, edge: &Edge<'l>) -> bool {
        let daughter = &self.daughters[daughter].0;
        edge.rule.is_none_or(|rule| daughter.may_follow(rule)) && daughter.may_take(&edge.structure)
    }

    /// A rule, or one that has some daughters already, with one more.
    #[inline]
    pub(crate) fn attach(
        &self,
        rule: &Structure<'l>,
        daughter: usize,
        sign: &Structure<'l>,
    ) -> Option<Structure<'l>> {
        rule.unify_at(&self.daughters[daughter].1, sign)
    }
}
