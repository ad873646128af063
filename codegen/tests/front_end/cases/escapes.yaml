format: 1
protocol: lamp
endian: little
frames:
  no_table: { parts: &parts { start: 7E, length: u8, payload: bytes }, escape: { method: replace } }
  empty: { parts: *parts, escape: { method: replace, table: {} } }
  extra_table: { parts: *parts, escape: { method: slip, table: { 7E: 7D 5E } } }
  slip: { parts: *parts, escape: { method: slip } }
  cobs: { parts: *parts, escape: { method: cobs } }
  shrinks: { parts: *parts, escape: { method: replace, table: { 7D 5E: 7E } } }
  alike: { parts: *parts, escape: { method: replace, table: { 7E: 7D 5E, 7D: 7D 5E } } }
  lossy: { parts: *parts, escape: { method: replace, table: { 7E: 7D 5E } } }
  start: { parts: *parts, escape: { method: replace, table: { 10: 10 10 }, over: start..payload } }
  wide: { parts: *parts, escape: { method: replace, table: { 10: 10 10 }, over: length..payload, applied: before } }
  early: { parts: { payload: bytes, end: 00 }, escape: { method: cobs, applied: before } }
  endless: { parts: { start: 7E, payload: bytes }, escape: { method: replace, table: { 10: 10 10 }, applied: before } }
