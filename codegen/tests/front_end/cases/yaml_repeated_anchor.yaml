format: &one 1
doc: &one A lamp.
