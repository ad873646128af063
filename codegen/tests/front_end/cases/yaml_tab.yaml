format: 1
frames:
	standard: {}
