"""Rules that hold for every format: storage, damage, suppressions and releases."""
