//! Verifying and writing the checksums of a frame.

use super::bytes::{copy_at, low_word, unrolled};
use super::outcome::Miss;
use super::pinned::Pinned;
use super::{Fault, hex};
use crate::EncodeError;
use crate::codec::broken;
use crate::tables::{Check, Escape, Form, Position, SeedPlace, Slot, by_code};

/// The code of a frame has no seed, so its checksum cannot be worked out.
struct NoSeed;

const NO_SEED: EncodeError = broken!(UnfitForFrame, "code", "that of a message, whose seed the checksum needs");

impl<'t> Form<'t> {
    /// Verifies the checksums of the head alone, or else all others, in the plain `frame`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn verify_checks<P: Pinned>(&self, frame: &[u8], of_head: bool) -> Result<(), Miss> {
        if self.extras().counts_characters {
            return Ok(());
        }
        unrolled!(for check in self.checks => {
            if self.is_verified_early(check) == of_head && let Ok(seed) = self.seed_of(check, frame) {
                self.compare(check, frame, expected::<P>(check, frame, seed))?;
            }
        });
        Ok(())
    }

    /// Writes the checksums into the plain `frame`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_checks<P: Pinned>(&self, frame: &mut [u8]) -> Result<(), EncodeError> {
        unrolled!(for check in self.checks => {
            let seed = self.seed_of(check, frame).map_err(|NoSeed| NO_SEED)?;
            check.slot.write(check.stored(expected::<P>(check, frame, seed)), frame);
        });
        Ok(())
    }

    /// Verifies checksums that are of the hex characters in `wire`.
    pub(super) fn verify_characters(&self, escape: &Escape<'_>, plain: &[u8], wire: &[u8]) -> Result<(), Miss> {
        self.checks.iter().try_for_each(|check| match self.seed_of(check, plain) {
            Ok(seed) => self.compare(check, plain, expected_apart(&escape.on_characters(check), wire, seed)),
            Err(NoSeed) => Ok(()),
        })
    }

    /// Writes checksums that are of the hex characters in `wire`, as such characters.
    pub(super) fn write_characters(&self, escape: &Escape<'_>, code: u32, wire: &mut [u8]) -> Result<(), EncodeError> {
        for check in self.checks {
            let seed = self.seed_for(check, Some(code)).map_err(|NoSeed| NO_SEED)?;
            let (check, mut word) = (escape.on_characters(check), [0; 8]);
            Slot { at: Position::Start(0), ..check.slot }
                .write(check.stored(expected_apart(&check, wire, seed)), &mut word);
            let mut at = check.slot.at.index(wire.len());
            for byte in word.into_iter().take(check.slot.bytes.into()) {
                at = copy_at(wire, at, &hex::digits(byte)).ok_or(EncodeError::BUFFER_FULL)?;
            }
        }
        Ok(())
    }

    /// Whether the code of the plain `frame` has no seed, so that a checksum was passed over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_unchecked(&self, frame: &[u8]) -> bool {
        matches!(&self.extras().seed, Some(seed) if by_code(seed.values, self.code_in(frame)).is_none())
    }

    /// A checksum of the head is verified before the length in it is trusted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_verified_early(&self, check: &Check<'t>) -> bool {
        check.is_of_head() && self.extras().seed.is_none()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seed_of(&self, check: &Check<'t>, frame: &[u8]) -> Result<Option<(SeedPlace, u8)>, NoSeed> {
        if self.extras().seed.is_some() { self.seed_for(check, self.code_in(frame)) } else { Ok(None) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seed_for(&self, check: &Check<'t>, code: Option<u32>) -> Result<Option<(SeedPlace, u8)>, NoSeed> {
        match &self.extras().seed {
            Some(seed) if matches!(self.checks.get(seed.check), Some(seeded) if seeded.slot == check.slot) => {
                by_code(seed.values, code).map(|value| Some((seed.place, value))).ok_or(NoSeed)
            }
            _ => Ok(None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(&self, check: &Check<'_>, frame: &[u8], expected: u64) -> Result<(), Miss> {
        let stored = check.slot.read(frame).ok_or(self.bad(Fault::Length, frame.len()))?;
        let fault = match check.meant(stored) {
            Some(found) if found == expected => return Ok(()),
            found => Fault::Checksum { found: low_word(found.unwrap_or(stored)), expected: low_word(expected) },
        };
        Err(self.bad(fault, frame.len()))
    }
}

/// What a checksum must be. Only that of a constant form is inlined, since any other brings every algorithm with it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn expected<P: Pinned>(check: &Check<'_>, frame: &[u8], seed: Option<(SeedPlace, u8)>) -> u64 {
    if const { P::FORM.is_some() } { check.expected(frame, seed) } else { expected_apart(check, frame, seed) }
}

#[inline(never)]
fn expected_apart(check: &Check<'_>, frame: &[u8], seed: Option<(SeedPlace, u8)>) -> u64 {
    check.expected(frame, seed)
}

impl Escape<'_> {
    /// `check` with the places that its bytes have once they are hex characters.
    fn on_characters<'t>(&self, check: &Check<'t>) -> Check<'t> {
        let doubled = |offset: u32, kept: usize| offset.wrapping_add(offset.saturating_sub(low_word(kept as u64)));
        let moved = |place| match place {
            Position::Start(offset) => Position::Start(doubled(offset, self.lead)),
            Position::End(offset) => Position::End(doubled(offset, self.trail)),
        };
        let slot = Slot { at: moved(check.slot.at), ..check.slot };
        Check { slot, from: moved(check.from), to: moved(check.to), ..*check }
    }
}
