//! Turns all that passes over a link into the lines of a trace, noise included.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, SystemTime};

use cmdwire_codegen::Spec;
use cmdwire_runtime::transport::{LinkError, Transport};

/// How many lines one call may add. This bounds memory when a device floods the link.
const MOST_LINES: usize = 1 << 16;

pub struct Tap {
    link: Box<dyn Transport + Send>,
    spec: Spec,
    lines: SyncSender<String>,
    /// On a link that echoes, the sent bytes that have yet to come back. They are not the device's.
    echo: Option<VecDeque<u8>>,
}

impl Tap {
    pub fn new(link: Box<dyn Transport + Send>, spec: &Spec, echoes: bool) -> (Self, Receiver<String>) {
        let (lines, receiver) = mpsc::sync_channel(MOST_LINES);
        (Self { link, spec: spec.clone(), lines, echo: echoes.then(VecDeque::new) }, receiver)
    }

    fn note(&self, mark: char, bytes: &[u8]) {
        if !bytes.is_empty() {
            let time = SystemTime::UNIX_EPOCH
                .elapsed()
                .map_or(String::new(), |since| format!("({:.6}) ", since.as_secs_f64()));
            _ = self.lines.try_send(format!("{time}{mark} {}", self.spec.format_frame(bytes)));
        }
    }

    /// How many of the first of `received` are the echo.
    fn take_echo(&mut self, received: &[u8]) -> usize {
        let Some(echo) = &mut self.echo else { return 0 };
        let len = received.iter().zip(&*echo).take_while(|(came, sent)| came == sent).count();
        // A CAN frame is the echo as a whole or not at all.
        let len = if self.spec.is_can() && len < received.len() { 0 } else { len };
        echo.drain(..len);
        len
    }
}

impl Transport for Tap {
    fn now(&self) -> Duration {
        self.link.now()
    }

    fn send(&mut self, bytes: &[u8], timeout: Duration) -> Result<usize, LinkError> {
        let len = self.link.send(bytes, timeout)?;
        self.note('>', &bytes[..len]);
        self.echo.iter_mut().for_each(|echo| echo.extend(&bytes[..len]));
        Ok(len)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError> {
        let len = self.link.receive(buffer, timeout)?;
        let echoed = self.take_echo(&buffer[..len]);
        self.note('<', &buffer[echoed..len]);
        Ok(len)
    }

    fn may_overrun(&self) -> bool {
        self.link.may_overrun()
    }

    fn pause(&mut self, duration: Duration) {
        self.link.pause(duration);
    }
}
