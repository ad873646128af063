format: 1
protocol: lamp
endian: little
frames:
  good: { parts: { identifier: &id { type: standard_id, const: 0x600 }, payload: bytes } }
  stream: { parts: { length: u8, payload: bytes } }
  untyped: { parts: { identifier: u16, payload: bytes } }
  loose: { parts: { identifier: standard_id, payload: bytes } }
  counted: { parts: { identifier: *id, length: u8, payload: bytes } }
  ended: { parts: { identifier: *id, payload: bytes, end: 03 } }
  escaped: { parts: { identifier: *id, payload: bytes }, escape: { method: slip } }
  summed: { parts: { identifier: *id, payload: bytes, sum: { algorithm: sum8, over: identifier..payload } } }
  remote: { remote: true, parts: { identifier: *id, code: u8, payload: bytes } }
  not_can: { remote: true, parts: { payload: bytes } }
  long: { parts: { identifier: *id, code: u8, payload: { type: bytes, length: 8 } } }
