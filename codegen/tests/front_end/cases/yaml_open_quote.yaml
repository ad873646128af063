format: 1
doc: "A lamp.
endian: big
