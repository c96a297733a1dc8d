"""The Lark grammars: the only definition of each format's syntax."""
