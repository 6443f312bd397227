//! The program for one alternative of a rule, and its instructions.

use lr_runtime::internal::format::programs::{Choices, Instruction, Place, Test};
use lr_runtime::internal::format::rows::List;
use lr_runtime::internal::format::write::Row;
use lr_runtime::internal::graph::Graph;
use lr_runtime::internal::ids::{ClauseId, FeatureId, IdVec, Register, SiteId, TemplateId};

use super::transfer::Site;

#[derive(Clone, Debug)]
pub struct Program {
    pub tests: Vec<Test<String>>,
    pub template: TemplateId,
    /// The nodes of the input that fill the template's holes.
    pub links: Vec<Register>,
    pub appends: Vec<[Place; 3]>,
    pub sites: IdVec<SiteId, Site>,
    pub output: Place,
    /// The rule as one structure: the root is its input, the first anchor its output.
    pub structure: Graph,
    /// The paths at which its output description has something written.
    pub written_paths: Vec<Vec<FeatureId>>,
}

/// What is left of a program for words of which something is known (section 3).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unfolding {
    /// The one clause that fits at each site.
    pub clauses: IdVec<SiteId, ClauseId>,
    /// For each test, whether a word may not pass it already.
    pub undecided: Vec<bool>,
}

impl Program {
    /// The path from the root to a site.
    pub fn path_of(&self, site: SiteId) -> Vec<FeatureId> {
        let arcs = std::iter::successors(self.sites[site].above, |&(above, _)| {
            self.sites[above].above
        });
        let mut path: Vec<FeatureId> = arcs.map(|(_, feature)| feature).collect();
        path.reverse();
        path
    }

    /// Its instructions, less those that an `unfolding` makes needless.
    pub fn code(&self, unfolding: Option<&Unfolding>) -> Row {
        let (mut code, registers) =
            self.test_code(|test| unfolding.is_none_or(|known| known.undecided[test]));
        let place = |place| match place {
            Place::Found(register) => Place::Found(registers[register]),
            built => built,
        };
        let nodes = Row::of(self.links.iter().map(|&node| registers[node]));
        code = code.instruction(Instruction::Build {
            template: self.template,
            nodes: List::of(&nodes),
        });
        for append in &self.appends {
            code = code.instruction(Instruction::Append(append.map(place)));
        }
        if !self.sites.is_empty() {
            code = self.transfer_code(code.instruction(Instruction::Solve), unfolding);
        }
        code.instruction(Instruction::Finish(place(self.output)))
    }

    /// The tests that are needed with the `Get`s that they and the output rely on, and the new
    /// number of each register.
    fn test_code(&self, is_needed: impl Fn(usize) -> bool) -> (Row, IdVec<Register, Register>) {
        let is_get = |test: &&Test<String>| matches!(test, Test::Get { .. });
        let mut is_read =
            IdVec::<Register, bool>::filled(false, 1 + self.tests.iter().filter(is_get).count());
        let places = self.appends.as_flattened().iter().chain([&self.output]);
        let found = places.filter_map(|&place| match place {
            Place::Found(register) => Some(register),
            Place::Built(_) => None,
        });
        for register in found
            .chain(self.links.iter().copied())
            .chain([Register::ROOT])
        {
            is_read[register] = true;
        }

        // From the last test back, so that a `Get` comes after all that read its register.
        let (mut kept, mut filled) = (Vec::new(), is_read.ids());
        for (index, test) in self.tests.iter().enumerate().rev() {
            let mut stays = is_needed(index);
            if is_get(&test)
                && let Some(register) = filled.next_back()
            {
                is_read[register] |= stays;
                stays = is_read[register];
            }
            if stays {
                renumbered(test, |register| {
                    is_read[register] = true;
                    register
                });
                kept.push(test);
            }
        }

        let (mut used, mut last) = (IdVec::<Register, ()>::default(), Register::ROOT);
        let mut numbers = IdVec::default();
        for &is_read in &is_read {
            if is_read {
                last = used.add(());
            }
            numbers.add(last);
        }
        let add = |code: Row, test| {
            code.instruction(Instruction::Test(renumbered(test, |register| {
                numbers[register]
            })))
        };
        (kept.into_iter().rev().fold(Row::default(), add), numbers)
    }

    fn transfer_code(&self, mut code: Row, unfolding: Option<&Unfolding>) -> Row {
        for site in &self.sites {
            code = code.instruction(Instruction::Site {
                above: site.above,
                new: site.new,
            });
            if unfolding.is_none() {
                let [exact, covering] = [&site.choices, &site.covering_choices]
                    .map(|choices| Row::of_pairs(choices.iter().copied()));
                code = code.instruction(Instruction::Choose {
                    exact: Choices(&exact),
                    covering: Choices(&covering),
                });
            }
        }
        if unfolding.is_none() {
            code = code.instruction(Instruction::Confirm);
        }
        for (id, site) in self.sites.with_ids() {
            for (number, clause) in site.clauses.with_ids() {
                let does_something = clause.keeps_type || !clause.handed_on.is_empty();
                if does_something && unfolding.is_none_or(|known| known.clauses[id] == number) {
                    code = code.instruction(Instruction::Transfer {
                        site: id,
                        condition: unfolding.is_none().then_some(number),
                        keeps_type: clause.keeps_type,
                        features: List::of(&Row::of(clause.handed_on.iter().copied())),
                    });
                }
            }
        }
        code
    }
}

fn renumbered(test: &Test<String>, mut number: impl FnMut(Register) -> Register) -> Test<&str> {
    match *test {
        Test::Get { node, feature } => Test::Get {
            node: number(node),
            feature,
        },
        Test::Narrow { node, ty } => Test::Narrow {
            node: number(node),
            ty,
        },
        Test::Equate(one, other) => Test::Equate(number(one), number(other)),
        Test::Text { node, ref text } => Test::Text {
            node: number(node),
            text,
        },
        Test::Restore { ty } => Test::Restore { ty },
    }
}
