//! Runs a rule's program from its table. Generated code makes the same calls in the same order.

use smallvec::SmallVec;

use super::machine::Machine;
use crate::format::programs::{Instruction, Place, Test};
use crate::graph::Outcome;
use crate::ids::{Address, Id, IdVec, Packed, ProgramId, Register};

/// The nodes that a program has found.
pub type Registers = IdVec<Register, Address>;

impl Machine<'_> {
    /// The registers with which a program starts.
    pub fn first_registers(&self) -> Registers {
        let mut registers = Registers::from(Vec::with_capacity(64));
        registers.add(self.input());
        registers
    }

    #[inline(always)]
    pub fn test(&mut self, test: &Test<impl AsRef<str>>, registers: &mut Registers) -> Outcome {
        match *test {
            Test::Get { node, feature } => {
                registers.add(self.get(registers[node], feature));
                Ok(())
            }
            Test::Narrow { node, ty } => self.narrow(registers[node], ty),
            Test::Equate(one, other) => self.equate(registers[one], registers[other]),
            Test::Text { node, ref text } => self.text(registers[node], text.as_ref()),
            Test::Restore { ty } => self.restore(ty),
        }
    }

    pub fn interpret(&mut self, program: ProgramId) -> Outcome {
        let mut registers = self.first_registers();
        let address = |machine: &Self, registers: &Registers, place| match place {
            Place::Found(register) => registers[register],
            Place::Built(at) => machine.built(at.pack()),
        };
        for instruction in self.programs.instructions(program) {
            match instruction {
                Instruction::Test(test) => self.test(&test, &mut registers)?,
                Instruction::Alternatives(programs) => {
                    let chosen = self.alternative(programs.len())?;
                    self.interpret(programs.get(chosen))?;
                }
                Instruction::Build { template, nodes } => {
                    let nodes: SmallVec<[Address; 32]> =
                        nodes.iter().map(|node| registers[node]).collect();
                    self.build(template, &nodes)?;
                }
                Instruction::Append(lists) => {
                    let [front, back, whole] = lists.map(|list| address(self, &registers, list));
                    self.append(front, back, whole)?;
                }
                Instruction::Solve => self.solve()?,
                Instruction::Site { above: None, new } => self.root_site(new.pack()),
                Instruction::Site {
                    above: Some((site, feature)),
                    new,
                } => self.site_below(site.index(), feature, new.pack()),
                Instruction::Choose { exact, covering } => {
                    let choices = if self.approximating { covering } else { exact };
                    self.choose_clause(&|ty| choices.get(ty))?;
                }
                Instruction::Confirm => self.confirm()?,
                Instruction::Transfer {
                    site,
                    condition,
                    keeps_type,
                    features,
                } => {
                    let site = site.index();
                    if condition.is_none_or(|clause| self.has_chosen(site, clause.pack())) {
                        if keeps_type {
                            self.keep_type(site)?;
                        }
                        features
                            .iter()
                            .try_for_each(|feature| self.hand_on(site, feature))?;
                    }
                }
                Instruction::Finish(output) => self.finish(address(self, &registers, output))?,
            }
        }
        Ok(())
    }
}
