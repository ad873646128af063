format: 1
source: { title: Part 1: lamps }
