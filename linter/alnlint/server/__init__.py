"""The language server. Only `alnlint server` imports it, since pygls is slow to load."""
