format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
types:
  Mode: { type: u8, enum: { 0: idle, 9: running } }
  Level: { type: u8, range: 0..100, default: 50 }
commands:
  dim:
    code: 0x100
    request:
      a: { type: u8, range: 0..256 }
      b: { type: i8, default: 128 }
      c: { type: u8, const: 0x1FF }
      d: { type: u8, enum: { 256: over } }
      e: { type: Level, range: 0..10 }
      f: { type: u8, range: 9..1 }
      g: { type: u8, scale: 0.1, range: 0..30 }
      word: { type: u8, bits: { mode: { bits: 1..0, type: Mode } } }
