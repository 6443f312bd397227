mod errors;
mod limits;
mod syntax;
mod tables;
