//! The graph operations, on a signature that is put together by hand.

use super::{Cause, Failure, Graph, Unifier, generalize, subsumes};
use crate::format::cell::Cell;
use crate::format::hierarchy::HierarchyTables;
use crate::format::signature::{Lists, Signature, SignatureTables};
use crate::format::write::{Row, Table, Value, Writer};
use crate::ids::{Address, FeatureId, LayoutId, TypeId, all_ids};
use crate::limits;

const STRING: TypeId = TypeId::new(1);
const BOOL: TypeId = TypeId::new(2);
const YES: TypeId = TypeId::new(3);
const NO: TypeId = TypeId::new(4);
const LIST: TypeId = TypeId::new(5);
const NULL: TypeId = TypeId::new(6);
const CONS: TypeId = TypeId::new(7);
const FIRST: FeatureId = FeatureId::new(0);
const REST: FeatureId = FeatureId::new(1);
const SECOND: &[FeatureId] = &[REST, FIRST];

fn tables() -> SignatureTables {
    let top = TypeId::TOP;
    let parents = [
        vec![],
        vec![top],
        vec![top],
        vec![BOOL],
        vec![BOOL],
        vec![top],
        vec![LIST],
        vec![LIST],
    ];
    let mut tables = SignatureTables {
        hierarchy: HierarchyTables::new(&parents),
        constraints: Table::with_rows(parents.len()),
        introducers: [CONS, CONS].into_iter().collect(),
        string: Value(STRING),
        ..SignatureTables::default()
    };
    tables.set_layouts(
        [Row::default(), Row::of([FIRST, REST])]
            .into_iter()
            .collect(),
    );
    tables.set_lists(Lists {
        list: LIST,
        cons: CONS,
        null: NULL,
        first: FIRST,
        rest: REST,
    });
    for ty in all_ids(parents.len()) {
        tables.set_constraint(ty, &[Cell::leaf(ty).unit()], &[]);
    }
    let cons = [
        Cell::node(CONS, LayoutId::new(1)),
        Cell::leaf(top),
        Cell::leaf(LIST),
    ];
    tables.set_constraint(CONS, &cons.map(Cell::unit), &[]);
    tables
}

/// A structure with these types at paths, and these pairs of paths shared.
fn graph(
    signature: &Signature,
    types: &[(&[FeatureId], TypeId)],
    shared: &[[&[FeatureId]; 2]],
) -> Graph {
    let mut unifier = Unifier::new(signature, Graph::top());
    let at = |unifier: &mut Unifier, path: &[FeatureId]| {
        unifier
            .descend_path(Address::FIRST, path.iter().copied())
            .unwrap()
    };
    for &(path, ty) in types {
        let node = at(&mut unifier, path);
        unifier.narrow(node, ty).unwrap();
    }
    for paths in shared {
        let [one, other] = paths.map(|path| at(&mut unifier, path));
        unifier.unify(one, other).unwrap();
    }
    unifier.graph.canonical(signature).unwrap()
}

fn unified(signature: &Signature, one: &Graph, other: &Graph) -> Result<Graph, Cause> {
    let mut unifier = Unifier::new(signature, one.clone());
    let outcome = unifier
        .add_graph(one.root, other)
        .and_then(|()| unifier.settle());
    outcome
        .map(|()| unifier.graph.canonical(signature).unwrap())
        .map_err(|_| unifier.cause)
}

#[test]
fn a_value_travels_through_a_reentrancy() {
    let tables = tables();
    let signature = &tables.reader();
    let twins = graph(signature, &[], &[[&[FIRST], SECOND]]);
    let first_yes = graph(signature, &[(&[FIRST], YES)], &[]);
    let both = graph(signature, &[(SECOND, YES)], &[[&[FIRST], SECOND]]);
    assert_eq!(unified(signature, &twins, &first_yes), Ok(both.clone()));
    assert_eq!(unified(signature, &first_yes, &twins), Ok(both));
    let unlike = graph(signature, &[(&[FIRST], YES), (SECOND, NO)], &[]);
    assert!(matches!(
        unified(signature, &twins, &unlike),
        Err(Cause::Values(..))
    ));
}

#[test]
fn a_cycle_is_refused_whichever_side_closes_it() {
    let tables = tables();
    let signature = &tables.reader();
    let sides = [
        [&[FIRST][..], &[REST]],
        [&[FIRST], &[REST, REST]],
        [&[REST], &[FIRST, REST]],
        [&[FIRST], SECOND],
    ];
    let graphs = sides.map(|paths| graph(signature, &[], &[paths]));
    for (one, other) in [(0, 1), (0, 2), (1, 2), (0, 3), (2, 3)] {
        for [one, other] in [[one, other], [other, one]] {
            assert_eq!(
                unified(signature, &graphs[one], &graphs[other]),
                Err(Cause::Cycle),
                "{one} and {other}"
            );
        }
    }
}

#[test]
fn a_structure_past_the_limit_is_no_clash() {
    let tables = tables();
    let signature = tables.reader();
    let mut large = Graph::top();
    large
        .cells
        .resize(limits::STRUCTURE_CELLS, Cell::ABSENT.unit());
    let mut unifier = Unifier::new(&signature, Graph::top());
    assert_eq!(
        unifier.add_graph(Address::FIRST, &large),
        Err(Failure::Limit)
    );
}

#[test]
fn a_node_that_says_no_more_than_its_type_is_a_leaf_unless_its_values_are_shared() {
    let tables = tables();
    let signature = &tables.reader();
    assert_eq!(
        graph(signature, &[(&[REST], LIST)], &[]).cells,
        [Cell::leaf(CONS).unit()]
    );
    assert_eq!(
        graph(signature, &[(&[REST, REST], LIST)], &[]).cells.len(),
        3
    );
    assert_eq!(graph(signature, &[], &[[&[FIRST], SECOND]]).cells.len(), 6);
}

#[test]
fn a_generalization_keeps_what_both_say() {
    let tables = tables();
    let signature = &tables.reader();
    let twins = |ty| graph(signature, &[(&[FIRST], ty)], &[[&[FIRST], SECOND]]);
    let apart = |ty| graph(signature, &[(&[FIRST], ty), (SECOND, ty)], &[]);
    let general = |one, other| {
        generalize(signature, &one, &other)
            .canonical(signature)
            .unwrap()
    };
    assert_eq!(general(twins(YES), twins(NO)), twins(BOOL));
    assert_eq!(general(twins(YES), apart(YES)), apart(YES));
    assert!(subsumes(signature, &apart(BOOL), &twins(NO)));
    assert!(!subsumes(signature, &twins(BOOL), &apart(NO)));
    assert!(!subsumes(signature, &apart(YES), &apart(BOOL)));
}

#[test]
fn an_append_waits_for_its_front_and_then_goes_on() {
    let tables = tables();
    let signature = &tables.reader();
    let mut unifier = Unifier::new(signature, Graph::top());
    let front = unifier.fresh();
    let back = unifier
        .graph
        .absorb(&graph(signature, &[(&[FIRST], NO), (&[REST], NULL)], &[]));
    unifier.add_append([front, back, Address::FIRST]).unwrap();
    unifier.settle().unwrap();
    assert_eq!(
        unifier.graph.least_length(signature, unifier.graph.view()),
        1
    );
    assert_eq!(unifier.graph.appends.len(), 1);
    unifier
        .add_graph(
            front,
            &graph(signature, &[(&[FIRST], YES), (&[REST], NULL)], &[]),
        )
        .unwrap();
    unifier.settle().unwrap();
    let whole = graph(
        signature,
        &[(&[FIRST], YES), (SECOND, NO), (&[REST, REST], NULL)],
        &[],
    );
    assert_eq!(unifier.graph.canonical(signature), Some(whole));
}

#[test]
fn an_append_with_an_empty_front_holds_whichever_other_list_no_path_reaches() {
    let tables = tables();
    let signature = &tables.reader();
    for reached in [1, 2] {
        let lists = graph(signature, &[(&[FIRST], LIST), (&[REST], LIST)], &[]);
        let mut unifier = Unifier::new(signature, lists);
        let root = unifier.graph.root;
        let mut append = [(); 3].map(|()| unifier.fresh());
        append[0] = unifier.descend_path(root, [FIRST]).unwrap();
        append[reached] = unifier.descend_path(root, [REST]).unwrap();
        unifier.add_append(append).unwrap();
        unifier.settle().unwrap();
        let general = unifier.graph.canonical(signature).unwrap();
        assert_eq!(general.appends.len(), 1);
        let carried_out = graph(signature, &[(&[FIRST], NULL), (SECOND, YES)], &[]);
        assert!(subsumes(signature, &general, &carried_out));
    }
}

#[test]
fn deleting_a_feature_everywhere_leaves_what_shared_its_value() {
    let tables = tables();
    let signature = &tables.reader();
    let list = graph(
        signature,
        &[(&[FIRST], NULL), (SECOND, YES)],
        &[[&[FIRST], &[REST, REST]]],
    );
    let list = list.trimmed(signature, [FIRST]);
    let at = |path: &[FeatureId]| {
        list.view()
            .follow(signature, path.iter().copied())
            .map(|node| node.ty(signature))
    };
    assert_eq!(
        [at(&[FIRST]), at(SECOND), at(&[REST, REST])],
        [None, None, Some(NULL)]
    );
}
