format: 1
protocol: lamp
endian: little
frames:
  slips:
    parts: { stx: u8, cdoe: u8, lenght: u8, payload: bytes, checksum: u8 }
  empty:
    parts: { code: u8, paylaod: bytes }
  twice:
    parts: { code: u8, word: { type: u8, bits: { code: { bits: 3..0 } } }, payload: bytes }
