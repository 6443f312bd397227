//! Running text: checks a DELPH-IN grammar's tokenizer and mapping rules, and gives their tables.
//!
//! A fault found here stops nothing but the reading of running text.

mod classes;
mod expression;
mod layout;
mod lexical;
mod mapping_rule;
mod needs;
mod positions;
mod tables;
mod templates;
mod tokenizer;
mod written;

pub use tables::add_tables;
