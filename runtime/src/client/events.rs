//! The queue of events that a typed client keeps.

use core::ops::ControlFlow;

use super::arrival::Arrival;
use super::statistics::{Statistics, count};
use crate::{Dispatch, Protocol};

#[cfg(feature = "std")]
type Queue<T> = std::collections::VecDeque<T>;
#[cfg(not(feature = "std"))]
type Queue<T> = heapless::Deque<T, EVENT_CAPACITY>;

const EVENT_CAPACITY: usize = if cfg!(feature = "std") { 4096 } else { 16 };

/// The events that are yet to be fetched, oldest first.
pub(super) struct Events<P: Protocol> {
    queue: Queue<(P::Header, P::Event)>,
    capacity: usize,
}

impl<P: Protocol> Events<P> {
    pub(super) const fn new() -> Self {
        Self { queue: Queue::new(), capacity: EVENT_CAPACITY }
    }

    pub(super) fn set_capacity(&mut self, capacity: usize) {
        self.capacity = if cfg!(feature = "std") { capacity } else { capacity.min(EVENT_CAPACITY) };
    }

    pub(super) fn pop(&mut self) -> Option<(P::Header, P::Event)> {
        self.queue.pop_front()
    }

    /// Queues an arrival that answers no call if it is an event, and counts it otherwise.
    pub(super) fn keep(&mut self, arrival: Arrival<'_>, statistics: &mut Statistics) -> ControlFlow<()> {
        if let Some(event) = Self::sort(arrival, statistics) {
            while self.queue.len() >= self.capacity.max(1) && self.queue.pop_front().is_some() {
                count(&mut statistics.dropped_events);
            }
            self.queue.extend([event]);
        }
        ControlFlow::Continue(())
    }

    /// As [`keep`](Self::keep), and breaks off at the first event.
    pub(super) fn keep_one(&mut self, arrival: Arrival<'_>, statistics: &mut Statistics) -> ControlFlow<()> {
        self.keep(arrival, statistics)?;
        if self.queue.is_empty() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn sort(arrival: Arrival<'_>, statistics: &mut Statistics) -> Option<(P::Header, P::Event)> {
        let Arrival::Frame { reading, frame, .. } = arrival else { return None };
        if !statistics.count_unless_event(P::TABLE, reading, &frame) {
            return None;
        }
        let event = P::Event::from_frame(&frame).inspect_err(|_| count(&mut statistics.malformed_frames)).ok()?;
        Some((frame.header::<P>(), event))
    }
}
