//! Takes a rule, gives it with its transfer made explicit.

use std::collections::{BTreeMap, BTreeSet};

use lr_runtime::internal::format::programs::Choice;
use lr_runtime::internal::ids::{ClauseId, SiteId, VariableId};
use lr_runtime::{Rule, internal};

use super::inspector::{Inspector, Place};
use super::nodes::Nodes;
use crate::model::{Pattern, Piece};
use crate::rules::Program;

#[derive(Clone, Debug)]
pub struct RuleFacts<'l> {
    pub place: Option<Place>,
    pub alternatives: Vec<Alternative<'l>>,
    /// Each as the letters before and after.
    pub prefixes: Vec<[String; 2]>,
    pub suffixes: Vec<[String; 2]>,
    /// Each as a stem and its form.
    pub irregulars: Vec<(&'l str, &'l str)>,
}

#[derive(Clone, Debug)]
pub struct Alternative<'l> {
    /// The input and the output.
    pub structure: Nodes<'l>,
    /// What the rule itself shares, by its paths in the input and in the output.
    pub shared: Vec<[String; 2]>,
    pub transfers: Vec<Transfer<'l>>,
}

/// What is handed on at a path where the input is of one of some species.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transfer<'l> {
    pub path: String,
    pub species: Vec<&'l str>,
    pub keeps_type: bool,
    pub features: Vec<&'l str>,
}

impl<'l> Inspector<'l> {
    pub fn rule_facts(self, rule: Rule) -> RuleFacts<'l> {
        let (id, compilation) = (internal::rule_id(rule), self.compilation);
        let written = &compilation.grammar.rules[id];
        let programs = compilation.rules.predicates[id].iter();
        let affix = compilation
            .rules
            .affix(id)
            .map(|affix| &compilation.rules.affixes.affixes[affix]);
        let rows = affix.into_iter().flat_map(|affix| &affix.irregulars);
        let patterns = |patterns: &[Pattern]| {
            let sides = |each: &Pattern| [&each.from, &each.to].map(|side| self.side(each, side));
            patterns.iter().map(sides).collect()
        };
        RuleFacts {
            place: self.place(written.name.span),
            alternatives: programs.map(|program| self.alternative(program)).collect(),
            prefixes: patterns(&written.prefixes),
            suffixes: patterns(&written.suffixes),
            irregulars: rows.map(|row| (&*row.stem, &*row.form)).collect(),
        }
    }

    fn alternative(self, program: &Program) -> Alternative<'l> {
        let graph = &program.structure;
        let structure = self.nodes(graph, &[graph.root, graph.anchors[0]]);
        let sites = program.sites.ids();
        Alternative {
            shared: structure.shared(structure.roots[0], structure.roots[1]),
            structure,
            transfers: sites
                .flat_map(|site| self.transfers(program, site))
                .collect(),
        }
    }

    fn transfers(self, program: &Program, index: SiteId) -> Vec<Transfer<'l>> {
        let (types, site) = (&self.compilation.types, &program.sites[index]);
        let mut by_clause = BTreeMap::<ClauseId, Vec<&str>>::new();
        for &(ty, choice) in &site.choices {
            if let Choice::Clause(clause) = choice
                && self.signature.is_species(ty)
            {
                by_clause.entry(clause).or_default().push(types.name(ty));
            }
        }
        let transfer = |(clause, species): (ClauseId, Vec<&'l str>)| {
            let clause = &site.clauses[clause];
            (clause.keeps_type || !clause.handed_on.is_empty()).then(|| Transfer {
                path: types.path_text(&program.path_of(index)),
                species,
                keeps_type: clause.keeps_type,
                features: clause
                    .handed_on
                    .iter()
                    .map(|&feature| types.feature_name(feature))
                    .collect(),
            })
        };
        let mut transfers: Vec<_> = by_clause.into_iter().filter_map(transfer).collect();
        transfers
            .iter_mut()
            .for_each(|each| each.species.sort_unstable());
        transfers.sort_by_key(|each| each.species[0]);
        transfers
    }

    /// One side of a pattern. A letter set is written as its letters in braces, and a map as its pairs.
    fn side(self, pattern: &Pattern, side: &[Piece]) -> String {
        let grammar = &self.compilation.grammar;
        let variable = |id: VariableId| {
            let same = |piece: &Piece| matches!(piece, Piece::Variable(other, _) | Piece::Run(other, _) if *other == id);
            let kind = |piece: Piece| match piece {
                Piece::Variable(id, set) => Some((id, (Some(set), ""))),
                Piece::Run(id, set) => Some((id, (set, "..."))),
                _ => None,
            };
            let (_, own @ (set, dots)) = pattern
                .pieces()
                .find(same)
                .and_then(kind)
                .unwrap_or_default();
            let earlier: BTreeSet<_> = pattern
                .pieces()
                .filter_map(kind)
                .filter(|other| other.0 < id && other.1 == own)
                .collect();
            let letters = set.map_or(String::new(), |set| grammar.letter_sets[set].concat());
            format!("{letters}{}{dots}", "'".repeat(earlier.len()))
        };
        let text = |piece: &Piece| match *piece {
            Piece::Exactly('{') => "\\{".to_owned(),
            Piece::Exactly(letter) => letter.to_string(),
            Piece::Wild(set) => format!("{{{}}}", grammar.letter_sets[set].concat()),
            Piece::Variable(id, _) | Piece::Run(id, _) => format!("{{{}}}", variable(id)),
            Piece::Image(id, map) => {
                let (from, to): (String, String) = grammar.letter_maps[map].iter().cloned().unzip();
                format!("{{{from}→{to}({})}}", variable(id))
            }
        };
        side.iter().map(text).collect()
    }
}
