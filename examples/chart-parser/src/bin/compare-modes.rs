//! A benchmark. Takes grammars with sentences, gives rule applications, edges and time by mode.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use chart_parser::{Grammar, Mode, Settings, parse, with_grammar};
use clap::Parser;
use cpu_time::ThreadTime;
use lr_runtime::rule_applications;

const MODES: [Mode; 3] = [Mode::Eager, Mode::Delayed, Mode::Advised];
const EXAMPLES: [(&str, &str); 3] = [
    ("english", include_str!("../../sentences/english.tsv")),
    ("german", include_str!("../../sentences/german.tsv")),
    ("adjuncts", include_str!("../../sentences/adjuncts.tsv")),
];

/// Compares eager, delayed and advised parsing; without arguments, on the example grammars
#[derive(Parser)]
struct Arguments {
    /// A grammar, as for chart-parser
    #[arg(requires = "sentences")]
    grammar: Option<String>,
    /// A file with a sentence a line; what follows a tab is ignored
    sentences: Option<String>,
    /// How often each sentence is parsed; its fastest run counts
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Leave out the fully delayed mode, which is slow on a large grammar
    #[arg(long)]
    skip_delayed: bool,
    #[command(flatten)]
    settings: Settings,
}

impl Arguments {
    fn measures(&self, mode: Mode) -> bool {
        mode != Mode::Delayed || !self.skip_delayed
    }
}

#[derive(Clone, Copy, Default)]
struct Cost {
    parses: usize,
    rule_applications: u64,
    edges: usize,
    cut_short: usize,
    time: Duration,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    println!("| grammar | mode | parses | rule applications | edges | cut short | ms | of eager |");
    println!("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    if let (Some(grammar), Some(path)) = (&arguments.grammar, &arguments.sentences) {
        let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
        return report(grammar, &text, &arguments);
    }
    EXAMPLES
        .iter()
        .try_for_each(|(grammar, text)| report(grammar, text, &arguments))
}

fn report(name: &str, text: &str, arguments: &Arguments) -> Result<()> {
    ensure!(!text.trim().is_empty(), "there are no sentences");
    let costs = with_grammar(name, |grammar| Ok(measure(grammar, text, arguments)))?;
    for (mode, cost) in MODES
        .iter()
        .zip(costs)
        .filter(|(mode, _)| arguments.measures(**mode))
    {
        println!(
            "| {name} | {} | {} | {} | {} | {} | {:.2} | {:.2} |",
            format!("{mode:?}").to_lowercase(),
            cost.parses,
            cost.rule_applications,
            cost.edges,
            cost.cut_short,
            cost.time.as_secs_f64() * 1e3,
            cost.time.div_duration_f64(costs[0].time),
        );
    }
    Ok(())
}

/// Time is the thread's CPU time. The modes take turns by sentence, so that a busy machine slows
/// them all alike.
fn measure(grammar: &Grammar, text: &str, arguments: &Arguments) -> [Cost; 3] {
    let mut costs = [Cost::default(); 3];
    for line in text.lines() {
        let sentence = line.split('\t').next().unwrap_or(line);
        let tokens: Vec<&str> = sentence.split_whitespace().collect();
        for (mode, cost) in MODES
            .into_iter()
            .zip(&mut costs)
            .filter(|(mode, _)| arguments.measures(*mode))
        {
            let run = || parse(grammar, &tokens, mode, arguments.settings);
            let applied_before = rule_applications();
            let outcome = run();
            cost.rule_applications += rule_applications() - applied_before;
            cost.parses += outcome.trees.len();
            cost.edges += outcome.edges;
            cost.cut_short += usize::from(!outcome.limits.is_empty());
            let times = (0..arguments.runs).map(|_| {
                let start = ThreadTime::now();
                std::hint::black_box(run());
                start.elapsed()
            });
            cost.time += times.min().unwrap_or_default();
        }
    }
    costs
}
