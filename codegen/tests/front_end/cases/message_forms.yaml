format: 1
protocol: lamp
endian: little
frames:
  query: { from: host, parts: { start: 02, code: u8, length: u8, payload: bytes } }
  answer: { from: device, parts: { start: 03, code: u8, length: u8, payload: bytes } }
  plain: { parts: { start: 04, length: u8, payload: bytes } }
commands:
  unnamed: { code: 1 }
  wrong_side: { code: 2, frame: answer }
  twice: { code: 3, frame: [query, query] }
  mixed: { code: 4, frame: [query, plain] }
  no_code: { frame: query }
  extra_code: { code: 5, frame: plain }
  no_reply: { code: 6, frame: query, replies: many }
  overflow: { code: 0xFF, frame: query, reply_frame: answer, reply: {}, reply_code: { add: 1 } }
  two_rules: { code: 7, frame: query, reply_frame: answer, reply: {}, reply_code: { add: 1, or: 2 } }
  derived: { frame: plain, reply_frame: answer, reply: {} }
