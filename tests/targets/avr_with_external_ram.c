/*
 * Runs a program on simavr's ATmega2560 with the 64 KB of external RAM that this chip can have, and prints what its
 * first UART sends. Rust keeps constants in an AVR's RAM, and a large spec's tables fill the 8 KB inside the chip.
 */

#include <stdio.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

static void print(avr_irq_t *uart, uint32_t byte, void *context)
{
    (void)uart, (void)context;
    putchar((int)byte);
}

int main(int count, char **arguments)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega2560");
    uint32_t uart_flags = 0;
    int state;
    if ((count != 2) || (avr == NULL) || (elf_read_firmware(arguments[1], &firmware) != 0)) {
        fputs("usage: avr_with_external_ram PROGRAM.elf\n", stderr);
        return 2;
    }
    avr->ramend = LAST_ADDRESS;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    /* Otherwise simavr prints each line a second time, and sleeps while the program waits for the UART. */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &uart_flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), print, NULL);
    do {
        state = avr_run(avr);
    } while ((state != cpu_Done) && (state != cpu_Crashed));
    return state == cpu_Crashed;
}
