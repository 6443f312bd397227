//! The programs of the rules. The interpreter runs them, and the code generator prints them.

use super::cell::Unit;
use super::rows::{Fields, List, Pairs, Rows, tables, unpack};
#[cfg(feature = "compiler")]
use super::write::Row;
use crate::ids::{
    Address, ClauseId, FeatureId, Id, Packed, ProgramId, Register, RuleId, SiteId, TemplateId,
    TypeId,
};

tables! {
    Programs, ProgramTables {
        /// Each rule's general program has the rule's number. Alternatives and versions follow.
        code: Rows<ProgramId>,
        /// The constant part of an output: its holes, and then its cells.
        templates: Rows<TemplateId>,
    }
}

impl ProgramId {
    /// The program that does a rule's work on any word.
    pub fn general(rule: RuleId) -> ProgramId {
        ProgramId::from_index(rule.index())
    }
}

impl Register {
    /// The word's root.
    pub const ROOT: Register = Register::new(0);
}

impl ClauseId {
    /// The clause, at every site, for an input node that hands on neither its type nor any value.
    pub const NOTHING_SHARED: ClauseId = ClauseId::new(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Found(Register),
    /// An address among the cells that have been added.
    Built(Address),
}

impl Packed for Place {
    #[inline(always)]
    fn unpack(bits: u32) -> Self {
        if bits & 1 == 0 {
            Place::Found(Register::new(bits >> 1))
        } else {
            Place::Built(Address::new(bits >> 1))
        }
    }

    fn pack(self) -> u32 {
        match self {
            Place::Found(register) => register.pack() << 1,
            Place::Built(at) => at.pack() << 1 | 1,
        }
    }
}

/// What a rule asks of its input. Each `Get` fills the next register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test<Text> {
    Get {
        node: Register,
        feature: FeatureId,
    },
    Narrow {
        node: Register,
        ty: TypeId,
    },
    Equate(Register, Register),
    Text {
        node: Register,
        text: Text,
    },
    /// Gives the input back the daughters that were deleted from it, as this type has them.
    Restore {
        ty: TypeId,
    },
}

/// What happens at a site where the input's node has a certain type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Choice {
    Clause(ClauseId),
    /// The species of this type do not behave alike, so each is tried.
    Split,
}

impl Choice {
    pub const fn clause(number: u32) -> Choice {
        Choice::Clause(ClauseId::new(number))
    }
}

impl Packed for Choice {
    fn unpack(bits: u32) -> Self {
        Option::unpack(bits).map_or(Choice::Split, Choice::Clause)
    }

    fn pack(self) -> u32 {
        match self {
            Choice::Clause(clause) => Some(clause),
            Choice::Split => None,
        }
        .pack()
    }
}

/// Pairs of a type and its `Choice`, in ascending order. Other types share nothing.
#[derive(Clone, Copy, Debug)]
pub struct Choices<'a>(pub &'a [Unit]);

impl<'a> Choices<'a> {
    pub fn iter(self) -> Pairs<'a, TypeId, Choice> {
        Pairs::of(self.0)
    }

    pub fn get(self, ty: TypeId) -> Choice {
        let (pairs, _) = self.0.as_chunks::<2>();
        match pairs.binary_search_by_key(&ty, |pair| unpack(pair[0])) {
            Ok(index) => unpack(pairs[index][1]),
            Err(_) => Choice::Clause(ClauseId::NOTHING_SHARED),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction<'a> {
    /// Runs one of these programs, and is the only instruction of its own.
    Alternatives(List<'a, ProgramId>),
    Test(Test<&'a str>),
    /// Adds a template, with these nodes in its holes.
    Build {
        template: TemplateId,
        nodes: List<'a, Register>,
    },
    Append([Place; 3]),
    /// Carries out the appends before the transfer.
    Solve,
    /// Adds a site: the root, or a feature of an earlier site. `new` is its node in the template.
    Site {
        above: Option<(SiteId, FeatureId)>,
        new: Address,
    },
    /// Chooses the clause of the last site: `exact` for a word, and `covering` for a structure that
    /// stands for all the words that it subsumes.
    Choose {
        exact: Choices<'a>,
        covering: Choices<'a>,
    },
    /// Ends the choosing.
    Confirm,
    /// A clause of the transfer predicate. Without a `condition` it is known to be the right one.
    Transfer {
        site: SiteId,
        condition: Option<ClauseId>,
        keeps_type: bool,
        features: List<'a, FeatureId>,
    },
    Finish(Place),
}

mod opcode {
    pub const GET: u32 = 0;
    pub const NARROW: u32 = 1;
    pub const EQUATE: u32 = 2;
    pub const TEXT: u32 = 3;
    pub const RESTORE: u32 = 4;
    pub const ALTERNATIVES: u32 = 5;
    pub const BUILD: u32 = 6;
    pub const APPEND: u32 = 7;
    pub const SOLVE: u32 = 8;
    pub const SITE: u32 = 9;
    pub const CHOOSE: u32 = 10;
    pub const CONFIRM: u32 = 11;
    pub const TRANSFER: u32 = 12;
    pub const FINISH: u32 = 13;
}

pub struct Instructions<'a>(Fields<'a>);

impl<'a> Iterator for Instructions<'a> {
    type Item = Instruction<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Instruction<'a>> {
        let row = &mut self.0;
        if row.is_empty() {
            return None;
        }
        Some(match row.value() {
            opcode::GET => Instruction::Test(Test::Get {
                node: row.value(),
                feature: row.value(),
            }),
            opcode::NARROW => Instruction::Test(Test::Narrow {
                node: row.value(),
                ty: row.value(),
            }),
            opcode::EQUATE => Instruction::Test(Test::Equate(row.value(), row.value())),
            opcode::TEXT => Instruction::Test(Test::Text {
                node: row.value(),
                text: row.text().as_str(),
            }),
            opcode::RESTORE => Instruction::Test(Test::Restore { ty: row.value() }),
            opcode::ALTERNATIVES => Instruction::Alternatives(row.list()),
            opcode::BUILD => Instruction::Build {
                template: row.value(),
                nodes: row.list(),
            },
            opcode::APPEND => Instruction::Append([row.value(), row.value(), row.value()]),
            opcode::SOLVE => Instruction::Solve,
            opcode::SITE => Instruction::Site {
                above: row.pairs().next(),
                new: row.value(),
            },
            opcode::CHOOSE => Instruction::Choose {
                exact: Choices(row.units()),
                covering: Choices(row.units()),
            },
            opcode::CONFIRM => Instruction::Confirm,
            opcode::TRANSFER => Instruction::Transfer {
                site: row.value(),
                condition: row.value(),
                keeps_type: row.value(),
                features: row.list(),
            },
            opcode::FINISH => Instruction::Finish(row.value()),
            other => unreachable!("no instruction has the number {other}"),
        })
    }
}

#[cfg(feature = "compiler")]
impl Row {
    pub fn instruction(self, instruction: Instruction) -> Row {
        match instruction {
            Instruction::Test(Test::Get { node, feature }) => {
                self.value(opcode::GET).value(node).value(feature)
            }
            Instruction::Test(Test::Narrow { node, ty }) => {
                self.value(opcode::NARROW).value(node).value(ty)
            }
            Instruction::Test(Test::Equate(one, other)) => {
                self.value(opcode::EQUATE).value(one).value(other)
            }
            Instruction::Test(Test::Text { node, text }) => {
                self.value(opcode::TEXT).value(node).text(text)
            }
            Instruction::Test(Test::Restore { ty }) => self.value(opcode::RESTORE).value(ty),
            Instruction::Alternatives(programs) => {
                self.value(opcode::ALTERNATIVES).units(programs.units())
            }
            Instruction::Build { template, nodes } => self
                .value(opcode::BUILD)
                .value(template)
                .units(nodes.units()),
            Instruction::Append(lists) => self.value(opcode::APPEND).rest(lists),
            Instruction::Solve => self.value(opcode::SOLVE),
            Instruction::Site { above, new } => self.value(opcode::SITE).pairs(above).value(new),
            Instruction::Choose { exact, covering } => {
                self.value(opcode::CHOOSE).units(exact.0).units(covering.0)
            }
            Instruction::Confirm => self.value(opcode::CONFIRM),
            Instruction::Transfer {
                site,
                condition,
                keeps_type,
                features,
            } => self
                .value(opcode::TRANSFER)
                .value(site)
                .value(condition)
                .value(keeps_type)
                .units(features.units()),
            Instruction::Finish(output) => self.value(opcode::FINISH).value(output),
        }
    }
}

impl<'a> Programs<'a> {
    #[inline]
    pub fn instructions(&self, program: ProgramId) -> Instructions<'a> {
        Instructions(self.code.fields(program))
    }

    /// A template's holes and its cells.
    #[inline]
    pub fn template(&self, template: TemplateId) -> (List<'a, Address>, &'a [Unit]) {
        let mut row = self.templates.fields(template);
        (row.list(), row.units())
    }
}

#[cfg(feature = "compiler")]
impl ProgramTables {
    pub fn add_template(
        &mut self,
        holes: impl Iterator<Item = Address>,
        cells: &[Unit],
    ) -> TemplateId {
        self.templates
            .intern(&Row::default().list(holes).units(cells))
    }
}
