format: 1
translates: lamp
language: ja
