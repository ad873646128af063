# yaml-language-server: $schema=schema.json
#
# A made-up protocol to start from: replace its parts with those of your manual, one at a time.
# `cmdwire check {name}.yaml` finds mistakes at once, and every build does the same.
format: 1
protocol: {name}
doc: Dims a lamp over a serial line.
# The byte order of numbers: little or big.
endian: little
link:
  serial: { baud: 115200 }

# What surrounds every message, in wire order.
frames:
  standard:
    parts:
      start: 02
      code: u8
      length: u8 # counts the payload, unless `over` says otherwise
      payload: bytes
      checksum: { algorithm: sum8, over: code..payload } # or xor8, CRC-16/MODBUS, ...
      end: 03

# What the host asks, and what the device replies.
commands:
  set_brightness:
    code: 0x10
    doc: Sets the brightness.
    request:
      level: { type: u8, range: 0..100, unit: "%" }
    reply: {} # an empty reply; leave the key out if the device does not answer
    # Values beside the whole frames they give. `origin` is `document` for frames that the manual prints.
    examples:
      - origin: derived
        request: { level: 75 }
        sent: 02 10 01 4B 5C 03
        received: 02 10 00 10 03

  read_status:
    code: 0x11
    doc: Reads the lamp's state.
    reply:
      hours: { type: u16, unit: h, doc: How long it has burnt. }
      flags:
        type: u8
        bits:
          lit: { bit: 7 }
          colour: { bits: 1..0, enum: { 0: warm, 1: neutral, 2: cold } }
    examples:
      - origin: derived
        sent: 02 11 00 11 03
        reply: { hours: 300, lit: true, colour: cold }
        received: 02 11 03 2C 01 82 C3 03

# What the device sends unasked.
events:
  overheated:
    code: 0x80
    doc: The lamp has switched itself off.
    fields:
      temperature: { type: i8, unit: °C }
    examples:
      - origin: derived
        fields: { temperature: 95 }
        received: 02 80 01 5F E0 03

# How the device says no.
failures:
  refused:
    code: 0xFF
    doc: The lamp did not carry out the command.
    fields:
      reason: { type: u8, enum: { 1: unknown_command, 2: bad_checksum } }
    examples:
      - origin: derived
        fields: { reason: bad_checksum }
        received: 02 FF 01 02 02 03

# What a device built on this crate answers to a request that it cannot read.
refusals:
  unknown_command: { failure: refused, reason: unknown_command }
  bad_checksum: { failure: refused, reason: bad_checksum }
