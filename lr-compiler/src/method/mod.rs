//! The method of Meurers and Minnen, a module for each step, in the paper's order.
//!
//! | section | modules |
//! | --- | --- |
//! | 2.1 | `rule_predicate`, `transfer` |
//! | 2.2 | `follow`, `global_automaton` |
//! | 2.3 | `shapes`, `expansion`, `tabling`, `natural_classes` |
//! | 2.4 | `interaction` |
//! | 3 | `unfolding` |
//! | 4 | `lift`, `branches`, `advice`, `growth` |

pub mod advice;
pub mod branches;
pub mod expansion;
pub mod follow;
pub mod global_automaton;
pub mod growth;
pub mod interaction;
pub mod lift;
pub mod natural_classes;
pub mod rule_predicate;
pub mod shapes;
pub mod specialization;
pub mod tabling;
pub mod transfer;
pub mod unfolding;
