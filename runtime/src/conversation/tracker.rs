//! The conversation tracker.

use super::answer::{Match, answer};
use super::choice::{Order, Queue, is_sequenced};
use super::confusion::may_confuse;
use super::pending::Pending;
use super::unasked::{Lookup, look_up, read_orphan};
use super::{Reading, Ticket};
use crate::framing::{Awaited, Fit, Frame, HeaderValues, RequestValues};
use crate::tables::{CommandInfo, Framing, Handle, Replies, ResponseKind, Side, Table};

/// What a frame is, and the frame in the form of its message.
type Observed<'a, 't> = (Reading<&'t str>, Frame<'a>);

/// A [`Conversation`](super::Conversation) that is handed its table on each call, which must always be the same.
#[derive(Debug, Clone, Default)]
pub struct Tracker<const N: usize = 16> {
    /// Oldest first.
    pending: heapless::Vec<Pending, N>,
    order: Order,
    /// The values of the request that the last answer belongs to.
    asked: RequestValues,
    next_ticket: u32,
    forgotten: usize,
    assumed: Option<usize>,
}

impl<const N: usize> Tracker<N> {
    /// A conversation in which nothing is said yet.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            pending: heapless::Vec::new(),
            order: Order::NewestFirst,
            asked: RequestValues::NONE,
            next_ticket: 0,
            forgotten: 0,
            assumed: None,
        }
    }

    /// Takes answers to `command` where they fit, even if their request or the stages before them were not seen.
    pub const fn assume_replies_to(&mut self, command: usize) {
        self.assumed = Some(command);
    }

    /// Gives an answer that fits several requests to the oldest that is not given up.
    pub const fn expect_in_order(&mut self) {
        self.order = Order::OldestFirst;
    }

    /// Says what the next frame from `side` is. Decode the frame that comes back: it is in the message's form.
    pub fn observe<'a, 't: 'a>(&mut self, table: &Table<'t>, side: Side, frame: &Frame<'a>) -> Observed<'a, 't> {
        match side {
            Side::Host => self.observe_request(table, frame),
            Side::Device => self.observe_answer(table, frame),
        }
    }

    /// Says what a frame from the device is, as if no request waited but this one. The others go on waiting,
    /// unless the frame repeats their handle.
    pub fn observe_for<'a, 't: 'a>(
        &mut self,
        table: &Table<'t>,
        ticket: Option<Ticket>,
        frame: &Frame<'a>,
    ) -> Observed<'a, 't> {
        let request = ticket.and_then(|ticket| self.find(ticket));
        let asked = request.and_then(|request| {
            Some((request.clone(), request.answered_by(table, frame, true, self.assumed == Some(request.command))?))
        });
        self.read_answer(table, frame, asked.as_ref())
    }

    /// The waiting requests that a frame from the device fits equally well, oldest first.
    pub fn candidates<'a>(&'a self, table: &'a Table<'a>, frame: &'a Frame<'a>) -> impl Iterator<Item = Ticket> + 'a {
        let all = move || self.queue().candidates(table, frame);
        let best = all().map(|candidate| candidate.proof).max();
        all().filter(move |candidate| Some(candidate.proof) == best).map(|candidate| candidate.request.ticket)
    }

    /// Whether the reply or a failure that `earlier` gets could be taken for the reply to `later`. In doubt, true.
    #[must_use]
    pub fn may_confuse(&self, table: &Table<'_>, earlier: Ticket, later: Ticket) -> bool {
        self.find(earlier).zip(self.find(later)).is_some_and(|(earlier, later)| may_confuse(table, earlier, later))
    }

    /// What a framer must know to find the device's next frame.
    #[must_use]
    pub fn awaited<'t>(&self, table: &Table<'t>) -> Awaited<'t> {
        let assumed = || self.assumed.and_then(|command| table.commands.get(command)).map(Awaited::answer_to);
        match self.queue().awaited(table) {
            Some(request) => self.awaited_by(table, request.ticket),
            None => assumed().unwrap_or(Awaited::NOTHING),
        }
    }

    /// The same, if it is this request's turn.
    #[must_use]
    pub fn awaited_by<'t>(&self, table: &Table<'t>, ticket: Ticket) -> Awaited<'t> {
        let awaited = self.find(ticket).and_then(|request| {
            let awaited = request.awaited(table, self.assumed == Some(request.command))?;
            Some(Awaited { only_else: self.queue().is_next(table, request).then_some(table.events), ..awaited })
        });
        awaited.unwrap_or(Awaited::NOTHING)
    }

    /// The stored values of the request that the last answer belongs to, for an answer whose layout they set. There
    /// are none if that request was not seen.
    #[must_use]
    pub fn asked(&self) -> &[u64] {
        self.asked.leading()
    }

    /// Stops waiting for answers to a request.
    pub fn forget(&mut self, ticket: Ticket) {
        self.pending.retain(|pending| pending.ticket != ticket);
    }

    /// Leaves a request only the answers that no other one takes.
    pub fn give_up(&mut self, ticket: Ticket) {
        self.pending.iter_mut().filter(|it| it.ticket == ticket).for_each(|it| it.is_given_up = true);
    }

    /// Whether a request can still get an answer.
    #[must_use]
    pub fn is_waiting(&self, ticket: Ticket) -> bool {
        self.find(ticket).is_some()
    }

    /// How many unanswered requests were dropped because more than `N` were waiting.
    #[must_use]
    pub const fn overflowed(&self) -> usize {
        self.forgotten
    }

    /// The header values of the waiting requests, oldest first.
    pub fn waiting(&self) -> impl Iterator<Item = (Ticket, &HeaderValues)> {
        self.pending.iter().map(|pending| (pending.ticket, &pending.header))
    }

    /// Whether a request that is owed a reply waits ahead of another, so that the order may decide who gets it.
    #[must_use]
    pub fn has_queue(&self) -> bool {
        let mut waiting = self.pending.iter().filter(|request| !request.is_given_up);
        waiting.any(Pending::is_in_queue) && waiting.next().is_some()
    }

    /// Gives each answer to the newest request that it fits, also one whose size the request sets.
    ///
    /// This shows which requests lose their answer: those that are passed over here and are never answered.
    pub const fn start_trial(&mut self) {
        self.order = Order::Trial;
    }

    /// The requests that are owed a reply, and would get this frame from the device if it were their turn.
    pub fn rivals<'a>(&'a self, table: &'a Table<'a>, frame: &'a Frame<'a>) -> impl Iterator<Item = Ticket> + 'a {
        let best = self.queue().choose(table, frame);
        let equals: heapless::Vec<_, N> = self.candidates(table, frame).collect();
        let is_rival = move |request: &&Pending| {
            best.is_some_and(|best| {
                // A frame that was cut to the size of one answer says nothing against the others.
                let is_cut = !best.found.rules.sizes.is_empty() && request.awaited(table, false).is_some();
                is_cut || equals.contains(&request.ticket)
            })
        };
        self.pending.iter().filter(|it| it.is_in_queue() && !it.is_given_up).filter(is_rival).map(|it| it.ticket)
    }

    /// Whether a request waits for one reply, and the device has not given it a handle.
    #[must_use]
    pub fn is_in_queue(&self, ticket: Ticket) -> bool {
        self.find(ticket).is_some_and(Pending::is_in_queue)
    }

    fn queue(&self) -> Queue<'_> {
        Queue { pending: &self.pending, order: self.order, assumed: self.assumed }
    }

    fn find(&self, ticket: Ticket) -> Option<&Pending> {
        self.pending.iter().find(|pending| pending.ticket == ticket)
    }

    fn observe_request<'a, 't: 'a>(&mut self, table: &Table<'t>, frame: &Frame<'a>) -> Observed<'a, 't> {
        let found = look_up(table.framing, table.commands.iter().map(CommandInfo::request), frame);
        let (command, frame) = match found {
            Lookup::Found(command, frame) => (command, frame),
            Lookup::WrongLength(message) => return (Reading::WrongLength { message, ticket: None }, *frame),
            Lookup::Missing => return (Reading::Unknown, *frame),
        };
        let ticket = Ticket(self.next_ticket);
        self.next_ticket = self.next_ticket.wrapping_add(1);
        if let Some(info) = table.commands.get(command) {
            let request = Pending::new(ticket, command, info, table.framing, &frame);
            self.end_streams(table, &request);
            if !info.responses.is_empty() && !request.header.is_broadcast(table.framing, frame.form()) {
                self.wait_for(table.framing, request);
            }
        }
        (Reading::Request { command, ticket }, frame)
    }

    fn end_streams(&mut self, table: &Table<'_>, request: &Pending) {
        self.pending.retain(|older| {
            let is_end = |stream: &CommandInfo<'_>| {
                let until = stream.request.extras().pairing.until;
                until.is_empty() || until.contains(&request.command)
            };
            older.replies != Replies::Stream
                || !older.shares_address(table.framing, request)
                || !table.commands.get(older.command).is_some_and(is_end)
        });
    }

    fn wait_for(&mut self, framing: &Framing<'_>, request: Pending) {
        if request.replies != Replies::One {
            // Nothing else ends the wait for a request that is owed no one reply.
            self.pending.retain(|older| {
                older.command != request.command || !older.shares_header(framing, request.form, &request.header)
            });
        }
        if let Some(oldest) = self.pending.first().filter(|_| self.pending.is_full()) {
            self.forgotten = self.forgotten.saturating_add((oldest.replies == Replies::One).into());
            self.forget(oldest.ticket);
        }
        // This fails only where `N` is 0.
        self.forgotten = self.forgotten.saturating_add(self.pending.push(request).is_err().into());
    }

    fn observe_answer<'a, 't: 'a>(&mut self, table: &Table<'t>, frame: &Frame<'a>) -> Observed<'a, 't> {
        // A stream of nothing but events is the usual case where speed counts.
        if self.pending.is_empty() {
            return self.read_answer(table, frame, None);
        }
        let asked = self.queue().choose(table, frame).map(|chosen| (chosen.request.clone(), chosen.found));
        let observed = self.read_answer(table, frame, asked.as_ref());
        if let Some((answered, _)) = asked.filter(|(answered, _)| !self.is_waiting(answered.ticket)) {
            self.drop_superseded(table.framing, &answered);
        }
        observed
    }

    /// A whole answer to a waiting request comes first, then an event, and then an answer of the wrong length.
    fn read_answer<'a, 't: 'a>(
        &mut self,
        table: &Table<'t>,
        frame: &Frame<'a>,
        asked: Option<&(Pending, Match<'a>)>,
    ) -> Observed<'a, 't> {
        let response = |command, ticket, found: &Match<'a>| {
            (Reading::Response { kind: found.response.kind, command: Some(command), ticket }, found.frame)
        };
        self.asked = RequestValues::NONE;
        if let Some((request, found)) = asked.filter(|(_, found)| found.fit == Fit::Yes) {
            self.asked = request.values;
            self.advance(table.framing, request, found);
            self.pending.retain(|other| other.ticket == request.ticket || !other.is_ended_by(table, frame));
            return response(request.command, Some(request.ticket), found);
        }
        let assumed = self.assumed.and_then(|command| {
            Some((command, answer(table.commands.get(command)?, table.framing, frame, &|_| true)?))
        });
        if let Some((command, found)) = assumed.filter(|(_, found)| found.fit == Fit::Yes) {
            return response(command, None, &found);
        }
        let wrong_length = |command, ticket, found: &Match<'a>| {
            let message = table.commands.get(command).map_or("", CommandInfo::name);
            (Reading::WrongLength { message, ticket }, found.frame)
        };
        match (look_up(table.framing, table.events.iter().copied(), frame), asked, assumed) {
            (Lookup::Found(event, frame), ..) => (Reading::Event { event }, frame),
            (_, Some((request, found)), _) => {
                if !matches!(request.replies, Replies::Many | Replies::Stream) {
                    self.forget(request.ticket);
                }
                wrong_length(request.command, Some(request.ticket), found)
            }
            (_, None, Some((command, found))) => wrong_length(command, None, &found),
            (event, None, None) => match (read_orphan(table, frame), event) {
                ((Reading::Unknown, frame), Lookup::WrongLength(message)) if !table.could_answer(&frame) => {
                    (Reading::WrongLength { message, ticket: None }, frame)
                }
                (orphan, _) => orphan,
            },
        }
    }

    /// Notes a stage, or ends the wait after the last answer.
    fn advance(&mut self, framing: &Framing<'_>, request: &Pending, found: &Match<'_>) {
        let stage = match (found.response.kind, request.replies) {
            (ResponseKind::Stage(stage), _) => stage,
            // Where many devices answer, one that fails does not speak for the others.
            (_, Replies::Many) | (ResponseKind::Reply, Replies::Stream) => return,
            _ => return self.forget(request.ticket),
        };
        let mut handle = request.handle;
        if let Handle::Assigned(slot) = found.rules.handle
            && let Some(assigned) = slot.look_up(found.frame.payload())
        {
            handle = Some(assigned);
            // The device gives a handle out again only when its last holder is done.
            self.pending.retain(|other| {
                other.ticket == request.ticket || other.handle != handle || !other.shares_address(framing, request)
            });
        }
        for own in self.pending.iter_mut().filter(|own| own.ticket == request.ticket) {
            (own.handle, own.stages) = (handle, own.stages.max(stage.saturating_add(1)));
        }
    }

    /// Ends the wait for older requests whose sequence number an answered one had taken over.
    fn drop_superseded(&mut self, framing: &Framing<'_>, answered: &Pending) {
        if self.order == Order::Trial || !is_sequenced(framing) {
            return;
        }
        let age = |request: &Pending| self.next_ticket.wrapping_sub(request.ticket.0);
        self.pending.retain(|other| {
            age(other) < age(answered)
                || other.handle.is_some()
                || other.form != answered.form
                || !other.shares_header(framing, answered.form, &answered.header)
        });
    }
}
