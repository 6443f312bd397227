//! What each writer writes, its reader reads.

use super::automaton::{Action, AutomatonTables, Bond, Clause, Link, Planned, affix_set};
use super::cell::{self, Cell, Kind};
use super::entries::{Base, Summary};
use super::forms::FormIndexBuilder;
use super::hierarchy::HierarchyTables;
use super::image::{BadHeader, Image, ImageTables};
use super::lifts::{Advice, Lift, Sequence, Spelling, TypeTest};
use super::patches::Unknown;
use super::patterns::Piece;
use super::programs::{Choice, Place};
use super::signature::SignatureTables;
use super::write::{Row, Table, Writer};
use crate::ids::*;

fn survives<T: Packed + PartialEq + std::fmt::Debug>(values: &[T]) {
    for &value in values {
        assert_eq!(T::unpack(value.pack()), value);
    }
}

#[test]
fn packed_values_come_back() {
    survives(&[None, Some(RuleId::new(0)), Some(RuleId::new(7))]);
    survives(&[
        Piece::Exactly('\u{10ffff}'),
        Piece::Variable(VariableId::new(255), LetterSetId::new(0)),
        Piece::Wild(LetterSetId::new(9)),
        Piece::Run(VariableId::new(1), None),
        Piece::Run(VariableId::new(1), Some(LetterSetId::new(0))),
        Piece::Image(VariableId::new(2), LetterMapId::new(3)),
    ]);
    survives(&[
        Place::Found(Register::new(3)),
        Place::Built(Address::new(3)),
    ]);
    survives(&[Choice::Split, Choice::clause(0)]);
    survives(&[Bond::Same, Bond::Grows(-16), Bond::Grows(2)]);
    survives(&[
        Unknown::Own(5),
        Unknown::FormWord {
            ago: Unknown::LONGEST_AGO,
            word: 65_536,
        },
    ]);
    survives(&[TypeTest {
        depth: TypeTest::DEEPEST,
        feature: FeatureId::new(3_999),
        ty: TypeId::new(64_999),
    }]);
    survives(&[Summary {
        shape: ShapeId::new(6),
        has_capitals: true,
        is_special: true,
    }]);
}

#[test]
fn references_reach_both_ways_and_texts_are_skipped_whole() {
    let at = Address::new;
    let mut cells = vec![
        Cell::reference(at(0), at(2)).unit(),
        Cell::leaf(TypeId::new(9)).unit(),
        Cell::reference(at(2), at(1)).unit(),
    ];
    let text = cell::push_text(&mut cells, "fünf!".as_bytes());
    cells.push(Cell::ABSENT.unit());
    assert_eq!(
        cell::resolve(&cells, at(0)),
        (at(1), Cell::leaf(TypeId::new(9)))
    );
    assert_eq!(cell::text(&cells, text), "fünf!");
    let kinds: Vec<Kind> = cell::scan(&cells).map(|(_, cell)| cell.kind()).collect();
    assert_eq!(
        kinds,
        [
            Kind::Reference,
            Kind::Leaf,
            Kind::Reference,
            Kind::Text,
            Kind::Leaf
        ]
    );
}

#[test]
fn an_image_has_its_magic_number_and_version() {
    let mut tables = ImageTables::default();
    tables.names.rules = ["past", "dative"].into_iter().collect();
    let mut bytes = tables.to_bytes();
    let names = Image::open(&bytes).unwrap().names.rules;
    assert_eq!(
        (
            names.get(RuleId::new(0)),
            names.find("dative"),
            names.find("pas")
        ),
        ("past", Some(RuleId::new(1)), None)
    );
    assert_eq!(Image::open(&bytes[..7]).err(), Some(BadHeader::NoImage));
    bytes[4] += 1;
    assert_eq!(Image::open(&bytes).err(), Some(BadHeader::OtherVersion));
    bytes[0] += 1;
    assert_eq!(Image::open(&bytes).err(), Some(BadHeader::NoImage));
}

#[test]
fn meets_and_joins_cross_the_units_of_a_bit_set() {
    let ty = TypeId::new;
    // Types 1 to 69 are under the top, and 70 is under 1 and 40.
    let mut parents = vec![vec![TypeId::TOP]; 70];
    parents[0].clear();
    parents.push(vec![ty(1), ty(40)]);
    let tables = HierarchyTables::new(&parents);
    let hierarchy = tables.reader();
    assert_eq!(hierarchy.meet(ty(40), ty(1)), Some(ty(70)));
    assert_eq!(hierarchy.meet(ty(41), ty(1)), None);
    assert_eq!(
        (
            hierarchy.join(ty(70), ty(40)),
            hierarchy.join(ty(70), ty(2))
        ),
        (ty(40), TypeId::TOP)
    );
    assert_eq!(Vec::from_iter(hierarchy.species(ty(1))), [ty(70)]);
}

#[test]
fn a_packed_constraint_is_written_out_as_it_was() {
    let model: Vec<u32> = (0..200)
        .map(|number| Cell::leaf(TypeId::new(number)).pack())
        .collect();
    let mut changed = model.clone();
    changed[50] = model[3];
    changed.drain(120..123);
    changed.extend([model[9], model[7]]);
    let unlike = Row::of(model.iter().rev().copied());
    let constraints: Table<TypeId> = [Row::of(model), Row::of(changed), unlike]
        .into_iter()
        .collect();
    let whole = SignatureTables {
        constraints,
        ..SignatureTables::default()
    };
    let packed = whole.packed(|ty| ty != TypeId::TOP);
    for (ty, is_packed) in all_ids(3).zip([false, true, false]) {
        let mut cells = Vec::new();
        packed.reader().write_constraint(ty, &mut cells);
        assert_eq!(
            (&*cells, packed.reader().is_packed(ty)),
            (whole.reader().constraint(ty), is_packed)
        );
    }
}

#[test]
fn affixes_64_apart_are_told_apart() {
    let mut set = vec![0; affix_set::width(66)];
    affix_set::insert(&mut set, AffixId::new(65));
    let (mut tables, clause) = (AutomatonTables::default(), |rule, action| Clause {
        rule: RuleId::new(rule),
        action,
        next: StateId::new(4),
    });
    let (silent, spelling) = (
        [clause(1, Action::Certain)],
        [clause(0, Action::Try(ProgramId::new(0)))],
    );
    tables.push_state(&silent, &spelling, &set, None);
    let (automaton, state) = (tables.reader(), StateId::new(0));
    assert_eq!(
        Vec::from_iter(all_ids(100).filter(|&affix| automaton.can_take(state, affix))),
        [AffixId::new(65)]
    );
    assert!(
        automaton.silent_clauses(state).eq(silent)
            && automaton.spelling_clauses(state).eq(spelling)
    );
}

#[test]
fn a_plan_gives_the_results_of_one_rule() {
    let result = |rule, patch, may_recur| Planned {
        rule: RuleId::new(rule),
        patch: PatchId::new(patch),
        next: None,
        may_recur,
        is_bound: !may_recur,
    };
    let results = [
        result(1, 10, true),
        result(3, 11, false),
        result(3, 12, true),
    ];
    let mut tables = AutomatonTables::default();
    let plan = tables
        .plans
        .push(&AutomatonTables::plan_row(results.into_iter()));
    let planned = |rule| Vec::from_iter(tables.reader().planned(plan, RuleId::new(rule)));
    assert_eq!(
        [planned(1), planned(2), planned(3)],
        [&results[..1], &[], &results[1..]]
    );
}

#[test]
fn an_empty_outlook_is_none() {
    let link = Link {
        now: vec![FeatureId::new(2)],
        later: Vec::new(),
        bond: Bond::Grows(-1),
    };
    let mut tables = AutomatonTables::default();
    assert_eq!(tables.add_outlook(&[]), None);
    let id = tables.add_outlook(std::slice::from_ref(&link)).unwrap();
    let read = tables.reader().outlook(id).map(|each| Link {
        now: Vec::from_iter(each.now.iter()),
        later: Vec::from_iter(each.later.iter()),
        bond: each.bond,
    });
    assert_eq!(Vec::from_iter(read), [link]);
}

#[test]
fn a_lift_is_found_by_its_very_sequences() {
    let spelling = |sequences: &[&[u32]]| {
        Spelling::of(&Vec::from_iter(sequences.iter().map(|each| {
            Sequence::from_iter(each.iter().copied().map(AffixId::new))
        })))
    };
    let lift = Lift {
        advice: Advice::Delay,
        patch: PatchId::new(3),
        first_branch: BranchId::new(5),
    };
    let mut tables = ImageTables::default();
    tables.lifts.push_shape(&[(spelling(&[&[0], &[1]]), lift)]);
    let find = |sequences| {
        tables
            .lifts
            .reader()
            .find(ShapeId::new(0), &spelling(sequences))
    };
    assert_eq!(find(&[&[0], &[1]]), Some(lift));
    assert_eq!(
        [find(&[&[0], &[2]]), find(&[&[0, 1]]), find(&[&[0]])],
        [None; 3]
    );
}

#[test]
fn entries_keep_their_strings_and_shapes_their_bases() {
    let mut tables = ImageTables::default();
    let base = Base {
        ty: TypeId::new(4),
        patch: PatchId::new(2),
        plan: None,
        may_recur: true,
        is_bound: true,
    };
    tables.entries.push(
        Summary {
            shape: ShapeId::new(0),
            has_capitals: false,
            is_special: false,
        },
        "walk",
        vec![AffixId::new(1)],
        &["_walk_rel".to_owned(), String::new()],
    );
    tables.entries.push_shape(StateId::new(8), &[base]);
    let entries = tables.entries.reader();
    let (row, (start, bases)) = (entries.get(EntryId::new(0)), entries.shape(ShapeId::new(0)));
    assert_eq!(
        [row.stem, row.own_string(0), row.own_string(1)].map(|text| text.as_str()),
        ["walk", "_walk_rel", ""]
    );
    assert_eq!(
        (start, Vec::from_iter(bases)),
        (StateId::new(8), vec![base])
    );
}

#[test]
fn the_index_links_an_irregular_form_with_its_stem() {
    let mut builder = FormIndexBuilder::default();
    builder.add_entry("i", EntryId::new(2), OrderId::ANY);
    builder.add_irregular(AffixId::new(1), "i", "mine", "Mine", None);
    let tables = builder.finish();
    let index = tables.reader();
    let row = index.record_of("mine").irregular_stems().next().unwrap();
    assert_eq!(
        [row.other, row.written.unwrap()].map(|record| index.text(record).as_str()),
        ["i", "Mine"]
    );
    assert_eq!(
        Vec::from_iter(index.record_of("i").entries),
        [(EntryId::new(2), OrderId::ANY)]
    );
    assert_eq!(index.record_of("min").entries.count(), 0);
}

#[test]
fn rows_that_refer_to_each_other_are_shared_unless_they_lead_to_a_cycle() {
    let targets: [&[usize]; 5] = [&[1, 2], &[], &[], &[4], &[3]];
    let mut table = Table::<PlanId>::default();
    let ids = table.add_graph(
        5,
        |row| targets[row].iter().copied(),
        |row, id_of| Row::of(targets[row].iter().map(|&target| id_of(target))),
    );
    assert_eq!((table.count(), ids[1]), (4, ids[2]));
    for (row, targets) in targets.iter().enumerate() {
        assert!(
            table
                .reader()
                .list::<PlanId>(ids[row])
                .iter()
                .eq(targets.iter().map(|&target| ids[target]))
        );
    }
}
