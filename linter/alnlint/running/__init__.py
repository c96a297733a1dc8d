"""Which files a run covers, and where their work is done."""
