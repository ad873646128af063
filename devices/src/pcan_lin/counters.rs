//! The error counters, and which error counts where.

use pcan_lin::{
    CanError, CanGetErrorCountersReply, LinErrorCause, LinGetErrorCountersReply, Rs232GetErrorCountersReply,
};

#[derive(Debug)]
pub(super) struct Counters {
    pub rs232: Rs232GetErrorCountersReply,
    pub can: CanGetErrorCountersReply,
    pub lin: LinGetErrorCountersReply,
}

impl Counters {
    pub const ZERO: Self = Self {
        rs232: Rs232GetErrorCountersReply { receive: 0, transmit: 0, checksum: 0 },
        can: CanGetErrorCountersReply { receive: 0, transmit: 0, bus_passive: 0, bus_off: 0 },
        lin: LinGetErrorCountersReply {
            receive: 0,
            transmit: 0,
            bit_error: 0,
            checksum: 0,
            id_checksum: 0,
            slave_not_responding: 0,
            sync: 0,
        },
    };

    pub fn count_bad_request(&mut self) {
        add_one(&mut self.rs232.checksum);
    }

    /// The receive and transmit counters follow the controller's own.
    pub fn count_can_error(&mut self, error: CanError) {
        self.can.receive = error.receive_errors.into();
        self.can.transmit = error.transmit_errors.into();
        if error.bus_passive {
            add_one(&mut self.can.bus_passive);
        }
        if error.bus_off {
            add_one(&mut self.can.bus_off);
        }
    }

    pub fn count_lin_error(&mut self, cause: LinErrorCause) {
        use LinErrorCause as Cause;
        add_one(match cause {
            Cause::BufferOverflow | Cause::InvalidStopBit | Cause::InvalidBreak => &mut self.lin.receive,
            Cause::ShortedToPower | Cause::ShortedToGround | Cause::SchedulerDelayTooShort => &mut self.lin.transmit,
            Cause::BitError => &mut self.lin.bit_error,
            Cause::InvalidChecksum => &mut self.lin.checksum,
            Cause::IdParityBit0 | Cause::IdParityBit1 => &mut self.lin.id_checksum,
            Cause::FrameTimeout | Cause::SlaveNotResponding => &mut self.lin.slave_not_responding,
            Cause::InvalidSyncByte => &mut self.lin.sync,
            // A complete header or a wake-up is reported, but is no fault.
            _ => return,
        });
    }
}

fn add_one(counter: &mut u16) {
    *counter = counter.saturating_add(1);
}
