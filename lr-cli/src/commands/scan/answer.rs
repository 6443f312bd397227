//! Takes one line, gives what is written for it.

use std::io;

use lr_compiler::inspect::ListTypes;
use lr_runtime::{Lattice, Lexicon, ScanError, Scanner};

use super::report::{Report, View};
use super::{json, text};
use crate::analyses::{Bounds, DEFAULT_ANALYSES, DEFAULT_RULES};
use crate::args::{Format, InputFormat, Scan};
use crate::failure::{Failure, Outcome};

pub struct Answerer {
    scanner: Scanner<'static>,
    input: InputFormat,
    format: Format,
    view: View<'static>,
}

#[derive(Default)]
pub struct Answer {
    pub output: Vec<u8>,
    /// For standard error.
    pub remark: Option<String>,
    /// A line that meets a limit is not.
    pub is_faulty: bool,
}

impl Answerer {
    pub fn new(lexicon: &'static Lexicon<'static>, args: &Scan) -> Outcome<Self> {
        let scanner = lexicon.scanner();
        let scanner = scanner.map_err(|error| Failure::Input(error.to_string()))?;
        Ok(Answerer {
            scanner: if args.explain {
                scanner.explaining()
            } else {
                scanner
            },
            input: args.input,
            format: args.plain.format,
            view: View {
                lists: ListTypes::of(lexicon),
                structures: args.structures,
                explains: args.explain,
                bounds: Bounds {
                    rules: args.limits.max_rules.unwrap_or(DEFAULT_RULES),
                    analyses: args.limits.max_analyses.unwrap_or(DEFAULT_ANALYSES),
                },
            },
        })
    }

    /// Every line gets an answer, so that a program can pair them up.
    pub fn answer(&mut self, line: &[u8]) -> Answer {
        let mut answer = Answer::default();
        let written = match self.scan(line) {
            Ok(lattice) => self.write(line, &lattice, &mut answer),
            Err(error) => {
                answer.is_faulty = !matches!(error, ScanError::Limit(_));
                let message = answer.remark.insert(error.to_string());
                match self.format {
                    Format::Json => json::write_refusal(&mut answer.output, message),
                    Format::Text => text::write_refusal(&mut answer.output, line),
                }
            }
        };
        written.expect("writing to memory does not fail");
        answer
    }

    fn scan(&mut self, line: &[u8]) -> Result<Lattice<'static>, ScanError> {
        match (str::from_utf8(line), self.input) {
            (Ok(line), InputFormat::Text) => self.scanner.scan(line),
            (Ok(line), InputFormat::Yy) => self.scanner.scan_yy(line),
            (Err(_), _) => Err(ScanError::Input("this is not UTF-8".to_owned())),
        }
    }

    fn write(
        &self,
        line: &[u8],
        lattice: &Lattice<'static>,
        answer: &mut Answer,
    ) -> io::Result<()> {
        let (mut report, out) = (Report::new(lattice, &self.view), &mut answer.output);
        match self.format {
            Format::Json => json::write(out, &mut report)?,
            Format::Text => text::write(out, line, self.input, &mut report)?,
        }
        answer.remark = report.cut;
        Ok(())
    }
}
