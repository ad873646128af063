format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  dim: { code: 1, request: { level: u8 } }
  blink: { code: 1, request: { times: { type: u8, const: 3 } } }
  fade:
    code: 2
    stages: { queued: { fields: { status: u8 } } }
    reply: { status: u8 }
  read: { code: 3, reply: { level: u8 } }
events:
  hot: { code: 9, fields: { data: { type: bytes, length: 0..4 } } }
  cold: { code: 9, fields: { degrees: i16 } }
failures:
  busy: { commands: read, fields: { reason: { type: u8, const: 0xFF } } }
  broken: { code: 0xFF, fields: { reason: u8 } }
  refused: { code: 0xFF, fields: { reason: u8 } }
