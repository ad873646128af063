//! Gives each connection of a capture its own decoder, and keeps their records in the order in which they were sent.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use crate::error::Error;
use crate::library::decoder::{Decoder, PairingDoubts, Sender};
use crate::library::message::Message;
use crate::library::record::Record;
use crate::spec::Spec;

/// How many records may wait for those that another connection holds back.
const MAX_WAITING_RECORDS: usize = 4096;
/// How many bytes their frames may have together.
const MAX_WAITING_BYTES: usize = 1 << 20;

type Sink<'a> = dyn FnMut(&Record) + 'a;

pub(super) struct Connections {
    spec: Spec,
    reply_to: Option<Message>,
    open: BTreeMap<u64, Connection>,
    /// The connections whose decoder holds input back until it knows how to pair it.
    holding: BTreeSet<u64>,
    /// Records that wait for those connections, each with the time by which it is sorted.
    waiting: Vec<(f64, Record)>,
    waiting_bytes: usize,
    /// Those of all closed connections.
    pub doubts: PairingDoubts,
}

struct Connection {
    decoder: Decoder,
    /// The highest time of its records so far. Sorting by this never changes their order.
    latest: f64,
}

impl Connection {
    fn new(spec: &Spec, reply_to: Option<&Message>) -> Result<Self, Error> {
        let mut decoder = Decoder::new(spec);
        if let Some(command) = reply_to {
            decoder.assume_replies_to(command)?;
        }
        Ok(Self { decoder, latest: f64::NEG_INFINITY })
    }
}

impl Connections {
    /// Fails if `reply_to` gets no answer.
    pub fn new(spec: &Spec, reply_to: Option<&Message>) -> Result<Self, Error> {
        Connection::new(spec, reply_to)?;
        Ok(Self {
            spec: spec.clone(),
            reply_to: reply_to.cloned(),
            open: BTreeMap::new(),
            holding: BTreeSet::new(),
            waiting: Vec::new(),
            waiting_bytes: 0,
            doubts: PairingDoubts::default(),
        })
    }

    pub fn feed(
        &mut self,
        id: u64,
        from: Sender,
        bytes: &[u8],
        time: Option<f64>,
        sink: &mut Sink<'_>,
    ) -> Result<(), Error> {
        if let Entry::Vacant(slot) = self.open.entry(id) {
            slot.insert(Connection::new(&self.spec, self.reply_to.as_ref())?);
        }
        self.run(id, sink, |decoder, sink| decoder.feed(from, bytes, time, sink));
        Ok(())
    }

    /// Stops waiting for the rest of any frame on this connection.
    pub fn flush(&mut self, id: u64, sink: &mut Sink<'_>) {
        self.run(id, sink, |decoder, sink| decoder.flush(sink));
    }

    pub fn close(&mut self, id: u64, sink: &mut Sink<'_>) {
        self.flush(id, sink);
        if let Some(Connection { decoder, .. }) = self.open.remove(&id) {
            self.doubts.too_many_requests |= decoder.doubts().too_many_requests;
            self.doubts.late_answer |= decoder.doubts().late_answer;
        }
    }

    pub fn close_all(&mut self, sink: &mut Sink<'_>) {
        while let Some((&id, _)) = self.open.first_key_value() {
            self.close(id, sink);
        }
    }

    fn run(&mut self, id: u64, sink: &mut Sink<'_>, step: impl FnOnce(&mut Decoder, &mut Sink<'_>)) {
        let must_wait = !self.waiting.is_empty() || self.holding.iter().any(|other| *other != id);
        let Some(Connection { decoder, latest }) = self.open.get_mut(&id) else { return };
        step(decoder, &mut |record| {
            *latest = record.time().map_or(*latest, |time| time.max(*latest));
            if must_wait {
                self.waiting_bytes += record.bytes().len();
                self.waiting.push((*latest, record.clone()));
            } else {
                sink(record);
            }
        });
        if decoder.holds_input() {
            self.holding.insert(id);
        } else {
            self.holding.remove(&id);
        }
        if self.holding.is_empty() || self.waiting.len() > MAX_WAITING_RECORDS || self.waiting_bytes > MAX_WAITING_BYTES
        {
            self.waiting.sort_by(|one, other| one.0.total_cmp(&other.0));
            self.waiting.drain(..).for_each(|(_, record)| sink(&record));
            self.waiting_bytes = 0;
        }
    }
}
