format: 1
doc: "C:\lamp"
