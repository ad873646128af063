format: 1
protocol: lamp
endian: big
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
events:
  status:
    code: 1
    fields:
      a: u8
      timer:
        fields:
          period: u8
          b: { type: u8, when: { a: 2 } }
