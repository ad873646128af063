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
      mode: u8
      flag: bool
      name: { type: text, length: 2 }
      magic: { type: u8, const: 1 }
      a: { type: u8, when: { mode: 1, flag: true } }
      b: { type: u8, when: { name: 1 } }
      c: { type: u8, when: { c: 1 } }
      d: { type: u8, when: { c: 1 } }
      e: { type: u8, when: { magic: 1 } }
      f: { type: u8, when: { flag: [true, false] } }
      g: { type: u8, when: { last: 1 } }
      h: { type: u8, rules: [{ range: 1 }] }
      i: { type: u8, rules: [{ when: { mode: 1 }, length: 1 }] }
      j: { type: u8, range: 0..5, rules: [{ when: { mode: 1 }, range: 0..9 }] }
      last: u8
