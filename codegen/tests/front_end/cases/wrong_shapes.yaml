format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
link:
  serial: { data_bits: 7 }
  tcp: { port: 70000 }
commands:
  dim:
    code: 010
    doc: [a, b]
    reply:
    frame: []
    examples: { origin: document }
  blink:
    code: 1F
    request: [level]
  fade:
    code: 3
    request:
      level: { type: u8, optional: maybe }
