format: 1
protocol: pump
source: { version: "1" }
endian: little
link:
  serial: { baud: 9600 }
frames:
  standard:
    parts:
      start: AA
      control:
        type: u8
        bits:
          sequence: { bits: 2..0, role: sequence }
          spare: { bit: 7, reserved: 0 }
      code: u8
      length: u8
      payload: { type: bytes, length: 0..64 }
      crc: { algorithm: CRC-16/MODBUS, over: control..payload }
types:
  Valve: { type: u8, range: 1..4 }
  Mode: { doc: How it runs., type: u8, enum: { 0: idle, 1: { name: steady, also: 5 } } }
  Point:
    fields: { x: i16, y: i16 }
commands:
  stop: { code: 0x01, reply: {} }
  purge: { code: 0x02, reply: {} }
  set_flow:
    code: 0x10
    doc: Sets the flow.
    request:
      valve: Valve
      flow: { type: u16, range: 0..500, unit: ml/min, default: 10 }
      ramp: { type: u8, scale: 0.5 }
      unused: { type: u16, reserved: 0 }
      options:
        type: u8
        bits:
          quiet: { bit: 0 }
          boost: { bit: 1 }
    reply:
      which: { type: u8, echo: valve }
  load:
    code: 0x11
    request:
      magic: { type: u8, const: 0x5A }
      wide: bool
      count: u8
      data: { type: bytes, length: 0..16, count_in: count, rules: [{ when: { wide: false }, length: 0..8 }] }
    reply: { label: { type: text, length: 8, pad: 0x20 } }
  steer:
    code: 0x12
    request:
      low: u8
      high: u8
      kind: u8
      goal: { tag_in: kind, choice: { 0: home, 1: { name: point, type: Point } } }
    stages:
      queued: { fields: { slot: u8 } }
    reply: { mode: Mode, at: Point }
events:
  alarm: { code: 0x80, fields: { level: u8, mode: Mode } }
failures:
  error:
    code: 0xFF
    fields:
      reason: { type: u8, enum: { 1: unknown, 2: busy } }
refusals:
  unknown_command: { failure: error, reason: unknown }
