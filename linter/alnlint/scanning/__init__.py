"""From a grammar to tables, and from lines to columns of located fields.

compiler.py takes the LALR table from Lark, and automata.py turns the terminals of each parser state
into a byte automaton with interegular. scanner.py drives them, and writes each line's kind and the
spans of its named tokens and rules into arrays. A broken line keeps its kind, and the fields before
the fault. explain.py makes its message from the terminal's `//:` comment, and for --grammar,
conventions.py guesses the separator and the missing words.

- scanner.py and the kernels are plain Python, which Cython compiles with the types in their .pxd
  files. Only the primitives of memory.py are written twice.
- The automata pick tokens as Lark does: the first terminal in Lark's order that matches at all, or
  a keyword in place of a pattern that matches just that word. The two agree for every pattern
  whose match in Python is also its longest.
- Lines without nesting take the one automaton of shortcuts.py, which nearly halves the work.
  words.py lets it take a word and the blanks after it in one step.
- fixed_fields.py finds the fields whose integers and hashes are worked out during the scan.
- Runs of like bytes are passed over 16 or 32 at a time, by a kernel in memory.pxd. That uses
  AVX2 on Linux if the processor has it, and otherwise a portable loop that compilers vectorise.
  Blanks and line ends are found with SSE2, or by such a loop too. CFLAGS=-DALNLINT_PORTABLE builds
  only the loops.
- A field can be parsed again with another start rule. That is how trees, attributes and SEQ forms
  are read, and why one bad attribute hides no other.
- A section changes the start rule after a kind of line, as EMF's DATA needs.
- cache.py keeps the tables as JSON and raw arrays with a checksum, keyed on the grammars and the
  compiler.
"""
