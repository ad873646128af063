format: 1
protocol: lamp
endian: little
frames:
  standard:
    parts: { start: 02, code: u8, length: u8, payload: bytes }
link:
  serial: { baud: 0, data_bits: 9, stop_bits: 3 }
  udp: { port: 0 }
  timeout: 0
