format: 1
protocol: lamp
endian: little
frames:
  first: { parts: { start: 02, code: u8, length: u8, payload: bytes } }
  second: { parts: { start: 02, code: u8, length: u8, payload: bytes } }
  bare: { parts: { start: 03, code: u8, payload: bytes } }
commands:
  dim: { code: 1, frame: first }
  blink: { code: 1, frame: second }
  short: { code: 2, frame: bare, request: { a: u8 } }
  long: { code: 2, frame: bare, request: { a: u16 } }
