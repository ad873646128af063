//! Serial logs.

use cmdwire_capture::Sender;

use crate::{assert_refused, options, read, read_with};

/// Each log holds `02 41` from the host and `02 3E 42` from the device, at the two times.
pub const LOGS: [(&str, &str, &str); 34] = [
    (
        "2026/01/02 00:00:00 socat[7] N starting\n> 1970/01/02 00:00:01.000250000  length=2 from=0 to=1\n 02 41    .A\n--\n\
         < 1970/01/02 00:00:02.500000  length=3 from=0 to=2\n 02 3e 42\n",
        " @86401.25",
        " @86402.5",
    ),
    (
        "000000.000 Q-RX reset_input_buffer\n000000.001 DTR  active\n000001.250 TX   0000  02 41      .A   \n\
         000001.300 RX   <empty>\n000002.500 RX   0000  02 3E 42     .>B\n",
        " @1.25",
        " @2.5",
    ),
    (
        "1970-01-01 00:00:01.250000: host\n00000000\t02 41   \t.A\n1970-01-01 00:00:02.500000: /dev/ttyS1\n02 3E 42\n",
        " @1.25",
        " @2.5",
    ),
    ("/dev/ttyS0\n02 41\n/dev/ttyS1\n02 3E 42\n", "", ""),
    (
        "1970-01-01 00:00:01,250 DEBUG base:9 send: 0x2 0x41\nCleanup recv buffer before send: 0x9\n\
         1970-01-01 00:00:02,500 DEBUG base:9 recv: 0x2 0x3e 0x42 extra data: 0x7\nProcessing: 0x2 0x3e 0x42\n",
        " @1.25",
        " @2.5",
    ),
    ("Opening /dev/ttyS0\n[02][41]\nWaiting for a confirmation...\n<02><3E><42>\n[10]: \t5\n", "", ""),
    (
        "INFO Reading configuration\n[23:59:59][D][uart_debug:114]: >>> 02:41\n[23:59:59][D][sensor:094]: Sending: 02 41\n\
         [00:00:01][D][uart_debug:158]: <<< \"\\x02>B\"\n",
        " @86399",
        " @86401",
    ),
    ("Tx:000012-02 41\nRx:000013-02 3E 42\n", "", ""),
    ("000012-Tx:02 41\n000013-Rx:02 3E 42\n", "", ""),
    ("Tx:012-00:00:01.250-02 41\nRx:013-00:00:02.500-02 3E 42\n", " @1.25", " @2.5"),
    ("1/2/2026 11:59:59.500 PM [TX] - 02 41 \n1/3/2026 12:00:01.000 AM [RX] - 02 3E 42 \n", " @86399.5", " @86401"),
    ("> 00000000 02 41      # .A\n< 00000000 02 3e 42   # .>B\n", "", ""),
    ("[00:00:01.250] TX (2 bytes): 0x02, 0x41\n[00:00:02.500] RX <- 023E42\n", " @1.25", " @2.5"),
    ("00:00:01:250 -> 02 41\n00:00:02:500 <- 02 3E 42  .>B\n", " @1.25", " @2.5"),
    ("DEBUG:rig:Sent: b'\\x02A'\nDEBUG:rig:Read 10\nDEBUG:rig:Received: b'\\x02>B'\n", "", ""),
    (
        "[00:00:01] Written data (COM1)\n    02 41     .A\n[00:00:02] Read data (COM1)\n    02 3e 42     .>B\n",
        " @1",
        " @2",
    ),
    ("time,direction,data\n1.25,TX,02 41\n2.5,RX,\"02 3E 42\"\n", " @1.25", " @2.5"),
    ("[00:00:01.250]发→◇02 41 □\n[00:00:02.500]收←◆02 3E 42 \n", " @1.25", " @2.5"),
    ("[Thu Jan 01 00:00:01.250 1970] TX 02 41\n[Thu Jan 01 00:00:02.500 1970] RX 02 3E 42\n", " @1.25", " @2.5"),
    ("1,00:00:01.25,TX,2,02 41\n2,00:00:02.5,RX,3,02 3E 42\n", " @1.25", " @2.5"),
    ("TX: 00:00:01 02 41\nRX: 00:00:02 02 3E 42\n", " @1", " @2"),
    ("1771340401 TX COM3: 02 41 (CRC OK)\n1771340402 RX COM3: 02 3E 42 (3 bytes)\n", " @1771340401", " @1771340402"),
    ("1.25 TX [02][41]\n2.5 RX <02><3E><42>\n", " @1.25", " @2.5"),
    ("1.25 TX 0000  02 41   .A\n2.0 Q-RX in_waiting -> 29\n2.5 RX 0000  02 3E 42   .>B\n", " @1.25", " @2.5"),
    (
        "1970/01/01 00:00:00 socat[7] D malloc() -> 0x563081333c50\n> 1970/01/01 00:00:01.250000  length=2 from=0 to=1\n 02 41\n\
         < 1970/01/01 00:00:02.500000  length=3 from=0 to=2\n 02 3e 42\n",
        " @1.25",
        " @2.5",
    ),
    ("[D][uart_debug:176]: >>> 2,65\n[D][uart_debug:176]: <<< 2,62,66\n", "", ""),
    (
        "[D][uart_debug:196]: >>> 0b00000010 (0x02) 0b01000001 (0x41)\n\
         [D][uart_debug:196]: <<< 0b00000010 (0x02) 0b00111110 (0x3E) 0b01000010 (0x42)\n",
        "",
        "",
    ),
    (
        "\n=====\nFollow: tcp,raw\nFilter: tcp.stream eq 0\nNode 0: 127.0.0.1:1\nNode 1: 127.0.0.1:2\n0241\n\t023e42\n=====\n",
        "",
        "",
    ),
    (
        "char peer0_0[] = { /* Packet 4 */\n0x02, 0x41 };\nchar peer1_0[] = { /* Packet 6 */\n0x02, 0x3e, 0x42 };\n",
        "",
        "",
    ),
    ("TX\n02 41\nRX\n02 3E 42\n", "", ""),
    ("\"00:00:01.250\",\"TX\",\"02 41\"\n\"00:00:02.500\",\"RX\",\"02 3E 42\"\n", " @1.25", " @2.5"),
    ("31/01/1970 00:00:01 TX 02 41\n01/02/1970 00:00:02 RX 02 3E 42\n", " @2592001", " @2678402"),
    ("2-Jan-1970 00:00:01 TX 02 41\n3-Jan-1970 00:00:02 RX 02 3E 42\n", " @86401", " @172802"),
    (">> 02 41\n<< 02 3E 42\n", "", ""),
];

pub const SALEAE: &str =
    "name,type,start_time,duration,\"data\"\n\"A, left\",\"data\",1.5,8e-05,0x02\n\"B\",\"data\",2e0,8e-05,0x41\n";

#[test]
fn logs_give_sides_and_times() {
    for (log, first, second) in LOGS {
        assert_eq!(read(log), [format!("> 0241{first}"), format!("< 023E42{second}")], "{log}");
    }
}

#[test]
fn lines_without_a_direction_take_the_given_side() {
    for log in [
        "\"00:00:01.5\"\t\"02 3E 41 42\"\n",
        "00:00:01.5\t02 3E 41 42   .>AB\n",
        "[00:00:01.500] 02 3E 41 42\n",
        "00:00:01.500 -> 02 3E 41 42\n",
    ] {
        assert_eq!(read_with(options(false, Some(Sender::Device)), log), ["< 023E4142 @1.5"], "{log}");
    }
    assert_eq!(read("1970-01-01 00:00:07 02 11\n"), ["0211 @7"]);
    assert_eq!(read("00:00:07 02 11\n"), ["0211 @7"]);
}

#[test]
fn a_first_column_of_numbers_is_no_bytes() {
    for (first, second) in [("123450", "123462"), ("0001:", "0002:"), ("[7]", "[8]"), ("2026-02-17", "2026-02-17")] {
        assert_eq!(read(format!("{first} 02 3E 41\n{second} 02 3E 42\n")), ["023E41", "023E42"], "{first}");
    }
    assert_eq!(read("1771340401250,02 3E 41\n"), ["023E41 @1771340401.25"]);
    assert_eq!(read("00:00:01,02,3E\n00:00:02,02,41\n"), ["023E @1", "0241 @2"]);
}

#[test]
fn a_column_of_unclear_times_is_no_bytes_and_gives_no_time() {
    for time in
        ["14:03 ", "9:03 ", "[14:03] ", "14:03,", "14:03: ", "14:03.250 ", "25:03:21 ", "14-03-21 ", "14.03.21 "]
    {
        for bytes in ["02 3E 41", "023E41", "02:3E:41"] {
            // Two words that are written alike are both bytes.
            if time.len() < 9 || !bytes.contains(':') {
                assert_eq!(read(format!("{time}{bytes}\n").repeat(2)), ["023E41"; 2], "{time}{bytes}");
            }
        }
    }
    assert_eq!(read("TX: 14:03 02 41\nRX: 14:04 02 3E 42\n"), ["> 0241", "< 023E42"]);
    assert_eq!(read("1.5 TX 02 41\n14:03 02 3E 42\n"), ["> 0241 @1.5", "> 023E42"]);
}

#[test]
fn a_time_may_lack_its_seconds_and_a_date_its_year() {
    assert_eq!(read("1970-01-02 00:03 02 41\n"), ["0241 @86580"]);
    assert_eq!(read("1970-01-02 00:03,02 41\n"), ["0241 @86580"]);
    assert_eq!(read("1:03 PM 02 41\n"), ["0241 @46980"]);
    assert_eq!(read("02-17 00:03:21 02 41\n"), ["0241 @201"]);
}

#[test]
fn bare_rows_strings_and_arrays_are_read() {
    for text in [
        "02 3E 42\t.>B\n",
        " 02 3e 42  >.>B<\n",
        "b'\\x02>B'\n",
        "{0x02, 0x3E, 0x42}\n",
        "unsigned char reply_bin[] = {\n  0x02, 0x3e, 0x42\n};\nunsigned int reply_bin_len = 3;\n",
    ] {
        assert_eq!(read(text), ["023E42"], "{text}");
    }
}

#[test]
fn a_tap_hears_both_sides_as_received() {
    assert_eq!(read_with(options(false, Some(Sender::Both)), "1.5 RX 02 41\n"), ["0241 @1.5"]);
}

#[test]
fn damaged_traffic_is_named() {
    let found = read("1.0 TX 02 41\n2.0 TX 02 41 4G 03\n3.0 TX queue is empty\n");
    assert_eq!(found, ["> 0241 @1", "unreadable :2: `4G` is not hex bytes"]);
    for damaged in ["RX 02 41 4G 03", "RX 02 4", "RX 0241420"] {
        assert!(read(format!("1.0 TX 02 41\n2.0 {damaged}\n"))[1].starts_with("unreadable :2"), "{damaged}");
    }
    let found = read("> 1970/01/01 00:00:01.000000  length=3 from=0 to=2\n 02 41");
    assert_eq!(found[..2], ["> 0241 @1", "unreadable :2: bytes are missing from the block that ends here: 1"]);
    assert_refused(&read("> 2026/01/01 00:00:01.000000  length=3 from=0 to=2\n.A."), "`-x`");
}

#[test]
fn pymodbus_may_show_only_its_growing_buffer() {
    let log = "send: 0x1 0x3\nProcessing: 0x1\nProcessing: 0x1 0x83\nsend: 0x1 0x3\nProcessing: 0x1 0x83\n";
    assert_eq!(read(log), ["> 0103", "< 01", "< 83", "> 0103", "< 0183"]);
    assert_eq!(read("Processing: 0x1 0x83\ndecoded PDU\nProcessing: 0x1 0x83\n")[..2], ["< 0183", "< 0183"]);
    assert!(read("Processing: 0x1 0x83\n")[1].contains("nothing that it sent"));
    assert_eq!(read("Server listening.\nrecv: 0x1 0x3 extra data: \nsend: 0x1 0x83\n"), ["> 0103", "< 0183"]);
}

#[test]
fn saleae_tables_are_read() {
    assert_eq!(read(SALEAE), ["> 02 @1.5", "< 41 @2"]);
    assert_eq!(read_with(options(false, Some(Sender::Device)), SALEAE), ["< 02 @1.5", "> 41 @2"]);
    assert_eq!(
        read("Time [s];Value;Parity Error;Framing Error\n-0,5;'2' (0x02);;\n0,25;0b0100 0001;;\n"),
        ["02 @-0.5", "41 @0.25"]
    );
    assert_eq!(read(SALEAE.replace("A, left", "Slave TX")), ["< 02 @1.5", "> 41 @2"]);
    assert_eq!(read("Time [s],Value\n1,17\n2,3\n"), ["11 @1", "03 @2"]);
    assert_refused(&read("Time [s],Value\n1,2\n"), "hexadecimal");
    assert_refused(&read("Time [s],Channel 0\n0.0,1\n"), "no decoded bytes");
    assert!(read(format!("{SALEAE}C,data,3,1,0x00\n"))[2].contains("third channel"));
}
