format: 1
protocol: lamp
endian: little
frames: {}
