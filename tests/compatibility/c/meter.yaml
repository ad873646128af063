format: 1
protocol: meter
doc: An invented meter that has every kind of field which looks different in C.
endian: little

frames:
  standard:
    parts:
      start: A5
      station: { type: u8, range: 1..9, default: 1, role: address, broadcast: 0, wildcard: 0xFF }
      count: { type: u8, role: counter }
      code: u8
      length: u16
      payload: bytes
      crc: { algorithm: CRC-8/SMBUS, over: station..payload }

types:
  Point: { fields: { x: i8, y: i8 } }
  Mode: { type: u8, enum: { 1: idle, 2: running } }
  Model: { type: u32, enum: { 0x10000: large } }
  Temperature: { type: i16, scale: 0.1, special: { 0x7FFF: unknown } }
  Setting:
    choice:
      0: disabled
      1: { name: level, type: u8 }

stages:
  accepted: { code: 0x30, commands: [move_to] }

commands:
  read_levels:
    code: 0x01
    timeout: 100
    request: { count: { type: u8, range: 1..4 } }
    reply:
      levels: { type: list, item: u8, length: 1..4, count_in: request.count }
  move_to:
    code: 0x02
    request: Point
    reply: {}
  upload:
    code: 0x03
    request: { data: { type: bytes, length: 0..300 } }

events:
  status:
    code: 0x40
    fields:
      class: u8
      mode: Mode
      model: Model
      inside: Temperature
      volts: { type: u8, scale: 0.5 }
      ratio: f32
      total: f64
      outputs: { type: set, width: 8 }
      address: ipv4
      hardware: mac
      extended: bool
      id: { type: can_id, extended_in: extended }
      place: Point
      key: { type: bytes, length: 2 }
      name: { type: text, length: 0..4, terminator: 0 }
      kind: u8
      setting: { type: Setting, tag_in: kind }
      group: { type: u8, optional: true }

failures:
  refused: { code: { or: 0x80 } }

refusals:
  unknown_command: { failure: refused }
