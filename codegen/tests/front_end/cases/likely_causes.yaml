format: 1
protocol: lamp
endian: big
frames:
  standard:
    parts: { code: u8, payload: bytes, sum: { algorithm: sum16, over: code..payload } }
commands:
  decimal_code:
    code: 86
    examples: [{ origin: document, sent: 86 00 86 }]
  reversed_sum:
    code: 0x10
    examples: [{ origin: document, sent: 10 10 00 }]
