//! The laws of unification, generalization, subsumption and equality, and the added meets.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use lr_compiler::Options;
use lr_runtime::Structure;

use super::bridge::Bridge;
use super::{compile, for_each_grammar, seeds};
use crate::oracle::grammar::{Language, Type};
use crate::oracle::random::Kind;
use crate::oracle::signature::{Signature, TypeSet};
use crate::oracle::tally::{assert_each_happened, note_if};

#[test]
fn structures_obey_their_laws() {
    for_each_grammar(200, Kind::Structures(Language::Lr), |seed, grammar| {
        let compiled = compile(grammar, &Options::new().budget(0)).unwrap();
        let (lexicon, signature) = (compiled.lexicon(), Signature::new(&grammar.types));
        let bridge = Bridge::new(&signature, &lexicon);
        let words = lexicon
            .entries()
            .flat_map(|entry| entry.words().max_rules(2).take(6));
        let mut pool: Vec<Structure> = words.map(|word| word.into_structure()).collect();
        pool.extend(lexicon.instances().map(|instance| instance.structure()));
        let mut rng = Rng::with_seed(seed);
        for _ in 0..40 {
            let [one, other, third] = [(); 3].map(|()| pool[rng.usize(..pool.len())].clone());
            check_one(&bridge, &one);
            assert_eq!(
                Structure::from_flat(&lexicon, &one.to_flat()).as_ref(),
                Ok(&one)
            );
            check_equality(&bridge, &one, &other);
            check_unification(&bridge, &one, &other, &third);
            check_generalization(&one, &other, &third);
            pool.extend(one.unify(&other));
            pool.push(one.generalize(&other));
        }
    });
    assert_each_happened(&["equal", "subsumes", "unifies", "clashes", "has appends"]);
}

fn check_one(bridge: &Bridge, one: &Structure) {
    let graph = bridge.graph(one);
    let well_typed = graph.clone().settled().map(|graph| graph.canonical());
    assert_eq!(well_typed, Some(graph.canonical()), "ill-typed");
    assert!(one.subsumes(one), "{one}");
    assert_eq!(&one.generalize(one), one);
    note_if(one.has_waiting_appends(), "has appends");
    // The lists of an append that no path reaches are not unified with their copies.
    if !one.has_waiting_appends() {
        assert_eq!(one.unify(one).as_ref(), Some(one));
    }
}

fn check_equality(bridge: &Bridge, one: &Structure, other: &Structure) {
    let is_equal = bridge.graph(one).canonical() == bridge.graph(other).canonical();
    assert_eq!(one == other, is_equal, "\n{one}\n{other}");
    note_if(is_equal, "equal");
    let hasher = RandomState::new();
    assert!(!is_equal || hasher.hash_one(one) == hasher.hash_one(other));
}

fn check_unification<'l>(
    bridge: &Bridge,
    one: &Structure<'l>,
    other: &Structure<'l>,
    third: &Structure<'l>,
) {
    let mut plain = bridge.graph(one);
    let root = plain.absorb(&bridge.graph(other));
    let plain = plain.unify(0, root).and_then(|()| plain.settled());
    let both = one.unify(other);
    assert_eq!(
        both.as_ref().map(|both| bridge.graph(both).canonical()),
        plain.map(|graph| graph.trimmed().canonical()),
        "\n{one}\n{other}"
    );
    note_if(both.is_none(), "clashes");
    note_if(both.is_some(), "unifies");
    assert_eq!(both, other.unify(one));
    assert_eq!(
        both.as_ref().and_then(|both| both.unify(third)),
        other.unify(third).and_then(|rest| one.unify(&rest))
    );
    if !one.has_waiting_appends() {
        assert!(
            both.iter().all(|both| one.subsumes(both)),
            "\n{one}\n{other}"
        );
        note_if(one.subsumes(other), "subsumes");
        assert_eq!(
            one.subsumes(other),
            both.as_ref() == Some(other),
            "\n{one}\n{other}"
        );
    }
}

fn check_generalization<'l>(one: &Structure<'l>, other: &Structure<'l>, third: &Structure<'l>) {
    let common = one.generalize(other);
    assert!(
        common.subsumes(one) && common.subsumes(other),
        "\n{one}\n{other}\n{common}"
    );
    if [one, other, third]
        .iter()
        .any(|each| each.has_waiting_appends())
    {
        return;
    }
    assert_eq!(common, other.generalize(one));
    assert_eq!(
        common.generalize(third),
        one.generalize(&other.generalize(third))
    );
    assert_eq!(
        third.subsumes(&common),
        third.subsumes(one) && third.subsumes(other),
        "\n{one}\n{other}\n{common}\n{third}"
    );
}

#[test]
fn the_added_meets_are_the_missing_intersections() {
    const NAMES: &str = "t0 t1 t2 t3 t4 t5 t6 t7 t8 t9 t10 t11 t12 t13 t14 t15";
    let names: Vec<&str> = NAMES.split(' ').collect();
    let mut grammar = Kind::Structures(Language::Lr).grammar(0);
    let fixed = grammar.types.len();
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        grammar.types.truncate(fixed);
        for (index, &name) in names.iter().enumerate() {
            let mut parents = vec!["top"];
            parents.extend(
                names[..index]
                    .iter()
                    .filter(|_| index > 4 && rng.u32(..4) == 0),
            );
            let (features, constraints) = Default::default();
            grammar.types.push(Type {
                name,
                parents,
                features,
                constraints,
            });
        }
        let signature = Signature::new(&grammar.types);
        let mut closure = BTreeSet::<TypeSet>::new();
        for (written, _) in signature.written() {
            let meets: Vec<_> = closure.iter().map(|other| other & written).collect();
            closure.extend(meets.into_iter().chain([written]).filter(|&meet| meet != 0));
        }
        note_if(closure.len() > grammar.types.len() + 3, "many added meets");

        let compiled = compile(&grammar, &Options::new().budget(0)).unwrap();
        let lexicon = compiled.lexicon();
        let bridge = Bridge::new(&signature, &lexicon);
        let mut found: Vec<_> = lexicon.types().map(|ty| bridge.ty(ty.name())).collect();
        found.sort_unstable();
        assert_eq!(
            found,
            Vec::from_iter(closure.iter().copied()),
            "seed {seed}"
        );
        let type_of = |structure: Structure| bridge.ty(structure.root().ty().name());
        for one in lexicon.types() {
            for other in lexicon.types() {
                let [one_set, other_set] = [one, other].map(|ty| bridge.ty(ty.name()));
                let meet = one.structure().unify(&other.structure()).map_or(0, type_of);
                assert_eq!(meet, one_set & other_set, "seed {seed}: {one} and {other}");
                assert_eq!(one.subsumes(other), meet == other_set);
                let either = one_set | other_set;
                let above = closure.iter().filter(|&set| set & either == either);
                let join = type_of(one.structure().generalize(&other.structure()));
                assert_eq!(Some(&join), above.min_by_key(|set| set.count_ones()));
            }
        }
    }
    assert_each_happened(&["many added meets"]);
}
