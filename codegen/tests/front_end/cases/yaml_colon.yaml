format: 1
doc: Dims a lamp: slowly.
