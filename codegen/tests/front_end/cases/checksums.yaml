format: 1
protocol: lamp
endian: little
frames:
  algorithms:
    parts:
      code: u8
      payload: bytes
      a: { algorithm: CRC-16/MODBSU, over: payload }
      b: { algorithm: CRC-16/CCITT, over: payload }
      c: { algorithm: adler, over: payload }
      d: { algorithm: sum8 }
      e: { algorithm: sum8, over: payload..code }
      f: { algorithm: sum8, over: code..data }
      g: { algorithm: sum8, over: payload, init: 256 }
      h: { algorithm: fletcher16, over: payload, modulus: 251 }
      i: { algorithm: CRC-32, over: payload, complement: ones }
      j: { algorithm: { width: 65, poly: 1 }, over: payload }
      k: { algorithm: { width: 16, poly: 0x8408 }, over: payload }
      l: { algorithm: { width: 16, poly: 0x11021 }, over: payload }
  itself:
    parts: { payload: bytes, checksum: { algorithm: xor8, over: payload..checksum } }
