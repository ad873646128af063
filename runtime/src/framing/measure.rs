//! Works out how long a frame is from its first plain bytes.

use super::bytes::{low_word, skip};
use super::fault::Fault;
use super::outcome::{Bad, Miss};
use super::pinned::Pinned;
use super::verify::is_in_head;
use crate::tables::{Escape, Form, Size, Sizing};

impl Form<'_> {
    /// Works out the frame's plain length from its first bytes, and lets `attempt` check a frame of that length.
    pub(super) fn measure<P: Pinned, T>(
        &self,
        bytes: &[u8],
        ending: bool,
        attempt: &mut dyn FnMut(usize) -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        let form = P::form(self);
        let Size::ByMessage(sizings) = form.size() else { return attempt(form.stated_len::<P>(bytes)?) };
        form.check_head::<P>(bytes)?;
        form.measure_by_message::<P, _>(sizings, bytes, ending, attempt)
    }

    /// The frame's plain length, where its message is not needed to learn it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn stated_len<P: Pinned>(&self, bytes: &[u8]) -> Result<usize, Miss> {
        self.check_head::<P>(bytes)?;
        self.frame_len(match self.size() {
            Size::Length(slot, bias) => match slot.read(bytes).map(usize::try_from) {
                Some(Ok(stored)) if self.extras().counts_characters => {
                    stored.checked_add_signed(bias as isize).filter(|count| count % 2 == 0).map(|count| count / 2)
                }
                Some(Ok(stored)) => stored.checked_add_signed(bias as isize),
                _ => None,
            },
            Size::Fixed => Some(self.max_payload),
            Size::Packet | Size::UntilEnd | Size::ByMessage(_) => bytes.len().checked_sub(self.overhead()),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn frame_len(&self, payload: Option<usize>) -> Result<usize, Miss> {
        let counts_escaped = matches!(self.escape, Some(Escape { before: true, .. }));
        let max = if counts_escaped { self.max_body().saturating_sub(self.overhead()) } else { self.max_payload };
        match payload {
            Some(payload) if self.min_payload <= payload && payload <= max => Ok(payload + self.overhead()),
            _ => Err(self.bad(Fault::Length, self.head)),
        }
    }

    fn measure_by_message<P: Pinned, T>(
        &self,
        sizings: &[Sizing<'_>],
        bytes: &[u8],
        ending: bool,
        attempt: &mut dyn FnMut(usize) -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        let form = P::form(self);
        let payload = skip(bytes, form.head);
        let code = form.code.filter(is_in_head).and_then(|slot| slot.read(bytes)).map(low_word);
        let one_more = Miss::short(bytes.len() + 1);
        let mut closest = None;
        for sizing in sizings.iter().filter(|sizing| code.is_none() || sizing.code == code) {
            if !sizing.tests.iter().all(|test| test.allows(payload)) {
                continue;
            }
            let added = sizing.counted.map_or(Ok(Some(0)), |counted| {
                counted.slot.read(payload).map(|stored| counted.size(stored)).ok_or(one_more)
            });
            let size = |added: Option<usize>| Some(added?.checked_add(sizing.fixed)?.max(form.min_payload));
            match added.and_then(|added| form.frame_len(size(added))).and_then(&mut *attempt) {
                // A test that is still to come may favour a shorter message, so every byte is looked at.
                Err(Miss::Short(_)) if !ending => return Err(one_more),
                // A message that has come whole explains more than one that may have been cut off.
                Err(miss @ Miss::Bad(Bad { fault: Fault::Checksum { .. }, .. }))
                    if matches!(closest, Some(Miss::Short(_))) =>
                {
                    closest = Some(miss);
                }
                Err(miss) => closest = closest.or(Some(miss)),
                found => return found,
            }
        }
        match closest {
            Some(miss) => Err(miss),
            None if !form.start.is_empty() => Err(form.bad(Fault::NoStart, 0)),
            None if form.checks.is_empty() || bytes.len() >= form.max_plain() => Err(form.bad(Fault::NoMessage, 0)),
            // Only the pause after an unknown message says where it ends.
            None if ending => form.frame_len(bytes.len().checked_sub(form.overhead())).and_then(attempt),
            None => Err(Miss::short(form.max_plain())),
        }
    }

    /// Checks a plain frame whose length an end has settled.
    pub(super) fn verify_whole<P: Pinned>(&self, frame: &[u8]) -> Result<(), Miss> {
        let form = P::form(self);
        let wrong_length = form.bad(Fault::Length, frame.len());
        let attempt =
            &mut |len: usize| if len == frame.len() { P::form(form).verify::<P>(frame) } else { Err(wrong_length) };
        form.measure::<P, _>(frame, true, attempt)
            .map_err(|miss| if let Miss::Short(_) = miss { wrong_length } else { miss })
    }
}
