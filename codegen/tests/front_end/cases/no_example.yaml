format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  dim:
    code: 1
    stages: { queued: { fields: { place: u8 } } }
    reply: {}
events:
  hot: { code: 2 }
failures:
  busy: { code: 0xFF, fields: { channel: { type: u8, echo: channel } } }
