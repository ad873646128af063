format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts:
      code: { type: u16, digits: hex }
      length: { type: u8, scale: 2 }
      station: { type: u8, enum: { 0: all } }
      index: varint
      payload: { type: bytes, truncate: true }
      checksum: { algorithm: CRC-16/MCRF4XX, over: code..payload, seed: 50 }
