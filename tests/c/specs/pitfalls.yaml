format: 1
protocol: pitfalls
doc: Layouts and names that other generators have got wrong. `programs/mistakes.c` uses them.
endian: little
frames:
  only:
    parts:
      start: 7E
      code: u8
      length: u16
      payload: { type: bytes, length: 0..32 }
      checksum: { algorithm: sum8, over: code..payload }
      end: 0A
types:
  Switch:
    type: u8
    enum: { 0: "off", 1: "on", 2: unknown, 3: "null" }
commands:
  ping: { code: 1, reply: {} }
  bits:
    code: 2
    request:
      word: { type: u32, bits: { low: { bits: 19..0 }, high: { bits: 31..20, type: i12 } } }
      other: { type: u32, bits: { flag: { bit: 0 }, wide: { bits: 24..1 } } }
  names:
    code: 3
    request: { class: u8, int: u8, errno: u8, linux: u8, uint8_t: u8, default: u8, self: u8, type: Switch }
  items:
    code: 4
    request:
      count: u8
      data: { type: bytes, length: 0..4, count_in: count }
  measure:
    code: 5
    timeout: 100
    reply: { volts: { type: i16, scale: 0.01, range: -10..10 } }
  watch: { code: 6, timeout: 100, reply: { level: u8 }, replies: stream, until: [stop] }
  stop: { code: 7 }
  label: { code: 8, request: { name: { type: text, length: 0..8 } } }
events:
  alarm: { code: 9, fields: { level: u8 } }
