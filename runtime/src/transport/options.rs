//! What a user says about a link, where it differs from the spec.

use core::time::Duration;

use crate::tables::{Link, Serial};

/// The usual gap within what could be a message. It is longer than the pauses of busy adapters and serial servers.
pub(crate) const MESSAGE_GAP: Duration = Duration::from_millis(200);

/// How a link differs from the spec's `link`. Whatever is `None` stays as the spec has it.
///
/// Clients and simulations take the same options, and each uses those that concern it.
///
/// ```
/// use std::time::Duration;
/// use cmdwire_runtime::transport::LinkOptions;
///
/// let two_wire = LinkOptions::new().echo(true).quiet(Duration::from_millis(4));
/// assert_eq!((two_wire.echo, two_wire.dtr), (Some(true), None));
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub struct LinkOptions {
    /// The baud rate of the serial line.
    pub baud: Option<u32>,
    /// Whether the link returns what is sent on it, as many two-wire RS-485 adapters do.
    pub echo: Option<bool>,
    /// The least silence before a request is sent.
    pub quiet: Option<Duration>,
    /// The silence after which an unfinished frame is given up, if a complete one lies behind its start.
    pub gap: Option<Duration>,
    /// How long to wait after opening the link. What arrives meanwhile is dropped.
    pub settle: Option<Duration>,
    /// Whether a serial port's DTR line is on. If this is set, a port without that line is not opened.
    pub dtr: Option<bool>,
    /// Whether a serial port's RTS line is on. If this is set, a port without that line is not opened.
    pub rts: Option<bool>,
}

macro_rules! setters {
    ($($name:ident: $value:ty),*) => {$(
        #[doc = concat!("Sets [`", stringify!($name), "`](#structfield.", stringify!($name), ").")]
        pub const fn $name(self, $name: $value) -> Self {
            Self { $name: Some($name), ..self }
        }
    )*};
}

impl LinkOptions {
    /// Everything as the spec has it.
    pub const fn new() -> Self {
        Self { baud: None, echo: None, quiet: None, gap: None, settle: None, dtr: None, rts: None }
    }

    setters!(baud: u32, echo: bool, quiet: Duration, gap: Duration, settle: Duration, dtr: bool, rts: bool);

    /// The gap that these options or else the spec's `link` set, if either does.
    pub(crate) fn gap_on(&self, link: &Link) -> Option<Duration> {
        self.gap.or(link.gap_ms.map(|millis| Duration::from_millis(millis.into())))
    }

    pub(crate) fn serial_on(&self, link: &Link) -> Option<Serial> {
        self.baud.map(|baud| link.serial_at(baud)).or(link.serial)
    }

    pub(crate) fn quiet_on(&self, link: &Link) -> Duration {
        self.quiet.unwrap_or_else(|| {
            let character = self.serial_on(link).map_or(Duration::ZERO, Serial::character_time);
            Duration::from_micros(link.quiet_us.into()).max(character.saturating_mul(link.quiet_character_tenths) / 10)
        })
    }

    #[cfg(feature = "std")]
    pub(crate) fn settle_on(&self, link: &Link) -> Duration {
        self.settle.unwrap_or(Duration::from_millis(link.settle_ms.into()))
    }
}

/// The silence after which the start of what could be a message is given up.
#[must_use]
pub fn message_gap(options: &LinkOptions, link: &Link) -> Duration {
    options.gap_on(link).unwrap_or(MESSAGE_GAP)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::Parity;

    #[test]
    fn the_quiet_time_is_the_longer_of_the_characters_and_the_milliseconds() {
        let serial = Serial::new(9600).with_format(8, Parity::Even, 1);
        let link = Link::new(Some(serial), None, None, 1000).with_quiet(1750, 35);
        // 3.5 characters of 11 bits at 9600 baud take 38.5 / 9600 s.
        assert_eq!(LinkOptions::new().quiet_on(&link).as_micros(), 4010);
        assert_eq!(LinkOptions::new().baud(115_200).quiet_on(&link).as_micros(), 1750);
        assert_eq!(LinkOptions::new().quiet(Duration::ZERO).quiet_on(&link), Duration::ZERO);
    }
}
