format: 1
protocol: lamp
endian: little
frames:
  standard: { default: true, parts: { start: 02, code: u8, length: u8, payload: bytes } }
  fixed: { parts: { start: 03, code: u8, payload: { type: bytes, length: 4 } } }
  padded: { parts: { start: 04, code: u8, payload: { type: bytes, length: 4, pad: 0 } } }
  bare: { parts: { start: 05, code: u8, payload: bytes } }
  alone: { parts: { payload: bytes } }
  line: { parts: { payload: { type: text, prefix: LAMP }, end: 0A } }
events:
  long: { code: 1, fields: { data: { type: bytes, length: 0..256 } } }
  short: { code: 2, frame: fixed, fields: { a: u8 } }
  open: { code: 3, frame: padded, fields: { data: { type: bytes, length: 0..4 } } }
  endless: { code: 4, frame: bare, fields: { data: { type: bytes, length: 0..4 } } }
  nothing: { frame: alone }
  word: { frame: line, fields: { text: { type: text, length: 2 } } }
