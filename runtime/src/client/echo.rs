//! Finding a request's own bytes among those that come back.

use core::ops::Range;

use super::error::EchoFault;

/// On a link that is not said to echo, an echo is still noticed if at most this many other bytes come before it.
const LEAD: usize = 16;

/// The search for the echo of the last request.
///
/// Bytes that were already on their way may precede an echo, so it is searched for and need not come first.
#[derive(Debug, Default)]
pub(super) struct Echo {
    is_awaited: bool,
    /// How many bytes of the request the latest bytes agree with. While the echo is awaited, they are kept back.
    matched: usize,
    /// The bytes of the request that were kept back, and then proved to be the start of something else.
    pub(super) released: Range<usize>,
    /// How many bytes came in the echo's place that no event or late reply accounts for.
    strays: usize,
    /// How many more bytes are searched for an echo that nobody expects.
    left_to_search: usize,
    /// Whether such an echo was found.
    pub(super) came_unexpected: bool,
}

impl Echo {
    /// The search for a request of `len` bytes that is about to be sent.
    pub(super) fn of_request(len: usize, is_awaited: bool) -> Self {
        Self { is_awaited, left_to_search: if is_awaited { 0 } else { len.saturating_add(LEAD) }, ..Self::default() }
    }

    pub(super) const fn is_awaited(&self) -> bool {
        self.is_awaited
    }

    /// Looks for an echo that nobody expects, and leaves the bytes as they are.
    pub(super) fn notice(&mut self, request: &[u8], received: &[u8]) {
        for byte in received.iter().take(self.left_to_search) {
            let is_next = request.get(self.matched) == Some(byte);
            self.matched = if is_next { self.matched + 1 } else { usize::from(request.first() == Some(byte)) };
            self.came_unexpected |= self.matched == request.len();
        }
        self.left_to_search = self.left_to_search.saturating_sub(received.len());
    }

    /// How many of the first `received` bytes cannot belong to the awaited echo.
    pub(super) fn foreign_len(&self, request: &[u8], received: &[u8]) -> usize {
        match self.matched {
            0 => received.iter().take_while(|byte| request.first() != Some(byte)).count(),
            _ => 0,
        }
    }

    /// Takes the first `received` bytes as far as they continue the awaited echo, and says how many that are.
    pub(super) fn take(&mut self, request: &[u8], received: &[u8]) -> usize {
        let taken = request.iter().skip(self.matched).zip(received).take_while(|(sent, got)| sent == got).count();
        self.matched += taken;
        if self.matched >= request.len() {
            self.is_awaited = false;
        } else if taken < received.len() {
            // The real echo may have begun within the bytes that were kept back.
            let starts_at = |at: &usize| request.get(*at..self.matched).is_some_and(|rest| request.starts_with(rest));
            let false_len = (1..self.matched).find(starts_at).unwrap_or(self.matched);
            (self.released, self.matched) = (0..false_len, self.matched - false_len);
        }
        taken
    }

    /// Counts bytes that came in the echo's place.
    pub(super) const fn add_strays(&mut self, len: usize) {
        self.strays = self.strays.saturating_add(len);
    }

    /// Takes bytes off that count, since they were an event or a late reply.
    pub(super) const fn remove_strays(&mut self, len: usize) {
        self.strays = self.strays.saturating_sub(len);
    }

    /// Whether enough has come in place of a request of `len` bytes to have been its echo.
    pub(super) const fn was_replaced(&self, len: usize) -> bool {
        self.strays > 0 && self.strays.saturating_add(if self.is_awaited { self.matched } else { 0 }) >= len
    }

    /// What is wrong with the echo of a request of `len` bytes, once the time for it is over.
    pub(super) const fn fault(&self, len: usize) -> Option<EchoFault> {
        match (self.is_awaited, self.strays, self.matched) {
            (true, 0, 0) => Some(EchoFault::Missing),
            (true, ..) => Some(EchoFault::Differs),
            // A reply that repeats the request has been taken for the echo, after the real one was damaged.
            (false, ..) if self.was_replaced(len) => Some(EchoFault::Differs),
            (false, ..) => None,
        }
    }
}
