format: 1
protocol: lamp
endian: little
frames:
  query: { from: host, parts: { code: u8, length: u8, payload: bytes } }
events:
  hot: { code: 1 }
