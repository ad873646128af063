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
      flags:
        type: u8
        bits:
          mode: { bits: 5..3 }
          fast: { bit: 4 }
          high: { bit: 8 }
          lost: { doc: Has no place. }
          level: { bits: 2..0, type: u8 }
          name: { bits: 7..6, type: text }
      odd: { type: u12, bits: { a: { bit: 0 } } }
      none: { type: u8, bits: {} }
      maybe: { type: u8, optional: true, bits: { b: { bit: 0 } } }
      loose: u4
