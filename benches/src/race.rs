//! Times contenders in turns. On a shared machine the speed drifts, and timing one after the other would hide that.

use std::hint::black_box;
use std::time::Instant;

const ROUNDS: usize = 31;

struct Entrant<'a> {
    name: &'static str,
    work: Box<dyn FnMut() + 'a>,
    seconds: Vec<f64>,
}

/// Contenders that do the same work. The first is the one that the others are compared with.
pub struct Race<'a> {
    title: String,
    items: u32,
    entrants: Vec<Entrant<'a>>,
}

impl<'a> Race<'a> {
    /// A race in which each run handles so many items.
    #[must_use]
    pub fn new(title: &str, items: usize) -> Self {
        Self { title: title.to_owned(), items: items.try_into().unwrap_or(u32::MAX), entrants: Vec::new() }
    }

    pub fn enter<T>(&mut self, name: &'static str, mut work: impl FnMut() -> T + 'a) {
        self.entrants.push(Entrant { name, work: Box::new(move || drop(black_box(work()))), seconds: Vec::new() });
    }

    /// Prints each contender's median time for an item, and the median of its ratios to the first within a round.
    pub fn run(mut self) {
        for _ in 0..ROUNDS {
            for entrant in &mut self.entrants {
                let start = Instant::now();
                (entrant.work)();
                entrant.seconds.push(start.elapsed().as_secs_f64());
            }
        }
        println!("{}", self.title);
        for Entrant { name, seconds, .. } in &self.entrants {
            let nanoseconds = median(seconds.iter().copied()) * 1e9 / f64::from(self.items);
            let ratio = median(seconds.iter().zip(&self.entrants[0].seconds).map(|(own, first)| own / first));
            println!("  {name:<30} {nanoseconds:>8.1} ns {ratio:>7.2}");
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = values.collect();
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() / 2]
}
