//! An `ATmega2560` under `avr_with_external_ram.c`, which prints what the first UART sends.

const STATUS: *mut u8 = 0xC0 as *mut u8;
const CONTROL: *mut u8 = 0xC1 as *mut u8;
const DATA: *mut u8 = 0xC6 as *mut u8;
const SLEEP_CONTROL: *mut u8 = 0x53 as *mut u8;
const READY_TO_SEND: u8 = 1 << 5;
const SENDER_ON: u8 = 1 << 3;

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    crate::run()
}

pub fn print(byte: u8) {
    // SAFETY: these are registers of the UART, which nothing else uses.
    unsafe {
        CONTROL.write_volatile(SENDER_ON);
        while STATUS.read_volatile() & READY_TO_SEND == 0 {}
        DATA.write_volatile(byte);
    }
}

/// simavr ends when the processor sleeps with its interrupts off.
pub fn stop() -> ! {
    // SAFETY: nothing runs after this.
    unsafe {
        SLEEP_CONTROL.write_volatile(1);
        core::arch::asm!("cli", "sleep", options(noreturn))
    }
}
