//! Follows the tutorial as its reader does. Each block's label says what is done with it.

use std::fs;
use std::path::PathBuf;

use crate::program::{cargo, run_in};

const TUTORIAL: &str = include_str!("../../../docs/tutorial.md");

struct Reader {
    folder: PathBuf,
    spec: String,
}

impl Reader {
    fn follow(&mut self, label: &str, block: &str) {
        let side = |mark| block.lines().filter_map(|line| line.strip_prefix(mark)).collect::<Vec<_>>().join("\n");
        match label {
            "yaml write" => self.save(block.into()),
            "yaml append" => self.save(format!("{}\n{block}", self.spec)),
            "diff" => {
                assert_eq!(self.spec.matches(&side('-')).count(), 1, "{block}");
                self.save(self.spec.replace(&side('-'), &side('+')));
            }
            "console" => {
                for step in format!("\n{block}").split("\n$ ").skip(1) {
                    let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
                    self.enter(line, shown.trim_end());
                }
            }
            "rust" => {
                fs::create_dir(self.folder.join("examples")).unwrap();
                fs::write(self.folder.join("examples/first.rs"), format!("fn main() {{\n{block}}}\n")).unwrap();
                cargo(&self.folder, &["run", "--example", "first"]).ok();
            }
            _ => fs::write(self.folder.join(label.strip_prefix("text ").expect("a known label")), block).unwrap(),
        }
    }

    fn save(&mut self, spec: String) {
        fs::write(self.folder.join("fan.yaml"), &spec).unwrap();
        self.spec = spec;
    }

    fn enter(&mut self, line: &str, shown: &str) {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["cd", folder] => self.folder.push(folder),
            ["cp", from, to] => drop(fs::copy(self.folder.join(from), self.folder.join(to)).unwrap()),
            ["cmdwire", ref arguments @ ..] => {
                let run = run_in(&self.folder, arguments);
                assert_eq!((run.stderr + &run.stdout).trim_end(), shown, "{line}");
            }
            ["cargo", ref arguments @ ..] => {
                // Tests end in any order, and Cargo says more than the tutorial shows.
                let output = cargo(&self.folder, arguments).ok();
                assert!(shown.lines().all(|line| output.contains(line.trim_end_matches("..."))), "{output}");
            }
            _ => panic!("the tutorial runs `{line}`"),
        }
    }
}

#[test]
fn the_tutorial_shows_what_happens() {
    let home = tempfile::tempdir().unwrap();
    let mut reader = Reader { folder: home.path().into(), spec: String::new() };
    for block in TUTORIAL.split("```").skip(1).step_by(2) {
        let (label, text) = block.split_once('\n').unwrap();
        reader.follow(label, text);
    }
    assert!(fs::read_to_string(reader.folder.join("fan.html")).unwrap().contains("45060 rpm"));
}
