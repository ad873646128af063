format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  after_optional:
    code: 1
    request: { a: { type: u8, optional: true }, b: u8 }
  written:
    code: 2
    request: { a: { type: u8, optional: true }, b: { type: u8, const: 0, optional: true } }
  two_open:
    code: 3
    request: { a: { type: bytes, length: 0..4 }, b: { type: bytes, length: 0..4 } }
  empty:
    code: 4
    request: { a: { type: bytes, length: 0..4, optional: true } }
