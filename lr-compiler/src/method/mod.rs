//! The method of Meurers and Minnen, a module for each step.
//!
//! | section | modules |
//! | --- | --- |
//! | 2.2 | `follow`, `global_automaton` |
//! | 2.3 | `shapes`, `stand_ins`, `automaton`, `expansion`, `tabling`, `natural_classes` |
//! | 3 | `unfolding`, `patch`, `plans` |
//! | 4 | `spellings`, `routes`, `lift`, `branches`, `advice`, `outlook` |
//! | for lookup | `forms` |
//! | for parsers | `daughters`, `quick_check`, `rule_filter` |
//!
//! Only exact knowledge proves that a rule applies, and only knowledge that covers every word of a
//! state proves that one does not. This layer knows nothing of how its results are stored.

pub mod advice;
pub mod automaton;
pub mod branches;
pub mod daughters;
pub mod expansion;
pub mod follow;
pub mod forms;
pub mod global_automaton;
pub mod lift;
pub mod natural_classes;
pub mod outlook;
pub mod patch;
pub mod plans;
mod quick_check;
pub mod routes;
pub mod rule_filter;
pub mod shapes;
pub mod spellings;
pub mod stand_ins;
pub mod summary;
pub mod tabling;
pub mod unfolding;
