"""One package a format. Each lists its `FORMATS`; the engine finds them and their rules."""
