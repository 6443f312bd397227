//! Takes a lexicon, gives its phrase rules and roots, ready for parsing.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use lr_runtime::{Daughter, Feature, Instance, Lexicon, Structure};

pub struct Grammar<'l> {
    pub(crate) lexicon: &'l Lexicon<'l>,
    pub(crate) rules: Vec<PhraseRule<'l>>,
    /// The daughters of all rules, each rule's from left to right.
    pub(crate) daughters: Vec<(Daughter<'l>, Vec<Feature<'l>>)>,
    pub(crate) roots: Vec<Structure<'l>>,
    pub(crate) deleted_daughters: Vec<Feature<'l>>,
    /// All that the chart leaves out of its edges.
    pub(crate) restrictor: Vec<Feature<'l>>,
}

pub(crate) struct PhraseRule<'l> {
    pub instance: Instance<'l>,
    pub structure: Structure<'l>,
    /// Its places in `Grammar::daughters`, and that of the one to fill first.
    pub daughters: Range<usize>,
    pub key: usize,
}

impl<'l> Grammar<'l> {
    pub fn new(lexicon: &'l Lexicon<'l>) -> Result<Self> {
        let roots: Vec<_> = lexicon.roots().map(Instance::structure).collect();
        ensure!(
            !roots.is_empty(),
            "the grammar names no root: use `set roots`, or `parsing-roots` in an ACE config"
        );
        let (mut rules, mut daughters) = (Vec::new(), Vec::new());
        for instance in lexicon
            .instances()
            .filter(|instance| instance.status() == Some("rule"))
        {
            let first = daughters.len();
            let key = instance
                .daughters()
                .position(Daughter::is_key)
                .with_context(|| {
                    format!("the phrase rule `{instance}` needs a closed list of daughters in ARGS")
                })?;
            daughters.extend(
                instance
                    .daughters()
                    .map(|daughter| (daughter, daughter.path())),
            );
            rules.push(PhraseRule {
                instance,
                structure: instance.structure(),
                daughters: first..daughters.len(),
                key: first + key,
            });
        }
        Ok(Grammar {
            lexicon,
            rules,
            daughters,
            roots,
            deleted_daughters: lexicon.deleted_daughters().collect(),
            restrictor: lexicon
                .deleted_daughters()
                .chain(lexicon.packing_restrictor())
                .collect(),
        })
    }

    /// A rule, or one that has some daughters already, with one more.
    pub(crate) fn attach(
        &self,
        rule: &Structure<'l>,
        daughter: usize,
        sign: &Structure<'l>,
    ) -> Option<Structure<'l>> {
        rule.unify_at(&self.daughters[daughter].1, sign)
    }
}
