//! Takes the results of the compilation, gives the bytes that `lr_runtime::raw::image` reads.

mod affix_order;
mod forms;
mod spelling;
pub mod table;

use lr_runtime::raw::cell::NONE;
use lr_runtime::raw::graph::Graph;
use lr_runtime::raw::image::{self as format, SECTIONS, SINGLES, Section, Single};

use crate::affixes::Affixes;
use crate::describe::Scope;
use crate::interpret::Rules;
use crate::method::branches::Branch;
use crate::method::lift::Lift;
use crate::method::natural_classes::Classes;
use crate::method::shapes::Shapes;
use affix_order::AffixOrder;
use spelling::SpellingTables;
use table::{Row, Table};

pub struct Parts<'a> {
    pub scope: Scope<'a>,
    pub rules: &'a Rules,
    pub affixes: &'a Affixes,
    pub shapes: &'a Shapes,
    pub instances: &'a [Graph],
    pub classes: &'a Classes,
    /// For each shape.
    pub lifts: Vec<&'a [Lift]>,
    /// For each state.
    pub unshrinking_lists: Vec<Vec<Vec<u32>>>,
}

struct Writer<'a> {
    parts: &'a Parts<'a>,
    sections: [Table; SECTIONS],
    singles: [Row; SINGLES],
}

pub fn write(parts: &Parts) -> Vec<u8> {
    let mut writer = Writer {
        parts,
        sections: std::array::from_fn(|_| Table::default()),
        singles: Default::default(),
    };
    writer.add_signature();
    writer.add_names();
    writer.add_automaton();
    writer.add_shapes();
    writer.sections[Section::Singles as usize] = writer.singles.into_iter().collect();
    let mut bytes = Vec::with_capacity(writer.sections.iter().map(Table::bytes).sum());
    for section in &writer.sections {
        section.write_to(&mut bytes);
    }
    bytes
}

impl Writer<'_> {
    fn section(&mut self, section: Section) -> &mut Table {
        &mut self.sections[section as usize]
    }

    fn set(&mut self, single: Single, row: Row) {
        self.singles[single as usize] = row;
    }

    fn add_signature(&mut self) {
        let Scope { grammar, types } = self.parts.scope;
        *self.section(Section::Descendants) = types.descendants.clone();
        *self.section(Section::Parents) = types.parents.clone();
        *self.section(Section::Constraints) = types.constraints.clone();
        *self.section(Section::ConstraintAppends) = types.constraint_appends.clone();
        *self.section(Section::Layouts) = types.layouts.clone();
        self.set(Single::Slots, Row(types.slots.as_chunks().0.to_vec()));
        self.set(Single::Introducers, Row(types.introducers.clone()));
        self.set(Single::OrthPath, Row(self.parts.rules.orth_path.clone()));
        self.set(
            Single::DeletedDaughters,
            Row::of(types.features(&grammar.settings.deleted_daughters)),
        );
        let instance = |root: &crate::model::Name| {
            grammar
                .instances
                .iter()
                .position(|each| each.name.symbol == root.symbol)
        };
        self.set(
            Single::Roots,
            Row::of(
                grammar
                    .settings
                    .roots
                    .iter()
                    .filter_map(instance)
                    .map(|index| index as u32),
            ),
        );
    }

    /// Adds a row for each name, and the order of the names.
    fn add_named(
        &mut self,
        section: Section,
        order: Single,
        names: Vec<&str>,
        mut rest: impl FnMut(&mut Self, usize, Row) -> Row,
    ) {
        for (index, name) in names.iter().enumerate() {
            let row = rest(self, index, Row::default().text(name));
            self.section(section).push(&row.0);
        }
        let mut sorted: Vec<u32> = (0..names.len() as u32).collect();
        sorted.sort_by_key(|&index| names[index as usize]);
        self.set(order, Row::of(sorted));
    }

    fn add_names(&mut self) {
        let (parts, Scope { grammar, types }) = (self.parts, self.parts.scope);
        let bare = |_: &mut Self, _, row| row;
        self.add_named(
            Section::TypeNames,
            Single::TypeOrder,
            types.names.iter().map(String::as_str).collect(),
            bare,
        );
        self.add_named(
            Section::FeatureNames,
            Single::FeatureOrder,
            types.feature_names.iter().map(String::as_str).collect(),
            bare,
        );
        self.add_named(
            Section::RuleNames,
            Single::RuleOrder,
            grammar
                .rules
                .iter()
                .map(|rule| grammar.text(rule.name))
                .collect(),
            bare,
        );

        let names = grammar
            .instances
            .iter()
            .map(|instance| grammar.text(instance.name))
            .collect();
        self.add_named(
            Section::Instances,
            Single::InstanceOrder,
            names,
            |writer, index, row| {
                let status = grammar.instances[index]
                    .status
                    .map_or("", |status| grammar.symbols.text(status));
                row.text(status)
                    .number(writer.structure(&parts.instances[index], Vec::new()))
            },
        );
        let names = grammar
            .entries
            .iter()
            .map(|entry| grammar.text(entry.name))
            .collect();
        self.add_named(
            Section::Entries,
            Single::EntryOrder,
            names,
            |_, index, row| {
                let entry = &parts.shapes.entries[index];
                let row = row
                    .text(&entry.stem)
                    .number(entry.shape as u32)
                    .list(parts.affixes.miscased(&entry.stem));
                entry.strings.iter().fold(row, |row, text| row.text(text))
            },
        );
    }

    fn add_automaton(&mut self) {
        let Parts {
            scope,
            rules,
            affixes,
            shapes,
            classes,
            ..
        } = *self.parts;
        let settings = &scope.grammar.settings;
        let order = AffixOrder::new(classes, affixes);
        let (slots, records) =
            forms::index(&shapes.entries, &order.starts, affixes, settings.fold_case);
        self.set(Single::FormSlots, slots);
        self.set(Single::FormRecords, records);
        self.set(
            Single::RuleAffixes,
            Row::of(affixes.of_rule.iter().copied()),
        );

        let spelling = SpellingTables::new(affixes, &order.preceders);
        *self.section(Section::LetterSets) = spelling.letter_sets;
        *self.section(Section::Patterns) = spelling.patterns;
        *self.section(Section::PatternUsers) = spelling.pattern_users;
        *self.section(Section::PatternsByByte) = spelling.patterns_by_byte;
        *self.section(Section::Affixes) = spelling.affixes;
        *self.section(Section::AffixOrders) = order.automaton;
        *self.section(Section::Templates) = rules.templates.clone();
        *self.section(Section::Transfers) = classes.transfers.clone();
        let state = |(&next, paths): (&u64, &Vec<Vec<u32>>)| {
            paths.iter().fold(Row::default().bits(next), |row, path| {
                row.list(path.iter().copied())
            })
        };
        *self.section(Section::States) = order
            .next
            .iter()
            .zip(&self.parts.unshrinking_lists)
            .map(state)
            .collect();

        let flags = [
            (settings.merge_duplicates, format::MERGE_DUPLICATES),
            (settings.fold_case, format::FOLD_CASE),
            (settings.every_pattern_counts, format::EVERY_PATTERN_COUNTS),
            (spelling.has_combining_patterns, format::COMBINING_PATTERNS),
        ];
        let flags = flags
            .into_iter()
            .filter_map(|(is_set, flag)| is_set.then_some(flag))
            .sum();
        let most_rules = order
            .longest
            .min(settings.max_spelling_rules.unwrap_or(NONE));
        let lists = scope.types.built_ins;
        let built_ins = [
            lists.string,
            lists.list,
            lists.cons,
            lists.null,
            lists.first,
            lists.rest,
        ];
        self.set(
            Single::Settings,
            Row::of(built_ins).numbers([
                flags,
                most_rules,
                most_words(shapes, affixes, most_rules),
                most_irregular_words(affixes),
            ]),
        );
    }

    fn add_shapes(&mut self) {
        let Parts {
            shapes,
            classes,
            ref lifts,
            ..
        } = *self.parts;
        for ((shape, &start), lifts) in shapes.shapes.iter().zip(&classes.starts).zip(lifts) {
            let mut row = Row::of([start]).list(
                shape
                    .bases
                    .iter()
                    .map(|base| self.structure(base, shapes.places(base))),
            );
            for lift in *lifts {
                let structure = self.structure(&lift.structure, shapes.places(&lift.structure));
                row = row
                    .number(lift.sequences)
                    .list(lift.spelling.iter().copied());
                row = row.numbers([lift.advice as u32, structure, self.branches(&lift.branches)]);
            }
            self.section(Section::Shapes).push(&row.0);
        }
    }

    fn structure(&mut self, graph: &Graph, places: Vec<(u32, usize)>) -> u32 {
        let row = Row::default().list(
            places
                .into_iter()
                .flat_map(|(place, number)| [place, number as u32]),
        );
        let row = row
            .list(graph.appends.as_flattened().iter().copied())
            .cells(&graph.cells);
        self.section(Section::Structures).intern(&row.0)
    }

    fn branches(&mut self, branches: &[Branch]) -> u32 {
        let advance = |end: &mut u32, branch: &Branch| {
            Some(std::mem::replace(
                end,
                *end + 2 + 2 * branch.arcs.len() as u32,
            ))
        };
        let offsets: Vec<u32> = branches.iter().scan(0, advance).collect();
        let mut row = Row::default();
        for branch in branches {
            let tests = self
                .section(Section::BranchTests)
                .intern(&Row::of(branch.tests.iter().copied()).0);
            row = row.number(tests).list(
                branch
                    .arcs
                    .iter()
                    .flat_map(|&(rule, target)| [rule, offsets[target]]),
            );
        }
        self.section(Section::Branches).intern(&row.0)
    }
}

/// The most words that a form can have. An affix can add some, as `more` does in `more useful`.
fn most_words(shapes: &Shapes, affixes: &Affixes, most_rules: u32) -> u32 {
    let spaces = |text: &str| text.matches(' ').count() as u32;
    let in_stem = shapes
        .entries
        .iter()
        .map(|entry| spaces(&entry.stem))
        .max()
        .unwrap_or(0);
    let added_by = |affix: &crate::affixes::Affix| {
        let is_space =
            |letter: &&crate::model::Letter| **letter == crate::model::Letter::Exactly(' ');
        let by_patterns = affix
            .prefixes
            .iter()
            .chain(&affix.suffixes)
            .flat_map(|pattern| &pattern.to)
            .filter(is_space)
            .count() as u32;
        affix
            .irregulars
            .iter()
            .map(|(stem, form)| spaces(form).saturating_sub(spaces(stem)))
            .fold(by_patterns, u32::max)
    };
    let added = affixes.affixes.iter().map(added_by).max().unwrap_or(0);
    added.saturating_mul(most_rules).saturating_add(in_stem + 1)
}

fn most_irregular_words(affixes: &Affixes) -> u32 {
    let rows = affixes.affixes.iter().flat_map(|affix| &affix.irregulars);
    let words = rows.map(|(_, form)| form.split(' ').count() as u32);
    words.max().unwrap_or(0)
}
