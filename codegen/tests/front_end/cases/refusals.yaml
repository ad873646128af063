format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
commands:
  read: { code: 1, reply: {} }
failures:
  error:
    code: 0xFF
    fields:
      reason: { type: u8, enum: { 1: unknown_code } }
      command: { type: u8, echo: code }
refusals:
  unknown_command: { reason: unknown_code }
  bad_checksum: { failure: eror }
  bad_length: { failure: error, reason: bad_length }
  bad_end: { failure: error, reason: unknown_code, command: 1 }
