//! The signatures of small grammars.

use lr_runtime::internal::format::cell::Cell;
use lr_runtime::internal::graph::{Graph, View};
use lr_runtime::internal::ids::{Address, FeatureId, Slot, TypeId};

use super::{ClosedWorld, Scope, Subject, Types, build_types, parents_first};
use crate::model::Grammar;
use crate::read::read_text;
use crate::source::Sources;

struct Typed {
    grammar: Grammar,
    types: Types,
    messages: Vec<String>,
}

impl Typed {
    fn with_errors(text: &str) -> Typed {
        let mut problems = Vec::new();
        let grammar = read_text(
            "g.lr".as_ref(),
            text,
            &mut Sources::default(),
            &mut problems,
        )
        .unwrap();
        let types = build_types(&grammar, &mut problems).unwrap();
        let messages = problems
            .into_iter()
            .map(|problem| problem.message)
            .collect();
        Typed {
            grammar,
            types,
            messages,
        }
    }

    #[track_caller]
    fn new(text: &str) -> Typed {
        let typed = Typed::with_errors(text);
        assert_eq!(typed.messages, [""; 0]);
        typed
    }

    fn ty(&self, name: &str) -> TypeId {
        self.types
            .names
            .ids()
            .find(|&ty| self.types.name(ty) == name)
            .unwrap()
    }

    fn feature(&self, name: &str) -> FeatureId {
        self.types
            .feature(self.grammar.symbols.find(name).unwrap())
            .unwrap()
    }

    fn meet(&self, one: &str, other: &str) -> Option<&str> {
        let meet = self.types.signature().meet(self.ty(one), self.ty(other));
        meet.map(|ty| self.types.name(ty))
    }

    fn join(&self, one: &str, other: &str) -> &str {
        self.types
            .name(self.types.signature().join(self.ty(one), self.ty(other)))
    }

    fn added_meets(&self) -> usize {
        self.types
            .definitions
            .iter()
            .filter(|definition| definition.is_none())
            .count()
    }

    fn features_of(&self, ty: &str) -> Vec<&str> {
        let features = self.types.signature().features_of(self.ty(ty));
        features
            .iter()
            .map(|feature| self.types.feature_name(feature))
            .collect()
    }

    fn root_cell(&self, ty: &str) -> Cell {
        Graph::of_type(&self.types.signature(), self.ty(ty), 0).cell(Address::FIRST)
    }

    /// The node at a path like `A.B` in a type's constraint.
    fn node(&self, ty: &str, path: &str) -> View<'_> {
        let signature = self.types.signature();
        let path = path.split('.').map(|name| self.feature(name));
        View::of_type(&signature, self.ty(ty))
            .follow(&signature, path)
            .unwrap()
    }

    fn value(&self, ty: &str, path: &str) -> &str {
        self.types
            .name(self.node(ty, path).ty(&self.types.signature()))
    }

    /// The number of the first entry's consistent alternatives, or else its error.
    fn alternatives(&self, is_closed: bool) -> Result<usize, String> {
        let signature = self.types.signature();
        let world = is_closed.then(|| ClosedWorld::new(&signature));
        let entry = self.grammar.entries.first().unwrap();
        let subject = Subject {
            title: "the entry".to_owned(),
            name: entry.name,
            terms: vec![&entry.body],
        };
        let scope = Scope {
            grammar: &self.grammar,
            types: &self.types,
        };
        match subject.alternatives(scope, world.as_ref(), &[]) {
            Ok(found) => Ok(found.len()),
            Err(problem) => Err(problem.unwrap().message),
        }
    }
}

#[test]
fn parents_come_first_and_cycles_are_left_out() {
    let parents: [Vec<usize>; 6] = [vec![2], vec![0, 2], vec![], vec![4], vec![3], vec![4]];
    assert_eq!(parents_first(&parents), [2, 0, 1]);
}

#[test]
fn meets_and_joins_of_written_types() {
    let typed = Typed::new("type t > a, b, c.  type a > ab, a1.  type b > ab.");
    assert_eq!(typed.added_meets(), 0);
    assert_eq!(typed.meet("a", "b"), Some("ab"));
    assert_eq!(typed.meet("a1", "t"), Some("a1"));
    assert_eq!(typed.meet("a1", "b"), None);
    assert_eq!(typed.meet("a", "c"), None);
    assert_eq!(typed.join("ab", "a1"), "a");
    assert_eq!(typed.join("ab", "b"), "b");
    assert_eq!(typed.join("a1", "b"), "t");
    assert_eq!(typed.join("c", "string"), "top");
}

#[test]
fn a_missing_meet_is_added_under_a_free_name() {
    let typed = Typed::new("type a > x, y, glbtype1.  type b > x, y.");
    assert_eq!(typed.added_meets(), 1);
    assert_eq!(typed.meet("a", "b"), Some("glbtype2"));
    assert_eq!(typed.join("x", "y"), "glbtype2");
    assert_eq!(typed.meet("glbtype1", "glbtype2"), None);
}

#[test]
fn every_meet_has_just_the_common_subtypes() {
    // Each type lacks one of the five species, so each two or three of them need a meet.
    let definition = |lacking| {
        let species = (0..5)
            .filter(|&each| each != lacking)
            .map(|each| format!("s{each}"));
        format!(
            "type t{lacking} > {}. ",
            species.collect::<Vec<_>>().join(", ")
        )
    };
    let typed = Typed::new(&(0..5).map(definition).collect::<String>());
    assert_eq!(typed.added_meets(), 10 + 10);
    let signature = typed.types.signature();
    for one in typed.types.names.ids() {
        for other in typed.types.names.ids() {
            let common = signature
                .below(one)
                .filter(|&ty| signature.subsumes(other, ty));
            let under_meet = signature
                .meet(one, other)
                .into_iter()
                .flat_map(|meet| signature.below(meet));
            assert!(common.eq(under_meet));
        }
    }
}

#[test]
fn features_are_inherited_and_laid_out_by_name() {
    let typed = Typed::new("type a [ Z top, M top ] > a1, ab.  type b [ B top ] > ab.  type atom.");
    let signature = typed.types.signature();
    assert_eq!(typed.features_of("a1"), ["M", "Z"]);
    assert_eq!(typed.features_of("ab"), ["B", "M", "Z"]);
    assert!(typed.root_cell("atom").is_leaf());
    assert_eq!(signature.introducer(typed.feature("M")), typed.ty("a"));
    assert_eq!(
        typed.root_cell("a").layout(),
        typed.root_cell("a1").layout()
    );
    let slot = |ty, feature| signature.slot(typed.root_cell(ty), typed.feature(feature));
    assert_eq!(slot("a", "Z"), Some(Slot::nth(1)));
    assert_eq!(slot("ab", "Z"), Some(Slot::nth(2)));
    assert_eq!(slot("a", "B"), None);
    assert_eq!(signature.lists().unwrap().rest, typed.feature("REST"));
}

#[test]
fn a_feature_has_one_introducer() {
    let typed = Typed::with_errors("type a [ F top ].  type b [ F top ].");
    assert_eq!(typed.messages, ["the feature `F` is introduced twice"]);
    assert_ne!(
        typed.types.faulty[typed.ty("a")],
        typed.types.faulty[typed.ty("b")]
    );
}

#[test]
fn each_feature_with_two_introducers_is_told_in_one_run() {
    let typed = Typed::with_errors("type a [ F top, G top ].  type b [ F top, G top ].");
    assert_eq!(typed.messages.len(), 2);
}

#[test]
fn constraints_are_inherited_from_all_parents() {
    let typed = Typed::new(
        "type holder [ H both ].
         type bool > +, -.
         type pair [ L bool, R bool ] > same, left.
         type same > both.  type left > both.
         constraint same := [ L #x, R #x ].
         constraint left := [ L + ].",
    );
    assert_eq!(typed.value("left", "R"), "bool");
    assert!(!typed.node("left", "L").is(typed.node("left", "R")));
    assert_eq!(typed.value("both", "R"), "+");
    assert!(typed.node("both", "L").is(typed.node("both", "R")));
    assert_eq!(typed.value("holder", "H.R"), "+");
}

#[test]
fn a_clash_of_constraints_is_reported_once() {
    let typed = Typed::with_errors(
        "type bool > +, -.  type t [ F + ] > u.  type u > v.  constraint u := [ F - ].",
    );
    assert_eq!(
        typed.messages,
        ["`+` clashes with `-` at `F` in the type `u`"]
    );
    assert_eq!(
        ["t", "u", "v"].map(|name| typed.types.faulty[typed.ty(name)]),
        [false, true, true]
    );
}

#[test]
fn a_type_cannot_contain_itself() {
    let typed = Typed::with_errors("type a [ F a ].");
    assert_eq!(
        typed.messages,
        ["a structure of type `a` would have to contain another, without end"]
    );
}

#[test]
fn a_closed_world_needs_a_species_for_each_node() {
    let with_entry = |description: &str| {
        Typed::new(&format!(
            r#"type bool > +, -.
               type t [ F bool, G bool ] > yes, no.
               constraint yes := [ F +, G + ].
               constraint no := [ F -, G - ].
               entry e "e" := {description}."#
        ))
    };
    assert_eq!(with_entry("[ F + ]").alternatives(true), Ok(1));
    assert_eq!(with_entry("yes & [ F + | - ]").alternatives(true), Ok(1));
    let mixed = with_entry("[ F +, G - ]");
    assert_eq!(mixed.alternatives(false), Ok(1));
    assert_eq!(
        mixed.alternatives(true).unwrap_err(),
        "no assignment of species satisfies the entry"
    );
}

#[test]
fn an_alternative_past_the_size_limit_is_an_error() {
    // Each element of the list opens a node of 201 cells.
    let features: Vec<_> = (0..200).map(|number| format!("F{number} top")).collect();
    let typed = Typed::new(&format!(
        r#"type wide [ {} ].  entry e "e" := top | < {} >."#,
        features.join(", "),
        ["[ F0 top ]"; 90_000].join(", "),
    ));
    assert_eq!(
        typed.alternatives(false).unwrap_err(),
        "the entry needs more than 16777216 cells"
    );
}
