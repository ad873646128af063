//! Devices for the program to talk to: its own simulator, and a socket that speaks raw bytes.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, ChildStdout, Stdio};
use std::thread::{self, JoinHandle};

use serde_json::Value;

use crate::program::command;

/// A time-out that is not meant to pass, however loaded the machine is.
pub const PATIENT: &str = "--timeout=30000";

/// The program while it runs. It is ended when this is dropped.
pub struct Running {
    pub child: Child,
    stdout: BufReader<ChildStdout>,
}

impl Running {
    pub fn start(arguments: &[&str]) -> Self {
        let mut child = command(arguments).stdout(Stdio::piped()).spawn().unwrap();
        Self { stdout: BufReader::new(child.stdout.take().unwrap()), child }
    }

    pub fn line(&mut self) -> String {
        let mut line = String::new();
        self.stdout.read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    /// Presses Ctrl-C, and gives the exit status.
    #[cfg(unix)]
    pub fn interrupt(&mut self) -> Option<i32> {
        let kill = format!("kill -INT {}", self.child.id());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self.child.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

/// Starts a simulator, and gives its address.
pub fn simulate(arguments: &[&str]) -> (Running, String) {
    let mut simulator = Running::start(&[&["simulate"], arguments].concat());
    let address = simulator.line();
    (simulator, address)
}

pub fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

/// A device that expects `request` and says `answer`. The link stays open while the thread's handle lives.
pub fn scripted(request: &str, answer: &str) -> (JoinHandle<TcpStream>, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, request, answer) = (listener.local_addr().unwrap().to_string(), hex(request), hex(answer));
    let script = thread::spawn(move || {
        let (mut stream, mut found) = (listener.accept().unwrap().0, vec![0; request.len()]);
        stream.read_exact(&mut found).unwrap();
        assert_eq!(found, request);
        stream.write_all(&answer).unwrap();
        stream
    });
    (script, address)
}

pub fn records(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
