//! `lr scan`. Takes a grammar and a sentence a line, gives the tokens and words of each.

mod answer;
mod json;
mod report;
mod text;

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::args::{Scan, Settings};
use crate::failure::{Failure, Outcome};
use crate::grammar::{self, Need};
use crate::input::Lines;
use crate::terminal;
use answer::{Answer, Answerer};

/// Lines that wait for each thread, and answers that wait for their turn. It bounds the memory.
const WAITING_LINES: usize = 16;
const MOST_THREADS: usize = 256;
/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

pub fn run(args: &Scan, settings: &Settings, out: &mut dyn Write) -> Outcome {
    let lexicon = grammar::load(&args.plain.source.grammar, settings, Need::Words)?.lexicon;
    let threads = args.threads.or(thread::available_parallelism().ok());
    let (mut queues, mut answers, mut workers) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..threads.map_or(1, NonZeroUsize::get).min(MOST_THREADS) {
        let mut answerer = Answerer::new(lexicon, args)?;
        let (queue, lines) = sync_channel::<Vec<u8>>(WAITING_LINES);
        let (answered, answer) = sync_channel(WAITING_LINES);
        workers.push(spawn(move || {
            let mut lines = lines.iter();
            lines.try_for_each(|line| answered.send(answerer.answer(&line)).ok())
        })?);
        queues.push(queue);
        answers.push(answer);
    }
    // No thread is waited for unless the input has ended, since reading it may take for ever.
    let reader = spawn(move || deal(&queues))?;
    let written = write_in_order(&answers, out);
    terminal::clear_progress();
    let is_sound = written?;
    // The answers also end where a thread has panicked. The others then stop at their next line.
    drop(answers);
    if workers.into_iter().any(|worker| worker.join().is_err()) {
        return Err(Failure::Told);
    }
    reader.join().unwrap_or(Err(Failure::Told))?;
    if is_sound { Ok(()) } else { Err(Failure::Told) }
}

fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Outcome<thread::JoinHandle<T>> {
    let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    spawned.map_err(|error| Failure::Input(format!("cannot start a thread: {error}")))
}

/// The threads get the lines in turn, so their answers can be taken in turn.
fn deal(queues: &[SyncSender<Vec<u8>>]) -> Outcome {
    let mut lines = Lines::new();
    for queue in queues.iter().cycle() {
        let Some(line) = lines.next(&mut io::sink())? else {
            break;
        };
        queue.send(line).map_err(|_| Failure::Told)?;
    }
    Ok(())
}

/// False if a line was faulty.
fn write_in_order(answers: &[Receiver<Answer>], out: &mut dyn Write) -> Outcome<bool> {
    // Results on a terminal are progress enough, and would run into the line that reports it.
    let reports = !io::stdout().is_terminal();
    let (mut is_sound, mut reported) = (true, Instant::now());
    for (number, answers) in (1..).zip(answers.iter().cycle()) {
        let answer = match answers.try_recv() {
            // Whoever writes the lines may be waiting for the answers so far.
            Err(TryRecvError::Empty) => out.flush().map(|()| answers.recv().ok())?,
            received => received.ok(),
        };
        let Some(answer) = answer else { break };
        out.write_all(&answer.output)?;
        if let Some(remark) = answer.remark {
            out.flush()?;
            let tell = if answer.is_faulty {
                terminal::error
            } else {
                terminal::note
            };
            tell(&format!("line {number}: {remark}"));
        }
        is_sound &= !answer.is_faulty;
        if reports && reported.elapsed() > BETWEEN_REPORTS {
            terminal::progress(&format!("scanning line {number}"));
            reported = Instant::now();
        }
    }
    Ok(is_sound)
}
