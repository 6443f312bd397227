//! Takes a compiled grammar, gives what the `lr` command shows of the compiler's insides, as
//! plain data. It changes freely between versions.

mod attempts;
mod automata;
mod changes;
mod description;
mod entry;
mod inspector;
mod nodes;
mod replay;
mod rule;
mod size;
mod stop;

pub use attempts::{Attempt, Attempts};
pub use automata::{Automaton, Class, Transition};
pub use changes::{Change, changes};
pub use entry::{Lifted, Lifts};
pub use inspector::{Inspector, ListTypes, Place};
pub use nodes::Nodes;
pub use rule::{Alternative, RuleFacts, Transfer};
pub use size::{Counts, Expansion, Sizes};
pub use stop::{Stop, Trial, WrittenValue};
