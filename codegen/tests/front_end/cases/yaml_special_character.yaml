format: 1
source: { title: % }
