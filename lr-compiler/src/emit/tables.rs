//! Takes what the method has found, gives the tables that the runtime reads.

use lr_runtime::internal::format::automaton::{AutomatonTables, Planned};
use lr_runtime::internal::format::entries::Base;
use lr_runtime::internal::format::image::ImageTables;
use lr_runtime::internal::format::lifts::{self, LiftTables};
use lr_runtime::internal::format::phrases::PhraseTables;
use lr_runtime::internal::format::spelling::SpellerTables;
use lr_runtime::internal::format::write::{Row, Value};
use lr_runtime::internal::ids::{Id, IdVec, Packed, PatchId, ShapeId, StateId};

use super::affix_order::AffixOrder;
use super::compilation::{Compilation, Findings};
use super::{entries, patch_order, signature};
use crate::method::lift::Lift;
use crate::method::outlook::Outlooks;
use crate::method::patch::{self, Patch};
use crate::method::plans::Plans;
use crate::method::routes::Stage;
use crate::model::pattern::uses;
use crate::model::{Pattern, Piece};
use crate::source::Problem;

/// What the method has found of one shape.
pub struct ShapeFindings {
    pub plans: Plans,
    pub lifts: Vec<Lift>,
}

struct Writer<'a> {
    findings: &'a Findings,
    image: ImageTables,
}

pub fn write(
    findings: Findings,
    speller: SpellerTables,
    phrases: PhraseTables,
    outlooks: &Outlooks,
    shapes: &IdVec<ShapeId, ShapeFindings>,
    problems: &mut Vec<Problem>,
) -> Compilation {
    let Findings {
        grammar,
        types,
        rules,
        classes,
        ..
    } = &findings;
    let image = ImageTables {
        speller,
        phrases,
        programs: rules.tables.clone(),
        orth_path: rules.orth_path().iter().collect(),
        deleted_daughters: types
            .features(&grammar.settings.deleted_daughters)
            .into_iter()
            .collect(),
        merge_duplicates: Value(grammar.settings.merge_duplicates),
        ..ImageTables::default()
    };
    let mut writer = Writer {
        findings: &findings,
        image,
    };
    let weighted = shapes
        .with_ids()
        .map(|(id, shape)| (id, &shape.plans, findings.shapes.shapes[id].entries.len()));
    let generated_patches = patch_order::most_used(classes, weighted);
    for each in &generated_patches {
        writer.add_patch(&each.patch);
    }
    let order = AffixOrder::new(classes, &rules.affixes);
    writer.add_names();
    writer.add_instances();
    entries::add(&findings, &order, &mut writer.image, problems);
    writer.add_affix_order(&order);
    writer.add_states(&order, outlooks);
    for (id, shape) in shapes.with_ids() {
        writer.add_plans(classes.starts[id], &shape.plans);
        writer.add_lifts(&shape.lifts);
    }
    writer.image.signature = signature::packed(&types.tables, &writer.image);
    let tables = writer.image.to_bytes();
    Compilation {
        findings,
        tables,
        generated_patches: generated_patches.into(),
    }
}

impl Writer<'_> {
    fn add_patch(&mut self, patch: &Patch) -> PatchId {
        self.image.patches.add(&patch.packed)
    }

    fn add_names(&mut self) {
        let (Findings { grammar, types, .. }, names) = (self.findings, &mut self.image.names);
        names.types = types.names.iter().map(String::as_str).collect();
        names.features = types.feature_names.iter().map(String::as_str).collect();
        names.rules = grammar
            .rules
            .iter()
            .map(|rule| grammar.text(rule.name))
            .collect();
        names.entries = grammar
            .entries
            .iter()
            .map(|entry| grammar.text(entry.name))
            .collect();
        names.instances = grammar
            .instances
            .iter()
            .map(|each| grammar.text(each.name))
            .collect();
    }

    fn add_instances(&mut self) {
        let Findings {
            grammar,
            types,
            instances,
            ..
        } = self.findings;
        for (instance, graph) in grammar.instances.iter().zip(instances) {
            let (ty, patch) = patch::from_type(&types.signature(), graph, None);
            let (patch, status) = (
                self.add_patch(&patch),
                instance
                    .status
                    .map_or("", |status| grammar.symbols.text(status)),
            );
            self.image.instances.push(ty, patch, status);
        }
        for test in &self.findings.rules.word_tests {
            let (ty, patch) = patch::from_type(&types.signature(), test, None);
            let patch = self.add_patch(&patch);
            self.image.instances.word_tests.push(ty.pack());
            self.image.instances.word_tests.push(patch.pack());
        }
        let roots = grammar.settings.roots.iter();
        let find = |root: &crate::model::Name| {
            instances
                .ids()
                .find(|&id| grammar.instances[id].name.symbol == root.symbol)
        };
        self.image.instances.roots = roots.filter_map(find).collect();
    }

    fn add_affix_order(&mut self, order: &AffixOrder) {
        let speller = &mut self.image.speller;
        speller.preceders = order
            .preceders
            .iter()
            .map(|set| Row::of(set.iter().copied()))
            .collect();
        for each in &order.automaton {
            speller.push_order(&each.arcs);
        }
        if order.automaton.iter().any(|each| !each.is_final) {
            speller.final_orders = order.automaton.iter().map(|each| each.is_final).collect();
        }
        let most_rules = speller.most_rules.0.into_iter().chain(order.longest).min();
        speller.most_rules = Value(most_rules);
        speller.most_shortenings = Value(order.most_shortenings);
        speller.most_words = Value(most_words(self.findings, most_rules));
    }

    fn add_states(&mut self, order: &AffixOrder, outlooks: &Outlooks) {
        let Findings { rules, classes, .. } = self.findings;
        for (rule, unfolding) in &classes.versions {
            self.image
                .programs
                .code
                .push(&rules.predicates[*rule][0].code(Some(unfolding)));
        }
        let arcs = classes
            .states
            .iter()
            .map(|state| state.iter().map(|each| (each.rule, each.next)).collect());
        let outlooks = outlooks.of(&arcs.collect(), |_| true);
        for (id, state) in classes.states.with_ids() {
            let (spelling, silent): (Vec<_>, Vec<_>) =
                state.iter().partition(|each| rules.spells(each.rule));
            let outlook = self.image.automaton.add_outlook(&outlooks[id]);
            self.image
                .automaton
                .push_state(&silent, &spelling, &order.next[id], outlook);
        }
    }

    fn add_plans(&mut self, start: StateId, Plans { bases, plans }: &Plans) {
        let (patches, table) = (&mut self.image.patches, &mut self.image.automaton.plans);
        let targets = |plan: usize| plans[plan].iter().filter_map(|(_, result)| result.plan);
        let ids = table.add_graph(plans.len(), targets, |plan, id_of| {
            AutomatonTables::plan_row(plans[plan].iter().map(|(rule, result)| Planned {
                rule: *rule,
                patch: patches.add(&result.patch.packed),
                next: result.plan.map(id_of),
                may_recur: result.may_recur,
                is_bound: result.is_bound,
            }))
        });
        let bases: Vec<Base> = bases
            .iter()
            .map(|(ty, base)| Base {
                ty: *ty,
                patch: self.add_patch(&base.patch),
                plan: base.plan.map(|plan| ids[plan]),
                may_recur: base.may_recur,
                is_bound: base.is_bound,
            })
            .collect();
        self.image.entries.push_shape(start, &bases);
    }

    fn add_lifts(&mut self, lifts: &[Lift]) {
        let mut stored = Vec::new();
        for lift in lifts {
            let (tables, automaton) = (&mut self.image.lifts, &mut self.image.automaton);
            let parts: Vec<_> = lift
                .branches
                .iter()
                .map(|branch| {
                    (
                        tables.add_tests(&branch.tests),
                        automaton.add_outlook(&branch.outlook),
                    )
                })
                .collect();
            let arcs = |stage: usize| lift.branches[Stage::from_index(stage)].arcs.iter();
            let ids = tables.branches.add_graph(
                parts.len(),
                |stage| arcs(stage).map(|arc| arc.1.index()),
                |stage, id_of| {
                    let (tests, outlook) = parts[stage];
                    LiftTables::branch_row(
                        tests,
                        outlook,
                        arcs(stage).map(|&(rule, target)| (rule, id_of(target.index()))),
                    )
                },
            );
            stored.push((
                lift.spelling.clone(),
                lifts::Lift {
                    advice: lift.advice,
                    patch: self.add_patch(&lift.patch),
                    first_branch: ids[Stage::FIRST.index()],
                },
            ));
        }
        self.image.lifts.push_shape(&stored);
    }
}

/// The most words that a form can have. An affix can add some, as `more` does in `more useful`.
fn most_words(findings: &Findings, most_rules: Option<usize>) -> Option<usize> {
    let (affixes, spaces) = (&findings.rules.affixes, |text: &str| {
        text.matches(' ').count()
    });
    let may_be_space = |piece: &&Piece| affixes.letters(**piece).iter().any(|letter| letter == " ");
    // Each further copy of a run may double the words.
    let copies_words = |pattern: &Pattern| {
        let may_hold_words = |piece: &Piece| matches!(piece, Piece::Run(_, set) if set.is_none() || may_be_space(&piece));
        pattern.to.iter().any(|piece| {
            may_hold_words(piece) && uses(&pattern.to, piece) > uses(&pattern.from, piece)
        })
    };
    let (mut added, mut growth) = (0, 1);
    for affix in &affixes.affixes {
        let copying = affix.patterns().filter(|pattern| copies_words(pattern));
        growth = growth.max(
            copying
                .map(|pattern| pattern.to.len())
                .fold(1, usize::saturating_mul),
        );
        let by_patterns = affix
            .patterns()
            .flat_map(|pattern| &pattern.to)
            .filter(may_be_space)
            .count();
        let by_rows = affix
            .irregulars
            .iter()
            .map(|row| spaces(&row.form).saturating_sub(spaces(&row.stem)));
        added = by_rows.fold(added.max(by_patterns), usize::max);
    }
    let in_stems = findings
        .shapes
        .entries
        .iter()
        .map(|entry| spaces(&entry.stem))
        .max();
    let by_affixes = if added == 0 {
        0
    } else {
        added.checked_mul(most_rules?)?
    };
    let most_spaces = match in_stems.unwrap_or(0).checked_add(by_affixes)? {
        spaces if spaces == 0 || growth == 1 => spaces,
        spaces => spaces.checked_mul(growth.checked_pow(most_rules?.try_into().ok()?)?)?,
    };
    most_spaces
        .checked_add(1)
        .filter(|&most| most < u32::MAX as usize)
}
