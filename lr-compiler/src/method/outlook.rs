//! Section 4. Takes the rules and an automaton, gives for each state on a cycle what holds between
//! its words and all that are still to be derived from them.
//!
//! A lifted structure cannot tell the rounds of a cycle apart. But a value that every later rule
//! hands on has to fit the constraints now, and a list that later rules hardly shorten must not be
//! too long now. That is what ends a search among endless words.

use std::collections::{BTreeSet, VecDeque};

use lr_runtime::internal::format::automaton::{self, Bond};
use lr_runtime::internal::format::programs::Choice;
use lr_runtime::internal::format::signature::Signature;
use lr_runtime::internal::graph::{Graph, Unifier, View};
use lr_runtime::internal::ids::{Address, FeatureId, Id, IdVec, RuleId};

use super::follow::Follow;
use crate::rules::{Interpreter, Program};
use crate::source::limits;
use crate::typing::{Paths, parents_first};

type Path = Vec<FeatureId>;
pub type Link = automaton::Link<Path>;

pub struct Outlooks {
    /// What holds between each rule's input and its output.
    of_rules: IdVec<RuleId, Vec<Link>>,
}

impl Outlooks {
    pub fn new(interpreter: &Interpreter, follow: &Follow) -> Self {
        let (signature, rules) = (&interpreter.signature, interpreter.rules);
        let feeding = on_cycles(follow)
            .into_iter()
            .flat_map(|rule| &rules.predicates[rule]);
        let candidates: BTreeSet<Path> = feeding
            .flat_map(|program| filled_lists(signature, program))
            .collect();
        let grows = |path: &Path| {
            rules
                .ids()
                .any(|rule| least_growth(interpreter, rule, path).is_some_and(|growth| growth > 0))
        };
        let growing: Vec<Path> = candidates
            .into_iter()
            .take(limits::OUTLOOK_LINKS)
            .filter(grows)
            .collect();

        let orth_path = Vec::from_iter(rules.orth_path().iter());
        let links = |rule| {
            let kept = rules.predicates[rule]
                .iter()
                .map(|program| kept_values(signature, program));
            let mut links = kept
                .reduce(|one, other| common(&one, &other))
                .unwrap_or_default();
            let growth = |path: &Path| {
                Some(Link {
                    now: path.clone(),
                    later: path.clone(),
                    bond: Bond::Grows(least_growth(interpreter, rule, path)?),
                })
            };
            links.extend(growing.iter().filter_map(growth));
            // The runtime writes the form over whatever the rule has there.
            links.retain(|link| {
                orth_path.is_empty()
                    || !(link.later.starts_with(&orth_path) || orth_path.starts_with(&link.later))
            });
            links
        };
        Outlooks {
            of_rules: rules.ids().map(links).collect(),
        }
    }

    /// For each state of an automaton, its outlook on the final words; empty off its cycles.
    pub fn of<S: Id>(
        &self,
        arcs: &IdVec<S, Vec<(RuleId, S)>>,
        is_final: impl Fn(S) -> bool,
    ) -> IdVec<S, Vec<Link>> {
        let targets: Vec<Vec<S>> = arcs
            .iter()
            .map(|arcs| arcs.iter().map(|arc| arc.1).collect())
            .collect();
        let (cyclic, mut outlooks) = (on_cycles(&targets), IdVec::filled(Vec::new(), arcs.len()));
        if cyclic.is_empty() {
            return outlooks;
        }
        // Until a way to a final word is known, anything holds.
        let itself = || {
            vec![Link {
                now: Vec::new(),
                later: Vec::new(),
                bond: Bond::Same,
            }]
        };
        let mut known: IdVec<S, Option<Vec<Link>>> = arcs
            .ids()
            .map(|state| is_final(state).then(itself))
            .collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (state, arcs) in arcs.with_ids().rev() {
                for &(rule, target) in arcs {
                    if known[state].as_ref().is_some_and(Vec::is_empty) {
                        break;
                    }
                    let Some(rest) = &known[target] else { continue };
                    let through = joined(&self.of_rules[rule], rest);
                    let links = Some(match &known[state] {
                        Some(others) => common(others, &through),
                        None => through,
                    });
                    changed |= links != known[state];
                    known[state] = links;
                }
            }
        }
        for state in cyclic {
            outlooks[state] = known[state].take().unwrap_or_default();
        }
        outlooks
    }
}

/// The vertices that are on a cycle, or between two.
fn on_cycles<S: Id>(targets: &[Vec<S>]) -> BTreeSet<S> {
    let mut sources = vec![Vec::new(); targets.len()];
    let mut all = BTreeSet::new();
    for (vertex, targets) in targets.iter().enumerate() {
        all.insert(S::from_index(vertex));
        targets
            .iter()
            .for_each(|target| sources[target.index()].push(S::from_index(vertex)));
    }
    for vertex in parents_first(targets)
        .into_iter()
        .chain(parents_first(&sources))
    {
        all.remove(&vertex);
    }
    all
}

fn growth_of(bond: Bond) -> i32 {
    match bond {
        Bond::Same => 0,
        Bond::Grows(growth) => growth,
    }
}

/// The link for the values at `suffix` below its own. Only the same node has the same parts.
fn below(link: &Link, suffix: &[FeatureId]) -> Option<Link> {
    (suffix.is_empty() || link.bond == Bond::Same).then(|| Link {
        now: [&link.now, suffix].concat(),
        later: [&link.later, suffix].concat(),
        bond: link.bond,
    })
}

/// The two links, one of them taken further down so that the paths that `ends` gives are equal.
fn aligned(one: &Link, other: &Link, ends: [&Path; 2]) -> Option<(Link, Link)> {
    match ends[1].strip_prefix(ends[0].as_slice()) {
        Some(suffix) => Some((below(one, suffix)?, other.clone())),
        None => Some((
            one.clone(),
            below(other, ends[0].strip_prefix(ends[1].as_slice())?)?,
        )),
    }
}

/// What holds across two steps.
fn joined(first: &[Link], second: &[Link]) -> Vec<Link> {
    combined(first, second, |one, other| {
        let (one, other) = aligned(one, other, [&one.later, &other.now])?;
        let bond = match (one.bond, other.bond) {
            (Bond::Same, Bond::Same) => Bond::Same,
            (one, other) => Bond::Grows(growth_of(one).saturating_add(growth_of(other))),
        };
        Some(Link {
            now: one.now,
            later: other.later,
            bond,
        })
    })
}

/// What holds either way.
fn common(first: &[Link], second: &[Link]) -> Vec<Link> {
    combined(first, second, |one, other| {
        let (one, other) = aligned(one, other, [&one.now, &other.now])?;
        let bond = if one.bond == other.bond {
            one.bond
        } else {
            Bond::Grows(growth_of(one.bond).min(growth_of(other.bond)))
        };
        (one.later == other.later).then_some(Link { bond, ..one })
    })
}

fn combined(
    first: &[Link],
    second: &[Link],
    combine: impl Fn(&Link, &Link) -> Option<Link>,
) -> Vec<Link> {
    let pairs = first
        .iter()
        .flat_map(|one| second.iter().map(move |other| (one, other)));
    let mut links: Vec<Link> = pairs
        .filter_map(|(one, other)| combine(one, other))
        .collect();
    links.retain(|link| {
        link.now.len().max(link.later.len()) <= limits::OUTLOOK_PATH_LENGTH
            && growth_of(link.bond) >= -limits::OUTLOOK_LOSS
    });
    // Of the links between two paths, the same node and the greatest growth say all.
    links.sort_by_cached_key(|link| {
        (
            link.now.len(),
            link.now.clone(),
            link.later.clone(),
            link.bond != Bond::Same,
            -growth_of(link.bond),
        )
    });
    links.dedup_by(|weak, strong| {
        (&weak.now, &weak.later) == (&strong.now, &strong.later)
            && (weak.bond == Bond::Same) == (strong.bond == Bond::Same)
    });
    links.truncate(limits::OUTLOOK_LINKS);
    links
}

/// The values that a rule shares between its input and output, or hands on for every species.
fn kept_values(signature: &Signature, program: &Program) -> Vec<Link> {
    let (rule, mut links) = (&program.structure, Vec::new());
    let input = Paths::new(signature, rule, &[rule.root]);
    let mut waiting = VecDeque::from([(rule.view_at(rule.anchors[0]), Path::new())]);
    let mut seen = BTreeSet::new();
    while let Some((node, later)) = waiting.pop_front() {
        let Some(at) = node.address_in(rule) else {
            continue;
        };
        if input.reaches(at) {
            let stays = rule
                .view()
                .follow(signature, later.iter().copied())
                .is_some_and(|old| old.is(node));
            links.push(Link {
                now: if stays {
                    later.clone()
                } else {
                    input.shortest(at).1
                },
                later,
                bond: Bond::Same,
            });
        } else if later.len() < limits::OUTLOOK_PATH_LENGTH && seen.insert(at) {
            waiting.extend(
                node.children(signature)
                    .map(|(feature, child)| (child, [&later, &[feature][..]].concat())),
            );
        }
    }
    for (id, site) in program.sites.with_ids() {
        let hands_on = |species, feature| {
            let choice = site
                .choices
                .binary_search_by_key(&species, |choice| choice.0)
                .map(|index| site.choices[index].1);
            matches!(choice, Ok(Choice::Clause(clause)) if site.clauses[clause].handed_on.contains(&feature))
        };
        for &feature in
            BTreeSet::from_iter(site.clauses.iter().flat_map(|clause| &clause.handed_on))
        {
            let mut holders = signature
                .species(site.bound)
                .filter(|&species| signature.has_feature(species, feature));
            if holders.all(|species| hands_on(species, feature)) {
                let path = [program.path_of(id), vec![feature]].concat();
                links.push(Link {
                    now: path.clone(),
                    later: path,
                    bond: Bond::Same,
                });
            }
        }
    }
    links.truncate(limits::OUTLOOK_LINKS);
    links
}

/// The paths at which a rule's output has a list that it may have made longer.
fn filled_lists(signature: &Signature, program: &Program) -> Vec<Path> {
    let (rule, Some(lists)) = (&program.structure, signature.lists()) else {
        return Vec::new();
    };
    let paths = Paths::new(signature, rule, &rule.anchors[..1]);
    let is_filled = |at: &&Address| {
        let (known, unknown) = pieces(signature, rule, rule.view_at(**at));
        known > 0 && !unknown.is_empty()
    };
    let is_plain = |path: &Path| {
        path.len() <= limits::OUTLOOK_PATH_LENGTH
            && !path.contains(&lists.first)
            && !path.contains(&lists.rest)
    };
    let is_list = |at: &&Address| signature.subsumes(lists.list, rule.view_at(**at).ty(signature));
    let filled = paths
        .nodes
        .iter()
        .filter(is_list)
        .take(limits::OUTLOOK_LINKS)
        .filter(is_filled);
    filled
        .map(|&at| paths.shortest(at).1)
        .filter(is_plain)
        .collect()
}

/// The fewest elements that a rule adds to the list at `path`; `None` if it may remove any number.
fn least_growth(interpreter: &Interpreter, rule: RuleId, path: &[FeatureId]) -> Option<i32> {
    let signature = &interpreter.signature;
    let mut word = Unifier::new(signature, Graph::top());
    let list = word
        .descend_path(word.graph.root, path.iter().copied())
        .ok()?;
    word.narrow(list, signature.lists()?.list).ok()?;
    word.graph.anchors.push(list);
    let mut machine = interpreter.machine();
    machine.approximating = true;
    let growth = |result: &Graph| {
        let (known_before, unknown_before) =
            pieces(signature, result, result.view_at(result.anchors[0]));
        let (known, unknown) = pieces(
            signature,
            result,
            result.view().follow(signature, path.iter().copied())?,
        );
        let is_kept = |piece: &View| {
            piece.address_in(result).is_some()
                && unknown.iter().filter(|other| other.is(*piece)).count()
                    >= unknown_before
                        .iter()
                        .filter(|other| other.is(*piece))
                        .count()
        };
        let growth = i32::try_from(known).ok()? - i32::try_from(known_before).ok()?;
        unknown_before.iter().all(is_kept).then_some(growth)
    };
    let results = interpreter.apply(&mut machine, rule, &word.graph).ok()?;
    // A rule that never applies to a word with such a list spares it.
    results.iter().map(growth).min().unwrap_or(Some(0))
}

/// The known elements of a list, and the unknown lists that it consists of besides.
fn pieces<'g>(
    signature: &Signature<'g>,
    graph: &'g Graph,
    list: View<'g>,
) -> (usize, Vec<View<'g>>) {
    let (mut unused, mut work) = (graph.appends.clone(), vec![list]);
    let (mut known, mut unknown) = (0, Vec::new());
    while let Some(list) = work.pop() {
        let (length, end) = list.spine(signature);
        known += length;
        if end.is_null(signature) {
            continue;
        }
        match unused
            .iter()
            .position(|append| graph.view_at(append[2]).is(end))
        {
            Some(index) => work.extend(
                unused.swap_remove(index)[..2]
                    .iter()
                    .map(|&part| graph.view_at(part)),
            ),
            None => unknown.push(end),
        }
    }
    (known, unknown)
}
