//! Random signatures: values, heads whose features take values, and words that have both.

use fastrand::Rng;

use super::super::grammar::{Description, Language, Name, Type, at};
use super::super::graph::Graph;
use super::super::signature::Signature;
use super::{chance, pick};

pub fn random(rng: &mut Rng, language: Language) -> Vec<Type> {
    let other = pick(rng, &["h", "h", "top"]);
    let mut of_word = vec![
        ("B", "bool"),
        ("H", "h"),
        ("K", other),
        ("L", "list"),
        ("M", "list"),
        ("S", "string"),
        ("V", "v"),
    ];
    if language == Language::Tdl {
        of_word.extend([("ARGS", "list"), ("STEM", "list")]);
    }
    let mut types = basic();
    types.extend(hierarchy(rng, &["v", "v1", "v2", "v3", "v4", "v5"]));
    let mut heads = hierarchy(rng, &["h", "h1", "h2", "h3", "h4", "h5"]);
    for feature in ["C", "D", "E"] {
        let owner = pick(rng, &[0, 0, 0, 1, 1, 2, 3]) % heads.len();
        let value = pick(rng, &["bool", "bool", "v", "v", "string", "list"]);
        heads[owner].features.insert(feature, value);
    }
    types.extend(heads);
    types.push(new_type("word", &["top"], &of_word));
    if chance(rng, 50) {
        types.push(new_type("w1", &["word"], &[("W", "bool")]));
        types.push(new_type("w2", &["word"], &[]));
    }
    for _ in 0..rng.usize(..14) {
        constrain(rng, &mut types);
    }
    types
}

/// Those that `.lr` has built in, and `bool`.
pub fn basic() -> Vec<Type> {
    vec![
        new_type("top", &[], &[]),
        new_type("string", &["top"], &[]),
        new_type("list", &["top"], &[]),
        new_type("null", &["list"], &[]),
        new_type("cons", &["list"], &[("FIRST", "top"), ("REST", "list")]),
        new_type("bool", &["top"], &[]),
        new_type("yes", &["bool"], &[]),
        new_type("no", &["bool"], &[]),
    ]
}

pub fn new_type(name: Name, parents: &[Name], features: &[(Name, Name)]) -> Type {
    Type {
        name,
        parents: parents.to_vec(),
        features: features.iter().copied().collect(),
        constraints: Vec::new(),
    }
}

/// The first of six names is the root; each other stands under one or two before it.
fn hierarchy(rng: &mut Rng, names: &[Name]) -> Vec<Type> {
    let mut types = vec![new_type(names[0], &["top"], &[])];
    for index in 1..pick(rng, &[3, 4, 5, 6, 6, 6]) {
        let mut parents = vec![pick(rng, &names[..index.min(3)])];
        match index {
            1 | 2 if chance(rng, 80) => parents = vec![names[0]],
            3.. if chance(rng, 50) => parents = names[1..3].to_vec(),
            3.. if chance(rng, 25) => parents.push(pick(rng, &names[1..index])),
            _ => {}
        }
        parents.dedup();
        types.push(new_type(names[index], &parents, &[]));
    }
    types
}

/// Narrows a value or makes two one, unless that leaves some type without objects.
fn constrain(rng: &mut Rng, types: &mut [Type]) {
    let signature = Signature::new(types);
    let first_head = types.iter().position(|ty| ty.name == "h").unwrap();
    let index = rng.usize(first_head + 1..types.len());
    let mut features = signature.features(signature.named(types[index].name));
    features.retain(|(feature, _)| feature.len() == 1);
    if features.is_empty() {
        return;
    }
    let (feature, value) = pick(rng, &features);
    let constraint = if chance(rng, 30) {
        features.retain(|other| other.1 == value && other.0 != feature);
        if features.is_empty() {
            return;
        }
        let ends = [feature, pick(rng, &features).0];
        Description::And(ends.map(|end| at(end, Description::Tag("x"))).into())
    } else if value == "string" {
        at(feature, Description::Text("x"))
    } else {
        // A word that had to contain a word would never end.
        let value = if value == "top" { "h" } else { value };
        let narrower = pick(rng, &signature.names_under(signature.named(value)));
        at(feature, Description::Type(narrower))
    };
    types[index].constraints.push(constraint);
    let signature = Signature::new(types);
    let has_objects = |ty: &Type| {
        Graph::of(&signature, &Description::Type(ty.name))
            .is_some_and(|graph| graph.fits_a_closed_world())
    };
    if !types[first_head..].iter().all(has_objects) {
        types[index].constraints.pop();
    }
}
