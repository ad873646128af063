format: 1
protocol: oven
doc: Runs a reflow oven.
source: { vendor: Example Ovens, title: Oven Protocol, version: "2" }
endian: big
link:
  serial: { baud: 19200, parity: even }
frames:
  standard:
    parts:
      start: 7E
      control:
        type: u8
        bits:
          station: { bits: 7..4, role: address, default: 1, doc: The oven on the line. }
          length: { bits: 3..0 }
      code: u8
      payload: bytes
      checksum: { algorithm: xor8, over: control..payload }
    escape: { method: replace, table: { 7E: 7D 5E, 7D: 7D 5D } }
types:
  Zone: { type: u8, enum: { 1: { name: top, doc: Above the board. }, 2: { name: bottom, also: 3 } } }
commands:
  heat:
    code: 0x10
    section: "4.1"
    doc: Heats one zone. The fan starts with it.
    dangerous: The door stays unlocked.
    request:
      zone: Zone
      setting:
        type: u16
        bits:
          fan: { bit: 15, default: true }
          target: { bits: 9..0, range: 20..300, unit: °C }
      hold: { type: u8, scale: 0.5, unit: s, optional: true, assumptions: [Zero means for ever.] }
    reply: {}
    examples:
      - origin: document
        request: { zone: top, target: 126 }
        sent: 7E 13 10 01 80 7D 5E FC
        received: 7E 10 10 00
        errata:
          - { received: 7E 10 10 10, reason: The checksum leaves out the code. }
events:
  log:
    code: 0x80
    doc: Reports what the oven has done.
    fields:
      kind: u8
      entry: { tag_in: kind, choice: { 0: opened, 1: { name: peak, type: i16, unit: °C } } }
    examples:
      - { origin: derived, fields: { entry: { peak: 245 } }, received: 7E 13 80 01 00 F5 67 }
failures:
  refused:
    code: 0xFF
    fields:
      reason: { type: u8, enum: { 1: unknown, 2: too_hot } }
refusals:
  unknown_command: { failure: refused, reason: unknown }
