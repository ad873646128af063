format: 1
protocol: kiln
doc: A made-up kiln that uses the keys of a serial protocol.
section: "1"
warning: It gets hot.
assumptions: [Nobody has built it.]
errata: [{ printed: Numbers are big-endian., reason: Only the target is. }]
source: { vendor: Nobody, title: Kiln Protocol, version: "1.0", date: 2026-01-01 }
endian: little
link:
  serial: { baud: 9600, data_bits: 8, parity: even, stop_bits: 1 }
  tcp: { port: 7000 }
  udp: { port: 7001 }
  timeout: 500

frames:
  standard:
    default: true
    reply_code: { or: 0x80 }
    parts:
      start: 7E
      head:
        type: u8
        bits:
          spare: { bit: 7, reserved: 0 }
          sequence: { bits: 3..0, role: sequence }
      length: { type: u8, over: code..payload, offset: 1 }
      code: u8
      payload: bytes
      checksum:
        algorithm: { width: 8, poly: 0x07, init: 0, reflect_in: false, reflect_out: false, xor_out: 0 }
        over: head..payload
    escape: { method: replace, table: { 7E: 7D 5E, 7D: 7D 5D }, over: head..checksum, applied: after }
  short:
    from: device
    parts:
      start: A5
      code: u8
      payload: { type: bytes, length: 4, pad: 0 }
      sum: { algorithm: sum8, init: 1, complement: twos, over: code..payload }
      fletcher: { algorithm: fletcher16, modulus: 256, endian: big, over: code..payload }
  line:
    from: device
    parts:
      payload: { type: text, prefix: OK, length: 2..16 }
      end: 0A

types:
  Zone: { type: u8, range: 1..4, default: 1 }
  Health: { type: u8, enum: { 1: good, 3: { name: worn, also: 4 } } }

commands:
  program:
    code: 0x10
    timeout: 2000
    dangerous: It switches the heater on.
    request:
      zone: Zone
      options:
        type: u8
        bits:
          vent: { bit: 7 }
          ramp: { bits: 5..4, enum: { 0: slow, 1: fast } }
          repeats: { bits: 3..0, offset: 1, rules: [{ when: { vent: true }, range: 1..8 }] }
      target: { type: i16, endian: big, scale: 0.1, unit: degC }
      minutes: { type: u8, digits: bcd }
      count: u8
      levels: { type: list, item: u4, length: 0..6, count_in: count, packing: high_first }
      key: { type: u8, const: 0xAA }
      gap: { type: u8, reserved: 0 }
      label: { type: text, length: 4, pad: 0 }
      owner: { type: text, length: 0..4, terminator: 0x3B }
      kind: u8
      size: u8
      finish:
        tag_in: kind
        size_in: size
        choice:
          0: off
          1: { name: hold, fields: { seconds: u16 } }
      retries: { type: u8, optional: true }
    stages:
      queued: { code: 0x20, frame: standard, fields: { place: u8 } }
    reply:
      zone: { type: Zone, echo: zone }
    examples:
      - origin: derived
        header: { sequence: 1 }
        request: { zone: 2, vent: true, ramp: fast, repeats: 3, target: -12.5, minutes: 42, levels: [1, 2, 3], label: hi,
          owner: x, finish: { hold: { seconds: 0x7E7D } }, retries: 9 }
        sent: 7E 01 15 10 02 92 FF 83 42 03 12 30 AA 00 68 69 00 00 78 3B 01 02 7D 5D 7D 5E 09 65
        reply: { zone: 2 }
        received: 7E 01 01 90 02 92
      - { origin: derived, header: { sequence: 1 }, reply: { stage: queued, place: 1 }, received: 7E 01 01 20 01 D4 }
      - { origin: derived, header: { sequence: 1 }, reply: { failure: refused, reason: busy, command: 0x10 },
          received: 7E 01 02 50 02 10 30 }
  ping:
    code: 0x11
    frame: standard
    replies: one
    reply_frame: short
    reply_code: { add: 1 }
    reply: { health: Health }
    examples:
      - origin: document
        header: { sequence: 2 }
        sent: 7E 02 00 11 A1
        reply: { health: worn }
        received: A5 12 03 00 00 00 EA 66 15
        errata: [{ sent: 7E 02 00 11 00, reason: The checksum is missing. }]
      - { origin: document, decode_only: true, reply: { health: worn }, received: A5 12 04 00 00 00 E9 6A 16 }

events:
  log:
    code: 0x30
    fields:
      version: { type: u8, range: 5..6, selects: true }
      probes: { type: set, width: 16 }
      readings: { type: list, item: { type: bytes, length: 2 }, length: 0..2, mask_in: probes }
      address: ipv4
      hardware: mac
      extended: bool
      id: { type: can_id, extended_in: extended }
      has_alarm: bool
      is_quiet: bool
      alarm: { type: u8, when: { has_alarm: true } }
      noise: { type: f32, unless: { is_quiet: true } }
    examples:
      - origin: derived
        fields: { version: 5, probes: [0], readings: [0B 0C], address: 10.0.0.2, hardware: "01:02:03:04:05:06",
          extended: true, id: 0x123, alarm: 7, noise: 1.5 }
        received: 7E 00 1B 30 05 01 00 0B 0C 0A 00 00 02 01 02 03 04 05 06 01 23 01 00 00 01 00 07 00 00 C0 3F 1F
  banner:
    frame: line
    fields: { text: { type: text, length: 2..16 } }
    examples:
      - { origin: derived, fields: { text: OK ready }, received: 4F 4B 20 72 65 61 64 79 0A }

failures:
  refused:
    code: { or: 0x40 }
    commands: [program, ping]
    fields:
      reason: { type: u8, enum: { 1: unknown_code, 2: busy, 3: garbled } }
      command: { type: u8, echo: code }

refusals:
  unknown_command: { failure: refused, reason: unknown_code }
  bad_checksum: { failure: refused, reason: garbled }
  bad_length: { failure: refused, reason: garbled }
  bad_end: { failure: refused, reason: garbled }
