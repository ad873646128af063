format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  dim:
    code: 1
    request:
      a: { type: u8, const: 1, reserved: 0 }
      b: { type: u8, const: 1, default: 1 }
      c: { type: bytes, const: "" }
      d: { type: u8, selects: true }
      e: { type: u8, scale: 0.5, range: 0..1, selects: true }
      f: { type: list, length: 2, item: { type: u8, const: 0 } }
      g: { type: u8, optional: true, default: 1 }
