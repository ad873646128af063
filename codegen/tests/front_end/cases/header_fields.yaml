format: 1
protocol: lamp
endian: little
frames:
  query:
    default: true
    parts:
      station: { type: u8, range: 1..247, default: 0 }
      count: { type: u8, role: sequence }
      index: { type: u8, role: sequence }
      payload: { type: bytes, length: 1 }
  answer:
    default: true
    parts: { start: 02, payload: { type: bytes, length: 1 } }
  again:
    parts: { station: { type: u8, range: 1..9 }, payload: bytes }
  crowded:
    parts: { a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, payload: bytes }
