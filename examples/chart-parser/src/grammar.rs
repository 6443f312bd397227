//! Takes a lexicon, gives its phrase rules and roots, ready for parsing.

use anyhow::{Context, Result, ensure};
use lr_runtime::{Feature, Instance, Lexicon, Structure};

pub struct Grammar<'l> {
    pub(crate) lexicon: &'l Lexicon<'l>,
    pub(crate) rules: Vec<PhraseRule<'l>>,
    pub(crate) roots: Vec<Structure<'l>>,
    pub(crate) deleted_daughters: Vec<Feature<'l>>,
}

pub(crate) struct PhraseRule<'l> {
    pub name: &'l str,
    pub structure: Structure<'l>,
    /// The path to each daughter, from left to right.
    pub daughters: Vec<Vec<Feature<'l>>>,
}

impl<'l> Grammar<'l> {
    pub fn new(lexicon: &'l Lexicon<'l>) -> Result<Self> {
        let roots: Vec<_> = lexicon.roots().map(Instance::structure).collect();
        ensure!(
            !roots.is_empty(),
            "the grammar names no root: use `set roots`, or `parsing-roots` in an ACE config"
        );
        let rules = lexicon
            .instances()
            .filter(|instance| instance.status() == Some("rule"))
            .map(|rule| {
                PhraseRule::new(lexicon, rule).with_context(|| {
                    format!("the phrase rule `{rule}` needs a closed list of daughters in ARGS")
                })
            });
        Ok(Grammar {
            lexicon,
            rules: rules.collect::<Result<_>>()?,
            roots,
            deleted_daughters: lexicon.deleted_daughters().collect(),
        })
    }
}

impl<'l> PhraseRule<'l> {
    fn new(lexicon: &'l Lexicon<'l>, instance: Instance<'l>) -> Option<Self> {
        let args = lexicon.feature("ARGS")?;
        let (first, rest) = (lexicon.feature("FIRST")?, lexicon.feature("REST")?);
        let structure = instance.structure();
        let count = structure.get(&[args])?.list_length()?;
        let path = |index| [vec![args], vec![rest; index], vec![first]].concat();
        (count > 0).then(|| PhraseRule {
            name: instance.name(),
            structure,
            daughters: (0..count).map(path).collect(),
        })
    }

    /// A quick check: false only if `sign` cannot be that daughter.
    pub fn may_take(&self, daughter: usize, sign: &Structure<'l>) -> bool {
        let wanted = self.structure.get(&self.daughters[daughter]);
        wanted.is_none_or(|wanted| wanted.may_unify(sign.root()))
    }
}
